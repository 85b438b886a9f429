//! Loops over the segments between cuts whose order is not known.
//!
//! In a segment every fact is invariant, so the planner can branch on whole tests, and make one
//! copy for each combination of them rather than for each order of the cuts.

use super::{
    Known, Piece, Plan,
    planner::{GaveUp, Planner, Region},
    span::{Span, clamped, on_grid},
};
use crate::{condition::Dependence, machine::Op};
use itertools::Itertools;

/// A period that is known only at run time is taken to be this long.
const NOMINAL_PERIOD: f64 = 64.0;

impl Planner<'_> {
    pub fn segments(&mut self, mut region: Region, facts: &[&Known]) -> Result<Plan, GaveUp> {
        let (graph, dimension) = (&mut *self.graph, &self.body.dimension);
        let Span { start, end, trips, .. } = region.span;
        let cursor = graph.index(graph.ty(dimension.index), Dependence::CURSOR, start, end);
        let (mut stops, mut count) = (Vec::new(), 1.0);
        for fact @ Known { pattern, .. } in facts {
            let position = pattern.position(graph, cursor)?;
            region.assumptions.settle_at(graph, fact, position);

            let base = graph.minus(cursor, position)?;
            let period = pattern.cycle.map(|cycle| cycle.period);
            let repeats = period.map_or(1.0, |period| {
                trips / graph.as_int(period).map_or(NOMINAL_PERIOD, |period| period as f64)
            });
            for &cut in pattern.cuts.iter().chain(&period) {
                let (is_ahead, stop) = (graph.less(position, cut), graph.plus(base, cut)?);
                let stop = graph.choose(is_ahead, stop, end);
                count += if stops.contains(&stop) { 0.0 } else { repeats };
                stops.push(stop);
            }
        }
        let nearest = stops.into_iter().unique().reduce(|a, b| graph.widened(Op::Min, a, b));
        let stop = clamped(graph, dimension, nearest.unwrap_or(end), end);
        let next = on_grid(graph, dimension, stop)?;

        // The segments together have all the span's iterations, and so its weight.
        region.span = Span::between(cursor, stop, trips);
        let segment = Box::new(Piece { start: cursor, end: stop, plan: self.plan(region)? });
        Ok(Plan::Segments { cursor, segment, next, count })
    }
}
