//! Modules that live for one piece of work, in a context of our own.

use super::{Context, Location, Op, borrow_str, glue, live, printed, string_ref, with_ir};
use melior::ir::Module;
use mlir_sys::*;
use std::{cell::Cell, ffi::c_void, fmt, mem::ManuallyDrop};

thread_local! {
    /// Never dropped, since the host may have unloaded MLIR by the time that a thread ends.
    static CONTEXT: ManuallyDrop<melior::Context> = ManuallyDrop::new(new_context());
    static LAST_DIAGNOSTIC: Cell<String> = Cell::default();
}

fn new_context() -> melior::Context {
    let context = melior::Context::new_with_threading(false);
    live!(glue::loopsplitLoadDialects(context.to_raw()));
    context.attach_diagnostic_handler(|diagnostic| {
        LAST_DIAGNOSTIC.set(diagnostic.to_string());
        true
    });
    context
}

/// Lends `body` an empty module that has the given LLVM data layout.
pub fn with_scratch_module<T: Send>(layout: &str, body: impl FnOnce(Op) -> T + Send) -> T {
    CONTEXT.with(|context| {
        with_ir(&mut Module::new(melior::ir::Location::unknown(context)), |module| {
            module.set_attribute("dlti.dl_spec", module.context().data_layout_spec(layout));
            body(module)
        })
    })
}

impl Context {
    /// A location that stands for an entry of the caller's own table.
    pub fn numbered_location(self, number: usize) -> Location {
        Location(live!(mlirLocationFileLineColGet(self.0, string_ref(""), number as _, 0)))
    }
}

impl Location {
    /// What [`Context::numbered_location`] was given.
    pub fn number(self) -> Option<usize> {
        // SAFETY: each accessor runs only on the kind that it reads.
        unsafe {
            mlirLocationIsAFileLineColRange(self.0)
                .then(|| mlirLocationFileLineColRangeGetStartLine(self.0) as _)
        }
    }
}

impl Op {
    /// Runs the verifier on a scratch module.
    pub fn verify(self) -> Result<(), String> {
        let is_valid = live!(mlirOperationVerify(self.0));
        if is_valid { Ok(()) } else { Err(format!("internal error: {}", LAST_DIAGNOSTIC.take())) }
    }

    /// The fields that the annotation of a loop sets. A flag has the value 0 or 1.
    pub fn loop_hints(self) -> Vec<(String, u64)> {
        unsafe extern "C" fn push(name: MlirStringRef, value: u64, list: *mut c_void) {
            // SAFETY: it is the list below, and the name outlasts this call.
            unsafe { (*list.cast::<Vec<(String, u64)>>()).push((borrow_str(name).into(), value)) }
        }
        let mut hints = Vec::new();
        if let Some(annotation) = self.attribute("loop_annotation") {
            live!(glue::loopsplitListHints(annotation.0, Some(push), (&raw mut hints).cast()));
        }
        hints
    }
}

impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&printed(|sink, text| live!(mlirOperationPrint(self.0, sink, text))))
    }
}
