//! Splits loops as the facts in the IR allow, and removes the facts.
//!
//! Loops are split from the outside in. Each copy of an outer loop is read again, so an inner
//! loop is planned with what its copy has settled. A nest shares one budget, and the copies that
//! run most are served first.

mod affine;
mod check;
mod model;
mod pieces;
mod rows;
mod search;
mod specialise;
mod tiles;
mod tune;
mod widen;
mod work;

pub(super) use check::assert_equal;

use super::{
    Options, boxes,
    ledger::{Ledger, Tests},
    options::DEFAULT_MAX_GROWTH,
    report::Reason,
};
use crate::{
    ir::{
        facts::{self, Along},
        loops::{self, Loop},
        marks, motion,
        ops::{Dialect, OpKind},
    },
    mlir::Op,
    partition::Declined,
    plan::{self, Budget, Choice, Prices, Refusal, Usage, costs},
};
use itertools::Itertools;
use model::Model;
use rows::Rows;
use rustc_hash::FxHashSet;

pub fn run(nest: Op, options: &Options, ledger: &mut Ledger) {
    ledger.number_tests(nest);
    boxes::lower(nest, max_growth(nest), options, ledger);
    for nest in ledger.loops() {
        let growth = max_growth(nest);
        nest.remove_attribute(marks::MAX_GROWTH);
        let hosts = outermost_hosts(nest);
        if !hosts.is_empty() {
            Nest::new(nest, growth, options, ledger).lower(hosts);
        }
    }
    remove_annotations(&ledger.extent(), options);
    tiles::finish(options, ledger);
}

/// Removes the facts in `roots` that no loop has used, and expands the searches.
pub fn remove_annotations(roots: &[Op], options: &Options) {
    let ops = roots.iter().flat_map(|root| root.walk());
    let annotations = ops.filter(|op| op.dialect() == Dialect::Interval).collect_vec();
    let remaining = || annotations.iter().rev().copied().filter(|op| !op.is_erased());
    for op in remaining() {
        if facts::is_fact(op) {
            motion::replace(op, &[op.operand(0)]);
        } else if op.is(OpKind::Assume) {
            specialise::remove_assumption(op, options.check);
        }
    }
    remaining().filter(|op| op.is(OpKind::Search)).for_each(search::expand);
}

fn max_growth(nest: Op) -> usize {
    let stated = nest.attribute(marks::MAX_GROWTH).and_then(|growth| growth.as_integer());
    stated.and_then(|growth| usize::try_from(growth).ok()).unwrap_or(DEFAULT_MAX_GROWTH)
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

struct Nest<'a> {
    options: &'a Options,
    ledger: &'a mut Ledger,
    prices: Prices,
    growth: usize,
    /// How many more operations the nest may have.
    spare: usize,
    /// The operations that compute cuts and have been paid for.
    paid: FxHashSet<Op>,
    copies: Vec<tune::Copy>,
}

impl<'a> Nest<'a> {
    fn new(nest: Op, growth: usize, options: &'a Options, ledger: &'a mut Ledger) -> Self {
        let spare = facts::size_without_facts(nest).saturating_mul(growth.saturating_sub(1));
        Self {
            options,
            ledger,
            prices: options.policy.prices(),
            growth,
            spare,
            paid: FxHashSet::default(),

            copies: Vec::new(),
        }
    }

    fn lower(mut self, hosts: Vec<Loop>) {
        // Each loop comes with its share of the nest's work.
        let mut pending = hosts.into_iter().map(|host| (host, 1.0)).collect_vec();
        while let Some(next) = pending.iter().position_min_by(|a, b| f64::total_cmp(&b.1, &a.1)) {
            let (host, share) = pending.remove(next);
            for (copy, weight) in self.split(host, share) {
                if share * weight > self.prices.copy_price() {
                    pending.extend(
                        outermost_hosts(copy).into_iter().map(|inner| (inner, share * weight)),
                    );
                } else {
                    let facts =
                        loops::contents(copy).into_iter().filter(|&op| Along::new(op).is_some());
                    facts.for_each(|it| {
                        self.ledger.refuse(it.location(), Reason::Unplanned(Refusal::NoGain))
                    });
                }
            }
        }
        if let Some(target) = self.options.policy.target() {
            (0..self.copies.len()).for_each(|at| self.run_by_rows(at, target.index_bits));
        }
        tune::tune(&self.copies, self.options);
    }

