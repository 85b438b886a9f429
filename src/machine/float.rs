//! Intervals of floats.
//!
//! Rounding preserves order, so an operation that is monotone on the reals has its extremes at
//! the corners, evaluated as the machine would. No outward rounding is needed.

use super::{Operator, Relation, Scalar, ScalarType};
use itertools::iproduct;

/// The floats from `lo` to `hi`, with both zeros if either, and NaN if `nan`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FloatInterval {
    pub lo: f64,
    pub hi: f64,
    pub nan: bool,
}

impl FloatInterval {
    pub const ALL: Self = Self { lo: f64::NEG_INFINITY, hi: f64::INFINITY, nan: true };

    pub fn point(value: f64) -> Self {
        if value.is_nan() { Self::ALL } else { Self { lo: value, hi: value, nan: false } }
    }

    pub fn contains(self, value: f64) -> bool {
        if value.is_nan() { self.nan } else { self.lo <= value && value <= self.hi }
    }

    pub fn hull(self, other: Self) -> Self {
        Self { lo: self.lo.min(other.lo), hi: self.hi.max(other.hi), nan: self.nan || other.nan }
    }

    /// Holds all that is in both. If that is at most NaN, the numbers of `self` stay.
    pub fn intersect(self, other: Self) -> Self {
        let (lo, hi, nan) = (self.lo.max(other.lo), self.hi.min(other.hi), self.nan && other.nan);
        if lo <= hi { Self { lo, hi, nan } } else { Self { nan, ..self } }
    }

    fn has_infinity(self) -> bool {
        self.lo.is_infinite() || self.hi.is_infinite()
    }

    /// Holds every result of `op`, of type `to`, on operands in `a` and `b`.
    pub(super) fn apply(op: Operator, to: ScalarType, a: Self, b: Self) -> Self {
        let zero_times_infinity = |a: Self, b: Self| a.contains(0.0) && b.has_infinity();
        match op {
            Operator::FMul if zero_times_infinity(a, b) || zero_times_infinity(b, a) => Self::ALL,
            Operator::FDiv if b.contains(0.0) => Self::ALL,
            Operator::Sqrt if a.lo < 0.0 && a.hi >= 0.0 => {
                let rest = Self { lo: 0.0, nan: true, ..a };
                Self::apply(op, to, rest, rest)
            }
            Operator::FAbs if a.contains(0.0) => Self { lo: 0.0, hi: a.hi.max(-a.lo), ..a },
            _ => {
                let corners = iproduct!([a.lo, a.hi], [b.lo, b.hi])
                    .map(|(a, b)| op.evaluate(to, to, &[a, b].map(Scalar::of_float)).float())
                    .map(Self::point);
                let hull = corners.reduce(Self::hull).expect("there are four corners");
                Self { nan: hull.nan || a.nan || b.nan, ..hull }
            }
        }
    }

    /// Holds every `a * b + c`, rounded once to `to`.
    pub(super) fn fused(to: ScalarType, [a, b, c]: [Self; 3]) -> Self {
        if [a, b, c].into_iter().any(Self::has_infinity) {
            return Self::ALL;
        }
        let corners = iproduct!([a.lo, a.hi], [b.lo, b.hi], [c.lo, c.hi]).map(|(a, b, c)| {
            Operator::Fma.evaluate(to, to, &[a, b, c].map(Scalar::of_float)).float()
        });
        let hull = corners.map(Self::point).reduce(Self::hull).expect("there are eight corners");
        Self { nan: a.nan || b.nan || c.nan, ..hull }
    }

    /// The value of a comparison, if it is the same for all operands.
    pub(super) fn compare(self, relation: Relation, other: Self) -> Option<bool> {
        let outcomes = [
            (self.lo < other.hi, relation.less),
            (self.lo <= other.hi && other.lo <= self.hi, relation.equal),
            (self.hi > other.lo, relation.greater),
            (self.nan || other.nan, relation.unordered),
        ];
        let may_be = |value| outcomes.contains(&(true, value));
        (may_be(true) != may_be(false)).then(|| may_be(true))
    }
}
