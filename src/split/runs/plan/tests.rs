use super::{Aim, DATA, Iteration, RunPlan, STATE, State, check::RunFlaw, plan};
use crate::{
    condition::{Dependence, Graph, Id, Variable},
    machine::{Operator, ScalarType},
    split::runs::Declined,
};

const AIM: Aim = Aim { removes_hidden: false, is_timed: false, may_repeat: true };
const BYTE: ScalarType = ScalarType::Int(8);

/// `while i < n { ..; i += 1 }`. `body` gets `i`, another state and an invariant, and gives what
/// else must hold for the loop to go on, and the next value of that state.
fn iteration(ty: ScalarType, body: impl FnOnce(&mut Graph, [Id; 3]) -> (Id, Id)) -> Iteration {
    let mut graph = Graph::default();
    let [i, state, n, size] = [STATE, STATE, Dependence::default(), Dependence::default()]
        .map(|dependence| graph.variable(Variable::new(ty, dependence)));
    let (is_inside, one) = (graph.apply(Operator::Lt, &[i, n]), graph.int(ty, 1));
    let (passes, next) = body(&mut graph, [i, state, size]);
    let states = [(i, graph.apply(Operator::Add, &[i, one])), (state, next)]
        .map(|(now, next)| State { now, next, first: None, has_closed_form: false });
    Iteration {
        goes_on: graph.and(is_inside, passes),
        survives: graph.bool(true),
        graph,
        states: states.into(),
        branches: Vec::new(),
        subscripts: vec![state],
        periodic: Vec::new(),
        stores: Vec::new(),
        obstacles: Vec::new(),
        count: ScalarType::I64,
        is_counted: false,
        is_innermost: true,
        has_calls: false,
    }
}

fn bounds_check() -> Iteration {
    iteration(ScalarType::I64, |graph, [i, state, size]| {
        (graph.apply(Operator::LtU, &[i, size]), state)
    })
}

fn cursor() -> Iteration {
    iteration(ScalarType::I64, |graph, [_, p, size]| {
        let [zero, one] = [0, 1].map(|value| graph.int(ScalarType::I64, value));
        let next = graph.apply(Operator::Add, &[p, one]);
        let is_inside = graph.apply(Operator::Lt, &[next, size]);
        (graph.bool(true), graph.select(is_inside, next, zero))
    })
}

#[test]
fn a_cursor_gets_a_run_for_its_laps_and_none_for_its_rewind() {
    let mut it = cursor();
    let plan = plan(&mut it, AIM).unwrap();
    assert!(matches!(&plan, RunPlan::Repeated { runs, .. } if runs.len() == 1));
    assert!(plan.runs()[0].steps.iter().all(|(_, line)| it.graph.as_int(line.slope) == Some(1)));
    assert_eq!(plan.check(&it), Ok(()));
}

#[test]
fn an_exit_on_data_stays_in_the_run() {
    let mut it = iteration(ScalarType::I64, |graph, [_, state, _]| {
        (graph.variable(Variable::new(ScalarType::BOOL, DATA)), state)
    });
    let plan = plan(&mut it, AIM).unwrap();
    assert!(plan.runs()[0].may_stop && !plan.pays());
}

#[test]
fn a_loop_needs_an_exit_on_a_counter() {
    let mut it = bounds_check();
    it.goes_on = it.graph.variable(Variable::new(ScalarType::BOOL, DATA));
    assert_eq!(plan(&mut it, AIM).unwrap_err(), Declined::NoCounter);
}

#[test]
fn the_checker_catches_a_run_that_is_one_iteration_too_long() {
    for mut it in [bounds_check(), cursor()] {
        let mut plan = plan(&mut it, AIM).unwrap();
        let run = match &mut plan {
            RunPlan::Once { run, .. } => run,
            RunPlan::Repeated { runs, .. } => &mut runs[0],
        };
        let one = it.graph.int(ScalarType::I64, 1);
        run.range.upper = it.graph.apply(Operator::Add, &[run.range.upper, one]);
        assert!(matches!(plan.check(&it), Err(RunFlaw::Truth(..))));
    }
}

/// Bytes wrap all the time, so the samples meet every way in which a run can end.
#[test]
fn every_comparison_of_two_lines_holds_throughout_its_run() {
    let steps = [-128, -3, -1, 0, 1, 2, 127];
    for (op, value, step, factor) in itertools::iproduct!(
        [Operator::Eq, Operator::Lt, Operator::LtU],
        [false, true],
        steps,
        steps
    ) {
        let mut it = iteration(BYTE, |graph, [i, state, size]| {
            let [step, factor] = [step, factor].map(|value| graph.int(BYTE, value));
            let scaled = graph.apply(Operator::Mul, &[i, factor]);
            let other = graph.apply(Operator::Add, &[scaled, size]);
            let test = graph.apply(op, &[state, other]);
            (graph.is(test, value), graph.apply(Operator::Add, &[state, step]))
        });
        let plan = plan(&mut it, AIM).unwrap();
        assert_eq!(plan.check(&it), Ok(()), "{}", plan.print(&it.graph));
    }
}
