//! Chooses among plans by what their copies cost, what steering them costs, and their size.

use super::{
    Body, Plan, Prices, Refusal, Usage, break_even, check, costs, merge::Merger, planner::Planner,
    span::Span,
};
use crate::condition::{Dependence, Graph, Id};
use itertools::Itertools;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, Default)]
pub struct Budget {
    /// The most operations that the plan may have.
    pub size: usize,
    /// The loop's share of the cost of its nest.
    pub share: f64,
    /// The best plan is taken even if the loop as it is would be better.
    pub always: bool,
    pub optimizes_size: bool,
    /// The caller tests the loop's length outside its nest, so the plan need not.
    pub is_measured: bool,
    /// The loop is only a way to the loops inside it, where the gain is.
    pub has_inner_facts: bool,
    /// Its interior may get versions for windows of the usual sizes, which gain more.
    pub has_windows: bool,
    /// Without its tests, it would become one loop with the loop around it.
    pub may_merge: bool,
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
    /// The iterations that the plan needs to pay, where the caller is to test for them.
    pub least_trips: Option<i128>,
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

    let is_constant = [body.dimension.lower, body.dimension.upper]
        .iter()
        .all(|&bound| graph.as_int(bound).is_some());
    let weighed_trips = Span::whole(graph, &body.dimension).trips;
    let entries = 1.0 / weighed_trips;
    let original = body.original(Usage {
        weight: 1.0,
        entries,
        is_cold: false,
        is_fallback: false,
        is_constant,
        slots: 1,
    });
    // A range that starts at a run-time value is clipped to some shape, and seldom very long.
    let is_vector = body.prices.is_vectorised(original.work)
        && !budget.optimizes_size
        && graph.as_int(body.dimension.lower).is_some();
    let trips = known_trips.unwrap_or(if is_vector {
        costs::VECTOR_TRIPS
    } else {
        body.prices.nominal_trips()
    });
    // The price of one operation of code.
    let mut price = body.prices.copy_price() / budget.share * original.cost / original.size as f64;
    price *= if budget.optimizes_size { costs::SIZE_FIRST } else { 1.0 };
    // Time is relative: once a split has made the loop fast, a smaller saving is worth a copy.
    if let (Prices::Time { .. }, Ok(plan)) = (body.prices, Planner::run(graph, body, price, false))
    {
        price *= (plan.cost() / original.cost).min(1.0);
    }

