//! Formulas over patterns and invariants, in disjunctive normal form.

use super::solver::Result;
use crate::{
    condition::{Graph, Id, Polynomial},
    partition::{Declined, Dimension, Pattern, Tuning, estimate},
};
use itertools::{Itertools, iproduct};

/// The most conjunctions in a formula, and the most cases of a value.
pub const MAX_CASES: usize = 24;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Literal {
    /// A condition that does not change along the loop.
    Invariant(Id),
    /// A pattern with no unknown piece.
    Pattern(Pattern),
}

/// All of these hold.
pub type Conjunction = Vec<Literal>;
/// One of these holds.
pub type Formula = Vec<Conjunction>;

pub fn always() -> Formula {
    constant(true)
}

pub fn constant(value: bool) -> Formula {
    if value { vec![Conjunction::new()] } else { Formula::new() }
}

pub fn both(a: &Formula, b: &Formula) -> Result<Formula> {
    let join = |(a, b): (&Conjunction, &Conjunction)| {
        let contradicts = iproduct!(a, b).any(|pair| match pair {
            (Literal::Pattern(a), Literal::Pattern(b)) => a.clone().map(|value| Some(!value)) == *b,
            _ => false,
        });
        (!contradicts).then(|| {
            a.iter().chain(b.iter().filter(|literal| !a.contains(literal))).cloned().collect()
        })
    };
    either(iproduct!(a, b).filter_map(join).collect(), Formula::new())
}

pub fn either(mut a: Formula, b: Formula) -> Result<Formula> {
    a.extend(b);
    if a.iter().any(Vec::is_empty) {
        Ok(always())
    } else if a.len() > MAX_CASES {
        Err(Declined::TooManyCases)
    } else {
        Ok(a)
    }
}

/// A conjunction as a guard and a pattern, with the share of the loop that it is likely to cover.
/// That is `nominal` if no constant says.
pub fn part(
    graph: &mut Graph,
    host: &Dimension,
    conjunction: &Conjunction,
    nominal: f64,
) -> Option<(Id, Pattern, f64)> {
    let (invariants, patterns): (Vec<_>, Vec<_>) =
        conjunction.iter().partition_map(|literal| match literal {
            Literal::Invariant(condition) => itertools::Either::Left(*condition),
            Literal::Pattern(_) => itertools::Either::Right(literal.clone()),
        });
    let (guard, pattern) = (graph.all(invariants), as_pattern(graph, &vec![patterns])?);
    estimate::is_plausible(graph, guard).then_some(())?;
    let position = pattern.position(graph, host.index).ok()?;
    let inside = pattern.holds(graph, position, |piece| piece == Some(true));
    let covered = graph.and(guard, inside);
    Some((guard, pattern, estimate::likelihood(graph, covered).unwrap_or(nominal)))
}

/// The guard and the pattern of a formula's one conjunction that is not just for the first
/// iteration. A carried value often starts as something else than it goes on.
pub fn past_start(
    graph: &mut Graph,
    host: &Dimension,
    tuning: &Tuning,
    formula: &Formula,
) -> Option<(Id, Pattern)> {
    let ends_at_once = |pattern: &Pattern| {
        let [cut] = pattern.cuts[..] else { return false };
        let length = Polynomial::roughly(graph, cut).minus(&Polynomial::roughly(graph, host.lower));
        pattern.pieces[1] == Some(false) && length.is_ok_and(|it| it.as_constant() == Some(1))
    };
    let is_later = |all: &&Conjunction| !all.iter().filter_map(as_linear).any(ends_at_once);
    let later = formula.iter().filter(is_later).exactly_one().ok().filter(|_| formula.len() > 1)?;
    let (guard, pattern, _) = part(graph, host, later, tuning.interior)?;
    (pattern.cuts.len() > 1).then_some((guard, pattern))
}

/// The value of a formula with constant cuts, if it has only one along the loop.
pub fn constant_value(graph: &mut Graph, host: &Dimension, formula: &Formula) -> Option<bool> {
    let patterns =
        formula.iter().map(|literals| literals.iter().map(as_linear).collect::<Option<Vec<_>>>());
    let patterns: Vec<_> = patterns.collect::<Option<_>>()?;
    // The value can change only at a cut.
    let cuts = patterns.iter().flatten().flat_map(|pattern| &pattern.cuts).chain([&host.lower]);
    let (lower, upper) = (graph.as_int(host.lower)?, graph.as_int(host.upper)?);
    let points: Vec<_> = cuts.map(|&cut| graph.as_int(cut)).collect::<Option<_>>()?;
    let holds = |point: i128| {
        let piece = |pattern: &&Pattern| {
            pattern.cuts.iter().take_while(|&&cut| graph.as_int(cut) <= Some(point)).count()
        };
        patterns
            .iter()
            .any(|all| all.iter().all(|pattern| pattern.pieces[piece(pattern)] == Some(true)))
    };
    points
        .into_iter()
        .filter(|point| (lower..upper).contains(point))
        .map(holds)
        .all_equal_value()
        .ok()
}

fn as_linear(literal: &Literal) -> Option<&Pattern> {
    match literal {
        Literal::Pattern(pattern) if pattern.cycle.is_none() => Some(pattern),
        _ => None,
    }
}

/// The formula as one pattern: if it is one, or is a window between single cuts.
pub fn as_pattern(graph: &mut Graph, formula: &Formula) -> Option<Pattern> {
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
