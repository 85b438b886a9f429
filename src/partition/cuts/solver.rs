//! Turns a condition into a formula over patterns along one loop, the host.
//!
//! A formula implies what was asked for, in every iteration of the loops inside the host. It is
//! equivalent to it if the condition uses none of their indices.

use super::{
    Formula, Literal, Style,
    formula::{always, both, constant, either},
    lift::Part,
};
use crate::{
    condition::{Graph, Id, Polynomial},
    machine::{Operator, ScalarType},
    partition::{Declined, Dimension, Pattern, estimate},
};
use itertools::iproduct;
use rustc_hash::FxHashMap;

/// The most comparisons that solving one test may visit.
const MAX_WORK: u32 = 512;

pub type Result<T> = std::result::Result<T, Declined>;

pub struct Solver<'a> {
    pub graph: &'a mut Graph,
    /// The loops around the test, outermost first.
    pub loops: &'a [Dimension],
    pub host: Dimension,
    /// The variable of searches along the host.
    pub point: Id,
    pub style: Style,
    /// What the formula assumes. None of these changes along the host.
    pub guards: Vec<Id>,
    pub parts: FxHashMap<Id, Part>,
    work: u32,
}

impl<'a> Solver<'a> {
    pub fn new(
        graph: &'a mut Graph,
        loops: &'a [Dimension],
        host: Dimension,
        point: Id,
        style: Style,
    ) -> Self {
        Self {
            graph,
            loops,
            host,
            point,
            style,
            guards: Vec::new(),
            parts: FxHashMap::default(),
            work: 0,
        }
    }

    pub fn varies(&self, id: Id) -> bool {
        self.graph.depth(id) >= self.host.depth(self.graph)
    }

    pub fn varying_factors(&self, polynomial: &Polynomial) -> Vec<Id> {
        polynomial.factors().filter(|&factor| self.varies(factor)).collect()
    }

    pub fn require(&mut self, guard: Id) -> Result<()> {
        if self.graph.as_bool(guard) == Some(true) || self.guards.contains(&guard) {
            return Ok(());
        }
        self.guards.push(guard);
        let is_long =
            self.host.has_trips(self.graph, 2).filter(|&it| estimate::is_plausible(self.graph, it));
        if estimate::is_plausible_with(self.graph, guard, is_long) {
            Ok(())
        } else {
            Err(Declined::Wraps)
        }
    }

    pub fn spend(&mut self) -> Result<()> {
        self.work += 1;
        if self.work > MAX_WORK { Err(Declined::TooManyCases) } else { Ok(()) }
    }

    /// Fails if `formula` or its guards need a library that the target may lack.
    pub fn refuse_helpers(&self, formula: &Formula) -> Result<()> {
        let mut roots = self.guards.clone();
        for literal in formula.iter().flatten() {
            match literal {
                Literal::Invariant(condition) => roots.push(*condition),
                Literal::Pattern(it) => {
                    roots.extend(&it.cuts);
                    roots.extend(it.cycle.iter().flat_map(|cycle| [cycle.period, cycle.origin]));
                }
            }
        }
        let needs_helper =
            || self.graph.reachable(roots, |_| true).iter().any(|&id| self.graph.needs_helper(id));
        if !self.style.has_wide_helpers && needs_helper() { Err(Declined::TooWide) } else { Ok(()) }
    }

    /// Where `condition` has the given value.
    pub fn solve(&mut self, condition: Id, value: bool) -> Result<Formula> {
        self.spend()?;
        if !self.varies(condition) {
            let condition = self.graph.is(condition, value);
            return Ok(self.invariant(condition));
        } else if let Some(opposite) = self.graph.as_negation(condition) {
            return self.solve(opposite, !value);
        }
        let node = self.graph[condition];
        let is_logic = node
            .operands()
            .first()
            .is_some_and(|&operand| self.graph.ty(operand) == ScalarType::BOOL);
        if !is_logic && let Some((test, [a, b])) = self.float_cases(condition) {
            return self.solve_branches(test, [(a, value), (b, value)]);
        }
        match node.parts() {
            (Some(op @ (Operator::And | Operator::Or)), &[a, b]) => {
                let (a, b) = (self.solve(a, value)?, self.solve(b, value)?);
                if (op == Operator::And) == value { both(&a, &b) } else { either(a, b) }
            }
            (Some(Operator::Select), &[test, a, b]) => {
                self.solve_branches(test, [(a, value), (b, value)])
            }
            (Some(op @ (Operator::Xor | Operator::Eq)), &[a, b]) if is_logic => {
                let same = (op == Operator::Eq) == value;
                self.solve_branches(a, [(b, same), (b, !same)])
            }
            (Some(Operator::Truncate), &[a]) => {
                let [zero, one] = [0, 1].map(|value| self.graph.int(self.graph.ty(a), value));
                let low_bit = self.graph.apply(Operator::And, &[a, one]);
                let is_even = self.graph.apply(Operator::Eq, &[low_bit, zero]);
                self.solve(is_even, !value)
            }
            (Some(Operator::LtU), &[a, b]) if self.is_range_check(a, b) => {
                let zero = self.graph.int(self.graph.ty(a), 0);
                let [is_size, is_past] = [b, a].map(|it| self.graph.at_most(zero, it));
                self.require(is_size)?;
                let is_before = self.graph.less(a, b);
                let is_inside = self.graph.and(is_past, is_before);
                self.solve(is_inside, value)
            }
            (Some(op @ (Operator::Eq | Operator::Lt | Operator::LtU)), &[a, b]) => {
                self.compare(op, a, b, value)
            }
            (Some(Operator::FCompare(relation)), &[a, b]) => {
                self.compare_floats(relation, a, b, value)
            }
            (Some(_), _) => Err(Declined::UnsupportedOperation),
            (None, _) => Err(Declined::DependsOnData),
        }
    }

