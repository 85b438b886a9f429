//! Reads the sizes of tensors and buffers, through slices, pads, updates and loops.

use super::{
    Reader, Source,
    leaves::{MAX_STEPS, depth_of},
};
use crate::{
    condition::{Dependence, Id, MAX_DEPTH, Variable},
    ir::{
        loops::{DYNAMIC, Loop, LoopKind},
        ops::OpKind,
        row::Shapes,
    },
    machine::{Interval, Operator, Range, ScalarType},
    mlir::{self, Value},
};

/// How many operations are followed back to the value that has given a tensor its shape.
const MAX_UPDATES: u32 = 256;

impl Reader {
    /// The length of one dimension of a tensor or a buffer.
    pub fn size(&mut self, shaped: Value, dimension: usize) -> Option<Id> {
        self.size_as(shaped, dimension, None)
    }

    /// Reads a `memref.dim` or a `tensor.dim`.
    pub(super) fn dim(&mut self, op: mlir::Op) -> Option<Id> {
        self.size_as(op.operand(0), op.operand(1).as_constant()?.try_into().ok()?, Some(op))
    }

    /// `dim` is an operation that computes the size, if there is one.
    fn size_as(&mut self, shaped: Value, dimension: usize, dim: Option<mlir::Op>) -> Option<Id> {
        let ty = ScalarType::Int(self.index_bits);
        let mut last = shaped;
        for value in origins(shaped, &mut { MAX_UPDATES }) {
            if let Some(length) = *value.ty().shape()?.get(dimension)? {
                return Some(self.graph.int(ty, length.into()));
            }
            last = value;
        }
        if let Some(size) =
            self.sizes.get(&(last, dimension)).copied().or_else(|| self.made_with(last, dimension))
        {
            return Some(size);
        }
        let depth = depth_of(last, &mut { MAX_STEPS }).min(MAX_DEPTH);
        let range = Range::Int(Interval::new(0, ty.greatest()));
        let size =
            self.graph.variable(Variable { range, ..Variable::new(ty, Dependence::data(depth)) });
        // Only an operation before the nest is sure to be in scope wherever the size is needed.
        let dim =
            dim.filter(|dim| dim.block() == last.block() && Loop::around(*dim).next().is_none());
        let source = dim.map_or(Source::Size(last, dimension), |dim| Source::Value(dim.result(0)));
        self.sources.insert(size, source);
        self.sizes.insert((last, dimension), size);
        Some(size)
    }

    /// A dynamic size, from the operands of the operation that makes `shaped`.
    fn made_with(&mut self, shaped: Value, dimension: usize) -> Option<Id> {
        let op = shaped.definition()?;
        let earlier = shaped.ty().shape()?[..dimension].iter().filter(|it| it.is_none()).count();
        match op.row().shapes? {
            Shapes::Creates => self.read(op.operand(earlier)),
            Shapes::Slices => self.read(*op.operand_groups()[2].get(earlier)?),
            _ if op.is(OpKind::Pad) => {
                let source = self.size(op.operand(0), dimension)?;
                [(1, "static_low"), (2, "static_high")].into_iter().try_fold(
                    source,
                    |sum, (group, name)| {
                        let amounts = op.attribute(name)?.as_integers()?;
                        let earlier =
                            amounts[..dimension].iter().filter(|&&it| it == DYNAMIC).count();
                        let amount = match amounts[dimension] {
                            DYNAMIC => self.read(op.operand_groups()[group][earlier])?,
                            amount => self.graph.int(self.graph.ty(sum), amount.into()),
                        };
                        Some(self.graph.apply(Operator::Add, &[sum, amount]))
                    },
                )
            }
            _ => None,
        }
    }
}

/// `shaped`, and then each earlier value that is known to have its shape.
fn origins(shaped: Value, steps: &mut u32) -> Vec<Value> {
    std::iter::successors(Some(shaped), |&value| origin(value, steps)).collect()
}

fn origin(value: Value, steps: &mut u32) -> Option<Value> {
    *steps = steps.checked_sub(1)?;
    let Some(op) = value.definition() else {
        let op = value.block().parent().filter(|&op| LoopKind::of(op).is_some())?;
        let indices = op.body().arguments().len().checked_sub(op.result_count())?;
        return carried(op, value.position().checked_sub(indices)?, steps);
    };
    match op.kind() {
        OpKind::TensorCast | OpKind::MemRefCast => {
            Some(op.operand(0)).filter(|source| source.ty().shape().is_some())
        }
        OpKind::Mask => Some(op.body().terminator().operand(value.position())),
        _ if LoopKind::of(op).is_some() => carried(op, value.position(), steps),
        _ => value.destination(),
    }
}

/// What a loop starts its result `at` from, if no iteration changes the shape.
fn carried(op: mlir::Op, at: usize, steps: &mut u32) -> Option<Value> {
    let kind = LoopKind::of(op)?;
    if kind == LoopKind::Forall {
        return Some(op.operand(op.operand_count() - op.result_count() + at));
    }
    let it = Loop::new(op).filter(|it| it.is_sequential())?;
    let (argument, mut next) = (op.body().argument(at + 1), op.body().terminator().operand(at));
    while next != argument {
        next = origin(
            Some(next).filter(|next| next.definition().is_some() || next.block() != op.body())?,
            steps,
        )?;
    }
    Some(it.header().inits[at])
}
