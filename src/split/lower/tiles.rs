//! Tiles and vectors in a split: what they cost, and how their copies are finished.

use crate::{
    condition::{Dependence, Graph, Id},
    ir::{
        kinds,
        loops::{self, Loop, forall},
        masks,
        ops::OpKind,
        shapes,
        transfer::Transfer,
    },
    mlir::{Op, Type, Value},
    plan::{Plan, Prices, Statement, costs},
    split::{Options, ledger::Ledger, report::Note},
};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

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

/// Whether `host` is a dimension of an `scf.forall` that could not be put together after `plan`.
pub fn breaks_forall(graph: &Graph, host: Loop, plan: &Plan) -> bool {
    let repeats = |&(id, _): &(Id, f64)| graph.dependence(id).overlaps(Dependence::CURSOR);
    !forall::outer_dimensions(host).is_empty() && plan.controls().iter().any(repeats)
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

/// Charges each test with what it makes other operations lose. Those stay when it goes, so the
/// planner would not see the gain. `positions` gives the statement of each operation.
pub fn add_burdens(statements: &mut [Statement], positions: &FxHashMap<Op, usize>, prices: Prices) {
    let frequencies: Vec<_> = statements.iter().map(|it| it.frequency).collect();
    for (&op, &at) in positions {
        let losses = burdened(op, prices).into_iter();
        let losses =
            losses.filter_map(|(user, loss)| Some((frequencies[*positions.get(&user)?], loss)));
        for (frequency, loss) in
            losses.sorted_by(|a, b| a.partial_cmp(b).expect("costs are numbers"))
        {
            match prices {
                Prices::Tests => statements[at].frequency = statements[at].frequency.max(frequency),
                _ => statements[at].cost += loss * frequency / frequencies[at],
            }
        }
    }
}

/// The operations that are dearer for as long as `op` is not settled, each with what it loses.
fn burdened(op: Op, prices: Prices) -> Vec<(Op, f64)> {
    let has_masks = matches!(prices, Prices::Time { has_masks: true, .. });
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
