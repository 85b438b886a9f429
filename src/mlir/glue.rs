//! The functions that the C++ in `dialects/` defines, generated from `dialects/Glue.h`.

#![allow(dead_code, non_snake_case, non_upper_case_globals, clippy::undocumented_unsafe_blocks)]

use mlir_sys::*;

include!(concat!(env!("OUT_DIR"), "/glue.rs"));
