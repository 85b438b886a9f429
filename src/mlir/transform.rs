//! The callback of the transform operations in `dialects/Transforms.td`.

use super::{Attribute, Location, Op, borrow_str, erased, glue, live, panic, string_ref};
use mlir_sys::*;
use std::{ffi::c_void, sync::OnceLock};

/// What a transform operation has made of its payload.
#[derive(Default)]
pub struct Transformed {
    pub results: [Vec<Op>; 2],
    /// A silenceable failure, if it is not empty.
    pub failure: String,
    pub notes: Vec<(Location, String)>,
}

/// Applies a transform operation to the payload of its operands. An error is a definite failure.
pub type TransformRunner = fn(Op, &[Op], &[Op]) -> Result<Transformed, String>;

static RUNNER: OnceLock<TransformRunner> = OnceLock::new();

pub fn set_transform_runner(runner: TransformRunner) {
    RUNNER.get_or_init(|| runner);
}

/// Adds the `interval` dialect and the transform operations to a registry.
///
/// # Safety
///
/// The registry must be live.
pub unsafe extern "C" fn register_dialects(registry: MlirDialectRegistry) {
    live!(glue::loopsplitRegisterDialect(registry));
    live!(glue::loopsplitRegisterTransforms(registry, Some(apply)));
}

unsafe extern "C" fn apply(
    op: MlirOperation,
    loops: glue::LoopsplitOps,
    tests: glue::LoopsplitOps,
    finish: glue::LoopsplitTransformSink,
    data: *mut c_void,
) -> bool {
    // SAFETY: each list has `count` operations.
    let [loops, tests]: [Vec<_>; 2] = [loops, tests]
        .map(|ops| (0..ops.count).map(|at| Op(unsafe { *ops.data.add(at) })).collect());
    let run = || {
        // A split may erase what only the nest used, and a script may have a handle to that.
        let scopes = loops.iter().filter_map(|op| op.ancestors().find(|it| it.may_be_isolated()));
        let mut before: Vec<_> = itertools::Itertools::unique(scopes).flat_map(Op::walk).collect();
        let outcome =
            RUNNER.get().expect("transforms are registered with a runner")(Op(op), &loops, &tests)?;
        before.retain(|op| op.is_erased());

        let raw = |ops: &[Op]| ops.iter().map(|op| op.0).collect::<Vec<_>>();
        let lists = [raw(&before), raw(&outcome.results[0]), raw(&outcome.results[1])];
        let [erased, results @ ..] =
            lists.each_ref().map(|ops| glue::LoopsplitOps { data: ops.as_ptr(), count: ops.len() });
        let notes = outcome
            .notes
            .iter()
            .map(|(at, text)| glue::LoopsplitNote { at: at.0, text: string_ref(text) });
        let (notes, failure): (Vec<_>, _) = (notes.collect(), string_ref(&outcome.failure));
        let outcome = glue::LoopsplitTransformed {
            results,
            erased,
            failure,
            notes: notes.as_ptr(),
            note_count: notes.len(),
        };
        // SAFETY: `data` came with `finish`, and all that the outcome points to outlasts the call.
        unsafe { finish.expect("the glue passes a sink")(&outcome, data) };
        Ok(())
    };
    // SAFETY: a runner is a plain function, and the handles that it returns end in `run`.
    let outcome = unsafe { erased::free_after(|| panic::catch(run)) };
    outcome.inspect_err(|message| Op(op).location().error(message)).is_ok()
}

impl Op {
    pub fn attributes(self) -> Vec<(String, Attribute)> {
        let count = live!(mlirOperationGetNumAttributes(self.0));
        // SAFETY: `at` is in range, and the context keeps the name.
        let named = |at| unsafe {
            let MlirNamedAttribute { name, attribute } = mlirOperationGetAttribute(self.0, at);
            (borrow_str(mlirIdentifierStr(name)).to_owned(), Attribute(attribute))
        };
        (0..count).map(named).collect()
    }
}
