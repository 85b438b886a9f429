//! Lets the binary find MLIR's shared library, which Debian keeps off the loader's path.

fn main() {
    println!("cargo:rustc-link-arg=-Wl,-rpath,{}/lib", env!("MLIR_SYS_220_PREFIX"));
}
