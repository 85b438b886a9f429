//! What there is to say of a loop's runs.

use super::plan::RunPlan;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remark {
    /// The loop got an index, for the sake of the tests inside.
    Counted {
        may_stop: bool,
    },
    HandedOver,
    Repeated {
        kinds: usize,
    },
    Declined(Declined),
}

/// Why a loop gets no runs. Of two reasons, the later says more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Declined {
    NoCounter,
    NoGain,
    NoTest,
    TestsStay,
    Skipped,
    TooLarge,
    Uncopyable,
    Growth { needed: usize },
}

impl Remark {
    pub(super) fn of(plan: &RunPlan) -> Self {
        match plan {
            RunPlan::Once { pays: true, .. } => Self::HandedOver,
            RunPlan::Once { run, .. } => Self::Counted { may_stop: run.may_stop },
            RunPlan::Repeated { runs, .. } => Self::Repeated { kinds: runs.len() },
        }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Counted { may_stop: false } => "counted the loop's iterations",
            Self::Counted { may_stop: true } => "counted the loop's iterations; its exit on data stays",
            Self::HandedOver => {
                "ran the loop without its exits on the index, up to the first iteration that may take one"
            }
            Self::Repeated { kinds: 1 } => "ran the loop in runs between its jumps, if those are long",
            Self::Repeated { kinds } => {
                return write!(f, "ran the loop in {kinds} kinds of run between its jumps, if those are long");
            }
            Self::Declined(reason) => return write!(f, "the loop is left as it is: {reason}"),
        })
    }
}

impl fmt::Display for Declined {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::NoCounter => {
                "no exit compares a counter with a value that stays the same; \
                 if a bound is loaded in the loop, load it before"
            }
            Self::NoGain => {
                "runs would not pay: they would be short, or stay scalar for a call or a float sum"
            }
            Self::NoTest => "it counts, but no other test in it uses its counters",
            Self::TestsStay => "it counts, but none of the tests on its counters would go",
            Self::Skipped => "it is marked interval.skip",
            Self::TooLarge => "it is too large or too deep to be copied",
            Self::Uncopyable => {
                "it has a barrier, a device loop or something else that must not be copied"
            }
            Self::Growth { needed } => return write!(f, "its runs need a max-growth of {needed}"),
        })
    }
}
