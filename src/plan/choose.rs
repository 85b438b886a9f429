//! Chooses among plans by what their copies cost, what steering them costs, and their size.

use super::{
    Body, Plan, Prices, Refusal, Usage, Version, check, costs, merge::Merger, planner::Planner,
    span::Span,
};
use crate::condition::{Dependence, Graph, Id, Polynomial};
use itertools::Itertools;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// The most operations that the plan may have.
    pub size: usize,
    /// The loop's share of the cost of its nest.
    pub share: f64,
    /// The best plan is taken even if the loop as it is would be better.
    pub always: bool,
    pub optimizes_size: bool,
}

/// What the planner decided for one loop.
pub struct Layout {
    /// Nothing if the loop stays as it is.
    pub choice: Option<Choice>,
    /// The plans that would have been better, and what ruled each out.
    passed_over: Vec<(Plan, Refusal)>,
    /// Why the planner could not finish the plan that removes the most tests.
    limit: Option<Refusal>,
}

/// A plan, and what is expected of it.
pub struct Choice {
    pub plan: Plan,
    /// In operations.
    pub size: usize,
    /// The cost of the loop as it is over that of the plan.
    pub gain: f64,
}

impl Layout {
    /// Why no copy is rid of the statement with this number, or nothing if one is.
    pub fn refusal(&self, statement: usize) -> Option<Refusal> {
        if self.choice.as_ref().is_some_and(|choice| choice.plan.settles(statement)) {
            return None;
        }
        let able = self.passed_over.iter().filter(|(plan, _)| plan.settles(statement));
        Some(able.map(|&(_, refusal)| refusal).min().or(self.limit).unwrap_or(Refusal::NoGain))
    }
}

/// The best plan for a loop.
pub fn lay_out(graph: &mut Graph, body: &Body, budget: Budget) -> Layout {
    let cuts = body.facts.iter().flat_map(|fact| &fact.pattern.cuts);
    if cuts.unique().count() > costs::MAX_CUTS {
        return Layout {
            choice: None,
            passed_over: Vec::new(),
            limit: Some(Refusal::TooManySteps),
        };
    }
    let known_trips = body.dimension.trips(graph).map(|trips| trips.max(1) as f64);
    let trips = known_trips.unwrap_or(body.prices.nominal_trips());
    let is_constant = [body.dimension.lower, body.dimension.upper]
        .iter()
        .all(|&bound| graph.as_int(bound).is_some());
    let entries = 1.0 / Span::whole(graph, &body.dimension).trips;
    let original = body.original(Usage {
        weight: 1.0,
        entries,
        is_cold: false,
        is_fallback: false,
        is_constant,
        slots: 1,
    });
    // The price of one operation of code.
    let mut price = body.prices.copy_price() / budget.share * original.cost / original.size as f64;
    price *= if budget.optimizes_size { costs::SIZE_FIRST } else { 1.0 };
    // Time is relative: once a split has made the loop fast, a smaller saving is worth a copy.
    if let (Prices::Time { .. }, Ok(plan)) = (body.prices, Planner::run(graph, body, price, false))
    {
        price *= (plan.cost() / original.cost).min(1.0);
    }

    let (mut best, mut passed_over, mut limit) = (None, Vec::new(), None);
    let mut least =
        if budget.always { f64::INFINITY } else { original.cost + price * original.size as f64 };
    'search: for prefers_segments in [false, true] {
        // A larger tolerance leaves more tests in fewer copies.
        for tolerance in costs::TOLERANCES.map(|scale| scale * price) {
            let plan = Planner::run(graph, body, tolerance, prefers_segments);
            let plan = match plan.and_then(|plan| without_helpers(graph, body, plan)) {
                Ok(plan) => plan,
                Err(refusal) => {
                    limit.get_or_insert(refusal);
                    continue;
                }
            };
            limit = limit.filter(|_| tolerance > price);
            let copies = plan.versions().len();
            let shared = Merger { body, whole: &original, tolerance }.shared(graph, &plan);
            let mut fits = false;
            for plan in [plan].into_iter().chain(shared) {
                let size = size(graph, body, &plan);
                let overhead = steering(graph, body, &plan) + setup(graph, body, trips);
                let cost = plan.cost() + overhead / trips + price * size as f64;
                if prefers_segments && copies > costs::MAX_DISPATCHED {
                    passed_over.push((cost, plan, Refusal::TooManyCopies));
                } else if size > budget.size {
                    let refusal = Refusal::TooLarge { needed: size, budget: budget.size };
                    passed_over.push((cost, plan, refusal));
                } else {
                    fits = true;
                    if cost < least {
                        (least, best) = (cost, Some((plan, overhead)));
                    }
                }
            }
            if fits && copies <= costs::FEW_COPIES && tolerance == price {
                break 'search;
            } else if fits {
                break;
            }
        }
    }

    let choice = best.map(|(plan, overhead)| {
        let gain = original.cost / (plan.cost() + overhead / trips);
        let plan = if budget.always {
            plan
        } else {
            guarded(graph, body, (plan, overhead), &original, budget.size, price)
        };
        Choice { size: size(graph, body, &plan), gain, plan }
    });
    choice.iter().for_each(|choice| check::if_asked(graph, body, choice));
    let better = passed_over.into_iter().filter(|&(cost, ..)| cost < least);
    Layout { choice, passed_over: better.map(|(_, plan, why)| (plan, why)).collect(), limit }
}

