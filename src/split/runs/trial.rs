//! Decides which loops of a nest get runs.
//!
//! A run that gains nothing by itself only gives its loop an index. Whether that lets a test go is
//! known once the nest has been split, so it is tried on a copy. If some loop was changed in vain,
//! the copy is dropped and the nest is tried again without it.

use super::{Declined, Remark, extent::Extent, is_candidate, plan, rewrite};
use crate::{
    ir::{
        facts, loops, marks, motion,
        ops::{Dialect, OpKind},
    },
    mlir::{Builder, Location, Op, Value},
    split::{
        Options, Report, is_loop,
        report::{Fate, Note},
    },
};
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// The position of an operation in the nest as it was. Its copies have the same.
type Number = i128;

/// A loop that is to get runs only if one of these tests goes.
struct Trial {
    op: Op,
    tests: Vec<Op>,
}

/// Gives the loops of `nest` their runs, and then runs `stage` on each counted nest.
pub fn with_runs(nest: Op, options: &Options, stage: impl Fn(Op) -> Report) -> Report {
    let ops = loops::contents(nest);
    let is_annotated = ops.iter().any(|op| op.dialect() == Dialect::Interval);
    let (mut declined, mut paying, mut trials) = (Vec::new(), Vec::new(), Vec::new());
    for &op in ops.iter().filter(|&&op| !is_annotated && is_candidate(op)) {
        match plan(op, options) {
            Ok((plan, ..)) if plan.pays() => paying.push(op),
            Ok(_) => trials.push(Trial { op, tests: dependent_tests(op) }),
            Err(Declined::NoCounter) if op.is(OpKind::For) => {}
            Err(reason) => declined.push((op.location(), reason)),
        }
    }
    let idle = trials.extract_if(.., |trial| trial.tests.is_empty());
    declined.extend(idle.map(|trial| (trial.op.location(), Declined::NoTest)));
    let tests = trials.iter().flat_map(|trial| &trial.tests);
    let tests = tests.flat_map(|&test| loops_around(test, nest).chain([test]));
    let numbered = paying.iter().copied().chain(trials.iter().map(|trial| trial.op)).chain(tests);
    for (op, number) in numbered.unique().zip(0..) {
        op.set_attribute(marks::TRIAL_NUMBER, op.context().i64(number));
    }

    let (extent, mut kept) = (Extent::around(nest), Vec::new());
    let mut report = loop {
        let wanted = paying.iter().chain(trials.iter().map(|trial| &trial.op));
        let wanted = wanted.filter_map(|&op| number(op)).collect_vec();
        if trials.is_empty() {
            break rewrite_all(Extent::around(nest), &wanted, options, &stage).0;
        }
        let copy = Builder::before(nest).copy(nest);
        let results = Builder::before(nest).op(OpKind::UnrealizedCast, &copy.results()).build();
        let whole = Extent::between(copy, nest);
        let (report, settled) = rewrite_all(Extent::around(copy), &wanted, options, &stage);
        let is_vain = |trial: &mut Trial| !trial.has_gained(&whole, &report, &settled);
        let vain = trials.extract_if(.., is_vain).collect_vec();
        if vain.is_empty() {
            whole.close();
            motion::replace(nest, &results.operands());
            results.erase();
            break report;
        }
        declined.extend(vain.iter().map(|trial| (trial.op.location(), Declined::TestsStay)));
        let is_tried =
            |at: Location| vain.iter().flat_map(|it| &it.tests).any(|it| it.location() == at);
        kept.extend(report.tests.into_iter().filter(|it| stays(it) && is_tried(it.0)));
        whole.ops().into_iter().rev().for_each(Op::erase);
        whole.close();
    };
    extent
        .ops()
        .into_iter()
        .flat_map(Op::walk)
        .for_each(|op| op.remove_attribute(marks::TRIAL_NUMBER));
    extent.close();

    // The trial knows better why a test stays, since it saw the loop's index.
    report.tests.retain(|test| !stays(test) || kept.iter().all(|it| it.0 != test.0));
    kept.retain(|it| report.tests.iter().all(|test| test.0 != it.0));
    report.tests.extend(kept);
    report
        .notes
        .extend(declined.into_iter().map(|(at, it)| (at, Note::Runs(Remark::Declined(it)))));
    report
}

