//! Why a test that has a fact stays in its loop all the same.

use crate::condition::TooWide;
use std::fmt;

/// Of several that are true, the least is the easiest to mend.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Refusal {
    /// A plan that pays and removes the test did not fit. Both counts are in operations.
    TooLarge { needed: usize, budget: usize },
    /// Such a plan has more copies than a loop over segments may pick from.
    TooManyCopies,
    /// The planner stopped before it could tell whether a plan pays.
    TooManySteps,
    /// The bounds of the pieces need wider arithmetic than there is.
    TooWide,
    /// No plan that removes the test pays.
    NoGain,
    /// The test changes only in the first iterations, which LLVM takes out of the loop.
    Peeled,
}

impl From<TooWide> for Refusal {
    fn from(_: TooWide) -> Self {
        Self::TooWide
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::TooLarge { needed, budget } => write!(
                f,
                "the copies would exceed the growth budget; raise max-growth \
                 (they need {needed} operations, and {budget} are allowed)"
            ),
            Self::TooManyCopies => f.write_str(
                "the loop's tests have too many combinations for a copy of each; \
                 move some to a loop of their own",
            ),
            Self::TooManySteps => f.write_str(
                "the loop has too many tests to plan within the step limit; \
                 move some to a loop of their own",
            ),
            Self::TooWide => f.write_str(
                "the bounds of the pieces need wider integers than there are; \
                 narrower types would help",
            ),
            Self::Peeled => f.write_str(
                "it changes only in the loop's first iterations, which LLVM peels by itself",
            ),
            Self::NoGain => f.write_str(
                "splitting here would cost more than the test does; a longer loop would gain",
            ),
        }
    }
}
