//! What a plan saves: what its copies cost, and what it takes to find their ranges.

use super::{Body, Budget, Plan, Prices, Search, Usage, Version, break_even, costs, span::Span};
use crate::condition::{Dependence, Graph, Id};
use itertools::Itertools;
use std::collections::BTreeMap;

pub struct Appraiser<'a> {
    body: &'a Body,
    budget: Budget,
    pub original: Version,
    /// The length for which copies are weighed against each other, and that of a typical run.
    weighed_trips: f64,
    trips: f64,
    /// LLVM vectorises the loop as it is, and it may be long.
    is_vector: bool,
    /// A guard is to turn runs away that are too short.
    tests_length: bool,
}

pub struct Appraisal {
    /// The cost of the loop as it is over that of the plan.
    pub gain: f64,
    /// Their difference, unless the gain is too small to rely on.
    pub saving: Option<f64>,
    /// The iterations that the plan needs to pay, if they are to be tested for.
    pub least_trips: Option<i128>,
}

impl<'a> Appraiser<'a> {
    pub fn new(graph: &Graph, body: &'a Body, budget: Budget) -> Self {
        let dimension = &body.dimension;
        let known_trips = dimension.trips(graph).map(|trips| trips.max(1) as f64);
        let [has_constant_start, has_constant_end] =
            [dimension.lower, dimension.upper].map(|bound| graph.as_int(bound).is_some());
        let weighed_trips = Span::whole(graph, dimension).trips;
        let original = body.original(Usage {
            weight: 1.0,
            entries: 1.0 / weighed_trips,
            is_cold: false,
            is_fallback: false,
            is_constant: has_constant_start && has_constant_end,
            slots: 1,
        });
        // A range that starts at a run-time value is clipped to some shape, and seldom very long.
        let is_vector = body.prices.is_vectorised(original.work)
            && !budget.optimizes_size
            && has_constant_start;
        let nominal = if is_vector { costs::VECTOR_TRIPS } else { body.prices.nominal_trips() };
        let tests_length = body.prices != Prices::Tests
            && !budget.always
            && !budget.has_inner_facts
            && known_trips.is_none_or(|trips| trips > costs::UNTESTED_TRIPS)
            && !dimension.is_of_known_length(graph);
        let trips = known_trips.unwrap_or(nominal);
        Self { body, budget, original, weighed_trips, trips, is_vector, tests_length }
    }

    pub fn appraise(&self, graph: &Graph, plan: &Plan) -> Appraisal {
        let Self { body, weighed_trips, trips, .. } = *self;
        let original = self.original_beside(plan);
        let overhead = steering(graph, body, plan) + setup(graph, body, trips);
        let time_of = |plan: &Plan| match self.is_vector && trips != weighed_trips {
            true => break_even::time_at(body, plan, weighed_trips, trips),
            false => plan.cost(),
        };
        let (whole, time) =
            (time_of(&Plan::Run(original.clone())), time_of(plan) + overhead / trips);
        let needed = break_even::least_trips(body, plan, &original, weighed_trips, overhead);
        let pays = whole >= self.least_gain(plan) * time
            && (!self.tests_length || needed.is_some_and(|it| it <= trips));
        let needed = needed.filter(|&it| self.tests_length && it >= costs::SHORT_RUN);
        Appraisal {
            gain: whole / time,
            saving: pays.then_some(whole - time),
            least_trips: needed.map(|it| it.ceil() as i128),
        }
    }

    /// The loop as it is, if its branches go as the pieces of `plan` say. A piece with little to do
    /// had as little before.
    fn original_beside(&self, plan: &Plan) -> Version {
        let (body, mut original) = (self.body, self.original.clone());
        let pieces = plan.versions();
        let weight: f64 = pieces.iter().map(|it| it.usage.weight).sum();
        if body.prices != Prices::Tests && weight > 0.0 {
            let work = pieces.iter().map(|it| it.usage.weight * body.original_work_in(it));
            original.work.scalar = work.sum::<f64>() / weight;
            original.cost = body.prices.copy(original.work, original.usage);
        }
        original
    }

    fn least_gain(&self, plan: &Plan) -> f64 {
        let (Self { body, budget, original, .. }, copies) = (self, plan.versions());
        // Constant pieces cost nothing to find, and LLVM may unroll or fold each of them.
        let is_free = copies.iter().all(|it| it.usage.is_constant && it.usage.slots == 1);
        let is_timed = body.prices != Prices::Tests && !budget.always;
        let is_tiny =
            original.size <= costs::TINY_LOOP && copies.len() <= 2 && body.searches.is_empty();
        if !is_timed || is_free || budget.has_inner_facts || budget.has_windows {
            0.0
        } else if is_tiny && !self.is_vector && !budget.optimizes_size {
            costs::LEAST_TINY_GAIN
        } else {
            let growth = plan.size() as f64 / original.size as f64 - 1.0;
            let least = if self.is_vector { costs::LEAST_VECTOR_GAIN } else { costs::LEAST_GAIN };
            least.max(1.0 + costs::LOOP_GAIN_FOR_GROWTH * growth)
        }
    }
}

/// The operations of the copies, and of what steers them.
pub fn size(graph: &Graph, body: &Body, plan: &Plan) -> usize {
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
        () if body.searches.is_empty() && cuts.clone().any(is_loaded) => costs::MISPREDICTION,
        () => cuts.filter(|cut| moves(cut)).unique().count() as f64 * costs::MOVING_CUT,
    };
    let search = |it: &Search| match it {
        Search::Cold => body.prices.search(trips),
        Search::Warm => costs::WARM_STEPS * costs::SEARCH_STEP,
        Search::Guessed => costs::GUESSED_ROOT,
    };
    surprises
        + operations.into_iter().map(cost).chain(body.searches.iter().map(search)).sum::<f64>()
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
pub fn own_work(graph: &Graph, body: &Body, roots: impl IntoIterator<Item = Id>) -> Vec<Id> {
    let is_given = |id| {
        [body.dimension.lower, body.dimension.upper].contains(&id)
            || body.facts.iter().any(|fact| fact.guard == id || fact.pattern.cuts.contains(&id))
    };
    graph.reachable(roots, |id| !is_given(id))
}
