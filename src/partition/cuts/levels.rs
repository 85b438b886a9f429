//! Chooses the loops along which each test is solved, and states the results as facts.
//!
//! A test goes to the innermost loop that it depends on and that is not short. If that loop may
//! be a window, as in a convolution, the test also goes to a loop further out, where it is known
//! in the interior. A loop that is split anyway takes the tests that are invariant in it too,
//! since choosing between its copies is cheaper than copying the loops around it.

use super::{Claim, Conjunction, Fact, Formula, Literal, solver::Solver};
use crate::{
    condition::{Dependence, Graph, Id, Polynomial},
    machine::{Op, Type},
    partition::{Declined, Dimension, Pattern, estimate},
};
use itertools::Itertools;
use std::iter::successors;

/// A loop of up to this many iterations is left whole, for LLVM to unroll.
const SHORT: i128 = 8;
/// A loop of up to this many iterations may be a window.
const WINDOW: i128 = 32;
/// A constant limit up to this is a lower edge. Any other limit is an upper one.
const NEAR_ZERO: i128 = 16;
/// The share of a loop below which it is not worth knowing a test on part of it.
const WORTHWHILE: f64 = 0.15;
/// The share from which such a part is the interior.
const INTERIOR: f64 = 0.8;

/// One loop of a nest.
#[derive(Clone, Copy, Debug)]
pub struct Level {
    pub parent: Option<usize>,
    pub dimension: Dimension,
    pub may_split: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Test {
    pub condition: Id,
    /// The innermost loop around it.
    pub level: usize,
    /// The value that the code around it suggests is the usual one.
    pub hint: Option<bool>,
}

/// A claim, before the guards of its loop are joined.
struct Finding {
    fact: Fact,
    /// Guards against wrapping, which are expected to hold.
    assumptions: Vec<Id>,
    is_interior: bool,
}

struct Planner<'a> {
    graph: &'a mut Graph,
    levels: &'a [Level],
    /// The search variable of each level.
    points: Vec<Id>,
    is_window: Vec<bool>,
    /// Whether some test is solved along the level because it depends on its index.
    is_host: Vec<bool>,
}

/// The facts about each test, or why there are none.
pub fn partition(
    graph: &mut Graph,
    levels: &[Level],
    tests: &[Test],
) -> Vec<Result<Vec<Fact>, Declined>> {
    let point = |level: &Level| {
        graph.index(Type::I64, Dependence::SEARCH, level.dimension.lower, level.dimension.upper)
    };
    let points = levels.iter().map(point).collect();
    let is_window = levels.iter().map(|level| is_window(graph, &level.dimension, tests)).collect();
    let mut planner =
        Planner { graph, levels, points, is_window, is_host: vec![false; levels.len()] };

    let mut findings = tests.iter().map(|test| planner.place(test)).collect_vec();
    for finding in findings.iter().flatten().flatten() {
        planner.is_host[finding.fact.level] |=
            !matches!(&finding.fact.claim, Claim::Pieces(pattern) if pattern.cuts.is_empty());
    }
    for (test, found) in tests.iter().zip(&mut findings) {
        let has_other_host =
            |&level: &usize| planner.is_host[level] && !planner.depends_on(test, level);
        if planner.chain(test).iter().any(has_other_host) {
            *found = planner.place(test);
        }
    }

    // Each loop gets one guard for its fallback, and one for the rows of its interior.
    let (mut assumed, mut interior) =
        (vec![Vec::new(); levels.len()], vec![Vec::new(); levels.len()]);
    for finding in findings.iter().flatten().flatten() {
        assumed[finding.fact.level].extend(&finding.assumptions);
        interior[finding.fact.level].extend(finding.is_interior.then_some(finding.fact.guard));
    }
    let mut join = |guards: Vec<Id>| {
        let guards =
            guards.into_iter().unique().sorted_by_key(|&guard| graph.depth(guard)).collect_vec();
        graph.all(guards)
    };
    let [assumed, interior] =
        [assumed, interior].map(|guards| guards.into_iter().map(&mut join).collect_vec());
    let mut finish = |Finding { fact, is_interior, .. }| {
        let is_joined = is_interior && graph.as_bool(fact.guard).is_none();
        Fact {
            guard: graph.and(
                assumed[fact.level],
                if is_joined { interior[fact.level] } else { fact.guard },
            ),
            ..fact
        }
    };
    findings.into_iter().map(|found| Ok(found?.into_iter().map(&mut finish).collect())).collect()
}

