//! What a rule is: two patterns, and side conditions that pass only on proof.
//!
//! A side condition is itself a pattern. Here intervals must prove it for a whole class. The
//! tests evaluate the same pattern at each point, so they check a rule without being told more.

use super::{EGraph, Head, Intervals, Rewrite, Term};
use crate::condition::{Graph, Id};
use crate::machine::{Interval, Operator, Range, ScalarType};
use egg::{Applier, ENodeOrVar, Language, PatternAst, Subst, Symbol, Var};

pub type Pattern = PatternAst<Term>;

/// Two forms of an integer or a condition that are equal at every width, with wrapping.
///
/// A pattern is an s-expression over variables such as `?a`, numbers, and the operations that
/// `docs/api.md` lists.
#[derive(Clone, Copy, Debug)]
pub struct Rule {
    /// What messages call the rule.
    pub name: &'static str,
    /// The form that is looked for.
    pub from: &'static str,
    /// The form that is added beside it.
    pub to: &'static str,
    /// What intervals must prove first.
    pub guards: &'static [Guard],
}

/// A side condition of a [`Rule`], about a pattern.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Guard<P = &'static str> {
    /// The condition is true.
    Holds(P),
    /// The outermost sum, difference or product does not wrap as signed, by ranges or by `nsw`.
    Exact(P),
    /// The integer is at least zero.
    Natural(P),
    /// The integer is a positive power of two.
    PowerOfTwo(P),
    /// The integer has one value. This keeps the e-graph small, and no rule may rely on it.
    Constant(P),
}

impl<P> Guard<P> {
    pub(crate) fn subject(&self) -> &P {
        let (Self::Holds(it)
        | Self::Exact(it)
        | Self::Natural(it)
        | Self::PowerOfTwo(it)
        | Self::Constant(it)) = self;
        it
    }
}

impl Guard {
    pub(crate) fn parse(self) -> Guard<Pattern> {
        match self {
            Self::Holds(text) => Guard::Holds(parse(text)),
            Self::Exact(text) => Guard::Exact(parse(text)),
            Self::Natural(text) => Guard::Natural(parse(text)),
            Self::PowerOfTwo(text) => Guard::PowerOfTwo(parse(text)),
            Self::Constant(text) => Guard::Constant(parse(text)),
        }
    }
}

impl Guard<Pattern> {
    /// Whether the guard passes for all values in the ranges of the variables. Literals have the
    /// type `width`.
    pub(crate) fn is_proved(
        &self,
        width: ScalarType,
        variable: &dyn Fn(Var) -> (ScalarType, Range),
    ) -> bool {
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
                    Head::Apply(Operator::Add) => Interval::plus,
                    Head::Apply(Operator::Sub) => Interval::minus,
                    Head::Apply(Operator::Mul) => Interval::times,
                    _ => panic!("{pattern} is not a sum, a difference or a product"),
                };
                let [a, b] = [0, 1].map(|at| interval(pattern, term.children()[at]));
                combine(a, b).is_some_and(|result| result.fits(width))
            }
        }
    }
}

fn bound(
    pattern: &Pattern,
    id: Id,
    width: ScalarType,
    variable: &dyn Fn(Var) -> (ScalarType, Range),
) -> (ScalarType, Range) {
    match pattern[id] {
        ENodeOrVar::Var(name) => variable(name),
        ENodeOrVar::ENode(term) => {
            typed(term, width).bound(|operand| bound(pattern, operand, width, variable))
        }
    }
}

pub fn parse(text: &str) -> Pattern {
    text.parse().unwrap_or_else(|error| panic!("`{text}` is not a pattern: {error}"))
}

/// What the variables of a pattern stand for in `root`, as they first appear. `accepts` says what
/// each may stand for. Operands that commute are tried in both orders.
pub fn matches(
    graph: &Graph,
    root: Id,
    pattern: &str,
    accepts: impl Fn(&str, Id) -> bool,
) -> Option<Vec<Id>> {
    let pattern = parse(pattern);
    // Each state has the bindings so far, and the pairs that are still to match.
    let mut states = vec![(Vec::<(Var, Id)>::new(), vec![(pattern.root(), root)])];
    while let Some((mut bound, mut pending)) = states.pop() {
        let Some((at, id)) = pending.pop() else {
            return Some(bound.into_iter().map(|it| it.1).collect());
        };
        let is_match = match pattern[at] {
            ENodeOrVar::Var(name) => {
                let earlier = bound.iter().find(|it| it.0 == name).copied();
                bound.extend(earlier.is_none().then_some((name, id)));
                earlier.is_none_or(|it| it.1 == id) && accepts(&name.to_string(), id)
            }
            ENodeOrVar::ENode(term) if term.is_leaf() => graph
                .as_int(id)
                .is_some_and(|value| typed(term, graph.ty(id)) == Term::int(graph.ty(id), value)),
            ENodeOrVar::ENode(term) => graph[id].op().is_some_and(|op| {
                let found = Term::of(graph, id);
                let wanted = || term.children().iter().copied().rev();
                if found.head == term.head && op.is_commutative() {
                    let swapped = wanted().zip(found.children().iter().copied());
                    states.push((bound.clone(), pending.iter().copied().chain(swapped).collect()));
                }
                pending.extend(wanted().zip(found.children().iter().copied().rev()));
                found.head == term.head
            }),
        };
        states.extend(is_match.then_some((bound, pending)));
    }
    None
}

fn typed(term: Term, width: ScalarType) -> Term {
    if let Head::Literal(value) = term.head { Term::int(width, value) } else { term }
}

impl Rule {
    pub(crate) fn compile(&self) -> Rewrite {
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
        let from = egg::Pattern::new(from.collect());
        let guards = self.guards.iter().map(|guard| guard.parse()).collect();
        let applier = Guarded { variables: from.vars(), literals, guards, to: parse(self.to) };
        Rewrite::new(self.name, from, applier).expect("the applier names no variables")
    }
}

/// Whether the operation that `pattern` stands for is one that the program promises not to wrap.
fn is_promised(egraph: &EGraph, pattern: &Pattern, subst: &Subst, width: ScalarType) -> bool {
    let (mut classes, mut last) = (Vec::new(), None);
    for node in pattern {
        let class = match *node {
            ENodeOrVar::Var(name) => Some(egraph.find(subst[name])),
            ENodeOrVar::ENode(term) => egraph.lookup(
                *last.insert(typed(term, width).map_children(|at| classes[usize::from(at)])),
            ),
        };
        let Some(class) = class else { return false };
        classes.push(class);
    }
    let Some(term) = last else { return false };
    egraph.analysis.promised.iter().filter(|it| it.head == term.head).any(|promised| {
        let [a, b] = [0, 1].map(|at| egraph.find(promised.children()[at]));
        term.children() == [a, b]
            || term.children() == [b, a] && term.head != Head::Apply(Operator::Sub)
    })
}

struct Guarded {
    variables: Vec<Var>,
    literals: Vec<(Var, i128)>,
    guards: Vec<Guard<Pattern>>,
    to: Pattern,
}

impl Applier<Term, Intervals> for Guarded {
    fn apply_one(
        &self,
        egraph: &mut EGraph,
        class: Id,
        subst: &Subst,
        _: Option<&Pattern>,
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
        let width = types.max().unwrap_or(ScalarType::BOOL);
        let variable = |name| (facts(name).ty, facts(name).range);
        let passes = |guard: &Guard<Pattern>| {
            guard.is_proved(width, &variable)
                || matches!(guard, Guard::Exact(it) if is_promised(egraph, it, subst, width))
        };
        if !self.guards.iter().all(passes) {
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
