//! What each operation of a body costs, and whether it stands in the way of vectors.

use crate::{
    condition::{Dependence, Id},
    ir::{
        facts, kinds,
        loops::Loop,
        ops::OpKind,
        read::Reader,
        row::{Access, Cost},
    },
    machine::Operator::{And, FDiv, Shr, ShrU, Sqrt},
    mlir::{Op, Region, Value},
    plan::{Obstacle, Role, costs},
    raise::pointers,
    split::strides::{self, Stride},
};
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// The cost of `op`, in simple operations.
pub fn cost(op: Op, role: Role) -> f64 {
    let class = kinds::cost(op);
    match class {
        _ if role == Role::Yield => 0.0,
        Cost::Free => 0.0,
        Cost::Simple
            if op.result_count() == 1
                && op.operands().into_iter().any(is_carried_float)
                && role == Role::Plain
                && op.regions().next().is_none() =>
        {
            costs::CARRIED_FLOAT
        }
        Cost::Simple if matches!(op.row().meaning, Some(FDiv | Sqrt)) => costs::FLOAT_DIVISION,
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

fn is_carried_float(value: Value) -> bool {
    value.ty().float_bits().is_some()
        && value.definition().is_none()
        && value.block().parent().is_some_and(|it| it.is(OpKind::For))
}

/// Finds the obstacles in one loop.
pub struct Obstacles {
    host: Loop,
    addresses: FxHashSet<Op>,
    /// Run-time strides are taken to be one, as in a version that LLVM makes by itself.
    has_unit_strides: bool,
}

impl Obstacles {
    pub fn new(host: Loop, ops: &[Op]) -> Self {
        Self { host, addresses: addresses(host, ops), has_unit_strides: false }
    }

    /// The obstacles in LLVM's own version for a stride of one, if the loop has a run-time stride and
    /// bumps a pointer. LLVM leaves such a loop's last iterations scalar, in each copy of it too.
    pub fn at_unit_stride(&self, reader: &mut Reader, ops: &[Op]) -> Option<Self> {
        let is_bumped = self.host.op.results().into_iter().any(pointers::is_pointer);
        (is_bumped && ops.iter().any(|&op| self.stride(reader, op) == Some(Stride::RunTime)))
            .then(|| Self { addresses: self.addresses.clone(), has_unit_strides: true, ..*self })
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
            Role::Branch if self.folds(reader, op) => Obstacle::None,
            // Only a version for one iteration takes a batch's loop out of the way.
            Role::Branch if varies && self.is_in_batch(reader, op) => Obstacle::Fatal,
            Role::Branch if !op.regions().map(|arm| accesses(reader, arm)).all_equal() => {
                // Under a mask, any other access is a gather or a scatter, which gains nothing.
                let mut strides = op.walk().into_iter().filter_map(|op| self.stride(reader, op));
                let is_maskable = !varies
                    || strides.all(|it| matches!(it, Stride::Elements(1) | Stride::Irregular));
                if is_maskable { Obstacle::NeedsMasks } else { Obstacle::Fatal }
            }
            Role::Assert => Obstacle::Fatal,
            _ if op.row().cost == Cost::Call
                || op.is(OpKind::While)
                || trips > Some(costs::UNROLLED_TRIPS) =>
            {
                Obstacle::Fatal
            }
            _ => match self.stride(reader, op) {
                Some(Stride::RunTime) => Obstacle::Fatal,
                Some(Stride::Elements(2..)) => Obstacle::Strided,
                _ => Obstacle::None,
            },
        }
    }

    /// Whether `branch` tests nothing but the indices of inner loops, and so goes when they are
    /// unrolled. One that is too long for that is an obstacle itself.
    fn folds(&self, reader: &mut Reader, branch: Op) -> bool {
        let condition = branch.operands().first().and_then(|&it| reader.read(facts::unwrapped(it)));
        let (graph, depth) = (&reader.graph, self.host.depth());
        let is_inner = |id: &Id| graph.dependence(*id).has_index() && graph.depth(*id) > depth;
        condition.is_some_and(|it| graph.variables_in([it]).iter().all(is_inner))
    }

    fn is_in_batch(&self, reader: &mut Reader, op: Op) -> bool {
        let inner = Loop::around(op).next().filter(|&it| it != self.host);
        inner.is_some_and(|it| {
            reader.dimension(it).is_some_and(|it| it.trips(&reader.graph).is_none())
                && strides::is_scattered(reader, it)
        })
    }

    /// See [`Statement::width`](crate::plan::Statement::width).
    pub fn width(&self, op: Op, role: Role) -> f64 {
        let data = op.results().into_iter().chain(op.operands()).map(Value::ty);
        let bits = data.filter_map(|ty| {
            ty.float_bits().or(ty.integer_bits().map(|it| it.min(costs::ELEMENT_BITS)))
        });
        let bits = if op.row().access.is_some() { bits.take(1).max() } else { bits.max() };
        match bits {
            _ if role == Role::Plain && self.addresses.contains(&op) => costs::NARROWEST,
            Some(bits @ 2..) => {
                (f64::from(bits) / f64::from(costs::ELEMENT_BITS)).max(costs::NARROWEST)
            }
            _ => 1.0,
        }
    }

    /// What `op` costs its window, if it is a test in an address of a short sum of integers.
    /// LLVM makes a few vector operations of such a sum once its loads are consecutive.
    pub fn gathering(&self, reader: &mut Reader, op: Op, role: Role) -> f64 {
        let sums = |it: &Loop| it.op.results().iter().any(|sum| sum.ty().integer_bits().is_some());
        let window = op.parent().and_then(Loop::new).filter(|it| *it != self.host && sums(it));
        let taps = window.and_then(|it| reader.dimension(it)?.trips(&reader.graph));
        let gathers = matches!(role, Role::Test | Role::Select) && self.is_in_address(op);
        if gathers && taps.is_some_and(|taps| costs::VECTOR_TAPS.contains(&taps)) {
            costs::GATHERED_TAP
        } else {
            0.0
        }
    }

    pub fn is_in_address(&self, op: Op) -> bool {
        self.addresses.contains(&op)
    }

    fn stride(&self, reader: &mut Reader, op: Op) -> Option<Stride> {
        let dimension = reader.dimension(self.host)?;
        let stride = strides::of(reader, op, self.host.op, &dimension)?;
        Some(if self.has_unit_strides && stride == Stride::RunTime {
            Stride::Elements(1)
        } else {
            stride
        })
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

/// The share of its runs in which `op`, which computes `id`, is left once LLVM has moved it out of
/// the loops that do not change it, and has unrolled the short ones.
pub fn share_not_hoisted(
    reader: &Reader,
    host: Loop,
    op: Op,
    id: Id,
    length: impl Fn(Op) -> Option<f64>,
) -> f64 {
    let (mut share, mut is_pinned) = (1.0, false);
    let used = strides::reach(&reader.graph, id).without(Dependence::FACT);
    for it in Loop::around(op).take_while(|it| host.op.contains(it.op)) {
        let depth = it.depth();
        let trips = (it != host).then(|| length(it.op)).flatten();
        let is_unrolled = trips.is_some_and(|trips| trips <= costs::UNROLLED_TRIPS);
        if used.overlaps(Dependence::index(depth)) || used.data_depth() >= depth {
            is_pinned |= !is_unrolled;
        } else if !is_pinned {
            share /= trips.unwrap_or(costs::REUSE);
        }
    }
    share
}

/// Whether the iterations of `host` must run one by one, whatever its body becomes.
pub fn is_serial(host: Loop) -> bool {
    host.op.results().iter().any(|result| result.ty().is_f32() || result.ty().is_f64())
}

/// A part of an address: an integer, or a pointer or buffer.
#[derive(PartialEq)]
enum AddressPart {
    Integer(Id),
    Base(Value),
}

/// The loads and stores of one arm of a branch. If all arms have the same, LLVM merges them.
fn accesses(reader: &mut Reader, arm: Region) -> Vec<(usize, Vec<AddressPart>)> {
    let parts = |value: Value| match value.definition() {
        Some(op) if op.is(OpKind::LlvmGep) => op.operands(),
        _ => vec![value],
    };
    let mut term =
        |value| reader.read(value).map_or(AddressPart::Base(value), AddressPart::Integer);
    let access = |op: Op| {
        let address = op.address().into_iter().flat_map(parts).map(&mut term).collect_vec();
        (!address.is_empty()).then_some((op.result_count(), address))
    };
    arm.blocks().flat_map(|block| block.ops()).flat_map(Op::walk).filter_map(access).collect()
}
