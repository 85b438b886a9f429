//! Proves facts, and egg's rules, with z3. Knows nothing of how they were found.
//!
//! ```text
//! for i in 0..n { c = i + 1 < m; piecewise c along i [true, m - 1, false] }
//! is there an i, n, m with 0 <= i < n and (i + 1 < m) != (i < m - 1)?    yes: m = INT_MIN
//! ```
//!
//! [`read`] turns values into [`term`]s, [`claims`] says what a fact means, and [`prover`] looks for
//! a point that breaks it. A fact about what cannot be read, such as a call's result, is unknown.

mod claims;
mod prover;
mod read;
mod rules;
mod term;

pub use prover::DEFAULT_BUDGET;
pub use read::{Key, Leaf};
pub use rules::{Proof, prove_rule};

use crate::{
    ir::{facts, ops::OpKind},
    machine::{self, Scalar},
    mlir::Op,
};
use claims::Obligation;
use itertools::Itertools;
use prover::Answer;
use read::{Origin, Translator};

#[derive(Clone, Debug)]
pub enum Verdict {
    Proved,
    /// The fact is false where these inputs have these values.
    Refuted(Vec<(Leaf, Scalar)>),
    Unknown(Doubt),
}

#[derive(Clone, Copy, Debug)]
pub enum Doubt {
    Untranslated,
    /// The fact would be false for some value of this, which it may never have.
    DependsOn(Leaf),
    TooHard,
}

pub struct Judgement {
    pub fact: Op,
    /// Whether the test that the fact is about computes with floats.
    pub is_float: bool,
    pub verdict: Verdict,
}

/// Judges each fact in `root`, or says why z3 cannot be run.
pub fn verify(
    root: Op,
    index_bits: impl Fn(Op) -> u32,
    budget: u32,
) -> Result<Vec<Judgement>, String> {
    let facts = root.walk().into_iter().filter(|&op| facts::is_fact(op) || op.is(OpKind::Assume));
    // A reader for each fact keeps its query, and so its verdict, independent of the others.
    facts.map(|fact| judge(fact, Translator::new(index_bits(fact), budget), budget)).collect()
}

fn judge(fact: Op, mut reader: Translator, budget: u32) -> Result<Judgement, String> {
    let Some(Obligation { mut premises, conclusion, subject }) = reader.claim(fact) else {
        return Ok(Judgement {
            fact,
            is_float: false,
            verdict: Verdict::Unknown(Doubt::Untranslated),
        });
    };
    premises.extend(reader.reaching(fact));
    premises.push(reader.terms.not(conclusion));
    let mut flaw = reader.terms.all(premises);
    let inputs = reader.inputs(flaw);
    for &(size, _) in inputs.iter().filter(|(_, source)| matches!(source.key, Key::Size(..))) {
        let is_negative = reader.terms.with(machine::Operator::Lt, size, 0);
        let is_natural = reader.terms.not(is_negative);
        flaw = reader.terms.all([flaw, is_natural]);
    }
    reader.error.map_or(Ok(()), Err)?;

    let unread = inputs.iter().find(|(_, source)| source.kind == Origin::Unread);
    let verdict = match (prover::find(&mut reader.terms, flaw, budget)?, unread) {
        (Answer::Never, _) => Verdict::Proved,
        (Answer::Unknown, _) => Verdict::Unknown(Doubt::TooHard),
        (Answer::At(_), Some((_, source))) => Verdict::Unknown(Doubt::DependsOn(*source)),
        (Answer::At(point), None) => {
            let shown = inputs.iter().filter(|(_, source)| source.kind != Origin::Frozen);
            Verdict::Refuted(shown.map(|(term, source)| (*source, point[term])).collect_vec())
        }
    };
    Ok(Judgement { fact, is_float: prover::has_floats(&reader.terms, subject), verdict })
}
