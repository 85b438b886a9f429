//! LLVM modules, and carrying their functions to MLIR and back.

#![allow(clippy::undocumented_unsafe_blocks)]

use super::{printed, string_ref};
use melior::{Context, ir::Module};
use mlir_sys::{MlirContext, MlirModule, MlirStringCallback, MlirStringRef};
use std::{
    ffi::{CStr, c_char, c_int, c_uint, c_void},
    iter::successors,
    marker::PhantomData,
    ptr::{NonNull, null_mut},
    slice,
};

type Raw = *mut c_void;

const FUNCTION_ATTRIBUTES: c_uint = c_uint::MAX;
const RETURN_STATUS: c_int = 2;

unsafe extern "C" {
    fn LLVMGetGlobalContext() -> Raw;
    fn LLVMCreateMemoryBufferWithMemoryRangeCopy(
        data: *const u8,
        size: usize,
        name: *const c_char,
    ) -> Raw;
    fn LLVMDisposeMemoryBuffer(buffer: Raw);
    fn LLVMGetBufferStart(buffer: Raw) -> *const u8;
    fn LLVMGetBufferSize(buffer: Raw) -> usize;
    fn LLVMParseBitcodeInContext2(context: Raw, buffer: Raw, module: *mut Raw) -> c_int;
    fn LLVMWriteBitcodeToMemoryBuffer(module: Raw) -> Raw;
    fn LLVMCloneModule(module: Raw) -> Raw;
    fn LLVMVerifyModule(module: Raw, action: c_int, message: *mut *mut c_char) -> c_int;
    fn LLVMDisposeMessage(message: *mut c_char);
    fn LLVMGetTarget(module: Raw) -> *const c_char;
    fn LLVMGetFirstFunction(module: Raw) -> Raw;
    fn LLVMGetNextFunction(function: Raw) -> Raw;
    fn LLVMGetValueName2(value: Raw, length: *mut usize) -> *const u8;
    fn LLVMGetStringAttributeAtIndex(
        function: Raw,
        index: c_uint,
        key: *const u8,
        length: c_uint,
    ) -> Raw;
    fn LLVMGetStringAttributeValue(attribute: Raw, length: *mut c_uint) -> *const u8;

    fn loopsplitRegisterTranslations(context: MlirContext);
    fn loopsplitNameGlobals(module: Raw);
    fn loopsplitRunLLVMPasses(module: Raw, pipeline: MlirStringRef) -> bool;
    fn loopsplitHasLoop(function: Raw) -> bool;
    fn loopsplitFunctionPlace(function: Raw, sink: MlirStringCallback, text: *mut c_void);
    fn loopsplitListFeatures(function: Raw, sink: MlirStringCallback, text: *mut c_void);
    fn loopsplitImportModule(module: Raw, context: MlirContext) -> MlirModule;
    fn loopsplitIsolate(function: Raw) -> Raw;
    fn loopsplitTransplant(source: MlirModule, prepared: Raw, into: Raw) -> bool;
    fn loopsplitAlignFloatLoops(prepared: Raw, module: Raw, bytes: c_uint);
}

/// A module in LLVM's global context, so only one thread may have any. It lives until the process
/// ends, as a compiler's modules usually do.
pub struct LlvmModule(Raw);

#[derive(Clone, Copy)]
pub struct LlvmFunction<'a>(Raw, PhantomData<&'a LlvmModule>);

pub fn register_translations(context: &Context) {
    unsafe { loopsplitRegisterTranslations(context.to_raw()) }
}

impl LlvmModule {
    /// Gives every global a name, by which copies of the module can refer to it.
    pub fn from_bitcode(bytes: &[u8]) -> Option<Self> {
        let mut module = null_mut();
        unsafe {
            let buffer = LLVMCreateMemoryBufferWithMemoryRangeCopy(
                bytes.as_ptr(),
                bytes.len(),
                c"".as_ptr(),
            );
            let failed = LLVMParseBitcodeInContext2(LLVMGetGlobalContext(), buffer, &mut module);
            LLVMDisposeMemoryBuffer(buffer);
            (failed == 0).then(|| {
                loopsplitNameGlobals(module);
                Self(module)
            })
        }
    }

