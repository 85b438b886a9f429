//! Gives counted loops to the loops that do not count, that have exits, or whose state jumps.
//!
//! ```text
//! before: while i < n { if i >= size { return }; a[i] = 0; i += 1 }
//! after:  for i in i..min(n, size) { a[i] = 0 }  while i < n { as before }
//!
//! before: for i in 0..n { a[p] += b[i]; if ++p == size { p = 0 } }
//! after:  while i < n { one iteration as before; for k in 0..min(n - i, size - 1 - p) { a[p + k] += b[i + k] } }
//! ```
//!
//! Both are runs ([`plan`]): stretches in which no exit is taken and no state jumps. A run is an
//! `scf.for`, so its other tests are then cut like any loop's. A loop whose run gains nothing by
//! itself is changed only if that lets such a test go.

pub(super) mod build;
mod emit;
mod extent;
mod plan;
mod read;
mod remark;
mod trial;

pub use remark::{Declined, Remark};

pub use trial::with_runs;

use super::{
    Options, Report, exits, is_loop,
    lower::LEAN,
    report::{Fate, Note},
};
use crate::{
    ir::{
        loops::{self, Loop},
        marks, motion,
        ops::OpKind,
        row::Role,
        scopes,
    },
    mlir::Op,
    plan::costs,
};
use emit::Rewriter;
use extent::Extent;
use plan::{Aim, Iteration, RunPlan};
use read::Sources;

/// The outermost loops in `root`, counted or not. Each is the top of a nest.
pub fn nests(root: Op) -> Vec<Op> {
    let mut loops = root.walk().split_off(1);
    loops.retain(|&op| is_loop(op) && !loops::surroundings(op).any(is_loop));
    loops
}

/// Runs `stage` on each counted nest in `nest`.
pub fn on_counted(nest: Op, stage: impl Fn(Op) -> Report) -> Report {
    let extent = Extent::around(nest);
    let mut report = extent.run(&stage);
    report.loops = extent.close();
    report
}

/// Runs a stage that lowers the facts in `nest`, and finishes what [`with_runs`] began.
pub fn finishing(nest: Op, stage: impl FnOnce(Op) -> Report) -> Report {
    let extent = Extent::around(nest);
    let mut report = stage(nest);
    extent.ops().into_iter().for_each(exits::restore);
    for op in extent.ops().into_iter().flat_map(Op::walk) {
        loops::take_back(op);
        // Only now, since a piece of a run may have been given a hint that suits it better.
        if op.attribute(marks::RUN).is_some() {
            op.remove_attribute(marks::RUN);
            op.hint_loop(LEAN);
        }
    }
    report.loops = extent.close();
    report
}

/// Replaces a loop by its runs, if it has any. Gives the loops that stand in its place, and the
/// tests of the old loop that some run is rid of.
fn rewrite(op: Op, options: &Options, report: &mut Report) -> Option<(Vec<Op>, Vec<Op>)> {
    let (plan, mut it, sources) = plan(op, options).ok()?;
    if cfg!(debug_assertions) || options.check {
        assert_eq!(plan.check(&it), Ok(()), "{}", plan.print(&it.graph));
    }
    let (location, place) = (op.location(), Extent::around(op));
    if options.print_plan {
        report.plans.push((location, plan.print(&it.graph)));
    }
    let (settled, made, clean) = Default::default();
    let mut rewriter = Rewriter {
        op,
        it: &mut it,
        sources: &sources,
        check: options.check,
        is_timed: options.policy.target().is_some(),
        settled,
        made,
        clean,
    };
    rewriter.rewrite(&plan);
    motion::erase_dead(place.ops().into_iter().filter(|op| op.regions().count() == 0));
    place.close();
    if plan.pays() {
        let fate = if options.check { Fate::Checked } else { Fate::Confined };
        report.tests.extend(rewriter.settled.iter().map(|test| (test.location(), fate)));
        report.is_split = true;
    }
    report.notes.push((location, Note::Runs(Remark::of(&plan))));
    Some((rewriter.made, rewriter.settled))
}

fn is_candidate(op: Op) -> bool {
    let is_readable =
        |it: Loop| it.index().ty().integer_bits().is_none_or(|bits| (2..=64).contains(&bits));
    (op.is(OpKind::While) || op.is(OpKind::For) && Loop::new(op).is_some_and(is_readable))
        && !loops::is_set_aside(op)
}

fn plan(op: Op, options: &Options) -> Result<(RunPlan, Iteration, Sources), Declined> {
    let ops = op.walk();

    let size = ops.iter().filter(|op| op.role() != Role::Note).count();
    let is_counted = op.is(OpKind::For);
    let refuse = |reason| Err(if is_counted { Declined::NoCounter } else { reason });
    // Only an innermost counted loop gets runs, and those inside it must have a constant length.
    let is_long = |it: &Op| {
        it.is(OpKind::While) || it.is(OpKind::For) && it.operand(1).as_constant().is_none()
    };
    if is_counted && ops[1..].iter().any(is_long) {
        return Err(Declined::NoCounter);
    } else if loops::is_skipped(op) {
        return refuse(Declined::Skipped);
    } else if size > costs::MAX_RUN_OPS || loops::is_too_deep(op) {
        return refuse(Declined::TooLarge);
    } else if ops.iter().any(|&op| scopes::forbids_copying(op) || loops::is_on_device(op)) {
        return refuse(Declined::Uncopyable);
    }
    let (mut it, sources) = read::read(op, options);
    let trips = op.attribute(marks::TRIPS).and_then(|trips| trips.as_integer());
    let aim = Aim {
        removes_hidden: options.policy.removes_hidden_tests(),
        is_timed: options.policy.target().is_some() && !options.always,
        may_repeat: !options.optimizes_size
            && trips.is_none_or(|trips| trips >= costs::TIMED_RUN_LOOP),
    };
    let plan = plan::plan(&mut it, aim)?;
    // A run leaves the last iteration out, which costs a short loop its vectors.
    if aim.is_timed && !is_counted && trips.is_some_and(|trips| trips < costs::TIMED_RUN_LOOP) {
        return Err(Declined::NoGain);
    }
    let copies = plan.runs().len() + if matches!(plan, RunPlan::Once { .. }) { 1 } else { 3 };
    if copies > options.max_growth {
        return Err(Declined::Growth { needed: copies });
    }
    Ok((plan, it, sources))
}
