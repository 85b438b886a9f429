//! Intervals of integers.

use super::{Operator, Scalar, ScalarType};
use itertools::iproduct;

/// The integers from `lo` to `hi`, both included. Never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub lo: i128,
    pub hi: i128,
}

/// Sets, and arithmetic on unbounded integers, which gives nothing past 128 bits.
impl Interval {
    pub fn new(lo: i128, hi: i128) -> Self {
        assert!(lo <= hi, "the interval [{lo}, {hi}] is empty");
        Self { lo, hi }
    }

    pub fn point(value: i128) -> Self {
        Self::new(value, value)
    }

    pub fn of_type(ty: ScalarType) -> Self {
        Self::new(ty.least(), ty.greatest())
    }

    pub fn of_truth(truth: Option<bool>) -> Self {
        truth.map_or(Self::of_type(ScalarType::BOOL), |value| {
            Self::point(Scalar::of_bool(value).int())
        })
    }

    pub fn as_point(self) -> Option<i128> {
        (self.lo == self.hi).then_some(self.lo)
    }

    pub fn contains(self, value: i128) -> bool {
        self.lo <= value && value <= self.hi
    }

    pub fn fits(self, ty: ScalarType) -> bool {
        ty.least() <= self.lo && self.hi <= ty.greatest()
    }

    pub fn hull(self, other: Self) -> Self {
        Self::new(self.lo.min(other.lo), self.hi.max(other.hi))
    }

    pub fn intersect(self, other: Self) -> Option<Self> {
        let (lo, hi) = (self.lo.max(other.lo), self.hi.min(other.hi));
        (lo <= hi).then_some(Self { lo, hi })
    }

    /// Joins neighbours in a sequence of intervals that have equal labels.
    pub fn runs<T: PartialEq>(parts: impl IntoIterator<Item = (Self, T)>) -> Vec<(Self, T)> {
        let mut runs: Vec<(Self, T)> = Vec::new();
        for (part, label) in parts {
            match runs.last_mut() {
                Some((run, same)) if *same == label => *run = run.hull(part),
                _ => runs.push((part, label)),
            }
        }
        runs
    }

    pub fn plus(self, other: Self) -> Option<Self> {
        Some(Self::new(self.lo.checked_add(other.lo)?, self.hi.checked_add(other.hi)?))
    }

    pub fn minus(self, other: Self) -> Option<Self> {
        Some(Self::new(self.lo.checked_sub(other.hi)?, self.hi.checked_sub(other.lo)?))
    }

    pub fn times(self, other: Self) -> Option<Self> {
        self.corners(other, i128::checked_mul)
    }

    pub fn abs(self) -> Option<Self> {
        let (lo, hi) = (self.lo.checked_abs()?, self.hi.checked_abs()?);
        Some(Self::new(if self.contains(0) { 0 } else { lo.min(hi) }, lo.max(hi)))
    }

    /// The range of a function that is monotone in each argument.
    fn corners(self, other: Self, f: impl Fn(i128, i128) -> Option<i128>) -> Option<Self> {
        iproduct!([self.lo, self.hi], [other.lo, other.hi])
            .map(|(a, b)| f(a, b).map(Self::point))
            .reduce(|a, b| Some(a?.hull(b?)))?
    }
}

/// Arithmetic on machine integers. Every result may be too large, and none is too small.
impl Interval {
    /// Holds every result of `op`, of type `to`, on operands of type `from` in `a` and `b`.
    pub(super) fn apply(op: Operator, from: ScalarType, to: ScalarType, a: Self, b: Self) -> Self {
        Self::unwrapped(op, from, a, b).map_or(Self::of_type(to), |result| result.wrap(to))
    }

    /// The values as read unsigned.
    pub fn unsigned(self, ty: ScalarType) -> Option<Self> {
        let read = |value| i128::try_from(ty.unsigned(value)).ok();
        if self.lo < 0 && self.hi >= 0 {
            Some(Self::new(0, read(-1)?))
        } else {
            Some(Self::new(read(self.lo)?, read(self.hi)?))
        }
    }

    pub(super) fn wrap(self, ty: ScalarType) -> Self {
        let (lo, hi) = (ty.wrap(self.lo), ty.wrap(self.hi));
        let unbroken = lo <= hi && hi.abs_diff(lo) == self.hi.abs_diff(self.lo);
        if unbroken { Self::new(lo, hi) } else { Self::of_type(ty) }
    }

