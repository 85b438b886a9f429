//! Values, instructions and their types.

use super::{Analyses, Block, Loop, Metadata, handle, live, sys::*, text};
use std::{borrow::Cow, ffi::c_void, iter::successors};

handle!(Value(LLVMValueRef));
handle!(Type(LLVMTypeRef));

macro_rules! opcodes {
    ($($name:ident $raw:ident)*) => {
        /// The instructions that the plugin tells apart.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u32)]
        pub enum Opcode { $($name = $raw,)* Other = 0 }

        impl Opcode {
            fn new(raw: LLVMOpcode) -> Self {
                match raw { $(super::sys::$raw => Self::$name,)* _ => Self::Other }
            }
        }
    };
}

opcodes! {
    Br LLVMBr  Switch LLVMSwitch  Invoke LLVMInvoke  Unreachable LLVMUnreachable  Phi LLVMPHI
    Call LLVMCall  Load LLVMLoad  Store LLVMStore  Gep LLVMGetElementPtr  Select LLVMSelect
    Add LLVMAdd  Sub LLVMSub  Mul LLVMMul  SDiv LLVMSDiv  UDiv LLVMUDiv  SRem LLVMSRem
    URem LLVMURem  Shl LLVMShl  AShr LLVMAShr  LShr LLVMLShr  And LLVMAnd  Or LLVMOr  Xor LLVMXor
    FAdd LLVMFAdd  FSub LLVMFSub  FMul LLVMFMul  FDiv LLVMFDiv  FNeg LLVMFNeg
    ICmp LLVMICmp  FCmp LLVMFCmp  Freeze LLVMFreeze  Trunc LLVMTrunc  ZExt LLVMZExt  SExt LLVMSExt
    FPTrunc LLVMFPTrunc  FPExt LLVMFPExt  SIToFP LLVMSIToFP  UIToFP LLVMUIToFP  FPToSI LLVMFPToSI
    FPToUI LLVMFPToUI  PtrToInt LLVMPtrToInt  Bitcast LLVMBitCast  ExtractValue LLVMExtractValue
}

/// LLVM's predicates, in the order of `arith`'s.
#[rustfmt::skip]
pub(super) const ON_INTEGERS: [LLVMIntPredicate; 10] = [
    LLVMIntEQ, LLVMIntNE, LLVMIntSLT, LLVMIntSLE, LLVMIntSGT, LLVMIntSGE,
    LLVMIntULT, LLVMIntULE, LLVMIntUGT, LLVMIntUGE,
];
#[rustfmt::skip]
pub(super) const ON_FLOATS: [LLVMRealPredicate; 16] = [
    LLVMRealPredicateFalse, LLVMRealOEQ, LLVMRealOGT, LLVMRealOGE, LLVMRealOLT, LLVMRealOLE,
    LLVMRealONE, LLVMRealORD, LLVMRealUEQ, LLVMRealUGT, LLVMRealUGE, LLVMRealULT, LLVMRealULE,
    LLVMRealUNE, LLVMRealUNO, LLVMRealPredicateTrue,
];

/// A promise on an instruction, whose breach gives poison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Promise {
    Nsw,
    Nuw,
    Disjoint,
    NonNegative,
    SameSign,
    InBounds,
}

impl Type {
    fn kind(self) -> LLVMTypeKind {
        live!(LLVMGetTypeKind(self.0))
    }

    pub fn integer_bits(self) -> Option<u32> {
        (self.kind() == LLVMIntegerTypeKind).then(|| live!(LLVMGetIntTypeWidth(self.0)))
    }

    pub fn is_f32(self) -> bool {
        self.kind() == LLVMFloatTypeKind
    }

    pub fn is_f64(self) -> bool {
        self.kind() == LLVMDoubleTypeKind
    }

    /// Whether it is a pointer into ordinary memory.
    pub fn is_pointer(self) -> bool {
        self.kind() == LLVMPointerTypeKind && live!(LLVMGetPointerAddressSpace(self.0)) == 0
    }

