//! Proves a rewrite rule at one width, from the patterns and guards that egg reads.

use super::{
    prover::{self, Answer},
    term::{Symbol, Term, Terms},
};
use crate::{
    condition::rules::{Guard, Head, Pattern, Rule, parse},
    ir::arith::Sign,
    machine::{Operator, ScalarType},
};
use egg::{ENodeOrVar, Id, Language, Var};
use itertools::Itertools;

/// What z3 makes of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Proof {
    /// Both sides are equal wherever the guards pass.
    Proved,
    /// The sides differ where the variables have these values.
    Refuted(Vec<(String, i128)>),
    /// No proof and no counterexample is within the budget.
    Unknown,
}

/// Proves `rule` for integers of `bits` bits, with any of its variables a condition instead.
pub fn prove_rule(rule: &Rule, bits: u32, budget: u32) -> Result<Proof, String> {
    let names = egg::Pattern::new(parse(rule.from)).vars();
    let (width, mut proof) = (ScalarType::Int(bits), None);
    for types in names.iter().map(|_| [width, ScalarType::BOOL]).multi_cartesian_product() {
        let mut terms = Terms::default();
        let variables =
            names.iter().zip(&types).map(|(&name, &ty)| (name, terms.free(ty))).collect();
        let literals = types.iter().copied().max().unwrap_or(ScalarType::BOOL);
        let mut instance = Instance { terms, variables, literals };
        let Some(flaw) = instance.flaw(rule) else { continue };
        let mut answer = prover::find(&mut instance.terms, flaw, budget)?;
        if answer == Answer::Unknown
            && let Some(cases) = instance.by_powers(rule, flaw)
        {
            let answers =
                cases.into_iter().map(|case| prover::find(&mut instance.terms, case, budget));
            answer = answers
                .process_results(|mut all| all.find(|it| *it != Answer::Never))?
                .unwrap_or(Answer::Never);
        }
        match answer {
            Answer::Never => _ = proof.get_or_insert(Proof::Proved),
            Answer::Unknown => proof = Some(Proof::Unknown),
            Answer::At(point) => {
                let value = |(name, term): &(Var, Term)| {
                    (name.to_string(), point.get(term).map_or(0, |it| it.int()))
                };
                return Ok(Proof::Refuted(instance.variables.iter().map(value).collect()));
            }
        }
    }
    proof.ok_or_else(|| format!("no types fit the rule {}", rule.name))
}

/// A rule whose variables have types.
struct Instance {
    terms: Terms,
    variables: Vec<(Var, Term)>,
    literals: ScalarType,
}

impl Instance {
    /// The condition that the rule applies and is wrong, or nothing if the types do not fit.
    fn flaw(&mut self, rule: &Rule) -> Option<Term> {
        let from = self.whole(&parse(rule.from))?;
        let guards: Vec<_> =
            rule.guards.iter().map(|it| self.guard(&it.parse())).collect::<Option<_>>()?;
        let agrees = match self.whole(&parse(rule.to)) {
            Some(to) if self.terms[to].ty == self.terms[from].ty => {
                self.terms.apply(Operator::Eq, [from, to])
            }
            _ => self.terms.bool(false),
        };
        let differs = self.terms.not(agrees);
        Some(self.terms.all(guards.into_iter().chain([differs])))
    }

    /// `flaw` in cases, if a guard asks for a power of two: one for each power and each exponent
    /// that its variable might be, in which products and quotients are linear, and one for the rest.
    fn by_powers(&mut self, rule: &Rule, flaw: Term) -> Option<Vec<Term>> {
        let guard = rule.guards.iter().find(|guard| matches!(guard, Guard::PowerOfTwo(_)))?;
        let power = self.whole(&parse(guard.subject()))?;
        let (variable, terms) = (*self.terms.inputs(power).first()?, &mut self.terms);
        let (ty, mut rest, mut cases) = (terms[variable].ty, flaw, Vec::new());
        for exponent in 0..ty.bits() {
            let value =
                terms.int(ty, if power == variable { 1 << exponent } else { exponent.into() });
            let case = [
                terms.apply(Operator::Eq, [variable, value]),
                terms.substitute(flaw, variable, value),
            ];
            let is_other = terms.not(case[0]);
            rest = terms.all([rest, is_other]);
            cases.push(terms.all(case));
        }
        cases.push(rest);
        Some(cases)
    }

