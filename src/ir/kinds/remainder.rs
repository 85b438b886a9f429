//! Finds the remainders that only wrap an index round, as at the edge of a torus.
//!
//! `(x + 1) % w` hides a test: for `x < w` it is `x + 1` in all iterations but the last. Where the
//! dividend is known to lie in one period, the division goes and the addresses are consecutive.

use super::{TestKind, emit_beside};
use crate::{
    condition::{Graph, Id, Polynomial},
    ir::{arith::Wrap, emit::Emitter, facts, ops::OpKind, read::Reader},
    machine::Operator,
    mlir::{self, Builder, Value},
    plan::costs,
};
use itertools::Itertools;

pub struct Remainder;

impl TestKind for Remainder {
    fn is_hidden(&self) -> bool {
        true
    }

    fn read(&self, reader: &mut Reader, op: mlir::Op) -> Option<Vec<Id>> {
        let is_tested = |(user, _): &(mlir::Op, usize)| user.is(OpKind::CmpI);
        let is_inner = |(sum, _): &(mlir::Op, usize)| {
            let mut users = sum.results().into_iter().flat_map(Value::uses);
            users.any(|(outer, _)| is_remainder(outer) && made_positive(outer).is_some())
        };
        if op.result(0).uses().iter().any(|user| is_tested(user) || is_inner(user)) {
            return None;
        }
        Wrapping::read(reader, op)?.conditions(reader)
    }

    fn hint(&self, _: mlir::Op) -> Option<bool> {
        Some(true)
    }

    fn expose(&self, emitter: &mut Emitter, op: mlir::Op, conditions: &[Id]) -> Vec<Value> {
        let wrapping = Wrapping::read(emitter.reader, op).expect("the test has been read");
        let (conditions, mut result) = (emit_beside(emitter, op, conditions), op.result(0));
        for (period, &condition) in wrapping.periods().zip(&conditions) {
            let mut value = wrapping.dividend;
            if period == 1 {
                let operands = [value, wrapping.divisor];
                value = Wrap::NSW.build(Builder::before(op), OpKind::SubI, &operands, value.ty());
            }
            result = facts::choose(result, condition, [value, result]);
        }
        conditions
    }
}

/// A remainder that is `dividend - periods * divisor` wherever that is below the divisor.
#[derive(Clone, Copy)]
struct Wrapping {
    dividend: Value,
    divisor: Value,
    /// The one period that is worth knowing, 0 or 1, unless both are.
    period: Option<i128>,
}

fn is_remainder(op: mlir::Op) -> bool {
    matches!(op.kind(), OpKind::RemSI | OpKind::RemUI)
}

impl Wrapping {
    fn read(reader: &mut Reader, op: mlir::Op) -> Option<Self> {
        let divisor = op.operand(1);
        let dividend = made_positive(op).unwrap_or(op.operand(0));
        let (a, d) = (reader.read(dividend)?, reader.read(divisor)?);
        let graph = &reader.graph;
        (graph.depth(d) == 0 && graph.ty(d).bits() > 2).then_some(())?;

        let (a, d) = (Polynomial::roughly(graph, a), Polynomial::roughly(graph, d));
        let (extent, offset) = extent_and_offset(graph, &a)?;
        let is_constant = |polynomial: &Polynomial| polynomial.as_constant().is_some();
        let period = match (d.as_constant(), extent.as_constant()) {
            (Some(d), Some(extent)) if d >= costs::LEAST_DIVISOR && extent <= d + d / 2 => {
                offset.as_constant().map(|offset| i128::from(offset > d - costs::LEAST_DIVISOR / 2))
            }
            (None, _) if is_constant(&offset) && is_constant(&extent.minus(&d).ok()?) => Some(0),
            (None, _) if is_constant(&offset) => return None,
            // Adding the divisor, as in `(i - pad + n) % n`, only keeps the dividend positive.
            (None, _) => {
                let rest = offset.minus(&d).ok()?;
                d.factors().all(|factor| !rest.factors().contains(&factor)).then_some(1)
            }
            _ => return None,
        };
        Some(Self { dividend, divisor, period })
    }

    fn periods(self) -> impl Iterator<Item = i128> {
        (0..2).filter(move |&period| self.period.is_none_or(|only| only == period))
    }

    /// For each of the periods, the condition that the dividend lies in it.
    fn conditions(self, reader: &mut Reader) -> Option<Vec<Id>> {
        let (a, d) = (reader.read(self.dividend)?, reader.read(self.divisor)?);
        let graph = &mut reader.graph;
        let condition = |period| {
            let [from, to] = [period, period + 1].map(|times| {
                Polynomial::of(graph, d).scaled(times).and_then(|edge| edge.exact(graph)).ok()
            });
            let sides = [graph.at_most(from?, a), graph.less(a, to?)];
            Some(graph.apply(Operator::And, &sides))
        };
        self.periods().map(condition).collect()
    }
}

/// `a`, if `op` is `(a % d + d) % d`.
fn made_positive(op: mlir::Op) -> Option<Value> {
    let (sum, divisor) = (op.operand(0).definition()?, op.operand(1));
    let is_exact = Wrap::of(sum).nsw;
    (sum.is(OpKind::AddI) && is_exact && sum.operands().contains(&divisor)).then_some(())?;
    let mut terms = sum.operands().into_iter().filter_map(Value::definition);
    Some(terms.find(|&it| is_remainder(it) && it.operand(1) == divisor)?.operand(0))
}

/// For a sum of indices and invariants: the number of iterations of its longest loop, and the
/// invariants.
fn extent_and_offset(graph: &Graph, sum: &Polynomial) -> Option<(Polynomial, Polynomial)> {
    let varies = |factors: &[Id]| factors.iter().any(|&factor| graph.depth(factor) > 0);
    let extent = |(factors, coefficient): (&[Id], i128)| {
        let (lower, upper) = graph.as_variable(*factors.iter().exactly_one().ok()?)?.bounds?;
        (coefficient.abs() == 1).then_some(())?;
        Polynomial::roughly(graph, upper).minus(&Polynomial::roughly(graph, lower)).ok()
    };
    let extents: Vec<_> =
        sum.terms().filter(|term| varies(term.0)).map(extent).collect::<Option<_>>()?;
    let longest =
        extents.into_iter().rev().max_by_key(|it| it.as_constant().unwrap_or(i128::MAX))?;
    Some((longest, sum.map_coefficients(|factors, c| if varies(factors) { 0 } else { c })))
}
