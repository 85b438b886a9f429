//! Easier questions to ask about a test that could not be solved as it is.

use crate::{
    condition::{Dependence, Graph, Id, MAX_DEPTH},
    machine::{Operator, ScalarType},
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
