//! Periodic facts: unrolls by a short period from an aligned start, and loops over the segments of
//! a long one.

use super::{
    Known, Piece, Plan, Version,
    planner::{GaveUp, Planner, Region},
    span::{Span, clamped},
};
use crate::{
    condition::{Id, Polynomial},
    machine::Op,
};

/// The most iterations that are unrolled into one.
const MAX_UNROLL: i128 = 16;

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl Planner<'_> {
    pub fn by_period(
        &mut self,
        region: Region,
        whole: &Version,
        facts: &[&Known],
    ) -> Result<Option<Plan>, GaveUp> {
        let step = self.graph.as_int(self.body.dimension.step);
        let (mut long, mut short, mut period) = (Vec::new(), Vec::new(), 1);
        for &fact in facts {
            let cycle = fact.pattern.cycle.expect("the fact is periodic");
            let slots = |period: i128| step.map_or(period, |step| period / gcd(step, period));
            match self
                .graph
                .as_int(cycle.period)
                .filter(|&own| (1..1 << 32).contains(&own) && slots(own) <= MAX_UNROLL)
            {
                None => long.push(fact),
                Some(own) => {
                    let joint = period / gcd(period, own) * own;
                    if slots(joint) <= MAX_UNROLL {
                        period = joint;
                        short.push(fact);
                    }
                }
            }
        }

        // Segments of a short period would cost more than the tests, so a run-time one is checked.
        let limit = self.graph.number(MAX_UNROLL);
        let is_long = long
            .iter()
            .filter_map(|fact| fact.pattern.cycle)
            .map(|cycle| self.graph.less(limit, cycle.period))
            .collect::<Vec<_>>();
        let is_long = self.graph.all(is_long);
        let decided = region.assumptions.folder(self.graph).fold(self.graph, is_long);
        match (self.graph.as_bool(decided), step) {
            (None, _) => self.branch(region, whole, is_long, 0.5, None).map(Some),
            (Some(true), _) if !long.is_empty() => self.segments(region, &long).map(Some),
            (_, Some(step)) if !short.is_empty() && self.body.can_unroll => {
                self.unroll(region, whole, &short, period, step)
            }
            _ => Ok(None),
        }
    }

    fn unroll(
        &mut self,
        region: Region,
        whole: &Version,
        facts: &[&Known],
        period: i128,
        step: i128,
    ) -> Result<Option<Plan>, GaveUp> {
        let (dimension, Span { start, end, trips, .. }) =
            (self.body.dimension, region.span.clone());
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

        // The unrolled loop starts at `first`, whose phase is a constant.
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
                (graph.widened(Op::FloorDiv, behind, shared_id), graph.number(inverse));
            let behind = graph.widened(Op::Mod, behind, slots_id);
            let skipped = graph.times(behind, inverse)?;
            let skipped = graph.widened(Op::Mod, skipped, slots_id);
            let gap = graph.times(skipped, step_id)?;
            let aligned = graph.plus(start, gap)?;
            clamped(graph, &dimension, aligned, top)
        };
        let room = Polynomial::of(graph, top)
            .minus(&Polynomial::factor(graph, first))?
            .offset(step - 1)?
            .exact(graph)?;
        let spare = graph.widened(Op::Mod, room, stride_id);
        let last = Polynomial::of(graph, top)
            .offset(step - 1)?
            .minus(&Polynomial::factor(graph, spare))?
            .exact(graph)?;
        let last = clamped(graph, &dimension, last, top);

        let (weight, ragged) = (whole.weight, ((slots - 1) as f64 / 2.0 / trips).min(0.25));
        let mut versions = Vec::new();
        for slot in 0..slots {
            let mut assumptions = region.assumptions.clone();
            for fact in facts {
                let cycle = fact.pattern.cycle.expect("the fact is periodic");
                let own = self.graph.as_int(cycle.period).expect("the period is constant");
                if let Some(shift) = self.distance(origin, cycle.origin, own) {
                    let phase = self
                        .graph
                        .number((known_phase.unwrap_or(coset) + slot * step + shift) % own);
                    assumptions.settle_at(self.graph, fact, phase);
                }
            }
            let mut folder = assumptions.folder(self.graph);
            versions.push(self.body.specialise(
                self.graph,
                &mut folder,
                weight * (1.0 - 2.0 * ragged) / slots as f64,
            ));
        }
        let rest = Plan::Run(Version { weight: weight * ragged, ..whole.clone() });
        let pieces = [
            (start, first, rest.clone()),
            (first, last, Plan::Unrolled(versions)),
            (last, end, rest),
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
