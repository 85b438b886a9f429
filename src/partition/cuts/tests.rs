use super::{Claim, Fact, Level, Literal, Style, Test, partition};
use crate::{
    condition::{Dependence, Graph, Id, Variable},
    machine::{Operator, Relation, Scalar, ScalarType},
    partition::{Dimension, Pattern, estimate},
};
use itertools::Itertools;
use std::ops::Range;

/// One loop over an `i32`, and the expressions on its index.
struct Loop {
    graph: Graph,
    dimension: Dimension,
}

impl Loop {
    fn over(range: Range<i128>) -> Self {
        let mut graph = Graph::default();
        let [lower, upper, step] = [range.start, range.end, 1].map(|value| graph.number(value));
        let index = graph.index(ScalarType::Int(32), Dependence::index(1), lower, upper);
        Self {
            graph,
            dimension: Dimension {
                index,
                lower,
                upper,
                step,
                is_unsigned: false,
                stated_trips: None,
            },
        }
    }

    /// The index, with each operation and its constant applied in turn.
    fn chain(&mut self, steps: &[(Operator, i128)]) -> Id {
        steps.iter().fold(self.dimension.index, |value, &(op, constant)| {
            let constant = self.graph.int(ScalarType::Int(32), constant);
            self.graph.apply(op, &[value, constant])
        })
    }

    fn solve(&mut self, condition: Id) -> Option<Fact> {
        let level = Level::new(None, self.dimension);
        let style = Style {
            is_tiled: false,
            has_floats: true,
            has_wide_helpers: true,
            has_sqrt: true,
            guesses_roots: true,
            cuts_outer_loops: false,
            cuts_at_wraps: true,
            tuning: &crate::plan::costs::SOLVER,
        };
        let test = Test { condition, level: 0, hint: None };
        partition(&mut self.graph, &[level], &[test], style).remove(0).ok()?.pop()
    }

    fn value(&self, id: Id, index: i128) -> i128 {
        self.graph.evaluate(id, &|_| Some(Scalar::Int(index))).expect("all else is constant").int()
    }

    fn piece(&self, pattern: &Pattern, index: i128) -> Option<bool> {
        let position = pattern.cycle.map_or(index, |cycle| {
            (index - self.value(cycle.origin, 0)).rem_euclid(self.value(cycle.period, 0))
        });
        pattern.pieces
            [pattern.cuts.iter().take_while(|&&cut| self.value(cut, 0) <= position).count()]
    }

    fn claimed(&self, fact: &Fact, index: i128) -> Option<bool> {
        let holds = |literal: &Literal| match literal {
            Literal::Invariant(condition) => self.value(*condition, 0) != 0,
            Literal::Pattern(pattern) => self.piece(pattern, index) == Some(true),
        };
        match &fact.claim {
            _ if self.value(fact.guard, 0) == 0 => None,
            Claim::Pieces(pattern) => self.piece(pattern, index),
            Claim::Twin(formula, value) => {
                Some(formula.iter().any(|all| all.iter().all(holds)) == *value)
            }
        }
    }
}

/// The pattern of a condition over `-100..100`, as the dialect prints it.
fn pattern(condition: impl Fn(&mut Loop) -> Id) -> String {
    let mut it = Loop::over(-100..100);
    let condition = condition(&mut it);
    let Some(Fact { claim: Claim::Pieces(pattern), .. }) = it.solve(condition) else {
        return "no pattern".into();
    };
    let cuts = pattern.cuts.iter().map(|&cut| it.value(cut, 0).to_string());
    let pieces =
        pattern.pieces.iter().map(|piece| piece.map_or("unknown".into(), |it| it.to_string()));
    let period = pattern.cycle.map(|cycle| format!("every {} ", it.value(cycle.period, 0)));
    format!("{}[{}]", period.unwrap_or_default(), pieces.interleave(cuts).join(", "))
}

#[test]
fn each_rounding_has_its_own_cut() {
    let cut = |op| pattern(|it| it.chain(&[(op, 7), (Operator::Lt, -2)]));
    insta::assert_snapshot!(cut(Operator::Div), @"[true, -20, false]");
    insta::assert_snapshot!(cut(Operator::FloorDiv), @"[true, -14, false]");
    insta::assert_snapshot!(cut(Operator::CeilDiv), @"[true, -20, false]");
}

#[test]
fn masks_squares_and_floats_have_patterns() {
    let masked = pattern(|it| it.chain(&[(Operator::And, 7), (Operator::Lt, 3)]));
    insta::assert_snapshot!(masked, @"every 8 [true, 3, false]");

    let square = pattern(|it| {
        let (distance, limit) = (it.chain(&[(Operator::Sub, 10)]), it.graph.number(50));
        let square = it.graph.apply(Operator::Mul, &[distance, distance]);
        it.graph.less(square, limit)
    });
    insta::assert_snapshot!(square, @"[false, 3, true, 18, false]");

    // Past 2^24 an f32 holds only even integers, so the sum reaches its limit one step early.
    let plateau = pattern(|it| {
        let [base, limit] =
            [0.0, 4.0].map(|above| it.graph.float(ScalarType::F32, 16777216.0 + above));
        let index = it.graph.cast(Operator::ToFloat, it.dimension.index, ScalarType::F32);
        let sum = it.graph.apply(Operator::FAdd, &[index, base]);
        it.graph.apply(Operator::FCompare(Relation::LESS), &[sum, limit])
    });
    insta::assert_snapshot!(plateau, @"[true, 3, false]");
}

#[test]
fn random_chains_are_right_wherever_they_are_known() {
    use Operator::*;
    let operations = [Add, Sub, Mul, Div, FloorDiv, CeilDiv, DivU, Rem, RemU, And, Min, Max, MinU];
    let (mut random, mut known) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..2000 {
        let start = random.i128(-40..0) + [0, 0, i128::from(i32::MAX) - 60][random.usize(..3)];
        let mut steps = (0..random.usize(1..4))
            .map(|_| (operations[random.usize(..operations.len())], random.i128(-9..70)))
            .collect_vec();
        steps.push(([Eq, Lt, LtU][random.usize(..3)], random.i128(-9..9)));

        let mut it = Loop::over(start..start + 60);
        let condition = it.chain(&steps);
        let Some(fact) = it.solve(condition) else { continue };
        for index in start..start + 60 {
            if let Some(claimed) = it.claimed(&fact, index) {
                assert_eq!(claimed, it.value(condition, index) != 0, "{steps:?} at {index}");
                known += 1;
            }
        }
    }
    assert!(known > 2000 * 60 / 2, "only {known} points are known");
}

#[test]
fn a_guard_that_only_the_end_of_a_type_passes_is_implausible() {
    let mut graph = Graph::default();
    let size = graph.variable(Variable::new(ScalarType::Int(32), Dependence::default()));
    let [zero, four, most] = [0, 4, i32::MAX.into()].map(|value| graph.number(value));
    let [is_negative, is_long, is_huge] =
        [graph.less(size, zero), graph.at_most(four, size), graph.at_most(most, size)];
    assert!(estimate::is_plausible(&graph, is_negative) && estimate::is_plausible(&graph, is_long));
    assert!(!estimate::is_plausible(&graph, is_huge));
    assert!(!estimate::is_plausible_with(&graph, is_negative, Some(is_long)));
}
