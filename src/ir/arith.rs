//! The overflow flags and the predicates of `arith`, as values.

use super::ops::OpKind;
use crate::{
    machine,
    mlir::{Attribute, Builder, Context, Op, Type, Value},
};

/// In which senses an operation is known not to wrap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Wrap {
    pub nsw: bool,
    pub nuw: bool,
}

impl Wrap {
    pub const ANY: Self = Self { nsw: false, nuw: false };
    pub const NSW: Self = Self { nsw: true, nuw: false };
    pub const NEVER: Self = Self { nsw: true, nuw: true };

    pub fn of(op: Op) -> Self {
        let Some(flags) = op.attribute("overflowFlags") else { return Self::ANY };
        let all = [Self::NSW, Self::never_as(Sign::Unsigned), Self::NEVER];
        all.into_iter().find(|wrap| wrap.attribute(op.context()) == flags).unwrap_or_default()
    }

    pub fn never_as(sign: Sign) -> Self {
        Self { nsw: sign == Sign::Signed, nuw: sign == Sign::Unsigned }
    }

    pub fn is_never_as(self, sign: Sign) -> bool {
        if sign == Sign::Signed { self.nsw } else { self.nuw }
    }

    pub fn and(self, other: Self) -> Self {
        Self { nsw: self.nsw && other.nsw, nuw: self.nuw && other.nuw }
    }

    /// Builds an operation with these flags.
    pub fn build(self, builder: Builder, kind: OpKind, operands: &[Value], ty: Type) -> Value {
        builder
            .op(kind, operands)
            .attribute("overflowFlags", self.attribute(builder.context()))
            .value(ty)
    }

    pub fn set_on(self, op: Op) {
        op.set_attribute("overflowFlags", self.attribute(op.context()));
    }

    pub fn attribute(self, context: Context) -> Attribute {
        context.parse_attribute(match (self.nsw, self.nuw) {
            (true, true) => "#arith.overflow<nsw, nuw>",
            (true, false) => "#arith.overflow<nsw>",
            (false, true) => "#arith.overflow<nuw>",
            (false, false) => "#arith.overflow<none>",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    Signed,
    Unsigned,
}

impl Sign {
    /// The least and greatest values of `bits` bits, which are at most 64.
    pub fn range(self, bits: u32) -> (i128, i128) {
        match self {
            Self::Signed => (-(1 << (bits - 1)), (1 << (bits - 1)) - 1),
            Self::Unsigned => (0, (1 << bits) - 1),
        }
    }

    /// The value of a constant, read with this sign.
    pub fn constant(self, value: Value) -> Option<i128> {
        let (least, greatest) = self.range(value.ty().integer_bits().filter(|&bits| bits <= 64)?);
        Some((value.as_constant()? - least).rem_euclid(greatest - least + 1) + least)
    }

    pub fn of_loop(op: Op) -> Self {
        if op.attribute("unsignedCmp").is_some() { Self::Unsigned } else { Self::Signed }
    }

    pub fn of_extension(op: Op) -> Option<Self> {
        match op.kind() {
            OpKind::ExtSI => Some(Self::Signed),
            OpKind::ExtUI => Some(Self::Unsigned),
            _ => None,
        }
    }
}

/// An integer comparison, as the orders of its operands for which it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Predicate {
    pub less: bool,
    pub equal: bool,
    pub greater: bool,
    pub sign: Sign,
}

impl Predicate {
    /// In the order of `arith.cmpi` and `llvm.icmp`.
    const ALL: [Self; 10] = {
        const fn holds(less: bool, equal: bool, greater: bool, sign: Sign) -> Predicate {
            Predicate { less, equal, greater, sign }
        }
        [
            holds(false, true, false, Sign::Signed),
            holds(true, false, true, Sign::Signed),
            holds(true, false, false, Sign::Signed),
            holds(true, true, false, Sign::Signed),
            holds(false, false, true, Sign::Signed),
            holds(false, true, true, Sign::Signed),
            holds(true, false, false, Sign::Unsigned),
            holds(true, true, false, Sign::Unsigned),
            holds(false, false, true, Sign::Unsigned),
            holds(false, true, true, Sign::Unsigned),
        ]
    };

    pub fn of(comparison: Op) -> Option<Self> {
        let number = match comparison.kind() {
            OpKind::CmpI | OpKind::LlvmICmp => {
                comparison.attribute("predicate")?.as_integer()? as usize
            }
            OpKind::IndexCmp => {
                let (predicate, context) = (comparison.attribute("pred")?, comparison.context());
                let names = ["eq", "ne", "slt", "sle", "sgt", "sge", "ult", "ule", "ugt", "uge"];
                let attribute =
                    |name| context.parse_attribute(&format!("#index<cmp_predicate {name}>"));
                names.into_iter().position(|name| attribute(name) == predicate)?
            }
            _ => return None,
        };
        Self::ALL.get(number).copied()
    }

    /// The predicate of `Eq`, `Lt` or `LtU`.
    pub fn of_machine(op: machine::Operator) -> Self {
        let sign = if op == machine::Operator::LtU { Sign::Unsigned } else { Sign::Signed };
        let equal = op == machine::Operator::Eq;
        Self { less: !equal, equal, greater: false, sign }
    }

    pub fn build(self, builder: Builder, a: Value, b: Value) -> Value {
        let sign = if self.less == self.greater { Sign::Signed } else { self.sign };
        let number = Self::ALL.iter().position(|&known| known == Self { sign, ..self });
        let (number, context) =
            (number.expect("a predicate is neither always nor never true"), builder.context());
        builder
            .op(OpKind::CmpI, &[a, b])
            .attribute("predicate", context.i64(number as i64))
            .value(context.integer_type(1))
    }

    pub fn below(sign: Sign) -> Self {
        Self { equal: false, ..Self::at_most(sign) }
    }

    pub fn at_most(sign: Sign) -> Self {
        Self { less: true, equal: true, greater: false, sign }
    }

    pub fn negated(self) -> Self {
        Self { less: !self.less, equal: !self.equal, greater: !self.greater, ..self }
    }

    pub fn swapped(self) -> Self {
        Self { less: self.greater, greater: self.less, ..self }
    }
}
