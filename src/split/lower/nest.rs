//! Shares out a nest's budget among its loops, and keeps the result if it gains enough for its size.

use super::{
    affine,
    dense::{self, Dense, Idea},
    guard::{self, NestGuard},
    model::Model,
    peeling, pieces,
    rows::Rows,
    specialise, tiles, tune,
};
use crate::{
    ir::{
        facts::{self, Along},
        loops::{self, Loop},
        marks,
        ops::OpKind,
    },
    mlir::Op,
    partition::Declined,
    plan::{self, Budget, Choice, Prices, Refusal, Usage, Version, costs},
    split::{
        Options,
        ledger::{Ledger, Tests},
        report::Reason,
    },
};
use itertools::Itertools;
use rustc_hash::FxHashSet;

const NO_GAIN: Reason = Reason::Unplanned(Refusal::NoGain);

/// Splits the loops of `nest` that have facts. It may grow to `growth` times its size.
pub fn lower(nest: Op, growth: usize, options: &Options, ledger: &mut Ledger) {
    let hosts = outermost_hosts(nest);
    if hosts.is_empty() {
        return;
    }
    let mut it = Lowering {
        options,
        ledger,
        prices: options.policy.prices(),
        growth,
        spare: facts::size_without_facts(nest).saturating_mul(growth.saturating_sub(1)),
        paid: FxHashSet::default(),
        copies: Vec::new(),
        guard: None,
        time: 1.0,
        skips_rows: false,
    };
    if it.prices == Prices::Tests {
        return it.split_all(&hosts);
    }
    let roots = hosts.iter().map(|&host| guard::root(host, &hosts, options)).collect_vec();
    for (host, root) in hosts.into_iter().zip(roots) {
        it.split_if_it_pays(host, root);
    }
}

/// The loops in `root` that have facts along them and are inside no other such loop.
fn outermost_hosts(root: Op) -> Vec<Loop> {
    let ops = loops::contents(root);
    let hosts: FxHashSet<_> = ops
        .iter()
        .filter_map(|&op| Along::new(op)?.host())
        .map(|it| it.op)
        .filter(|&op| root.contains(op))
        .collect();
    let is_outermost =
        |op: &Op| hosts.contains(op) && !op.ancestors().any(|outer| hosts.contains(&outer));
    ops.into_iter().filter(is_outermost).filter_map(Loop::new).collect()
}

fn is_root(op: &Op) -> bool {
    op.is(OpKind::Sqrt) || op.is(OpKind::Search)
}

/// How much a loop matters. These are estimates.
#[derive(Clone, Copy)]
struct Stake {
    /// Its share of the work, if the loops beside it are split as well as they can be.
    share: f64,
    /// Its time as it stands, over that of the original.
    time: f64,
}

struct Lowering<'a> {
    options: &'a Options,
    ledger: &'a mut Ledger,
    prices: Prices,
    growth: usize,
    /// How many more operations the nest may have.
    spare: usize,
    /// The operations that compute cuts and have been paid for.
    paid: FxHashSet<Op>,
    /// Of the part of the nest that is being split: its copies, its fallback, and its time over
    /// the original's.
    copies: Vec<tune::Copy>,
    guard: Option<NestGuard>,
    time: f64,
    /// An outer loop there has been cut so as to pass over the rows that miss a shape.
    skips_rows: bool,
}

