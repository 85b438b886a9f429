//! Metadata, as the C API shows it: wrapped in values.

use super::{Module, Value, handle, live, sys::*, text};
use std::{borrow::Cow, ptr::null_mut};

handle!(
    /// A node, a string or a constant.
    Metadata(LLVMValueRef)
);

impl Value {
    /// A constant, or an operand of type `metadata`.
    pub fn as_metadata(self) -> Metadata {
        Metadata(self.0)
    }
}

impl Metadata {
    pub(super) fn raw(self) -> LLVMMetadataRef {
        live!(LLVMValueAsMetadata(self.0))
    }

    pub fn value(self) -> Value {
        Value(self.0)
    }

    pub fn is_location(self) -> bool {
        live!(LLVMGetMetadataKind(self.raw())) == LLVMDILocationMetadataKind
    }

    /// The line of a source location, or 0.
    pub fn line(self) -> u32 {
        if self.is_location() { live!(LLVMDILocationGetLine(self.raw())) } else { 0 }
    }

    pub fn as_str(&self) -> Option<Cow<'_, str>> {
        let mut length = 0;
        let data = live!(LLVMGetMDString(self.0, &mut length));
        (!data.is_null()).then(|| live!(text(data, length as _)))
    }

    /// The operands of a node that are not null.
    pub fn operands(self) -> Vec<Metadata> {
        if live!(LLVMIsAMDNode(self.0)).is_null() {
            return Vec::new();
        }
        let mut operands = vec![null_mut(); live!(LLVMGetMDNodeNumOperands(self.0)) as _];
        // SAFETY: it is a node, and there is room for each operand.
        unsafe { LLVMGetMDNodeOperands(self.0, operands.as_mut_ptr()) };
        operands.into_iter().filter_map(Self::new).collect()
    }
}

impl Module {
    pub(super) fn metadata(self, raw: LLVMMetadataRef) -> Metadata {
        Metadata(live!(LLVMMetadataAsValue(self.context(), raw)))
    }

    pub(super) fn kind(self, name: &str) -> u32 {
        live!(LLVMGetMDKindIDInContext(self.context(), name.as_ptr().cast(), name.len() as _))
    }

    pub fn string(self, text: &str) -> Metadata {
        self.metadata(live!(LLVMMDStringInContext2(
            self.context(),
            text.as_ptr().cast(),
            text.len()
        )))
    }

    pub fn node(self, operands: &[Metadata]) -> Metadata {
        let mut raw: Vec<_> = operands.iter().map(|it| it.raw()).collect();
        self.metadata(live!(LLVMMDNodeInContext2(self.context(), raw.as_mut_ptr(), raw.len())))
    }

    /// A node unlike any other, whose first operand is itself.
    pub fn distinct_node(self, rest: &[Metadata]) -> Metadata {
        let mut raw: Vec<_> = rest.iter().map(|it| it.raw()).collect();
        self.metadata(live!(loopsplitSelfNode(self.context(), raw.as_mut_ptr(), raw.len())))
    }
}
