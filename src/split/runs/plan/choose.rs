//! Chooses which runs a loop gets, if any.
//!
//! A loop whose states are plain counters needs one run, up to its first exit. Otherwise each way
//! of deciding the tests that steer the states is surveyed, and those are kept that stand for long
//! stretches and not for the jumps between them.

use super::{
    Iteration, Line, Pacing, Run, RunPlan, STATE, Stretch, assuming,
    gather::{gather, is_counter, is_narrow_extension, jumping_states},
    limits::Limits,
    survey::{Findings, Limit, Survey},
};
use crate::{
    condition::{Graph, Id},
    machine::{Operator, ScalarType},
    plan::costs,
    split::runs::Declined,
};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The most ways of deciding the tests that are surveyed.
const MAX_SURVEYS: usize = 48;

#[derive(Clone, Copy, Debug, Default)]
pub struct Aim {
    /// Whether jumps that no test makes are worth removing, such as a wrap or `previous = i`.
    pub removes_hidden: bool,
    /// Whether a plan must save time, and not only tests.
    pub is_timed: bool,
    /// Whether there may be a loop over runs.
    pub may_repeat: bool,
}

pub fn plan(it: &mut Iteration, aim: Aim) -> Result<RunPlan, Declined> {
    let given = given(it);
    let mut chooser = Chooser { it, given: &given, aim };
    let once = chooser.once();
    let repeated = chooser.repeated(once.as_ref().ok());
    let plan = repeated.or_else(|reason| once.map_err(|other| reason.max(other)))?;

    Ok(plan)
}

/// The tests that end the loop unless they have these values, in the order of the program.
fn given(it: &mut Iteration) -> Vec<(Id, bool)> {
    let (completes, mut tests) = (it.graph.and(it.goes_on, it.survives), Vec::new());
    // A second check is reached only if the first passes, so it is implied only once that is.
    loop {
        let (rest, known) = (assuming(&mut it.graph, &tests, completes), tests.len());
        implied(&it.graph, rest, true, &mut tests);
        if tests.len() == known {
            tests.sort();
            return tests;
        }
    }
}

/// The tests whose values follow from that of `condition`.
fn implied(graph: &Graph, condition: Id, value: bool, tests: &mut Vec<(Id, bool)>) {
    match (graph.as_negation(condition), graph[condition].parts(), value) {
        _ if graph.as_bool(condition).is_some() || tests.iter().any(|it| it.0 == condition) => {}
        (Some(opposite), ..) => implied(graph, opposite, !value, tests),
        (_, (Some(Operator::And), parts), true) | (_, (Some(Operator::Or), parts), false) => {
            parts.iter().for_each(|&part| implied(graph, part, value, tests));
        }
        (_, (Some(Operator::And | Operator::Or | Operator::Select), _), _) => {}
        _ => tests.push((condition, value)),
    }
}

struct Chooser<'a> {
    it: &'a mut Iteration,
    /// The tests that end the loop unless they have these values.
    given: &'a [(Id, bool)],
    aim: Aim,
}

struct Candidate {
    found: Findings,
    lost: BTreeSet<Id>,
    /// How many of the truths are about exits.
    exits: usize,
}

