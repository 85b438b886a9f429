//! Reads which region of a branch runs, and the values that the branch merges.

use super::{Reader, Source};
use crate::{
    condition::Id,
    ir::{loops::Loop, row::Role},
    mlir,
};

impl Reader {
    /// For each region of a branch: when it is the one that runs.
    pub fn arms(&mut self, op: mlir::Op) -> Option<Vec<Id>> {
        op.row().test.filter(|_| op.role() == Role::Branch)?.arms(self, op)
    }

    pub(super) fn merged(&mut self, op: mlir::Op, result: usize) -> Option<Id> {
        let mut arms = self.arms(op)?;
        let yielded =
            op.regions().map(|region| self.read(region.entry()?.terminator().operand(result)));
        let mut values: Vec<_> = yielded.collect::<Option<_>>()?;
        if (Loop::around(op).count() as u32) < self.open_branches_from {
            let is_local =
                |id| self.source(id).map(Source::value).is_some_and(|value| value.is_inside(op));
            if self.graph.variables_in(values.iter().copied()).into_iter().any(is_local) {
                return None;
            }
        }
        // The first region is the default of a switch, and as good a default as any for an `if`.
        let (_, default) = (arms.remove(0), values.remove(0));
        Some(
            arms.into_iter()
                .zip(values)
                .fold(default, |rest, (arm, value)| self.graph.select(arm, value, rest)),
        )
    }
}
