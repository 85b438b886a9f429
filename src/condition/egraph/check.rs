//! Evaluates a rule at every point of every small type at which its guards pass.

use super::rule::{Guard, Pattern, Rule, parse};
use super::{Head, Term};
use crate::condition::Id;
use crate::machine::{Operator, Range, Scalar, ScalarType};
use egg::{ENodeOrVar, Language, PatternAst, Var};
use itertools::Itertools;

/// A type is left out if a rule has more points than this in it.
const MAX_POINTS: usize = 1 << 17;

type Typed = (ScalarType, Scalar);

/// The value of a pattern, or nothing if its types do not agree.
fn evaluate(
    pattern: &Pattern,
    id: Id,
    width: ScalarType,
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
        (Head::Not, [ScalarType::BOOL]) => {
            return Some((ScalarType::BOOL, Scalar::Int(!values[0].int())));
        }
        (Head::Apply(Operator::Select), &[ScalarType::BOOL, a, b]) if a == b => {
            (Operator::Select, a)
        }
        (Head::Apply(Operator::Abs), &[a]) => (Operator::Abs, a),
        (Head::Apply(op), &[a, b]) if a == b => {
            (op, if op.is_comparison() { ScalarType::BOOL } else { a })
        }
        _ => return None,
    };
    Some((to, op.evaluate(types[0], to, &values)))
}

/// A point at which the rule is wrong, or a complaint that it never applies.
pub fn flaw(rule: &Rule) -> Option<String> {
    if let Err(complaint) = rule.check_syntax() {
        return Some(complaint);
    }
    let (from, to) = (parse(rule.from), parse(rule.to));
    let guards = rule.guards.iter().map(|guard| guard.parse()).collect_vec();
    let names = egg::Pattern::new(from.clone()).vars();
    let mut applied = false;
    for width in (1..=4).map(ScalarType::Int) {
        let typed = |ty: ScalarType| {
            (ty.least()..=ty.greatest()).map(move |value| (ty, Scalar::Int(value)))
        };
        let choices = typed(width).chain(typed(ScalarType::BOOL)).unique().collect_vec();
        if choices.len().saturating_pow(names.len() as u32) > MAX_POINTS {
            break;
        }
        for point in names.iter().map(|_| choices.iter().copied()).multi_cartesian_product() {
            let variable = |name| point[names.iter().take_while(|&&other| other != name).count()];
            let before = evaluate(&from, from.root(), width, &variable);
            if before.is_none() || point.iter().all(|&(ty, _)| ty != width) {
                continue;
            }
            let range = |name| (variable(name).0, Range::point(variable(name).1));
            if guards.iter().all(|guard| guard.is_proved(width, &range)) {
                applied = true;
                if evaluate(&to, to.root(), width, &variable) != before {
                    let values = names
                        .iter()
                        .zip(&point)
                        .map(|(name, it)| format!("{name} = {}", it.1.int()))
                        .join(", ");
                    return Some(format!(
                        "{} is wrong at {values} in i{}",
                        rule.name,
                        width.bits()
                    ));
                }
            }
        }
    }
    (!applied).then(|| format!("{} never applies", rule.name))
}

impl Rule {
    /// Says what is wrong with the text of the rule, if anything is. Nothing else may be asked of it then.
    pub(crate) fn check_syntax(&self) -> Result<(), String> {
        let complain = |what: String| Err(format!("{}: {what}", self.name));
        let mut bound = Vec::new();
        for text in
            [self.from, self.to].into_iter().chain(self.guards.iter().map(|guard| *guard.subject()))
        {
            let Ok(pattern) = text.parse::<PatternAst<Term>>() else {
                return complain(format!("`{text}` is not a pattern"));
            };
            let names = egg::Pattern::new(pattern.clone()).vars();
            if bound.is_empty() && (names.is_empty() || pattern.len() == 1) {
                return complain(format!("`{text}` must be an operation on variables"));
            } else if bound.is_empty() {
                bound = names;
            } else if let Some(name) = names.iter().find(|name| !bound.contains(name)) {
                return complain(format!("`{}` does not bind {name}", self.from));
            }
            let is_wrong = |node: &&ENodeOrVar<Term>| matches!(node, ENodeOrVar::ENode(it) if it.len() != arity(it.head));
            if let Some(node) = pattern.iter().find(is_wrong) {
                return complain(format!("{node} has the wrong number of operands in `{text}`"));
            }
        }
        let is_ring = |text: &str| {
            matches!(
                parse(text).last(),
                Some(ENodeOrVar::ENode(Term {
                    head: Head::Apply(Operator::Add | Operator::Sub | Operator::Mul),
                    ..
                }))
            )
        };
        match self.guards.iter().find(|guard| matches!(guard, Guard::Exact(text) if !is_ring(text)))
        {
            Some(guard) => {
                complain(format!("`{}` is no sum, difference or product", guard.subject()))
            }
            None => Ok(()),
        }
    }
}

fn arity(head: Head) -> usize {
    match head {
        Head::Apply(Operator::Select) => 3,
        Head::Apply(Operator::Abs) | Head::Not | Head::Cast(..) => 1,
        Head::Apply(_) => 2,
        _ => 0,
    }
}
