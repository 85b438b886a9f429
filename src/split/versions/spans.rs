//! Bounds, computed before a nest, on all the values that something takes inside it.
//!
//! This is interval arithmetic at run time, in 64 bits. Each span knows how many bits its ends can
//! have. Where that would not do, or where the program's own arithmetic might wrap, the guard gets
//! one more condition: that the ends are small.

use super::{memory, probes::origin};
use crate::{
    ir::{
        arith::{Predicate, Sign, Wrap},
        emit,
        ops::OpKind,
    },
    machine::{
        self,
        Operator::{
            Add, And, Div, DivU, FloorDiv, Max, MaxU, Min, MinU, Mul, Rem, RemU, Shl, Shr, ShrU,
            Sub,
        },
    },
    mlir::{Builder, Op, Type, Value},
    raise::pointers,
};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// A value of unknown origin is bounded by its type only if that is this narrow. Any wider span
/// would cover so much that the guard never passed.
const MAX_DATA_BITS: u32 = 16;
/// How many values one nest's spans may look at.
const MAX_VALUES: u32 = 1024;

/// `base + lo ..= base + hi`, with integers read as signed.
#[derive(Clone, Copy, Debug)]
pub struct Footprint {
    /// An invariant pointer or memref, or a carried value whose step is being worked out.
    pub base: Option<Value>,
    pub lo: Value,
    pub hi: Value,
    /// Both ends fit a signed integer of so many bits.
    bits: u32,
}

pub struct Spans {
    root: Op,
    builder: Builder,
    word: Type,
    index_bits: u32,
    known: FxHashMap<Value, Option<Footprint>>,
    copies: FxHashMap<Value, Option<Value>>,
    /// The carried values that are bases for now.
    open: Vec<Value>,
    budget: u32,
    /// The spans are right only if these hold.
    pub conditions: Vec<Value>,
}

impl Spans {
    pub fn new(root: Op, index_bits: u32) -> Self {
        Self {
            root,
            builder: Builder::before(root),
            word: root.context().integer_type(64),
            index_bits,
            known: FxHashMap::default(),
            copies: FxHashMap::default(),
            open: Vec::new(),
            budget: MAX_VALUES,
            conditions: Vec::new(),
        }
    }

    /// The bytes that a load or a store may touch.
    pub fn bytes(&mut self, access: Op) -> Option<Footprint> {
        let address = memory::address(access);
        let size = match memory::length(access) {
            Some(length) => self.plain(length).map(|it| self.natural(it))?,
            None => memory::size(access).map(|it| self.constant(it, it))?,
        };
        let first = if pointers::is_pointer(address[0]) {
            self.of(address[0])?
        } else {
            let element = self.element(address[0], &address[1..])?;
            Footprint { base: self.invariant(address[0]), ..self.product(element, size) }
        };
        let last = self.apply(Max, self.apply(Sub, size.hi, self.number(1)), self.number(0));
        let all = self
            .sum(first, Footprint { lo: self.number(0), hi: last, ..size })
            .filter(|it| it.base.is_some())?;
        Some(self.narrow(all, self.index_bits.min(64) - 2))
    }

    /// The position of an element in a memref whose rows follow one another.
    fn element(&mut self, buffer: Value, indices: &[Value]) -> Option<Footprint> {
        let (buffer, builder) =
            (self.invariant(buffer).filter(|it| it.ty().is_dense())?, self.builder);
        let mut position = self.constant(0, 0);
        for (axis, &index) in indices.iter().enumerate() {
            let axis = builder.integer(index.ty(), axis as i128);
            let length =
                self.point(builder.op(OpKind::MemRefDim, &[buffer, axis]).value(index.ty()))?;
            let inside = Footprint {
                lo: self.number(0),
                hi: self.apply(Sub, length.hi, self.number(1)),
                ..length
            };
            let (rows, index) = (self.product(position, length), self.of(index).unwrap_or(inside));
            position = self.sum(rows, index)?;
        }
        Some(position)
    }

    pub fn number(&self, value: i128) -> Value {
        self.builder.integer(self.word, value)
    }

    fn constant(&self, lo: i128, hi: i128) -> Footprint {
        let bits = |it: i128| 129 - it.max(!it).leading_zeros();
        let low = self.number(lo);
        Footprint {
            base: None,
            lo: low,
            hi: if lo == hi { low } else { self.number(hi) },
            bits: bits(lo).max(bits(hi)),
        }
    }

