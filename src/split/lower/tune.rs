//! Finishes the copies of a nest so that LLVM makes the most of them, in the least code. No hint
//! here lets it reorder float arithmetic, as one that forces vectorisation would.

use super::widen;
use crate::{
    ir::{
        loops::{self, Loop, LoopKind},
        marks::WINDOW,
        read::Reader,
    },
    mlir::Op,
    plan::{Usage, costs},
    split::Options,
};

/// For a copy that has only a few iterations.
pub const COLD: &str = "vectorize = <disable = true>, unroll = <runtimeDisable = true>";
/// For an unrolled copy with gaps. Vectors would need gathers, and LLVM does not unroll it again.
const SPARSE: &str = "vectorize = <disable = true>, unroll = <count = 2 : i32>";
/// For a long loop in a border, which gets one vector an iteration.
const BORDER: &str = "interleave = <count = 1 : i32>, unroll = <runtimeDisable = true>";

/// For a vector loop, whose scalar remainder hardly runs, and for a loop around others.
pub const LEAN: &str = "unroll = <runtimeDisable = true>";

/// For the row of a tile. Only the loop vectoriser can test for aliasing, so it must stay a loop.
const TILE_ROW: &str = "unroll = <disable = true>";

/// For a window of run-time length, which is likely to have two or three iterations.
const COMPACT: &str = "interleave = <count = 1 : i32>, unroll = <disable = true>";

/// For a window inside another. Only a window of one dimension may be long enough for vectors.
const SCALAR: &str = "vectorize = <disable = true>, unroll = <disable = true>";
/// For the rows of a window in a border, which would each get a copy of the window's columns.
const ROLLED: &str = "unroll = <disable = true>";

/// One of the loops that stand in the place of a split one.
#[derive(Clone, Copy)]
pub struct Copy {
    pub op: Op,
    pub usage: Usage,
    /// Its share of the nest's time. An estimate.
    pub share: f64,
    /// Its time, over that of the original nest. An estimate.
    pub time: f64,
    /// It is not expected to be vectorised.
    pub is_scalar: bool,
}

/// Each of `copies` comes after those around it.
pub fn tune(copies: &[Copy], options: &Options) {
    let copies = || copies.iter().filter(|copy| !copy.op.is_erased());
    let hot = || copies().filter(|copy| !copy.usage.is_cold);
    hot().for_each(|copy| widen::mark_exact(copy.op, options.index_bits(copy.op)));
    if let Some(target) = options.policy.target() {
        // The first hint on a loop is the one that stays. A fallback gets none, since short runs
        // may take it, and must be no slower than they were.
        let hinted = copies().rev().filter(|copy| !copy.usage.is_fallback);
        hinted.for_each(|copy| hint(copy, target.index_bits));
        hot().for_each(|copy| widen::widen_addresses(copy.op, target.index_bits));
    }
}

fn hint(copy: &Copy, index_bits: u32) {
    let mut reader = Reader::new(index_bits);
    let loops = loops::contents(copy.op).into_iter().filter_map(Loop::new);
    for it in loops.filter(|it| it.kind == LoopKind::For) {
        let trips = reader.dimension(it).and_then(|dimension| dimension.trips(&reader.graph));
        let is_innermost = it.op.walk()[1..].iter().all(|&op| LoopKind::of(op).is_none());
        let is_window = |it: Loop| it.op.attribute(WINDOW).is_some();
        let is_border = copy.usage.is_cold || copy.share < costs::BORDER_SHARE;
        if is_window(it) {
            it.op.hint_loop(if !is_innermost || Loop::around(it.op).any(is_window) {
                SCALAR
            } else {
                COMPACT
            });
        } else if it.op == copy.op && copy.usage.is_cold {
            it.op.hint_loop(if copy.usage.slots > 1 { SPARSE } else { COLD });
        } else if !is_innermost {
            let is_short = trips.is_some_and(|trips| trips as f64 <= costs::UNROLLED_TRIPS);
            if is_border && is_short && it.op != copy.op {
                it.op.hint_loop(ROLLED);
            } else if it.op == copy.op {
                it.op.hint_loop(LEAN);
            }
        } else if copy.is_scalar && it.op.operand(2).as_constant().is_none() {
            it.op.hint_loop(COLD);
        } else if it.op != copy.op
            && it.op.result_count() == 0
            && trips.is_some_and(|trips| costs::TILE_ROWS.contains(&trips))
        {
            it.op.hint_loop(TILE_ROW);
        } else if copy.share < costs::BORDER_SHARE || copy.is_scalar && trips.is_none() {
            it.op.hint_loop(BORDER);
        } else if it.op == copy.op && !copy.is_scalar {
            it.op.hint_loop(LEAN);
        }
    }
}
