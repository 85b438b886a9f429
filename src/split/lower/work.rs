//! What each operation of a body costs, and whether it stands in the way of vectors.

use crate::{
    condition::Id,
    ir::{
        facts, kinds,
        loops::Loop,
        ops::OpKind,
        read::Reader,
        row::{Access, Cost},
    },
    machine::Op::{And, Shr, ShrU},
    mlir::{Op, Region, Value},
    plan::{Obstacle, Role, costs},
};
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// The cost of `op`, in simple operations.
pub fn cost(op: Op, role: Role) -> f64 {
    let class = kinds::cost(op);
    match class {
        _ if role == Role::Yield => 0.0,
        Cost::Free => 0.0,
        Cost::Simple => 1.0,
        Cost::Jump => costs::BRANCH,
        Cost::Call => costs::CALL,
        Cost::Quotient | Cost::Remainder => match op.operand(1).as_constant() {
            Some(divisor) if divisor.count_ones() == 1 => costs::DIVISION_BY_SHIFT,
            Some(_) if class == Cost::Remainder => costs::REMAINDER_BY_CONSTANT,
            Some(_) => costs::QUOTIENT_BY_CONSTANT,
            None => costs::DIVISION,
        },
    }
}

/// Finds the obstacles in one loop.
pub struct Obstacles {
    addresses: FxHashSet<Op>,
}

impl Obstacles {
    pub fn new(host: Loop, ops: &[Op]) -> Self {
        Self { addresses: addresses(host, ops) }
    }

    /// `trips` is the number of iterations of `op`, if it is a loop. `varies` says whether it
    /// differs between neighbouring iterations of the host.
    pub fn of(
        &self,
        reader: &mut Reader,
        op: Op,
        role: Role,
        trips: Option<f64>,
        varies: bool,
    ) -> Obstacle {
        let row = op.row();
        let is_irregular = matches!(role, Role::Test | Role::Select | Role::Branch)
            || matches!(row.cost, Cost::Quotient | Cost::Remainder)
            || matches!(row.meaning, Some(Shr | ShrU | And))
            || row.access == Some(Access::Load);
        match role {
            _ if is_irregular && varies && self.addresses.contains(&op) => Obstacle::Fatal,
            Role::Branch if !op.regions().map(|arm| accesses(reader, arm)).all_equal() => {
                Obstacle::NeedsMasks
            }
            Role::Assert => Obstacle::Fatal,
            _ if op.row().cost == Cost::Call
                || op.is(OpKind::While)
                || trips > Some(costs::UNROLLED_TRIPS) =>
            {
                Obstacle::Fatal
            }
            _ => Obstacle::None,
        }
    }
}

/// The operations in `host` that the addresses of `ops` are computed by.
pub fn addresses(host: Loop, ops: &[Op]) -> FxHashSet<Op> {
    let mut pending: Vec<Value> = ops.iter().flat_map(|&op| op.address()).collect();
    let mut addresses = FxHashSet::default();
    while let Some(value) = pending.pop() {
        if let Some(op) =
            value.definition().filter(|&op| value.is_inside(host.op) && addresses.insert(op))
        {
            pending.extend(op.operands().into_iter().take(if facts::is_fact(op) {
                1
            } else {
                usize::MAX
            }));
        }
    }
    addresses
}

/// Whether the iterations of `host` must run one by one, whatever its body becomes.
pub fn is_serial(host: Loop) -> bool {
    host.op.results().iter().any(|result| result.ty().is_f32() || result.ty().is_f64())
}

/// A part of an address: an integer, or a pointer or buffer.
#[derive(PartialEq)]
enum Term {
    Integer(Id),
    Base(Value),
}

/// The loads and stores of one arm of a branch. If all arms have the same, LLVM merges them.
fn accesses(reader: &mut Reader, arm: Region) -> Vec<(usize, Vec<Term>)> {
    let parts = |value: Value| match value.definition() {
        Some(op) if op.is(OpKind::LlvmGep) => op.operands(),
        _ => vec![value],
    };
    let mut term = |value| reader.read(value).map_or(Term::Base(value), Term::Integer);
    let access = |op: Op| {
        let address = op.address().into_iter().flat_map(parts).map(&mut term).collect_vec();
        (!address.is_empty()).then_some((op.result_count(), address))
    };
    arm.blocks().flat_map(|block| block.ops()).flat_map(Op::walk).filter_map(access).collect()
}
