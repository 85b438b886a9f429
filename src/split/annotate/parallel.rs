//! Gives each dimension of a parallel loop a loop of its own, but only if that lets a test go.

use crate::{
    ir::{
        kinds,
        loops::{self, LoopKind},
        motion,
    },
    mlir::{Builder, Op, Value},
    split::{ledger::Ledger, report::Note},
};
use rustc_hash::FxHashSet;

/// Tries `annotate` on `nest`, or on a copy with its tested dimensions apart, which then replaces
/// it. Gives the nest that was annotated.
pub fn with_dimensions_apart(
    nest: Op,
    ledger: &mut Ledger,
    annotate: impl Fn(Op, &mut Ledger) -> bool,
) -> Option<Op> {
    if !loops::contents(nest).into_iter().any(needs_preparing) {
        return annotate(nest, ledger).then_some(nest);
    }
    let copy = || {
        nest.block()
            .ops()
            .into_iter()
            .find(|op| op.next() == Some(nest))
            .expect("the copy is before the nest")
    };
    Builder::before(nest).copy(nest);
    // An `scf.parallel` has initial values, through which its pieces can be chained.
    while let Some(op) = loops::contents(copy())
        .into_iter()
        .find(|&op| has_integer_results(op) && needs_preparing(op))
    {
        if !op.lower_affine() {
            break;
        }
    }
    for op in loops::contents(copy()).into_iter().filter(|&op| needs_preparing(op)) {
        if loops::separate_dimensions(op).is_none() {
            ledger.note(op.location(), Note::InseparableDimensions);
        }
    }
    let copy = copy();
    let (kept, dropped) = if annotate(copy, ledger) { (copy, nest) } else { (nest, copy) };
    motion::replace(dropped, &kept.results());
    (kept == copy).then_some(copy)
}

fn has_integer_results(op: Op) -> bool {
    let is_integer =
        |result: &Value| result.ty().integer_bits().is_some() || result.ty().is_index();
    LoopKind::of(op) == Some(LoopKind::AffineParallel)
        && op.result_count() > 0
        && op.results().iter().all(is_integer)
}

fn needs_preparing(op: Op) -> bool {
    (loops::has_several_dimensions(op) || has_integer_results(op))
        && !loops::is_on_device(op)
        && !loops::is_skipped(op)
        && has_tested_index(op)
}

fn has_tested_index(op: Op) -> bool {
    let (mut pending, mut seen) = (op.body().arguments(), FxHashSet::default());
    while let Some(value) = pending.pop() {
        for (user, _) in value.uses().into_iter().filter(|&(user, _)| seen.insert(user)) {
            if kinds::is_comparing(user) {
                return true;
            } else if user.is_memory_effect_free() {
                pending.extend(user.results());
            }
        }
    }
    false
}
