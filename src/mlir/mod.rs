//! Access to MLIR, and the only home of `unsafe`.
//!
//! The passes hold many references into IR that they are rewriting, which melior's borrowed
//! types cannot express, so this module wraps `mlir-sys` in small `Copy` handles. Two rules keep
//! the handles valid:
//!
//! - They exist only inside a pass run or [`with_ir`], while the context is alive.
//! - [`Op::erase`] only unlinks an operation. It is freed when the run ends.
//!
//! The few upstream utilities that free operations at once say so, and a caller must drop the
//! handles that it holds into that IR.

#![allow(unsafe_code)]

mod affine;
mod attribute;
mod bitcode;
mod block;
mod boxes;
mod builder;
mod cfg;
mod collected;
mod entry;
mod glue;
mod llvm_dialect;
mod lowering;
mod operation;
mod opt;
mod panic;
mod plugin;
mod remark;
mod types;
mod value;

pub use affine::{AffineExpr, AffineKind, AffineMap, IntegerSet};
pub use attribute::Attribute;
pub use bitcode::{LlvmFunction, LlvmModule, register_translations};
pub use block::{Block, Region};
pub use builder::{Builder, Place};
pub use collected::{Collected, collect_remarks};
pub use entry::{register_dialect, register_passes, with_ir};
pub use lowering::{Unknown, host_target, look_up_target, normal_triple};
pub use operation::Op;
pub use opt::{Invocation, with_opt_flags};
pub use plugin::PluginInfo;
pub(crate) use plugin::export_pass_plugin;
pub use remark::{Location, Remark};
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
    str::from_utf8(unsafe { borrow_bytes(string) }).unwrap_or_default()
}

/// # Safety
///
/// The bytes must outlive `'a`.
unsafe fn borrow_bytes<'a>(string: MlirStringRef) -> &'a [u8] {
    if string.length == 0 {
        return &[];
    }
    unsafe { std::slice::from_raw_parts(string.data.cast(), string.length) }
}

/// Collects what one of the C API's `print` functions writes.
fn printed(print: impl FnOnce(mlir_sys::MlirStringCallback, *mut std::ffi::c_void)) -> String {
    unsafe extern "C" fn append(chunk: MlirStringRef, text: *mut std::ffi::c_void) {
        unsafe { (*text.cast::<String>()).push_str(borrow_str(chunk)) }
    }
    let mut text = String::new();
    print(Some(append), (&raw mut text).cast());
    text
}
