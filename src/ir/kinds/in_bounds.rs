//! A transfer has a condition for each dimension in which it may be out of bounds: that its lanes
//! end within the size. An `interval.fits` on the index ties that to the transfer.

use super::{Masked, TestKind, Unreadable, emit_beside};
use crate::{
    condition::Id,
    ir::{
        emit::{Emitter, Site},
        ops::OpKind,
        read::Reader,
        transfer::{Overhang, Transfer},
    },
    machine::Operator::Sub,
    mlir::{Op, Value},
};

pub struct InBounds;

impl TestKind for InBounds {
    fn is_test(&self, op: Op) -> bool {
        Transfer { op }.may_overhang() || Masked.is_test(op)
    }

    fn is_vector(&self) -> bool {
        true
    }

    fn is_one_sided(&self) -> bool {
        true
    }

    fn read(&self, reader: &mut Reader, op: Op) -> Option<Vec<Id>> {
        let it = Transfer { op };
        let overhangs = it.overhangs().filter(|all| !all.is_empty())?;
        overhangs.into_iter().map(|overhang| Self::fits(reader, it, overhang)).collect()
    }

    fn unreadable(&self, op: Op) -> Option<Unreadable> {
        let it = Transfer { op };
        Some(match it.overhangs() {
            Some(_) => Unreadable::Mask,
            None if it.vector_type().is_scalable() => Unreadable::Scalable,
            None => Unreadable::Elements,
        })
    }

    fn expose(&self, emitter: &mut Emitter, op: Op, conditions: &[Id]) -> Vec<Value> {
        let it = Transfer { op };
        let (site, conditions) =
            (Site::before(it.outermost()), emit_beside(emitter, it.outermost(), conditions));
        for (overhang, &condition) in it.overhangs().into_iter().flatten().zip(&conditions) {
            let start = op.operand(overhang.operand);
            let operands = [start, site.builder().size(it.base(), overhang.dimension), condition];
            let fact = site.builder().op(OpKind::Fits, &operands);
            let count = op.context().i64(overhang.count);
            op.set_operand(overhang.operand, fact.attribute("count", count).value(start.ty()));
        }
        conditions
    }
}

impl InBounds {
    /// The condition that `it` is in bounds along one dimension. No size is negative, so the
    /// difference does not wrap.
    pub fn fits(reader: &mut Reader, it: Transfer, overhang: Overhang) -> Option<Id> {
        let start = reader.read(it.op.operand(overhang.operand))?;
        let (size, graph) = (reader.size(it.base(), overhang.dimension)?, &mut reader.graph);
        let count = graph.int(graph.ty(size), overhang.count.into());
        let last = graph.apply(Sub, &[size, count]);
        Some(graph.at_most(start, last))
    }

    /// Marks the transfers that start at `fact`, an `interval.fits` whose condition holds.
    pub fn settle_fact(fact: Op) {
        let mut reader = Reader::new(fact.index_bits());
        let (size, count) =
            (reader.read(fact.operand(1)), fact.attribute("count").and_then(|it| it.as_integer()));
        for (user, at) in fact.result(0).uses() {
            let Some(it) = Transfer::new(user) else { continue };
            for overhang in it.overhangs().into_iter().flatten().filter(|it| it.operand == at) {
                // Another pass may have given the transfer another base.
                if Some(overhang.count.into()) <= count
                    && reader.size(it.base(), overhang.dimension) == size
                {
                    it.set_in_bounds(overhang);
                }
            }
        }
    }
}
