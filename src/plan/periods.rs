//! Loops over the periods of a fact that is too long to unroll, or whose period is not constant.
//!
//! Within one period the fact has plain cuts. Whole periods need no clamps, so the partial ones
//! at either end get copies of their own.

use super::{
    Piece, Plan, Prices, Refusal, Version, costs,
    planner::{Planner, Prior, Zone},
    span::{Span, clamped, on_grid},
};
use crate::{
    condition::{Dependence, Id, Polynomial},
    machine::Operator,
    partition::Cycle,
};

impl Planner<'_> {
    /// A loop over periods visits each, so it runs only if none is without an iteration. Its work
    /// then stays in proportion to the original's.
    pub fn by_long_period(
        &mut self,
        zone: Zone,
        whole: &Version,
        cycle: Cycle,
    ) -> Result<Option<Plan>, Refusal> {
        let least = if self.body.prices == Prices::Tests { 1 } else { costs::LEAST_PERIOD };
        let (graph, step) = (&mut *self.graph, self.body.dimension.step);
        let [one, least] = [1, least].map(|value| graph.number(value));
        let (period, least) =
            (graph.widened(Operator::Max, cycle.period, one), graph.times(step, least)?);
        let is_long = graph.at_most(least, period);
        let settled = zone.assumptions.folder(graph).fold(graph, is_long);
        match graph.as_bool(settled) {
            Some(true) => self.periods(zone, cycle).map(Some),
            Some(false) => Ok(None),
            None => self
                .branch(zone, whole, is_long, Prior::Chance(costs::GUARD_ON_INDICES), None)
                .map(Some),
        }
    }

    fn periods(&mut self, zone: Zone, cycle: Cycle) -> Result<Plan, Refusal> {
        let (graph, dimension) = (&mut *self.graph, self.body.dimension);
        let Span { start, end, trips, .. } = zone.span;
        let one = graph.number(1);
        let period = graph.widened(Operator::Max, cycle.period, one);
        let top = graph.greatest(&[start, end]);

        // `first` and `last` are where the whole periods begin and end.
        let ahead = graph.minus(cycle.origin, start)?;
        let ahead = graph.widened(Operator::Mod, ahead, period);
        let aligned = graph.plus(start, ahead)?;
        let (before, first) =
            (graph.minus(aligned, period)?, clamped(graph, &dimension, aligned, top));
        let room = Polynomial::factor(graph, top)
            .minus(&Polynomial::factor(graph, first))?
            .exact(graph)?;
        let spare = graph.widened(Operator::Mod, room, period);
        let last = graph.minus(top, spare)?;
        let last = clamped(graph, &dimension, last, top);
        let ty = graph.type_for(&[dimension.index, period], graph.interval(top));
        let cursor = graph.index(ty, Dependence::CURSOR, first, last);
        let stop = graph.plus(cursor, period)?;

        let length = graph.as_int(period).map_or(costs::NOMINAL_PERIOD, |period| period as f64)
            / graph.interval(dimension.step).lo as f64;
        let ragged = (length / 2.0).min(trips * costs::MOST_PARTIAL);
        let count = (trips - 2.0 * ragged) / length;
        let mut part = |[base, start, end]: [Id; 3], trips: f64, repeats: f64| {
            let start = on_grid(self.graph, &dimension, start)?;
            let mut part = zone.within(Span::between(start, end, trips), repeats);
            for pattern in part.patterns.iter_mut().filter(|pattern| pattern.cycle == Some(cycle)) {
                let mut reach = self.graph.number(0);
                for cut in &mut pattern.cuts {
                    reach = self.graph.greatest(&[reach, *cut]);
                    let offset = self.graph.least(&[reach, period]);
                    *cut = self.graph.plus(base, offset)?;
                }
                pattern.cycle = None;
            }
            Ok::<_, Refusal>(Piece { start, end, plan: self.plan(part)? })
        };
        let (head, tail) =
            (part([before, start, first], ragged, 1.0)?, part([last, last, end], ragged, 1.0)?);
        let body = part([cursor, cursor, stop], length, count)?.into();
        let whole =
            Piece { start: first, end: last, plan: Plan::Periods { cursor, period, body, count } };
        let is_used = |piece: &Piece| piece.start != piece.end;
        Ok(Plan::Sequence([head, whole, tail].into_iter().filter(is_used).collect()))
    }
}
