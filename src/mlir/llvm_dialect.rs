//! Attributes and properties of the LLVM dialect.

use super::{Attribute, Context, Op, Type};
use mlir_sys::*;
use std::ffi::c_uint;

unsafe extern "C" {
    fn loopsplitFreshScope(scope: MlirAttribute) -> MlirAttribute;
    fn loopsplitOverflowFlags(op: MlirOperation) -> c_uint;
    fn loopsplitIsInBounds(op: MlirOperation) -> bool;
    fn loopsplitAllocationSize(op: MlirOperation, ty: MlirType) -> u64;
}

impl Context {
    pub fn array(self, elements: &[Attribute]) -> Attribute {
        let elements: Vec<_> = elements.iter().map(|element| element.0).collect();
        Attribute(unsafe { mlirArrayAttrGet(self.0, elements.len() as _, elements.as_ptr()) })
    }
}

impl Attribute {
    pub fn as_array(self) -> Option<Vec<Self>> {
        unsafe {
            mlirAttributeIsAArray(self.0).then(|| {
                let count = mlirArrayAttrGetNumElements(self.0);
                (0..count).map(|at| Self(mlirArrayAttrGetElement(self.0, at))).collect()
            })
        }
    }

    /// The elements of a one-dimensional `dense<...>`.
    pub fn as_elements(self) -> Option<Vec<Self>> {
        unsafe {
            mlirAttributeIsAElements(self.0).then(|| {
                let count = mlirElementsAttrGetNumElements(self.0) as u64;
                (0..count)
                    .map(|mut at| Self(mlirElementsAttrGetValue(self.0, 1, &mut at)))
                    .collect()
            })
        }
    }

    pub fn as_type(self) -> Option<Type> {
        unsafe { mlirAttributeIsAType(self.0).then(|| Type(mlirTypeAttrGetValue(self.0))) }
    }

    /// A new alias scope in the domain of this one.
    pub fn fresh_scope(self) -> Self {
        Self(unsafe { loopsplitFreshScope(self.0) })
    }
}

impl Op {
    /// Whether an operation of the LLVM dialect is `nsw`, and whether it is `nuw`.
    pub fn llvm_overflow_flags(self) -> (bool, bool) {
        let flags = unsafe { loopsplitOverflowFlags(self.0) };
        (flags & 1 != 0, flags & 2 != 0)
    }

    pub fn is_inbounds_gep(self) -> bool {
        self.name() == "llvm.getelementptr" && unsafe { loopsplitIsInBounds(self.0) }
    }

    /// The distance in bytes between array elements of an LLVM type, in the layout that applies.
    pub fn allocation_size(self, ty: Type) -> u64 {
        unsafe { loopsplitAllocationSize(self.0, ty.0) }
    }
}
