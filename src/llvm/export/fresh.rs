//! The arithmetic that the splitter made or changed.

use super::Exporter;
use crate::{
    ir::{
        arith::{Sign, Wrap},
        marks,
        ops::OpKind,
    },
    llvm::{
        api::{self, Opcode},
        names, table,
    },
    mlir::Op,
    raise::pointers,
};

/// `ne` and `slt`, as `arith` numbers them.
const DIFFERENT: u32 = 1;
const LESS: u32 = 2;

impl Exporter<'_> {
    pub(super) fn fresh(&mut self, op: Op) -> Option<api::Value> {
        let (kind, operands, builder) = (op.kind(), self.operands(op), &self.builder);
        let Some(ty) = op.results().first().map(|result| self.ty(result.ty())) else {
            return Some(match kind {
                OpKind::LlvmAssume => builder.call(names::ASSUME, &[], &operands),
                OpKind::LlvmCallIntrinsic => builder.call(names::DO_NOTHING, &[], &[]),
                _ => panic!("{} cannot be exported", op.name()),
            });
        };
        let number = |name| op.attribute(name).and_then(|it| it.as_integer());
        Some(match (kind, &operands[..]) {
            (OpKind::Poison, _) => ty.poison(),
            (OpKind::LlvmZero, _) => ty.zero(),
            (OpKind::Fma, _) if op.attribute(marks::UNFUSED).is_some() => {
                builder.call(names::MULTIPLY_ADD, &[ty], &operands)
            }
            (OpKind::Constant, _) => match number("value") {
                Some(integer) => ty.integer(integer),
                None => ty.float(op.attribute("value")?.as_float()?),
            },
            (OpKind::CmpI | OpKind::CmpF | OpKind::LlvmICmp, &[a, b]) => {
                builder.compare(number("predicate")? as u32, a, b)
            }
            (OpKind::IndexCast, &[a]) => self.resize(a, ty, Sign::Signed),
            (OpKind::IndexCastUI, &[a]) => self.resize(a, ty, Sign::Unsigned),
            (OpKind::FloorDivSI | OpKind::CeilDivSI | OpKind::CeilDivUI, &[a, b]) => {
                self.rounded(kind, a, b)
            }
            (OpKind::AbsI, &[a]) => builder.call(
                names::ABS,
                &[ty],
                &[a, self.nest.function().module().integer_type(1).integer(0)],
            ),
            (OpKind::LlvmGep, &[base, ref index @ ..]) => {
                let (bytes, _) = pointers::offset(op).expect("a new address has one index");
                let count =
                    || self.nest.function().module().integer_type(self.index_bits).integer(bytes);
                match index {
                    [index] => builder.address(base, *index, bytes as u64),
                    _ => builder.address(base, count(), 1),
                }
            }
            _ => match (table::opcode(kind), table::intrinsic(kind)) {
                (Some(opcode), _) => self.instruction(op, opcode, &operands, ty),
                (_, Some(name)) => builder.call(name, &[ty], &operands),
                _ => panic!("{} cannot be exported", op.name()),
            },
        })
    }

    fn instruction(
        &self,
        op: Op,
        opcode: Opcode,
        operands: &[api::Value],
        ty: api::Type,
    ) -> api::Value {
        let (new, wrap) = (self.builder.compute(opcode, operands, ty), Wrap::of(op));
        new.forbid_wrapping(wrap.nsw, wrap.nuw);
        if new.is(Opcode::Select)
            && let Some(branch) = self.original_branch(op).filter(|it| it.is(Opcode::Br))
        {
            ["prof", "unpredictable"]
                .into_iter()
                .for_each(|it| new.set_metadata(it, branch.metadata(it)));
        }
        new
    }

    fn resize(&self, value: api::Value, ty: api::Type, sign: Sign) -> api::Value {
        let opcode = match sign {
            _ if value.ty() == ty => return value,
            _ if value.ty().integer_bits() > ty.integer_bits() => Opcode::Trunc,
            Sign::Signed => Opcode::SExt,
            Sign::Unsigned => Opcode::ZExt,
        };
        self.builder.compute(opcode, &[value], ty)
    }

    /// A quotient that is rounded down or up, where LLVM's are rounded towards zero.
    fn rounded(&self, kind: OpKind, a: api::Value, b: api::Value) -> api::Value {
        let (builder, ty) = (&self.builder, a.ty());
        let binary = |opcode, a: api::Value, b| builder.compute(opcode, &[a, b], a.ty());
        let quotient =
            binary(if kind == OpKind::CeilDivUI { Opcode::UDiv } else { Opcode::SDiv }, a, b);
        let mut adjusts = builder.compare(DIFFERENT, binary(Opcode::Mul, quotient, b), a);
        if kind != OpKind::CeilDivUI {
            let (signs, zero) = (binary(Opcode::Xor, a, b), ty.integer(0));
            let is_negative = builder.compare(LESS, signs, zero);
            let flip = is_negative.ty().integer((kind == OpKind::CeilDivSI).into());
            adjusts = binary(Opcode::And, adjusts, binary(Opcode::Xor, is_negative, flip));
        }
        let step = if kind == OpKind::FloorDivSI { Opcode::Sub } else { Opcode::Add };
        binary(step, quotient, builder.compute(Opcode::ZExt, &[adjusts], ty))
    }
}
