//! Bounds a polynomial over loops, term by term.

use super::{
    formula::always,
    lift::Part,
    solver::{Result, Solver},
};
use crate::{
    condition::{Id, Polynomial},
    machine::{Interval, Operator},
    partition::{Declined, Dimension},
};

impl Solver<'_> {
    /// A lower bound of `polynomial` over the loops inside the host.
    pub fn least_inside(&mut self, polynomial: &Polynomial) -> Result<Polynomial> {
        let inside = &self.loops[self.host.depth(self.graph) as usize..];
        inside
            .iter()
            .rev()
            .try_fold(polynomial.clone(), |least, inner| self.least_over(&least, inner))
    }

    /// Makes sure that `polynomial` stays in `range` throughout the host.
    pub fn require_within(&mut self, polynomial: &Polynomial, range: Interval) -> Result<()> {
        let margins = [polynomial.offset(-range.lo)?, polynomial.scaled(-1)?.offset(range.hi)?];
        for margin in margins {
            if self.graph.surely_not_negative(&margin) {
                continue;
            }
            let margin = self.least_inside(&margin)?;
            let Ok(mut least) = self.least_over(&margin, &self.host.clone()) else {
                return self.require_ends_within(polynomial, range);
            };
            // A guard that holds for the outer loops too is tested once.
            for outer in self.loops[..self.host.depth(self.graph) as usize - 1].iter().rev() {
                match self.least_over(&least, outer) {
                    Ok(wider) if wider.interval(self.graph).is_ok() => least = wider,
                    _ => break,
                }
            }
            let holds = least.is_not_negative(self.graph)?;
            self.require(holds)?;
        }
        Ok(())
    }

    /// A lower bound of `polynomial` that does not change along `dimension`.
    fn least_over(&mut self, polynomial: &Polynomial, dimension: &Dimension) -> Result<Polynomial> {
        let depth = dimension.depth(self.graph);
        let (mut rest, mut least) = (polynomial.clone(), Polynomial::default());
        let factors: Vec<_> =
            polynomial.factors().filter(|&factor| self.graph.depth(factor) >= depth).collect();
        for factor in factors {
            let [others, slope] =
                <[_; 2]>::try_from(rest.powers_of(factor)).map_err(|_| Declined::NotMonotone)?;
            if slope.depth(self.graph) >= depth {
                return Err(Declined::NotMonotone);
            }
            let at_end = |this: &mut Self, sign| {
                Ok::<_, Declined>(this.end_of(factor, dimension, sign)?.times(&slope)?)
            };
            let term = if self.graph.surely_not_negative(&slope) {
                at_end(self, -1)?
            } else if self.graph.surely_not_negative(&slope.scaled(-1)?) {
                at_end(self, 1)?
            } else {
                let (low, high) =
                    (at_end(self, -1)?.exact(self.graph)?, at_end(self, 1)?.exact(self.graph)?);
                let lesser = self.graph.widened(Operator::Min, low, high);
                Polynomial::factor(self.graph, lesser)
            };
            (rest, least) = (others, least.plus(&term)?);
        }
        Ok(least.plus(&rest)?)
    }

    /// A bound of `factor` over `dimension`: from below if `sign` is -1, and from above if it is 1.
    fn end_of(&mut self, factor: Id, dimension: &Dimension, sign: i128) -> Result<Polynomial> {
        let values = self.graph.interval(factor);
        let constant = Polynomial::constant(if sign < 0 { values.lo } else { values.hi });
        match self.parts.get(&factor).cloned() {
            None if factor == dimension.index => {
                let end = if sign < 0 {
                    Polynomial::of(self.graph, dimension.lower)
                } else {
                    self.last(dimension)?
                };
                let is_inner = dimension.depth(self.graph) > self.host.depth(self.graph);
                let is_opaque = |this: &Self, end: &Polynomial| {
                    let is_index =
                        |&id: &Id| this.graph.as_variable(id).is_some_and(|it| it.bounds.is_some());
                    !this.varying_factors(end).iter().all(is_index)
                };
                // A window may start at a product, such as `x * stride`, which the solver can take apart.
                if is_inner && is_opaque(self, &end) {
                    let (bound, guards) = (
                        if sign < 0 { dimension.lower } else { dimension.upper },
                        self.guards.len(),
                    );
                    match self.read(bound, false).as_deref() {
                        Ok([case]) if case.when == always() && !is_opaque(self, &case.value) => {
                            return Ok(case.value.offset(-i128::from(sign > 0))?);
                        }
                        _ => self.guards.truncate(guards),
                    }
                }
                Ok(if is_inner && is_opaque(self, &end) {
                    let grid =
                        self.graph.as_int(dimension.lower).zip(self.graph.as_int(dimension.step));
                    let overshoot = grid
                        .filter(|_| sign > 0)
                        .map_or(0, |(lower, step)| (values.hi - lower).rem_euclid(step));
                    constant.offset(-overshoot)?
                } else {
                    end
                })
            }
            None => Err(Declined::UnsupportedOperation),
            Some(Part::Residue { .. }) if sign < 0 => Ok(constant),
            Some(Part::Residue { divisor, .. }) => {
                Ok(Polynomial::factor(self.graph, divisor).offset(-1)?)
            }
            Some(Part::Quotient { divisor, .. })
                if self.graph.depth(divisor) >= dimension.depth(self.graph) =>
            {
                Err(Declined::UnsupportedOperation)
            }
            Some(Part::Quotient { numerator, divisor, toward_zero }) => {
                let end = self.least_over(&numerator.scaled(-sign)?, dimension)?.scaled(-sign)?;
                self.quotient(&end, divisor, toward_zero)
            }
        }
    }

    /// An upper bound of the index: its last value, if the number of iterations is constant.
    fn last(&self, dimension: &Dimension) -> Result<Polynomial> {
        let last = Polynomial::of(self.graph, dimension.upper).offset(-1)?;
        let span = last.minus(&Polynomial::of(self.graph, dimension.lower))?.as_constant();
        let overshoot = span
            .zip(self.graph.as_int(dimension.step))
            .map_or(0, |(span, step)| span.rem_euclid(step));
        Ok(last.offset(-overshoot)?)
    }
}
