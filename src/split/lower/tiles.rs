//! Tiles and vectors in a split: what they cost, and how their copies are finished.

use crate::{
    ir::{
        kinds,
        loops::{self, forall},
        masks,
        ops::OpKind,
        shapes,
        transfer::Transfer,
    },
    mlir::{Op, Type, Value},
    plan::{Prices, costs},
    split::{Options, ledger::Ledger, report::Note},
};
use rustc_hash::FxHashSet;

/// Folds the shapes and masks of the copies, and puts each `scf.forall` together again.
pub fn finish(options: &Options, ledger: &mut Ledger) {
    if ledger.report.is_split && !options.check {
        ledger.loops().into_iter().for_each(|copy| shapes::fold(copy, options.index_bits(copy)));
    }
    let ops = ledger.extent().into_iter().flat_map(loops::contents).rev();
    for op in ops.filter(|&op| forall::is_separated(op)).collect::<Vec<_>>() {
        match forall::join(op) {
            Some(moved) => ledger.distribute_copy(op, &moved),
            None => ledger.note(op.location(), Note::Sequential),
        }
    }
}

/// Whether `op` works on many elements at once, so that LLVM will not vectorise its loop.
pub fn is_wide(op: Op) -> bool {
    op.domain().is_some()
        || op.operands().into_iter().chain(op.results()).any(|it| it.ty().is_vector())
}

/// How many instructions each simple operation of `op` becomes.
pub fn width(op: Op, prices: Prices) -> f64 {
    if let Some(domain) = op.domain() {
        let length = |(operand, at): (Value, usize)| operand.ty().shape()?[at];
        let lengths =
            domain.into_iter().map(|it| length(it).map_or(costs::TILE_SIDE, |it| it as f64));
        return lengths.product::<f64>().max(1.0);
    }
    let op = masks::masked(op).unwrap_or(op);
    let types = op.operands().into_iter().chain(op.results()).map(Value::ty);
    types.map(|ty| registers(ty, prices)).fold(1.0, f64::max)
}

fn registers(ty: Type, prices: Prices) -> f64 {
    let (Some(lanes), Prices::Time { vector_bits, .. }) = (ty.lanes(), prices) else { return 1.0 };
    let bits = ty.element().integer_bits().or(ty.element().float_bits()).unwrap_or(u64::BITS);
    let (&row, rows) = lanes.split_last().unwrap_or((&1, &[]));
    let per_register = f64::from((vector_bits / bits.max(1)).max(1));
    rows.iter().product::<i64>() as f64 * (row as f64 / per_register).ceil()
}

/// The operations that are dearer for as long as `op` is not settled, each with what it loses.
/// They stay when it goes, so the planner is told of their loss as a cost of `op`.
pub fn burdened(op: Op, prices: Prices) -> Vec<(Op, f64)> {
    let Prices::Time { has_masks, .. } = prices else { return Vec::new() };
    let access = if has_masks { costs::MASKED_ACCESS } else { costs::EMULATED_MASKED_ACCESS };
    let masked =
        |user: Op| (user, width(user, prices) * if user.is(OpKind::Select) { 0.0 } else { access });
    match op.kind() {
        OpKind::Fits => op
            .result(0)
            .uses()
            .into_iter()
            .map(|it| it.0)
            .filter(|&it| Transfer::new(it).is_some())
            .map(masked)
            .collect(),
        _ if !kinds::is_comparing(op) || op.result_count() != 1 => Vec::new(),
        _ if op.result(0).ty().is_mask() => {
            users_of_mask(op.result(0)).into_iter().map(masked).collect()
        }
        _ => shapes::sized_by(op.result(0))
            .into_iter()
            .map(|user| (user, costs::DYNAMIC_SHAPE))
            .collect(),
    }
}

fn users_of_mask(mask: Value) -> Vec<Op> {
    let (mut pending, mut seen, mut users) = (vec![mask], FxHashSet::default(), Vec::new());
    while let Some(mask) = pending.pop() {
        for (user, _) in mask.uses().into_iter().filter(|&(user, _)| seen.insert(user)) {
            users.extend(masks::of(user).map(|_| user));
            pending.extend(user.results().into_iter().filter(|result| result.ty().is_mask()));
        }
    }
    users
}
