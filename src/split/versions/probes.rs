//! Computes, before a nest, what one chosen iteration of it would.

use super::{
    loads::Loads,
    memory::{self, MAX_STEPS},
};
use crate::{
    ir::{
        arith::{Predicate, Sign},
        emit::{self, binary},
        ops::OpKind,
    },
    machine::Operator::{Add, And, DivU, MaxU, Mul, ShrU, Sub},
    mlir::{Attribute, Builder, Op, Type, Value},
    raise::pointers,
};
use itertools::Itertools;

/// Which iteration of each loop a value is computed for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Probe {
    /// The first of this loop, whatever those around it are at.
    FirstOf(Op),
    First,
    Middle,
    Last,
    /// The first or the last of this loop, and the other end of those around it.
    Corner {
        inner: Op,
        is_last: bool,
    },
}

impl Probe {
    /// The iterations in which to look for an operation under a test of the indices.
    pub fn all_for(op: Op, root: Op) -> Vec<Self> {
        let around = op.ancestors().take_while(|&it| it != root).collect_vec();
        match around.iter().filter(|it| it.is(OpKind::For)).collect_vec()[..] {
            [&inner, _, ..] if around.iter().any(|it| it.is(OpKind::If)) => {
                let [a, b] = [false, true].map(|is_last| Self::Corner { inner, is_last });
                vec![Self::First, Self::Middle, Self::Last, a, b]
            }
            _ => vec![Self::First, Self::Middle, Self::Last],
        }
    }

    /// Where it is in the loop `op`.
    fn within(self, op: Op) -> Self {
        match self {
            Self::FirstOf(it) if it == op => Self::First,
            Self::Corner { inner, is_last } if is_last == (inner == op) => Self::Last,
            Self::Corner { .. } => Self::First,
            _ => self,
        }
    }
}

impl Loads {
    /// Whether `op` runs in the probed iteration of a nest that always runs to its end.
    pub(super) fn reaches(&self, op: Op, probe: Probe) -> Option<Value> {
        let mut conditions = vec![self.builder.integer(op.context().integer_type(1), 1)];
        for (inner, outer) in [op]
            .into_iter()
            .chain(op.ancestors())
            .tuple_windows()
            .take_while(|&(_, outer): &(Op, Op)| outer != self.root)
        {
            conditions.extend(match outer.kind() {
                OpKind::For => Some(self.is_entered(outer, probe)?),
                OpKind::If => Some(self.takes_arm(
                    outer,
                    usize::from(inner.block() != outer.body()),
                    probe,
                )?),
                _ => return None,
            });
        }
        Some(emit::joined(self.builder, And, &conditions))
    }

    pub(super) fn is_entered(&self, op: Op, probe: Probe) -> Option<Value> {
        let [lower, upper] = [0, 1].map(|at| self.value(op.operand(at), probe, &mut { MAX_STEPS }));
        let (sign, lower, upper) = (Sign::of_loop(op), lower?, upper?);
        Some(match sign.constant(lower).zip(sign.constant(upper)) {
            Some((lower, upper)) => {
                self.builder.integer(op.context().integer_type(1), (lower < upper).into())
            }
            None => {
                emit::freeze(self.builder, Predicate::below(sign).build(self.builder, lower, upper))
            }
        })
    }

    pub(super) fn takes_arm(&self, op: Op, arm: usize, probe: Probe) -> Option<Value> {
        let holds =
            emit::freeze(self.builder, self.value(op.operand(0), probe, &mut { MAX_STEPS })?);
        Some(if arm == 0 { holds } else { emit::negation(self.builder, holds) })
    }

    /// Computes before the root what `value` is in the probed iteration, if that gets to it.
    pub(super) fn value(&self, value: Value, probe: Probe, steps: &mut u32) -> Option<Value> {
        let value = origin(value, self.root);
        if !value.is_inside(self.root) {
            return Some(value);
        }
        *steps = steps.checked_sub(1)?;
        let Some(op) = value.definition() else { return self.argument(value, probe, steps) };
        if memory::is_load(op) {
            return self.exact_value(op);
        }
        memory::is_pure(op).then_some(())?;
        let operands = op.operands().into_iter().map(|it| self.value(it, probe, steps));
        let operands: Vec<_> = operands.collect::<Option<_>>()?;
        let copy = self.builder.copy(op);
        copy.set_operands(&operands);
        Some(copy.result(value.position()))
    }

    fn argument(&self, value: Value, probe: Probe, steps: &mut u32) -> Option<Value> {
        let (op, at) = (value.block().parent()?, value.position());
        let (place, is_first) = (probe.within(op), probe.within(op) == Probe::First);
        match op.kind() {
            OpKind::While if is_first => self.value(op.operand(at), probe, steps),
            OpKind::For if is_first => {
                self.value(op.operand(if at == 0 { 0 } else { at + 2 }), probe, steps)
            }
            OpKind::For if at == 0 && matches!(place, Probe::Middle | Probe::Last) => {
                let [lower, upper, step] =
                    [0, 1, 2].map(|at| self.value(op.operand(at), probe, steps));
                let (builder, lower, one) =
                    (self.builder, lower?, self.builder.integer(value.ty(), 1));
                // A loop that is not entered may have any step.
                let step = binary(builder, MaxU, emit::freeze(builder, step?), one);
                let mut distance = binary(builder, Sub, binary(builder, Sub, upper?, lower), one);
                if place == Probe::Middle {
                    distance = binary(builder, ShrU, distance, one);
                }
                Some(binary(
                    builder,
                    Add,
                    lower,
                    binary(builder, Mul, binary(builder, DivU, distance, step), step),
                ))
            }
            _ => None,
        }
    }
}

/// Looks through an argument of the second region of an `scf.while` in `root`, to the value that
/// the first region passes to it.
pub fn origin(value: Value, root: Op) -> Value {
    let is_passed =
        |op: &Op| op.is(OpKind::While) && value.block() != op.body() && root.contains(*op);
    let owner = value.block().parent().filter(|op| value.definition().is_none() && is_passed(op));
    owner.map_or(value, |op| op.body().terminator().operand(value.position() + 1))
}

/// What stands for a value that was not loaded. The guard may compute with it, so it is no poison.
pub fn zero(builder: Builder, ty: Type) -> Value {
    match ty {
        _ if ty.integer_bits().is_some() || ty.is_index() => builder.integer(ty, 0),
        _ if ty.float_bits().is_some() => builder.constant(Attribute::float(ty, 0.0), ty),
        _ if pointers::is_pointer_type(ty) => builder.op(OpKind::LlvmZero, &[]).value(ty),
        _ => builder.op(OpKind::Poison, &[]).value(ty),
    }
}
