//! One test of a nest, with the conditions that its kind reads.

use crate::{
    condition::{Dependence, Id},
    ir::{
        emit::Emitter,
        kinds::{self, TestKind},
        loops::{self, Loop},
        read::Reader,
    },
    mlir::{Op, Value},
    partition::{
        Declined,
        cuts::{Claim, Fact, Test},
    },
    split::{ledger::Ledger, report::Reason},
};
use itertools::Itertools;

pub struct Found {
    pub op: Op,
    /// One for each condition.
    pub tests: Vec<Test>,
    kind: &'static dyn TestKind,
}

impl Found {
    /// Reads `op`, which is in the loop numbered `level`, if it is a test that facts might decide.
    pub fn read(reader: &mut Reader, op: Op, level: usize, ledger: &mut Ledger) -> Option<Self> {
        let kind = kinds::of(op)?;
        if loops::is_skipped(op) && !kind.is_hidden() {
            ledger.keep_test(op.location(), Reason::Skipped);
            return None;
        }
        let Some(conditions) = kind.read(reader, op) else {
            kind.unreadable(op)
                .inspect(|&it| ledger.keep_test(op.location(), Reason::Unreadable(it)));
            return None;
        };
        let graph = &reader.graph;
        // A condition that ranges decide needs no index, unless it only compares constants.
        let is_variable = op.operands().iter().any(|operand| operand.as_constant().is_none());
        // The lanes of a vector are no loop that could be split.
        let depth = Loop::around(op).count() as u32;
        let is_relevant = |&id: &Id| {
            let uses = |depth| graph.dependence(id).overlaps(Dependence::index(depth));
            (1..=depth).any(uses) || graph.as_bool(id).is_some() && is_variable
        };
        if !conditions.iter().any(is_relevant) {
            let is_data = conditions.iter().any(|&id| graph.dependence(id).data_depth() > 0);
            let declined = if is_data { Declined::DependsOnData } else { Declined::NoIndex };
            ledger.keep_test(op.location(), Reason::Unsolved(declined));
            return None;
        }
        let hint = kind.hint(op);
        let tests = conditions.into_iter().map(|condition| Test { condition, level, hint });
        Some(Self { op, tests: tests.collect(), kind })
    }

    /// `fact` without what it says to no purpose. The planner takes an unknown piece for a border.
    pub fn useful_part(&self, mut fact: Fact) -> Fact {
        if let Claim::Pieces(pattern) = &mut fact.claim
            && self.kind.is_one_sided()
            && pattern.pieces.contains(&Some(true))
        {
            pattern.pieces.iter_mut().for_each(|piece| *piece = piece.filter(|&holds| holds));
        }
        fact
    }

    /// A value for each condition, next to the test, which is in `it`.
    pub fn expose(&self, reader: &mut Reader, it: Loop) -> Vec<Value> {
        let conditions = self.tests.iter().map(|test| test.condition).collect_vec();
        self.kind.expose(&mut Emitter::new(reader, it), self.op, &conditions)
    }
}
