//! Loops over the segments between cuts whose order is not known.
//!
//! In a segment every fact is invariant, so the planner can branch on whole tests, and make one
//! copy for each combination of them rather than for each order of the cuts.

use super::{
    Piece, Plan, Refusal,
    planner::{Planner, Zone},
    span::{Span, clamped, on_grid},
};
use crate::{condition::Dependence, machine::Operator};
use itertools::Itertools;

impl Planner<'_> {
    /// `facts` are the numbers of facts that are not periodic.
    pub fn segments(&mut self, zone: &Zone, facts: &[usize]) -> Result<Plan, Refusal> {
        let (graph, dimension) = (&mut *self.graph, &self.body.dimension);
        let Span { start, end, trips, .. } = zone.span;
        let cursor = graph.index(graph.ty(dimension.index), Dependence::CURSOR, start, end);
        let cuts = facts.iter().flat_map(|&fact| &zone.patterns[fact].cuts).unique().collect_vec();
        let stop = cuts.iter().fold(end, |nearest, &&cut| {
            let is_ahead = graph.less(cursor, cut);
            let stop = graph.choose(is_ahead, cut, end);
            graph.widened(Operator::Min, nearest, stop)
        });
        let stop = clamped(graph, dimension, stop, end);
        let next = on_grid(graph, dimension, stop)?;

        let count = cuts.len() as f64 + 1.0;
        let mut inside = zone.within(Span::between(cursor, stop, trips / count), count);
        for &fact in facts {
            inside.assumptions.settle_at(
                graph,
                &self.body.facts[fact],
                &zone.patterns[fact],
                cursor,
            );
        }
        let segment = Box::new(Piece { start: cursor, end: stop, plan: self.plan(inside)? });
        Ok(Plan::Segments { cursor, segment, next, count })
    }
}
