//! An `scf.forall` of several dimensions with shared outputs, which cannot be nested in another.
//!
//! While it is split, its outer dimensions are marked `scf.for` loops that carry the outputs.
//! Afterwards each piece gets those dimensions back. Its iterations are independent, so the pieces
//! may run in any order.
//!
//! ```text
//! for i { forall j in a..b; forall j in b..c }   =>   forall (i, j in a..b); forall (i, j in b..c)
//! ```

use super::{Bound, DYNAMIC, FORALL_BOUNDS, Header, Loop, LoopKind, headers};
use crate::{
    ir::{marks, motion, ops::OpKind},
    mlir::{Block, Builder, Op, Value},
};
use itertools::Itertools;
use rustc_hash::FxHashMap;

pub fn is_separated(op: Op) -> bool {
    op.is(OpKind::For) && op.attribute(marks::FORALL).is_some()
}

/// The loops that stand for the other dimensions around `it`, if it is a dimension itself.
pub fn outer_dimensions(it: Loop) -> Vec<Loop> {
    let is_dimension = it.kind == LoopKind::Forall || is_separated(it.op);
    Loop::around(it.op).take_while(|outer| is_dimension && is_separated(outer.op)).collect()
}

/// Leaves `op` its last dimension, and gives the outermost of the loops around it.
pub fn separate(op: Op) -> Option<Op> {
    let mut outer = headers(op, LoopKind::Forall);
    let mut innermost = outer.pop()?;
    let (builder, index) = (Builder::before(op), op.context().index_type());
    let value = |bound: &Bound| match *bound {
        Bound::Constant(value) => builder.integer(index, value.into()),
        _ => bound.operands()[0],
    };
    let bounds = outer.iter().map(|it| [&it.lower, &it.upper, &it.step].map(value)).collect_vec();
    let types = op.results().into_iter().map(Value::ty).collect_vec();
    let mut outermost = None;
    for bounds in bounds {
        let operands = [&bounds[..], &innermost.inits].concat();
        let draft = Builder::before(op).op(OpKind::For, &operands).results(&types).regions(1);
        let around = draft.attribute(marks::FORALL, op.context().unit()).build();
        let body = around.region(0).add_block(&[&[index], &types[..]].concat(), op.location());
        op.results().into_iter().zip(around.results()).for_each(|(old, new)| old.replace_with(new));
        op.body().argument(0).replace_with(body.argument(0));
        op.body().erase_argument(0);
        let end = Builder::before(op).at_end(body);
        end.adopt(op);
        end.op(OpKind::Yield, &op.results()).build();
        innermost.inits = body.arguments().split_off(1);
        outermost.get_or_insert(around);
    }
    Loop { op, kind: LoopKind::Forall }.set_header(&innermost);
    outermost
}

/// Gives the pieces inside the marked loop `outer` its dimension, unless their bounds depend on
/// its index. Then it only loses the mark. Gives each old loop with the one that took its place.
pub fn join(outer: Op) -> Option<Vec<(Op, Op)>> {
    outer.remove_attribute(marks::FORALL);
    let inits = outer.operands().split_off(3);
    is_chain(outer, outer.body(), &outer.body().arguments()[1..]).then_some(())?;
    let mut moved = Vec::new();
    let results = distribute(outer, outer.body(), Builder::before(outer), inits, &mut moved);
    motion::replace(outer, &results);
    Some(moved)
}

/// Whether `block` only hands `outputs` from one `scf.forall` to the next, under invariant
/// branches and between invariant bounds.
fn is_chain(outer: Op, block: Block, outputs: &[Value]) -> bool {
    let mut outputs = outputs.to_vec();
    for op in block.ops() {
        let is_link = match op.kind() {
            OpKind::Yield => return op.operands() == outputs,
            OpKind::Forall => {
                let operands = op.operands();
                let (bounds, inits) = operands.split_at(operands.len() - op.result_count());
                inits == outputs && bounds.iter().all(|&bound| motion::can_hoist(bound, outer))
            }
            OpKind::If => {
                let mut arms = op.regions().map(|arm| arm.entry());
                motion::can_hoist(op.operand(0), outer)
                    && arms.all(|arm| arm.is_some_and(|arm| is_chain(outer, arm, &outputs)))
            }
            _ if motion::is_hoistable(op)
                && !op.operands().iter().any(|it| outputs.contains(it)) =>
            {
                continue;
            }
            _ => false,
        };
        if !is_link {
            return false;
        }
        outputs = op.results();
    }
    false
}

