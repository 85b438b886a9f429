//! Gives a copy a second version for the usual value of a parameter, where that unlocks vectors.
//!
//! ```text
//! for x in 0..w { for b in 0..count { a[b * size + x] } }      count == 1: for x in 0..w { a[x] }
//! for x in 0..w { for ky in 0..k { for kx in 0..k {..} } }      k == 3, which LLVM unrolls
//! for x in 0..w { for c in 0..depth { *out++ = *in++ } }       one loop up to w * depth
//! for i in 0..n { *(float *)(bytes + i * stride) }             stride == 4
//! ```
//!
//! LLVM tests for a stride of one element by itself.

use super::{pieces::open_region, work};
use crate::{
    condition::{Id, Polynomial},
    ir::{
        arith::{Sign, Wrap},
        emit::{Emitter, Site},
        kinds,
        loops::{self, Loop, LoopKind},
        marks, motion,
        ops::{Dialect, OpKind},
        read::Reader,
        row::{Access, Cost},
    },
    machine,
    mlir::{Block, Builder, Op, Value},
    partition::estimate,
    plan::costs,
    split::{
        Options,
        strides::{self, Stride},
    },
};
use itertools::Itertools;
use std::fmt;

/// A loop whose accesses are all consecutive if a condition holds.
pub struct Dense {
    it: Loop,
    reader: Reader,
    condition: Id,
    change: Change,
}

/// What to look for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Idea {
    /// Windows that all have this side.
    Square(i128),
    Merge,
    Once,
    Strides,
}

impl Idea {
    pub fn all() -> impl Iterator<Item = Self> {
        costs::WINDOW_SIDES.map(Self::Square).into_iter().chain([
            Self::Merge,
            Self::Once,
            Self::Strides,
        ])
    }

    /// A window of even side is seldom padded, so it has no border. Another keeps its tests there,
    /// and so gains only where a loop around it, as over channels, can then be vectorised.
    pub fn suits_border(self, copy: Op) -> bool {
        let Self::Square(side) = self else { return true };
        let is_loop = |op: &Op| op.is(OpKind::For) || op.is(OpKind::While);
        let first = loops::contents(copy).into_iter().skip(1).find(is_loop);
        side % 2 == 1 && first.is_some_and(|it| it.attribute(marks::WINDOW).is_none())
    }
}

impl fmt::Display for Idea {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Square(side) => write!(f, "a version for windows of {side}"),
            Self::Merge => f.write_str("a version with two loops merged"),
            Self::Once => f.write_str("a version for an inner loop of one iteration"),
            Self::Strides => f.write_str("a version for consecutive elements"),
        }
    }
}

/// Operations are given by their position in the loop.
enum Change {
    /// These loops have so many iterations.
    Lengths(Vec<usize>, i128),
    /// The loop is one with this inner loop, in the first region of that branch, and has this length.
    Merge { inner: usize, branch: Option<usize>, length: Id },
    /// This loop has one iteration.
    Once(usize),
    /// This operand of each product has this value.
    Strides(Vec<(usize, usize, i128)>),
}

impl Dense {
    pub fn find(op: Op, idea: Idea, options: &Options) -> Option<Self> {
        let it = Loop::new(op).filter(|it| it.kind == LoopKind::For)?;
        let (ops, mut reader) = (loops::contents(op), options.reader(op));
        ops.iter().all(|op| op.dialect() != Dialect::Affine).then_some(())?;
        // An exit may well test how many taps there were, and then goes with the windows.
        let is_obstacle = |op: &Op| match op.kind() {
            OpKind::While | OpKind::PlaceholderExit => !matches!(idea, Idea::Square(_)),
            _ => op.row().cost == Cost::Call,
        };
        (stores(&ops) && !ops.iter().any(is_obstacle)).then_some(())?;
        let inner = ops[1..].iter().filter_map(|&op| Loop::new(op)).collect_vec();
        let (condition, change) = match (idea, &inner[..]) {
            (Idea::Square(side), [_, _, ..]) => square(&mut reader, it, side, &ops)?,
            (Idea::Merge, &[first, ..]) if options.index_bits(op) == 64 => {
                merge(&mut reader, it, first, &ops)?
            }
            (Idea::Once, &[inner]) => once(&mut reader, it, inner, &ops)?,
            (Idea::Strides, []) => unit_strides(&mut reader, it, &ops)?,
            _ => return None,
        };
        let is_useful =
            reader.graph.as_bool(condition).is_none_or(|holds| holds && idea == Idea::Merge);
        is_useful.then_some(Self { it, reader, condition, change })
    }

