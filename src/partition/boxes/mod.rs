//! Strategy `boxes`: the algorithm of Ghodrat, Givargis and Nicolau. docs/paper.md is its map.
//!
//! ```text
//! for x in -10..=10 { for y in -5..=5 { if x > 0 && y > 0 { a } else { b } } }
//!
//! [-10, 0] x [-5, 5] false     [1, 10] x [-5, 0] false     [1, 10] x [1, 5] true
//! ```
//!
//! Each box becomes a nest without the test. A boundary that is not parallel to an axis leaves
//! unknown boxes along it, which keep the test.

mod cuboid;
mod interval_set;
mod order;
mod schedule;
mod search;
#[cfg(test)]
mod tests;

pub use cuboid::{Cell, Cuboid, decided_share};
pub use interval_set::Oracle;
pub use order::{Conflict, Dependences, Subscript};
pub use schedule::{BandLoop, Replacement, Schedule};
pub use search::partition;
