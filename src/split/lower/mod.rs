//! Splits loops as the facts in the IR allow, and removes the facts.
//!
//! Loops are split from the outside in. Each copy of an outer loop is read again, so an inner
//! loop is planned with what its copy has settled. A nest shares one budget, and the copies that
//! run most are served first.

mod affine;
mod check;
mod dense;
mod guard;
mod model;
mod nest;
mod peeling;
mod pieces;
mod rows;
mod search;
mod specialise;

mod tiles;
mod tune;
mod widen;
mod windows;
mod work;

pub(super) use check::assert_equal;
pub(super) use tune::{COLD, LEAN};

use super::{Options, boxes, ledger::Ledger, options::DEFAULT_MAX_GROWTH};
use crate::{
    ir::{
        facts, marks, motion,
        ops::{Dialect, OpKind},
    },
    mlir::Op,
};
use itertools::Itertools;

pub fn run(nest: Op, options: &Options, ledger: &mut Ledger) {
    ledger.number_tests(nest);
    boxes::lower(nest, max_growth(nest), options, ledger);
    for nest in ledger.loops() {
        let growth = max_growth(nest);
        nest.remove_attribute(marks::MAX_GROWTH);
        nest::lower(nest, growth, options, ledger);
    }
    remove_facts(&ledger.extent(), options);
    if options.policy.target().is_some() {
        let extent = ledger.extent();
        extent.iter().flat_map(|op| op.walk()).for_each(|op| op.remove_attribute(marks::WINDOW));
        let searches = searches(&extent)
            .into_iter()
            .filter(|op| search::has_rows(*op) && !extent.contains(op));
        for rows in searches.filter_map(Op::parent).unique().collect_vec() {
            ledger.replace_copy(rows, search::expand_along(rows));
        }
    }
    searches(&ledger.extent()).into_iter().for_each(search::bisect);
    tiles::finish(options, ledger);
}

/// Removes from `roots` all that is left of the dialect.
pub fn remove_annotations(roots: &[Op], options: &Options) {
    remove_facts(roots, options);
    searches(roots).into_iter().for_each(search::bisect);
    let loops = roots.iter().flat_map(|root| root.walk()).filter(|op| op.is(OpKind::For));
    loops.for_each(|op| op.remove_attribute(marks::ORIGINAL));
}

/// The searches in `roots`, the inner ones first.
fn searches(roots: &[Op]) -> Vec<Op> {
    roots.iter().flat_map(|root| root.walk()).filter(|op| op.is(OpKind::Search)).rev().collect()
}

/// Removes the facts in `roots` that no loop has used.
fn remove_facts(roots: &[Op], options: &Options) {
    let ops = roots.iter().flat_map(|root| root.walk());
    let annotations = ops.filter(|op| op.dialect() == Dialect::Interval).collect_vec();
    for op in annotations.into_iter().rev().filter(|op| !op.is_erased()) {
        if facts::is_fact(op) {
            motion::replace(op, &[op.operand(0)]);
        } else if op.is(OpKind::Assume) {
            specialise::remove_assumption(op, options.check);
        }
    }
}

fn max_growth(nest: Op) -> usize {
    let stated = nest.attribute(marks::MAX_GROWTH).and_then(|growth| growth.as_integer());
    stated.and_then(|growth| usize::try_from(growth).ok()).unwrap_or(DEFAULT_MAX_GROWTH)
}
