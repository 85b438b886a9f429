//! Every constant that tunes which plan is chosen, with its unit and its origin.
//!
//! None of them can make a plan wrong. Limits on the work of an analysis stand beside it instead.
//!
//! | Unit | Meaning |
//! | --- | --- |
//! | operations | Time, in simple operations such as one addition |
//! | iterations, copies | A count |
//! | share | A fraction, from 0 to 1 |
//!
//! | Origin | Meaning |
//! | --- | --- |
//! | LLVM | It mirrors what LLVM does with a loop |
//! | estimate | A round figure, kept because the benchmark's kernels do well with it |
//! | prior | What is assumed of a program when nothing says |

use crate::partition::Tuning;
use std::ops::RangeInclusive;

// The lengths of loops.

/// The length of a loop that nothing bounds, over which the cost of its cuts is spread when time
/// is priced. Iterations; prior.
pub const TIMED_TRIPS: f64 = 256.0;
/// The same if LLVM vectorises it as it is. Only a long one gains, and a guard turns the others
/// away. Iterations; prior.
pub const VECTOR_TRIPS: f64 = 1536.0;
/// The same when tests are counted. Iterations; prior.
pub const COUNTED_TRIPS: f64 = 1024.0;
/// The length of such a loop when its pieces are weighed against each other. It is the shortest
/// of the three, so that a border of one iteration still counts. Iterations; prior.
pub const WEIGHED_TRIPS: f64 = 128.0;
/// The length of such a loop inside the one that is planned. Iterations; prior.
pub const INNER_TRIPS: f64 = 16.0;
/// The same, if it is innermost and its stores have a run-time stride. Iterations; prior.
pub const SCATTERED_TRIPS: f64 = 2.0;
/// A period that is known only at run time. Iterations; prior.
pub const NOMINAL_PERIOD: f64 = 16.0;
/// What is computed outside an enclosing loop serves this many runs. Iterations; prior.
pub const REUSE: f64 = 16.0;

// The lengths of pieces.

/// The length of a piece where a test is unknown, over that of one where it is known. Share; prior.
pub const BORDER: f64 = 0.1;
/// What pieces of constant length leave to the others, at least. Share; prior.
pub const LEAST_REST: f64 = 0.25;
/// What each partial period at the ends of a loop over periods takes, at most. Share; prior.
pub const MOST_PARTIAL: f64 = 1.0 / 3.0;
/// The same at the ends of an unrolled loop. Share; prior.
pub const MOST_RAGGED: f64 = 0.25;
/// A piece up to this long is not worth vectorising. Iterations; estimate.
pub const THIN: f64 = 8.0;

// How often conditions hold.

/// A guard on parameters alone, whose other side is the fallback. Share; prior.
pub const GUARD_ON_PARAMETERS: f64 = 0.999;
/// A guard on outer indices, which picks the rows of the interior. Share; prior.
pub const GUARD_ON_INDICES: f64 = 0.9;
/// A condition that picks one of two patterns, as the parity of a row does. Share; prior.
pub const SELECTOR: f64 = 0.5;
/// No side of a branch is rarer than this, whatever its samples say. Share; prior.
pub const RAREST: f64 = 0.004;

// The time of operations.

