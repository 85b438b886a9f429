//! The context, and the types that it owns.

use super::{handle, live, printed};
use mlir_sys::*;
use std::fmt;

handle!(Context(MlirContext));
handle!(Type(MlirType));

impl Context {
    pub fn integer_type(self, bits: u32) -> Type {
        Type(live!(mlirIntegerTypeGet(self.0, bits)))
    }

    pub fn index_type(self) -> Type {
        Type(live!(mlirIndexTypeGet(self.0)))
    }

    pub fn f32_type(self) -> Type {
        Type(live!(mlirF32TypeGet(self.0)))
    }

    pub fn f64_type(self) -> Type {
        Type(live!(mlirF64TypeGet(self.0)))
    }
}

impl Type {
    pub fn context(self) -> Context {
        Context(live!(mlirTypeGetContext(self.0)))
    }

    /// The width of a signless integer type.
    pub fn integer_bits(self) -> Option<u32> {
        // SAFETY: each accessor runs only on the kind that it reads.
        unsafe {
            (mlirTypeIsAInteger(self.0) && mlirIntegerTypeIsSignless(self.0))
                .then(|| mlirIntegerTypeGetWidth(self.0))
        }
    }

    pub fn is_index(self) -> bool {
        live!(mlirTypeIsAIndex(self.0))
    }

    pub fn is_f32(self) -> bool {
        live!(mlirTypeIsAF32(self.0))
    }

    pub fn is_f64(self) -> bool {
        live!(mlirTypeIsAF64(self.0))
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&printed(|sink, text| live!(mlirTypePrint(self.0, sink, text))))
    }
}