    pub fn is_void(self) -> bool {
        self.kind() == LLVMVoidTypeKind
    }

    /// Whether no phi may have this type.
    pub fn is_token(self) -> bool {
        [LLVMTokenTypeKind, LLVMTargetExtTypeKind, LLVMX86_AMXTypeKind].contains(&self.kind())
    }

    pub fn poison(self) -> Value {
        Value(live!(LLVMGetPoison(self.0)))
    }

    pub fn zero(self) -> Value {
        Value(live!(LLVMConstNull(self.0)))
    }

    /// `value`, truncated or sign-extended to this integer type.
    pub fn integer(self, value: i128) -> Value {
        let count = self.integer_bits().expect("the type is an integer").div_ceil(64);
        let words: Vec<_> = (0..count).map(|at| (value >> (64 * at).min(127)) as u64).collect();
        Value(live!(LLVMConstIntOfArbitraryPrecision(self.0, count, words.as_ptr())))
    }

    pub fn float(self, value: f64) -> Value {
        assert!(self.is_f32() || self.is_f64(), "the type is not a float");
        Value(live!(LLVMConstReal(self.0, value)))
    }
}

/// Any value.
impl Value {
    pub fn ty(self) -> Type {
        Type(live!(LLVMTypeOf(self.0)))
    }

    pub fn name(&self) -> Cow<'_, str> {
        let mut length = 0;
        live!(text(LLVMGetValueName2(self.0, &mut length), length))
    }

    /// The block of an instruction. Other values have none.
    pub fn block(self) -> Option<Block> {
        Self::new(live!(LLVMIsAInstruction(self.0)))?;
        Block::new(live!(LLVMGetInstructionParent(self.0)))
    }

    pub fn opcode(self) -> Opcode {
        Opcode::new(live!(LLVMGetInstructionOpcode(self.0)))
    }

    pub fn is(self, opcode: Opcode) -> bool {
        self.opcode() == opcode
    }

    /// The operands of an instruction or a constant. Other values have none.
    pub fn operands(self) -> Vec<Value> {
        let count =
            Self::new(live!(LLVMIsAUser(self.0))).map(|_| live!(LLVMGetNumOperands(self.0)));
        (0..count.unwrap_or(0))
            .filter_map(|at| Self::new(live!(LLVMGetOperand(self.0, at as _))))
            .collect()
    }

    pub fn operand(self, at: usize) -> Value {
        self.operands()[at]
    }

    pub fn users(self) -> impl Iterator<Item = Value> {
        let known = |raw: LLVMUseRef| (!raw.is_null()).then_some(raw);
        successors(known(live!(LLVMGetFirstUse(self.0))), move |&it| {
            known(live!(LLVMGetNextUse(it)))
        })
        .map(|it| Self(live!(LLVMGetUser(it))))
    }

    pub fn is_constant(self) -> bool {
        live!(LLVMIsConstant(self.0)) != 0
    }

    pub fn is_poison(self) -> bool {
        live!(LLVMIsPoison(self.0)) != 0
    }

    /// An integer constant of up to 128 bits, read as signed.
    pub fn as_integer(self) -> Option<i128> {
        Self::new(live!(LLVMIsAConstantInt(self.0)))?;
        self.ty().integer_bits().filter(|&bits| bits <= 128)?;
        let mut words = [0; 2];
        live!(loopsplitConstantWords(self.0, words.as_mut_ptr()));
        Some(i128::from(words[1] as i64) << 64 | i128::from(words[0]))
    }

    pub fn as_float(self) -> Option<f64> {
        Self::new(live!(LLVMIsAConstantFP(self.0)))?;
        let is_exact = self.ty().is_f32() || self.ty().is_f64();
        is_exact.then(|| live!(LLVMConstRealGetDouble(self.0, &mut 0)))
    }

    /// The contents of a global variable that cannot change.
    pub fn as_table(self) -> Option<Value> {
        Self::new(live!(LLVMIsAGlobalVariable(self.0)))?;
        self.initializer().filter(|_| live!(LLVMIsGlobalConstant(self.0)) != 0)
    }

    pub fn initializer(self) -> Option<Value> {
        Self::new(live!(LLVMIsAGlobalVariable(self.0)))?;
        Self::new(live!(LLVMGetInitializer(self.0)))
    }

    /// The text in a global variable, without its final zero.
    pub fn as_string(self) -> Option<String> {
        let data = Self::new(live!(LLVMIsAConstantDataArray(self.initializer()?.0)))?;
        (live!(LLVMIsConstantString(data.0)) != 0).then(|| {
            let mut length = 0;
            live!(text(LLVMGetAsString(data.0, &mut length), length)).trim_end_matches('\0').into()
        })
    }
}

