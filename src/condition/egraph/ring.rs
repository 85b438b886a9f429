//! Restates sums and products, which form a ring modulo 2^n whether or not they wrap.
//!
//! Rules for associativity and distribution would reach the same forms, but only after thousands
//! of useless ones. So each polynomial is read once, and written back in the few forms that pay.

use super::{EGraph, Head, Term};
use crate::condition::{Id, Polynomial, TooWide};
use crate::machine::{Operator, ScalarType};
use egg::Language;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

/// A larger polynomial is left as it was written.
const MAX_TERMS: usize = 40;
const MAX_DEGREE: usize = 8;
/// The largest `s` that is tried in completing a power of `s*x + q`.
const MAX_SLOPE: i128 = 64;

/// Writes a polynomial as a sum, taking its factors in the given order.
type RingForm = fn(&mut RingWriter, &Polynomial, &[Id]) -> Result<Vec<Summand>, TooWide>;

const FORMS: [RingForm; 3] = [expanded, horner, completed];

/// Adds the forms of each whole polynomial that is not in `done`.
pub fn restate_all(egraph: &mut EGraph, root: Id, done: &mut FxHashSet<Id>) {
    let terms = egraph.classes().flat_map(|class| &class.nodes);
    let operands = terms.filter(|term| !is_ring(term)).flat_map(Term::children);
    let wholes: Vec<Id> = operands.chain([&root]).map(|&id| egraph.find(id)).unique().collect();
    for class in wholes {
        let (age, oldest) = egraph[class].data.oldest;
        if is_ring(&oldest) && egraph.total_size() < super::MAX_NODES && done.insert(age) {
            restate(egraph, class);
        }
    }
    egraph.rebuild();
}

fn is_ring(term: &Term) -> bool {
    matches!(term.head, Head::Apply(Operator::Add | Operator::Sub | Operator::Mul | Operator::Shl))
}

fn restate(egraph: &mut EGraph, class: Id) {
    let polynomial = read(egraph, class, &mut FxHashMap::default());
    let outermost_first: Vec<Id> =
        polynomial.factors().sorted_by_key(|&factor| egraph[factor].data.depth).collect();
    let innermost_first: Vec<Id> = outermost_first.iter().rev().copied().collect();
    let mut writer = RingWriter { ty: egraph[class].data.ty, egraph };
    for (form, order) in FORMS.iter().cartesian_product([&innermost_first, &outermost_first]) {
        if let Ok(summands) = form(&mut writer, &polynomial, order) {
            let sum = writer.sum(summands);
            writer.egraph.union(class, sum);
        }
    }
}

/// A polynomial in other classes that is congruent to `class`.
fn read(egraph: &EGraph, class: Id, known: &mut FxHashMap<Id, Polynomial>) -> Polynomial {
    let (class, facts) = (egraph.find(class), &egraph[class].data);
    if let Some(value) = facts.as_int() {
        return Polynomial::constant(value);
    } else if let Some(polynomial) = known.get(&class) {
        return polynomial.clone();
    }
    let (_, term) = facts.oldest;
    let mut operand = |at: usize| read(egraph, term.children()[at], known);
    let parts = match term.head {
        Head::Apply(Operator::Add) => operand(0).plus(&operand(1)).ok(),
        Head::Apply(Operator::Sub) => operand(0).minus(&operand(1)).ok(),
        Head::Apply(Operator::Mul) => operand(0).times(&operand(1)).ok(),
        Head::Apply(Operator::Shl) => (operand(1).as_constant())
            .filter(|by| (0..facts.ty.bits().into()).contains(by))
            .and_then(|by| operand(0).scaled(1 << by).ok()),
        _ => None,
    };
    let is_small = |polynomial: &Polynomial| {
        polynomial.terms().count() <= MAX_TERMS
            && polynomial.terms().all(|(factors, _)| factors.len() <= MAX_DEGREE)
    };
    let polynomial = match parts.filter(is_small) {
        Some(parts) => parts.map_coefficients(|_, coefficient| facts.ty.wrap(coefficient)),
        None => Polynomial::term(1, &[class]),
    };
    known.insert(class, polynomial.clone());
    polynomial
}

/// `x*x + 3*x*y + 2`, in which like terms have cancelled.
fn expanded(writer: &mut RingWriter, p: &Polynomial, _: &[Id]) -> Result<Vec<Summand>, TooWide> {
    Ok(p.terms().map(|(factors, times)| Summand { times, of: writer.product(factors) }).collect())
}

