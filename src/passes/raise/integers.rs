//! The integer arithmetic that raising emits, folded where its operands are constants.

use crate::mlir::{Attribute, Builder, Context, Op, Type, Value};

/// In which senses an operation is known not to wrap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Wrap {
    pub nsw: bool,
    pub nuw: bool,
}

impl Wrap {
    pub const ANY: Self = Self { nsw: false, nuw: false };
    pub const NEVER: Self = Self { nsw: true, nuw: true };

    pub fn of(op: Op) -> Self {
        let flags =
            op.attribute("overflowFlags").map(|flags| flags.to_string()).unwrap_or_default();
        Self { nsw: flags.contains("nsw"), nuw: flags.contains("nuw") }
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

    pub fn attribute(self, context: Context) -> Attribute {
        context.parse_attribute(match (self.nsw, self.nuw) {
            (true, true) => "#arith.overflow<nsw, nuw>",
            (true, false) => "#arith.overflow<nsw>",
            (false, true) => "#arith.overflow<nuw>",
            (false, false) => "#arith.overflow<none>",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

    pub fn of_extension(op: Op) -> Option<Self> {
        match op.name() {
            "arith.extsi" => Some(Self::Signed),
            "arith.extui" => Some(Self::Unsigned),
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
        matches!(comparison.name(), "arith.cmpi" | "llvm.icmp").then_some(())?;
        Self::ALL
            .get(usize::try_from(comparison.attribute("predicate")?.as_integer()?).ok()?)
            .copied()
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

/// Emits integer operations before one place.
#[derive(Clone, Copy)]
pub struct Integers(pub Builder);

impl Integers {
    pub fn constant(self, like: Value, value: i128) -> Value {
        self.0.integer(like.ty(), value)
    }

    pub fn add(self, a: Value, b: Value, wrap: Wrap) -> Value {
        match (a.as_constant(), b.as_constant()) {
            (Some(x), Some(y)) => self.constant(a, x.wrapping_add(y)),
            (Some(0), _) => b,
            (_, Some(0)) => a,
            _ => self.flagged("arith.addi", &[a, b], a.ty(), wrap),
        }
    }

    pub fn subtract(self, a: Value, b: Value, wrap: Wrap) -> Value {
        match (a.as_constant(), b.as_constant()) {
            (Some(x), Some(y)) => self.constant(a, x.wrapping_sub(y)),
            (_, Some(0)) => a,
            _ => self.flagged("arith.subi", &[a, b], a.ty(), wrap),
        }
    }

    pub fn binary(self, name: &str, a: Value, b: Value) -> Value {
        self.0.op(name, &[a, b]).value(a.ty())
    }

    pub fn max(self, sign: Sign, a: Value, b: Value) -> Value {
        match (sign.constant(a), sign.constant(b), sign) {
            (Some(x), Some(y), _) => self.constant(a, x.max(y)),
            (.., Sign::Signed) => self.binary("arith.maxsi", a, b),
            (_, Some(0), Sign::Unsigned) => a,
            (.., Sign::Unsigned) => self.binary("arith.maxui", a, b),
        }
    }

    pub fn min(self, sign: Sign, a: Value, b: Value) -> Value {
        self.binary(if sign == Sign::Signed { "arith.minsi" } else { "arith.minui" }, a, b)
    }

    /// Extends `value` with `sign`, or truncates it, which must not change it as `wrap` says.
    pub fn resize(self, value: Value, ty: Type, sign: Sign, wrap: Wrap) -> Value {
        if value.ty() == ty {
            value
        } else if let Some(constant) = sign.constant(value) {
            self.0.integer(ty, constant)
        } else if ty.integer_bits() < value.ty().integer_bits() {
            self.flagged("arith.trunci", &[value], ty, wrap)
        } else {
            let name = if sign == Sign::Signed { "arith.extsi" } else { "arith.extui" };
            self.0.op(name, &[value]).value(ty)
        }
    }

    pub fn compare(self, predicate: Predicate, a: Value, b: Value) -> Value {
        let (context, sign) = (self.0.context(), predicate.sign);
        if let (Some(x), Some(y)) = (sign.constant(a), sign.constant(b)) {
            let Predicate { less, equal, greater, .. } = predicate;
            let holds = less && x < y || equal && x == y || greater && x > y;
            return self.0.integer(context.integer_type(1), holds.into());
        }
        let sign = if predicate.less == predicate.greater { Sign::Signed } else { sign };
        let number =
            Predicate::ALL.iter().position(|&known| known == Predicate { sign, ..predicate });
        let number =
            context.i64(number.expect("a predicate is neither always nor never true") as _);
        self.0
            .op("arith.cmpi", &[a, b])
            .attribute("predicate", number)
            .value(context.integer_type(1))
    }

    /// `a && b`.
    pub fn both(self, a: Value, b: Value) -> Value {
        match (a.as_constant(), b.as_constant()) {
            (Some(0), _) | (_, Some(-1)) => a,
            (_, Some(0)) | (Some(_), _) => b,
            _ => self.binary("arith.andi", a, b),
        }
    }

    pub fn not(self, condition: Value) -> Value {
        self.binary("arith.xori", condition, self.constant(condition, 1))
    }

    pub fn select(self, condition: Value, a: Value, b: Value) -> Value {
        self.0.op("arith.select", &[condition, a, b]).value(a.ty())
    }

    pub fn poison(self, ty: Type) -> Value {
        self.0.op("ub.poison", &[]).value(ty)
    }

    pub fn freeze(self, value: Value) -> Value {
        if value.as_constant().is_some() {
            return value;
        }
        self.0.op("llvm.freeze", &[value]).value(value.ty())
    }

    fn flagged(self, name: &str, operands: &[Value], ty: Type, wrap: Wrap) -> Value {
        let flags = wrap.attribute(self.0.context());
        self.0.op(name, operands).attribute("overflowFlags", flags).value(ty)
    }
}