    /// One operation on words, folded where it can be.
    pub fn apply(&self, op: machine::Operator, a: Value, b: Value) -> Value {
        match (op, a.as_constant(), b.as_constant()) {
            (Add, Some(a), Some(b)) => self.number(a + b),
            (Sub, Some(a), Some(b)) => self.number(a - b),
            (Mul, Some(a), Some(b)) => self.number(a * b),
            (Min, Some(a), Some(b)) => self.number(a.min(b)),
            (Max, Some(a), Some(b)) => self.number(a.max(b)),
            (Add | Sub, _, Some(0)) | (Mul, _, Some(1)) | (Mul, Some(0), _) => a,
            (Add, Some(0), _) | (Mul, Some(1), _) | (Mul, _, Some(0)) => b,
            (Min | Max, ..) if a == b => a,
            _ => emit::binary(self.builder, op, a, b),
        }
    }

    /// A copy of `value` before the root, if it is the same throughout.
    pub fn invariant(&mut self, value: Value) -> Option<Value> {
        let value = origin(value, self.root);
        if !value.is_inside(self.root) {
            return Some(value);
        } else if let Some(&known) = self.copies.get(&value) {
            return known;
        }
        let copy = value.definition().filter(|&op| memory::is_pure(op)).and_then(|op| {
            let operands: Vec<_> =
                op.operands().into_iter().map(|it| self.invariant(it)).collect::<Option<_>>()?;
            let copy = self.builder.copy(op);
            copy.set_operands(&operands);
            Some(copy.result(value.position()))
        });
        self.copies.insert(value, copy);
        copy
    }

    fn bits_of(&self, value: Value) -> Option<u32> {
        value
            .ty()
            .integer_bits()
            .or(value.ty().is_index().then_some(self.index_bits))
            .filter(|&bits| bits <= 64)
    }

    fn point(&mut self, value: Value) -> Option<Footprint> {
        if pointers::is_pointer(value) {
            return Some(Footprint { base: Some(value), ..self.constant(0, 0) });
        } else if let Some(constant) = value.as_constant().filter(|_| self.bits_of(value).is_some())
        {
            return Some(self.constant(constant, constant));
        }
        let (bits, mut wide) = (self.bits_of(value)?, value);
        if value.ty() != self.word {
            let kind = if value.ty().is_index() { OpKind::IndexCast } else { OpKind::ExtSI };
            wide = self.builder.op(kind, &[value]).value(self.word);
        }
        let narrow = value.definition().filter(|&op| Sign::of_extension(op).is_some());
        let bits =
            narrow.and_then(|op| self.bits_of(op.operand(0))).map_or(bits, |it| bits.min(it + 1));
        let wide = emit::freeze(self.builder, wide);
        Some(Footprint { base: None, lo: wide, hi: wide, bits })
    }

    fn of(&mut self, value: Value) -> Option<Footprint> {
        if self.open.contains(&value) {
            return Some(Footprint { base: Some(value), ..self.constant(0, 0) });
        } else if let Some(&known) = self.known.get(&value).filter(|_| self.open.is_empty()) {
            return known;
        }
        self.budget = self.budget.checked_sub(1)?;
        let is_address = value.definition().is_some_and(|op| pointers::offset(op).is_some());
        let span = match (!is_address).then(|| self.invariant(value)).flatten() {
            Some(invariant) => self.point(invariant),
            None => self.varying(value).or_else(|| {
                let (least, greatest) =
                    Sign::Signed.range(self.bits_of(value).filter(|&it| it <= MAX_DATA_BITS)?);
                Some(self.constant(least, greatest))
            }),
        };
        if self.open.is_empty() {
            self.known.insert(value, span);
        }
        span
    }

    /// The span of an integer that does not depend on an open value.
    fn plain(&mut self, value: Value) -> Option<Footprint> {
        self.of(value).filter(|it| it.base.is_none())
    }

    fn varying(&mut self, value: Value) -> Option<Footprint> {
        let (at, owner) = (value.position(), value.definition().or(value.block().parent())?);
        let span = match (owner.kind(), value.definition()) {
            (OpKind::For, None) if at == 0 => return self.index(owner),
            (OpKind::For, None) => self.carried(owner, at - 1, false)?,
            (OpKind::For, Some(_)) => self.carried(owner, at, true)?,
            (_, None) => return None,
            (OpKind::If | OpKind::IndexSwitch, _) => {
                let yielded = owner
                    .regions()
                    .filter_map(|it| it.entry())
                    .map(|it| it.terminator().operand(at));
                return self.hull(&yielded.collect_vec());
            }
            (OpKind::Select, _) => return self.hull(&owner.operands()[1..]),
            (OpKind::LlvmGep, _) => {
                let (bytes, index) = pointers::offset(owner)?;
                let (base, count) = (
                    self.of(owner.operand(0))?,
                    index.map_or(Some(self.constant(1, 1)), |it| self.plain(it))?,
                );
                let offset = self.product(count, self.constant(bytes, bytes));
                return self.sum(base, offset);
            }
            _ if Wrap::of(owner).nsw && !owner.is(OpKind::TruncI) => return self.arithmetic(owner),
            _ => self.arithmetic(owner)?,
        };
        // Sums are right modulo the type's size, so only the last of a chain must not wrap.
        Some(match self.bits_of(value).filter(|_| span.base.is_none()) {
            Some(bits) => self.narrow(span, bits),
            None => span,
        })
    }

