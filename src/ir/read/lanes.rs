//! Reads the lanes of a vector as the iterations of one more loop, inside all others.
//!
//! ```text
//! broadcast(i) + step < broadcast(n)      reads as      i + lane < n,  for lane in 0..8
//! ```
//!
//! The solver then bounds the test over the lanes as it does over a window. The loops of a
//! structured operation, which `linalg.index` counts, are read in the same way.

use super::{Reader, Source};
use crate::{
    condition::{Dependence, Id, MAX_DEPTH},
    ir::{loops::Loop, ops::OpKind},
    machine::{Operator, ScalarType},
    mlir::{self, Attribute, Value},
    partition::Dimension,
};
use itertools::Itertools;

/// The most operations that one test is read through, and the most elements of a constant.
const MAX_OPERATIONS: u32 = 256;
const MAX_ELEMENTS: i64 = 1 << 14;

impl Reader {
    /// The value of the vector comparison `op` in any one lane.
    pub fn lanewise(&mut self, op: mlir::Op) -> Option<Id> {
        let depth = Loop::around(op).count() as u32;
        let mut lanes =
            LaneReader { reader: self, depth, windows: Vec::new(), steps: MAX_OPERATIONS };
        let counts = op.result(0).ty().lanes()?.into_iter();
        let at: Vec<_> =
            counts.map(|count| lanes.window(0, count.into())).collect::<Option<_>>()?;
        let (condition, windows) = (lanes.read(op.result(0), &at)?, lanes.windows);
        // Lanes and the loops of a structured operation would have the same depths.
        self.windows_around(op).is_empty().then_some(())?;
        self.windows.insert(op, windows);
        Some(condition)
    }

    /// The ranges inside the innermost loop that the test `op` was read over, outermost first.
    pub fn windows_around(&self, op: mlir::Op) -> &[Dimension] {
        let mut owners = [op].into_iter().chain(op.ancestors());
        owners.find_map(|owner| self.windows.get(&owner)).map_or(&[], Vec::as_slice)
    }

    /// Reads a `linalg.index`.
    pub(super) fn structured_index(&mut self, op: mlir::Op) -> Option<Id> {
        let owner = op.parent()?;
        if !self.windows.contains_key(&owner) {
            let is_flat = owner
                .children()
                .into_iter()
                .all(|op| op.regions().next().is_none() || op.is(OpKind::If));
            let has_loops = owner.walk().into_iter().any(|op| Loop::new(op).is_some());
            (is_flat && !has_loops && self.windows_around(owner).is_empty()).then_some(())?;
            let (depth, zero) = (Loop::around(owner).count() as u32, self.graph.number(0));
            let window = |((operand, dimension), depth)| {
                let size = self.size(operand, dimension)?;
                self.window(depth, zero, size)
            };
            let windows =
                owner.domain()?.into_iter().zip(depth + 1..).map(window).collect::<Option<_>>()?;
            self.windows.insert(owner, windows);
        }
        let index = self.windows[&owner].get(op.attribute("dim")?.as_integer()? as usize)?.index;
        self.sources.entry(index).or_insert(Source::Value(op.result(0)));
        Some(index)
    }

    fn window(&mut self, depth: u32, lower: Id, upper: Id) -> Option<Dimension> {
        let (ty, step) = (ScalarType::Int(self.index_bits), self.graph.number(1));
        let fits = [lower, upper].iter().all(|&end| self.graph.interval(end).fits(ty));
        (depth <= MAX_DEPTH && fits).then_some(())?;
        let index = self.graph.index(ty, Dependence::index(depth), lower, upper);
        Some(Dimension { index, lower, upper, step, is_unsigned: false, stated_trips: None })
    }
}

struct LaneReader<'a> {
    reader: &'a mut Reader,
    /// The depth of the innermost loop around the test.
    depth: u32,
    windows: Vec<Dimension>,
    steps: u32,
}

