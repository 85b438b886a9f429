//! Expressions, shared: equal expressions have equal ids, and operands come before their users.
//!
//! Each expression is folded as it is added, and gets a range and a [`Dependence`].

use super::{Dependence, Id, Kind, Node};
use crate::machine::{Interval, Operator, Range, Scalar, ScalarType};
use rustc_hash::FxHashMap;
use std::ops::Index;

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub ty: ScalarType,
    pub range: Range,
    pub dependence: Dependence,
    /// For an index: it is at least the first of these integers, and less than the second.
    pub bounds: Option<(Id, Id)>,
}

impl Variable {
    /// Any value of a type.
    pub fn new(ty: ScalarType, dependence: Dependence) -> Self {
        Self { ty, range: Range::of_type(ty), dependence, bounds: None }
    }
}

#[derive(Clone, Copy, Debug)]
struct Analysed {
    node: Node,
    range: Range,
    dependence: Dependence,
    height: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    entries: Vec<Analysed>,
    ids: FxHashMap<Node, Id>,
    variables: Vec<Variable>,
    /// What [`Graph::surely_at_most`] has answered.
    pub(super) order: FxHashMap<(Id, Id), bool>,
}

impl Index<Id> for Graph {
    type Output = Node;

    fn index(&self, id: Id) -> &Node {
        &self.entry(id).node
    }
}

/// Reading.
impl Graph {
    fn entry(&self, id: Id) -> &Analysed {
        &self.entries[usize::from(id)]
    }

    pub fn ty(&self, id: Id) -> ScalarType {
        self[id].ty
    }

    pub fn range(&self, id: Id) -> Range {
        self.entry(id).range
    }

    pub fn interval(&self, id: Id) -> Interval {
        self.range(id).int()
    }

    pub fn dependence(&self, id: Id) -> Dependence {
        self.entry(id).dependence
    }

    /// The depth of the innermost loop in which the value changes.
    pub fn depth(&self, id: Id) -> u32 {
        self.dependence(id).depth()
    }

    /// The length of the longest chain of operations, which bounds recursion over `id`.
    pub fn height(&self, id: Id) -> u32 {
        self.entry(id).height
    }

    pub fn as_scalar(&self, id: Id) -> Option<Scalar> {
        match self[id].kind {
            Kind::Constant(value) => Some(value),
            _ => None,
        }
    }

    pub fn as_int(&self, id: Id) -> Option<i128> {
        self.as_scalar(id).filter(|_| self.ty(id).is_integer()).map(Scalar::int)
    }

    pub fn as_bool(&self, id: Id) -> Option<bool> {
        self.as_int(id).map(|value| value != 0)
    }

    pub fn as_variable(&self, id: Id) -> Option<&Variable> {
        match self[id].kind {
            Kind::Variable(number) => Some(&self.variables[number as usize]),
            _ => None,
        }
    }

    /// The condition that `id` negates.
    pub fn as_negation(&self, id: Id) -> Option<Id> {
        match self[id].parts() {
            (Some(Operator::Xor), &[a, b])
                if self.ty(id) == ScalarType::BOOL && self.as_bool(b) == Some(true) =>
            {
                Some(a)
            }
            _ => None,
        }
    }

    /// Whether ranges alone prove that a sum, difference or product does not wrap as signed.
    pub fn surely_exact(&self, node: &Node) -> bool {
        let combine = match node.op() {
            Some(Operator::Add) => Interval::plus,
            Some(Operator::Sub) => Interval::minus,
            Some(Operator::Mul) => Interval::times,
            _ => return false,
        };
        let [a, b] = [0, 1].map(|at| self.interval(node.operands()[at]));
        combine(a, b).is_some_and(|result| result.fits(node.ty))
    }

    /// The range of an operation or a search, given those of its operands.
    pub fn range_from(&self, node: &Node, range_of: impl Fn(Id) -> Range) -> Range {
        let operands = node.operands();
        let from = self.ty(operands[0]);
        match node.parts() {
            (Some(op), &[a, b]) if a == b => Range::apply_to_self(op, from, node.ty, range_of(a)),
            (Some(op), _) => {
                let ranges = [0, 1, 2].map(|at| range_of(operands[at.min(operands.len() - 1)]));
                Range::apply(op, from, node.ty, &ranges[..operands.len()])
            }
            (None, _) => range_of(operands[0]).hull(range_of(operands[1])),
        }
    }
}

