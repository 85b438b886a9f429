//! Guesses whether a loop is a small window that slides along an outer one, as in a convolution.

use super::{Level, Test};
use crate::{
    condition::{Graph, Id, Polynomial},
    machine::{Operator, ScalarType},
    partition::{Tuning, estimate::as_edge},
};

pub fn is_window(graph: &Graph, tuning: &Tuning, level: &Level, tests: &[Test]) -> bool {
    let dimension = &level.dimension;
    if let Some(trips) = dimension.trips(graph) {
        return trips <= tuning.window;
    }
    let [lower, upper] =
        [dimension.lower, dimension.upper].map(|bound| Polynomial::roughly(graph, bound));
    let has_index = |polynomial: &Polynomial| {
        polynomial.factors().any(|factor| graph.dependence(factor).has_index())
    };
    if has_index(&lower) && upper.minus(&lower).is_ok_and(|span| !has_index(&span)) {
        return true;
    }
    let mut extent = graph.variables_in(upper.minus(&lower).unwrap_or(upper).factors());
    extent.retain(|&id| graph.ty(id) != ScalarType::BOOL);
    let mut slides = false;
    for (position, limit, _) in tests.iter().filter_map(|test| as_edge(graph, test.condition)) {
        let position = Polynomial::roughly(graph, position);
        let step = position.powers_of(dimension.index).get(1).and_then(Polynomial::as_constant);
        let stride_of = |id: Id, accept: &dyn Fn(Id) -> bool| match graph[id].parts() {
            (Some(Operator::Mul), &[a, b] | &[b, a]) if graph.depth(b) == 0 => {
                Polynomial::roughly(graph, a).factors().any(accept).then_some(b)
            }
            _ => None,
        };
        let own = position.factors().find_map(|id| stride_of(id, &|it| it == dimension.index));
        if step.is_none() && own.is_none() {
            continue;
        }
        // A loop runs over the image itself if its extent follows from the test's limit, or from
        // its own stride.
        if graph.variables_in(own.into_iter().chain([limit])).iter().any(|it| extent.contains(it)) {
            return false;
        }
        let is_outer =
            |&id: &Id| graph.dependence(id).has_index() && graph.depth(id) < dimension.depth(graph);
        let is_edge = graph.as_int(limit).is_none_or(|limit| limit.abs() <= tuning.near_zero);
        slides |= is_edge
            && position.terms().any(|(factors, stride)| {
                // A step wider than the outer stride is a dilation only if the loop sums over it.
                let is_finer = step.is_some_and(|step| step.abs() <= stride.abs());
                // Of `x * stride + k * dilation`, the inner is taken to be the window.
                let is_strided = step.is_none()
                    && factors.iter().any(|&id| {
                        stride_of(id, &|index| {
                            is_outer(&index) && graph.as_variable(index).is_some()
                        })
                        .is_some()
                    });
                factors.iter().any(is_outer) && (is_finer || is_strided || level.reduces)
            });
    }
    slides
}
