//! The passes: they read IR into expressions, ask the layers above for a plan, and rewrite.

pub mod plot;
mod to_llvm;

use crate::{
    mlir::{self, Op},
    raise,
    split::{Options, annotate, lower, simplify},
};
use melior::dialect::DialectRegistry;

/// Adds the `interval` dialect to `registry`, and makes loopsplit's passes known by name.
///
/// The passes then work in any pipeline that MLIR parses. `loopsplit-to-llvm` runs upstream's
/// passes too, so it needs [`melior::utility::register_all_passes`].
///
/// # Example
///
/// ```
#[doc = include_str!("../../docs/examples/pipeline.rs")]
/// ```
pub fn register(registry: &DialectRegistry) {
    mlir::register_dialect(registry);
    mlir::register_passes(run);
}

fn run(pass: &str, root: Op, options: &[(&str, &str)]) -> Result<(), String> {
    let options = Options::parse(options)?;
    match pass {
        "interval-simplify" => {
            simplify::run(root, &options, simplify::Purpose::Run);
            Ok(())
        }
        "interval-plot" => plot::run(root, &options),
        "interval-partition" => annotate::run(root, &options),
        "interval-lower" => lower::run(root, &options),
        "loopsplit" => {
            if options.egg {
                simplify::run(root, &options, simplify::Purpose::Split);
            }
            annotate::run(root, &options)?;
            lower::run(root, &options)
        }
        "loopsplit-raise" => {
            raise::run(root);
            Ok(())
        }
        "loopsplit-to-llvm" => to_llvm::run(root, &options),
        _ => Err("the pass has no implementation".into()),
    }
}
