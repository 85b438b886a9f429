//! Where conditions are true and false, and how to lay loops out for it. Knows nothing of MLIR:
//! a partition and a plan are plain values.

pub mod boxes;
pub mod cuts;
mod declined;
mod dimension;
pub mod estimate;
mod pattern;

pub use declined::Declined;
pub use dimension::Dimension;
pub use pattern::{Cycle, Pattern};
