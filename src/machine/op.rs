//! The operations, and their value at a point.
//!
//! Every operation is total, so that it can be evaluated where the program would not have. Where
//! MLIR has a defined result this is the same. Elsewhere: a zero divisor acts as one, overflow
//! wraps, and a shift moves at most the width less one.

use super::{Scalar, ScalarType};
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(test, derive(strum::EnumIter))]
pub enum Operator {
    Add,
    Sub,
    Mul,
    /// Signed, rounding toward zero.
    Div,
    FloorDiv,
    CeilDiv,
    DivU,
    /// The remainder of `Div`.
    Rem,
    /// The remainder of `FloorDiv`.
    Mod,
    RemU,
    Shl,
    Shr,
    ShrU,
    And,
    Or,
    Xor,
    Min,
    Max,
    MinU,
    MaxU,
    Abs,
    Eq,
    Lt,
    LtU,
    Select,
    Extend,
    ExtendU,
    Truncate,

    FAdd,
    FSub,
    FMul,
    FDiv,
    /// `a * b + c`, rounded once.
    Fma,
    FNeg,
    FAbs,
    Sqrt,
    Floor,
    Ceil,
    /// To an integer, toward zero.
    FTrunc,
    /// To the nearest integer, and away from zero on a tie.
    Round,
    RoundEven,
    FCompare(Relation),
    /// From one float format to another.
    FConvert,
    ToFloat,
    ToFloatU,
    /// Gives any value for a float that is out of range. [`Operator::evaluate`] picks one.
    ToInt,
    ToIntU,
}

/// The outcomes of comparing two floats for which a predicate is true.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Relation {
    pub less: bool,
    pub equal: bool,
    pub greater: bool,
    pub unordered: bool,
}

impl Relation {
    const NEVER: Self = Self { less: false, equal: false, greater: false, unordered: false };
    pub const LESS: Self = Self { less: true, ..Self::NEVER };
    pub const GREATER: Self = Self { greater: true, ..Self::NEVER };
    pub const AT_LEAST: Self = Self { equal: true, ..Self::GREATER };
    pub const ORDERED: Self = Self { less: true, ..Self::AT_LEAST };

    pub fn holds(self, outcome: Option<Ordering>) -> bool {
        match outcome {
            Some(Ordering::Less) => self.less,
            Some(Ordering::Equal) => self.equal,
            Some(Ordering::Greater) => self.greater,
            None => self.unordered,
        }
    }

    /// The same predicate with its operands exchanged.
    pub fn swapped(self) -> Self {
        Self { less: self.greater, greater: self.less, ..self }
    }
}

impl Operator {
    pub fn is_commutative(self) -> bool {
        use Operator::*;
        matches!(self, Add | Mul | And | Or | Xor | Min | Max | MinU | MaxU | Eq)
    }

    pub fn is_comparison(self) -> bool {
        matches!(self, Self::Eq | Self::Lt | Self::LtU | Self::FCompare(_))
    }

    /// Whether the type of the result does not follow from the operand's.
    pub fn is_cast(self) -> bool {
        use Operator::*;
        matches!(self, Extend | ExtendU | Truncate | FConvert | ToFloat | ToFloatU | ToInt | ToIntU)
    }

    /// The result, of type `to`, for operands whose first has type `from`.
    pub fn evaluate(self, from: ScalarType, to: ScalarType, operands: &[Scalar]) -> Scalar {
        match (self, operands) {
            (Self::Select, &[condition, a, b]) => {
                if condition.int() != 0 {
                    a
                } else {
                    b
                }
            }
            (Self::Fma, &[a, b, c]) => {
                let [a, b, c] = [a, b, c].map(Scalar::float);
                // Going through f64 would round twice.
                let narrow = || (a as f32).mul_add(b as f32, c as f32).into();
                Scalar::of_float(if to == ScalarType::F32 { narrow() } else { a.mul_add(b, c) })
            }
            (_, [Scalar::Float(_), ..]) => {
                self.on_floats(to, operands[0].float(), operands[operands.len() - 1].float())
            }
            _ => self.on_integers(from, to, operands[0].int(), operands[operands.len() - 1].int()),
        }
    }

    fn on_integers(self, from: ScalarType, to: ScalarType, a: i128, b: i128) -> Scalar {
        let (ua, ub) = (from.unsigned(a), from.unsigned(b));
        let divisor = if b == 0 { 1 } else { b };
        let (quotient, remainder) = (a.wrapping_div(divisor), a.wrapping_rem(divisor));
        let rounded_up = i128::from(remainder != 0 && (remainder < 0) != (divisor < 0));
        let rounded_down = i128::from(remainder != 0) - rounded_up;
        let shift = ub.min(u128::from(from.bits() - 1)) as u32;
        let value = match self {
            Self::Add => a.wrapping_add(b),
            Self::Sub => a.wrapping_sub(b),
            Self::Mul => a.wrapping_mul(b),
            Self::Div => quotient,
            Self::FloorDiv => quotient - rounded_up,
            Self::CeilDiv => quotient + rounded_down,
            Self::DivU => (ua / ub.max(1)) as i128,
            Self::Rem => remainder,
            Self::Mod => remainder + rounded_up * divisor,
            Self::RemU => (ua % ub.max(1)) as i128,
            Self::Shl => a << shift,
            Self::Shr => a >> shift,
            Self::ShrU => (ua >> shift) as i128,
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::MinU => ua.min(ub) as i128,
            Self::MaxU => ua.max(ub) as i128,
            Self::Abs => a.wrapping_abs(),
            Self::Eq => (a == b).into(),
            Self::Lt => (a < b).into(),
            Self::LtU => (ua < ub).into(),
            Self::Extend | Self::Truncate => a,
            Self::ExtendU => ua as i128,
            // Going through f64 would round twice.
            Self::ToFloat if to == ScalarType::F32 => return Scalar::of_float((a as f32).into()),
            Self::ToFloatU if to == ScalarType::F32 => return Scalar::of_float((ua as f32).into()),
            Self::ToFloat => return Scalar::of_float(a as f64),
            Self::ToFloatU => return Scalar::of_float(ua as f64),
            _ => panic!("{self:?} does not take integers"),
        };
        Scalar::Int(to.wrap(value))
    }

    /// An `f64` is wide enough that rounding these results again to `f32` is harmless.
    fn on_floats(self, to: ScalarType, a: f64, b: f64) -> Scalar {
        let value = match self {
            Self::FAdd => a + b,
            Self::FSub => a - b,
            Self::FMul => a * b,
            Self::FDiv => a / b,
            Self::FNeg => -a,
            Self::FAbs => a.abs(),
            Self::Sqrt => a.sqrt(),
            Self::Floor => a.floor(),
            Self::Ceil => a.ceil(),
            Self::FTrunc => a.trunc(),
            Self::Round => a.round(),
            Self::RoundEven => a.round_ties_even(),
            Self::FConvert => a,
            Self::FCompare(relation) => return Scalar::of_bool(relation.holds(a.partial_cmp(&b))),
            Self::ToInt => return Scalar::Int(to.wrap(a as i128)),
            Self::ToIntU => return Scalar::Int(to.wrap(a as u128 as i128)),
            _ => panic!("{self:?} does not take floats"),
        };
        Scalar::of_float(to.round(value))
    }
}
