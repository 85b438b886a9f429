//! Plans for loops that are built without IR. Each is checked on many inputs, and printed.

use super::{
    Body, Budget, Known, Obstacle, Outcome, Piece, Plan, Prices, Refusal, Role, Search, Statement,
    check::{Flaw, check},
    choose::Layout,
    lay_out,
};
use crate::{
    condition::{Dependence, Graph, Id, Variable},
    machine::{Interval, Range, ScalarType},
    partition::{Cycle, Dimension, Pattern},
};
use insta::assert_snapshot;

const INPUTS: u64 = 4096;
const AMPLE: usize = 10_000;
const VECTORS: Prices = Prices::Time { vector_bits: 256, has_masks: false };

/// A loop whose body is a row of `if test { store }`, with a fact about each test.
struct Loop {
    graph: Graph,
    body: Body,
}

fn parameter(graph: &mut Graph, values: Interval) -> Id {
    let any = Variable::new(ScalarType::Int(32), Dependence::default());
    graph.variable(Variable { range: Range::Int(values), ..any })
}

impl Loop {
    /// From zero up to a parameter.
    fn new(step: i128) -> Self {
        let mut graph = Graph::default();
        let [lower, step] = [0, step].map(|value| graph.number(value));
        let upper = parameter(&mut graph, Interval::of_type(ScalarType::Int(32)));
        Self::over(graph, [lower, upper, step])
    }

    fn over(mut graph: Graph, [lower, upper, step]: [Id; 3]) -> Self {
        let index = graph.index(ScalarType::Int(32), Dependence::index(1), lower, upper);
        let body = Body {
            dimension: Dimension {
                index,
                lower,
                upper,
                step,
                is_unsigned: false,
                stated_trips: None,
            },
            statements: Vec::new(),
            facts: Vec::new(),
            searches: Vec::new(),
            prices: Prices::Tests,
            obstacle: Obstacle::None,
            can_unroll: true,
            index_bits: 32,
        };
        Self { graph, body }
    }

    fn parameter(&mut self) -> Id {
        parameter(&mut self.graph, Interval::of_type(ScalarType::Int(32)))
    }

    /// Adds a test that is true below `cut`. Gives the number of its fact's statement.
    fn below(&mut self, cut: Id) -> usize {
        let always = self.graph.bool(true);
        self.test(Pattern::step(None, cut, false), always)
    }

    /// Adds a test that is true in the first iteration of each period.
    fn every(&mut self, period: Id) -> usize {
        let ([origin, one], always) =
            ([0, 1].map(|it| self.graph.number(it)), self.graph.bool(true));
        self.test(Pattern::step(Some(Cycle { period, origin }), one, false), always)
    }

    fn test(&mut self, pattern: Pattern, guard: Id) -> usize {
        let (graph, at) = (&mut self.graph, self.body.statements.len());
        let [is_known, value, condition] =
            [Dependence::FACT, Dependence::FACT, Dependence::data(1)]
                .map(|dependence| graph.variable(Variable::new(ScalarType::BOOL, dependence)));
        let applies = graph.and(guard, is_known);
        let result = graph.select(applies, value, condition);
        self.body.facts.push(Known { pattern, guard, is_known, value, at_root: None, usual: None });

        // Each statement has one result, whose number is the statement's.
        let statement = |role, offset: usize, input: Option<usize>| Statement {
            role,
            parent: None,
            inputs: vec![input],
            results: at + offset..at + offset + 1,
            value: None,
            arms: Vec::new(),
            picks: Vec::new(),
            has_effect: false,
            is_hoisted: false,
            frequency: 1.0,
            cost: 1.0,
            width: 1.0,
            obstacle: Obstacle::None,
        };
        let (arms, obstacle) = (vec![result, graph.not(result)], Obstacle::NeedsMasks);
        self.body.statements.extend([
            statement(Role::Test, 0, None),
            Statement { value: Some(result), ..statement(Role::Fact, 1, Some(at)) },
            Statement { arms, obstacle, ..statement(Role::Branch, 2, Some(at + 1)) },
            Statement {
                parent: Some((at + 2, 0)),
                has_effect: true,
                ..statement(Role::Plain, 3, None)
            },
        ]);
        at + 1
    }

    fn lay_out(&mut self, size: usize) -> Layout {
        let layout =
            lay_out(&mut self.graph, &self.body, Budget { size, share: 1.0, ..Budget::default() });
        if let Some(choice) = &layout.choice {
            let checked = check(&self.graph, &self.body, &choice.plan, INPUTS).unwrap();
            assert!(checked > 0, "no input runs the loop");
        }
        layout
    }