    /// Puts the loop behind a branch, and gives its version for where the condition holds.
    pub fn emit(mut self) -> Option<Op> {
        let (it, site) = (self.it, Site::before(self.it.op));
        let types = it.op.results().into_iter().map(Value::ty).collect_vec();
        let mut emitter = Emitter::new(&mut self.reader, it);
        let copy = it.copy(site.builder(), &it.header()).op;
        let (mut hot, mut length) = (copy, None);
        let ops = loops::contents(copy);
        match self.change {
            Change::Lengths(windows, side) => {
                for window in windows.into_iter().map(|at| ops[at]) {
                    let (builder, lower) = (Builder::before(window), window.operand(0));
                    let operands = [lower, builder.integer(lower.ty(), side)];
                    window.set_operand(
                        1,
                        Wrap::never_as(Sign::of_loop(window)).build(
                            builder,
                            OpKind::AddI,
                            &operands,
                            lower.ty(),
                        ),
                    );
                    window.remove_attribute(marks::WINDOW);
                }
            }
            Change::Merge { inner, branch, length: id } => {
                branch.inspect(|&at| kinds::settle(ops[at], 0));
                (hot, length) = (ops[inner], Some(id));
            }
            Change::Once(at) => run_once(ops[at]),
            Change::Strides(strides) => {
                for (at, operand, value) in strides {
                    let value = Builder::before(copy).integer(ops[at].result(0).ty(), value);
                    ops[at].set_operand(operand, value);
                }
            }
        }

        let condition = emitter.emit(self.condition, &site);
        let wide = copy.context().integer_type(64);
        let length = length.map(|id| emitter.emit_as(id, wide, &site));
        let branch = site.builder().op(OpKind::If, &[condition]).results(&types).regions(2).build();
        it.op
            .results()
            .into_iter()
            .zip(branch.results())
            .for_each(|(old, new)| old.replace_with(new));
        for (at, side) in [copy, it.op].into_iter().enumerate() {
            let finish = open_region(branch, at, &[], OpKind::Yield);
            side.move_before(finish);
            finish.set_operands(&side.results());
        }
        if let Some(length) = length {
            let [zero, one] = [0, 1].map(|value| Builder::before(copy).integer(wide, value));
            [zero, length, one]
                .into_iter()
                .enumerate()
                .for_each(|(at, it)| hot.set_operand(at, it));
            hot.body().argument(0).set_type(wide);
            run_once(copy);
        }
        if self.reader.graph.as_bool(self.condition).is_some() {
            kinds::settle(branch, 0);
        }
        (!hot.is_erased()).then_some(hot)
    }
}

fn stores(ops: &[Op]) -> bool {
    ops.iter().any(|op| op.row().access == Some(Access::Store))
}

/// Replaces an `scf.for` by its first iteration.
fn run_once(op: Op) {
    let arguments = [&[op.operand(0)], &op.operands()[3..]].concat();
    op.replace_with(&motion::inline(op.body(), &arguments, op));
}