    fn guard(&mut self, guard: &Guard<Pattern>) -> Option<Term> {
        let value = self.whole(guard.subject())?;
        let (ty, terms) = (self.terms[value].ty, &mut self.terms);
        Some(match (guard, terms[value].clone()) {
            (Guard::Holds(_), _) => terms.with(Operator::Eq, value, -1),
            (Guard::Exact(_), node) => match node.head {
                Symbol::Apply(op @ (Operator::Add | Operator::Sub | Operator::Mul)) => {
                    terms.add(Symbol::Fits(op, Sign::Signed), ScalarType::BOOL, &node.operands)
                }
                _ => terms.bool(true),
            },
            (Guard::Natural(_), _) => {
                let is_negative = terms.with(Operator::Lt, value, 0);
                terms.not(is_negative)
            }
            (Guard::PowerOfTwo(_), _) => {
                let cases = (0..ty.bits() - 1)
                    .map(|at| terms.with(Operator::Eq, value, 1 << at))
                    .collect_vec();
                terms.any(cases)
            }
            (Guard::Constant(_), _) => terms.bool(true),
        })
    }

    fn whole(&mut self, pattern: &Pattern) -> Option<Term> {
        self.term(pattern, pattern.root())
    }

    fn term(&mut self, pattern: &Pattern, id: Id) -> Option<Term> {
        let node = match pattern[id] {
            ENodeOrVar::Var(name) => return Some(self.variables.iter().find(|it| it.0 == name)?.1),
            ENodeOrVar::ENode(node) => node,
        };
        let operands: Vec<_> =
            node.children().iter().map(|&id| self.term(pattern, id)).collect::<Option<_>>()?;
        let (types, terms) =
            (operands.iter().map(|&it| self.terms[it].ty).collect_vec(), &mut self.terms);
        Some(match (node.head, &types[..], &operands[..]) {
            (Head::Constant(ty, value), ..) => terms.constant(ty, value),
            (Head::Literal(value), ..) => terms.int(self.literals, value),
            (Head::Not, [ScalarType::BOOL], &[a]) => terms.not(a),
            (Head::Apply(Operator::Abs), _, &[a]) => terms.apply(Operator::Abs, [a]),
            (Head::Apply(Operator::Select), [ScalarType::BOOL, x, y], &[c, a, b]) if x == y => {
                terms.apply(Operator::Select, [c, a, b])
            }
            (Head::Apply(op), [x, y], &[a, b]) if x == y => terms.apply(op, [a, b]),
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::{Proof, prove_rule};
    use crate::{
        condition::rules::{self, Guard, Rule},
        verify::DEFAULT_BUDGET,
    };
    use itertools::Itertools;

    /// The rules that z3 cannot finish, at either width. `docs/verify.md` lists them too.
    const UNFINISHED: [&str; 14] = [
        "lt-scale",
        "lt-divide",
        "rem-spelled",
        "mod-spelled",
        "urem-spelled",
        "div-rejoined",
        "rem-twice",
        "mod-spelled-c",
        "div-product",
        "rem-product",
        "row-of",
        "column-of",
        "lt-quotient",
        "shl-product",
    ];

    fn unproved(rules: impl Iterator<Item = &'static Rule>) -> Vec<(&'static str, u32)> {
        let is_open = |&(rule, bits): &(&Rule, u32)| {
            let proof = prove_rule(rule, bits, DEFAULT_BUDGET).unwrap();
            assert!(!matches!(proof, Proof::Refuted(_)), "{} at {bits} bits: {proof:?}", rule.name);
            proof == Proof::Unknown
        };
        rules
            .cartesian_product([32, 64])
            .filter(is_open)
            .map(|(rule, bits)| (rule.name, bits))
            .collect()
    }

    #[test]
    fn a_sample_of_the_rules_is_proved() {
        let is_finished = |rule: &&Rule| !UNFINISHED.contains(&rule.name);
        assert_eq!(unproved(rules::table().filter(is_finished).step_by(8)), []);
    }

    #[test]
    #[ignore = "takes a minute"]
    fn every_rule_is_proved_but_the_unfinished() {
        let listed = UNFINISHED.into_iter().cartesian_product([32, 64]).collect_vec();
        assert_eq!(unproved(rules::table()), listed);
    }

    #[test]
    fn an_unsound_rule_fails_its_proof() {
        let is_refuted = |rule: &Rule, bits| {
            matches!(prove_rule(rule, bits, DEFAULT_BUDGET), Ok(Proof::Refuted(_)))
        };
        let guarded = rules::table().find(|rule| rule.name == "lt-gather").unwrap();
        assert!(is_refuted(&Rule { guards: &[], ..*guarded }, 32));

        // No small type has a value that shows this one to be wrong.
        let guards = &[Guard::Natural("?a")];
        let wide = Rule { name: "wide", from: "(& ?a 4294967295)", to: "?a", guards };
        assert_eq!([32, 64].map(|bits| is_refuted(&wide, bits)), [false, true]);
    }
}