impl Planner<'_> {
    /// The levels around a test, innermost first.
    fn chain(&self, test: &Test) -> Vec<usize> {
        successors(Some(test.level), |&level| self.levels[level].parent).collect()
    }

    fn depth(&self, level: usize) -> u32 {
        self.levels[level].dimension.depth(self.graph)
    }

    fn depends_on(&self, test: &Test, level: usize) -> bool {
        self.graph.dependence(test.condition).overlaps(Dependence::index(self.depth(level)))
    }

    fn is_short(&self, level: usize) -> bool {
        self.levels[level].dimension.trips(self.graph).is_some_and(|trips| trips <= SHORT)
    }

    fn place(&mut self, test: &Test) -> Result<Vec<Finding>, Declined> {
        let mut chain = self.chain(test);
        chain.retain(|&level| self.levels[level].may_split);
        let dependence = self.graph.dependence(test.condition);
        let (mut findings, mut reason) = (Vec::new(), None);
        for &level in &chain {
            if self.is_short(level) || !(self.depends_on(test, level) || self.is_host[level]) {
                continue;
            }
            match self.find(test, level) {
                Ok(found) => findings.extend(found),
                Err(declined) => reason = reason.or(Some(declined)),
            }
            let uses_outer_index =
                (1..self.depth(level)).any(|depth| dependence.overlaps(Dependence::index(depth)));
            if !uses_outer_index
                || !self.is_window[level] && !findings.is_empty()
                || reason.is_some()
            {
                break;
            }
        }
        if !findings.is_empty() {
            return Ok(findings);
        }

        // Test it once outside a long loop in which it is invariant, or else cut a short loop.
        let is_inside = |level| self.depth(level) > dependence.depth();
        let long = chain.iter().copied().rfind(|&level| is_inside(level) && !self.is_short(level));
        let own = chain.iter().copied().find(|&level| self.depth(level) == dependence.depth());
        let level = match (long, own, self.graph.as_bool(test.condition)) {
            (_, _, Some(_)) => chain.first().copied(),
            (None, Some(level), _) if !self.is_short(level) => {
                return Err(reason.unwrap_or(Declined::ShortLoop));
            }
            _ => long.or(own),
        };
        let level = level.ok_or(Declined::LoopLeftAlone)?;
        let findings = self.find(test, level)?;
        let is_free = |finding: &Finding| match &finding.fact.claim {
            Claim::Pieces(pattern) => {
                pattern.cuts.iter().all(|&cut| self.graph.depth(cut) == 0)
                    && pattern.cycle.is_none()
            }
            Claim::Twin(..) => false,
        };
        if self.is_short(level) && !findings.iter().all(is_free) {
            Err(Declined::ShortLoop)
        } else {
            Ok(findings)
        }
    }

    fn find(&mut self, test: &Test, level: usize) -> Result<Vec<Finding>, Declined> {
        let (dependence, depth) = (self.graph.dependence(test.condition), self.depth(level));
        if dependence.data_depth() >= depth {
            return Err(Declined::DependsOnData);
        }
        let loops =
            self.chain(test).iter().rev().map(|&level| self.levels[level].dimension).collect_vec();
        let (host, point) = (self.levels[level].dimension, self.points[level]);
        let solve = |graph: &mut Graph, value| {
            let mut solver = Solver::new(graph, &loops, host, point);
            solver.solve(test.condition, value).map(|formula| (formula, solver.guards))
        };
        let (usual, always) = (usual_value(self.graph, test), self.graph.bool(true));
        let finding = |claim, guard, assumptions, is_interior| Finding {
            fact: Fact { level, guard, claim },
            assumptions,
            is_interior,
        };

        if dependence.depth() <= depth {
            let (formula, assumptions) = solve(self.graph, usual)?;
            let mut exact = |formula: &Formula, value| {
                Some(Claim::Pieces(
                    as_pattern(self.graph, formula)?.map(|holds| Some(holds == value)),
                ))
            };
            if let Some(claim) = exact(&formula, usual) {
                return Ok(vec![finding(claim, always, assumptions, false)]);
            }
            let (opposite, others) = solve(self.graph, !usual)?;
            let (claim, assumptions) = match as_pattern(self.graph, &opposite) {
                Some(pattern) => (Claim::Pieces(pattern.map(|holds| Some(holds != usual))), others),
                None if opposite.len() < formula.len() => (Claim::Twin(opposite, !usual), others),
                None => (Claim::Twin(formula, usual), assumptions),
            };
            return Ok(vec![finding(claim, always, assumptions, false)]);
        }

        let mut findings = Vec::new();
        let can_estimate = estimate::likelihood(self.graph, test.condition).is_some();
        for value in [usual, !usual].into_iter().take(if can_estimate { 2 } else { 1 }) {
            let (formula, assumptions) = solve(self.graph, value)?;
            let mut parts = formula
                .iter()
                .filter_map(|conjunction| part(self.graph, &host, conjunction))
                .collect_vec();
            parts.sort_by(|a, b| b.2.total_cmp(&a.2));
            if let Some((guard, pattern, share)) =
                parts.into_iter().next().filter(|part| part.2 >= WORTHWHILE)
            {
                let claim = Claim::Pieces(pattern.map(|holds| holds.then_some(value)));
                findings.push(finding(claim, guard, assumptions, share >= INTERIOR));
            }
        }
        Ok(findings)
    }
}