    fn index(&mut self, op: Op) -> Option<Footprint> {
        let (mut lower, mut upper) = (self.plain(op.operand(0))?, self.plain(op.operand(1))?);
        if Sign::of_loop(op) == Sign::Unsigned {
            (lower, upper) = (self.natural(lower), self.natural(upper));
        }
        let last = self.apply(Sub, upper.hi, self.number(1));
        Some(Footprint {
            base: None,
            lo: lower.lo,
            hi: self.apply(Max, lower.lo, last),
            bits: lower.bits.max(upper.bits),
        })
    }

    /// A value that a loop advances, within the loop or also after it.
    fn carried(&mut self, op: Op, at: usize, is_result: bool) -> Option<Footprint> {
        let (start, argument) = (self.of(op.operand(3 + at))?, op.body().argument(1 + at));
        self.open.push(argument);
        let next = self.of(op.body().terminator().operand(at));
        self.open.pop();
        let step = Footprint { base: None, ..next.filter(|it| it.base == Some(argument))? };
        let indices = self.index(op)?;
        let indices = self.narrow(indices, 62);
        let mut trips = self.apply(Sub, indices.hi, indices.lo);
        if let Some(stride) = op.operand(2).as_constant().filter(|&it| it > 1) {
            trips = self.apply(DivU, trips, self.number(stride));
        }
        let trips = self.apply(Add, trips, self.number(is_result.into()));
        let travelled = self.product(
            step,
            Footprint { base: None, lo: self.number(0), hi: trips, bits: indices.bits + 2 },
        );
        self.sum(start, travelled)
    }

    fn arithmetic(&mut self, op: Op) -> Option<Footprint> {
        let operands = op.operands();
        let constant =
            operands.get(1).and_then(|it| it.as_constant()).filter(|it| (0..1 << 62).contains(it));
        let meaning = op.row().meaning;
        let ends = |this: &Self, op, a: Footprint, b: Footprint| Footprint {
            base: None,
            lo: this.apply(op, a.lo, b.lo),
            hi: this.apply(op, a.hi, b.hi),
            bits: a.bits.max(b.bits),
        };
        Some(match (op.kind(), meaning, constant) {
            (OpKind::ExtSI | OpKind::IndexCast, ..)
                if self.bits_of(operands[0]) <= self.bits_of(op.result(0)) =>
            {
                self.plain(operands[0])?
            }
            (OpKind::TruncI | OpKind::IndexCast, ..) => self.plain(operands[0])?,
            (OpKind::ExtUI | OpKind::IndexCastUI, ..) => match self.bits_of(operands[0])? {
                bits @ ..=MAX_DATA_BITS => self.constant(0, Sign::Unsigned.range(bits).1),
                _ => self.plain(operands[0]).map(|it| self.natural(it))?,
            },
            (_, Some(Add), _) => {
                let (a, b) = (self.of(operands[0])?, self.of(operands[1])?);
                self.sum(a, b)?
            }
            (_, Some(Sub), _) => {
                let (a, b) = (self.of(operands[0])?, self.plain(operands[1])?);
                let negated = self.product(b, self.constant(-1, -1));
                self.sum(a, negated)?
            }
            (_, Some(And), Some(mask)) => self.constant(0, mask),
            (_, Some(Shl), Some(amount @ ..62)) => {
                let a = self.plain(operands[0])?;
                self.product(a, self.constant(1 << amount, 1 << amount))
            }
            (_, Some(op @ (Shr | ShrU)), Some(..64))
            | (_, Some(op @ (Div | DivU | FloorDiv)), Some(1..)) => {
                let (a, b) = (self.plain(operands[0])?, self.plain(operands[1])?);
                let a = if matches!(op, ShrU | DivU) { self.natural(a) } else { a };
                ends(self, op, a, b)
            }
            (_, Some(op @ (Rem | RemU)), _) => {
                let divisor = self.plain(operands[1]).map(|it| self.natural(it))?;
                let hi = self.apply(Sub, divisor.hi, self.number(1));
                Footprint {
                    lo: if op == Rem {
                        self.apply(Sub, self.number(0), hi)
                    } else {
                        self.number(0)
                    },
                    hi,
                    ..divisor
                }
            }
            (_, Some(op @ (Mul | Min | Max | MinU | MaxU)), _) => {
                let (mut a, mut b) = (self.plain(operands[0])?, self.plain(operands[1])?);
                if matches!(op, MinU | MaxU) {
                    (a, b) = (self.natural(a), self.natural(b));
                }
                match op {
                    Mul => self.product(a, b),
                    _ => ends(self, if matches!(op, Min | MinU) { Min } else { Max }, a, b),
                }
            }
            _ => return None,
        })
    }

