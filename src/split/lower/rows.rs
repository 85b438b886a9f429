//! Runs a copy that divides its index one row at a time, so that its addresses are consecutive.
//!
//! ```text
//! before: for i in lo..hi { a[i / w][i % w] }
//! after:  for row in lo / w..=(hi - 1) / w {
//!           for i in max(lo, row * w)..min(hi, row * w + w) { a[row][i - row * w] }
//!         }
//! ```
//!
//! The original stays as the fallback, for short rows and for negative values.

use super::{pieces::open_region, work};
use crate::{
    ir::{
        arith::Wrap,
        emit::{self, Emitter, Site},
        loops::{self, Bound, Header, Loop, LoopKind},
        motion,
        ops::OpKind,
        read::Reader,
    },
    machine::Operator::{And, Div, DivU, FloorDiv, Lt, Max, Min, Rem, RemU},
    mlir::{Builder, Op, Value},
    plan::costs,
};
use itertools::Itertools;

/// An innermost loop with unit steps, in which an address depends on a division of the index.
pub struct Rows {
    flat: Loop,
    width: Value,
}

impl Rows {
    pub fn find(op: Op) -> Option<Self> {
        let flat = Loop::new(op).filter(|it| it.kind == LoopKind::For)?;
        let ops = loops::contents(op).split_off(1);
        let is_innermost = ops.iter().all(|&op| LoopKind::of(op).is_none());
        (is_innermost && op.operand(2).as_constant() == Some(1)).then_some(())?;
        let addresses = work::addresses(flat, &ops);
        let mut divisions = divisions(flat).into_iter().filter(|it| addresses.contains(it));
        let width = divisions.find_map(|it| Some(it.operand(1)).filter(|w| !w.is_inside(op)))?;
        Some(Self { flat, width })
    }

    /// Gives the loop over one row and the fallback, unless the rows are surely short.
    pub fn emit(self, index_bits: u32) -> Option<[Op; 2]> {
        let (flat, mut reader) = (self.flat, Reader::new(index_bits));
        reader.dimension(flat)?;
        let (width, least) = (reader.read(self.width)?, reader.graph.number(costs::LEAST_ROW));
        let is_wide = reader.graph.at_most(least, width);
        (reader.graph.as_bool(is_wide) != Some(false)).then_some(())?;

        let (mut emitter, site) = (Emitter::new(&mut reader, flat), Site::before(flat.op));
        let (builder, ty) = (site.builder(), flat.index().ty());
        let (lower, upper) = (flat.op.operand(0), flat.op.operand(1));
        let is_plain = [(builder.integer(ty, -1), lower), (lower, upper)]
            .map(|(a, b)| emit::comparison(builder, Lt, a, b))
            .into_iter()
            .fold(emitter.emit(is_wide, &site), |a, b| emit::binary(builder, And, a, b));
        let width = emitter.emit_as(width, ty, &site);

        let types = flat.op.results().into_iter().map(Value::ty).collect_vec();
        let branch = builder.op(OpKind::If, &[is_plain]).results(&types).regions(2).build();
        let [then, otherwise] = [0, 1].map(|at| open_region(branch, at, &[], OpKind::Yield));
        let (rows, row) = self.by_rows(Builder::before(then), width);
        then.set_operands(&rows.results());
        let fallback = flat.copy(Builder::before(otherwise), &flat.header()).op;
        otherwise.set_operands(&fallback.results());
        motion::replace(flat.op, &branch.results());
        Some([row, fallback])
    }

    /// The loop over the rows, and the loop over one. Needs `0 <= lower < upper` and `0 < width`,
    /// so that all kinds of division agree and no value here passes `upper`.
    fn by_rows(&self, builder: Builder, width: Value) -> (Op, Op) {
        let (flat, ty) = (self.flat, width.ty());
        let exact = |builder, kind, a, b| Wrap::NEVER.build(builder, kind, &[a, b], ty);
        let (lower, upper, one) = (flat.op.operand(0), flat.op.operand(1), builder.integer(ty, 1));
        let [first, last] = [lower, exact(builder, OpKind::SubI, upper, one)]
            .map(|index| emit::binary(builder, DivU, index, width));
        let (header, stop) = (flat.header(), exact(builder, OpKind::AddI, last, one));
        let types = header.inits.iter().map(|init| init.ty()).collect_vec();
        let operands = [&[first, stop, one], &header.inits[..]].concat();
        let rows = builder.op(OpKind::For, &operands).results(&types).regions(1).build();

        let finish = open_region(rows, 0, &[&[ty], &types[..]].concat(), OpKind::Yield);
        let (builder, mut inits) = (Builder::before(finish), finish.block().arguments());
        let quotient = inits.remove(0);
        let base = exact(builder, OpKind::MulI, quotient, width);
        let length = emit::binary(builder, Min, width, exact(builder, OpKind::SubI, upper, base));
        let [lower, upper] =
            [emit::binary(builder, Max, lower, base), exact(builder, OpKind::AddI, base, length)]
                .map(Bound::Value);
        let row = flat.copy(builder, &Header { lower, upper, inits, ..header });
        finish.set_operands(&row.op.results());

        for op in divisions(row).into_iter().filter(|op| is_same(op.operand(1), self.width)) {
            let remainder = || exact(Builder::before(op), OpKind::SubI, row.index(), base);
            op.replace_with(&[if matches!(op.row().meaning, Some(Rem | RemU)) {
                remainder()
            } else {
                quotient
            }]);
        }
        (rows, row.op)
    }
}

fn is_same(a: Value, b: Value) -> bool {
    a == b || a.as_constant().is_some_and(|constant| b.as_constant() == Some(constant))
}

/// The quotients and remainders of the index of `it`, in the order that they are printed.
fn divisions(it: Loop) -> Vec<Op> {
    let divides = |op: &Op| matches!(op.row().meaning, Some(Div | DivU | FloorDiv | Rem | RemU));
    let ops = loops::contents(it.op).into_iter();
    ops.filter(|op| divides(op) && op.operand(0) == it.index()).collect()
}