    /// Takes the divisions of the index out of a copy, if it runs long and the budget has room.
    fn run_by_rows(&mut self, at: usize, index_bits: u32) {
        let tune::Copy { op, usage, .. } = self.copies[at];
        if !op.is_erased()
            && !usage.is_cold
            && let Some(rows) = Rows::find(op)
            && let Some(spare) = self.spare.checked_sub(op.walk().len() + costs::ROW_STEERING)
            && let Some([row, fallback]) = rows.emit(index_bits)
        {
            (self.spare, self.copies[at].op) = (spare, row);
            self.ledger.replace_copy(op, row);
            self.ledger.add_copy(fallback, &Tests::default(), true);
            self.copies.push(tune::Copy { op: fallback, usage: Usage::NEVER, share: 0.0 });
        }
    }

    /// Splits one loop or drops its facts. Gives the loops that stand in its place, each with its
    /// share of the work.
    fn split(&mut self, host: Loop, share: f64) -> Vec<(Op, f64)> {
        let mut reader = self.options.reader(host.op);
        let Some(model) =
            host.may_split().then(|| Model::read(&mut reader, host, self.prices)).flatten()
        else {
            specialise::drop_facts(host);
            return vec![(host.op, 1.0)];
        };
        model
            .dropped
            .iter()
            .for_each(|fact| self.ledger.refuse(fact.location(), Reason::CutVaries));
        let own = model.body.original(Usage::NEVER).size;
        let setup =
            model.setup.iter().filter(|op| !self.paid.contains(op)).map(|op| op.walk().len()).sum();
        let has_inner_hosts =
            host.op.children().into_iter().any(|op| !outermost_hosts(op).is_empty());
        let room = self
            .spare
            .checked_sub(setup)
            .map(|room| if has_inner_hosts { room / costs::OUTER_SHARE } else { room });
        let size = room.map_or(0, |room| (own + room).min(own.saturating_mul(self.growth)));
        let budget = Budget {
            size,
            share,
            always: self.options.always,
            optimizes_size: self.options.optimizes_size,
        };

        let layout = plan::lay_out(&mut reader.graph, &model.body, budget);
        let mut settled = Vec::new();
        for (at, location) in model.facts() {
            match layout.refusal(at) {
                Some(refusal) => self.ledger.refuse(location, Reason::Unplanned(refusal)),
                None => settled.push(location),
            }
        }
        let is_slanted = |choice: &Choice| tiles::breaks_forall(&reader.graph, host, &choice.plan);
        let Some(choice) = layout.choice.filter(|choice| !is_slanted(choice)) else {
            let reason = Reason::Unsolved(Declined::NoRectangle);
            settled.into_iter().for_each(|location| self.ledger.refuse(location, reason));
            specialise::drop_facts(host);
            return vec![(host.op, 1.0)];
        };

        let (tests, location) = (self.ledger.tests_in(host.op), host.op.location());
        let Some(copies) = pieces::emit(&mut reader, &model, &choice.plan, self.options) else {
            let lowered = Ledger::renumbering(host.op, || Some(affine::lowered(host)?.op));
            return lowered.and_then(Loop::new).map_or_else(Vec::new, |it| self.split(it, share));
        };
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
        self.spare = (self.spare + own).saturating_sub(choice.size + setup);
        self.paid.extend(model.setup);
        let total = choice.plan.cost();
        let finish = |(op, version): (Op, plan::Version)| {
            let usage = version.usage;
            let weight = if self.prices == Prices::Tests || total == 0.0 {
                usage.weight
            } else {
                (version.cost / total).max(costs::BORDER_BOOST * usage.weight).min(1.0)
            };
            self.copies.push(tune::Copy { op, usage, share: share * weight });
            (op, weight)
        };
        copies.into_iter().filter(|(copy, _)| !copy.is_erased()).map(finish).collect()
    }
}
