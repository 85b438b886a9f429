//! Where conditions are true and false. Knows nothing of MLIR, or of the copies of a loop.

pub mod boxes;
pub mod cuts;
mod declined;
mod dimension;
pub mod estimate;
mod pattern;
mod tuning;

pub use declined::Declined;
pub use dimension::Dimension;
pub use pattern::{Cycle, Pattern};
pub use tuning::Tuning;
