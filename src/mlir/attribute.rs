//! Attributes. Each `as_` accessor gives nothing for an attribute of another kind.

use super::{
    AffineMap, Context, IntegerSet, Type, borrow_str, glue, handle, nullable, printed, string_ref,
};
use mlir_sys::*;
use std::fmt;

handle!(Attribute(MlirAttribute));

impl Context {
    /// An attribute from its textual form, for the kinds that have no C API.
    pub fn parse_attribute(self, text: &str) -> Attribute {
        // The parser reads one byte past the end of its input.
        let terminated = format!("{text}\0");
        let text = &terminated[..text.len()];
        nullable!(Attribute, unsafe { mlirAttributeParseGet(self.0, string_ref(text)) })
            .unwrap_or_else(|| panic!("`{text}` is not an attribute"))
    }

    pub fn unit(self) -> Attribute {
        Attribute(unsafe { mlirUnitAttrGet(self.0) })
    }

    pub fn string(self, text: &str) -> Attribute {
        Attribute(unsafe { mlirStringAttrGet(self.0, string_ref(text)) })
    }

    pub fn i64(self, value: i64) -> Attribute {
        Attribute::integer(self.integer_type(64), value.into())
    }

    pub fn i8_array(self, values: &[i8]) -> Attribute {
        Attribute(unsafe { mlirDenseI8ArrayGet(self.0, values.len() as _, values.as_ptr()) })
    }

    pub fn i32_array(self, values: &[i32]) -> Attribute {
        Attribute(unsafe { mlirDenseI32ArrayGet(self.0, values.len() as _, values.as_ptr()) })
    }

    pub fn i64_array(self, values: &[i64]) -> Attribute {
        Attribute(unsafe { mlirDenseI64ArrayGet(self.0, values.len() as _, values.as_ptr()) })
    }
}

impl Attribute {
    /// `value`, truncated to an integer or index type.
    pub fn integer(ty: Type, value: i128) -> Self {
        let bits = ty.integer_bits().unwrap_or(64);
        let words = [value as u64, (value >> 64) as u64];
        Self(unsafe { glue::loopsplitIntegerAttr(ty.0, bits, &words) })
    }

    pub fn float(ty: Type, value: f64) -> Self {
        Self(unsafe { mlirFloatAttrDoubleGet(ty.context().0, ty.0, value) })
    }

    /// The low 128 bits of an integer, read as signed: `true` is -1.
    pub fn as_integer(self) -> Option<i128> {
        unsafe { mlirAttributeIsAInteger(self.0) }.then(|| {
            let mut words = [0; 2];
            unsafe { glue::loopsplitIntegerWords(self.0, &mut words) };
            i128::from(words[1] as i64) << 64 | i128::from(words[0])
        })
    }

    pub fn as_float(self) -> Option<f64> {
        unsafe { mlirAttributeIsAFloat(self.0).then(|| mlirFloatAttrGetValueDouble(self.0)) }
    }

    pub fn as_str(&self) -> Option<&str> {
        unsafe {
            mlirAttributeIsAString(self.0).then(|| borrow_str(mlirStringAttrGetValue(self.0)))
        }
    }

    /// The elements of a dense `i8`, `i32` or `i64` array.
    pub fn as_integers(self) -> Option<Vec<i64>> {
        let raw = self.0;
        unsafe {
            let element: &dyn Fn(isize) -> i64 = if mlirAttributeIsADenseI8Array(raw) {
                &|at| mlirDenseI8ArrayGetElement(raw, at).into()
            } else if mlirAttributeIsADenseI32Array(raw) {
                &|at| mlirDenseI32ArrayGetElement(raw, at).into()
            } else if mlirAttributeIsADenseI64Array(raw) {
                &|at| mlirDenseI64ArrayGetElement(raw, at)
            } else {
                return None;
            };
            Some((0..mlirDenseArrayGetNumElements(raw)).map(element).collect())
        }
    }

    pub fn as_affine_map(self) -> Option<AffineMap> {
        unsafe {
            mlirAttributeIsAAffineMap(self.0).then(|| AffineMap(mlirAffineMapAttrGetValue(self.0)))
        }
    }

    pub fn as_integer_set(self) -> Option<IntegerSet> {
        unsafe {
            mlirAttributeIsAIntegerSet(self.0)
                .then(|| IntegerSet(mlirIntegerSetAttrGetValue(self.0)))
        }
    }
}

impl fmt::Display for Attribute {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&printed(|sink, text| unsafe { mlirAttributePrint(self.0, sink, text) }))
    }
}
