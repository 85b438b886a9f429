//! Makes one copy of a loop into the version that its piece runs.

use super::check::{assert_equal, assert_fits};
use crate::{
    condition::Id,
    ir::{
        facts::{self, Along},
        kinds::{self, picks},
        loops::{self, Loop},
        motion,
        ops::OpKind,
    },
    mlir::{Builder, Op, Value},
    plan::{Outcome, Version},
};
use rustc_hash::FxHashMap;

/// Applies the outcomes of `version` to `copy`. `values` holds the expressions that they name.
/// Dead code stays, since the emitter may still hand out a value that only it uses.
pub fn specialise(copy: Loop, version: &Version, values: &FxHashMap<Id, Value>) {
    let ops = loops::contents(copy.op).split_off(1);
    assert_eq!(ops.len(), version.outcomes.len(), "a copy has the operations of its model");
    for (&op, &outcome) in ops.iter().zip(&version.outcomes).rev() {
        match outcome {
            Outcome::Keep => {}
            Outcome::Value(id) => values
                .get(&id)
                .into_iter()
                .for_each(|&value| op.result(0).replace_with(as_type_of(op, value))),
            Outcome::Arm(arm) => kinds::settle(op, arm),
        }
    }
    if version.usage.is_cold && !version.usage.is_constant {
        drop_interior_facts(copy);
    }
    unwrap_facts(copy);
}

/// Removes the facts along inner loops that only say what the tests of `border` are in the
/// interior. The bounds of a copy that serves two borders do not rule the interior out, so each
/// inner loop would get a copy that never runs.
fn drop_interior_facts(border: Loop) {
    let is_for_interior = |&op: &Op| {
        Along::new(op).is_some_and(|it| {
            let is_one_piece = it.twin.is_none() && it.positions.is_empty();
            is_one_piece && it.guard.is_some() && it.index != border.index()
        })
    };
    for op in facts_along(border) {
        while let Some(inner) = op.operand(0).definition().filter(is_for_interior) {
            inner.replace_with(&[inner.operand(0)]);
        }
    }
}

/// Keeps every test in `copy`, and asserts that each settled fact agrees with it.
pub fn add_checks(copy: Loop, version: &Version, values: &FxHashMap<Id, Value>) {
    let ops = loops::contents(copy.op).split_off(1);
    for (&op, &outcome) in ops.iter().zip(&version.outcomes).filter(|&(&op, _)| facts::is_fact(op))
    {
        let claimed = match outcome {
            Outcome::Keep => continue,
            Outcome::Value(id) => as_type_of(op, values[&id]),
            Outcome::Arm(_) if op.is(OpKind::Fits) => {
                assert_fits(op);
                continue;
            }
            Outcome::Arm(arm) => picks(op)[arm],
        };
        assert_equal(op, claimed);
    }
    unwrap_facts(copy);
}

pub fn remove_assumption(op: Op, check: bool) {
    if check {
        assert_equal(op, Builder::before(op).integer(op.operand(0).ty(), -1));
    }
    motion::replace(op, &[]);
}

/// Removes the facts along `host`, and what only they used.
pub fn drop_facts(host: Loop) {
    motion::erase_dead(unwrap_facts(host));
}

/// Removes the facts along `host`, and gives the operations whose results they used.
fn unwrap_facts(host: Loop) -> Vec<Op> {
    let mut inputs = Vec::new();
    for op in facts_along(host) {
        inputs.extend(op.operands().into_iter().filter_map(Value::definition));
        op.replace_with(&[op.operand(0)]);
    }
    inputs
}

fn facts_along(host: Loop) -> Vec<Op> {
    let is_along = |&op: &Op| Along::new(op).is_some_and(|along| along.index == host.index());
    loops::contents(host.op).into_iter().filter(is_along).collect()
}

/// `value` in the type of the result of `op`, which may be `index` or a mask.
fn as_type_of(op: Op, value: Value) -> Value {
    let (builder, ty) = (Builder::before(op), op.result(0).ty());
    match value.as_constant() {
        _ if value.ty() == ty => value,
        Some(constant) => builder.integer(ty, constant),
        None if ty.is_vector() => builder.op(OpKind::Broadcast, &[value]).value(ty),
        None => builder.op(OpKind::IndexCast, &[value]).value(ty),
    }
}