/// A branch or an assertion in a body. Operations; estimate.
pub const BRANCH: f64 = 2.0;
/// Waiting for a float that the iteration before has computed. Operations; estimate.
pub const CARRIED_FLOAT: f64 = 3.0;
/// A call, with a small callee. Operations; prior.
pub const CALL: f64 = 12.0;
/// A quotient or remainder by a power of two. Operations; LLVM.
pub const DIVISION_BY_SHIFT: f64 = 2.0;
/// A quotient by another constant, and any division in a cut. Operations; LLVM.
pub const QUOTIENT_BY_CONSTANT: f64 = 4.0;
/// A remainder by another constant. Operations; LLVM.
pub const REMAINDER_BY_CONSTANT: f64 = 6.0;
/// A quotient or remainder by a run-time value. Operations; estimate.
pub const DIVISION: f64 = 12.0;
/// A quotient or a square root of floats in a body. Operations; estimate.
pub const FLOAT_DIVISION: f64 = 12.0;
/// A square root in a cut, with its conversions. Operations; estimate.
pub const SQUARE_ROOT: f64 = 24.0;
/// One step of a search, which waits for the step before it. Operations; estimate.
pub const SEARCH_STEP: f64 = 24.0;
/// The steps of a search that starts from the root of the row before. A count; estimate.
pub const WARM_STEPS: f64 = 3.0;
/// A guess of a root, with the two probes that confirm it. Operations; estimate.
pub const GUESSED_ROOT: f64 = 32.0;
/// One step of a search, when tests are counted: its predicate and its bound. Tests; a count.
pub const SEARCH_STEP_TESTS: f64 = 2.0;
/// Leaving the pieces of a loop at places that were not predicted. Operations; estimate.
pub const MISPREDICTION: f64 = 80.0;
/// The same for one cut that moves steadily from run to run. Operations; estimate.
pub const MOVING_CUT: f64 = 16.0;
/// Entering a scalar loop. Operations; estimate.
pub const SCALAR_ENTRY: f64 = 4.0;
/// Entering a vector loop, with its run-time checks. Operations; estimate.
pub const VECTOR_ENTRY: f64 = 16.0;

// Vectors.

/// The width of the elements that lanes are counted for. Bits; prior.
pub const ELEMENT_BITS: u32 = 32;
/// The lanes that an unrolled copy gets, since it reaches memory with a stride. Share; estimate.
pub const STRIDED: f64 = 0.25;
/// What computing an address costs in a vector loop, where one serves all lanes, and the least
/// that narrow data costs. Share; estimate.
pub const NARROWEST: f64 = 0.25;
/// The lanes that a copy gets whose accesses have a short stride. Share; estimate.
pub const SHUFFLED: f64 = 0.5;
/// The lanes that a copy with masks gets from wide vectors without mask registers, as in AVX2.
/// Share; estimate.
pub const SLOWLY_MASKED: f64 = 0.25;
/// A loop with no more is limited by its operations, and not by memory. Lanes; estimate.
pub const FEW_LANES: f64 = 2.0;
/// The narrowest vectors that have such masks. Bits; LLVM.
pub const MASKED_VECTOR_BITS: u32 = 256;
/// The lanes that a copy with masks gets. Share; estimate.
pub const MASKED: f64 = 0.5;
/// The iterations left over after a vector loop, over its lanes. Share; estimate.
pub const LEFTOVER: f64 = 0.25;
/// The vectors in one step of a small loop. A count; LLVM.
pub const INTERLEAVED: i128 = 4;
/// Accesses with a longer stride are not vectorised. Elements; LLVM.
pub const MAX_STRIDE: u32 = 8;
/// An inner loop up to this long is unrolled, and the outer may then be vectorised. Iterations; LLVM.
pub const UNROLLED_TRIPS: f64 = 8.0;
/// A loop up to this long is as a rule unrolled whole, whatever is around it. Iterations; LLVM.
pub const WHOLE_TRIPS: i128 = 16;
/// The first iterations that are peeled off a loop to decide its tests, at most. Iterations; LLVM.
pub const PEELED_TRIPS: i128 = 7;
/// What they may come to, with the loop. Operations; LLVM.
pub const PEELED_SIZE: i128 = 150;
/// A shorter loop is not vectorised under run-time checks, and a longer one is not unrolled whole.
/// Iterations; LLVM.
pub const TILE_ROWS: RangeInclusive<i128> = 16..=64;

// Boxes.

/// Boxes that decide less of the space are not worth their code. Share; estimate.
pub const LEAST_DECIDED: f64 = 0.05;
/// In judging that, a run-time bound that may be past this is open. Iterations; prior.
pub const OPEN_END: i128 = 1 << 24;
/// What an open bound is taken to be. Iterations; prior.
pub const USUAL_BOUND: i128 = 1 << 10;

