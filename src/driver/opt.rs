//! `loopsplit-opt`: `mlir-opt` with our passes, and with more care for its files.

use super::files;
use crate::{
    mlir::{self, Invocation},
    passes,
};
use melior::{dialect::DialectRegistry, utility};
use std::{
    env, fs,
    io::{self, IsTerminal, Read},
    path::Path,
    process::ExitCode,
};

/// Runs `loopsplit-opt` on the command line of this process.
pub fn opt_main() -> ExitCode {
    let registry = DialectRegistry::new();
    utility::register_all_dialects(&registry);
    utility::register_all_passes();
    passes::register(&registry);
    let succeeded = mlir::with_opt_flags(env::args_os(), &registry, |invocation| {
        run(invocation).unwrap_or_else(|message| {
            eprintln!("loopsplit-opt: error: {message}");
            false
        })
    });
    if succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Says whether the pipeline succeeded. If not, MLIR has said why.
fn run(invocation: &Invocation) -> Result<bool, String> {
    let Some(input) = invocation.input else { return Ok(invocation.run("", &[], None)) };
    let name = if is_stream(input) { "<stdin>".into() } else { input.to_string_lossy() };
    let source = read(input).map_err(|error| error.to_string()).and_then(files::decode);
    let source = source.map_err(|cause| format!("cannot open input file '{name}': {cause}"))?;
    let output = invocation.output;
    if is_stream(output) {
        return Ok(invocation.run(&name, &source, None));
    }
    let mut result = Vec::new();
    if !invocation.run(&name, &source, Some(&mut result)) {
        return Ok(false);
    }
    files::replace(output, &result)
        .map_err(|cause| format!("cannot write output file '{}': {cause}", output.display()))?;
    Ok(true)
}

fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    if !is_stream(path) {
        return fs::read(path);
    }
    if io::stdin().is_terminal() {
        eprintln!("(reading MLIR from standard input; end it with Ctrl-D)");
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    Ok(bytes)
}
