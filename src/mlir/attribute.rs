//! Attributes. Each `as_` accessor gives nothing for an attribute of another kind.

use super::{
    AffineMap, Context, IntegerSet, Type, borrow_str, glue, handle, live, nullable, printed,
    string_ref,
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
        // SAFETY: a zero follows the text.
        nullable!(Attribute, unsafe { mlirAttributeParseGet(self.0, string_ref(text)) })
            .unwrap_or_else(|| panic!("`{text}` is not an attribute"))
    }

    pub fn unit(self) -> Attribute {
        Attribute(live!(mlirUnitAttrGet(self.0)))
    }

    pub fn string(self, text: &str) -> Attribute {
        Attribute(live!(mlirStringAttrGet(self.0, string_ref(text))))
    }

    pub fn i64(self, value: i64) -> Attribute {
        Attribute::integer(self.integer_type(64), value.into())
    }

    pub fn i8_array(self, values: &[i8]) -> Attribute {
        Attribute(live!(mlirDenseI8ArrayGet(self.0, values.len() as _, values.as_ptr())))
    }

    pub fn i32_array(self, values: &[i32]) -> Attribute {
        Attribute(live!(mlirDenseI32ArrayGet(self.0, values.len() as _, values.as_ptr())))
    }

    pub fn i64_array(self, values: &[i64]) -> Attribute {
        Attribute(live!(mlirDenseI64ArrayGet(self.0, values.len() as _, values.as_ptr())))
    }
}

impl Attribute {
    /// `value`, truncated to an integer or index type.
    pub fn integer(ty: Type, value: i128) -> Self {
        let bits = ty.integer_bits().unwrap_or(64);
        let (low, high) = (value as u64, (value >> 64) as u64);
        Self(live!(glue::loopsplitIntegerAttr(ty.0, bits, low, high)))
    }

    pub fn float(ty: Type, value: f64) -> Self {
        Self(live!(mlirFloatAttrDoubleGet(ty.context().0, ty.0, value)))
    }

    /// The low 128 bits of an integer, read as signed: `true` is -1.
    pub fn as_integer(self) -> Option<i128> {
        live!(mlirAttributeIsAInteger(self.0)).then(|| {
            let mut words = [0; 2];
            // SAFETY: it is an integer, and there is room for two words.
            unsafe { glue::loopsplitIntegerWords(self.0, words.as_mut_ptr()) };
            i128::from(words[1] as i64) << 64 | i128::from(words[0])
        })
    }

    pub fn as_float(self) -> Option<f64> {
        // SAFETY: each accessor runs only on the kind that it reads.
        unsafe { mlirAttributeIsAFloat(self.0).then(|| mlirFloatAttrGetValueDouble(self.0)) }
    }

    pub fn as_str(&self) -> Option<&str> {
        // SAFETY: it is a string, and the context keeps its text.
        unsafe {
            mlirAttributeIsAString(self.0).then(|| borrow_str(mlirStringAttrGetValue(self.0)))
        }
    }

    /// The elements of an array of integers, a dense array, or a dense tensor of `i32`.
    pub fn as_integers(self) -> Option<Vec<i64>> {
        let raw = self.0;
        let collect =
            |count, element: &dyn Fn(isize) -> Option<i64>| (0..count).map(element).collect();
        // SAFETY: each accessor runs only on the kind that it reads, with `at` in range.
        unsafe {
            let dense = |element| collect(mlirDenseArrayGetNumElements(raw), element);
            if mlirAttributeIsADenseI8Array(raw) {
                dense(&|at| Some(mlirDenseI8ArrayGetElement(raw, at).into()))
            } else if mlirAttributeIsADenseI32Array(raw) {
                dense(&|at| Some(mlirDenseI32ArrayGetElement(raw, at).into()))
            } else if mlirAttributeIsADenseI64Array(raw) {
                dense(&|at| Some(mlirDenseI64ArrayGetElement(raw, at)))
            } else if mlirAttributeIsAArray(raw) {
                let element =
                    |at| Self(mlirArrayAttrGetElement(raw, at)).as_integer()?.try_into().ok();
                collect(mlirArrayAttrGetNumElements(raw), &element)
            } else if mlirAttributeIsADenseIntElements(raw)
                && Type(mlirShapedTypeGetElementType(mlirAttributeGetType(raw))).integer_bits()
                    == Some(32)
            {
                let element = |at| Some(mlirDenseElementsAttrGetInt32Value(raw, at).into());
                collect(mlirElementsAttrGetNumElements(raw) as _, &element)
            } else {
                None
            }
        }
    }

    pub fn as_affine_map(self) -> Option<AffineMap> {
        // SAFETY: each accessor runs only on the kind that it reads.
        unsafe {
            mlirAttributeIsAAffineMap(self.0).then(|| AffineMap(mlirAffineMapAttrGetValue(self.0)))
        }
    }

    pub fn as_integer_set(self) -> Option<IntegerSet> {
        // SAFETY: each accessor runs only on the kind that it reads.
        unsafe {
            mlirAttributeIsAIntegerSet(self.0)
                .then(|| IntegerSet(mlirIntegerSetAttrGetValue(self.0)))
        }
    }
}

impl fmt::Display for Attribute {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&printed(|sink, text| live!(mlirAttributePrint(self.0, sink, text))))
    }
}
