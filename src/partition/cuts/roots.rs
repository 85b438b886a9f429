//! The shape of an integer polynomial in the index.
//!
//! A polynomial turns where its difference `p(x + 1) - p(x)` changes sign, and the difference has
//! a lower degree. With the leading coefficient made non-negative, the last stretch rises and the
//! others alternate. Stretches may be empty, so double roots and a leading zero need no care.
//!
//! All is evaluated in 64 bits, under a guard that bounds every term.

use super::{
    Formula,
    formula::{both, either},
    monotone::{Shape, Stretch},
    solver::{Result, Solver},
};
use crate::{
    condition::{Id, Polynomial},
    machine::{Operator, Relation, ScalarType},
    partition::Declined,
};
use itertools::Itertools;

const MAX_DEGREE: usize = 6;
/// Below this, the square root of an `f64`, rounded toward zero, is the integer square root.
const EXACT_SQRT: i128 = 1 << 52;

impl Solver<'_> {
    /// Whether `polynomial` varies with the index alone, and has a degree of two or more in it.
    pub fn is_curved(&self, polynomial: &Polynomial) -> bool {
        self.varying_factors(polynomial) == [self.host.index]
            && polynomial.powers_of(self.host.index).len() > 2
    }

    /// Where a quadratic with a constant leading coefficient is at least zero, in closed form.
    ///
    /// For `a > 0`, `a*x*x + b*x + c < 0` exactly where `|2*a*x + b| <= isqrt(b*b - 4*a*c - 1)`.
    pub fn solve_quadratic(&mut self, polynomial: &Polynomial) -> Result<Option<Formula>> {
        let leading =
            polynomial.powers_of(self.host.index).get(2).and_then(Polynomial::as_constant);
        let Some(leading) = leading.filter(|_| self.style.has_sqrt && self.is_curved(polynomial))
        else {
            return Ok(None);
        };
        let upward = if leading > 0 { polynomial.clone() } else { polynomial.complement()? };
        let [c, b, a] = &upward.powers_of(self.host.index)[..] else { return Ok(None) };
        let discriminant =
            b.times(b).and_then(|square| square.minus(&a.times(c)?.scaled(4)?)?.offset(-1));
        let Ok(discriminant) = discriminant.and_then(|value| value.exact(self.graph)) else {
            return Ok(None);
        };

        let [none, zero, limit] = [-1, 0, EXACT_SQRT].map(|value| self.graph.number(value));
        let is_exact = self.graph.less(discriminant, limit);
        if self.graph.as_bool(is_exact) == Some(false) {
            return Ok(None);
        }
        self.require(is_exact)?;
        let square = self.graph.widened(Operator::Max, discriminant, zero);
        let square = self.graph.widened(Operator::Min, square, limit);
        let square = self.graph.resize(Operator::Extend, square, ScalarType::I64);
        let square = self.graph.cast(Operator::ToFloat, square, ScalarType::F64);
        let root = self.graph.apply(Operator::Sqrt, &[square]);
        let root = self.graph.cast(Operator::ToInt, root, ScalarType::Int(32));
        let is_empty = self.graph.less(discriminant, zero);
        let reach = self.graph.choose(is_empty, none, root);

        let reach = Polynomial::factor(self.graph, reach);
        let slope = a.times(&Polynomial::term(2, &[self.host.index]))?.plus(b)?;
        let (above, below) = (reach.plus(&slope)?, reach.minus(&slope)?);
        Ok(Some(if leading < 0 {
            both(&self.not_negative(&above)?, &self.not_negative(&below)?)?
        } else {
            either(
                self.not_negative(&above.complement()?)?,
                self.not_negative(&below.complement()?)?,
            )?
        }))
    }

    pub fn shape_of_polynomial(&mut self, polynomial: &Polynomial) -> Result<Shape> {
        let powers = polynomial.powers_of(self.host.index);
        if powers.len() > MAX_DEGREE + 1 {
            return Err(Declined::TooWide);
        }
        let whole = self.whole()?;
        let is_wide = |factor| self.graph.ty(factor).bits() > 64 && factor != self.host.index;
        if self.style.has_floats && !polynomial.factors().any(is_wide) {
            self.require_small(&powers, whole)?;
        } else {
            self.require_small_factors(&powers, whole)?;
        }

        // A polynomial and its negation share their turns.
        let leading = &powers[powers.len() - 1];
        let is_negated = leading.terms().next().is_some_and(|(_, coefficient)| coefficient < 0);
        let powers: Vec<_> = powers
            .iter()
            .map(|power| power.scaled(if is_negated { -1 } else { 1 }))
            .try_collect()?;
        let mut coefficients = self.coefficients(&powers);
        let zero = self.graph.int(ScalarType::I64, 0);
        let is_negative =
            self.graph.apply(Operator::Lt, &[coefficients[coefficients.len() - 1], zero]);
        for coefficient in &mut coefficients {
            let negated = self.graph.apply(Operator::Sub, &[zero, *coefficient]);
            *coefficient = self.graph.select(is_negative, negated, *coefficient);
        }
        let (shape, reverse) =
            (self.turns(&coefficients, whole), self.graph.is(is_negative, !is_negated));
        Ok(self.reversed_if(shape, reverse))
    }

    pub fn polynomial_at(&mut self, polynomial: &Polynomial, point: Id) -> Id {
        let coefficients = self.coefficients(&polynomial.powers_of(self.host.index));
        self.horner([Operator::Add, Operator::Mul], &coefficients, point)
    }

    fn coefficients(&mut self, powers: &[Polynomial]) -> Vec<Id> {
        powers.iter().map(|power| power.wrapped(self.graph, ScalarType::I64)).collect()
    }

    fn horner(&mut self, [add, multiply]: [Operator; 2], coefficients: &[Id], point: Id) -> Id {
        let step = |higher, coefficient| {
            let product = self.graph.apply(multiply, &[higher, point]);
            self.graph.apply(add, &[product, coefficient])
        };
        coefficients.iter().rev().copied().reduce(step).expect("there is a coefficient")
    }

    /// The shape of a polynomial whose leading coefficient is not negative.
    fn turns(&mut self, coefficients: &[Id], whole: Stretch) -> Shape {
        let degree = coefficients.len() - 1;
        if degree == 1 {
            return vec![whole];
        }
        let difference = self.difference(coefficients);
        let roots = self
            .turns(&difference, whole)
            .into_iter()
            .map(|stretch| self.root(&difference, stretch))
            .collect_vec();
        let edges = [whole.start].into_iter().chain(roots).chain([whole.end]);
        let stretch = |(at, (start, end))| Stretch {
            start,
            end,
            rises: self.graph.bool((degree - at) % 2 == 1),
        };
        edges.tuple_windows().enumerate().map(stretch).collect()
    }

    /// Where a polynomial that is monotone on `stretch` changes sign.
    fn root(&mut self, coefficients: &[Id], stretch: Stretch) -> Id {
        let zero = self.graph.int(ScalarType::I64, 0);
        if let &[constant, slope] = coefficients
            && self.graph.interval(slope).lo > 0
        {
            let reach = self.graph.apply(Operator::FloorDiv, &[constant, slope]);
            let root = self.graph.apply(Operator::Sub, &[zero, reach]);
            let root = self.graph.apply(Operator::Max, &[root, stretch.start]);
            return self.graph.apply(Operator::Min, &[root, stretch.end]);
        }
        let value = self.horner([Operator::Add, Operator::Mul], coefficients, self.point);
        let holds = self.graph.at_most(zero, value);
        self.search(stretch, holds, None)
    }

    fn difference(&mut self, coefficients: &[Id]) -> Vec<Id> {
        let binomial = |n: usize, k: usize| {
            (0..k).fold(1, |product, at| product * (n - at) / (at + 1)) as i128
        };
        let coefficient = |power: usize| {
            let terms = coefficients.iter().enumerate().skip(power + 1);
            terms.fold(self.graph.int(ScalarType::I64, 0), |sum, (higher, &coefficient)| {
                let weight = self.graph.int(ScalarType::I64, binomial(higher, power));
                let term = self.graph.apply(Operator::Mul, &[coefficient, weight]);
                self.graph.apply(Operator::Add, &[sum, term])
            })
        };
        (0..coefficients.len() - 1).map(coefficient).collect()
    }

    /// Guards that the polynomial and its differences fit 64 bits. The bound is computed in `f64`,
    /// which cannot overflow unnoticed, and whose rounding is far inside the margin.
    fn require_small(&mut self, powers: &[Polynomial], whole: Stretch) -> Result<()> {
        let degree = powers.len() - 1;
        let bounds = powers.iter().map(|power| self.magnitude(power)).collect_vec();
        let [start, end] = [whole.start, whole.end].map(|end| Polynomial::factor(self.graph, end));
        let [start, end] = [start, end].map(|end| self.magnitude(&end));
        let (span, lookahead) = (
            self.graph.apply(Operator::FAdd, &[start, end]),
            self.graph.float(ScalarType::F64, degree as f64),
        );
        let reach = self.graph.apply(Operator::FAdd, &[span, lookahead]);
        let bound = self.horner([Operator::FAdd, Operator::FMul], &bounds, reach);
        // Each difference at most doubles the bound.
        let limit = self.graph.float(ScalarType::F64, (1u64 << (62 - degree)) as f64);
        let is_small = self.graph.apply(Operator::FCompare(Relation::LESS), &[bound, limit]);
        self.require(is_small).map_err(|_| Declined::TooWide)
    }

    /// The same without floats: every factor, and the index, stays below one power of two.
    fn require_small_factors(&mut self, powers: &[Polynomial], whole: Stretch) -> Result<()> {
        let degree = powers.len() - 1;
        let is_enough = |&limit: &i128| {
            let most =
                |id: Id| self.graph.interval(id).abs().map_or(limit, |it| it.hi.min(limit)) as f64;
            let term = |(factors, coefficient): (&[Id], i128)| {
                factors.iter().fold(coefficient.unsigned_abs() as f64, |all, &id| all * most(id))
            };
            let reach = most(whole.start) + most(whole.end) + degree as f64;
            let bounds = powers.iter().rev().map(|power| power.terms().map(term).sum::<f64>());
            bounds.fold(0.0, |higher, bound| higher * reach + bound)
                < (1u64 << (62 - degree)) as f64
        };
        let limit = (1..62).rev().map(|bits| 1 << bits).find(is_enough).ok_or(Declined::TooWide)?;
        let [least, most] = [-limit, limit].map(|value| self.graph.number(value));
        for factor in powers.iter().flat_map(Polynomial::factors).chain([whole.start, whole.end]) {
            let sides = [self.graph.at_most(least, factor), self.graph.at_most(factor, most)];
            let is_small = self.graph.all(sides);
            self.require(is_small).map_err(|_| Declined::TooWide)?;
        }
        Ok(())
    }

    /// The sum of the magnitudes of the terms, as an `f64`.
    fn magnitude(&mut self, polynomial: &Polynomial) -> Id {
        let graph = &mut *self.graph;
        let mut terms = Vec::new();
        for (factors, coefficient) in polynomial.terms() {
            let scale = (coefficient.unsigned_abs() != 1 || factors.is_empty())
                .then(|| graph.float(ScalarType::F64, coefficient.unsigned_abs() as f64));
            let magnitude = |&factor: &Id| {
                let value = graph.cast(Operator::ToFloat, factor, ScalarType::F64);
                graph.apply(Operator::FAbs, &[value])
            };
            let factors = factors.iter().map(magnitude).chain(scale).collect_vec();
            terms.extend(factors.into_iter().reduce(|a, b| graph.apply(Operator::FMul, &[a, b])));
        }
        terms
            .into_iter()
            .reduce(|a, b| graph.apply(Operator::FAdd, &[a, b]))
            .unwrap_or_else(|| graph.float(ScalarType::F64, 0.0))
    }
}
