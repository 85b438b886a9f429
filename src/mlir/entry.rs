//! The ways in: registration, and the callback of every pass.

use super::{Op, borrow_str, erased, glue, live, panic};
use melior::{dialect::DialectRegistry, ir::Module};
use mlir_sys::{MlirOperation, MlirStringRef};
use std::sync::OnceLock;

/// Runs the pass with the given flag and options on an operation, or says why it cannot.
pub type PassRunner = fn(&str, Op, &[(&str, &str)]) -> Result<(), String>;

static RUNNER: OnceLock<PassRunner> = OnceLock::new();

/// Registers the passes of `dialects/Passes.td` with MLIR, once, to be run by `runner`.
pub fn register_passes(runner: PassRunner) {
    RUNNER.get_or_init(|| {
        live!(glue::loopsplitRegisterPasses(Some(run_pass)));
        runner
    });
}

pub fn register_dialect(registry: &DialectRegistry) {
    live!(super::register_dialects(registry.to_raw()))
}

/// Lends `body` a handle to a module.
pub fn with_ir<T: Send>(module: &mut Module, body: impl FnOnce(Op) -> T + Send) -> T {
    let op = Op(live!(mlir_sys::mlirModuleGetOperation(module.to_raw())));
    // SAFETY: handles are not `Send`, so neither the closure nor its result can carry one out.
    unsafe { erased::free_after(|| body(op)) }
}

/// What every `runOnOperation` calls. An error or a panic becomes a diagnostic at `op`.
unsafe extern "C" fn run_pass(
    name: MlirStringRef,
    op: MlirOperation,
    options: *const glue::LoopsplitOption,
    count: usize,
) -> bool {
    // SAFETY: the pass keeps its name and `count` options until this returns.
    let (name, options): (_, Vec<_>) = unsafe {
        let options = (0..count).map(|at| &*options.add(at));
        (borrow_str(name), options.map(|it| (borrow_str(it.name), borrow_str(it.value))).collect())
    };
    let runner = || RUNNER.get().expect("passes are registered with a runner");
    // SAFETY: a runner is a plain function that returns only text, so it keeps no handle.
    unsafe { erased::free_after(|| report(name, Op(op), || runner()(name, Op(op), &options))) }
}

/// Says whether `pass` succeeded.
fn report(name: &str, op: Op, pass: impl FnOnce() -> Result<(), String>) -> bool {
    let outcome = panic::catch(pass);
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
