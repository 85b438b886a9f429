//! Replaces a loop by its runs.
//!
//! ```text
//! once:      for k in 0..length(state) { clean }      repeated:  while credit >= 0 {
//!            the loop as written                                   one iteration as written
//!                                                                  for k in 0..length(state) { clean }
//!                                                                  credit += length - cost
//!                                                                }
//!                                                                the loop as written
//! ```
//!
//! The loop as written takes every exit that the runs lack, so each is taken in the same iteration,
//! after the same effects and with the same values as before.

use super::{
    build::{self, Values},
    plan::{Iteration, Line, Pacing, Run, RunPlan, assuming},
    read::{Sources, initial_state, second_block},
};
use crate::{
    condition::Id,
    ir::{
        arith::{Predicate, Sign, Wrap},
        emit, kinds, loops, marks, motion,
        ops::OpKind,
        scopes,
    },
    machine::{self, Operator::*},
    mlir::{Builder, Op, Value},
    plan::costs,
    raise::pointers,
    split::{
        exits,
        lower::{COLD, assert_equal},
    },
};
use itertools::Itertools;

pub struct Rewriter<'a> {
    pub op: Op,
    pub it: &'a mut Iteration,
    pub sources: &'a Sources,
    /// Whether the runs keep their tests, and assert what the plan says of them.
    pub check: bool,
    /// Whether the loops get hints for LLVM.
    pub is_timed: bool,
    /// The operations of the loop that some run is rid of.
    pub settled: Vec<Op>,
    /// The loops that stand in its place.
    pub made: Vec<Op>,
    /// Those of them that are runs.
    pub clean: Vec<Op>,
}

/// How far the loop has got.
#[derive(Clone)]
struct Progress {
    state: Vec<Value>,
    goes_on: Value,
    /// What an `scf.while` gives if it has ended.
    results: Vec<Value>,
}

impl Progress {
    fn values(&self) -> Vec<Value> {
        [&self.state[..], &[self.goes_on], &self.results].concat()
    }

    /// The same shape, with other values.
    fn with(&self, values: &[Value]) -> Self {
        let (state, rest) = values.split_at(self.state.len());
        Self { state: state.into(), goes_on: rest[0], results: rest[1..=self.results.len()].into() }
    }
}

