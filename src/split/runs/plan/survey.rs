//! Gathers one kind of run: what it assumes of the tests, how its states move, and what ends it.
//!
//! The step of a state depends on the tests in its update, and how long a test keeps its value
//! depends on the steps. So a value for a test is first only assumed, and a step only guessed.
//! Each leaves a [`Debt`], which is paid once the rest is known. If one cannot be, the
//! [`Survey::attempt`] that ran it up is undone.

use super::{Aim, DATA, Iteration, Line, STATE, assuming, limits::Limits};
use crate::{
    condition::{Graph, Id, Polynomial},
    machine::{Operator, ScalarType},
};
use std::collections::{BTreeMap, BTreeSet};

/// The most expressions that one survey looks at.
const MAX_STEPS: u32 = 6000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub slope: Id,
    /// The state is set anew in each iteration, as by `previous = i`.
    pub is_reset: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub count: Id,
    /// The test that would change, unless it is a value that would wrap.
    pub test: Option<Id>,
}

#[derive(Clone, Copy, Debug)]
enum Debt {
    Truth(Id, bool),
    Step(Id),
}

#[derive(Clone, Debug, Default)]
pub struct Findings {
    pub truths: Vec<(Id, bool)>,
    pub steps: BTreeMap<Id, Step>,
    /// The divisions, masks and extensions that are lines only while the run lasts.
    pub straightened: BTreeMap<Id, Line>,
    pub limits: Vec<Limit>,
    /// What must hold of the state that the run starts from.
    pub conditions: Vec<Id>,
    pub(super) lines: BTreeMap<Id, Line>,
    debts: Vec<Debt>,
}

pub struct Survey<'a> {
    pub it: &'a mut Iteration,
    pub found: Findings,
    /// The states that were needed, and follow no line.
    pub lost: BTreeSet<Id>,
    /// The values to assume, in turn, where there is a choice. Without them nothing is assumed
    /// but what [`Survey::assume`] is told.
    pub choices: Option<Vec<bool>>,
    pub chosen: usize,
    pub aim: Aim,
    /// What holds whenever there is a next iteration.
    given: &'a [(Id, bool)],
    guessing: Vec<Id>,
    fuel: u32,
}

impl<'a> Survey<'a> {
    pub fn new(it: &'a mut Iteration, given: &'a [(Id, bool)], aim: Aim) -> Self {
        let (found, lost, choices, chosen, guessing) = Default::default();
        Self { it, found, lost, choices, chosen, aim, given, guessing, fuel: MAX_STEPS }
    }

    pub fn graph(&mut self) -> &mut Graph {
        &mut self.it.graph
    }

