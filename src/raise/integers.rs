//! The integer arithmetic that raising emits, folded where its operands are constants.

use crate::{
    ir::{
        arith::{Predicate, Sign, Wrap},
        ops::OpKind,
    },
    mlir::{Builder, Type, Value},
};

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
            _ => wrap.build(self.0, OpKind::AddI, &[a, b], a.ty()),
        }
    }

    pub fn subtract(self, a: Value, b: Value, wrap: Wrap) -> Value {
        match (a.as_constant(), b.as_constant()) {
            (Some(x), Some(y)) => self.constant(a, x.wrapping_sub(y)),
            (_, Some(0)) => a,
            _ => wrap.build(self.0, OpKind::SubI, &[a, b], a.ty()),
        }
    }

    pub fn binary(self, kind: OpKind, a: Value, b: Value) -> Value {
        self.0.op(kind, &[a, b]).value(a.ty())
    }

    pub fn max(self, sign: Sign, a: Value, b: Value) -> Value {
        match (sign.constant(a), sign.constant(b), sign) {
            (Some(x), Some(y), _) => self.constant(a, x.max(y)),
            (.., Sign::Signed) => self.binary(OpKind::MaxSI, a, b),
            (_, Some(0), Sign::Unsigned) => a,
            (.., Sign::Unsigned) => self.binary(OpKind::MaxUI, a, b),
        }
    }

    pub fn min(self, sign: Sign, a: Value, b: Value) -> Value {
        self.binary(if sign == Sign::Signed { OpKind::MinSI } else { OpKind::MinUI }, a, b)
    }

    /// Extends `value` with `sign`, or truncates it, which must not change it as `wrap` says.
    pub fn resize(self, value: Value, ty: Type, sign: Sign, wrap: Wrap) -> Value {
        if value.ty() == ty {
            value
        } else if let Some(constant) = sign.constant(value) {
            self.0.integer(ty, constant)
        } else if ty.integer_bits() < value.ty().integer_bits() {
            wrap.build(self.0, OpKind::TruncI, &[value], ty)
        } else {
            let kind = if sign == Sign::Signed { OpKind::ExtSI } else { OpKind::ExtUI };
            self.0.op(kind, &[value]).value(ty)
        }
    }

    pub fn compare(self, predicate: Predicate, a: Value, b: Value) -> Value {
        let (context, sign) = (self.0.context(), predicate.sign);
        if let (Some(x), Some(y)) = (sign.constant(a), sign.constant(b)) {
            let Predicate { less, equal, greater, .. } = predicate;
            let holds = less && x < y || equal && x == y || greater && x > y;
            return self.0.integer(context.integer_type(1), holds.into());
        }
        predicate.build(self.0, a, b)
    }

    /// `a && b`.
    pub fn both(self, a: Value, b: Value) -> Value {
        match (a.as_constant(), b.as_constant()) {
            (Some(0), _) | (_, Some(-1)) => a,
            (_, Some(0)) | (Some(_), _) => b,
            _ => self.binary(OpKind::AndI, a, b),
        }
    }

    pub fn not(self, condition: Value) -> Value {
        self.binary(OpKind::XOrI, condition, self.constant(condition, 1))
    }

    pub fn select(self, condition: Value, a: Value, b: Value) -> Value {
        self.0.op(OpKind::Select, &[condition, a, b]).value(a.ty())
    }

    pub fn poison(self, ty: Type) -> Value {
        self.0.op(OpKind::Poison, &[]).value(ty)
    }

    pub fn freeze(self, value: Value) -> Value {
        if value.as_constant().is_some() {
            return value;
        }
        self.0.op(OpKind::Freeze, &[value]).value(value.ty())
    }
}
