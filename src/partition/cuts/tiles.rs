//! Cuts a loop over tiles into those where a test is true throughout, mixed, and false throughout.
//!
//! ```text
//! for t in 0..n { for j in 0..16 { if 16*t + j < m } }      true, floor(m/16), unknown, ceil(m/16), false
//! ```
//!
//! A window that slides has only an interior, since it seldom leaves its image altogether.

use super::{Formula, Level, formula::as_pattern, solver::Result};
use crate::{
    condition::{Graph, Id, Polynomial},
    machine::Operator,
    partition::{Dimension, Pattern, Tuning},
};
use itertools::Itertools;

/// Whether `condition` runs over lanes, or over loops `inside` the host that one step of the host
/// moves clear of.
pub fn is_over_tiles(
    graph: &Graph,
    tuning: &Tuning,
    condition: Id,
    host: &Dimension,
    inside: &[Level],
) -> bool {
    let comparison = graph.as_negation(condition).unwrap_or(condition);
    let gap = match graph[comparison].parts() {
        (Some(Operator::Lt | Operator::LtU | Operator::Eq), &[a, b]) => {
            Polynomial::roughly(graph, a).minus(&Polynomial::roughly(graph, b)).ok()
        }
        _ => None,
    };
    let stride = |along: &Dimension| {
        let slope = gap.as_ref()?.powers_of(along.index).get(1)?.as_constant()?;
        slope.abs().checked_mul(graph.as_int(along.step)?)
    };
    let is_tile = |it: &Dimension| {
        let trips = it.trips(graph).filter(|&trips| trips >= tuning.short)?;
        Some(stride(it)?.checked_mul(trips)? <= stride(host)?)
    };
    let used = inside
        .iter()
        .filter(|it| graph.dependence(condition).overlaps(graph.dependence(it.dimension.index)));
    used.into_iter().any(|it| !it.may_split || is_tile(&it.dimension) == Some(true))
}

/// One pattern for both values of a test, and what it assumes. `solve` says where the test has a
/// value throughout the tile.
pub fn three_ways(
    graph: &mut Graph,
    solve: impl Fn(&mut Graph, bool) -> Result<(Formula, Vec<Id>)>,
) -> Option<(Pattern, Vec<Id>)> {
    let (mut parts, mut assumptions) = (Vec::new(), Vec::new());
    for value in [true, false] {
        let (formula, guards) = solve(graph, value).ok()?;
        assumptions.extend(guards);
        for conjunction in formula {
            let pattern = as_pattern(graph, &vec![conjunction]).filter(|it| it.cycle.is_none())?;
            parts.push(pattern.map(|holds| holds.then_some(value)));
        }
    }
    if let Some(everywhere) = parts.iter().find(|part| part.as_constant().is_some()) {
        return Some((everywhere.clone(), assumptions));
    }
    // A piece applies only from all the cuts before it, so any order is right. This one loses least.
    let place = |part: &Pattern| (part.pieces[0].is_none(), part.pieces[part.cuts.len()].is_some());
    let joined = parts.into_iter().sorted_by_key(place).reduce(|mut all, next| {
        if all.pieces[all.cuts.len()].is_none() && next.pieces[0].is_none() {
            all.cuts.extend(next.cuts);
            all.pieces.extend(&next.pieces[1..]);
        }
        all
    });
    Some((joined?, assumptions))
}
