//! Modules.

use super::{Function, Type, Value, handle, live, string_ref, sys::*};
use crate::llvm::names;
use melior::Context;
use std::{
    ffi::{CStr, CString},
    iter::successors,
    ptr::null_mut,
};

handle!(Module(LLVMModuleRef));

impl Module {
    pub(super) fn context(self) -> LLVMContextRef {
        live!(LLVMGetModuleContext(self.0))
    }

    pub fn triple(self) -> String {
        live!(CStr::from_ptr(LLVMGetTarget(self.0))).to_string_lossy().into()
    }

    pub fn data_layout(self) -> String {
        live!(CStr::from_ptr(LLVMGetDataLayoutStr(self.0))).to_string_lossy().into()
    }

    pub fn global(self, name: &CStr) -> Option<Value> {
        Value::new(live!(LLVMGetNamedGlobal(self.0, name.as_ptr())))
    }

    pub fn functions(self) -> impl Iterator<Item = Function> {
        let first = Function::new(live!(LLVMGetFirstFunction(self.0)));
        successors(first, |it| Function::new(live!(LLVMGetNextFunction(it.0))))
    }

    pub fn integer_type(self, bits: u32) -> Type {
        Type(live!(LLVMIntTypeInContext(self.context(), bits)))
    }

    pub fn f32_type(self) -> Type {
        Type(live!(LLVMFloatTypeInContext(self.context())))
    }

    pub fn f64_type(self) -> Type {
        Type(live!(LLVMDoubleTypeInContext(self.context())))
    }

    /// Fails the compilation, as a bad flag would.
    pub fn error(self, message: &str) {
        live!(loopsplitLLVMError(self.context(), string_ref(message)))
    }
}

/// Runs LLVM's `passes` on a module, and translates all of it with upstream's importer. Also says
/// whether the module has debug information.
pub fn import_bitcode<'c>(
    bitcode: &[u8],
    passes: &str,
    context: &'c Context,
) -> Result<(melior::ir::Module<'c>, bool), &'static str> {
    let passes = CString::new(passes).map_err(|_| "the passes have a zero in their names")?;
    // SAFETY: the buffer is a copy. Each object is disposed of after its last use, and the module
    // goes with its context. The result refers to none of them.
    unsafe {
        let llvm = LLVMContextCreate();
        let (data, name) = (bitcode.as_ptr().cast(), super::NO_NAME);
        let buffer = LLVMCreateMemoryBufferWithMemoryRangeCopy(data, bitcode.len(), name);
        let (mut module, options) = (null_mut(), LLVMCreatePassBuilderOptions());
        let outcome = if LLVMParseBitcodeInContext2(llvm, buffer, &mut module) != 0 {
            Err("clang's output is not bitcode")
        } else if !LLVMRunPasses(module, passes.as_ptr(), null_mut(), options).is_null() {
            Err("LLVM cannot run its passes")
        } else {
            let has_places =
                LLVMGetNamedMetadataNumOperands(module, names::COMPILE_UNITS.as_ptr()) > 0;
            melior::ir::Module::from_option_raw(loopsplitImportModule(module, context.to_raw()))
                .map(|imported| (imported, has_places))
                .ok_or("MLIR cannot import the module")
        };
        LLVMDisposePassBuilderOptions(options);
        LLVMDisposeMemoryBuffer(buffer);
        LLVMContextDispose(llvm);
        outcome
    }
}
