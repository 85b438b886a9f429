//! A branch or a select on a flag that a loop carries, such as one that only the first iteration
//! finds set. Any other condition of theirs is a test where it is computed.

use super::{TestKind, own_copy};
use crate::{
    condition::Id,
    ir::{emit::Emitter, loops::Loop, read::Reader},
    mlir::{Op, Value},
};

pub struct Flag;

impl TestKind for Flag {
    fn is_test(&self, op: Op) -> bool {
        let flag = op.operand(0);
        flag.definition().is_none() && flag.block().parent().and_then(Loop::new).is_some()
    }

    fn read(&self, reader: &mut Reader, op: Op) -> Option<Vec<Id>> {
        Some(vec![reader.read(op.operand(0))?])
    }

    fn expose(&self, _: &mut Emitter, op: Op, _: &[Id]) -> Vec<Value> {
        op.set_operand(0, own_copy(op, op.operand(0)));
        vec![op.operand(0)]
    }

    fn arms(&self, reader: &mut Reader, op: Op) -> Option<Vec<Id>> {
        let condition = reader.read(op.operand(0))?;
        Some(vec![condition, reader.graph.not(condition)])
    }
}
