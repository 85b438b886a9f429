//! Knows the loops from which LLVM removes every test by itself, by peeling the first iterations.
//!
//! A split would give the same loop, and beside it a fallback that competes with it for registers.

use super::model::Model;
use crate::{
    ir::{
        facts::{self, Along},
        marks,
        ops::OpKind,
        read::Reader,
    },
    mlir::Op,
    plan::{Prices, Usage, costs},
    split::{Options, is_loop},
};

/// Whether `model` is an inner loop of LLVM input, which compares its index only with numbers near
/// its start.
pub fn is_left_to_llvm(reader: &Reader, model: &Model, options: &Options) -> bool {
    let (host, body) = (model.host, &model.body);
    if body.prices == Prices::Tests
        || options.always
        || options.optimizes_size
        || options.has_slow_fallback
    {
        return false;
    }
    let [lower, upper, step] = [body.dimension.lower, body.dimension.upper, body.dimension.step]
        .map(|id| reader.graph.as_int(id));
    let size = body.original(Usage::NEVER).size as i128;
    let most = costs::PEELED_TRIPS.min(costs::PEELED_SIZE / size - 1);
    let is_near_start = |test: Op| {
        let limit = test.operand(1).as_constant();
        test.operand(0) == host.index()
            && test.attribute(marks::ORIGINAL_NUMBER).is_some()
            && limit.zip(lower).is_some_and(|(limit, lower)| (lower..lower + most).contains(&limit))
    };
    let is_peeled = |fact: Along| {
        facts::unwrapped(fact.condition).defined_by(OpKind::CmpI).is_some_and(is_near_start)
    };
    body.can_unroll
        && (upper, step) == (None, Some(1))
        && host.depth() > 1
        && !model.ops.iter().copied().any(is_loop)
        && model.ops.iter().copied().filter_map(Along::new).all(is_peeled)
}
