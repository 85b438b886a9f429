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
mod costs;
mod emit;
mod plan;
mod read;
mod remark;

pub use remark::{Declined, Remark};

use super::{
    Options, Report, exits,
    report::{Fate, Note},
};
use crate::{
    ir::{
        loops::{self, Loop, LoopKind},
        marks, motion,
        ops::{Dialect, OpKind},
        row::Role,
        scopes,
    },
    mlir::{Builder, Location, Op, Value},
};
use emit::Rewriter;
use itertools::Itertools;
use plan::{Aim, Iteration, Plan};
use read::Sources;
use rustc_hash::FxHashSet;
use std::iter::successors;

/// The outermost loops in `root`, counted or not. Each is the top of a nest.
pub fn nests(root: Op) -> Vec<Op> {
    let is_loop = |op: Op| op.is(OpKind::While) || LoopKind::of(op).is_some();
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
    extent.ops().into_iter().flat_map(Op::walk).for_each(loops::take_back);
    report.loops = extent.close();
    report
}

/// Gives the loops of `nest` their runs, and then runs `stage` on each counted nest.
pub fn with_runs(nest: Op, options: &Options, stage: impl Fn(Op) -> Report) -> Report {
    let (mut notes, mut wanted, mut on_trial) = (Vec::new(), Vec::new(), Vec::new());
    let mut kept: Vec<(Location, Fate)> = Vec::new();
    let is_annotated = loops::contents(nest).iter().any(|op| op.dialect() == Dialect::Interval);
    for op in loops::contents(nest).into_iter().filter(|&op| !is_annotated && is_candidate(op)) {
        match plan(op, options) {
            Ok((plan, ..)) if plan.pays() => wanted.push(op.location()),
            Ok(_) => on_trial.push((op.location(), dependent_tests(op))),
            Err(Declined::NoCounter) if op.is(OpKind::For) => {}
            Err(reason) => notes.push((op.location(), reason)),
        }
    }
    let mut report = loop {
        let idle = on_trial.extract_if(.., |(_, tests)| tests.is_empty());
        notes.extend(idle.map(|(location, _)| (location, Declined::NoTest)));
        let all = wanted.iter().copied().chain(on_trial.iter().map(|it| it.0)).collect_vec();
        if on_trial.is_empty() {
            break rewrite(Extent::around(nest), &all, options, &stage);
        }

        // The trial is on a copy, and what stays of that is kept only if each loop gained.
        let builder = Builder::before(nest);
        let copy = builder.copy(nest);
        let results = builder.op(OpKind::UnrealizedCast, &copy.results()).build();
        let whole = Extent { end: Some(nest), ..Extent::around(copy) };
        let report = rewrite(Extent::around(copy), &all, options, &stage);
        let stays = |at: &Location| match report.tests.iter().find(|it| it.0 == *at) {
            Some((_, fate)) => matches!(fate, Fate::Kept(_)),
            // A test with facts has no fate until they are lowered.
            None => {
                !report.is_annotated
                    || report.notes.iter().any(|it| matches!(it.1, Note::Removed { .. }))
            }
        };
        let vain = on_trial.extract_if(.., |(_, tests)| tests.iter().all(stays)).collect_vec();
        if vain.is_empty() {
            motion::replace(nest, &results.operands());
            results.erase();
            whole.start.erase();
            break report;
        }
        notes.extend(vain.iter().map(|it| (it.0, Declined::TestsStay)));
        let reasons =
            report.tests.iter().filter(|it| vain.iter().any(|(_, tests)| tests.contains(&it.0)));
        kept.extend(reasons);
        whole.ops().into_iter().rev().for_each(Op::erase);
        whole.start.erase();
    };
    // The trial knows better why a test stays, since it saw the loop's index.
    report
        .tests
        .retain(|test| kept.iter().all(|it| it.0 != test.0) || !matches!(test.1, Fate::Kept(_)));
    kept.retain(|it| report.tests.iter().all(|test| test.0 != it.0));
    report.tests.extend(kept);
    report.notes.extend(notes.into_iter().map(|(at, it)| (at, Note::Runs(Remark::Declined(it)))));
    report
}

