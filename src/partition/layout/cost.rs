//! Chooses among plans by the tests that they leave, what steering them costs, and their size.

use super::{Body, Plan, planner::Planner, span::Span};
use crate::{
    condition::{Dependence, Graph, Id},
    machine::Op,
};
use rustc_hash::FxHashMap;
use std::fmt;

/// The most copies of a body behind a loop over segments.
const MAX_DISPATCHED: usize = 16;
/// A plan of no more copies than this is not compared with a loop over segments.
const FEW_COPIES: usize = 4;
/// Steering is weighed against this many iterations when no constant says.
const LONG_LOOP: f64 = 1024.0;
/// What is computed outside an enclosing loop is taken to serve this many runs.
const REUSE: f64 = 16.0;

#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// The most operations that the plan may have.
    pub size: usize,
    /// The share of the loop's tests that one more copy of the body must remove.
    pub copy_price: f64,
    /// The tests that computing the cuts takes, for each run of the loop.
    pub setup: f64,
}

/// Why a loop with facts is not split.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    NoGain,
    TooLarge,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::NoGain => "splitting here would cost more than the test does",
            Self::TooLarge => "the copies would exceed the growth budget; raise max-growth",
        })
    }
}

/// The best plan for a loop, and its size in operations.
pub fn lay_out(graph: &mut Graph, body: &Body, budget: Budget) -> Result<(Plan, usize), Refusal> {
    let original = body.original(1.0);
    let trips = body
        .dimension
        .trips(graph)
        .map_or(LONG_LOOP, |_| Span::whole(graph, &body.dimension).trips);
    let price = budget.copy_price * original.tests;
    let cost = |graph: &Graph, plan: &Plan, size: usize| {
        let tests: f64 = plan.versions().iter().map(|version| version.weight * version.tests).sum();
        tests
            + (steering(graph, body, plan) + budget.setup) / trips
            + price * size as f64 / original.size as f64
    };

    let (mut best, mut refusal) = (None, Refusal::NoGain);
    let mut least = original.tests + price;
    for prefers_segments in [false, true] {
        // A larger tolerance leaves more tests in fewer copies.
        for tolerance in [1.0, 4.0, 16.0, 64.0].map(|scale| scale * price) {
            let Ok(plan) = Planner::run(graph, body, tolerance, prefers_segments) else {
                continue;
            };
            let copies = plan.versions().len();
            let size = plan.versions().iter().map(|version| version.size).sum::<usize>()
                + own_work(graph, body, plan.controls().into_iter().map(|(id, _)| id)).len();
            if size > budget.size || prefers_segments && copies > MAX_DISPATCHED {
                refusal = Refusal::TooLarge;
                continue;
            }
            let cost = cost(graph, &plan, size);
            if cost < least {
                (least, best) = (cost, Some((plan, size)));
                if copies <= FEW_COPIES && tolerance == price {
                    return best.ok_or(refusal);
                }
            }
            break;
        }
    }
    best.ok_or(refusal)
}

/// The tests that one run of a plan spends on finding its pieces.
fn steering(graph: &Graph, body: &Body, plan: &Plan) -> f64 {
    let mut runs: FxHashMap<_, f64> = FxHashMap::default();
    for (root, times) in plan.controls() {
        for id in own_work(graph, body, [root]) {
            let is_hoisted = graph.depth(id) + 1 < body.dimension.depth(graph);
            let times = if graph.dependence(id).overlaps(Dependence::CURSOR) {
                times
            } else if is_hoisted {
                1.0 / REUSE
            } else {
                1.0
            };
            runs.entry(id).and_modify(|most| *most = most.max(times)).or_insert(times);
        }
    }
    let is_test =
        |op: Op| op.is_comparison() || matches!(op, Op::Min | Op::Max | Op::Select | Op::Mod);
    let mut tests: Vec<_> =
        runs.into_iter().filter(|&(id, _)| graph[id].op().is_some_and(is_test)).collect();
    tests.sort_by_key(|&(id, _)| id);
    tests.into_iter().map(|(_, times)| times).sum()
}

/// What computing `roots` takes, given the loop's bounds and the operands of its facts.
fn own_work(graph: &Graph, body: &Body, roots: impl IntoIterator<Item = Id>) -> Vec<Id> {
    let is_given = |id| {
        [body.dimension.lower, body.dimension.upper].contains(&id)
            || body.facts.iter().any(|fact| fact.guard == id || fact.pattern.cuts.contains(&id))
    };
    graph.reachable(roots, |id| !is_given(id))
}