/// Instructions.
impl Value {
    fn instruction(self) -> LLVMValueRef {
        assert!(!live!(LLVMIsAInstruction(self.0)).is_null(), "the value is no instruction");
        self.0
    }

    fn expect(self, opcodes: &[Opcode]) -> LLVMValueRef {
        assert!(opcodes.contains(&self.opcode()), "{:?} is none of {opcodes:?}", self.opcode());
        self.0
    }

    pub fn traits(self, analyses: Analyses) -> LoopsplitTraits {
        live!(loopsplitTraits(self.instruction(), analyses.0))
    }

    pub fn has(self, flag: Promise) -> bool {
        use Opcode::*;
        0 != match (flag, self.opcode()) {
            (Promise::Nsw, Add | Sub | Mul | Shl | Trunc) => live!(LLVMGetNSW(self.0)),
            (Promise::Nuw, Add | Sub | Mul | Shl | Trunc) => live!(LLVMGetNUW(self.0)),
            (Promise::Disjoint, Or) => live!(LLVMGetIsDisjoint(self.0)),
            (Promise::NonNegative, ZExt | UIToFP) => live!(LLVMGetNNeg(self.0)),
            (Promise::SameSign, ICmp) => live!(LLVMGetICmpSameSign(self.0)),
            (Promise::InBounds, Gep) => live!(LLVMIsInBounds(self.0)),
            _ => 0,
        }
    }

    /// Adds to what an instruction promises, if it is of a kind that can promise not to wrap.
    pub fn forbid_wrapping(self, signed: bool, unsigned: bool) {
        use Opcode::*;
        if matches!(self.opcode(), Add | Sub | Mul | Shl | Trunc) {
            live!(LLVMSetNSW(self.0, (signed || self.has(Promise::Nsw)).into()));
            live!(LLVMSetNUW(self.0, (unsigned || self.has(Promise::Nuw)).into()));
        }
    }

    /// The predicate of a comparison, as `arith` numbers them.
    pub fn predicate(self) -> Option<u32> {
        let position = |all: &[u32], raw| all.iter().position(|&it| it == raw).map(|at| at as u32);
        match self.opcode() {
            Opcode::ICmp => position(&ON_INTEGERS, live!(LLVMGetICmpPredicate(self.0))),
            Opcode::FCmp => position(&ON_FLOATS, live!(LLVMGetFCmpPredicate(self.0))),
            _ => None,
        }
    }

    pub fn callee(self) -> Option<Value> {
        let is_call = matches!(self.opcode(), Opcode::Call | Opcode::Invoke);
        is_call.then(|| Self(live!(LLVMGetCalledValue(self.0))))
    }

    /// Whether this calls the intrinsic `name`, for any types.
    pub fn calls(self, name: &str) -> bool {
        self.callee().is_some_and(|callee| {
            callee.name().strip_prefix(name).is_some_and(|it| it.is_empty() || it.starts_with('.'))
        })
    }

