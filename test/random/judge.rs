//! Runs nests before and after a pipeline, many to a module, and compares what they print.

use crate::{interpret::Machine, print, program::Nest};
use std::{
    cell::Cell,
    env, fmt,
    fs::{self, File},
    iter,
    os::unix::process::ExitStatusExt,
    path::PathBuf,
    process::Command,
};

const TO_LLVM: [&str; 9] = [
    "--mlir-disable-threading",
    "--verify-each=false",
    "--emit-bytecode",
    "--scf-forall-to-for",
    "--lower-affine",
    "--convert-scf-to-cf",
    "--arith-expand",
    "--convert-to-llvm",
    "--reconcile-unrealized-casts",
];
const LOOPS: [&str; 6] =
    ["scf.for ", "scf.while ", "affine.for ", "scf.parallel ", "affine.parallel ", "scf.forall "];
/// Limits processor time rather than the clock's, so that a busy machine causes no failure.
const SECONDS_PER_PASS: usize = 20;
const SECONDS_PER_RUN: usize = 2;
/// The JIT is slow on the long blocks of unrolled loops.
const BYTES_PER_SECOND: usize = 10_000;
const MOST_BYTES_TIMED: usize = 400_000;
const OUTPUT_BYTES: usize = 1 << 28;
const SIGXCPU: i32 = 24;
/// What a process that runs out of time counts for, in processes that do not.
const WORK_PER_SECOND: usize = 10;

thread_local!(static WORK: Cell<usize> = const { Cell::new(0) });

/// How many processes this thread has run, with a surcharge for each that timed out.
pub fn work() -> usize {
    WORK.get()
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Same {
        split: bool,
    },
    /// Stock tools cannot run the original, or disagree with the interpreter about it.
    Unsound(String),
    Failed(Fault),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// What failed, without numbers or names, so that it is the same for a shrunk nest.
    pub kind: String,
    pub detail: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: {}", self.kind, self.detail)
    }
}

#[derive(Clone)]
pub struct Judge {
    pub opt: PathBuf,
    /// The flags of each process.
    pub stages: Vec<Vec<String>>,
}

impl Judge {
    /// The pipeline without loopsplit's passes, if that leaves any.
    pub fn control(&self) -> Option<Self> {
        let mut stages = self.stages.clone();
        for stage in &mut stages {
            stage.retain(|flag| !flag.contains("interval-") && !flag.contains("loopsplit"));
        }
        stages.iter().any(|stage| !stage.is_empty()).then(|| Self { stages, opt: self.opt.clone() })
    }

    /// A verdict for each nest. If a tool fails on the module, its halves are judged on demand.
    pub fn verdicts<'a>(&'a self, nests: &'a [Nest]) -> Box<dyn Iterator<Item = Verdict> + 'a> {
        match self.together(nests) {
            Ok(verdicts) => Box::new(verdicts.into_iter()),
            Err(verdict) if nests.len() == 1 => Box::new(iter::once(verdict)),
            Err(_) => {
                Box::new(nests.chunks(nests.len().div_ceil(2)).flat_map(|half| self.verdicts(half)))
            }
        }
    }

    fn together(&self, nests: &[Nest]) -> Result<Vec<Verdict>, Verdict> {
        let original = print::module(nests).ok_or(Verdict::Unsound("ill-formed nest".into()))?;
        let calls = nests.iter().map(|nest| nest.calls.len()).sum();
        let before =
            execute(&original, calls).map_err(|fault| Verdict::Unsound(fault.to_string()))?;
        let changed = self.transform(&original).map_err(Verdict::Failed)?;
        let after = execute(&changed, calls).map_err(Verdict::Failed)?;

        let mut outputs = before.iter().zip(&after);
        let judge = |(number, nest): (usize, &Nest)| {
            let outputs: Vec<_> = outputs.by_ref().take(nest.calls.len()).collect();
            compare(nest, &outputs).unwrap_or_else(|| Verdict::Same {
                split: loops(&changed, number) > loops(&original, number),
            })
        };
        Ok(nests.iter().enumerate().map(judge).collect())
    }

