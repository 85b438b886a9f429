//! Rules and strategies of one's own. Like MLIR's passes, they are registered for the process.

use super::{
    Condition, Integer,
    expression::{Expression, Operand},
};
use crate::{
    condition::{
        Graph, Id,
        rules::{self, Rule},
    },
    machine::Scalar,
    partition::{Dimension, Pattern},
    split::strategies,
    verify::{self, Proof},
};
use std::cell::RefCell;

/// Lets egg use `rule` in every split from now on.
///
/// The rule is first evaluated at every point of the types of up to 4 bits. The error says where
/// it is wrong, or why it is no rule. [`prove_rule`] covers the wide types.
///
/// ```
/// use loopsplit::{Guard, Rule, register_rule};
///
/// let rule = Rule { name: "cancel", from: "(< (+ ?a 1) (+ ?b 1))", to: "(< ?a ?b)", guards: &[] };
/// assert!(register_rule(rule).unwrap_err().starts_with("cancel is wrong at"));
///
/// let guards = &[Guard::Exact("(+ ?a 1)"), Guard::Exact("(+ ?b 1)")];
/// assert_eq!(register_rule(Rule { guards, ..rule }), Ok(()));
/// ```
pub fn register_rule(rule: Rule) -> Result<(), String> {
    rules::register(rule)
}

/// Asks z3 whether `rule` holds for integers of `bits` bits, from 1 to 128.
pub fn prove_rule(rule: &Rule, bits: u32) -> Result<Proof, String> {
    if !(1..=128).contains(&bits) {
        return Err(format!("integers have from 1 to 128 bits, not {bits}"));
    }
    rule.check_syntax()?;
    verify::prove_rule(rule, bits, verify::DEFAULT_BUDGET)
}

/// Makes `strategy=NAME` ask `strategy` about each test, along the innermost loop around it.
///
/// A test for which it gives nothing is left to `strategy=cuts`. What it gives is trusted, and
/// `--interval-verify` can prove it. The error says that the name is taken.
pub fn register_strategy(
    name: &str,
    strategy: impl for<'a> Fn(&Test<'a>) -> Option<Pieces<'a>> + Send + Sync + 'static,
) -> Result<(), String> {
    let propose = move |graph: &mut Graph, along: Dimension, condition: Id| {
        let cell = RefCell::new(std::mem::take(graph));
        let expression = |id| Expression { graph: &cell, id };
        let [index, lower, upper, step] =
            [along.index, along.lower, along.upper, along.step].map(|id| Integer(expression(id)));
        let test = Test { condition: Condition(expression(condition)), index, lower, upper, step };
        let pattern = strategy(&test).map(|pieces| pieces.pattern);
        *graph = cell.into_inner();
        pattern
    };
    strategies::register(name, Box::new(propose))
}

/// A test in a loop, as a strategy sees it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Test<'a> {
    /// What is tested, after egg has simplified it.
    pub condition: Condition<'a>,
    /// The loop's index.
    pub index: Integer<'a>,
    /// Its first value.
    pub lower: Integer<'a>,
    /// The value that it stays below.
    pub upper: Integer<'a>,
    /// The distance between its values.
    pub step: Integer<'a>,
}

impl<'a> Test<'a> {
    /// The value of the condition at one index, if it depends on nothing else.
    pub fn at(&self, index: i64) -> Option<bool> {
        let value_of = |id| (id == self.index.0.id).then_some(Scalar::Int(index.into()));
        Some(self.index.0.graph.borrow().evaluate(self.condition.0.id, &value_of)?.int() != 0)
    }

    /// Matches the condition against a pattern in the language of a [`Rule`], in which `?i` is the
    /// index. Gives the other variables as they first appear, if none changes in the loop.
    ///
    /// # Panics
    ///
    /// If the pattern does not parse.
    pub fn matches(&self, pattern: &str) -> Option<Vec<Integer<'a>>> {
        let Expression { graph, id: index } = self.index.0;
        let depth = graph.borrow().depth(index);
        let found = rules::matches(&graph.borrow(), self.condition.0.id, pattern, |name, id| {
            if name == "?i" {
                id == index
            } else {
                graph.borrow().depth(id) < depth && graph.borrow().ty(id).is_integer()
            }
        })?;
        let others = found.into_iter().filter(|&id| id != index);
        Some(others.map(|id| Integer(Expression { graph, id })).collect())
    }

    /// Starts the pieces of this test with the value that it has before any cut.
    pub fn pieces(&self, value: Option<bool>) -> Pieces<'a> {
        Pieces {
            index: self.index.0,
            pattern: Pattern { cycle: None, cuts: Vec::new(), pieces: vec![value] },
        }
    }
}

/// The value of a test on consecutive ranges of its index: what `interval.piecewise` states.
#[derive(Clone, Debug)]
pub struct Pieces<'a> {
    index: Expression<'a>,
    pattern: Pattern,
}

impl<'a> Pieces<'a> {
    /// Adds a piece that starts at `cut`, an [`Integer`] or an `i64`. `None` keeps the test there.
    ///
    /// # Panics
    ///
    /// If the cut changes in the loop.
    #[must_use]
    pub fn then(mut self, cut: impl Operand<'a>, value: Option<bool>) -> Self {
        let cut = cut.beside(self.index).id;
        let graph = self.index.graph.borrow();
        assert!(
            graph.depth(cut) < graph.depth(self.index.id),
            "a strategy's cut changes in its loop"
        );
        self.pattern.cuts.push(cut);
        self.pattern.pieces.push(value);
        self
    }
}
