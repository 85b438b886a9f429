//! What is known of loads and stores, through pointers and through memrefs alike.

use super::probes::origin;
use crate::{
    ir::{marks, motion, ops::OpKind, read::may_write, row::Role},
    mlir::{Builder, Op, Value},
    raise::{pointers, progress},
};
use rustc_hash::FxHashSet;

/// How many operations are looked through from one value.
pub const MAX_STEPS: u32 = 48;

/// Whether `op` is a load that is neither volatile nor atomic.
pub fn is_load(op: Op) -> bool {
    matches!(op.kind(), OpKind::Load | OpKind::LlvmLoad) && progress::finishes_quietly([op])
}

/// Whether `op` is a plain store, or fills or copies to a range.
pub fn is_store(op: Op) -> bool {
    (matches!(op.kind(), OpKind::Store | OpKind::LlvmStore) || length(op).is_some())
        && progress::finishes_quietly([op])
}

/// How many bytes a `memset` or a `memcpy` writes.
pub fn length(op: Op) -> Option<Value> {
    op.attribute(marks::WRITES_RANGE).map(|_| op.operand(1))
}

/// The operands that say where a load or a store starts.
pub fn address(access: Op) -> Vec<Value> {
    if length(access).is_some() { vec![access.operand(0)] } else { access.address() }
}

/// Whether `op` may run anywhere, and depends on nothing but its operands.
pub fn is_pure(op: Op) -> bool {
    matches!(op.kind(), OpKind::LlvmGep | OpKind::LlvmPtrToInt | OpKind::LlvmICmp | OpKind::Poison)
        || op.regions().count() == 0 && motion::is_hoistable(op)
}

pub fn may_overwrite(writer: Op, load: Op) -> bool {
    let number = |op: Op| op.attribute(marks::ORIGINAL_NUMBER)?.as_integer();
    match load.attribute(marks::OVERWRITTEN_BY).and_then(|it| it.as_integers()) {
        Some(writers) => number(writer).is_some_and(|it| writers.contains(&(it as i64))),
        None => may_write(writer, load.operand(0)),
    }
}

/// The operations in `root` that may write to memory.
pub fn writers(root: Op) -> Vec<Op> {
    let writes = |op: &Op| {
        !matches!(op.kind(), OpKind::PlaceholderExit | OpKind::LlvmAssume | OpKind::Assert)
            && op.next().is_some()
            && !op.has_only_nested_effects()
            && !op.is_removable()
    };
    root.walk().into_iter().filter(writes).collect()
}

/// Whether a test, or the bound of a loop, is computed from `value`.
pub fn is_tested(value: Value) -> bool {
    feeds(value, |user, at| {
        user.role() == Role::Test
            || matches!(user.kind(), OpKind::LlvmICmp | OpKind::RemSI | OpKind::RemUI)
            || user.is(OpKind::For) && at < 3
    })
}

/// Whether a load is worth a guard. One that only gives data is not: in `a[i] /= a[k]` the guard
/// would fail, and the loop splits without it.
pub fn matters(load: Op) -> bool {
    is_tested(load.result(0))
        || feeds(load.result(0), |user, at| {
            (is_load(user) || is_store(user)) && address(user).contains(&user.operand(at))
        })
}

fn feeds(value: Value, is_wanted: impl Fn(Op, usize) -> bool) -> bool {
    let (mut pending, mut seen) = (vec![value], FxHashSet::default());
    while let Some(value) = pending.pop().filter(|_| seen.len() < MAX_STEPS as usize) {
        for (user, at) in value.uses() {
            if is_wanted(user, at) {
                return true;
            } else if let Some(parent) = user.parent().filter(|_| user.next().is_none()) {
                match parent.kind() {
                    OpKind::If => pending.push(parent.result(at)),
                    _ if user.is(OpKind::Condition) && at > 0 => {
                        pending.extend(parent.region(1).entry().map(|it| it.argument(at - 1)));
                    }
                    _ => {}
                }
            } else if is_pure(user) && seen.insert(user) {
                pending.extend(user.results());
            }
        }
    }
    false
}

/// Whether `nest` has a load that is worth a copy. The reader itself sees through a load from a
/// memref that nothing writes.
pub fn has_candidates(nest: Op) -> bool {
    fn is_fixed(value: Value, nest: Op, steps: u32) -> bool {
        let value = origin(value, nest);
        let is_step = |op: &Op| steps > 0 && (is_pure(*op) || is_load(*op));
        let follows = |op: Op| op.operands().into_iter().all(|it| is_fixed(it, nest, steps - 1));
        !value.is_inside(nest) || value.definition().filter(is_step).is_some_and(follows)
    }
    let writers = writers(nest);
    nest.walk().into_iter().filter(|&op| is_load(op)).any(|load| {
        let is_threatened = || writers.iter().any(|&writer| may_overwrite(writer, load));
        let is_plain = load.is(OpKind::Load) && load.parent().is_some_and(|it| it.is(OpKind::For));
        match load.attribute(marks::OVERWRITTEN_BY) {
            Some(_) => {
                let around =
                    load.ancestors().find(|it| matches!(it.kind(), OpKind::For | OpKind::While));
                around.is_some_and(|it| is_fixed(load.result(0), it, MAX_STEPS / 4))
                    && (matters(load) || !is_threatened())
            }
            None => {
                is_fixed(load.result(0), nest, MAX_STEPS / 8)
                    && is_tested(load.result(0))
                    && (!is_plain || is_threatened())
            }
        }
    })
}

/// How many bytes a load or a store touches.
pub fn size(access: Op) -> Option<i128> {
    let ty = access.results().first().or(access.operands().first())?.ty();
    let bytes = match access.attribute(marks::BYTES) {
        Some(bytes) => bytes.as_integer()?,
        None if ty.is_index() => (access.index_bits() / 8).into(),
        None if pointers::is_pointer_type(ty) => access.allocation_size(ty).into(),
        // Other widths are padded in ways that depend on the target.
        None => {
            let bits =
                ty.integer_bits().or(ty.float_bits()).filter(|bits| bits.is_power_of_two())?;
            bits.div_ceil(8).into()
        }
    };
    (bytes > 0).then_some(bytes)
}

/// A copy of a load. If the program may not have made it there, or may have written the place first,
/// then what it promises of the value need not hold yet.
pub fn copy_early(builder: Builder, load: Op, is_speculated: bool) -> Op {
    let early = builder.copy(load);
    if is_speculated && early.attribute(marks::ORIGINAL_NUMBER).is_some() {
        early.set_attribute(marks::SPECULATED, builder.context().unit());
    }
    early
}
