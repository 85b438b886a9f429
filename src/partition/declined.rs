//! Why a test stays in its loop. Leaving one alone is a normal result.

use crate::condition::TooWide;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declined {
    NoIndex,
    DependsOnData,
    UnsupportedOperation,
    NotMonotone,
    Wraps,
    TooWide,
    TooManyCases,
    ShortLoop,
    LoopLeftAlone,
    NoRectangle,
    AlwaysMixed,
}

impl From<TooWide> for Declined {
    fn from(_: TooWide) -> Self {
        Self::TooWide
    }
}

impl fmt::Display for Declined {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::NoIndex => "the test uses no index of the nest; move it out of the loops",
            Self::DependsOnData => {
                "the test uses a value that may change in the loop and is not a function of its index; \
                 if it does not change, compute it before the loop"
            }
            Self::UnsupportedOperation => {
                "the index goes through an operation that cannot be solved for it; \
                 sums, products, and quotients or remainders by an invariant can"
            }
            Self::NotMonotone => {
                "the tested value cannot be cut into ranges where it only rises or only falls; \
                 use the index once, or in a square"
            }
            Self::Wraps => "the tested value wraps or is not a number in the loop's range; a wider type would help",
            Self::TooWide => "solving the test needs more than 128 bits, or a degree above 6; narrower types would help",
            Self::TooManyCases => "the test has too many selects, minima and sign changes; test its parts one by one",
            Self::ShortLoop => "the loop is so short that its cuts would cost more tests than they save",
            Self::NoRectangle => "the pieces of this scf.forall would be no rectangles; tile it one dimension at a time",
            Self::AlwaysMixed => "no long range was found in which the test has one value in all lanes or inner iterations",
            Self::LoopLeftAlone => "the loop that the test depends on may not be split",
        })
    }
}
