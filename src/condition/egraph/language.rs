//! The nodes of the e-graph, and how patterns spell them.
//!
//! A term is a [`Node`](crate::condition::Node) without its flag, and without the type that its
//! operands imply, so that one pattern serves every width.

use crate::condition::{Graph, Id};
use crate::machine::{Operator, Range, Scalar, ScalarType};
use egg::{FromOp, FromOpError, Language};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    Constant(ScalarType, Scalar),
    /// An expression of the [`Graph`] that is not looked into.
    Leaf(Id, ScalarType),
    /// A number in a pattern, which takes its type from the match. Never in an e-graph.
    Literal(i128),
    Not,
    Apply(Operator),
    Cast(Operator, ScalarType),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    pub head: Head,
    arity: u8,
    operands: [Id; 3],
}

const SPELLINGS: [(&str, Head); 28] = [
    ("+", Head::Apply(Operator::Add)),
    ("-", Head::Apply(Operator::Sub)),
    ("*", Head::Apply(Operator::Mul)),
    ("/", Head::Apply(Operator::Div)),
    ("floordiv", Head::Apply(Operator::FloorDiv)),
    ("ceildiv", Head::Apply(Operator::CeilDiv)),
    ("u/", Head::Apply(Operator::DivU)),
    ("%", Head::Apply(Operator::Rem)),
    ("mod", Head::Apply(Operator::Mod)),
    ("u%", Head::Apply(Operator::RemU)),
    ("<<", Head::Apply(Operator::Shl)),
    (">>", Head::Apply(Operator::Shr)),
    ("u>>", Head::Apply(Operator::ShrU)),
    ("&", Head::Apply(Operator::And)),
    ("|", Head::Apply(Operator::Or)),
    ("^", Head::Apply(Operator::Xor)),
    ("min", Head::Apply(Operator::Min)),
    ("max", Head::Apply(Operator::Max)),
    ("umin", Head::Apply(Operator::MinU)),
    ("umax", Head::Apply(Operator::MaxU)),
    ("abs", Head::Apply(Operator::Abs)),
    ("=", Head::Apply(Operator::Eq)),
    ("<", Head::Apply(Operator::Lt)),
    ("u<", Head::Apply(Operator::LtU)),
    ("select", Head::Apply(Operator::Select)),
    ("not", Head::Not),
    ("true", Head::Constant(ScalarType::BOOL, Scalar::Int(-1))),
    ("false", Head::Constant(ScalarType::BOOL, Scalar::Int(0))),
];

impl Term {
    pub fn new(head: Head, operands: &[Id]) -> Self {
        let mut padded = [Id::default(); 3];
        padded[..operands.len()].copy_from_slice(operands);
        Self { head, arity: operands.len() as u8, operands: padded }
    }

    pub fn int(ty: ScalarType, value: i128) -> Self {
        Self::new(Head::Constant(ty, Scalar::Int(ty.wrap(value))), &[])
    }

    /// The operation at `id`, whose operands are still those of `graph`.
    pub fn of(graph: &Graph, id: Id) -> Self {
        let node = &graph[id];
        match (graph.as_negation(id), node.op().expect("the expression is an operation")) {
            (Some(condition), _) => Self::new(Head::Not, &[condition]),
            (None, op) if op.is_cast() => Self::new(Head::Cast(op, node.ty), node.operands()),
            (None, op) => Self::new(Head::Apply(op), node.operands()),
        }
    }

    /// The type and range of the term, given those of its operands.
    pub fn bound(&self, operand: impl Fn(Id) -> (ScalarType, Range)) -> (ScalarType, Range) {
        let operands = self.children();
        let (op, to) = match self.head {
            Head::Constant(ty, value) => return (ty, Range::point(value)),
            Head::Leaf(_, ty) => return (ty, Range::of_type(ty)),
            Head::Literal(_) => panic!("a literal has no type"),
            Head::Not => {
                let truth = operand(operands[0]).1.truth();
                return (ScalarType::BOOL, Range::of_truth(truth.map(|value| !value)));
            }
            Head::Cast(op, to) => (op, to),
            Head::Apply(op) if op.is_comparison() => (op, ScalarType::BOOL),
            Head::Apply(op) => (op, operand(operands[operands.len() - 1]).0),
        };
        let (from, first) = operand(operands[0]);
        let range = match *operands {
            [a, b] if a == b => Range::apply_to_self(op, from, to, first),
            [_, b] => Range::apply(op, from, to, &[first, operand(b).1]),
            [_, b, c] => Range::apply(op, from, to, &[first, operand(b).1, operand(c).1]),
            _ => Range::apply(op, from, to, &[first]),
        };
        (to, range)
    }
}

impl Language for Term {
    type Discriminant = Head;

    fn discriminant(&self) -> Head {
        self.head
    }

    fn matches(&self, other: &Self) -> bool {
        self.head == other.head
    }

    fn children(&self) -> &[Id] {
        &self.operands[..self.arity.into()]
    }

    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.operands[..self.arity.into()]
    }
}

impl FromOp for Term {
    type Error = FromOpError;

    fn from_op(text: &str, operands: Vec<Id>) -> Result<Self, FromOpError> {
        let spelled = SPELLINGS.iter().find(|(spelling, _)| *spelling == text);
        match spelled.map(|&(_, head)| head).or_else(|| text.parse().ok().map(Head::Literal)) {
            Some(head) => Ok(Self::new(head, &operands)),
            None => Err(FromOpError::new(text, operands)),
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (SPELLINGS.iter().find(|(_, head)| *head == self.head), self.head) {
            (Some((spelling, _)), _) => f.write_str(spelling),
            (_, Head::Constant(_, Scalar::Int(value)) | Head::Literal(value)) => value.fmt(f),
            (_, head) => write!(f, "{head:?}"),
        }
    }
}
