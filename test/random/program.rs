//! A generated nest: a tree of statements over mutable variables, and the calls to make of it.
//!
//! Deleting or replacing any part of the tree leaves a tree, which is what makes shrinking easy.
//! Only the printer turns variables into SSA values.

use crate::scalar::{FloatOp, IntOp, Predicate, Spelling, Type};

/// The `i64` variable that a nest returns. It starts at 1.
pub const RESULT: Variable = Variable { id: 0, ty: Type::I64 };
/// Every buffer is a square of `i64` with this side.
pub const SIDE: usize = 32;

#[derive(Clone, Debug)]
pub struct Nest {
    pub parameters: Vec<Parameter>,
    pub body: Vec<Statement>,
    pub calls: Vec<Call>,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub ty: Type,
    /// Whether every call gives the same value, which is then printed in place.
    pub constant: bool,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub arguments: Vec<u64>,
    /// Whether `Buffer::B` is `Buffer::A`.
    pub aliased: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable {
    pub id: usize,
    pub ty: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Buffer {
    A,
    B,
    /// On the nest's own stack, so it aliases nothing.
    Local,
}

#[derive(Clone, Copy, Debug)]
pub struct Access {
    pub buffer: Buffer,
    pub affine: bool,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub ty: Type,
    pub node: Node,
    pub operands: Vec<Expr>,
}

#[derive(Clone, Copy, Debug)]
pub enum Node {
    Constant(u64),
    Parameter(usize),
    Variable(usize),
    Int(IntOp, Spelling),
    Abs,
    Float(FloatOp),
    /// `a * b + c`, rounded once.
    Fma,
    Compare(Predicate, Spelling),
    /// The outcomes that make it true, as the bits of LLVM's `fcmp` predicates.
    CompareFloats(u8),
    Cast {
        signed: bool,
    },
    Select,
    /// A select that evaluates only the operand that it chooses.
    If,
    /// Operands: row, column.
    Load(Access),
    /// The least or the greatest of some affine expressions.
    Affine {
        least: bool,
    },
    /// The identity. It notes that this parameter is interesting near the operand's values.
    Probe(usize),
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub action: Action,
    pub operands: Vec<Expr>,
    pub bodies: Vec<Vec<Statement>>,
}

#[derive(Clone, Debug)]
pub enum Action {
    /// Declares the variable too, if no enclosing body has.
    Assign(Variable),
    /// Operands: row, column, value.
    Store(Access),
    /// Calls a function that prints the operand.
    Observe,
    Assert,
    If,
    /// Whether all operands are at least zero, or all are zero.
    AffineIf {
        equality: bool,
    },
    /// The cases are consecutive, and the last body is the default.
    Switch {
        first: i64,
    },
    /// Operands: a lower bound, an upper bound and a step for each index. In a parallel loop each
    /// iteration starts with a `RESULT` of zero, and the results are summed.
    Loop(Loop, Vec<Variable>),
    /// Runs the first body, and then, for as long as the operand holds, the second and the first.
    While,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loop {
    For,
    UnsignedFor,
    AffineFor,
    Parallel,
    AffineParallel,
    Forall,
}

impl Loop {
    pub fn is_parallel(self) -> bool {
        matches!(self, Self::Parallel | Self::AffineParallel | Self::Forall)
    }

    pub fn is_affine(self) -> bool {
        matches!(self, Self::AffineFor | Self::AffineParallel)
    }
}

impl Expr {
    pub fn new(ty: Type, node: Node, operands: impl Into<Vec<Self>>) -> Self {
        Self { ty, node, operands: operands.into() }
    }

    pub fn constant(ty: Type, value: i128) -> Self {
        Self::new(ty, Node::Constant(ty.encode(value)), [])
    }

    pub fn int(self, op: IntOp, spelling: Spelling, other: Self) -> Self {
        Self::new(self.ty, Node::Int(op, spelling), [self, other])
    }

    pub fn wrapping(self, op: IntOp, other: Self) -> Self {
        self.int(op, Spelling::Arith, other)
    }

    pub fn cast(self, ty: Type, signed: bool) -> Self {
        if self.ty == ty {
            self
        } else if self.ty == Type::Index && ty.is_float() {
            self.cast(Type::I64, signed).cast(ty, signed)
        } else {
            Self::new(ty, Node::Cast { signed }, [self])
        }
    }
}

impl From<Variable> for Expr {
    fn from(variable: Variable) -> Self {
        Self::new(variable.ty, Node::Variable(variable.id), [])
    }
}

impl Statement {
    pub fn simple(action: Action, operands: impl Into<Vec<Expr>>) -> Self {
        Self { action, operands: operands.into(), bodies: Vec::new() }
    }

    pub fn assign(variable: Variable, value: Expr) -> Self {
        Self::simple(Action::Assign(variable), [value])
    }

    pub fn branch(condition: Expr, then: Vec<Self>, otherwise: Vec<Self>) -> Self {
        Self { action: Action::If, operands: vec![condition], bodies: vec![then, otherwise] }
    }

    /// Whether this statement, or one inside it, assigns `variable`.
    pub fn assigns(&self, variable: Variable) -> bool {
        matches!(self.action, Action::Assign(target) if target == variable)
            || self.bodies.iter().flatten().any(|inner| inner.assigns(variable))
    }
}
