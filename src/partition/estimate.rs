//! Guesses how often a condition holds. A guess picks between plans, and never makes one valid.

use super::Tuning;
use crate::{
    condition::{Dependence, Graph, Id, Kind, Polynomial},
    machine::{Operator, Range, Scalar, ScalarType},
};
use itertools::Itertools;
use rustc_hash::FxHashMap;

const SAMPLES: usize = 64;

/// The share of iterations in which `condition` holds, if it is a function of indices whose
/// bounds are constant, or are such functions themselves.
pub fn likelihood(graph: &Graph, condition: Id) -> Option<f64> {
    let mut roots = vec![condition];
    let mut variables = Vec::new();
    while variables != graph.variables_in(roots.iter().copied()) {
        variables = graph.variables_in(roots.iter().copied());
        for &variable in &variables {
            roots.extend(<[Id; 2]>::from(graph.as_variable(variable)?.bounds?));
        }
    }

    // The bounds of an index come before it, so one sweep gives every value at all samples.
    let mut values: FxHashMap<Id, [Scalar; SAMPLES]> = FxHashMap::default();
    for id in graph.reachable(roots, |_| true) {
        let node = &graph[id];
        let samples = match node.kind {
            Kind::Constant(value) => [value; SAMPLES],
            Kind::Variable(_) => {
                let (lower, upper) = graph.as_variable(id)?.bounds?;
                std::array::from_fn(|sample| {
                    let [lower, upper] = [lower, upper].map(|bound| values[&bound][sample].int());
                    Scalar::Int(
                        lower + (upper - lower).max(0) * spread(sample, graph.depth(id)) / SPREAD,
                    )
                })
            }
            Kind::Apply(op) => {
                let columns: Vec<_> =
                    node.operands().iter().map(|operand| &values[operand]).collect();
                std::array::from_fn(|sample| {
                    let operands = [0, 1, 2].map(|at| columns[at.min(columns.len() - 1)][sample]);
                    op.evaluate(graph.ty(node.operands()[0]), node.ty, &operands[..columns.len()])
                })
            }
            Kind::Search { .. } => return None,
        };
        values.insert(id, samples);
    }
    Some(values[&condition].iter().filter(|value| value.int() != 0).count() as f64 / SAMPLES as f64)
}

/// Whether some ordinary input passes each part of `guard`. One that only the ends of a type pass
/// would make a split that never runs.
pub fn is_plausible(graph: &Graph, guard: Id) -> bool {
    is_plausible_with(graph, guard, None)
}

/// The same, among the inputs for which `given` holds.
pub fn is_plausible_with(graph: &Graph, guard: Id, given: Option<Id>) -> bool {
    const ORDINARY: [i128; 11] = [1, 100, 0, 3, 16, 1000, -1, 2, 100_000, -40, 1 << 24];
    if let Some(holds) = graph.as_bool(guard) {
        return holds;
    }
    let is_conjunction =
        |id| graph[id].op() == Some(Operator::And) && graph.ty(id) == ScalarType::BOOL;
    if is_conjunction(guard) {
        return graph[guard].operands().iter().all(|&part| is_plausible_with(graph, part, given));
    }
    let conditions = || [guard].into_iter().chain(given);
    let variables = graph.variables_in(conditions());
    // The first samples give all variables one value, and the others mix them.
    let holds = |sample: usize| {
        let value_of = |id| {
            let turn = variables.binary_search(&id).ok()? * (sample / ORDINARY.len());
            let value = ORDINARY[(sample + turn) % ORDINARY.len()];
            Some(match graph.range(id) {
                Range::Int(it) => Scalar::Int(value.clamp(it.lo, it.hi)),
                Range::Float(_) => Scalar::of_float(value as f64),
            })
        };
        conditions().all(|id| graph.evaluate(id, &value_of).is_none_or(|value| value.int() != 0))
    };
    (0..ORDINARY.len() * ORDINARY.len()).any(holds)
}

const SPREAD: i128 = 2 * SAMPLES as i128;

/// A fraction of [`SPREAD`]. Each depth visits the same even grid, in an order of its own.
fn spread(sample: usize, depth: u32) -> i128 {
    const STRIDES: [usize; 8] = [1, 19, 27, 11, 37, 47, 7, 29];
    (2 * (sample * STRIDES[depth as usize % STRIDES.len()] % SAMPLES) + 1) as i128
}

