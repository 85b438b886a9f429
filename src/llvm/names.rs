//! The names of LLVM's intrinsics and metadata that the plugin knows, but for the arithmetic in
//! [`super::table`].

use std::ffi::CStr;

pub const ABS: &str = "llvm.abs";
pub const ASSUME: &str = "llvm.assume";
pub const CHECKED_SUM: &str = "llvm.uadd.with.overflow";
pub const DO_NOTHING: &str = "llvm.donothing";
pub const EXPECT: &str = "llvm.expect";
/// The back end may fuse it or not.
pub const MULTIPLY_ADD: &str = "llvm.fmuladd";
pub const SATURATED_DIFFERENCE: &str = "llvm.usub.sat";
pub const SATURATED_SUM: &str = "llvm.uadd.sat";
pub const SCOPE_DECLARATION: &str = "llvm.experimental.noalias.scope.decl";
pub const RANGE_WRITERS: [&str; 3] = ["llvm.memcpy.p0", "llvm.memmove.p0", "llvm.memset.p0"];
pub const TRAP: &str = "llvm.trap";

pub const VARIABLE_ANNOTATION: &str = "llvm.var.annotation";
pub const GLOBAL_ANNOTATIONS: &CStr = c"llvm.global.annotations";
pub const COMPILE_UNITS: &CStr = c"llvm.dbg.cu";

/// The metadata of a loop, and the start of the name of each of LLVM's properties in it.
pub const LOOP: &str = "llvm.loop";
pub const ALIGN: &str = "llvm.loop.align";
pub const DISTRIBUTE: &str = "llvm.loop.distribute.enable";
pub const MUST_PROGRESS: &str = "llvm.loop.mustprogress";
pub const ONLY_FORCED: &str = "llvm.loop.disable_nonforced";
pub const UNROLL_COUNT: &str = "llvm.loop.unroll.count";
pub const UNROLL_DISABLE: &str = "llvm.loop.unroll.disable";
/// These begin the names of several properties each.
pub const INTERLEAVING: &str = "llvm.loop.interleave.";
pub const UNROLLING: &str = "llvm.loop.unroll.";
pub const VECTORIZING: &str = "llvm.loop.vectorize.";
