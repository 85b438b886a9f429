//! An `affine.if` has a condition for each constraint of its set.

use super::{TestKind, emit_beside};
use crate::{
    condition::Id,
    ir::{
        emit::{self, Emitter},
        facts,
        ops::OpKind,
        read::Reader,
    },
    machine::Operator::{And, Eq},
    mlir::{Builder, Op, Value},
};

pub struct AffineIf;

impl TestKind for AffineIf {
    fn read(&self, reader: &mut Reader, op: Op) -> Option<Vec<Id>> {
        let (set, operands) = (op.attribute("condition")?.as_integer_set()?, op.operands());
        let (dims, symbols) = operands.split_at(set.dims());
        let constraint = |(expr, is_equality)| {
            let value = reader.affine(expr, dims, symbols)?;
            let graph = &mut reader.graph;
            let zero = graph.int(graph.ty(value), 0);
            Some(if is_equality {
                graph.apply(Eq, &[value, zero])
            } else {
                graph.at_most(zero, value)
            })
        };
        set.constraints().into_iter().map(constraint).collect()
    }

    fn hint(&self, _: Op) -> Option<bool> {
        Some(true)
    }

    fn expose(&self, emitter: &mut Emitter, op: Op, conditions: &[Id]) -> Vec<Value> {
        let (builder, conditions) = (Builder::before(op), emit_beside(emitter, op, conditions));
        let holds = emit::joined(builder, And, &conditions);
        // The `else` region may be missing, and its assumption needs a place.
        if op.region(1).entry().is_none() {
            let block = op.region(1).add_block(&[], builder.location);
            builder.at_end(block).op(OpKind::AffineYield, &[]).build();
        }
        facts::assume_in_regions(op, &[holds, emit::negation(builder, holds)]);
        conditions
    }

    fn arms(&self, reader: &mut Reader, op: Op) -> Option<Vec<Id>> {
        let constraints = self.read(reader, op)?;
        let holds = reader.graph.all(constraints);
        Some(vec![holds, reader.graph.not(holds)])
    }
}
