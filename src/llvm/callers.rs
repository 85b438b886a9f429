//! Finds the nests that a caller makes short, by passing a small constant for a bound.
//!
//! LLVM would inline such a function and unroll its loops away, but not once a split has made it
//! large. So the nest waits: each inlined copy is looked at with its constants, and the function
//! itself when inlining is over.

use super::{
    api::{Opcode, Value},
    nest::Nest,
};

/// LLVM unrolls no longer loop, and a split can pay from about here on.
const SHORT_LOOP: i128 = 32;
/// How many sums and casts may lie between a parameter and the test that ends a loop.
const MAX_STEPS: u32 = 4;

pub fn has_constant_caller(nest: &Nest) -> bool {
    let function = nest.function();
    let is_short = |at: usize| {
        let calls = function.value().users().filter(|call| call.callee() == Some(function.value()));
        let mut passed =
            calls.filter(|call| at < call.argument_count()).map(|call| call.operand(at));
        passed.any(|bound| bound.as_integer().is_some_and(|it| (0..=SHORT_LOOP).contains(&it)))
    };
    let ends = nest.loops.iter().filter_map(|&it| nest.main_exit(it)?.condition());
    !function.is("noinline")
        && ends.into_iter().any(|end| {
            function
                .parameters()
                .enumerate()
                .any(|(at, it)| depends_on(end, it, MAX_STEPS) && is_short(at))
        })
}

fn depends_on(value: Value, parameter: Value, steps: u32) -> bool {
    let is_step = steps > 0
        && value.block().is_some()
        && !matches!(value.opcode(), Opcode::Phi | Opcode::Load);
    value == parameter
        || is_step && value.operands().into_iter().any(|it| depends_on(it, parameter, steps - 1))
}
