//! Where conditions are true and false, and how to lay loops out for it. Knows nothing of MLIR:
//! a partition and a plan are plain values.

mod dimension;

pub use dimension::Dimension;
