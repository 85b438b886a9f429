//! Looks for a counterexample by evaluation, where z3 is lost in products or in floats.
//!
//! A fact is most often wrong beside a cut. So each step sets one input to a small number or to
//! about the value of some other term, and is kept unless fewer conjuncts of the flaw then hold.

use crate::{
    machine::{Operator, Scalar, ScalarType},
    verify::term::{Assignment, Symbol, Term, Terms, zero},
};
use itertools::Itertools;

const MAX_STEPS: usize = 3000;
/// What evaluating one term takes from the budget.
const UNITS_PER_TERM: usize = 4;
/// A walk may be stuck in a corner, so it starts again after this many steps.
const STEPS_PER_WALK: usize = 300;

pub fn search(terms: &Terms, flaw: Term, budget: u32) -> Option<Assignment> {
    let (order, inputs) = (terms.below(&[flaw], |_| true), terms.inputs(flaw));
    let joins = |term: Term| terms[term].head == Symbol::Apply(Operator::And);
    let mut conjuncts = terms.below(&[flaw], |node| node.head == Symbol::Apply(Operator::And));
    conjuncts.retain(|&term| !joins(term));
    let numbers = order.iter().filter(|&&term| terms[term].ty != ScalarType::BOOL).collect_vec();
    let score = |values: &Assignment| conjuncts.iter().filter(|it| values[it].int() != 0).count();

    let mut random = fastrand::Rng::with_seed(0);
    let steps = MAX_STEPS.min(budget as usize / (UNITS_PER_TERM * order.len()));
    for done in (0..steps).step_by(STEPS_PER_WALK) {
        let mut point = Assignment::default();
        let mut values = terms.evaluate(&order, &point);
        for _ in 0..STEPS_PER_WALK.min(steps - done) {
            let input = *random.choice(&inputs)?;
            let size = 1 << random.u32(1..11);
            let near = match random.choice(&numbers).map(|term| values[term]) {
                Some(Scalar::Int(value)) if random.u8(..3) > 0 => {
                    value.wrapping_add(random.i128(-1..=1))
                }
                _ => random.i128(-size / 2..=size),
            };
            let mut moved = point.clone();
            moved.insert(
                input,
                match terms[input].ty {
                    ty @ ScalarType::Int(_) => Scalar::Int(ty.wrap(near)),
                    ty => Scalar::of_float(ty.round(near as f64 / f64::from(random.u8(1..5)))),
                },
            );
            let found = terms.evaluate(&order, &moved);
            if found[&flaw].int() != 0 {
                return Some(moved);
            } else if score(&found) >= score(&values) {
                (point, values) = (moved, found);
            }
        }
    }
    None
}

pub fn holds(terms: &Terms, flaw: Term, point: &Assignment) -> bool {
    terms.evaluate(&terms.below(&[flaw], |_| true), point)[&flaw].int() != 0
}

/// Gives each input a value, and makes it zero if the flaw remains.
pub fn tidy(terms: &Terms, flaw: Term, mut point: Assignment) -> Assignment {
    for input in terms.inputs(flaw) {
        let old = point.insert(input, zero(terms[input].ty));
        point.extend(old.filter(|_| !holds(terms, flaw, &point)).map(|old| (input, old)));
    }
    point
}
