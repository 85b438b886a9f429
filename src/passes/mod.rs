//! The passes: they read IR into expressions, ask the layers above for a plan, and rewrite.

mod arith;
mod boxes;
mod emit;
mod facts;
mod loops;
mod lower;
mod motion;
mod options;
mod partition;
mod plot;
mod raise;
mod read;
mod scopes;
mod simplify;
mod target;
mod to_llvm;

pub use options::Options;

use crate::mlir::{self, Op};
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
        "interval-partition" => partition::run(root, &options),
        "interval-lower" => lower::run(root, &options),
        "loopsplit" => {
            if options.egg {
                simplify::run(root, &options, simplify::Purpose::Split);
            }
            partition::run(root, &options)?;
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
