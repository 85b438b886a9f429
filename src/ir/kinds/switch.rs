//! An `scf.index_switch` has a condition for each case. Its first region is the default.

use super::{TestKind, emit_beside};
use crate::{
    condition::Id,
    ir::{
        emit::{self, Emitter},
        facts,
        read::{MAX_HEIGHT, Reader},
    },
    machine::Op::{Eq, Or},
    mlir::{Builder, Op, Value},
};
use itertools::Itertools;

pub struct Switch;

impl TestKind for Switch {
    fn read(&self, reader: &mut Reader, op: Op) -> Option<Vec<Id>> {
        let selector = reader.read(op.operand(0))?;
        let (graph, cases) = (&mut reader.graph, op.attribute("cases")?.as_integers()?);
        let ty = graph.ty(selector);
        let is_selected = |case: i64| {
            let case = Some(i128::from(case)).filter(|&case| ty.wrap(case) == case)?;
            let case = graph.int(ty, case);
            Some(graph.apply(Eq, &[selector, case]))
        };
        // Each case makes the default's condition one operation taller.
        (cases.len() <= MAX_HEIGHT as usize)
            .then(|| cases.into_iter().map(is_selected).collect())?
    }

    fn expose(&self, emitter: &mut Emitter, op: Op, conditions: &[Id]) -> Vec<Value> {
        let (builder, cases) = (Builder::before(op), emit_beside(emitter, op, conditions));
        let default = emit::negation(builder, emit::joined(builder, Or, &cases));
        facts::assume_in_regions(op, &[&[default], &cases[..]].concat());
        cases
    }

    fn arms(&self, reader: &mut Reader, op: Op) -> Option<Vec<Id>> {
        let cases = self.read(reader, op)?;
        let misses = cases.iter().map(|&case| reader.graph.not(case)).collect_vec();
        Some([reader.graph.all(misses)].into_iter().chain(cases).collect())
    }
}
