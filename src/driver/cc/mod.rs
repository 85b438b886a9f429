//! `loopsplit-cc`, which becomes clang with the pass plugin, and `loopsplit-c++`, a link to it.
//!
//! The plugin is this very program: `build.rs` links it as a shared library that can also be run.

mod emit;
mod flags;
mod response;

use crate::llvm::OPTIONS_VARIABLE;
use flags::Flags;
use std::{
    env,
    ffi::OsString,
    io::{self, Write},
    os::unix::process::CommandExt,
    path::{Path, PathBuf},
    process::{Command, ExitCode},
};

type Result<T> = std::result::Result<T, String>;

/// Runs `loopsplit-cc` on the command line of this process, or `loopsplit-c++` under that name.
pub fn cc_main() -> ExitCode {
    let given: Vec<_> = env::args_os().skip(1).collect();
    let arguments = response::expand(&given);
    let outcome = Flags::take_from(&arguments).and_then(|(flags, rest)| {
        match rest.first().and_then(|role| role.to_str()) {
            Some("-cc1") if flags.emits_mlir => emit::compile(&flags, &rest),
            Some(role) if role.starts_with("-cc1") => Err(become_clang(clang().args(&given))),
            // Response files stay unexpanded if they can: they may exceed a command line.
            _ => drive(&flags, if rest.len() == arguments.len() { &given } else { &rest }),
        }
    });
    outcome.unwrap_or_else(|message| {
        eprintln!("{}: error: {message}", name());
        ExitCode::FAILURE
    })
}

fn drive(flags: &Flags, arguments: &[OsString]) -> Result<ExitCode> {
    if arguments.iter().any(|word| word == "--help" || word == "-help") {
        _ = io::stdout().write_all(flags::HELP.as_bytes());
    }
    let mut driver =
        Command::new(llvm().join(if is_for_cxx() { "bin/clang++" } else { "bin/clang" }));
    if flags.emits_mlir {
        emit::drive(&mut driver, arguments)?;
    } else {
        if flags.splits() {
            let mut plugin = OsString::from("-fpass-plugin=");
            plugin.push(own_path()?);
            driver.arg("--start-no-unused-arguments").arg(plugin).arg("--end-no-unused-arguments");
            let inherited = env::var(OPTIONS_VARIABLE).unwrap_or_default();
            driver.env(OPTIONS_VARIABLE, format!("{inherited} {}", flags.options.join(" ")));
        }
        driver.args(arguments);
    }
    if !arguments.iter().any(|word| word == "--version") {
        return Err(become_clang(&mut driver));
    }
    // Build systems look for clang in the first line.
    let status = driver.status().map_err(|error| cannot_run(&driver, &error))?;
    _ = writeln!(io::stdout(), "{} {}", name(), env!("CARGO_PKG_VERSION"));
    Ok(if status.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn is_for_cxx() -> bool {
    let name = env::args_os().next().unwrap_or_default();
    Path::new(&name).file_name().is_some_and(|name| name.to_string_lossy().contains("++"))
}

fn name() -> &'static str {
    if is_for_cxx() { "loopsplit-c++" } else { "loopsplit-cc" }
}

/// The LLVM that this program is linked to. No other can load it.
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