/// Replaces the loops at the `wanted` locations, outermost first, and runs the stage.
fn rewrite(
    extent: Extent,
    wanted: &[Location],
    options: &Options,
    stage: &impl Fn(Op) -> Report,
) -> Report {
    let mut own = Report::default();
    let (mut done, mut changed) = (FxHashSet::default(), Vec::new());
    loop {
        let mut ops = extent.ops().into_iter().flat_map(loops::contents);
        let is_next =
            |&op: &Op| wanted.contains(&op.location()) && is_candidate(op) && done.insert(op);
        let Some(op) = ops.find(is_next) else { break };
        let Ok((plan, mut it, sources)) = plan(op, options) else { continue };
        if cfg!(debug_assertions) || options.check {
            assert_eq!(plan.check(&it), Ok(()), "{}", plan.print(&it.graph));
        }
        let (location, place) = (op.location(), Extent::around(op));
        if options.print_plan {
            own.plans.push((location, plan.print(&it.graph)));
        }
        let mut rewriter = Rewriter {
            op,
            it: &mut it,
            sources: &sources,
            check: options.check,
            settled: Vec::new(),
            made: Vec::new(),
            clean: Vec::new(),
        };
        rewriter.rewrite(&plan);
        done.extend(rewriter.made);
        changed.push(location);
        motion::erase_dead(place.ops().into_iter().filter(|op| op.regions().count() == 0));
        place.close();
        if plan.pays() {
            let fate = if options.check { Fate::Checked } else { Fate::Confined };
            own.tests.extend(rewriter.settled.iter().map(|test| (test.location(), fate)));
            own.is_split = true;
        }
        own.notes.push((location, Note::Runs(Remark::of(&plan))));
    }

    let mut report = extent.run(stage);
    // The branches that steer a loop's runs are not the program's tests.
    let is_settled = |at: Location| changed.contains(&at) || own.tests.iter().any(|it| it.0 == at);
    let gone = report
        .tests
        .iter()
        .filter(|it| !changed.is_empty() && !matches!(it.1, Fate::Kept(_)))
        .map(|it| it.0)
        .collect_vec();
    report.tests.retain(|&(at, fate)| {
        !(matches!(fate, Fate::Kept(_)) && (is_settled(at) || gone.contains(&at)))
    });
    own.absorb(report);
    own.loops = extent.close();
    own
}

fn is_candidate(op: Op) -> bool {
    let is_readable =
        |it: Loop| it.index().ty().integer_bits().is_none_or(|bits| (2..=64).contains(&bits));
    (op.is(OpKind::While) || op.is(OpKind::For) && Loop::new(op).is_some_and(is_readable))
        && !loops::is_set_aside(op)
}

fn plan(op: Op, options: &Options) -> Result<(Plan, Iteration, Sources), Declined> {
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
    let copies = plan.runs().len() + if matches!(plan, Plan::Once { .. }) { 1 } else { 2 };
    if copies > options.max_growth {
        return Err(Declined::Growth { needed: copies });
    }
    Ok((plan, it, sources))
}

/// Where the tests are that use what the loop `op` carries, but for those that only end it.
fn dependent_tests(op: Op) -> Vec<Location> {
    let mut pending =
        op.regions().flat_map(|it| it.entry()).flat_map(|it| it.arguments()).collect_vec();
    let (mut seen, mut tests) = (FxHashSet::default(), Vec::new());
    while let Some(value) = pending.pop() {
        for (user, _) in
            value.uses().into_iter().filter(|it| op.contains(it.0) && seen.insert(it.0))
        {
            let only_ends = |it: Value| it.uses().iter().all(|it| it.0 == op.body().terminator());
            let is_test = user.row().test.is_some_and(|it| {
                it.is_test(user)
                    || value.ty().integer_bits() == Some(1) && value.definition().is_none()
            });
            if is_test && (user.result_count() == 0 || !user.results().into_iter().all(only_ends)) {
                tests.push(user.location());
            }
            let owner = if user.next().is_none() {
                user.parent().filter(|&it| it != op)
            } else {
                Some(user)
            };
            for owner in owner
                .into_iter()
                .filter(|it| it.regions().count() > 0 || it.is_memory_effect_free())
            {
                pending.extend(owner.results());
                pending.extend(
                    owner.regions().flat_map(|it| it.entry()).flat_map(|it| it.arguments()),
                );
            }
        }
    }
    tests
}

/// The place of an operation in its block, whatever comes to stand there.
struct Extent {
    /// A constant that nothing uses, so that nothing moves or erases it.
    start: Op,
    end: Option<Op>,
}

impl Extent {
    fn around(op: Op) -> Self {
        let marker = build::flag(Builder::before(op), false);
        Self { start: marker.definition().expect("a constant is a result"), end: op.next() }
    }

    fn ops(&self) -> Vec<Op> {
        successors(self.start.next(), |op| op.next())
            .take_while(|&op| Some(op) != self.end)
            .collect()
    }

    fn run(&self, stage: &impl Fn(Op) -> Report) -> Report {
        let counted = |op| if LoopKind::of(op).is_some() { vec![op] } else { loops::nests(op) };
        let nests = self.ops().into_iter().flat_map(counted).collect_vec();
        let mut report = Report::default();
        for nest in nests {
            if !nest.is_erased() {
                report.absorb(stage(nest));
            }
        }
        report
    }

    /// Gives the outermost loops.
    fn close(self) -> Vec<Op> {
        let is_loop = |op: Op| op.is(OpKind::While) || LoopKind::of(op).is_some();
        let outermost = |op| if is_loop(op) { vec![op] } else { nests(op) };
        let loops = self.ops().into_iter().flat_map(outermost).collect();
        self.start.erase();
        loops
    }
}