    fn transform(&self, module: &str) -> Result<String, Fault> {
        let mut bytes = module.as_bytes().to_vec();
        for stage in &self.stages {
            let flags: Vec<_> =
                stage.iter().map(String::as_str).chain(["--mlir-disable-threading"]).collect();
            bytes = run("the pass", &self.opt, &flags, &bytes, SECONDS_PER_PASS)?;
        }
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}

/// What is wrong with the outputs of a nest's calls, before and after, if anything.
fn compare(nest: &Nest, outputs: &[(&String, &String)]) -> Option<Verdict> {
    for (call, (before, after)) in nest.calls.iter().zip(outputs) {
        let mut machine = Machine::new(call);
        let Ok(result) = machine.run(nest) else {
            return Some(Verdict::Unsound("undefined".into()));
        };
        let expected = if machine.aborted { "abort".into() } else { result.to_string() };
        if before.lines().last() != Some(&expected) {
            return Some(Verdict::Unsound(format!("the original does not give {expected}")));
        }
        if let Some((old, new)) = before.lines().zip(after.lines()).find(|(old, new)| old != new) {
            let detail = format!("{old} became {new}");
            return Some(Verdict::Failed(Fault { kind: "wrong result".into(), detail }));
        }
        if before != after {
            let detail = "the number of effects changed".into();
            return Some(Verdict::Failed(Fault { kind: "wrong result".into(), detail }));
        }
    }
    None
}

fn loops(module: &str, kernel: usize) -> usize {
    let header = format!("@kernel_{kernel}(");
    let function = module.split("func.func ").find(|function| function.starts_with(&header));
    LOOPS.iter().map(|name| function.unwrap_or_default().matches(name).count()).sum()
}

/// What each of the module's calls prints, up to its first failed assertion.
fn execute(module: &str, calls: usize) -> Result<Vec<String>, Fault> {
    let llvm =
        PathBuf::from(env::var_os("MLIR_SYS_220_PREFIX").unwrap_or("/usr/lib/llvm-22".into()));
    let module: String = module.lines().map(survivable).collect();
    let lowered =
        run("lowering", &llvm.join("bin/mlir-opt"), &TO_LLVM, module.as_bytes(), SECONDS_PER_PASS)?;
    let runtime = format!("-shared-libs={}", llvm.join("lib/libmlir_c_runner_utils.so").display());
    let flags = ["-O0", "-entry-point-result=void", &runtime];
    let seconds = SECONDS_PER_RUN + module.len().min(MOST_BYTES_TIMED) / BYTES_PER_SECOND;
    let printed = run("the program", &llvm.join("bin/mlir-runner"), &flags, &lowered, seconds)?;
    let until_abort = |text: &str| text.split_inclusive("abort\n").take(1).collect();
    let outputs: Vec<_> =
        String::from_utf8_lossy(&printed).split_terminator("end\n").map(until_abort).collect();
    if outputs.len() != calls {
        let detail = format!("{} of {calls} calls returned", outputs.len());
        return Err(Fault { kind: "the program stopped early".into(), detail });
    }
    Ok(outputs)
}

/// Turns a generated assertion into a call that prints the state of memory if it fails.
fn survivable(line: &str) -> String {
    let assertion =
        line.trim().strip_prefix("cf.assert ").and_then(|rest| rest.split_once(", \"generated\""));
    match assertion {
        Some((condition, _)) => format!("func.call @check({condition}) : (i1) -> ()\n"),
        None => format!("{line}\n"),
    }
}

fn run(
    what: &str,
    tool: &PathBuf,
    flags: &[&str],
    input: &[u8],
    seconds: usize,
) -> Result<Vec<u8>, Fault> {
    let attempt = || {
        let folder = tempfile::tempdir()?;
        let [source, result] = ["in", "out"].map(|name| folder.path().join(name));
        fs::write(&source, input)?;
        let output = Command::new("prlimit")
            .args([
                format!("--cpu={seconds}:{}", seconds + 1),
                format!("--fsize={OUTPUT_BYTES}"),
                "--core=0".into(),
            ])
            .arg(tool)
            .args(flags)
            .env("LLVM_DISABLE_SYMBOLIZATION", "1")
            .stdin(File::open(source)?)
            .stdout(File::create(&result)?)
            .output()?;
        std::io::Result::Ok((output, fs::read(result)?))
    };
    let (output, printed) =
        attempt().unwrap_or_else(|error| panic!("cannot run {}: {error}", tool.display()));
    let timed_out = output.status.signal() == Some(SIGXCPU);
    WORK.set(work() + if timed_out { seconds * WORK_PER_SECOND } else { 1 });
    if output.status.success() {
        return Ok(printed);
    }
    let errors = String::from_utf8_lossy(&output.stderr);
    let error = errors.lines().find_map(|line| Some(line.split_once("error: ")?.1));
    let kind = match (output.status.signal(), error) {
        (Some(SIGXCPU), _) => format!("{what} timed out"),
        (None, Some(error)) => {
            format!("{what} failed ({})", error.replace(|c: char| c.is_ascii_digit(), ""))
        }
        _ => format!("{what} ended with {}", output.status),
    };
    Err(Fault { kind, detail: errors.lines().next().unwrap_or_default().into() })
}
