//! Unrolls a short inner loop that shifts a period, as the taps of a transposed convolution do.
//!
//! `(x - k) % 2 == 0` has no pattern along `x` while `k` runs. Once `k` is a constant it has one.

use super::{Options, options::Strategy};
use crate::{
    ir::{
        loops::{self, Loop},
        marks, motion,
        ops::{Dialect, OpKind},
        read::Reader,
        row::Role,
    },
    machine::Operator::{And, Rem, RemU},
    mlir::{Builder, Op},
};
use itertools::Itertools;

/// The neighbourhood of a cell in three dimensions.
const MAX_TRIPS: i128 = 27;
/// The most operations that one window may become.
pub const MAX_OPS: usize = 1024;

/// Gives `options` with the growth that is left.
pub fn unroll(nest: Op, options: &Options) -> Options {
    if options.optimizes_size || options.strategy != Strategy::Cuts {
        return options.clone();
    }
    let before = nest.walk().len();
    for op in loops::contents(nest).split_off(1).into_iter().rev().filter(|op| op.is(OpKind::For)) {
        let Some(indices) = indices(op).filter(|it| is_wanted(op, it.len(), options)) else {
            continue;
        };
        let (builder, window) = (Builder::before(op), Loop::new(op).expect("it is an scf.for"));
        let results = indices.into_iter().fold(op.operands().split_off(3), |carried, index| {
            let index = builder.integer(window.index().ty(), index);
            let copy = window.copy(builder, &window.header()).op;
            let next = motion::inline(copy.body(), &[&[index], &carried[..]].concat(), copy);
            copy.erase();
            next
        });
        motion::replace(op, &results);
    }
    let left = options.max_growth.saturating_mul(before) / nest.walk().len().max(before);
    Options { max_growth: left.max(1), ..options.clone() }
}

fn is_wanted(window: Op, trips: usize, options: &Options) -> bool {
    let ops = window.walk().split_off(1);
    let is_plain = |op: &Op| {
        Loop::new(*op).is_none() && !op.is(OpKind::While) && op.dialect() != Dialect::Interval
    };
    let may_unroll = |it: Loop| it.op.attribute(marks::NO_UNROLL).is_none() && it.may_split();
    // The split that follows needs room too.
    2 * trips <= options.max_growth
        && trips * ops.len() <= MAX_OPS
        && ops.iter().all(is_plain)
        && ops.iter().any(|&op| shifts_period(op, window, options))
        && Loop::new(window).into_iter().chain(Loop::around(window).take(1)).all(may_unroll)
}

/// The indices of an `scf.for`, if they are constant and few.
pub fn indices(op: Op) -> Option<Vec<i128>> {
    let [lower, upper, step] = [0, 1, 2].map(|at| op.operand(at).as_constant());
    let (lower, upper, step) = (lower?, upper?, step.filter(|&step| step > 0)?);
    let is_short = (1..=MAX_TRIPS * step).contains(&(upper - lower));
    (is_short && (lower >= 0 || !Loop::new(op)?.is_unsigned()))
        .then(|| (lower..upper).step_by(step as _).collect())
}

/// Whether `op` is a tested remainder of a sum of the window's index and an outer one.
pub fn shifts_period(op: Op, window: Op, options: &Options) -> bool {
    let is_period =
        || match (op.row().meaning, op.operands().get(1).and_then(|it| it.as_constant())) {
            (Some(Rem | RemU), Some(_)) => true,
            // A signed remainder keeps the sign bit too.
            (Some(And), Some(mask)) => mask & 1 == 1,
            _ => false,
        };
    let is_tested = || op.result(0).uses().iter().any(|(user, _)| user.role() == Role::Test);
    is_period() && is_tested() && !loops::is_too_deep(window) && {
        let mut reader = Reader::new(options.index_bits(op));
        let variables = reader.read(op.operand(0)).map(|sum| reader.graph.variables_in([sum]));
        let sources = variables.into_iter().flatten().filter_map(|it| reader.source(it));
        let indices = sources.filter_map(|it| Loop::of_index(it.value())).collect_vec();
        indices.len() > 1 && indices.iter().any(|it| it.op == window)
    }
}
