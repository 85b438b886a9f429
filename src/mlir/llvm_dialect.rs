//! Attributes and properties of the LLVM dialect.

use super::{Attribute, Context, Op, Type, glue, live};
use mlir_sys::*;

impl Context {
    pub fn array(self, elements: &[Attribute]) -> Attribute {
        let elements: Vec<_> = elements.iter().map(|element| element.0).collect();
        Attribute(live!(mlirArrayAttrGet(self.0, elements.len() as _, elements.as_ptr())))
    }
}

impl Attribute {
    pub fn as_array(self) -> Option<Vec<Self>> {
        // SAFETY: each accessor runs only on the kind that it reads, with `at` in range.
        unsafe {
            mlirAttributeIsAArray(self.0).then(|| {
                let count = mlirArrayAttrGetNumElements(self.0);
                (0..count).map(|at| Self(mlirArrayAttrGetElement(self.0, at))).collect()
            })
        }
    }

    /// The elements of a one-dimensional `dense<...>`.
    pub fn as_elements(self) -> Option<Vec<Self>> {
        // SAFETY: each accessor runs only on the kind that it reads, with `at` in range.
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
        // SAFETY: each accessor runs only on the kind that it reads.
        unsafe { mlirAttributeIsAType(self.0).then(|| Type(mlirTypeAttrGetValue(self.0))) }
    }

    /// This integer in the type `ty`, as `llvm.mlir.constant` converts it: extended with zeros if
    /// it is unsigned or a flag, and otherwise with its sign.
    pub fn converted(self, ty: Type) -> Option<Self> {
        let (mut value, own) = (self.as_integer()?, live!(mlirAttributeGetType(self.0)));
        ty.integer_bits()?;
        // SAFETY: each accessor runs only on the kind that it reads.
        unsafe {
            if mlirTypeIsAInteger(own)
                && let bits @ 1..128 = mlirIntegerTypeGetWidth(own)
                && (bits == 1 || mlirIntegerTypeIsUnsigned(own))
            {
                value &= i128::MAX >> (127 - bits);
            }
        }
        Some(Self::integer(ty, value))
    }

    /// A new alias scope in the domain of this one.
    pub fn fresh_scope(self) -> Self {
        Self(live!(glue::loopsplitFreshScope(self.0)))
    }
}

impl Op {
    /// Whether an operation of the LLVM dialect is `nsw`, and whether it is `nuw`.
    pub fn llvm_overflow_flags(self) -> (bool, bool) {
        let flags = live!(glue::loopsplitOverflowFlags(self.0));
        (flags & 1 != 0, flags & 2 != 0)
    }

    pub fn is_inbounds_gep(self) -> bool {
        live!(glue::loopsplitIsInBounds(self.0))
    }

    /// The distance in bytes between array elements of an LLVM type, in the layout that applies.
    pub fn allocation_size(self, ty: Type) -> u64 {
        live!(glue::loopsplitAllocationSize(self.0, ty.0))
    }
}
