//! The way in for a melior program that splits without a pass manager.

use super::{Location, Op, glue, live, panic, printed, with_ir};
use melior::ir::{Module, OperationRef, operation::OperationLike};

/// Does for `body` what a pass manager would: verifies the module, loads the dialects that a split
/// emits, and turns a panic into an error.
pub fn with_valid_ir<T: Send>(
    module: &mut Module,
    body: impl FnOnce(Op) -> T + Send,
) -> Result<T, String> {
    if !module.as_operation().verify() {
        return Err("the module does not verify".into());
    }
    with_ir(module, |root| {
        live!(glue::loopsplitLoadEmitted(root.context().0));
        panic::catch(|| Ok(body(root)))
    })
}

impl Op {
    /// Shows the operation to a caller who knows only melior.
    pub fn lend<T>(self, body: impl FnOnce(OperationRef) -> T) -> T {
        // SAFETY: the handle is live, and the reference cannot outlast `body`.
        body(unsafe { OperationRef::from_raw(self.0) })
    }
}

impl Location {
    pub fn text(self) -> String {
        printed(|sink, text| live!(mlir_sys::mlirLocationPrint(self.0, sink, text)))
    }
}
