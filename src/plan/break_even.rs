//! From how many iterations on a plan is faster than its loop.
//!
//! Either costs something for each run and something for each iteration. The plan's runs are
//! dearer: it computes cuts, enters several loops, and leaves iterations over from the vectors of
//! each. The loop as it is gets the benefit of the doubt, since lengths are often powers of two.

use super::{Body, Plan, Usage, Version, costs};

/// The iterations that `plan` needs, or nothing if no length is enough. Its copies were weighed for
/// a run of `trips` iterations, and finding them costs `overhead` in each run.
pub fn least_trips(
    body: &Body,
    plan: &Plan,
    original: &Version,
    trips: f64,
    overhead: f64,
) -> Option<f64> {
    let (weight, cost) = steady(body, plan);
    let saving = endless(body, original) - cost / weight.max(f64::MIN_POSITIVE);
    let credit = costs::ORIGINAL_RAGGED * (original.cost - endless(body, original));
    // The thin pieces have so many iterations, which the loop as it is must run too.
    let (thin, whole) = ((1.0 - weight).max(0.0) * trips, endless(body, original));
    let for_each_run = overhead + (plan.cost() - cost - credit) * trips - thin * whole;
    let even = for_each_run.max(overhead) / saving;
    let safe = match body.prices.is_vectorised(original.work) && whole <= costs::MEMORY_BOUND {
        true => (costs::VECTOR_MARGIN * even).min(even + costs::VECTOR_SLACK),
        false => costs::MARGIN * even,
    };
    (saving > 0.0).then(|| costs::BREAK_EVEN_SCALE * (costs::MARGIN * thin.min(costs::THIN) + safe))
}

/// What an iteration of `plan` costs in a run of `trips`, if its copies were weighed for `weighed`.
pub fn time_at(body: &Body, plan: &Plan, weighed: f64, trips: f64) -> f64 {
    let (weight, cost) = steady(body, plan);
    let endless = if weight > 0.0 { cost / weight } else { 0.0 };
    endless + (plan.cost() - endless) * weighed / trips
}

/// The share of the iterations that the long pieces of `plan` run, and what those cost.
fn steady(body: &Body, plan: &Plan) -> (f64, f64) {
    let add = |a: (f64, f64), b: (f64, f64)| (a.0 + b.0, a.1 + b.1);
    let copies = plan.versions().into_iter();
    match plan {
        Plan::Run(_) | Plan::Unrolled(_) => copies
            .filter(|it| !it.usage.is_cold)
            .map(|it| (it.usage.weight, endless(body, it)))
            .fold((0.0, 0.0), add),
        // There are more periods in a longer loop, so all that they cost is steady.
        Plan::Periods { .. } => copies.map(|it| (it.usage.weight, it.cost)).fold((0.0, 0.0), add),
        Plan::Sequence(pieces) => {
            pieces.iter().map(|it| steady(body, &it.plan)).fold((0.0, 0.0), add)
        }
        Plan::Branch { then, otherwise, .. } => add(steady(body, then), steady(body, otherwise)),
        Plan::Segments { segment, .. } => steady(body, &segment.plan),
    }
}

/// What a copy costs if it is never entered or left.
fn endless(body: &Body, version: &Version) -> f64 {
    body.prices.copy(version.work, Usage { entries: 0.0, ..version.usage })
}
