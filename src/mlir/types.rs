//! The context, and the types that it owns.

use super::{handle, printed};
use mlir_sys::*;
use std::fmt;

handle!(Context(MlirContext));
handle!(Type(MlirType));

impl Context {
    pub fn integer_type(self, bits: u32) -> Type {
        Type(unsafe { mlirIntegerTypeGet(self.0, bits) })
    }

    pub fn index_type(self) -> Type {
        Type(unsafe { mlirIndexTypeGet(self.0) })
    }

    pub fn f32_type(self) -> Type {
        Type(unsafe { mlirF32TypeGet(self.0) })
    }

    pub fn f64_type(self) -> Type {
        Type(unsafe { mlirF64TypeGet(self.0) })
    }
}

impl Type {
    pub fn context(self) -> Context {
        Context(unsafe { mlirTypeGetContext(self.0) })
    }

    /// The width of a signless integer type.
    pub fn integer_bits(self) -> Option<u32> {
        unsafe {
            (mlirTypeIsAInteger(self.0) && mlirIntegerTypeIsSignless(self.0))
                .then(|| mlirIntegerTypeGetWidth(self.0))
        }
    }

    pub fn is_index(self) -> bool {
        unsafe { mlirTypeIsAIndex(self.0) }
    }

    pub fn is_f32(self) -> bool {
        unsafe { mlirTypeIsAF32(self.0) }
    }

    pub fn is_f64(self) -> bool {
        unsafe { mlirTypeIsAF64(self.0) }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&printed(|sink, text| unsafe { mlirTypePrint(self.0, sink, text) }))
    }
}
