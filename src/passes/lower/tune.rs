//! Finishes the copies of a loop so that LLVM makes the most of them. No hint here lets it reorder
//! float arithmetic, as one that forces vectorisation would.

use crate::{
    mlir::{Builder, Op, Value},
    partition::layout::Usage,
    passes::{loops, motion},
};
use rustc_hash::FxHashMap;

/// Keeps a copy small that has only a few iterations, or hardly ever runs.
const COLD: &str = "vectorize = <disable = true>, unroll = <runtimeDisable = true>";
/// How many operations deep an extension is pushed.
const MAX_WIDENING: u32 = 16;

pub fn tune(copy: Op, usage: Usage) {
    if !usage.is_cold {
        widen_extensions(copy);
    } else if copy.name() == "scf.for" {
        copy.hint_loop(COLD);
    }
}

/// Rewrites `extsi(a + b)` as `extsi(a) + extsi(b)` where the sum does not wrap. LLVM drops `nsw`
/// as it regroups a narrow sum, and then cannot tell that the addresses are consecutive.
fn widen_extensions(copy: Op) {
    for op in
        loops::contents(copy).into_iter().filter(|op| op.name() == "arith.extsi" && !op.is_erased())
    {
        let is_address =
            op.result(0).uses().iter().all(|(user, _)| user.name() == "llvm.getelementptr");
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
            let nsw = builder.context().parse_attribute("#arith.overflow<nsw>");
            builder.op(op.name(), &operands).attribute("overflowFlags", nsw).value(ty)
        }
        _ => builder.op("arith.extsi", &[value]).value(ty),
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
