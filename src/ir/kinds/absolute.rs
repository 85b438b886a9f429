//! `|x|` is `x` where `0 <= x`, and `0 - x` elsewhere.

use super::TestKind;
use crate::{
    condition::Id,
    ir::{
        emit::{self, Emitter},
        facts,
        read::Reader,
    },
    machine::Operator::{Lt, Sub},
    mlir::{Builder, Op, Value},
};

pub struct Absolute;

impl TestKind for Absolute {
    fn read(&self, reader: &mut Reader, op: Op) -> Option<Vec<Id>> {
        let value = reader.read(op.operand(0))?;
        let zero = reader.graph.int(reader.graph.ty(value), 0);
        Some(vec![reader.graph.at_most(zero, value)])
    }

    fn expose(&self, _: &mut Emitter, op: Op, _: &[Id]) -> Vec<Value> {
        let (builder, value) = (Builder::before(op), op.operand(0));
        let zero = builder.integer(value.ty(), 0);
        let condition = emit::negation(builder, emit::comparison(builder, Lt, value, zero));
        facts::choose(op.result(0), condition, [value, emit::binary(builder, Sub, zero, value)]);
        vec![condition]
    }
}
