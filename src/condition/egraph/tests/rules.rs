//! Each rule in the table, at every point of the small types.

use crate::condition::egraph::check::flaw;
use crate::condition::egraph::rule::{Guard, Rule};
use crate::condition::egraph::rules::table;
use itertools::Itertools;

#[test]
fn every_rule_holds_wherever_its_guards_pass() {
    assert_eq!(table().filter_map(flaw).collect_vec(), Vec::<String>::new());
}

#[test]
fn a_missing_guard_is_caught() {
    let unguarded =
        Rule { name: "cancel", from: "(< (+ ?a ?k) (+ ?b ?k))", to: "(< ?a ?b)", guards: &[] };
    let half = Rule { guards: &[Guard::Exact("(+ ?a ?k)")], ..unguarded };
    let both = Rule { guards: &[Guard::Exact("(+ ?a ?k)"), Guard::Exact("(+ ?b ?k)")], ..half };
    assert_eq!([unguarded, half, both].map(|rule| flaw(&rule).is_some()), [true, true, false]);
}

#[test]
fn what_is_no_rule_is_refused() {
    let complaint = |from, to, guards| flaw(&Rule { name: "r", from, to, guards }).unwrap();
    insta::assert_snapshot!(complaint("(+ ?a", "?a", &[]), @"r: `(+ ?a` is not a pattern");
    insta::assert_snapshot!(complaint("?a", "(+ ?a 0)", &[]), @"r: `?a` must be an operation on variables");
    insta::assert_snapshot!(complaint("(+ ?a 0)", "?b", &[]), @"r: `(+ ?a 0)` does not bind ?b");
    insta::assert_snapshot!(complaint("(+ ?a 0)", "(+ ?a)", &[]), @"r: + has the wrong number of operands in `(+ ?a)`");
    insta::assert_snapshot!(complaint("(+ ?a 0)", "?a", &[Guard::Exact("(abs ?a)")]), @"r: `(abs ?a)` is no sum, difference or product");
}
