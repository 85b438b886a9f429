//! Partitions a condition on integers into boxes, with no IR at hand.

use super::{Condition, Integer, expression::Expression};
use crate::condition::{Dependence, Graph, Variable};
use crate::machine::{Interval, Range, ScalarType};
use crate::partition::boxes::{self, Cuboid, Oracle};
use std::{cell::RefCell, ops::RangeInclusive};

/// A box of points, and the value of a condition in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region<const N: usize> {
    /// The values of each variable.
    pub sides: [RangeInclusive<i64>; N],
    /// The value at every point, or `None` if intervals could not prove one.
    pub value: Option<bool>,
}

/// Cuts `domain` into at most `max_regions` boxes, in as much of which as possible `condition` has
/// a known value. This is `strategy=boxes`.
///
/// The regions are disjoint, cover the domain, and come in the order of their first points. An
/// empty domain has none, and any other has at least one.
///
/// ```
/// use loopsplit::{Region, partition};
///
/// let regions = partition([-10..=10, -5..=5], 16, |[x, y]| x.gt(0) & y.gt(0));
/// assert_eq!(regions, [
///     Region { sides: [-10..=0, -5..=5], value: Some(false) },
///     Region { sides: [1..=10, -5..=0], value: Some(false) },
///     Region { sides: [1..=10, 1..=5], value: Some(true) },
/// ]);
/// ```
///
/// No point is visited, and it does not matter how a polynomial is written:
///
/// ```
/// let billion = 1_000_000_000;
/// let regions = loopsplit::partition([-billion..=billion], 3, |[x]| (x * x - x * 20).lt(-91));
/// assert_eq!((regions[1].sides[0].clone(), regions[1].value), (8..=12, Some(true)));
/// ```
pub fn partition<const N: usize>(
    domain: [RangeInclusive<i64>; N],
    max_regions: usize,
    condition: impl for<'a> FnOnce([Integer<'a>; N]) -> Condition<'a>,
) -> Vec<Region<N>> {
    if domain.iter().any(RangeInclusive::is_empty) {
        return Vec::new();
    }
    let sides = domain.map(|side| Interval::new((*side.start()).into(), (*side.end()).into()));
    let graph = RefCell::new(Graph::default());
    let axes = sides.map(|side| {
        let any = Variable::new(ScalarType::I64, Dependence::index(1));
        graph.borrow_mut().variable(Variable { range: Range::Int(side), ..any })
    });
    let Condition(Expression { id, .. }) =
        condition(axes.map(|id| Integer(Expression { graph: &graph, id })));

    let graph = graph.borrow();
    let oracle = Oracle::new(&graph, id, &axes).with_equal_forms();
    let region = |piece: boxes::Cell| {
        let side = |at: usize| piece.cuboid.0[at].lo as i64..=piece.cuboid.0[at].hi as i64;
        Region { sides: std::array::from_fn(side), value: piece.value }
    };
    boxes::partition(&oracle, &Cuboid(sides.into()), max_regions).into_iter().map(region).collect()
}
