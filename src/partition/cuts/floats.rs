//! The shape of a float, and comparisons of floats.
//!
//! Rounding preserves order, so a float operation is monotone wherever its real counterpart is.
//! The search evaluates the program's own predicate, and so is exact to the bit. A rising term
//! plus a falling one is declined: after rounding it may cross a limit any number of times.

use super::{
    Formula,
    formula::{always, both, either},
    monotone::{Shape, Stretch},
    solver::{Result, Solver},
};
use crate::{
    condition::Id,
    machine::{Interval, Operator, Relation, ScalarType},
    partition::Declined,
};

/// The most stretches that a value may have.
const MAX_STRETCHES: usize = 8;

impl Solver<'_> {
    /// A test that decides between two values on the way to a float in `condition`, and what
    /// `condition` is in either case.
    pub fn float_cases(&mut self, condition: Id) -> Option<(Id, [Id; 2])> {
        let graph = &*self.graph;
        let is_arithmetic =
            |id| self.varies(id) && (id == condition || graph.ty(id) != ScalarType::BOOL);
        let floats = graph
            .reachable([condition], is_arithmetic)
            .into_iter()
            .filter(|&id| !graph.ty(id).is_integer());
        let is_choice = |&id: &Id| {
            matches!(
                graph[id].op(),
                Some(Operator::Select | Operator::Min | Operator::Max | Operator::Abs)
            )
        };
        let choice = graph.reachable(floats, is_arithmetic).into_iter().find(is_choice)?;
        let node = graph[choice];
        let (test, arms) = match node.parts() {
            (_, &[test, a, b]) => (test, [a, b]),
            (Some(Operator::Min), &[a, b]) => (self.graph.at_most(a, b), [a, b]),
            (_, &[a, b]) => (self.graph.at_most(b, a), [a, b]),
            (_, operands) => {
                let (a, zero) = (operands[0], self.graph.int(node.ty, 0));
                (self.graph.at_most(zero, a), [a, self.graph.apply(Operator::Sub, &[zero, a])])
            }
        };
        Some((test, arms.map(|arm| self.graph.substitute(condition, choice, arm))))
    }

    pub fn compare_floats(
        &mut self,
        relation: Relation,
        a: Id,
        b: Id,
        value: bool,
    ) -> Result<Formula> {
        let (relation, a, b) =
            if self.varies(a) { (relation, a, b) } else { (relation.swapped(), b, a) };
        if self.graph.depth(a).max(self.graph.depth(b)) > self.host.depth(self.graph) {
            return Err(Declined::NotMonotone);
        }
        let mut shape = self.shape_of_float(a)?;
        if self.varies(b) {
            let other = self.shape_of_float(b)?;
            let other = self.reversed(other, true);
            shape = self.common_shape(shape, &other)?;
        }
        // An infinity, and so any NaN that it causes, shows at the end of a stretch.
        let is_ordered = self.graph.apply(Operator::FCompare(Relation::ORDERED), &[a, b]);
        self.require_at_ends(&shape, is_ordered)?;

        let guesses = (!self.varies(b)).then(|| self.guesses(a, b)).flatten();
        let mut reach = |relation, value: bool| {
            let predicate = self.graph.apply(Operator::FCompare(relation), &[a, b]);
            let predicate = self.at(predicate, self.point);
            let predicate = self.graph.is(predicate, value);
            let shape = self.reversed(shape.clone(), !value);
            self.crossings(&shape, predicate, guesses.as_deref())
        };
        match [relation.less, relation.equal, relation.greater].map(|holds| holds == value) {
            [true, true, true] => Ok(always()),
            [false, false, false] => Ok(Formula::new()),
            [false, true, false] => {
                both(&reach(Relation::AT_LEAST, true), &reach(Relation::GREATER, false))
            }
            [true, false, true] => {
                either(reach(Relation::AT_LEAST, false), reach(Relation::GREATER, true))
            }
            [_, equal, greater] => Ok(reach(
                if equal == greater { Relation::AT_LEAST } else { Relation::GREATER },
                greater,
            )),
        }
    }

    pub fn shape_of_float(&mut self, id: Id) -> Result<Shape> {
        self.spend()?;
        let node = self.graph[id];
        match node.parts() {
            (None, _) => Err(Declined::DependsOnData),
            (Some(op @ (Operator::ToFloat | Operator::ToFloatU)), &[a]) => {
                match &self.read(a, op == Operator::ToFloatU)?[..] {
                    [case] if case.when == always() => self.shape_of_sum(&case.value),
                    // An unsigned value whose sign is unknown: expect that it does not wrap.
                    _ if op == Operator::ToFloatU => {
                        let [case] = &self.read(a, false)?[..] else {
                            return Err(Declined::NotMonotone);
                        };
                        self.require_within(
                            &case.value,
                            Interval::new(0, self.graph.ty(a).greatest()),
                        )?;
                        if case.when == always() {
                            self.shape_of_sum(&case.value)
                        } else {
                            Err(Declined::NotMonotone)
                        }
                    }
                    _ => Err(Declined::NotMonotone),
                }
            }
            (
                Some(
                    Operator::FConvert
                    | Operator::Sqrt
                    | Operator::Floor
                    | Operator::Ceil
                    | Operator::FTrunc
                    | Operator::Round
                    | Operator::RoundEven,
                ),
                &[a],
            ) => self.shape_of_float(a),
            // What shows a rounded product to rise or fall shows it of the exact one too.
            (Some(Operator::Fma), &[a, b, c]) => {
                let product = self.graph.apply(Operator::FMul, &[a, b]);
                let sum = self.graph.apply(Operator::FAdd, &[product, c]);
                self.shape_of_float(sum)
            }
            (Some(Operator::FNeg), &[a]) => {
                self.shape_of_float(a).map(|shape| self.reversed(shape, true))
            }
            (Some(Operator::FAbs), &[a]) => self.shape_of_magnitude(a),
            (Some(op @ (Operator::FAdd | Operator::FSub)), &[a, b]) => {
                let left = self.varies(a).then(|| self.shape_of_float(a)).transpose()?;
                let right = self.varies(b).then(|| self.shape_of_float(b)).transpose()?;
                match (left, right.map(|shape| self.reversed(shape, op == Operator::FSub))) {
                    (Some(left), Some(right)) => self.common_shape(left, &right),
                    (left, right) => Ok(left.or(right).expect("an operand varies")),
                }
            }
            (Some(Operator::FMul), &[a, b]) if !self.varies(a) => {
                self.shape_of_multiple(Operator::FMul, b, a)
            }
            (Some(op @ (Operator::FMul | Operator::FDiv)), &[a, b]) if !self.varies(b) => {
                self.shape_of_multiple(op, a, b)
            }
            (Some(Operator::FMul), &[a, b]) => {
                let base = a.min(b);
                let (is_odd, is_negative) = self.as_power(id, base)?;
                let shape =
                    if is_odd { self.shape_of_float(base) } else { self.shape_of_magnitude(base) }?;
                Ok(self.reversed_if(shape, is_negative))
            }
            (Some(Operator::FDiv), &[a, b]) if !self.varies(a) => self.shape_of_reciprocal(a, b),
            (Some(Operator::FDiv), _) => Err(Declined::NotMonotone),
            _ => Err(Declined::UnsupportedOperation),
        }
    }

    fn shape_of_multiple(&mut self, op: Operator, value: Id, scale: Id) -> Result<Shape> {
        let (shape, is_negative) = (self.shape_of_float(value)?, self.sign_of_scale(op, scale)?);
        Ok(self.reversed_if(shape, is_negative))
    }

    /// A magnitude falls until its value passes zero, and rises after.
    fn shape_of_magnitude(&mut self, value: Id) -> Result<Shape> {
        let shape = self.shape_of_float(value)?;
        let values = self.graph.range(value).float();
        if values.lo >= 0.0 || values.hi <= 0.0 {
            return Ok(self.reversed(shape, values.hi <= 0.0));
        } else if 2 * shape.len() > MAX_STRETCHES {
            return Err(Declined::TooManyCases);
        }
        let zero = self.graph.float(self.graph.ty(value), 0.0);
        let is_positive = self.graph.apply(Operator::FCompare(Relation::GREATER), &[value, zero]);
        let is_positive = self.at(is_positive, self.point);
        let [falls, rises] = [false, true].map(|value| self.graph.bool(value));
        let guess = self.guesses(value, zero).filter(|it| it.len() == 1 && shape.len() == 1);
        let halves = |stretch: Stretch| {
            let turn = self.search(stretch, is_positive, guess.as_ref().map(|it| it[0]));
            [
                Stretch { end: turn, rises: falls, ..stretch },
                Stretch { start: turn, rises, ..stretch },
            ]
        };
        Ok(shape.into_iter().flat_map(halves).collect())
    }

    /// For a product of `base` with itself and with invariants: whether its power is odd, and
    /// whether its coefficient is negative.
    fn as_power(&mut self, id: Id, base: Id) -> Result<(bool, Id)> {
        let node = self.graph[id];
        let (op, a, b) = match node.parts() {
            _ if id == base => return Ok((true, self.graph.bool(false))),
            (Some(Operator::FMul), &[a, b]) if !self.varies(a) || a == base && self.varies(b) => {
                (Operator::FMul, b, a)
            }
            (Some(op @ (Operator::FMul | Operator::FDiv)), &[a, b]) => (op, a, b),
            _ => return Err(Declined::NotMonotone),
        };
        let (is_odd, is_negative) = self.as_power(a, base)?;
        if op == Operator::FMul && b == base {
            return Ok((!is_odd, is_negative));
        } else if self.varies(b) {
            return Err(Declined::NotMonotone);
        }
        let flips = self.sign_of_scale(op, b)?;
        Ok((is_odd, self.graph.apply(Operator::Xor, &[is_negative, flips])))
    }

    /// Whether an invariant factor or divisor is negative.
    fn sign_of_scale(&mut self, op: Operator, scale: Id) -> Result<Id> {
        let [zero, infinity] =
            [0.0, f64::INFINITY].map(|value| self.graph.float(self.graph.ty(scale), value));
        // Zero times infinity and zero over zero would be NaN in the middle of a stretch.
        let magnitude = self.graph.apply(Operator::FAbs, &[scale]);
        let ordered = if op == Operator::FMul { [magnitude, infinity] } else { [zero, magnitude] };
        let is_harmless = self.graph.apply(Operator::FCompare(Relation::LESS), &ordered);
        self.require(is_harmless)?;
        Ok(self.graph.apply(Operator::FCompare(Relation::LESS), &[scale, zero]))
    }

    /// An invariant over a value that is expected to stay positive.
    fn shape_of_reciprocal(&mut self, numerator: Id, value: Id) -> Result<Shape> {
        let (shape, zero) =
            (self.shape_of_float(value)?, self.graph.float(self.graph.ty(value), 0.0));
        let is_positive = self.graph.apply(Operator::FCompare(Relation::GREATER), &[value, zero]);
        self.require_at_ends(&shape, is_positive).map_err(|_| Declined::NotMonotone)?;
        let falls = self.graph.apply(Operator::FCompare(Relation::AT_LEAST), &[numerator, zero]);
        Ok(self.reversed_if(shape, falls))
    }
}
