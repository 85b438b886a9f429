//! One lane of a vector, at coordinates that may be any terms.

use super::{Origin, Translated, Translator, leaves::Key};
use crate::{
    ir::{arith::Sign, ops::OpKind},
    machine::{Operator, ScalarType},
    mlir::{self, Attribute, Value},
    verify::term::Term,
};
use itertools::Itertools;

/// The most elements of a constant that is looked through.
const MAX_ELEMENTS: i64 = 1 << 10;

impl Translator {
    /// The coordinates of any one lane of `value`, and the condition that they are in its shape.
    pub fn any_lane(&mut self, value: Value) -> Option<(Vec<Term>, Term)> {
        let shape = if value.ty().is_vector() { value.ty().lanes()? } else { Vec::new() };
        if shape.is_empty() {
            return Some((Vec::new(), self.terms.bool(true)));
        }
        let lane = self.leaf(Key::Lane(value), value, Origin::Input, self.index, &[]);
        let exists = self.terms.with(Operator::LtU, lane, shape.iter().product::<i64>().into());
        Some((self.coordinates(lane, &shape), exists))
    }

    /// A lane of the result of an operation of the vector dialect.
    pub(super) fn shuffled(&mut self, op: mlir::Op, at: &[Term]) -> Option<Translated> {
        let (zero, integers) =
            (self.terms.int(self.index, 0), |name| op.attribute(name)?.as_integers());
        let source = || op.operand(0).ty().lanes();
        let from = match op.kind() {
            OpKind::Step => return Some(self.defined(at[0])),
            OpKind::CreateMask => {
                let sizes = self.read_all(&op.operands())?;
                return Some(self.is_within(at, &sizes));
            }
            OpKind::ConstantMask => {
                let sizes = integers("mask_dim_sizes")?
                    .into_iter()
                    .map(|it| self.int(self.index, it.into()));
                let sizes = sizes.collect_vec();
                return Some(self.is_within(at, &sizes));
            }
            OpKind::Broadcast if !op.operand(0).ty().is_vector() => Vec::new(),
            OpKind::Broadcast => {
                let shape = source()?;
                let kept = at[at.len() - shape.len()..].iter().zip(shape);
                kept.map(|(&at, count)| if count == 1 { zero } else { at }).collect()
            }
            OpKind::Transpose => {
                integers("permutation")?.into_iter().zip(at).sorted().map(|it| *it.1).collect()
            }
            OpKind::ShapeCast => {
                let lane = self.flattened(at, &op.result(0).ty().lanes()?);
                self.coordinates(lane, &source()?)
            }
            OpKind::VectorExtract => {
                let outer =
                    integers("static_position").filter(|all| all.iter().all(|&it| it >= 0))?;
                outer
                    .into_iter()
                    .map(|it| self.terms.int(self.index, it.into()))
                    .chain(at.to_vec())
                    .collect()
            }
            _ => return None,
        };
        self.read_lane(op.operand(0), &from)
    }

    /// A mask without dimensions has one lane, and one size.
    fn is_within(&mut self, at: &[Term], sizes: &[Translated]) -> Translated {
        let at = at.iter().copied().chain([self.terms.int(self.index, 0)]);
        let below = |(at, &size)| {
            let at = self.defined(at);
            self.apply(Operator::Lt, at, size)
        };
        let sides = at.zip(sizes).map(below).collect();
        self.all(sides)
    }

    /// An element of a dense constant: a line through the first elements, plus what it misses by.
    pub(super) fn element(
        &mut self,
        value: Attribute,
        shape: &[i64],
        at: &[Term],
        ty: ScalarType,
    ) -> Option<Term> {
        (ty.is_integer() && shape.iter().product::<i64>() <= MAX_ELEMENTS).then_some(())?;
        let points = shape.iter().map(|&count| 0..count).multi_cartesian_product();
        let elements: Vec<_> =
            points.map(|point| value.element(&point)?.as_integer()).collect::<Option<_>>()?;
        let slope = elements.get(1).map_or(0, |second| second.wrapping_sub(elements[0]));
        let (lane, terms) = (self.flattened(at, shape), &mut self.terms);
        let narrow = terms.resize(lane, Sign::Signed, ty);
        let rise = terms.with(Operator::Mul, narrow, slope);
        let mut element = terms.with(Operator::Add, rise, elements[0]);
        for (number, &value) in (0..).zip(&elements) {
            if ty.wrap(slope.wrapping_mul(number).wrapping_add(elements[0])) != value {
                let arms = [terms.with(Operator::Eq, lane, number), terms.int(ty, value), element];
                element = terms.apply(Operator::Select, arms);
            }
        }
        Some(element)
    }

    fn flattened(&mut self, at: &[Term], shape: &[i64]) -> Term {
        at.iter().zip(shape).fold(self.terms.int(self.index, 0), |outer, (&at, &count)| {
            let start = self.terms.with(Operator::Mul, outer, count.into());
            self.terms.apply(Operator::Add, [start, at])
        })
    }

    fn coordinates(&mut self, mut lane: Term, shape: &[i64]) -> Vec<Term> {
        let mut at = Vec::new();
        for &count in shape.iter().skip(1).rev() {
            at.insert(0, self.terms.with(Operator::Mod, lane, count.into()));
            lane = self.terms.with(Operator::FloorDiv, lane, count.into());
        }
        shape.first().map(|_| lane).into_iter().chain(at).collect()
    }
}
