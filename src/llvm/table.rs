//! The scalar arithmetic that is translated, in both directions.

use super::{
    api::{Opcode, Promise, Type, Value},
    names,
};
use crate::ir::{arith::Wrap, ops::OpKind};

const INSTRUCTIONS: &[(Opcode, OpKind)] = &[
    (Opcode::Add, OpKind::AddI),
    (Opcode::Sub, OpKind::SubI),
    (Opcode::Mul, OpKind::MulI),
    (Opcode::SDiv, OpKind::DivSI),
    (Opcode::UDiv, OpKind::DivUI),
    (Opcode::SRem, OpKind::RemSI),
    (Opcode::URem, OpKind::RemUI),
    (Opcode::Shl, OpKind::ShLI),
    (Opcode::AShr, OpKind::ShRSI),
    (Opcode::LShr, OpKind::ShRUI),
    (Opcode::And, OpKind::AndI),
    (Opcode::Or, OpKind::OrI),
    (Opcode::Xor, OpKind::XOrI),
    (Opcode::ICmp, OpKind::CmpI),
    (Opcode::ICmp, OpKind::LlvmICmp),
    (Opcode::FCmp, OpKind::CmpF),
    (Opcode::Select, OpKind::Select),
    (Opcode::Freeze, OpKind::Freeze),
    (Opcode::SExt, OpKind::ExtSI),
    (Opcode::ZExt, OpKind::ExtUI),
    (Opcode::Trunc, OpKind::TruncI),
    (Opcode::FAdd, OpKind::AddF),
    (Opcode::FSub, OpKind::SubF),
    (Opcode::FMul, OpKind::MulF),
    (Opcode::FDiv, OpKind::DivF),
    (Opcode::FNeg, OpKind::NegF),
    (Opcode::FPExt, OpKind::ExtF),
    (Opcode::FPTrunc, OpKind::TruncF),
    (Opcode::SIToFP, OpKind::SIToFP),
    (Opcode::UIToFP, OpKind::UIToFP),
    (Opcode::FPToSI, OpKind::FPToSI),
    (Opcode::FPToUI, OpKind::FPToUI),
    (Opcode::Bitcast, OpKind::Bitcast),
    (Opcode::PtrToInt, OpKind::LlvmPtrToInt),
];

const INTRINSICS: &[(&str, OpKind)] = &[
    ("llvm.smin", OpKind::MinSI),
    ("llvm.smax", OpKind::MaxSI),
    ("llvm.umin", OpKind::MinUI),
    ("llvm.umax", OpKind::MaxUI),
    (names::ABS, OpKind::AbsI),
    ("llvm.fabs", OpKind::AbsF),
    ("llvm.sqrt", OpKind::Sqrt),
    ("llvm.floor", OpKind::Floor),
    ("llvm.ceil", OpKind::Ceil),
    ("llvm.trunc", OpKind::Trunc),
    ("llvm.round", OpKind::Round),
    ("llvm.roundeven", OpKind::RoundEven),
    ("llvm.rint", OpKind::RoundEven),
    ("llvm.nearbyint", OpKind::RoundEven),
    ("llvm.fma", OpKind::Fma),
    (names::MULTIPLY_ADD, OpKind::Fma),
];

/// How `arith` numbers `ult`, and how far before it `slt` is.
const FIRST_UNSIGNED: u32 = 6;
const ORDERS: u32 = 4;

/// The operation that stands for an instruction. It may be defined where that gives poison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    pub kind: OpKind,
    /// It takes this many of the instruction's first operands.
    pub arity: usize,
    pub predicate: Option<u32>,
    pub wrap: Wrap,
}

pub fn is_scalar(ty: Type) -> bool {
    ty.integer_bits().is_some_and(|bits| bits <= 128) || ty.is_f32() || ty.is_f64()
}

/// LLVM turns signed operations into unsigned ones, and sums into `or`, where it knows that they
/// agree. They are read back as the source most likely had them.
pub fn form(instruction: Value) -> Option<Form> {
    let (opcode, operands) = (instruction.opcode(), instruction.operands());
    let (mut kind, arity) = if opcode == Opcode::Call {
        let &(_, kind) = INTRINSICS.iter().find(|(name, _)| instruction.calls(name))?;
        (kind, if kind == OpKind::AbsI { 1 } else { instruction.argument_count() })
    } else {
        (INSTRUCTIONS.iter().find(|line| line.0 == opcode)?.1, operands.len())
    };
    let takes_pointers = operands[0].ty().is_pointer();
    let is_translatable = match kind {
        OpKind::Select => is_scalar(operands[0].ty()),
        OpKind::LlvmPtrToInt => takes_pointers && is_scalar(instruction.ty()),
        OpKind::CmpI if takes_pointers => true,
        _ => operands[..arity].iter().chain([&instruction]).all(|it| is_scalar(it.ty())),
    };
    let mut predicate = instruction.predicate();
    let mut wrap = Wrap { nsw: instruction.has(Promise::Nsw), nuw: instruction.has(Promise::Nuw) };
    match kind {
        OpKind::CmpI if takes_pointers => kind = OpKind::LlvmICmp,
        OpKind::CmpI if instruction.has(Promise::SameSign) => {
            predicate = predicate.map(|it| if it >= FIRST_UNSIGNED { it - ORDERS } else { it });
        }
        OpKind::OrI if instruction.has(Promise::Disjoint) => {
            (kind, wrap) = (OpKind::AddI, Wrap::NEVER)
        }
        OpKind::ExtUI if instruction.has(Promise::NonNegative) => kind = OpKind::ExtSI,
        OpKind::UIToFP if instruction.has(Promise::NonNegative) => kind = OpKind::SIToFP,
        _ => {}
    }
    is_translatable.then_some(Form { kind, arity, predicate, wrap })
}

pub fn can_build(kind: OpKind) -> bool {
    opcode(kind).is_some() || intrinsic(kind).is_some()
}

pub fn opcode(kind: OpKind) -> Option<Opcode> {
    INSTRUCTIONS.iter().find(|line| line.1 == kind).map(|line| line.0)
}

pub fn intrinsic(kind: OpKind) -> Option<&'static str> {
    INTRINSICS.iter().find(|line| line.1 == kind).map(|line| line.0)
}
