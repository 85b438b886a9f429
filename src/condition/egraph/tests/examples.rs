//! What the simplifier makes of the idioms that it is for.

use super::Scope;
use crate::condition::Enclosure;
use crate::machine::{Interval, Range, ScalarType};
use itertools::Itertools;

const I32: ScalarType = ScalarType::Int(32);

fn simplified(range: Interval, nsw: bool, texts: &[&str]) -> String {
    let simplify = |text: &&str| {
        let mut scope = Scope::new(I32, [range; 3]);
        let root = scope.read(text, || nsw);
        let best = scope.graph.simplify(root);
        format!("{text}\n    {}", if best == root { "unchanged".into() } else { scope.show(best) })
    };
    texts.iter().map(simplify).join("\n")
}

#[test]
fn identities_that_survive_wrapping() {
    insta::assert_snapshot!(simplified(
        Interval::of_type(I32),
        false,
        &[
            "(< (- (+ ?i ?n) ?n) 10)",
            "(= (+ ?i ?n) (+ ?j ?n))",
            "(< (+ ?i ?n) (+ ?j ?n))",
            "(= (& (^ ?i ?j) 1) 0)",
            "(= (- ?i (* (/ ?i 3) 3)) 0)",
            "(= (* (/ ?i 3) 3) ?i)",
            "(< (+ (- (* ?i ?i) (* (* 2 ?n) ?i)) (* ?n ?n)) 100)",
            "(< (+ (- (* (* 4 ?i) ?i) (* 4 ?i)) 1) ?n)",
            "(< (+ (<< ?i 2) ?i) ?n)",
            "(< (select (< ?i ?n) ?i ?n) ?j)",
            "(< (select (< ?i 0) (- 0 ?i) ?i) 5)",
            "(< (| ?i ?j) 0)",
            "(& (< ?i 5) (< ?i 10))",
            "(& (not (< ?i 5)) (< ?i 3))",
            "(| (< ?i ?j) (= ?i ?j))",
            "(& (not (< ?i 0)) (< ?i 64))",
        ]
    ));
}

#[test]
fn identities_that_ranges_prove() {
    insta::assert_snapshot!(simplified(
        Interval::new(0, 99),
        false,
        &[
            "(< (+ ?i ?n) (+ ?j ?n))",
            "(< (* ?i (+ ?i 1)) (+ (* ?i ?i) 50))",
            "(< (% (+ (* ?j 100) ?i) 100) (+ ?j 5))",
            "(< (+ (- (* (* ?i ?i) ?i) (* 30 (* ?i ?i))) (* 300 ?i)) 1000)",
            "(< (| (<< ?i 1) 1) ?n)",
        ]
    ));
}

#[test]
fn flags_are_kept_or_the_form_is_refused() {
    insta::assert_snapshot!(simplified(
        Interval::of_type(I32),
        true,
        &[
            "(< (- (+ (+ ?i ?j) ?n) ?n) 10)",
            "(< (+ (- (* ?i ?i) (* (* 2 ?n) ?i)) (* ?n ?n)) 100)",
            "(< (+ (* ?i ?j) (* ?i ?n)) 100)",
            "(< (+ ?i ?n) (+ ?j ?n))",
        ]
    ));
}

#[test]
fn a_flag_passes_a_guard_against_wrapping() {
    let best = |nsw| simplified(Interval::of_type(I32), nsw, &["(= (% (* ?i ?n) ?n) ?j)"]);
    assert!(best(true).ends_with(" (= ?j 0)") && best(false).ends_with(" unchanged"));
}

#[test]
fn a_flag_that_is_always_broken_is_no_contradiction() {
    let text = "(< (/ (* ?i 12) 12) (- ?i ?j))";
    assert!(simplified(Interval::new(1 << 30, (1 << 30) + 9), true, &[text]).ends_with(" false"));
}

#[test]
fn tests_that_instcombine_has_merged_come_apart() {
    let texts = [
        "(< (& ?i ?j) 0)",
        "(< -1 (| ?i ?j))",
        "(u< (| ?i ?j) 64)",
        "(= (& (| ?i ?j) 3) 0)",
        "(= (& (& ?i ?j) 1) 0)",
        "(< (^ ?i ?j) 0)",
    ];
    for text in texts {
        let best = simplified(Interval::of_type(I32), false, &[text]);
        let (_, form) = best.split_once("\n    ").unwrap();
        assert!(["(& (", "(| (", "(^ ("].iter().any(|it| form.starts_with(it)), "{best}");
    }
}

#[test]
fn an_enclosure_is_as_tight_as_the_best_form() {
    let mut scope = Scope::new(I32, [Interval::new(0, 100); 3]);
    let root = scope.read("(+ (- (* ?i ?i) (* 20 ?i)) 100)", || false);
    let enclosure = Enclosure::new(&scope.graph, root).unwrap();
    let range = enclosure.range(|_| Some(Range::Int(Interval::new(0, 20))));
    assert_eq!(range.int(), Interval::new(0, 100));
}