    fn printed(&mut self) -> String {
        self.lay_out(AMPLE).choice.expect("the loop is split").print(&self.graph, &self.body)
    }
}

#[test]
fn a_test_on_the_index_gives_two_pieces() {
    let mut it = Loop::new(1);
    let cut = it.parameter();
    it.below(cut);
    assert_snapshot!(it.printed(), @"
    i1 in 0..p0: gain 1024.0, size 4 to 5
      0..min(p0, max(p1, 0)): copy [true], size 2, 50.0% of iterations
      min(p0, max(p1, 0))..p0: copy [false], size 1, 50.0% of iterations
    ");
}

#[test]
fn a_piece_starts_on_the_grid() {
    let mut it = Loop::new(3);
    let cut = it.parameter();
    it.below(cut);
    assert_snapshot!(it.printed(), @"
    i1 in 0..p0 step 3: gain 409.6, size 4 to 15
      0..min(p0, max(p1, 0)): copy [true], size 2, 50.0% of iterations
      min(t0, max(p0, 0))..p0: copy [false], size 1, 50.0% of iterations
      where t0 = min(p0, max(p1, 0)) + ((0 - min(p0, max(p1, 0))) mod 3)
    ");
}

#[test]
fn a_guard_leads_to_a_cold_fallback_and_borders_keep_their_test() {
    let mut it = Loop::new(1);
    let (width, [two, most]) = (it.parameter(), [2, 1000].map(|value| it.graph.number(value)));
    let guard = it.graph.less(width, most);
    it.test(
        Pattern { cycle: None, cuts: vec![two, width], pieces: vec![None, Some(true), None] },
        guard,
    );
    assert_snapshot!(it.printed(), @"
    i1 in 0..p0: gain 9.3, size 4 to 17
      if p1 < 1000:
        0..min(p0, 2): copy [?], size 4, 1.6% of iterations, cold
        min(p0, 2)..min(p0, max(p1, 2)): copy [true], size 2, 89.4% of iterations
        min(p0, max(p1, 2))..p0: copy [?], size 4, 8.9% of iterations
      else: copy [?], size 4, 0.1% of iterations, cold
    ");
}

#[test]
fn a_short_period_is_unrolled() {
    let mut it = Loop::new(1);
    let period = it.graph.number(3);
    it.every(period);
    assert_snapshot!(it.printed(), @"
    i1 in 0..p0: gain 113.8, size 4 to 12
      0..max(p0, 0) - (max(p0, 0) mod 3): unrolled
        slot 0: [true], size 2, 32.8% of iterations
        slot 1: [false], size 1, 32.8% of iterations
        slot 2: [false], size 1, 32.8% of iterations
      max(p0, 0) - (max(p0, 0) mod 3)..p0: copy [?], size 4, 0.8% of iterations, cold
    ");
}

#[test]
fn a_run_time_period_gets_a_loop() {
    let mut it = Loop::new(1);
    let period = parameter(&mut it.graph, Interval::new(1, 1000));
    it.every(period);
    assert_snapshot!(it.printed(), @"
    i1 in 0..p0: gain 682.7, size 4 to 21
      0..max(p0, 0) - (max(p0, 0) mod p1): each period of p1, from c0
        c0..c0 + p1:
          c0..c0 + 1: copy [true], size 2, 5.5% of iterations, cold
          c0 + 1..c0 + p1: copy [false], size 1, 82.0% of iterations
      max(p0, 0) - (max(p0, 0) mod p1)..p0:
        max(p0, 0) - (max(p0, 0) mod p1)..min(t0, p0): copy [true], size 2, 0.8% of iterations, cold
        min(t0, p0)..p0: copy [false], size 1, 5.5% of iterations
      where t0 = (max(p0, 0) - (max(p0, 0) mod p1)) + 1
    ");
}

#[test]
fn time_guards_a_plan_against_short_runs() {
    let mut it = Loop::new(1);
    (it.body.prices, it.body.searches) = (VECTORS, vec![Search::Cold]);
    let cut = it.parameter();
    it.below(cut);
    assert_snapshot!(it.printed(), @"
    i1 in 0..p0: gain 1.6, size 4 to 12
      if !(p0 < 217):
        0..min(p0, max(p1, 0)): copy [true], size 2, 50.0% of iterations
        min(p0, max(p1, 0))..p0: copy [false], size 1, 50.0% of iterations
      else: copy [?], size 4, 0.0% of iterations, cold
    ");
}

#[test]
fn a_plan_that_pays_and_does_not_fit_is_too_large() {
    let mut it = Loop::new(1);
    let cut = it.parameter();
    let test = it.below(cut);
    let needed = it.lay_out(AMPLE).choice.unwrap().size;
    assert_eq!(it.lay_out(needed).refusal(test), None);
    let budget = needed - 1;
    assert_eq!(it.lay_out(budget).refusal(test), Some(Refusal::TooLarge { needed, budget }));
}

#[test]
fn a_plan_that_never_pays_is_not_too_large() {
    let mut it = Loop::new(1);
    it.body.searches = vec![Search::Cold; 1000];
    let cut = it.parameter();
    let test = it.below(cut);
    assert_eq!([1, AMPLE].map(|size| it.lay_out(size).refusal(test)), [Some(Refusal::NoGain); 2]);
}

#[test]
fn the_step_limit_is_a_reason_of_its_own() {
    let mut it = Loop::new(1);
    // Each piece of one fact is cut by all the others, and periods cannot go behind segments.
    let tests = [(); 6].map(|()| {
        let period = parameter(&mut it.graph, Interval::new(1, 1000));
        it.every(period)
    });
    let layout =
        lay_out(&mut it.graph, &it.body, Budget { size: AMPLE, share: 1.0, ..Budget::default() });
    assert_eq!(layout.refusal(tests[5]), Some(Refusal::TooManySteps));
}

/// Parameters have so few values here that the checker tries them all.
#[test]
fn random_plans_are_right_on_every_input() {
    let (mut random, mut split) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..80 {
        let mut graph = Graph::default();
        let [lower, upper, cut, period] = [(-1, 0), (-2, 9), (-2, 8), (1, 3)]
            .map(|(lo, hi)| parameter(&mut graph, Interval::new(lo, hi)));
        let step = graph.number(random.i128(1..4));
        let mut it = Loop::over(graph, [lower, upper, step]);
        it.body.prices = [Prices::Tests, VECTORS][random.usize(..2)];
        for _ in 0..random.usize(1..4) {
            let constant = it.graph.number(random.i128(2..6));
            match random.usize(..4) {
                0 => it.below(constant),
                1 => it.below(cut),
                2 => it.every(constant),
                _ => it.every(period),
            };
        }
        split += usize::from(it.lay_out(AMPLE).choice.is_some());
    }
    assert!(split >= 20, "only {split} loops are split");
}

/// The flaw that the checker finds once `spoil` has changed the pieces of `for i in 0..20 { if i < 7 }`.
fn flaw(spoil: impl Fn(&mut Graph, &mut [Piece])) -> Flaw {
    let mut graph = Graph::default();
    let [lower, upper, step, cut] = [0, 20, 1, 7].map(|value| graph.number(value));
    let mut it = Loop::over(graph, [lower, upper, step]);
    it.below(cut);
    let mut plan = it.lay_out(AMPLE).choice.unwrap().plan;
    let Plan::Sequence(pieces) = &mut plan else { panic!("the loop is cut") };
    spoil(&mut it.graph, pieces);
    check(&it.graph, &it.body, &plan, 1).unwrap_err().flaw
}

#[test]
fn the_checker_finds_a_gap() {
    assert_eq!(flaw(|graph, pieces| pieces[1].start = graph.number(8)), Flaw::Gap { iteration: 7 });
    assert_eq!(flaw(|graph, pieces| pieces[1].end = graph.number(19)), Flaw::Gap { iteration: 19 });
    assert_eq!(flaw(|_, pieces| pieces.reverse()), Flaw::Gap { iteration: 0 });
}

#[test]
fn the_checker_finds_an_overlap_and_a_stray_iteration() {
    let overlap = flaw(|graph, pieces| pieces[1].start = graph.number(6));
    assert_eq!(overlap, Flaw::Overlap { iteration: 6 });
    assert_eq!(flaw(|graph, pieces| pieces[1].end = graph.number(21)), Flaw::Stray { index: 20 });
}

#[test]
fn the_checker_finds_a_wrong_outcome() {
    let late = flaw(|graph, pieces| [pieces[0].end, pieces[1].start] = [graph.number(8); 2]);
    assert_eq!(late, Flaw::Outcome { iteration: 7, statement: 1 });
    let wrong_arm = flaw(|_, pieces| {
        let Plan::Run(version) = &mut pieces[1].plan else { panic!("the piece is one copy") };
        version.outcomes[2] = Outcome::Arm(0);
    });
    assert_eq!(wrong_arm, Flaw::Outcome { iteration: 7, statement: 2 });
}