/// `(x + 3*y)*x + 2`.
fn horner(writer: &mut RingWriter, p: &Polynomial, order: &[Id]) -> Result<Vec<Summand>, TooWide> {
    let Some((&x, others)) = order.split_first() else { return expanded(writer, p, order) };
    let mut summands = Vec::new();
    for coefficient in p.powers_of(x).iter().rev() {
        summands = match summands[..] {
            [] => Vec::new(),
            [Summand { times, of }] => {
                vec![Summand {
                    times,
                    of: writer.product(&of.into_iter().chain([x]).collect_vec()),
                }]
            }
            _ => {
                let sum = writer.sum(summands);
                vec![Summand { times: 1, of: writer.product(&[sum, x]) }]
            }
        };
        summands.extend(horner(writer, coefficient, others)?);
    }
    Ok(summands)
}

/// `(x + y)*(x + y) + x*y - y*y + 2`: completed squares and higher powers, and what they leave.
fn completed(
    writer: &mut RingWriter,
    p: &Polynomial,
    order: &[Id],
) -> Result<Vec<Summand>, TooWide> {
    let Some((&x, others)) = order.split_first() else { return expanded(writer, p, order) };
    let powers = p.powers_of(x);
    let degree = powers.len() - 1;
    let Some(leading) = powers[degree].as_constant().filter(|_| degree >= 2) else {
        let mut summands = horner(writer, &p.minus(&powers[0])?, order)?;
        summands.extend(completed(writer, &powers[0], others)?);
        return Ok(summands);
    };
    let (times, base) = complete(x, degree as u32, leading, &powers[degree - 1])?;
    let power = (0..degree).try_fold(Polynomial::constant(times), |power, _| power.times(&base))?;
    let base = expanded(writer, &base, order)?;
    let base = writer.sum(base);
    let mut summands = completed(writer, &p.minus(&power)?, order)?;
    summands.push(Summand { times, of: writer.product(&vec![base; degree]) });
    Ok(summands)
}

/// The `g` and `s*x + q` for which `g * (s*x + q)^n` begins `leading * x^n + next * x^(n-1)`, or
/// as near to that as integers get.
fn complete(
    x: Id,
    n: u32,
    leading: i128,
    next: &Polynomial,
) -> Result<(i128, Polynomial), TooWide> {
    let whole = leading.checked_mul(n.into()).ok_or(TooWide)?;
    let is_exact = |s: &i128| {
        leading % s.pow(n) == 0
            && next.terms().all(|(_, c)| c.unsigned_abs() % (whole / s).unsigned_abs() == 0)
    };
    let slope = (1..=MAX_SLOPE).find(is_exact).unwrap_or(1);
    let offset = next.map_coefficients(|_, coefficient| coefficient / (whole / slope));
    Ok((leading / slope.pow(n), offset.plus(&Polynomial::term(slope, &[x]))?))
}

/// A multiple of a class, or a constant.
#[derive(Clone, Copy)]
struct Summand {
    times: i128,
    of: Option<Id>,
}

struct RingWriter<'a> {
    egraph: &'a mut EGraph,
    ty: ScalarType,
}

impl RingWriter<'_> {
    fn apply(&mut self, op: Operator, a: Id, b: Id) -> Id {
        self.egraph.add(Term::new(Head::Apply(op), &[a, b]))
    }

    /// Equal factors are paired, since intervals know that a square is not negative.
    fn product(&mut self, factors: &[Id]) -> Option<Id> {
        let mut product = None;
        for pair in factors.chunk_by(Id::eq).flat_map(|run| run.chunks(2)) {
            let next = if let [a, b] = *pair { self.apply(Operator::Mul, a, b) } else { pair[0] };
            product =
                Some(product.map_or(next, |product| self.apply(Operator::Mul, product, next)));
        }
        product
    }

    /// Adds what changes slowest first, so that partial sums can leave the inner loops.
    fn sum(&mut self, mut summands: Vec<Summand>) -> Id {
        summands.sort_by_key(|summand| summand.of.map_or(0, |of| self.egraph[of].data.depth));
        let first = summands.iter().position(|summand| summand.times > 0 && summand.of.is_some());
        let first = first.or((!summands.is_empty()).then_some(0));
        let first = first.map_or(Summand { times: 0, of: None }, |at| summands.remove(at));
        let first = self.multiple(first);
        summands.into_iter().fold(first, |sum, Summand { times, of }| {
            let magnitude = self.multiple(Summand { times: times.wrapping_abs(), of });
            self.apply(if times < 0 { Operator::Sub } else { Operator::Add }, sum, magnitude)
        })
    }

    fn multiple(&mut self, summand: Summand) -> Id {
        let times = self.egraph.add(Term::int(self.ty, summand.times));
        match summand.of {
            None => times,
            Some(of) if summand.times == 1 => of,
            Some(of) => self.apply(Operator::Mul, of, times),
        }
    }
}