    /// Results that are congruent to the machine's.
    fn unwrapped(op: Operator, ty: ScalarType, a: Self, b: Self) -> Option<Self> {
        let as_unsigned = |op| {
            let signs = iproduct!(a.by_sign(), b.by_sign());
            let parts =
                signs.map(|(a, b)| Self::unwrapped(op, ty, a.unsigned(ty)?, b.unsigned(ty)?));
            parts.map(|part| Some(part?.wrap(ty))).reduce(|a, b| Some(a?.hull(b?)))?
        };
        let shifts = || {
            let (most, amounts) = (i128::from(ty.bits() - 1), b.unsigned(ty)?);
            Some(Self::new(amounts.lo.min(most), amounts.hi.min(most)))
        };
        match op {
            Operator::Add => a.plus(b),
            Operator::Sub => a.minus(b),
            Operator::Mul => a.times(b),
            Operator::Div | Operator::FloorDiv | Operator::CeilDiv => a.quotients(op, b),
            Operator::Rem | Operator::Mod => a.remainders(op, b),
            Operator::Shl => {
                a.corners(shifts()?, |a, by| a.checked_mul(2i128.checked_pow(by as u32)?))
            }
            Operator::Shr => a.corners(shifts()?, |a, by| Some(a >> by)),
            Operator::ShrU => a.unsigned(ty)?.corners(shifts()?, |a, by| Some(a >> by)),
            Operator::And => Some(a.and(b)),
            Operator::Or => Some(a.not().and(b.not()).not()),
            Operator::Xor => Some(a.xor(b)),
            Operator::Min => a.corners(b, |a, b| Some(a.min(b))),
            Operator::Max => a.corners(b, |a, b| Some(a.max(b))),
            Operator::Abs => a.abs(),
            Operator::Eq if a.intersect(b).is_none() => Some(Self::point(0)),
            Operator::Eq => a.as_point().and(b.as_point()).map(|_| Self::point(1)),
            Operator::Lt => a.corners(b, |a, b| Some((a < b).into())),
            Operator::DivU => as_unsigned(Operator::Div),
            Operator::RemU => as_unsigned(Operator::Rem),
            Operator::MinU => as_unsigned(Operator::Min),
            Operator::MaxU => as_unsigned(Operator::Max),
            Operator::LtU => as_unsigned(Operator::Lt),
            Operator::Extend | Operator::Truncate => Some(a),
            Operator::ExtendU => a.unsigned(ty),
            _ => panic!("{op:?} does not map integers to integers"),
        }
    }

    fn quotients(self, op: Operator, divisors: Self) -> Option<Self> {
        let wide = ScalarType::Int(128);
        let divide = |a: i128, b: i128| {
            (a != i128::MIN || b != -1)
                .then(|| op.evaluate(wide, wide, &[a, b].map(Scalar::Int)).int())
        };
        divisors
            .by_sign()
            .map(|divisors| self.corners(divisors, divide))
            .reduce(|a, b| Some(a?.hull(b?)))?
    }

    fn remainders(self, op: Operator, divisors: Self) -> Option<Self> {
        let division = if op == Operator::Rem { Operator::Div } else { Operator::FloorDiv };
        if let Some(divisor) = divisors.as_point().filter(|&divisor| divisor != 0)
            && let Some(quotient) = self.quotients(division, divisors)?.as_point()
        {
            return self.minus(Self::point(quotient.checked_mul(divisor)?));
        }
        let most = (divisors.abs()?.hi - 1).max(0);
        Some(if op == Operator::Rem || self.lo >= 0 && divisors.lo >= 0 {
            Self::new(self.lo.clamp(-most, 0), self.hi.clamp(0, most))
        } else {
            Self::new(
                if divisors.lo < 0 { -most } else { 0 },
                if divisors.hi > 0 { most } else { 0 },
            )
        })
    }

    fn not(self) -> Self {
        Self::new(!self.hi, !self.lo)
    }

    /// The negative values and the others, where there are any.
    fn by_sign(self) -> impl Iterator<Item = Self> + Clone {
        let signs = [Self::new(i128::MIN, -1), Self::new(0, i128::MAX)];
        signs.into_iter().filter_map(move |sign| self.intersect(sign))
    }

    /// The low bits, in which values of one sign may differ.
    fn loose_bits(self) -> i128 {
        i128::MAX >> ((self.lo ^ self.hi).leading_zeros() - 1)
    }

    /// The hull of `bound` over each pair of signs.
    fn bitwise(self, other: Self, bound: impl Fn(Self, Self) -> Self) -> Self {
        let parts = iproduct!(self.by_sign(), other.by_sign()).map(|(a, b)| bound(a, b));
        parts.reduce(Self::hull).expect("an interval is not empty")
    }

    fn and(self, other: Self) -> Self {
        self.bitwise(other, |a, b| {
            // A mask that keeps all the loose bits keeps the order.
            for (values, mask) in [(a, b), (b, a)] {
                let loose = values.loose_bits();
                if let Some(mask) = mask.as_point().filter(|mask| mask & loose == loose) {
                    return Self::new(values.lo & mask, values.hi & mask);
                }
            }
            let set = a.lo & !a.loose_bits() & b.lo & !b.loose_bits();
            let maybe_set = (a.lo | a.loose_bits()) & (b.lo | b.loose_bits());
            // Clearing bits lowers a value, unless it clears the sign.
            let ceilings = [a.hi, b.hi].into_iter().filter(|&hi| (hi < 0) == (set < 0));
            Self::new(set, ceilings.fold(maybe_set, i128::min))
        })
    }

    fn xor(self, other: Self) -> Self {
        self.bitwise(other, |a, b| {
            let loose = a.loose_bits() | b.loose_bits();
            match (a.as_point(), b.as_point()) {
                (_, Some(-1)) => a.not(),
                (Some(-1), _) => b.not(),
                _ => Self::new((a.lo ^ b.lo) & !loose, (a.lo ^ b.lo) | loose),
            }
        })
    }
}
