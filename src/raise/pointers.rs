//! Bumped pointers. A pointer stays a carried value, so that LLVM still knows what it points
//! into, but tests on it become tests on an integer address that follows from the index.

use super::integers::Integers;
use crate::{
    ir::{
        arith::{Predicate, Sign, Wrap},
        marks,
        ops::OpKind,
    },
    mlir::{Attribute, Builder, Op, Type, Value},
};

/// The entry of `rawConstantIndices` for an index that is an operand.
pub const DYNAMIC_INDEX: i64 = i32::MIN as i64;

pub fn is_pointer(value: Value) -> bool {
    is_pointer_type(value.ty())
}

pub fn is_pointer_type(ty: Type) -> bool {
    ty.integer_bits().is_none() && ty.to_string() == "!llvm.ptr"
}

/// The integer type as wide as a pointer at `op`.
pub fn address_type(op: Op) -> Type {
    let pointer = op.context().parse_attribute("!llvm.ptr").as_type().expect("it is a type");
    op.context().integer_type(8 * op.allocation_size(pointer) as u32)
}

/// The address of a pointer. An integer is left as it is.
pub fn as_integer(before: Op, value: Value) -> Value {
    if !is_pointer(value) {
        return value;
    }
    Builder::before(before).op(OpKind::LlvmPtrToInt, &[value]).value(address_type(before))
}

/// What a `getelementptr` with one index adds: so many bytes, times an operand if it has one.
pub fn offset(op: Op) -> Option<(i128, Option<Value>)> {
    (op.is(OpKind::LlvmGep) && is_pointer(op.result(0))).then_some(())?;
    let size = op.allocation_size(op.attribute("elem_type")?.as_type()?).into();
    match op.attribute("rawConstantIndices").and_then(Attribute::as_integers)?[..] {
        [DYNAMIC_INDEX] => Some((size, Some(op.operand(1)))),
        [constant] => Some((size * i128::from(constant), None)),
        _ => None,
    }
}

pub fn is_in_bounds(address: Op) -> bool {
    address.is_inbounds_gep() || address.attribute(marks::IN_BOUNDS).is_some()
}

/// The bytes that `op` adds to its first operand, if they are constant and cannot wrap.
pub fn constant_offset(op: Op) -> Option<i128> {
    let (bytes, index) = offset(op).filter(|_| is_in_bounds(op))?;
    bytes.checked_mul(index.map_or(Some(1), Value::as_constant)?)
}

/// Whether [`test_address_instead`] would change anything.
pub fn is_tested(pointer: Value) -> bool {
    pointer.uses().into_iter().any(|(user, _)| {
        matches!(user.kind(), OpKind::LlvmPtrToInt | OpKind::LlvmICmp)
            || constant_offset(user).is_some() && is_tested(user.result(0))
    })
}

/// Makes comparisons and casts of `pointer`, and of constant offsets from it, use `address`.
pub fn test_address_instead(pointer: Value, address: Value) {
    for (user, at) in pointer.uses() {
        if user.is_erased() {
            continue;
        }
        let integers = Integers(Builder::before(user));
        if let Some(predicate) = Predicate::of(user) {
            let other = as_integer(user, user.operand(1 - at));
            let predicate = if at == 0 { predicate } else { predicate.swapped() };
            user.replace_with(&[integers.compare(predicate, address, other)]);
        } else if user.is(OpKind::LlvmPtrToInt) {
            let ty = user.result(0).ty();
            user.replace_with(&[integers.resize(address, ty, Sign::Unsigned, Wrap::ANY)]);
        } else if let Some(offset) = constant_offset(user) {
            let moved = integers.add(address, integers.constant(address, offset), Wrap::ANY);
            test_address_instead(user.result(0), moved);
        }
    }
}
