//! Scalar arithmetic of the LLVM dialect as `arith` and `math`, with its flags.

use super::integers::Wrap;
use crate::mlir::{Attribute, Builder, Op, Value};

fn counterpart(name: &str) -> Option<&'static str> {
    Some(match name.strip_prefix("llvm.")? {
        "mlir.constant" => "arith.constant",
        "mlir.poison" => "ub.poison",
        "add" => "arith.addi",
        "sub" => "arith.subi",
        "mul" => "arith.muli",
        "sdiv" => "arith.divsi",
        "udiv" => "arith.divui",
        "srem" => "arith.remsi",
        "urem" => "arith.remui",
        "shl" => "arith.shli",
        "ashr" => "arith.shrsi",
        "lshr" => "arith.shrui",
        "and" => "arith.andi",
        "or" => "arith.ori",
        "xor" => "arith.xori",
        "icmp" => "arith.cmpi",
        "select" => "arith.select",
        "sext" => "arith.extsi",
        "zext" => "arith.extui",
        "trunc" => "arith.trunci",
        "intr.smin" => "arith.minsi",
        "intr.smax" => "arith.maxsi",
        "intr.umin" => "arith.minui",
        "intr.umax" => "arith.maxui",
        "intr.abs" => "math.absi",
        "fadd" => "arith.addf",
        "fsub" => "arith.subf",
        "fmul" => "arith.mulf",
        "fdiv" => "arith.divf",
        "fneg" => "arith.negf",
        "fcmp" => "arith.cmpf",
        "fpext" => "arith.extf",
        "fptrunc" => "arith.truncf",
        "sitofp" => "arith.sitofp",
        "uitofp" => "arith.uitofp",
        "fptosi" => "arith.fptosi",
        "fptoui" => "arith.fptoui",
        "intr.fabs" => "math.absf",
        "intr.sqrt" => "math.sqrt",
        "intr.floor" => "math.floor",
        "intr.ceil" => "math.ceil",
        _ => return None,
    })
}

/// Replaces `op` with its counterpart, if that means exactly the same.
pub fn raise(op: Op) {
    let Some(name) = counterpart(op.name()) else { return };
    let ty = op.result(0).ty();
    let is_scalar = |value: Value| {
        let ty = value.ty();
        ty.integer_bits().is_some_and(|bits| bits <= 128) || ty.is_f32() || ty.is_f64()
    };
    // A choice between pointers is still a test that splitting can remove.
    let typed = if name == "arith.select" { vec![op.operand(0)] } else { op.operands() };
    let is_fast =
        op.attribute("fastmathFlags").is_some_and(|flags| !flags.to_string().contains("<none>"));
    if !typed.into_iter().all(is_scalar)
        || name != "arith.select" && (is_fast || !is_scalar(op.result(0)))
    {
        return;
    }

    let builder = Builder::before(op);
    let mut draft = builder.op(name, &op.operands());
    if let Some(value) = op.attribute("value") {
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