/// For the windows in `it`, if there are several and their sizes do not change in it.
fn square(reader: &mut Reader, it: Loop, side: i128, ops: &[Op]) -> Option<(Id, Change)> {
    let windows = ops.iter().positions(|op| op.attribute(marks::WINDOW).is_some()).collect_vec();
    // A window of two that multiplies would be a convolution without a centre, which is rare.
    let mut is_product = |op: &Op| {
        matches!(op.kind(), OpKind::Fma | OpKind::MulF)
            || op.is(OpKind::MulI)
                && op.operands().iter().all(|&it| {
                    reader.read(it).is_some_and(|id| reader.graph.dependence(id).data_depth() > 0)
                })
    };
    let is_rare = side % 2 == 0 && ops.iter().any(&mut is_product);
    (windows.len() > 1 && windows[0] > 0 && !is_rare).then_some(())?;
    // Unrolling gains nothing around a loop that stores, and too much code is left rolled.
    let taps = loops::contents(ops[windows[windows.len() - 1]]).split_off(1);
    let has_rows = taps.iter().any(|&op| Loop::new(op).is_some() && stores(&loops::contents(op)));
    let size = side.saturating_pow(windows.len() as u32).saturating_mul(taps.len() as i128);
    (!has_rows && size <= costs::MOST_UNROLLED).then_some(())?;
    let mut conditions = Vec::new();
    for &at in &windows {
        let window = reader.dimension(Loop::new(ops[at]).filter(|it| it.kind == LoopKind::For)?)?;
        let graph = &mut reader.graph;
        // A loop that runs at least once has the same length, if that is not zero.
        let once = Polynomial::of(graph, window.lower).offset(1).ok()?;
        let upper = match graph[window.upper].parts() {
            (Some(machine::Operator::Max), &[end, other] | &[other, end])
                if Polynomial::of(graph, other) == once =>
            {
                end
            }
            _ => window.upper,
        };
        let length =
            Polynomial::of(graph, upper).minus(&Polynomial::of(graph, window.lower)).ok()?;
        let excess = length.offset(-side).ok()?;
        (graph.as_int(window.step) == Some(1) && length.depth(graph) < it.depth()).then_some(())?;
        conditions.extend([
            excess.is_not_negative(graph).ok()?,
            excess.scaled(-1).ok()?.is_not_negative(graph).ok()?,
        ]);
    }
    let condition = reader.graph.all(conditions);
    estimate::is_plausible(&reader.graph, condition)
        .then_some((condition, Change::Lengths(windows, side)))
}

/// Whether `inner` and the loop around it walk through memory by pointers alone.
pub fn may_merge(inner: Loop, options: &Options) -> bool {
    let Some(outer) = inner.op.parent().and_then(Loop::new) else { return false };
    let ops = loops::contents(outer.op);
    let inputs = work::addresses(outer, &ops).into_iter().flat_map(Op::operands).collect_vec();
    options.index_bits(inner.op) == 64
        && stores(&ops)
        && inner.op.result_count() > 0
        && [outer, inner].iter().all(|it| !inputs.contains(&it.index()))
}

/// For an `inner` loop that is all that `it` does, if neither uses its index.
fn merge(reader: &mut Reader, it: Loop, inner: Loop, ops: &[Op]) -> Option<(Id, Change)> {
    let branch = inner.op.parent().filter(|&op| op != it.op);
    // `op` starts from what `it` carries, and its results are what `block` yields.
    let is_all_of = |block: Block, op: Op| {
        let is_idle = |other: &Op| {
            *other == op
                || other.next().is_none()
                || motion::is_hoistable(*other)
                    && !other
                        .operands()
                        .iter()
                        .any(|&value| value.definition().is_none() && value.is_inside(it.op))
        };
        op.block() == block
            && block.terminator().operands() == op.results()
            && block.ops().iter().all(is_idle)
    };
    let carried = it.op.body().arguments().split_off(1);
    let is_nested = match branch {
        Some(op) => {
            op.is(OpKind::If)
                && is_all_of(it.op.body(), op)
                && is_all_of(op.region(0).entry()?, inner.op)
        }
        None => is_all_of(it.op.body(), inner.op),
    };
    let is_used_inside =
        |value: &Value| value.uses().iter().any(|it| it.0 != inner.op && inner.op.contains(it.0));
    let is_plain = inner.kind == LoopKind::For
        && inner.op.operands()[3..] == carried
        && !inner.index().is_used()
        && !it.op.body().arguments().iter().any(is_used_inside);
    (is_nested && is_plain).then_some(())?;

    let mut length = reader.graph.number(1);
    for dimension in [reader.dimension(it)?, reader.dimension(inner)?] {
        let graph = &mut reader.graph;
        (graph.as_int(dimension.step) == Some(1) && dimension.length_depth(graph) < it.depth())
            .then_some(())?;
        let (count, zero) = (graph.minus(dimension.upper, dimension.lower).ok()?, graph.number(0));
        let count = graph.widened(machine::Operator::Max, count, zero);
        length = graph.times(length, count).ok()?;
    }
    let taken = branch.map_or(Some(reader.graph.bool(true)), |op| reader.read(op.operand(0)))?;
    let most = reader.graph.number(i64::MAX.into());
    let fits = reader.graph.at_most(length, most);
    let condition = reader.graph.and(taken, fits);
    let position = |op| ops.iter().position(|&other| other == op);
    let change =
        Change::Merge { inner: position(inner.op)?, branch: branch.and_then(position), length };
    (reader.graph.depth(condition) < it.depth()).then_some((condition, change))
}

