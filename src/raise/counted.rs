//! Turns an `scf.while` that counts into an `scf.for`.
//!
//! [`super::counter`] finds the counter, and [`super::range`] what it runs over. If that range holds
//! only under a run-time guard, the `scf.while` stays as the fallback.

use super::{
    Declined, Limits,
    counter::{Amount, ExitTest, While},
    integers::Integers,
    pointers,
    range::CountedRange,
};
use crate::{
    ir::{
        arith::{Sign, Wrap},
        loops, marks,
        ops::OpKind,
        row::{Access, Role},
        scopes,
    },
    mlir::{Block, Builder, Op, Place, Value},
};
use itertools::Itertools;

/// The operations before the test run once more than the rest, so they are copied.
const MAX_HEAD_OPS: usize = 24;

/// A fallback doubles a loop, and with it the fallbacks of the loops inside.
const MAX_FALLBACK_OPS: usize = 400;

pub fn raise(op: Op, limits: Limits) -> Result<(), Declined> {
    let it = While::new(op);
    let test = it.exit_test()?;
    let tests_last = it.after.ops().len() == 1 && test.offset.amount == test.step.amount;
    // An exit between two stores is removed when the loop is split, and is reported then.
    let stores = |block: Block| {
        block.ops().into_iter().flat_map(Op::walk).any(|op| op.row().access == Some(Access::Store))
    };
    let is_midway = stores(it.before) && stores(it.after);
    if is_midway || !tests_last && !can_copy(it.before.ops(), MAX_HEAD_OPS) {
        return Err(Declined::WorkBeforeTest);
    }
    let range = CountedRange::of(it, &test, tests_last, limits).ok_or(Declined::MayWrap)?;
    match range.guard.map(|guard| (guard, guard.as_constant())) {
        Some((_, Some(0))) => return Err(Declined::MayWrap),
        Some((_, None)) if !can_copy(vec![op], MAX_FALLBACK_OPS) => return Err(Declined::MayWrap),
        Some((guard, None)) => add_fallback(op, guard),
        _ => {}
    }
    rewrite(it, &test, &range, tests_last);
    Ok(())
}

fn can_copy(ops: Vec<Op>, limit: usize) -> bool {
    let ops = ops.into_iter().flat_map(Op::walk).collect_vec();
    ops.iter().filter(|op| op.role() != Role::Note).count() <= limit
        && !ops.into_iter().any(scopes::forbids_copying)
}

/// Runs `op` only if `guard` holds, and otherwise a copy of it that will not be split.
fn add_fallback(op: Op, guard: Value) {
    let builder = Builder::before(op);
    let types = op.results().into_iter().map(Value::ty).collect_vec();
    let choice = builder.op(OpKind::If, &[guard]).results(&types).regions(2).build();
    op.results().into_iter().zip(choice.results()).for_each(|(old, new)| old.replace_with(new));
    let [fast, slow] =
        [0, 1].map(|at| builder.at_end(choice.region(at).add_block(&[], op.location())));

    let fallback = slow.copy(op);
    scopes::refresh_noalias_scopes(fallback);
    loops::set_aside(fallback);
    fallback.set_attribute(marks::SKIP, op.context().unit());
    slow.op(OpKind::Yield, &fallback.results()).build();
    fast.adopt(op);
    fast.op(OpKind::Yield, &op.results()).build();
}

