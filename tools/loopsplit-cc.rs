//! A drop-in for `clang` that splits loops on the way.

fn main() -> std::process::ExitCode {
    loopsplit::cc_main()
}
