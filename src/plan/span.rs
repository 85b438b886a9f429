//! A range of a loop's iterations, and the arithmetic of its ends.

use super::costs;
use crate::{
    condition::{Graph, Id, Polynomial, TooWide},
    machine::Operator,
    partition::{Dimension, Pattern},
};
use itertools::{Itertools, iproduct};

/// The iterations that are at least all of `floors` and below all of `ceilings`.
#[derive(Clone, Debug)]
pub struct Span {
    pub floors: Vec<Id>,
    pub ceilings: Vec<Id>,
    /// The same range, as the ends of a [`Piece`](super::Piece).
    pub start: Id,
    pub end: Id,
    /// An estimate.
    pub trips: f64,
    /// Whether there are only a few iterations, as constants or an equation show.
    pub is_thin: bool,
}

impl Span {
    pub fn whole(graph: &Graph, dimension: &Dimension) -> Self {
        let trips =
            dimension.trips(graph).map_or(costs::WEIGHED_TRIPS, |trips| trips.max(1) as f64);
        Self::between(dimension.lower, dimension.upper, trips)
    }

    pub fn between(start: Id, end: Id, trips: f64) -> Self {
        Self { floors: vec![start], ceilings: vec![end], start, end, trips, is_thin: false }
    }

    /// The numbers of the pieces of `pattern` that may have iterations here.
    pub fn pieces(&self, graph: &mut Graph, pattern: &Pattern) -> Vec<usize> {
        let may_be_used = |&piece: &usize| {
            let (before, own) = (&pattern.cuts[..piece], pattern.cuts.get(piece));
            let across = iproduct!(before, self.ceilings.iter().chain(own))
                .chain(iproduct!(&self.floors, own));
            !across
                .collect_vec()
                .into_iter()
                .any(|(&floor, &ceiling)| graph.surely_at_most(ceiling, floor))
        };
        (0..pattern.pieces.len()).filter(may_be_used).collect()
    }

    /// This span divided into the given pieces of `pattern`. Those without the `usual` value are borders.
    pub fn divide(
        &self,
        graph: &mut Graph,
        dimension: &Dimension,
        pattern: &Pattern,
        usual: Option<bool>,
        pieces: &[usize],
    ) -> Result<Vec<Self>, TooWide> {
        let mut spans: Vec<Self> = Vec::new();
        for &piece in pieces {
            let mut span = self.clone();
            span.floors.extend(&pattern.cuts[..piece]);
            span.ceilings.extend(pattern.cuts.get(piece));
            if let Some(previous) = spans.last() {
                span.start = on_grid(graph, dimension, previous.end)?;
            }
            if Some(&piece) != pieces.last() {
                let cut = graph.greatest(&[&span.floors[..], &[pattern.cuts[piece]]].concat());
                span.end = clamped(graph, dimension, cut, self.end);
            }
            spans.push(span);
        }

        // Pieces whose length is not constant share what the others leave.
        let lengths = spans.iter().map(|span| span.constant_trips(graph, dimension)).collect_vec();
        let rest = (self.trips - lengths.iter().flatten().sum::<f64>())
            .max(self.trips * costs::LEAST_REST);
        let is_border = |value: Option<bool>| value.is_none() || usual.is_some() && value != usual;
        let share =
            |piece: usize| if is_border(pattern.pieces[piece]) { costs::BORDER } else { 1.0 };
        let shares: f64 = pieces
            .iter()
            .zip(&lengths)
            .filter(|(_, length)| length.is_none())
            .map(|(&piece, _)| share(piece))
            .sum();
        for ((span, length), &piece) in spans.iter_mut().zip(lengths).zip(pieces) {
            span.is_thin |= length.is_some_and(|length| length <= costs::THIN);
            span.trips = length.unwrap_or(rest * share(piece) / shares).min(self.trips);
        }
        let total: f64 = spans.iter().map(|span| span.trips).sum();
        spans.iter_mut().for_each(|span| span.trips *= (self.trips / total).min(1.0));
        Ok(spans)
    }

    fn constant_trips(&self, graph: &Graph, dimension: &Dimension) -> Option<f64> {
        let distance = |(&floor, &ceiling)| {
            Polynomial::roughly(graph, ceiling)
                .minus(&Polynomial::roughly(graph, floor))
                .ok()?
                .as_constant()
        };
        let least = iproduct!(&self.floors, &self.ceilings).filter_map(distance).min()?;
        Some((least as f64 / graph.interval(dimension.step).lo as f64).max(1.0))
    }
}

/// The lesser of `end` and of `cut`, which is not below the loop's lower bound, in the index's type.
pub fn clamped(graph: &mut Graph, dimension: &Dimension, cut: Id, end: Id) -> Id {
    let least = graph.least(&[cut, end]);
    let ty = graph.ty(dimension.index);
    if graph.interval(least).fits(ty) { graph.resize(Operator::Extend, least, ty) } else { least }
}

/// The first iteration at or after `position`, or the greater bound if that is less.
pub fn on_grid(graph: &mut Graph, dimension: &Dimension, position: Id) -> Result<Id, TooWide> {
    if graph.as_int(dimension.step) == Some(1) {
        return Ok(position);
    }
    let behind = graph.minus(dimension.lower, position)?;
    let gap = graph.widened(Operator::Mod, behind, dimension.step);
    let aligned = graph.plus(position, gap)?;
    // Pieces of a loop whose bounds are the wrong way round may end at the lower one.
    let limit = graph.greatest(&[dimension.lower, dimension.upper]);
    Ok(clamped(graph, dimension, aligned, limit))
}
