//! Reads once what a nest reads again and again, such as the sizes in a struct.
//!
//! ```text
//! before: for (i = 0; i < clip->length; i++) out[i] = i < clip->fade ? a : b;
//! after:  length = clip->length; fade = 0 < length ? clip->fade : 0;
//!         if (out[0..length] misses *clip) { the loop, with length and fade } else { as before }
//! ```
//!
//! [`loads`] finds the loads, and makes each early only where the nest would have made it. If a
//! store may overwrite one, [`spans`] bounds all the addresses that the store can have, and [`guard`]
//! compares them. The work is done on a copy, which is kept only if it is then split.

mod cells;
mod guard;
mod loads;
mod memory;
mod probes;
mod spans;

use super::{Options, Report, nests, report::Note};
use crate::{
    ir::{emit, loops, marks, motion, ops::OpKind, scopes},
    machine::Operator::And,
    mlir::{Builder, Location, Op, Value},
    raise::{self, Limits, pointers},
};
use itertools::Itertools;
use loads::Loads;
use std::fmt;

/// How often a load may wait for another, as `c` does for `b` in `i > s->a && i < s->b && s->c`.
const MAX_ROUNDS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remark {
    Guarded,
    /// These are made at the store or the call.
    Call,
    UnboundedStore,
    Overwrites,
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let culprit = match self {
            Self::Guarded => {
                return f.write_str("read the loop's sizes and pointers once, behind a test that the loop's stores miss them");
            }
            Self::Call => "this call may overwrite a value that the loop tests",
            Self::UnboundedStore => {
                "this store may overwrite a value that the loop tests, and where it writes is not \
                 known before the loop"
            }
            Self::Overwrites => "this store overwrites a value that the loop tests",
        };
        write!(f, "{culprit}; if that value does not change, copy it to a local variable first")
    }
}

/// An operation that keeps a load in its loop, and why.
type Culprit = (Location, Remark);

/// Runs `split` on `nest`, or on a copy that has fewer loads.
pub fn around(nest: Op, options: &Options, split: impl Fn(Op, &Options) -> Report) -> Report {
    let is_plain = matches!(nest.kind(), OpKind::For | OpKind::While)
        && !loops::is_skipped(nest)
        && memory::has_candidates(nest)
        && !nest
            .walk()
            .into_iter()
            .any(|op| scopes::forbids_copying(op) || loops::is_on_device(op));
    if !is_plain {
        return split(nest, options);
    }
    let mut obstacles = Vec::new();
    // A fallback is a second copy, for which a small budget has no room.
    let modes = [true, false]
        .into_iter()
        .skip(usize::from(options.max_growth < 2 || options.optimizes_size));
    let attempt = modes
        .filter_map(|may_assume| Attempt::new(nest, may_assume, options, &mut obstacles))
        .next();
    let mut report = match attempt {
        Some(attempt) => {
            let options = Options { has_slow_fallback: attempt.frees_vectors, ..options.clone() };
            attempt.finish(nest, |it| split(it, &options))
        }
        None => split(nest, options),
    };
    report.notes.extend(
        obstacles.into_iter().unique_by(|it| it.0).map(|(at, it)| (at, Note::Versions(it))),
    );
    report
}

/// A copy of a nest, with what must run before it.
struct Attempt {
    /// Holds everything, so that it can be dropped at once.
    scaffold: Op,
    /// The branch that the guard will decide. Its first arm has the copy.
    choice: Op,
    guard: Option<Value>,
    /// Some early load is right only if the guard passes.
    has_assumed: bool,
    /// One of those is a bound or a pointer.
    frees_vectors: bool,
}

impl Attempt {
    fn new(
        nest: Op,
        may_assume: bool,
        options: &Options,
        obstacles: &mut Vec<Culprit>,
    ) -> Option<Self> {
        let always = Builder::before(nest).integer(nest.context().integer_type(1), 1);
        let (scaffold, inside) = holder(Builder::before(nest), always, nest);
        let (choice, fast) = holder(inside, always, nest);
        inside.op(OpKind::Yield, &choice.results()).build();
        let copy = fast.copy(nest);
        scopes::refresh_noalias_scopes(copy);
        fast.op(OpKind::Yield, &copy.results()).build();

        let mut attempt =
            Self { scaffold, choice, guard: None, has_assumed: false, frees_vectors: false };
        let outcome = attempt.hoist(copy, may_assume, options, obstacles);
        obstacles.extend(outcome.err());
        if outcome != Ok(true) {
            discard(scaffold);
            return None;
        }
        Some(attempt)
    }