    fn hull(&mut self, values: &[Value]) -> Option<Footprint> {
        let defined = values.iter().filter(|it| it.defined_by(OpKind::Poison).is_none());
        let spans: Vec<_> = defined.map(|&it| self.of(it)).collect::<Option<_>>()?;
        spans
            .iter()
            .map(|it| it.base)
            .all_equal()
            .then(|| spans.into_iter().reduce(|a, b| self.cover(a, b)))?
    }

    /// The least span that covers two with the same base.
    pub fn cover(&self, a: Footprint, b: Footprint) -> Footprint {
        Footprint {
            lo: self.apply(Min, a.lo, b.lo),
            hi: self.apply(Max, a.hi, b.hi),
            bits: a.bits.max(b.bits),
            ..a
        }
    }

    fn sum(&mut self, a: Footprint, b: Footprint) -> Option<Footprint> {
        (a.base.is_none() || b.base.is_none()).then_some(())?;
        let is_zero = |it: Footprint| it.lo == it.hi && it.lo.as_constant() == Some(0);
        let (a, b) =
            if a.bits.max(b.bits) < 64 { (a, b) } else { (self.narrow(a, 60), self.narrow(b, 60)) };
        let bits = a.bits.max(b.bits) + u32::from(!is_zero(a) && !is_zero(b));
        Some(Footprint {
            base: a.base.or(b.base),
            lo: self.apply(Add, a.lo, b.lo),
            hi: self.apply(Add, a.hi, b.hi),
            bits,
        })
    }

    fn product(&mut self, a: Footprint, b: Footprint) -> Footprint {
        let (mut small, mut large) = if a.bits <= b.bits { (a, b) } else { (b, a) };
        if small.bits + large.bits > 64 {
            small = self.narrow(small, 32);
            large = self.narrow(large, 64 - small.bits);
        }
        let factor = |it: Footprint| it.lo.as_constant().filter(|_| it.lo == it.hi);
        if let Some((by, span)) =
            [(small, large), (large, small)].into_iter().find(|it| factor(it.0).is_some())
        {
            let [a, b] = [span.lo, span.hi].map(|end| self.apply(Mul, end, by.lo));
            let (lo, hi) = if factor(by) < Some(0) { (b, a) } else { (a, b) };
            return Footprint {
                base: None,
                lo,
                hi: if span.lo == span.hi { lo } else { hi },
                bits: small.bits + large.bits,
            };
        }
        let corners = [small.lo, small.hi]
            .into_iter()
            .dedup()
            .cartesian_product([large.lo, large.hi].into_iter().dedup().collect_vec());
        let corners = corners.map(|(a, b)| self.apply(Mul, a, b)).collect_vec();
        let [lo, hi] =
            [Min, Max].map(|op| corners[1..].iter().fold(corners[0], |a, &b| self.apply(op, a, b)));
        Footprint { base: None, lo, hi, bits: small.bits + large.bits }
    }

    /// Requires that a span fits a signed integer of `bits` bits.
    fn narrow(&mut self, span: Footprint, bits: u32) -> Footprint {
        if span.bits > bits {
            let (least, greatest) = Sign::Signed.range(bits);
            self.require(self.number(least), span.lo);
            self.require(span.hi, self.number(greatest));
        }
        Footprint { bits: span.bits.min(bits), ..span }
    }

    /// Requires that a span has no negative value, so that it means the same read as unsigned.
    fn natural(&mut self, span: Footprint) -> Footprint {
        self.require(self.number(0), span.lo);
        span
    }

    fn require(&mut self, small: Value, large: Value) {
        if small.as_constant().zip(large.as_constant()).is_none_or(|(small, large)| small > large) {
            self.conditions.push(Predicate::at_most(Sign::Signed).build(
                self.builder,
                small,
                large,
            ));
        }
    }
}