impl Rewriter<'_> {
    pub fn rewrite(&mut self, plan: &RunPlan) {
        let (op, builder) = (self.op, Builder::before(self.op));
        let invariants = self.sources.invariants.iter().sorted_by_key(|it| *it.0);
        invariants.for_each(|(_, &value)| motion::hoist(value, op));
        self.settled = self.settled_by(plan);
        let state = initial_state(op);
        let results = if op.is(OpKind::For) { Vec::new() } else { op.results() };
        let results = results.iter().map(|it| build::stand_in(builder, it.ty(), &state)).collect();
        let start = Progress { state, goes_on: build::flag(builder, true), results };
        let mut values = Values::new(builder, self.sources, &start.state);
        let results = match plan {
            RunPlan::Once { run, is_whole, .. } => {
                let progress = self.run(run, &mut values, &start);
                let results = self.finish(builder, &progress, is_whole.then(|| run.truths[0]));
                // The run ended where an exit is about to be taken.
                let rest = self.made.last().filter(|it| self.is_timed && !it.is_erased());
                rest.inspect(|it| it.hint_loop(COLD));
                results
            }
            // A short loop gets a copy of its own, which then pays for nothing that runs need.
            RunPlan::Repeated { runs, pacing } => {
                let is_worth_trying = values.get(&self.it.graph, pacing.is_worth_trying);
                let types = op.results().into_iter().map(Value::ty).collect_vec();
                let choice =
                    builder.op(OpKind::If, &[is_worth_trying]).results(&types).regions(2).build();
                build::fill(choice, 0, &[], OpKind::Yield, |inside, _| {
                    let progress = self.repeat(inside, runs, *pacing, &start);
                    self.finish(inside, &progress, None)
                });
                build::fill(choice, 1, &[], OpKind::Yield, |inside, _| {
                    self.as_written(inside, &start.state, None)
                });
                loops::hide_test(choice);
                choice.results()
            }
        };
        motion::replace(op, &results);
        // Not sooner, since what looks dead may have been emitted for later use.
        self.clean.iter().filter(|run| !run.is_erased()).for_each(|&run| build::tidy(run));
    }

    fn settled_by(&mut self, plan: &RunPlan) -> Vec<Op> {
        let is_test = |op: &Op| kinds::of(*op).is_some() || op.is(OpKind::LlvmICmp);
        let mut tests = loops::contents(self.op).into_iter().filter(is_test).collect_vec();
        tests.retain(|op| {
            let value = if op.is(OpKind::If) || op.is(OpKind::Select) || op.is(OpKind::IndexSwitch)
            {
                op.operand(0)
            } else {
                op.results().first().copied().unwrap_or_else(|| op.operand(0))
            };
            let id = self.sources.ids.get(&value).filter(|&&id| self.it.graph.as_int(id).is_none());
            id.is_some_and(|&id| {
                let opposite = self.it.graph.as_negation(id);
                plan.runs().iter().any(|run| {
                    [id].into_iter().chain(opposite).any(|id| self.claim(run, id).is_some())
                })
            })
        });
        tests
    }

    /// What `run` knows of a value.
    fn claim(&mut self, run: &Run, id: Id) -> Option<Line> {
        let graph = &mut self.it.graph;
        let start =
            (graph.ty(id) == machine::ScalarType::BOOL).then(|| assuming(graph, &run.truths, id));
        match start.filter(|&start| graph.as_bool(start).is_some()) {
            Some(start) => Some(Line { start, slope: graph.bool(false) }),
            None => run.lines.iter().find(|it| it.0 == id).map(|it| it.1),
        }
    }

    /// The loop over runs. Beside its progress it carries its credit, and whether the next
    /// iteration is to be run as written.
    fn repeat(
        &mut self,
        builder: Builder,
        runs: &[Run],
        pacing: Pacing,
        start: &Progress,
    ) -> Progress {
        let Pacing { credit, cost, starts_written, is_seamless, .. } = pacing;
        let credit = Values::new(builder, self.sources, &start.state).get(&self.it.graph, credit);
        let number = |value| builder.integer(credit.ty(), value);
        let [debt, zero, cost, most] = [-1, 0, cost, costs::MAX_CREDIT].map(number);
        let test = |inside, carried: &[Value]| {
            let is_solvent = emit::comparison(inside, Lt, debt, carried[0]);
            emit::binary(inside, And, start.with(&carried[2..]).goes_on, is_solvent)
        };
        let round = |inside, carried: &[Value]| {
            let (&[credit, is_written], now) =
                carried.split_first_chunk().expect("it carries both");
            let written =
                |inside| self.iterate(self.copy(inside, true), &start.with(now), true).values();
            let now = start.with(&build::either(inside, is_written, written, now));
            let rest = |inside| {
                let mut values = Values::new(inside, self.sources, &now.state);
                let lengths = runs.iter().map(|run| values.get(&self.it.graph, run.range.upper));
                let length = emit::joined(inside, Or, &lengths.collect_vec());
                let end = runs.iter().fold(now.clone(), |at, run| self.run(run, &mut values, &at));
                let gained =
                    emit::binary(inside, Add, credit, emit::binary(inside, Min, length, most));
                let credit =
                    emit::binary(inside, Min, emit::binary(inside, Sub, gained, cost), most);
                let is_written = match is_seamless {
                    true => emit::comparison(inside, Eq, length, zero),
                    false => build::flag(inside, true),
                };
                [vec![credit, is_written], end.state].concat()
            };
            let mut next =
                build::either(inside, now.goes_on, rest, &[&carried[..2], &now.state].concat());
            let state = next.split_off(2);
            [next, Progress { state, ..now }.values()].concat()
        };
        let carried = [vec![credit, build::flag(builder, starts_written)], start.values()].concat();
        let rounds = build::repeat(builder, &carried, test, round);
        self.made.push(rounds);
        start.with(&rounds.results()[2..])
    }

    /// The loop over one run. `values` is at the state that the run starts from.
    fn run(&mut self, run: &Run, values: &mut Values, start: &Progress) -> Progress {
        let (builder, range) = (values.builder, run.range);
        let [lower, upper] = [range.lower, range.upper].map(|id| values.get(&self.it.graph, id));
        let counter = range.counter.map(|id| self.sources.positions[&id]);
        let ty = counter.map(|at| start.state[at].ty()).filter(|ty| ty.is_index());
        let bounds = [lower, upper].map(|it| build::cast(builder, it, ty.unwrap_or(it.ty())));
        for &(_, line) in &run.lines {
            _ = [line.start, line.slope].map(|id| values.get(&self.it.graph, id));
        }

        let carried = if run.may_stop { start.values() } else { start.state.clone() };
        let clean = build::count(builder, bounds, &carried, |inside, index, carried| {
            let index_bits = build::cast(inside, index, lower.ty());
            let trips = match self.it.graph.as_int(range.lower) {
                Some(0) => index_bits,
                _ => emit::binary(inside, Sub, index_bits, lower),
            };
            let mut now = match run.may_stop {
                true => start.with(carried),
                false => Progress { state: carried.into(), ..start.clone() },
            };
            let idle = now.values();
            let mut iterate = |inside| {
                let copy = self.copy(inside, false);
                self.specialise(copy, run, values, trips);
                if let Some(at) = counter.filter(|&at| !pointers::is_pointer(now.state[at])) {
                    now.state[at] = index;
                }
                self.iterate(copy, &now, run.may_stop).values()
            };
            if run.may_stop {
                let values = build::either(inside, idle[start.state.len()], iterate, &idle);
                values[0].definition().into_iter().for_each(exits::mark);
                values
            } else {
                iterate(inside)[..carried.len()].into()
            }
        });
        build::inherit(
            clean,
            self.op,
            if range.is_unsigned { Sign::Unsigned } else { Sign::Signed },
        );
        if self.is_timed {
            clean.set_attribute(marks::RUN, clean.context().unit());
        }
        self.made.push(clean);
        self.clean.push(clean);
        if !run.may_stop {
            return Progress { state: self.state_after(run, values, clean), ..start.clone() };
        }
        exits::mark(clean);
        start.with(&clean.results())
    }

    /// LLVM gives a loop no vector epilogue if a counter is used after it, so counters are worked out.
    fn state_after(&mut self, run: &Run, values: &mut Values, clean: Op) -> Vec<Value> {
        let (graph, builder, range) = (&mut self.it.graph, values.builder, run.range);
        let end =
            match graph.as_int(range.lower) == Some(0) && graph.interval(range.upper).lo >= 0 {
                true => range.upper,
                false => graph
                    .apply(if range.is_unsigned { MaxU } else { Max }, &[range.lower, range.upper]),
            };
        let trips = graph.apply(Sub, &[end, range.lower]);
        let (trips, mut state) = (values.get(graph, trips), clean.results());
        for &(id, line) in
            run.steps.iter().filter(|it| run.lines.iter().all(|other| other.0 != it.0))
        {
            let Some(&at) = self.sources.positions.get(&id) else { continue };
            let zero = graph.int(graph.ty(id), 0);
            let first = clean.operand(3 + at);
            values.get(graph, line.slope);
            let gain = values.along(graph, Line { start: zero, ..line }, builder, trips);
            state[at] = match pointers::is_pointer(first) {
                _ if graph.as_int(line.slope) == Some(0) => first,
                true => build::offset(builder, first, gain),
                false => emit::binary(builder, Add, first, build::cast(builder, gain, first.ty())),
            };
        }
        state
    }

    /// A copy of the loop. In one `as_written`, nothing is to be split or said again.
    fn copy(&self, builder: Builder, is_as_written: bool) -> Op {
        let copy = builder.copy(self.op);
        scopes::refresh_noalias_scopes(copy);
        for (original, op) in self.op.walk().into_iter().zip(copy.walk()).skip(1) {
            if is_as_written && kinds::of(op).is_some()
                || self.check && self.settled.contains(&original)
            {
                loops::set_aside(op);
            }
        }
        copy
    }

    /// Gives the values in `copy` what `run` knows of them, in the iteration numbered `trips`.
    fn specialise(&mut self, copy: Op, run: &Run, values: &mut Values, trips: Value) {
        let defined = |op: Op| {
            let inner = op.walk().into_iter().skip(1).flat_map(Op::results);
            op.body().arguments().into_iter().chain(inner).collect_vec()
        };
        for (original, value) in defined(self.op).into_iter().zip(defined(copy)) {
            let id = self.sources.ids.get(&original).copied();
            let is_pointer = pointers::is_pointer(value);
            let is_open = value.is_used()
                && value.as_constant().is_none()
                && (!is_pointer || id.is_some_and(|id| self.trails(id, original)));
            let Some(line) = id.filter(|_| is_open).and_then(|id| self.claim(run, id)) else {
                continue;
            };
            let builder = Builder::before(copy);
            if is_pointer {
                let zero = self.it.graph.int(self.it.graph.ty(line.slope), 0);
                let bytes =
                    values.along(&self.it.graph, Line { start: zero, ..line }, builder, trips);
                value.replace_with(build::offset(
                    builder,
                    values.state[original.position()],
                    bytes,
                ));
                continue;
            }
            let graph = &self.it.graph;
            let claimed = match id.and_then(|id| graph[id].op()) {
                Some(Rem | RemU | Mod) => values.exactly_along(graph, line, builder, trips),
                _ => values.along(graph, line, builder, trips),
            };
            let claimed = build::cast(builder, claimed, value.ty());
            if !self.check {
                value.replace_with(claimed);
            } else if let Some(op) = value.definition().filter(|op| op.dialect().is_arithmetic()) {
                let after = Builder::before(op.next().expect("a block has a terminator"));
                let holder = after.op(OpKind::UnrealizedCast, &[value]).build();
                assert_equal(holder, claimed);
                holder.erase();
            }
        }
    }

    /// Whether `pointer` is carried, and is set from another that only ever moves by a constant.
    /// The two then point into one object, which equal addresses alone would not show.
    fn trails(&self, id: Id, pointer: Value) -> bool {
        let graph = &self.it.graph;
        let base = |id: Id| match graph[id].parts() {
            (Some(Add), &[base, by]) if graph.as_int(by).is_some() => base,
            _ => id,
        };
        let source = |id| self.it.states.iter().find(|it| it.now == id).map(|it| base(it.next));
        pointer.definition().is_none()
            && source(id).is_some_and(|other| other != id && source(other) == Some(other))
    }

    /// Replaces `copy` by one iteration of it. Unless it `may_end`, it is known not to.
    fn iterate(&self, copy: Op, now: &Progress, may_end: bool) -> Progress {
        let builder = Builder::before(copy);
        let (goes_on, passed) = if copy.is(OpKind::For) {
            let test = Predicate::below(Sign::of_loop(copy));
            (test.build(builder, now.state[0], copy.operand(1)), now.state.clone())
        } else {
            let mut passed = motion::inline(copy.body(), &now.state, copy);
            (passed.remove(0), passed)
        };
        let rest = |inside: Builder| {
            if copy.is(OpKind::While) {
                return build::inline(second_block(copy), &passed, inside);
            }
            let carried = build::inline(copy.body(), &passed, inside);
            let (index, step) = (passed[0], copy.operand(2));
            let is_unit = step.as_constant() == Some(1);
            let wrap = if is_unit { Wrap::never_as(Sign::of_loop(copy)) } else { Wrap::ANY };
            [vec![wrap.build(inside, OpKind::AddI, &[index, step], index.ty())], carried].concat()
        };
        let progress = if may_end {
            let state = build::either(builder, goes_on, rest, &now.state);
            Progress { state, goes_on, results: passed[..now.results.len()].into() }
        } else {
            Progress { state: rest(builder), ..now.clone() }
        };
        copy.erase();
        progress
    }

    /// Runs what is left of the loop. `last` is a test that is known to end it at once.
    fn finish(&mut self, builder: Builder, at: &Progress, last: Option<(Id, bool)>) -> Vec<Value> {
        if at.goes_on.as_constant().is_some() || self.it.is_counted {
            return self.as_written(builder, &at.state, last);
        }
        build::either(
            builder,
            at.goes_on,
            |inside| self.as_written(inside, &at.state, last),
            &at.results,
        )
    }

    fn as_written(
        &mut self,
        builder: Builder,
        state: &[Value],
        last: Option<(Id, bool)>,
    ) -> Vec<Value> {
        let copy = self.copy(builder, !self.it.is_counted);
        self.made.push(copy);
        if copy.is(OpKind::For) {
            // Its other tests can still be cut, which serves the loop if its runs are short.
            for (original, op) in self.op.walk().into_iter().zip(copy.walk()).skip(1) {
                let inputs = original
                    .operands()
                    .into_iter()
                    .filter_map(|it| self.sources.ids.get(&it).copied());
                let parts = self.it.graph.reachable(inputs.collect_vec(), |_| true);
                let is_periodic =
                    kinds::of(op).is_some() && parts.iter().any(|id| self.it.periodic.contains(id));
                if is_periodic && op.regions().count() == 0 || self.settled.contains(&original) {
                    loops::set_aside(op);
                }
            }
            copy.set_operands(&[&state[..1], &copy.operands()[1..3], &state[1..]].concat());
            return copy.results();
        }
        copy.set_operands(state);
        loops::set_aside(copy);
        let Some((test, value)) = last else { return copy.results() };
        let truths = [(test, !value)];
        let goes_on = assuming(&mut self.it.graph, &truths, self.it.goes_on);
        if self.it.graph.as_bool(goes_on) != Some(false) {
            return copy.results();
        }
        let results = |op: Op| op.walk().into_iter().skip(1).flat_map(Op::results).collect_vec();
        for (original, result) in results(self.op).into_iter().zip(results(copy)) {
            let id =
                self.sources.ids.get(&original).filter(|_| result.ty().integer_bits() == Some(1));
            let id = id.map(|&id| assuming(&mut self.it.graph, &truths, id));
            if let Some(value) = id.and_then(|id| self.it.graph.as_bool(id)) {
                result.replace_with(build::flag(Builder::before(copy), value));
            }
        }
        build::take_known_arms(copy);
        copy.body()
            .ops()
            .into_iter()
            .filter(|op| op.regions().count() > 0)
            .for_each(loops::set_aside);
        let passed = motion::inline(copy.body(), state, copy).split_off(1);
        copy.erase();
        passed
    }
}
