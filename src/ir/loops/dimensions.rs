//! Turns a parallel loop of several dimensions into a nest of parallel loops of one.
//!
//! A cut in one dimension may depend on the index of another, so each needs a loop of its own.
//! An inner loop starts its reductions from their neutral element.

use super::{Header, Loop, LoopKind, forall, headers};
use crate::{
    ir::{arith::Wrap, ops::OpKind},
    machine::ScalarType,
    mlir::{Block, Builder, Op},
};

pub fn has_several_dimensions(op: Op) -> bool {
    match LoopKind::of(op) {
        Some(LoopKind::Parallel | LoopKind::AffineParallel) => op.body().arguments().len() != 1,
        Some(LoopKind::Forall) => op.body().arguments().len() != 1 + op.result_count(),
        _ => false,
    }
}

/// Separates the dimensions of `op`, which becomes the innermost loop, and gives the outermost.
/// Changes nothing if that would regroup an inexact reduction.
pub fn separate_dimensions(op: Op) -> Option<Op> {
    let kind = LoopKind::of(op)?;
    if kind == LoopKind::Forall && op.result_count() > 0 {
        return forall::separate(op);
    }
    let mut headers = headers(op, kind);
    let innermost = headers.pop()?;
    let terminator = op.body().terminator();
    let neutrals: Vec<_> = match kind {
        LoopKind::Parallel => {
            terminator.regions().map(|region| neutral(region.entry()?)).collect::<Option<_>>()?
        }
        _ if op.result_count() == 0 => Vec::new(),
        _ => return None,
    };

    let builder = Builder::before(op);
    let types: Vec<_> = op.results().iter().map(|result| result.ty()).collect();
    let neutrals: Vec<_> =
        types.iter().zip(neutrals).map(|(&ty, value)| builder.integer(ty, value)).collect();
    let (mut outermost, mut inits) = (None, innermost.inits.clone());
    for header in headers {
        let outer = Builder::before(op).op(op.name(), &[]).results(&types).regions(1).build();
        if let Some(reductions) = op.attribute("reductions") {
            outer.set_attribute("reductions", reductions);
        }
        let body = outer.region(0).add_block(&[op.context().index_type()], op.location());
        Loop { op: outer, kind }.set_header(&Header { inits, ..header });
        for (inner, outer) in op.results().into_iter().zip(outer.results()) {
            inner.replace_with(outer);
        }
        op.body().argument(0).replace_with(body.argument(0));
        op.body().erase_argument(0);
        builder.at_end(body).adopt(op);
        builder.at_end(body).copy(terminator).set_operands(&op.results());
        outermost.get_or_insert(outer);
        inits = neutrals.clone();
    }
    Loop { op, kind }.set_header(&Header { inits, ..innermost });
    Some(outermost.unwrap_or(op))
}

/// The neutral element of an integer reduction by one associative operation.
fn neutral(reduction: Block) -> Option<i128> {
    let [combine, finish] = reduction.ops()[..] else { return None };
    let (arguments, operands) = (reduction.arguments(), combine.operands());
    let is_plain = arguments.iter().all(|argument| operands.contains(argument))
        && finish.operands() == combine.results();
    // A partial sum may overflow where the program's own order does not.
    let may_be_poison = Wrap::of(combine) != Wrap::ANY;
    let scalar = arguments[0].ty();
    let ty = scalar.integer_bits().filter(|&bits| bits <= 128).map(ScalarType::Int);
    if !is_plain || may_be_poison || (ty.is_none() && !scalar.is_index()) {
        return None;
    }
    match combine.kind() {
        OpKind::AddI | OpKind::OrI | OpKind::XOrI | OpKind::MaxUI => Some(0),
        OpKind::MulI => Some(1),
        OpKind::AndI | OpKind::MinUI => Some(-1),
        OpKind::MaxSI => Some(ty?.least()),
        OpKind::MinSI => Some(ty?.greatest()),
        _ => None,
    }
}
