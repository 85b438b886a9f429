//! Rewrites the index conditions in loops, and nothing else.
//!
//! ```text
//! before: i*i - 20*i + 100 < n && i < 50 && i < 60
//! after:  (i - 10)*(i - 10) < n && i < 50
//! ```
//!
//! The new form is built in place, from values that the old one passed poison on from, so it is
//! defined wherever the old one was. It is used only if it takes no more operations than it frees,
//! or if it takes `(x | y) < 0` apart for a split.

use super::{Options, ledger::Ledger, report::Note};
use crate::{
    condition::{Graph, Id},
    ir::{
        arith::{Predicate, Wrap},
        emit,
        facts::is_connective,
        loops, marks, motion,
        ops::OpKind,
        read::Reader,
    },
    machine::{self, ScalarType},
    mlir::{Builder, Op, Value},
};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

/// The most operations of one condition that are rewritten.
const MAX_OPERATIONS: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The conditions will run as they are left.
    Run,
    /// The conditions are about to be solved. One that is constant is left for its branch to go too.
    Split,
}

pub fn run(nest: Op, options: &Options, purpose: Purpose, ledger: &mut Ledger) {
    // A rewritten condition would lose its mark.
    let has_marks = nest.walk().iter().any(|op| op.attribute(marks::IGNORED).is_some());
    if has_marks || loops::is_too_deep(nest) {
        return;
    }
    let mut reader = options.reader(nest);
    for op in
        loops::contents(nest).into_iter().filter(|&op| !op.is_erased() && is_whole_condition(op))
    {
        if !loops::is_skipped(op) && rewrite(&mut reader, op, purpose).is_some() {
            ledger.note(op.location(), Note::Simplified);
        }
    }
}

fn is_whole_condition(op: Op) -> bool {
    (is_connective(op) || matches!(op.kind(), OpKind::CmpI | OpKind::IndexCmp))
        && op.result(0).uses().into_iter().any(|(user, _)| !is_connective(user))
}

fn rewrite(reader: &mut Reader, op: Op, purpose: Purpose) -> Option<()> {
    let old = reader.read(op.result(0))?;
    let graph = &mut reader.graph;
    let new = match purpose {
        Purpose::Run if graph.as_bool(old).is_some() => old,
        _ if !graph.dependence(old).has_index() => return None,
        Purpose::Run => graph.cheapen(old),
        Purpose::Split => {
            Some(graph.simplify(old)).filter(|&new| new != old && graph.as_bool(new).is_none())?
        }
    };

    let inputs = inputs(op)?;
    let mut values = FxHashMap::default();
    for &value in &inputs {
        // The first value of an expression is the one with the least behind it.
        if let Some(id) = reader.read(value) {
            values.entry(id).or_insert(value);
        }
    }
    let graph = &reader.graph;
    // A comparison absorbs its negation only if it is written again.
    if let Some(comparison) = negated_comparison(graph, new) {
        values.remove(&comparison);
    }
    let fresh =
        graph.reachable([new], |id| !values.contains_key(&id) && graph.as_scalar(id).is_none());
    fresh.iter().all(|&id| can_build(graph, id)).then_some(())?;
    let operands = fresh.iter().flat_map(|&id| graph[id].operands()).chain([&new]);
    let kept = operands.filter_map(|id| values.get(id).copied()).collect();
    let is_absorbed =
        |id| negated_comparison(graph, id).is_some_and(|inner| fresh.contains(&inner));
    let added = fresh.iter().filter(|&&id| !is_absorbed(id)).count();
    let freed = count_freed(op, &inputs, &kept);
    // Each of the tests that were folded into one may need a loop of its own.
    let comparisons = |root| {
        let logic = graph.reachable([root], |id| graph.ty(id) == ScalarType::BOOL);
        logic
            .into_iter()
            .filter(|&id| graph[id].op().is_some_and(machine::Operator::is_comparison))
            .count()
    };
    let is_taken_apart = purpose == Purpose::Split && comparisons(new) > comparisons(old);
    (added < freed || added == freed && new != old || is_taken_apart).then_some(())?;

    let mut writer = Writer { builder: Builder::before(op), graph, values };
    motion::replace(op, &[writer.write(new, None)]);
    Some(())
}

/// The values whose poison `op` would pass on, operands before their users.
fn inputs(op: Op) -> Option<Vec<Value>> {
    let strict_operands = |op: Op| match op.kind() {
        OpKind::Select => vec![op.operand(0)],
        OpKind::AffineApply => op.operands(),
        _ if op.dialect().is_arithmetic() => op.operands(),
        _ => Vec::new(),
    };
    let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending = op.operands().into_iter().map(|value| (value, false)).collect_vec();
    while let Some((value, is_ready)) = pending.pop() {
        if is_ready {
            order.push(value);
        } else if value.as_constant().is_none() && seen.insert(value) {
            (seen.len() <= MAX_OPERATIONS).then_some(())?;
            pending.push((value, true));
            let operands = value.definition().into_iter().flat_map(strict_operands);
            pending.extend(operands.map(|operand| (operand, false)));
        }
    }
    Some(order)
}

