//! What things cost. With no target the unit is a test. With one it is a simple operation, and the
//! question that matters most is whether a copy can be vectorised.

use super::costs;
use crate::machine::Operator;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Prices {
    Tests,
    Time { vector_bits: u32, has_masks: bool },
}

/// Whether an operation keeps its loop from being vectorised.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Obstacle {
    #[default]
    None,
    /// An access with a short stride.
    Strided,
    /// A branch around an access to memory.
    NeedsMasks,
    /// A call, a long inner loop, an ordered sum, or a test that an address depends on.
    Fatal,
}

/// What one iteration of a copy does.
#[derive(Clone, Copy, Debug, Default)]
pub struct Work {
    pub tests: f64,
    /// Operations in a scalar loop, where a branch takes its dearest side.
    pub scalar: f64,
    /// Operations in a vector loop, where a branch takes all its sides.
    pub vector: f64,
    pub obstacle: Obstacle,
}

/// How a copy is used. These are estimates.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    /// Iterations, and the times that the copy is entered, for each iteration of the whole loop.
    pub weight: f64,
    pub entries: f64,
    /// The copy has only a few iterations, or is a fallback.
    pub is_cold: bool,
    /// It runs only on input that is not expected: one that wraps, say, or is too short to gain.
    pub is_fallback: bool,
    /// Its bounds are constants, so LLVM needs no checks for it and may unroll it whole.
    pub is_constant: bool,
    /// The iterations that are unrolled into one.
    pub slots: u32,
}

impl Usage {
    /// Of a copy that is not expected to run.
    pub const NEVER: Self = Self {
        weight: 0.0,
        entries: 0.0,
        is_cold: true,
        is_fallback: true,
        is_constant: false,
        slots: 1,
    };
}

impl Prices {
    /// The cost of a copy, for each iteration of the whole loop.
    pub fn copy(self, work: Work, usage: Usage) -> f64 {
        if self == Self::Tests {
            return usage.weight * work.tests;
        }
        let lanes = match usage.slots {
            1 => self.lanes(work),
            ..=costs::MAX_STRIDE => self.lanes(work) * costs::STRIDED,
            _ => 1.0,
        };
        let entries = if usage.is_constant { 0.0 } else { usage.entries };
        let scalar = usage.weight * work.scalar + entries * costs::SCALAR_ENTRY;
        // A few iterations are left over at the end of each run.
        let leftover = usage.weight.min(usage.entries * lanes * costs::LEFTOVER);
        let vector = (usage.weight - leftover) * work.vector / lanes + leftover * work.scalar;
        scalar.min(vector + entries * costs::VECTOR_ENTRY)
    }

    /// Whether vectors make a copy several times as fast.
    pub fn is_vectorised(self, work: Work) -> bool {
        self.lanes(work) > costs::FEW_LANES
    }

    /// How many iterations of a copy run at once.
    pub fn lanes(self, work: Work) -> f64 {
        let Self::Time { vector_bits, has_masks } = self else { return 1.0 };
        let lanes = f64::from((vector_bits / costs::ELEMENT_BITS).max(1));
        match work.obstacle {
            Obstacle::None => lanes,
            Obstacle::Strided => (lanes * costs::SHUFFLED).max(1.0),
            Obstacle::NeedsMasks if has_masks => lanes * costs::MASKED,
            Obstacle::NeedsMasks if vector_bits >= costs::MASKED_VECTOR_BITS => {
                lanes * costs::SLOWLY_MASKED
            }
            _ => 1.0,
        }
    }

    /// The iterations of one step of a vector loop with masks, if the machine has any worth using.
    pub fn masked_step(self) -> Option<i128> {
        let has_masks =
            self.lanes(Work { obstacle: Obstacle::NeedsMasks, ..Work::default() }) > 1.0;
        has_masks.then(|| self.lanes(Work::default()) as i128 * costs::INTERLEAVED)
    }

    /// One operation that computes a cut.
    pub fn operation(self, op: Operator) -> f64 {
        match (self, op) {
            (Self::Tests, _) => f64::from(
                op.is_comparison()
                    || matches!(
                        op,
                        Operator::Min | Operator::Max | Operator::Select | Operator::Mod
                    ),
            ),
            (_, Operator::Extend | Operator::ExtendU | Operator::Truncate) => 0.0,
            (_, Operator::Sqrt) => costs::SQUARE_ROOT,
            (
                _,
                Operator::Div
                | Operator::FloorDiv
                | Operator::CeilDiv
                | Operator::DivU
                | Operator::Rem
                | Operator::Mod
                | Operator::RemU
                | Operator::FDiv,
            ) => costs::QUOTIENT_BY_CONSTANT,
            _ => 1.0,
        }
    }

    pub fn search(self, trips: f64) -> f64 {
        trips.max(2.0).log2()
            * if self == Self::Tests { costs::SEARCH_STEP_TESTS } else { costs::SEARCH_STEP }
    }

    /// The iterations that a loop is taken to have when no constant says.
    pub fn nominal_trips(self) -> f64 {
        if self == Self::Tests { costs::COUNTED_TRIPS } else { costs::TIMED_TRIPS }
    }

    /// The share of a loop's cost that one more copy of its body must save.
    pub fn copy_price(self) -> f64 {
        if self == Self::Tests { costs::COUNTED_COPY } else { costs::TIMED_COPY }
    }
}