    /// Says whether any load has moved.
    fn hoist(
        &mut self,
        copy: Op,
        may_assume: bool,
        options: &Options,
        obstacles: &mut Vec<Culprit>,
    ) -> Result<bool, Culprit> {
        let (choice, before) = (self.choice, Builder::before(self.choice));
        let was_uncounted = copy.walk().iter().any(|op| op.is(OpKind::While));
        let mut loads = Loads::new(choice, may_assume);
        loads.hoist_certain(copy);
        let mut has_moved = loads.count() > 0;
        let limits =
            |loads: &Loads| if loads.has_assumed() { Limits::Assumed } else { Limits::Fixed };
        for inner in copy
            .walk()
            .into_iter()
            .skip(1)
            .filter(|op| matches!(op.kind(), OpKind::For | OpKind::While))
        {
            let mut own = Loads::new(inner, false);
            own.hoist_certain(inner);
            has_moved |= own.count() > 0;
        }
        raise::count_with(choice, limits(&loads));

        // A pointer that only some iterations load may be needed to bound the stores, so it comes
        // before the first guard. Other loads must wait for one.
        for round in (0..MAX_ROUNDS).filter(|_| may_assume) {
            let conditions = loads.hoist_probed(self.guard);
            if !conditions.is_empty() {
                has_moved = true;
                self.require(Some(emit::joined(before, And, &conditions)));
                raise::count_with(choice, limits(&loads));
            }
            let assumed = loads.take_assumptions();
            self.has_assumed |= !assumed.is_empty();
            self.frees_vectors |=
                assumed.iter().any(|it| was_uncounted || pointers::is_pointer(it.load.result(0)));
            self.require(guard::disjoint(&assumed, choice, options)?);
            if conditions.is_empty() && (round > 0 || assumed.is_empty()) {
                break;
            }
        }
        has_moved |= cells::promote(choice);
        if obstacles.is_empty() {
            obstacles.extend(loads.obstacles());
        }
        Ok(has_moved)
    }

    fn require(&mut self, condition: Option<Value>) {
        let before = Builder::before(self.choice);
        self.guard =
            self.guard.into_iter().chain(condition).reduce(|a, b| emit::binary(before, And, a, b));
        self.guard.inspect(|&guard| self.choice.set_operand(0, guard));
    }

    fn finish(self, nest: Op, split: impl Fn(Op) -> Report) -> Report {
        let (mut report, location) = (Report::default(), nest.location());
        nests(self.choice).into_iter().for_each(|it| report.absorb(split(it)));
        if !report.is_split {
            discard(self.scaffold);
            return Report { loops: vec![nest], ..report };
        }
        report.loops = nests(self.choice);
        if self.guard.is_some() {
            guard::postpone(self.choice);
        }
        let results = motion::inline(self.scaffold.body(), &[], self.scaffold);
        nest.results().into_iter().zip(results).for_each(|(old, new)| old.replace_with(new));
        let always = self.scaffold.operand(0).definition();
        self.scaffold.erase();
        if self.guard.is_some() {
            let arm = self.choice.region(1).entry().expect("it has two arms");
            let slow = Builder::before(nest).at_end(arm);
            arm.ops().into_iter().rev().for_each(Op::erase);
            slow.adopt(nest);
            slow.op(OpKind::Yield, &nest.results()).build();
            if loops::is_from_llvm(nest) {
                nest.set_attribute(marks::ORIGINAL, nest.context().unit());
            }
            loops::hide_test(self.choice);
            report.loops.push(nest);
        } else {
            nest.erase();
            self.choice.replace_with(&motion::inline(self.choice.body(), &[], self.choice));
        }
        motion::erase_dead(always);
        let note = Note::Versions(Remark::Guarded);
        report.notes.extend(self.has_assumed.then_some((location, note)));
        report
    }
}

fn discard(scaffold: Op) {
    let always = scaffold.operand(0).definition();
    scaffold.erase();
    motion::erase_dead(always);
}

/// A branch with the results of `nest`, and a builder for its empty first arm.
fn holder(builder: Builder, always: Value, nest: Op) -> (Op, Builder) {
    let types = nest.results().into_iter().map(Value::ty).collect_vec();
    let branch = builder.op(OpKind::If, &[always]).results(&types).regions(2).build();
    let [then, otherwise] =
        [0, 1].map(|at| builder.at_end(branch.region(at).add_block(&[], builder.location)));
    let nothing = types.iter().map(|&ty| otherwise.op(OpKind::Poison, &[]).value(ty)).collect_vec();
    otherwise.op(OpKind::Yield, &nothing).build();
    (branch, then)
}
