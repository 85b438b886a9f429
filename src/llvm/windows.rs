//! Unrolls the short inner loops whose tests can be solved only for one offset at a time: those
//! over a constant table, as in `x + dx[k] < w`, and those that shift a period, as in
//! `(x - k) % 2 == 0`. So are those that may leave the nest, as a checked `a[x + k]` does.

use super::import::Origins;
use crate::{
    ir::{
        loops, marks, motion,
        ops::OpKind,
        read::Reader,
        row::{Cost, Role},
    },
    mlir::{Builder, Op, Value},
    raise::pointers,
    split::{
        Options,
        windows::{MAX_OPS, indices, shifts_period},
    },
};
use itertools::Itertools;

/// The most operations that a window may become if it is unrolled only for its exits.
const MAX_CHECKED_OPS: usize = 320;
/// LLVM unrolls a nest whose iterations have at most this many operations in all.
const UNROLLED_BY_LLVM: usize = 150;
/// How many sums and casts may lie between an offset and a test.
const MAX_STEPS: u32 = 6;

pub fn unroll(function: Op, origins: &Origins, options: &Options) {
    for op in function.walk().into_iter().rev().filter(|op| op.is(OpKind::For)) {
        if let Some(indices) = indices(op).filter(|it| is_wanted(op, it.len(), origins, options)) {
            let results = indices.into_iter().fold(op.operands().split_off(3), |carried, index| {
                iteration(op, index, &carried, origins, options)
            });
            motion::replace(op, &results);
        }
    }
}

/// Whether the nest is so short that LLVM will unroll it whole, and fold its tests by itself.
pub fn vanishes(function: Op, options: &Options) -> bool {
    let trips = |op: Op| match op.kind() {
        OpKind::For if op.attribute(marks::NO_UNROLL).is_none() => indices(op).map(|it| it.len()),
        OpKind::For | OpKind::While => None,
        _ => Some(1),
    };
    let runs = |op: Op| op.ancestors().map(trips).product::<Option<usize>>();
    let counted = function.walk().into_iter().filter(|op| op.row().cost != Cost::Free);
    !options.always
        && counted.map(runs).sum::<Option<usize>>().is_some_and(|size| size <= UNROLLED_BY_LLVM)
}

fn is_wanted(op: Op, trips: usize, origins: &Origins, options: &Options) -> bool {
    let is_loop = |op: Op| matches!(op.kind(), OpKind::For | OpKind::While);
    let ops = op.walk().split_off(1);
    let size = trips * ops.len();
    let reads_offset = |op: Op| {
        op.is(OpKind::LlvmLoad)
            && table(op, origins).is_some()
            && reaches_test(op.result(0), false, MAX_STEPS)
    };
    let hides_test = |&inner: &Op| {
        reads_offset(inner)
            || shifts_period(inner, op, options)
            || inner.is(OpKind::PlaceholderExit) && size <= MAX_CHECKED_OPS
    };
    op.ancestors().any(is_loop)
        && !options.optimizes_size
        && op.attribute(marks::NO_UNROLL).is_none()
        && !loops::is_skipped(op)
        && size <= MAX_OPS
        && !ops.iter().any(|&op| is_loop(op))
        && ops.iter().any(hides_test)
}

fn reaches_test(value: Value, is_offset: bool, steps: u32) -> bool {
    use OpKind::*;
    value.uses().into_iter().any(|(user, _)| match user.kind() {
        _ if user.role() == Role::Test => is_offset,
        AddI | SubI => steps > 0 && reaches_test(user.result(0), true, steps - 1),
        ExtSI | ExtUI | TruncI => steps > 0 && reaches_test(user.result(0), is_offset, steps - 1),
        _ => false,
    })
}

/// A number of bytes, times a value if there is one.
type Step = (i128, Option<Value>);

/// The value from before the nest that a load's address starts from, and the steps from there.
fn table(load: Op, origins: &Origins) -> Option<(super::api::Value, Vec<Step>)> {
    let (mut base, mut steps) = (load.operand(0).definition()?, Vec::new());
    while let Some(step) = pointers::offset(base) {
        steps.push(step);
        base = base.operand(0).definition()?;
    }
    let table =
        origins.original(base).filter(|&it| super::screen::is_in_table(it) && it.is_constant())?;
    Some((table, steps))
}

/// Puts one iteration of `op` before it, and gives what that passes on.
fn iteration(
    op: Op,
    index: i128,
    carried: &[Value],
    origins: &Origins,
    options: &Options,
) -> Vec<Value> {
    let builder = Builder::before(op);
    let (index, copy) = (builder.integer(op.operand(0).ty(), index), builder.copy(op));
    let (loads, end) =
        (copy.walk().into_iter().filter(|op| op.is(OpKind::LlvmLoad)), copy.body().terminator());
    motion::inline(copy.body(), &[&[index], carried].concat(), copy);
    for load in loads.collect_vec() {
        if let Some(entry) = entry(load, origins, options) {
            load.replace_with(&[Builder::before(load).integer(load.result(0).ty(), entry)]);
        }
    }
    let next = end.operands();
    copy.erase();
    next
}

/// The integer that a load reads, if that is at a constant place in a table.
fn entry(load: Op, origins: &Origins, options: &Options) -> Option<i128> {
    let ((table, steps), mut reader) =
        (table(load, origins)?, Reader::new(options.index_bits(load)));
    let mut offset = 0i128;
    for (bytes, index) in steps {
        let count = index
            .map_or(Some(1), |index| reader.read(index).and_then(|id| reader.graph.as_int(id)))?;
        offset = offset.checked_add(bytes.checked_mul(count)?)?;
    }
    origins.original(load)?.read_from(table, offset.try_into().ok()?)?.as_integer()
}