/// A comparison as the side that uses indices, its invariant limit, and whether the condition
/// holds below the limit.
pub fn as_edge(graph: &Graph, condition: Id) -> Option<(Id, Id, bool)> {
    if let Some(opposite) = graph.as_negation(condition) {
        return as_edge(graph, opposite).map(|(position, limit, below)| (position, limit, !below));
    }
    let (Some(Operator::Lt | Operator::LtU), &[a, b]) = graph[condition].parts() else {
        return None;
    };
    match [a, b].map(|side| graph.dependence(side).has_index()) {
        [true, false] => Some((a, b, true)),
        [false, true] => Some((b, a, false)),
        _ => None,
    }
}

/// The value that a comparison has away from the borders, as far as its form and a hint tell.
pub fn usual_value(
    graph: &Graph,
    tuning: &Tuning,
    condition: Id,
    hint: Option<bool>,
) -> Option<bool> {
    let comparison = graph.as_negation(condition).unwrap_or(condition);
    match as_edge(graph, condition) {
        Some((_, limit, below))
            if graph.as_int(limit).is_some_and(|limit| limit.abs() <= tuning.near_zero) =>
        {
            Some(!below)
        }
        Some((position, limit, below)) if is_extent(graph, position, limit) => Some(below),
        Some((_, _, below)) => hint.or(Some(below)),
        None if graph[comparison].op() == Some(Operator::Eq) => Some(comparison != condition),
        None => hint,
    }
}

/// The same, if the form of the comparison leaves little doubt. `i < k` could be anywhere, but
/// `i + offset < k` looks like the edge of an image.
pub fn interior_value(
    graph: &Graph,
    tuning: &Tuning,
    condition: Id,
    index: Id,
    hint: Option<bool>,
) -> Option<bool> {
    if let (Some(Operator::And), &[a, b]) = graph[condition].parts() {
        let (a, b) = (as_edge(graph, a)?, as_edge(graph, b)?);
        return (Polynomial::roughly(graph, a.0) == Polynomial::roughly(graph, b.0) && a.2 != b.2)
            .then_some(true);
    }
    let is_doubtful = as_edge(graph, condition).is_some_and(|(position, limit, _)| {
        let is_near_zero = graph.as_int(limit).is_some_and(|it| it.abs() <= tuning.near_zero);
        let is_bare = Polynomial::roughly(graph, position).terms().count() == 1;
        !is_near_zero && is_bare && !is_extent(graph, position, limit)
    });
    let varies = |id| graph.depth(id) >= graph.depth(index);
    let is_plain = |id: &Id| {
        graph[*id].op().is_none_or(|op| {
            matches!(
                op,
                Operator::Add
                    | Operator::Sub
                    | Operator::Extend
                    | Operator::ExtendU
                    | Operator::Truncate
                    | Operator::Xor
                    | Operator::Eq
                    | Operator::Lt
                    | Operator::LtU
            ) || op == Operator::Select
                || matches!(op, Operator::Mul | Operator::FloorDiv)
                    && !graph[*id].operands().iter().all(|&it| varies(it))
        })
    };
    let is_linear = graph.reachable([condition], varies).iter().all(is_plain);
    let hint = hint.filter(|_| as_edge(graph, condition).is_some());
    usual_value(graph, tuning, condition, hint)
        .filter(|_| (is_linear || hint.is_some()) && !is_doubtful)
}

/// The value that `condition` has past its limit, if one of the `others` tests the same position
/// against the size of the image. Then `x < pad` is the near edge, as `x < w - pad` is the far one.
pub fn past_near_edge(graph: &Graph, condition: Id, others: &[Id]) -> Option<bool> {
    let (position, limit, below) = as_edge(graph, condition)?;
    let mut edges = others.iter().filter_map(|&other| as_edge(graph, other));
    let has_far_edge =
        edges.any(|(other, far, _)| other == position && is_extent(graph, other, far));
    (has_far_edge && !is_extent(graph, position, limit) && graph.as_int(limit).is_none())
        .then_some(!below)
}

/// The value that an equation of polynomials in `index` has at its roots, and so at only a few
/// iterations.
pub fn value_at_roots(graph: &Graph, condition: Id, index: Id) -> Option<bool> {
    let equation = graph.as_negation(condition).unwrap_or(condition);
    let (Some(Operator::Eq), &[a, b]) = graph[equation].parts() else { return None };
    let varying = graph.reachable([a, b], |id| graph.depth(id) >= graph.depth(index));
    let is_term = |&id: &Id| {
        id == index
            || matches!(
                graph[id].op(),
                Some(
                    Operator::Add
                        | Operator::Sub
                        | Operator::Mul
                        | Operator::Extend
                        | Operator::Truncate
                )
            )
    };
    (varying.contains(&index) && varying.iter().all(is_term)).then_some(equation == condition)
}