/// Builds the chain of `block` outside `outer`, from the given outputs, and gives the final ones.
fn distribute(
    outer: Op,
    block: Block,
    builder: Builder,
    mut outputs: Vec<Value>,
    moved: &mut Vec<(Op, Op)>,
) -> Vec<Value> {
    let types = outputs.iter().map(|output| output.ty()).collect_vec();
    for op in block.ops().into_iter().filter(|op| matches!(op.kind(), OpKind::If | OpKind::Forall))
    {
        let mut controls = op.operands();
        controls.truncate(if op.is(OpKind::If) { 1 } else { controls.len() - outputs.len() });
        let mut copies = FxHashMap::default();
        let controls = controls
            .into_iter()
            .map(|it| recomputed(it, outer, op, builder, &mut copies))
            .collect_vec();
        let new = if op.is(OpKind::If) {
            let branch = builder.op(OpKind::If, &controls).results(&types).regions(2).build();
            for (old, new) in op.regions().zip(branch.regions()) {
                let arm = builder.at_end(new.add_block(&[], op.location()));
                let old = old.entry().expect("a branch with results has two arms");
                arm.op(OpKind::Yield, &distribute(outer, old, arm, outputs.clone(), moved)).build();
            }
            branch
        } else {
            let new = widened(outer, op, builder, &copies, &outputs);
            moved.push((op, new));
            new
        };
        outputs = new.results();
    }
    outputs
}

/// A loop with the dimension of `outer`, then those of `piece`, whose operations it takes.
fn widened(
    outer: Op,
    piece: Op,
    builder: Builder,
    copies: &FxHashMap<Value, Value>,
    outputs: &[Value],
) -> Op {
    let (context, old) = (outer.context(), piece.body());
    let all = [headers(outer, LoopKind::For), headers(piece, LoopKind::Forall)].concat();
    let sides: [fn(&Header) -> &Bound; 3] = [|it| &it.lower, |it| &it.upper, |it| &it.step];
    let types = outputs.iter().map(|output| output.ty()).collect_vec();
    let (mut draft, mut groups) = (builder.op(OpKind::Forall, &[]), Vec::new());
    for (name, side) in FORALL_BOUNDS.into_iter().zip(sides) {
        let mut dynamic = Vec::new();
        let constant = |bound: &Bound| match *bound {
            Bound::Constant(value) => value,
            _ => {
                let value = bound.operands()[0];
                let constant =
                    value.as_constant().and_then(|it| i64::try_from(it).ok()).filter(|&it| it >= 0);
                dynamic.extend(
                    constant.is_none().then(|| copies.get(&value).copied().unwrap_or(value)),
                );
                constant.unwrap_or(DYNAMIC)
            }
        };
        draft = draft
            .attribute(name, context.i64_array(&all.iter().map(side).map(constant).collect_vec()));
        groups.push(dynamic);
    }
    let new = draft
        .operand_groups(&[&groups[0], &groups[1], &groups[2], outputs])
        .results(&types)
        .regions(1)
        .build();

    let arguments = [vec![context.index_type(); all.len()], types].concat();
    let body = new.region(0).add_block(&arguments, piece.location());
    let mut copies = FxHashMap::from_iter([(outer.body().argument(0), body.argument(0))]);
    for op in old.ops().into_iter().flat_map(Op::walk) {
        for (at, operand) in op.operands().into_iter().enumerate() {
            op.set_operand(
                at,
                recomputed(operand, outer, piece, builder.at_end(body), &mut copies),
            );
        }
    }
    old.arguments()
        .into_iter()
        .zip(&body.arguments()[1..])
        .for_each(|(old, &new)| old.replace_with(new));
    old.ops().into_iter().for_each(|op| builder.at_end(body).adopt(op));
    new
}

/// `value`, computed again by `builder` if it is defined in `outer` but not in `piece`.
fn recomputed(
    value: Value,
    outer: Op,
    piece: Op,
    builder: Builder,
    copies: &mut FxHashMap<Value, Value>,
) -> Value {
    if let Some(&copy) = copies.get(&value) {
        return copy;
    }
    let is_between = value.is_inside(outer) && !value.is_inside(piece);
    let Some(op) = value.definition().filter(|_| is_between) else { return value };
    let operands = op
        .operands()
        .into_iter()
        .map(|it| recomputed(it, outer, piece, builder, copies))
        .collect_vec();
    let copy = builder.copy(op);
    copy.set_operands(&operands);
    copies.extend(op.results().into_iter().zip(copy.results()));
    copy.result(value.position())
}
