//! The constants that tune runs, in the units of [`crate::plan::costs`].

pub use crate::plan::costs::*;

/// A shorter period does not pay for runs, when time is priced. Iterations; estimate.
pub const TIMED_PERIOD: i128 = 16;
/// The same for a constant divisor, a shift or a mask, which cost little. Iterations; estimate.
pub const CHEAP_PERIOD: i128 = 64;
/// The shortest period when tests are counted, and the shortest loop that tries runs then. Iterations; estimate.
pub const COUNTED_PERIOD: i128 = 8;
/// The shortest loop that tries runs when time is priced. Iterations; estimate.
pub const TIMED_RUN_LOOP: i128 = 32;
/// Entering a run and its vector loop, once its length is known. Iterations as written; estimate.
pub const TIMED_RUN_ENTRY: i128 = 16;
/// The same when tests are counted. Iterations as written; estimate.
pub const COUNTED_RUN_ENTRY: i128 = 4;
/// An iteration as written, against which working out that length is priced. Operations; prior.
pub const ITERATION_OPS: usize = 6;
/// Short runs may waste one part in this many of a loop's iterations. Estimate.
pub const CREDIT_SHARE: i128 = 16;
/// The most that they may waste in a row. Iterations; estimate.
pub const MAX_CREDIT: i128 = 256;
/// The most kinds of run in one loop. Copies; estimate.
pub const MAX_RUNS: usize = 4;
/// A larger loop is not copied for runs. Operations; estimate.
pub const MAX_RUN_OPS: usize = 2000;
/// How far from an address a quotient may be, and count as part of it. Operations; estimate.
pub const ADDRESS_DISTANCE: u32 = 4;
