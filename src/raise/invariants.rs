//! Hoists bounds, steps and addresses that a loop computes again in each iteration.

use super::progress;
use crate::{
    ir::{
        motion,
        ops::{Dialect, OpKind},
    },
    mlir::{Op, Value},
};

/// How many operations may be moved for one value.
const MAX_OPS: u32 = 64;

/// Moves `value` out of the loop `op`, if it is the same in every iteration.
pub fn hoist(value: Value, op: Op) -> bool {
    let is_invariant = is_invariant(value, op, &mut { MAX_OPS });
    if is_invariant {
        motion::hoist(value, op);
    }
    is_invariant
}

/// Hoists a pointer's address as far as it can go, since the splitter does not move pointers.
pub fn hoist_address(op: Op) {
    if op.is(OpKind::LlvmPtrToInt) {
        let loops: Vec<_> = op.ancestors().filter(|outer| outer.is(OpKind::For)).collect();
        _ = loops.into_iter().all(|outer| hoist(op.result(0), outer));
    }
}

fn is_invariant(value: Value, outer: Op, budget: &mut u32) -> bool {
    if !value.is_inside(outer) {
        return true;
    }
    let Some(op) = value.definition().filter(|_| *budget > 0) else { return false };
    *budget -= 1;
    // The first region of a `while` runs at least once, so even a division may leave its start.
    let is_reached = || {
        let earlier = op.block().ops().into_iter().take_while(|&other| other != op);
        outer.is(OpKind::While) && op.block() == outer.body() && progress::finishes_quietly(earlier)
    };
    let is_address = matches!(op.kind(), OpKind::LlvmGep | OpKind::LlvmPtrToInt);
    (is_address || motion::is_hoistable(op) || op.dialect() == Dialect::Arith && is_reached())
        && op.operands().into_iter().all(|operand| is_invariant(operand, outer, budget))
}
