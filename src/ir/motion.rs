//! Moving and deleting operations without changing what a program does.
//!
//! Upstream's versions go too far: its code motion hoists remainders out of empty loops, and its
//! canonicaliser deletes loops that never end.

use super::{facts, ops::OpKind, row::Traps};
use crate::mlir::{AffineExpr, AffineKind, Block, Op, Value};
use rustc_hash::FxHashSet;

/// Whether `op` may run where the program would not have run it.
pub fn is_hoistable(op: Op) -> bool {
    let map = || op.attribute("map").and_then(|map| map.as_affine_map());
    match op.row().traps {
        Traps::Never => op.is_memory_effect_free() && op.is_speculatable(),
        Traps::OnDivisor => op.operand(1).as_constant().is_some_and(|divisor| divisor > 0),
        Traps::OnMap => map().is_some_and(|map| map.results().into_iter().all(cannot_trap)),
        Traps::Maybe => false,
    }
}

fn cannot_trap(expr: AffineExpr) -> bool {
    match expr.kind() {
        AffineKind::Dim(_) | AffineKind::Symbol(_) | AffineKind::Constant(_) => true,
        AffineKind::Add(a, b) | AffineKind::Mul(a, b) => cannot_trap(a) && cannot_trap(b),
        AffineKind::Mod(a, b) | AffineKind::FloorDiv(a, b) | AffineKind::CeilDiv(a, b) => {
            cannot_trap(a) && matches!(b.kind(), AffineKind::Constant(1..))
        }
    }
}

/// Whether all that computes `value` inside `op` is hoistable.
pub fn can_hoist(value: Value, op: Op) -> bool {
    let (mut pending, mut seen) = (vec![value], FxHashSet::default());
    while let Some(value) = pending.pop() {
        if value.is_inside(op) && seen.insert(value) {
            let Some(op) = value.definition().filter(|&op| is_hoistable(op)) else { return false };
            pending.extend(op.operands());
        }
    }
    true
}

/// Moves what computes `value` out of `op`. All of it that is inside must be hoistable, but for
/// facts along the loops that it leaves. Those stay behind.
pub fn hoist(value: Value, op: Op) {
    if value.is_inside(op) {
        let definition = value.definition().expect("a hoistable value is a result");
        for (at, operand) in definition.operands().into_iter().enumerate() {
            let plain = facts::unwrapped(operand);
            if plain != operand && !can_hoist(operand, op) {
                definition.set_operand(at, plain);
            }
            hoist(definition.operand(at), op);
        }
        definition.move_before(op);
    }
}

/// Whether `op` itself, whatever is inside it, must stay although its results are unused.
pub fn has_effect(op: Op) -> bool {
    let may_not_end =
        op.is(OpKind::While) || op.regions().any(|region| region.blocks().nth(1).is_some());
    may_not_end || !(op.has_only_nested_effects() || op.is_removable())
}

fn is_dead(op: Op) -> bool {
    let is_harmless = |op: Op| {
        op.is(OpKind::Assume)
            || op.next().is_none() && op.is_memory_effect_free()
            || !has_effect(op)
    };
    op.next().is_some()
        && !op.results().into_iter().any(Value::is_used)
        && !has_effect(op)
        && op.walk().into_iter().all(is_harmless)
}

/// Erases those of `ops` that are dead, and then whatever that leaves dead.
pub fn erase_dead(ops: impl IntoIterator<Item = Op>) {
    let mut pending: Vec<_> = ops.into_iter().collect();
    let mut queued: FxHashSet<_> = pending.iter().copied().collect();
    while let Some(op) = pending.pop() {
        queued.remove(&op);
        if !op.is_erased() && is_dead(op) {
            pending.extend(inputs(op).filter(|&input| queued.insert(input)));
            op.erase();
        }
    }
}

/// Replaces `op` by `values`, and erases what only it used.
pub fn replace(op: Op, values: &[Value]) {
    let inputs: Vec<_> = inputs(op).collect();
    op.replace_with(values);
    erase_dead(inputs);
}

/// Moves the operations of `block` before `op`, and gives the operands of its terminator.
pub fn inline(block: Block, arguments: &[Value], op: Op) -> Vec<Value> {
    for (parameter, &argument) in block.arguments().into_iter().zip(arguments) {
        parameter.replace_with(argument);
    }
    let terminator = block.terminator();
    block
        .ops()
        .into_iter()
        .filter(|&inner| inner != terminator)
        .for_each(|inner| inner.move_before(op));
    terminator.operands()
}

/// The operations whose results are used in `op`.
fn inputs(op: Op) -> impl Iterator<Item = Op> {
    op.walk().into_iter().flat_map(Op::operands).filter_map(Value::definition)
}
