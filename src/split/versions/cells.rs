//! Makes a cursor that a loop keeps in memory, such as `delay->position`, a value that it carries.
//!
//! The stores stay, so memory is right whenever the loop is left. Only the loads go.

use super::{loads::Loads, memory, probes::zero};
use crate::{
    ir::{
        arith::{Predicate, Sign},
        motion,
        ops::OpKind,
    },
    mlir::{Block, Builder, Op, Value},
    raise::progress,
};
use itertools::Itertools;

/// The accesses of a loop to one place, which nothing else in it may write.
struct Cursor {
    loads: Vec<Op>,
    stores: Vec<Op>,
}

/// Says whether a loop in `root` has come to carry something.
pub fn promote(root: Op) -> bool {
    let is_loop = |op: &Op| matches!(op.kind(), OpKind::For | OpKind::While);
    let is_innermost = |op: &Op| op.is(OpKind::For) && !op.walk()[1..].iter().any(is_loop);
    let mut has_changed = false;
    for mut op in root.walk().into_iter().filter(is_innermost) {
        while let Some(cell) = find(op) {
            (op, has_changed) = (carry(op, &cell), true);
        }
    }
    has_changed
}

/// The first load of the cell is one that every iteration makes.
fn find(op: Op) -> Option<Cursor> {
    let (mut numbers, ops) = (Loads::numbering(op), op.walk());
    let reached = op.body().ops().into_iter().take_while(|&it| progress::finishes_quietly([it]));
    let is_cursor = |&it: &Op| {
        memory::is_load(it) && it.result(0).ty().integer_bits().is_some() && memory::matters(it)
    };
    reached.filter(is_cursor).find_map(|first| {
        let (address, ty) = (numbers.address(first)?, first.result(0).ty());
        let is_movable = |part: Value| {
            !part.is_inside(op)
                || part.definition().is_some_and(|it| {
                    memory::is_pure(it)
                        && it
                            .operands()
                            .iter()
                            .all(|it| !it.is_inside(op) || it.as_constant().is_some())
                })
        };
        first.operands().into_iter().all(is_movable).then_some(())?;
        let mut is_here = |it: Op| numbers.address(it).as_ref() == Some(&address);
        let loads = ops
            .iter()
            .copied()
            .filter(|&it| memory::is_load(it) && it.result(0).ty() == ty && is_here(it))
            .collect_vec();
        let threatens = |&it: &Op| loads.iter().any(|&load| memory::may_overwrite(it, load));
        let stores = memory::writers(op).into_iter().filter(threatens).collect_vec();
        let is_in_arms = |it: &Op| {
            it.ancestors()
                .take_while(|&it| it != op)
                .all(|it| matches!(it.kind(), OpKind::If | OpKind::IndexSwitch))
        };
        let is_whole = stores.iter().all(|&it| {
            memory::is_store(it)
                && memory::length(it).is_none()
                && it.operand(0).ty() == ty
                && is_here(it)
        });
        (is_whole
            && !stores.is_empty()
            && loads[0] == first
            && loads.iter().chain(&stores).all(is_in_arms))
        .then_some(Cursor { loads, stores })
    })
}

/// Replaces the loop by one that also carries what the cell holds.
fn carry(op: Op, cell: &Cursor) -> Op {
    let (builder, first, old) = (Builder::before(op), cell.loads[0], op.body());
    let ty = first.result(0).ty();
    first.operands().into_iter().for_each(|part| motion::hoist(part, op));
    let runs = Predicate::below(Sign::of_loop(op)).build(builder, op.operand(0), op.operand(1));
    let initial = builder.op(OpKind::If, &[runs]).results(&[ty]).regions(2).build();
    let [then, otherwise] =
        [0, 1].map(|at| builder.at_end(initial.region(at).add_block(&[], builder.location)));
    then.op(OpKind::Yield, &memory::copy_early(then, first, true).results()).build();
    otherwise.op(OpKind::Yield, &[zero(otherwise, ty)]).build();

    let new = with_result(op, &[op.operands(), initial.results()].concat(), initial.result(0));
    let types = old.arguments().into_iter().map(Value::ty).chain([ty]).collect_vec();
    let body = new.region(0).add_block(&types, builder.location);
    old.arguments().into_iter().zip(body.arguments()).for_each(|(old, new)| old.replace_with(new));
    old.ops().into_iter().for_each(|inner| builder.at_end(body).adopt(inner));
    op.replace_with(&new.results()[..op.result_count()]);
    let last = thread(body, cell, body.argument(types.len() - 1));
    append(body, last);
    new
}

/// Replaces the cell's loads in `block`, and gives what the cell holds at its end.
fn thread(block: Block, cell: &Cursor, mut held: Value) -> Value {
    for op in block.ops() {
        if cell.loads.contains(&op) {
            op.replace_with(&[held]);
        } else if cell.stores.contains(&op) {
            held = op.operand(0);
        } else if cell.stores.iter().any(|&store| op.contains(store)) {
            let new = with_result(op, &op.operands(), held);
            for (old, region) in op.regions().zip(new.regions()) {
                let arm = old.entry().inspect(|&arm| region.adopt(arm)).unwrap_or_else(|| {
                    let arm = region.add_block(&[], op.location());
                    Builder::before(op).at_end(arm).op(OpKind::Yield, &[]).build();
                    arm
                });
                append(arm, thread(arm, cell, held));
            }
            op.replace_with(&new.results()[..op.result_count()]);
            held = new.result(op.result_count());
        } else {
            op.regions().filter_map(|it| it.entry()).for_each(|arm| _ = thread(arm, cell, held));
        }
    }
    held
}

/// An operation like `op` with empty regions, and one more result of the type of `like`.
fn with_result(op: Op, operands: &[Value], like: Value) -> Op {
    let types = op.results().into_iter().chain([like]).map(Value::ty).collect_vec();
    let new = Builder::before(op)
        .op(op.kind(), operands)
        .results(&types)
        .regions(op.regions().count())
        .build();
    new.copy_attributes_of(op);
    new
}

fn append(block: Block, value: Value) {
    let end = block.terminator();
    end.set_operands(&[end.operands(), vec![value]].concat());
}
