//! What is known about a value of any type.

use super::{FloatInterval, Interval, Operator, Scalar, ScalarType};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Range {
    Int(Interval),
    Float(FloatInterval),
}

impl Range {
    pub fn of_type(ty: ScalarType) -> Self {
        if ty.is_integer() {
            Self::Int(Interval::of_type(ty))
        } else {
            Self::Float(FloatInterval::ALL)
        }
    }

    pub fn point(value: Scalar) -> Self {
        match value {
            Scalar::Int(value) => Self::Int(Interval::point(value)),
            Scalar::Float(_) => Self::Float(FloatInterval::point(value.float())),
        }
    }

    pub fn of_truth(truth: Option<bool>) -> Self {
        Self::Int(Interval::of_truth(truth))
    }

    pub fn int(self) -> Interval {
        match self {
            Self::Int(interval) => interval,
            Self::Float(_) => panic!("a float is used as an integer"),
        }
    }

    pub fn float(self) -> FloatInterval {
        match self {
            Self::Float(interval) => interval,
            Self::Int(_) => panic!("an integer is used as a float"),
        }
    }

    /// The value of a condition, if it has only one.
    pub fn truth(self) -> Option<bool> {
        self.int().as_point().map(|value| value != 0)
    }

    pub fn hull(self, other: Self) -> Self {
        match self {
            Self::Int(interval) => Self::Int(interval.hull(other.int())),
            Self::Float(interval) => Self::Float(interval.hull(other.float())),
        }
    }

    /// What two ranges of the same value say together.
    pub fn intersect(self, other: Self) -> Self {
        match self {
            Self::Int(ours) => Self::Int(ours.intersect(other.int()).expect("both hold the value")),
            Self::Float(ours) => Self::Float(ours.intersect(other.float())),
        }
    }

    /// Holds every result of `op`, of type `to`, on operands whose first has type `from`.
    pub fn apply(op: Operator, from: ScalarType, to: ScalarType, operands: &[Self]) -> Self {
        let (a, b) = (operands[0], operands[operands.len() - 1]);
        match (op, a) {
            (Operator::Select, _) => match a.truth() {
                Some(true) => operands[1],
                Some(false) => b,
                None => operands[1].hull(b),
            },
            (Operator::Fma, _) => {
                Self::Float(FloatInterval::fused(to, [a, operands[1], b].map(Self::float)))
            }
            (Operator::ToFloat, _) => Self::to_float(Some(a.int()), to),
            (Operator::ToFloatU, _) => Self::to_float(a.int().unsigned(from), to),
            (Operator::ToInt | Operator::ToIntU, _) => Self::to_int(op, a.float(), to),
            (Operator::FCompare(relation), _) => {
                Self::of_truth(a.float().compare(relation, b.float()))
            }
            (_, Self::Int(a)) => Self::Int(Interval::apply(op, from, to, a, b.int())),
            (_, Self::Float(a)) => Self::Float(FloatInterval::apply(op, to, a, b.float())),
        }
    }

    /// As [`Range::apply`], for a binary operation whose operands are the same value.
    pub fn apply_to_self(op: Operator, from: ScalarType, to: ScalarType, operand: Self) -> Self {
        let magnitude = match (op, operand) {
            (Operator::Mul, Self::Int(interval)) => interval.abs().map_or(operand, Self::Int),
            (Operator::Sub | Operator::Xor | Operator::Lt | Operator::LtU, _) => {
                return Self::point(Scalar::Int(0));
            }
            (Operator::Eq, _) => return Self::of_truth(Some(true)),
            (Operator::FMul, _) => Self::apply(Operator::FAbs, from, to, &[operand]),
            _ => operand,
        };
        Self::apply(op, from, to, &[magnitude, magnitude])
    }

    fn to_float(integers: Option<Interval>, to: ScalarType) -> Self {
        let convert = |value| {
            Self::point(Operator::ToFloat.evaluate(ScalarType::Int(128), to, &[Scalar::Int(value)]))
        };
        integers.map_or(Self::of_type(to), |Interval { lo, hi }| convert(lo).hull(convert(hi)))
    }

    fn to_int(op: Operator, floats: FloatInterval, to: ScalarType) -> Self {
        let integers = Interval::new(floats.lo as i128, floats.hi as i128);
        // A float beyond 128 bits has saturated, which `fits` cannot tell at that width.
        let held = match op {
            Operator::ToInt => Some(Interval::of_type(to)),
            _ => Interval::of_type(to).unsigned(to),
        };
        let defined =
            !floats.nan && to.bits() < 128 && held.is_some_and(|held| held.hull(integers) == held);
        if defined { Self::Int(integers.wrap(to)) } else { Self::of_type(to) }
    }
}
