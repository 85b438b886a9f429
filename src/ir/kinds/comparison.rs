//! A comparison, or a truncation to one bit, is its own condition.

use super::TestKind;
use crate::{
    condition::Id,
    ir::{emit::Emitter, ops::OpKind, read::Reader, row::Role},
    machine::Operator::{And, Or, Select},
    mlir::{Op, Value},
};
use std::cmp::Ordering;

pub struct Comparison;

impl TestKind for Comparison {
    fn is_test(&self, op: Op) -> bool {
        op.role() == Role::Test || op.result(0).ty().integer_bits() == Some(1)
    }

    fn read(&self, reader: &mut Reader, op: Op) -> Option<Vec<Id>> {
        let condition = reader.read(op.result(0))?;
        let top = reader.graph.as_negation(condition).unwrap_or(condition);
        // `flag != 0`, after `flag = a && b`, goes when `a` and `b` do and needs no facts.
        let is_merged = matches!(reader.graph[top].op(), Some(And | Or | Select));
        (!is_merged).then(|| vec![condition])
    }

    /// The value under which the code goes on to do more with memory.
    fn hint(&self, op: Op) -> Option<bool> {
        let [(user, _)] = op.result(0).uses()[..] else { return None };
        let accesses = |region: usize| {
            let ops = user.region(region).blocks().flat_map(|block| block.ops());
            ops.filter(|op| !op.is_memory_effect_free()).count()
        };
        match user.kind() {
            OpKind::AndI | OpKind::Assert => Some(true),
            OpKind::OrI => Some(false),
            OpKind::If => {
                Some(accesses(0).cmp(&accesses(1))).filter(|it| it.is_ne()).map(Ordering::is_gt)
            }
            _ => None,
        }
    }

    fn expose(&self, _: &mut Emitter, op: Op, _: &[Id]) -> Vec<Value> {
        vec![op.result(0)]
    }
}
