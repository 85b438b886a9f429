//! Access to MLIR.
//!
//! The passes hold many references into IR that they are rewriting, which melior's borrowed
//! types cannot express, so this module wraps `mlir-sys` in small `Copy` handles. Every handle is
//! *live*: it points to allocated IR. Three rules see to that:
//!
//! - Handles exist only inside a pass run or [`with_ir`]. They are not `Send`, while the closure
//!   and the result of `with_ir` must be, so none gets in or out. No static may hold one.
//! - Erasing only unlinks. [`erased`] frees operations and blocks when the run ends.
//! - Upstream's utilities that free IR at once are given fresh copies, which have no handles.

#![allow(unsafe_code)]

mod affine;
mod attribute;

mod block;
mod boxes;
mod builder;
mod cfg;

mod embed;
mod entry;
mod erased;
mod glue;
mod llvm_dialect;
mod lowering;
mod operation;
mod opt;
mod panic;
mod plugin;
mod remark;
mod scratch;
mod shaped;
mod smt;
mod transform;
mod types;
mod value;

pub use affine::{AffineExpr, AffineKind, AffineMap, IntegerSet};
pub use attribute::Attribute;

pub use block::{Block, Region};
pub use builder::{Builder, Place};

pub use embed::with_valid_ir;
pub use entry::{register_dialect, register_passes, with_ir};
pub use erased::canonicalize;
pub use lowering::{Unknown, host_target, look_up_target, normal_triple};
pub use operation::Op;
pub use opt::{Invocation, with_opt_flags};
pub use panic::catch;
pub use plugin::PluginInfo;
pub(crate) use plugin::export_pass_plugin;
pub use remark::{Location, Message, Remark};
pub use scratch::with_scratch_module;
pub use smt::export_smtlib;
pub use transform::{Transformed, register_dialects, set_transform_runner};
pub use types::{Context, Type};
pub use value::Value;

use mlir_sys::MlirStringRef;

/// Declares a `Copy` handle that compares and hashes by identity. Its hash is an address, so no
/// output may depend on the order of a map keyed by handles.
macro_rules! handle {
    ($(#[$doc:meta])* $name:ident($raw:ty)) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name(pub(super) $raw);

        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                self.0.ptr == other.0.ptr
            }
        }

        impl Eq for $name {}

        impl std::hash::Hash for $name {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                self.0.ptr.hash(state);
            }
        }
    };
}
use handle;

/// Makes a call that needs nothing but live handles, and strings or slices that outlast it. A call
/// that needs more has an `unsafe` block of its own.
macro_rules! live {
    ($call:expr) => {{
        // SAFETY: handles are live, by the rules of this module.
        unsafe { $call }
    }};
}
use live;

/// Wraps a raw handle that may be null.
macro_rules! nullable {
    ($wrap:expr, $raw:expr) => {{
        let raw = $raw;
        (!raw.ptr.is_null()).then(|| $wrap(raw))
    }};
}
use nullable;

fn string_ref(text: &str) -> MlirStringRef {
    MlirStringRef { data: text.as_ptr().cast(), length: text.len() }
}

/// The text behind `string`, or nothing if it is not UTF-8.
///
/// # Safety
///
/// The bytes must outlive `'a`.
unsafe fn borrow_str<'a>(string: MlirStringRef) -> &'a str {
    // SAFETY: the caller makes the same promise.
    str::from_utf8(unsafe { borrow_bytes(string) }).unwrap_or_default()
}

/// # Safety
///
/// The bytes must outlive `'a`.
unsafe fn borrow_bytes<'a>(string: MlirStringRef) -> &'a [u8] {
    if string.length == 0 {
        return &[];
    }
    // SAFETY: a string that is not empty points to that many bytes, which outlive `'a`.
    unsafe { std::slice::from_raw_parts(string.data.cast(), string.length) }
}

/// Collects what one of the C API's `print` functions writes.
fn printed(print: impl FnOnce(mlir_sys::MlirStringCallback, *mut std::ffi::c_void)) -> String {
    unsafe extern "C" fn append(chunk: MlirStringRef, text: *mut std::ffi::c_void) {
        // SAFETY: `text` is the string below, and the chunk outlasts this call.
        unsafe { (*text.cast::<String>()).push_str(borrow_str(chunk)) }
    }
    let mut text = String::new();
    print(Some(append), (&raw mut text).cast());
    text
}
