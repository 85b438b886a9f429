//! Solves tests at compile time, row by row or iteration by iteration, where all is constant.

use super::{Style, formula::constant_value, solver::Solver};
use crate::{
    condition::{Graph, Id},
    machine::{Operator, Scalar},
    partition::{Dimension, Pattern},
};
use itertools::Itertools;

/// The most rows that are solved one by one, and the most cuts between them.
const MAX_ROWS: i128 = 256;
const MAX_CUTS: usize = 8;

/// The most iterations that a test is evaluated at, and the most cuts between them.
const MAX_POINTS: i128 = 1024;
const MAX_CHANGES: usize = 12;

/// The pattern of a condition on the index alone of a short loop, found by trying each iteration.
pub fn tabulated(graph: &mut Graph, condition: Id, host: &Dimension) -> Option<Pattern> {
    let [lower, upper, step] = [host.lower, host.upper, host.step].map(|id| graph.as_int(id));
    let (lower, upper, step) = (lower?, upper?, step?);
    ((upper - lower) / step <= MAX_POINTS && graph.variables_in([condition]) == [host.index])
        .then_some(())?;
    let at = |graph: &Graph, index| {
        Some(graph.evaluate(condition, &|_| Some(Scalar::Int(index)))?.int() != 0)
    };
    let mut pattern = Pattern::constant(at(graph, lower)?);
    for index in (1..).map(|turn| lower + turn * step).take_while(|&index| index < upper) {
        let value = at(graph, index)?;
        if pattern.pieces.last() != Some(&Some(value)) {
            (pattern.cuts.len() < MAX_CHANGES).then_some(())?;
            pattern.push(graph.number(index), value);
        }
    }
    Some(pattern)
}

/// The pattern along `outer` of a condition that is a curve in its plane with `inner`, the loop
/// inside it. `point` is the variable of searches along `inner`.
pub fn whole_rows(
    graph: &mut Graph,
    condition: Id,
    loops: &[Dimension],
    [outer, inner]: [Dimension; 2],
    point: Id,
    style: Style,
) -> Option<Pattern> {
    let bounds = [outer.lower, outer.upper, outer.step, inner.lower, inner.upper];
    let [Some(lower), Some(upper), Some(step), Some(_), Some(_)] =
        bounds.map(|id| graph.as_int(id))
    else {
        return None;
    };
    let is_curved = |id: Id| {
        matches!(graph[id].op(), Some(Operator::Mul | Operator::FMul | Operator::Fma))
            && graph[id].operands()[..2].iter().all(|&side| graph.depth(side) == inner.depth(graph))
    };
    let plane = [outer.index, inner.index].into_iter().sorted();
    if !plane.eq(graph.variables_in([condition]))
        || (upper - lower) / step > MAX_ROWS
        || !graph.reachable([condition], |_| true).into_iter().any(is_curved)
    {
        return None;
    }

    let mut rows = (0..).map(|row| lower + row * step).take_while(|&row| row < upper).map(|row| {
        let at = graph.int(graph.ty(outer.index), row);
        let condition = graph.substitute(condition, outer.index, at);
        let mut solver = Solver::new(
            graph,
            loops,
            inner,
            point,
            Style { has_sqrt: false, guesses_roots: false, ..style },
        );
        let formula = solver.solve(condition, true).ok();
        let is_sure = solver.guards.iter().all(|&guard| solver.graph.as_bool(guard) == Some(true));
        (
            at,
            formula.filter(|_| is_sure).and_then(|formula| constant_value(graph, &inner, &formula)),
        )
    });
    let mut pattern = Pattern { cycle: None, cuts: Vec::new(), pieces: vec![rows.next()?.1] };
    for (row, value) in rows {
        if pattern.pieces.last() != Some(&value) {
            pattern.cuts.push(row);
            pattern.pieces.push(value);
        }
    }
    (pattern.cuts.len() <= MAX_CUTS && pattern.pieces != [None]).then_some(pattern)
}
