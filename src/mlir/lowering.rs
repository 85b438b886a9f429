//! What lowering asks of upstream: facts about a target, and whole passes.

use super::{Attribute, Context, Op, printed, string_ref};
use mlir_sys::*;
use std::ffi::{c_int, c_uint, c_void};

#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct Widths {
    pub index_bits: c_uint,
    pub vector_bits: c_uint,
    pub has_masks: bool,
}

/// The part of a target's name that LLVM does not know.
#[derive(Clone, Copy, Debug)]
pub enum Unknown {
    Triple,
    Cpu,
    Feature,
}

unsafe extern "C" {
    fn loopsplitHostTarget(sink: MlirStringCallback, text: *mut c_void);
    fn loopsplitNormalTriple(triple: MlirStringRef, sink: MlirStringCallback, text: *mut c_void);
    fn loopsplitLookupTarget(
        triple: MlirStringRef,
        cpu: MlirStringRef,
        features: MlirStringRef,
        widths: *mut Widths,
        sink: MlirStringCallback,
        layout: *mut c_void,
    ) -> c_int;
    fn loopsplitDataLayoutSpec(context: MlirContext, layout: MlirStringRef) -> MlirAttribute;
    fn loopsplitUnrollVectors(op: MlirOperation);
}

/// This machine, as `triple:cpu:features`.
pub fn host_target() -> String {
    printed(|sink, text| unsafe { loopsplitHostTarget(sink, text) })
}

pub fn normal_triple(triple: &str) -> String {
    printed(|sink, text| unsafe { loopsplitNormalTriple(string_ref(triple), sink, text) })
}

/// The widths and the data layout of a target.
pub fn look_up_target(
    triple: &str,
    cpu: &str,
    features: &str,
) -> Result<(Widths, String), Unknown> {
    let [triple, cpu, features] = [triple, cpu, features].map(string_ref);
    let (mut widths, mut status) = (Widths::default(), 0);
    let layout = printed(|sink, text| {
        status = unsafe { loopsplitLookupTarget(triple, cpu, features, &mut widths, sink, text) };
    });
    match status {
        0 => Ok((widths, layout)),
        1 => Err(Unknown::Triple),
        2 => Err(Unknown::Cpu),
        _ => Err(Unknown::Feature),
    }
}

impl Context {
    /// A `dlti.dl_spec` for a layout from [`look_up_target`], with the width of `index`.
    pub fn data_layout_spec(self, layout: &str) -> Attribute {
        Attribute(unsafe { loopsplitDataLayoutSpec(self.0, string_ref(layout)) })
    }
}

impl Op {
    /// Runs a textual pass pipeline on this operation. Frees operations inside it.
    pub fn run_passes(self, pipeline: &str) -> Result<(), String> {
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

    /// Rewrites vector operations to those that LLVM has. Frees operations inside this one.
    pub fn unroll_vectors(self) {
        unsafe { loopsplitUnrollVectors(self.0) }
    }
}
