//! `loopsplit-opt`.

use crate::{mlir, passes};
use melior::{dialect::DialectRegistry, utility};
use std::{env, process::ExitCode};

/// Runs `loopsplit-opt` on the command line of this process.
pub fn opt_main() -> ExitCode {
    let registry = DialectRegistry::new();
    utility::register_all_dialects(&registry);
    utility::register_all_passes();
    passes::register(&registry);
    if mlir::opt_main(env::args_os(), &registry) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
