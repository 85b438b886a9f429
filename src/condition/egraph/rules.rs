//! The rules, by topic. `tests/rules.rs` checks every one at every point of small types.
//!
//! Sums and products need no rules of their own: `ring.rs` restates them as polynomials.

pub use super::{
    language::Head,
    rule::{Guard, Pattern, Rule, matches, parse},
};

use super::Rewrite;
use Guard::*;
use std::sync::{LazyLock, PoisonError, RwLock};

macro_rules! rules {
    ($($name:literal: $from:literal => $to:literal $(if $($guard:expr),+)?;)*) => {
        &[$(Rule { name: $name, from: $from, to: $to, guards: &[$($($guard),+)?] }),*]
    };
}

/// For the formula above the comparisons.
pub static ON_CONDITIONS: LazyLock<Vec<Rewrite>> = LazyLock::new(|| compile(&CONDITION_TOPICS));
/// For a comparison and what is below it.
pub static ON_INTEGERS: LazyLock<Vec<Rewrite>> = LazyLock::new(|| compile(&INTEGER_TOPICS));

const CONDITION_TOPICS: [&[Rule]; 2] = [LOGIC, BOUNDS];
const INTEGER_TOPICS: [&[Rule]; 6] = [LOGIC, ORDER, COMPARISONS, DIVISIONS, BITS, CHOICES];

static REGISTERED: RwLock<Vec<&Rewrite>> = RwLock::new(Vec::new());

/// Adds a program's own rule to both sets, unless it is wrong at some small width.
pub fn register(rule: Rule) -> Result<(), String> {
    super::check::flaw(&rule).map_or(Ok(()), Err)?;
    let mut all = REGISTERED.write().unwrap_or_else(PoisonError::into_inner);
    if table().any(|it| it.name == rule.name) || all.iter().any(|it| it.name.as_str() == rule.name)
    {
        return Err(format!("there is already a rule '{}'", rule.name));
    }
    all.push(Box::leak(Box::new(rule.compile())));
    Ok(())
}

pub fn registered() -> Vec<&'static Rewrite> {
    REGISTERED.read().unwrap_or_else(PoisonError::into_inner).clone()
}

/// Every rule of this file, once.
pub fn table() -> impl Iterator<Item = &'static Rule> {
    INTEGER_TOPICS.into_iter().chain([BOUNDS]).flatten()
}

fn compile(topics: &[&[Rule]]) -> Vec<Rewrite> {
    topics.iter().copied().flatten().map(Rule::compile).collect()
}

const LOGIC: &[Rule] = rules! {
    "and-commute":  "(& ?a ?b)" => "(& ?b ?a)";
    "or-commute":   "(| ?a ?b)" => "(| ?b ?a)";
    "eq-commute":   "(= ?a ?b)" => "(= ?b ?a)";
    "not-not":      "(not (not ?a))" => "?a";
    "and-ones":     "(& ?a -1)" => "?a";
    "or-zero":      "(| ?a 0)" => "?a";
    "and-self":     "(& ?a ?a)" => "?a";
    "or-self":      "(| ?a ?a)" => "?a";
    "and-opposite": "(& ?a (not ?a))" => "false";
    "or-opposite":  "(| ?a (not ?a))" => "true";
    "and-absorb":   "(& ?a (| ?a ?b))" => "?a";
    "or-absorb":    "(| ?a (& ?a ?b))" => "?a";
    "and-factor":   "(| (& ?a ?b) (& ?a ?c))" => "(& ?a (| ?b ?c))";
    "or-factor":    "(& (| ?a ?b) (| ?a ?c))" => "(| ?a (& ?b ?c))";
};

