//! The value and the poison of each operation of `arith`, `index`, `math` and `affine`.
//!
//! A division that is undefined counts as poison, so a cut that could trap is a flaw.

use super::{Translated, Translator};
use crate::{
    ir::{
        arith::{Predicate, Sign, Wrap},
        loops::DYNAMIC,
        marks,
        ops::OpKind,
    },
    machine::{self, Operator, Relation, ScalarType},
    mlir::{self, AffineExpr, AffineKind, AffineMap, Value},
    verify::term::{Symbol, Term},
};
use itertools::Itertools;

/// The predicates of `arith.cmpf`, as the outcomes for which they hold.
const FLOAT_PREDICATES: [&str; 16] = [
    "", "=", ">", ">=", "<", "<=", "<>", "<=>", "?=", "?>", "?>=", "?<", "?<=", "?<>", "?", "?<=>",
];

impl Translator {
    pub(super) fn computed(
        &mut self,
        op: mlir::Op,
        result: usize,
        at: &[Term],
        ty: ScalarType,
    ) -> Option<Translated> {
        let map = || op.attribute("map")?.as_affine_map();
        match op.kind() {
            _ if op.is_constant() => {
                let (value, shape) = (op.constant_value()?, op.result(0).ty().lanes());
                let value = match (value.as_splat().or(shape.is_none().then_some(value)), ty) {
                    (Some(value), ScalarType::Int(_)) => self.terms.int(ty, value.as_integer()?),
                    (Some(value), _) => {
                        self.terms.constant(ty, machine::Scalar::of_float(value.as_float()?))
                    }
                    (None, _) => self.element(value, &shape?, at, ty)?,
                };
                Some(self.defined(value))
            }
            OpKind::AffineApply | OpKind::AffineMin => {
                self.extreme(Operator::Min, map()?, &op.operands())
            }
            OpKind::AffineMax => self.extreme(Operator::Max, map()?, &op.operands()),
            OpKind::AffineDelinearize => self.delinearized(op, result),
            OpKind::AffineLinearize => self.linearized(op),
            _ if op.dialect().is_arithmetic() => {
                let operands = self.read_lanes(&op.operands(), at)?;
                self.arithmetic(op, ty, &operands)
            }
            _ => None,
        }
    }

    fn arithmetic(
        &mut self,
        op: mlir::Op,
        ty: ScalarType,
        operands: &[Translated],
    ) -> Option<Translated> {
        let is_strict =
            op.attribute("fastmath").is_none_or(|it| it.to_string().ends_with("<none>"));
        (is_strict && op.attribute("roundingmode").is_none()).then_some(())?;
        let resized = |this: &mut Self, a: Translated, sign| Translated {
            value: this.terms.resize(a.value, sign, ty),
            ..a
        };
        Some(match (op.kind(), operands) {
            (OpKind::Select, &[condition, a, b]) => self.select(condition, a, b),
            (OpKind::CmpI | OpKind::IndexCmp, &[a, b]) => {
                let Predicate { less, equal, greater, sign } = Predicate::of(op)?;
                let order = if sign == Sign::Signed { Operator::Lt } else { Operator::LtU };
                let outcomes =
                    [(less, order, a, b), (equal, Operator::Eq, a, b), (greater, order, b, a)];
                let outcomes = outcomes.into_iter().filter(|outcome| outcome.0);
                let outcomes = outcomes.map(|(_, op, a, b)| self.apply(op, a, b)).collect_vec();
                outcomes.into_iter().reduce(|a, b| self.apply(Operator::Or, a, b))?
            }
            (OpKind::CmpF, &[a, b]) => {
                let outcomes = FLOAT_PREDICATES[op.attribute("predicate")?.as_integer()? as usize];
                let [less, equal, greater, unordered] =
                    ['<', '=', '>', '?'].map(|it| outcomes.contains(it));
                self.apply(Operator::FCompare(Relation { less, equal, greater, unordered }), a, b)
            }
            // It stands for an `llvm.fmuladd` that the back end will take apart.
            (OpKind::Fma, &[a, b, c]) if op.attribute(marks::UNFUSED).is_some() => {
                let product = self.apply(Operator::FMul, a, b);
                self.apply(Operator::FAdd, product, c)
            }
            (OpKind::IndexCast | OpKind::IndexCastS, &[a]) => resized(self, a, Sign::Signed),
            (OpKind::IndexCastUI | OpKind::IndexCastU, &[a]) => resized(self, a, Sign::Unsigned),
            (OpKind::CeilDivUI | OpKind::IndexCeilDivU, &[a, b]) => {
                let [quotient, rest] = [Operator::DivU, Operator::RemU]
                    .map(|op| self.checked(op, ty, &[a, b], Wrap::ANY));
                let one = self.int(ty, 1);
                let carry = self.apply(Operator::MinU, rest, one);
                self.apply(Operator::Add, quotient, carry)
            }
            _ => self.checked(op.row().meaning?, ty, operands, Wrap::of(op)),
        })
    }

    fn checked(
        &mut self,
        op: Operator,
        ty: ScalarType,
        operands: &[Translated],
        flags: Wrap,
    ) -> Translated {
        let values = operands.iter().map(|operand| operand.value).collect_vec();
        let is_exact = flags.nsw && matches!(op, Operator::Add | Operator::Sub | Operator::Mul);
        let value = self.terms.add(
            if is_exact { Symbol::Exact(op) } else { Symbol::Apply(op) },
            ty,
            &values,
        );
        let mut needs = self.requirements(op, ty, &values);
        let signs = [Sign::Signed, Sign::Unsigned].into_iter().filter(|&it| flags.is_never_as(it));
        needs.extend(signs.map(|sign| self.does_not_wrap(op, sign, &values, value)));
        let is_defined = self.terms.all(needs);
        let own = self.terms.not(is_defined);
        Translated {
            value,
            poison: self.terms.any(operands.iter().map(|it| it.poison).chain([own])),
        }
    }