    let whole = if is_vector && known_trips.is_none() {
        break_even::time_at(body, &Plan::Run(original.clone()), weighed_trips, trips)
    } else {
        original.cost
    };
    let is_timed = body.prices != Prices::Tests && !budget.always;
    let is_long = known_trips.is_none_or(|trips| trips > costs::UNTESTED_TRIPS);
    let tests_length =
        is_timed && is_long && !budget.has_inner_facts && !body.dimension.is_of_known_length(graph);
    let least_gain = |plan: &Plan| {
        // Constant pieces cost nothing to find, and LLVM may unroll or fold each of them.
        let is_free = plan.versions().iter().all(|it| it.usage.is_constant && it.usage.slots == 1);
        let growth = plan.size() as f64 / original.size as f64 - 1.0;
        let is_final = is_timed && !is_free && !budget.has_inner_facts && !budget.has_windows;
        let is_tiny =
            original.size <= costs::TINY_LOOP && plan.versions().len() <= 2 && body.searches == 0;
        if is_final && is_tiny && !is_vector && !budget.optimizes_size {
            costs::LEAST_TINY_GAIN
        } else if is_final {
            let least = if is_vector { costs::LEAST_VECTOR_GAIN } else { costs::LEAST_GAIN };
            least.max(1.0 + costs::LOOP_GAIN_FOR_GROWTH * growth)
        } else {
            0.0
        }
    };
    let (mut best, mut passed_over, mut limit) = (None, Vec::new(), None);
    let mut least =
        if budget.always { f64::INFINITY } else { whole + price * original.size as f64 };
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
            let merger = Merger { body, whole: &original, tolerance };
            let shared = merger.shared(graph, &plan);
            let mut fits = false;
            for plan in [plan].into_iter().chain(shared) {
                let overhead = steering(graph, body, &plan) + setup(graph, body, trips);
                let time = if is_vector && known_trips.is_none() {
                    break_even::time_at(body, &plan, weighed_trips, trips) + overhead / trips
                } else {
                    plan.cost() + overhead / trips
                };
                let needed =
                    break_even::least_trips(body, &plan, &original, weighed_trips, overhead);
                let pays = whole >= least_gain(&plan) * time
                    && (!tests_length || needed.is_some_and(|it| it <= trips));
                let needed = needed
                    .filter(|&it| tests_length && it >= costs::SHORT_RUN)
                    .map(|it| it.ceil() as i128);
                let (plan, least_trips) = match needed {
                    Some(needed) if budget.may_merge => {
                        let general = guarded(graph, merger, plan.clone(), needed);
                        (or_one_piece(graph, body, &plan, general), None)
                    }
                    Some(needed) if !budget.is_measured => {
                        (guarded(graph, merger, plan, needed), None)
                    }
                    _ => (plan, needed),
                };
                let size = size(graph, body, &plan);
                let cost = if pays { time + price * size as f64 } else { f64::INFINITY };
                if prefers_segments && copies > costs::MAX_DISPATCHED {
                    passed_over.push((cost, plan, Refusal::TooManyCopies));
                } else if size > budget.size {
                    let refusal = Refusal::TooLarge { needed: size, budget: budget.size };
                    passed_over.push((cost, plan, refusal));
                } else {
                    fits = true;
                    if cost < least {
                        let gain = whole / time;
                        (least, best) = (cost, Some(Choice { plan, size, gain, least_trips }));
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

    best.iter().for_each(|choice| check::if_asked(graph, body, choice));
    let better = passed_over.into_iter().filter(|&(cost, ..)| cost < least);
    Layout { choice: best, passed_over: better.map(|(_, plan, why)| (plan, why)).collect(), limit }
}

/// `plan`, unless steering it needs a library that a target may lack.
fn without_helpers(graph: &Graph, body: &Body, plan: Plan) -> Result<Plan, Refusal> {
    let controls = own_work(graph, body, plan.controls().into_iter().map(|(id, _)| id));
    let needs_helper =
        body.prices != Prices::Tests && controls.into_iter().any(|id| graph.needs_helper(id));
    if needs_helper { Err(Refusal::TooWide) } else { Ok(plan) }
}

/// `plan` for a run of at least `trips` iterations, and the loop as it is for a shorter one.
fn guarded(graph: &mut Graph, merger: Merger, plan: Plan, trips: i128) -> Plan {
    let is_long = merger.body.dimension.has_trips(graph, trips);
    let Some(is_long) = is_long.filter(|&it| graph.as_bool(it).is_none()) else { return plan };
    merger.branch(graph, is_long, plan, Plan::Run(merger.body.original(Usage::NEVER)))
}

/// `general`, unless the largest piece of `plan` is the whole loop. A loop over the channels of a
/// padded image is too short to cut, but then its tests seldom have anything to do.
fn or_one_piece(graph: &mut Graph, body: &Body, plan: &Plan, general: Plan) -> Plan {
    let Plan::Sequence(pieces) = plan else { return general };
    let Some(piece) = pieces.iter().max_by_key(|piece| piece.plan.size()) else { return general };
    let Plan::Run(version) = &piece.plan else { return general };
    let it = body.dimension;
    let covers = [graph.at_most(piece.start, it.lower), graph.at_most(it.upper, piece.end)];
    let condition = graph.all(covers);
    Plan::Branch { condition, then: Plan::Run(version.clone()).into(), otherwise: general.into() }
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
    // A cut that is loaded for each run gives the pieces lengths that no processor can predict.
    let cuts = body.facts.iter().flat_map(|fact| &fact.pattern.cuts);
    let is_loaded = |&cut: &Id| {
        let loaded = graph.variables_in([cut]).into_iter().filter(|&id| graph.depth(id) > 0);
        let outside = body.dimension.depth(graph) - 1;
        loaded.map(|id| graph.dependence(id).data_depth()).any(|depth| depth == outside)
    };
    let moves =
        |&cut: &Id| graph.depth(cut) > 0 && graph.depth(cut) + 1 == body.dimension.depth(graph);
    let surprises = match () {
        () if body.prices == Prices::Tests => 0.0,
        () if body.searches == 0 && cuts.clone().any(is_loaded) => costs::MISPREDICTION,
        () => cuts.filter(|cut| moves(cut)).unique().count() as f64 * costs::MOVING_CUT,
    };
    let search = if body.has_warm_searches {
        costs::WARM_STEPS * costs::SEARCH_STEP
    } else {
        body.prices.search(trips)
    };
    surprises + operations.into_iter().map(cost).sum::<f64>() + body.searches as f64 * search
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
