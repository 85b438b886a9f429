//! `loopsplit-cc`.
//!
//! Clang's own driver reads the command line, names the outputs, links and cleans up. We run it
//! under our name, so that it calls us back for each compilation. This program thus has three
//! roles, told apart by its first argument:
//!
//! ```text
//! loopsplit-cc ARGS           becomes clang's driver                                  (this file)
//!   loopsplit-cc -cc1 ARGS    clang -cc1 to bitcode | split | clang -cc1 from bitcode (compile.rs)
//!     loopsplit-cc -cc1split  imports, raises, splits and lowers each function        (split.rs)
//! ```
//!
//! The third is a process of its own so that nothing that happens in it can fail a build.

mod compile;
mod flags;
mod remarks;
mod response;
mod split;
mod support;

use flags::Flags;
use std::{
    env,
    ffi::OsString,
    io::{self, Write},
    os::unix::process::CommandExt,
    path::PathBuf,
    process::{Command, ExitCode},
};

/// The first argument of the process that splits bitcode.
const SPLIT_ROLE: &str = "-cc1split";

type Result<T> = std::result::Result<T, String>;

/// Runs `loopsplit-cc` on the command line of this process.
pub fn cc_main() -> ExitCode {
    let given: Vec<_> = env::args_os().skip(1).collect();
    let arguments = response::expand(&given);
    let outcome = Flags::take_from(&arguments).and_then(|(flags, rest)| {
        match rest.first().and_then(|role| role.to_str()) {
            Some("-cc1") => compile::run(&flags, &rest),
            Some(SPLIT_ROLE) => split::run(&flags, &rest),
            Some(role) if role.starts_with("-cc1") => Err(become_clang(clang().args(&given))),
            // Response files stay unexpanded if they can: they may exceed a command line.
            _ => drive(&flags, if flags.words.is_empty() { &given } else { &rest }),
        }
    });
    outcome.unwrap_or_else(|message| {
        eprintln!("loopsplit-cc: error: {message}");
        ExitCode::FAILURE
    })
}

fn drive(flags: &Flags, arguments: &[OsString]) -> Result<ExitCode> {
    if arguments.iter().any(|word| word == "--help" || word == "-help") {
        _ = io::stdout().write_all(flags::HELP.as_bytes());
    }
    let mut driver = clang();
    driver.arg0(own_path()?);
    driver.args(["--start-no-unused-arguments", "-no-canonical-prefixes", "-fno-integrated-cc1"]);
    driver.arg("-ccc-install-dir").arg(llvm().join("bin"));
    driver.arg("-resource-dir").arg(llvm().join("lib/clang/22"));
    driver.args(flags.words.iter().flat_map(|word| ["-Xclang", word]));
    if flags.emits_mlir {
        driver.args(["-O2", "-S", "-emit-llvm", "-Xclang", "-disable-O0-optnone"]);
        if !arguments.iter().any(|word| word.as_encoded_bytes().starts_with(b"-o")) {
            driver.args(["-Xclang", flags::NAME_OUTPUT]);
        }
    }
    let is_overruled = |word: &&OsString| flags.emits_mlir && *word == "-c";
    driver.arg("--end-no-unused-arguments").args(arguments.iter().filter(|it| !is_overruled(it)));
    if !arguments.iter().any(|word| word == "--version") {
        return Err(become_clang(&mut driver));
    }
    // Build systems look for clang in the first line.
    let status = driver.status().map_err(|error| cannot_run(&driver, &error))?;
    _ = writeln!(io::stdout(), "loopsplit-cc {}", env!("CARGO_PKG_VERSION"));
    Ok(if status.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// The LLVM that this program is linked to. Another clang might write bitcode that it cannot read.
fn llvm() -> PathBuf {
    env!("MLIR_SYS_220_PREFIX").into()
}

fn clang() -> Command {
    Command::new(llvm().join("bin/clang"))
}

fn own_path() -> Result<PathBuf> {
    env::current_exe().map_err(|error| format!("cannot find this program: {error}"))
}

/// Replaces this process, or says why it cannot.
fn become_clang(command: &mut Command) -> String {
    let error = command.exec();
    cannot_run(command, &error)
}

fn cannot_run(command: &Command, error: &io::Error) -> String {
    format!("cannot run {}: {error}", command.get_program().display())
}
