//! The columns of the table in [`super::ops`]: what is known of every operation of one kind.

use super::{kinds::TestKind, ops::OpKind};
use crate::machine;

#[derive(Clone, Copy)]
pub struct Row {
    /// The function of its operands that it computes, if expressions have one for it.
    pub meaning: Option<machine::Operator>,
    pub role: Role,
    pub cost: Cost,
    pub traps: Traps,
    pub access: Option<Access>,
    pub shapes: Option<Shapes>,
    /// How it tests indices, if it may.
    pub test: Option<&'static dyn TestKind>,
    /// For the LLVM dialect: the operation of `arith` or `math` that means the same on scalars.
    pub counterpart: Option<OpKind>,
}

/// The part that an operation plays in control flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    Constant,
    /// Compares its operands, as a comparison or a minimum does.
    Test,
    Select,
    /// Runs one of its regions.
    Branch,
    Assert,
    /// Returns its first operand, and says something about it.
    Fact,
    /// Says something, and computes nothing.
    Note,
    /// Threads meet at it, and must all meet at the same one.
    Barrier,
}

/// How much work an operation is. The planner has the price of each class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cost {
    /// It becomes part of another instruction, or of none.
    Free,
    Simple,
    Jump,
    Call,
    Quotient,
    Remainder,
}

/// When running an operation is undefined or has an effect, so that it must not be hoisted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Traps {
    /// Only where upstream's interfaces say so.
    Never,
    /// Unless its second operand is a positive constant.
    OnDivisor,
    /// Unless every divisor in its affine map is a positive constant.
    OnMap,
    Maybe,
}

/// An access to one element or vector, in memory or in a tensor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Every operand is part of the address.
    Load,
    /// The first operand is what is stored, and the others are the address.
    Store,
}

/// What an operation has to do with the sizes of tensors and buffers. Upstream's patterns make
/// each of these static once its operands are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shapes {
    /// Its first operands are the dynamic sizes of its result.
    Creates,
    /// Its third group of operands is the dynamic sizes of its result.
    Slices,
    /// It has sizes among its operands.
    Takes,
    /// Its shapes follow from those of its operands.
    Follows,
}

/// The row of an operation that nothing is known about.
pub const OPAQUE: Row = Row {
    meaning: None,
    role: Role::Plain,
    cost: Cost::Simple,
    traps: Traps::Maybe,
    access: None,
    shapes: None,
    test: None,
    counterpart: None,
};
pub const PURE: Row = Row { traps: Traps::Never, ..OPAQUE };
pub const CONSTANT: Row = PURE.role(Role::Constant).free();
pub const CALL: Row = Row { cost: Cost::Call, ..OPAQUE };
pub const BRANCH: Row = Row { cost: Cost::Jump, ..OPAQUE }.role(Role::Branch);
pub const LOAD: Row = Row { access: Some(Access::Load), ..OPAQUE };
pub const STORE: Row = Row { access: Some(Access::Store), ..OPAQUE };
pub const MAP: Row = Row { traps: Traps::OnMap, ..OPAQUE };
pub const FACT: Row = OPAQUE.role(Role::Fact).free();
pub const NOTE: Row = OPAQUE.role(Role::Note).free();
pub const BARRIER: Row = OPAQUE.role(Role::Barrier);

/// The row of an operation that computes `op`.
pub const fn computes(op: machine::Operator) -> Row {
    use machine::Operator::*;
    let (cost, traps) = match op {
        Div | FloorDiv | CeilDiv | DivU => (Cost::Quotient, Traps::OnDivisor),
        Rem | RemU => (Cost::Remainder, Traps::OnDivisor),
        FDiv => (Cost::Quotient, Traps::Never),
        Extend | ExtendU | Truncate | FConvert => (Cost::Free, Traps::Never),
        _ => (Cost::Simple, Traps::Never),
    };
    Row { meaning: Some(op), cost, traps, ..OPAQUE }
}

/// The row of an operation of the LLVM dialect that raising replaces by `kind`.
pub const fn raises_to(kind: OpKind) -> Row {
    Row { counterpart: Some(kind), ..OPAQUE }
}

impl Row {
    pub const fn role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    pub const fn cost(self, cost: Cost) -> Self {
        Self { cost, ..self }
    }

    pub const fn free(self) -> Self {
        self.cost(Cost::Free)
    }

    pub const fn shapes(self, shapes: Shapes) -> Self {
        Self { shapes: Some(shapes), ..self }
    }

    pub const fn traps(self, traps: Traps) -> Self {
        Self { traps, ..self }
    }

    /// It compares its operands, as a test of this kind.
    pub const fn compares(self, kind: &'static dyn TestKind) -> Self {
        self.role(Role::Test).tests(kind)
    }

    pub const fn tests(self, kind: &'static dyn TestKind) -> Self {
        Self { test: Some(kind), ..self }
    }
}
