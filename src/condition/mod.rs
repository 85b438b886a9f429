//! Conditions and the arithmetic inside them, as expressions. Knows nothing of MLIR.

mod egraph;
mod exact;
mod fold;
mod graph;
mod node;
mod order;
mod polynomial;
mod print;
mod rewrite;

pub use egg::Id;
pub use egraph::{Enclosure, rules};
pub use graph::{Graph, Variable};
pub use node::{Dependence, Kind, MAX_DEPTH, Node};
pub use polynomial::{Polynomial, TooWide, gcd};
pub use print::Printer;
