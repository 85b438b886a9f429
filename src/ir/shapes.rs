//! Makes the shapes in a copy of a loop static where its tile sizes have become constants, and
//! folds its masks where all their lanes agree.
//!
//! ```text
//! before: %t = tensor.extract_slice %x[%i] [%c8] [1] : tensor<?xf32> to tensor<?xf32>
//! after:  %t = tensor.extract_slice %x[%i] [8] [1] : tensor<?xf32> to tensor<8xf32>
//! ```
//!
//! Upstream's patterns do most of it. Those of transfers are not used, since some overlook masks.

use super::{
    kinds,
    loops::{self, Loop, LoopKind},
    masks, motion,
    ops::{Dialect, OpKind},
    read::Reader,
    row::Shapes,
    transfer::Transfer,
};
use crate::{
    condition::{Graph, Id, Polynomial},
    machine,
    mlir::{self, Builder, Op, Value},
};
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// The most rounds of patterns. A round takes a static shape at least one operation further.
const MAX_ROUNDS: usize = 32;

/// The operations whose shapes or masks `value` is a size or an offset of, through arithmetic.
pub fn sized_by(value: Value) -> Vec<Op> {
    let (mut pending, mut seen, mut sized) = (vec![value], FxHashSet::default(), Vec::new());
    while let Some(value) = pending.pop() {
        for (user, _) in value.uses().into_iter().filter(|&(user, _)| seen.insert(user)) {
            if takes_sizes(user) {
                sized.push(user);
            } else if user.regions().next().is_none() && user.is_memory_effect_free() {
                pending.extend(user.results().into_iter().filter(|result| result.ty().is_index()));
            }
        }
    }
    sized
}

fn takes_sizes(op: Op) -> bool {
    op.is(OpKind::CreateMask) || op.row().shapes.is_some_and(|shapes| shapes != Shapes::Follows)
}

/// Whether `op` works on tiles or vectors in a way that a split may make plainer.
pub fn is_tiled(op: Op) -> bool {
    takes_sizes(op)
        && op.operands().iter().any(|it| it.ty().is_index() && it.as_constant().is_none())
        || masks::of(op).is_some()
        || Transfer::new(op).is_some()
}

/// Folds what is inside `copy`, which has no facts left.
pub fn fold(copy: Op, index_bits: u32) {
    let is_concerned = |op: Op| is_tiled(op) || takes_sizes(op);
    if !loops::contents(copy).into_iter().any(is_concerned) {
        return;
    }
    prune(copy, index_bits);
    if copy.is_erased() {
        return;
    }
    let mut reader = Reader::new(index_bits);
    // Users come first, so that the reader has seen a value before that is erased.
    for op in inside(copy).into_iter().rev().filter(|op| !op.is_erased()) {
        if let Some(mask) = masks::of(op) {
            let mask = reader.mask(mask);
            match reader.graph.as_bool(mask) {
                Some(value) => masks::fold(op, value),
                None => masks::move_into_transfer(op),
            }
        }
    }
    for _ in 0..MAX_ROUNDS {
        let mut reader = Reader::new(index_bits);
        let ops = inside(copy);
        let mut changed = false;
        for &op in &ops {
            if let Some(transfer) = Transfer::new(op) {
                changed |= tighten(&mut reader, transfer);
            } else if takes_sizes(op) || LoopKind::of(op) == Some(LoopKind::For) {
                changed |= use_constants(&mut reader, op);
            }
        }
        motion::erase_dead(ops);
        let has_patterns = |op: &Op| {
            op.row().shapes.is_some() || op.dialect() == Dialect::Linalg && op.next().is_some()
        };
        if !(mlir::canonicalize(&inside(copy).into_iter().filter(has_patterns).collect_vec())
            || changed)
        {
            break;
        }
    }
    motion::erase_dead(inside(copy));
}

/// Erases the loops and the arms that never run, since the shapes in them may disagree.
fn prune(copy: Op, index_bits: u32) {
    let mut reader = Reader::new(index_bits);
    for op in loops::contents(copy).into_iter().rev().filter(|op| !op.is_erased()) {
        if let Some(it) =
            Loop::new(op).filter(|it| it.is_sequential() || it.kind == LoopKind::Forall)
        {
            let range = reader.dimension(it);
            if range.is_some_and(|range| reader.graph.surely_at_most(range.upper, range.lower)) {
                motion::replace(op, &it.header().inits);
            }
        } else if op.is(OpKind::If)
            && let Some(holds) = reader.read(op.operand(0)).and_then(|id| reader.graph.as_bool(id))
        {
            kinds::settle(op, usize::from(!holds));
        }
    }
}

fn inside(copy: Op) -> Vec<Op> {
    loops::contents(copy).split_off(1)
}

/// Replaces each index operand that has only one value by a constant.
fn use_constants(reader: &mut Reader, op: Op) -> bool {
    // The terminator of an `scf.forall` holds nothing but insertions.
    let place = op.parent().filter(|parent| parent.is(OpKind::InParallel)).unwrap_or(op);
    let mut changed = false;
    for (at, operand) in op.operands().into_iter().enumerate() {
        if operand.ty().is_index()
            && operand.as_constant().is_none()
            && let Some(id) = reader.read(operand)
            // A copy that never runs may have negative sizes, which no type can hold.
            && let Some(value @ 0..) = constant(&reader.graph, id)
        {
            op.set_operand(at, Builder::before(place).integer(operand.ty(), value));
            changed = true;
        }
    }
    changed
}

/// The value of `id` if its terms cancel, as those of `(i + 18) - i` do even if the sum wraps.
fn constant(graph: &Graph, id: Id) -> Option<i128> {
    use machine::Operator::*;
    let is_ring =
        |id: Id| matches!(graph[id].op(), Some(Add | Sub | Mul | Extend | ExtendU | Truncate));
    let has_one_width = |&id: &Id| match graph[id].parts() {
        (Some(Extend), &[narrow]) => graph[narrow].op().is_none(),
        (op, _) => !matches!(op, Some(ExtendU | Truncate)),
    };
    let value =
        || Polynomial::roughly(graph, id).as_constant().map(|value| graph.ty(id).wrap(value));
    graph
        .as_int(id)
        .or_else(|| graph.reachable([id], is_ring).iter().all(has_one_width).then(value)?)
}

/// Marks a transfer as in bounds where it surely is, and takes its base from before a cast that
/// only forgets sizes.
fn tighten(reader: &mut Reader, transfer: Transfer) -> bool {
    for overhang in transfer.overhangs().unwrap_or_default() {
        let fits = kinds::InBounds::fits(reader, transfer, overhang);
        if fits.and_then(|fits| reader.graph.as_bool(fits)) == Some(true) {
            transfer.set_in_bounds(overhang);
        }
    }
    let (op, base) = (transfer.op, transfer.base());
    let cast = base.defined_by(OpKind::TensorCast).or(base.defined_by(OpKind::MemRefCast));
    let forgets = |cast: &Op| {
        let shapes = cast.operand(0).ty().shape().zip(base.ty().shape());
        shapes.is_some_and(|(from, to)| from.iter().zip(to).all(|(a, b)| b.is_none() || *a == b))
    };
    let Some(cast) = cast.filter(forgets).filter(|_| transfer.outermost() == op) else {
        return false;
    };
    op.set_operand(transfer.base_operand(), cast.operand(0));
    if transfer.is_write() && base.ty().is_tensor() {
        super::facts::wrap(op.result(0), |next| {
            op.result(0).set_type(cast.operand(0).ty());
            Builder::before(next).op(OpKind::TensorCast, &op.results()).value(base.ty())
        });
    }
    true
}
