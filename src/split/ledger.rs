//! Keeps track of a nest while it is rewritten, and reads the fate of each test off the result.
//!
//! Before lowering, each test that has facts gets its number as an attribute, which its copies
//! inherit. Afterwards a test counts as removed only if no copy but a fallback still has it, or
//! uses it from where it was hoisted to. What the planner meant to do supplies only the reasons.

use super::report::{Fate, Note, Reason, Report};
use crate::{
    ir::{
        facts,
        loops::{self, LoopKind},
        marks, motion,
        ops::OpKind,
        row::Role,
        transfer::Transfer,
    },
    mlir::{Builder, Location, Op, Value},
};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use std::iter::successors;

/// A set of tests, by number.
pub type Tests = FxHashSet<usize>;

#[derive(Clone)]
pub struct Ledger {
    pub report: Report,
    /// All that stands in the place of the nest lies between these.
    start: Op,
    end: Option<Op>,
    entries: Vec<Entry>,
    /// The test that the facts at a location are about.
    numbers: FxHashMap<Location, usize>,
    /// Why the test at a location would stay.
    reasons: FxHashMap<Location, Reason>,
    /// The copies that ordinary input runs, each with the tests of the loop that it copies.
    copies: Vec<(Op, Tests)>,
    fallbacks: FxHashSet<Op>,
    /// Of the copies of each loop, the one with most iterations.
    longest: FxHashSet<Op>,
    is_checked: bool,
}

#[derive(Clone)]
struct Entry {
    location: Location,
    /// Some plan meant to settle one of its facts.
    is_settled: bool,
}

impl Ledger {
    /// Runs stages on `nest`, and reports on what they leave in its place.
    pub fn keep(nest: Op, stages: impl FnOnce(&mut Self)) -> Report {
        // Nothing uses the marker, so nothing finds it to move or erase it.
        let marker = Builder::before(nest).integer(nest.context().integer_type(1), 0);
        let mut ledger = Self {
            report: Report::default(),
            start: marker.definition().expect("a constant is a result"),
            end: nest.next(),
            entries: Vec::new(),
            numbers: FxHashMap::default(),
            reasons: FxHashMap::default(),
            copies: Vec::new(),
            fallbacks: FxHashSet::default(),
            longest: FxHashSet::default(),
            is_checked: false,
        };
        stages(&mut ledger);
        ledger.close(nest.location())
    }

    /// The operations that stand in the place of the nest.
    pub fn extent(&self) -> Vec<Op> {
        successors(self.start.next(), |op| op.next())
            .take_while(|&op| Some(op) != self.end)
            .collect()
    }

    /// The outermost loops in the extent.
    pub fn loops(&self) -> Vec<Op> {
        let outermost = |op| if LoopKind::of(op).is_some() { vec![op] } else { loops::nests(op) };
        self.extent().into_iter().flat_map(outermost).collect()
    }

    pub fn note(&mut self, location: Location, note: Note) {
        self.report.notes.push((location, note));
    }

    /// A test gets no fact.
    pub fn keep_test(&mut self, location: Location, reason: Reason) {
        self.report.tests.push((location, Fate::Kept(reason)));
    }

    /// Gives the reason for a test with facts, in case it stays. The first reason holds, but of
    /// two refused plans the one that is easier to mend.
    pub fn refuse(&mut self, location: Location, reason: Reason) {
        let location =
            self.numbers.get(&location).map_or(location, |&it| self.entries[it].location);
        if let (Reason::Unplanned(held), Reason::Unplanned(new)) =
            (self.reasons.entry(location).or_insert(reason), reason)
        {
            *held = new.min(*held);
        }
    }

    /// A plan settles the fact at `location` in some copy.
    pub fn settle(&mut self, location: Location, is_checked: bool) {
        self.numbers.get(&location).inspect(|&&number| self.entries[number].is_settled = true);
        self.is_checked |= is_checked;
    }

    /// Records a copy of a loop that had the given tests.
    pub fn add_copy(&mut self, copy: Op, tests: &Tests, is_fallback: bool) {
        self.report.is_split = true;
        if is_fallback {
            self.fallbacks.insert(copy);
        } else {
            self.copies.push((copy, tests.clone()));
        }
    }

    /// Of the copies of one loop, this has most iterations.
    pub fn mark_longest(&mut self, copy: Op) {
        self.longest.insert(copy);
    }

    /// The splits since `before` have been taken back, for `reason`.
    pub fn go_back(&mut self, before: Self, reason: Reason) {
        let mut reasons = std::mem::take(&mut self.reasons);
        reasons
            .extend(self.entries.iter().filter(|it| it.is_settled).map(|it| (it.location, reason)));
        *self = Self { reasons, ..before };
    }

    /// `new` has taken over from the copy `old`.
    pub fn replace_copy(&mut self, old: Op, new: Op) {
        if self.longest.contains(&old) {
            self.longest.insert(new);
        }
        self.copies.iter_mut().filter(|copy| copy.0 == old).for_each(|copy| copy.0 = new);
    }

