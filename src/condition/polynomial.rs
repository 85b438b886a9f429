//! Polynomials over the unbounded integers, whose factors are expressions read as signed.

use super::{Graph, Id};
use crate::machine::{Interval, Operator, ScalarType};
use itertools::{Itertools, iproduct};
use smallvec::SmallVec;

/// The most terms that a product may have before like terms are collected.
const MAX_TERMS: usize = 256;
/// How far [`Polynomial::of`] looks into an expression, in operations.
const MAX_READ: u32 = 64;

/// A value needs more than 128 bits, or a polynomial has too many terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooWide;

type Result<T> = std::result::Result<T, TooWide>;

/// A sorted list of factors. Proofs of order make and drop many, so short ones are not on the heap.
type Factors = SmallVec<[Id; 4]>;

/// Factors, each with a coefficient that is not zero, in the order of the factors.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(Vec<(Factors, i128)>);

/// Algebra.
impl Polynomial {
    pub fn constant(value: i128) -> Self {
        Self::term(value, &[])
    }

    pub fn term(coefficient: i128, factors: &[Id]) -> Self {
        let mut factors = Factors::from(factors);
        factors.sort();
        Self((coefficient != 0).then_some((factors, coefficient)).into_iter().collect())
    }

    /// The expression `id`, not looked into.
    pub fn factor(graph: &Graph, id: Id) -> Self {
        graph.as_int(id).map_or_else(|| Self::term(1, &[id]), Self::constant)
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&[Id], i128)> {
        self.0.iter().map(|(factors, coefficient)| (factors.as_slice(), *coefficient))
    }

    pub fn factors(&self) -> impl Iterator<Item = Id> {
        self.0.iter().flat_map(|term| &term.0).copied().sorted().dedup()
    }

    pub fn constant_term(&self) -> i128 {
        self.0.first().filter(|term| term.0.is_empty()).map_or(0, |term| term.1)
    }

    pub fn as_constant(&self) -> Option<i128> {
        self.0.iter().all(|term| term.0.is_empty()).then(|| self.constant_term())
    }

    /// `self + other * by`.
    pub fn plus_scaled(&self, other: &Self, by: i128) -> Result<Self> {
        let mut sum = Self(Vec::with_capacity(self.0.len() + other.0.len()));
        sum.0.extend_from_slice(&self.0);
        for (factors, coefficient) in other.terms() {
            sum.add_term(coefficient.checked_mul(by).ok_or(TooWide)?, factors)?;
        }
        Ok(sum)
    }

    pub fn plus(&self, other: &Self) -> Result<Self> {
        self.plus_scaled(other, 1)
    }

    pub fn minus(&self, other: &Self) -> Result<Self> {
        self.plus_scaled(other, -1)
    }

    pub fn offset(&self, by: i128) -> Result<Self> {
        let mut sum = self.clone();
        sum.add_term(by, &[]).map(|()| sum)
    }

    pub fn scaled(&self, by: i128) -> Result<Self> {
        Self::default().plus_scaled(self, by)
    }

    /// The polynomial that is at least zero exactly where this one is not.
    pub fn complement(&self) -> Result<Self> {
        self.scaled(-1)?.offset(-1)
    }

    pub fn times(&self, other: &Self) -> Result<Self> {
        if self.0.len() * other.0.len() > MAX_TERMS {
            return Err(TooWide);
        }
        let mut product = Self::default();
        for ((left, a), (right, b)) in iproduct!(&self.0, &other.0) {
            let factors: Factors = left.iter().merge(right).copied().collect();
            product.add_term(a.checked_mul(*b).ok_or(TooWide)?, &factors)?;
        }
        Ok(product)
    }

    /// The terms with each coefficient replaced by `map` of the term.
    pub fn map_coefficients(&self, map: impl Fn(&[Id], i128) -> i128) -> Self {
        let terms =
            self.terms().map(|(factors, coefficient)| (factors.into(), map(factors, coefficient)));
        Self(terms.filter(|&(_, coefficient)| coefficient != 0).collect())
    }

    /// The coefficient of each power of `factor`, from the zeroth up.
    pub fn powers_of(&self, factor: Id) -> Vec<Self> {
        let mut powers = vec![Self::default()];
        for (factors, coefficient) in self.terms() {
            let others: Factors =
                factors.iter().copied().filter(|&other| other != factor).collect();
            let power = factors.len() - others.len();
            powers.resize(powers.len().max(power + 1), Self::default());
            powers[power].add_term(coefficient, &others).expect("no two terms have these factors");
        }
        powers
    }

    fn add_term(&mut self, coefficient: i128, factors: &[Id]) -> Result<()> {
        match self.0.binary_search_by(|term| term.0[..].cmp(factors)) {
            Ok(at) => match self.0[at].1.checked_add(coefficient).ok_or(TooWide)? {
                0 => _ = self.0.remove(at),
                sum => self.0[at].1 = sum,
            },
            Err(_) if coefficient == 0 => {}
            Err(at) => self.0.insert(at, (factors.into(), coefficient)),
        }
        Ok(())
    }
}

pub fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a.wrapping_rem(b)) }
}

/// To and from expressions.
impl Polynomial {
    /// The value of `id`, with the sums and multiples that do not wrap taken apart.
    pub fn of(graph: &Graph, id: Id) -> Self {
        Self::read(graph, id, false, &mut { MAX_READ })
    }

