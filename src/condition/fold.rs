//! Local identities that every expression gets as it is built.

#[cfg(test)]
mod tests;

use super::{Graph, Id, Kind, Node};
use crate::machine::{Operator, Scalar, ScalarType};

/// The deepest tree of selects that a comparison is pushed into.
const MAX_SELECT_DEPTH: u32 = 12;

impl Graph {
    /// Something simpler than `node`, if there is one. Otherwise orders its operands.
    pub(super) fn fold(&mut self, node: &mut Node) -> Option<Id> {
        let op = match node.kind {
            Kind::Apply(op) => op,
            Kind::Search { point } => return self.fold_search(point, node.operands()),
            Kind::Constant(_) | Kind::Variable(_) => panic!("{node:?} has its own constructor"),
        };
        if node.operands().iter().all(|&operand| self.as_scalar(operand).is_some()) {
            let values: Vec<_> =
                node.operands().iter().filter_map(|&operand| self.as_scalar(operand)).collect();
            let value = op.evaluate(self.ty(node.operands()[0]), node.ty, &values);
            return Some(self.constant(node.ty, value));
        }
        if op.is_commutative() {
            node.operands_mut()
                .sort_by_key(|&operand| (self.as_scalar(operand).is_some(), operand));
        }
        match *node.operands() {
            [a] => self.fold_unary(op, a, node.ty),
            [a, b] if self.ty(a).is_integer() => self.fold_binary(op, a, b),
            [condition, a, b] if op == Operator::Select => self.fold_select(condition, a, b),
            _ => None,
        }
    }

    fn fold_unary(&mut self, op: Operator, a: Id, to: ScalarType) -> Option<Id> {
        use Operator::{Extend, ExtendU, Truncate};
        let inner = self[a];
        match (op, inner.parts()) {
            (Extend | ExtendU | Truncate | Operator::FConvert, _) if inner.ty == to => Some(a),
            (Operator::Abs, _) if self.interval(a).lo >= 0 => Some(a),
            (ExtendU, _) if self.interval(a).lo >= 0 => Some(self.cast(Extend, a, to)),
            (Extend | Truncate, (Some(extend @ (Extend | ExtendU)), &[x])) => {
                Some(self.resize(extend, x, to))
            }
            (Truncate, (Some(Truncate), &[x])) => Some(self.cast(Truncate, x, to)),
            (Extend, (Some(Truncate), &[x])) if self.interval(x).fits(inner.ty) => {
                Some(self.resize(Extend, x, to))
            }
            _ => None,
        }
    }

    fn fold_binary(&mut self, op: Operator, a: Id, b: Id) -> Option<Id> {
        use Operator::*;
        let ty = self.ty(a);
        let opposite = self.as_negation(a) == Some(b) || self.as_negation(b) == Some(a);
        let (left, right) = (self.interval(a), self.interval(b));
        match (op, self.as_int(b)) {
            (Add | Sub | Or | Xor | Shl | Shr | ShrU, Some(0)) | (And, Some(-1)) => Some(a),
            (Mul | Div | FloorDiv | CeilDiv | DivU, Some(1)) => Some(a),
            (Xor, Some(-1)) => self.as_negation(a),
            (And | Or | Min | Max | MinU | MaxU, _) if a == b => Some(a),
            (Sub | Xor, _) if a == b => Some(self.int(ty, 0)),
            (Eq | Lt | LtU, _) if a == b => Some(self.bool(op == Eq)),
            (And | Or, _) if opposite => Some(self.bool(op == Or)),
            (Min | Max, _) if left.hi <= right.lo => Some(if op == Min { a } else { b }),
            (Min | Max, _) if right.hi <= left.lo => Some(if op == Min { b } else { a }),
            (Rem | Mod | RemU, _) if 0 <= left.lo && left.hi < right.lo => Some(a),
            (Eq | Lt | LtU, Some(limit)) => self.test_flag(a, MAX_SELECT_DEPTH, &|value| {
                op.evaluate(ty, ScalarType::BOOL, &[value, Scalar::Int(limit)])
            }),
            _ => None,
        }
    }

    /// If `flag` is one of some constants, picked by conditions: `test` of it, as their formula.
    fn test_flag(&mut self, flag: Id, depth: u32, test: &dyn Fn(Scalar) -> Scalar) -> Option<Id> {
        let (node, depth) = (self[flag], depth.checked_sub(1)?);
        if let Kind::Constant(value) = node.kind {
            return Some(self.constant(ScalarType::BOOL, test(value)));
        }
        let (condition, arms) = match node.parts() {
            _ if node.ty == ScalarType::BOOL => (flag, [self.bool(true), self.bool(false)]),
            (Some(Operator::Select), &[condition, a, b]) => (condition, [a, b]),
            (Some(cast @ (Operator::Extend | Operator::ExtendU | Operator::Truncate)), &[x]) => {
                let from = self.ty(x);
                return self
                    .test_flag(x, depth, &|value| test(cast.evaluate(from, node.ty, &[value])));
            }
            _ => return None,
        };
        let if_true = self.test_flag(arms[0], depth, test)?;
        let if_false = self.test_flag(arms[1], depth, test)?;
        Some(self.select(condition, if_true, if_false))
    }

    fn fold_select(&mut self, condition: Id, a: Id, b: Id) -> Option<Id> {
        if let Some(value) = self.as_bool(condition) {
            return Some(if value { a } else { b });
        } else if a == b {
            return Some(a);
        } else if let Some(opposite) = self.as_negation(condition) {
            return Some(self.select(opposite, b, a));
        } else if self.ty(a) != ScalarType::BOOL {
            return None;
        }
        // Expressions are never poison, so a select with a constant arm is `and` or `or`.
        let (taken, value, other) = match (self.as_bool(a), self.as_bool(b)) {
            (Some(value), _) => (true, value, b),
            (_, Some(value)) => (false, value, a),
            _ => return None,
        };
        let side = self.is(condition, taken == value);
        Some(if value { self.or(side, other) } else { self.and(side, other) })
    }

    /// Searches at compile time when all is constant.
    fn fold_search(&mut self, point: Id, operands: &[Id]) -> Option<Id> {
        let &[lower, upper, predicate] = operands else { return None };
        if lower == upper || self.as_bool(predicate) == Some(false) {
            return Some(upper);
        }
        let (mut lo, mut hi) = (self.as_int(lower)?, self.as_int(upper)?);
        while lo < hi {
            let middle = lo.midpoint(hi - 1);
            let value_of = |variable| (variable == point).then_some(Scalar::Int(middle));
            if self.evaluate(predicate, &value_of)?.int() != 0 {
                hi = middle
            } else {
                lo = middle + 1
            }
        }
        Some(self.int(self.ty(upper), hi))
    }
}
