//! From clang's unoptimised bitcode on standard input to split bitcode on standard output.
//!
//! A copy of the module is inlined and put in SSA form. Each of its functions with a loop goes to
//! MLIR alone, and if something in it is split, its body replaces the one in the original module.
//! Everything else reaches LLVM's optimiser exactly as clang made it. If nothing is split, nothing
//! is written.

use super::{Flags, Result, remarks, support};
use crate::{
    mlir::{self, Collected, LlvmFunction, LlvmModule, Remark},
    passes,
};
use itertools::Itertools;
use melior::{
    Context,
    diagnostic::DiagnosticSeverity,
    dialect::DialectRegistry,
    ir::{
        Module,
        operation::{OperationLike, OperationPrintingFlags},
    },
    utility,
};
use std::{
    ffi::OsString,
    io::{self, Read, Write},
    process::ExitCode,
    sync::mpsc::{self, Receiver},
};

/// No pass here may change what a function does for any caller, since only some bodies are kept.
/// `instcombine` and `loop-rotate` are left out because they obscure tests and bounds.
/// `unroll-windows` and `hoist-limits` are in `dialects/Prepare.cpp`.
const PREPARE: &str = "inferattrs,\
    function(lower-expect,simplifycfg,sroa,early-cse),\
    cgscc(inline,function(sroa,early-cse<memssa>,instsimplify,simplifycfg),function-attrs),\
    require<globals-aa>,\
    function(invalidate<aa>,unroll-windows,sroa,instsimplify,loop-simplify,hoist-limits,\
             sroa,early-cse<memssa>,adce,simplifycfg,loop-simplify)";

/// The values of `max-growth` for `-Os` and `-Oz`.
const SMALL_GROWTH: [(&str, usize); 2] = [("function minsize", 1), ("function optsize", 3)];

/// An ordered float sum stays a scalar loop, which a split moves but hardly speeds up. On x86 it
/// would lose by landing across two lines of the instruction cache.
const TIGHT_LOOP_BYTES: u32 = 32;

pub fn run(flags: &Flags, arguments: &[OsString]) -> Result<ExitCode> {
    let mut bitcode = Vec::new();
    io::stdin().read_to_end(&mut bitcode).map_err(|error| error.to_string())?;
    let module = LlvmModule::from_bitcode(&bitcode).ok_or("clang's output is not bitcode")?;
    let mut remarks = Vec::new();
    let output = if flags.emits_mlir {
        Session::new().emit_mlir(module, &mut remarks)?.into_bytes()
    } else if module.functions().any(LlvmFunction::has_loop) {
        Session::new().split_module(module, flags, &mut remarks)?
    } else {
        Vec::new()
    };
    remarks::print(&remarks, arguments);
    let mut stdout = io::stdout();
    stdout.write_all(&output).and_then(|()| stdout.flush()).map_err(|error| error.to_string())?;
    Ok(ExitCode::SUCCESS)
}

struct Session {
    context: Context,
    errors: Receiver<String>,
}

impl Session {
    fn new() -> Self {
        let registry = DialectRegistry::new();
        utility::register_all_dialects(&registry);
        utility::register_all_passes();
        passes::register(&registry);
        // Remarks are collected on this thread, and `make -j` has the other cores.
        let context = Context::new_with_registry(&registry, false);
        mlir::register_translations(&context);
        context.get_or_load_dialect("llvm");
        context.get_or_load_dialect("dlti");
        let (sender, errors) = mpsc::channel();
        context.attach_diagnostic_handler(move |diagnostic| {
            if matches!(diagnostic.severity(), DiagnosticSeverity::Error) {
                _ = sender.send(diagnostic.to_string());
            }
            true
        });
        Self { context, errors }
    }

    /// The first of the errors that MLIR has reported since the last call.
    fn failure(&self, step: &str) -> String {
        let errors = self.errors.try_iter().collect_vec();
        let cause = errors.first().and_then(|error| error.lines().next());
        format!("{step}: {}", cause.unwrap_or("unknown cause"))
    }

