//! The value of a condition along one index: what `interval.piecewise` states.

use super::Dimension;
use crate::{
    condition::{Graph, Id, TooWide},
    machine::Operator,
};

/// Positions are `(index - origin) mod period`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cycle {
    pub period: Id,
    pub origin: Id,
}

/// The piece that applies is the one before the first cut above the position, or else the last.
/// The cuts need not be in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub cycle: Option<Cycle>,
    pub cuts: Vec<Id>,
    /// One more than the cuts. `None` is unknown.
    pub pieces: Vec<Option<bool>>,
}

impl Cycle {
    pub fn position(self, graph: &mut Graph, index: Id) -> Result<Id, TooWide> {
        let distance = graph.minus(index, self.origin)?;
        Ok(graph.widened(Operator::Mod, distance, self.period))
    }
}

impl Pattern {
    pub fn constant(value: bool) -> Self {
        Self { cycle: None, cuts: Vec::new(), pieces: vec![Some(value)] }
    }

    /// `after` from `cut` on, and the opposite before.
    pub fn step(cycle: Option<Cycle>, cut: Id, after: bool) -> Self {
        Self { cycle, cuts: vec![cut], pieces: vec![Some(!after), Some(after)] }
    }

    pub fn as_constant(&self) -> Option<bool> {
        self.pieces[0].filter(|_| self.pieces.iter().all(|&piece| piece == self.pieces[0]))
    }

    /// Adds a piece from `cut` on, which is not below any cut so far.
    pub fn push(&mut self, cut: Id, value: bool) {
        if self.pieces.last() != Some(&Some(value)) {
            self.cuts.push(cut);
            self.pieces.push(Some(value));
        }
    }

    pub fn map(mut self, value: impl Fn(bool) -> Option<bool>) -> Self {
        self.pieces.iter_mut().for_each(|piece| *piece = piece.and_then(&value));
        self
    }

    /// Without the pieces at either end that provably lie outside the loop.
    pub fn trimmed(mut self, graph: &mut Graph, along: &Dimension) -> Self {
        let (lower, upper) =
            self.cycle.map_or((along.lower, along.upper), |cycle| (graph.number(0), cycle.period));
        // Constant cuts move up to the next iteration, so that no piece lies between two.
        if let (None, Some(first), Some(step @ 2..)) =
            (self.cycle, graph.as_int(lower), graph.as_int(along.step))
        {
            for cut in &mut self.cuts {
                if let Some(at) = graph.as_int(*cut).filter(|&at| i64::try_from(at).is_ok()) {
                    *cut = graph.number(at + (first - at).rem_euclid(step));
                }
            }
        }
        if let Some(last) =
            self.cuts.iter().position(|&cut| along.surely_at_most(graph, upper, cut))
        {
            self.cuts.truncate(last);
            self.pieces.truncate(last + 1);
        }
        let before =
            self.cuts.iter().take_while(|&&cut| along.surely_at_most(graph, cut, lower)).count();
        self.cuts.drain(..before);
        self.pieces.drain(..before);
        self.cycle = self.cycle.filter(|_| !self.cuts.is_empty());
        self
    }

    pub fn position(&self, graph: &mut Graph, index: Id) -> Result<Id, TooWide> {
        self.cycle.map_or(Ok(index), |cycle| cycle.position(graph, index))
    }

    /// The condition that the piece at `position` is one that `accept` takes.
    pub fn holds(
        &self,
        graph: &mut Graph,
        position: Id,
        accept: impl Fn(Option<bool>) -> bool,
    ) -> Id {
        let last = graph.bool(accept(self.pieces[self.cuts.len()]));
        self.cuts.iter().zip(&self.pieces).rev().fold(last, |later, (&cut, &piece)| {
            let (is_before, here) = (graph.less(position, cut), graph.bool(accept(piece)));
            graph.select(is_before, here, later)
        })
    }
}
