//! One `-cc1` job of clang's driver, with splitting between its front end and its optimiser.
//!
//! The stages are joined by pipes, so there is no file to leave behind. If nothing is split or
//! any stage fails, the job runs again as it was given: the object, the diagnostics and the exit
//! code are then clang's own.

use super::{Flags, Result, SPLIT_ROLE, become_clang, cannot_run, clang, own_path, remarks};
use std::{
    ffi::{OsStr, OsString},
    fs,
    io::{self, Read, Write},
    path::Path,
    process::{Command, ExitCode, Output, Stdio},
    thread,
};

const ACTIONS: [&str; 4] = ["-emit-obj", "-S", "-emit-llvm", "-emit-llvm-bc"];

/// Options, each with a value, whose files the front end has written.
const FRONT_END_OUTPUTS: [&str; 3] =
    ["-dependency-file", "-serialize-diagnostic-file", "-header-include-file"];

/// Instrumentation and profiles describe the loops as they are written.
const INSTRUMENTATION: [&str; 6] = [
    "-fsanitize=",
    "-fsanitize-coverage",
    "-fprofile-instrument",
    "-fprofile-sample-use",
    "-coverage-notes-file",
    "-finstrument-functions",
];

/// A compilation that ends in code: `OPTIONS -o OUTPUT -x LANGUAGE INPUT`.
struct Job<'a> {
    options: Vec<&'a OsStr>,
    action: &'a OsStr,
    output: &'a OsStr,
    language: &'a OsStr,
    input: &'a OsStr,
}

impl<'a> Job<'a> {
    fn parse(arguments: &'a [OsString]) -> Option<Self> {
        let mut options: Vec<_> = arguments.iter().map(OsString::as_os_str).collect();
        let mut take = |flags: &[&str], values: usize| {
            let at = options.iter().rposition(|word| flags.iter().any(|flag| word == flag))?;
            (at + values < options.len())
                .then(|| options.drain(at..=at + values).collect::<Vec<_>>())
        };
        let (source, output, action) = (take(&["-x"], 2)?, take(&["-o"], 1)?, take(&ACTIONS, 0)?);
        Some(Self {
            options,
            action: action[0],
            output: output[1],
            language: source[1],
            input: source[2],
        })
    }

    fn last_option(&self, prefix: &str) -> Option<&str> {
        self.options.iter().rev().filter_map(|word| word.to_str()).find(|it| it.starts_with(prefix))
    }

    fn is_optimised(&self) -> bool {
        self.last_option("-O").is_some_and(|level| !matches!(level, "-O0" | "-Og"))
    }

    fn obstacle(&self) -> Option<&'static str> {
        if self.language != "c" && self.language != "cpp-output" {
            Some("it is not C")
        } else if self.input != "-" && !Path::new(self.input).is_file() {
            Some("it can be read only once")
        } else if INSTRUMENTATION.iter().any(|prefix| self.last_option(prefix).is_some()) {
            Some("it is instrumented or has a profile")
        } else {
            None
        }
    }

    fn front_end(&self) -> Command {
        let mut command = clang();
        command.args(&self.options).args([
            "-emit-llvm-bc",
            "-disable-llvm-passes",
            "-o",
            "-",
            "-x",
        ]);
        command.args([self.language, self.input]);
        command
    }

    fn back_end(&self) -> Command {
        let mut command = clang();
        let mut options = self.options.iter();
        while let Some(option) = options.next() {
            if FRONT_END_OUTPUTS.iter().any(|flag| option == flag) {
                options.next();
            } else {
                command.arg(option);
            }
        }
        // A piece of a loop may be too short for its pragma, and the front end has warned already.
        command.args(["-Wno-pass-failed", "-Wno-unknown-warning-option"]);
        command.arg(self.action).arg("-o").arg(self.output).args(["-x", "ir", "-"]);
        command
    }
}

