//! The IR for one total operation.

use super::{freeze, ir_type};
use crate::{
    condition::{Graph, Id},
    ir::{
        arith::{Predicate, Wrap},
        ops::OpKind,
        read::RELATIONS,
    },
    machine::{Operator, Range, Relation, Scalar, ScalarType},
    mlir::{Attribute, Builder, Value},
};

pub fn constant(builder: Builder, ty: ScalarType, value: Scalar) -> Value {
    let ty = ir_type(builder, ty);
    match value {
        Scalar::Int(value) => builder.integer(ty, value),
        Scalar::Float(_) => builder.constant(Attribute::float(ty, value.float()), ty),
    }
}

/// The operation `id`, applied to the values of its operands.
pub fn apply(builder: Builder, graph: &Graph, id: Id, operands: &[Value]) -> Value {
    let node = &graph[id];
    let (op, ty) = (node.op().expect("the node is an operation"), ir_type(builder, node.ty));
    let plain = |kind| builder.op(kind, operands).value(ty);
    match op {
        Operator::Add | Operator::Sub | Operator::Mul if graph.surely_exact(node) => {
            Wrap::NSW.build(builder, OpKind::computing(op), operands, ty)
        }
        Operator::Div
        | Operator::FloorDiv
        | Operator::CeilDiv
        | Operator::DivU
        | Operator::Rem
        | Operator::Mod
        | Operator::RemU => divide(builder, graph, id, operands),
        Operator::Shl | Operator::Shr | Operator::ShrU => {
            let (amounts, most) =
                (graph.interval(node.operands()[1]), i128::from(node.ty.bits() - 1));
            let mut amount = operands[1];
            if amounts.lo < 0 || amounts.hi > most {
                amount = binary(builder, Operator::MinU, amount, builder.integer(ty, most));
            }
            binary(builder, op, operands[0], amount)
        }
        Operator::Eq | Operator::Lt | Operator::LtU => {
            comparison(builder, op, operands[0], operands[1])
        }
        Operator::FCompare(relation) => {
            float_comparison(builder, relation, operands[0], operands[1])
        }
        Operator::FConvert => {
            plain(if node.ty == ScalarType::F64 { OpKind::ExtF } else { OpKind::TruncF })
        }
        Operator::Sqrt if graph.range(node.operands()[0]).float().lo < 0.0 => {
            quiet_root(builder, node.ty, operands[0])
        }
        // A range narrower than the type shows that the float is in range.
        Operator::ToInt | Operator::ToIntU if graph.range(id) == Range::of_type(node.ty) => {
            freeze(builder, plain(OpKind::computing(op)))
        }
        _ => plain(OpKind::computing(op)),
    }
}

/// The square root of `value`. It may be a call to a library, which sets `errno` below zero.
fn quiet_root(builder: Builder, ty: ScalarType, value: Value) -> Value {
    let unary = |kind, value: Value| builder.op(kind, &[value]).value(value.ty());
    let [zero, nan] = [0.0, f64::NAN].map(|it| constant(builder, ty, Scalar::of_float(it)));
    let select = |relation, a, b| {
        let holds = float_comparison(builder, relation, value, zero);
        builder.op(OpKind::Select, &[holds, a, b]).value(value.ty())
    };
    let root = unary(OpKind::Sqrt, unary(OpKind::AbsF, value));
    select(Relation::GREATER, root, select(Relation::LESS, nan, value))
}

