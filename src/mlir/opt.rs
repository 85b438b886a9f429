//! `mlir-opt`'s command line and pipeline, without its handling of files.

use super::{borrow_bytes, glue, string_ref};
use melior::dialect::DialectRegistry;
use mlir_sys::MlirStringRef;
use std::{
    ffi::{CString, OsStr, OsString, c_void},
    os::unix::ffi::{OsStrExt, OsStringExt},
    path::Path,
    ptr,
};

/// A parsed command line. A path of `-` names a standard stream.
pub struct Invocation<'a> {
    /// Nothing if the flags only ask for a list of dialects or passes.
    pub input: Option<&'a Path>,
    pub output: &'a Path,
    registry: &'a DialectRegistry,
}

type Callback<'a> = (&'a DialectRegistry, fn(&Invocation) -> bool);

/// Parses `mlir-opt`'s flags, once in a process, and returns what `body` makes of them.
pub fn with_opt_flags(
    arguments: impl Iterator<Item = OsString>,
    registry: &DialectRegistry,
    body: fn(&Invocation) -> bool,
) -> bool {
    unsafe extern "C" fn call(
        input: MlirStringRef,
        output: MlirStringRef,
        needs_input: bool,
        data: *mut c_void,
    ) -> bool {
        // SAFETY: the paths outlast this call.
        let path = |text| Path::new(OsStr::from_bytes(unsafe { borrow_bytes(text) }));
        // SAFETY: `data` is the `Body` below.
        let (registry, body) = unsafe { *data.cast::<Callback>() };
        body(&Invocation {
            input: needs_input.then(|| path(input)),
            output: path(output),
            registry,
        })
    }

    let arguments: Vec<_> =
        arguments.filter_map(|word| CString::new(word.into_vec()).ok()).collect();
    let mut argv: Vec<_> = arguments.iter().map(|word| word.as_ptr().cast_mut()).collect();
    argv.push(ptr::null_mut());
    let (mut data, version): (Callback, _) =
        ((registry, body), string_ref(env!("CARGO_PKG_VERSION")));
    let (argc, data) = (arguments.len() as _, (&raw mut data).cast());
    // SAFETY: `argv` holds `argc` strings and a null, and `data` is the `Body` that `call` expects.
    unsafe {
        glue::loopsplitOptMain(
            argc,
            argv.as_mut_ptr(),
            registry.to_raw(),
            version,
            Some(call),
            data,
        )
    }
}

impl Invocation<'_> {
    /// Runs the pipeline on `source`, into `result` or else to standard output, and says whether
    /// it succeeded. Diagnostics call the source `name`.
    pub fn run(&self, name: &str, source: &[u8], result: Option<&mut Vec<u8>>) -> bool {
        unsafe extern "C" fn append(bytes: MlirStringRef, result: *mut c_void) {
            // SAFETY: `result` is the vector below, and the bytes outlast this call.
            unsafe { (*result.cast::<Vec<u8>>()).extend(borrow_bytes(bytes)) }
        }
        let source = MlirStringRef { data: source.as_ptr().cast(), length: source.len() };
        let sink = result.is_some().then_some(append as _);
        let data = result.map_or(ptr::null_mut(), |result| ptr::from_mut(result).cast());
        // SAFETY: `data` is what `append` expects, and is null only if there is no sink.
        unsafe {
            glue::loopsplitOptRun(self.registry.to_raw(), string_ref(name), source, sink, data)
        }
    }
}
