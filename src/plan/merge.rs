//! Puts plans together, and merges two copies into one where little is lost.
//!
//! The merged copy keeps the tests on which the two disagree. So the left border of an image and
//! the thin piece next to it become one loop, while the interior stays on its own.

use super::{Body, Piece, Plan, Usage, Version};
use crate::condition::{Graph, Id};
use std::ops::Add;

#[derive(Clone, Copy)]
pub struct Merger<'a> {
    pub body: &'a Body,
    /// The version for the whole of the zone whose parts are put together.
    pub whole: &'a Version,
    /// What saving one operation of code is worth, for each iteration of the loop.
    pub tolerance: f64,
}

impl Merger<'_> {
    /// One copy in place of `a` and `b`, if that costs less than the code it saves. `entries` gives
    /// how often it is entered: neighbours enter it once together, and two sides of a branch each.
    pub fn merge(self, a: &Plan, b: &Plan, entries: fn(f64, f64) -> f64) -> Option<Plan> {
        let (Plan::Run(a), Plan::Run(b)) = (a, b) else { return None };
        let usage = Usage {
            weight: a.usage.weight + b.usage.weight,
            entries: entries(a.usage.entries, b.usage.entries),
            is_cold: a.usage.is_cold && b.usage.is_cold,
            is_fallback: a.usage.is_fallback && b.usage.is_fallback,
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
        // `if a { if b { x } else { y } } else { y }` becomes `if a && b { x } else { y }`.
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
