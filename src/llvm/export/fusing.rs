//! Finds the multiply-adds whose rounding a split could change.
//!
//! LLVM rounds the product of an `llvm.fmuladd` if both factors are constants, even for a target
//! that fuses. In a piece of one or two iterations the index is a constant, as it never was in the
//! loop. So there such a multiply-add must be an `llvm.fma`.

use crate::{
    llvm::{
        api::{Opcode, Value},
        names,
        nest::Nest,
        screen,
    },
    plan::costs,
};
use rustc_hash::FxHashSet;

/// Whether `instruction` is a multiply-add whose factors are computed without data, and follow a
/// loop that LLVM would not have unrolled whole.
pub fn may_become_constant(instruction: Value, nest: &Nest) -> bool {
    if !instruction.calls(names::MULTIPLY_ADD) {
        return false;
    }
    let (mut pending, mut seen) = (instruction.operands()[..2].to_vec(), FxHashSet::default());
    let mut followed = Vec::new();
    while let Some(value) = pending.pop() {
        let Some(block) = value.block().filter(|_| nest.root.defines(value) && seen.insert(value))
        else {
            continue;
        };
        if value.is(Opcode::Load) && !screen::is_in_table(value.operand(0)) {
            return false;
        }
        let header_of = nest.analyses.loop_of(block).filter(|it| it.header() == block);
        if let Some(it) = header_of.filter(|_| value.is(Opcode::Phi)) {
            followed.push(it);
        } else {
            pending.extend(value.operands());
        }
    }
    // Last, since each answer takes a scalar evolution of its own.
    let is_long = |trips: u32| i128::from(trips) > costs::WHOLE_TRIPS;
    followed.into_iter().any(|it| nest.analyses.constant_trips(it).is_none_or(is_long))
}
