//! `vector.create_mask %h, %w` is all true where each bound reaches the vector's length, and all
//! false where any is not positive. Each of those is a condition, which may belong to its own loop.

use super::{TestKind, Unreadable, emit_beside};
use crate::{
    condition::Id,
    ir::{
        emit::{self, Emitter},
        facts,
        ops::OpKind,
        read::Reader,
        row::Shapes,
    },
    machine::{
        Operator::{And, Or},
        ScalarType,
    },
    mlir::{Builder, Op, Value},
};

pub struct CreateMask;

impl TestKind for CreateMask {
    fn is_vector(&self) -> bool {
        true
    }

    fn is_one_sided(&self) -> bool {
        true
    }

    fn read(&self, reader: &mut Reader, op: Op) -> Option<Vec<Id>> {
        let (mut full, empty): (Vec<_>, Vec<_>) = Self::sides(reader, op)?.into_iter().unzip();
        // Tiling makes no empty tile, so the copy for one would never run.
        let is_tile = |bound: Value| {
            bound.uses().iter().any(|(user, _)| user.row().shapes == Some(Shapes::Slices))
        };
        full.extend(
            empty.into_iter().zip(op.operands()).filter(|it| !is_tile(it.1)).map(|it| it.0),
        );
        Some(full)
    }

    fn unreadable(&self, _: Op) -> Option<Unreadable> {
        Some(Unreadable::Scalable)
    }

    fn expose(&self, emitter: &mut Emitter, op: Op, conditions: &[Id]) -> Vec<Value> {
        let (builder, conditions) = (Builder::before(op), emit_beside(emitter, op, conditions));
        let (full, empty) = conditions.split_at(op.operand_count());
        let mut mask = op.result(0);
        for (value, join, parts) in [(0, Or, empty), (1, And, full)] {
            if !parts.is_empty() {
                let uniform = builder.integer(mask.ty(), value);
                mask = facts::choose(mask, emit::joined(builder, join, parts), [uniform, mask]);
            }
        }
        conditions
    }
}

impl CreateMask {
    /// When the mask is all true, and when it is all false. Takes a `vector.constant_mask` too.
    pub fn extremes(reader: &mut Reader, op: Op) -> Option<[Id; 2]> {
        let sides = Self::sides(reader, op)?;
        let graph = &mut reader.graph;
        let start = [graph.bool(true), graph.bool(false)];
        Some(
            sides.into_iter().fold(start, |[full, empty], side| {
                [graph.and(full, side.0), graph.or(empty, side.1)]
            }),
        )
    }

    /// For each dimension: when it is full, and when it is empty.
    fn sides(reader: &mut Reader, op: Op) -> Option<Vec<(Id, Id)>> {
        let bounds: Vec<_> = if op.is(OpKind::CreateMask) {
            op.operands().into_iter().map(|bound| reader.read(bound)).collect::<Option<_>>()?
        } else {
            let bounds = op.attribute("mask_dim_sizes")?.as_integers()?.into_iter();
            bounds.map(|bound| reader.graph.int(ScalarType::I64, bound.into())).collect()
        };
        // A vector of rank 0 has one lane, and one bound.
        let counts = op.result(0).ty().lanes()?.into_iter().chain([1]);
        let graph = &mut reader.graph;
        let side = |(bound, count): (Id, i64)| {
            let [zero, count] = [0, count].map(|value| graph.int(graph.ty(bound), value.into()));
            (graph.at_most(count, bound), graph.at_most(bound, zero))
        };
        Some(bounds.into_iter().zip(counts).map(side).collect())
    }
}
