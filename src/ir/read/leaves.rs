//! Reads what cannot be looked through as a variable, with the loop that it changes in.

use super::Reader;
use crate::{
    condition::{Dependence, Id, MAX_DEPTH, Variable},
    ir::{loops::Loop, motion, ops::OpKind},
    machine::{Interval, Range, ScalarType},
    mlir::{self, Value},
};

/// How many operations are looked through for a counter's increment or an invariant's inputs.
pub(super) const MAX_STEPS: u32 = 32;

#[derive(Clone, Copy, Debug)]
pub enum Source {
    Value(Value),
    /// The induction variable of an unsigned loop, extended with zeros.
    Unsigned(Value),
    /// A load that gives the same value in every iteration of the loop whose body it is in.
    InvariantLoad(Value),
    /// The length of one dimension of a tensor or a buffer.
    Size(Value, usize),
}

impl Source {
    pub fn value(self) -> Value {
        let (Self::Value(value)
        | Self::Unsigned(value)
        | Self::InvariantLoad(value)
        | Self::Size(value, _)) = self;
        value
    }
}

impl Reader {
    pub(super) fn opaque(&mut self, value: Value, ty: ScalarType) -> Id {
        let definition = value.definition();
        let (depth, source) = match definition.and_then(depth_of_invariant_load) {
            Some(depth) => (depth, Source::InvariantLoad(value)),
            None => (depth_of(value, &mut { MAX_STEPS }), Source::Value(value)),
        };
        let mut variable = Variable::new(ty, Dependence::data(depth.min(MAX_DEPTH)));
        match definition.as_ref().map(|op| (op.kind(), *op)) {
            Some((OpKind::MemRefDim | OpKind::TensorDim, _)) => {
                variable.range = Range::Int(Interval::new(0, ty.greatest()))
            }
            Some((OpKind::Search, op)) => {
                if let (Some(lower), Some(upper)) =
                    (self.read(op.operand(0)), self.read(op.operand(1)))
                {
                    variable.range = self.graph.range(lower).hull(self.graph.range(upper));
                }
            }
            _ => {}
        }
        let id = self.graph.variable(variable);
        self.sources.insert(id, source);
        id
    }
}

/// The depth of the innermost loop that `value` cannot be hoisted out of.
pub(super) fn depth_of(value: Value, steps: &mut u32) -> u32 {
    match value.definition() {
        Some(op) if *steps > 0 && motion::is_hoistable(op) => {
            *steps -= 1;
            op.operands().into_iter().map(|operand| depth_of(operand, steps)).max().unwrap_or(0)
        }
        _ => value.block().first().map_or(0, |op| Loop::around(op).count() as u32),
    }
}

/// The depth just outside the loop, if `op` is a load that every iteration runs, with one result.
fn depth_of_invariant_load(op: mlir::Op) -> Option<u32> {
    if !matches!(op.kind(), OpKind::Load | OpKind::AffineLoad | OpKind::TensorExtract) {
        return None;
    }
    let it = Loop::new(op.parent()?)?;
    let outside = it.depth() - 1;
    if op.operands().into_iter().any(|operand| depth_of(operand, &mut { MAX_STEPS }) > outside) {
        return None;
    }
    let ops = it.op.walk();
    let is_store = |op: &mlir::Op| matches!(op.kind(), OpKind::Store | OpKind::AffineStore);
    let mut before =
        ops.iter().skip(1).take_while(|&&other| other != op).filter(|other| other.next().is_some());
    let is_reached = before.all(|other| is_store(other) || !motion::has_effect(*other));
    let writes = |&other: &mlir::Op| may_write(other, op.operand(0));
    (is_reached && (op.is(OpKind::TensorExtract) || !ops.iter().any(writes))).then_some(outside)
}

/// Upstream's answer, which does not know that globals are distinct or constant.
pub fn may_write(op: mlir::Op, buffer: Value) -> bool {
    let global =
        |buffer: Value| buffer.definition().filter(|op| op.is(OpKind::GetGlobal))?.symbol("name");
    let read = global(buffer);
    let written = matches!(op.kind(), OpKind::Store | OpKind::AffineStore)
        .then(|| global(op.operand(1)))
        .flatten();
    let is_apart = read.is_some_and(|read| {
        read.attribute("constant").is_some() || written.is_some_and(|written| written != read)
    });
    !is_apart
        && !op.has_only_nested_effects()
        && !op.is_memory_effect_free()
        && op.may_write(buffer)
}
