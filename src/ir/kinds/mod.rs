//! The kinds of test, each in a file of its own behind [`TestKind`].
//!
//! Facts are about values of type `i1`. A comparison has one. A minimum, a switch or an
//! `affine.if` has none, so comparisons are added beside it, and tied to it by a choice or by
//! assumptions. The solver and the planner then treat all kinds alike.

mod absolute;
mod affine_if;
mod comparison;
mod create_mask;
mod extreme;
mod flag;
mod in_bounds;
mod lanes;
mod masked;
mod remainder;
mod switch;

pub use absolute::Absolute;
pub use affine_if::AffineIf;
pub use comparison::Comparison;
pub use create_mask::CreateMask;
pub use extreme::Extreme;
pub use flag::Flag;
pub use in_bounds::InBounds;
pub use masked::Masked;
pub use remainder::Remainder;
pub use switch::Switch;

use super::{
    emit::{self, Emitter, Site},
    marks, motion,
    ops::OpKind,
    read::Reader,
    row::Cost,
};
use crate::{
    condition::Id,
    machine,
    mlir::{Op, Value},
};

/// One way in which operations test indices. The table in [`super::ops`] says which do.
pub trait TestKind: Sync {
    /// Whether `op` is a test, for a kind that only some operations of a name belong to.
    fn is_test(&self, _op: Op) -> bool {
        true
    }

    /// Whether `op` compares nothing, so that only a model of time can show it worth removing.
    fn is_hidden(&self) -> bool {
        false
    }

    /// Whether `op` tests the lanes of a vector.
    fn is_vector(&self) -> bool {
        false
    }

    /// Whether nothing is gained where a condition is known to be false.
    fn is_one_sided(&self) -> bool {
        false
    }

    /// The conditions that decide what `op` does.
    fn read(&self, reader: &mut Reader, op: Op) -> Option<Vec<Id>>;

    /// Why `op` could not be read, if that is worth a remark.
    fn unreadable(&self, _op: Op) -> Option<Unreadable> {
        None
    }

    /// The value that the code around `op` suggests its conditions usually have.
    fn hint(&self, _op: Op) -> Option<bool> {
        None
    }

    /// Gives each of the `conditions` that were read a value of its own next to `op`, and ties
    /// those to it. The program must still mean the same.
    fn expose(&self, emitter: &mut Emitter, op: Op, conditions: &[Id]) -> Vec<Value>;

    /// For a branch: when each of its regions is the one that runs.
    fn arms(&self, _reader: &mut Reader, _op: Op) -> Option<Vec<Id>> {
        None
    }

    /// Rewrites `op` in a copy of its loop where it always takes the given arm.
    fn settle(&self, op: Op, arm: usize) {
        take_arm(op, arm);
    }

    /// The work that settling `op` saves.
    fn cost(&self, op: Op) -> Cost {
        op.row().cost
    }
}

/// Why a test on vectors has no conditions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unreadable {
    Scalable,
    /// Some lanes are no function of indices.
    Lanes,
    /// No test in the nest makes the mask.
    Mask,
    /// The elements of a transfer's base are vectors themselves.
    Elements,
}

/// The kind of `op`, if it is a test.
pub fn of(op: Op) -> Option<&'static dyn TestKind> {
    if op.attribute(marks::IGNORED).is_some() {
        return None;
    }
    if matches!(op.kind(), OpKind::CmpI | OpKind::CmpF) && op.result(0).ty().is_vector() {
        return Some(&lanes::Lanes);
    } else if op.is(OpKind::Select) && op.operand(0).ty().is_vector() {
        return Masked.is_test(op).then_some(&Masked);
    }
    op.row().test.filter(|kind| kind.is_test(op))
}

/// Whether `op` is a test that compares something.
pub fn is_comparing(op: Op) -> bool {
    of(op).is_some_and(|kind| !kind.is_hidden())
}

/// The operands that each arm of an operation without regions makes its result equal to.
pub fn picks(op: Op) -> Vec<Value> {
    match op.kind() {
        OpKind::Select => op.operands().split_off(1),
        OpKind::Choice => op.operands().split_off(2),
        OpKind::Fits => vec![op.operand(0)],
        OpKind::AndI | OpKind::OrI => vec![op.operand(1), op.operand(0)],
        _ => Vec::new(),
    }
}

/// Rewrites `op` in a copy of its loop where it always takes the given arm.
pub fn settle(op: Op, arm: usize) {
    if op.is(OpKind::Fits) {
        InBounds::settle_fact(op);
    }
    match op.row().test {
        Some(kind) => kind.settle(op, arm),
        None => take_arm(op, arm),
    }
}

/// The work that `op` is.
pub fn cost(op: Op) -> Cost {
    op.row().test.map_or(op.row().cost, |kind| kind.cost(op))
}

/// Replaces `op` by one of its regions, or by one of its [`picks`].
fn take_arm(op: Op, arm: usize) {
    let Some(region) = op.regions().nth(arm) else {
        return op.replace_with(picks(op).get(arm..=arm).unwrap_or_default());
    };
    let results = region.entry().map_or_else(Vec::new, |block| {
        block.ops().into_iter().filter(|op| op.is(OpKind::Assume)).for_each(Op::erase);
        motion::inline(block, &[], op)
    });
    op.replace_with(&results);
}

/// The value of each condition, as the result of a new operation before `op`.
fn emit_beside(emitter: &mut Emitter, op: Op, conditions: &[Id]) -> Vec<Value> {
    let site = Site::before(op);
    conditions.iter().map(|&condition| own_copy(op, emitter.emit(condition, &site))).collect()
}

/// `condition` as the result of a new operation before `op`. A fact wraps a value for all its
/// users, and `condition` may have others, or come from further out.
fn own_copy(op: Op, condition: Value) -> Value {
    let builder = Site::before(op).builder();
    emit::binary(builder, machine::Operator::And, condition, builder.integer(condition.ty(), 1))
}
