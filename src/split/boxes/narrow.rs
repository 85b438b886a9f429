//! Restricts a loop to the iterations in one side of a box. Its own bounds still apply, so the
//! side may reach past them, or miss them altogether.

use crate::{
    condition::{Graph, Id, TooWide},
    ir::{
        emit::{Emitter, Site},
        loops::{Bound, Header, Loop},
        read::Reader,
    },
    machine::{self, Interval},
    mlir::{AffineExpr, AffineKind, AffineMap, Context},
    partition::Dimension,
};
use itertools::Itertools;

/// Whether a loop can be cut at constants.
pub fn can_narrow(it: Loop) -> bool {
    // The first step past a constant would not be an affine function of a run-time start.
    let is_on_known_grid = match it.header() {
        Header { lower: Bound::Map(lower, _), step: Bound::Constant(2..), .. } => {
            as_constant(lower).is_some()
        }
        _ => true,
    };
    is_on_known_grid && !it.is_unsigned() && it.may_split()
}

/// About how many operations narrowing a loop adds.
pub fn size(it: Loop) -> usize {
    let Header { lower, upper, step, .. } = it.header();
    let constant = |bound: &Bound| match bound {
        Bound::Value(value) => value.as_constant(),
        _ => Some(1),
    };
    match [&lower, &upper, &step].map(constant) {
        _ if it.is_affine() => 0,
        [Some(_), Some(_), Some(_)] => 2,
        [_, _, Some(1)] => 8,
        _ => 24,
    }
}

pub fn narrow(it: Loop, side: Interval, index_bits: u32) {
    let mut reader = Reader::new(index_bits);
    let dimension = reader.dimension(it).expect("the loop that this one copies has been read");
    let range = reader.graph.interval(dimension.index);
    let first = Some(side.lo).filter(|&lo| lo > range.lo);
    let end = Some(side.hi + 1).filter(|&end| end <= range.hi);

    let mut header = it.header();
    if let Header { lower: Bound::Map(lower, _), upper: Bound::Map(upper, _), step, .. } =
        &mut header
    {
        let (context, start) = (it.op.context(), as_constant(*lower));
        let on_grid = |first: i128| match (start, &step) {
            (Some(start), &&mut Bound::Constant(step)) => {
                first + (start - first).rem_euclid(step.into())
            }
            _ => first,
        };
        let first = first.map(|first| on_grid(first).min(range.hi + 1));
        *lower = first.map_or(*lower, |first| with_constant(context, *lower, first));
        *upper = end.map_or(*upper, |end| with_constant(context, *upper, end));
    } else {
        let graph = &mut reader.graph;
        let lower = first.map(|first| first_step(graph, &dimension, first));
        let lower = lower.transpose().expect("a step past a 64-bit bound fits 128 bits");
        let upper =
            end.map(|end| graph.number(end)).map(|end| graph.least(&[dimension.upper, end]));
        let (mut emitter, site) = (Emitter::new(&mut reader, it), Site::before(it.op));
        let mut emit = |id| Bound::Value(emitter.emit_as(id, it.index().ty(), &site));
        header.lower = lower.map_or(header.lower, &mut emit);
        header.upper = upper.map_or(header.upper, &mut emit);
    }
    it.set_header(&header);
}

/// The first value of the index that is at least `first`, or one at which the loop is over.
fn first_step(graph: &mut Graph, dimension: &Dimension, first: i128) -> Result<Id, TooWide> {
    let first = graph.number(first);
    let start = graph.greatest(&[dimension.lower, first]);
    if graph.as_int(dimension.step) == Some(1) {
        return Ok(start);
    }
    let behind = graph.minus(dimension.lower, start)?;
    let slack = graph.widened(machine::Operator::Mod, behind, dimension.step);
    let aligned = graph.plus(start, slack)?;
    Ok(graph.least(&[aligned, dimension.upper]))
}

fn as_constant(map: AffineMap) -> Option<i128> {
    match map.results().into_iter().exactly_one().ok()?.kind() {
        AffineKind::Constant(value) => Some(value.into()),
        _ => None,
    }
}

/// `map` with a constant that is tighter than any that it has.
fn with_constant(context: Context, map: AffineMap, value: i128) -> AffineMap {
    let mut results = map.results();
    results.retain(|result| !matches!(result.kind(), AffineKind::Constant(_)));
    results.push(AffineExpr::new(context, AffineKind::Constant(value as i64)));
    AffineMap::new(context, map.dims(), map.inputs() - map.dims(), &results)
}