    fn import(&self, module: LlvmModule) -> Result<Module<'_>> {
        module.import(&self.context).ok_or_else(|| self.failure("MLIR cannot import it"))
    }

    fn run_passes(
        &self,
        module: &mut Module,
        pipeline: &str,
        remarks: &mut Vec<Collected>,
    ) -> Result<()> {
        let (outcome, made) =
            mlir::collect_remarks(|| mlir::with_ir(module, |op| op.run_passes(pipeline)));
        outcome.map_err(|_| self.failure("internal error"))?;
        remarks.extend(made);
        Ok(())
    }

    fn emit_mlir(&self, mut module: LlvmModule, remarks: &mut Vec<Collected>) -> Result<String> {
        prepare(&mut module)?;
        let has_places = module.functions().any(|function| !function.place().is_empty());
        let mut module = self.import(module)?;
        self.run_passes(&mut module, "loopsplit-raise", remarks)?;
        let style = OperationPrintingFlags::new().enable_debug_info(has_places, false);
        module.as_operation().to_string_with_flags(style).map_err(|error| error.to_string())
    }

    fn split_module(
        &self,
        mut module: LlvmModule,
        flags: &Flags,
        remarks: &mut Vec<Collected>,
    ) -> Result<Vec<u8>> {
        let mut prepared = module.copy();
        prepare(&mut prepared)?;
        let (triple, mut is_changed) = (module.triple(), false);
        for function in prepared.functions().filter(|function| function.has_loop()) {
            let (place, mut made) = (function.place(), Vec::new());
            let outcome = self.split(function, &triple, flags, &mut made).and_then(|split| {
                let Some(split) = split else { return Ok(()) };
                if !module.transplant(function, &split) {
                    return Err(self.failure("MLIR cannot export it"));
                }
                if triple.starts_with("x86_64") && !flags.skips_splitting {
                    module.align_float_loops(function, TIGHT_LOOP_BYTES);
                }
                is_changed = true;
                Ok(())
            });
            match outcome {
                Ok(()) => remarks.extend(made.into_iter().map(|remark| match &*remark.place {
                    // LLVM drops the line of a test that it merged from several.
                    "" => Collected { place: place.clone(), ..remark },
                    _ => remark,
                })),
                Err(reason) => {
                    remarks.push(remarks::unchanged(
                        place,
                        &format!("'{}'", function.name()),
                        &reason,
                    ));
                }
            }
        }
        if is_changed { module.verify().map(|()| module.to_bitcode()) } else { Ok(Vec::new()) }
    }

    /// The function in the LLVM dialect, if it is to replace clang's.
    fn split(
        &self,
        function: LlvmFunction,
        triple: &str,
        flags: &Flags,
        remarks: &mut Vec<Collected>,
    ) -> Result<Option<Module<'_>>> {
        let features = function.features();
        if let Some(obstacle) = support::obstacle(&features) {
            return Err(obstacle);
        }
        let [cpu, extensions] =
            ["target-cpu", "target-features"].map(|key| function.attribute(key));
        let mut options =
            flags.options.iter().map(|(name, value)| format!("{name}={value}")).collect_vec();
        if let Some((_, growth)) =
            SMALL_GROWTH.iter().find(|(mark, _)| features.lines().contains(mark))
            && flags.options.iter().all(|(name, _)| name != "max-growth")
        {
            options.push(format!("max-growth={growth}"));
        }
        options.push(format!("target={triple}:{cpu}:{extensions}"));

        let mut module = self.import(function.isolate())?;
        self.run_passes(&mut module, "loopsplit-raise", remarks)?;
        if !flags.skips_splitting {
            self.run_passes(&mut module, &format!("loopsplit{{{}}}", options.join(" ")), remarks)?;
        }
        let is_split = |remark: &Collected| remark.kind == Remark::Passed && remark.name == "split";
        let is_wanted = flags.skips_splitting || remarks.iter().any(is_split);
        if is_wanted {
            self.run_passes(
                &mut module,
                &format!("loopsplit-to-llvm{{target={triple}}}"),
                remarks,
            )?;
        }
        Ok(is_wanted.then_some(module))
    }
}

fn prepare(module: &mut LlvmModule) -> Result<()> {
    crate::split::Options::parse(&[("target", &module.triple())])?;
    module.run_passes(PREPARE).then_some(()).ok_or_else(|| "LLVM cannot run its passes".into())
}
