//! What a rule is: two patterns, and side conditions that pass only on proof.
//!
//! A side condition is itself a pattern. Here intervals must prove it for a whole class. The
//! tests evaluate the same pattern at each point, so they check a rule without being told more.

use super::{EGraph, Head, Intervals, Rewrite, Term};
use crate::condition::Id;
use crate::machine::{Interval, Op, Range, Type};
use egg::{Applier, ENodeOrVar, Language, Pattern, PatternAst, Subst, Symbol, Var};

#[derive(Clone, Copy, Debug)]
pub struct Rule {
    pub name: &'static str,
    pub from: &'static str,
    pub to: &'static str,
    pub guards: &'static [Guard],
}

#[derive(Clone, Copy, Debug)]
pub enum Guard<P = &'static str> {
    /// The condition is true.
    Holds(P),
    /// The outermost sum, difference or product does not wrap as signed.
    Exact(P),
    /// The integer is at least zero.
    Natural(P),
    /// The integer is a positive power of two.
    PowerOfTwo(P),
    /// The integer has one value. This keeps the e-graph small, and no rule may rely on it.
    Constant(P),
}

impl Guard {
    pub fn parse(self) -> Guard<PatternAst<Term>> {
        match self {
            Self::Holds(text) => Guard::Holds(parse(text)),
            Self::Exact(text) => Guard::Exact(parse(text)),
            Self::Natural(text) => Guard::Natural(parse(text)),
            Self::PowerOfTwo(text) => Guard::PowerOfTwo(parse(text)),
            Self::Constant(text) => Guard::Constant(parse(text)),
        }
    }
}

impl Guard<PatternAst<Term>> {
    /// Whether the guard passes for all values in the ranges of the variables. Literals have the
    /// type `width`.
    pub fn is_proved(&self, width: Type, variable: &dyn Fn(Var) -> (Type, Range)) -> bool {
        let interval = |pattern, id| bound(pattern, id, width, variable).1.int();
        match self {
            Self::Holds(pattern) => interval(pattern, pattern.root()).as_point() == Some(-1),
            Self::Natural(pattern) => interval(pattern, pattern.root()).lo >= 0,
            Self::Constant(pattern) => interval(pattern, pattern.root()).as_point().is_some(),
            Self::PowerOfTwo(pattern) => interval(pattern, pattern.root())
                .as_point()
                .is_some_and(|value| value > 0 && value.count_ones() == 1),
            Self::Exact(pattern) => {
                let ENodeOrVar::ENode(term) = &pattern[pattern.root()] else { return true };
                let combine = match term.head {
                    Head::Apply(Op::Add) => Interval::plus,
                    Head::Apply(Op::Sub) => Interval::minus,
                    Head::Apply(Op::Mul) => Interval::times,
                    _ => panic!("{pattern} is not a sum, a difference or a product"),
                };
                let [a, b] = [0, 1].map(|at| interval(pattern, term.children()[at]));
                combine(a, b).is_some_and(|result| result.fits(width))
            }
        }
    }
}

fn bound(
    pattern: &PatternAst<Term>,
    id: Id,
    width: Type,
    variable: &dyn Fn(Var) -> (Type, Range),
) -> (Type, Range) {
    match pattern[id] {
        ENodeOrVar::Var(name) => variable(name),
        ENodeOrVar::ENode(term) => {
            typed(term, width).bound(|operand| bound(pattern, operand, width, variable))
        }
    }
}

pub fn parse(text: &str) -> PatternAst<Term> {
    text.parse().unwrap_or_else(|error| panic!("`{text}` is not a pattern: {error}"))
}

fn typed(term: Term, width: Type) -> Term {
    if let Head::Literal(value) = term.head { Term::int(width, value) } else { term }
}

impl Rule {
    pub fn compile(&self) -> Rewrite {
        // A constant in an e-graph has a type, so a literal is matched as a variable, then checked.
        let mut literals = Vec::new();
        let from = parse(self.from).into_iter().map(|node| match node {
            ENodeOrVar::ENode(Term { head: Head::Literal(value), .. }) => {
                let name = Var::from_u32(literals.len() as u32);
                literals.push((name, value));
                ENodeOrVar::Var(name)
            }
            other => other,
        });
        let from = Pattern::new(from.collect());
        let guards = self.guards.iter().map(|guard| guard.parse()).collect();
        let applier = Guarded { variables: from.vars(), literals, guards, to: parse(self.to) };
        Rewrite::new(self.name, from, applier).expect("the applier names no variables")
    }
}

struct Guarded {
    variables: Vec<Var>,
    literals: Vec<(Var, i128)>,
    guards: Vec<Guard<PatternAst<Term>>>,
    to: PatternAst<Term>,
}

impl Applier<Term, Intervals> for Guarded {
    fn apply_one(
        &self,
        egraph: &mut EGraph,
        class: Id,
        subst: &Subst,
        _: Option<&PatternAst<Term>>,
        _: Symbol,
    ) -> Vec<Id> {
        let facts = |name: Var| &egraph[subst[name]].data;
        let is = |&(name, value): &(Var, i128)| {
            facts(name).as_int().is_some_and(|found| found == facts(name).ty.wrap(value))
        };
        if !self.literals.iter().all(is) {
            return Vec::new();
        }
        // Patterns hold no casts, so whatever is not a condition has one type.
        let types = self.variables.iter().map(|&name| facts(name).ty);
        let width = types.max().unwrap_or(Type::BOOL);
        let variable = |name| (facts(name).ty, facts(name).range);
        if !self.guards.iter().all(|guard| guard.is_proved(width, &variable)) {
            return Vec::new();
        }

        let mut classes: Vec<Id> = Vec::with_capacity(self.to.len());
        for node in &self.to {
            classes.push(match *node {
                ENodeOrVar::Var(name) => subst[name],
                ENodeOrVar::ENode(term) => {
                    egraph.add(typed(term, width).map_children(|at| classes[usize::from(at)]))
                }
            });
        }
        if egraph.union(class, classes[classes.len() - 1]) { vec![class] } else { Vec::new() }
    }
}
