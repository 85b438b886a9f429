//! What lowering asks of upstream: facts about a target, and whole passes.

use super::{Attribute, Context, Op, glue, live, printed, string_ref};
use mlir_sys::*;

pub use glue::LoopsplitWidths as Widths;

/// The part of a target's name that LLVM does not know.
#[derive(Clone, Copy, Debug)]
pub enum Unknown {
    Triple,
    Cpu,
    Feature,
}

/// This machine, as `triple:cpu:features`.
pub fn host_target() -> String {
    printed(|sink, text| live!(glue::loopsplitHostTarget(sink, text)))
}

pub fn normal_triple(triple: &str) -> String {
    printed(|sink, text| live!(glue::loopsplitNormalTriple(string_ref(triple), sink, text)))
}

/// The widths and the data layout of a target.
pub fn look_up_target(
    triple: &str,
    cpu: &str,
    features: &str,
) -> Result<(Widths, String), Unknown> {
    let [triple, cpu, features] = [triple, cpu, features].map(string_ref);
    let (mut widths, mut status) = (Widths::default(), glue::LoopsplitFound);
    let layout = printed(|sink, text| {
        status = live!(glue::loopsplitLookupTarget(triple, cpu, features, &mut widths, sink, text));
    });
    match status {
        glue::LoopsplitFound => Ok((widths, layout)),
        glue::LoopsplitUnknownTriple => Err(Unknown::Triple),
        glue::LoopsplitUnknownCpu => Err(Unknown::Cpu),
        glue::LoopsplitUnknownFeature => Err(Unknown::Feature),
        _ => unreachable!("the glue has no other answer"),
    }
}

impl Context {
    /// A `dlti.dl_spec` for a layout from [`look_up_target`], with the width of `index`.
    pub fn data_layout_spec(self, layout: &str) -> Attribute {
        Attribute(live!(glue::loopsplitDataLayoutSpec(self.0, string_ref(layout))))
    }
}

impl Op {
    /// Runs a textual pass pipeline on this operation. What was inside it is erased.
    pub fn run_passes(self, pipeline: &str) -> Result<(), String> {
        self.renew_contents();
        // SAFETY: passes free only what is inside the operation, which has no handles. The manager
        // is destroyed after its last use.
        unsafe {
            let manager =
                mlirPassManagerCreateOnOperation(self.context().0, string_ref(self.name()));
            let passes = mlirPassManagerGetAsOpPassManager(manager);
            let mut succeeded = false;
            let complaint = printed(|sink, text| {
                let parsed = mlirOpPassManagerAddPipeline(passes, string_ref(pipeline), sink, text);
                succeeded = parsed.value != 0 && mlirPassManagerRunOnOp(manager, self.0).value != 0;
            });
            mlirPassManagerDestroy(manager);
            if succeeded { Ok(()) } else { Err(format!("'{pipeline}' failed{complaint}")) }
        }
    }

    /// Rewrites vector operations to those that LLVM has. What was inside this one is erased.
    pub fn unroll_vectors(self) {
        self.renew_contents();
        // SAFETY: it frees only what is inside the operation, which has no handles.
        unsafe { glue::loopsplitUnrollVectors(self.0) }
    }
}