/// Whether `limit` is the size of the image that `position` runs over. For `x` up to `w / 2`, it is
/// in `x + k < w`. It is not in `x + k < pad`, since no loop's bound depends on `pad`.
fn is_extent(graph: &Graph, position: Id, limit: Id) -> bool {
    let used = graph.variables_in([position]);
    let bounds = used.iter().filter_map(|&id| graph.as_variable(id)?.bounds);
    let extents = graph.variables_in(bounds.map(|(_, upper)| upper));
    let is_only_extent = |id: &Id| extents.contains(id) && !used.contains(id);
    match extents.iter().filter(|id| is_only_extent(id)).at_most_one() {
        Ok(Some(extent)) => graph.variables_in([limit]).contains(extent),
        _ => false,
    }
}

/// The share of iterations in which `condition` holds, from its form alone.
pub fn guess(graph: &Graph, tuning: &Tuning, condition: Id) -> f64 {
    let mut chances: FxHashMap<Id, f64> = FxHashMap::default();
    for id in graph.reachable([condition], |id| graph.ty(id) == ScalarType::BOOL) {
        let is_residue = |&side: &Id| {
            graph.interval(side).abs().is_some_and(|values| values.hi <= tuning.near_zero)
        };
        let chance = match graph[id].parts() {
            _ if graph.as_negation(id).is_some() => 1.0 - chances[&graph[id].operands()[0]],
            (Some(Operator::And), [a, b]) => chances[a] * chances[b],
            (Some(Operator::Or), [a, b]) => 1.0 - (1.0 - chances[a]) * (1.0 - chances[b]),
            (Some(Operator::Select), [test, a, b]) => {
                chances[test] * chances[a] + (1.0 - chances[test]) * chances[b]
            }
            (Some(Operator::Lt), &[cursor, cut])
                if graph.dependence(cursor) == Dependence::CURSOR =>
            {
                share_before(graph, tuning, cursor, cut)
            }
            (Some(Operator::Eq | Operator::Lt), sides)
                if sides.iter().all(is_residue)
                    || graph.dependence(id).overlaps(Dependence::CURSOR) =>
            {
                0.5
            }
            _ => usual_value(graph, tuning, id, None)
                .map_or(0.5, |value| if value { tuning.usual } else { 1.0 - tuning.usual }),
        };
        chances.insert(id, chance);
    }
    chances[&condition]
}

/// The share of the range of `cursor` that lies before `cut`.
fn share_before(graph: &Graph, tuning: &Tuning, cursor: Id, cut: Id) -> f64 {
    let variables = graph.variables_in([cursor]);
    let Some((start, end)) = variables.iter().find_map(|&id| graph.as_variable(id)?.bounds) else {
        return 0.5;
    };
    let is_near = |edge| {
        let gap = Polynomial::roughly(graph, cut).minus(&Polynomial::roughly(graph, edge));
        gap.is_ok_and(|gap| gap.as_constant().is_some_and(|it| it.abs() <= tuning.near_zero))
    };
    match [start, end].map(is_near) {
        [true, false] => tuning.at_edge,
        [false, true] => 1.0 - tuning.at_edge,
        _ => 0.5,
    }
}

/// Whether `a` should be the result of a minimum or maximum with `b` when they are equal. Ties go
/// to the usual winner, which makes the interior as wide as it can be.
pub fn wins_ties(graph: &Graph, tuning: &Tuning, extreme: Operator, a: Id, b: Id) -> bool {
    let is_lower_edge = |id| {
        extreme == Operator::Min
            && graph.as_int(id).is_some_and(|edge| edge.abs() <= tuning.near_zero)
    };
    // What is left of a range, as in `min(n - i, 32)`, loses to what varies less.
    let is_tile = |tile, rest| {
        let [tile, left] =
            [tile, rest].map(|id| graph.interval(id)).map(|it| it.hi.abs_diff(it.lo));
        let falls = |(factors, slope): (&[Id], i128)| {
            slope < 0 && factors.iter().any(|&id| graph.dependence(id).has_index())
        };
        tile < left && Polynomial::roughly(graph, rest).terms().any(falls)
    };
    (is_tile(a, b), is_lower_edge(a), graph.depth(a))
        > (is_tile(b, a), is_lower_edge(b), graph.depth(b))
}
