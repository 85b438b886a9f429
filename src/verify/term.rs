//! What a query is made of: machine operations on values that may be anything.
//!
//! Terms are not the solver's expressions. They have no ranges and no normal form, and are folded
//! only where an operand is a constant, so a mistake of the solver's cannot be repeated here.

use crate::{
    ir::arith::Sign,
    machine::{Op, Scalar, Type},
};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Index;

/// Operands come before their users in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Constant(Scalar),
    /// Any value. Its operands, such as the subscripts of a load, only tell it from others.
    Free(usize),
    Apply(Op),
    /// A sum, difference or product that is only looked at where it fits as signed.
    Exact(Op),
    /// Whether a sum, difference or product fits its type.
    Fits(Op, Sign),
    /// A bisection. Its operands are the bounds, a free point, and a predicate of that point.
    Search,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub head: Head,
    pub ty: Type,
    pub operands: Vec<Term>,
}

#[derive(Default)]
pub struct Terms {
    nodes: Vec<Node>,
    known: FxHashMap<Node, Term>,
    names: usize,
}

/// Values of free terms. One that is missing is zero.
pub type Point = FxHashMap<Term, Scalar>;

impl Index<Term> for Terms {
    type Output = Node;

    fn index(&self, term: Term) -> &Node {
        &self.nodes[term.0]
    }
}

impl Terms {
    pub fn add(&mut self, head: Head, ty: Type, operands: &[Term]) -> Term {
        let truth = |at: usize| self.as_int(operands[at]).map(|value| value != 0);
        match head {
            Head::Apply(Op::Select) if operands[1] == operands[2] => return operands[1],
            Head::Apply(Op::Select) if truth(0).is_some() => {
                return operands[if truth(0) == Some(true) { 1 } else { 2 }];
            }
            Head::Apply(op @ (Op::And | Op::Or)) if ty == Type::BOOL => {
                if let Some(at) = (0..2).find(|&at| truth(at).is_some()) {
                    return operands[if truth(at) == Some(op == Op::Or) { at } else { 1 - at }];
                } else if operands[0] == operands[1] {
                    return operands[0];
                }
            }
            _ => {}
        }
        let node = Node { head, ty, operands: operands.to_vec() };
        let constants = operands.iter().map(|&operand| self.as_scalar(operand)).collect();
        match (head, constants) {
            (Head::Apply(_) | Head::Exact(_) | Head::Fits(..), Some::<Vec<_>>(values)) => {
                self.constant(ty, self.compute(&node, &values))
            }
            _ => *self.known.entry(node).or_insert_with_key(|node| {
                self.nodes.push(node.clone());
                Term(self.nodes.len() - 1)
            }),
        }
    }

    pub fn constant(&mut self, ty: Type, value: Scalar) -> Term {
        self.add(Head::Constant(value), ty, &[])
    }

    pub fn int(&mut self, ty: Type, value: i128) -> Term {
        self.constant(ty, Scalar::Int(ty.wrap(value)))
    }

    pub fn bool(&mut self, value: bool) -> Term {
        self.constant(Type::BOOL, Scalar::of_bool(value))
    }

    /// A head that no term has yet.
    pub fn fresh(&mut self) -> Head {
        self.names += 1;
        Head::Free(self.names)
    }

    pub fn free(&mut self, ty: Type) -> Term {
        let head = self.fresh();
        self.add(head, ty, &[])
    }

    /// Any operation but a cast.
    pub fn apply<const N: usize>(&mut self, op: Op, operands: [Term; N]) -> Term {
        let ty = if op.is_comparison() { Type::BOOL } else { self[operands[N - 1]].ty };
        self.add(Head::Apply(op), ty, &operands)
    }

    /// Extends or truncates an integer.
    pub fn resize(&mut self, term: Term, sign: Sign, ty: Type) -> Term {
        let op = match (ty.bits().cmp(&self[term].ty.bits()), sign) {
            (std::cmp::Ordering::Equal, _) => return term,
            (std::cmp::Ordering::Less, _) => Op::Truncate,
            (_, Sign::Signed) => Op::Extend,
            (_, Sign::Unsigned) => Op::ExtendU,
        };
        self.add(Head::Apply(op), ty, &[term])
    }

    pub fn not(&mut self, condition: Term) -> Term {
        let all_ones = self.bool(true);
        self.apply(Op::Xor, [condition, all_ones])
    }

    pub fn all(&mut self, conditions: impl IntoIterator<Item = Term>) -> Term {
        conditions.into_iter().fold(self.bool(true), |a, b| self.apply(Op::And, [a, b]))
    }

    pub fn any(&mut self, conditions: impl IntoIterator<Item = Term>) -> Term {
        conditions.into_iter().fold(self.bool(false), |a, b| self.apply(Op::Or, [a, b]))
    }

    pub fn implies(&mut self, premise: Term, conclusion: Term) -> Term {
        let is_void = self.not(premise);
        self.apply(Op::Or, [is_void, conclusion])
    }

    pub fn at_most(&mut self, a: Term, b: Term) -> Term {
        let is_above = self.apply(Op::Lt, [b, a]);
        self.not(is_above)
    }

