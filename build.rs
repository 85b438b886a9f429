//! Runs `mlir-tblgen` over `dialects/`, compiles the C++ there, and generates Rust's side of it.

use std::{
    env,
    error::Error,
    ffi::OsStr,
    fs,
    path::{Path, PathBuf},
    process::Command,
    sync::Mutex,
    thread,
};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// TableGen source, backend and output.
const GENERATED: [(&str, &str, &str); 13] = [
    ("Interval.td", "-gen-dialect-decls", "IntervalDialect.h.inc"),
    ("Interval.td", "-gen-dialect-defs", "IntervalDialect.cpp.inc"),
    ("Interval.td", "-gen-attrdef-decls", "IntervalAttributes.h.inc"),
    ("Interval.td", "-gen-attrdef-defs", "IntervalAttributes.cpp.inc"),
    ("Interval.td", "-gen-op-decls", "IntervalOps.h.inc"),
    ("Interval.td", "-gen-op-defs", "IntervalOps.cpp.inc"),
    ("Placeholder.td", "-gen-dialect-decls", "PlaceholderDialect.h.inc"),
    ("Placeholder.td", "-gen-dialect-defs", "PlaceholderDialect.cpp.inc"),
    ("Placeholder.td", "-gen-op-decls", "PlaceholderOps.h.inc"),
    ("Placeholder.td", "-gen-op-defs", "PlaceholderOps.cpp.inc"),
    ("Passes.td", "-gen-pass-decls", "Passes.h.inc"),
    ("Transforms.td", "-gen-op-decls", "Transforms.h.inc"),
    ("Transforms.td", "-gen-op-defs", "Transforms.cpp.inc"),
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
    bind(&llvm, &out)?;
    compile(&llvm, &out)?;
    link(&llvm.join("lib"), &out)?;
    link_compiler(&llvm, &out)
}

fn generate(llvm: &Path, out: &Path) -> Result<()> {
    let tblgen = llvm.join("bin/mlir-tblgen");
    for (source, backend, output) in GENERATED {
        let status = Command::new(&tblgen)
            .arg(Path::new("dialects").join(source))
            .arg(backend)
            .arg("--write-if-changed")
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

/// MLIR's types come from `mlir-sys`.
fn bind(llvm: &Path, out: &Path) -> Result<()> {
    for (header, output) in [("dialects/Glue.h", "glue.rs"), ("dialects/Plugin.h", "plugin.rs")] {
        let bindings = bindgen::builder()
            .header(header)
            .clang_arg(format!("-I{}", llvm.join("include").display()))
            .allowlist_file(header)
            .allowlist_file(".*/llvm-c/.*")
            .allowlist_recursively(false)
            .prepend_enum_name(false)
            .derive_default(true)
            .generate_comments(false)
            .layout_tests(false)
            .generate()?;
        bindings.write_to_file(out.join(output))?;
    }
    Ok(())
}

fn compile(llvm: &Path, out: &Path) -> Result<()> {
    let mut build = cc::Build::new();
    build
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
        .flag(format!("-isystem{}", out.display()));
    let compiler = build.try_get_compiler()?;

    let sources = files_in(Path::new("dialects"), "", ".cpp")?;
    let object =
        |source: &PathBuf| out.join(source.with_extension("o").file_name().unwrap_or_default());
    let pending = Mutex::new(sources.iter());
    let next = || pending.lock().ok()?.next();
    let work = || {
        std::iter::from_fn(next)
            .try_for_each(|source| update(compiler.to_command(), source, &object(source)))
    };
    let jobs = env::var("NUM_JOBS")?.parse()?;
    thread::scope(|scope| {
        let workers: Vec<_> = (0..jobs).map(|_| scope.spawn(work)).collect();
        workers.into_iter().try_for_each(|worker| worker.join().map_err(|_| "a job panicked")?)
    })?;
    Ok(build.objects(sources.iter().map(object)).try_compile("loopsplit_glue")?)
}

/// Compiles `source`, unless the same command made `object` and nothing that it read has changed.
fn update(mut command: Command, source: &Path, object: &Path) -> Result<()> {
    command.args(["-c", "-MD"]).arg(source).arg("-o").arg(object);
    let (record, text) = (object.with_extension("command"), format!("{command:?}"));
    if fs::read_to_string(&record).is_ok_and(|old| old == text) && is_fresh(object) == Some(true) {
        return Ok(());
    }
    _ = fs::remove_file(&record);
    if !command.status()?.success() {
        return Err(format!("cannot compile {}", source.display()).into());
    }
    Ok(fs::write(record, text)?)
}

fn is_fresh(object: &Path) -> Option<bool> {
    let modified = |path: &Path| fs::metadata(path).and_then(|it| it.modified()).ok();
    let rule = fs::read_to_string(object.with_extension("d")).ok()?.replace("\\\n", " ");
    let (inputs, made) = (shlex::split(rule.split_once(": ")?.1)?, modified(object)?);
    Some(inputs.iter().all(|input| modified(input.as_ref()).is_some_and(|time| time < made)))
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

/// Links `loopsplit-cc` as a shared library that can also be run, as the C library is. It is then
/// its own pass plugin, and works where `cargo install` has copied nothing else.
fn link_compiler(llvm: &Path, out: &Path) -> Result<()> {
    let headers = Command::new(llvm.join("bin/llvm-readelf"))
        .arg("--program-headers")
        .arg(env::current_exe()?)
        .output()?;
    let headers = String::from_utf8(headers.stdout)?;
    let loader = headers.split_once("interpreter: ").and_then(|(_, rest)| rest.split_once(']'));
    println!("cargo:rustc-env=DYNAMIC_LOADER={}", loader.ok_or("no dynamic loader is known")?.0);
    for flag in ["--no-pie", "-shared", "--entry=_start", "-Bsymbolic"] {
        println!("cargo:rustc-link-arg-bin=loopsplit-cc=-Wl,{flag}");
    }
    let exports = out.join("exports.map");
    fs::write(&exports, "{ global: llvmGetPassPluginInfo; local: *; };\n")?;
    println!("cargo:rustc-link-arg-bin=loopsplit-cc=-Wl,--undefined=llvmGetPassPluginInfo");
    println!("cargo:rustc-link-arg-bin=loopsplit-cc=-Wl,--version-script={}", exports.display());
    // No target of Cargo can have a `+` in its name.
    if let Some(binaries) = out.ancestors().nth(3) {
        _ = std::os::unix::fs::symlink("loopsplit-cc", binaries.join("loopsplit-c++"));
    }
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
