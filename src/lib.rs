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

pub use api::{Condition, Integer, Region, partition};
pub use driver::{cc_main, opt_main};
pub use passes::register;

mlir::export_pass_plugin!(register);
