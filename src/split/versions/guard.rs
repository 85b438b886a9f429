//! The test that no store of a nest touches what was loaded before it.

use super::{
    Culprit, Remark,
    loads::Assumption,
    memory,
    spans::{Footprint, Spans},
};
use crate::{
    ir::{
        arith::{Predicate, Sign},
        emit, loops, marks, motion,
        ops::OpKind,
    },
    machine::Operator::{Add, And, Sub},
    mlir::{Builder, Op, Value},
    raise::pointers,
    split::Options,
};
use itertools::Itertools;

/// The most pairs of ranges that one guard compares.
const MAX_COMPARISONS: usize = 24;

/// How many operations deep the test of a nest's length may be.
const MAX_LENGTH_STEPS: u32 = 10;

/// Emits the test before `root`, unless nothing was assumed.
pub fn disjoint(
    assumed: &[Assumption],
    root: Op,
    options: &Options,
) -> Result<Option<Value>, Culprit> {
    if assumed.is_empty() {
        return Ok(None);
    }
    let (builder, bits) = (Builder::before(root), options.index_bits(root));
    let mut spans = Spans::new(root, bits);
    // The fields of one struct are tested together, and so are the stores through one pointer.
    let mut reads: Vec<(Footprint, Vec<Op>)> = Vec::new();
    for Assumption { load, original } in assumed {
        let span = spans.bytes(*load).ok_or((load.location(), Remark::UnboundedStore))?;
        let is_field = |it: Footprint| it.lo.as_constant().is_some();
        let is_near = |it: Footprint| {
            it.base == span.base && is_field(it) && is_field(span)
                || (it.base, it.lo) == (span.base, span.lo)
        };
        match reads.iter_mut().find(|it| is_near(it.0)) {
            Some((known, loads)) => {
                (*known, *loads) = (spans.cover(*known, span), [&loads[..], &[*original]].concat())
            }
            None => reads.push((span, vec![*original])),
        }
    }
    let mut pairs: Vec<(usize, Footprint)> = Vec::new();
    for store in memory::writers(root) {
        let is_threatened = |(_, loads): &(Footprint, Vec<Op>)| {
            loads.iter().any(|&it| memory::may_overwrite(store, it))
        };
        for at in reads.iter().positions(is_threatened) {
            if let Some(condition) = avoided_by(store, root, &mut spans) {
                spans.conditions.push(emit::freeze(builder, condition));
                continue;
            }
            let written = spans.bytes(store).filter(|_| pairs.len() < MAX_COMPARISONS);
            let written = written.ok_or((store.location(), Remark::UnboundedStore))?;
            if surely_overlap(written, reads[at].0) {
                return Err((store.location(), Remark::Overwrites));
            }
            // Within one object, the stores may lie on both sides of the loads.
            let is_alike = |it: &&mut (usize, Footprint)| {
                it.0 == at && it.1.base == written.base && written.base != reads[at].0.base
            };
            match pairs.iter_mut().find(is_alike) {
                Some((_, known)) => *known = spans.cover(*known, written),
                None => pairs.push((at, written)),
            }
        }
    }
    let apart = pairs
        .iter()
        .map(|&(at, written)| are_apart(written, reads[at].0, &spans, root, bits))
        .collect_vec();
    Ok([spans.conditions, apart]
        .concat()
        .into_iter()
        .reduce(|a, b| emit::binary(builder, And, a, b)))
}

/// If `store` is in the fallback of a loop whose counter may wrap: the condition that keeps out of it.
fn avoided_by(store: Op, root: Op, spans: &mut Spans) -> Option<Value> {
    let is_fallback = |op: &Op| {
        let is_second_arm = |it: Op| it != root && it.is(OpKind::If) && it.body() != op.block();
        op.is(OpKind::While) && loops::is_set_aside(*op) && op.parent().is_some_and(is_second_arm)
    };
    let fallback = store.ancestors().take_while(|&op| op != root).filter(is_fallback).last()?;
    spans.invariant(fallback.parent()?.operand(0))
}

