//! Reads affine maps and sets. Their arithmetic wraps, as it does once it is lowered.

use super::Reader;
use crate::{
    condition::Id,
    machine::{Op, Type},
    mlir::{self, AffineExpr, AffineKind, AffineMap, Value},
};

impl Reader {
    pub fn affine_results(&mut self, map: AffineMap, operands: &[Value]) -> Option<Vec<Id>> {
        let (dims, symbols) = operands.split_at(map.dims());
        map.results().into_iter().map(|result| self.affine(result, dims, symbols)).collect()
    }

    /// The comparisons that must all hold for an `affine.if` to take its first branch.
    pub fn constraints(&mut self, op: mlir::Op) -> Option<Vec<Id>> {
        let (set, operands) = (op.attribute("condition")?.as_integer_set()?, op.operands());
        let (dims, symbols) = operands.split_at(set.dims());
        let constraint = |(expr, is_equality)| {
            let value = self.affine(expr, dims, symbols)?;
            let zero = self.graph.int(self.graph.ty(value), 0);
            Some(if is_equality {
                self.graph.apply(Op::Eq, &[value, zero])
            } else {
                self.graph.at_most(zero, value)
            })
        };
        set.constraints().into_iter().map(constraint).collect()
    }

    pub(super) fn affine_op(&mut self, op: mlir::Op) -> Option<Id> {
        let combine = match op.name() {
            "affine.apply" | "affine.min" => Op::Min,
            "affine.max" => Op::Max,
            _ => return None,
        };
        self.affine_extreme(combine, op.attribute("map")?.as_affine_map()?, &op.operands())
    }

    pub(super) fn affine_extreme(
        &mut self,
        combine: Op,
        map: AffineMap,
        operands: &[Value],
    ) -> Option<Id> {
        self.affine_results(map, operands)?
            .into_iter()
            .reduce(|a, b| self.graph.apply(combine, &[a, b]))
    }

    fn affine(&mut self, expr: AffineExpr, dims: &[Value], symbols: &[Value]) -> Option<Id> {
        let (op, a, b) = match expr.kind() {
            AffineKind::Dim(at) => return self.read(dims[at]),
            AffineKind::Symbol(at) => return self.read(symbols[at]),
            AffineKind::Constant(value) => {
                return Some(self.graph.int(Type::Int(self.index_bits), value.into()));
            }
            AffineKind::Add(a, b) => (Op::Add, a, b),
            AffineKind::Mul(a, b) => (Op::Mul, a, b),
            AffineKind::Mod(a, b) => (Op::Mod, a, b),
            AffineKind::FloorDiv(a, b) => (Op::FloorDiv, a, b),
            AffineKind::CeilDiv(a, b) => (Op::CeilDiv, a, b),
        };
        let operands = [self.affine(a, dims, symbols)?, self.affine(b, dims, symbols)?];
        Some(self.graph.apply(op, &operands))
    }
}
