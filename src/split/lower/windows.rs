//! Finds the windows in a loop: those that test each position, and those that are clipped.
//!
//! ```text
//! tested:  for k in 0..size { if 0 <= x + k && x + k < w { a[x + k] } }
//! clipped: for k in max(0, -x)..min(size, w - x) { a[x + k] }
//! ```
//!
//! A clipped window has no test in its body. What its interior gains is a length that no longer
//! changes, so that LLVM can unroll it.

use super::work;
use crate::{
    condition::{Dependence, Graph, Id, Polynomial},
    ir::{
        facts::{self, Along},
        loops::Loop,
        marks,
        ops::OpKind,
        read::Reader,
    },
    machine::{Operator, ScalarType},
    mlir::{Op, Value},
    partition::{Dimension, estimate},
    plan::costs,
    split::strides,
};
use itertools::Itertools;
use rustc_hash::FxHashMap;

pub struct Clipped {
    pub window: Op,
    /// Its length in the interior, if that is a constant.
    pub length: Option<i128>,
    pub clamps: Vec<Clamp>,
}

pub struct Clamp {
    /// The minimum or maximum, and the conditions of the facts that decide it.
    pub op: Op,
    pub conditions: Vec<Value>,
    /// It clips the start, which a window that slides forward needs only at first.
    pub is_of_start: bool,
}

/// The loops inside `host` whose index it takes to compute a position that is tested and accessed.
pub fn tested(reader: &mut Reader, host: Loop, ops: &[Op]) -> Vec<Op> {
    let (addresses, mut windows) = (work::addresses(host, ops), Vec::new());
    let inputs = ops.iter().filter(|op| addresses.contains(op)).flat_map(|op| op.operands());
    let accessed = inputs.filter_map(|it| reader.read(it)).collect_vec();
    let accessed = accessed.into_iter().map(|id| moving_part(&reader.graph, id)).collect_vec();
    for &op in ops {
        let Some(fact) = Along::new(op).filter(|it| it.host() == Some(host)) else { continue };
        let Some(condition) = reader.condition(facts::unwrapped(fact.condition)) else { continue };
        let graph = &reader.graph;
        let comparisons = graph.reachable([condition], |id| graph.ty(id) == ScalarType::BOOL);
        let mut edges = comparisons.into_iter().filter_map(|id| estimate::as_edge(graph, id));
        let slides = |position| {
            let reach = strides::reach(graph, position);
            (1..reach.depth()).any(|depth| reach.overlaps(Dependence::index(depth)))
        };
        if !edges.any(|(it, ..)| slides(it) && accessed.contains(&moving_part(graph, it))) {
            continue;
        }
        for it in Loop::around(op).take_while(|&it| it != host) {
            let Some(dimension) = reader.dimension(it) else { continue };
            let [used, own] = [condition, dimension.index].map(|id| reader.graph.dependence(id));
            if used.overlaps(own) && dimension.trips(&reader.graph).is_none() {
                windows.push(it.op);
            }
        }
    }
    windows.into_iter().unique().collect()
}

/// The clipped windows among `ops`, which are in `host`, if unrolling could follow a split: one of
/// constant length, or several for which there may be a version.
pub fn clipped(reader: &mut Reader, host: Loop, ops: &[Op]) -> Vec<Clipped> {
    let choices = ops.iter().filter(|op| op.is(OpKind::Choice) && !op.result(0).ty().is_vector());
    let choices: FxHashMap<_, _> =
        choices.filter_map(|&op| Some((reader.read(op.result(0))?, op))).collect();
    let (mut found, mut others) = (Vec::new(), 0);
    for it in ops.iter().filter_map(|&op| Loop::new(op)) {
        let Some(dimension) = reader.dimension(it) else { continue };
        let (graph, depth) = (&mut reader.graph, host.depth());
        let clamp = |(id, is_of_start): (Id, bool)| {
            let choice = choices.get(&id).filter(|_| graph.depth(id) >= depth)?;
            let op = choice.operand(0).definition()?;
            Some(Clamp { op, conditions: deciding(choice.operand(1)), is_of_start })
        };
        let clamps: Option<Vec<_>> = clamps(graph, &dimension).into_iter().map(clamp).collect();
        match (clamps, full_length(graph, &dimension).filter(|it| it.depth(graph) < depth)) {
            (Some(clamps), _) if clamps.is_empty() => {
                others += usize::from(it.op.attribute(marks::WINDOW).is_some());
            }
            (Some(clamps), Some(length)) => {
                found.push(Clipped { window: it.op, length: length.as_constant(), clamps });
            }
            _ => {}
        }
    }
    let is_one_of_several = found.len() + others > 1;
    found.retain(|it| it.length.map_or(is_one_of_several, |it| it as f64 <= costs::UNROLLED_TRIPS));
    found
}

