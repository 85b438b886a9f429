//! Each rule in the table, at every point of every small type at which its guards pass.

use crate::condition::Id;
use crate::condition::egraph::rule::{Guard, Rule, parse};
use crate::condition::egraph::rules::{CONDITION_TOPICS, INTEGER_TOPICS};
use crate::condition::egraph::{Head, Term};
use crate::machine::tests::values;
use crate::machine::{Op, Range, Scalar, Type};
use egg::{ENodeOrVar, Language, Pattern, PatternAst, Var};
use itertools::Itertools;

type Typed = (Type, Scalar);

/// The value of a pattern, or nothing if its types do not agree.
fn evaluate(
    pattern: &PatternAst<Term>,
    id: Id,
    width: Type,
    variable: &dyn Fn(Var) -> Typed,
) -> Option<Typed> {
    let term = match pattern[id] {
        ENodeOrVar::Var(name) => return Some(variable(name)),
        ENodeOrVar::ENode(term) => term,
    };
    let operands = term.children().iter().map(|&id| evaluate(pattern, id, width, variable));
    let (types, values): (Vec<_>, Vec<_>) = operands.collect::<Option<_>>()?;
    let (op, to) = match (term.head, &types[..]) {
        (Head::Constant(ty, value), []) => return Some((ty, value)),
        (Head::Literal(value), []) => return Some((width, Scalar::Int(width.wrap(value)))),
        (Head::Not, [Type::BOOL]) => return Some((Type::BOOL, Scalar::Int(!values[0].int()))),
        (Head::Apply(Op::Select), &[Type::BOOL, a, b]) if a == b => (Op::Select, a),
        (Head::Apply(Op::Abs), &[a]) => (Op::Abs, a),
        (Head::Apply(op), &[a, b]) if a == b => {
            (op, if op.is_comparison() { Type::BOOL } else { a })
        }
        _ => return None,
    };
    Some((to, op.evaluate(types[0], to, &values)))
}

/// A point at which the rule is wrong, or a complaint that it never applies.
fn flaw(rule: &Rule) -> Option<String> {
    let (from, to) = (parse(rule.from), parse(rule.to));
    let guards = rule.guards.iter().map(|guard| guard.parse()).collect_vec();
    let names = Pattern::new(from.clone()).vars();
    let mut applied = false;
    for width in (1..=4).map(Type::Int) {
        let typed = |ty| values(ty).into_iter().map(move |value| (ty, value));
        let choices = typed(width).chain(typed(Type::BOOL)).unique().collect_vec();
        for point in names.iter().map(|_| choices.iter().copied()).multi_cartesian_product() {
            let variable = |name| point[names.iter().position(|&other| other == name).unwrap()];
            let before = evaluate(&from, from.root(), width, &variable);
            if before.is_none() || point.iter().all(|&(ty, _)| ty != width) {
                continue;
            }
            let range = |name| (variable(name).0, Range::point(variable(name).1));
            if guards.iter().all(|guard| guard.is_proved(width, &range)) {
                applied = true;
                if evaluate(&to, to.root(), width, &variable) != before {
                    return Some(format!("{} is wrong at {names:?} = {point:?}", rule.name));
                }
            }
        }
    }
    (!applied).then(|| format!("{} never applies", rule.name))
}

#[test]
fn every_rule_holds_wherever_its_guards_pass() {
    let rules = CONDITION_TOPICS.iter().chain(&INTEGER_TOPICS).copied().flatten();
    assert_eq!(rules.filter_map(flaw).collect_vec(), Vec::<String>::new());
}

#[test]
fn a_missing_guard_is_caught() {
    let unguarded =
        Rule { name: "cancel", from: "(< (+ ?a ?k) (+ ?b ?k))", to: "(< ?a ?b)", guards: &[] };
    let half = Rule { guards: &[Guard::Exact("(+ ?a ?k)")], ..unguarded };
    let both = Rule { guards: &[Guard::Exact("(+ ?a ?k)"), Guard::Exact("(+ ?b ?k)")], ..half };
    assert_eq!([unguarded, half, both].map(|rule| flaw(&rule).is_some()), [true, true, false]);
}
