//! The passes: options in, remarks out. The layers above do the work.

mod plot;
mod to_llvm;
mod transform;
mod verify;

use crate::{
    mlir::{self, Message, Op, Remark},
    raise,
    split::{self, Options, Report},
};
use itertools::Itertools;
use melior::dialect::DialectRegistry;
use plot::View;

/// Adds the `interval` dialect to `registry`, and makes loopsplit's passes known by name.
///
/// The passes then work in any pipeline that MLIR parses. `loopsplit-to-llvm` runs upstream's
/// passes too, so it needs [`melior::utility::register_all_passes`].
///
/// # Example
///
/// ```
#[doc = include_str!("../../docs/examples/pipeline.rs")]
/// ```
pub fn register(registry: &DialectRegistry) {
    mlir::register_dialect(registry);
    mlir::register_passes(run);
    mlir::set_transform_runner(transform::run);
}

fn run(pass: &str, root: Op, pairs: &[(&str, &str)]) -> Result<(), String> {
    if pass == "interval-verify" {
        return verify::run(root, pairs);
    }
    let (view, pairs): (Vec<_>, Vec<_>) =
        pairs.iter().partition(|(name, _)| View::OPTIONS.contains(name));
    let options = Options::parse(&pairs)?;
    match pass {
        "interval-simplify" => _ = on_nests(root, &options, split::simplify),
        "interval-partition" => annotate(root, &options),
        "interval-lower" => {
            on_nests(root, &options, split::lower);
            split::remove_annotations(&[root], &options);
        }
        "loopsplit" => {
            count_annotated(root, &on_nests(root, &options, split::split));
            split::remove_annotations(&[root], &options);
        }
        "interval-plot" => plot::run(root, &options, &View::parse(&view)?)?,
        "loopsplit-raise" => raise::run(root).iter().for_each(|it| remark(it.message())),
        "loopsplit-to-llvm" => to_llvm::run(root, &options)?,
        _ => return Err("the pass has no implementation".into()),
    }
    Ok(())
}

/// Runs a stage on each nest in `root`, and makes remarks of its reports.
fn on_nests(root: Op, options: &Options, stage: fn(Op, &Options) -> Report) -> Vec<Report> {
    let reports = split::nests(root).into_iter().map(|nest| stage(nest, options)).collect_vec();

    announce(&reports);
    reports
}

fn announce(reports: &[Report]) {
    reports.iter().flat_map(|report| &report.plans).for_each(|(at, plan)| at.print(plan));
    reports.iter().flat_map(Report::messages).for_each(remark);
}

fn annotate(root: Op, options: &Options) {
    count_annotated(root, &on_nests(root, options, split::annotate));
}

fn count_annotated(root: Op, reports: &[Report]) {
    if !reports.is_empty() {
        let count = reports.iter().filter(|report| report.is_annotated).count();
        let text = format_args!("annotated {count} of {} nests", reports.len());
        root.location().remark(Remark::Analysis, "nests", text);
    }
}

fn remark(Message { location, kind, name, text }: Message) {
    location.remark(kind, name, text);
}
