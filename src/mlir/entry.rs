//! The ways in and out: registration, the callback of every pass, and `mlir-opt`'s `main`.

use super::{Op, borrow_str, glue, operation::free_erased};
use melior::{dialect::DialectRegistry, ir::Module};
use mlir_sys::{MlirOperation, MlirStringRef};
use std::{
    ffi::{CString, OsString},
    os::unix::ffi::OsStringExt,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::OnceLock,
};

/// Runs the pass with the given flag and options on an operation, or says why it cannot.
pub type PassRunner = fn(&str, Op, &[(&str, &str)]) -> Result<(), String>;

static RUNNER: OnceLock<PassRunner> = OnceLock::new();

/// Registers the passes of `dialects/Passes.td` with MLIR, once, to be run by `runner`.
pub fn register_passes(runner: PassRunner) {
    RUNNER.get_or_init(|| {
        unsafe { glue::loopsplitRegisterPasses() };
        runner
    });
}

pub fn register_dialect(registry: &DialectRegistry) {
    unsafe { glue::loopsplitRegisterDialect(registry.to_raw()) }
}

/// Lends `body` a handle to a module. No handle may outlive the call.
pub fn with_ir<T>(module: &mut Module, body: impl FnOnce(Op) -> T) -> T {
    free_erased(|| body(Op(unsafe { mlir_sys::mlirModuleGetOperation(module.to_raw()) })))
}

/// Runs `mlir-opt` on a command line, and says whether it succeeded.
pub fn opt_main(arguments: impl Iterator<Item = OsString>, registry: &DialectRegistry) -> bool {
    let arguments: Vec<_> =
        arguments.filter_map(|word| CString::new(word.into_vec()).ok()).collect();
    let mut argv: Vec<_> = arguments.iter().map(|word| word.as_ptr().cast_mut()).collect();
    argv.push(std::ptr::null_mut());
    unsafe { glue::loopsplitOptMain(arguments.len() as _, argv.as_mut_ptr(), registry.to_raw()) }
}

#[repr(C)]
struct OptionText {
    name: MlirStringRef,
    value: MlirStringRef,
}

/// What every `runOnOperation` calls. An error or a panic becomes a diagnostic at `op`.
#[unsafe(export_name = "loopsplitRunPass")]
unsafe extern "C" fn run_pass(
    name: MlirStringRef,
    op: MlirOperation,
    options: *const OptionText,
    count: usize,
) -> bool {
    let name = unsafe { borrow_str(name) };
    let options: Vec<_> = (0..count)
        .map(|at| unsafe { &*options.add(at) })
        .map(|option| unsafe { (borrow_str(option.name), borrow_str(option.value)) })
        .collect();
    let run = || RUNNER.get().expect("passes are registered with a runner")(name, Op(op), &options);
    let outcome = free_erased(|| catch_unwind(AssertUnwindSafe(run))).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        Err(format!("internal error: {}", text.unwrap_or("unknown cause")))
    });
    if let Err(message) = &outcome {
        Op(op).location().error(&format!("{name}: {message}"));
    }
    outcome.is_ok()
}