impl Chooser<'_> {
    fn survey(&mut self) -> Survey<'_> {
        Survey::new(self.it, self.given, self.aim)
    }

    fn once(&mut self) -> Result<RunPlan, Declined> {
        let (given, mut survey) = (self.given, self.survey());
        for &(test, value) in given {
            // What follows the run is not split, so with loops inside it must be the last trip.
            if survey.it.is_innermost || survey.found.limits.is_empty() {
                survey.attempt(|survey| {
                    survey.assume(test, value)?;
                    survey.pay_debts()?;
                    (survey.it.is_innermost || !survey.found.limits.is_empty()).then_some(())
                });
            }
        }
        if survey.found.limits.iter().all(|limit| limit.test.is_none()) {
            return Err(Declined::NoCounter);
        }
        let goes_on = survey.resolved(survey.it.goes_on);
        let may_stop = survey.it.graph.as_bool(goes_on) != Some(true);
        for state in survey.it.states.clone() {
            survey.attempt(|survey| {
                let counts = is_counter(survey, state.now);
                counts.then(|| survey.step(state.now))?
            });
        }
        let found = survey.found;

        let (mut range, is_whole) =
            self.counter_range(&found).unwrap_or_else(|| (self.range(&found), false));
        // Cuts are compared with `n` more easily than with `max(n, 0)`.
        if let (Some(Operator::Max), &[bound, least]) = self.it.graph[range.upper].parts()
            && least == range.lower
            && !range.is_unsigned
        {
            range.upper = bound;
        }
        let survives = assuming(&mut self.it.graph, &found.truths, self.it.survives);
        let has_exit = may_stop || self.it.graph.as_bool(survives) != Some(true);
        let exits = found.limits.iter().filter(|limit| limit.test.is_some()).count();
        // LLVM vectorises a loop that it can count, but not if it must stop between two stores.
        let is_midway =
            self.it.stores.iter().map(|&it| self.it.graph.depth(it) > 0).dedup().count() > 1;
        let gains = exits > 1 || self.aim.is_timed && is_midway && !has_exit;
        let pays = self.it.is_innermost && gains && self.is_worthwhile(&found, exits > 2);
        if self.it.is_counted && !pays {
            return Err(if exits > 1 { Declined::NoGain } else { Declined::NoCounter });
        }
        // Later iterations may be idle, and then a carried counter does not count.
        let steps = self.steps(&found);
        let lines = if may_stop { steps.clone() } else { Vec::new() };
        let run = Run { range, steps, truths: found.truths, lines, may_stop };
        Ok(RunPlan::Once { run, is_whole, pays })
    }

    fn repeated(&mut self, once: Option<&RunPlan>) -> Result<RunPlan, Declined> {
        let jumping = jumping_states(&mut self.survey());
        let it = &*self.it;
        let subscripts = it.graph.reachable(
            it.subscripts.iter().copied().chain(it.branches.iter().map(|it| it.condition)),
            |_| true,
        );
        let is_plain = it.is_counted
            && jumping.is_empty()
            && it.periodic.is_empty()
            && !subscripts
                .into_iter()
                .any(|id| is_narrow_extension(it, id) && it.graph.dependence(id) == STATE);
        if is_plain || !it.is_innermost {
            return Err(Declined::NoCounter);
        }
        let mut candidates = self.candidates();
        candidates.sort_by_cached_key(|it| {
            // Of the runs between clamps, the interior has the most that moves.
            let lines = it.found.straightened.values();
            let fixed = lines.filter(|line| self.it.graph.as_int(line.slope) == Some(0)).count();
            (it.lost.len(), self.weight(&it.found), fixed)
        });
        let mut kept: Vec<Candidate> = Vec::new();
        for candidate in candidates {
            if kept.len() < costs::MAX_RUNS && kept.iter().all(|it| self.may_join(&candidate, it)) {
                kept.push(candidate);
            }
        }
        let settled = once.map_or(&[][..], |plan| &plan.runs()[0].truths);
        if !kept.iter().any(|it| self.needs_runs(it, settled)) {
            return Err(Declined::NoCounter);
        }
        // An error term or a phase that gains an unknown amount is expected to jump often.
        let accumulates = |state: &Id, slope| {
            self.it.graph.depth(slope) == 0
                && self.it.graph.as_int(slope).is_none()
                && jumping.contains(state)
        };
        let is_restless = kept
            .iter()
            .flat_map(|it| &it.found.steps)
            .any(|(state, step)| accumulates(state, step.slope));
        let is_restless = is_restless && self.aim.is_timed;
        kept.retain(|it| !is_restless && self.is_worthwhile(&it.found, it.exits > 3));
        if kept.is_empty() || !self.aim.may_repeat {
            return Err(Declined::NoGain);
        }
        let lap = if let [only] = &kept[..] { self.lap(&only.found) } else { None };
        let (is_worth_trying, credit) = self.credit(&kept);
        let is_seamless = kept
            .iter()
            .flat_map(|it| it.found.limits.iter().map(move |limit| (it, limit)))
            .all(|(it, limit)| {
                let Some(test) =
                    limit.test.filter(|&test| self.given.iter().all(|it| it.0 != test))
                else {
                    return true;
                };
                kept.iter().any(|other| {
                    other.found.truths.iter().any(|&(other, value)| {
                        other == test && it.found.truths.contains(&(test, !value))
                    })
                })
            });
        let has_reset = kept
            .iter()
            .flat_map(|it| it.found.steps.values())
            .any(|it| it.is_reset && self.it.graph.as_int(it.slope) != Some(0));
        let runs = kept.into_iter().map(|Candidate { found, .. }| {
            let steps = self.steps(&found);
            let resets = steps.iter().filter(|(state, _)| found.steps[state].is_reset).copied();
            let lines = resets.chain(found.straightened.clone()).collect();
            Run { range: self.range(&found), steps, truths: found.truths, lines, may_stop: false }
        });
        let runs = runs.collect_vec();
        let starts_written =
            has_reset || runs.iter().all(|run| self.at_first(run.range.upper) == Some(0));
        let size = self.it.graph.size(runs.iter().map(|run| run.range.upper));
        let entry =
            if self.aim.is_timed { costs::TIMED_RUN_ENTRY } else { costs::COUNTED_RUN_ENTRY };
        let cost = entry + (size / costs::ITERATION_OPS) as i128;
        let (graph, mut is_worth_trying, mut credit) =
            (&mut self.it.graph, is_worth_trying, credit);
        let round = graph.int(self.it.count, cost);
        if let Some(lap) = lap {
            let is_long = graph.apply(Operator::LtU, &[round, lap]);
            is_worth_trying = graph.and(is_worth_trying, is_long);
        }
        // Where runs are known to be long, it does not count that the first is only the end of one.
        if lap.is_some() || !self.it.periodic.is_empty() {
            credit = graph.apply(Operator::Add, &[credit, round]);
        }
        if graph.as_bool(is_worth_trying) == Some(false) {
            return Err(Declined::NoGain);
        }
        Ok(RunPlan::Repeated {
            runs,
            pacing: Pacing { is_worth_trying, credit, cost, starts_written, is_seamless },
        })
    }

    /// Surveys the choices depth first.
    fn candidates(&mut self) -> Vec<Candidate> {
        let (mut candidates, mut choices) = (Vec::new(), Vec::new());
        for _ in 0..MAX_SURVEYS {
            let (given, mut survey) = (self.given, self.survey());
            survey.choices = Some(choices.clone());
            let exits = gather(&mut survey, given);
            choices.resize(survey.chosen, false);
            let Survey { found, lost, .. } = survey;
            let exits = exits.filter(|_| !found.limits.is_empty() && self.is_possible(&found));
            candidates.extend(exits.map(|exits| Candidate { found, lost, exits }));
            let Some(last) = choices.iter().rposition(|&choice| !choice) else { break };
            choices.truncate(last);
            choices.push(true);
        }
        candidates
    }

    /// Whether the conditions of a run can hold, as far as the states that it fixes show.
    fn is_possible(&mut self, found: &Findings) -> bool {
        let graph = &mut self.it.graph;
        let fixed = found.conditions.iter().filter_map(|&it| match graph[it].parts() {
            (Some(Operator::Eq), &[a, b]) if graph.as_int(b).is_some() => Some((a, b)),
            _ => None,
        });
        let mut images: FxHashMap<_, _> = fixed.collect();
        let all = found.conditions.iter().map(|&it| graph.rewrite(it, None, &mut images));
        let all = all.collect_vec();
        all.iter().all(|&it| {
            graph.as_bool(it) != Some(false)
                && graph.as_negation(it).is_none_or(|opposite| !all.contains(&opposite))
        })
    }

    /// Grows with how much a run looks like a jump: `p += 1 - size`, or `p = 0`.
    fn weight(&self, found: &Findings) -> (usize, usize) {
        let is_leap = |slope| self.is_leap(slope);
        let resets = found.steps.values().filter(|step| step.is_reset).count();
        (resets, found.steps.values().filter(|step| is_leap(step.slope)).count())
    }

    fn is_leap(&self, slope: Id) -> bool {
        self.it.graph.as_int(slope).is_none_or(|slope| slope.abs() > costs::MAX_STRIDE.into())
    }

    /// Whether `new` is a stretch of its own beside `old`, and not a jump between two like it.
    fn may_join(&self, new: &Candidate, old: &Candidate) -> bool {
        let graph = &self.it.graph;
        let differs = |&&(test, value): &&(Id, bool)| old.found.truths.contains(&(test, !value));
        let tests = new.found.truths.iter().filter(differs).map(|it| it.0).collect_vec();
        let tested = graph.variables_in(tests.iter().copied());
        let jumps = old.found.steps.iter().any(|(state, usual)| match new.found.steps.get(state) {
            None => new.lost.contains(state),
            Some(step) if step.slope == usual.slope => false,
            Some(step) => tested.contains(state) && (step.is_reset || self.is_leap(step.slope)),
        });
        !tests.is_empty() && !jumps
    }

    /// Whether a run removes something that neither one run nor the planner of cuts would.
    fn needs_runs(&mut self, candidate: &Candidate, settled: &[(Id, bool)]) -> bool {
        let Candidate { found, exits, .. } = candidate;
        let (removes_hidden, mut survey) = (self.aim.removes_hidden, self.survey());
        let jumping = jumping_states(&mut survey);
        let (it, graph) = (&*survey.it, &survey.it.graph);
        let jumps = |id| graph.variables_in([id]).iter().any(|state| jumping.contains(state));
        let is_hidden = |&id: &Id| jumps(id) || is_narrow_extension(it, id);
        let subscripts = graph.variables_in(it.subscripts.iter().copied());
        let trails = |state: &Id| found.steps.get(state).is_some_and(|step| step.is_reset);
        found.truths[..*exits].iter().any(|it| graph.depth(it.0) > 0 && !settled.contains(it))
            && (*exits > 1 || !it.is_counted)
            || found.truths.iter().any(|&(test, _)| jumps(test))
            || found.straightened.keys().any(|id| it.periodic.contains(id))
            || removes_hidden && found.straightened.keys().any(is_hidden)
            || removes_hidden
                && jumping.iter().any(|state| trails(state) && subscripts.contains(state))
    }

    /// A run must be long. Where time counts, it must also be vectorisable or lose dear work.
    fn is_worthwhile(&mut self, found: &Findings, loses_many_tests: bool) -> bool {
        let graph = &mut self.it.graph;
        let is_short = |count| (0..costs::UNROLLED_TRIPS as i128).contains(&count);
        let divides = |id: &Id| {
            matches!(graph[*id].parts(), (Some(op), &[_, divisor])
                if matches!(op, Operator::Div | Operator::DivU | Operator::FloorDiv | Operator::Rem | Operator::RemU | Operator::Mod)
                    && graph.as_int(divisor).is_none())
        };
        // Beside a call, which may well work on a whole row, a division is no great loss.
        let is_dear =
            loses_many_tests || !self.it.has_calls && found.straightened.keys().any(divides);
        let has_work = !self.it.stores.is_empty() || !self.it.subscripts.is_empty();
        let is_long = found.limits.iter().all(|limit| {
            let is_exit = self.given.iter().any(|it| Some(it.0) == limit.test);
            !is_exit || !self.at_first(limit.count).is_some_and(is_short)
        });
        let graph = &mut self.it.graph;
        let is_clear = self.it.obstacles.iter().all(|&reached| {
            let reached = assuming(graph, &found.truths, reached);
            graph.as_bool(reached) == Some(false)
        });
        let mut slopes =
            self.it.subscripts.iter().filter_map(|id| Some(found.lines.get(id)?.slope));
        let is_dense = slopes.all(|slope| self.it.graph.as_int(slope).is_some());
        is_long && (!self.aim.is_timed || has_work && (is_dear || is_clear && is_dense))
    }

    /// The value of `id` before the first iteration, if that is a constant.
    fn at_first(&mut self, id: Id) -> Option<i128> {
        let mut firsts = self.it.states.iter().filter_map(|it| Some((it.now, it.first?))).collect();
        let first = self.it.graph.rewrite(id, None, &mut firsts);
        self.it.graph.as_int(first)
    }

    /// For a cursor that jumps back to a fixed place: the length of a run that starts there.
    fn lap(&mut self, found: &Findings) -> Option<Id> {
        let mut restarts = FxHashMap::default();
        for state in self.it.states.iter().filter(|it| found.steps.contains_key(&it.now)) {
            let graph = &mut self.it.graph;
            let choices = graph.reachable([state.next], |id| graph.ty(id) != ScalarType::BOOL);
            let arms = choices
                .into_iter()
                .filter(|&id| graph[id].op() == Some(Operator::Select))
                .map(|id| graph[id].operands()[1..].to_vec())
                .concat();
            let place = arms
                .iter()
                .copied()
                .find(|&arm| graph.depth(arm) == 0 && graph.ty(arm) == graph.ty(state.now));
            // `p -= size` comes back to about zero.
            let rewinds = arms.iter().any(|&arm| graph[arm].op() == Some(Operator::Sub));
            restarts.extend(
                place
                    .or_else(|| rewinds.then(|| graph.int(graph.ty(state.now), 0)))
                    .map(|place| (state.now, place)),
            );
        }
        let graph = &mut self.it.graph;
        let jumps = found.limits.iter().filter(|limit| {
            limit.test.is_some() && self.given.iter().all(|it| Some(it.0) != limit.test)
        });
        let counts =
            jumps.map(|limit| graph.rewrite(limit.count, None, &mut restarts)).collect_vec();
        // A test for the first place of a lap, as in `x == 0`, ends no run that has passed it.
        let counts = counts
            .into_iter()
            .filter(|&it| graph.depth(it) == 0 && graph.as_int(it) != Some(0))
            .collect_vec();
        let first = *counts.first()?;
        Some(counts.into_iter().fold(first, |a, b| graph.apply(Operator::MaxU, &[a, b])))
    }

    /// Whether the loop is long and some run is possible, and a share of its iterations.
    fn credit(&mut self, kept: &[Candidate]) -> (Id, Id) {
        let (ty, graph) = (self.it.count, &mut self.it.graph);
        let mut is_possible = graph.bool(false);
        for Candidate { found, .. } in kept {
            let invariant = found.conditions.iter().filter(|&&it| graph.depth(it) == 0);
            let all = graph.all(invariant.copied().collect_vec());
            is_possible = graph.or(is_possible, all);
        }
        let ends = kept[0].found.limits.iter().filter(|limit| {
            self.given.iter().any(|it| Some(it.0) == limit.test)
                && kept.iter().all(|it| it.found.limits.iter().any(|it| it.count == limit.count))
        });
        let least = if self.aim.is_timed { costs::TIMED_RUN_LOOP } else { costs::COUNTED_PERIOD };
        let [least, share, most] =
            [least, costs::CREDIT_SHARE, costs::CREDIT_SHARE * costs::MAX_CREDIT]
                .map(|value| graph.int(ty, value));
        // The first exit is the loop's own.
        let left =
            ends.take(1).fold(most, |most, end| graph.apply(Operator::MinU, &[end.count, most]));
        let is_long = graph.at_most(least, left);
        (graph.and(is_possible, is_long), graph.apply(Operator::DivU, &[left, share]))
    }

    fn steps(&self, found: &Findings) -> Vec<(Id, Line)> {
        found
            .steps
            .iter()
            .map(|(&start, step)| (start, Line { start, slope: step.slope }))
            .collect()
    }

    /// From zero up to the length of the run.
    fn range(&mut self, found: &Findings) -> Stretch {
        let mut limits = Limits { graph: &mut self.it.graph, count: self.it.count };
        let [lower, most] =
            [0, limits.count.greatest()].map(|it| limits.graph.int(limits.count, it));
        let counts = found.limits.iter().map(|limit| limit.count).unique();
        let length = counts.chain([most]).reduce(|a, b| limits.least(a, b)).unwrap_or(most);
        let starts = limits.graph.all(found.conditions.iter().copied().unique());
        let upper = limits.graph.select(starts, length, lower);
        Stretch { lower, upper, is_unsigned: false, counter: None }
    }

    /// For a loop that goes on while `i < n`, the values of `i`: cuts are simplest in its terms.
    /// Also says whether nothing else ends the run.
    fn counter_range(&mut self, found: &Findings) -> Option<(Stretch, bool)> {
        let graph = &mut self.it.graph;
        let is_unit = |id| found.steps.get(&id).is_some_and(|it| graph.as_int(it.slope) == Some(1));
        let (test, op, lower, bound) = found.truths.iter().find_map(|&(test, value)| {
            let (Some(op @ (Operator::Lt | Operator::LtU)), &[counter, bound]) =
                graph[test].parts()
            else {
                return None;
            };
            (value && is_unit(counter) && graph.depth(bound) == 0)
                .then_some((test, op, counter, bound))
        })?;
        let (own, others): (Vec<_>, Vec<_>) =
            found.limits.iter().partition(|limit| limit.test == Some(test));
        let mut upper = bound;
        if !others.is_empty() {
            let mut limits = Limits { graph, count: self.it.count };
            let counts = own.iter().chain(&others).map(|limit: &&Limit| limit.count);
            let length = counts.unique().reduce(|a, b| limits.least(a, b))?;
            let length = graph.resize(Operator::ExtendU, length, graph.ty(lower));
            upper = graph.apply(Operator::Add, &[lower, length]);
        }
        let starts = graph.all(found.conditions.iter().copied().unique());
        let range = Stretch {
            lower,
            upper: graph.select(starts, upper, lower),
            is_unsigned: op == Operator::LtU,
            counter: Some(lower),
        };
        Some((range, range.upper == bound && found.truths.len() == 1))
    }
}
