//! Keeps hold of the place of a loop while the loop is replaced.

use super::{build, nests};
use crate::{
    ir::loops::{self, LoopKind},
    mlir::{Builder, Op},
    split::{Report, is_loop},
};
use itertools::Itertools;
use std::iter::successors;

/// The place of an operation in its block, whatever comes to stand there.
pub struct Extent {
    /// A constant that nothing uses, so that nothing moves or erases it.
    start: Op,
    end: Option<Op>,
}

impl Extent {
    pub fn around(op: Op) -> Self {
        let marker = build::flag(Builder::before(op), false);
        Self { start: marker.definition().expect("a constant is a result"), end: op.next() }
    }

    /// From `first` up to, but without, `end`.
    pub fn between(first: Op, end: Op) -> Self {
        Self { end: Some(end), ..Self::around(first) }
    }

    pub fn ops(&self) -> Vec<Op> {
        successors(self.start.next(), |op| op.next())
            .take_while(|&op| Some(op) != self.end)
            .collect()
    }

    /// Runs `stage` on each counted nest.
    pub fn run(&self, stage: &impl Fn(Op) -> Report) -> Report {
        let counted = |op| if LoopKind::of(op).is_some() { vec![op] } else { loops::nests(op) };
        let nests = self.ops().into_iter().flat_map(counted).collect_vec();
        let mut report = Report::default();
        for nest in nests {
            if !nest.is_erased() {
                report.absorb(stage(nest));
            }
        }
        report
    }

    /// Gives the outermost loops.
    pub fn close(self) -> Vec<Op> {
        let outermost = |op| if is_loop(op) { vec![op] } else { nests(op) };
        let loops = self.ops().into_iter().flat_map(outermost).collect();
        self.start.erase();
        loops
    }
}
