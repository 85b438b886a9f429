//! Tries the ways of planning a loop, and chooses the plan that saves most for its code.

use super::{
    Body, Plan, Prices, Refusal, Usage,
    appraise::{self, Appraisal, Appraiser, own_work},
    check, costs,
    merge::Merger,
    planner::{Approach, Planner},
};
use crate::condition::Graph;
use itertools::Itertools;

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
    /// The most that the caller may ask of it there, if the nest gains without this plan too.
    pub most_measured: Option<i128>,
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
    let has_few_cuts = cuts.unique().count() <= costs::MAX_CUTS;
    let approaches: &[_] = match body.prices {
        Prices::Time { .. } if budget.has_windows || !has_few_cuts => &[Approach::Interior],
        Prices::Time { .. } => &[Approach::Cuts, Approach::Segments, Approach::Interior],
        Prices::Tests if has_few_cuts => &[Approach::Cuts, Approach::Segments],
        Prices::Tests => &[],
    };
    let appraiser = Appraiser::new(graph, body, budget);
    let original = &appraiser.original;
    // The price of one operation of code.
    let mut price = body.prices.copy_price() / budget.share * original.cost / original.size as f64;
    price *= if budget.optimizes_size { costs::SIZE_FIRST } else { 1.0 };
    // Time is relative: once a split has made the loop fast, a smaller saving is worth a copy.
    if body.prices != Prices::Tests
        && let Some(plan) =
            approaches.iter().find_map(|&it| Planner::run(graph, body, price, it).ok())
    {
        price *= (plan.cost() / original.cost).min(1.0);
    }

    let (mut best, mut passed_over, mut limit) = (None, Vec::new(), None);
    // What a plan adds to the cost of the loop, its code included.
    let mut least = if budget.always { f64::INFINITY } else { 0.0 };
    let mut is_found = false;
    for &approach in approaches {
        // The interior alone takes two copies, so it may beat any plan with more than three.
        let is_large = |it: &Choice| it.plan.versions().len() > 3;
        if is_found && !(approach == Approach::Interior && best.as_ref().is_some_and(is_large)) {
            continue;
        }
        // A larger tolerance leaves more tests in fewer copies.
        for tolerance in costs::TOLERANCES.map(|scale| scale * price) {
            let plan = Planner::run(graph, body, tolerance, approach);
            let plan = match plan.and_then(|plan| without_helpers(graph, body, plan)) {
                Ok(plan) => plan,
                Err(refusal) => {
                    limit.get_or_insert(refusal);
                    continue;
                }
            };
            limit = limit.filter(|_| tolerance > price);
            let copies = plan.versions().len();
            let merger = Merger { body, whole: original, tolerance };
            let shared = merger.shared(graph, &plan);
            let mut fits = false;
            for plan in [plan].into_iter().chain(shared) {
                let Appraisal { gain, saving, least_trips } = appraiser.appraise(graph, &plan);
                let (plan, least_trips) = match least_trips {
                    Some(needed) if budget.may_merge => {
                        let general = guarded(graph, merger, plan.clone(), needed);
                        (or_one_piece(graph, body, &plan, general), None)
                    }
                    Some(needed) if !budget.is_measured => {
                        (guarded(graph, merger, plan, needed), None)
                    }
                    Some(needed) if budget.most_measured.is_some_and(|most| most < needed) => {
                        (guarded(graph, merger, plan, needed), budget.most_measured)
                    }
                    _ => (plan, least_trips),
                };
                let size = appraise::size(graph, body, &plan);
                let code = price * (size as f64 - original.size as f64);
                let cost = saving.map_or(f64::INFINITY, |saving| code - saving);
                if approach == Approach::Segments && copies > costs::MAX_DISPATCHED {
                    passed_over.push((cost, plan, Refusal::TooManyCopies));
                } else if size > budget.size {
                    let refusal = Refusal::TooLarge { needed: size, budget: budget.size };
                    passed_over.push((cost, plan, refusal));
                } else {
                    fits = true;
                    if cost < least {
                        (least, best) = (cost, Some(Choice { plan, size, gain, least_trips }));
                    }
                }
            }
            if fits {
                is_found |= copies <= costs::FEW_COPIES && tolerance == price;
                break;
            }
        }
    }

    best.iter().for_each(|choice| check::if_asked(graph, body, choice));
    let limit = limit.or((!has_few_cuts).then_some(Refusal::TooManySteps));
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
