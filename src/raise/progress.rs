//! Whether code runs to its end, and what C lets a compiler assume about loops that might not.

use crate::{
    ir::{marks, ops::OpKind, row::Role},
    mlir::{Builder, Op},
};

/// Whether the language lets us assume that the loop ends, unless it interacts with the world.
pub fn must_progress(op: Op) -> bool {
    op.attribute("loop_annotation").is_some_and(|it| it.to_string().contains("mustProgress = true"))
}

/// Whether everything in `ops` runs to its end without interacting with the world. Undefined
/// behaviour that must follow such code may as well come before it.
pub fn finishes_quietly(ops: impl IntoIterator<Item = Op>) -> bool {
    ops.into_iter().flat_map(Op::walk).all(is_quiet)
}

fn is_quiet(op: Op) -> bool {
    let is_set = |name| op.attribute(name).is_some_and(|value| value.as_integer() != Some(0));
    match op.kind() {
        _ if op.attribute(marks::QUIET).is_some() => true,
        OpKind::While => must_progress(op),
        OpKind::LlvmLoad | OpKind::LlvmStore => !is_set("volatile_") && !is_set("ordering"),
        OpKind::LlvmMemcpy | OpKind::LlvmMemmove | OpKind::LlvmMemset => !is_set("isVolatile"),
        OpKind::LlvmCall => {
            [Some(op), op.symbol("callee")].into_iter().flatten().any(is_quiet_call)
        }
        OpKind::LlvmAssume | OpKind::LlvmScopeDecl => true,
        OpKind::LlvmLifetimeStart | OpKind::LlvmLifetimeEnd => true,
        OpKind::Load | OpKind::Store => true,
        _ if op.role() == Role::Note => true,
        _ => op.has_only_nested_effects() || op.is_memory_effect_free(),
    }
}

/// Whether a call or a function returns, and writes to nothing but `errno`.
fn is_quiet_call(op: Op) -> bool {
    let effects = op.attribute("memory_effects").map(|effects| effects.to_string());
    ["will_return", "no_unwind"].into_iter().all(|name| op.attribute(name).is_some())
        && effects.is_some_and(|text| !text.replace("errnoMem = write", "").contains("write"))
}

/// Stops MLIR from deleting a loop that C allows to spin for ever, and LLVM from deleting a piece
/// of a loop around it that does nothing else. LLVM drops the call.
pub fn keep_if_endless(op: Op) {
    if !op.is(OpKind::While) || must_progress(op) {
        return;
    }
    for outer in op.ancestors().filter(|&outer| outer.is(OpKind::For) && must_progress(outer)) {
        outer.hint_loop("mustProgress = false");
    }
    if op.is_removable() {
        let (context, builder) = (op.context(), Builder::before(op.body().terminator()));
        builder
            .op(OpKind::LlvmCallIntrinsic, &[])
            .operand_groups(&[&[], &[]])
            .attribute("intrin", context.string("llvm.donothing"))
            .attribute("op_bundle_sizes", context.i32_array(&[]))
            .build();
    }
}
