//! Creating instructions. Operands must have the types that LLVM's language asks for.

use super::{
    Block, Metadata, Module, NO_NAME, Opcode, Type, Value, live,
    sys::*,
    value::{ON_FLOATS, ON_INTEGERS},
};
use std::ptr::null_mut;

/// Appends to one block at a time. It folds instructions whose operands are constants.
pub struct Builder {
    raw: LLVMBuilderRef,
    module: Module,
}

impl Drop for Builder {
    fn drop(&mut self) {
        // SAFETY: it is ours, and is not used again.
        unsafe { LLVMDisposeBuilder(self.raw) }
    }
}

impl Builder {
    pub fn new(block: Block) -> Self {
        let module = block.function().module();
        let builder = Self { raw: live!(LLVMCreateBuilderInContext(module.context())), module };
        builder.move_to(block);
        builder
    }

    pub fn move_to(&self, block: Block) {
        live!(LLVMPositionBuilderAtEnd(self.raw, block.0))
    }

    pub fn block(&self) -> Block {
        Block(live!(LLVMGetInsertBlock(self.raw)))
    }

    pub fn set_location(&self, location: Option<Metadata>) {
        let location = location.filter(|it| it.is_location()).map_or(null_mut(), Metadata::raw);
        live!(LLVMSetCurrentDebugLocation2(self.raw, location))
    }

    /// A copy of an instruction, with the same operands, flags, attributes and metadata.
    pub fn copy(&self, instruction: Value) -> Value {
        self.set_location(instruction.location());
        let copy = live!(LLVMInstructionClone(instruction.0));
        live!(LLVMInsertIntoBuilder(self.raw, copy));
        Value(copy)
    }

    /// Arithmetic, a cast, a `select` or a `freeze`, with a result of type `ty`.
    pub fn compute(&self, opcode: Opcode, operands: &[Value], ty: Type) -> Value {
        let raw = self.raw;
        Value(match (opcode, operands) {
            (Opcode::FNeg, [a]) => live!(LLVMBuildFNeg(raw, a.0, NO_NAME)),
            (Opcode::Freeze, [a]) => live!(LLVMBuildFreeze(raw, a.0, NO_NAME)),
            (Opcode::Select, [a, b, c]) => live!(LLVMBuildSelect(raw, a.0, b.0, c.0, NO_NAME)),
            (_, [a]) => live!(LLVMBuildCast(raw, opcode as _, a.0, ty.0, NO_NAME)),
            (_, [a, b]) => live!(LLVMBuildBinOp(raw, opcode as _, a.0, b.0, NO_NAME)),
            _ => panic!("{opcode:?} has {} operands", operands.len()),
        })
    }

    /// `predicate` is numbered as in `arith`.
    pub fn compare(&self, predicate: u32, a: Value, b: Value) -> Value {
        Value(if a.ty().is_f32() || a.ty().is_f64() {
            live!(LLVMBuildFCmp(self.raw, ON_FLOATS[predicate as usize], a.0, b.0, NO_NAME))
        } else {
            live!(LLVMBuildICmp(self.raw, ON_INTEGERS[predicate as usize], a.0, b.0, NO_NAME))
        })
    }

    /// Calls an intrinsic that is overloaded on `types`.
    pub fn call(&self, name: &str, types: &[Type], arguments: &[Value]) -> Value {
        let id = live!(LLVMLookupIntrinsicID(name.as_ptr().cast(), name.len()));
        assert_ne!(id, 0, "{name} is no intrinsic");
        let mut types: Vec<_> = types.iter().map(|ty| ty.0).collect();
        let mut arguments: Vec<_> = arguments.iter().map(|value| value.0).collect();
        let callee =
            live!(LLVMGetIntrinsicDeclaration(self.module.0, id, types.as_mut_ptr(), types.len()));
        let (ty, count) = (live!(LLVMGlobalGetValueType(callee)), arguments.len() as _);
        Value(live!(LLVMBuildCall2(self.raw, ty, callee, arguments.as_mut_ptr(), count, NO_NAME)))
    }

    /// `pointer` plus `index` times `bytes`.
    pub fn address(&self, pointer: Value, mut index: Value, bytes: u64) -> Value {
        let element = live!(LLVMArrayType2(self.module.integer_type(8).0, bytes));
        Value(live!(LLVMBuildGEP2(self.raw, element, pointer.0, &mut index.0, 1, NO_NAME)))
    }

    pub fn phi(&self, ty: Type) -> Value {
        Value(live!(LLVMBuildPhi(self.raw, ty.0, NO_NAME)))
    }

    pub fn jump(&self, target: Block) -> Value {
        Value(live!(LLVMBuildBr(self.raw, target.0)))
    }

    pub fn branch(&self, condition: Value, then: Block, otherwise: Block) -> Value {
        Value(live!(LLVMBuildCondBr(self.raw, condition.0, then.0, otherwise.0)))
    }

    pub fn switch(&self, selector: Value, default: Block, cases: &[(i128, Block)]) -> Value {
        let switch = live!(LLVMBuildSwitch(self.raw, selector.0, default.0, cases.len() as _));
        for &(case, target) in cases {
            live!(LLVMAddCase(switch, selector.ty().integer(case).0, target.0));
        }
        Value(switch)
    }

    pub fn unreachable(&self) {
        live!(LLVMBuildUnreachable(self.raw));
    }
}
