//! Tells the interior of a split nest from its other pieces.
//!
//! Of the copies of each loop, one has most iterations. The interior is what is left of following
//! those inward. A piece may be rebuilt after it is known, so it carries a mark until the end.

use super::Report;
use crate::{ir::marks, mlir::Op};

/// Marks the pieces in the loop `op`, or the loop itself.
pub fn mark(op: Op, is_piece: &impl Fn(Op) -> bool, is_longest: &impl Fn(Op) -> bool) {
    let is_outermost = |it: Op| !it.ancestors().take_while(|&it| it != op).any(is_piece);
    let mut inner = op.walk().split_off(1);
    inner.retain(|&it| is_piece(it) && is_outermost(it));
    if is_piece(op) && (inner.is_empty() || !is_longest(op)) {
        op.set_attribute(marks::INTERIOR, op.context().i64(is_longest(op).into()));
    } else {
        inner.into_iter().for_each(|op| mark(op, is_piece, is_longest));
    }
}

/// Moves the marks from the loops into the report.
pub fn collected(mut report: Report) -> Report {
    for &root in &report.loops {
        let mut pieces = root.walk();
        pieces.retain(|op| op.attribute(marks::INTERIOR).is_some());
        report.others.extend(pieces.is_empty().then_some(root));
        for op in pieces {
            let is_interior =
                op.attribute(marks::INTERIOR).and_then(|it| it.as_integer()) == Some(1);
            if is_interior { &mut report.interior } else { &mut report.others }.push(op);
            op.remove_attribute(marks::INTERIOR);
        }
    }
    report
}
