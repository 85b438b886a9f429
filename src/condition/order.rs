//! Proves that one integer is at most another, from ranges, from the bounds of indices, and from
//! the shape of minima, maxima and quotients. A "no" only means that no proof was found.

use super::{Graph, Id, Polynomial};
use crate::machine::Operator;

/// The most goals that one proof may try.
const MAX_GOALS: u32 = 48;

impl Graph {
    pub fn surely_at_most(&mut self, a: Id, b: Id) -> bool {
        if a == b || self.interval(a).hi <= self.interval(b).lo {
            return true;
        } else if let Some(&known) = self.order.get(&(a, b)) {
            return known;
        }
        let gap = Polynomial::of(self, b).minus(&Polynomial::of(self, a));
        let proved = gap.is_ok_and(|gap| self.surely_not_negative(&gap));
        self.order.insert((a, b), proved);
        proved
    }

    pub fn surely_not_negative(&self, goal: &Polynomial) -> bool {
        self.prove(goal, &mut { MAX_GOALS })
    }

    /// The least of some integers, without those that provably do not matter.
    pub fn least(&mut self, values: &[Id]) -> Id {
        self.extreme(Operator::Min, values)
    }

    pub fn greatest(&mut self, values: &[Id]) -> Id {
        self.extreme(Operator::Max, values)
    }

    fn extreme(&mut self, op: Operator, values: &[Id]) -> Id {
        let mut beats = |a, b| {
            if op == Operator::Min { self.surely_at_most(a, b) } else { self.surely_at_most(b, a) }
        };
        let mut kept: Vec<Id> = Vec::new();
        for &value in values {
            if !kept.iter().any(|&other| beats(other, value)) {
                kept.retain(|&other| !beats(value, other));
                kept.push(value);
            }
        }
        kept.sort_by_key(|&id| self.depth(id));
        kept.into_iter().reduce(|a, b| self.widened(op, a, b)).expect("there is a value")
    }

    fn prove(&self, goal: &Polynomial, fuel: &mut u32) -> bool {
        let interval = goal.interval(self);
        if interval.is_ok_and(|values| values.lo >= 0) {
            return true;
        } else if interval.is_ok_and(|values| values.hi < 0) || *fuel == 0 {
            return false;
        }
        *fuel -= 1;
        // The latest factor may be defined by the others, but not they by it.
        let mut lone = goal.terms().rev().filter(|(factors, _)| factors.len() == 1);
        lone.any(|(lone, coefficient)| {
            let rest = || goal.map_coefficients(|factors, c| if factors == lone { 0 } else { c });
            self.has_cases(lone[0]) && self.prove_by_cases(&rest(), coefficient, lone[0], fuel)
        })
    }

    /// Whether [`Self::prove_by_cases`] could know more of `factor` than its range.
    fn has_cases(&self, factor: Id) -> bool {
        use Operator::{FloorDiv, Max, Min, Select};
        matches!(self[factor].op(), Some(Min | Max | Select | FloorDiv))
            || self.as_variable(factor).is_some_and(|variable| variable.bounds.is_some())
    }

    /// Tries to prove that `rest + coefficient * factor` is not negative, by bounding `factor`.
    fn prove_by_cases(
        &self,
        rest: &Polynomial,
        coefficient: i128,
        factor: Id,
        fuel: &mut u32,
    ) -> bool {
        let mut with = |value: Id, offset: i128| {
            let goal = Polynomial::of(self, value)
                .offset(offset)
                .and_then(|value| rest.plus_scaled(&value, coefficient));
            goal.is_ok_and(|goal| self.prove(&goal, fuel))
        };
        if let Some((lower, upper)) = self.as_variable(factor).and_then(|variable| variable.bounds)
        {
            return if coefficient > 0 { with(lower, 0) } else { with(upper, -1) };
        }
        match self[factor].parts() {
            (Some(op @ (Operator::Min | Operator::Max)), &[a, b])
                if (op == Operator::Max) == (coefficient > 0) =>
            {
                with(a, 0) || with(b, 0)
            }
            (Some(Operator::Min | Operator::Max), &[a, b])
            | (Some(Operator::Select), &[_, a, b]) => with(a, 0) && with(b, 0),
            (Some(Operator::FloorDiv), &[numerator, divisor]) if coefficient.abs() == 1 => {
                let Some(divisor) = self.as_int(divisor).filter(|&divisor| divisor > 0) else {
                    return false;
                };
                // r + n/d >= 0 exactly if d*r + n >= 0, and r - n/d >= 0 exactly if d*r + d-1 - n >= 0.
                let slack = if coefficient > 0 { 0 } else { divisor - 1 };
                let numerator = Polynomial::of(self, numerator).scaled(coefficient);
                let goal = numerator
                    .and_then(|numerator| rest.scaled(divisor)?.offset(slack)?.plus(&numerator));
                goal.is_ok_and(|goal| self.prove(&goal, fuel))
            }
            _ => false,
        }
    }
}