fn rewrite(it: While, test: &ExitTest, range: &CountedRange, tests_last: bool) {
    let (builder, context) = (Builder::before(it.op), it.op.context());
    let (passed, mut initial) = (it.passed(), it.op.operands());
    let carried = initial.len();
    let strides = (0..carried).map(|at| stride(it, at)).collect_vec();
    let mut next = it
        .after
        .terminator()
        .operands()
        .into_iter()
        .map(|it_next| it.origin(it_next))
        .collect_vec();
    if tests_last {
        // The results are what the last iteration passed on.
        let extra = passed.iter().filter(|value| !next.contains(value)).copied().collect_vec();
        initial.extend(extra.iter().map(|value| Integers(builder).poison(value.ty())));
        next.extend(extra);
    }
    let positions =
        passed.iter().map(|value| next.iter().position(|other| other == value)).collect_vec();

    let types = initial.iter().map(|value| value.ty()).collect_vec();
    let operands = [&[range.lower, range.upper, range.step], &initial[..]].concat();
    let counted = builder.op(OpKind::For, &operands).results(&types).regions(1).build();
    counted.copy_attributes_of(it.op);
    if range.sign == Sign::Unsigned {
        counted.set_attribute("unsignedCmp", context.unit());
    }
    let body =
        counted.region(0).add_block(&[&[range.lower.ty()], &types[..]].concat(), builder.location);
    let inside = builder.at_end(body);
    it.after.terminator().erase();
    it.after
        .arguments()
        .into_iter()
        .zip(&passed)
        .for_each(|(argument, &value)| argument.replace_with(value));
    it.after.ops().into_iter().for_each(|op| inside.adopt(op));
    inside.op(OpKind::Yield, &next).build();

    let results = if tests_last {
        positions.into_iter().flatten().map(|at| counted.result(at)).collect()
    } else {
        run_head_again(it, &counted.results())
    };

    let rest = body.first().expect("the body has a terminator");
    let mut arguments = body.arguments()[1..=carried].to_vec();
    let counter = range
        .counter_at(Integers(Builder { place: Place::Before(rest), ..builder }), body.argument(0));
    if !pointers::is_pointer(arguments[test.counter]) {
        arguments[test.counter] = counter;
    }
    let head_start = it.before.first().expect("the region has a terminator");
    it.before.terminator().erase();
    it.before.ops().into_iter().for_each(|op| op.move_before(rest));
    it.before.arguments().into_iter().zip(&arguments).for_each(|(old, &new)| old.replace_with(new));
    it.op.replace_with(&results);

    let start = if head_start.is_erased() { rest } else { head_start };
    let addresses =
        (0..carried).filter(|&at| strides[at].is_some() && pointers::is_tested(arguments[at]));
    let addresses = addresses.map(|at| match strides[at] {
        Some(stride) if at != test.counter => (at, address_at(start, counted, at, stride)),
        _ => (at, counter),
    });
    for (at, address) in addresses.collect_vec() {
        pointers::test_address_instead(arguments[at], address);
    }
}

/// Copies the first region to after the loop, where it runs for the test that fails.
fn run_head_again(it: While, carried: &[Value]) -> Vec<Value> {
    let copy = Builder::before(it.op).copy(it.op);
    scopes::refresh_noalias_scopes(copy);
    let head = copy.body();
    head.arguments()
        .into_iter()
        .zip(carried)
        .for_each(|(argument, &value)| argument.replace_with(value));
    let passed = head.terminator().operands().split_off(1);
    head.terminator().erase();
    head.ops().into_iter().for_each(|op| op.move_before(copy));
    copy.erase();
    passed
}

/// The bytes by which each iteration moves a carried pointer.
fn stride(it: While, carried: usize) -> Option<i128> {
    pointers::is_pointer(it.op.operand(carried)).then_some(())?;
    match it.step(carried)?.amount {
        Amount::Constant(bytes) => Some(bytes),
        _ => None,
    }
}

/// The address in a carried pointer, computed before `place` from the loop's index.
fn address_at(place: Op, counted: Op, carried: usize, stride: i128) -> Value {
    let integers = Integers(Builder::before(place));
    let base = pointers::as_integer(counted, counted.operand(3 + carried));
    let mut trips = integers.subtract(counted.body().argument(0), counted.operand(0), Wrap::ANY);
    if counted.operand(2).as_constant() != Some(1) {
        trips = integers.binary(OpKind::DivUI, trips, counted.operand(2));
    }
    let trips = integers.resize(trips, base.ty(), Sign::Unsigned, Wrap::ANY);
    let travelled = integers.binary(OpKind::MulI, trips, integers.constant(base, stride));
    integers.add(base, travelled, Wrap::ANY)
}
