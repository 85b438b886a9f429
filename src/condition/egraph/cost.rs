//! What makes one form better than another.

use super::{EGraph, Head, Term};
use crate::condition::{Graph, Id};
use crate::machine::{Operator, ScalarType};
use egg::{CostFunction, Language};
use rustc_hash::FxHashMap;

/// An operation in the innermost loop weighs this many of those that can leave it.
const INNERMOST_WEIGHT: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Few uses of the innermost index, and arithmetic in place of operations on bits.
    Solve,
    /// Little work at run time.
    Run,
}

/// Compared field by field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    /// How often the innermost index appears, with a square counted once.
    uses: u64,
    work: u64,
}

impl Goal {
    fn work(self, op: Operator, ty: ScalarType, is_innermost: bool) -> u64 {
        use Operator::*;
        let work = match (self, op) {
            (Self::Solve, Shl | Or | Xor) if ty != ScalarType::BOOL => 32,
            (Self::Solve, Div | FloorDiv | CeilDiv | DivU | Shr | ShrU) => 8,
            (Self::Solve, Rem | Mod | RemU | And) if ty != ScalarType::BOOL => 8,
            (Self::Run, FloorDiv | CeilDiv | Mod) => 12,
            (Self::Run, Div | DivU | Rem | RemU) => 8,
            (_, Mul) => 3,
            _ => 2,
        };
        if is_innermost { work * INNERMOST_WEIGHT } else { work }
    }

    /// The cost of an expression in a loop at `depth`, with shared work counted once.
    pub fn cost(self, graph: &Graph, root: Id, depth: u32) -> Cost {
        let mut uses = FxHashMap::<Id, u64>::default();
        let mut work = 0;
        for id in graph.reachable([root], |id| graph.as_scalar(id).is_none()) {
            let is_innermost = graph.depth(id) == depth;
            let Some(op) = graph[id].op() else {
                uses.insert(id, (self == Self::Solve && is_innermost).into());
                continue;
            };
            let operands = distinct(graph[id].operands()).iter().filter_map(|id| uses.get(id));
            uses.insert(id, operands.fold(0, |sum, &more| sum.saturating_add(more)));
            // A negated comparison is another comparison.
            let negated = graph.as_negation(id).and_then(|condition| graph[condition].op());
            if !negated.is_some_and(Operator::is_comparison) {
                work += self.work(op, graph.ty(id), is_innermost);
            }
        }
        Cost { uses: uses.get(&root).copied().unwrap_or(0), work }
    }
}

fn distinct(operands: &[Id]) -> &[Id] {
    if matches!(operands, [a, b] if a == b) { &operands[..1] } else { operands }
}

/// [`Goal::cost`] as extraction needs it: a sum over a tree.
pub struct TreeCost<'a> {
    pub egraph: &'a EGraph,
    pub goal: Goal,
    pub depth: u32,
}

impl CostFunction<Term> for TreeCost<'_> {
    type Cost = Cost;

    fn cost<C: FnMut(Id) -> Cost>(&mut self, term: &Term, mut cost_of: C) -> Cost {
        let facts = |id: Id| &self.egraph[id].data;
        let own = match (term.head, term.children()) {
            (Head::Leaf(..), _) => {
                let class = self.egraph.lookup(*term).expect("the leaf is in the e-graph");
                let is_innermost = facts(class).depth == self.depth;
                Cost { uses: (self.goal == Goal::Solve && is_innermost).into(), work: 1 }
            }
            (Head::Apply(op) | Head::Cast(op, _), &[.., last]) => {
                let is_innermost = term.any(|operand| facts(operand).depth == self.depth);
                Cost { uses: 0, work: self.goal.work(op, facts(last).ty, is_innermost) }
            }
            (Head::Not, _) => Cost { uses: 0, work: 1 },
            _ => Cost::default(),
        };
        distinct(term.children()).iter().map(|&operand| cost_of(operand)).fold(own, |sum, more| {
            Cost {
                uses: sum.uses.saturating_add(more.uses),
                work: sum.work.saturating_add(more.work),
            }
        })
    }
}
