//! Runs `mlir-tblgen` over `dialects/` and compiles the C++ that registers what it declares.

use std::{
    env,
    error::Error,
    ffi::OsStr,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// TableGen source, backend and output.
const GENERATED: [(&str, &str, &str); 7] = [
    ("Interval.td", "-gen-dialect-decls", "IntervalDialect.h.inc"),
    ("Interval.td", "-gen-dialect-defs", "IntervalDialect.cpp.inc"),
    ("Interval.td", "-gen-attrdef-decls", "IntervalAttributes.h.inc"),
    ("Interval.td", "-gen-attrdef-defs", "IntervalAttributes.cpp.inc"),
    ("Interval.td", "-gen-op-decls", "IntervalOps.h.inc"),
    ("Interval.td", "-gen-op-defs", "IntervalOps.cpp.inc"),
    ("Passes.td", "-gen-pass-decls", "Passes.h.inc"),
];

fn main() -> Result<()> {
    println!("cargo:rerun-if-changed=dialects");
    println!("cargo:rerun-if-env-changed=MLIR_SYS_220_PREFIX");
    let llvm = PathBuf::from(
        env::var_os("MLIR_SYS_220_PREFIX")
            .ok_or("set MLIR_SYS_220_PREFIX to the output of `llvm-config-22 --prefix`")?,
    );
    let out = PathBuf::from(env::var("OUT_DIR")?);
    generate(&llvm, &out)?;
    compile(&llvm, &out)?;
    link(&llvm.join("lib"), &out)
}

fn generate(llvm: &Path, out: &Path) -> Result<()> {
    let tblgen = llvm.join("bin/mlir-tblgen");
    for (source, backend, output) in GENERATED {
        let status = Command::new(&tblgen)
            .arg(Path::new("dialects").join(source))
            .arg(backend)
            .arg("-I")
            .arg(llvm.join("include"))
            .arg("-o")
            .arg(out.join(output))
            .status()
            .map_err(|error| format!("cannot run {}: {error}", tblgen.display()))?;
        if !status.success() {
            return Err(format!("mlir-tblgen {backend} failed on {source}").into());
        }
    }
    Ok(())
}

fn compile(llvm: &Path, out: &Path) -> Result<()> {
    cc::Build::new()
        .cpp(true)
        // MLIR identifies a trait by how the compiler spells its name, and Clang built MLIR.
        .compiler(llvm.join("bin/clang++"))
        .std("c++17")
        // The glue does no real work, and MLIR's headers are slow to optimise.
        .opt_level(0)
        .debug(false)
        .flag("-fno-exceptions")
        .flag("-fvisibility-inlines-hidden")
        .define("NDEBUG", None)
        .flag(format!("-isystem{}", llvm.join("include").display()))
        .flag(format!("-isystem{}", out.display()))
        .files(files_in(Path::new("dialects"), "", ".cpp")?)
        .try_compile("loopsplit_glue")?;
    Ok(())
}

fn link(libraries: &Path, out: &Path) -> Result<()> {
    // Debian ships the C API as archives only. A linker script stands in for the shared library.
    if !libraries.join("libMLIR-C.so").exists() {
        let archives: Vec<_> = files_in(libraries, "libMLIRCAPI", ".a")?
            .iter()
            .map(|path| format!("\"{}\"", path.display()))
            .collect();
        let script = format!("GROUP({})\n", archives.join(" "));
        fs::write(out.join("libMLIR-C.so"), script)?;
    }
    println!("cargo:rustc-link-search={}", out.display());
    println!("cargo:rustc-link-arg=-Wl,-rpath,{}", libraries.display());
    Ok(())
}

fn files_in(directory: &Path, prefix: &str, suffix: &str) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(directory)? {
        let path = entry?.path();
        let name = path.file_name().and_then(OsStr::to_str).unwrap_or_default();
        if name.starts_with(prefix) && name.ends_with(suffix) {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
