//! Takes apart the tests that LLVM has folded into bit tricks, where they follow an index.
//!
//! | LLVM                     | As it was written                |
//! | ------------------------ | -------------------------------- |
//! | `(c & ~32) - 'A' <u 26`  | an upper or a lower case letter  |
//! | `x >>u 31`               | `x < 0`                          |
//! | `i >>u 6`, `i & 63`      | `i / 64`, `i % 64`               |
//! | `i << 1`                 | `2 * i`                          |
//! | `usub.sat(i, 2)`         | `max(i, 2) - 2`                  |
//!
//! Tests of `x | y` and `x & y` are left to the e-graph. LLVM folds again whatever the split leaves
//! of them.

use super::{
    api::{self, Opcode},
    names,
};
use crate::{
    ir::{
        arith::{Predicate, Sign, Wrap},
        emit::binary,
        motion,
        ops::OpKind,
    },
    machine::Operator::{Add, And, DivU, MaxU, MinU, Or, RemU, Sub, Xor},
    mlir::{Builder, Op, Value},
};

/// Whether `instruction` is a test in disguise.
pub fn hides_test(instruction: api::Value) -> bool {
    let takes_sign = || {
        let bits = instruction.ty().integer_bits().map(i128::from);
        instruction.operand(1).as_integer().is_some_and(|amount| Some(amount + 1) == bits)
    };
    matches!(instruction.opcode(), Opcode::LShr | Opcode::AShr) && takes_sign()
        || saturates(instruction)
}

pub fn saturates(instruction: api::Value) -> bool {
    let is_scalar = instruction.ty().integer_bits().is_some_and(|bits| bits <= 64);
    is_scalar
        && [names::SATURATED_DIFFERENCE, names::SATURATED_SUM]
            .iter()
            .any(|name| instruction.calls(name))
}

/// The value of a call that [`saturates`].
pub fn saturated(builder: Builder, call: api::Value, a: Value, b: Value) -> Value {
    let (kind, clamped) = if call.calls(names::SATURATED_DIFFERENCE) {
        (OpKind::SubI, binary(builder, MaxU, a, b))
    } else {
        (
            OpKind::AddI,
            binary(builder, MinU, a, binary(builder, Xor, b, builder.integer(b.ty(), -1))),
        )
    };
    Wrap::never_as(Sign::Unsigned).build(builder, kind, &[clamped, b], a.ty())
}

/// The sum, or whether it wraps, as part `field` of the result of `llvm.uadd.with.overflow`.
pub fn checked_sum(builder: Builder, field: u32, a: Value, b: Value) -> Value {
    if field == 0 {
        return binary(builder, Add, a, b);
    }
    let room = binary(builder, Xor, b, builder.integer(b.ty(), -1));
    Predicate::below(Sign::Unsigned).build(builder, room, a)
}

pub fn restore(op: Op) {
    if let Some(value) = (!op.is_erased()).then(|| restored(op)).flatten() {
        motion::replace(op, &[value]);
    }
}

fn restored(op: Op) -> Option<Value> {
    let [a, b] = op.operands()[..] else { return None };
    let (builder, constant, bits) = (Builder::before(op), b.as_constant()?, a.ty().integer_bits()?);
    let number = |value| builder.integer(a.ty(), value);
    let is_counter = a.definition().is_none() && bits <= 64;
    let is_divided = |by: i128| {
        let divides = |user: Op| match user.kind() {
            OpKind::ShRUI => user.operand(1).as_constant() == Some(by.ilog2().into()),
            kind => kind == OpKind::DivUI && user.operand(1).as_constant() == Some(by),
        };
        by.count_ones() == 1 && a.uses().into_iter().any(|(user, _)| divides(user))
    };
    match op.kind() {
        OpKind::ShRUI | OpKind::ShRSI if constant + 1 == bits.into() && bits > 1 => {
            let is_negative = Predicate::below(Sign::Signed).build(builder, a, number(0));
            let all = if op.is(OpKind::ShRUI) { 1 } else { -1 };
            Some(builder.op(OpKind::Select, &[is_negative, number(all), number(0)]).value(a.ty()))
        }
        OpKind::ShRUI if is_counter && (1..i128::from(bits) - 1).contains(&constant) => {
            Some(binary(builder, DivU, a, number(1 << constant)))
        }
        OpKind::ShLI if Wrap::of(op).nsw && (0..i128::from(bits) - 1).contains(&constant) => {
            Some(Wrap::of(op).build(builder, OpKind::MulI, &[a, number(1 << constant)], a.ty()))
        }
        OpKind::AndI if is_counter && constant > 0 && is_divided(constant + 1) => {
            Some(binary(builder, RemU, a, number(constant + 1)))
        }
        OpKind::CmpI if (2..=64).contains(&bits) => {
            let test = Threshold { builder, predicate: Predicate::of(op)?, constant };
            test.for_both_cases(a)
        }
        _ => None,
    }
}

/// A comparison with a constant.
#[derive(Clone, Copy)]
struct Threshold {
    builder: Builder,
    predicate: Predicate,
    constant: i128,
}

impl Threshold {
    /// A test of a range that ignores one bit, as a test of two ranges.
    fn for_both_cases(self, value: Value) -> Option<Value> {
        let Predicate { less, equal, greater, sign } = self.predicate;
        let (masked, shift) = match value.defined_by(OpKind::AddI) {
            Some(sum) => (sum.operand(0), sum.operand(1).as_constant()?),
            None => (value, 0),
        };
        let (first, length, is_inside) = match sign {
            _ if less == greater => (self.constant - shift, 1, equal),
            Sign::Unsigned if self.constant >= 0 => {
                (-shift, self.constant + i128::from(less == equal), less)
            }
            // LLVM writes a range that is left out as the rest of the circle.
            Sign::Unsigned => {
                let bound = self.constant + i128::from(less == equal);
                (bound - shift, -bound, !less)
            }
            Sign::Signed => return None,
        };
        let and = masked.defined_by(OpKind::AndI)?;
        let mask = and.operand(1).as_constant()?;
        let bit = !mask & (mask + 1);
        let whole = mask | bit;
        let is_one_gap = bit > 0 && (mask > bit || mask < 0) && whole & (whole + 1) == 0;
        let last = first + length - 1;
        let is_in_one_block =
            first >= 0 && length > 0 && first / bit.max(1) == last / bit.max(1) && first & bit == 0;
        (is_one_gap && is_in_one_block).then(|| {
            let (builder, number) = (self.builder, |it| self.builder.integer(value.ty(), it));
            let source = binary(builder, And, and.operand(0), number(whole));
            let below = Predicate::below(Sign::Unsigned);
            let [lower, upper] = [first, first + bit].map(|first| {
                let predicate = if is_inside { below } else { below.negated() };
                predicate.build(
                    builder,
                    binary(builder, Sub, source, number(first)),
                    number(length),
                )
            });
            binary(builder, if is_inside { Or } else { And }, lower, upper)
        })
    }
}
