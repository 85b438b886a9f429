//! Easier questions to ask about a test that could not be solved as it is.

use crate::{
    condition::{Dependence, Graph, Id, MAX_DEPTH},
    machine::{Operator, Relation, ScalarType},
    partition::{Dimension, Tuning},
};
use rustc_hash::FxHashMap;

/// Parameters are expected to fit this type.
const NARROW: ScalarType = ScalarType::Int(32);

/// `condition` with its parameters narrowed, so that products of several fit 128 bits, and the
/// guards under which it is the same.
pub fn with_narrow_parameters(graph: &mut Graph, condition: Id, host: &Dimension) -> (Id, Vec<Id>) {
    let (mut images, mut guards) = (FxHashMap::default(), Vec::new());
    for variable in graph.variables_in([condition]) {
        let ty = graph.ty(variable);
        if ty.is_integer()
            && graph.depth(variable) < host.depth(graph)
            && !graph.interval(variable).fits(NARROW)
        {
            let narrow = graph.cast(Operator::Truncate, variable, NARROW);
            let image = graph.cast(Operator::Extend, narrow, ty);
            guards.push(graph.apply(Operator::Eq, &[variable, image]));
            images.insert(variable, image);
        }
    }
    (graph.rewrite(condition, None, &mut images), guards)
}

/// A condition on the row alone under which `condition` has one value all along `row`, and that
/// value. A row misses the disc `dx*dx + dy*dy <= r*r` if `dy*dy > r*r`.
pub fn without_squares(graph: &mut Graph, condition: Id, row: &Dimension) -> Option<(Id, bool)> {
    if let Some(opposite) = graph.as_negation(condition) {
        return without_squares(graph, opposite, row).map(|(misses, value)| (misses, !value));
    }
    let (node, depth) = (graph[condition], row.depth(graph));
    let (Some(op), &[a, b]) = node.parts() else { return None };
    let is_first = graph.depth(a) >= depth;
    let (sum, limit) = if is_first { (a, b) } else { (b, a) };
    let least = least_along(graph, sum, depth).filter(|_| graph.depth(limit) < depth)?;
    let (misses, value) = match op {
        Operator::Lt => (graph.less(limit, least), !is_first),
        Operator::FCompare(relation) => {
            let relation = if is_first { relation } else { relation.swapped() };
            // Elsewhere in the row the sum may be a NaN, which must not pass either.
            (relation.greater == relation.unordered).then_some(())?;
            (graph.apply(Operator::FCompare(Relation::GREATER), &[least, limit]), relation.greater)
        }
        _ => return None,
    };
    Some((misses, value))
}

/// A value that `id` is never below along the loop at `depth`, where it changes only by squares.
fn least_along(graph: &mut Graph, id: Id, depth: u32) -> Option<Id> {
    use Operator::*;
    let node = graph[id];
    let is_fixed = |id: Id| graph.depth(id) < depth;
    match node.parts() {
        _ if is_fixed(id) => Some(id),
        (Some(FMul), &[a, b]) if a == b => Some(graph.float(node.ty, 0.0)),
        (Some(Mul), &[a, b]) if a == b && node.nsw => Some(graph.int(node.ty, 0)),
        (Some(Fma), &[a, b, rest]) if a == b && !is_fixed(a) => least_along(graph, rest, depth),
        (Some(op @ (FAdd | Add)), &[a, b] | &[b, a]) if is_fixed(b) && (op == FAdd || node.nsw) => {
            let zero = if op == FAdd { graph.float(node.ty, 0.0) } else { graph.int(node.ty, 0) };
            (least_along(graph, a, depth)? == zero).then_some(b)
        }
        (Some(Fma), &[a, b, square]) if is_fixed(a) && is_fixed(b) => {
            let least = least_along(graph, square, depth)?;
            Some(graph.apply(Fma, &[a, b, least]))
        }
        (Some(op @ (Sqrt | FConvert | ToFloat | Extend)), &[a]) => {
            let least = least_along(graph, a, depth)?;
            Some(if op == Sqrt {
                graph.apply(op, &[least])
            } else {
                graph.cast(op, least, node.ty)
            })
        }
        _ => None,
    }
}

/// `condition` with each small offset replaced by the index of one more loop inside `loops`, which
/// runs over all its values. `x + (data & 3) < w` is then known in the interior, as for a window.
pub fn with_offsets_as_loops(
    graph: &mut Graph,
    tuning: &Tuning,
    condition: Id,
    host: &Dimension,
    loops: &mut Vec<Dimension>,
) -> Id {
    let is_offset = |graph: &Graph, id: Id| {
        let is_small =
            || graph.interval(id).abs().is_some_and(|values| values.hi <= tuning.near_zero);
        let is_plain = matches!(
            graph[id].op(),
            None | Some(Operator::Add | Operator::Sub | Operator::Min | Operator::Max)
        );
        graph.ty(id).is_integer() && graph.ty(id) != ScalarType::BOOL && !is_plain && is_small()
    };
    let varies = |graph: &Graph, id| graph.depth(id) >= host.depth(graph);
    let above = graph.reachable([condition], |id| varies(graph, id) && !is_offset(graph, id));
    let operands: Vec<_> = above.iter().flat_map(|&id| graph[id].operands()).copied().collect();
    let mut images = FxHashMap::default();
    for id in operands {
        let depth = loops.len() as u32 + 1;
        if varies(graph, id) && is_offset(graph, id) && depth <= MAX_DEPTH {
            images.entry(id).or_insert_with(|| {
                let values = graph.interval(id);
                let [lower, upper, step] = [values.lo, values.hi + 1, 1].map(|n| graph.number(n));
                let index = graph.index(graph.ty(id), Dependence::index(depth), lower, upper);
                loops.push(Dimension {
                    index,
                    lower,
                    upper,
                    step,
                    is_unsigned: false,
                    stated_trips: None,
                });
                index
            });
        }
    }
    graph.rewrite(condition, None, &mut images)
}
