//! Reads which region of a branch runs, and the values that the branch merges.

use super::{Reader, Source};
use crate::{condition::Id, ir::loops::Loop, machine::Op, mlir};

impl Reader {
    /// For each region of an `scf.if`, `affine.if` or `scf.index_switch`: when it is the one.
    pub fn arms(&mut self, op: mlir::Op) -> Option<Vec<Id>> {
        let condition = match op.name() {
            "scf.if" => self.read(op.operand(0))?,
            "affine.if" => {
                let constraints = self.constraints(op)?;
                self.graph.all(constraints)
            }
            "scf.index_switch" => {
                let cases = self.cases(op)?;
                let misses: Vec<_> = cases.iter().map(|&case| self.graph.not(case)).collect();
                return Some([self.graph.all(misses)].into_iter().chain(cases).collect());
            }
            _ => return None,
        };
        Some(vec![condition, self.graph.not(condition)])
    }

    /// The comparison for each case of an `scf.index_switch`.
    pub fn cases(&mut self, op: mlir::Op) -> Option<Vec<Id>> {
        let selector = self.read(op.operand(0))?;
        let (ty, cases) = (self.graph.ty(selector), op.attribute("cases")?.as_integers()?);
        let is_selected = |case: i64| {
            let case = Some(i128::from(case)).filter(|&case| ty.wrap(case) == case)?;
            let case = self.graph.int(ty, case);
            Some(self.graph.apply(Op::Eq, &[selector, case]))
        };
        // Each case makes the default's condition one operation taller.
        (cases.len() <= super::MAX_HEIGHT as usize)
            .then(|| cases.into_iter().map(is_selected).collect())?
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
