//! Scalar arithmetic of the LLVM dialect as `arith` and `math`, with its flags.

use super::progress;
use crate::{
    ir::{
        arith::Wrap,
        marks,
        ops::{Dialect, OpKind},
    },
    mlir::{Attribute, Builder, Op, Value},
};

/// Replaces `op` with its counterpart, if that means exactly the same.
pub fn raise(op: Op) {
    let Some(kind) = op.row().counterpart else { return };
    let ty = op.result(0).ty();
    let is_scalar = |value: Value| {
        let ty = value.ty();
        ty.integer_bits().is_some_and(|bits| bits <= 128) || ty.is_f32() || ty.is_f64()
    };
    let is_fast = op
        .attribute("fastmathFlags")
        .is_some_and(|flags| flags != op.context().parse_attribute("#llvm.fastmath<none>"));
    let is_raisable = if kind == OpKind::Select {
        // A choice between values of any type is a test that splitting can remove. Its fast-math
        // flags matter only if it is the minimum or maximum of two floats.
        let compares_floats = op.operand(0).definition().is_some_and(|it| it.is(OpKind::LlvmFCmp));
        is_scalar(op.operand(0)) && !(is_fast && compares_floats)
    } else {
        !is_fast && op.operands().into_iter().chain(op.results()).all(is_scalar)
    };
    if !is_raisable {
        return;
    }

    let builder = Builder::before(op);
    let mut draft = builder.op(kind, &op.operands());
    if let Some(value) = op.constant_value() {
        let value = match ty.integer_bits() {
            Some(_) => value.as_integer().map(|value| Attribute::integer(ty, value)),
            None => Some(value).filter(|value| value.to_string().ends_with(&format!(": {ty}"))),
        };
        let Some(value) = value else { return };
        draft = draft.attribute("value", value);
    }
    // The two dialects number their predicates alike.
    for kept in ["predicate", "isExact"] {
        if let Some(attribute) = op.attribute(kept) {
            draft = draft.attribute(kept, attribute);
        }
    }
    let (nsw, nuw) = op.llvm_overflow_flags();
    if nsw || nuw {
        draft = draft.attribute("overflowFlags", Wrap { nsw, nuw }.attribute(op.context()));
    }
    op.replace_with(&[draft.value(ty)]);
}

/// Splits a call of libm's `sqrt` whose result is tested into the root, which can be analysed, and
/// the call, which is now made only to set `errno`.
pub fn expose_square_root(call: Op) {
    let is_libm = |callee: Op| {
        callee.region(0).entry().is_none()
            && callee
                .attribute("sym_name")
                .is_some_and(|it| matches!(it.as_str(), Some("sqrt" | "sqrtf")))
    };
    // Under -fno-builtin the call is not known to be quiet.
    let is_root = call.is(OpKind::LlvmCall)
        && call.symbol("callee").is_some_and(is_libm)
        && call.attribute("memory_effects").is_some()
        && progress::finishes_quietly([call])
        || call.attribute(marks::SQUARE_ROOT).is_some();
    let (&[argument], &[result]) = (&call.operands()[..], &call.results()[..]) else { return };
    let ty = result.ty();
    if !is_root
        || argument.ty() != ty
        || !(ty.is_f32() || ty.is_f64())
        || !is_tested(result, MAX_DISTANCE)
    {
        return;
    }
    let (builder, context) = (Builder::before(call), call.context());
    result.replace_with(builder.op(OpKind::Sqrt, &[argument]).value(ty));
    let zero = builder.op(OpKind::Constant, &[]).attribute("value", Attribute::float(ty, 0.0));
    let is_negative = builder.op(OpKind::CmpF, &[argument, zero.value(ty)]);
    let is_negative = is_negative.attribute("predicate", context.i64(ORDERED_LESS));
    let branch =
        builder.op(OpKind::If, &[is_negative.value(context.integer_type(1))]).regions(2).build();
    let arm = builder.at_end(branch.region(0).add_block(&[], builder.location));
    arm.adopt(call);
    arm.op(OpKind::Yield, &[]).build();
}

/// `olt`, as a predicate of `arith.cmpf`.
const ORDERED_LESS: i64 = 4;

/// How many operations may lie between a square root and the comparison that it feeds.
const MAX_DISTANCE: u32 = 4;

fn is_tested(value: Value, distance: u32) -> bool {
    value.uses().into_iter().any(|(user, _)| {
        matches!(user.kind(), OpKind::CmpI | OpKind::CmpF)
            || distance > 0
                && user.dialect() == Dialect::Arith
                && is_tested(user.result(0), distance - 1)
    })
}
