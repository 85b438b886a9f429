//! Access to LLVM, through its C API and `dialects/Plugin.h`.
//!
//! Handles are *live*: they are made only during a callback from the pass, none outlasts it, and
//! nothing is freed until it returns. A method that LLVM defines for one kind of value checks it.

#![allow(unsafe_code)]

mod builder;
mod function;
mod metadata;
mod module;
mod plugin;
mod value;

pub use builder::Builder;
pub use function::{Analyses, Block, Function, Loop};
pub use metadata::Metadata;
pub use module::{Module, import_bitcode};
pub use plugin::Visited;
pub use value::{Opcode, Promise, Type, Value};

use mlir_sys::MlirStringRef;
use std::{borrow::Cow, ffi::c_char};

#[allow(dead_code, nonstandard_style, clippy::all, clippy::undocumented_unsafe_blocks)]
mod sys {
    use mlir_sys::{MlirContext, MlirModule, MlirStringRef};

    include!(concat!(env!("OUT_DIR"), "/plugin.rs"));
}

/// Declares a `Copy` handle that is not null. Its hash is an address, so no output may depend on
/// the order of a map keyed by handles.
macro_rules! handle {
    ($(#[$doc:meta])* $name:ident($raw:ty)) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $name(pub(super) $raw);

        // SAFETY: LLVM's objects belong to no thread, and a callback starts none.
        unsafe impl Send for $name {}
        // SAFETY: as above.
        unsafe impl Sync for $name {}

        impl $name {
            #[allow(dead_code)]
            pub(super) fn new(raw: $raw) -> Option<Self> {
                (!raw.is_null()).then_some(Self(raw))
            }
        }
    };
}
use handle;

/// Makes a call that needs nothing but live handles of the right kinds, and strings or slices that
/// outlast it.
macro_rules! live {
    ($call:expr) => {{
        // SAFETY: handles are live, by the rules of this module.
        unsafe { $call }
    }};
}
use live;

const NO_NAME: *const c_char = c"".as_ptr();

fn string_ref(text: &str) -> MlirStringRef {
    MlirStringRef { data: text.as_ptr().cast(), length: text.len() }
}

/// # Safety
///
/// `data` must be null, or point to `length` bytes that outlive `'a`.
unsafe fn text<'a>(data: *const c_char, length: usize) -> Cow<'a, str> {
    if data.is_null() {
        return "".into();
    }
    // SAFETY: the caller makes the same promise.
    String::from_utf8_lossy(unsafe { std::slice::from_raw_parts(data.cast(), length) })
}
