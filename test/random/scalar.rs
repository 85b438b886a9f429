//! Scalar types and operations, and what they compute. This shares no code with the library.
//!
//! An integer is held zero-extended in a `u64`, and a float of either format as an `f64`'s bits.

use std::{cmp::Ordering, fmt};

/// The program has no defined behaviour on this input, or would run for too long.
#[derive(Debug)]
pub struct Undefined;

/// A value, or `None` for poison.
pub type Value = Option<u64>;

/// Affine expressions denote unbounded integers, so they are kept far from overflow.
const AFFINE_LIMIT: i128 = 1 << 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    I1,
    I8,
    I16,
    I32,
    I64,
    Index,
    F32,
    F64,
}

impl Type {
    pub fn bits(self) -> u32 {
        match self {
            Self::I1 => 1,
            Self::I8 => 8,
            Self::I16 => 16,
            Self::I32 | Self::F32 => 32,
            Self::I64 | Self::Index | Self::F64 => 64,
        }
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    /// The value that `number` wraps or rounds to.
    pub fn encode(self, number: i128) -> u64 {
        match self {
            Self::F32 => f64::from(number as f32).to_bits(),
            Self::F64 => (number as f64).to_bits(),
            _ => number as u64 & (u64::MAX >> (64 - self.bits())),
        }
    }

    pub fn decode(self, value: u64, signed: bool) -> i128 {
        let unused = 64 - self.bits();
        if signed { ((value << unused) as i64 >> unused).into() } else { value.into() }
    }

    /// `number`, unless it is out of range.
    pub fn exact(self, number: i128, signed: bool) -> Value {
        Some(self.encode(number)).filter(|&value| self.decode(value, signed) == number)
    }

    pub fn round(self, number: f64) -> u64 {
        if self == Self::F32 { f64::from(number as f32) } else { number }.to_bits()
    }

    pub fn cast(self, value: u64, to: Self, signed: bool) -> Value {
        let real = f64::from_bits(value);
        match (self.is_float(), to.is_float()) {
            (false, _) => Some(to.encode(self.decode(value, signed))),
            (true, true) => Some(to.round(real)),
            (true, false) => to.exact(real as i128, signed).filter(|_| !real.is_nan()),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// The dialect and the overflow flag of an integer operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    Arith,
    Nsw,
    Nuw,
    Index,
    Affine,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IntOp {
    Add,
    Sub,
    Mul,
    Shl,
    ShrS,
    ShrU,
    DivS,
    DivU,
    FloorDivS,
    CeilDivS,
    CeilDivU,
    RemS,
    RemU,
    /// Only in affine expressions.
    Mod,
    And,
    Or,
    Xor,
    MinS,
    MinU,
    MaxS,
    MaxU,
}

impl IntOp {
    pub fn takes_flags(self) -> bool {
        matches!(self, Self::Add | Self::Sub | Self::Mul | Self::Shl)
    }

    pub fn apply(self, how: Spelling, ty: Type, a: Value, b: Value) -> Result<Value, Undefined> {
        use IntOp::*;
        let signed =
            how != Spelling::Nuw && !matches!(self, ShrU | DivU | CeilDivU | RemU | MinU | MaxU);
        let divides =
            matches!(self, DivS | DivU | FloorDivS | CeilDivS | CeilDivU | RemS | RemU | Mod);
        let (Some(a), Some(b)) = (a, b) else {
            return if divides { Err(Undefined) } else { Ok(None) };
        };
        let (a, b) = (ty.decode(a, signed), ty.decode(b, signed));
        if divides && (b == 0 || ty.exact(a / b, signed).is_none()) {
            return Err(Undefined);
        }
        let floor = |a: i128, b: i128| (a * b.signum()).div_euclid(b.abs());
        let number = match self {
            Shl | ShrS | ShrU if !(0..ty.bits().into()).contains(&b) => return Ok(None),
            Add => a + b,
            Sub => a - b,
            Mul => a.saturating_mul(b),
            Shl => a << b,
            ShrS | ShrU => a >> b,
            DivS | DivU => a / b,
            FloorDivS => floor(a, b),
            CeilDivS | CeilDivU => -floor(-a, b),
            RemS | RemU => a % b,
            Mod => a.rem_euclid(b),
            And => a & b,
            Or => a | b,
            Xor => a ^ b,
            MinS | MinU => a.min(b),
            MaxS | MaxU => a.max(b),
        };
        match how {
            Spelling::Nsw | Spelling::Nuw => Ok(ty.exact(number, signed)),
            Spelling::Affine if [a, b, number].iter().any(|n| n.abs() > AFFINE_LIMIT) => {
                Err(Undefined)
            }
            _ => Ok(Some(ty.encode(number))),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Predicate {
    Eq,
    Ne,
    Slt,
    Sle,
    Sgt,
    Sge,
    Ult,
    Ule,
    Ugt,
    Uge,
}

impl Predicate {
    pub fn holds(self, ty: Type, a: u64, b: u64) -> bool {
        use Predicate::*;
        let signed = matches!(self, Slt | Sle | Sgt | Sge);
        let order = ty.decode(a, signed).cmp(&ty.decode(b, signed));
        match self {
            Eq => order.is_eq(),
            Ne => order.is_ne(),
            Slt | Ult => order.is_lt(),
            Sle | Ule => order.is_le(),
            Sgt | Ugt => order.is_gt(),
            Sge | Uge => order.is_ge(),
        }
    }
}

pub fn floats_compare(outcomes: u8, a: u64, b: u64) -> bool {
    let outcome = match f64::from_bits(a).partial_cmp(&f64::from_bits(b)) {
        Some(Ordering::Equal) => 1,
        Some(Ordering::Greater) => 2,
        Some(Ordering::Less) => 4,
        None => 8,
    };
    outcomes & outcome != 0
}

#[derive(Clone, Copy, Debug)]
pub enum FloatOp {
    Add,
    Sub,
    Mul,
    Div,
    Neg,
    Abs,
    Sqrt,
    Floor,
    Trunc,
    Round,
    RoundEven,
}

impl FloatOp {
    /// Rounding twice, to `f64` and then to `f32`, is harmless for these operations.
    pub fn apply(self, ty: Type, a: u64, b: u64) -> u64 {
        let (a, b) = (f64::from_bits(a), f64::from_bits(b));
        ty.round(match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Neg => -a,
            Self::Abs => a.abs(),
            Self::Sqrt => a.sqrt(),
            Self::Floor => a.floor(),
            Self::Trunc => a.trunc(),
            Self::Round => a.round(),
            Self::RoundEven => a.round_ties_even(),
        })
    }
}
