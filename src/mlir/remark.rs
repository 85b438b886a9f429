//! Source locations, and the errors and remarks that are reported at them.

use super::{glue, handle, live, string_ref};
use mlir_sys::{MlirLocation, mlirEmitError, mlirLocationGetContext};
use std::{ffi::CString, fmt::Display};

handle!(Location(MlirLocation));

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remark {
    Passed = glue::LoopsplitPassed as _,
    Missed = glue::LoopsplitMissed as _,
    Analysis = glue::LoopsplitAnalysis as _,
}

/// A remark that has not been made yet.
#[derive(Clone, Debug)]
pub struct Message {
    pub location: Location,
    pub kind: Remark,
    pub name: &'static str,
    pub text: String,
}

impl Location {
    pub fn error(self, message: &str) {
        let message = CString::new(message.replace('\0', " ")).unwrap_or_default();
        live!(mlirEmitError(self.0, message.as_ptr()))
    }

    /// Prints `text` on standard error, in the order of the IR even under threads.
    #[allow(dead_code)]
    pub fn print(self, text: &str) {
        live!(glue::loopsplitPrint(self.0, string_ref(text)))
    }

    /// Reports to the context's remark engine, if it has one, in the category `loopsplit`.
    pub fn remark(self, kind: Remark, name: &str, message: impl Display) {
        if live!(glue::loopsplitWantsRemarks(mlirLocationGetContext(self.0))) {
            let message = message.to_string();
            live!(glue::loopsplitRemark(self.0, kind as _, string_ref(name), string_ref(&message)))
        }
    }
}
