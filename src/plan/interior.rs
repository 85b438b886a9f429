//! Cuts out the one range in which every fact has its usual value, and leaves the rest as it is.
//!
//! That takes work in proportion to the facts, however many orders their cuts may come in. It is
//! also all that a window needs, since no border of one gains much.

use super::{
    Known, Piece, Plan, Refusal, Version,
    merge::Merger,
    planner::{Planner, Zone},
};
use crate::{condition::Id, partition::Pattern};
use itertools::Itertools;

impl Planner<'_> {
    /// `facts` are the numbers of those that `whole` could use. Gives nothing if none has a cut.
    pub fn interior(
        &mut self,
        zone: &Zone,
        whole: &Version,
        facts: &[usize],
    ) -> Result<Option<Plan>, Refusal> {
        let (body, graph) = (self.body, &mut *self.graph);
        let (mut floors, mut ceilings) = (vec![zone.span.start], vec![zone.span.end]);
        let (mut inside, mut guards) = (zone.assumptions.clone(), Vec::<Id>::new());
        for fact in facts.iter().map(|&at| &body.facts[at]) {
            if let Some(piece) = usual_piece(fact).filter(|_| body.is_invariant(graph, fact.guard))
            {
                floors.extend(&fact.pattern.cuts[..piece]);
                ceilings.extend(fact.pattern.cuts.get(piece));
                guards.push(fact.guard);
                inside.assume(graph, fact.guard, true);
                if !inside.has_settled(fact) {
                    inside.settle(graph, fact, fact.pattern.pieces[piece]);
                }
            }
        }
        if floors.len() + ceilings.len() == 2 {
            return Ok(None);
        }

        // Where a guard fails, the first border is the whole loop.
        let (holds, start) = (graph.all(guards.into_iter().unique()), graph.greatest(&floors));
        let cuts = vec![graph.choose(holds, start, zone.span.end), graph.least(&ceilings)];
        let pattern = Pattern { cycle: None, cuts, pieces: vec![None, Some(true), None] };
        let pieces = zone.span.pieces(graph, &pattern);
        let spans = zone.span.divide(graph, &body.dimension, &pattern, None, &pieces)?;
        let parts = pieces.iter().zip(spans).map(|(&piece, span)| {
            let (start, end) = (span.start, span.end);
            let usage = self.usage(&zone.within(span, 1.0));
            let version = if pattern.pieces[piece].is_some() {
                let mut folder = inside.folder(self.graph);
                body.specialise(self.graph, &mut folder, usage)
            } else {
                body.version(whole.outcomes.clone(), usage)
            };
            Piece { start, end, plan: Plan::Run(version) }
        });
        let parts = parts.collect_vec();
        Ok(pieces.contains(&1).then(|| Merger { body, whole, tolerance: 0.0 }.sequence(parts)))
    }
}

/// The only piece in which a fact is known, or the only one with its usual value.
fn usual_piece(Known { pattern, usual, .. }: &Known) -> Option<usize> {
    let only = |wanted: &dyn Fn(bool) -> bool| {
        pattern.pieces.iter().positions(|piece| piece.is_some_and(wanted)).exactly_one().ok()
    };
    only(&|_| true)
        .or_else(|| only(&|value| Some(value) == *usual))
        .filter(|_| pattern.cycle.is_none())
}