/// Two comparisons of the same integer.
const BOUNDS: &[Rule] = rules! {
    "and-associate": "(& (& ?a ?b) ?c)" => "(& ?a (& ?b ?c))";
    "or-associate":  "(| (| ?a ?b) ?c)" => "(| ?a (| ?b ?c))";
    "not-below":     "(not (< ?a ?k))" => "(< (- ?k 1) ?a)"
        if Constant("?k"), Holds("(< (- ?k 1) ?k)");
    "not-above":     "(not (< ?k ?a))" => "(< ?a (+ ?k 1))"
        if Constant("?k"), Holds("(< ?k (+ ?k 1))");
    "below-both":    "(& (< ?a ?j) (< ?a ?k))" => "(< ?a ?j)" if Holds("(not (< ?k ?j))");
    "below-either":  "(| (< ?a ?j) (< ?a ?k))" => "(< ?a ?k)" if Holds("(not (< ?k ?j))");
    "above-both":    "(& (< ?j ?a) (< ?k ?a))" => "(< ?k ?a)" if Holds("(not (< ?k ?j))");
    "above-either":  "(| (< ?j ?a) (< ?k ?a))" => "(< ?j ?a)" if Holds("(not (< ?k ?j))");
    "empty-window":  "(& (< ?j ?a) (< ?a ?k))" => "false" if Holds("(not (< (+ ?j 1) ?k))");
    "full-window":   "(| (< ?j ?a) (< ?a ?k))" => "true" if Holds("(< ?j ?k)");
    "lt-and-gt":     "(& (< ?a ?b) (< ?b ?a))" => "false";
    "lt-or-gt":      "(| (< ?a ?b) (< ?b ?a))" => "(not (= ?a ?b))";
    "lt-or-eq":      "(| (< ?a ?b) (= ?a ?b))" => "(not (< ?b ?a))";
    "le-and-ge":     "(& (not (< ?a ?b)) (not (< ?b ?a)))" => "(= ?a ?b)";
    "le-and-ne":     "(& (not (< ?b ?a)) (not (= ?a ?b)))" => "(< ?a ?b)";
};

const ORDER: &[Rule] = rules! {
    "add-commute": "(+ ?a ?b)" => "(+ ?b ?a)";
    "mul-commute": "(* ?a ?b)" => "(* ?b ?a)";
    "min-commute": "(min ?a ?b)" => "(min ?b ?a)";
    "max-commute": "(max ?a ?b)" => "(max ?b ?a)";
};

/// A term crosses `=` freely, and `<` only if nothing wraps.
const COMPARISONS: &[Rule] = rules! {
    "eq-gather":   "(= ?a ?b)" => "(= (- ?a ?b) 0)";
    "eq-scatter":  "(= (- ?a ?b) 0)" => "(= ?a ?b)";
    "eq-move-add": "(= (+ ?a ?k) ?j)" => "(= ?a (- ?j ?k))" if Constant("?j"), Constant("?k");
    "eq-move-sub": "(= (- ?a ?k) ?j)" => "(= ?a (+ ?j ?k))" if Constant("?j"), Constant("?k");
    "eq-square":   "(= (* ?a ?a) 0)" => "(= ?a 0)" if Exact("(* ?a ?a)");
    "lt-gather":   "(< ?a ?b)" => "(< (- ?a ?b) 0)" if Exact("(- ?a ?b)");
    "lt-scatter":  "(< (- ?a ?b) 0)" => "(< ?a ?b)" if Exact("(- ?a ?b)");
    "lt-move-add": "(< (+ ?a ?k) 0)" => "(< ?a (- 0 ?k))"
        if Constant("?k"), Exact("(+ ?a ?k)"), Exact("(- 0 ?k)");
    "lt-scale":    "(< (* ?a ?k) (* ?b ?k))" => "(< ?a ?b)"
        if Holds("(< 0 ?k)"), Exact("(* ?a ?k)"), Exact("(* ?b ?k)");
    "lt-divide":   "(< (* ?a ?k) ?j)" => "(< ?a (ceildiv ?j ?k))"
        if Constant("?j"), Constant("?k"), Holds("(< 0 ?k)"), Exact("(* ?a ?k)");
    "ult-signed":  "(u< ?a ?b)" => "(< ?a ?b)" if Natural("?a"), Natural("?b");
};

