//! The names of the attributes that loopsplit reads or writes on other dialects' operations.

// What a user may say of a loop. docs/passes.md describes each.

pub const SKIP: &str = "interval.skip";
pub const INDEPENDENT: &str = "interval.independent";
pub const ESTIMATE: &str = "interval.estimate";
pub const TRIPS: &str = "interval.trips";
pub const NO_UNROLL: &str = "interval.no_unroll";
/// On the outermost loop of a nest: the `max-growth` that its facts were stated for.
pub const MAX_GROWTH: &str = "interval.max_growth";

/// What upstream puts on a function that a device runs.
pub const KERNEL: [&str; 3] = ["gpu.kernel", "nvvm.kernel", "rocdl.kernel"];

// What one stage tells a later one.

/// An `scf.for` stands for a dimension of the `scf.forall` inside it.
pub const FORALL: &str = "interval.forall";
/// An operation is not to count as a test, for as long as one split takes.
pub const IGNORED: &str = "interval.ignored";
/// A test or a loop is left as written, beside a copy that has been split.
pub const ASIDE: &str = "interval.aside";
/// 1 on a piece of the interior, and 0 on one beside it.
pub const INTERIOR: &str = "interval.interior";
/// The number of a test, by which its copies are found. No IR leaves a stage with it.
pub const TEST_NUMBER: &str = "interval.test";
/// The number of a loop, so that its copies can be traced to it while its nest is split.
pub const LOOP_NUMBER: &str = "interval.loop";
/// The same for the loops and the tests of a nest whose runs are on trial.
pub const TRIAL_NUMBER: &str = "interval.trial";
/// A window of run-time length, from when the loop around it is split until it has its hint.
pub const WINDOW: &str = "interval.window";
/// A run or a piece of one, until it has its hint.
pub const RUN: &str = "interval.run";
/// On a counted loop that may become idle, and on the branch in it: either may be rebuilt without.
pub const STOPS: &str = "interval.stops";

// What only LLVM knows of an instruction, which the plugin passes on.

/// The number of the instruction that an operation stands for. Copies share it.
pub const ORIGINAL_NUMBER: &str = "placeholder.number";
/// A stand-in returns, and does not interact with the world.
pub const QUIET: &str = "placeholder.quiet";
/// A stand-in calls the C library's square root.
pub const SQUARE_ROOT: &str = "placeholder.sqrt";
/// How many bytes a load or a store touches, or 0 if that varies.
pub const BYTES: &str = "placeholder.bytes";
/// On a load: the numbers of all the instructions of its nest that may write what it reads.
pub const OVERWRITTEN_BY: &str = "placeholder.overwritten_by";
/// A load cannot fault, wherever its address is known.
pub const DEREFERENCEABLE: &str = "placeholder.dereferenceable";
/// A load now runs where the program may not have run it.
pub const SPECULATED: &str = "placeholder.speculated";
/// An address is `inbounds`.
pub const IN_BOUNDS: &str = "placeholder.inbounds";
/// On a fallback: it is the loop that the program had, which LLVM still has.
pub const ORIGINAL: &str = "interval.original";
/// On a branch or a counted loop: LLVM is to conclude nothing from its test.
pub const OPAQUE_TEST: &str = "placeholder.opaque_test";
/// On a multiply-add: the back end rounds the product.
pub const UNFUSED: &str = "interval.unfused";
/// On an exit, or on an `invoke`: which of the nest's exits it takes.
pub const EXIT: &str = "placeholder.exit";
/// On an input: it is what the phi that it names starts from.
pub const INITIAL: &str = "placeholder.initial";
/// A stand-in writes only so many bytes at an address, which are its second and first operands.
pub const WRITES_RANGE: &str = "placeholder.writes_range";
