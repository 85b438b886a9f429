//! An `scf.index_switch` has a condition for each case. Its first region is the default.
//!
//! One with many cases has a single condition instead: that the selector lies between the least
//! case and the greatest. Elsewhere the default runs.

use super::{TestKind, emit_beside};
use crate::{
    condition::Id,
    ir::{
        emit::{self, Emitter},
        facts,
        read::Reader,
    },
    machine::Operator::{Eq, Or},
    mlir::{Builder, Op, Value},
    plan::costs,
};
use itertools::Itertools;

pub struct Switch;

impl TestKind for Switch {
    fn read(&self, reader: &mut Reader, op: Op) -> Option<Vec<Id>> {
        let selector = reader.read(op.operand(0))?;
        let (graph, cases) = (&mut reader.graph, op.attribute("cases")?.as_integers()?);
        let ty = graph.ty(selector);
        let fitting = |case: i64| Some(i128::from(case)).filter(|&case| ty.wrap(case) == case);
        let cases: Vec<_> = cases.into_iter().map(fitting).collect::<Option<_>>()?;
        if is_long(op) {
            let (least, greatest) = cases.into_iter().minmax().into_option()?;
            let [least, greatest] = [least, greatest].map(|case| graph.int(ty, case));
            let sides = [graph.at_most(least, selector), graph.at_most(selector, greatest)];
            return Some(vec![graph.all(sides)]);
        }
        let is_selected = |case| {
            let case = graph.int(ty, case);
            graph.apply(Eq, &[selector, case])
        };
        Some(cases.into_iter().map(is_selected).collect())
    }

    fn expose(&self, emitter: &mut Emitter, op: Op, conditions: &[Id]) -> Vec<Value> {
        let (builder, cases) = (Builder::before(op), emit_beside(emitter, op, conditions));
        let assumed = if is_long(op) {
            [vec![builder.integer(cases[0].ty(), -1)], cases.repeat(op.regions().count() - 1)]
        } else {
            [vec![emit::negation(builder, emit::joined(builder, Or, &cases))], cases.clone()]
        };
        facts::assume_in_regions(op, &assumed.concat());
        cases
    }

    fn arms(&self, reader: &mut Reader, op: Op) -> Option<Vec<Id>> {
        let cases = self.read(reader, op).filter(|_| !is_long(op))?;
        let misses = cases.iter().map(|&case| reader.graph.not(case)).collect_vec();
        Some([reader.graph.all(misses)].into_iter().chain(cases).collect())
    }
}

fn is_long(switch: Op) -> bool {
    switch.regions().count() - 1 > costs::MAX_LABELS
}
