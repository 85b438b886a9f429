//! Reads the values that a loop carries as functions of its index: counters, and flags that are
//! set once or that alternate, and fixed-point positions that are kept as a whole and a fraction.

use super::{
    Reader,
    leaves::{MAX_STEPS, depth_of},
};
use crate::{
    condition::{Id, Kind, Node, Polynomial},
    ir::{
        arith::{Sign, Wrap},
        loops::Loop,
        ops::OpKind,
    },
    machine::{Operator, ScalarType},
    mlir::Value,
    partition::Dimension,
};

impl Reader {
    pub(super) fn loop_argument(&mut self, value: Value, ty: ScalarType) -> Option<Id> {
        let it = Loop::new(value.block().parent()?)?;
        let dimension = self.dimension(it)?;
        if value == it.index() {
            return Some(self.graph.resize(Operator::Extend, dimension.index, ty));
        } else if !it.is_sequential() || !ty.is_integer() {
            return None;
        }
        let unknown = self.opaque(value, ty);
        self.bind(value, unknown);
        self.carried(value, it, &dimension).or(Some(unknown))
    }

    fn carried(&mut self, value: Value, it: Loop, dimension: &Dimension) -> Option<Id> {
        let position = value.position() - 1;
        let next = it.op.body().terminator().operand(position);
        let start = it.header().inits[position];
        if let Some(increment) = self.increment(value, next, MAX_STEPS)
            && self.graph.ty(increment) != ScalarType::BOOL
        {
            let (start, ty) = (self.read(start)?, self.graph.ty(increment));
            // A counter that would be poison if it wrapped needs no guard against that.
            let is_exact = next.definition().is_some_and(|op| {
                Wrap::of(op).nsw && op.is(OpKind::AddI) && op.operands().contains(&value)
            });
            if is_exact && ty.bits() <= 32 && self.graph.as_int(increment).is_none() {
                let trips = self.trips_so_far(dimension, ScalarType::I64)?;
                let gain = self.graph.times(trips, increment).ok()?;
                let mut sum = Node::new(
                    Kind::Apply(Operator::Truncate),
                    ty,
                    &[self.graph.plus(start, gain).ok()?],
                );
                sum.nsw = true;
                return Some(self.graph.add(sum));
            }
            let trips = self.trips_so_far(dimension, ty)?;
            let gain = self.graph.apply(Operator::Mul, &[trips, increment]);
            return Some(self.graph.apply(Operator::Add, &[start, gain]));
        }
        if let Some(later) = self.invariant(next, value) {
            let (start, is_later) =
                (self.read(start)?, self.graph.less(dimension.lower, dimension.index));
            return Some(self.graph.select(is_later, later, start));
        }

        if let Some(part) = self.fixed_point(value, it, dimension) {
            return Some(part);
        }

        // Applied twice, these give the value back.
        let definition = next.definition()?;
        let (op, other) = match (definition.kind(), &definition.operands()[..]) {
            (OpKind::XOrI, &[a, b] | &[b, a]) if b == value => (Operator::Xor, a),
            (OpKind::SubI, &[a, b]) if b == value => (Operator::Sub, a),
            _ => return None,
        };
        let (other, start) = (self.invariant(other, value)?, self.read(start)?);
        let flipped = self.graph.apply(op, &[other, start]);
        let operands =
            [self.trips_so_far(dimension, ScalarType::I64)?, self.graph.int(ScalarType::I64, 1)];
        let parity = self.graph.apply(Operator::And, &operands);
        let is_odd = self.graph.apply(Operator::Eq, &[parity, operands[1]]);
        Some(self.graph.select(is_odd, flipped, start))
    }