/// Building.
impl Graph {
    pub fn constant(&mut self, ty: ScalarType, value: Scalar) -> Id {
        let node = Node::new(Kind::Constant(value), ty, &[]);
        self.intern(Analysed {
            node,
            range: Range::point(value),
            dependence: Dependence::default(),
            height: 0,
        })
    }

    /// `value`, wrapped to `ty`.
    pub fn int(&mut self, ty: ScalarType, value: i128) -> Id {
        self.constant(ty, Scalar::Int(ty.wrap(value)))
    }

    pub fn bool(&mut self, value: bool) -> Id {
        self.constant(ScalarType::BOOL, Scalar::of_bool(value))
    }

    pub fn float(&mut self, ty: ScalarType, value: f64) -> Id {
        self.constant(ty, Scalar::of_float(ty.round(value)))
    }

    /// A variable that is distinct from all others.
    pub fn variable(&mut self, variable: Variable) -> Id {
        let node = Node::new(Kind::Variable(self.variables.len() as u32), variable.ty, &[]);
        self.variables.push(variable);
        self.intern(Analysed {
            node,
            range: variable.range,
            dependence: variable.dependence,
            height: 0,
        })
    }

    /// A variable of type `ty` that runs from `lower` up to `upper`, integers of any width.
    pub fn index(&mut self, ty: ScalarType, dependence: Dependence, lower: Id, upper: Id) -> Id {
        let lo = self.interval(lower).lo.clamp(ty.least(), ty.greatest());
        let hi = self.interval(upper).hi.saturating_sub(1).clamp(lo, ty.greatest());
        let range = Range::Int(Interval::new(lo, hi));
        self.variable(Variable { ty, range, dependence, bounds: Some((lower, upper)) })
    }

    /// Adds an operation or a search, or gives something simpler with the same value.
    pub fn add(&mut self, mut node: Node) -> Id {
        if let Some(simpler) = self.fold(&mut node) {
            return simpler;
        }
        let range = self.range_from(&node, |operand| self.range(operand));
        if let Range::Int(interval) = range
            && let Some(value) = interval.as_point()
        {
            return self.int(node.ty, value);
        }
        node.nsw |= self.surely_exact(&node);
        let operands = || node.operands().iter().map(|&operand| self.entry(operand));
        let mut dependence =
            operands().fold(Dependence::default(), |all, operand| all | operand.dependence);
        if let Kind::Search { .. } = node.kind {
            dependence = dependence.without(Dependence::SEARCH);
        }
        let height = 1 + operands().map(|operand| operand.height).max().unwrap_or(0);
        self.intern(Analysed { node, range, dependence, height })
    }

    /// Applies an operation that is not a cast.
    pub fn apply(&mut self, op: Operator, operands: &[Id]) -> Id {
        let ty = if op.is_comparison() {
            ScalarType::BOOL
        } else {
            self.ty(operands[operands.len() - 1])
        };
        self.add(Node::new(Kind::Apply(op), ty, operands))
    }

    pub fn cast(&mut self, op: Operator, operand: Id, to: ScalarType) -> Id {
        self.add(Node::new(Kind::Apply(op), to, &[operand]))
    }

    /// Truncates an integer, or extends it with `extend`.
    pub fn resize(&mut self, extend: Operator, operand: Id, to: ScalarType) -> Id {
        let op = if to.bits() < self.ty(operand).bits() { Operator::Truncate } else { extend };
        self.cast(op, operand, to)
    }

    pub fn not(&mut self, condition: Id) -> Id {
        let all = self.bool(true);
        self.apply(Operator::Xor, &[condition, all])
    }

    /// The condition that `condition` has the given value.
    pub fn is(&mut self, condition: Id, value: bool) -> Id {
        if value { condition } else { self.not(condition) }
    }

    pub fn and(&mut self, a: Id, b: Id) -> Id {
        self.apply(Operator::And, &[a, b])
    }

    pub fn or(&mut self, a: Id, b: Id) -> Id {
        self.apply(Operator::Or, &[a, b])
    }

    pub fn all(&mut self, conditions: impl IntoIterator<Item = Id>) -> Id {
        let always = self.bool(true);
        conditions.into_iter().fold(always, |all, next| self.and(all, next))
    }

    pub fn select(&mut self, condition: Id, if_true: Id, if_false: Id) -> Id {
        self.apply(Operator::Select, &[condition, if_true, if_false])
    }

    fn intern(&mut self, entry: Analysed) -> Id {
        *self.ids.entry(entry.node).or_insert_with(|| {
            self.entries.push(entry);
            Id::from(self.entries.len() - 1)
        })
    }
}
