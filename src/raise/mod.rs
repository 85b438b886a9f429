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
pub mod graph;
mod integers;
mod invariants;
pub mod pointers;
pub mod progress;
mod prune;
mod range;
mod structure;

use crate::{
    ir::ops::OpKind,
    mlir::{Location, Message, Op, Remark},
};
use std::fmt;

/// Why a loop did not become an `scf.for`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declined {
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

impl Declined {
    /// Whether the loop is now an `scf.while`, which may still be split and then gets a remark.
    pub fn leaves_while(self) -> bool {
        use Declined::*;
        matches!(self, EarlyExit | NoCounter | BoundChanges | MayWrap | WorkBeforeTest)
    }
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

/// What became of one loop.
#[derive(Clone, Copy, Debug)]
pub struct Raised {
    pub location: Location,
    pub outcome: Result<(), Declined>,
}

impl Raised {
    pub fn message(&self) -> Message {
        let (kind, text) = match self.outcome {
            Ok(()) => (Remark::Analysis, "loop is counted".into()),
            Err(reason) => (Remark::Missed, format!("loop is not counted: {reason}")),
        };
        Message { location: self.location, kind, name: "raise", text }
    }
}

/// Raises the functions in `root` that have loops.
pub fn run(root: Op) -> Vec<Raised> {
    let is_function = |op: &Op| matches!(op.kind(), OpKind::LlvmFunc | OpKind::Func);
    root.walk().into_iter().filter(|op| is_function(op) && has_loop(*op)).flat_map(raise).collect()
}

fn has_loop(function: Op) -> bool {
    !graph::FlowGraph::new(function.region(0)).headers().is_empty()
        || function.walk().iter().any(|op| op.is(OpKind::While))
}

fn raise(function: Op) -> Vec<Raised> {
    function.walk().into_iter().for_each(arithmetic::raise);
    function.walk().into_iter().for_each(arithmetic::expose_square_root);
    [structure(function), count(function)].concat()
}

/// Turns the natural loops of a function into `scf.while`. Gives those that it could not.
pub fn structure(function: Op) -> Vec<Raised> {
    let mut loops = Vec::new();
    let graph = graph::FlowGraph::new(function.region(0));
    for header in graph.headers().into_iter().rev() {
        let location = graph.location(header);
        match graph.natural_loop(header) {
            Ok(found) => structure::raise(&found, location),
            Err(reason) => loops.push(Raised { location, outcome: Err(reason) }),
        }
    }
    graph::merge_blocks(function.region(0));
    prune::prune(function);

    loops
}

/// Turns each `scf.while` inside `function` into an `scf.for`, if that is all it is.
pub fn count(function: Op) -> Vec<Raised> {
    count_with(function, Limits::Fixed)
}

/// What is known of the bounds and steps of the loops that are counted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Limits {
    Fixed,
    /// They were loaded early, and a guard has yet to show that no store changes them. A loop that
    /// would spin or overflow with them may be one that such a store ends, so neither is ruled out.
    Assumed,
}

pub fn count_with(function: Op, limits: Limits) -> Vec<Raised> {
    // Inner loops first: whether a loop can be counted depends on whether they finish.
    let whiles = function.walk().into_iter().skip(1).rev().filter(|op| op.is(OpKind::While));
    let loops = whiles
        .map(|op| Raised { location: op.location(), outcome: counted::raise(op, limits) })
        .collect();
    prune::prune(function);
    for op in function.walk() {
        invariants::hoist_address(op);
        progress::keep_if_endless(op);
    }
    loops
}
