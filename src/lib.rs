//! loopsplit removes index tests from MLIR loop nests by splitting their iteration spaces.

mod api;
mod condition;
mod driver;
mod ir;
mod llvm;
mod machine;
mod mlir;
mod partition;
mod passes;
mod plan;
mod raise;
mod split;
mod verify;

pub use api::*;
pub use condition::rules::{Guard, Rule};
pub use driver::{cc_main, opt_main};
pub use passes::register;
pub use verify::Proof;

mlir::export_pass_plugin!(register);
