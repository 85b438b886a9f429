//! A comparison of vectors is its own condition, and its facts hold for each of its lanes.

use super::{TestKind, Unreadable};
use crate::{
    condition::Id,
    ir::{emit::Emitter, read::Reader},
    mlir::{Op, Value},
};

pub struct Lanes;

impl TestKind for Lanes {
    fn is_vector(&self) -> bool {
        true
    }

    fn read(&self, reader: &mut Reader, op: Op) -> Option<Vec<Id>> {
        Some(vec![reader.lanewise(op)?])
    }

    fn unreadable(&self, op: Op) -> Option<Unreadable> {
        Some(if op.result(0).ty().is_scalable() { Unreadable::Scalable } else { Unreadable::Lanes })
    }

    fn expose(&self, _: &mut Emitter, op: Op, _: &[Id]) -> Vec<Value> {
        vec![op.result(0)]
    }
}