/// `plan`, unless steering it needs a library that a target may lack.
fn without_helpers(graph: &Graph, body: &Body, plan: Plan) -> Result<Plan, Refusal> {
    let controls = own_work(graph, body, plan.controls().into_iter().map(|(id, _)| id));
    let needs_helper =
        body.prices != Prices::Tests && controls.into_iter().any(|id| graph.needs_helper(id));
    if needs_helper { Err(Refusal::TooWide) } else { Ok(plan) }
}

/// Guards a plan against runs that are too short to pay for its overhead.
fn guarded(
    graph: &mut Graph,
    body: &Body,
    (mut plan, overhead): (Plan, f64),
    original: &Version,
    most: usize,
    price: f64,
) -> Plan {
    let break_even = overhead / (original.cost - plan.cost());
    if body.prices != Prices::Tests
        && body.dimension.trips(graph).is_none()
        && break_even >= costs::SHORT_RUN
        && let Some(is_long) = has_trips(graph, body, break_even as i128)
    {
        let short = Plan::Run(body.original(Usage::NEVER));
        let guarded = Merger { body, whole: original, tolerance: price }.branch(
            graph,
            is_long,
            plan.clone(),
            short,
        );
        plan = if size(graph, body, &guarded) <= most { guarded } else { plan };
    }
    plan
}

fn has_trips(graph: &mut Graph, body: &Body, trips: i128) -> Option<Id> {
    let [lower, upper, step] = [body.dimension.lower, body.dimension.upper, body.dimension.step]
        .map(|id| Polynomial::of(graph, id));
    let spare = upper.minus(&lower).and_then(|span| span.minus(&step.scaled(trips)?));
    spare.and_then(|spare| spare.is_not_negative(graph)).ok()
}

fn size(graph: &Graph, body: &Body, plan: &Plan) -> usize {
    let controls = own_work(graph, body, plan.controls().into_iter().map(|(id, _)| id));
    controls.len() + plan.size()
}

/// What one run of the loop spends on the cuts and guards of its facts.
fn setup(graph: &Graph, body: &Body, trips: f64) -> f64 {
    let given = body.facts.iter().flat_map(|fact| fact.pattern.cuts.iter().chain([&fact.guard]));
    let operations = graph
        .reachable(given.copied(), |id| id != body.dimension.lower && id != body.dimension.upper);
    let cost =
        |id: Id| graph[id].op().map_or(0.0, |op| body.prices.operation(op)) * runs(graph, body, id);
    operations.into_iter().map(cost).sum::<f64>() + body.searches as f64 * body.prices.search(trips)
}

/// What one run of a plan spends on finding its pieces.
fn steering(graph: &Graph, body: &Body, plan: &Plan) -> f64 {
    let mut counts = BTreeMap::new();
    for (root, times) in plan.controls() {
        for id in own_work(graph, body, [root]) {
            let times = if graph.dependence(id).overlaps(Dependence::CURSOR) {
                times
            } else {
                runs(graph, body, id)
            };
            counts.entry(id).and_modify(|most: &mut f64| *most = most.max(times)).or_insert(times);
        }
    }
    counts
        .into_iter()
        .filter_map(|(id, times)| Some(body.prices.operation(graph[id].op()?) * times))
        .sum()
}

/// How often an invariant is computed for each run of the loop.
fn runs(graph: &Graph, body: &Body, id: Id) -> f64 {
    if graph.depth(id) + 1 < body.dimension.depth(graph) { 1.0 / costs::REUSE } else { 1.0 }
}

/// What computing `roots` takes, given the loop's bounds and the operands of its facts.
fn own_work(graph: &Graph, body: &Body, roots: impl IntoIterator<Item = Id>) -> Vec<Id> {
    let is_given = |id| {
        [body.dimension.lower, body.dimension.upper].contains(&id)
            || body.facts.iter().any(|fact| fact.guard == id || fact.pattern.cuts.contains(&id))
    };
    graph.reachable(roots, |id| !is_given(id))
}