    /// What an operation needs of its operands, whatever its flags.
    fn requirements(&mut self, op: Operator, ty: ScalarType, operands: &[Term]) -> Vec<Term> {
        let (terms, a, b) = (&mut self.terms, operands[0], operands[operands.len() - 1]);
        match op {
            Operator::Shl | Operator::Shr | Operator::ShrU if ty != ScalarType::BOOL => {
                vec![terms.with(Operator::LtU, b, ty.bits().into())]
            }
            Operator::Div
            | Operator::FloorDiv
            | Operator::CeilDiv
            | Operator::Rem
            | Operator::Mod
            | Operator::DivU
            | Operator::RemU => {
                let overflows =
                    [terms.with(Operator::Eq, a, ty.least()), terms.with(Operator::Eq, b, -1)];
                let is_signed = terms.bool(!matches!(op, Operator::DivU | Operator::RemU));
                let traps = [
                    terms.all(overflows.into_iter().chain([is_signed])),
                    terms.with(Operator::Eq, b, 0),
                ];
                traps.map(|trap| terms.not(trap)).into()
            }
            Operator::ToInt | Operator::ToIntU => {
                let (from, size) = (terms[a].ty, 2f64.powi(ty.bits() as i32));
                let (least, end) =
                    if op == Operator::ToInt { (-size / 2.0, size / 2.0) } else { (0.0, size) };
                let [before, least, end] = [least - 1.0, least, end]
                    .map(|it| terms.constant(from, machine::Scalar::of_float(from.round(it))));
                // In a wide type, one less than the least integer rounds back to it.
                let above = if before == least { Relation::AT_LEAST } else { Relation::GREATER };
                vec![
                    terms.apply(Operator::FCompare(above), [a, before]),
                    terms.apply(Operator::FCompare(Relation::LESS), [a, end]),
                ]
            }
            _ => Vec::new(),
        }
    }

    fn does_not_wrap(&mut self, op: Operator, sign: Sign, operands: &[Term], result: Term) -> Term {
        let terms = &mut self.terms;
        let undone = match (op, sign) {
            (Operator::Truncate, _) => terms.resize(result, sign, terms[operands[0]].ty),
            (Operator::Shl, Sign::Signed) => terms.apply(Operator::Shr, [result, operands[1]]),
            (Operator::Shl, Sign::Unsigned) => terms.apply(Operator::ShrU, [result, operands[1]]),
            _ => return terms.add(Symbol::Fits(op, sign), ScalarType::BOOL, operands),
        };
        terms.apply(Operator::Eq, [undone, operands[0]])
    }

    pub(super) fn extreme(
        &mut self,
        op: Operator,
        map: AffineMap,
        operands: &[Value],
    ) -> Option<Translated> {
        self.mapped(map, operands)?.into_iter().reduce(|a, b| self.apply(op, a, b))
    }

    pub(super) fn mapped(&mut self, map: AffineMap, operands: &[Value]) -> Option<Vec<Translated>> {
        map.results().into_iter().map(|result| self.affine(result, operands, map.dims())).collect()
    }

    pub(super) fn affine(
        &mut self,
        expr: AffineExpr,
        operands: &[Value],
        dims: usize,
    ) -> Option<Translated> {
        let (op, a, b) = match expr.kind() {
            AffineKind::Dim(at) => return self.read(operands[at]),
            AffineKind::Symbol(at) => return self.read(operands[dims + at]),
            AffineKind::Constant(value) => return Some(self.int(self.index, value.into())),
            AffineKind::Add(a, b) => (Operator::Add, a, b),
            AffineKind::Mul(a, b) => (Operator::Mul, a, b),
            AffineKind::Mod(a, b) => (Operator::Mod, a, b),
            AffineKind::FloorDiv(a, b) => (Operator::FloorDiv, a, b),
            AffineKind::CeilDiv(a, b) => (Operator::CeilDiv, a, b),
        };
        let operands = [self.affine(a, operands, dims)?, self.affine(b, operands, dims)?];
        Some(self.checked(op, self.index, &operands, Wrap::ANY))
    }

    fn delinearized(&mut self, op: mlir::Op, result: usize) -> Option<Translated> {
        let mut sizes = self.basis(op, &op.operands()[1..])?;
        let mut value = self.read(op.operand(0))?;
        for _ in result + 1..op.result_count() {
            value = self.checked(Operator::FloorDiv, self.index, &[value, sizes.pop()?], Wrap::ANY);
        }
        Some(if result == 0 {
            value
        } else {
            self.checked(Operator::Mod, self.index, &[value, sizes.pop()?], Wrap::ANY)
        })
    }

    fn linearized(&mut self, op: mlir::Op) -> Option<Translated> {
        let [indices, dynamic] = &op.operand_groups()[..] else { return None };
        let (indices, sizes) = (self.read_all(indices)?, self.basis(op, dynamic)?);
        let (&first, others) = indices.split_first()?;
        let sizes = &sizes[sizes.len().checked_sub(others.len())?..];
        Some(others.iter().zip(sizes).fold(first, |outer, (&index, &size)| {
            let start = self.apply(Operator::Mul, outer, size);
            self.apply(Operator::Add, start, index)
        }))
    }

    fn basis(&mut self, op: mlir::Op, dynamic: &[Value]) -> Option<Vec<Translated>> {
        let mut dynamic = dynamic.iter();
        let size = |size| match size {
            DYNAMIC => self.read(*dynamic.next()?),
            _ => Some(self.int(self.index, size.into())),
        };
        op.attribute("static_basis")?.as_integers()?.into_iter().map(size).collect()
    }
}