/// For an `inner` loop that strides through what `it` would walk densely.
fn once(reader: &mut Reader, it: Loop, inner: Loop, ops: &[Op]) -> Option<(Id, Change)> {
    let (outside, inside) = (reader.dimension(it)?, reader.dimension(inner)?);
    let is_open = inner.kind == LoopKind::For
        && inner.op.attribute(marks::WINDOW).is_none()
        && inside.trips(&reader.graph).is_none()
        && inside.length_depth(&reader.graph) < it.depth()
        && reader.graph.as_int(inside.step) == Some(1);
    let mut is_dense = |along: Loop, dimension| {
        let ops = loops::contents(along.op).into_iter();
        let stores = ops.filter(|op| op.row().access == Some(Access::Store));
        stores.filter_map(|op| strides::of(reader, op, along.op, dimension)).all(Stride::is_dense)
    };
    (is_open && is_dense(it, &outside) && !is_dense(inner, &inside)).then_some(())?;
    let (count, one) =
        (reader.graph.minus(inside.upper, inside.lower).ok()?, reader.graph.number(1));
    let at = ops.iter().position(|&op| op == inner.op)?;
    Some((reader.graph.widened(machine::Operator::Eq, count, one), Change::Once(at)))
}

/// For accesses that step by a number of bytes.
fn unit_strides(reader: &mut Reader, it: Loop, ops: &[Op]) -> Option<(Id, Change)> {
    let (dimension, mut conditions, mut changes) = (reader.dimension(it)?, Vec::new(), Vec::new());
    for &access in ops {
        if strides::of(reader, access, it.op, &dimension).is_none_or(Stride::is_dense) {
            continue;
        }
        let (bytes, mut pending) =
            (strides::bytes(access)?, strides::offsets(access.address()[0]).0);
        let mut slope =
            |value| reader.read(value).map(|id| strides::slope(&reader.graph, id, &dimension));
        let (product, scale) = loop {
            let (value, scale) = pending.pop()?;
            let Some(op) = value.definition().filter(|_| slope(value) == Some(Stride::RunTime))
            else {
                continue;
            };
            match op.kind() {
                OpKind::MulI => break (op, scale),
                OpKind::AddI | OpKind::ExtSI | OpKind::ExtUI => {
                    pending.extend(op.operands().into_iter().map(|it| (it, scale)))
                }
                _ => return None,
            }
        };
        let operand = usize::from(slope(product.operand(0)) == Some(Stride::Elements(1)));
        let (stride, wanted) = (reader.read(product.operand(operand))?, bytes.checked_div(scale)?);
        (wanted > 1 && reader.graph.depth(stride) < it.depth()).then_some(())?;
        let number = reader.graph.number(wanted);
        conditions.push(reader.graph.widened(machine::Operator::Eq, stride, number));
        changes.push((ops.iter().position(|&op| op == product)?, operand, wanted));
    }
    Some((reader.graph.all(conditions), Change::Strides(changes)))
}
