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

    /// Whether floats are computed as the analysis computes them.
    pub fn has_ieee_floats(&self) -> bool {
        self.target().is_none_or(|target| target.floats.is_ieee)
    }

    /// Which cuts the solver may make.
    pub fn style(&self) -> Style {
        let tuning = &costs::SOLVER;
        match self {
            Self::FewestTests => Style {
                has_floats: true,
                has_sqrt: true,
                guesses_roots: false,
                has_wide_helpers: true,
                cuts_outer_loops: false,
                cuts_at_wraps: true,
                is_tiled: false,
                tuning,
            },
            Self::LeastTime(target) => {
                let has_floats = target.floats.is_allowed && target.floats.is_ieee;
                // On a smaller machine, converting its argument is a call to a library.
                let has_sqrt = has_floats && target.index_bits == 64;
                Style {
                    has_floats,
                    has_sqrt,
                    guesses_roots: has_sqrt,
                    has_wide_helpers: false,
                    cuts_outer_loops: true,
                    cuts_at_wraps: false,
                    is_tiled: false,
                    tuning,
                }
            }
        }
    }
}
