//! Boxes of integer points, and tilings of a domain by them.

use crate::machine::Interval;
use itertools::Itertools;
use std::fmt;

/// One side for each axis, outermost loop first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cuboid(pub Vec<Interval>);

/// A box, and the value of a condition in all of it. `None` is unknown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    pub cuboid: Cuboid,
    pub value: Option<bool>,
}

impl Cuboid {
    /// The number of points, rounded.
    pub fn volume(&self) -> f64 {
        self.0.iter().map(|side| (side.hi - side.lo + 1) as f64).product()
    }

    /// The point that a nest reaches first.
    pub fn corner(&self) -> Vec<i128> {
        self.0.iter().map(|side| side.lo).collect()
    }

    pub fn intersect(&self, other: &Self) -> Option<Self> {
        self.0.iter().zip(&other.0).map(|(a, &b)| a.intersect(b)).collect::<Option<_>>().map(Self)
    }

    pub fn with_side(&self, axis: usize, side: Interval) -> Self {
        let mut sides = self.0.clone();
        sides[axis] = side;
        Self(sides)
    }

    /// The part before `at` along `axis`, and the rest. Neither may be empty.
    pub fn cut(&self, axis: usize, at: i128) -> [Self; 2] {
        let Interval { lo, hi } = self.0[axis];
        [Interval::new(lo, at - 1), Interval::new(at, hi)].map(|side| self.with_side(axis, side))
    }

    /// Disjoint boxes that hold what `other` does not.
    fn minus(mut self, other: &Self) -> Vec<Self> {
        let Some(common) = self.intersect(other) else { return vec![self] };
        let mut parts = Vec::new();
        for (axis, inner) in common.0.into_iter().enumerate() {
            let outer = self.0[axis];
            let margins = [(outer.lo, inner.lo - 1), (inner.hi + 1, outer.hi)];
            for (lo, hi) in margins.into_iter().filter(|(lo, hi)| lo <= hi) {
                parts.push(self.with_side(axis, Interval::new(lo, hi)));
            }
            self.0[axis] = inner;
        }
        parts
    }

    /// The union with a disjoint box, if that is a box.
    fn joined(&self, other: &Self) -> Option<Self> {
        let axis = self.0.iter().zip(&other.0).positions(|(a, b)| a != b).exactly_one().ok()?;
        let (a, b) = (self.0[axis], other.0[axis]);
        (a.hi + 1 == b.lo || b.hi + 1 == a.lo).then(|| self.with_side(axis, a.hull(b)))
    }
}

impl Cell {
    /// Adds this piece to `pieces`, merged with its neighbours of the same value.
    pub(super) fn merge_into(mut self, pieces: &mut Vec<Self>) {
        while let Some((at, cuboid)) = pieces.iter().enumerate().find_map(|(at, other)| {
            Some((at, (other.value == self.value).then(|| self.cuboid.joined(&other.cuboid))??))
        }) {
            pieces.remove(at);
            self.cuboid = cuboid;
        }
        pieces.push(self);
    }
}

/// What disjoint `pieces` have of `domain`, and unknown pieces for the rest of it.
pub(super) fn tile(domain: &Cuboid, pieces: &[Cell]) -> Vec<Cell> {
    let (mut tiles, mut rest) = (Vec::new(), vec![domain.clone()]);
    for piece in pieces {
        if let Some(cuboid) = piece.cuboid.intersect(domain) {
            rest = rest.into_iter().flat_map(|part| part.minus(&cuboid)).collect();
            Cell { cuboid, ..*piece }.merge_into(&mut tiles);
        }
    }
    rest.into_iter().for_each(|cuboid| Cell { cuboid, value: None }.merge_into(&mut tiles));
    tiles
}

/// How much of `space` lies in true and false pieces, from 0 to 1.
pub fn decided_share(pieces: &[Cell], space: &Cuboid) -> f64 {
    let decided = pieces.iter().filter(|piece| piece.value.is_some());
    let parts = decided.filter_map(|piece| piece.cuboid.intersect(space));
    parts.fold(0.0, |share, part| share + part.volume() / space.volume())
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let sides = self.cuboid.0.iter().map(|side| format!("[{}, {}]", side.lo, side.hi));
        let value = self.value.map_or("unknown".into(), |value| value.to_string());
        write!(f, "{} {value}", sides.format(" x "))
    }
}
