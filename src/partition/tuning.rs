//! The thresholds by which the solver picks among facts that are all true.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tuning {
    /// A loop of up to this many iterations is left whole.
    pub short: i128,
    /// A loop of up to this many iterations may be a window.
    pub window: i128,
    /// A constant limit up to this is a lower edge, as in `x >= 2`. Any other is an upper one.
    pub near_zero: i128,
    /// How often a comparison has its usual value.
    pub usual: f64,
    /// The share of a loop that lies a constant distance from one of its ends.
    pub at_edge: f64,
    /// The share of a loop from which a part of it is the interior.
    pub interior: f64,
    /// The share of a loop below which it is not worth knowing a test on part of it.
    pub worthwhile: f64,
    /// A value that is truncated to this many bits or fewer is expected to wrap, and is periodic.
    pub periodic_bits: u32,
    /// The same where wrapping is cut rather than guarded.
    pub cut_periodic_bits: u32,
}
