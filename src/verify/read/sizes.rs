//! The sizes of tensors and buffers, from the operations that make them.

use super::{
    MAX_NESTING, Origin, Translated, Translator,
    leaves::{Key, is_input},
};
use crate::{
    ir::{
        loops::{DYNAMIC, LoopKind},
        ops::OpKind,
        row::Shapes,
    },
    machine::Operator,
    mlir::{self, Value},
};

impl Translator {
    pub(super) fn size(&mut self, shaped: Value, dimension: usize) -> Option<Translated> {
        if let Some(length) = *shaped.ty().shape()?.get(dimension)? {
            return Some(self.int(self.index, length.into()));
        } else if let Some(&size) = self.known.sizes.get(&(shaped, dimension)) {
            return Some(size);
        }
        self.nesting += 1;
        let found = (self.nesting <= MAX_NESTING).then(|| self.made(shaped, dimension)).flatten();
        self.nesting -= 1;
        let size = found.unwrap_or_else(|| {
            let kind = if is_input(shaped) { Origin::Input } else { Origin::Unread };
            let size = self.leaf(Key::Size(shaped, dimension), shaped, kind, self.index, &[]);
            self.defined(size)
        });
        self.known.sizes.insert((shaped, dimension), size);
        Some(size)
    }

    fn made(&mut self, shaped: Value, dimension: usize) -> Option<Translated> {
        let Some(op) = shaped.definition() else {
            let op = shaped.block().parent()?;
            let indices = shaped.block().arguments().len().checked_sub(op.result_count())?;
            return self.kept(op, shaped.position().checked_sub(indices)?, dimension);
        };
        let dynamic = shaped.ty().shape()?[..dimension].iter().filter(|it| it.is_none()).count();
        match (op.kind(), op.row().shapes) {
            (_, Some(Shapes::Creates)) => self.read(op.operand(dynamic)),
            (_, Some(Shapes::Slices)) => self.read(*op.operand_groups()[2].get(dynamic)?),
            (OpKind::TensorCast | OpKind::MemRefCast, _) => self.size(op.operand(0), dimension),
            (OpKind::Mask, _) => {
                self.size(op.body().terminator().operand(shaped.position()), dimension)
            }
            (OpKind::Pad, _) => {
                let (low, high) = (
                    self.padding(op, 1, "static_low", dimension)?,
                    self.padding(op, 2, "static_high", dimension)?,
                );
                let (source, both) =
                    (self.size(op.operand(0), dimension)?, self.apply(Operator::Add, low, high));
                Some(self.apply(Operator::Add, source, both))
            }
            _ if LoopKind::of(op).is_some() => self.kept(op, shaped.position(), dimension),
            _ => self.size(shaped.destination()?, dimension),
        }
    }

    fn padding(
        &mut self,
        pad: mlir::Op,
        group: usize,
        name: &str,
        dimension: usize,
    ) -> Option<Translated> {
        let amounts = pad.attribute(name)?.as_integers()?;
        let dynamic = amounts[..dimension].iter().filter(|&&it| it == DYNAMIC).count();
        match amounts[dimension] {
            DYNAMIC => self.read(pad.operand_groups()[group][dynamic]),
            amount => Some(self.int(self.index, amount.into())),
        }
    }

    /// The size of what a loop carries, if an iteration that starts with that size ends with it.
    fn kept(&mut self, op: mlir::Op, result: usize, dimension: usize) -> Option<Translated> {
        let kind = LoopKind::of(op)
            .filter(|it| matches!(it, LoopKind::For | LoopKind::AffineFor | LoopKind::Forall))?;
        let size =
            self.size(op.operand(op.operand_count() - op.result_count() + result), dimension)?;
        if kind == LoopKind::Forall {
            return Some(size);
        }
        let before = self.known.clone();
        self.known.sizes.insert((op.body().argument(result + 1), dimension), size);
        let next = self.size(op.body().terminator().operand(result), dimension);
        if next.is_some_and(|next| next.value == size.value) {
            return Some(size);
        }
        self.known = before;
        None
    }
}
