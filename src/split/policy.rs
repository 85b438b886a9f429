//! What a split is for. Everything that `target=` changes is asked of the policy.

use super::Target;
use crate::{
    partition::cuts::Style,
    plan::{Prices, costs},
};

#[derive(Clone, Debug, Default)]
pub enum Policy {
    /// Remove every test that the budget allows, unless its cuts cost more tests than they save.
    #[default]
    FewestTests,
    /// Split where that should save time on this machine, and finish the copies for LLVM.
    LeastTime(Target),
}

impl Policy {
    /// The machine that the copies are finished for.
    pub fn target(&self) -> Option<&Target> {
        match self {
            Self::FewestTests => None,
            Self::LeastTime(target) => Some(target),
        }
    }

    pub fn prices(&self) -> Prices {
        match self {
            Self::FewestTests => Prices::Tests,
            Self::LeastTime(target) => {
                Prices::Time { vector_bits: target.vector_bits, has_masks: target.has_masks }
            }
        }
    }

    /// Whether to remove the tests that compare nothing, such as a remainder that wraps an index.
    pub fn removes_hidden_tests(&self) -> bool {
        matches!(self, Self::LeastTime(_))
    }

    /// Which cuts the solver may make.
    pub fn style(&self) -> Style {
        let tuning = &costs::SOLVER;
        match self {
            Self::FewestTests => Style {
                has_sqrt: true,
                cuts_outer_loops: false,
                cuts_at_wraps: true,
                is_tiled: false,
                tuning,
            },
            Self::LeastTime(target) => Style {
                // On a smaller machine, a square root may be a call to a library that is not linked.
                has_sqrt: target.index_bits == 64 && target.vector_bits > 0,
                cuts_outer_loops: true,
                cuts_at_wraps: false,
                is_tiled: false,
                tuning,
            },
        }
    }
}
