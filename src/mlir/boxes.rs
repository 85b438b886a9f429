//! `#interval.box`, and what else boxes and their pictures need to know about the IR.

use super::{
    Attribute, Context, Location, Op, Type, borrow_str, operation::free_erased, string_ref,
};
use mlir_sys::*;

unsafe extern "C" {
    fn loopsplitBoxAttr(
        context: MlirContext,
        ends: *const i64,
        count: usize,
        truth: i8,
    ) -> MlirAttribute;
    fn loopsplitBoxEnds(attribute: MlirAttribute, count: *mut usize, truth: *mut i8) -> *const i64;
    fn loopsplitWarn(location: MlirLocation, message: MlirStringRef);
}

impl Context {
    /// `ends` has the first and the last value of each side in turn.
    pub fn box_attribute(self, ends: &[i64], truth: i8) -> Attribute {
        Attribute(unsafe { loopsplitBoxAttr(self.0, ends.as_ptr(), ends.len(), truth) })
    }
}

impl Attribute {
    pub fn as_box(self) -> Option<(Vec<i64>, i8)> {
        let (mut count, mut truth) = (0, 0);
        unsafe {
            let ends = loopsplitBoxEnds(self.0, &mut count, &mut truth);
            (!ends.is_null()).then(|| (std::slice::from_raw_parts(ends, count).to_vec(), truth))
        }
    }
}

impl Type {
    /// Whether this is a memref in which different subscripts are different addresses.
    pub fn has_identity_layout(self) -> bool {
        unsafe {
            mlirTypeIsAMemRef(self.0) && mlirAffineMapIsIdentity(mlirMemRefTypeGetAffineMap(self.0))
        }
    }
}

impl Location {
    /// The name in `loc("name")`.
    pub fn name(&self) -> Option<&str> {
        unsafe {
            mlirLocationIsAName(self.0)
                .then(|| borrow_str(mlirIdentifierStr(mlirLocationNameGetName(self.0))))
        }
    }

    pub fn warning(self, message: &str) {
        unsafe { loopsplitWarn(self.0, string_ref(message)) }
    }
}

impl Op {
    /// Lends `body` a copy of this operation that has no parent. No handle may outlive the call.
    pub fn with_scratch_copy<T>(self, body: impl FnOnce(Op) -> T) -> T {
        let copy = Op(unsafe { mlirOperationClone(self.0) });
        let result = free_erased(|| body(copy));
        unsafe { mlirOperationDestroy(copy.0) };
        result
    }
}
