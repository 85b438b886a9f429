//! A minimum or a maximum, of two operands or of the results of a map.
//!
//! Each candidate after the first has a contest with the extreme of those before it. In
//! `min(a, b, c)` the conditions are `a <= b` and `min(a, b) <= c`, or their mirror images.

use super::TestKind;
use crate::{
    condition::Id,
    ir::{
        emit::{self, Emitter},
        facts,
        ops::OpKind,
        read::Reader,
    },
    machine,
    mlir::{AffineExpr, AffineKind, AffineMap, Builder, Op, Value},
    partition::estimate,
    plan::costs,
};
use itertools::Itertools;

/// Holds `Min`, `Max`, `MinU` or `MaxU`.
pub struct Extreme(pub machine::Operator);

struct Contest {
    /// The favourite is not beaten.
    condition: Id,
    /// The favourite, which wins a tie, is the new candidate.
    favours_next: bool,
}

impl TestKind for Extreme {
    fn read(&self, reader: &mut Reader, op: Op) -> Option<Vec<Id>> {
        let candidates = candidates(reader, op)?;
        Some(self.contests(reader, &candidates).iter().map(|it| it.condition).collect())
    }

    fn expose(&self, emitter: &mut Emitter, op: Op, _: &[Id]) -> Vec<Value> {
        let candidates = candidates(emitter.reader, op).expect("the test has been read");
        let contests = self.contests(emitter.reader, &candidates);
        let builder = Builder::before(op);
        let values = match op.attribute("map").and_then(|map| map.as_affine_map()) {
            Some(map) => map.results().into_iter().map(|it| applied(op, map, it)).collect_vec(),
            None => op.operands(),
        };
        let mut best = values[0];
        let expose = |(at, contest): (usize, &Contest)| {
            let next = values[at + 1];
            let (a, b) = if contest.favours_next { (next, best) } else { (best, next) };
            let (less, [left, right]) = self.losing(a, b);
            let condition = emit::negation(builder, emit::comparison(builder, less, left, right));
            let is_last = at + 1 == contests.len();
            let winner = if is_last { op.result(0) } else { emit::binary(builder, self.0, a, b) };
            best = facts::choose(winner, condition, [a, b]);
            condition
        };
        contests.iter().enumerate().map(expose).collect()
    }
}

impl Extreme {
    fn contests(&self, reader: &mut Reader, candidates: &[Id]) -> Vec<Contest> {
        let (graph, mut best) = (&mut reader.graph, candidates[0]);
        let contest = |&next: &Id| {
            let winner = graph.apply(self.0, &[best, next]);
            let favours_next = winner == next
                || winner != best && estimate::wins_ties(graph, &costs::SOLVER, self.0, next, best);
            let (a, b) = if favours_next { (next, best) } else { (best, next) };
            best = winner;
            let (less, operands) = self.losing(a, b);
            let loses = graph.apply(less, &operands);
            Contest { condition: graph.not(loses), favours_next }
        };
        candidates[1..].iter().map(contest).collect()
    }

    /// The comparison that says that `a` loses to `b`.
    fn losing<T>(&self, a: T, b: T) -> (machine::Operator, [T; 2]) {
        use machine::Operator::*;
        let less = if matches!(self.0, Min | Max) { Lt } else { LtU };
        (less, if matches!(self.0, Min | MinU) { [b, a] } else { [a, b] })
    }
}

fn candidates(reader: &mut Reader, op: Op) -> Option<Vec<Id>> {
    let candidates = match op.attribute("map").and_then(|map| map.as_affine_map()) {
        Some(map) => reader.affine_results(map, &op.operands())?,
        None => op.operands().into_iter().map(|value| reader.read(value)).collect::<Option<_>>()?,
    };
    (!candidates.is_empty()).then_some(candidates)
}

/// One result of the map of `op`. It stays affine, so that upstream can still bound it.
fn applied(op: Op, map: AffineMap, result: AffineExpr) -> Value {
    let (builder, ty) = (Builder::before(op), op.result(0).ty());
    match result.kind() {
        AffineKind::Constant(value) => builder.integer(ty, value.into()),
        AffineKind::Dim(at) => op.operand(at),
        AffineKind::Symbol(at) => op.operand(map.dims() + at),
        _ => {
            let map =
                AffineMap::new(op.context(), map.dims(), map.inputs() - map.dims(), &[result]);
            builder
                .op(OpKind::AffineApply, &op.operands())
                .attribute("map", map.attribute())
                .value(ty)
        }
    }
}