    /// The value of `id` if nothing wraps. Good for estimates only.
    pub fn roughly(graph: &Graph, id: Id) -> Self {
        Self::read(graph, id, true, &mut { MAX_READ })
    }

    fn read(graph: &Graph, id: Id, rough: bool, fuel: &mut u32) -> Self {
        let whole = || Self::factor(graph, id);
        let Some(left) = fuel.checked_sub(1) else { return whole() };
        *fuel = left;
        let node = &graph[id];
        let mut read = |operand| Self::read(graph, operand, rough, fuel);
        let parts = match node.parts() {
            (Some(Operator::Extend), &[a]) => Ok(read(a)),
            (Some(Operator::ExtendU | Operator::Truncate), &[a]) if rough => Ok(read(a)),
            (Some(Operator::Truncate), &[a]) if graph.interval(a).fits(node.ty) => Ok(read(a)),
            _ if !rough && !node.nsw => return whole(),
            (Some(Operator::Add), &[a, b]) => read(a).plus(&read(b)),
            (Some(Operator::Sub), &[a, b]) => read(a).minus(&read(b)),
            (Some(Operator::Mul), &[a, b]) if graph.as_int(b).is_some() => read(a).times(&read(b)),
            _ => return whole(),
        };
        parts.unwrap_or_else(|TooWide| whole())
    }

    pub fn depth(&self, graph: &Graph) -> u32 {
        self.0.iter().flat_map(|term| &term.0).map(|&factor| graph.depth(factor)).max().unwrap_or(0)
    }

    pub fn interval(&self, graph: &Graph) -> Result<Interval> {
        let term = |factors: &[Id], coefficient| {
            factors.iter().try_fold(Interval::point(coefficient), |product, &id| {
                product.times(graph.interval(id))
            })
        };
        let sum = self.terms().try_fold(Interval::point(0), |sum, (factors, coefficient)| {
            sum.plus(term(factors, coefficient)?)
        });
        sum.ok_or(TooWide)
    }

    /// An expression with this value.
    pub fn exact(&self, graph: &mut Graph) -> Result<Id> {
        let mut sum = graph.number(0);
        for (factors, coefficient) in self.outermost_first(graph) {
            let magnitude = graph.number(coefficient.checked_abs().ok_or(TooWide)?);
            let term = factors
                .iter()
                .try_fold(magnitude, |product, &factor| graph.times(product, factor))?;
            sum = if coefficient < 0 { graph.minus(sum, term)? } else { graph.plus(sum, term)? };
        }
        Ok(sum)
    }

    /// An expression with this value, wrapped to `ty`.
    pub fn wrapped(&self, graph: &mut Graph, ty: ScalarType) -> Id {
        let mut sum = graph.int(ty, 0);
        for (factors, coefficient) in self.outermost_first(graph) {
            let mut term = graph.int(ty, 1);
            for &factor in factors {
                let factor = graph.resize(Operator::Extend, factor, ty);
                term = graph.apply(Operator::Mul, &[term, factor]);
            }
            let magnitude = graph.int(ty, coefficient.wrapping_abs());
            let term = graph.apply(Operator::Mul, &[term, magnitude]);
            sum = graph
                .apply(if coefficient < 0 { Operator::Sub } else { Operator::Add }, &[sum, term]);
        }
        sum
    }

    /// The condition that this is at least zero.
    pub fn is_not_negative(&self, graph: &mut Graph) -> Result<Id> {
        if graph.surely_not_negative(self) {
            return Ok(graph.bool(true));
        } else if graph.surely_not_negative(&self.complement()?) {
            return Ok(graph.bool(false));
        }
        let factors = self.terms().filter(|(factors, _)| !factors.is_empty());
        if let common @ 2.. = factors.fold(0, |common, (_, c)| gcd(common, c)).saturating_abs() {
            return self.map_coefficients(|_, c| c.div_euclid(common)).is_not_negative(graph);
        }
        // Terms go to the side where they are positive, so that `a < b` needs no wider type.
        let negative = self
            .map_coefficients(|factors, c| if c < 0 && !factors.is_empty() { c } else { 0 })
            .scaled(-1)?;
        let positive =
            self.map_coefficients(|factors, c| if c > 0 && !factors.is_empty() { c } else { 0 });
        let gap = Self::constant(self.constant_term());
        let (low, high, strict) = match self.constant_term() {
            -1 => (negative, positive, true),
            _ if negative.0.is_empty() => (negative.minus(&gap)?, positive, false),
            _ => (negative, positive.plus(&gap)?, false),
        };
        let (low, high) = (low.exact(graph)?, high.exact(graph)?);
        Ok(if strict { graph.less(low, high) } else { graph.at_most(low, high) })
    }

    /// The terms in an order that lets partial sums be hoisted, and that subtracts late.
    fn outermost_first(&self, graph: &Graph) -> Vec<(&[Id], i128)> {
        let depth =
            |factors: &[Id]| factors.iter().map(|&factor| graph.depth(factor)).max().unwrap_or(0);
        self.terms()
            .sorted_by_key(|&(factors, coefficient)| {
                (depth(factors), coefficient < 0, factors.is_empty())
            })
            .collect()
    }
}
