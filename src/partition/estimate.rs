//! Guesses how often a condition holds. A guess picks between plans, and never makes one valid.

use crate::{
    condition::{Graph, Id, Kind},
    machine::Scalar,
};
use rustc_hash::FxHashMap;

const SAMPLES: usize = 64;

/// The share of iterations in which `condition` holds, if it is a function of indices whose
/// bounds are constant, or are such functions themselves.
pub fn likelihood(graph: &Graph, condition: Id) -> Option<f64> {
    let mut roots = vec![condition];
    let mut variables = Vec::new();
    while variables != graph.variables_in(roots.iter().copied()) {
        variables = graph.variables_in(roots.iter().copied());
        for &variable in &variables {
            roots.extend(<[Id; 2]>::from(graph.as_variable(variable)?.bounds?));
        }
    }

    // The bounds of an index come before it, so one sweep gives every value at all samples.
    let mut values: FxHashMap<Id, [Scalar; SAMPLES]> = FxHashMap::default();
    for id in graph.reachable(roots, |_| true) {
        let node = &graph[id];
        let samples = match node.kind {
            Kind::Constant(value) => [value; SAMPLES],
            Kind::Variable(_) => {
                let (lower, upper) = graph.as_variable(id)?.bounds?;
                std::array::from_fn(|sample| {
                    let [lower, upper] = [lower, upper].map(|bound| values[&bound][sample].int());
                    Scalar::Int(
                        lower + (upper - lower).max(0) * spread(sample, graph.depth(id)) / SPREAD,
                    )
                })
            }
            Kind::Apply(op) => {
                let columns: Vec<_> =
                    node.operands().iter().map(|operand| &values[operand]).collect();
                std::array::from_fn(|sample| {
                    let operands = [0, 1, 2].map(|at| columns[at.min(columns.len() - 1)][sample]);
                    op.evaluate(graph.ty(node.operands()[0]), node.ty, &operands[..columns.len()])
                })
            }
            Kind::Search { .. } => return None,
        };
        values.insert(id, samples);
    }
    Some(values[&condition].iter().filter(|value| value.int() != 0).count() as f64 / SAMPLES as f64)
}

const SPREAD: i128 = 2 * SAMPLES as i128;

/// A fraction of [`SPREAD`]. Each depth visits the same even grid, in an order of its own.
fn spread(sample: usize, depth: u32) -> i128 {
    const STRIDES: [usize; 8] = [1, 19, 27, 11, 37, 47, 7, 29];
    (2 * (sample * STRIDES[depth as usize % STRIDES.len()] % SAMPLES) + 1) as i128
}
