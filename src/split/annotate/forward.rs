//! Expects the strides and dilations of subscripts not to be negative.
//!
//! If its sign is open, `x * stride < w` has a cut for either sign, and each combination of such
//! cuts needs a plan. A guard on the sign leaves one cut. The slope of a test that is no subscript,
//! such as the edge of a triangle, may well be negative, and keeps both.

use crate::{
    condition::{Graph, Id},
    ir::read::Reader,
    machine::Operator::*,
    mlir::Op,
    partition::cuts::{Level, Test},
    split::strides,
};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// Rewrites the tests and the bounds of the loops, and gives the guard under which they are the
/// same as before. `ops` are those of the nest.
pub fn assume(reader: &mut Reader, ops: &[Op], levels: &mut [Level], tests: &mut [Test]) -> Id {
    let parts = ops.iter().flat_map(|op| op.address());
    let offsets =
        parts.flat_map(|it| strides::offsets(it).0.into_iter().map(|it| it.0).chain([it]));
    let subscripts = offsets.filter_map(|it| reader.read(it)).collect_vec();
    let graph = &mut reader.graph;
    let is_linear = |id: Id| {
        let is_plain =
            |op| matches!(op, Add | Sub | Mul | Min | Max | Select | Extend | ExtendU | Truncate);
        graph[id].op().is_none_or(is_plain)
    };
    let accessed = terms(graph, subscripts, is_linear);
    let tested = terms(graph, tests.iter().map(|it| it.condition).collect(), |_| true);

    let (mut images, mut guards) = (FxHashMap::default(), Vec::new());
    for product in tested.into_iter().filter(|it| accessed.contains(it)) {
        let mut node = graph[product];
        let is_stride = |&id: &Id| graph.depth(id) == 0 && graph.as_int(id).is_none();
        if node.op() == Some(Mul)
            && let Some(at) = node.operands().iter().position(is_stride)
            && graph.interval(node.operands()[at]).lo < 0
        {
            let (stride, zero) = (node.operands()[at], graph.int(node.ty, 0));
            guards.push(graph.at_most(zero, stride));
            node.operands_mut()[at] = graph.apply(Max, &[stride, zero]);
            node.operands_mut()[1 - at] = graph.rewrite(node.operands()[1 - at], None, &mut images);
            images.insert(product, graph.add(node));
        }
    }
    let bounds =
        levels.iter_mut().flat_map(|it| [&mut it.dimension.lower, &mut it.dimension.upper]);
    for id in tests.iter_mut().map(|it| &mut it.condition).chain(bounds) {
        *id = graph.rewrite(*id, None, &mut images);
    }
    graph.all(guards.into_iter().unique())
}

/// The parts of `roots` that follow an index, and those of the starts of their indices' loops.
fn terms(graph: &Graph, mut roots: Vec<Id>, keep: impl Fn(Id) -> bool) -> Vec<Id> {
    let indices = graph.variables_in(roots.iter().copied()).into_iter();
    roots.extend(indices.filter_map(|id| Some(graph.as_variable(id)?.bounds?.0)));
    graph.reachable(roots, |id| graph.dependence(id).has_index() && keep(id))
}
