//! The random tester: generates loop nests, runs them before and after a pipeline, and shrinks
//! each failure to a lit test. docs/testing.md says how to run it.

mod generate;
mod interpret;
mod judge;
mod print;
mod program;
mod scalar;
mod shrink;

use interpret::Machine;
use itertools::Itertools;
use judge::{Fault, Judge, Verdict};
use program::Nest;
use std::{
    collections::BTreeMap,
    error::Error,
    fs,
    path::{Path, PathBuf},
    process::ExitCode,
    slice,
    sync::Mutex,
    thread,
};

const USAGE: &str = "\
usage: cargo test [--release] --test random -- [OPTION...]

  --nests N        how many nests to try (100)
  --seed N         the seed of the first nest; each nest has the next (0)
  --passes FLAGS   flags of loopsplit-opt; `--then` starts another process. It may be repeated.
                   (--loopsplit, with no target and with one)
  --verify         a pipeline that proves the facts of each nest with z3
  --only KIND      try only the seeds of one kind of loop or of test, as the totals name them
  --jobs N         modules to judge at once (1)
  --failures N     stop after this many failures (5)
  --no-shrink      only name the seed of a failure
  --opt PATH       another build of loopsplit-opt
  --print          print the nests as a module, and run nothing";
/// A target brings in the cost model and its rewrites. The programs are lowered for no target.
const BOTH_POLICIES: [&str; 2] = ["--loopsplit", "--loopsplit=target=x86_64-linux-gnu:haswell"];
const VERIFIED: &str = "--interval-partition --interval-verify --interval-lower";
/// How many seeds are looked at for each nest of a wanted kind.
const MAX_SEARCHED: u64 = 200;
const NESTS_PER_MODULE: usize = 20;
const PLANTED_NESTS: usize = 5;
/// A tester that sees only refusals, or discards its nests, proves nothing.
const LEAST_SPLIT_PERCENT: usize = 10;
const MOST_DISCARDED_PERCENT: usize = 2;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

struct Campaign {
    judge: Judge,
    passes: String,
    max_failures: usize,
    shrinks: bool,
    tally: Mutex<Tally>,
}

#[derive(Default)]
struct Tally {
    same: usize,
    split: usize,
    discarded: usize,
    failed: usize,
    /// Nests that were split, and all nests, for each shape and theme.
    kinds: BTreeMap<String, (usize, usize)>,
}

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        eprintln!("random: {error}\n\n{USAGE}");
        ExitCode::FAILURE
    })
}