impl LaneReader<'_> {
    /// The index of one more window.
    fn window(&mut self, lower: i128, upper: i128) -> Option<Id> {
        let [lower, upper] = [lower, upper].map(|end| self.reader.graph.number(end));
        let depth = self.depth + 1 + self.windows.len() as u32;
        self.windows.push(self.reader.window(depth, lower, upper)?);
        self.windows.last().map(|window| window.index)
    }

    fn coordinate(&mut self, value: i64) -> Id {
        self.reader.graph.int(ScalarType::Int(self.reader.index_bits), value.into())
    }

    /// The element of `value` at the coordinates `at`. A scalar is the same in all lanes.
    fn read(&mut self, value: Value, at: &[Id]) -> Option<Id> {
        if !value.ty().is_vector() {
            return self.reader.read(value);
        }
        self.steps = self.steps.checked_sub(1)?;
        let (ty, shape) = (self.reader.type_of(value.ty().element())?, value.ty().lanes()?);
        let Some(op) = value.definition() else { return self.carried(value, at, ty) };
        match op.kind() {
            OpKind::Step => Some(at[0]),
            OpKind::Constant => self.constant(op.attribute("value")?, &shape, at, ty),
            OpKind::Broadcast => {
                let source = op.operand(0).ty().lanes().unwrap_or_default();
                let inner = at[at.len() - source.len()..].iter().zip(source);
                let at = inner
                    .map(|(&at, count)| if count == 1 { self.coordinate(0) } else { at })
                    .collect_vec();
                self.read(op.operand(0), &at)
            }
            OpKind::Transpose => {
                let order = op.attribute("permutation")?.as_integers()?.into_iter().zip(at);
                self.read(op.operand(0), &order.sorted().map(|(_, &at)| at).collect_vec())
            }
            OpKind::ShapeCast => {
                let at = self.reshaped(at, &shape, &op.operand(0).ty().lanes()?);
                self.read(op.operand(0), &at)
            }
            OpKind::VectorExtract if op.operand_count() == 1 => {
                let outer = op.attribute("static_position")?.as_integers()?;
                outer.iter().all(|&position| position >= 0).then_some(())?;
                let outer =
                    outer.into_iter().map(|position| self.coordinate(position)).collect_vec();
                self.read(op.operand(0), &[&outer[..], at].concat())
            }
            _ if op.dialect().is_arithmetic() => {
                let operands = op.operands().into_iter().map(|operand| self.read(operand, at));
                let operands: Vec<_> = operands.collect::<Option<_>>()?;
                self.reader.applied(op, ty, &operands)
            }
            _ => None,
        }
    }

    /// The coordinates in the shape `to` of the element at `at` in the shape `from`.
    fn reshaped(&mut self, at: &[Id], from: &[i64], to: &[i64]) -> Vec<Id> {
        let zero = self.coordinate(0);
        let is_long = |count: &&i64| **count > 1;
        if from.iter().filter(is_long).eq(to.iter().filter(is_long)) {
            let mut long = at.iter().zip(from).filter(|(_, count)| is_long(count));
            return to
                .iter()
                .map(
                    |count| {
                        if is_long(&count) { long.next().map_or(zero, |it| *it.0) } else { zero }
                    },
                )
                .collect();
        }
        let mut flat = zero;
        for (&at, &count) in at.iter().zip(from) {
            let count = self.coordinate(count);
            let scaled = self.reader.graph.apply(Operator::Mul, &[flat, count]);
            flat = self.reader.graph.apply(Operator::Add, &[scaled, at]);
        }
        let mut at = Vec::new();
        for &count in to.iter().rev() {
            let operands = [flat, self.coordinate(count)];
            at.insert(0, self.reader.graph.apply(Operator::Mod, &operands));
            flat = self.reader.graph.apply(Operator::FloorDiv, &operands);
        }
        at
    }

    /// A constant is a linear function of the coordinates if it can be. Otherwise it is any value
    /// from its least element to its greatest.
    fn constant(
        &mut self,
        value: Attribute,
        shape: &[i64],
        at: &[Id],
        ty: ScalarType,
    ) -> Option<Id> {
        if let Some(element) = value.as_splat() {
            return self.reader.literal(element, ty);
        }
        (shape.iter().product::<i64>() <= MAX_ELEMENTS
            && ty != ScalarType::BOOL
            && ty.bits() <= 64)
            .then_some(())?;
        let element = |point: &[i64]| value.element(point)?.as_integer();
        let points = shape.iter().map(|&count| 0..count).multi_cartesian_product().collect_vec();
        let elements: Vec<_> = points.iter().map(|point| element(point)).collect::<Option<_>>()?;
        let slope = |axis| {
            let unit = (0..shape.len()).map(|other| i64::from(other == axis)).collect_vec();
            element(&unit).map_or(0, |next| next - elements[0])
        };
        let slopes = (0..shape.len()).map(slope).collect_vec();
        let line = |point: &Vec<i64>| {
            point
                .iter()
                .zip(&slopes)
                .fold(elements[0], |sum, (&x, slope)| sum + i128::from(x) * slope)
        };
        if !points.iter().map(line).eq(elements.iter().copied()) {
            let (&least, &greatest) = elements.iter().minmax().into_option()?;
            let any = self.window(least, greatest + 1)?;
            return Some(self.reader.graph.resize(Operator::Extend, any, ty));
        }
        let graph = &mut self.reader.graph;
        let first = graph.int(ty, elements[0]);
        Some(at.iter().zip(slopes).fold(first, |sum, (&at, slope)| {
            let factors = [graph.resize(Operator::Extend, at, ty), graph.int(ty, slope)];
            let term = graph.apply(Operator::Mul, &factors);
            graph.apply(Operator::Add, &[sum, term])
        }))
    }

    /// A vector that a loop carries, and moves on by the same amount in each iteration.
    fn carried(&mut self, value: Value, at: &[Id], ty: ScalarType) -> Option<Id> {
        let it = Loop::new(value.block().parent()?).filter(|it| it.is_sequential())?;
        let position = value.position() - 1;
        let next = it.op.body().terminator().operand(position).definition()?;
        let (op, amount) = match (next.kind(), &next.operands()[..]) {
            (OpKind::AddI, &[a, b] | &[b, a]) if a == value => (Operator::Add, b),
            (OpKind::SubI, &[a, b]) if a == value => (Operator::Sub, b),
            _ => return None,
        };
        let (start, amount) = (self.read(it.header().inits[position], at)?, self.read(amount, at)?);
        let (dependence, depth) = (self.reader.graph.dependence(amount), it.depth());
        (ty != ScalarType::BOOL
            && !dependence.overlaps(Dependence::index(depth))
            && dependence.data_depth() < depth)
            .then_some(())?;
        let dimension = self.reader.dimension(it)?;
        let trips = self.reader.trips_so_far(&dimension, ty)?;
        let gain = self.reader.graph.apply(Operator::Mul, &[trips, amount]);
        Some(self.reader.graph.apply(op, &[start, gain]))
    }
}
