//! The attributes by which the LLVM plugin passes on what only LLVM knows of an instruction.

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
