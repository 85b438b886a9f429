//! Integers and conditions, as the public API builds and reads them.

use crate::condition::{Graph, Id};
use crate::machine::{Operator, ScalarType};
use std::{cell::RefCell, ops};

/// An integer that is computed from the variables of [`partition`](crate::partition) or
/// [`cuts`](crate::cuts), which have 64 bits, or from those of a [`Test`](crate::Test).
///
/// `+`, `-` and `*` take another or an `i64`, and wrap in the wider of their types.
#[derive(Clone, Copy, Debug)]
pub struct Integer<'a>(pub(super) Expression<'a>);

/// A comparison of [`Integer`]s, or several that are joined by `&`, `|` and `!`.
#[derive(Clone, Copy, Debug)]
pub struct Condition<'a>(pub(super) Expression<'a>);

#[derive(Clone, Copy, Debug)]
pub struct Expression<'a> {
    pub(super) graph: &'a RefCell<Graph>,
    pub(super) id: Id,
}

impl Expression<'_> {
    fn apply(self, op: Operator, other: Self) -> Self {
        assert!(
            std::ptr::eq(self.graph, other.graph),
            "the operands belong to different conditions"
        );
        let graph = &mut *self.graph.borrow_mut();
        let ty = graph.ty(self.id).max(graph.ty(other.id));
        let operands = [self.id, other.id].map(|id| graph.resize(Operator::Extend, id, ty));
        Self { id: graph.apply(op, &operands), ..self }
    }
}

/// An [`Integer`] or an `i64`.
pub trait Operand<'a> {
    fn beside(self, other: Expression<'a>) -> Expression<'a>;
}

impl<'a> Operand<'a> for Integer<'a> {
    fn beside(self, _: Expression<'a>) -> Expression<'a> {
        self.0
    }
}

impl<'a> Operand<'a> for i64 {
    fn beside(self, other: Expression<'a>) -> Expression<'a> {
        Expression { id: other.graph.borrow_mut().int(ScalarType::I64, self.into()), ..other }
    }
}

impl Integer<'_> {
    /// The value, if this is a constant that fits.
    pub fn as_constant(self) -> Option<i64> {
        self.0.graph.borrow().as_int(self.0.id)?.try_into().ok()
    }
}

/// Signed comparisons with another integer or an `i64`. `!` gives the other three.
impl<'a> Integer<'a> {
    /// The condition that this is less than `other`.
    pub fn lt(self, other: impl Operand<'a>) -> Condition<'a> {
        Condition(self.0.apply(Operator::Lt, other.beside(self.0)))
    }

    /// The condition that this is greater than `other`.
    pub fn gt(self, other: impl Operand<'a>) -> Condition<'a> {
        Condition(other.beside(self.0).apply(Operator::Lt, self.0))
    }

    /// The condition that this equals `other`.
    pub fn equals(self, other: impl Operand<'a>) -> Condition<'a> {
        Condition(self.0.apply(Operator::Eq, other.beside(self.0)))
    }
}

macro_rules! arithmetic {
    ($($op:ident $method:ident),*) => {$(
        impl<'a, T: Operand<'a>> ops::$op<T> for Integer<'a> {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                Self(self.0.apply(Operator::$op, other.beside(self.0)))
            }
        }
    )*};
}
arithmetic!(Add add, Sub sub, Mul mul);

/// The remainder of a division that rounds down, so that it has the sign of the divisor. A divisor
/// of zero acts as one.
impl<'a, T: Operand<'a>> ops::Rem<T> for Integer<'a> {
    type Output = Self;

    fn rem(self, other: T) -> Self {
        Self(self.0.apply(Operator::Mod, other.beside(self.0)))
    }
}

impl ops::BitAnd for Condition<'_> {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0.apply(Operator::And, other.0))
    }
}

impl ops::BitOr for Condition<'_> {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0.apply(Operator::Or, other.0))
    }
}

impl ops::Not for Condition<'_> {
    type Output = Self;

    fn not(self) -> Self {
        Self(Expression { id: self.0.graph.borrow_mut().not(self.0.id), ..self.0 })
    }
}