fn run() -> Result<ExitCode> {
    let mut options = pico_args::Arguments::from_env();
    if options.contains(["-h", "--help"]) {
        println!("{USAGE}");
        return Ok(ExitCode::SUCCESS);
    }
    let mut pipelines: Vec<String> = options.values_from_str("--passes")?;
    if options.contains("--verify") {
        pipelines.push(VERIFIED.into());
    }
    let is_default = pipelines.is_empty();
    if is_default {
        pipelines = BOTH_POLICIES.map(String::from).into();
    }
    let opt: Option<PathBuf> = options.opt_value_from_str("--opt")?;
    let first: u64 = options.opt_value_from_str("--seed")?.unwrap_or(0);
    let count = options.opt_value_from_str("--nests")?.unwrap_or(100);
    let only: Option<String> = options.opt_value_from_str("--only")?;
    let is_wanted = |&seed: &u64| {
        only.as_ref()
            .is_none_or(|only| generate::kinds(seed).iter().any(|kind| kind.ends_with(only)))
    };
    let seeds =
        (first..first + MAX_SEARCHED * count).filter(is_wanted).take(count as usize).collect_vec();
    if seeds.is_empty() {
        return Err("there are no such nests".into());
    }
    let jobs = options.opt_value_from_str("--jobs")?.unwrap_or(1);
    let max_failures = options.opt_value_from_str("--failures")?.unwrap_or(5);
    let shrinks = !options.contains("--no-shrink");
    if options.contains("--print") {
        let nests: Vec<_> = seeds.into_iter().map(generate::nest).collect();
        print!("{}", print::module(&nests).ok_or("a nest is ill-formed")?);
        return Ok(ExitCode::SUCCESS);
    }
    // `cargo test` hands every test binary its filter and some flags.
    let _ = options.contains(["-q", "--quiet"]) | options.contains("--nocapture");
    match options.finish().first().map(|word| word.to_string_lossy()) {
        Some(word) if word.starts_with('-') => return Err(format!("unknown option {word}").into()),
        Some(filter) if !"random".contains(&*filter) => return Ok(ExitCode::SUCCESS),
        _ => {}
    }

    let opt = opt.unwrap_or(env!("CARGO_BIN_EXE_loopsplit-opt").into());
    let mut passed = true;
    for passes in pipelines {
        println!("{passes}");
        let words = shlex::split(&passes).ok_or("--passes has an unclosed quote")?;
        let stages = words.split(|word| word == "--then").map(<[_]>::to_vec).collect();
        let judge = Judge { stages, opt: opt.clone() };
        let campaign = Campaign { judge, passes, max_failures, shrinks, tally: Mutex::default() };
        passed &= campaign.run(seeds.clone(), jobs).report();
    }
    if is_default {
        passed &= catches_a_late_exit(&opt);
    }
    Ok(if passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Plants a fault, to show that the tester can fail.
fn catches_a_late_exit(opt: &Path) -> bool {
    let late = Path::new(env!("CARGO_MANIFEST_DIR")).join("test/random/late-opt");
    let judge = Judge { opt: late, stages: vec![vec![opt.display().to_string()]] };
    let seeds = (0..).filter(|&seed| generate::kinds(seed)[0].ends_with("exits"));
    let nests = seeds.take(PLANTED_NESTS).map(generate::nest).collect_vec();
    let is_wrong =
        |it: &Verdict| matches!(it, Verdict::Failed(fault) if fault.kind == "wrong result");
    let caught = judge.verdicts(&nests).filter(is_wrong).count();
    println!(
        "with each exit one iteration late, {caught} of {PLANTED_NESTS} nests give a wrong result"
    );
    caught > 0
}

impl Campaign {
    fn run(self, seeds: Vec<u64>, jobs: usize) -> Tally {
        let seeds = Mutex::new(seeds.into_iter());
        let next = || seeds.lock().unwrap().by_ref().take(NESTS_PER_MODULE).collect_vec();
        thread::scope(|scope| {
            for _ in 0..jobs {
                scope.spawn(|| while self.try_seeds(&next()) {});
            }
        });
        self.tally.into_inner().unwrap()
    }

    /// Says whether to go on.
    fn try_seeds(&self, seeds: &[u64]) -> bool {
        let goes_on = || self.tally.lock().unwrap().failed < self.max_failures;
        if seeds.is_empty() || !goes_on() {
            return false;
        }
        let nests = seeds.iter().map(|&seed| generate::nest(seed)).collect_vec();
        for (at, verdict) in self.judge.verdicts(&nests).enumerate() {
            let verdict = match verdict {
                Verdict::Failed(fault) => self.investigate(seeds[at], &nests[at], fault),
                other => other,
            };
            if let Verdict::Unsound(reason) = &verdict {
                println!("seed {}: discarded: {reason}", seeds[at]);
            }
            self.tally.lock().unwrap().count(&verdict, generate::kinds(seeds[at]));
            if !goes_on() {
                break;
            }
        }
        true
    }

    /// Shrinks a failure and saves it, unless the stock passes of the pipeline cause it alone.
    fn investigate(&self, seed: u64, nest: &Nest, fault: Fault) -> Verdict {
        let alone =
            self.judge.control().and_then(|stock| stock.verdicts(slice::from_ref(nest)).next());
        if let Some(Verdict::Failed(fault)) = alone {
            return Verdict::Unsound(format!("with the stock passes alone, {fault}"));
        }
        println!("seed {seed}: {fault}");
        if !self.shrinks {
            return Verdict::Failed(fault);
        }
        let show = |progress| println!("seed {seed}: {progress}");
        let (nest, fault) = shrink::shrink(&self.judge, nest.clone(), fault, show);
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("random-{seed}.mlir"));
        fs::write(&path, self.lit_test(&nest, &fault)).expect("the target folder is writable");
        println!("seed {seed}: shrunk to {}", path.display());
        Verdict::Failed(fault)
    }

    fn lit_test(&self, nest: &Nest, fault: &Fault) -> String {
        let aborts = nest.calls.iter().any(|call| {
            let mut machine = Machine::new(call);
            machine.run(nest).is_ok() && machine.aborted
        });
        let flag = if aborts { " --aborts" } else { "" };
        let module = print::module(slice::from_ref(nest)).expect("the nest was judged");
        format!("// {fault}\n\n// RUN: %compare %s{flag} {}\n\n{module}", self.passes)
    }
}

impl Tally {
    fn total(&self) -> usize {
        self.same + self.discarded + self.failed
    }

    fn count(&mut self, verdict: &Verdict, kinds: [String; 2]) {
        let split = usize::from(*verdict == Verdict::Same { split: true });
        match verdict {
            Verdict::Same { .. } => self.same += 1,
            Verdict::Unsound(_) => self.discarded += 1,
            Verdict::Failed(_) => self.failed += 1,
        }
        self.split += split;
        for kind in kinds {
            let counts = self.kinds.entry(kind).or_default();
            *counts = (counts.0 + split, counts.1 + 1);
        }
        if self.total().is_multiple_of(500) {
            println!("{}", self.summary());
        }
    }

    fn summary(&self) -> String {
        let Self { same, split, discarded, failed, .. } = self;
        format!(
            "{} nests: {same} same ({split} of them split), {discarded} discarded, {failed} failed",
            self.total()
        )
    }

    /// Prints the totals, and says whether the run passed.
    fn report(&self) -> bool {
        for (kind, (split, all)) in &self.kinds {
            println!("{kind:20} {split:6} of {all:6} split");
        }
        println!("{}", self.summary());
        let telling = self.total() < 100
            || 100 * self.split >= LEAST_SPLIT_PERCENT * self.total()
                && 100 * self.discarded <= MOST_DISCARDED_PERCENT * self.total();
        if !telling {
            println!("too few nests were split, or too many discarded, for the run to count");
        }
        telling && self.failed == 0
    }
}
