//! The kinds of test: which conditions each has, and how they are made visible to facts.
//!
//! A comparison is its own condition. A minimum, a switch and an `affine.if` have none in the IR,
//! so comparisons are added beside them, and tied to them by a choice or by assumptions.

pub mod remainder;

use super::{
    arith::Wrap,
    emit::{self, Emitter, Site},
    facts,
    loops::{self, Loop},
    read::Reader,
};
use crate::{
    condition::Id,
    machine::Op,
    mlir::{self, Builder, Remark, Value},
    partition::{Declined, cuts::Test, estimate},
};
use remainder::Remainder;
use std::cmp::Ordering;

#[derive(Clone, Copy)]
enum Form {
    Comparison,
    /// A branch or a select on a flag that a loop carries.
    Flag,
    /// A minimum or a maximum, of two operands or of the results of a map.
    Extreme(Op),
    Absolute,
    AffineIf,
    Switch,
    Remainder(Remainder),
}

fn form(op: mlir::Op) -> Option<Form> {
    Some(match op.name() {
        "arith.cmpi" | "arith.cmpf" | "index.cmp" => Form::Comparison,
        "arith.trunci" | "arith.index_cast" if op.result(0).ty().integer_bits() == Some(1) => {
            Form::Comparison
        }
        "arith.minsi" | "index.mins" | "affine.min" => Form::Extreme(Op::Min),
        "arith.maxsi" | "index.maxs" | "affine.max" => Form::Extreme(Op::Max),
        "arith.minui" | "index.minu" => Form::Extreme(Op::MinU),
        "arith.maxui" | "index.maxu" => Form::Extreme(Op::MaxU),
        "math.absi" => Form::Absolute,
        "scf.if" | "arith.select" if is_carried(op.operand(0)) => Form::Flag,
        "affine.if" => Form::AffineIf,
        "scf.index_switch" => Form::Switch,
        _ => return None,
    })
}

fn is_carried(value: Value) -> bool {
    value.definition().is_none() && value.block().parent().and_then(Loop::new).is_some()
}

pub fn is_test(op: mlir::Op) -> bool {
    form(op).is_some()
}

/// An operation that tests indices, with its conditions.
pub struct TestOp {
    pub op: mlir::Op,
    pub tests: Vec<Test>,
    form: Form,
    /// For an extreme: its candidates, and whether each one after the first is the challenger,
    /// whose win the condition states, rather than the extreme of those before it.
    candidates: Vec<(Id, bool)>,
}

impl TestOp {
    pub fn read(reader: &mut Reader, op: mlir::Op, level: usize) -> Option<Self> {
        let form = if remainder::is_remainder(op) {
            Form::Remainder(Remainder::read(reader, op)?)
        } else {
            form(op)?
        };
        if loops::is_skipped(op) {
            op.location().remark(Remark::Missed, "kept", "the loop is marked interval.skip");
            return None;
        }
        let mut candidates = Vec::new();
        let conditions = match form {
            Form::Comparison => {
                let condition = reader.read(op.result(0))?;
                let top = reader.graph.as_negation(condition).unwrap_or(condition);
                // A test of a merged flag falls with the tests that set the flag.
                Some(vec![condition]).filter(|_| {
                    !matches!(reader.graph[top].op(), Some(Op::And | Op::Or | Op::Select))
                })?
            }
            Form::Flag => vec![reader.read(op.operand(0))?],
            Form::Extreme(extreme) => {
                let values = match op.attribute("map").and_then(|map| map.as_affine_map()) {
                    Some(map) => reader.affine_results(map, &op.operands())?,
                    None => op
                        .operands()
                        .into_iter()
                        .map(|value| reader.read(value))
                        .collect::<Option<_>>()?,
                };
                let (graph, mut best) = (&mut reader.graph, *values.first()?);
                candidates.push((best, false));
                let contest = |&next: &Id| {
                    let winner = graph.apply(extreme, &[best, next]);
                    let challenges = winner == next
                        || winner != best && estimate::wins_ties(graph, extreme, next, best);
                    let (a, b) = if challenges { (next, best) } else { (best, next) };
                    candidates.push((next, challenges));
                    best = winner;
                    let (less, operands) = losing(extreme, a, b);
                    let loses = graph.apply(less, &operands);
                    graph.not(loses)
                };
                values[1..].iter().map(contest).collect()
            }
            Form::Absolute => {
                let value = reader.read(op.operand(0))?;
                let zero = reader.graph.int(reader.graph.ty(value), 0);
                vec![reader.graph.at_most(zero, value)]
            }
            Form::AffineIf => reader.constraints(op)?,
            Form::Switch => reader.cases(op)?,
            Form::Remainder(remainder) => remainder.conditions(reader)?,
        };
        let graph = &reader.graph;
        let is_variable = op.operands().iter().any(|operand| operand.as_constant().is_none());
        let is_relevant = |&id: &Id| {
            graph.dependence(id).has_index() || graph.as_bool(id).is_some() && is_variable
        };
        if !conditions.iter().any(is_relevant) {
            let is_data = conditions.iter().any(|&id| graph.depth(id) > 0);
            op.location().remark(
                Remark::Missed,
                "kept",
                if is_data { Declined::DependsOnData } else { Declined::NoIndex },
            );
            return None;
        }
        let hint = match form {
            Form::Comparison => hint(op.result(0)),
            Form::AffineIf | Form::Remainder(_) => Some(true),
            _ => None,
        };
        let tests =
            conditions.into_iter().map(|condition| Test { condition, level, hint }).collect();
        Some(Self { op, tests, form, candidates })
    }