    /// Whether the unsigned `position < limit` looks like C's short way to test both ends of a
    /// signed range. A guard that the limit is not negative then saves two cuts.
    fn is_range_check(&self, position: Id, limit: Id) -> bool {
        !self.style.cuts_at_wraps
            && !self.host.is_unsigned
            && !self.varies(limit)
            && self.graph.as_int(limit).is_none()
            && self.graph.ty(limit).bits() >= 32
            && [position, limit].iter().all(|&id| self.graph.interval(id).lo < 0)
    }

    fn solve_branches(
        &mut self,
        test: Id,
        [if_true, if_false]: [(Id, bool); 2],
    ) -> Result<Formula> {
        let first = both(&self.solve(test, true)?, &self.solve(if_true.0, if_true.1)?)?;
        either(first, both(&self.solve(test, false)?, &self.solve(if_false.0, if_false.1)?)?)
    }

    fn compare(&mut self, op: Operator, a: Id, b: Id, value: bool) -> Result<Formula> {
        let a = if op == Operator::Eq && self.graph.as_int(b) == Some(0) {
            self.zero_test(a)
        } else {
            a
        };
        let is_unsigned = op == Operator::LtU || op == Operator::Eq && self.host.is_unsigned;
        let (left, right) = (self.read(a, is_unsigned)?, self.read(b, is_unsigned)?);
        let mut formula = Formula::new();
        for (left, right) in iproduct!(&left, &right) {
            let gap = left.value.minus(&right.value)?;
            let holds = match (op, value) {
                (Operator::Eq, _) => self.is_zero(&gap, value)?,
                (_, true) => self.not_negative(&gap.complement()?)?,
                (_, false) => self.not_negative(&gap)?,
            };
            formula = either(formula, both(&both(&left.when, &right.when)?, &holds)?)?;
        }
        Ok(formula)
    }

    /// Where `polynomial` is zero, or where it is not.
    fn is_zero(&mut self, polynomial: &Polynomial, value: bool) -> Result<Formula> {
        if let Some(formula) = self.is_residue(polynomial, value)? {
            return Ok(formula);
        }
        let margin = if value { 0 } else { -1 };
        let above = self.not_negative(&polynomial.offset(margin)?)?;
        let below = self.not_negative(&polynomial.scaled(-1)?.offset(margin)?)?;
        if value { both(&above, &below) } else { either(above, below) }
    }

    /// Where `polynomial` is at least zero.
    pub fn not_negative(&mut self, polynomial: &Polynomial) -> Result<Formula> {
        self.spend()?;
        if self.graph.surely_not_negative(polynomial) {
            return Ok(always());
        } else if self.graph.surely_not_negative(&polynomial.complement()?) {
            return Ok(Formula::new());
        }
        let least = self.least_inside(polynomial)?;
        let degree = |factor| least.powers_of(factor).len() - 1;
        match self.varying_factors(&least)[..] {
            [] => {
                let condition = least.is_not_negative(self.graph)?;
                Ok(self.invariant(condition))
            }
            [factor] if degree(factor) == 1 && self.is_invertible(factor) => {
                self.solve_linear(&least, factor)
            }
            _ => self
                .solve_quadratic(&least)
                .transpose()
                .unwrap_or_else(|| self.solve_by_search(&least)),
        }
    }

    pub fn invariant(&self, condition: Id) -> Formula {
        self.graph.as_bool(condition).map_or(vec![vec![Literal::Invariant(condition)]], constant)
    }

    pub fn pattern(&mut self, pattern: Pattern) -> Formula {
        let pattern = pattern.trimmed(self.graph, &self.host);
        pattern.as_constant().map_or(vec![vec![Literal::Pattern(pattern)]], constant)
    }
}
