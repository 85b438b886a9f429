//! Lets pieces that are not neighbours share one copy, as the two borders of an image can.
//!
//! The sequence becomes a loop over its pieces, which branches to the copy for each.

use super::{Piece, Plan, Usage, merge::Merger, span::on_grid};
use crate::{
    condition::{Dependence, Graph, Id},
    machine::ScalarType,
};
use std::ops::Add;

impl Merger<'_> {
    /// `plan` with fewer copies, if some of its pieces are alike.
    pub fn shared(self, graph: &mut Graph, plan: &Plan) -> Option<Plan> {
        match plan {
            Plan::Sequence(pieces) => self.shared_pieces(graph, pieces),
            Plan::Branch { condition, then, otherwise } => {
                let sides = [then, otherwise].map(|side| self.shared(graph, side));
                sides.iter().any(Option::is_some).then(|| {
                    let [a, b] = sides;
                    let (then, otherwise) = (
                        a.map_or_else(|| then.clone(), Box::new),
                        b.map_or_else(|| otherwise.clone(), Box::new),
                    );
                    Plan::Branch { condition: *condition, then, otherwise }
                })
            }
            _ => None,
        }
    }

    fn shared_pieces(self, graph: &mut Graph, pieces: &[Piece]) -> Option<Plan> {
        // Each group is a plan, and the numbers of the pieces that run it.
        let mut groups: Vec<(Plan, Vec<usize>)> = Vec::new();
        for (at, piece) in pieces.iter().enumerate() {
            let own = self.with_variable_bounds(&piece.plan);
            let joined = groups.iter_mut().find_map(|group| {
                Some((self.merge(&self.with_variable_bounds(&group.0), &own, f64::add)?, group))
            });
            match joined {
                Some((plan, group)) => *group = (plan, [&group.1[..], &[at]].concat()),
                None => groups.push((piece.plan.clone(), vec![at])),
            }
        }
        if groups.len() == pieces.len() {
            return None;
        }

        let (dimension, (last, earlier)) = (&self.body.dimension, pieces.split_last()?);
        let cursor =
            graph.index(graph.ty(dimension.index), Dependence::CURSOR, pieces[0].start, last.end);
        let is_before: Vec<Id> =
            earlier.iter().map(|piece| graph.less(cursor, piece.end)).collect();
        let pick = |graph: &mut Graph, values: Vec<Id>| {
            is_before.iter().zip(&values).rev().fold(
                values[earlier.len()],
                |later, (&here, &value)| {
                    if graph.ty(value) == ScalarType::BOOL {
                        graph.select(here, value, later)
                    } else {
                        graph.choose(here, value, later)
                    }
                },
            )
        };
        let stop = pick(graph, pieces.iter().map(|piece| piece.end).collect());
        let branches = groups.into_iter().map(|(plan, members)| {
            let is_member = (0..pieces.len()).map(|at| graph.bool(members.contains(&at))).collect();
            // A piece with a copy of its own keeps its bounds, which LLVM may know more about.
            let plan = if let [only] = members[..] {
                Plan::Sequence(vec![pieces[only].clone()])
            } else {
                plan
            };
            (pick(graph, is_member), plan)
        });
        let branches: Vec<_> = branches.collect();
        let chain = |(_, otherwise): (Id, Plan), (condition, then): (Id, Plan)| {
            (condition, Plan::Branch { condition, then: then.into(), otherwise: otherwise.into() })
        };
        let (_, plan) = branches.into_iter().rev().reduce(chain)?;
        let (segment, next) = (
            Piece { start: cursor, end: stop, plan }.into(),
            on_grid(graph, dimension, stop).ok()?,
        );
        Some(Plan::Segments { cursor, segment, next, count: pieces.len() as f64 })
    }

    fn with_variable_bounds(self, plan: &Plan) -> Plan {
        let Plan::Run(version) = plan else { return plan.clone() };
        Plan::Run(
            self.body
                .version(version.outcomes.clone(), Usage { is_constant: false, ..version.usage }),
        )
    }
}