/// A sum of this many taps is vectorised within one iteration of the loop around it. Iterations; LLVM.
pub const VECTOR_TAPS: RangeInclusive<i128> = 8..=32;
/// What each test in its addresses then costs each tap. Operations; estimate.
pub const GATHERED_TAP: f64 = 4.0;

/// What a window loses for each end that is clipped, since it is then not unrolled. Operations;
/// estimate.
pub const CLIPPED_END: f64 = 8.0;

// Tiles.

/// What a mask adds to a load or a store of one register. Operations; estimate.
pub const MASKED_ACCESS: f64 = 3.0;
/// The same on a machine that has no cheap masks. Operations; estimate.
pub const EMULATED_MASKED_ACCESS: f64 = 8.0;
/// What a slice loses while its size is dynamic: the work on it is not unrolled, nor vectorised
/// without masks. Operations; estimate.
pub const DYNAMIC_SHAPE: f64 = 32.0;
/// The length of a dynamic dimension of a tile. Iterations; prior.
pub const TILE_SIDE: f64 = 8.0;

// What code is worth.

/// The time of a nest that one more copy of a body must save. Share; estimate.
pub const TIMED_COPY: f64 = 0.01;
/// The same, of its tests. Share; estimate.
pub const COUNTED_COPY: f64 = 0.002;
/// What code is worth more when it is to be small. A factor; estimate.
pub const SIZE_FIRST: f64 = 8.0;
/// The prices of code that are tried in turn until a plan fits. Multiples of the above; estimate.
pub const TOLERANCES: [f64; 4] = [1.0, 4.0, 16.0, 64.0];
/// A piece is divided only if it costs more than this much of one more copy. Share; estimate.
pub const WORTH_DIVIDING: f64 = 0.25;
/// A plan that needs this many iterations to pay is guarded by their number. Iterations; estimate.
pub const SHORT_RUN: f64 = 4.0;
/// The length that is tested for, over the one at which the model breaks even. A factor; estimate.
pub const MARGIN: f64 = 1.5;
/// The same where LLVM vectorises the loop as it is. Memory then limits both, and the tests cost
/// less than their operations suggest. A factor; estimate.
pub const VECTOR_MARGIN: f64 = 3.0;
/// The most that this margin adds. Iterations; estimate.
pub const VECTOR_SLACK: f64 = 320.0;
/// An iteration that costs more than this is not limited by memory. Operations; estimate.
pub const MEMORY_BOUND: f64 = 4.0;
/// A factor on each length that is tested for. Estimate; docs/performance.md says why it is below
/// what `tools/benchmark --sections fit` finds.
pub const BREAK_EVEN_SCALE: f64 = 1.0;
/// The part of its leftover iterations that the loop as it is may be expected to have, since
/// lengths are often powers of two. Share; prior.
pub const ORIGINAL_RAGGED: f64 = 0.5;

/// A loop that cannot be longer than this is a tile, and is taken to be full. Iterations; prior.
pub const UNTESTED_TRIPS: f64 = 64.0;
/// A plan must be this much faster than its loop. A factor; estimate.
pub const LEAST_GAIN: f64 = 1.2;
/// The same if LLVM vectorises the loop as it is. A factor; estimate.
pub const LEAST_VECTOR_GAIN: f64 = 1.5;
/// What a loop must gain for each further copy of itself. A factor, less one; estimate.
pub const LOOP_GAIN_FOR_GROWTH: f64 = 0.06;
/// What an outer loop is tested for, if no loop inside it is split after all. Iterations; estimate.
pub const OUTER_TRIPS: i128 = 10;
/// The length of a row, or else their number, that pays for finding the rows that miss a shape.
/// Iterations; estimate.
pub const SKIPPED_ROW: i128 = 96;
/// What finding those rows must gain, which it does only if they have nothing to do. A factor;
/// estimate.
pub const SKIPPING_GAIN: f64 = 4.0;
/// What a nest must gain for each further copy of itself, with its fallback. A factor, less one; estimate.
pub const GAIN_FOR_GROWTH: f64 = 0.1;
/// The sides of square windows that get a version of their own. Iterations; prior.
pub const WINDOW_SIDES: [i128; 2] = [3, 2];
/// The most that such a window may become when it is unrolled. Operations; estimate.
pub const MOST_UNROLLED: i128 = 500;
/// The time of a copy that a version with dense accesses saves. Share; estimate.
pub const DENSE_SAVING: f64 = 0.75;
/// The test of lengths moves out of a loop that is at most this many times as large as the loop
/// that is split. A factor; estimate.
pub const GUARDED_GROWTH: usize = 2;
/// A window of run-time length may grow by this much, which is enough to narrow its bounds but not
/// for a second copy. Operations; a count.
pub const WINDOW_GROWTH: usize = 6;
/// Splitting its inner loops makes an interior faster, so its borders count for more. A factor;
/// estimate.
pub const BORDER_BOOST: f64 = 1.5;
/// A copy with less of the nest's time is a border, and is kept small. Share; estimate.
pub const BORDER_SHARE: f64 = 0.15;
/// A copy with this much of the nest's time may get more versions. Share; estimate.
pub const INTERIOR_SHARE: f64 = 0.3;
/// A loop with others to split inside it may use one part in this many of the budget. Estimate.
pub const OUTER_SHARE: usize = 3;

