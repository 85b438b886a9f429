//! Cuts a loop into stretches where a value only rises or only falls, and searches each one.

use super::{
    Formula,
    lift::Part,
    solver::{Result, Solver},
};
use crate::{
    condition::{Id, Kind, Node, Polynomial},
    machine::{Interval, Operator, Relation, ScalarType},
    partition::{Declined, Pattern},
};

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
        let (end, most) = (
            self.graph.greatest(&[self.host.lower, self.host.upper]),
            self.graph.number(i64::MAX.into()),
        );
        let fits = self.graph.at_most(end, most);
        self.require(fits).map_err(|_| Declined::TooWide)?;
        let [start, end] = [self.host.lower, end].map(|bound| {
            let bound = self.graph.widened(Operator::Min, bound, most);
            self.graph.resize(Operator::Extend, bound, ScalarType::I64)
        });
        Ok(Stretch { start, end, rises: self.graph.bool(true) })
    }

    /// The first point of `stretch` at which `predicate`, a function of the search point, is true
    /// if the stretch rises, or is false if it falls.
    pub fn search(&mut self, stretch: Stretch, predicate: Id, guess: Option<Id>) -> Id {
        let falls = self.graph.not(stretch.rises);
        let is_past = self.graph.apply(Operator::Xor, &[predicate, falls]);
        // A search of constants is done at once, and one that no loop changes is done once.
        let guess = guess.filter(|_| self.graph.depth(is_past) > 0);
        let stretch = guess.map_or(stretch, |guess| self.narrowed(stretch, is_past, guess));
        self.graph.add(Node::new(
            Kind::Search { point: self.point },
            ScalarType::I64,
            &[stretch.start, stretch.end, is_past],
        ))
    }

    /// Where `predicate` holds, if it can only turn true on a stretch that rises, and only turn
    /// false on one that falls. There may be a guess for each stretch.
    pub fn crossings(&mut self, shape: &Shape, predicate: Id, guesses: Option<&[Id]>) -> Formula {
        let guesses = guesses.filter(|it| it.len() == shape.len());
        let mut pattern = Pattern::constant(self.graph.as_bool(shape[0].rises) == Some(false));
        for (at, &stretch) in shape.iter().enumerate() {
            let Stretch { start, end, rises } = stretch;
            let cut = self.search(stretch, predicate, guesses.map(|it| it[at]));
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
        let zero = self.graph.float(ScalarType::F64, 0.0);
        let guesses = self.guesses_of_sum(polynomial, zero);
        Ok(self.crossings(&shape, holds, guesses.as_deref()))
    }

    pub fn require_ends_within(&mut self, polynomial: &Polynomial, range: Interval) -> Result<()> {
        let shape = self.shape_of_sum(polynomial)?;
        let is_evaluated_in_64_bits = self.is_curved(polynomial);
        if is_evaluated_in_64_bits && range.hull(Interval::of_type(ScalarType::I64)) == range {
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

    pub fn shape_of_sum(&mut self, polynomial: &Polynomial) -> Result<Shape> {
        if self.is_curved(polynomial) {
            return self.shape_of_polynomial(polynomial);
        }
        let mut sum: Option<Shape> = None;
        for factor in self.varying_factors(polynomial) {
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
            (None, (Some(op @ (Operator::ToInt | Operator::ToIntU)), &[float])) => {
                let (shape, ty) = (self.shape_of_float(float)?, self.graph.ty(float));
                let limit = -(node.ty.least() as f64);
                for (relation, limit) in [
                    (Relation::AT_LEAST, if op == Operator::ToInt { -limit } else { 0.0 }),
                    (Relation::LESS, limit),
                ] {
                    let limit = self.graph.float(ty, limit);
                    let is_inside = self.graph.apply(Operator::FCompare(relation), &[float, limit]);
                    self.require_at_ends(&shape, is_inside)?;
                }
                Ok(shape)
            }
            _ => Err(Declined::NotMonotone),
        }
    }

    /// The shape of a sum, whose terms must rise and fall together.
    pub fn common_shape(&mut self, a: Shape, b: &Shape) -> Result<Shape> {
        if !a.iter().map(|stretch| stretch.end).eq(b.iter().map(|stretch| stretch.end)) {
            return Err(Declined::NotMonotone);
        }
        for (a, b) in a.iter().zip(b) {
            let agree = self.graph.apply(Operator::Eq, &[a.rises, b.rises]);
            self.require(agree).map_err(|_| Declined::NotMonotone)?;
        }
        Ok(a)
    }

    pub fn reversed(&mut self, shape: Shape, reverse: bool) -> Shape {
        let reverse = self.graph.bool(reverse);
        self.reversed_if(shape, reverse)
    }

    pub fn reversed_if(&mut self, mut shape: Shape, reverse: Id) -> Shape {
        shape.iter_mut().for_each(|stretch| {
            stretch.rises = self.graph.apply(Operator::Xor, &[stretch.rises, reverse])
        });
        shape
    }

    pub fn require_at_ends(&mut self, shape: &Shape, condition: Id) -> Result<()> {
        self.ends(shape, true).into_iter().try_for_each(|point| {
            let holds = self.at(condition, point);
            self.require(holds)
        })
    }

    /// The first point of each stretch, the last of the loop, and on request the last of each.
    fn ends(&mut self, shape: &Shape, with_lasts: bool) -> Vec<Id> {
        let (first, one) = (shape[0].start, self.graph.int(ScalarType::I64, 1));
        let last = self.graph.apply(Operator::Sub, &[shape[shape.len() - 1].end, one]);
        let mut points = vec![first, last];
        for turn in shape[1..].iter().map(|stretch| stretch.start) {
            let turn = self.graph.apply(Operator::Min, &[turn, last]);
            points.push(turn);
            if with_lasts {
                let (before, is_first) = (
                    self.graph.apply(Operator::Sub, &[turn, one]),
                    self.graph.apply(Operator::Eq, &[turn, first]),
                );
                points.push(self.graph.select(is_first, first, before));
            }
        }
        points
    }

    /// The value of `id` where the index is the `i64` `point`.
    pub fn at(&mut self, id: Id, point: Id) -> Id {
        let point = self.graph.resize(Operator::Extend, point, self.graph.ty(self.host.index));
        self.graph.substitute(id, self.host.index, point)
    }

    fn sum_at(&mut self, polynomial: &Polynomial, point: Id) -> Result<Id> {
        if self.is_curved(polynomial) {
            return Ok(self.polynomial_at(polynomial, point));
        }
        let value = polynomial.exact(self.graph)?;
        Ok(self.at(value, point))
    }
}