    /// The whole part of `fraction += step; whole += fraction >> bits; fraction &= mask`.
    fn fixed_point(&mut self, value: Value, it: Loop, dimension: &Dimension) -> Option<Id> {
        let next_of = |value: Value| it.op.body().terminator().operand(value.position() - 1);
        let start_of = |value: Value| it.header().inits[value.position() - 1];
        let update = next_of(value).definition()?;
        let carry = match (update.kind(), &update.operands()[..]) {
            (OpKind::AddI, &[a, b] | &[b, a]) if a == value => b.definition()?,
            _ => return None,
        };
        let extension = Sign::of_extension(carry);
        let shift = if extension.is_some() { carry.operand(0).definition()? } else { carry };
        let sum = shift.operands().first()?.defined_by(OpKind::AddI)?;
        let is_carried = |part: &Value| {
            part.definition().is_none() && part.block() == it.op.body() && part.position() > 0
        };
        let at = sum.operands().iter().position(is_carried)?;
        let (fraction, step) = (sum.operand(at), self.invariant(sum.operand(1 - at), value)?);
        let masking = next_of(fraction)
            .defined_by(OpKind::AndI)
            .filter(|op| op.operand(0) == sum.result(0))?;
        let one = masking
            .operand(1)
            .as_constant()?
            .checked_add(1)
            .filter(|&one| one > 1 && one.count_ones() == 1)?;
        let (first, start) = (self.read(start_of(fraction))?, self.read(start_of(value))?);
        let (ty, is_later) =
            (self.graph.ty(start), self.graph.less(dimension.lower, dimension.index));
        let is_fraction = self.graph.interval(first).lo >= 0 && self.graph.interval(first).hi < one;

        // A sum that overflowed would lose part of the carry.
        let sign = match shift.kind() {
            OpKind::ShRSI => Sign::Signed,
            OpKind::ShRUI => Sign::Unsigned,
            _ => return None,
        };
        let is_carry = shift.operand(1).as_constant() == Some(one.ilog2().into());
        (is_carry && (extension != Some(Sign::Unsigned) || sign == Sign::Unsigned)).then_some(())?;
        let [first_read, step] = [first, step].map(|id| match sign {
            Sign::Signed => Some(id),
            Sign::Unsigned => self.graph.as_unsigned(id).ok(),
        });
        let (first_read, step, bits) = (first_read?, step?, self.graph.ty(first).bits());
        let has_room =
            bits <= 32 && is_fraction && self.graph.interval(step).hi + one <= sign.range(bits).1;
        (bits <= 32 && (Wrap::of(sum).is_never_as(sign) || has_room)).then_some(())?;

        let trips = self.trips_so_far(dimension, ScalarType::I64)?;
        let gain = self.graph.times(trips, step).ok()?;
        let (total, one) = (self.graph.plus(first_read, gain).ok()?, self.graph.number(one));
        let carried = self.graph.widened(Operator::FloorDiv, total, one);
        let carried = self.graph.resize(Operator::Extend, carried, ty);
        let later = self.graph.apply(Operator::Add, &[start, carried]);
        Some(if is_fraction { later } else { self.graph.select(is_later, later, start) })
    }

    /// The number of iterations before this one, wrapped to `ty`.
    pub(super) fn trips_so_far(&mut self, dimension: &Dimension, ty: ScalarType) -> Option<Id> {
        let graph = &mut self.graph;
        let travelled =
            Polynomial::of(graph, dimension.index).minus(&Polynomial::of(graph, dimension.lower));
        let travelled = travelled.and_then(|distance| distance.exact(graph)).ok()?;
        let trips = graph.widened(Operator::FloorDiv, travelled, dimension.step);
        Some(graph.resize(Operator::Extend, trips, ty))
    }

    /// `next - counter`, if `next` is the counter with invariants added and subtracted.
    fn increment(&mut self, counter: Value, next: Value, steps: u32) -> Option<Id> {
        if next == counter {
            return Some(self.graph.int(self.type_of(counter.ty())?, 0));
        }
        let definition = next.definition()?;
        let op = definition.row().meaning?;
        let amounts: &[usize] = match op {
            Operator::Add => &[1, 0],
            Operator::Sub => &[1],
            _ => return None,
        };
        let amount = |&at: &usize| Some((at, self.invariant(definition.operand(at), counter)?));
        let (at, amount) = amounts.iter().find_map(amount)?;
        let earlier = self.increment(counter, definition.operand(1 - at), steps.checked_sub(1)?)?;
        Some(self.graph.apply(op, &[earlier, amount]))
    }

    /// `value`, if it does not change in the loop that has `carried` as an argument.
    fn invariant(&mut self, value: Value, carried: Value) -> Option<Id> {
        let depth = depth_of(carried, &mut 0);
        (depth_of(value, &mut { MAX_STEPS }) < depth).then_some(())?;
        self.read(value).filter(|&id| self.graph.depth(id) < depth)
    }
}