    /// A value for each condition, defined by an operation next to the test, which is in `it`.
    pub fn expose(&self, reader: &mut Reader, it: Loop) -> Vec<Value> {
        let op = self.op;
        let (mut emitter, site) = (Emitter::new(reader, it), Site::before(op));
        let builder = site.builder();
        match self.form {
            Form::Comparison => vec![op.result(0)],
            Form::Flag => {
                op.set_operand(0, own_copy(builder, op.operand(0)));
                vec![op.operand(0)]
            }
            Form::Absolute => {
                let (value, zero) = (op.operand(0), builder.integer(op.operand(0).ty(), 0));
                let condition =
                    emit::negation(builder, emit::comparison(builder, Op::Lt, value, zero));
                wrap_in_choice(
                    op.result(0),
                    condition,
                    [value, emit::binary(builder, Op::Sub, zero, value)],
                );
                vec![condition]
            }
            Form::Extreme(extreme) => {
                // An operand may be an extreme that is about to go, so it must not be computed again.
                for operand in op.operands() {
                    emitter.reader.read(operand).inspect(|&id| emitter.trust(id, operand));
                }
                let emit = |&(id, _): &(Id, bool)| emitter.emit_as(id, op.result(0).ty(), &site);
                let values = if op.dialect() == "affine" {
                    self.candidates.iter().map(emit).collect()
                } else {
                    op.operands()
                };
                let mut best = values[0];
                let contest = |at: usize| {
                    let (a, b) =
                        if self.candidates[at].1 { (values[at], best) } else { (best, values[at]) };
                    let (less, [left, right]) = losing(extreme, a, b);
                    let condition =
                        emit::negation(builder, emit::comparison(builder, less, left, right));
                    let winner = if at + 1 == values.len() {
                        op.result(0)
                    } else {
                        emit::binary(builder, extreme, a, b)
                    };
                    best = wrap_in_choice(winner, condition, [a, b]);
                    condition
                };
                (1..values.len()).map(contest).collect()
            }
            Form::Remainder(remainder) => {
                let (conditions, mut result) = (self.emit(&mut emitter, &site), op.result(0));
                for (period, &condition) in remainder.periods().zip(&conditions) {
                    let mut value = remainder.dividend;
                    if period == 1 {
                        let operands = [value, remainder.divisor];
                        value = Wrap::NSW.build(builder, "arith.subi", &operands, value.ty());
                    }
                    result = wrap_in_choice(result, condition, [value, result]);
                }
                conditions
            }
            Form::AffineIf | Form::Switch => {
                let conditions = self.emit(&mut emitter, &site);
                let join = |op| {
                    conditions
                        .iter()
                        .copied()
                        .reduce(|a, b| emit::binary(builder, op, a, b))
                        .expect("there is a condition")
                };
                let arms = if let Form::AffineIf = self.form {
                    let holds = join(Op::And);
                    vec![holds, emit::negation(builder, holds)]
                } else {
                    [emit::negation(builder, join(Op::Or))]
                        .into_iter()
                        .chain(conditions.iter().copied())
                        .collect()
                };
                for (region, arm) in op.regions().zip(arms) {
                    let first = region.entry().and_then(|block| block.first());
                    let finish = || {
                        builder
                            .at_end(region.add_block(&[], builder.location))
                            .op("affine.yield", &[])
                            .build()
                    };
                    facts::assume(Builder::before(first.unwrap_or_else(finish)), arm);
                }
                conditions
            }
        }
    }

    fn emit(&self, emitter: &mut Emitter, site: &Site) -> Vec<Value> {
        let emit = |test: &Test| own_copy(site.builder(), emitter.emit(test.condition, site));
        self.tests.iter().map(emit).collect()
    }
}

/// `condition` as the result of a new operation, since it may be shared or come from further out.
fn own_copy(builder: Builder, condition: Value) -> Value {
    emit::binary(builder, Op::And, condition, builder.integer(condition.ty(), 1))
}

/// The comparison that says that `a` loses to `b`.
fn losing<T>(extreme: Op, a: T, b: T) -> (Op, [T; 2]) {
    let less = if matches!(extreme, Op::Min | Op::Max) { Op::Lt } else { Op::LtU };
    (less, if matches!(extreme, Op::Min | Op::MinU) { [b, a] } else { [a, b] })
}

fn wrap_in_choice(value: Value, condition: Value, arms: [Value; 2]) -> Value {
    let (uses, definition) = (value.uses(), value.definition().expect("an extreme is a result"));
    let after = Builder {
        location: definition.location(),
        ..Builder::before(definition.next().expect("a terminator follows"))
    };
    let choice = facts::choice(after, value, condition, arms);
    uses.into_iter().for_each(|(user, at)| user.set_operand(at, choice));
    choice
}

/// The value of a comparison under which the code around it goes on to do more with memory.
fn hint(condition: Value) -> Option<bool> {
    let [(user, _)] = condition.uses()[..] else { return None };
    let size = |region: usize| {
        let ops = user.region(region).blocks().flat_map(|block| block.ops());
        ops.filter(|op| !op.is_memory_effect_free()).count()
    };
    match user.name() {
        "arith.andi" | "cf.assert" => Some(true),
        "arith.ori" => Some(false),
        "scf.if" => Some(size(0).cmp(&size(1))).filter(|order| order.is_ne()).map(Ordering::is_gt),
        _ => None,
    }
}
