//! Partitions a condition on integers, with no IR at hand.

use crate::condition::{Dependence, Graph, Id, Variable};
use crate::machine::{Interval, Op, Range, Type};
use crate::partition::boxes::{self, Cuboid, Oracle};
use std::{cell::RefCell, ops, ops::RangeInclusive};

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
        let any = Variable::new(Type::I64, Dependence::index(1));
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

/// A 64-bit integer that is computed from the variables of [`partition`].
///
/// `+`, `-` and `*` take another or an `i64`, and wrap.
#[derive(Clone, Copy, Debug)]
pub struct Integer<'a>(Expression<'a>);

/// A comparison of [`Integer`]s, or several that are joined by `&`, `|` and `!`.
#[derive(Clone, Copy, Debug)]
pub struct Condition<'a>(Expression<'a>);

#[derive(Clone, Copy, Debug)]
pub struct Expression<'a> {
    graph: &'a RefCell<Graph>,
    id: Id,
}

impl Expression<'_> {
    fn apply(self, op: Op, other: Self) -> Self {
        Self { id: self.graph.borrow_mut().apply(op, &[self.id, other.id]), ..self }
    }
}

/// An [`Integer`] or an `i64`.
pub trait Operand<'a> {
    fn beside(self, other: Expression<'a>) -> Expression<'a>;
}

impl<'a> Operand<'a> for Integer<'a> {
    fn beside(self, _: Expression<'a>) -> Expression<'a> {
        self.0
    }
}

impl<'a> Operand<'a> for i64 {
    fn beside(self, other: Expression<'a>) -> Expression<'a> {
        Expression { id: other.graph.borrow_mut().int(Type::I64, self.into()), ..other }
    }
}

/// Signed comparisons with another integer or an `i64`. `!` gives the other three.
impl<'a> Integer<'a> {
    /// The condition that this is less than `other`.
    pub fn lt(self, other: impl Operand<'a>) -> Condition<'a> {
        Condition(self.0.apply(Op::Lt, other.beside(self.0)))
    }

    /// The condition that this is greater than `other`.
    pub fn gt(self, other: impl Operand<'a>) -> Condition<'a> {
        Condition(other.beside(self.0).apply(Op::Lt, self.0))
    }

    /// The condition that this equals `other`.
    pub fn equals(self, other: impl Operand<'a>) -> Condition<'a> {
        Condition(self.0.apply(Op::Eq, other.beside(self.0)))
    }
}

macro_rules! arithmetic {
    ($($op:ident $method:ident),*) => {$(
        impl<'a, T: Operand<'a>> ops::$op<T> for Integer<'a> {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                Self(self.0.apply(Op::$op, other.beside(self.0)))
            }
        }
    )*};
}
arithmetic!(Add add, Sub sub, Mul mul);

impl ops::BitAnd for Condition<'_> {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0.apply(Op::And, other.0))
    }
}

impl ops::BitOr for Condition<'_> {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0.apply(Op::Or, other.0))
    }
}

impl ops::Not for Condition<'_> {
    type Output = Self;

    fn not(self) -> Self {
        Self(Expression { id: self.0.graph.borrow_mut().not(self.0.id), ..self.0 })
    }
}