const DIVISIONS: &[Rule] = rules! {
    "rem-spelled":   "(- ?a (* (/ ?a ?k) ?k))" => "(% ?a ?k)" if Holds("(not (= ?k 0))");
    "mod-spelled":   "(- ?a (* (floordiv ?a ?k) ?k))" => "(mod ?a ?k)" if Holds("(not (= ?k 0))");
    "urem-spelled":  "(- ?a (* (u/ ?a ?k) ?k))" => "(u% ?a ?k)" if Holds("(not (= ?k 0))");
    "div-rejoined":  "(+ (* (/ ?a ?k) ?k) (% ?a ?k))" => "?a" if Holds("(not (= ?k 0))");
    "floor-natural": "(floordiv ?a ?k)" => "(/ ?a ?k)" if Natural("?a"), Natural("?k");
    "mod-natural":   "(mod ?a ?k)" => "(% ?a ?k)" if Natural("?a"), Natural("?k");
    "udiv-natural":  "(u/ ?a ?k)" => "(/ ?a ?k)" if Natural("?a"), Natural("?k");
    "urem-natural":  "(u% ?a ?k)" => "(% ?a ?k)" if Natural("?a"), Natural("?k");
    "rem-small":     "(% ?a ?k)" => "?a" if Natural("?a"), Holds("(< ?a ?k)");
    "rem-twice":     "(% (% ?a ?k) ?k)" => "(% ?a ?k)";
    "mod-spelled-c": "(% (+ (% ?a ?k) ?k) ?k)" => "(mod ?a ?k)"
        if Holds("(< 0 ?k)"), Exact("(+ ?k ?k)");
    "div-product":   "(/ (* ?a ?k) ?k)" => "?a" if Holds("(< 0 ?k)"), Exact("(* ?a ?k)");
    "rem-product":   "(% (* ?a ?k) ?k)" => "0" if Exact("(* ?a ?k)");
    "row-of":        "(/ (+ (* ?a ?k) ?b) ?k)" => "(+ ?a (/ ?b ?k))"
        if Natural("?a"), Natural("?b"), Holds("(< 0 ?k)"),
           Exact("(* ?a ?k)"), Exact("(+ (* ?a ?k) ?b)");
    "column-of":     "(% (+ (* ?a ?k) ?b) ?k)" => "(% ?b ?k)"
        if Natural("?a"), Natural("?b"), Natural("?k"),
           Exact("(* ?a ?k)"), Exact("(+ (* ?a ?k) ?b)");
    "lt-quotient":   "(< (/ ?a ?k) ?j)" => "(< ?a (* ?j ?k))"
        if Natural("?a"), Holds("(< 0 ?k)"), Exact("(* ?j ?k)");
};

