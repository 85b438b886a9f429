//! Solves a condition on integers for its last variable, with no IR at hand.

use super::{Condition, Integer, Region, expression::Expression};
use crate::{
    condition::{Dependence, Graph, Id, Variable},
    machine::{Interval, Range, ScalarType},
    partition::{
        Dimension, Pattern,
        cuts::{self, Claim, Fact, Level, Literal, Test},
    },
    split::Policy,
};
use itertools::Itertools;
use std::{cell::RefCell, iter::successors, ops::RangeInclusive};

/// Where a condition changes value along its last variable, for any values of the others.
pub struct Cuts {
    graph: RefCell<Graph>,
    outer: Vec<(Id, RangeInclusive<i64>)>,
    along: RangeInclusive<i64>,
    fact: Fact,
}

/// Solves `condition` for the last variable of `domain`, or says why it cannot. This is
/// `strategy=cuts`. Unlike boxes, cuts follow a diagonal or a circle exactly.
///
/// ```
/// let disc = loopsplit::cuts([-9..=9, -9..=9], |[y, x]| (x * x + y * y).lt(26))?;
/// let inside = |y| disc.row(&[y]).find(|it| it.value == Some(true)).map(|it| it.sides);
/// assert_eq!([inside(0), inside(4), inside(6)], [Some([-5..=5]), Some([-3..=3]), None]);
///
/// let thirds = loopsplit::cuts([0..=i64::MAX], |[i]| (i % 3).equals(0))?;
/// let sides: Vec<_> = thirds.row(&[]).take(3).map(|region| region.sides).collect();
/// assert_eq!(sides, [[0..=0], [1..=2], [3..=3]]);
/// # Ok::<(), String>(())
/// ```
pub fn cuts<const N: usize>(
    domain: [RangeInclusive<i64>; N],
    condition: impl for<'a> FnOnce([Integer<'a>; N]) -> Condition<'a>,
) -> Result<Cuts, String> {
    let (along, others) = (domain.split_last())
        .filter(|_| !domain.iter().any(RangeInclusive::is_empty))
        .ok_or("the domain is empty")?;
    let mut graph = Graph::default();
    let parameter = |side: &RangeInclusive<i64>| {
        let range = Range::Int(Interval::new((*side.start()).into(), (*side.end()).into()));
        (
            graph.variable(Variable {
                range,
                ..Variable::new(ScalarType::I64, Dependence::data(0))
            }),
            side.clone(),
        )
    };
    let outer = others.iter().map(parameter).collect_vec();
    let [lower, upper, step] =
        [(*along.start()).into(), i128::from(*along.end()) + 1, 1].map(|it| graph.number(it));
    let index = graph.index(ScalarType::I64, Dependence::index(1), lower, upper);

    let cell = RefCell::new(graph);
    let variable = |at| {
        Integer(Expression { graph: &cell, id: outer.get(at).map_or(index, |it: &(Id, _)| it.0) })
    };
    let condition = condition(std::array::from_fn(variable)).0.id;
    let mut graph = cell.into_inner();
    let dimension = Dimension { index, lower, upper, step, is_unsigned: false, stated_trips: None };
    let level = Level::new(None, dimension);
    let test = Test { condition: graph.simplify(condition), level: 0, hint: None };
    let facts =
        cuts::partition(&mut graph, &[level], &[test], Policy::FewestTests.style()).remove(0);
    let fact = facts
        .map_err(|it| it.to_string())?
        .pop()
        .ok_or("the condition does not depend on the last variable")?;
    Ok(Cuts { graph: graph.into(), outer, along: along.clone(), fact })
}

impl Cuts {
    /// The pieces of the last variable's range, in order, where the others have the given values.
    /// A piece has no value where the condition's arithmetic may wrap.
    ///
    /// # Panics
    ///
    /// Unless `outer` has one value from the domain for each of the other variables.
    pub fn row(&self, outer: &[i64]) -> impl Iterator<Item = Region<1>> + use<'_> {
        let is_inside = self.outer.iter().zip(outer).all(|((_, side), it)| side.contains(it));
        assert!(is_inside && outer.len() == self.outer.len(), "{outer:?} is not in the domain");
        let (outer, last) = (outer.to_vec(), *self.along.end());
        let piece = move |start: i64| {
            let (value, length) = self.piece(&outer, start.into());
            let end = length.saturating_add(i128::from(start) - 1).min(last.into());
            Region { sides: [start..=end as i64], value }
        };
        let first = piece(*self.along.start());
        let next =
            move |it: &Region<1>| (*it.sides[0].end() < last).then(|| piece(it.sides[0].end() + 1));
        successors(Some(first), next).coalesce(|a, b| match a.value == b.value {
            true => Ok(Region { sides: [*a.sides[0].start()..=*b.sides[0].end()], ..a }),
            false => Err((a, b)),
        })
    }

    /// The value at `index`, and a number of points from there that share it.
    fn piece(&self, outer: &[i64], index: i128) -> (Option<bool>, i128) {
        let mut length = i128::MAX;
        let mut at = |pattern: &Pattern| {
            let (position, end) = pattern.cycle.map_or((index, i128::MAX), |cycle| {
                let period = self.value(cycle.period, outer);
                ((index - self.value(cycle.origin, outer)).rem_euclid(period), period)
            });
            let cuts = pattern.cuts.iter().map(|&cut| self.value(cut, outer));
            let (piece, cut) = cuts.chain([i128::MAX]).find_position(|&cut| cut > position).unzip();
            length = length.min(cut.unwrap_or(end).min(end).saturating_sub(position));
            pattern.pieces[piece?]
        };
        let value = match &self.fact.claim {
            _ if self.value(self.fact.guard, outer) == 0 => None,
            Claim::Pieces(pattern) => at(pattern),
            Claim::Twin(formula, value) => {
                let mut holds = |literal: &Literal| match literal {
                    Literal::Invariant(condition) => self.value(*condition, outer) != 0,
                    Literal::Pattern(pattern) => at(pattern) == Some(true),
                };
                Some(formula.iter().any(|literals| literals.iter().all(&mut holds)) == *value)
            }
        };
        (value, length)
    }

    fn value(&self, id: Id, outer: &[i64]) -> i128 {
        let graph = &mut *self.graph.borrow_mut();
        let images = self
            .outer
            .iter()
            .zip(outer)
            .map(|(it, &value)| (it.0, graph.int(ScalarType::I64, value.into())));
        let mut images = images.collect();
        let value = graph.rewrite(id, None, &mut images);
        graph.as_int(value).expect("a cut depends only on the other variables")
    }
}
