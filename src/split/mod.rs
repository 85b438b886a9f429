//! Splits one nest: states facts about its tests, plans its copies, and emits them.
//!
//! [`split`] does it all, and [`simplify`], [`annotate`] and [`lower`] are its stages. Each takes
//! the outermost loop to split and gives a [`Report`]. None knows who calls it.

mod annotate;
pub mod boxes;
mod chosen;
mod exits;
mod interior;
mod ledger;
mod lower;
mod options;
mod policy;
mod report;
mod runs;
mod simplify;
pub mod strategies;
mod strides;
mod target;
#[cfg(test)]
mod tests;
mod versions;
pub mod windows;

pub use chosen::only_on;
pub use lower::remove_annotations;
pub use options::Options;
pub use policy::Policy;
pub use report::{Fate, Reason, Report};
pub use runs::nests;

pub use target::Target;

use crate::{
    ir::{loops::LoopKind, ops::OpKind},
    mlir::Op,
};
use ledger::Ledger;
use simplify::Purpose;

/// Whether `op` may be the top of a nest.
pub fn is_loop(op: Op) -> bool {
    op.is(OpKind::While) || LoopKind::of(op).is_some()
}

/// Removes from a nest the index tests that can go. Leaves no annotation behind.
pub fn split(nest: Op, options: &Options) -> Report {
    let counted = |nest, options: &Options| {
        Ledger::keep(nest, |ledger| {
            let options = &windows::unroll(nest, options);
            if options.egg {
                simplify::run(nest, options, Purpose::Split, ledger);
            }
            let nest = annotate::run(nest, options, ledger);
            lower::run(nest, options, ledger);
        })
    };
    interior::collected(versions::around(nest, options, |nest, options| {
        runs::finishing(nest, |nest| runs::with_runs(nest, options, |nest| counted(nest, options)))
    }))
}

/// Rewrites the index conditions of a nest to the forms that are cheapest to run.
pub fn simplify(nest: Op, options: &Options) -> Report {
    runs::on_counted(nest, |nest| {
        Ledger::keep(nest, |ledger| simplify::run(nest, options, Purpose::Run, ledger))
    })
}

/// States facts about the tests of a nest. Only the tests that get none have a fate yet.
pub fn annotate(nest: Op, options: &Options) -> Report {
    runs::with_runs(nest, options, |nest| {
        let options = &windows::unroll(nest, options);
        Ledger::keep(nest, |ledger| _ = annotate::run(nest, options, ledger))
    })
}

/// Splits a nest by the facts in it, and removes them.
pub fn lower(nest: Op, options: &Options) -> Report {
    let counted = |nest| Ledger::keep(nest, |ledger| lower::run(nest, options, ledger));
    interior::collected(runs::finishing(nest, |nest| runs::on_counted(nest, counted)))
}
