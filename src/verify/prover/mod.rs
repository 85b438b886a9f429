//! Decides whether a condition on terms can be true. Knows nothing of facts or of rules.
//!
//! Only z3 says that it cannot, and only evaluation that it can: a model is a counterexample once
//! the condition has been computed at it, with the machine's own arithmetic.

mod bits;
mod floats;
mod integers;
mod smt;
#[cfg(test)]
mod tests;
mod witness;
mod z3;

use super::term::{Assignment, Symbol, Term, TermNode, Terms};
use crate::machine::{Operator, Scalar, ScalarType};
use integers::IntegerTheory;
use itertools::Itertools;
use z3::Reply;

/// The default of `budget`, in z3's units of work, for each query.
pub const DEFAULT_BUDGET: u32 = 2_000_000;

/// A unit of work on bits takes z3 far longer than one on integers, so it gets fewer.
const BITS_SURCHARGE: u32 = 4;
/// z3 hardly counts the building of a circuit, so that is paid for beforehand.
const UNITS_PER_GATE: u32 = 128;

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    Never,
    At(Assignment),
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Theory {
    IntegerTheory,
    Bits,
}

/// Looks for a point at which `flaw` is true.
pub fn find(terms: &mut Terms, flaw: Term, budget: u32) -> Result<Answer, String> {
    if terms.as_int(flaw) == Some(0) {
        return Ok(Answer::Never);
    }
    let mut answer = ask(terms, flaw, Theory::IntegerTheory, budget)?;
    if answer == Answer::Unknown {
        answer = witness::search(terms, flaw, budget).map_or(Answer::Unknown, Answer::At);
    }
    if answer == Answer::Unknown
        && !has_floats(terms, flaw)
        && bits::gates(terms, flaw) <= budget / UNITS_PER_GATE
    {
        answer = ask(terms, flaw, Theory::Bits, budget.div_ceil(BITS_SURCHARGE))?;
    }
    Ok(match answer {
        Answer::At(point) => Answer::At(witness::tidy(terms, flaw, point)),
        other => other,
    })
}

pub fn has_floats(terms: &Terms, root: Term) -> bool {
    let below = terms.below(&[root], |node| !matches!(node.head, Symbol::Free(_)));
    below.into_iter().any(|term| !terms[term].ty.is_integer())
}

fn ask(terms: &mut Terms, flaw: Term, theory: Theory, budget: u32) -> Result<Answer, String> {
    let query = with_searches(terms, flaw);
    let order = terms.below(&[query], is_computed);
    let (mut script, exprs) = match theory {
        Theory::IntegerTheory => IntegerTheory::encode(terms, &order),
        Theory::Bits => bits::encode(terms, &order),
    };
    let (holds, tactic) = match theory {
        Theory::IntegerTheory => {
            (exprs[&query], "(then simplify propagate-values solve-eqs simplify smt)")
        }
        Theory::Bits => (bits::is_true(&mut script, exprs[&query]), "qfbv"),
    };
    script.assume(holds);
    let inputs = terms.inputs(flaw).into_iter().filter(|it| exprs.contains_key(it)).collect_vec();
    let wanted = inputs.iter().map(|input| exprs[input]).collect_vec();
    Ok(match z3::check(script, &wanted, tactic, budget)? {
        Reply::Impossible => Answer::Never,
        Reply::Unknown => Answer::Unknown,
        Reply::Model(numbers) => {
            let value = |(input, number): (Term, i128)| match terms[input].ty {
                ty @ ScalarType::Int(_) => (input, Scalar::Int(ty.wrap(number))),
                ty => (input, floats::of_rank(ty, number)),
            };
            let point = inputs.into_iter().zip(numbers).map(value).collect();
            if witness::holds(terms, flaw, &point) { Answer::At(point) } else { Answer::Unknown }
        }
    })
}

/// Whether a query computes the term from its operands, rather than declaring it.
fn is_computed(node: &TermNode) -> bool {
    !matches!(node.head, Symbol::Free(_) | Symbol::Search)
}

/// `condition`, and what is known of the result of each search in it.
fn with_searches(terms: &mut Terms, mut condition: Term) -> Term {
    let mut done = Vec::new();
    while let Some(search) = (terms.below(&[condition], is_computed).into_iter())
        .find(|term| terms[*term].head == Symbol::Search && !done.contains(term))
    {
        let known = bisection(terms, search);
        condition = terms.all([condition, known]);
        done.push(search);
    }
    condition
}

/// A bisection ends where its predicate turns true, even if it turns more than once. That it turns
/// only once is left to be proved.
fn bisection(terms: &mut Terms, result: Term) -> Term {
    let [lower, upper, point, predicate] = [0, 1, 2, 3].map(|at| terms[result].operands[at]);
    let (lower, before) =
        (terms.apply(Operator::Min, [lower, upper]), terms.with(Operator::Sub, result, 1));
    let [held, holds] = [before, result].map(|at| terms.substitute(predicate, point, at));
    let [is_first, is_last] = [lower, upper].map(|end| terms.apply(Operator::Eq, [result, end]));
    let known = [
        terms.at_most(lower, result),
        terms.at_most(result, upper),
        terms.implies(held, is_first),
        terms.any([holds, is_last]),
    ];
    terms.all(known)
}
