//! The loops that run a set of boxes, within a budget.
//!
//! ```text
//!  A A B      one nest per box:     for i in 0..2 { A }  for i in 0..3 { B }  for i in 2..3 { C }
//!  A A B      the original order:   for i in 0..2 { A; B }  for i in 2..3 { C; B }
//!  C C B
//! ```
//!
//! The first needs an order of the boxes. The second is always legal, and takes more code.

use super::cuboid::tile;
use super::{Cell, Cuboid, Dependences};
use crate::machine::Interval;
use itertools::Itertools;

/// What stands in the place of one loop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Replacement {
    /// The loop as it is, in which the condition has one value or is unknown.
    Whole(Option<bool>),
    /// Copies that run one after another, each with what stands in the place of its inner loop.
    Copies(Vec<(Interval, Replacement)>),
}

/// One of the loops that the axes belong to.
#[derive(Clone, Copy, Debug)]
pub struct BandLoop {
    /// Holds every value of the index.
    pub range: Interval,
    /// Its number of operations, with those of the loops inside it.
    pub size: usize,
    /// The same once the condition is known.
    pub decided_size: usize,
    /// The operations that narrowing its bounds takes.
    pub bounds_size: usize,
}

#[derive(Clone, Debug)]
pub struct Schedule {
    pub body: Replacement,
    /// The boxes that are run, in order if `is_reordered`.
    pub pieces: Vec<Cell>,
    /// Each box has a nest of its own.
    pub is_reordered: bool,
    /// Some decided boxes were made unknown, to fit the budget.
    pub is_cut_short: bool,
    /// The number of operations.
    pub size: usize,
}

impl Schedule {
    /// Runs as many of the disjoint `stated` boxes without their test as `max_size` allows, the
    /// largest first. `dependences` is absent if the nest cannot be reordered at all.
    pub fn plan(
        levels: &[BandLoop],
        stated: &[Cell],
        dependences: Option<&Dependences>,
        max_size: usize,
    ) -> Self {
        let domain = Cuboid(levels.iter().map(|level| level.range).collect());
        let mut pieces = tile(&domain, stated);
        let mut decided =
            pieces.iter().filter(|piece| piece.value.is_some()).cloned().collect_vec();
        decided.sort_by(|a, b| b.cuboid.volume().total_cmp(&a.cuboid.volume()));
        let count = decided.len();
        loop {
            // Each box takes a copy of the innermost loop, at the least.
            let may_fit = pieces.len() * levels[levels.len() - 1].decided_size <= max_size;
            if may_fit || pieces.len() == 1 {
                let ordered = dependences.and_then(|dependences| dependences.order(&pieces));
                let reordered = ordered.map(|pieces| Self::new(levels, pieces, true));
                let mut options = reordered.into_iter().chain([Self::new(levels, pieces, false)]);
                if let Some(plan) = options.find(|it| it.size <= max_size || it.pieces.len() == 1) {
                    return Self { is_cut_short: decided.len() < count, ..plan };
                }
            }
            decided.truncate(decided.len() * 7 / 8);
            pieces = tile(&domain, &decided);
        }
    }

    fn new(levels: &[BandLoop], pieces: Vec<Cell>, is_reordered: bool) -> Self {
        let body = if is_reordered && pieces.len() > 1 {
            let nest = |piece: &Cell| {
                let inner = piece.cuboid.0[1..].iter().rev();
                let wrap = |body, &side| Replacement::Copies(vec![(side, body)]);
                (piece.cuboid.0[0], inner.fold(Replacement::Whole(piece.value), wrap))
            };
            Replacement::Copies(pieces.iter().map(nest).collect())
        } else {
            in_order(&pieces.iter().collect_vec(), 0)
        };
        Self { size: body.size(levels), body, pieces, is_reordered, is_cut_short: false }
    }
}

/// Cuts `axis` at every edge of the boxes, which tile their space, and goes on within each slab.
fn in_order(pieces: &[&Cell], axis: usize) -> Replacement {
    if let Ok(value) = pieces.iter().map(|piece| piece.value).all_equal_value() {
        return Replacement::Whole(value);
    }
    let side = |piece: &Cell| piece.cuboid.0[axis];
    let edges = pieces.iter().flat_map(|piece| [side(piece).lo, side(piece).hi + 1]);
    let slabs = edges.sorted().dedup().tuple_windows().map(|(lo, next)| {
        let within = pieces.iter().copied().filter(|piece| side(piece).contains(lo)).collect_vec();
        (Interval::new(lo, next - 1), in_order(&within, axis + 1))
    });
    Replacement::Copies(Interval::runs(slabs))
}

impl Replacement {
    fn size(&self, levels: &[BandLoop]) -> usize {
        let level = levels[0];
        let copy = |(side, inner): &(Interval, Self)| {
            let bounds = if *side == level.range { 0 } else { level.bounds_size };
            match inner {
                Self::Whole(_) => bounds + inner.size(levels),
                Self::Copies(_) => bounds + level.size - levels[1].size + inner.size(&levels[1..]),
            }
        };
        match self {
            Self::Whole(None) => level.size,
            Self::Whole(Some(_)) => level.decided_size,
            Self::Copies(copies) => copies.iter().map(copy).sum(),
        }
    }
}
