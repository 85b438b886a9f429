//! Reads the operations of `arith`, `index` and `math`.

use super::Reader;
use crate::{
    condition::{Id, Kind, Node},
    ir::{
        arith::{Predicate, Sign, Wrap},
        marks,
        ops::OpKind,
    },
    machine::{Operator, Relation, Scalar, ScalarType},
    mlir,
};

impl Reader {
    pub(super) fn arithmetic(&mut self, op: mlir::Op, ty: ScalarType) -> Option<Id> {
        if op.is_constant() {
            return self.literal(op.constant_value()?, ty);
        }
        op.dialect().is_arithmetic().then_some(())?;
        let operands: Vec<_> =
            op.operands().into_iter().map(|value| self.read(value)).collect::<Option<_>>()?;
        self.applied(op, ty, &operands)
    }

    pub(super) fn literal(&mut self, value: mlir::Attribute, ty: ScalarType) -> Option<Id> {
        Some(match ty {
            ScalarType::Int(_) => self.graph.int(ty, value.as_integer()?),
            _ => self.graph.constant(ty, Scalar::of_float(value.as_float()?)),
        })
    }

    /// What `op` makes of `operands`, which stand for its own or for one lane of them.
    pub(super) fn applied(&mut self, op: mlir::Op, ty: ScalarType, operands: &[Id]) -> Option<Id> {
        // With fast-math flags or another rounding mode, the result is not the one we compute.
        let is_exact = op
            .attribute("fastmath")
            .is_none_or(|flags| flags == op.context().parse_attribute("#arith.fastmath<none>"))
            && op.attribute("roundingmode").is_none();
        let has_floats =
            !ty.is_integer() || operands.iter().any(|&id| !self.graph.ty(id).is_integer());
        (is_exact && (self.reads_floats || !has_floats)).then_some(())?;
        let graph = &mut self.graph;
        Some(match (op.kind(), operands) {
            (OpKind::CmpI | OpKind::IndexCmp, &[a, b]) => {
                let Predicate { less, equal, greater, sign } = Predicate::of(op)?;
                let order = if sign == Sign::Signed { Operator::Lt } else { Operator::LtU };
                let (op, operands, holds) = match () {
                    () if less == greater => (Operator::Eq, [a, b], equal),
                    () if equal == greater => (order, [a, b], less),
                    () => (order, [b, a], greater),
                };
                let comparison = graph.apply(op, &operands);
                graph.is(comparison, holds)
            }
            (OpKind::CmpF, _) => {
                let predicate = op.attribute("predicate")?.as_integer()?;
                graph.apply(
                    Operator::FCompare(RELATIONS[usize::try_from(predicate).ok()?]),
                    operands,
                )
            }
            // It stands for an `llvm.fmuladd` that the back end will take apart.
            (OpKind::Fma, &[a, b, c]) if op.attribute(marks::UNFUSED).is_some() => {
                let product = graph.apply(Operator::FMul, &[a, b]);
                graph.apply(Operator::FAdd, &[product, c])
            }
            (OpKind::IndexCast | OpKind::IndexCastS, &[a]) => graph.resize(Operator::Extend, a, ty),
            (OpKind::IndexCastUI | OpKind::IndexCastU, &[a]) => {
                graph.resize(Operator::ExtendU, a, ty)
            }
            (OpKind::CeilDivUI | OpKind::IndexCeilDivU, &[a, b]) => {
                let [zero, one] = [0, 1].map(|value| graph.int(ty, value));
                let (is_zero, before) =
                    (graph.apply(Operator::Eq, &[a, zero]), graph.apply(Operator::Sub, &[a, one]));
                let quotient = graph.apply(Operator::DivU, &[before, b]);
                let rounded = graph.apply(Operator::Add, &[quotient, one]);
                graph.select(is_zero, zero, rounded)
            }
            _ => {
                // `check=true` cannot tell which lanes are poison.
                let nsw = Wrap::of(op).nsw && !op.result(0).ty().is_vector();
                let mut node = Node::new(Kind::Apply(op.row().meaning?), ty, operands);
                if let (Some(Operator::Shl), &[a, amount]) = node.parts()
                    && let Some(amount) = graph
                        .as_int(amount)
                        .filter(|amount| (0..i128::from(ty.bits()) - 1).contains(amount))
                {
                    node =
                        Node::new(Kind::Apply(Operator::Mul), ty, &[a, graph.int(ty, 1 << amount)]);
                }
                node.nsw = nsw
                    && matches!(
                        node.op(),
                        Some(Operator::Add | Operator::Sub | Operator::Mul | Operator::Truncate)
                    );
                graph.add(node)
            }
        })
    }
}

/// The predicates of `arith.cmpf`, in the order of its enumeration.
pub const RELATIONS: [Relation; 16] = {
    // Bits: less, equal, greater, unordered.
    let masks = [0, 2, 4, 6, 1, 3, 5, 7, 10, 12, 14, 9, 11, 13, 8, 15];
    let mut relations = [Relation::LESS; 16];
    let mut at = 0;
    while at < masks.len() {
        let mask = masks[at];
        relations[at] = Relation {
            less: mask & 1 != 0,
            equal: mask & 2 != 0,
            greater: mask & 4 != 0,
            unordered: mask & 8 != 0,
        };
        at += 1;
    }
    relations
};
