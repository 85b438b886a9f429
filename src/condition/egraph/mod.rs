//! The equal forms of an expression, found with egg.
//!
//! `x*x - 20*x + 100` and `(x - 10)*(x - 10)` are the same machine integer, but for `x` in
//! `[0, 20]` intervals give the first `[-300, 500]` and the second `[0, 100]`. An e-graph holds
//! both. [`Graph::simplify`] picks one form, and an [`Enclosure`] intersects the ranges of all.
//!
//! Equal means equal at every point in the variables' ranges, with wrapping. A guard against
//! wrapping also passes on an `nsw` that makes the whole comparison poison if it is broken. No rule
//! touches a float.

mod analysis;
mod check;
mod cost;
mod enclosure;
mod flags;
mod language;
mod ring;
mod rule;
pub mod rules;
mod simplify;
#[cfg(test)]
mod tests;

pub use enclosure::Enclosure;

use super::{Graph, Id, Kind};
use crate::machine::{Operator, ScalarType};
use analysis::{Facts, Intervals};
use egg::{Language, Runner, SimpleScheduler};
use language::{Head, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::time::Duration;

type EGraph = egg::EGraph<Term, Intervals>;
type Rewrite = egg::Rewrite<Term, Intervals>;

/// The largest expression that is rewritten, in operations.
const MAX_SIZE: usize = 256;
/// Rewriting stops once the e-graph has this many nodes.
const MAX_NODES: usize = 1500;
/// Each round applies every rule. The longest chain that the rules are written for takes five.
const MAX_ROUNDS: usize = 6;

/// An e-graph, and the class of the expression that it was made from.
struct Forms {
    egraph: EGraph,
    root: Id,
}

impl Forms {
    /// Only the form as written. What `is_leaf` accepts is not looked into.
    fn of(graph: &Graph, root: Id, is_leaf: impl Fn(Id) -> bool) -> Self {
        Self::trusting(graph, root, is_leaf, |_| false)
    }

    /// The same, where the operations that `is_promised` accepts may be taken not to wrap.
    fn trusting(
        graph: &Graph,
        root: Id,
        is_leaf: impl Fn(Id) -> bool,
        is_promised: impl Fn(Id) -> bool,
    ) -> Self {
        let is_open = |id| graph[id].op().is_some() && !is_leaf(id);
        let mut egraph = EGraph::default();
        let mut classes = FxHashMap::default();
        for id in graph.reachable([root], is_open) {
            let term = Term::of(graph, id).map_children(|operand| {
                *classes.entry(operand).or_insert_with(|| add_leaf(&mut egraph, graph, operand))
            });
            egraph.analysis.promised.extend(is_promised(id).then_some(term));
            classes.insert(id, egraph.add(term));
        }
        let root = *classes.entry(root).or_insert_with(|| add_leaf(&mut egraph, graph, root));
        egraph.rebuild();
        Self { egraph, root }
    }

    /// Adds the forms that `rules` and the ring identities lead to. Only work is limited, never
    /// time, so the result is the same on any machine.
    fn saturate<'a>(self, rules: impl IntoIterator<Item = &'a Rewrite>) -> Self {
        let (root, mut restated) = (self.root, FxHashSet::default());
        let runner = Runner::<Term, Intervals>::default()
            .with_egraph(self.egraph)
            .with_scheduler(SimpleScheduler)
            .with_iter_limit(MAX_ROUNDS)
            .with_node_limit(MAX_NODES)
            .with_time_limit(Duration::MAX)
            .with_hook(move |runner| {
                ring::restate_all(&mut runner.egraph, root, &mut restated);
                Ok(())
            })
            .run(rules.into_iter().chain(rules::registered()));
        Self { root: runner.egraph.find(root), egraph: runner.egraph }
    }
}

fn add_leaf(egraph: &mut EGraph, graph: &Graph, id: Id) -> Id {
    if let Kind::Constant(value) = graph[id].kind {
        return egraph.add(Term::new(Head::Constant(graph.ty(id), value), &[]));
    }
    let class = egraph.add(Term::new(Head::Leaf(id, graph.ty(id)), &[]));
    let facts = Facts { range: graph.range(id), depth: graph.depth(id), ..egraph[class].data };
    egraph.set_analysis_data(class, facts);
    class
}

/// Whether an expression is small enough to rewrite.
fn is_small(graph: &Graph, root: Id) -> bool {
    graph.height(root) as usize <= MAX_SIZE && graph.size([root]) <= MAX_SIZE
}

/// Whether another form could be tighter or easier to solve: an integer is used twice, other than
/// in a square, or arithmetic is spelled in bits. Most tests are neither, and skip the e-graph.
fn is_tangled(graph: &Graph, root: Id) -> bool {
    let is_variable_integer = |id| graph.as_scalar(id).is_none() && graph.ty(id).is_integer();
    let mut used = FxHashSet::default();
    // Nothing is known of what a registered rule looks for.
    !rules::registered().is_empty()
        || graph.reachable([root], |id| graph[id].op().is_some()).into_iter().any(|id| {
            let operands = match graph[id].parts() {
                (Some(Operator::Mul), [a, b]) if a == b => &graph[id].operands()[..1],
                (_, operands) => operands,
            };
            is_bitwise(graph, id)
                || operands
                    .iter()
                    .any(|&operand| is_variable_integer(operand) && !used.insert(operand))
        })
}

/// Whether `id` is an operation on bits that may stand for arithmetic.
fn is_bitwise(graph: &Graph, id: Id) -> bool {
    let is_mask = || graph[id].operands().iter().any(|&it| graph.as_int(it).is_some());
    graph.ty(id) != ScalarType::BOOL
        && match graph[id].op() {
            Some(Operator::And) => !is_mask(),
            op => matches!(op, Some(Operator::Shl | Operator::Or | Operator::Xor)),
        }
}
