//! Lifts machine integers to polynomials over the unbounded integers.
//!
//! Sums and products are exact modulo `2^n`, so only a value that is compared, extended or
//! divided must be shown not to wrap. What ranges cannot show becomes a run-time guard. A select,
//! a minimum, or a sign boundary gives several cases, which become cuts.

use super::{
    Formula,
    formula::{MAX_CASES, always, both},
    solver::{Result, Solver},
};
use crate::{
    condition::{Id, Polynomial, TooWide},
    machine::{Interval, Operator, ScalarType},
    partition::{Declined, estimate},
};
use itertools::iproduct;

/// A value is the polynomial wherever the formula holds.
#[derive(Clone, Debug)]
pub struct Case {
    pub when: Formula,
    pub value: Polynomial,
}

/// What a factor that changes along the host stands for. Divisors are positive and invariant.
#[derive(Clone, Debug)]
pub enum Part {
    Quotient { numerator: Polynomial, divisor: Id, toward_zero: bool },
    Residue { numerator: Polynomial, divisor: Id },
}

fn only(value: Polynomial) -> Vec<Case> {
    vec![Case { when: always(), value }]
}

impl Solver<'_> {
    /// The value of `id`, read as signed or as unsigned.
    pub fn read(&mut self, id: Id, is_unsigned: bool) -> Result<Vec<Case>> {
        let ty = self.graph.ty(id);
        if !self.varies(id) {
            let id = if is_unsigned { self.graph.as_unsigned(id)? } else { id };
            return Ok(only(Polynomial::of(self.graph, id)));
        }
        let (cases, is_exact) = self.congruent(id)?;
        if is_exact && !is_unsigned {
            return Ok(cases);
        }
        let modulus = 2i128.checked_pow(ty.bits()).filter(|_| ty.bits() <= 64).ok_or(TooWide)?;
        let least = if is_unsigned { 0 } else { ty.least() };
        let range = Interval::new(least, least + modulus - 1);
        let tuning = self.style.tuning;
        let bits =
            if self.style.cuts_at_wraps { tuning.cut_periodic_bits } else { tuning.periodic_bits };
        let is_periodic = ty.bits() <= bits
            && (self.graph[id].op() == Some(Operator::Truncate)
                || ty.bits() < self.graph.ty(self.host.index).bits());
        self.expand(cases, |this, value| {
            let values = value.interval(this.graph);
            let may_pass_top = !is_unsigned || values.is_ok_and(|values| values.lo >= 0);
            if values.is_ok_and(|values| values.hull(range) == range) {
                Ok(only(value))
            } else if is_periodic {
                let modulus = this.graph.number(modulus);
                Ok(only(this.residue(&value.offset(-least)?, modulus)?.offset(least)?))
            } else if this.host.is_unsigned && this.style.cuts_at_wraps && !is_exact && may_pass_top
            {
                this.require_within(&value, Interval::new(least, range.hi + modulus))?;
                let headroom = value.scaled(-1)?.offset(range.hi)?;
                this.by_sign(&headroom, value.clone(), value.offset(-modulus)?)
            } else if is_unsigned {
                if !is_exact {
                    this.require_within(&value, Interval::new(-modulus, range.hi))?;
                }
                this.by_sign(&value, value.clone(), value.offset(modulus)?)
            } else {
                this.require_within(&value, range)?;
                Ok(only(value))
            }
        })
    }

    /// Polynomials that are congruent to `id`, and whether they equal its signed value.
    fn congruent(&mut self, id: Id) -> Result<(Vec<Case>, bool)> {
        self.spend()?;
        if !self.varies(id) {
            return Ok((only(Polynomial::of(self.graph, id)), true));
        }
        let node = self.graph[id];
        let number = Polynomial::constant;
        Ok(match node.parts() {
            _ if node.ty == ScalarType::BOOL => {
                (self.by_condition(id, only(number(-1)), only(number(0)))?, true)
            }
            (None, _) if self.graph.dependence(id).has_index() => {
                (only(Polynomial::factor(self.graph, id)), true)
            }
            (None, _) => return Err(Declined::DependsOnData),
            (Some(op @ (Operator::Add | Operator::Sub | Operator::Mul)), &[a, b]) => {
                let ((a, a_is_exact), (b, b_is_exact)) = (self.congruent(a)?, self.congruent(b)?);
                let cases = self.pairwise(&a, &b, |_, a, b| {
                    Ok(only(if op == Operator::Add {
                        a.plus(b)
                    } else if op == Operator::Sub {
                        a.minus(b)
                    } else {
                        a.times(b)
                    }?))
                })?;
                (cases, node.nsw && a_is_exact && b_is_exact)
            }
            (Some(Operator::Xor), &[a, b]) if self.graph.as_int(b) == Some(-1) => {
                let (cases, is_exact) = self.congruent(a)?;
                (self.expand(cases, |_, value| Ok(only(value.complement()?)))?, is_exact)
            }
            (Some(Operator::Extend), &[a]) => (self.read(a, false)?, true),
            (Some(Operator::ExtendU), &[a]) => (self.read(a, true)?, true),
            (Some(Operator::Truncate), &[a]) => {
                self.congruent(a).map(|(cases, is_exact)| (cases, is_exact && node.nsw))?
            }
            (Some(Operator::Select), &[condition, a, b]) => {
                let ((a, a_is_exact), (b, b_is_exact)) = (self.congruent(a)?, self.congruent(b)?);
                (self.by_condition(condition, a, b)?, a_is_exact && b_is_exact)
            }
            (
                Some(op @ (Operator::Min | Operator::Max | Operator::MinU | Operator::MaxU)),
                &[a, b],
            ) => {
                let is_unsigned = matches!(op, Operator::MinU | Operator::MaxU);
                let (a, b) = if estimate::wins_ties(self.graph, self.style.tuning, op, b, a) {
                    (b, a)
                } else {
                    (a, b)
                };
                let (a, b) = (self.read(a, is_unsigned)?, self.read(b, is_unsigned)?);
                let sign = if matches!(op, Operator::Max | Operator::MaxU) { 1 } else { -1 };
                let cases = self.pairwise(&a, &b, |this, a, b| {
                    this.by_sign(&a.minus(b)?.scaled(sign)?, a.clone(), b.clone())
                })?;
                (cases, !is_unsigned)
            }
            (Some(Operator::Abs), &[a]) => {
                let cases = self.read(a, false)?;
                let is_exact = self.graph.interval(a).lo > node.ty.least();
                (
                    self.expand(cases, |this, value| {
                        this.by_sign(&value, value.clone(), value.scaled(-1)?)
                    })?,
                    is_exact,
                )
            }
            (Some(Operator::ToInt | Operator::ToIntU), _) => {
                (only(Polynomial::factor(self.graph, id)), true)
            }
            (Some(op), &[a, b]) if !self.varies(b) => self.by_invariant(op, a, b)?,
            _ => return Err(Declined::UnsupportedOperation),
        })
    }

    /// Divisions, shifts and masks of `a` by the invariant `b`.
    fn by_invariant(&mut self, op: Operator, a: Id, b: Id) -> Result<(Vec<Case>, bool)> {
        let ty = self.graph.ty(a);
        let constant = self.graph.as_int(b).filter(|_| ty.bits() <= 64);
        let mask = match (op, constant) {
            (Operator::And, _) => Some(constant.ok_or(Declined::UnsupportedOperation)?),
            (Operator::RemU | Operator::Mod, Some(divisor @ 1..)) if divisor.count_ones() == 1 => {
                Some(divisor - 1)
            }
            _ => None,
        };
        if let Some(mask) = mask {
            return self.masked(a, mask);
        }

        let is_unsigned = matches!(op, Operator::DivU | Operator::RemU | Operator::ShrU);
        let is_negated =
            !is_unsigned && op != Operator::Mod && constant.is_some_and(|divisor| divisor < 0);
        let divisor = match op {
            Operator::Shl | Operator::Shr | Operator::ShrU => {
                let [zero, one, most] =
                    [0, 1, i128::from(ty.bits().min(64)) - 2].map(|value| self.graph.number(value));
                let is_small = [self.graph.at_most(zero, b), self.graph.at_most(b, most)];
                is_small
                    .into_iter()
                    .try_for_each(|guard| self.require(guard))
                    .map_err(|_| Declined::TooWide)?;
                let one = self.graph.resize(Operator::Extend, one, ty);
                self.graph.apply(Operator::Shl, &[one, b])
            }
            Operator::DivU | Operator::RemU => self.graph.as_unsigned(b)?,
            Operator::Div
            | Operator::FloorDiv
            | Operator::CeilDiv
            | Operator::Rem
            | Operator::Mod => {
                constant.filter(|_| is_negated).map_or(b, |divisor| self.graph.number(-divisor))
            }
            _ => return Err(Declined::UnsupportedOperation),
        };
        let one = self.graph.number(1);
        let is_positive = self.graph.at_most(one, divisor);
        self.require(is_positive).map_err(|_| Declined::UnsupportedOperation)?;
        let divisor = self.graph.widened(Operator::Max, divisor, one);

        let cases =
            if op == Operator::Shl { self.congruent(a)?.0 } else { self.read(a, is_unsigned)? };
        let cases = self.expand(cases, |this, value| {
            let signed = if is_negated { value.scaled(-1)? } else { value.clone() };
            Ok(match op {
                Operator::Shl => only(value.times(&Polynomial::factor(this.graph, divisor))?),
                Operator::Rem => {
                    let below = this.residue(&value.scaled(-1)?, divisor)?.scaled(-1)?;
                    let above = this.residue(&value, divisor)?;
                    this.by_sign(&value, above, below)?
                }
                Operator::Mod | Operator::RemU => only(this.residue(&value, divisor)?),
                Operator::CeilDiv => {
                    only(this.quotient(&signed.scaled(-1)?, divisor, false)?.scaled(-1)?)
                }
                _ => only(this.quotient(&signed, divisor, op == Operator::Div)?),
            })
        })?;
        // Half of any unsigned value fits the signed type, and so does a remainder by less than that.
        let divisors = self.graph.interval(divisor);
        let fits =
            if op == Operator::RemU { divisors.hi <= ty.greatest() } else { divisors.lo >= 2 };
        Ok((cases, (!is_unsigned || fits) && op != Operator::Shl))
    }

    /// `a & mask`, for a mask with one run of ones.
    fn masked(&mut self, a: Id, mask: i128) -> Result<(Vec<Case>, bool)> {
        let low = mask & -mask;
        let high = mask + low;
        let ty = self.graph.ty(a);
        if high.count_ones() > 1 && mask < 0 && (mask - ty.least() + low).count_ones() == 1 {
            // `a >= 0 && a % 2 == 0` becomes one mask, with the sign bit and the lowest.
            let [zero, sign, rest] =
                [0, ty.least(), mask - ty.least()].map(|it| self.graph.int(ty, it));
            let (is_negative, rest) = (
                self.graph.apply(Operator::Lt, &[a, zero]),
                self.graph.apply(Operator::And, &[a, rest]),
            );
            let sign = self.graph.select(is_negative, sign, zero);
            let sum = self.graph.apply(Operator::Add, &[rest, sign]);
            return self.congruent(sum);
        } else if high.count_ones() > 1 {
            return Err(Declined::UnsupportedOperation);
        }
        if let (Some(op @ (Operator::And | Operator::Or | Operator::Xor)), &[x, y]) =
            self.graph[a].parts()
            && mask == low
            && self.varies(x) != self.varies(y)
        {
            // One bit of `x | y` is that of `x` or a constant, as the invariant `y` has it.
            let (x, y) = if self.varies(x) { (x, y) } else { (y, x) };
            let [zero, mask] = [0, mask].map(|value| self.graph.int(self.graph.ty(a), value));
            let [x, y] = [x, y].map(|value| self.graph.apply(Operator::And, &[value, mask]));
            let [clear, set] = match op {
                Operator::And => [zero, x],
                Operator::Or => [x, mask],
                _ => [x, self.graph.apply(Operator::Sub, &[mask, x])],
            };
            let is_clear = self.graph.apply(Operator::Eq, &[y, zero]);
            let bit = self.graph.select(is_clear, clear, set);
            return self.congruent(bit);
        }
        let (cases, is_exact) = self.congruent(a)?;
        let [divisor, period] = [low, high].map(|value| self.graph.number(value));
        let cases = self.expand(cases, |this, value| {
            let kept = if mask < 0 { value } else { this.residue(&value, period)? };
            Ok(only(this.quotient(&kept, divisor, false)?.scaled(low)?))
        })?;
        Ok((cases, is_exact || mask > 0))
    }

    /// `numerator / divisor`, rounded down or toward zero.
    pub fn quotient(
        &mut self,
        numerator: &Polynomial,
        divisor: Id,
        toward_zero: bool,
    ) -> Result<Polynomial> {
        let toward_zero = toward_zero && !self.graph.surely_not_negative(numerator);
        let (mut whole, mut numerator) = (Polynomial::default(), numerator.clone());
        match self.graph.as_int(divisor) {
            Some(1) => return Ok(numerator),
            Some(divisor) if !toward_zero => {
                let divides = |coefficient| coefficient % divisor == 0;
                whole = numerator.map_coefficients(|_, c| if divides(c) { c / divisor } else { 0 });
                numerator = numerator.map_coefficients(|_, c| if divides(c) { 0 } else { c });
            }
            _ => {}
        }
        let mut dividend = numerator.exact(self.graph)?;
        // A product of sizes is expected to fit 64 bits, where it can be divided without a library.
        let is_wide = self.graph.interval(dividend).abs().is_none_or(|it| it.hi > u64::MAX.into());
        if is_wide && !self.style.has_wide_helpers && !self.varies(dividend) {
            self.require_within(&numerator, Interval::of_type(ScalarType::I64))?;
            dividend = numerator.wrapped(self.graph, ScalarType::I64);
            let id = self.graph.widened(
                if toward_zero { Operator::Div } else { Operator::FloorDiv },
                dividend,
                divisor,
            );
            return Ok(whole.plus(&Polynomial::factor(self.graph, id))?);
        }
        let id = self.graph.widened(
            if toward_zero { Operator::Div } else { Operator::FloorDiv },
            dividend,
            divisor,
        );
        Ok(whole.plus(&self.part(
            id,
            dividend,
            Part::Quotient { numerator, divisor, toward_zero },
        ))?)
    }

    /// The division `id` as a factor, which is remembered to stand for `part`.
    pub fn part(&mut self, id: Id, dividend: Id, part: Part) -> Polynomial {
        let (Part::Quotient { numerator, .. } | Part::Residue { numerator, .. }) = &part;
        // The graph may have folded the division away.
        if Polynomial::of(self.graph, id) == Polynomial::of(self.graph, dividend) {
            return numerator.clone();
        }
        self.parts.entry(id).or_insert(part);
        Polynomial::factor(self.graph, id)
    }

    /// `above` where `sign` is at least zero, and `below` elsewhere.
    fn by_sign(
        &mut self,
        sign: &Polynomial,
        above: Polynomial,
        below: Polynomial,
    ) -> Result<Vec<Case>> {
        let above = Case { when: self.not_negative(sign)?, value: above };
        let below = Case { when: self.not_negative(&sign.complement()?)?, value: below };
        self.possible(vec![above, below])
    }

    fn by_condition(
        &mut self,
        condition: Id,
        if_true: Vec<Case>,
        if_false: Vec<Case>,
    ) -> Result<Vec<Case>> {
        let mut cases = Vec::new();
        for (value, side) in [(true, if_true), (false, if_false)] {
            let when = self.solve(condition, value)?;
            for case in side {
                cases.push(Case { when: both(&when, &case.when)?, ..case });
            }
        }
        self.possible(cases)
    }

    fn pairwise(
        &mut self,
        a: &[Case],
        b: &[Case],
        combine: impl Fn(&mut Self, &Polynomial, &Polynomial) -> Result<Vec<Case>>,
    ) -> Result<Vec<Case>> {
        let mut cases = Vec::new();
        for (a, b) in iproduct!(a, b) {
            let when = both(&a.when, &b.when)?;
            if !when.is_empty() {
                for case in combine(self, &a.value, &b.value)? {
                    cases.push(Case { when: both(&when, &case.when)?, ..case });
                }
            }
        }
        self.possible(cases)
    }

    fn expand(
        &mut self,
        cases: Vec<Case>,
        refine: impl Fn(&mut Self, Polynomial) -> Result<Vec<Case>>,
    ) -> Result<Vec<Case>> {
        self.pairwise(&cases, &only(Polynomial::default()), |this, value, _| {
            refine(this, value.clone())
        })
    }

    /// The cases that can occur. Those whose value varies come first: they are the interior.
    fn possible(&self, mut cases: Vec<Case>) -> Result<Vec<Case>> {
        cases.retain(|case| !case.when.is_empty());
        cases.sort_by_key(|case| self.varying_factors(&case.value).is_empty());
        if cases.len() > MAX_CASES { Err(Declined::TooManyCases) } else { Ok(cases) }
    }
}
