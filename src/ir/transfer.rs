//! One view of `vector.transfer_read` and `vector.transfer_write`.

use super::ops::OpKind;
use crate::mlir::{AffineExpr, AffineKind, Attribute, Op, Type, Value};

#[derive(Clone, Copy)]
pub struct Transfer {
    pub op: Op,
}

/// A dimension of the vector along which a transfer may run out of bounds.
#[derive(Clone, Copy)]
pub struct Overhang {
    /// Which dimension of the vector it is, and which of the tensor or buffer.
    pub lane: usize,
    pub dimension: usize,
    /// The number of the operand that it starts from.
    pub operand: usize,
    pub count: i64,
}

impl Transfer {
    pub fn new(op: Op) -> Option<Self> {
        matches!(op.kind(), OpKind::TransferRead | OpKind::TransferWrite).then_some(Self { op })
    }

    pub fn is_write(self) -> bool {
        self.op.is(OpKind::TransferWrite)
    }

    /// The number of the operand that is the tensor or buffer.
    pub fn base_operand(self) -> usize {
        self.is_write().into()
    }

    pub fn base(self) -> Value {
        self.op.operand(self.base_operand())
    }

    pub fn vector_type(self) -> Type {
        if self.is_write() { self.op.operand(0) } else { self.op.result(0) }.ty()
    }

    pub fn mask(self) -> Option<Value> {
        self.op.operand_groups().pop()?.pop()
    }

    pub fn set_mask(self, mask: Option<Value>) {
        let mut groups = self.op.operand_groups();
        groups[3] = mask.into_iter().collect();
        self.op.set_operand_groups(&groups);
    }

    /// What stands in a block with other operations: a `vector.mask` has room for only one.
    pub fn outermost(self) -> Op {
        self.op.parent().filter(|parent| parent.is(OpKind::Mask)).unwrap_or(self.op)
    }

    /// Whether it is not marked as in bounds, along a dimension that it does not broadcast.
    pub fn may_overhang(self) -> bool {
        self.in_bounds().contains(&false)
    }

    /// For each dimension of the vector that the map has: whether it is in bounds.
    fn in_bounds(self) -> Vec<bool> {
        let flags = self.op.attribute("in_bounds").and_then(Attribute::as_integers);
        let is_in = |(flag, along): (i64, Option<usize>)| flag != 0 || along.is_none();
        flags.unwrap_or_default().into_iter().zip(self.dimensions()).map(is_in).collect()
    }

    /// The dimension of the base that each of the vector lies along, unless it is a broadcast.
    fn dimensions(self) -> Vec<Option<usize>> {
        let map = self.op.attribute("permutation_map").and_then(Attribute::as_affine_map);
        let dimension = |result: AffineExpr| {
            if let AffineKind::Dim(at) = result.kind() { Some(at) } else { None }
        };
        map.into_iter().flat_map(|map| map.results()).map(dimension).collect()
    }

    pub fn set_in_bounds(self, overhang: Overhang) {
        let (context, mut flags) = (self.op.context(), self.in_bounds());
        flags[overhang.lane] = true;
        let flag = |flag: bool| Attribute::integer(context.integer_type(1), flag.into());
        let flags: Vec<_> = flags.into_iter().map(flag).collect();
        self.op.set_attribute("in_bounds", context.array(&flags));
    }

    /// Nothing for a scalable vector, or for a base whose elements are vectors.
    pub fn overhangs(self) -> Option<Vec<Overhang>> {
        let counts = self.vector_type().lanes()?;
        (!self.base().ty().element().is_vector()).then_some(())?;
        let overhang = |(lane, (is_in, dimension)): (usize, (bool, Option<usize>))| {
            let dimension = dimension.filter(|_| !is_in)?;
            let operand = self.base_operand() + 1 + dimension;
            Some(Overhang { lane, dimension, operand, count: counts[lane] })
        };
        Some(
            self.in_bounds()
                .into_iter()
                .zip(self.dimensions())
                .enumerate()
                .filter_map(overhang)
                .collect(),
        )
    }
}
