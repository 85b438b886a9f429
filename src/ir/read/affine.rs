//! Reads affine maps and sets. Their arithmetic wraps, as it does once it is lowered.

use super::Reader;
use crate::{
    condition::Id,
    ir::{loops::DYNAMIC, ops::OpKind},
    machine::{Operator, ScalarType},
    mlir::{self, AffineExpr, AffineKind, AffineMap, Value},
};

impl Reader {
    pub fn affine_results(&mut self, map: AffineMap, operands: &[Value]) -> Option<Vec<Id>> {
        let (dims, symbols) = operands.split_at(map.dims());
        map.results().into_iter().map(|result| self.affine(result, dims, symbols)).collect()
    }

    pub(super) fn affine_op(&mut self, op: mlir::Op, result: usize) -> Option<Id> {
        let combine = match op.kind() {
            OpKind::AffineApply | OpKind::AffineMin => Operator::Min,
            OpKind::AffineMax => Operator::Max,
            OpKind::AffineDelinearize => return self.delinearized(op, result),
            OpKind::AffineLinearize => return self.linearized(op),
            _ => return None,
        };
        self.affine_extreme(combine, op.attribute("map")?.as_affine_map()?, &op.operands())
    }

    fn delinearized(&mut self, op: mlir::Op, result: usize) -> Option<Id> {
        let sizes = self.inner_sizes(op, &op.operands()[1..], op.result_count())?;
        let mut value = self.read(op.operand(0))?;
        for &size in sizes[result..].iter().rev() {
            value = self.graph.apply(Operator::FloorDiv, &[value, size]);
        }
        Some(
            result
                .checked_sub(1)
                .map_or(value, |at| self.graph.apply(Operator::Mod, &[value, sizes[at]])),
        )
    }

    fn linearized(&mut self, op: mlir::Op) -> Option<Id> {
        let [indices, dynamic] = &op.operand_groups()[..] else { return None };
        let sizes = self.inner_sizes(op, dynamic, indices.len())?;
        let first = self.read(*indices.first()?)?;
        indices[1..].iter().zip(sizes).try_fold(first, |outer, (&index, size)| {
            let operands = [self.graph.apply(Operator::Mul, &[outer, size]), self.read(index)?];
            Some(self.graph.apply(Operator::Add, &operands))
        })
    }

    /// The sizes in the basis of `op` for all but the outermost of `count` indices.
    fn inner_sizes(&mut self, op: mlir::Op, dynamic: &[Value], count: usize) -> Option<Vec<Id>> {
        let mut dynamic = dynamic.iter();
        let size = |size| match size {
            DYNAMIC => self.read(*dynamic.next()?),
            _ => Some(self.graph.int(ScalarType::Int(self.index_bits), size.into())),
        };
        let sizes = op.attribute("static_basis")?.as_integers()?.into_iter().map(size);
        let mut sizes: Vec<_> = sizes.collect::<Option<_>>()?;
        Some(sizes.split_off((sizes.len() + 1).checked_sub(count.max(1))?))
    }

    pub(super) fn affine_extreme(
        &mut self,
        combine: Operator,
        map: AffineMap,
        operands: &[Value],
    ) -> Option<Id> {
        self.affine_results(map, operands)?
            .into_iter()
            .reduce(|a, b| self.graph.apply(combine, &[a, b]))
    }

    pub fn affine(&mut self, expr: AffineExpr, dims: &[Value], symbols: &[Value]) -> Option<Id> {
        let (op, a, b) = match expr.kind() {
            AffineKind::Dim(at) => return self.read(dims[at]),
            AffineKind::Symbol(at) => return self.read(symbols[at]),
            AffineKind::Constant(value) => {
                return Some(self.graph.int(ScalarType::Int(self.index_bits), value.into()));
            }
            AffineKind::Add(a, b) => (Operator::Add, a, b),
            AffineKind::Mul(a, b) => (Operator::Mul, a, b),
            AffineKind::Mod(a, b) => (Operator::Mod, a, b),
            AffineKind::FloorDiv(a, b) => (Operator::FloorDiv, a, b),
            AffineKind::CeilDiv(a, b) => (Operator::CeilDiv, a, b),
        };
        let operands = [self.affine(a, dims, symbols)?, self.affine(b, dims, symbols)?];
        Some(self.graph.apply(op, &operands))
    }
}