    pub fn argument_count(self) -> usize {
        live!(LLVMGetNumArgOperands(self.expect(&[Opcode::Call, Opcode::Invoke]))) as _
    }

    /// The text of the inline assembly that this calls.
    pub fn assembly(self) -> Option<String> {
        let (assembly, mut length) = (Self::new(live!(LLVMIsAInlineAsm(self.callee()?.0)))?, 0);
        Some(live!(text(LLVMGetInlineAsmAsmString(assembly.0, &mut length), length)).into())
    }

    /// What a `getelementptr` adds: so many bytes, times the operand at the given position if any.
    pub fn offset(self) -> Option<(i64, Option<usize>)> {
        let (mut operand, mut bytes) = (0, 0);
        (self.is(Opcode::Gep) && live!(loopsplitOffset(self.0, &mut operand, &mut bytes)))
            .then(|| (bytes, (operand != 0).then_some(operand as usize)))
    }

    /// The bytes that this instruction would touch to load or store a `ty`, or 0 if they vary.
    pub fn store_size(self, ty: Type) -> u64 {
        live!(loopsplitStoreSize(ty.0, self.instruction()))
    }

    pub fn may_overwrite(self, load: Value, trusts_scopes: bool, analyses: Analyses) -> bool {
        let load = load.expect(&[Opcode::Load]);
        live!(loopsplitMayOverwrite(self.instruction(), load, trusts_scopes, analyses.0))
    }

    /// What this load would give at an offset from `table`, a constant address.
    pub fn read_from(self, table: Value, offset: i64) -> Option<Value> {
        assert!(table.is_constant(), "the address is not constant");
        Self::new(live!(loopsplitReadConstant(self.expect(&[Opcode::Load]), table.0, offset)))
    }

    /// Which field an `extractvalue` takes, if it goes one level deep.
    pub fn field(self) -> Option<u32> {
        let is_flat = self.is(Opcode::ExtractValue) && live!(LLVMGetNumIndices(self.0)) == 1;
        // SAFETY: it has one index.
        is_flat.then(|| unsafe { *LLVMGetIndices(self.0) })
    }

    /// Whether a load cannot fault, wherever its address is known.
    pub fn is_dereferenceable(self) -> bool {
        live!(loopsplitIsDereferenceable(self.expect(&[Opcode::Load])))
    }

    /// The values of a phi, each with the block that it comes from.
    pub fn incoming(self) -> Vec<(Value, Block)> {
        let entry = |at| {
            (
                Self(live!(LLVMGetIncomingValue(self.0, at))),
                Block(live!(LLVMGetIncomingBlock(self.0, at))),
            )
        };
        (0..live!(LLVMCountIncoming(self.expect(&[Opcode::Phi])))).map(entry).collect()
    }

    pub fn incoming_from(self, source: Block) -> Value {
        let entry = self.incoming().into_iter().find(|&(_, block)| block == source);
        entry.expect("a phi has a value for each predecessor").0
    }

    /// The successors of a terminator, once for each edge. Other values have none.
    pub fn successors(self) -> Vec<Block> {
        let count = Self::new(live!(LLVMIsATerminatorInst(self.0)))
            .map(|_| live!(LLVMGetNumSuccessors(self.0)));
        (0..count.unwrap_or(0)).map(|at| Block(live!(LLVMGetSuccessor(self.0, at)))).collect()
    }

    /// What a conditional branch or a switch tests.
    pub fn condition(self) -> Option<Value> {
        let is_branch = matches!(self.opcode(), Opcode::Br | Opcode::Switch);
        (is_branch && self.successors().len() > 1).then(|| self.operand(0))
    }

    /// The values of a switch, for each successor but the first.
    pub fn cases(self) -> Vec<Value> {
        let count = live!(LLVMGetNumSuccessors(self.expect(&[Opcode::Switch])));
        (1..count).map(|at| Self(live!(LLVMGetSwitchCaseValue(self.0, at)))).collect()
    }

