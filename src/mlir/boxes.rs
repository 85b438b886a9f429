//! `#interval.box`, and what else boxes and their pictures need to know about the IR.

use super::{Attribute, Context, Location, Type, borrow_str, glue, live, string_ref};
use mlir_sys::*;

impl Context {
    /// `ends` has the first and the last value of each side in turn.
    pub fn box_attribute(self, ends: &[i64], truth: i8) -> Attribute {
        Attribute(live!(glue::loopsplitBoxAttr(self.0, ends.as_ptr(), ends.len(), truth)))
    }
}

impl Attribute {
    pub fn as_box(self) -> Option<(Vec<i64>, i8)> {
        let (mut count, mut truth) = (0, 0);
        // SAFETY: if it is not null, the context keeps `count` ends there.
        unsafe {
            let ends = glue::loopsplitBoxEnds(self.0, &mut count, &mut truth);
            (!ends.is_null()).then(|| (std::slice::from_raw_parts(ends, count).to_vec(), truth))
        }
    }
}

impl Type {
    /// Whether this is a memref in which different subscripts are different addresses.
    pub fn has_identity_layout(self) -> bool {
        // SAFETY: each accessor runs only on the kind that it reads.
        unsafe {
            mlirTypeIsAMemRef(self.0) && mlirAffineMapIsIdentity(mlirMemRefTypeGetAffineMap(self.0))
        }
    }
}

impl Location {
    /// The name in `loc("name")`.
    pub fn name(&self) -> Option<&str> {
        // SAFETY: it is a name, and the context keeps its text.
        unsafe {
            mlirLocationIsAName(self.0)
                .then(|| borrow_str(mlirIdentifierStr(mlirLocationNameGetName(self.0))))
        }
    }

    pub fn warning(self, message: &str) {
        live!(glue::loopsplitWarn(self.0, string_ref(message)))
    }
}