    pub fn limits(&mut self) -> Limits<'_> {
        Limits { graph: &mut self.it.graph, count: self.it.count }
    }

    pub fn spend(&mut self) -> Option<()> {
        self.fuel.checked_sub(1).map(|left| self.fuel = left)
    }

    /// Runs `action` and pays its debts, or else leaves the findings as they were.
    pub fn attempt<T>(&mut self, action: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.spend()?;
        let earlier = self.found.clone();
        let result = action(self).filter(|_| self.pay_debts().is_some());
        if result.is_none() {
            self.found = earlier;
        }
        result
    }

    pub fn assume(&mut self, test: Id, value: bool) -> Option<()> {
        if let Some(known) = self.known(test) {
            return (known == value).then_some(());
        }
        self.found.truths.push((test, value));
        self.found.debts.push(Debt::Truth(test, value));
        Some(())
    }

    pub fn known(&self, test: Id) -> Option<bool> {
        let assumed = || self.found.truths.iter().find(|it| it.0 == test).map(|it| it.1);
        self.it.graph.as_bool(test).or_else(assumed)
    }

    pub fn resolved(&mut self, id: Id) -> Id {
        assuming(&mut self.it.graph, &self.found.truths, id)
    }

    /// Assumes the next of the choices for `test`.
    pub fn choose(&mut self, test: Id) -> Option<bool> {
        let value = self.choices.as_ref()?.get(self.chosen).copied().unwrap_or(false);
        self.chosen += 1;
        self.assume(test, value).map(|()| value)
    }

    /// The value of a condition throughout the run, assuming as little as it takes.
    pub fn truth(&mut self, condition: Id) -> Option<bool> {
        self.spend()?;
        if let Some(value) = self.known(condition) {
            return Some(value);
        } else if let Some(opposite) = self.it.graph.as_negation(condition) {
            return self.truth(opposite).map(|value| !value);
        }
        let node = self.it.graph[condition];
        match node.parts() {
            (Some(op @ (Operator::And | Operator::Or)), &[a, b]) => {
                let [a, b] = self.in_program_order(a, b);
                let (a, b) = if self.reads_data(a) { (b, a) } else { (a, b) };
                let first = self.truth(a)?;
                if first == (op == Operator::Or) { Some(first) } else { self.truth(b) }
            }
            (Some(Operator::Select), &[choice, a, b]) => {
                let arm = if self.truth(choice)? { a } else { b };
                self.truth(arm)
            }
            _ if self.reads_data(condition) => None,
            _ => self.choose(condition),
        }
    }

    /// Assumes what it can to give a condition the wanted value, and says whether it surely has.
    pub fn favour(&mut self, condition: Id, wanted: bool) -> bool {
        let resolved = self.resolved(condition);
        if let Some(value) = self.it.graph.as_bool(resolved) {
            return value == wanted;
        } else if let Some(opposite) = self.it.graph.as_negation(resolved) {
            return self.favour(opposite, !wanted);
        } else if self.spend().is_none() {
            return false;
        }
        let node = self.it.graph[resolved];
        match node.parts() {
            (Some(op @ (Operator::And | Operator::Or)), &[a, b]) => {
                let [a, b] = self.in_program_order(a, b);
                // In `if (i > 0) check(i - 1)`, it is the check that is expected to pass.
                let needs_both = (op == Operator::And) == wanted;
                (!needs_both || self.favour(a, wanted)) & self.favour(b, wanted)
            }
            (Some(Operator::Select), &[_, a, b]) => self.favour(a, wanted) & self.favour(b, wanted),
            _ => self.attempt(|this| this.assume(resolved, wanted)).is_some(),
        }
    }

    /// How `state` moves.
    pub fn step(&mut self, state: Id) -> Option<Step> {
        if let Some(&step) = self.found.steps.get(&state) {
            return Some(step);
        } else if self.guessing.contains(&state) {
            return None;
        }
        self.guessing.push(state);
        let next = self.next(state);
        let step = match self.gain(next, state) {
            Some(gain) => self.steady(gain).map(|slope| Step { slope, is_reset: false }),
            None => self.line(next).map(|line| Step { slope: line.slope, is_reset: true }),
        };
        self.guessing.pop();
        let Some(step) = step else {
            self.lost.insert(state);
            return None;
        };
        self.found.steps.insert(state, step);
        self.found.debts.push(Debt::Step(state));
        Some(step)
    }

    pub fn next(&mut self, state: Id) -> Id {
        let found = self.it.states.iter().find(|it| it.now == state).expect("it is a state");
        assuming(&mut self.it.graph, self.given, found.next)
    }

    /// A guess at `value - state`, which takes it that nothing wraps or saturates.
    fn gain(&mut self, value: Id, state: Id) -> Option<Id> {
        use Operator::*;
        self.spend()?;
        let (node, ty) = (self.it.graph[value], self.it.graph.ty(state));
        let has_state = |id| self.it.graph.variables_in([id]).contains(&state);
        match node.parts() {
            _ if value == state => Some(self.graph().int(ty, 0)),
            _ if ty == ScalarType::BOOL || !has_state(value) => None,
            (Some(Select), &[condition, a, b]) => {
                let arm = if self.truth(condition)? { a } else { b };
                self.gain(arm, state)
            }
            // LLVM writes `if c { p += 1 }` as `p += c`, and `if c { p *= 2 }` as `p <<= c`.
            (Some(_), operands) if operands.iter().any(|&it| self.as_flag(it).is_some()) => {
                for flag in operands.iter().filter_map(|&it| self.as_flag(it)).collect::<Vec<_>>() {
                    self.truth(flag)?;
                }
                let value = Some(self.resolved(value)).filter(|&it| it != value)?;
                self.gain(value, state)
            }
            (Some(op @ (Add | Sub)), &[a, b]) => {
                let (a, b) = if op == Add && !has_state(a) { (b, a) } else { (a, b) };
                let (gain, amount) = (self.gain(a, state)?, self.graph().resize(Extend, b, ty));
                (!self.it.graph.variables_in([b]).contains(&state))
                    .then(|| self.graph().apply(op, &[gain, amount]))
            }
            (Some(And | Min | Max | MinU | MaxU), &[a, b]) if !has_state(a) => self.gain(b, state),
            (Some(And | Min | Max | MinU | MaxU | Rem | RemU | Mod), &[a, _])
            | (Some(Extend | ExtendU | Truncate), &[a]) => self.gain(a, state),
            _ => None,
        }
    }

    /// The condition that `id` is an extension of or a choice by, if it changes in the loop.
    fn as_flag(&self, id: Id) -> Option<Id> {
        let (Some(Operator::Extend | Operator::ExtendU | Operator::Select), &[flag, ..]) =
            self.it.graph[id].parts()
        else {
            return None;
        };
        (self.it.graph.ty(flag) == ScalarType::BOOL && self.it.graph.depth(flag) > 0)
            .then_some(flag)
    }

    pub fn pay_debts(&mut self) -> Option<()> {
        while let Some(debt) = self.found.debts.pop() {
            match debt {
                Debt::Truth(test, value) => self.hold(test, value)?,
                Debt::Step(state) => {
                    let (next, slope) = (self.next(state), self.found.steps[&state].slope);
                    let line = self.line(next).filter(|line| line.slope == slope)?;
                    let expected = self.graph().apply(Operator::Add, &[state, slope]);
                    let agrees = self.equal(line.start, expected);
                    self.require(agrees)?;
                }
            }
        }
        Some(())
    }

    /// Ends the run before `test` loses its assumed value.
    fn hold(&mut self, test: Id, value: bool) -> Option<()> {
        let node = self.it.graph[test];
        let (Some(op @ (Operator::Eq | Operator::Lt | Operator::LtU)), &[a, b]) = node.parts()
        else {
            let start = self.steady_parts(test)?;
            let holds = self.graph().is(start, value);
            return self.require(holds);
        };
        let (a, b) = (self.line(a)?, self.line(b)?);
        let start = self.graph().apply(op, &[a.start, b.start]);
        let holds = self.graph().is(start, value);
        if a.slope == b.slope && (op == Operator::Eq || self.is_steady(a)) {
            return self.require(holds);
        } else if op == Operator::Eq {
            let count = (!value).then(|| self.limits().apart(a, b))?;
            return self.limit(count, Some(test));
        }

        let (is_unsigned, (low, high)) = (op == Operator::LtU, if value { (a, b) } else { (b, a) });
        // A value that moves towards a fixed one meets it before it could wrap.
        let signs = [low, high].map(|line| self.it.graph.as_int(line.slope).map(i128::signum));
        if !matches!(signs, [Some(1), Some(0)] | [Some(0), Some(-1)]) {
            self.forbid_wrap(low, is_unsigned)?;
            self.forbid_wrap(high, is_unsigned)?;
        }
        let count = if value {
            self.limits().below(low, high, is_unsigned)
        } else {
            self.require(holds)?;
            self.limits().at_most(low, high)
        };
        self.limit(count, Some(test))
    }

    pub fn forbid_wrap(&mut self, line: Line, is_unsigned: bool) -> Option<()> {
        let count = self.limits().without_wrap(line, is_unsigned);
        self.limit(count, None)
    }

    pub fn limit(&mut self, count: Id, test: Option<Id>) -> Option<()> {
        match self.it.graph.as_int(count) {
            Some(0) => return None,
            Some(-1) => {}
            _ => self.found.limits.push(Limit { count, test }),
        }
        Some(())
    }

    pub fn require(&mut self, condition: Id) -> Option<()> {
        match self.it.graph.as_bool(condition) {
            Some(holds) => return holds.then_some(()),
            None => self.found.conditions.push(condition),
        }
        Some(())
    }

    /// `a == b`, which is seen to be true for two spellings of one sum.
    fn equal(&mut self, a: Id, b: Id) -> Id {
        let graph = self.graph();
        let gap = Polynomial::roughly(graph, a).minus(&Polynomial::roughly(graph, b));
        // Narrower parts might have wrapped.
        let is_wide = |id| graph.ty(id).bits() >= graph.ty(a).bits();
        let is_same = gap.is_ok_and(|gap| gap.as_constant() == Some(0))
            && graph.reachable([a, b], |_| true).into_iter().all(is_wide);
        if is_same { graph.bool(true) } else { graph.apply(Operator::Eq, &[a, b]) }
    }

    pub fn reads_data(&self, id: Id) -> bool {
        self.it.graph.dependence(id).overlaps(DATA)
    }

    pub fn reads_state(&self, id: Id) -> bool {
        self.it.graph.dependence(id).overlaps(STATE)
    }

    /// Tests are numbered as they are read, but their negations only as they are needed.
    fn in_program_order(&self, a: Id, b: Id) -> [Id; 2] {
        let age = |id| self.it.graph.as_negation(id).unwrap_or(id);
        if age(a) <= age(b) { [a, b] } else { [b, a] }
    }
}