    pub fn location(self) -> Option<Metadata> {
        let raw = live!(LLVMInstructionGetDebugLoc(self.instruction()));
        (!raw.is_null()).then(|| self.module().metadata(raw))
    }

    pub fn metadata(self, kind: &str) -> Option<Metadata> {
        Metadata::new(live!(LLVMGetMetadata(self.instruction(), self.module().kind(kind))))
    }

    pub fn module(self) -> super::Module {
        self.block().expect("the value is an instruction in a block").function().module()
    }
}

/// Changes to instructions.
impl Value {
    pub fn set_operand(self, at: usize, value: Value) {
        assert_eq!(self.operand(at).ty(), value.ty(), "an operand must keep its type");
        live!(LLVMSetOperand(self.instruction(), at as _, value.0))
    }

    pub fn set_successor(self, at: usize, block: Block) {
        assert!(at < self.successors().len(), "there is no successor {at}");
        live!(LLVMSetSuccessor(self.0, at as _, block.0))
    }

    pub fn add_incoming(self, mut value: Value, mut source: Block) {
        assert_eq!(self.ty(), value.ty(), "a phi has values of one type");
        live!(LLVMAddIncoming(self.expect(&[Opcode::Phi]), &mut value.0, &mut source.0, 1))
    }

    /// Removes the values that a phi takes from outside a loop.
    pub fn remove_entries(self, it: Loop) {
        live!(loopsplitRemoveEntries(self.expect(&[Opcode::Phi]), it.0))
    }

    pub fn set_metadata(self, kind: &str, node: Option<Metadata>) {
        let node = node.map_or(std::ptr::null_mut(), |node| node.0);
        live!(LLVMSetMetadata(self.instruction(), self.module().kind(kind), node))
    }

    pub fn copy_metadata_of(self, other: Value) {
        live!(loopsplitCopyMetadata(other.instruction(), self.instruction()))
    }

    /// Drops what would make the instruction undefined where it did not run before.
    pub fn speculate(self) {
        live!(loopsplitSpeculate(self.instruction()))
    }

    /// Copies the debug records before `other`. `renamed` gives the new value of each that they
    /// name, if it has one, and must not panic.
    pub fn copy_debug_records_of(self, other: Value, mut renamed: &dyn Fn(Value) -> Option<Value>) {
        unsafe extern "C" fn call(old: LLVMValueRef, renamed: *mut c_void) -> LLVMValueRef {
            // SAFETY: it is the reference below, which outlasts this call.
            let renamed = unsafe { *renamed.cast::<&dyn Fn(Value) -> Option<Value>>() };
            Value::new(old).and_then(renamed).map_or(std::ptr::null_mut(), |new| new.0)
        }
        let (from, to) = (other.instruction(), self.instruction());
        live!(loopsplitCopyDebugRecords(from, to, Some(call), (&raw mut renamed).cast()))
    }

    /// Makes the variables that `phi` gave a value take `value`, from this instruction on.
    pub fn describe(self, phi: Value, value: Value) {
        live!(loopsplitDescribe(phi.expect(&[Opcode::Phi]), value.0, self.instruction()))
    }

    /// Makes the uses outside `it` take the value that holds at the end of the block they came by.
    pub fn replace_outside(self, it: Loop, values: &[(Block, Value)]) {
        let (blocks, values): (Vec<_>, Vec<_>) = values.iter().map(|it| (it.0.0, it.1.0)).unzip();
        let old = self.instruction();
        live!(loopsplitReplaceOutside(it.0, old, blocks.as_ptr(), values.as_ptr(), blocks.len()))
    }

    /// # Safety
    ///
    /// No handle to the instruction may be used afterwards.
    pub(super) unsafe fn erase(self) {
        assert!(self.users().next().is_none(), "the instruction is still used");
        live!(LLVMInstructionEraseFromParent(self.instruction()))
    }
}