impl Lowering<'_> {
    /// Splits `host` and the loops in it, with a copy of `root` to fall back on.
    fn split_if_it_pays(&mut self, host: Loop, root: Option<Loop>) {
        let (spare, size) = (self.spare, facts::size_without_facts(root.unwrap_or(host).op));
        self.guard =
            root.filter(|_| size <= spare).and_then(|root| NestGuard::open(root, self.options));
        let before = self.guard.is_some().then(|| self.ledger.clone());
        self.spare -= if before.is_some() { size } else { 0 };
        (self.time, self.skips_rows) = (1.0, false);
        self.split_all(&[host]);

        let Some((guard, before)) = self.guard.take().zip(before) else { return };
        let price = costs::GAIN_FOR_GROWTH
            * if self.options.optimizes_size { costs::SIZE_FIRST } else { 1.0 };
        let added = spare.saturating_sub(self.spare);
        let is_tiny = added <= costs::TINY_GROWTH && !self.options.optimizes_size;
        let least_gain = if is_tiny { 1.0 } else { 1.0 + price * added as f64 / size as f64 };
        if guard.is_split
            && self.time * least_gain > 1.0
            && !self.options.always
            && !self.options.has_slow_fallback
        {
            guard.revert();
            self.ledger.go_back(before, NO_GAIN);
            self.spare = spare;
        } else if let Some(original) = guard.close() {
            self.ledger.add_copy(original, &Tests::default(), true);
        } else {
            self.spare += size;
        }
    }

    /// Splits `hosts` and the loops in their copies, those first that run most.
    fn split_all(&mut self, hosts: &[Loop]) {
        let mut pending =
            hosts.iter().map(|&host| (host, Stake { share: 1.0, time: 1.0 })).collect_vec();
        while let Some(next) =
            pending.iter().position_min_by(|a, b| f64::total_cmp(&b.1.share, &a.1.share))
        {
            let (host, stake) = pending.remove(next);
            for (copy, stake) in self.split(host, stake) {
                if stake.share > self.prices.copy_price() {
                    let inner = outermost_hosts(copy);
                    let stake = Stake { time: stake.time / inner.len() as f64, ..stake };
                    pending.extend(inner.into_iter().map(|host| (host, stake)));
                } else {
                    let facts =
                        loops::contents(copy).into_iter().filter(|&op| Along::new(op).is_some());
                    facts.for_each(|it| self.ledger.refuse(it.location(), NO_GAIN));
                }
            }
        }
        if let Some(target) = self.options.policy.target() {
            (0..self.copies.len()).for_each(|at| self.run_by_rows(at, target.index_bits));
            for at in (0..self.copies.len())
                .filter(|_| !self.options.optimizes_size && !self.options.check)
                .collect_vec()
            {
                for idea in Idea::all() {
                    let version = self.copies.len();
                    self.add_dense_version(at, idea);
                    if idea == Idea::Once && version < self.copies.len() {
                        self.add_dense_version(version, Idea::Strides);
                    }
                }
            }
        }
        tune::tune(&std::mem::take(&mut self.copies), self.options);
    }

    /// Takes the divisions of the index out of a copy, if it runs long and the budget has room.
    fn run_by_rows(&mut self, at: usize, index_bits: u32) {
        let copy @ tune::Copy { op, usage, .. } = self.copies[at];
        if !op.is_erased()
            && !usage.is_cold
            && let Some(rows) = Rows::find(op)
            && let Some(spare) = self.spare.checked_sub(op.walk().len() + costs::ROW_STEERING)
            && let Some([row, fallback]) = rows.emit(index_bits)
        {
            (self.spare, self.copies[at].op) = (spare, row);
            self.time -= copy.time * costs::DENSE_SAVING;
            self.ledger.replace_copy(op, row);
            self.ledger.add_copy(fallback, &Tests::default(), true);
            self.copies.push(tune::Copy {
                op: fallback,
                usage: Usage::NEVER,
                share: 0.0,
                time: 0.0,
                ..copy
            });
        }
    }

    fn add_dense_version(&mut self, at: usize, idea: Idea) {
        let copy = self.copies[at];
        // A copy inside this one gets the version for windows, where it takes less code.
        let is_inside = |it: &tune::Copy| {
            it.op != copy.op
                && !it.op.is_erased()
                && it.op.attribute(marks::WINDOW).is_none()
                && copy.op.contains(it.op)
        };
        let is_left_to_inner =
            || matches!(idea, Idea::Square(_)) && self.copies.iter().any(is_inside);
        if !copy.op.is_erased()
            && !copy.usage.is_fallback
            && !is_left_to_inner()
            && (copy.share >= costs::INTERIOR_SHARE && !copy.usage.is_cold || idea == Idea::Merge)
            && (copy.usage.weight >= costs::INTERIOR_SHARE || idea.suits_border(copy.op))
            && let Some(spare) = self.spare.checked_sub(copy.op.walk().len())
            && let Some(dense) = Dense::find(copy.op, idea, self.options)
        {
            if self.options.print_plan {
                self.ledger.report.plans.push((copy.op.location(), idea.to_string()));
            }
            self.copies.extend(dense.emit().map(|op| tune::Copy { op, is_scalar: false, ..copy }));
            // The general version is what is left for unusual values.
            (self.copies[at].is_scalar, self.copies[at].time) = (true, 0.0);
            (self.spare, self.time) = (spare, self.time - copy.time * costs::DENSE_SAVING);
        }
    }

    /// The room that `model` has, and whether the guard can test its length, as that loop's number.
    fn budget(&mut self, model: &Model, share: f64, setup: usize) -> (Budget, Option<usize>) {
        let (host, own) = (model.host, model.body.original(Usage::NEVER).size);
        let inner = host.op.children().into_iter().flat_map(outermost_hosts).collect_vec();
        let is_window = |op: Op| op.attribute(marks::WINDOW).is_some();
        let has_inner_facts = inner.iter().any(|it| {
            self.prices == Prices::Tests || !model.windows.contains(&it.op) && !is_window(it.op)
        });
        let room = self.spare.checked_sub(setup).map(|room| match () {
            () if is_window(host.op) => room.min(costs::WINDOW_GROWTH),
            () if has_inner_facts => room / costs::OUTER_SHARE,
            () => room,
        });
        let guard = self.guard.as_mut().filter(|_| !is_window(host.op));
        let number = guard.and_then(|it| it.measurable(host, share < costs::BORDER_SHARE));
        let budget = Budget {
            size: room.map_or(0, |room| (own + room).min(own.saturating_mul(self.growth))),
            share,
            always: self.options.always,
            optimizes_size: self.options.optimizes_size,
            is_measured: number.is_some() || is_window(host.op),
            most_measured: self.skips_rows.then_some(costs::SKIPPED_ROW),
            has_inner_facts,
            has_windows: !model.windows.is_empty(),
            may_merge: !self.options.optimizes_size
                && self.copies.iter().any(|it| Some(it.op) == host.op.parent())
                && dense::may_merge(host, self.options),
        };
        (budget, number)
    }

    /// Whether the split of an inner loop, or LLVM's own version, would gain as much as `choice`.
    fn is_needless(&self, choice: &Choice, model: &Model, budget: Budget, is_tested: bool) -> bool {
        // The rows that miss a shape would lose its test anyway, when their own loop is split.
        let only_skips_rows = self.prices != Prices::Tests
            && budget.has_inner_facts
            && model.host.op.body().ops().iter().any(is_root)
            && choice.gain < costs::SKIPPING_GAIN;
        let has_few_lengths = |most| !is_tested || choice.least_trips >= Some(most / 2);
        !budget.always && (only_skips_rows || model.most_trips.is_some_and(has_few_lengths))
    }

    /// Adds the lengths at which `choice` pays to the guard, in which its loop has `number`.
    fn tell_guard(
        &mut self,
        choice: &Choice,
        model: &Model,
        number: Option<usize>,
        stake: Stake,
        is_outer: bool,
    ) {
        let Some(guard) = &mut self.guard else { return };
        let has_roots = model.setup.iter().any(is_root);
        self.skips_rows |= is_outer && has_roots;
        if let Some((number, most)) = number.zip(model.most_trips).filter(|_| !self.options.always)
        {
            guard.add_most(number, most);
        }
        let is_hot = stake.share >= costs::BORDER_SHARE && !self.options.always;
        let rows = if has_roots { costs::SKIPPED_ROW } else { costs::OUTER_TRIPS };
        let most = if self.options.has_slow_fallback { costs::RELOADING_TRIPS } else { i128::MAX };
        guard.add_split(
            number.filter(|_| is_hot),
            choice.least_trips.map(|it| it.min(most)),
            is_outer.then_some(rows),
        );
    }

    /// Splits one loop or drops its facts. Gives the loops that stand in its place.
    fn split(&mut self, host: Loop, stake: Stake) -> Vec<(Op, Stake)> {
        let mut reader = self.options.reader(host.op);
        self.guard.iter().for_each(|guard| guard.assume(&mut reader));
        let model = host.may_split().then(|| Model::read(&mut reader, host, self.prices));
        let Some(model) = model.flatten() else {
            specialise::drop_facts(host);
            return vec![(host.op, stake)];
        };
        model.dropped.iter().for_each(|it| self.ledger.refuse(it.location(), Reason::CutVaries));
        if self.copies.is_empty() && peeling::is_left_to_llvm(&reader, &model, self.options) {
            let reason = Reason::Unplanned(Refusal::Peeled);
            model.facts().into_iter().for_each(|it| self.ledger.refuse(it.1, reason));
            specialise::drop_facts(host);
            return vec![(host.op, stake)];
        }
        let setup =
            model.setup.iter().filter(|op| !self.paid.contains(op)).map(|op| op.walk().len()).sum();
        let (budget, number) = self.budget(&model, stake.share, setup);

        let mut layout = plan::lay_out(&mut reader.graph, &model.body, budget);
        layout.choice.take_if(|it| self.is_needless(it, &model, budget, number.is_some()));
        let (is_window, mut settled) = (host.op.attribute(marks::WINDOW).is_some(), Vec::new());
        for (at, location) in model.facts() {
            match layout.refusal(at) {
                Some(_) if is_window => self.ledger.refuse(location, NO_GAIN),
                Some(refusal) => self.ledger.refuse(location, Reason::Unplanned(refusal)),
                None => settled.push(location),
            }
        }
        let is_slanted = |choice: &Choice| tiles::breaks_forall(&reader.graph, host, &choice.plan);
        let Some(choice) = layout.choice.filter(|choice| !is_slanted(choice)) else {
            let reason = Reason::Unsolved(Declined::NoRectangle);
            settled.into_iter().for_each(|location| self.ledger.refuse(location, reason));
            specialise::drop_facts(host);
            return vec![(host.op, stake)];
        };

        for window in model.windows.iter().filter(|_| self.prices != Prices::Tests) {
            window.set_attribute(marks::WINDOW, window.context().unit());
        }
        if let Some(guard) = &mut self.guard {
            model.clipped.iter().for_each(|&window| guard.add_clipped(window));
        }
        let (tests, location) = (self.ledger.tests_in(host.op), host.op.location());
        let Some(copies) = pieces::emit(&mut reader, &model, &choice.plan, self.options) else {
            let lowered = Ledger::renumbering(host.op, || Some(affine::lowered(host)?.op));
            return lowered.and_then(Loop::new).map_or_else(Vec::new, |it| self.split(it, stake));
        };
        let is_outer =
            (budget.has_inner_facts || model.has_long_loops) && choice.plan.versions().len() > 1;
        self.tell_guard(&choice, &model, number, stake, is_outer);
        if self.options.print_plan {
            self.ledger.report.plans.push((location, choice.print(&reader.graph, &model.body)));
        }
        settled.into_iter().for_each(|location| self.ledger.settle(location, self.options.check));
        for (copy, version) in &copies {
            self.ledger.add_copy(*copy, &tests, version.usage.is_fallback);
        }
        let longest =
            copies.iter().rev().max_by(|a, b| a.1.usage.weight.total_cmp(&b.1.usage.weight));
        longest.inspect(|(copy, _)| self.ledger.mark_longest(*copy));
        let own = model.body.original(Usage::NEVER).size;
        self.spare = (self.spare + own).saturating_sub(choice.size + setup);
        self.paid.extend(model.setup);
        self.time -= stake.time * (1.0 - 1.0 / choice.gain);

        let total = choice.plan.cost();
        let finish = |(op, Version { usage, cost, work, .. }): (Op, Version)| {
            let is_timed = self.prices != Prices::Tests && total > 0.0;
            let part = if is_timed { cost / total } else { usage.weight };
            let weight =
                if is_timed { part.max(costs::BORDER_BOOST * usage.weight).min(1.0) } else { part };
            let (share, time) = (stake.share * weight, stake.time / choice.gain * part);
            self.copies.push(tune::Copy {
                op,
                usage,
                share,
                time,
                is_scalar: self.prices.lanes(work) == 1.0
                    && op.walk()[1..].iter().all(|&op| Loop::new(op).is_none()),
            });
            (op, Stake { share, time })
        };
        copies.into_iter().filter(|(copy, _)| !copy.is_erased()).map(finish).collect()
    }
}