/// The conditions of the facts that give `flag`. A clamp of a clamp has a twin with several.
fn deciding(flag: Value) -> Vec<Value> {
    let Some(op) = flag.definition() else { return Vec::new() };
    match Along::new(op) {
        Some(Along { twin: Some(twin), .. }) => deciding(twin),
        Some(_) => vec![facts::unwrapped(flag)],
        None if matches!(op.kind(), OpKind::AndI | OpKind::OrI | OpKind::XOrI) => {
            op.operands().into_iter().flat_map(deciding).collect()
        }
        None => Vec::new(),
    }
}

/// The length of a loop where nothing clips it. An estimate.
pub fn full_length(graph: &mut Graph, dimension: &Dimension) -> Option<Polynomial> {
    let clamps = clamps(graph, dimension);
    // The index is either the position in the image, or the offset in the window.
    let lengths = [true, false].into_iter().filter_map(|slides| {
        let mut images = FxHashMap::default();
        for &(id, _) in &clamps {
            let moves = |arm: &&Id| graph.depth(**arm) == graph.depth(id);
            let arm = *graph[id].operands().iter().find(|arm| moves(arm) == slides)?;
            let arm = graph.rewrite(arm, None, &mut images);
            images.insert(id, arm);
        }
        let [lower, upper] =
            [dimension.lower, dimension.upper].map(|id| graph.rewrite(id, None, &mut images));
        let length = Dimension { lower, upper, ..*dimension }.length(graph)?;
        let is_fixed = length.factors().all(|id| !graph.dependence(id).has_index());
        is_fixed.then_some((length, slides))
    });
    let lengths = lengths.collect_vec();
    // The other choice gives the size of the image.
    let slides = clamps.iter().any(|&(id, is_of_start)| is_of_start && rises(graph, id));
    lengths.into_iter().find(|it| it.1 == slides).map(|it| it.0)
}

/// Whether the moving operand of a clamp grows with its indices.
fn rises(graph: &Graph, clamp: Id) -> bool {
    graph[clamp].operands().iter().any(|&arm| {
        let moves = |factors: &[Id]| factors.iter().any(|&id| graph.dependence(id).has_index());
        let position = Polynomial::roughly(graph, arm);
        let is_plain = |id: Id| graph[id].op().is_none_or(|op| op == Operator::Mul);
        position
            .terms()
            .any(|(it, slope)| moves(it) && slope > 0 && it.iter().all(|&id| is_plain(id)))
    })
}

/// The maxima in the start of a loop and the minima in its end that move with an index, inner
/// ones first. Each says whether it is in the start.
fn clamps(graph: &Graph, dimension: &Dimension) -> Vec<(Id, bool)> {
    let ends = [(dimension.lower, Operator::Max, true), (dimension.upper, Operator::Min, false)];
    let clamps = ends.into_iter().flat_map(|(end, extreme, is_of_start)| {
        let moves = |id| graph.dependence(id).has_index() && graph.ty(id) != ScalarType::BOOL;
        let parts = graph.reachable([end], moves).into_iter();
        parts.filter(move |&id| graph[id].op() == Some(extreme)).map(move |id| (id, is_of_start))
    });
    clamps.sorted().collect()
}

/// The terms of `id` that change in some loop.
fn moving_part(graph: &Graph, id: Id) -> Polynomial {
    let moves = |factors: &[Id]| factors.iter().any(|&factor| graph.depth(factor) > 0);
    Polynomial::roughly(graph, id).map_coefficients(|factors, c| if moves(factors) { c } else { 0 })
}