pub fn run(flags: &Flags, arguments: &[OsString]) -> Result<ExitCode> {
    let as_given = || {
        let mut command = clang();
        command.args(arguments);
        command
    };
    let Some(job) = Job::parse(arguments).filter(|job| job.is_optimised() || flags.emits_mlir)
    else {
        return Err(become_clang(&mut as_given()));
    };
    let report = |reason: &str| {
        let what = format!("'{}'", job.input.display());
        remarks::print(&[remarks::unchanged(String::new(), &what, reason)], arguments);
    };
    if let Some(obstacle) = job.obstacle().filter(|_| !flags.emits_mlir) {
        report(obstacle);
        return Err(become_clang(&mut as_given()));
    }

    let mut source = Vec::new();
    if job.input == "-" {
        io::stdin()
            .read_to_end(&mut source)
            .map_err(|error| format!("cannot read input: {error}"))?;
    }
    let front = filter(&mut job.front_end(), &source, Stdio::piped())?;
    let mut splitter = Command::new(own_path()?);
    splitter
        .arg(SPLIT_ROLE)
        .args(&flags.words)
        .args(arguments.iter().filter(|it| remarks::is_remark_flag(it)));
    if flags.emits_mlir {
        return emit_mlir(&job, flags, &front, &mut splitter);
    }

    if front.status.success() {
        let split = filter(&mut splitter, &front.stdout, Stdio::piped())?;
        if !split.status.success() {
            report(&format!("internal error: {}", first_complaint(&split)));
        } else if split.stdout.is_empty() {
            show_messages(&[&split]);
        } else {
            let back = filter(&mut job.back_end(), &split.stdout, Stdio::inherit())?;
            if back.status.success() {
                show_messages(&[&front, &split, &back]);
                return Ok(ExitCode::SUCCESS);
            }
            report(&format!("clang rejected its split form: {}", first_complaint(&back)));
        }
    }
    if job.input != "-" {
        return Err(become_clang(&mut as_given()));
    }
    let whole = filter(&mut as_given(), &source, Stdio::inherit())?;
    show_messages(&[&whole]);
    Ok(exit_code(&whole))
}

fn emit_mlir(job: &Job, flags: &Flags, front: &Output, splitter: &mut Command) -> Result<ExitCode> {
    show_messages(&[front]);
    if !front.status.success() {
        return Ok(exit_code(front));
    }
    let raised = filter(splitter, &front.stdout, Stdio::piped())?;
    show_messages(&[&raised]);
    if raised.status.success() {
        let path = Path::new(job.output);
        let path = if flags.names_output && job.output != "-" {
            &path.with_extension("mlir")
        } else {
            path
        };
        let written = match job.output == "-" {
            true => io::stdout().write_all(&raised.stdout),
            false => fs::write(path, &raised.stdout),
        };
        written.map_err(|error| format!("cannot write '{}': {error}", path.display()))?;
    }
    Ok(exit_code(&raised))
}

/// Runs `command` on `input`, and holds back its messages.
fn filter(command: &mut Command, input: &[u8], stdout: Stdio) -> Result<Output> {
    let child = command.stdin(Stdio::piped()).stdout(stdout).stderr(Stdio::piped()).spawn();
    let mut child = child.map_err(|error| cannot_run(command, &error))?;
    let mut pipe = child.stdin.take().expect("the input is piped");
    thread::scope(|scope| {
        // A child that stops reading has failed, and its status says so.
        scope.spawn(move || _ = pipe.write_all(input));
        child.wait_with_output().map_err(|error| cannot_run(command, &error))
    })
}

fn show_messages(stages: &[&Output]) {
    for stage in stages {
        _ = io::stderr().write_all(&stage.stderr);
    }
}

fn first_complaint(stage: &Output) -> String {
    let messages = String::from_utf8_lossy(&stage.stderr);
    messages
        .lines()
        .find(|line| !line.is_empty())
        .map_or_else(|| stage.status.to_string(), Into::into)
}

fn exit_code(stage: &Output) -> ExitCode {
    stage
        .status
        .code()
        .and_then(|code| u8::try_from(code).ok())
        .map_or(ExitCode::FAILURE, Into::into)
}