    /// The loop `outer` has become a dimension of each new loop in `moved`, whose old one it held.
    pub fn distribute_copy(&mut self, outer: Op, moved: &[(Op, Op)]) {
        let tests = self.copies.iter().find(|copy| copy.0 == outer).map(|copy| copy.1.clone());
        let is_beside = tests.is_some() && !self.longest.contains(&outer);
        self.copies.retain(|copy| copy.0 != outer);
        for &(old, new) in moved {
            let is_whole = self.copies.iter().all(|copy| copy.0 != old);
            self.replace_copy(old, new);
            if is_beside {
                self.longest.remove(&new);
            } else if is_whole && tests.is_some() {
                self.longest.insert(new);
            }
            if self.fallbacks.contains(&old) || self.fallbacks.contains(&outer) {
                self.fallbacks.insert(new);
            }
            self.copies.extend(tests.clone().map(|tests| (new, tests)));
        }
    }

    /// Numbers the tests that the facts in `nest` are about.
    pub fn number_tests(&mut self, nest: Op) {
        for (fact, test) in facts::subjects(nest) {
            // Another pass may have folded the test to a constant outside the nest.
            let test = test.filter(|&it| nest.contains(it));
            let known = test.and_then(number).or(self.numbers.get(&fact.location()).copied());
            let number = known.unwrap_or_else(|| {
                self.entries.push(Entry { location: fact.location(), is_settled: false });
                self.entries.len() - 1
            });
            self.numbers.entry(fact.location()).or_insert(number);
            test.inspect(|test| {
                test.set_attribute(marks::TEST_NUMBER, test.context().i64(number as i64))
            });
        }
    }

    /// Runs `rewrite`, which replaces `old` and makes new operations of its tests.
    pub fn renumbering(old: Op, rewrite: impl FnOnce() -> Option<Op>) -> Option<Op> {
        let numbered = |op: Op| Some((op.location(), op.attribute(marks::TEST_NUMBER)?));
        let numbers: FxHashMap<_, _> = old.walk().into_iter().filter_map(numbered).collect();
        let new = rewrite()?;
        for op in new.walk().into_iter().filter(|op| matches!(op.role(), Role::Test | Role::Branch))
        {
            // The comparisons that expose a test share its location, and only facts use them.
            let mut users = op.results().into_iter().flat_map(Value::uses);
            let is_helper =
                op.is(OpKind::CmpI) || users.any(|(user, _)| user.is(OpKind::Piecewise));
            numbers
                .get(&op.location())
                .filter(|_| !is_helper)
                .inspect(|&&it| op.set_attribute(marks::TEST_NUMBER, it));
        }
        Some(new)
    }

    /// The tests that `root` has or uses, outside its fallbacks.
    pub fn tests_in(&self, root: Op) -> Tests {
        let (mut pending, mut seen, mut tests) =
            (vec![root], FxHashSet::default(), Tests::default());
        while let Some(op) = pending.pop() {
            let is_idle = match Transfer::new(op) {
                Some(transfer) => !transfer.may_overhang(),
                None => {
                    op.result_count() == 1 && op.role() != Role::Branch && !op.result(0).is_used()
                }
            };
            tests.extend(number(op).filter(|_| !is_idle));
            let inputs = op.operands().into_iter().filter_map(Value::definition);
            let next = inputs.filter(|&op| motion::is_hoistable(op)).chain(op.children());
            pending.extend(next.filter(|&op| !self.fallbacks.contains(&op) && seen.insert(op)));
        }
        tests
    }

    fn close(mut self, nest: Location) -> Report {
        self.report.loops = self.loops();
        let is_piece = |op| self.fallbacks.contains(&op) || self.copies.iter().any(|it| it.0 == op);
        for &op in &self.report.loops {
            super::interior::mark(op, &is_piece, &|op| self.longest.contains(&op));
        }
        if !self.entries.is_empty() {
            let fates = self.fates();
            let count =
                fates.iter().filter(|it| matches!(it.1, Fate::Removed | Fate::Confined)).count();
            self.report.tests.extend(fates);
            self.note(nest, Note::Removed { count });
            self.extent()
                .into_iter()
                .flat_map(Op::walk)
                .for_each(|op| op.remove_attribute(marks::TEST_NUMBER));
        }
        self.start.erase();
        self.report
    }

    fn fates(&self) -> Vec<(Location, Fate)> {
        let is_ordinary =
            |op: Op| !op.ancestors().chain([op]).any(|it| self.fallbacks.contains(&it));
        let roots = self.report.loops.iter().filter(|&&op| is_ordinary(op));
        let left: Tests = roots.flat_map(|&op| self.tests_in(op)).collect();
        let copies = self.copies.iter().filter(|(copy, _)| !copy.is_erased() && is_ordinary(*copy));
        let dropped = |(copy, tests): &(Op, Tests)| tests - &self.tests_in(*copy);
        let mut gone: Tests = copies.flat_map(dropped).collect();
        // A copy that had nothing left to do is erased whole.
        gone.extend(self.copies.iter().filter(|it| it.0.is_erased()).flat_map(|it| &it.1));
        let fate = |(number, &Entry { location, is_settled }): (usize, &Entry)| {
            let fate = match self.reasons.get(&location) {
                _ if is_settled && self.is_checked => Fate::Checked,
                _ if self.report.is_split && !left.contains(&number) => Fate::Removed,
                _ if is_settled && gone.contains(&number) => Fate::Confined,
                Some(&reason) => Fate::Kept(reason),
                None => Fate::Kept(if is_settled { Reason::StillUsed } else { Reason::NoHost }),
            };
            (location, fate)
        };
        self.entries.iter().enumerate().map(fate).collect_vec()
    }
}

fn number(op: Op) -> Option<usize> {
    op.attribute(marks::TEST_NUMBER)?.as_integer()?.try_into().ok()
}
