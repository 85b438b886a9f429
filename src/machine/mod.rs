//! Machine arithmetic on single values and on intervals. Knows nothing of MLIR or of loops.
//!
//! Two conventions hold throughout. An integer is held as its signed value, so `true` is -1.
//! An interval includes both of its ends.

mod float;
mod integer;
mod op;
mod range;
mod scalar;
#[cfg(test)]
pub mod tests;

pub use float::FloatInterval;
pub use integer::Interval;
pub use op::{Operator, Relation};
pub use range::Range;
pub use scalar::{Scalar, ScalarType};
