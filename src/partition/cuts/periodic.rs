//! Solves tests on a remainder of the index.
//!
//! Every residue is put in terms of a phase, `(index - origin) mod period`:
//! `(3*i + j) mod 4` is `3 * phase mod 4` for the origin `-3*j`. A test on the phase is a pattern.

use super::{
    Formula,
    formula::{both, either},
    lift::Part,
    solver::{Result, Solver},
};
use crate::{
    condition::{Id, Polynomial},
    machine::Operator,
    partition::{Cycle, Declined, Pattern},
};

/// The longest period whose phases are tried one by one.
const MAX_TABLE: i128 = 64;

impl Solver<'_> {
    /// `numerator mod divisor`, which is never negative.
    pub fn residue(&mut self, numerator: &Polynomial, divisor: Id) -> Result<Polynomial> {
        let period = self.graph.as_int(divisor);
        let reduce = |k: i128| {
            numerator.map_coefficients(|_, c| {
                if c.rem_euclid(k) > k / 2 { c.rem_euclid(k) - k } else { c.rem_euclid(k) }
            })
        };
        let numerator = period.map_or_else(|| numerator.clone(), reduce);
        let modulus = Polynomial::factor(self.graph, divisor);
        if let Some((factor, slope, rest)) = self.as_line(&numerator) {
            match (self.parts.get(&factor).cloned(), slope, period) {
                (_, -1, _) => {
                    return Ok(modulus
                        .plus(&self.residue(&numerator.complement()?, divisor)?.complement()?)?);
                }
                (Some(Part::Quotient { numerator, divisor: width, toward_zero: false }), 1, _) => {
                    let bands = Polynomial::factor(self.graph, width);
                    let period = bands.times(&modulus)?.exact(self.graph)?;
                    let phase = self.residue(&numerator.plus(&rest.times(&bands)?)?, period)?;
                    return self.quotient(&phase, width, false);
                }
                (None, ..=-2 | 2.., Some(k @ ..=MAX_TABLE)) if factor == self.host.index => {
                    let index = Polynomial::factor(self.graph, factor);
                    let (shifted, rest) =
                        match (1..k).find(|inverse| (inverse * slope).rem_euclid(k) == 1) {
                            Some(inverse) => {
                                (index.plus(&rest.scaled(inverse)?)?, Polynomial::default())
                            }
                            None => (index, rest),
                        };
                    let multiple = self.residue(&shifted, divisor)?.scaled(slope)?.plus(&rest)?;
                    return self.plain_residue(multiple, divisor);
                }
                _ => {}
            }
        }
        self.plain_residue(numerator, divisor)
    }

    fn plain_residue(&mut self, numerator: Polynomial, divisor: Id) -> Result<Polynomial> {
        let dividend = numerator.exact(self.graph)?;
        let id = self.graph.widened(Operator::Mod, dividend, divisor);
        Ok(self.part(id, dividend, Part::Residue { numerator, divisor }))
    }

    /// The only varying factor of `polynomial`, its constant coefficient, and the rest.
    fn as_line(&self, polynomial: &Polynomial) -> Option<(Id, i128, Polynomial)> {
        let [factor] = self.varying_factors(polynomial)[..] else { return None };
        let [rest, slope] = <[_; 2]>::try_from(polynomial.powers_of(factor)).ok()?;
        Some((factor, slope.as_constant()?, rest))
    }

    fn as_cycle(&mut self, numerator: &Polynomial, period: Id) -> Result<Option<Cycle>> {
        let Some((factor, 1, rest)) = self.as_line(numerator) else { return Ok(None) };
        let origin = rest.scaled(-1)?.exact(self.graph)?;
        Ok((factor == self.host.index).then_some(Cycle { period, origin }))
    }

    /// Where `numerator mod divisor >= limit` has the given value.
    pub fn residue_threshold(
        &mut self,
        numerator: &Polynomial,
        divisor: Id,
        limit: &Polynomial,
        value: bool,
    ) -> Result<Formula> {
        if let Some(cycle) = self.as_cycle(numerator, divisor)? {
            let cut = limit.exact(self.graph)?;
            return Ok(self.pattern(Pattern::step(Some(cycle), cut, value)));
        }
        let pattern =
            self.tabulate(numerator, divisor, limit).ok_or(Declined::UnsupportedOperation)?;
        Ok(self.pattern(pattern.map(|reaches| Some(reaches == value))))
    }

    /// Whether a multiple of a phase reaches a constant limit, at each phase.
    fn tabulate(
        &mut self,
        numerator: &Polynomial,
        divisor: Id,
        limit: &Polynomial,
    ) -> Option<Pattern> {
        let (phase, slope, rest) = self.as_line(numerator)?;
        let Part::Residue { numerator: shifted, divisor: period } = self.parts.get(&phase)?.clone()
        else {
            return None;
        };
        let (rest, modulus, limit) =
            (rest.as_constant()?, self.graph.as_int(divisor)?, limit.as_constant()?);
        let reaches = |phase: i128| (slope * phase + rest).rem_euclid(modulus) >= limit;
        let mut pattern = Pattern {
            cycle: Some(self.as_cycle(&shifted, period).ok()??),
            ..Pattern::constant(reaches(0))
        };
        for phase in 1..self.graph.as_int(period).filter(|&period| period <= MAX_TABLE)? {
            pattern.push(self.graph.number(phase), reaches(phase));
        }
        Some(pattern)
    }

    /// Solves `residue == c` for a run-time `c` by moving the origin, so that the cuts stay
    /// constant and the loop can be unrolled.
    pub fn is_residue(&mut self, polynomial: &Polynomial, value: bool) -> Result<Option<Formula>> {
        let Some((factor, sign @ (-1 | 1), rest)) = self.as_line(polynomial) else {
            return Ok(None);
        };
        let Some(Part::Residue { numerator, divisor }) = self.parts.get(&factor).cloned() else {
            return Ok(None);
        };
        if rest.as_constant().is_some() {
            return Ok(None);
        }
        let wanted = rest.scaled(-sign)?;
        let headroom = Polynomial::factor(self.graph, divisor).plus(&wanted.complement()?)?;
        let in_range = [wanted.is_not_negative(self.graph)?, headroom.is_not_negative(self.graph)?];
        let in_range = self.graph.all(in_range);
        let in_range = self.graph.is(in_range, value);
        let miss = self.residue(&numerator.minus(&wanted)?, divisor)?;
        let hits = self.not_negative(&if value { miss.scaled(-1)? } else { miss.offset(-1)? })?;
        Ok(Some(if value {
            both(&self.invariant(in_range), &hits)?
        } else {
            either(self.invariant(in_range), hits)?
        }))
    }

    /// Something that is zero exactly when `id` is, and has no cut at a sign change.
    pub fn zero_test(&mut self, id: Id) -> Id {
        match self.graph[id].parts() {
            (Some(Operator::Rem), &[a, b]) => self.graph.apply(Operator::Mod, &[a, b]),
            _ => id,
        }
    }
}
