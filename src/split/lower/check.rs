//! The assertions of `check=true`.
//!
//! A test may be poison in an iteration that does not use it, as `b` may be in
//! `select %a, %b, %false`. Any fact is right about it there, so the assertion lets it pass.

use crate::{
    ir::{
        arith::{Predicate, Sign, Wrap},
        emit, facts, motion,
        ops::{Dialect, OpKind},
    },
    machine::{
        self,
        Operator::{Shl, Shr, ShrU},
        Relation, Scalar,
    },
    mlir::{Builder, Op, Type, Value},
};
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// Asserts, before `op`, that its first operand is `claimed` or is poison.
pub fn assert_equal(op: Op, claimed: Value) {
    let (builder, actual) = (Builder::before(op), op.operand(0));
    let holds = if actual.ty().is_vector() {
        no_lane(builder, emit::binary(builder, machine::Operator::Xor, actual, claimed))
    } else {
        emit::comparison(builder, machine::Operator::Eq, actual, claimed)
    };
    assert_unless_poison(builder, holds, actual);
}

/// Asserts, before `op`, what that `interval.fits` says.
pub fn assert_fits(op: Op) {
    let (builder, start) = (Builder::before(op), op.operand(0));
    let count = op.attribute("count").and_then(|count| count.as_integer()).unwrap_or_default();
    let last = emit::binary(
        builder,
        machine::Operator::Sub,
        op.operand(1),
        builder.integer(start.ty(), count),
    );
    assert_unless_poison(
        builder,
        Predicate::at_most(Sign::Signed).build(builder, start, last),
        start,
    );
}

/// Whether `mask` is false in every lane.
fn no_lane(builder: Builder, mask: Value) -> Value {
    let (context, rank) = (builder.context(), mask.ty().shape().map_or(0, |shape| shape.len()));
    let (ty, dimensions) = (mask.ty().element(), (0..rank as i64).collect_vec());
    let any = builder
        .op(OpKind::MultiReduction, &[mask, builder.integer(ty, 0)])
        .attribute("kind", context.parse_attribute("#vector.kind<or>"))
        .attribute("reduction_dims", context.i64_array(&dimensions));
    emit::negation(builder, any.value(ty))
}

fn assert_unless_poison(builder: Builder, mut holds: Value, actual: Value) {
    let ty = holds.ty();
    for condition in sources(actual).into_iter().flat_map(|op| requirements(builder, op)) {
        // It may be poison itself, but then another requirement is false.
        let condition = emit::freeze(builder, condition);
        holds = builder.op(OpKind::Select, &[condition, holds, builder.integer(ty, -1)]).value(ty);
    }
    let message = builder.context().string("loopsplit: a test disagrees with its annotation");
    builder.op(OpKind::Assert, &[holds]).attribute("msg", message).build();
}

/// The scalar arithmetic that `value` is computed by.
fn sources(value: Value) -> Vec<Op> {
    let (mut pending, mut seen, mut ops) = (vec![value], FxHashSet::default(), Vec::new());
    while let Some(value) = pending.pop() {
        let Some(op) = value.definition().filter(|&op| seen.insert(op)) else { continue };
        if facts::is_fact(op) {
            pending.push(op.operand(0));
        } else if matches!(
            op.dialect(),
            Dialect::Arith | Dialect::Index | Dialect::Math | Dialect::Affine
        ) || op.result(0).ty().is_vector() && motion::is_hoistable(op)
        {
            pending.extend(op.operands());
            ops.push(op);
        }
    }
    ops
}

/// Conditions under which `op` makes no poison from operands that are none.
fn requirements(builder: Builder, op: Op) -> Vec<Value> {
    let Some(bits) = bits(op.result(0).ty()) else { return Vec::new() };
    match op.kind() {
        OpKind::FPToSI => is_in_range(builder, op.operand(0), Sign::Signed, bits),
        OpKind::FPToUI => is_in_range(builder, op.operand(0), Sign::Unsigned, bits),
        _ => {
            let signs = [Sign::Signed, Sign::Unsigned].into_iter();
            let flagged = signs.filter(|&sign| Wrap::of(op).is_never_as(sign));
            let is_narrow = matches!(op.row().meaning, Some(Shl | Shr | ShrU)).then(|| {
                let amount = op.operand(1);
                let width = builder.integer(amount.ty(), bits.into());
                Predicate::below(Sign::Unsigned).build(builder, amount, width)
            });
            flagged.filter_map(|sign| does_not_wrap(builder, op, sign)).chain(is_narrow).collect()
        }
    }
}

/// Whether the result of `op`, computed in twice the width, fits its type.
fn does_not_wrap(builder: Builder, op: Op, sign: Sign) -> Option<Value> {
    let wide = builder.context().integer_type(2 * bits(op.operand(0).ty())?);
    let extend = |value: Value| {
        let kind = match (value.ty().is_index(), sign) {
            (true, Sign::Signed) => OpKind::IndexCast,
            (true, Sign::Unsigned) => OpKind::IndexCastUI,
            (false, Sign::Signed) => OpKind::ExtSI,
            (false, Sign::Unsigned) => OpKind::ExtUI,
        };
        builder.op(kind, &[value]).value(wide)
    };
    let exact = match op.operands().into_iter().map(extend).collect_vec()[..] {
        [truncated] => truncated,
        ref operands => builder.op(op.name(), operands).value(wide),
    };
    let ty = op.result(0).ty();
    let narrowing = if ty.is_index() { OpKind::IndexCast } else { OpKind::TruncI };
    let wrapped = extend(builder.op(narrowing, &[exact]).value(ty));
    Some(emit::comparison(builder, machine::Operator::Eq, exact, wrapped))
}

/// Conditions under which a float is within the integers of `bits` bits.
fn is_in_range(builder: Builder, float: Value, sign: Sign, bits: u32) -> Vec<Value> {
    let ty = match float.ty() {
        ty if ty.is_f32() => machine::ScalarType::F32,
        ty if ty.is_f64() => machine::ScalarType::F64,
        _ => return Vec::new(),
    };
    let (least, greatest) = sign.range(bits.min(64));
    let [below, above] = [least - 1, greatest + 1]
        .map(|limit| emit::constant(builder, ty, Scalar::of_float(limit as f64)));
    let is_less = |(a, b)| emit::float_comparison(builder, Relation::LESS, a, b);
    [(below, float), (float, above)].map(is_less).into()
}

fn bits(ty: Type) -> Option<u32> {
    if ty.is_index() { Some(64) } else { ty.integer_bits() }
}
