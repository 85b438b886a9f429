//! What became of a nest, as data. Callers act on the data, and only show its wording.

use super::runs;
use crate::{
    ir::kinds::Unreadable,
    mlir::{Location, Message, Op, Remark},
    partition::Declined,
    plan::Refusal,
};
use itertools::Itertools;
use std::fmt;

#[derive(Clone, Debug, Default)]
pub struct Report {
    /// The outermost loops that stand in the place of the nest, in order.
    pub loops: Vec<Op>,
    /// The innermost copies that run most of the iterations of each loop that was split.
    pub interior: Vec<Op>,
    /// The outermost loops beside those: borders and fallbacks, or a nest that was not split.
    pub others: Vec<Op>,
    /// Whether facts were stated.
    pub is_annotated: bool,
    /// Whether some loop was replaced by copies.
    pub is_split: bool,
    pub tests: Vec<(Location, Fate)>,
    pub notes: Vec<(Location, Note)>,
    /// With `print-plan`: the plan of each loop that was split, as text.
    pub plans: Vec<(Location, String)>,
}

/// What became of one test.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    /// No copy has it, but for fallbacks.
    Removed,
    /// Some copies are rid of it, and others, such as the borders, still run it.
    Confined,
    /// The loop was split for it, and `check=true` keeps it.
    Checked,
    Kept(Reason),
}

/// Why a test stays.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    Skipped,
    Unsolved(Declined),
    Unplanned(Refusal),
    Unreadable(Unreadable),
    /// It tests vectors, which boxes do not.
    NeedsCuts,
    /// No loop that may be split runs along the index of its fact.
    NoHost,
    CutVaries,
    /// Its branches are settled, and something else needs its value.
    StillUsed,
    NoAxis,
    BadAxes,
    TooLargeForBoxes {
        most: usize,
    },
    BoxesDecideLittle,
}

/// What else there is to say of a nest, or of a part of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Note {
    Simplified,
    AlreadyAnnotated,
    InseparableDimensions,
    OnDevice,
    Sequential,
    TooDeep { most: u32 },
    TooDeepOrWide { most: u32 },
    LongChain { most: u32 },
    TooManyTests { most: usize },
    TooManyConditions { most: usize },
    BoxesDecide { count: usize, share: f64 },
    BoxesRan { count: usize, is_reordered: bool },
    BoxesCutShort,
    Versions(super::versions::Remark),
    Removed { count: usize },
    Runs(runs::Remark),
}

impl Report {
    /// Adds what became of another part of the nest.
    pub fn absorb(&mut self, other: Self) {
        self.loops.extend(other.loops);
        self.is_annotated |= other.is_annotated;
        self.is_split |= other.is_split;
        self.tests.extend(other.tests);
        self.notes.extend(other.notes);
        self.plans.extend(other.plans);
    }

    /// The notes and fates in words. Copies of inlined or unrolled code speak once.
    pub fn messages(&self) -> impl Iterator<Item = Message> {
        let message = |location, (kind, name), text| Message { location, kind, name, text };
        let tests =
            self.tests.iter().map(move |(at, it)| message(*at, it.heading(), it.to_string()));
        let notes =
            self.notes.iter().map(move |(at, it)| message(*at, it.heading(), it.to_string()));
        tests.chain(notes).unique_by(|it| (it.location, it.text.clone()))
    }
}

impl Fate {
    fn heading(self) -> (Remark, &'static str) {
        match self {
            Self::Kept(_) => (Remark::Missed, "kept"),
            _ => (Remark::Passed, "split"),
        }
    }
}

impl Note {
    fn heading(self) -> (Remark, &'static str) {
        match self {
            Self::Simplified => (Remark::Passed, "simplified"),
            Self::AlreadyAnnotated => (Remark::Missed, "annotated"),
            Self::InseparableDimensions
            | Self::BoxesCutShort
            | Self::OnDevice
            | Self::Sequential => (Remark::Missed, "kept"),
            Self::TooDeep { .. }
            | Self::TooDeepOrWide { .. }
            | Self::LongChain { .. }
            | Self::TooManyTests { .. }
            | Self::TooManyConditions { .. } => (Remark::Missed, "limit"),
            Self::Versions(super::versions::Remark::Guarded) => (Remark::Passed, "versions"),
            Self::Versions(_) => (Remark::Missed, "versions"),
            Self::BoxesDecide { .. } => (Remark::Analysis, "boxes"),
            Self::BoxesRan { .. } => (Remark::Passed, "boxes"),
            Self::Removed { .. } => (Remark::Analysis, "tests"),
            Self::Runs(runs::Remark::Declined(_)) => (Remark::Missed, "runs"),
            Self::Runs(_) => (Remark::Passed, "runs"),
        }
    }
}

