//! The value and the poison of each operation of `arith`, `index`, `math` and `affine`.
//!
//! A division that is undefined counts as poison, so a cut that could trap is a flaw.

use super::{Reader, Scalar};
use crate::{
    ir::{
        arith::{Predicate, Sign, Wrap},
        loops::DYNAMIC,
        marks,
        ops::OpKind,
    },
    machine::{self, Op, Relation, Type},
    mlir::{self, AffineExpr, AffineKind, AffineMap, Value},
    verify::term::{Head, Term},
};
use itertools::Itertools;

/// The predicates of `arith.cmpf`, as the outcomes for which they hold.
const FLOAT_PREDICATES: [&str; 16] = [
    "", "=", ">", ">=", "<", "<=", "<>", "<=>", "?=", "?>", "?>=", "?<", "?<=", "?<>", "?", "?<=>",
];

impl Reader {
    pub(super) fn computed(
        &mut self,
        op: mlir::Op,
        result: usize,
        at: &[Term],
        ty: Type,
    ) -> Option<Scalar> {
        let map = || op.attribute("map")?.as_affine_map();
        match op.kind() {
            _ if op.is_constant() => {
                let (value, shape) = (op.constant_value()?, op.result(0).ty().lanes());
                let value = match (value.as_splat().or(shape.is_none().then_some(value)), ty) {
                    (Some(value), Type::Int(_)) => self.terms.int(ty, value.as_integer()?),
                    (Some(value), _) => {
                        self.terms.constant(ty, machine::Scalar::of_float(value.as_float()?))
                    }
                    (None, _) => self.element(value, &shape?, at, ty)?,
                };
                Some(self.defined(value))
            }
            OpKind::AffineApply | OpKind::AffineMin => {
                self.extreme(Op::Min, map()?, &op.operands())
            }
            OpKind::AffineMax => self.extreme(Op::Max, map()?, &op.operands()),
            OpKind::AffineDelinearize => self.delinearized(op, result),
            OpKind::AffineLinearize => self.linearized(op),
            _ if op.dialect().is_arithmetic() => {
                let operands = self.read_lanes(&op.operands(), at)?;
                self.arithmetic(op, ty, &operands)
            }
            _ => None,
        }
    }

    fn arithmetic(&mut self, op: mlir::Op, ty: Type, operands: &[Scalar]) -> Option<Scalar> {
        let is_strict =
            op.attribute("fastmath").is_none_or(|it| it.to_string().ends_with("<none>"));
        (is_strict && op.attribute("roundingmode").is_none()).then_some(())?;
        let resized = |this: &mut Self, a: Scalar, sign| Scalar {
            value: this.terms.resize(a.value, sign, ty),
            ..a
        };
        Some(match (op.kind(), operands) {
            (OpKind::Select, &[condition, a, b]) => self.select(condition, a, b),
            (OpKind::CmpI | OpKind::IndexCmp, &[a, b]) => {
                let Predicate { less, equal, greater, sign } = Predicate::of(op)?;
                let order = if sign == Sign::Signed { Op::Lt } else { Op::LtU };
                let outcomes = [(less, order, a, b), (equal, Op::Eq, a, b), (greater, order, b, a)];
                let outcomes = outcomes.into_iter().filter(|outcome| outcome.0);
                let outcomes = outcomes.map(|(_, op, a, b)| self.apply(op, a, b)).collect_vec();
                outcomes.into_iter().reduce(|a, b| self.apply(Op::Or, a, b))?
            }
            (OpKind::CmpF, &[a, b]) => {
                let outcomes = FLOAT_PREDICATES[op.attribute("predicate")?.as_integer()? as usize];
                let [less, equal, greater, unordered] =
                    ['<', '=', '>', '?'].map(|it| outcomes.contains(it));
                self.apply(Op::FCompare(Relation { less, equal, greater, unordered }), a, b)
            }
            // It stands for an `llvm.fmuladd` that the back end will take apart.
            (OpKind::Fma, &[a, b, c]) if op.attribute(marks::UNFUSED).is_some() => {
                let product = self.apply(Op::FMul, a, b);
                self.apply(Op::FAdd, product, c)
            }
            (OpKind::IndexCast | OpKind::IndexCastS, &[a]) => resized(self, a, Sign::Signed),
            (OpKind::IndexCastUI | OpKind::IndexCastU, &[a]) => resized(self, a, Sign::Unsigned),
            (OpKind::CeilDivUI | OpKind::IndexCeilDivU, &[a, b]) => {
                let [quotient, rest] =
                    [Op::DivU, Op::RemU].map(|op| self.checked(op, ty, &[a, b], Wrap::ANY));
                let one = self.int(ty, 1);
                let carry = self.apply(Op::MinU, rest, one);
                self.apply(Op::Add, quotient, carry)
            }
            _ => self.checked(op.row().meaning?, ty, operands, Wrap::of(op)),
        })
    }

    fn checked(&mut self, op: Op, ty: Type, operands: &[Scalar], flags: Wrap) -> Scalar {
        let values = operands.iter().map(|operand| operand.value).collect_vec();
        let is_exact = flags.nsw && matches!(op, Op::Add | Op::Sub | Op::Mul);
        let value =
            self.terms.add(if is_exact { Head::Exact(op) } else { Head::Apply(op) }, ty, &values);
        let mut needs = self.requirements(op, ty, &values);
        let signs = [Sign::Signed, Sign::Unsigned].into_iter().filter(|&it| flags.is_never_as(it));
        needs.extend(signs.map(|sign| self.does_not_wrap(op, sign, &values, value)));
        let is_defined = self.terms.all(needs);
        let own = self.terms.not(is_defined);
        Scalar { value, poison: self.terms.any(operands.iter().map(|it| it.poison).chain([own])) }
    }