/// How many operations go with `op`, itself included, if the values in `kept` stay.
fn count_freed(op: Op, inputs: &[Value], kept: &FxHashSet<Value>) -> usize {
    let mut freed = FxHashSet::from_iter([op]);
    for value in inputs.iter().rev().filter(|value| !kept.contains(value)) {
        if value.uses().iter().all(|(user, _)| freed.contains(user)) {
            freed.extend(value.definition().filter(|op| op.is_memory_effect_free()));
        }
    }
    freed.len()
}

/// Whether `id` is one integer operation that is defined for all operands.
fn can_build(graph: &Graph, id: Id) -> bool {
    use machine::Operator::*;
    let (Some(op), operands) = graph[id].parts() else { return false };
    let amount = graph.as_int(operands[operands.len() - 1]);
    match op {
        _ if !operands.iter().all(|&operand| graph.ty(operand).is_integer()) => false,
        Div | FloorDiv | CeilDiv | DivU | Rem | RemU => amount.is_some_and(|by| by > 0),
        Shl | Shr | ShrU => amount.is_some_and(|by| (0..graph.ty(id).bits().into()).contains(&by)),
        Mod => false,
        _ => graph.ty(id).is_integer(),
    }
}

fn negated_comparison(graph: &Graph, id: Id) -> Option<Id> {
    let is_comparison =
        |op| matches!(op, machine::Operator::Eq | machine::Operator::Lt | machine::Operator::LtU);
    graph.as_negation(id).filter(|&inner| graph[inner].op().is_some_and(is_comparison))
}

/// Writes expressions in the types that the program uses, with the flags that they have.
struct Writer<'a> {
    builder: Builder,
    graph: &'a Graph,
    values: FxHashMap<Id, Value>,
}

impl Writer<'_> {
    /// `like` is a value whose type the result must have, since the graph knows no `index`.
    fn write(&mut self, id: Id, like: Option<Value>) -> Value {
        let ty = like.map(Value::ty);
        if let Some(constant) = self.graph.as_int(id) {
            return self
                .builder
                .integer(ty.unwrap_or(self.integer_type(self.graph.ty(id))), constant);
        }
        let value = self.values.get(&id).copied().unwrap_or_else(|| self.operation(id));
        self.values.insert(id, value);
        match ty.filter(|&ty| ty != value.ty()) {
            Some(ty) => self.builder.op(OpKind::IndexCast, &[value]).value(ty),
            None => value,
        }
    }

    fn operation(&mut self, id: Id) -> Value {
        use machine::Operator::*;
        let (graph, builder) = (self.graph, self.builder);
        if let Some(inner) =
            negated_comparison(graph, id).filter(|id| !self.values.contains_key(id))
        {
            let [a, b] = self.pair(graph[inner].operands());
            return Predicate::of_machine(graph[inner].op().expect("it is a comparison"))
                .negated()
                .build(builder, a, b);
        }
        match graph[id].parts() {
            (Some(Select), &[condition, a, b]) => {
                let (condition, [a, b]) = (self.write(condition, None), self.pair(&[a, b]));
                builder.op(OpKind::Select, &[condition, a, b]).value(a.ty())
            }
            (Some(op @ (Eq | Lt | LtU)), operands) => {
                let [a, b] = self.pair(operands);
                emit::comparison(builder, op, a, b)
            }
            (Some(op), operands @ [_, _]) => {
                let [a, b] = self.pair(operands);
                let value = emit::binary(builder, op, a, b);
                if let Some(op) = value.definition().filter(|_| graph[id].nsw) {
                    Wrap::NSW.set_on(op);
                }
                value
            }
            (_, operands) => {
                let mut value = self.write(operands[0], None);
                if value.ty().is_index() {
                    let ty = self.integer_type(graph.ty(operands[0]));
                    value = builder.op(OpKind::IndexCast, &[value]).value(ty);
                }
                emit::apply(builder, graph, id, &[value])
            }
        }
    }

    /// Two operands, in the type of the first that is not a constant.
    fn pair(&mut self, operands: &[Id]) -> [Value; 2] {
        let first = operands.iter().find(|&&id| self.graph.as_int(id).is_none());
        let like = first.map(|&id| self.write(id, None));
        [operands[0], operands[1]].map(|id| self.write(id, like))
    }

    fn integer_type(&self, ty: ScalarType) -> crate::mlir::Type {
        self.builder.context().integer_type(ty.bits())
    }
}
