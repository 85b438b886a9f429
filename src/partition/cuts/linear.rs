//! Solves `c * f + rest >= 0` in closed form, where `f` is the index, a quotient or a residue.

use super::{
    Formula,
    formula::both,
    lift::Part,
    solver::{Result, Solver},
};
use crate::{
    condition::{Id, Polynomial},
    machine::Operator,
    partition::Pattern,
};

impl Solver<'_> {
    pub fn is_invertible(&self, factor: Id) -> bool {
        factor == self.host.index || self.parts.contains_key(&factor)
    }

    pub fn solve_linear(&mut self, polynomial: &Polynomial, factor: Id) -> Result<Formula> {
        let [rest, slope] = &polynomial.powers_of(factor)[..] else {
            unreachable!("the polynomial is linear")
        };
        let signed = slope.exact(self.graph)?;
        let [zero, one] = [0, 1].map(|value| self.graph.number(value));
        let (rises, falls) = (self.graph.less(zero, signed), self.graph.less(signed, zero));
        let negated = self.graph.minus(zero, signed)?;
        let magnitude = self.graph.choose(falls, negated, signed);
        let magnitude = self.graph.widened(Operator::Max, magnitude, one);
        let reach = self.quotient(rest, magnitude, false)?;
        let (from, to) = match self.graph.as_int(magnitude) {
            Some(2..) => (
                self.first_above(&rest.complement()?, magnitude)?,
                self.first_above(rest, magnitude)?,
            ),
            _ => (reach.scaled(-1)?, reach.offset(1)?),
        };
        match (self.graph.as_bool(rises), self.graph.as_bool(falls)) {
            (Some(true), _) => return self.threshold(factor, &from, true),
            (_, Some(true)) => return self.threshold(factor, &to, false),
            _ => {}
        }

        // The sign is known only at run time: a window, whose unused end is out of reach.
        let values = self.graph.interval(factor);
        let [least, beyond] = [values.lo, values.hi + 1].map(|value| self.graph.number(value));
        let (from, to) = (from.exact(self.graph)?, to.exact(self.graph)?);
        let holds_if_flat = rest.is_not_negative(self.graph)?;
        if self.graph.as_bool(rises) == Some(false) {
            let otherwise = self.graph.choose(holds_if_flat, beyond, least);
            let to = self.graph.choose(falls, to, otherwise);
            return self.threshold(factor, &Polynomial::factor(self.graph, to), false);
        }
        let is_open = self.graph.or(falls, holds_if_flat);
        let otherwise = self.graph.choose(is_open, least, beyond);
        let window =
            [self.graph.choose(rises, from, otherwise), self.graph.choose(falls, to, beyond)];
        let [from, to] = window.map(|end| Polynomial::factor(self.graph, end));
        both(&self.threshold(factor, &from, true)?, &self.threshold(factor, &to, false)?)
    }

    /// `floor(limit / step) + 1` for a constant step. A test and its negation get the same
    /// expression, by which the planner knows that their cuts are one.
    fn first_above(&mut self, limit: &Polynomial, step: Id) -> Result<Polynomial> {
        let size = self.graph.interval(step).lo;
        let whole = -limit.constant_term().saturating_neg().div_euclid(size);
        let rest = limit.minus(&Polynomial::constant(whole).scaled(size)?)?;
        Ok(self.quotient(&rest, step, false)?.offset(whole + 1)?)
    }

    /// Where `factor >= limit` has the given value.
    pub fn threshold(&mut self, factor: Id, limit: &Polynomial, value: bool) -> Result<Formula> {
        match self.parts.get(&factor).cloned() {
            None => {
                let cut = limit.exact(self.graph)?;
                Ok(self.pattern(Pattern::step(None, cut, value)))
            }
            Some(Part::Residue { numerator, divisor }) => {
                self.residue_threshold(&numerator, divisor, limit, value)
            }
            Some(Part::Quotient { numerator, divisor, toward_zero }) => {
                let divisor = Polynomial::factor(self.graph, divisor);
                let mut gap = numerator.minus(&limit.times(&divisor)?)?;
                if toward_zero {
                    // At zero and below, a quotient rounds up, and reaches its limit sooner.
                    let rounds_up = limit.scaled(-1)?.is_not_negative(self.graph)?;
                    let (slack, none) =
                        (divisor.offset(-1)?.exact(self.graph)?, self.graph.number(0));
                    let slack = self.graph.choose(rounds_up, slack, none);
                    gap = gap.plus(&Polynomial::factor(self.graph, slack))?;
                }
                self.not_negative(&if value { gap } else { gap.complement()? })
            }
        }
    }
}