    /// `op` of a term and a constant.
    pub fn with(&mut self, op: Op, term: Term, constant: i128) -> Term {
        let constant = self.int(self[term].ty, constant);
        self.apply(op, [term, constant])
    }

    pub fn as_scalar(&self, term: Term) -> Option<Scalar> {
        if let Head::Constant(value) = self[term].head { Some(value) } else { None }
    }

    pub fn as_int(&self, term: Term) -> Option<i128> {
        self.as_scalar(term).filter(|_| self[term].ty.is_integer()).map(Scalar::int)
    }

    /// `roots` and their operands, operands first. Only what `is_open` accepts is looked into.
    pub fn below(&self, roots: &[Term], is_open: impl Fn(&Node) -> bool) -> Vec<Term> {
        let (mut pending, mut seen) = (roots.to_vec(), FxHashSet::default());
        while let Some(term) = pending.pop() {
            if seen.insert(term) && is_open(&self[term]) {
                pending.extend(&self[term].operands);
            }
        }
        seen.into_iter().sorted().collect()
    }

    /// The free terms that the value of `root` depends on.
    pub fn inputs(&self, root: Term) -> Vec<Term> {
        let is_free = |node: &Node| matches!(node.head, Head::Free(_));
        let all = self.below(&[root], |node| !is_free(node));
        let searches = all.iter().filter(|&&term| self[term].head == Head::Search);
        let points = searches.map(|&search| self[search].operands[2]).collect_vec();
        all.into_iter().filter(|term| is_free(&self[*term]) && !points.contains(term)).collect()
    }

    pub fn substitute(&mut self, root: Term, old: Term, new: Term) -> Term {
        self.rebuild(root, FxHashMap::from_iter([(old, new)]), |head| head)
    }

    /// `root`, with arithmetic that wraps wherever it does not fit.
    pub fn wrapping(&mut self, root: Term) -> Term {
        let total = |head| if let Head::Exact(op) = head { Head::Apply(op) } else { head };
        self.rebuild(root, FxHashMap::default(), total)
    }

    fn rebuild(
        &mut self,
        root: Term,
        mut images: FxHashMap<Term, Term>,
        image: fn(Head) -> Head,
    ) -> Term {
        for term in self.below(&[root], |_| true) {
            if !images.contains_key(&term) {
                let Node { head, ty, operands } = self[term].clone();
                let operands = operands.iter().map(|operand| images[operand]).collect_vec();
                images.insert(term, self.add(image(head), ty, &operands));
            }
        }
        images[&root]
    }

    /// The value of each of `terms`, which is a result of [`Self::below`], at a point.
    pub fn evaluate(&self, terms: &[Term], point: &Point) -> Point {
        let mut values = Point::default();
        for &term in terms {
            let node = &self[term];
            let value = match node.head {
                Head::Constant(value) => value,
                Head::Free(_) => point.get(&term).copied().unwrap_or_else(|| zero(node.ty)),
                Head::Search => self.bisect(node, &values, point),
                _ => self.compute(node, &node.operands.iter().map(|it| values[it]).collect_vec()),
            };
            values.insert(term, value);
        }
        values
    }

    fn bisect(&self, search: &Node, values: &Point, point: &Point) -> Scalar {
        let [lower, upper, variable, predicate] = [0, 1, 2, 3].map(|at| search.operands[at]);
        let (mut lower, mut upper) = (values[&lower].int(), values[&upper].int());
        let (terms, mut point) = (self.below(&[predicate], |_| true), point.clone());
        while lower < upper {
            let middle = lower.wrapping_add_unsigned(upper.abs_diff(lower) / 2);
            point.insert(variable, Scalar::Int(middle));
            match self.evaluate(&terms, &point)[&predicate].int() {
                0 => lower = middle + 1,
                _ => upper = middle,
            }
        }
        Scalar::Int(upper)
    }

    fn compute(&self, node: &Node, operands: &[Scalar]) -> Scalar {
        let from = self[node.operands[0]].ty;
        match node.head {
            Head::Apply(op) | Head::Exact(op) => op.evaluate(from, node.ty, operands),
            Head::Fits(op, sign) => {
                let [a, b] = [operands[0], operands[1]].map(Scalar::int);
                let (wrapped, bits) =
                    (op.evaluate(from, from, operands).int(), |it| from.unsigned(it));
                Scalar::of_bool(match (op, sign) {
                    (Op::Add, Sign::Signed) => a.checked_add(b) == Some(wrapped),
                    (Op::Sub, Sign::Signed) => a.checked_sub(b) == Some(wrapped),
                    (_, Sign::Signed) => a.checked_mul(b) == Some(wrapped),
                    (Op::Add, _) => bits(a).checked_add(bits(b)) == Some(bits(wrapped)),
                    (Op::Sub, _) => bits(a) >= bits(b),
                    _ => bits(a).checked_mul(bits(b)) == Some(bits(wrapped)),
                })
            }
            _ => unreachable!("the term is no operation"),
        }
    }
}

pub fn zero(ty: Type) -> Scalar {
    if ty.is_integer() { Scalar::Int(0) } else { Scalar::of_float(0.0) }
}
