//! One node of an expression, and what an expression varies with.

use super::Id;
use crate::machine::{Operator, Scalar, ScalarType};
use std::ops::BitOr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Constant(Scalar),
    /// Numbered by its [`Graph`](super::Graph).
    Variable(u32),
    Apply(Operator),
    /// The first integer from one operand up to the next at which the third holds, or the second
    /// operand if there is none. The predicate is a function of the variable `point`, and stays
    /// true once it is true.
    Search {
        point: Id,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node {
    pub kind: Kind,
    pub ty: ScalarType,
    /// A sum, difference, product or truncation that does not wrap as signed, or else is poison in
    /// the program. Ranges never rely on this, since a cut may evaluate what the program does not.
    pub nsw: bool,
    arity: u8,
    operands: [Id; 3],
}

impl Node {
    pub fn new(kind: Kind, ty: ScalarType, operands: &[Id]) -> Self {
        let mut padded = [Id::default(); 3];
        padded[..operands.len()].copy_from_slice(operands);
        Self { kind, ty, nsw: false, arity: operands.len() as u8, operands: padded }
    }

    pub fn operands(&self) -> &[Id] {
        &self.operands[..self.arity.into()]
    }

    pub fn operands_mut(&mut self) -> &mut [Id] {
        &mut self.operands[..self.arity.into()]
    }

    pub fn op(&self) -> Option<Operator> {
        match self.kind {
            Kind::Apply(op) => Some(op),
            _ => None,
        }
    }

    /// The operation and its operands, in the form that patterns match.
    pub fn parts(&self) -> (Option<Operator>, &[Id]) {
        (self.op(), self.operands())
    }
}

/// The deepest nest that is analysed. The outermost loop has depth 1.
pub const MAX_DEPTH: u32 = 60;

/// The loops, by depth, whose indices and whose other values an expression uses. Depth 0 stands
/// for what is defined outside the nest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dependence {
    indices: u64,
    data: u64,
}

impl Dependence {
    /// The point of a search, which varies faster than any loop.
    pub const SEARCH: Self = Self::index(MAX_DEPTH + 1);
    /// Whether a fact applies, or what it says, before lowering has settled that.
    pub const FACT: Self = Self::data(MAX_DEPTH + 2);

    /// The start of a segment, which changes between the pieces of a loop but not inside one.
    pub const CURSOR: Self = Self::data(MAX_DEPTH + 3);

    pub const fn index(depth: u32) -> Self {
        Self { indices: 1 << depth, data: 0 }
    }

    pub const fn data(depth: u32) -> Self {
        Self { indices: 0, data: 1 << depth }
    }

    /// The depth of the innermost loop in which the value changes.
    pub fn depth(self) -> u32 {
        (self.indices | self.data | 1).ilog2()
    }

    /// The same, if indices are not counted.
    pub fn data_depth(self) -> u32 {
        (self.data | 1).ilog2()
    }

    pub fn has_index(self) -> bool {
        self.indices != 0
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.indices & other.indices != 0 || self.data & other.data != 0
    }

    pub fn without(self, other: Self) -> Self {
        Self { indices: self.indices & !other.indices, data: self.data & !other.data }
    }
}

impl BitOr for Dependence {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { indices: self.indices | other.indices, data: self.data | other.data }
    }
}