/// A conjunction as a guard and a pattern, with the share of the loop that it is likely to cover.
fn part(
    graph: &mut Graph,
    host: &Dimension,
    conjunction: &Conjunction,
) -> Option<(Id, Pattern, f64)> {
    let (invariants, patterns): (Vec<_>, Vec<_>) =
        conjunction.iter().partition_map(|literal| match literal {
            Literal::Invariant(condition) => itertools::Either::Left(*condition),
            Literal::Pattern(_) => itertools::Either::Right(literal.clone()),
        });
    let (guard, pattern) = (graph.all(invariants), as_pattern(graph, &vec![patterns])?);
    let position = pattern.position(graph, host.index).ok()?;
    let inside = pattern.holds(graph, position, |piece| piece == Some(true));
    let covered = graph.and(guard, inside);
    Some((guard, pattern, estimate::likelihood(graph, covered).unwrap_or(INTERIOR)))
}

/// The formula as one pattern: if it is one, or is a window between single cuts.
fn as_pattern(graph: &mut Graph, formula: &Formula) -> Option<Pattern> {
    let literals = match &formula[..] {
        [] => return Some(Pattern::constant(false)),
        [literals] => literals,
        _ => return None,
    };
    let patterns = literals
        .iter()
        .map(|literal| if let Literal::Pattern(pattern) = literal { Some(pattern) } else { None });
    let patterns: Vec<_> = patterns.collect::<Option<_>>()?;
    match patterns[..] {
        [] => return Some(Pattern::constant(true)),
        [pattern] => return Some(pattern.clone()),
        _ if patterns
            .iter()
            .any(|pattern| pattern.cuts.len() != 1 || pattern.cycle != patterns[0].cycle) =>
        {
            return None;
        }
        _ => {}
    }
    let cuts = |after| {
        patterns
            .iter()
            .filter(|pattern| pattern.pieces[1] == Some(after))
            .map(|pattern| pattern.cuts[0])
            .collect_vec()
    };
    let (starts, ends) = (cuts(true), cuts(false));
    let mut window = Pattern { cycle: patterns[0].cycle, ..Pattern::constant(starts.is_empty()) };
    if !starts.is_empty() {
        window.push(graph.greatest(&starts), true);
    }
    if !ends.is_empty() {
        window.push(graph.least(&ends), false);
    }
    Some(window)
}

/// A comparison as the side that uses indices, its invariant limit, and whether the condition
/// holds below the limit.
fn as_edge(graph: &Graph, condition: Id) -> Option<(Id, Id, bool)> {
    if let Some(opposite) = graph.as_negation(condition) {
        return as_edge(graph, opposite).map(|(position, limit, below)| (position, limit, !below));
    }
    let (Some(Op::Lt | Op::LtU), &[a, b]) = graph[condition].parts() else { return None };
    match [a, b].map(|side| graph.dependence(side).has_index()) {
        [true, false] => Some((a, b, true)),
        [false, true] => Some((b, a, false)),
        _ => None,
    }
}

/// The value that a test has away from the borders, as far as its form tells.
fn usual_value(graph: &Graph, test: &Test) -> bool {
    let comparison = graph.as_negation(test.condition).unwrap_or(test.condition);
    match as_edge(graph, test.condition) {
        Some((_, limit, below))
            if graph.as_int(limit).is_some_and(|limit| limit.abs() <= NEAR_ZERO) =>
        {
            !below
        }
        Some((_, _, below)) => test.hint.unwrap_or(below),
        None if graph[comparison].op() == Some(Op::Eq) => comparison != test.condition,
        None => test.hint.unwrap_or(true),
    }
}

/// Whether a loop may be a small window that slides along an outer one.
fn is_window(graph: &Graph, dimension: &Dimension, tests: &[Test]) -> bool {
    if let Some(trips) = dimension.trips(graph) {
        return trips <= WINDOW;
    }
    let extent = graph.variables_in([dimension.upper]);
    let mut slides = false;
    for (position, limit, _) in tests.iter().filter_map(|test| as_edge(graph, test.condition)) {
        let position = Polynomial::roughly(graph, position);
        let Some(step) =
            position.powers_of(dimension.index).get(1).and_then(Polynomial::as_constant)
        else {
            continue;
        };
        // A loop whose extent is the test's limit runs over the image itself.
        if graph.variables_in([limit]).iter().any(|variable| extent.contains(variable)) {
            return false;
        }
        let is_outer =
            |&id: &Id| graph.dependence(id).has_index() && graph.depth(id) < dimension.depth(graph);
        let is_edge = graph.as_int(limit).is_none_or(|limit| limit.abs() <= NEAR_ZERO);
        slides |= is_edge
            && position.terms().any(|(factors, stride)| {
                factors.iter().any(is_outer) && stride.abs() >= step.abs()
            });
    }
    slides
}
