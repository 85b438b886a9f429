//! A plan for one loop, and the merging of its parts.

use super::{Body, Usage, Version};
use crate::condition::{Graph, Id};
use std::ops::Add;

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

/// The iterations from `start` up to `end`. Both lie between the bounds of the loop, and `start`
/// is on its grid unless it is the greater bound, or the piece is empty and is not one plain copy.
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

/// Builds plans, and merges two copies into one where little is lost.
#[derive(Clone, Copy)]
pub struct Merger<'a> {
    pub body: &'a Body,
    /// The version for the whole of the region whose parts are put together.
    pub whole: &'a Version,
    /// What saving one operation of code is worth, for each iteration of the loop.
    pub tolerance: f64,
}

impl Merger<'_> {
    /// `entries` combines those of two copies.
    pub fn merge(self, a: &Plan, b: &Plan, entries: fn(f64, f64) -> f64) -> Option<Plan> {
        let (Plan::Run(a), Plan::Run(b)) = (a, b) else { return None };
        let usage = Usage {
            weight: a.usage.weight + b.usage.weight,
            entries: entries(a.usage.entries, b.usage.entries),
            is_cold: a.usage.is_cold && b.usage.is_cold,
            is_constant: a.usage.is_constant && b.usage.is_constant,
            ..a.usage
        };
        let merged = self.body.merge(a, b, self.whole, usage);
        let saved = (a.size + b.size) as f64 - merged.size as f64;
        (merged.cost - a.cost - b.cost <= self.tolerance * saved.max(1.0))
            .then_some(Plan::Run(merged))
    }

    pub fn sequence(self, pieces: impl IntoIterator<Item = Piece>) -> Plan {
        let mut merged: Vec<Piece> = Vec::new();
        let parts =
            |piece: Piece| if let Plan::Sequence(parts) = piece.plan { parts } else { vec![piece] };
        for piece in pieces.into_iter().flat_map(parts) {
            match merged
                .last_mut()
                .and_then(|last| Some((self.merge(&last.plan, &piece.plan, f64::max)?, last)))
            {
                Some((plan, last)) => *last = Piece { start: last.start, end: piece.end, plan },
                None => merged.push(piece),
            }
        }
        if merged.len() == 1 { merged.remove(0).plan } else { Plan::Sequence(merged) }
    }

    pub fn branch(self, graph: &mut Graph, condition: Id, then: Plan, otherwise: Plan) -> Plan {
        if let Some(plan) = self.merge(&then, &otherwise, f64::add) {
            return plan;
        }
        // If a side ends in a copy like the other side's, both can lead to one copy.
        for (value, outer, other) in [(true, &then, &otherwise), (false, &otherwise, &then)] {
            let Plan::Branch { condition: inner, then, otherwise } = outer else { continue };
            for (inner_value, kept, alike) in [(true, then, otherwise), (false, otherwise, then)] {
                if let Some(shared) = self.merge(alike, other, f64::add) {
                    let path = [graph.is(condition, value), graph.is(*inner, inner_value)];
                    return Plan::Branch {
                        condition: graph.all(path),
                        then: kept.clone(),
                        otherwise: shared.into(),
                    };
                }
            }
        }
        Plan::Branch { condition, then: then.into(), otherwise: otherwise.into() }
    }
}