/// Whether the first store already hits the loads, so that a guard could never pass.
fn surely_overlap(written: Footprint, read: Footprint) -> bool {
    let ends = [written.lo, read.hi, read.lo, written.hi].map(Value::as_constant);
    match ends {
        _ if written.base != read.base => false,
        [Some(first), Some(last), Some(start), end] => {
            first <= last && end.is_none_or(|end| start <= end)
        }
        _ => false,
    }
}

/// Addresses are compared on a circle: the distance from the start of one range to the end of the
/// other must exceed the length that both would have if they only just touched.
fn are_apart(written: Footprint, read: Footprint, spans: &Spans, root: Op, bits: u32) -> Value {
    let (builder, context) = (Builder::before(root), root.context());
    let address = |base: Option<Value>| {
        let base = base.expect("a range of bytes has a base");
        let address = if pointers::is_pointer(base) {
            pointers::as_integer(root, base)
        } else {
            let index = builder.op(OpKind::AlignedPointer, &[base]).value(context.index_type());
            builder.op(OpKind::IndexCastUI, &[index]).value(context.integer_type(bits))
        };
        emit::freeze(builder, address)
    };
    let bases = emit::binary(builder, Sub, address(read.base), address(written.base));
    let short = |word: Value| match word.ty() == bases.ty() {
        true => word,
        false => builder.op(OpKind::TruncI, &[word]).value(bases.ty()),
    };
    let distance = emit::binary(builder, Add, bases, short(spans.apply(Sub, read.hi, written.lo)));
    let [a, b] = [written, read].map(|it| spans.apply(Sub, it.hi, it.lo));
    Predicate::below(Sign::Unsigned).build(builder, short(spans.apply(Add, a, b)), distance)
}

/// Computes the guard of `choice` only if its nest is long enough for a split to pay. The split has
/// put a test of that first, with a fallback of its own.
pub fn postpone(choice: Op) {
    fn is_fixed(value: Value, choice: Op, steps: u32) -> bool {
        let follows = |op: Op| {
            motion::is_hoistable(op)
                && op.operands().into_iter().all(|it| is_fixed(it, choice, steps - 1))
        };
        !value.is_inside(choice) || steps > 0 && value.definition().is_some_and(follows)
    }
    let falls_back = |op: &Op| {
        let otherwise = op.is(OpKind::If).then(|| op.region(1).entry()).flatten();
        otherwise
            .is_some_and(|arm| arm.ops().iter().any(|it| it.attribute(marks::ORIGINAL).is_some()))
    };
    let first = choice
        .body()
        .ops()
        .into_iter()
        .find(|op| op.walk().into_iter().any(motion::has_effect) && op.next().is_some());
    let Some(is_long) = first
        .filter(falls_back)
        .map(|op| op.operand(0))
        .filter(|&it| is_fixed(it, choice, MAX_LENGTH_STEPS))
    else {
        return;
    };
    let earlier = choice.block().ops().into_iter().take_while(|&op| op != choice).collect_vec();
    motion::hoist(is_long, choice);
    let (builder, ty) = (Builder::before(choice), is_long.ty());
    let branch =
        builder.op(OpKind::If, &[emit::freeze(builder, is_long)]).results(&[ty]).regions(2).build();
    let [then, otherwise] =
        [0, 1].map(|at| builder.at_end(branch.region(at).add_block(&[], builder.location)));
    let mut start = then.op(OpKind::Yield, &[choice.operand(0)]).build();
    otherwise.op(OpKind::Yield, &[otherwise.integer(ty, 0)]).build();
    choice.set_operand(0, branch.result(0));
    for op in earlier.into_iter().rev() {
        let mut uses = op.results().into_iter().flat_map(Value::uses);
        if uses.all(|(user, _)| user != branch && branch.contains(user)) {
            op.move_before(start);
            start = op;
        }
    }
}
