//! What a query is made of: machine operations on values that may be anything.
//!
//! Terms are not the solver's expressions. They have no ranges and no normal form, and are folded
//! only where an operand is a constant, so a mistake of the solver's cannot be repeated here.

use crate::{
    ir::arith::Sign,
    machine::{Operator, Scalar, ScalarType},
};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Index;

/// Operands come before their users in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Constant(Scalar),
    /// Any value. Its operands, such as the subscripts of a load, only tell it from others.
    Free(usize),
    Apply(Operator),
    /// A sum, difference or product that is only looked at where it fits as signed.
    Exact(Operator),
    /// Whether a sum, difference or product fits its type.
    Fits(Operator, Sign),
    /// A bisection. Its operands are the bounds, a free point, and a predicate of that point.
    Search,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TermNode {
    pub head: Symbol,
    pub ty: ScalarType,
    pub operands: Vec<Term>,
}

#[derive(Default)]
pub struct Terms {
    nodes: Vec<TermNode>,
    known: FxHashMap<TermNode, Term>,
    names: usize,
}

/// Values of free terms. One that is missing is zero.
pub type Assignment = FxHashMap<Term, Scalar>;

impl Index<Term> for Terms {
    type Output = TermNode;

    fn index(&self, term: Term) -> &TermNode {
        &self.nodes[term.0]
    }
}

impl Terms {
    pub fn add(&mut self, head: Symbol, ty: ScalarType, operands: &[Term]) -> Term {
        let truth = |at: usize| self.as_int(operands[at]).map(|value| value != 0);
        match head {
            Symbol::Apply(Operator::Select) if operands[1] == operands[2] => return operands[1],
            Symbol::Apply(Operator::Select) if truth(0).is_some() => {
                return operands[if truth(0) == Some(true) { 1 } else { 2 }];
            }
            Symbol::Apply(op @ (Operator::And | Operator::Or)) if ty == ScalarType::BOOL => {
                if let Some(at) = (0..2).find(|&at| truth(at).is_some()) {
                    return operands
                        [if truth(at) == Some(op == Operator::Or) { at } else { 1 - at }];
                } else if operands[0] == operands[1] {
                    return operands[0];
                }
            }
            _ => {}
        }
        let node = TermNode { head, ty, operands: operands.to_vec() };
        let constants = operands.iter().map(|&operand| self.as_scalar(operand)).collect();
        match (head, constants) {
            (Symbol::Apply(_) | Symbol::Exact(_) | Symbol::Fits(..), Some::<Vec<_>>(values)) => {
                self.constant(ty, self.compute(&node, &values))
            }
            _ => *self.known.entry(node).or_insert_with_key(|node| {
                self.nodes.push(node.clone());
                Term(self.nodes.len() - 1)
            }),
        }
    }

    pub fn constant(&mut self, ty: ScalarType, value: Scalar) -> Term {
        self.add(Symbol::Constant(value), ty, &[])
    }

    pub fn int(&mut self, ty: ScalarType, value: i128) -> Term {
        self.constant(ty, Scalar::Int(ty.wrap(value)))
    }

    pub fn bool(&mut self, value: bool) -> Term {
        self.constant(ScalarType::BOOL, Scalar::of_bool(value))
    }

    /// A head that no term has yet.
    pub fn fresh(&mut self) -> Symbol {
        self.names += 1;
        Symbol::Free(self.names)
    }

    pub fn free(&mut self, ty: ScalarType) -> Term {
        let head = self.fresh();
        self.add(head, ty, &[])
    }

    /// Any operation but a cast.
    pub fn apply<const N: usize>(&mut self, op: Operator, operands: [Term; N]) -> Term {
        let ty = if op.is_comparison() { ScalarType::BOOL } else { self[operands[N - 1]].ty };
        self.add(Symbol::Apply(op), ty, &operands)
    }

    /// Extends or truncates an integer.
    pub fn resize(&mut self, term: Term, sign: Sign, ty: ScalarType) -> Term {
        let op = match (ty.bits().cmp(&self[term].ty.bits()), sign) {
            (std::cmp::Ordering::Equal, _) => return term,
            (std::cmp::Ordering::Less, _) => Operator::Truncate,
            (_, Sign::Signed) => Operator::Extend,
            (_, Sign::Unsigned) => Operator::ExtendU,
        };
        self.add(Symbol::Apply(op), ty, &[term])
    }

    pub fn not(&mut self, condition: Term) -> Term {
        let all_ones = self.bool(true);
        self.apply(Operator::Xor, [condition, all_ones])
    }

    pub fn all(&mut self, conditions: impl IntoIterator<Item = Term>) -> Term {
        conditions.into_iter().fold(self.bool(true), |a, b| self.apply(Operator::And, [a, b]))
    }

