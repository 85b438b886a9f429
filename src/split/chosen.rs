//! Restricts a split to the tests that its caller has chosen.

use super::Report;
use crate::{
    ir::{kinds, marks, row::Role},
    mlir::{Op, Value},
};
use rustc_hash::FxHashSet;

/// Runs a stage on `nest`, in which only `chosen` and what they are computed from count as tests.
/// The others are marked by an attribute, which their copies inherit.
pub fn only_on(nest: Op, chosen: &[Op], stage: impl FnOnce() -> Report) -> Report {
    let (mut pending, mut wanted) = (chosen.to_vec(), FxHashSet::default());
    while let Some(op) = pending.pop() {
        if wanted.insert(op) {
            let count = if op.role() == Role::Select { 1 } else { op.operand_count() };
            let inputs = op.operands().into_iter().take(count).filter_map(Value::definition);
            pending.extend(
                inputs.filter(|&input| nest.contains(input) && input.is_memory_effect_free()),
            );
        }
    }
    let ignored =
        nest.walk().into_iter().filter(|op| kinds::of(*op).is_some() && !wanted.contains(op));
    ignored.for_each(|op| op.set_attribute(marks::IGNORED, op.context().unit()));

    // Some may be hoisted out of the nest, and out of the loops around it.
    let scope = nest.ancestors().find(|op| op.may_be_isolated());
    let report = stage();
    scope.into_iter().flat_map(Op::walk).for_each(|op| op.remove_attribute(marks::IGNORED));
    report
}