const BITS: &[Rule] = rules! {
    "shl-product":   "(<< ?a ?k)" => "(* ?a (<< 1 ?k))" if Constant("?k");
    "shr-quotient":  "(>> ?a ?k)" => "(floordiv ?a (<< 1 ?k))" if PowerOfTwo("(<< 1 ?k)");
    "ushr-quotient": "(u>> ?a ?k)" => "(u/ ?a (<< 1 ?k))" if PowerOfTwo("(<< 1 ?k)");
    "mod-mask":      "(mod ?a ?k)" => "(& ?a (- ?k 1))" if PowerOfTwo("?k");
    "urem-mask":     "(u% ?a ?k)" => "(& ?a (- ?k 1))" if PowerOfTwo("?k");
    "divides-mask":  "(= (% ?a ?k) 0)" => "(= (& ?a (- ?k 1)) 0)" if PowerOfTwo("?k");
    "complement":    "(^ ?a -1)" => "(- -1 ?a)";
    "or-disjoint":   "(| (* ?a ?k) ?b)" => "(+ (* ?a ?k) ?b)"
        if PowerOfTwo("?k"), Holds("(u< ?b ?k)");
    "xor-cancel":    "(^ (^ ?a ?b) ?b)" => "?a";
    "xor-commute":   "(^ ?a ?b)" => "(^ ?b ?a)";
    "xor-is-zero":   "(= (^ ?a ?b) 0)" => "(= ?a ?b)";
    "or-is-zero":    "(= (| ?a ?b) 0)" => "(& (= ?a 0) (= ?b 0))";
    "sign-of-or":    "(< (| ?a ?b) 0)" => "(| (< ?a 0) (< ?b 0))";
    "sign-of-and":   "(< (& ?a ?b) 0)" => "(& (< ?a 0) (< ?b 0))";
    "sign-of-xor":   "(< (^ ?a ?b) 0)" => "(^ (< ?a 0) (< ?b 0))";
    "or-is-natural": "(< -1 (| ?a ?b))" => "(& (< -1 ?a) (< -1 ?b))";
    "or-is-small":   "(u< (| ?a ?b) ?k)" => "(& (u< ?a ?k) (u< ?b ?k))" if PowerOfTwo("?k");
    "or-is-large":   "(u< ?k (| ?a ?b))" => "(| (u< ?k ?a) (u< ?k ?b))" if PowerOfTwo("(+ ?k 1)");
    "or-is-clear":   "(= (& (| ?a ?b) ?k) 0)" => "(& (= (& ?a ?k) 0) (= (& ?b ?k) 0))"
        if Constant("?k");
    "and-is-set":    "(= (& (& ?a ?b) ?k) ?k)" => "(& (= (& ?a ?k) ?k) (= (& ?b ?k) ?k))"
        if Constant("?k");
    "and-is-odd":    "(= (& (& ?a ?b) 1) 0)" => "(| (= (& ?a 1) 0) (= (& ?b 1) 0))";
    "parity-of-xor": "(& (^ ?a ?b) 1)" => "(& (+ ?a ?b) 1)";
    "parity-inside": "(& (+ (^ ?a ?b) ?c) 1)" => "(& (+ (+ ?a ?b) ?c) 1)";
    "parity-xor":    "(^ (& ?a 1) (& ?b 1))" => "(& (+ ?a ?b) 1)";
};

const CHOICES: &[Rule] = rules! {
    "select-true":  "(select true ?a ?b)" => "?a";
    "select-false": "(select false ?a ?b)" => "?b";
    "select-same":  "(select ?c ?a ?a)" => "?a";
    "select-equal": "(select (= ?a ?b) ?a ?b)" => "?b";
    "select-min":   "(select (< ?a ?b) ?a ?b)" => "(min ?a ?b)";
    "select-max":   "(select (< ?a ?b) ?b ?a)" => "(max ?a ?b)";
    "select-umin":  "(select (u< ?a ?b) ?a ?b)" => "(umin ?a ?b)";
    "select-umax":  "(select (u< ?a ?b) ?b ?a)" => "(umax ?a ?b)";
    "select-clamp": "(select (< ?a ?k) ?a ?j)" => "(min ?a ?j)"
        if Holds("(= (+ ?j 1) ?k)"), Holds("(< ?j ?k)");
    "select-abs":   "(select (< ?a 0) (- 0 ?a) ?a)" => "(abs ?a)";
    "select-abs-2": "(select (< 0 ?a) ?a (- 0 ?a))" => "(abs ?a)";
    "max-abs":      "(max ?a (- 0 ?a))" => "(abs ?a)";
    "abs-squared":  "(* (abs ?a) (abs ?a))" => "(* ?a ?a)";
    "min-decided":  "(min ?a ?b)" => "?a" if Holds("(not (< ?b ?a))");
    "max-decided":  "(max ?a ?b)" => "?b" if Holds("(not (< ?b ?a))");
    "min-wins":     "(= (min ?a ?b) ?a)" => "(not (< ?b ?a))";
    "max-wins":     "(= (max ?a ?b) ?a)" => "(not (< ?a ?b))";
};
