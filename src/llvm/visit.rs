//! What the pass does with one loop.

use super::{
    api::{Analyses, Loop, Visited},
    callers,
    controls::{self, Controls},
    export::{self, Exported},
    import,
    nest::Nest,
    remarks::Remarks,
    screen::Screen,
    secrets, target, windows,
};
use crate::{
    ir::ops::OpKind,
    mlir::{self, Message, Op, Remark},
    plan::costs,
    raise,
    split::{self, Options, Report},
};
use itertools::Itertools;
use std::env;

/// Holds options in the syntax of `--loopsplit`, for tools that pass none to a plugin.
pub const OPTIONS_VARIABLE: &str = "LOOPSPLIT_OPTIONS";

pub fn visit(root: Loop, analyses: Analyses, options: &str, may_postpone: bool) -> Visited {
    let function = root.header().function();
    let options = format!("{} {options}", env::var(OPTIONS_VARIABLE).unwrap_or_default());
    let words = options.split([' ', ';']).filter(|word| !word.is_empty());
    let options = words.map(|word| word.split_once('=').unwrap_or((word, "true"))).collect_vec();
    if let Err(complaint) = Options::parse(&options) {
        function.module().error(&format!("loopsplit: {complaint}"));
        return Visited::Leave;
    } else if function.attribute(controls::SKIP).is_some() {
        return Visited::Leave;
    }
    mlir::catch(|| Ok(examine(&Nest::new(root, analyses), &options, may_postpone))).unwrap_or_else(
        |complaint| {
            root.header().remark(None, Remark::Missed, "unchanged", &complaint);
            Visited::Leave
        },
    )
}

fn examine(nest: &Nest, options: &[(&str, &str)], may_postpone: bool) -> Visited {
    let own = Controls::of(nest.root);
    if own.is_done || own.is_skipped {
        return Visited::Leave;
    } else if nest.loops.iter().any(|&it| Controls::of(it).is_done) {
        return Visited::VisitInnerLoops;
    }
    let screen = Screen::new(nest);
    let mut remarks = Remarks::new(nest, &screen);
    let outcome = if screen.index_tests.is_empty() {
        remarks.nothing_to_gain();
        Err(Visited::Leave)
    } else if screen.index_tests.iter().all(|&test| secrets::is_masked_scan(test, &screen)) {
        let reason = "it may be reading a whole table so as to hide an index";
        remarks.unchanged(screen.index_tests.first().copied(), reason);
        Err(Visited::Leave)
    } else if target::is_instrumented(nest.function()) {
        remarks.unchanged(None, "a sanitizer instruments it");
        Err(Visited::Leave)
    } else if nest.function().never_ran() {
        remarks.unchanged(None, "the profile says that it never runs");
        Err(Visited::Leave)
    } else if may_postpone && callers::has_constant_caller(nest) {
        Err(Visited::Postpone)
    } else if screen.prefers_inner_loops() {
        Err(Visited::VisitInnerLoops)
    } else if let Some((culprit, reason)) = nest.obstacle() {
        remarks.unchanged(Some(culprit), reason);
        Err(Visited::VisitInnerLoops)
    } else {
        let attempt = mlir::catch(|| {
            let options = target::options(nest.function(), nest.analyses, options)?;
            let layout = nest.function().module().data_layout();
            mlir::with_scratch_module(&layout, |module| {
                split(nest, &screen, module, &options, &mut remarks)
            })
        });
        attempt.unwrap_or_else(|complaint| {
            remarks.forget();
            remarks.unchanged(None, &complaint);
            Err(Visited::Leave)
        })
    };
    remarks.emit();
    outcome.map_or_else(
        |verdict| verdict,
        |exported| {
            exported.commit(nest);
            Visited::Replaced
        },
    )
}

/// Whether a test has gone from some copy, or a loop has been given runs.
fn has_gained(report: &Report) -> bool {
    let is_gain =
        |it: Message| it.kind == Remark::Passed && !["simplified", "versions"].contains(&it.name);
    report.is_split && report.messages().any(is_gain)
}

/// Whether trying the whole of an imported nest would take long and gain little, as in a parser.
fn is_mostly_other_work(function: Op, screen: &Screen) -> bool {
    let ops = function.walk();
    let calls = ops.iter().filter(|op| op.is(OpKind::PlaceholderCall)).count();
    calls > 1 && ops.len() > costs::WORK_FOR_A_TEST * (screen.index_tests.len() + 1)
}

/// Takes the nest through MLIR. Gives its new blocks, or what to do instead.
fn split(
    nest: &Nest,
    screen: &Screen,
    module: Op,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Result<Exported, Visited>, String> {
    let (function, origins) = import::import(nest, screen, module, options);
    if nest.loops.len() > 1 && !options.always && is_mostly_other_work(function, screen) {
        remarks.unchanged(
            None,
            "it is large, makes calls and has few tests on indices; its inner loops are tried",
        );
        return Ok(Err(Visited::VisitInnerLoops));
    }
    let raised = raise::run(module);
    if !raise::graph::FlowGraph::new(function.region(0)).headers().is_empty() {
        let refusals = raised.iter().filter(|it| {
            origins.at(it.location).is_some_and(|at| origins.loops.get(&at) == Some(&nest.root))
        });
        refusals.for_each(|it| remarks.add(&origins, it.message()));
        return Ok(Err(Visited::VisitInnerLoops));
    }
    if windows::vanishes(function, options) {
        remarks.unchanged(None, "it is so short that LLVM unrolls it whole");
        return Ok(Err(Visited::Leave));
    }
    windows::unroll(function, &origins, options);
    let reports =
        split::nests(function).into_iter().map(|it| split::split(it, options)).collect_vec();
    reports.iter().flat_map(|report| &report.plans).for_each(|(_, plan)| eprintln!("{plan}"));
    if nest.function().wants_remarks() {
        let messages = raised
            .iter()
            .filter(|it| !it.outcome.is_err_and(|it| it.leaves_while()))
            .map(|it| it.message())
            .chain(reports.iter().flat_map(|it| it.messages()));
        messages.for_each(|message| remarks.add(&origins, message));
    }
    if env::var_os("LOOPSPLIT_DUMP").is_some() {
        eprintln!("{function}");
    }
    if !reports.iter().any(has_gained) {
        // A guard for an inner loop alone has fewer stores to bound, and more loads to cover.
        if nest.loops.len() > 1 && origins.has_threatened_loads {
            remarks.forget_inner_loops();
            return Ok(Err(Visited::VisitInnerLoops));
        }
        return Ok(Err(Visited::Leave));
    }
    module.verify()?;
    Ok(Ok(export::export(nest, &screen.index_tests, &origins, function, options)))
}