/// Replaces the `wanted` loops, outermost first, and runs the stage. Also gives the tests that the
/// runs themselves are rid of.
fn rewrite_all(
    extent: Extent,
    wanted: &[Number],
    options: &Options,
    stage: &impl Fn(Op) -> Report,
) -> (Report, Vec<Number>) {
    let (mut own, mut done, mut settled) = (Report::default(), FxHashSet::default(), Vec::new());
    while !wanted.is_empty() {
        let is_wanted = |op: Op| number(op).is_some_and(|it| wanted.contains(&it));
        let mut ops = extent.ops().into_iter().flat_map(loops::contents);
        let Some(op) = ops.find(|&op| is_wanted(op) && is_candidate(op) && done.insert(op)) else {
            break;
        };
        if let Some((made, tests)) = rewrite(op, options, &mut own) {
            done.extend(made);
            settled.extend(tests.into_iter().filter_map(number));
        }
    }

    let mut report = extent.run(stage);
    if !own.notes.is_empty() {
        // What steers the runs stands at their loop's place, and a test has copies that keep it.
        let gone = report.tests.iter().chain(&own.tests).filter(|it| !stays(it)).map(|it| it.0);
        let silent = gone.chain(own.notes.iter().map(|it| it.0)).collect_vec();
        report.tests.retain(|test| !stays(test) || !silent.contains(&test.0));
    }
    own.absorb(report);
    own.loops = extent.close();
    (own, settled)
}

impl Trial {
    /// Whether one of the tests has got a fact, or is missing from a piece of a loop around it.
    fn has_gained(&self, extent: &Extent, report: &Report, settled: &[Number]) -> bool {
        let subjects = extent.ops().into_iter().flat_map(facts::subjects);
        let stated = subjects.filter_map(|(_, test)| number(test?)).collect_vec();
        let copies = extent.ops().into_iter().flat_map(Op::walk);
        let copies = copies.filter(|&op| is_loop(op) && !loops::is_set_aside(op)).collect_vec();
        let is_gone = |test: Op| {
            loops_around(test, self.op).any(|it| {
                let mut pieces =
                    copies.iter().filter(|&&copy| number(copy) == number(it)).peekable();
                let lacks =
                    |piece: &Op| piece.walk().into_iter().all(|op| number(op) != number(test));
                it == self.op && pieces.peek().is_none() || pieces.any(lacks)
            })
        };
        self.tests.iter().any(|&test| {
            number(test)
                .filter(|it| !settled.contains(it))
                .is_some_and(|it| stated.contains(&it) || report.is_split && is_gone(test))
        })
    }
}

/// The loops around `op`, up to and with `root`.
fn loops_around(op: Op, root: Op) -> impl Iterator<Item = Op> {
    op.ancestors().take_while(move |&it| root.contains(it)).filter(|&it| is_loop(it))
}

fn number(op: Op) -> Option<Number> {
    op.attribute(marks::TRIAL_NUMBER)?.as_integer()
}

fn stays((_, fate): &(Location, Fate)) -> bool {
    matches!(fate, Fate::Kept(_))
}

/// The tests that use what the loop `op` carries, but for those that only end it.
fn dependent_tests(op: Op) -> Vec<Op> {
    let arguments = |op: Op| op.regions().flat_map(|it| it.entry()).flat_map(|it| it.arguments());
    let only_ends = |value: Value| value.uses().iter().all(|it| it.0 == op.body().terminator());
    let (mut pending, mut seen, mut tests) =
        (arguments(op).collect_vec(), FxHashSet::default(), Vec::new());
    while let Some(value) = pending.pop() {
        for (user, _) in value.uses().into_iter().filter(|it| seen.insert(it.0)) {
            // A branch on a carried flag is a test once the loop counts.
            let is_flag = value.ty().integer_bits() == Some(1) && value.definition().is_none();
            let is_test = user.row().test.is_some_and(|kind| is_flag || kind.is_test(user));
            if is_test && (user.result_count() == 0 || !user.results().into_iter().all(only_ends)) {
                tests.push(user);
            }
            let owner = if user.next().is_some() {
                Some(user)
            } else {
                user.parent().filter(|&it| it != op)
            };
            if let Some(owner) =
                owner.filter(|it| it.regions().count() > 0 || it.is_memory_effect_free())
            {
                pending.extend(owner.results().into_iter().chain(arguments(owner)));
            }
        }
    }
    tests
}
