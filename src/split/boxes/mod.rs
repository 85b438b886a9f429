//! Strategy `boxes` on the IR: states `interval.boxes` facts, and splits nests by them.

mod accesses;
mod annotate;
mod lower;
mod narrow;

pub use annotate::annotate;
pub use lower::{lower, plan};

use crate::{
    ir::{facts::PIECES, loops::Loop, marks, ops::OpKind},
    machine::Interval,
    mlir::{Builder, Op, Value},
    partition::boxes::{Cell, Cuboid},
};
use itertools::Itertools;

/// An `interval.boxes`.
pub struct Boxes {
    pub op: Op,
    pub indices: Vec<Value>,
    pub pieces: Vec<Cell>,
}

impl Boxes {
    pub fn new(op: Op) -> Option<Self> {
        let boxes = (op.is(OpKind::Boxes)).then(|| op.attribute("boxes")?.as_array())??;
        let piece = |(ends, truth): (Vec<i64>, i8)| {
            let sides =
                ends.into_iter().tuples().map(|(lo, hi)| Interval::new(lo.into(), hi.into()));
            Cell { cuboid: Cuboid(sides.collect()), value: PIECES[truth as usize] }
        };
        let pieces = boxes.into_iter().filter_map(|it| it.as_box()).map(piece).collect();
        Some(Self { op, indices: op.operands().split_off(1), pieces })
    }

    fn build(builder: Builder, condition: Value, indices: &[Value], pieces: &[Cell]) -> Value {
        let context = builder.context();
        let attribute = |piece: &Cell| {
            let ends = piece.cuboid.0.iter().flat_map(|side| [side.lo as i64, side.hi as i64]);
            let truth = PIECES.iter().position(|&value| value == piece.value);
            context.box_attribute(&ends.collect_vec(), truth.expect("all values are listed") as i8)
        };
        (builder.op(OpKind::Boxes, &[&[condition], indices].concat()))
            .attribute("boxes", context.array(&pieces.iter().map(attribute).collect_vec()))
            .value(condition.ty())
    }
}

/// The range that `interval.estimate` expects the index of a loop to have.
pub fn estimate(it: Loop) -> Option<Interval> {
    let [lower, upper] = it.op.attribute(marks::ESTIMATE)?.as_integers()?[..] else {
        return None;
    };
    (lower < upper).then(|| Interval::new(lower.into(), i128::from(upper) - 1))
}
