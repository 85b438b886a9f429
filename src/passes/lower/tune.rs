//! Finishes the copies of a loop so that LLVM makes the most of them. No hint here lets it reorder
//! float arithmetic, as one that forces vectorisation would.

use crate::{
    condition::{Kind, Node},
    machine,
    mlir::{Builder, Op, Value},
    partition::layout::Usage,
    passes::{Options, emit::nsw, loops, motion, read::Reader},
};
use rustc_hash::FxHashMap;

/// Keeps a copy small that has only a few iterations, or hardly ever runs.
const COLD: &str = "vectorize = <disable = true>, unroll = <runtimeDisable = true>";
/// How many operations deep an extension is pushed.
const MAX_WIDENING: u32 = 16;

pub fn tune(copy: Op, usage: Usage, options: &Options) {
    if !usage.is_cold {
        mark_exact(copy, options);
    }
    match (&options.target, usage.is_cold) {
        (Some(target), false) => widen_extensions(copy, target.index_bits),
        (Some(_), true) if copy.name() == "scf.for" => copy.hint_loop(COLD),
        _ => {}
    }
}

/// Sets `nsw` wherever the ranges of the copy's indices prove it.
fn mark_exact(copy: Op, options: &Options) {
    let mut reader = Reader::new(options.index_bits(copy));
    for op in loops::contents(copy) {
        let operation = match op.name() {
            "arith.addi" => machine::Op::Add,
            "arith.subi" => machine::Op::Sub,
            "arith.muli" => machine::Op::Mul,
            _ => continue,
        };
        let has_flags =
            op.attribute("overflowFlags").is_some_and(|flags| !flags.to_string().contains("none"));
        if !has_flags
            && let Some((a, b)) = reader.read(op.operand(0)).zip(reader.read(op.operand(1)))
            && [a, b].iter().all(|&id| reader.graph.dependence(id).data_depth() == 0)
            && reader.graph.surely_exact(&Node::new(
                Kind::Apply(operation),
                reader.graph.ty(a),
                &[a, b],
            ))
        {
            op.set_attribute("overflowFlags", nsw(op.context()));
        }
    }
}

/// Rewrites `extsi(a + b)` as `extsi(a) + extsi(b)` where the sum does not wrap. LLVM drops `nsw`
/// as it regroups a narrow sum, and then cannot tell that the addresses are consecutive.
fn widen_extensions(copy: Op, index_bits: u32) {
    for op in loops::contents(copy)
        .into_iter()
        .filter(|op| matches!(op.name(), "arith.extsi" | "arith.index_cast") && !op.is_erased())
    {
        let is_access = |(user, _): &(Op, usize)| {
            matches!(user.name(), "llvm.getelementptr" | "memref.load" | "memref.store")
        };
        let is_narrow = op
            .operand(0)
            .ty()
            .integer_bits()
            .is_some_and(|bits| op.name() == "arith.extsi" || bits < index_bits);
        let is_address = is_narrow && op.result(0).uses().iter().all(is_access);
        if is_address && exact_operation(op.operand(0)).is_some() {
            let wide = widen(op, op.operand(0), MAX_WIDENING, &mut FxHashMap::default());
            motion::replace(op, &[wide]);
        }
    }
}

fn widen(extension: Op, value: Value, depth: u32, done: &mut FxHashMap<Value, Value>) -> Value {
    if let Some(&wide) = done.get(&value) {
        return wide;
    }
    let (builder, ty) = (Builder::before(extension), extension.result(0).ty());
    let wide = match (value.as_constant(), exact_operation(value).filter(|_| depth > 0)) {
        (Some(constant), _) => builder.integer(ty, constant),
        (_, Some(op)) => {
            let operands = [0, 1].map(|at| widen(extension, op.operand(at), depth - 1, done));

            builder
                .op(op.name(), &operands)
                .attribute("overflowFlags", nsw(builder.context()))
                .value(ty)
        }
        _ => builder.op(extension.name(), &[value]).value(ty),
    };
    done.insert(value, wide);
    wide
}

fn exact_operation(value: Value) -> Option<Op> {
    let is_nsw = |op: &Op| {
        op.attribute("overflowFlags").is_some_and(|flags| flags.to_string().contains("nsw"))
    };
    value
        .definition()
        .filter(|op| matches!(op.name(), "arith.addi" | "arith.subi" | "arith.muli") && is_nsw(op))
}