    pub fn to_bitcode(&self) -> Vec<u8> {
        unsafe {
            let buffer = LLVMWriteBitcodeToMemoryBuffer(self.0);
            let bytes =
                slice::from_raw_parts(LLVMGetBufferStart(buffer), LLVMGetBufferSize(buffer))
                    .to_vec();
            LLVMDisposeMemoryBuffer(buffer);
            bytes
        }
    }

    pub fn copy(&self) -> Self {
        Self(unsafe { LLVMCloneModule(self.0) })
    }

    pub fn triple(&self) -> String {
        unsafe { CStr::from_ptr(LLVMGetTarget(self.0)) }.to_string_lossy().into()
    }

    pub fn verify(&self) -> Result<(), String> {
        let mut message = null_mut();
        unsafe {
            let failed = LLVMVerifyModule(self.0, RETURN_STATUS, &mut message);
            let complaint = CStr::from_ptr(message).to_string_lossy().into();
            LLVMDisposeMessage(message);
            if failed == 0 { Ok(()) } else { Err(complaint) }
        }
    }

    /// Runs a pipeline in `opt`'s syntax. The module's target must have been looked up.
    pub fn run_passes(&mut self, pipeline: &str) -> bool {
        unsafe { loopsplitRunLLVMPasses(self.0, string_ref(pipeline)) }
    }

    pub fn functions(&self) -> impl Iterator<Item = LlvmFunction<'_>> {
        let first = NonNull::new(unsafe { LLVMGetFirstFunction(self.0) });
        successors(first, |it| NonNull::new(unsafe { LLVMGetNextFunction(it.as_ptr()) }))
            .map(|it| LlvmFunction(it.as_ptr(), PhantomData))
    }

    pub fn import(self, context: &Context) -> Option<Module<'_>> {
        unsafe { Module::from_option_raw(loopsplitImportModule(self.0, context.to_raw())) }
    }

    /// Replaces the body of the function that `copy` was copied from with its body in `source`.
    pub fn transplant(&mut self, copy: LlvmFunction, source: &Module) -> bool {
        unsafe { loopsplitTransplant(source.to_raw(), copy.0, self.0) }
    }

    /// Aligns the hot loops that carry a float, in the function that `copy` was copied from.
    pub fn align_float_loops(&mut self, copy: LlvmFunction, bytes: u32) {
        unsafe { loopsplitAlignFloatLoops(copy.0, self.0, bytes) }
    }
}

impl LlvmFunction<'_> {
    pub fn name(self) -> String {
        let mut length = 0;
        let bytes =
            unsafe { slice::from_raw_parts(LLVMGetValueName2(self.0, &mut length), length) };
        String::from_utf8_lossy(bytes).into()
    }

    /// `file:line:column`, or nothing without debug locations.
    pub fn place(self) -> String {
        printed(|sink, text| unsafe { loopsplitFunctionPlace(self.0, sink, text) })
    }

    /// Whether the module defines the function, with a loop.
    pub fn has_loop(self) -> bool {
        unsafe { loopsplitHasLoop(self.0) }
    }

    /// Lines of the form `function ATTRIBUTE` and `call ATTRIBUTE`. Unusual control flow is listed
    /// as if it were an attribute.
    pub fn features(self) -> String {
        printed(|sink, text| unsafe { loopsplitListFeatures(self.0, sink, text) })
    }

    /// The value of a string attribute, or nothing.
    pub fn attribute(self, key: &str) -> String {
        unsafe {
            let found = LLVMGetStringAttributeAtIndex(
                self.0,
                FUNCTION_ATTRIBUTES,
                key.as_ptr(),
                key.len() as _,
            );
            let mut length = 0;
            let value = if found.is_null() {
                std::ptr::null()
            } else {
                LLVMGetStringAttributeValue(found, &mut length)
            };
            super::borrow_str(MlirStringRef { data: value.cast(), length: length as _ }).into()
        }
    }

    /// Moves the body to a module that only declares what it uses.
    pub fn isolate(self) -> LlvmModule {
        LlvmModule(unsafe { loopsplitIsolate(self.0) })
    }
}
