//! `--emit=mlir`: a whole module, by upstream's importer, with its loops raised.
//!
//! Clang's driver reads the command line and names the outputs. It runs under our name, so that it
//! calls us back for each compilation.

use super::{
    Flags, Result, become_clang, cannot_run, clang,
    flags::{EMIT_MLIR, NAME_OUTPUT},
    llvm, own_path,
};
use crate::{driver::files, llvm::import_bitcode, mlir, raise};
use melior::{
    Context,
    dialect::DialectRegistry,
    ir::{
        Module,
        operation::{OperationLike, OperationPrintingFlags},
    },
    utility,
};
use std::{
    ffi::OsString,
    io::{self, Write},
    os::unix::process::CommandExt,
    path::PathBuf,
    process::{Command, ExitCode, Stdio},
};

/// Inlines, and puts variables in SSA form. `instcombine` and `loop-rotate` would obscure tests.
const PREPARE: &str = "inferattrs,\
    function(lower-expect,simplifycfg,sroa,early-cse),\
    cgscc(inline,function(sroa,early-cse<memssa>,instsimplify,simplifycfg),function-attrs),\
    function(adce,simplifycfg,loop-simplify)";

pub fn drive(driver: &mut Command, arguments: &[OsString]) -> Result<()> {
    driver.arg0(own_path()?);
    driver.args(["--start-no-unused-arguments", "-no-canonical-prefixes", "-fno-integrated-cc1"]);
    driver.arg("-ccc-install-dir").arg(llvm().join("bin"));
    driver.arg("-resource-dir").arg(llvm().join("lib/clang/22"));
    driver.args([
        "-O2",
        "-S",
        "-emit-llvm",
        "-Xclang",
        "-disable-O0-optnone",
        "-Xclang",
        EMIT_MLIR,
    ]);
    if !arguments.iter().any(|word| word.as_encoded_bytes().starts_with(b"-o")) {
        driver.args(["-Xclang", NAME_OUTPUT]);
    }
    driver.arg("--end-no-unused-arguments").args(arguments.iter().filter(|&word| word != "-c"));
    Ok(())
}

/// One `-cc1` job.
pub fn compile(flags: &Flags, arguments: &[OsString]) -> Result<ExitCode> {
    let mut front_end = clang();
    let output = arguments.windows(2).rfind(|pair| pair[0] == "-o").map(|pair| &pair[1]);
    let Some(output) = output.filter(|_| arguments.iter().any(|word| word == "-emit-llvm")) else {
        return Err(become_clang(front_end.args(arguments)));
    };
    front_end.args(arguments.iter().filter(|&word| word != "-emit-llvm"));
    front_end.args(["-emit-llvm-bc", "-disable-llvm-passes", "-o", "-"]);
    let made = front_end.stdin(Stdio::inherit()).stderr(Stdio::inherit()).output();
    let made = made.map_err(|error| cannot_run(&front_end, &error))?;
    if !made.status.success() {
        return Ok(ExitCode::FAILURE);
    }
    let (text, mut path) = (raised(&made.stdout)?, PathBuf::from(output));
    let written = if output == "-" {
        io::stdout().write_all(text.as_bytes())
    } else {
        _ = flags.names_output && path.set_extension("mlir");
        files::replace(&path, text.as_bytes())
    };
    written.map_err(|error| format!("cannot write '{}': {error}", path.display()))?;
    Ok(ExitCode::SUCCESS)
}

fn raised(bitcode: &[u8]) -> Result<String> {
    let registry = DialectRegistry::new();
    utility::register_all_dialects(&registry);
    mlir::register_dialect(&registry);
    let context = Context::new_with_registry(&registry, false);
    context.load_all_available_dialects();
    let (mut module, has_places) = import_bitcode(bitcode, PREPARE, &context)?;
    mlir::catch(|| Ok(mlir::with_ir(&mut module, |op| _ = raise::run(op))))?;

    let print =
        |style| module.as_operation().to_string_with_flags(style).map_err(|it| it.to_string());
    let style = || OperationPrintingFlags::new().enable_debug_info(has_places, false);
    let text = print(style())?;
    // Upstream cannot parse all that it prints: an `llvm.switch` that passes `%0#1`, for one.
    context.attach_diagnostic_handler(|_| true);
    if Module::parse(&context, &text).is_some() {
        Ok(text)
    } else {
        print(style().print_generic_operation_form())
    }
}
