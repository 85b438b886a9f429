//! What a survey is asked for: the exits, the divisions, the branches and then the addresses.

use super::{Iteration, Line, STATE, survey::Survey};
use crate::{
    condition::Id,
    machine::{Operator, ScalarType},
};

/// Surveys a run that no exit interrupts. Gives the number of truths that the exits need.
pub fn gather(survey: &mut Survey, given: &[(Id, bool)]) -> Option<usize> {
    given.iter().for_each(|&(test, value)| _ = survey.favour(test, value));
    survey.favour(survey.it.survives, true);
    survey.favour(survey.it.goes_on, true).then_some(())?;
    let exits = survey.found.truths.len();
    for id in survey.it.periodic.clone() {
        survey.attempt(|survey| survey.line(id));
    }
    let jumping = jumping_states(survey);
    for branch in survey.it.branches.clone() {
        let reached = survey.resolved(branch.reached);
        if survey.it.graph.as_bool(reached) != Some(false) {
            decide(survey, branch.condition, &jumping);
        }
    }
    let mut pending = survey.it.subscripts.clone();
    while let Some(id) = pending.pop() {
        let graph = &survey.it.graph;
        let (is_flag, operands) = (graph.ty(id) == ScalarType::BOOL, graph[id].operands().to_vec());
        if !is_flag && survey.reads_state(id) && !straighten(survey, id, &jumping) {
            survey.spend()?;
            pending.extend(operands);
        }
    }
    Some(exits)
}

/// Makes a subscript a line, unless that takes a choice that the planner of cuts could make.
fn straighten(survey: &mut Survey, id: Id, jumping: &[Id]) -> bool {
    let graph = &survey.it.graph;
    let jumps = graph.variables_in([id]).iter().any(|state| jumping.contains(state));
    let is_clamp = |id: Id| {
        matches!(
            graph[id].op(),
            Some(Operator::Min | Operator::Max | Operator::MinU | Operator::MaxU)
        )
    };
    let has_choice = graph.reachable([id], |id| graph.depth(id) > 0).into_iter().any(|id| {
        is_clamp(id) && !survey.found.straightened.contains_key(&id)
            || graph[id].op() == Some(Operator::Select)
                && survey.known(graph[id].operands()[0]).is_none()
    });
    (jumps || !has_choice) && survey.attempt(|survey| survey.line(id)).is_some()
}

/// Settles what it can of a branch. A test for equality is false but for one iteration. A test
/// that wraps or that stands still gets a run for each value. The rest is left to be cut.
fn decide(survey: &mut Survey, condition: Id, jumping: &[Id]) {
    let condition = survey.resolved(condition);
    let graph = &survey.it.graph;
    let tests = graph.reachable([condition], |id| graph.ty(id) == ScalarType::BOOL);
    for test in tests {
        let node = survey.it.graph[test];
        let (Some(op @ (Operator::Eq | Operator::Lt | Operator::LtU)), &[a, b]) = node.parts()
        else {
            continue;
        };
        let graph = &survey.it.graph;
        let parts = graph.reachable([test], |id| graph.depth(id) > 0);
        let is_plain = parts.iter().all(|id| !survey.found.straightened.contains_key(id));
        let wraps = parts.iter().any(|&id| {
            is_narrow_extension(survey.it, id)
                || (2..=16).contains(&graph.ty(id).bits())
                || jumping.contains(&id)
        });
        survey.attempt(|survey| {
            (survey.known(test).is_none() && survey.reads_state(test)).then_some(())?;
            (op == Operator::Eq || wraps || !is_plain).then_some(())?;
            let (a, b) = (survey.line(a)?, survey.line(b)?);
            match survey.known(test) {
                Some(_) => Some(()),
                None if survey.is_steady(a) && survey.is_steady(b) => {
                    let start = survey.graph().apply(op, &[a.start, b.start]);
                    let slope = survey.graph().bool(false);
                    survey.found.straightened.insert(test, Line { start, slope });
                    Some(())
                }
                None if a.slope == b.slope => None,
                None if op == Operator::Eq => survey.assume(test, false),
                None => wraps.then(|| survey.choose(test))?.map(drop),
            }
        });
    }
    let rest = survey.resolved(condition);
    let rest = survey.it.graph.as_negation(rest).unwrap_or(rest);
    if survey.it.graph.dependence(rest) == STATE {
        survey.attempt(|survey| {
            survey.steady_parts(rest)?;
            if survey.known(rest).is_none() { survey.choose(rest).map(drop) } else { Some(()) }
        });
    }
}

/// The states that are not simply functions of the number of the iteration.
pub fn jumping_states(survey: &mut Survey) -> Vec<Id> {
    let states = survey.it.states.clone().into_iter().filter(|state| !state.has_closed_form);
    states.map(|state| state.now).filter(|&state| !is_counter(survey, state)).collect()
}

/// Whether each iteration adds the same amount to `state`.
pub fn is_counter(survey: &mut Survey, state: Id) -> bool {
    let mut value = survey.next(state);
    let graph = &survey.it.graph;
    while value != state {
        value = match graph[value].parts() {
            (Some(Operator::Add | Operator::Sub), &[a, b]) if graph.depth(b) == 0 => a,
            (Some(Operator::Add), &[a, b]) if graph.depth(a) == 0 => b,
            _ => return false,
        };
    }
    true
}

/// Whether `id` extends a value of so few bits that it is meant to wrap.
pub fn is_narrow_extension(it: &Iteration, id: Id) -> bool {
    let (Some(Operator::Extend | Operator::ExtendU), &[operand]) = it.graph[id].parts() else {
        return false;
    };
    let node = &it.graph[operand];
    let may_wrap = match node.op() {
        None => !it.is_counted || operand != it.states[0].now,
        Some(op) => matches!(op, Operator::Add | Operator::Sub | Operator::Truncate) && !node.nsw,
    };
    may_wrap && (8..=16).contains(&node.ty.bits())
}