    pub fn any(&mut self, conditions: impl IntoIterator<Item = Term>) -> Term {
        conditions.into_iter().fold(self.bool(false), |a, b| self.apply(Operator::Or, [a, b]))
    }

    pub fn implies(&mut self, premise: Term, conclusion: Term) -> Term {
        let is_void = self.not(premise);
        self.apply(Operator::Or, [is_void, conclusion])
    }

    pub fn at_most(&mut self, a: Term, b: Term) -> Term {
        let is_above = self.apply(Operator::Lt, [b, a]);
        self.not(is_above)
    }

    /// `op` of a term and a constant.
    pub fn with(&mut self, op: Operator, term: Term, constant: i128) -> Term {
        let constant = self.int(self[term].ty, constant);
        self.apply(op, [term, constant])
    }

    pub fn as_scalar(&self, term: Term) -> Option<Scalar> {
        if let Symbol::Constant(value) = self[term].head { Some(value) } else { None }
    }

    pub fn as_int(&self, term: Term) -> Option<i128> {
        self.as_scalar(term).filter(|_| self[term].ty.is_integer()).map(Scalar::int)
    }

    /// `roots` and their operands, operands first. Only what `is_open` accepts is looked into.
    pub fn below(&self, roots: &[Term], is_open: impl Fn(&TermNode) -> bool) -> Vec<Term> {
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
        let is_free = |node: &TermNode| matches!(node.head, Symbol::Free(_));
        let all = self.below(&[root], |node| !is_free(node));
        let searches = all.iter().filter(|&&term| self[term].head == Symbol::Search);
        let points = searches.map(|&search| self[search].operands[2]).collect_vec();
        all.into_iter().filter(|term| is_free(&self[*term]) && !points.contains(term)).collect()
    }

    pub fn substitute(&mut self, root: Term, old: Term, new: Term) -> Term {
        self.rebuild(root, FxHashMap::from_iter([(old, new)]), |head| head)
    }

    /// `root`, with arithmetic that wraps wherever it does not fit.
    pub fn wrapping(&mut self, root: Term) -> Term {
        let total = |head| if let Symbol::Exact(op) = head { Symbol::Apply(op) } else { head };
        self.rebuild(root, FxHashMap::default(), total)
    }

    fn rebuild(
        &mut self,
        root: Term,
        mut images: FxHashMap<Term, Term>,
        image: fn(Symbol) -> Symbol,
    ) -> Term {
        for term in self.below(&[root], |_| true) {
            if !images.contains_key(&term) {
                let TermNode { head, ty, operands } = self[term].clone();
                let operands = operands.iter().map(|operand| images[operand]).collect_vec();
                images.insert(term, self.add(image(head), ty, &operands));
            }
        }
        images[&root]
    }

    /// The value of each of `terms`, which is a result of [`Self::below`], at a point.
    pub fn evaluate(&self, terms: &[Term], point: &Assignment) -> Assignment {
        let mut values = Assignment::default();
        for &term in terms {
            let node = &self[term];
            let value = match node.head {
                Symbol::Constant(value) => value,
                Symbol::Free(_) => point.get(&term).copied().unwrap_or_else(|| zero(node.ty)),
                Symbol::Search => self.bisect(node, &values, point),
                _ => self.compute(node, &node.operands.iter().map(|it| values[it]).collect_vec()),
            };
            values.insert(term, value);
        }
        values
    }

    fn bisect(&self, search: &TermNode, values: &Assignment, point: &Assignment) -> Scalar {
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

    fn compute(&self, node: &TermNode, operands: &[Scalar]) -> Scalar {
        let from = self[node.operands[0]].ty;
        match node.head {
            Symbol::Apply(op) | Symbol::Exact(op) => op.evaluate(from, node.ty, operands),
            Symbol::Fits(op, sign) => {
                let [a, b] = [operands[0], operands[1]].map(Scalar::int);
                let (wrapped, bits) =
                    (op.evaluate(from, from, operands).int(), |it| from.unsigned(it));
                Scalar::of_bool(match (op, sign) {
                    (Operator::Add, Sign::Signed) => a.checked_add(b) == Some(wrapped),
                    (Operator::Sub, Sign::Signed) => a.checked_sub(b) == Some(wrapped),
                    (_, Sign::Signed) => a.checked_mul(b) == Some(wrapped),
                    (Operator::Add, _) => bits(a).checked_add(bits(b)) == Some(bits(wrapped)),
                    (Operator::Sub, _) => bits(a) >= bits(b),
                    _ => bits(a).checked_mul(bits(b)) == Some(bits(wrapped)),
                })
            }
            _ => unreachable!("the term is no operation"),
        }
    }
}

pub fn zero(ty: ScalarType) -> Scalar {
    if ty.is_integer() { Scalar::Int(0) } else { Scalar::of_float(0.0) }
}
