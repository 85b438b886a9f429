//! Cuts a loop into stretches where a value only rises or only falls, and searches each one.
//!
//! Rounding preserves order, so a float operation is monotone wherever its real counterpart is.
//! The search evaluates the program's own predicate, and so is exact to the bit. A rising term
//! plus a falling one is declined: after rounding it may cross a limit any number of times.

use super::{
    Formula,
    lift::Part,
    solver::{Result, Solver, always, both, either},
};
use crate::{
    condition::{Id, Kind, Node, Polynomial},
    machine::{Interval, Op, Relation, Type},
    partition::{Declined, Pattern},
};

/// The most stretches that a value may have.
const MAX_STRETCHES: usize = 8;

/// From `start` up to `end`, both `i64`, a value never falls if `rises`, and else never rises.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub start: Id,
    pub end: Id,
    pub rises: Id,
}

/// Stretches that cover the loop, in order.
pub type Shape = Vec<Stretch>;

impl Solver<'_> {
    /// The shape of the index itself.
    pub fn whole(&mut self) -> Result<Stretch> {
        if !self
            .graph
            .interval(self.host.upper)
            .hull(self.graph.interval(self.host.lower))
            .fits(Type::I64)
        {
            return Err(Declined::TooWide);
        }
        let end = self.graph.greatest(&[self.host.lower, self.host.upper]);
        let [start, end] =
            [self.host.lower, end].map(|bound| self.graph.resize(Op::Extend, bound, Type::I64));
        Ok(Stretch { start, end, rises: self.graph.bool(true) })
    }

    /// The first point of `stretch` at which `predicate`, a function of the search point, is true
    /// if the stretch rises, or is false if it falls.
    pub fn search(&mut self, stretch: Stretch, predicate: Id) -> Id {
        let falls = self.graph.not(stretch.rises);
        let is_past = self.graph.apply(Op::Xor, &[predicate, falls]);
        self.graph.add(Node::new(
            Kind::Search { point: self.point },
            Type::I64,
            &[stretch.start, stretch.end, is_past],
        ))
    }

    /// Where `predicate` holds, if it can only turn true on a stretch that rises, and only turn
    /// false on one that falls.
    pub fn crossings(&mut self, shape: &Shape, predicate: Id) -> Formula {
        let mut pattern = Pattern::constant(self.graph.as_bool(shape[0].rises) == Some(false));
        for &stretch in shape {
            let Stretch { start, end, rises } = stretch;
            let cut = self.search(stretch, predicate);
            if let Some(rises) = self.graph.as_bool(rises) {
                pattern.push(start, !rises);
                pattern.push(cut, rises);
            } else {
                pattern.push(start, false);
                pattern.push(self.graph.select(rises, cut, start), true);
                pattern.push(self.graph.select(rises, end, cut), false);
            }
        }
        self.pattern(pattern)
    }

    /// Where `polynomial`, which does not depend on inner loops, is at least zero.
    pub fn solve_by_search(&mut self, polynomial: &Polynomial) -> Result<Formula> {
        let shape = self.shape_of_sum(polynomial)?;
        let (value, zero) = (self.sum_at(polynomial, self.point)?, self.graph.number(0));
        let holds = self.graph.at_most(zero, value);
        Ok(self.crossings(&shape, holds))
    }

    pub fn require_ends_within(&mut self, polynomial: &Polynomial, range: Interval) -> Result<()> {
        let shape = self.shape_of_sum(polynomial)?;
        let is_evaluated_in_64_bits = self.varying_factors(polynomial) == [self.host.index];
        if is_evaluated_in_64_bits && range.hull(Interval::of_type(Type::I64)) == range {
            return Ok(());
        }
        let [least, most] = [range.lo, range.hi].map(|end| self.graph.number(end));
        // A polynomial is monotone up to and including each turn.
        for point in self.ends(&shape, !is_evaluated_in_64_bits) {
            let value = self.sum_at(polynomial, point)?;
            let is_inside = [self.graph.at_most(least, value), self.graph.at_most(value, most)];
            is_inside.into_iter().try_for_each(|guard| self.require(guard))?;
        }
        Ok(())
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
        let is_ordered = self.graph.apply(Op::FCompare(Relation::ORDERED), &[a, b]);
        self.require_at_ends(&shape, is_ordered)?;

        let mut reach = |relation, value: bool| {
            let predicate = self.graph.apply(Op::FCompare(relation), &[a, b]);
            let predicate = self.at(predicate, self.point);
            let predicate = self.graph.is(predicate, value);
            let shape = self.reversed(shape.clone(), !value);
            self.crossings(&shape, predicate)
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

    fn shape_of_sum(&mut self, polynomial: &Polynomial) -> Result<Shape> {
        let factors = self.varying_factors(polynomial);
        if factors == [self.host.index] && polynomial.powers_of(self.host.index).len() > 2 {
            return self.shape_of_polynomial(polynomial);
        }
        let mut sum: Option<Shape> = None;
        for factor in factors {
            let [_, slope] = <[_; 2]>::try_from(polynomial.powers_of(factor))
                .map_err(|_| Declined::NotMonotone)?;
            if !self.varying_factors(&slope).is_empty() {
                return Err(Declined::NotMonotone);
            }
            let (shape, falls) =
                (self.shape_of_factor(factor)?, slope.complement()?.is_not_negative(self.graph)?);
            let shape = self.reversed_if(shape, falls);
            sum = Some(match sum {
                Some(sum) => self.common_shape(sum, &shape)?,
                None => shape,
            });
        }
        sum.map_or_else(|| Ok(vec![self.whole()?]), Ok)
    }

    fn shape_of_factor(&mut self, factor: Id) -> Result<Shape> {
        let node = self.graph[factor];
        match (self.parts.get(&factor).cloned(), node.parts()) {
            _ if factor == self.host.index => Ok(vec![self.whole()?]),
            (Some(Part::Quotient { numerator, .. }), _) => self.shape_of_sum(&numerator),
            (None, (Some(op @ (Op::ToInt | Op::ToIntU)), &[float])) => {
                let (shape, ty) = (self.shape_of_float(float)?, self.graph.ty(float));
                let limit = -(node.ty.least() as f64);
                for (relation, limit) in [
                    (Relation::AT_LEAST, if op == Op::ToInt { -limit } else { 0.0 }),
                    (Relation::LESS, limit),
                ] {
                    let limit = self.graph.float(ty, limit);
                    let is_inside = self.graph.apply(Op::FCompare(relation), &[float, limit]);
                    self.require_at_ends(&shape, is_inside)?;
                }
                Ok(shape)
            }
            _ => Err(Declined::NotMonotone),
        }
    }

    fn shape_of_float(&mut self, id: Id) -> Result<Shape> {
        self.spend()?;
        let node = self.graph[id];
        match node.parts() {
            (None, _) => Err(Declined::DependsOnData),
            (Some(op @ (Op::ToFloat | Op::ToFloatU)), &[a]) => {
                match &self.read(a, op == Op::ToFloatU)?[..] {
                    [case] if case.when == always() => self.shape_of_sum(&case.value),
                    // An unsigned value whose sign is unknown: expect that it does not wrap.
                    _ if op == Op::ToFloatU => {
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
            (Some(Op::FConvert | Op::Sqrt | Op::Floor | Op::Ceil), &[a]) => self.shape_of_float(a),
            (Some(Op::FNeg), &[a]) => {
                self.shape_of_float(a).map(|shape| self.reversed(shape, true))
            }
            (Some(Op::FAbs), &[a]) => self.shape_of_magnitude(a),
            (Some(Op::FMul), &[a, b]) if a == b => self.shape_of_magnitude(a),
            (Some(op @ (Op::FAdd | Op::FSub)), &[a, b]) => {
                let left = self.varies(a).then(|| self.shape_of_float(a)).transpose()?;
                let right = self.varies(b).then(|| self.shape_of_float(b)).transpose()?;
                match (left, right.map(|shape| self.reversed(shape, op == Op::FSub))) {
                    (Some(left), Some(right)) => self.common_shape(left, &right),
                    (left, right) => Ok(left.or(right).expect("an operand varies")),
                }
            }
            (Some(Op::FMul), &[a, b]) if !self.varies(a) => self.shape_of_multiple(Op::FMul, b, a),
            (Some(op @ (Op::FMul | Op::FDiv)), &[a, b]) if !self.varies(b) => {
                self.shape_of_multiple(op, a, b)
            }
            (Some(Op::FMul | Op::FDiv), _) => Err(Declined::NotMonotone),
            _ => Err(Declined::UnsupportedOperation),
        }
    }

    fn shape_of_multiple(&mut self, op: Op, value: Id, scale: Id) -> Result<Shape> {
        let shape = self.shape_of_float(value)?;
        let [zero, infinity] =
            [0.0, f64::INFINITY].map(|value| self.graph.float(self.graph.ty(scale), value));
        // Zero times infinity and zero over zero would be NaN in the middle of a stretch.
        let magnitude = self.graph.apply(Op::FAbs, &[scale]);
        let ordered = if op == Op::FMul { [magnitude, infinity] } else { [zero, magnitude] };
        let is_harmless = self.graph.apply(Op::FCompare(Relation::LESS), &ordered);
        self.require(is_harmless)?;
        let is_negative = self.graph.apply(Op::FCompare(Relation::LESS), &[scale, zero]);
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
        let is_positive = self.graph.apply(Op::FCompare(Relation::GREATER), &[value, zero]);
        let is_positive = self.at(is_positive, self.point);
        let [falls, rises] = [false, true].map(|value| self.graph.bool(value));
        let halves = |stretch: Stretch| {
            let turn = self.search(stretch, is_positive);
            [
                Stretch { end: turn, rises: falls, ..stretch },
                Stretch { start: turn, rises, ..stretch },
            ]
        };
        Ok(shape.into_iter().flat_map(halves).collect())
    }

    /// The shape of a sum, whose terms must rise and fall together.
    fn common_shape(&mut self, a: Shape, b: &Shape) -> Result<Shape> {
        if !a.iter().map(|stretch| stretch.end).eq(b.iter().map(|stretch| stretch.end)) {
            return Err(Declined::NotMonotone);
        }
        for (a, b) in a.iter().zip(b) {
            let agree = self.graph.apply(Op::Eq, &[a.rises, b.rises]);
            self.require(agree).map_err(|_| Declined::NotMonotone)?;
        }
        Ok(a)
    }

    fn reversed(&mut self, shape: Shape, reverse: bool) -> Shape {
        let reverse = self.graph.bool(reverse);
        self.reversed_if(shape, reverse)
    }

    pub fn reversed_if(&mut self, mut shape: Shape, reverse: Id) -> Shape {
        shape.iter_mut().for_each(|stretch| {
            stretch.rises = self.graph.apply(Op::Xor, &[stretch.rises, reverse])
        });
        shape
    }

    fn require_at_ends(&mut self, shape: &Shape, condition: Id) -> Result<()> {
        self.ends(shape, true).into_iter().try_for_each(|point| {
            let holds = self.at(condition, point);
            self.require(holds)
        })
    }

    /// The first point of each stretch, the last of the loop, and on request the last of each.
    fn ends(&mut self, shape: &Shape, with_lasts: bool) -> Vec<Id> {
        let (first, one) = (shape[0].start, self.graph.int(Type::I64, 1));
        let last = self.graph.apply(Op::Sub, &[shape[shape.len() - 1].end, one]);
        let mut points = vec![first, last];
        for turn in shape[1..].iter().map(|stretch| stretch.start) {
            let turn = self.graph.apply(Op::Min, &[turn, last]);
            points.push(turn);
            if with_lasts {
                let (before, is_first) = (
                    self.graph.apply(Op::Sub, &[turn, one]),
                    self.graph.apply(Op::Eq, &[turn, first]),
                );
                points.push(self.graph.select(is_first, first, before));
            }
        }
        points
    }

    /// The value of `id` where the index is the `i64` `point`.
    fn at(&mut self, id: Id, point: Id) -> Id {
        let point = self.graph.resize(Op::Extend, point, self.graph.ty(self.host.index));
        self.graph.substitute(id, self.host.index, point)
    }

    fn sum_at(&mut self, polynomial: &Polynomial, point: Id) -> Result<Id> {
        if self.varying_factors(polynomial) == [self.host.index]
            && polynomial.powers_of(self.host.index).len() > 2
        {
            return Ok(self.polynomial_at(polynomial, point));
        }
        let value = polynomial.exact(self.graph)?;
        Ok(self.at(value, point))
    }
}
