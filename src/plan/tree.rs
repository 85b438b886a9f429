//! A plan for one loop.

use super::{Outcome, Version};
use crate::condition::Id;

/// How to run a range of iterations.
#[derive(Clone, Debug)]
pub enum Plan {
    /// One copy of the loop.
    Run(Version),
    /// One loop, each iteration of which runs these in turn. The range is a whole number of them.
    Unrolled(Vec<Version>),
    /// Consecutive ranges.
    Sequence(Vec<Piece>),
    Branch {
        condition: Id,
        then: Box<Plan>,
        otherwise: Box<Plan>,
    },
    /// For `cursor` from the start of the range, in steps of `period`: run `body`.
    Periods {
        cursor: Id,
        period: Id,
        body: Box<Piece>,
        count: f64,
    },
    /// While `cursor` is in the range: run `segment`, which starts there, and move on to `next`.
    Segments {
        cursor: Id,
        segment: Box<Piece>,
        next: Id,
        count: f64,
    },
}

/// The iterations from `start` up to `end`, which both lie between the bounds of the loop.
///
/// If there are any, `start` is one of the loop's own. A [`Plan::Run`] keeps that true even when it
/// is empty, short of the loop's end, because it may be merged with the piece after it.
#[derive(Clone, Debug)]
pub struct Piece {
    pub start: Id,
    pub end: Id,
    pub plan: Plan,
}

impl Plan {
    pub fn versions(&self) -> Vec<&Version> {
        match self {
            Self::Run(version) => vec![version],
            Self::Unrolled(versions) => versions.iter().collect(),
            Self::Sequence(pieces) => {
                pieces.iter().flat_map(|piece| piece.plan.versions()).collect()
            }
            Self::Branch { then, otherwise, .. } => {
                [then.versions(), otherwise.versions()].concat()
            }
            Self::Periods { body: piece, .. } | Self::Segments { segment: piece, .. } => {
                piece.plan.versions()
            }
        }
    }

    /// Whether some copy is rid of the statement with this number.
    pub fn settles(&self, statement: usize) -> bool {
        self.versions().iter().any(|version| version.outcomes[statement] != Outcome::Keep)
    }

    /// What the copies cost, for each iteration of the whole loop.
    pub fn cost(&self) -> f64 {
        self.versions().iter().map(|version| version.cost).sum()
    }

    /// The operations in the copies.
    pub fn size(&self) -> usize {
        self.versions().iter().map(|version| version.size).sum()
    }

    /// The expressions that steer the plan, each with how often it is needed in one run.
    pub fn controls(&self) -> Vec<(Id, f64)> {
        match self {
            Self::Run(_) | Self::Unrolled(_) => Vec::new(),
            Self::Sequence(pieces) => pieces.iter().flat_map(Piece::controls).collect(),
            Self::Branch { condition, then, otherwise } => {
                [vec![(*condition, 1.0)], then.controls(), otherwise.controls()].concat()
            }
            Self::Periods { body: piece, period: next, count, .. }
            | Self::Segments { segment: piece, next, count, .. } => piece
                .controls()
                .into_iter()
                .chain([(*next, 1.0)])
                .map(|(id, times)| (id, times * count))
                .collect(),
        }
    }
}

impl Piece {
    fn controls(&self) -> Vec<(Id, f64)> {
        [vec![(self.start, 1.0), (self.end, 1.0)], self.plan.controls()].concat()
    }
}
