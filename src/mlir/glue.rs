//! The functions that the C++ in `dialects/` defines.

use mlir_sys::{
    MlirAttribute, MlirContext, MlirDialectRegistry, MlirLocation, MlirOperation,
    MlirStringCallback, MlirStringRef, MlirType, MlirValue,
};
use std::ffi::{c_char, c_int, c_uint, c_void};

unsafe extern "C" {
    pub fn loopsplitRegisterPasses();
    pub fn loopsplitRegisterDialect(registry: MlirDialectRegistry);
    pub fn loopsplitOptMain(
        argc: c_int,
        argv: *mut *mut c_char,
        registry: MlirDialectRegistry,
        version: MlirStringRef,
        body: unsafe extern "C" fn(MlirStringRef, MlirStringRef, bool, *mut c_void) -> bool,
        data: *mut c_void,
    ) -> bool;
    pub fn loopsplitOptRun(
        registry: MlirDialectRegistry,
        name: MlirStringRef,
        source: MlirStringRef,
        sink: MlirStringCallback,
        data: *mut c_void,
    ) -> bool;

    pub fn loopsplitIsMemoryEffectFree(op: MlirOperation) -> bool;
    pub fn loopsplitIsSpeculatable(op: MlirOperation) -> bool;
    pub fn loopsplitIsRemovable(op: MlirOperation) -> bool;
    pub fn loopsplitHasOnlyNestedEffects(op: MlirOperation) -> bool;
    pub fn loopsplitMayBeIsolated(op: MlirOperation) -> bool;
    pub fn loopsplitMayWrite(op: MlirOperation, buffer: MlirValue) -> bool;
    pub fn loopsplitIsAffineDim(value: MlirValue) -> bool;
    pub fn loopsplitIsAffineSymbol(value: MlirValue) -> bool;
    pub fn loopsplitIndexBits(op: MlirOperation) -> c_uint;
    pub fn loopsplitLookupSymbol(from: MlirOperation, name: MlirAttribute) -> MlirOperation;
    pub fn loopsplitIntegerAttr(
        ty: MlirType,
        bits: c_uint,
        words: *const [u64; 2],
    ) -> MlirAttribute;
    pub fn loopsplitIntegerWords(attribute: MlirAttribute, words: *mut [u64; 2]);
    pub fn loopsplitDropReferences(op: MlirOperation);

    pub fn loopsplitHintLoop(op: MlirOperation, hints: MlirAttribute);
    pub fn loopsplitLowerAffine(op: MlirOperation) -> bool;
    pub fn loopsplitWantsRemarks(context: MlirContext) -> bool;
    pub fn loopsplitRemark(
        location: MlirLocation,
        kind: c_uint,
        name: MlirStringRef,
        message: MlirStringRef,
    );
}
