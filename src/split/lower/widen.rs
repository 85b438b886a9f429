//! Tells LLVM what does not wrap, and computes addresses in the width of a pointer.
//!
//! ```text
//! before: for i: i32 in lo..hi { a[extsi(i + k)] }
//! after:  for i: i64 in extsi(lo)..extsi(hi) { a[i + extsi(k)] }
//! ```
//!
//! LLVM drops `nsw` as it regroups a narrow sum, and then cannot tell that the addresses are
//! consecutive, or that a window has a constant length.

use crate::{
    condition::{Kind, Node},
    ir::{
        arith::Wrap,
        loops::{self, Loop, LoopKind},
        motion,
        ops::OpKind,
        read::Reader,
    },
    machine,
    mlir::{Builder, Op, Type, Value},
};
use rustc_hash::FxHashMap;

/// How many operations deep an extension is pushed.
const MAX_WIDENING: u32 = 16;

/// Sets `nsw` wherever the ranges of the indices prove it.
pub fn mark_exact(root: Op, index_bits: u32) {
    let mut reader = Reader::new(index_bits);
    for op in loops::contents(root) {
        if let Some(operation) = ring_operation(op).filter(|_| Wrap::of(op) == Wrap::ANY)
            && let Some((a, b)) = reader.read(op.operand(0)).zip(reader.read(op.operand(1)))
            && [a, b].iter().all(|&id| reader.graph.dependence(id).data_depth() == 0)
        {
            let node = Node::new(Kind::Apply(operation), reader.graph.ty(a), &[a, b]);
            if reader.graph.surely_exact(&node) {
                Wrap::NSW.set_on(op);
            }
        }
    }
}

pub fn widen_addresses(root: Op, index_bits: u32) {
    for op in loops::contents(root) {
        if matches!(op.kind(), OpKind::ExtSI | OpKind::IndexCast)
            && !op.is_erased()
            && op.operand(0).ty().integer_bits().is_some_and(|bits| (2..index_bits).contains(&bits))
            && is_address(op.result(0), index_bits)
        {
            let ty = op.context().integer_type(index_bits);
            let mut wide = Widener::before(op, ty, root).widen(op.operand(0), MAX_WIDENING);
            if op.result(0).ty() != ty {
                wide = Builder::before(op).op(op.name(), &[wide]).value(op.result(0).ty());
            }
            motion::replace(op, &[wide]);
        }
    }
}

fn is_address(value: Value, index_bits: u32) -> bool {
    let is_access = |(user, _): &(Op, usize)| {
        matches!(user.kind(), OpKind::LlvmGep | OpKind::Load | OpKind::Store)
    };
    (value.ty().is_index() || value.ty().integer_bits() == Some(index_bits))
        && value.uses().iter().any(is_access)
}

fn ring_operation(op: Op) -> Option<machine::Operator> {
    match op.kind() {
        OpKind::AddI => Some(machine::Operator::Add),
        OpKind::SubI => Some(machine::Operator::Sub),
        OpKind::MulI => Some(machine::Operator::Mul),
        _ => None,
    }
}

/// Builds the sign extensions of values at one place.
struct Widener {
    builder: Builder,
    ty: Type,
    /// The loops in this operation may be given wide indices.
    root: Op,
    done: FxHashMap<Value, Value>,
}

impl Widener {
    fn before(op: Op, ty: Type, root: Op) -> Self {
        Self { builder: Builder::before(op), ty, root, done: FxHashMap::default() }
    }

    fn widen(&mut self, value: Value, depth: u32) -> Value {
        if let Some(&wide) = self.done.get(&value) {
            return wide;
        }
        let is_ours =
            |it: &Loop| it.kind == LoopKind::For && !it.is_unsigned() && self.root.contains(it.op);
        let exact = value.definition().filter(|op| depth > 0 && Wrap::of(*op).nsw);
        let wide = match (value.as_constant(), exact, Loop::of_index(value).filter(is_ours)) {
            (Some(constant), ..) => self.builder.integer(self.ty, constant),
            _ if value.ty() == self.ty => value,
            (_, Some(op), _) if op.is(OpKind::TruncI) && op.operand(0).ty() == self.ty => {
                op.operand(0)
            }
            (_, Some(op), _) if ring_operation(op).is_some() => {
                let operands = [0, 1].map(|at| self.widen(op.operand(at), depth - 1));
                Wrap::NSW.build(self.builder, op.kind(), &operands, self.ty)
            }
            (_, Some(op), _) if op.is(OpKind::ShLI) && op.operand(1).as_constant().is_some() => {
                let operands = [0, 1].map(|at| self.widen(op.operand(at), depth - 1));
                Wrap::NSW.build(self.builder, op.kind(), &operands, self.ty)
            }
            (.., Some(it)) => self.widen_index(it),
            _ => self.builder.op(OpKind::ExtSI, &[value]).value(self.ty),
        };
        self.done.insert(value, wide);
        wide
    }

    /// Makes a loop count in the wide type. Its other users get the index truncated.
    fn widen_index(&self, it: Loop) -> Value {
        let mut outside = Self::before(it.op, self.ty, self.root);
        for at in 0..3 {
            it.op.set_operand(at, outside.widen(it.op.operand(at), MAX_WIDENING));
        }
        let (index, narrow, uses) = (it.index(), it.index().ty(), it.index().uses());
        index.set_type(self.ty);
        let first = it.op.body().first().expect("a body has a terminator");
        let truncated = Wrap::NSW.build(Builder::before(first), OpKind::TruncI, &[index], narrow);
        uses.into_iter().for_each(|(user, at)| user.set_operand(at, truncated));
        index
    }
}
