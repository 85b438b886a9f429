//! The typed view of MLIR: what operations mean, and how to read and write them as expressions.
//! Knows nothing of options or of plans.

pub mod arith;
pub mod emit;
pub mod facts;
pub mod kinds;
pub mod loops;
pub mod marks;
pub mod masks;
pub mod motion;
pub mod ops;
pub mod read;
pub mod row;
pub mod scopes;
pub mod shapes;
pub mod transfer;
mod typed;
