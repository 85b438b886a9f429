//! The ways in: registration, and the callback of every pass.

use super::{Op, borrow_str, glue, operation::free_erased, panic};
use melior::{dialect::DialectRegistry, ir::Module};
use mlir_sys::{MlirOperation, MlirStringRef};
use std::sync::OnceLock;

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
    let runner = || RUNNER.get().expect("passes are registered with a runner");
    report(name, Op(op), || runner()(name, Op(op), &options))
}

/// Says whether `pass` succeeded. After a panic, what it erased may still be in use and is leaked.
fn report(name: &str, op: Op, pass: impl FnOnce() -> Result<(), String>) -> bool {
    let outcome = panic::catch(|| free_erased(pass));
    if let Err(message) = &outcome {
        op.location().error(&format!("{name}: {message}"));
    }
    outcome.is_ok()
}

#[cfg(test)]
mod tests {
    use super::{report, with_ir};
    use melior::{
        Context,
        ir::{Location, Module},
    };
    use std::sync::mpsc;

    #[test]
    fn a_panic_becomes_a_located_diagnostic() {
        let context = Context::new();
        let (sender, diagnostics) = mpsc::channel();
        context.attach_diagnostic_handler(move |diagnostic| {
            sender.send(format!("{}: {diagnostic}", diagnostic.location())).is_ok()
        });
        let mut module = Module::new(Location::new(&context, "input.mlir", 3, 7));
        assert!(!with_ir(&mut module, |op| report("pass", op, || panic!("{} pieces", 0))));
        let text = diagnostics.try_recv().unwrap();
        let start = concat!(r#"loc("input.mlir":3:7): pass: internal error at "#, file!());
        assert!(text.starts_with(start) && text.ends_with(": 0 pieces"), "{text}");
    }
}
