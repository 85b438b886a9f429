//! How far an access to memory moves from one iteration of a loop to the next. An estimate.

use crate::{
    condition::{Dependence, Graph, Id, Polynomial},
    ir::{
        loops::{self, Loop},
        marks,
        ops::OpKind,
        read::Reader,
        row::Access,
    },
    machine,
    mlir::{Op, Value},
    partition::Dimension,
    raise::pointers,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    /// So many times what is accessed, in either direction.
    Elements(i128),
    /// By a value that is known only at run time.
    RunTime,
    /// The address is no sum of multiples of the index.
    Irregular,
}

impl Stride {
    pub fn is_dense(self) -> bool {
        matches!(self, Self::Elements(0 | 1))
    }
}

/// The bytes that a load or a store through a pointer touches.
pub fn bytes(access: Op) -> Option<i128> {
    access.attribute(marks::BYTES)?.as_integer().filter(|&bytes| bytes > 0)
}

/// The integers that `pointer` is moved by, each with the bytes that it counts, and its base.
pub fn offsets(mut pointer: Value) -> (Vec<(Value, i128)>, Value) {
    let mut offsets = Vec::new();
    while let Some((op, (size, index))) =
        pointer.definition().and_then(|op| Some((op, pointers::offset(op)?)))
    {
        offsets.extend(index.map(|index| (index, size)));
        pointer = op.operand(0);
    }
    (offsets, pointer)
}

/// The stride of `op` along `it`, which is `dimension`, if `op` is a load or a store.
pub fn of(reader: &mut Reader, op: Op, it: Op, dimension: &Dimension) -> Option<Stride> {
    let address = op.address();
    let (&base, indices) = address.split_first()?;
    // Each offset comes with its scale. That of an outer dimension of a buffer is not known.
    let (offsets, size): (Vec<(Value, Option<i128>)>, _) = match op.kind() {
        OpKind::Load | OpKind::Store => {
            let scale = |(at, &index)| (index, (at + 1 == indices.len()).then_some(1));
            (indices.iter().enumerate().map(scale).collect(), 1)
        }
        _ => {
            let (offsets, base) = offsets(base);
            let is_carried = base.definition().is_none_or(|op| op.regions().count() > 0);
            let Some(size) = bytes(op).filter(|_| !is_carried || !base.is_inside(it)) else {
                return Some(Stride::Irregular);
            };
            (offsets.into_iter().map(|(index, size)| (index, Some(size))).collect(), size)
        }
    };
    let (mut total, mut is_constant) = (0i128, true);
    for (offset, scale) in offsets {
        let slope =
            reader.read(offset).map_or(Stride::Irregular, |id| slope(&reader.graph, id, dimension));
        match (slope, scale) {
            (Stride::Irregular, _) => return Some(slope),
            (Stride::Elements(0), _) => {}
            (Stride::Elements(slope), Some(scale)) => {
                total = total.saturating_add(slope.saturating_mul(scale))
            }
            _ => is_constant = false,
        }
    }
    Some(match reader.graph.as_int(dimension.step).filter(|_| is_constant) {
        _ if is_constant && total == 0 => Stride::Elements(0),
        Some(step) => Stride::Elements((total.saturating_mul(step) / size).saturating_abs().max(1)),
        None => Stride::RunTime,
    })
}

/// Whether `it` is innermost and stores far apart. Nobody writes a long loop that way.
pub fn is_scattered(reader: &mut Reader, it: Loop) -> bool {
    let (ops, dimension) = (loops::contents(it.op).split_off(1), reader.dimension(it));
    let mut stores = ops.iter().filter(|op| op.row().access == Some(Access::Store));
    ops.iter().all(|&op| Loop::new(op).is_none())
        && dimension.is_some_and(|along| {
            stores.any(|&op| of(reader, op, it.op, &along) == Some(Stride::RunTime))
        })
}

/// What `id` depends on, also through the start of a window that moves with an outer loop.
pub fn reach(graph: &Graph, id: Id) -> Dependence {
    let indices = graph.reachable([id], |id| graph.dependence(id).has_index());
    let starts = indices.into_iter().filter_map(|id| graph.as_variable(id)?.bounds);
    starts.fold(graph.dependence(id), |all, (lower, _)| all | reach(graph, lower))
}

/// The coefficient of the index in `id`, with its sign.
pub fn slope(graph: &Graph, id: Id, dimension: &Dimension) -> Stride {
    let (index, depth) = (dimension.index, dimension.depth(graph));
    let varies = |id| {
        reach(graph, id).overlaps(graph.dependence(index))
            || graph.dependence(id).data_depth() >= depth
    };
    let mut found = Stride::Elements(0);
    for (factors, coefficient) in Polynomial::roughly(graph, id).terms() {
        let Some(&factor) = factors.iter().find(|&&it| varies(it)) else { continue };
        let is_multiple = |a, b| !varies(b) && slope(graph, a, dimension) != Stride::Irregular;
        // The index of a window moves as the window's start does.
        let own = match graph.as_variable(factor).and_then(|it| it.bounds) {
            _ if factor == index => Stride::Elements(1),
            Some((lower, _)) => slope(graph, lower, dimension),
            None => match graph[factor].parts() {
                (Some(machine::Operator::Mul), &[a, b])
                    if is_multiple(a, b) || is_multiple(b, a) =>
                {
                    Stride::RunTime
                }
                _ => Stride::Irregular,
            },
        };
        found = match (found, own) {
            (_, Stride::Irregular) => return own,
            (Stride::Elements(sum), Stride::Elements(own)) => {
                Stride::Elements(sum.saturating_add(own.saturating_mul(coefficient)))
            }
            _ => Stride::RunTime,
        };
    }
    found
}
