//! The entry point by which LLVM's tools load the plugin, and the callbacks of its passes.

use super::{Analyses, Loop, Module, sys::*, text};
use crate::{
    llvm::{controls, visit},
    mlir,
};
use mlir_sys::MlirStringRef;
use std::ffi::{c_char, c_void};

/// What the pass is to do after a visit to a loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visited {
    Leave = LoopsplitLeave as _,
    VisitInnerLoops = LoopsplitVisitInnerLoops as _,
    Replaced = LoopsplitReplaced as _,
    Postpone = LoopsplitPostpone as _,
}

/// `llvm::PassPluginLibraryInfo`.
#[repr(C)]
struct PluginInfo {
    api_version: u32,
    name: *const c_char,
    version: *const c_char,
    register: unsafe extern "C" fn(LoopsplitPassBuilderRef),
    before_code_generation: *const c_void,
}

#[unsafe(export_name = "llvmGetPassPluginInfo")]
extern "C" fn plugin_info() -> PluginInfo {
    PluginInfo {
        api_version: 2,
        name: c"loopsplit".as_ptr(),
        version: concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast(),
        register,
        before_code_generation: std::ptr::null(),
    }
}

unsafe extern "C" fn register(builder: LoopsplitPassBuilderRef) {
    let callbacks = LoopsplitCallbacks { start: Some(start), visit: Some(visit) };
    // SAFETY: LLVM passes its own builder.
    unsafe { loopsplitRegisterWithLLVM(builder, callbacks) }
}

unsafe extern "C" fn start(module: LLVMModuleRef) -> bool {
    let Ok(read) = mlir::catch(|| Ok(controls::read_annotations(Module(module)))) else {
        return true;
    };
    // SAFETY: each is listed once, and these are the last handles.
    read.spent.into_iter().for_each(|call| unsafe { call.erase() });
    read.is_changed
}

unsafe extern "C" fn visit(
    it: LoopsplitLoopRef,
    analyses: LoopsplitAnalysesRef,
    options: MlirStringRef,
    may_postpone: bool,
) -> LoopsplitVerdict {
    // SAFETY: the pass keeps its options until this returns.
    let options = unsafe { text(options.data, options.length) };
    visit::visit(Loop(it), Analyses(analyses), &options, may_postpone) as _
}
