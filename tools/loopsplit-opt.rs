//! `mlir-opt` with the interval dialect and loopsplit's passes.

fn main() -> std::process::ExitCode {
    loopsplit::opt_main()
}
