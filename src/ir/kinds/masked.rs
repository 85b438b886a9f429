//! An operation under a mask. Its test is where the mask is made, so it has no condition itself,
//! and counts as a test only if no test makes its mask.

use super::{TestKind, Unreadable};
use crate::{
    condition::Id,
    ir::{emit::Emitter, facts, loops::Loop, masks, read::Reader, row::Role},
    mlir::{Op, Value},
};
use rustc_hash::FxHashSet;

pub struct Masked;

impl TestKind for Masked {
    fn is_test(&self, op: Op) -> bool {
        let (mut pending, mut seen) = (Vec::from_iter(masks::of(op)), FxHashSet::default());
        let mut is_variable = false;
        while let Some(mask) = pending.pop() {
            let maker = facts::unwrapped(mask).definition();
            is_variable |= maker.is_none_or(|op| op.operand_count() > 0);
            let Some(maker) = maker.filter(|&op| seen.insert(op)) else { continue };
            if maker.role() == Role::Test && Loop::around(maker).next().is_some() {
                return false;
            }
            pending.extend(
                maker
                    .operands()
                    .into_iter()
                    .filter(|it| it.ty().element().integer_bits() == Some(1)),
            );
        }
        is_variable
    }

    fn is_vector(&self) -> bool {
        true
    }

    fn read(&self, _: &mut Reader, _: Op) -> Option<Vec<Id>> {
        None
    }

    fn unreadable(&self, _: Op) -> Option<Unreadable> {
        Some(Unreadable::Mask)
    }

    fn expose(&self, _: &mut Emitter, _: Op, _: &[Id]) -> Vec<Value> {
        Vec::new()
    }
}
