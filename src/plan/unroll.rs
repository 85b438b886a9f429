//! Unrolls a loop by a short period, from a start whose phase is constant.
//!
//! ```text
//! before: for i in 0..n { if i % 2 == 0 { even(i) } else { odd(i) } }
//! after:  for i in (0..n - n % 2).step_by(2) { even(i); odd(i + 1) }  and the last one as it was
//! ```

use super::{
    Known, Piece, Plan, Refusal, Usage, Version, costs,
    planner::{Planner, Zone},
    span::{Span, clamped, on_grid},
};
use crate::{
    condition::{Id, Polynomial, gcd},
    machine::Operator,
};

impl Planner<'_> {
    /// Plans for periodic facts, given by number: the longest period goes outermost.
    pub fn by_period(
        &mut self,
        zone: Zone,
        whole: &Version,
        facts: &[usize],
    ) -> Result<Option<Plan>, Refusal> {
        let step = self.graph.as_int(self.body.dimension.step);
        let is_short = |period: i128| {
            step.map_or(period, |step| period / gcd(step, period)) <= costs::MAX_UNROLL
        };
        let (mut short, mut period) = (Vec::new(), 1);
        for (fact, cycle) in facts
            .iter()
            .filter_map(|&fact| Some((&self.body.facts[fact], zone.patterns[fact].cycle?)))
        {
            let Some(own) = self
                .graph
                .as_int(cycle.period)
                .filter(|&own| (1..1 << 32).contains(&own) && is_short(own))
            else {
                return self.by_long_period(zone, whole, cycle);
            };
            let joint = period / gcd(period, own) * own;
            if is_short(joint) {
                period = joint;
                short.push(fact);
            }
        }
        match step {
            Some(step) if !short.is_empty() && self.body.can_unroll => {
                self.unroll(zone, whole, &short, period, step)
            }
            _ => Ok(None),
        }
    }

    fn unroll(
        &mut self,
        zone: Zone,
        whole: &Version,
        facts: &[&Known],
        period: i128,
        step: i128,
    ) -> Result<Option<Plan>, Refusal> {
        let (dimension, Span { start, end, trips, .. }) = (self.body.dimension, zone.span.clone());
        let (shared, origin) =
            (gcd(step, period), facts[0].pattern.cycle.expect("the fact is periodic").origin);
        let slots = period / shared;
        let stride = slots * step;
        let bits = self.body.index_bits;
        let Some(coset) =
            self.distance(dimension.lower, origin, shared).filter(|_| stride < 1 << (bits - 1))
        else {
            return Ok(None);
        };

        // The unrolled loop starts at `first`. If the phase of `start` is not a constant, that is
        // the first iteration whose phase is `coset`, the least phase that the steps can reach.
        let known_phase = self.distance(start, origin, period);
        let graph = &mut *self.graph;
        let top = graph.greatest(&[start, end]);
        let [shared_id, slots_id, step_id, stride_id] =
            [shared, slots, step, stride].map(|value| graph.number(value));
        let first = if known_phase.is_some() {
            start
        } else {
            let inverse = (0..slots)
                .find(|inverse| (inverse * (step / shared) - 1) % slots == 0)
                .expect("the two are coprime");
            let behind = Polynomial::of(graph, origin)
                .minus(&Polynomial::of(graph, start))?
                .offset(coset)?
                .exact(graph)?;
            let (behind, inverse) =
                (graph.widened(Operator::FloorDiv, behind, shared_id), graph.number(inverse));
            let behind = graph.widened(Operator::Mod, behind, slots_id);
            let skipped = graph.times(behind, inverse)?;
            let skipped = graph.widened(Operator::Mod, skipped, slots_id);
            let gap = graph.times(skipped, step_id)?;
            let aligned = graph.plus(start, gap)?;
            clamped(graph, &dimension, aligned, top)
        };
        let room = Polynomial::of(graph, top)
            .minus(&Polynomial::factor(graph, first))?
            .offset(step - 1)?
            .exact(graph)?;
        let spare = graph.widened(Operator::Mod, room, stride_id);
        let last = Polynomial::of(graph, top)
            .offset(step - 1)?
            .minus(&Polynomial::factor(graph, spare))?
            .exact(graph)?;
        let last = clamped(graph, &dimension, last, top);
        // The tail may be merged with the piece after it, so it starts on the grid even if empty.
        let tail = on_grid(graph, &dimension, last)?;

        let (Usage { weight, entries, .. }, ragged) =
            (whole.usage, ((slots - 1) as f64 / 2.0 / trips).min(costs::MOST_RAGGED));
        let [weight_each, entries] =
            [weight * (1.0 - 2.0 * ragged), entries].map(|all| all / slots as f64);
        let unrolled = Usage { weight: weight_each, entries, slots: slots as u32, ..whole.usage };
        let mut versions = Vec::new();
        for slot in 0..slots {
            let mut assumptions = zone.assumptions.clone();
            for fact in facts {
                let cycle = fact.pattern.cycle.expect("the fact is periodic");
                let own = self.graph.as_int(cycle.period).expect("the period is constant");
                if let Some(shift) = self.distance(origin, cycle.origin, own) {
                    let phase = self
                        .graph
                        .number((known_phase.unwrap_or(coset) + slot * step + shift) % own);
                    assumptions.settle_at(self.graph, fact, &fact.pattern, phase);
                }
            }
            let mut folder = assumptions.folder(self.graph);
            versions.push(self.body.specialise(self.graph, &mut folder, unrolled));
        }
        let rest = Plan::Run(self.body.version(
            whole.outcomes.clone(),
            Usage { weight: weight * ragged, is_cold: true, ..whole.usage },
        ));
        let pieces = [
            (start, first, rest.clone()),
            (first, last, Plan::Unrolled(versions)),
            (tail, end, rest),
        ];
        let pieces = pieces.into_iter().map(|(start, end, plan)| Piece { start, end, plan });
        let is_needed = |piece: &Piece| {
            matches!(piece.plan, Plan::Unrolled(_)) || piece.start != piece.end && slots > 1
        };
        Ok(Some(Plan::Sequence(pieces.filter(is_needed).collect())))
    }

    /// `(to - from) mod modulus`, if it is a constant.
    fn distance(&self, to: Id, from: Id, modulus: i128) -> Option<i128> {
        let distance =
            Polynomial::of(self.graph, to).minus(&Polynomial::of(self.graph, from)).ok()?;
        distance.map_coefficients(|_, coefficient| coefficient.rem_euclid(modulus)).as_constant()
    }
}