impl fmt::Display for Fate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let result = match self {
            Self::Removed => "removed the test",
            Self::Confined => "removed the test from some of the pieces",
            Self::Checked => "kept the test to check the split",
            Self::Kept(reason) => return reason.fmt(f),
        };
        write!(f, "split the loop where this test changes value, and {result}")
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Skipped => "the loop is marked interval.skip",
            Self::Unsolved(declined) => return declined.fmt(f),
            Self::Unplanned(refusal) => return refusal.fmt(f),
            Self::Unreadable(Unreadable::Scalable) => "the vector is scalable, so its lanes are not known; a fixed length would be split",
            Self::Unreadable(Unreadable::Lanes) => {
                "the compared lanes are not a function of the indices; vector.step, dense constants, \
                 broadcasts, transposes, carried vectors and arithmetic on those are"
            }
            Self::Unreadable(Unreadable::Mask) => "the mask is not made by a comparison or a vector.create_mask in the nest",
            Self::Unreadable(Unreadable::Elements) => "the transfer's base has vectors as its elements",
            Self::NeedsCuts => "masks and transfers are split only by strategy=cuts",
            Self::NoHost => {
                "the annotation is dropped: its index is not that of a loop that may be split"
            }
            Self::CutVaries => "the annotation is dropped: a cut changes inside the loop",
            Self::StillUsed => {
                "the loop is split for this test, but its copies still need the value"
            }
            Self::NoAxis => "the test depends on no index of a signed loop that may be split",
            Self::BadAxes => {
                "the annotation is dropped: its indices are not those of different signed loops \
                 that may be split"
            }
            Self::TooLargeForBoxes { most } => {
                return write!(f, "the condition has more than {most} operations");
            }
            Self::BoxesDecideLittle => {
                "boxes decide too little of the space; they need constant coefficients, and \
                 constant bounds or interval.estimate; strategy=cuts needs neither"
            }
        })
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Simplified => f.write_str("simplified the condition"),
            Self::Runs(remark) => remark.fmt(f),
            Self::AlreadyAnnotated => {
                f.write_str("the nest already has annotations, which are kept as they are")
            }
            Self::InseparableDimensions => {
                f.write_str("separating the dimensions of this loop would regroup its reductions")
            }
            Self::OnDevice => f.write_str(
                "the loop is mapped to a device, so only the loops inside it may be split",
            ),
            Self::Sequential => f.write_str(
                "the pieces are not rectangles, so this dimension of the loop now runs in order",
            ),
            Self::TooDeep { most } => write!(f, "the nest is more than {most} loops deep"),
            Self::TooDeepOrWide { most } => write!(
                f,
                "the nest is more than {most} loops deep, or has an index of more than 64 bits"
            ),
            Self::LongChain { most } => {
                write!(f, "a chain of more than {most} operations is treated as data")
            }
            Self::TooManyTests { most } => write!(f, "the nest has more than {most} tests"),
            Self::TooManyConditions { most } => {
                write!(f, "the nest has more than {most} conditions")
            }
            Self::BoxesDecide { count, share } => {
                write!(f, "{count} boxes decide {:.1}% of the space", 100.0 * share)
            }
            Self::BoxesRan { count, is_reordered: true } => {
                write!(f, "ran {count} boxes in one nest each")
            }
            Self::BoxesRan { count, .. } => write!(f, "ran {count} boxes in the original order"),
            Self::BoxesCutShort => {
                f.write_str("the smallest boxes keep the test; a larger max-growth would help")
            }
            Self::Versions(remark) => remark.fmt(f),
            Self::Removed { count } => write!(f, "removed {count} tests from the nest"),
        }
    }
}
