//! Checks a plan of runs by evaluation, and shares no reasoning with the planner.
//!
//! For sample invariants and starting states, it takes the first, the last and some other
//! iterations of each run. In each, with any data, all that the run claims must hold, and the next
//! state must be the one that the next iteration is claimed to have.

use super::{DATA, Iteration, Line, Run, RunPlan};
use crate::{
    condition::{Graph, Id, Kind},
    machine::{Scalar, ScalarType},
};
use rustc_hash::FxHashMap;

const SAMPLES: u64 = 96;

/// What is wrong, and the iteration of the run in which it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunFlaw {
    Truth(Id, i128),
    Line(Id, i128),
    Step(Id, i128),
    /// The loop ends inside a run that is not ready for it.
    Exit(i128),
    /// The loop goes on after a run that should have been all of it.
    Unfinished(i128),
    Overlap,
}

type Sample = FxHashMap<Id, i128>;

impl RunPlan {
    pub fn check(&self, it: &Iteration) -> Result<(), RunFlaw> {
        let is_whole = matches!(self, Self::Once { is_whole: true, .. });
        let mut roots = vec![it.goes_on, it.survives];
        roots.extend(it.states.iter().flat_map(|state| [state.now, state.next]));
        for run in self.runs() {
            let lines = run.steps.iter().chain(&run.lines);
            roots.extend(lines.flat_map(|&(id, line)| [id, line.start, line.slope]));
            roots
                .extend(run.truths.iter().map(|it| it.0).chain([run.range.lower, run.range.upper]));
        }
        let ids = it.graph.reachable(roots, |_| true);
        for seed in 0..SAMPLES {
            let start = evaluate(&it.graph, &ids, |id| sample(it.graph.ty(id), seed, id));
            if self.runs().iter().filter(|run| run.length(&it.graph, &start) > 0).count() > 1 {
                return Err(RunFlaw::Overlap);
            }
            for run in self.runs() {
                let at = |k: i128| {
                    evaluate(&it.graph, &ids, |id| match run.steps.iter().find(|it| it.0 == id) {
                        Some(&(_, line)) => along(&it.graph, line, &start, k),
                        None if it.graph.depth(id) == 0 => start[&id],
                        None if k == 0 && it.graph.dependence(id) != DATA => start[&id],
                        None => sample(it.graph.ty(id), seed ^ (k as u64).wrapping_add(1) << 8, id),
                    })
                };
                let length = run.length(&it.graph, &start);
                for k in
                    [0, 1, length / 2, length - 1].into_iter().filter(|k| (0..length).contains(k))
                {
                    run.check(it, &start, &at(k), k)?;
                }
                if is_whole
                    && run.truths.iter().all(|&(test, value)| (at(length)[&test] != 0) == value)
                {
                    return Err(RunFlaw::Unfinished(length));
                }
            }
        }
        Ok(())
    }
}

impl Run {
    fn length(&self, graph: &Graph, start: &Sample) -> i128 {
        let read = |id| match self.range.is_unsigned {
            true => graph.ty(id).unsigned(start[&id]) as i128,
            false => start[&id],
        };
        (read(self.range.upper) - read(self.range.lower)).max(0)
    }

    fn check(&self, it: &Iteration, start: &Sample, now: &Sample, k: i128) -> Result<(), RunFlaw> {
        let at = |line, k| along(&it.graph, line, start, k);
        let next = |id| it.states.iter().find(|state| state.now == id).map(|it| now[&it.next]);
        let goes_on = now[&it.goes_on] != 0;
        let completes = goes_on && now[&it.survives] != 0;
        if let Some(&(test, _)) = self.truths.iter().find(|it| (now[&it.0] != 0) != it.1) {
            Err(RunFlaw::Truth(test, k))
        } else if let Some(&(id, _)) = self.lines.iter().find(|it| now[&it.0] != at(it.1, k)) {
            Err(RunFlaw::Line(id, k))
        } else if !goes_on && !self.may_stop {
            Err(RunFlaw::Exit(k))
        } else {
            let strays = |it: &&(Id, Line)| completes && next(it.0) != Some(at(it.1, k + 1));
            self.steps.iter().find(strays).map_or(Ok(()), |it| Err(RunFlaw::Step(it.0, k)))
        }
    }
}

fn along(graph: &Graph, Line { start, slope }: Line, values: &Sample, k: i128) -> i128 {
    graph.ty(start).wrap(values[&start].wrapping_add(values[&slope].wrapping_mul(k)))
}

/// The value of each of `ids`, in which operands come first.
fn evaluate(graph: &Graph, ids: &[Id], variable: impl Fn(Id) -> i128) -> Sample {
    let mut values = Sample::default();
    for &id in ids {
        let node = &graph[id];
        let value = match node.kind {
            Kind::Constant(value) => value.int(),
            Kind::Apply(op) => {
                let operands: Vec<_> =
                    node.operands().iter().map(|operand| Scalar::Int(values[operand])).collect();
                op.evaluate(graph.ty(node.operands()[0]), node.ty, &operands).int()
            }
            _ => variable(id),
        };
        values.insert(id, value);
    }
    values
}

/// A small value, or on every third seed maybe one near a place where the type wraps.
fn sample(ty: ScalarType, seed: u64, id: Id) -> i128 {
    let mixed = (seed << 20 ^ usize::from(id) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let bits = (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32;
    let near = i128::from(bits >> 4 & [1, 7, 63, 255][bits as usize & 3]);
    ty.wrap(match (seed % 3, bits >> 2 & 3) {
        (0, 0) => ty.greatest() - near,
        (0, 1) => ty.least() + near,
        (0, 2) => -near,
        _ => near,
    })
}
