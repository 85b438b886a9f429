//! `--loopsplit-raise`: the LLVM dialect's loops and arithmetic become `scf` and `arith`.
//!
//! ```text
//! ^head(%i):  llvm.cond_br (%i <= %n), ^body, ^exit        scf.for %i = 0 to %n + 1 {
//! ^body:      llvm.cond_br (%i < 2), ^edge, ^next     =>     scf.if (%i < 2) { edge }
//! ^edge:      edge; llvm.br ^next                          }
//! ^next:      llvm.br ^head(%i + 1)
//! ```
//!
//! Each natural loop first becomes an `scf.while` ([`structure`]), and then an `scf.for` if it
//! counts ([`counted`]). Loads, stores and calls stay as they are, with their metadata, and so do
//! branches outside loops. The input should have had LLVM's `sroa` and `simplifycfg`.

mod arithmetic;
mod counted;
mod counter;
mod flow;
mod graph;
mod integers;
mod invariants;
mod pointers;
mod progress;
mod prune;
mod range;
mod structure;

use crate::mlir::{Location, Op, Remark};
use std::fmt;

/// The name of the remarks about each loop.
const REMARK: &str = "raise";

/// Why a loop did not become an `scf.for`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Declined {
    SeveralEntries,
    NoExit,
    InnerLoop,
    UnusualBranch,
    WideSwitch,
    TooTangled,
    EarlyExit,
    NoCounter,
    BoundChanges,
    MayWrap,
    WorkBeforeTest,
}

impl fmt::Display for Declined {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::SeveralEntries => "it can be entered in more than one place",
            Self::NoExit => "it has no exit",
            Self::InnerLoop => "a loop inside it could not be raised",
            Self::UnusualBranch => "it has a computed goto or an exception handler",
            Self::WideSwitch => "it switches on a value wider than an index",
            Self::TooTangled => "its control flow is too large",
            Self::EarlyExit => "it has more than one exit",
            Self::NoCounter => "its exit does not compare a counter with a bound",
            Self::BoundChanges => "its bound may change while it runs",
            Self::MayWrap => "its counter may wrap or miss the bound",
            Self::WorkBeforeTest => "its exit is in the middle of its body",
        })
    }
}

impl Declined {
    fn report(self, location: Location) {
        location.remark(Remark::Missed, REMARK, format_args!("loop is not counted: {self}"));
    }
}

pub fn run(root: Op) {
    for function in root.walk() {
        if matches!(function.name(), "llvm.func" | "func.func") && has_loop(function) {
            raise(function);
        }
    }
}

fn has_loop(function: Op) -> bool {
    !graph::Graph::new(function.region(0)).headers().is_empty()
        || function.walk().iter().any(|op| op.name() == "scf.while")
}

fn raise(function: Op) {
    function.walk().into_iter().for_each(arithmetic::raise);
    function.walk().into_iter().for_each(arithmetic::expose_square_root);

    let mut early_exits = Vec::new();
    let graph = graph::Graph::new(function.region(0));
    for header in graph.headers().into_iter().rev() {
        let location = graph.location(header);
        match graph.natural_loop(header) {
            Ok(found) => {
                let has_early_exit = found.exits.len() > 1;
                let raised = structure::raise(&found, location);
                early_exits.extend(has_early_exit.then_some(raised));
            }
            Err(reason) => reason.report(location),
        }
    }
    graph::merge_blocks(function.region(0));
    prune::prune(function);

    // Inner loops first: whether a loop can be counted depends on whether they finish.
    for op in function.walk().into_iter().rev().filter(|op| op.name() == "scf.while") {
        let outcome =
            if early_exits.contains(&op) { Err(Declined::EarlyExit) } else { counted::raise(op) };
        match outcome {
            Ok(()) => op.location().remark(Remark::Analysis, REMARK, "loop is counted"),
            Err(reason) => reason.report(op.location()),
        }
    }
    prune::prune(function);
    for op in function.walk() {
        invariants::hoist_address(op);
        progress::keep_if_endless(op);
    }
}
