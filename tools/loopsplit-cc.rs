//! A drop-in for `clang` that splits loops on the way.

const LOADER: &[u8] = concat!(env!("DYNAMIC_LOADER"), "\0").as_bytes();

/// This program is linked as a shared library, for which the linker names no dynamic loader.
#[allow(unsafe_code)]
#[unsafe(link_section = ".interp")]
#[used]
static INTERPRETER: [u8; LOADER.len()] = *LOADER.first_chunk().expect("the length is its own");

fn main() -> std::process::ExitCode {
    loopsplit::cc_main()
}