fn divide(builder: Builder, graph: &Graph, id: Id, operands: &[Value]) -> Value {
    let (node, ty) = (&graph[id], operands[0].ty());
    let op = node.op().expect("the node is a division");
    let [dividends, divisors] = [0, 1].map(|at| graph.interval(node.operands()[at]));
    let number = |value| builder.integer(ty, value);
    let (mut a, mut b) = (operands[0], operands[1]);

    match (op, divisors.as_point().filter(|&divisor| divisor > 0 && divisor.count_ones() == 1)) {
        (Operator::FloorDiv, Some(power)) => {
            return binary(builder, Operator::Shr, a, number(power.ilog2().into()));
        }
        (Operator::Mod, Some(power)) => {
            return binary(builder, Operator::And, a, number(power - 1));
        }
        _ => {}
    }
    if divisors.as_point().is_none_or(|divisor| divisor <= 0) {
        // A range says nothing of a value that comes from the poison bound of an empty loop.
        (a, b) = (freeze(builder, a), freeze(builder, b));
        let equals = |value, to| comparison(builder, Operator::Eq, value, number(to));
        b = if divisors.lo >= 0 {
            binary(builder, Operator::Max, b, number(1))
        } else if matches!(op, Operator::DivU | Operator::RemU) {
            binary(builder, Operator::MaxU, b, number(1))
        } else {
            let overflows =
                binary(builder, Operator::And, equals(a, node.ty.least()), equals(b, -1));
            let traps = binary(builder, Operator::Or, equals(b, 0), overflows);
            builder.op(OpKind::Select, &[traps, number(1), b]).value(ty)
        };
    }
    let divide_unsigned = |op, a, b| {
        if !graph.is_narrow_division(id) {
            return binary(builder, op, a, b);
        }
        let half = builder.context().integer_type(64);
        let [a, b] = [a, b].map(|value| builder.op(OpKind::TruncI, &[value]).value(half));
        let b = binary(builder, Operator::MaxU, b, builder.integer(half, 1));
        builder.op(OpKind::ExtUI, &[binary(builder, op, a, b)]).value(ty)
    };
    let is_positive = dividends.lo >= 0 && divisors.lo >= 0;
    let floor = || {
        if divisors.lo < 0 {
            return binary(builder, Operator::FloorDiv, a, b);
        }
        // Shorter than upstream's expansion of `floordivsi`, which is also wrong past 64 bits.
        let sign = binary(builder, Operator::Shr, a, number(i128::from(node.ty.bits() - 1)));
        binary(
            builder,
            Operator::Xor,
            divide_unsigned(Operator::DivU, binary(builder, Operator::Xor, a, sign), b),
            sign,
        )
    };
    match op {
        Operator::DivU | Operator::RemU => divide_unsigned(op, a, b),
        Operator::FloorDiv | Operator::Div if is_positive => divide_unsigned(Operator::DivU, a, b),
        Operator::Mod | Operator::Rem if is_positive => divide_unsigned(Operator::RemU, a, b),
        Operator::FloorDiv => floor(),
        Operator::Mod => {
            binary(builder, Operator::Sub, a, binary(builder, Operator::Mul, floor(), b))
        }
        _ => binary(builder, op, a, b),
    }
}

pub fn binary(builder: Builder, op: Operator, a: Value, b: Value) -> Value {
    builder.op(OpKind::computing(op), &[a, b]).value(a.ty())
}

/// Whether two integers are equal, or the first is less, as `op` says.
pub fn comparison(builder: Builder, op: Operator, a: Value, b: Value) -> Value {
    Predicate::of_machine(op).build(builder, a, b)
}

pub fn float_comparison(builder: Builder, relation: Relation, a: Value, b: Value) -> Value {
    let predicate = RELATIONS.iter().position(|&other| other == relation);
    let (predicate, context) =
        (predicate.expect("every relation is a predicate"), builder.context());
    let comparison = builder.op(OpKind::CmpF, &[a, b]);
    comparison.attribute("predicate", context.i64(predicate as i64)).value(context.integer_type(1))
}

pub fn negation(builder: Builder, condition: Value) -> Value {
    binary(builder, Operator::Xor, condition, builder.integer(condition.ty(), -1))
}

/// `values`, of which there is at least one, combined by `op`.
pub fn joined(builder: Builder, op: Operator, values: &[Value]) -> Value {
    values.iter().copied().reduce(|a, b| binary(builder, op, a, b)).expect("there is a value")
}
