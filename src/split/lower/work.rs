//! What each operation of a body costs, and whether it stands in the way of vectors.

use crate::{
    condition::Id,
    ir::{facts, loops::Loop, read::Reader},
    mlir::{Op, Region, Value},
    plan::{Obstacle, Role},
};
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// LLVM unrolls an inner loop of up to this many iterations, and may then vectorise the outer.
const UNROLLED_TRIPS: f64 = 8.0;

/// The cost of `op`, in simple operations.
pub fn cost(op: Op, role: Role) -> f64 {
    let name = op.name();
    let is_free = ["ext", "trunc", "cast", "getelementptr", "constant", "addressof"]
        .iter()
        .any(|part| name.contains(part));
    match role {
        Role::Yield | Role::Fact => 0.0,
        Role::Branch | Role::Assert => 3.0,
        _ if is_free => 0.0,
        _ if is_call(op) => 4.0,
        _ if (name.contains("div") || name.contains("rem")) && op.operand_count() == 2 => {
            match op.operand(1).as_constant() {
                Some(divisor) if divisor.count_ones() == 1 => 2.0,
                Some(_) if name.contains("rem") => 6.0,
                Some(_) => 4.0,
                None => 12.0,
            }
        }
        _ => 1.0,
    }
}

fn is_call(op: Op) -> bool {
    op.name().contains("call")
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
        let is_irregular = matches!(role, Role::Test | Role::Select | Role::Branch)
            || ["div", "rem", "shr", "and", "load"].iter().any(|part| op.name().contains(part));
        match role {
            _ if is_irregular && varies && self.addresses.contains(&op) => Obstacle::Fatal,
            Role::Branch if !op.regions().map(|arm| accesses(reader, arm)).all_equal() => {
                Obstacle::NeedsMasks
            }
            Role::Assert => Obstacle::Fatal,
            _ if is_call(op) || op.name() == "scf.while" || trips > Some(UNROLLED_TRIPS) => {
                Obstacle::Fatal
            }
            _ => Obstacle::None,
        }
    }
}

/// The operations in `host` that the addresses of `ops` are computed by.
pub fn addresses(host: Loop, ops: &[Op]) -> FxHashSet<Op> {
    let mut pending: Vec<Value> = ops.iter().flat_map(|&op| subscripts(op)).collect();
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
        Some(op) if op.name() == "llvm.getelementptr" => op.operands(),
        _ => vec![value],
    };
    let mut term = |value| reader.read(value).map_or(Term::Base(value), Term::Integer);
    let access = |op: Op| {
        let address = subscripts(op).into_iter().flat_map(parts).map(&mut term).collect_vec();
        (!address.is_empty()).then_some((op.result_count(), address))
    };
    arm.blocks().flat_map(|block| block.ops()).flat_map(Op::walk).filter_map(access).collect()
}

/// The operands that say where `op` reads or writes.
fn subscripts(op: Op) -> Vec<Value> {
    match op.name() {
        "memref.load" | "affine.load" | "llvm.load" | "tensor.extract" => op.operands(),
        "memref.store" | "affine.store" | "llvm.store" | "tensor.insert" => {
            op.operands().split_off(1)
        }
        _ => Vec::new(),
    }
}