/// A second copy of a scalar loop up to this large is hardly any code. Operations; estimate.
pub const TINY_LOOP: usize = 12;
/// What it must gain all the same. A factor; estimate.
pub const LEAST_TINY_GAIN: f64 = 1.05;
/// A nest that grows by no more than this, with its fallback, need only gain. Operations; estimate.
pub const TINY_GROWTH: usize = 3 * TINY_LOOP;

/// An LLVM nest with calls and more code than this for each test on an index is not tried whole.
/// Operations; measured on stb_image.
pub const WORK_FOR_A_TEST: usize = 100;

// The shapes of plans.

/// A plan up to this large is not compared with a loop over segments. Copies; estimate.
pub const FEW_COPIES: usize = 10;
/// The most that a loop over segments picks from. Copies; estimate.
pub const MAX_DISPATCHED: usize = 16;
/// The most that are unrolled into one for a period. Iterations; estimate.
pub const MAX_UNROLL: i128 = 16;
/// The most that the planner looks at for one plan. Pieces; estimate.
pub const MAX_STEPS: usize = 400;
/// The same when time is priced, where so many pieces never pay. Pieces; estimate.
pub const MAX_TIMED_STEPS: usize = 100;
/// The most that the facts of one loop may have. Planning is cubic in them. Cuts; estimate.
pub const MAX_CUTS: usize = 48;
/// A switch with more is cut only before its first and after its last. Cases; estimate.
pub const MAX_LABELS: usize = 16;
/// A shorter period does not pay for a loop of its own when time is priced. Iterations; estimate.
pub const LEAST_PERIOD: i128 = 16;

/// A shorter row of a flat loop does not pay for a loop of its own. Iterations; estimate.
pub const LEAST_ROW: i128 = 16;
/// The code that steers the rows of a flat loop, at most. Operations; a count.
pub const ROW_STEERING: usize = 24;
/// A remainder by a smaller constant is a period, and not an edge. Iterations; estimate.
pub const LEAST_DIVISOR: i128 = 32;

// Runs.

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

/// The solver's share, which it is handed since it knows nothing of plans.
pub const SOLVER: Tuning = Tuning {
    // Iterations; LLVM, which unrolls such a loop.
    short: 8,
    // Iterations; prior.
    window: 32,
    // A distance from zero; prior.
    near_zero: 16,
    // Share; prior.
    usual: 0.85,
    // Share; prior.
    at_edge: 0.02,
    // Share; estimate.
    interior: 0.8,
    // Share; estimate.
    worthwhile: 0.15,
    // Bits; prior.
    periodic_bits: 8,
    // Bits; prior.
    cut_periodic_bits: 16,
};

/// From this length on, a split pays against a loop that reloads its bounds or its pointers after
/// each store. Iterations; measured on a byte filter.
pub const RELOADING_TRIPS: i128 = 12;