    /// What an operation needs of its operands, whatever its flags.
    fn requirements(&mut self, op: Op, ty: Type, operands: &[Term]) -> Vec<Term> {
        let (terms, a, b) = (&mut self.terms, operands[0], operands[operands.len() - 1]);
        match op {
            Op::Shl | Op::Shr | Op::ShrU if ty != Type::BOOL => {
                vec![terms.with(Op::LtU, b, ty.bits().into())]
            }
            Op::Div | Op::FloorDiv | Op::CeilDiv | Op::Rem | Op::Mod | Op::DivU | Op::RemU => {
                let overflows = [terms.with(Op::Eq, a, ty.least()), terms.with(Op::Eq, b, -1)];
                let is_signed = terms.bool(!matches!(op, Op::DivU | Op::RemU));
                let traps =
                    [terms.all(overflows.into_iter().chain([is_signed])), terms.with(Op::Eq, b, 0)];
                traps.map(|trap| terms.not(trap)).into()
            }
            Op::ToInt | Op::ToIntU => {
                let (from, size) = (terms[a].ty, 2f64.powi(ty.bits() as i32));
                let (least, end) =
                    if op == Op::ToInt { (-size / 2.0, size / 2.0) } else { (0.0, size) };
                let [before, least, end] = [least - 1.0, least, end]
                    .map(|it| terms.constant(from, machine::Scalar::of_float(from.round(it))));
                // In a wide type, one less than the least integer rounds back to it.
                let above = if before == least { Relation::AT_LEAST } else { Relation::GREATER };
                vec![
                    terms.apply(Op::FCompare(above), [a, before]),
                    terms.apply(Op::FCompare(Relation::LESS), [a, end]),
                ]
            }
            _ => Vec::new(),
        }
    }

    fn does_not_wrap(&mut self, op: Op, sign: Sign, operands: &[Term], result: Term) -> Term {
        let terms = &mut self.terms;
        let undone = match (op, sign) {
            (Op::Truncate, _) => terms.resize(result, sign, terms[operands[0]].ty),
            (Op::Shl, Sign::Signed) => terms.apply(Op::Shr, [result, operands[1]]),
            (Op::Shl, Sign::Unsigned) => terms.apply(Op::ShrU, [result, operands[1]]),
            _ => return terms.add(Head::Fits(op, sign), Type::BOOL, operands),
        };
        terms.apply(Op::Eq, [undone, operands[0]])
    }

    pub(super) fn extreme(&mut self, op: Op, map: AffineMap, operands: &[Value]) -> Option<Scalar> {
        self.mapped(map, operands)?.into_iter().reduce(|a, b| self.apply(op, a, b))
    }

    pub(super) fn mapped(&mut self, map: AffineMap, operands: &[Value]) -> Option<Vec<Scalar>> {
        map.results().into_iter().map(|result| self.affine(result, operands, map.dims())).collect()
    }

    pub(super) fn affine(
        &mut self,
        expr: AffineExpr,
        operands: &[Value],
        dims: usize,
    ) -> Option<Scalar> {
        let (op, a, b) = match expr.kind() {
            AffineKind::Dim(at) => return self.read(operands[at]),
            AffineKind::Symbol(at) => return self.read(operands[dims + at]),
            AffineKind::Constant(value) => return Some(self.int(self.index, value.into())),
            AffineKind::Add(a, b) => (Op::Add, a, b),
            AffineKind::Mul(a, b) => (Op::Mul, a, b),
            AffineKind::Mod(a, b) => (Op::Mod, a, b),
            AffineKind::FloorDiv(a, b) => (Op::FloorDiv, a, b),
            AffineKind::CeilDiv(a, b) => (Op::CeilDiv, a, b),
        };
        let operands = [self.affine(a, operands, dims)?, self.affine(b, operands, dims)?];
        Some(self.checked(op, self.index, &operands, Wrap::ANY))
    }

    fn delinearized(&mut self, op: mlir::Op, result: usize) -> Option<Scalar> {
        let mut sizes = self.basis(op, &op.operands()[1..])?;
        let mut value = self.read(op.operand(0))?;
        for _ in result + 1..op.result_count() {
            value = self.checked(Op::FloorDiv, self.index, &[value, sizes.pop()?], Wrap::ANY);
        }
        Some(if result == 0 {
            value
        } else {
            self.checked(Op::Mod, self.index, &[value, sizes.pop()?], Wrap::ANY)
        })
    }

    fn linearized(&mut self, op: mlir::Op) -> Option<Scalar> {
        let [indices, dynamic] = &op.operand_groups()[..] else { return None };
        let (indices, sizes) = (self.read_all(indices)?, self.basis(op, dynamic)?);
        let (&first, others) = indices.split_first()?;
        let sizes = &sizes[sizes.len().checked_sub(others.len())?..];
        Some(others.iter().zip(sizes).fold(first, |outer, (&index, &size)| {
            let start = self.apply(Op::Mul, outer, size);
            self.apply(Op::Add, start, index)
        }))
    }

    fn basis(&mut self, op: mlir::Op, dynamic: &[Value]) -> Option<Vec<Scalar>> {
        let mut dynamic = dynamic.iter();
        let size = |size| match size {
            DYNAMIC => self.read(*dynamic.next()?),
            _ => Some(self.int(self.index, size.into())),
        };
        op.attribute("static_basis")?.as_integers()?.into_iter().map(size).collect()
    }
}
