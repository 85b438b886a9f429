//! The one table of operations. No other file knows an operation by its name.
//!
//! A line gives a kind, its name and its [`Row`]. An operation that has no line is
//! [`OpKind::Other`]: it is copied, and never looked through, moved or deleted on a guess.

use super::{
    kinds::{
        Absolute, AffineIf, Comparison, CreateMask, Extreme, Flag, InBounds, Masked, Remainder,
        Switch,
    },
    row::*,
};
use crate::machine::Operator::{self, *};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

macro_rules! operations {
    ($($kind:ident $name:literal $row:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum OpKind { $($kind,)* Other }

        static TABLE: &[(OpKind, &str, Row)] = &[$((OpKind::$kind, $name, $row),)*];
    };
}

operations! {
    Constant "arith.constant" CONSTANT;
    AddI "arith.addi" computes(Add);
    SubI "arith.subi" computes(Sub);
    MulI "arith.muli" computes(Mul);
    DivSI "arith.divsi" computes(Div);
    FloorDivSI "arith.floordivsi" computes(FloorDiv);
    CeilDivSI "arith.ceildivsi" computes(CeilDiv);
    DivUI "arith.divui" computes(DivU);
    CeilDivUI "arith.ceildivui" OPAQUE.cost(Cost::Quotient).traps(Traps::OnDivisor);
    RemSI "arith.remsi" computes(Rem).tests(&Remainder);
    RemUI "arith.remui" computes(RemU).tests(&Remainder);
    ShLI "arith.shli" computes(Shl);
    ShRSI "arith.shrsi" computes(Shr);
    ShRUI "arith.shrui" computes(ShrU);
    AndI "arith.andi" computes(And);
    OrI "arith.ori" computes(Or);
    XOrI "arith.xori" computes(Xor);
    MinSI "arith.minsi" computes(Min).compares(&Extreme(Min));
    MaxSI "arith.maxsi" computes(Max).compares(&Extreme(Max));
    MinUI "arith.minui" computes(MinU).compares(&Extreme(MinU));
    MaxUI "arith.maxui" computes(MaxU).compares(&Extreme(MaxU));
    CmpI "arith.cmpi" PURE.compares(&Comparison);
    CmpF "arith.cmpf" PURE.compares(&Comparison);
    Select "arith.select" computes(Select).role(Role::Select).tests(&Flag);
    ExtSI "arith.extsi" computes(Extend);
    ExtUI "arith.extui" computes(ExtendU);
    TruncI "arith.trunci" computes(Truncate).tests(&Comparison);
    IndexCast "arith.index_cast" PURE.free().tests(&Comparison);
    IndexCastUI "arith.index_castui" PURE.free();
    Bitcast "arith.bitcast" PURE.free();
    AddF "arith.addf" computes(FAdd);
    SubF "arith.subf" computes(FSub);
    MulF "arith.mulf" computes(FMul);
    DivF "arith.divf" computes(FDiv);
    RemF "arith.remf" PURE.cost(Cost::Remainder);
    NegF "arith.negf" computes(FNeg);
    MinimumF "arith.minimumf" PURE.role(Role::Test);
    MaximumF "arith.maximumf" PURE.role(Role::Test);
    MinNumF "arith.minnumf" PURE.role(Role::Test);
    MaxNumF "arith.maxnumf" PURE.role(Role::Test);
    ExtF "arith.extf" computes(FConvert);
    TruncF "arith.truncf" computes(FConvert);
    SIToFP "arith.sitofp" computes(ToFloat);
    UIToFP "arith.uitofp" computes(ToFloatU);
    FPToSI "arith.fptosi" computes(ToInt);
    FPToUI "arith.fptoui" computes(ToIntU);

    AbsI "math.absi" computes(Abs).compares(&Absolute);
    AbsF "math.absf" computes(FAbs);
    Sqrt "math.sqrt" computes(Sqrt);
    Floor "math.floor" computes(Floor);
    Ceil "math.ceil" computes(Ceil);
    Trunc "math.trunc" computes(FTrunc);
    Round "math.round" computes(Round);
    RoundEven "math.roundeven" computes(RoundEven);
    Fma "math.fma" computes(Fma);

    IndexConstant "index.constant" CONSTANT;
    IndexBoolConstant "index.bool.constant" CONSTANT;
    IndexAdd "index.add" computes(Add);
    IndexSub "index.sub" computes(Sub);
    IndexMul "index.mul" computes(Mul);
    IndexDivS "index.divs" computes(Div);
    IndexFloorDivS "index.floordivs" computes(FloorDiv);
    IndexCeilDivS "index.ceildivs" computes(CeilDiv);
    IndexDivU "index.divu" computes(DivU);
    IndexCeilDivU "index.ceildivu" OPAQUE.cost(Cost::Quotient).traps(Traps::OnDivisor);
    IndexRemS "index.rems" computes(Rem);
    IndexRemU "index.remu" computes(RemU);
    IndexShL "index.shl" computes(Shl);
    IndexShRS "index.shrs" computes(Shr);
    IndexShRU "index.shru" computes(ShrU);
    IndexAnd "index.and" computes(And);
    IndexOr "index.or" computes(Or);
    IndexXOr "index.xor" computes(Xor);
    IndexMinS "index.mins" computes(Min).compares(&Extreme(Min));
    IndexMaxS "index.maxs" computes(Max).compares(&Extreme(Max));
    IndexMinU "index.minu" computes(MinU).compares(&Extreme(MinU));
    IndexMaxU "index.maxu" computes(MaxU).compares(&Extreme(MaxU));
    IndexCmp "index.cmp" PURE.compares(&Comparison);
    IndexCastS "index.casts" PURE.free();
    IndexCastU "index.castu" PURE.free();

    AffineFor "affine.for" OPAQUE;
    AffineParallel "affine.parallel" OPAQUE;
    AffineIf "affine.if" BRANCH.tests(&AffineIf);
    AffineYield "affine.yield" OPAQUE;
    AffineApply "affine.apply" MAP;
    AffineMin "affine.min" MAP.compares(&Extreme(Min));
    AffineMax "affine.max" MAP.compares(&Extreme(Max));
    AffineDelinearize "affine.delinearize_index" OPAQUE;
    AffineLinearize "affine.linearize_index" OPAQUE;
    AffineLoad "affine.load" LOAD;
    AffineStore "affine.store" STORE;

    For "scf.for" OPAQUE;
    Parallel "scf.parallel" OPAQUE;
    Forall "scf.forall" OPAQUE;
    While "scf.while" OPAQUE;
    Condition "scf.condition" OPAQUE;
    If "scf.if" BRANCH.tests(&Flag);
    IndexSwitch "scf.index_switch" BRANCH.tests(&Switch);
    ExecuteRegion "scf.execute_region" OPAQUE;
    Yield "scf.yield" OPAQUE;
    InParallel "scf.forall.in_parallel" OPAQUE;

    Assert "cf.assert" OPAQUE.role(Role::Assert).cost(Cost::Jump);
    Br "cf.br" OPAQUE;
    Switch "cf.switch" OPAQUE;
    Func "func.func" OPAQUE;
    Call "func.call" CALL;
    CallIndirect "func.call_indirect" CALL;
    FuncConstant "func.constant" OPAQUE.free();
    Poison "ub.poison" OPAQUE;
    UnrealizedCast "builtin.unrealized_conversion_cast" OPAQUE.free();

    Load "memref.load" LOAD;
    Store "memref.store" STORE;
    MemRefDim "memref.dim" PURE.shapes(Shapes::Follows);
    AlignedPointer "memref.extract_aligned_pointer_as_index" PURE.free();
    GetGlobal "memref.get_global" PURE;
    MemRefCast "memref.cast" OPAQUE.free().shapes(Shapes::Follows);
    ReinterpretCast "memref.reinterpret_cast" OPAQUE.free();
    SubView "memref.subview" OPAQUE.shapes(Shapes::Slices);
    Alloc "memref.alloc" OPAQUE.shapes(Shapes::Creates);
    Alloca "memref.alloca" OPAQUE.shapes(Shapes::Creates);
    Copy "memref.copy" OPAQUE.shapes(Shapes::Follows);
    ExpandShape "memref.expand_shape" OPAQUE;
    CollapseShape "memref.collapse_shape" OPAQUE.shapes(Shapes::Follows);
    Reshape "memref.reshape" OPAQUE;
    Realloc "memref.realloc" OPAQUE;

    TensorExtract "tensor.extract" LOAD;
    TensorInsert "tensor.insert" STORE;
    TensorDim "tensor.dim" PURE.shapes(Shapes::Follows);
    TensorCast "tensor.cast" OPAQUE.free().shapes(Shapes::Follows);
    ExtractSlice "tensor.extract_slice" OPAQUE.shapes(Shapes::Slices);
    InsertSlice "tensor.insert_slice" OPAQUE.shapes(Shapes::Takes);
    ParallelInsertSlice "tensor.parallel_insert_slice" OPAQUE.shapes(Shapes::Takes);
    Pad "tensor.pad" OPAQUE.shapes(Shapes::Takes);
    Empty "tensor.empty" OPAQUE.shapes(Shapes::Creates);
    Generate "tensor.generate" OPAQUE.shapes(Shapes::Creates);
    TensorExpandShape "tensor.expand_shape" OPAQUE.shapes(Shapes::Takes);
    TensorCollapseShape "tensor.collapse_shape" OPAQUE.shapes(Shapes::Follows);
    LinalgIndex "linalg.index" OPAQUE.free();

    Print "vector.print" OPAQUE;
    Step "vector.step" PURE.free();
    Broadcast "vector.broadcast" PURE;
    Transpose "vector.transpose" PURE;
    ShapeCast "vector.shape_cast" PURE.free();
    VectorExtract "vector.extract" OPAQUE;
    Reduction "vector.reduction" OPAQUE;
    MultiReduction "vector.multi_reduction" OPAQUE;
    Contract "vector.contract" OPAQUE;
    OuterProduct "vector.outerproduct" OPAQUE;
    ConstantMask "vector.constant_mask" PURE.free();
    CreateMask "vector.create_mask" PURE.compares(&CreateMask);
    Mask "vector.mask" OPAQUE.tests(&Masked);
    VectorLoad "vector.load" LOAD;
    VectorStore "vector.store" STORE;
    MaskedLoad "vector.maskedload" OPAQUE.tests(&Masked);
    MaskedStore "vector.maskedstore" OPAQUE.tests(&Masked);
    ExpandLoad "vector.expandload" OPAQUE.tests(&Masked);
    CompressStore "vector.compressstore" OPAQUE.tests(&Masked);
    Gather "vector.gather" OPAQUE.tests(&Masked);
    Scatter "vector.scatter" OPAQUE.tests(&Masked);
    TransferRead "vector.transfer_read" OPAQUE.tests(&InBounds);
    TransferWrite "vector.transfer_write" OPAQUE.tests(&InBounds);

    GpuBarrier "gpu.barrier" BARRIER;
    GpuAllReduce "gpu.all_reduce" BARRIER;
    GpuShuffle "gpu.shuffle" BARRIER;
    GpuRotate "gpu.rotate" BARRIER;
    GpuSubgroupReduce "gpu.subgroup_reduce" BARRIER;
    GpuSubgroupBroadcast "gpu.subgroup_broadcast" BARRIER;
    GpuMmaLoad "gpu.subgroup_mma_load_matrix" BARRIER;
    GpuMmaStore "gpu.subgroup_mma_store_matrix" BARRIER;
    GpuMmaCompute "gpu.subgroup_mma_compute" BARRIER;
    GpuMmaConstant "gpu.subgroup_mma_constant_matrix" BARRIER;
    GpuMmaElementwise "gpu.subgroup_mma_elementwise" BARRIER;
    GpuMmaExtract "gpu.subgroup_mma_extract_thread_local" BARRIER;
    GpuMmaInsert "gpu.subgroup_mma_insert_thread_local" BARRIER;
    OmpBarrier "omp.barrier" BARRIER;
    MpiBarrier "mpi.barrier" BARRIER;

    Piecewise "interval.piecewise" FACT;
    Equals "interval.equals" FACT;
    Boxes "interval.boxes" FACT;
    Choice "interval.choice" FACT;
    Fits "interval.fits" FACT;
    Assume "interval.assume" NOTE;
    Search "interval.search" OPAQUE;
    SearchYield "interval.yield" OPAQUE;
    TransformPartition "transform.interval.partition" OPAQUE;
    TransformLower "transform.interval.lower" OPAQUE;

    PlaceholderInput "placeholder.input" PURE.free();
    PlaceholderPure "placeholder.pure" PURE;
    PlaceholderRead "placeholder.read" OPAQUE;
    PlaceholderMarker "placeholder.marker" NOTE;
    PlaceholderEffect "placeholder.effect" OPAQUE;
    PlaceholderQuery "placeholder.query" CALL;
    PlaceholderCall "placeholder.call" CALL;
    PlaceholderExit "placeholder.exit" CALL;

    LlvmFunc "llvm.func" OPAQUE;
    LlvmReturn "llvm.return" OPAQUE;
    LlvmBr "llvm.br" OPAQUE;
    LlvmCondBr "llvm.cond_br" OPAQUE;
    LlvmSwitch "llvm.switch" OPAQUE;
    LlvmUnreachable "llvm.unreachable" OPAQUE;
    LlvmBlockTag "llvm.blocktag" OPAQUE;
    LlvmCall "llvm.call" CALL;
    LlvmInvoke "llvm.invoke" CALL;
    LlvmCallIntrinsic "llvm.call_intrinsic" CALL;
    LlvmInlineAsm "llvm.inline_asm" OPAQUE;
    LlvmLoad "llvm.load" LOAD;
    LlvmStore "llvm.store" STORE;
    LlvmGep "llvm.getelementptr" OPAQUE.free();
    LlvmAddressOf "llvm.mlir.addressof" OPAQUE.free();
    LlvmZero "llvm.mlir.zero" OPAQUE.free();
    LlvmBitcast "llvm.bitcast" OPAQUE.free();
    LlvmAddrSpaceCast "llvm.addrspacecast" OPAQUE.free();
    LlvmExtractValue "llvm.extractvalue" OPAQUE.free();
    LlvmPtrToInt "llvm.ptrtoint" OPAQUE;
    Freeze "llvm.freeze" PURE;
    LlvmMemcpy "llvm.intr.memcpy" OPAQUE;
    LlvmMemmove "llvm.intr.memmove" OPAQUE;
    LlvmMemset "llvm.intr.memset" OPAQUE;
    LlvmAssume "llvm.intr.assume" OPAQUE;
    LlvmScopeDecl "llvm.intr.experimental.noalias.scope.decl" OPAQUE;
    LlvmLifetimeStart "llvm.intr.lifetime.start" OPAQUE;
    LlvmLifetimeEnd "llvm.intr.lifetime.end" OPAQUE;
    LlvmDbgValue "llvm.intr.dbg.value" NOTE;
    LlvmDbgDeclare "llvm.intr.dbg.declare" NOTE;
    LlvmDbgLabel "llvm.intr.dbg.label" NOTE;
    LlvmCoroId "llvm.intr.coro.id" BARRIER;
    LlvmCoroBegin "llvm.intr.coro.begin" BARRIER;
    LlvmCoroSave "llvm.intr.coro.save" BARRIER;
    LlvmCoroSuspend "llvm.intr.coro.suspend" BARRIER;
    LlvmCoroEnd "llvm.intr.coro.end" BARRIER;
    LlvmCoroFree "llvm.intr.coro.free" BARRIER;

    LlvmConstant "llvm.mlir.constant" Row { counterpart: Some(OpKind::Constant), ..CONSTANT };
    LlvmPoison "llvm.mlir.poison" raises_to(OpKind::Poison);
    LlvmAdd "llvm.add" raises_to(OpKind::AddI);
    LlvmSub "llvm.sub" raises_to(OpKind::SubI);
    LlvmMul "llvm.mul" raises_to(OpKind::MulI);
    LlvmSDiv "llvm.sdiv" raises_to(OpKind::DivSI).cost(Cost::Quotient);
    LlvmUDiv "llvm.udiv" raises_to(OpKind::DivUI).cost(Cost::Quotient);
    LlvmSRem "llvm.srem" raises_to(OpKind::RemSI).cost(Cost::Remainder);
    LlvmURem "llvm.urem" raises_to(OpKind::RemUI).cost(Cost::Remainder);
    LlvmShl "llvm.shl" raises_to(OpKind::ShLI);
    LlvmAShr "llvm.ashr" raises_to(OpKind::ShRSI);
    LlvmLShr "llvm.lshr" raises_to(OpKind::ShRUI);
    LlvmAnd "llvm.and" raises_to(OpKind::AndI);
    LlvmOr "llvm.or" raises_to(OpKind::OrI);
    LlvmXOr "llvm.xor" raises_to(OpKind::XOrI);
    LlvmICmp "llvm.icmp" raises_to(OpKind::CmpI);
    LlvmSelect "llvm.select" raises_to(OpKind::Select);
    LlvmSExt "llvm.sext" raises_to(OpKind::ExtSI).free();
    LlvmZExt "llvm.zext" raises_to(OpKind::ExtUI).free();
    LlvmTrunc "llvm.trunc" raises_to(OpKind::TruncI).free();
    LlvmSMin "llvm.intr.smin" raises_to(OpKind::MinSI);
    LlvmSMax "llvm.intr.smax" raises_to(OpKind::MaxSI);
    LlvmUMin "llvm.intr.umin" raises_to(OpKind::MinUI);
    LlvmUMax "llvm.intr.umax" raises_to(OpKind::MaxUI);
    LlvmAbs "llvm.intr.abs" raises_to(OpKind::AbsI);
    LlvmFAdd "llvm.fadd" raises_to(OpKind::AddF);
    LlvmFSub "llvm.fsub" raises_to(OpKind::SubF);
    LlvmFMul "llvm.fmul" raises_to(OpKind::MulF);
    LlvmFDiv "llvm.fdiv" raises_to(OpKind::DivF).cost(Cost::Quotient);
    LlvmFNeg "llvm.fneg" raises_to(OpKind::NegF);
    LlvmFCmp "llvm.fcmp" raises_to(OpKind::CmpF);
    LlvmFPExt "llvm.fpext" raises_to(OpKind::ExtF).free();
    LlvmFPTrunc "llvm.fptrunc" raises_to(OpKind::TruncF).free();
    LlvmSIToFP "llvm.sitofp" raises_to(OpKind::SIToFP);
    LlvmUIToFP "llvm.uitofp" raises_to(OpKind::UIToFP);
    LlvmFPToSI "llvm.fptosi" raises_to(OpKind::FPToSI);
    LlvmFPToUI "llvm.fptoui" raises_to(OpKind::FPToUI);
    LlvmFAbs "llvm.intr.fabs" raises_to(OpKind::AbsF);
    LlvmSqrt "llvm.intr.sqrt" raises_to(OpKind::Sqrt);
    LlvmFloor "llvm.intr.floor" raises_to(OpKind::Floor);
    LlvmCeil "llvm.intr.ceil" raises_to(OpKind::Ceil);
}

impl OpKind {
    pub fn named(name: &[u8]) -> Self {
        static KINDS: LazyLock<FxHashMap<&[u8], OpKind>> = LazyLock::new(|| {
            TABLE.iter().map(|&(kind, name, _)| (name.as_bytes(), kind)).collect()
        });
        KINDS.get(name).copied().unwrap_or(Self::Other)
    }

    /// The first operation in the table that computes `op`, which is one of `arith` or `math`.
    pub fn computing(op: Operator) -> Self {
        let line = TABLE.iter().find(|(.., row)| row.meaning == Some(op));
        line.unwrap_or_else(|| panic!("{op:?} is not one operation")).0
    }

    /// Neither this nor [`Self::row`] may be asked of [`Self::Other`].
    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub fn row(self) -> Row {
        TABLE[self as usize].2
    }
}

impl From<OpKind> for &str {
    fn from(kind: OpKind) -> Self {
        kind.name()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Arith,
    Index,
    Math,
    Affine,
    Linalg,
    Vector,
    Interval,
    Builtin,
    Llvm,
    OpenMp,
    Gpu,
    /// The instructions of one family of accelerators.
    Device,
    Other,
}

impl Dialect {
    pub fn named(namespace: &str) -> Self {
        match namespace {
            "arith" => Self::Arith,
            "index" => Self::Index,
            "math" => Self::Math,
            "affine" => Self::Affine,
            "linalg" => Self::Linalg,
            "vector" => Self::Vector,
            "interval" => Self::Interval,
            "builtin" => Self::Builtin,
            "llvm" => Self::Llvm,
            "omp" => Self::OpenMp,
            "gpu" => Self::Gpu,
            "nvvm" | "nvgpu" | "rocdl" | "amdgpu" | "xegpu" | "xevm" | "spirv" => Self::Device,
            _ => Self::Other,
        }
    }

    pub fn is_arithmetic(self) -> bool {
        matches!(self, Self::Arith | Self::Index | Self::Math)
    }
}

#[cfg(test)]
mod tests {
    use super::{OpKind, TABLE};
    use melior::{Context, dialect::DialectRegistry, utility};

    #[test]
    fn every_name_is_a_registered_operation_with_one_line() {
        let registry = DialectRegistry::new();
        utility::register_all_dialects(&registry);
        crate::register(&registry);
        let context = Context::new_with_registry(&registry, false);
        context.load_all_available_dialects();
        for &(kind, name, _) in TABLE {
            assert!(context.is_registered_operation(name), "{name}");
            assert_eq!(OpKind::named(name.as_bytes()), kind);
        }
    }
}
