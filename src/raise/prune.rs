//! Removes the flags, carried values and operations that raising made and nothing uses.

use crate::{
    ir::{motion, ops::OpKind},
    mlir::{Builder, Op, Value},
};
use itertools::Itertools;

/// Prunes everything inside `parent`, users before what they use.
pub fn prune(parent: Op) {
    for op in parent.children().into_iter().rev() {
        if op.is_erased() {
            continue;
        }
        let op = match op.kind() {
            OpKind::If | OpKind::IndexSwitch | OpKind::For => without_unused_results(op),
            _ => op,
        };
        prune(op);
        drop_empty_else(op);
        motion::erase_dead([op]);
    }
}

fn without_unused_results(op: Op) -> Op {
    let is_loop = op.is(OpKind::For);
    let is_needed =
        |at: usize| op.result(at).is_used() || is_loop && op.body().argument(at + 1).is_used();
    let (kept, dropped): (Vec<_>, Vec<_>) = (0..op.result_count()).partition(|&at| is_needed(at));
    if dropped.is_empty() {
        return op;
    }
    let pick = |values: &[Value]| kept.iter().map(|&at| values[at]).collect_vec();
    let mut operands = op.operands();
    if is_loop {
        operands = [operands[..3].to_vec(), pick(&operands[3..])].concat();
        dropped.iter().rev().for_each(|at| op.body().erase_argument(at + 1));
    }

    let results = pick(&op.results());
    let types = results.iter().map(|result| result.ty()).collect_vec();
    let builder = Builder::before(op);
    let pruned =
        builder.op(op.name(), &operands).results(&types).regions(op.regions().count()).build();
    pruned.copy_attributes_of(op);
    for (old, new) in op.regions().zip(pruned.regions()) {
        if let Some(block) = old.entry() {
            new.adopt(block);
            block.terminator().set_operands(&pick(&block.terminator().operands()));
        }
    }
    results.into_iter().zip(pruned.results()).for_each(|(old, new)| old.replace_with(new));
    op.erase();
    pruned
}

fn drop_empty_else(op: Op) {
    if op.is(OpKind::If)
        && op.result_count() == 0
        && let Some(block) = op.region(1).entry()
        && let [end] = block.ops()[..]
    {
        end.erase();
        block.erase();
    }
}
