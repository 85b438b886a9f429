//! The range of one loop.

use crate::{
    condition::{Graph, Id, Polynomial},
    machine::Operator,
};

/// `index` takes the values from `lower` up to `upper` that are a multiple of `step` from
/// `lower`. All four are unbounded integers, and `step` is positive.
#[derive(Clone, Copy, Debug)]
pub struct Dimension {
    pub index: Id,
    pub lower: Id,
    pub upper: Id,
    pub step: Id,
    /// The program holds the index in an unsigned type, and it may cross the sign bit.
    pub is_unsigned: bool,
    /// The likely number of iterations, as the source or a profile gives it.
    pub stated_trips: Option<i128>,
}

impl Dimension {
    /// 1 for the outermost loop of a nest.
    pub fn depth(&self, graph: &Graph) -> u32 {
        graph.depth(self.index)
    }

    /// Whether `a` is at most `b` whenever the loop has an iteration.
    pub fn surely_at_most(&self, graph: &mut Graph, a: Id, b: Id) -> bool {
        let margin = |graph: &Graph| {
            let [a, b, lower, upper] =
                [a, b, self.lower, self.upper].map(|id| Polynomial::of(graph, id));
            b.minus(&a)?.minus(&upper.minus(&lower)?.offset(-1)?)
        };
        graph.surely_at_most(a, b) || margin(graph).is_ok_and(|it| graph.surely_not_negative(&it))
    }

    /// The depth of the innermost loop in which the bounds or the step change.
    pub fn length_depth(&self, graph: &Graph) -> u32 {
        [self.lower, self.upper, self.step].map(|id| graph.depth(id)).into_iter().fold(0, u32::max)
    }

    /// `upper - lower`, if nothing wraps. That a loop runs at least once is left out.
    pub fn length(&self, graph: &Graph) -> Option<Polynomial> {
        let from_lower =
            |id| Polynomial::roughly(graph, id).minus(&Polynomial::roughly(graph, self.lower)).ok();
        match graph[self.upper].parts() {
            (Some(Operator::Max), &[end, once] | &[once, end])
                if from_lower(once)?.as_constant() == Some(1) =>
            {
                from_lower(end)
            }
            _ => from_lower(self.upper),
        }
    }

    /// Whether a constant or a hint says how long the loop is, so that no test need ask.
    pub fn is_of_known_length(&self, graph: &Graph) -> bool {
        let span =
            Polynomial::roughly(graph, self.upper).minus(&Polynomial::roughly(graph, self.lower));
        self.stated_trips.is_some()
            || span.is_ok_and(|it| it.as_constant().is_some()) && graph.as_int(self.step).is_some()
    }

    /// The condition that the loop has at least `trips` whole steps.
    pub fn has_trips(&self, graph: &mut Graph, trips: i128) -> Option<Id> {
        let [lower, upper, step] =
            [self.lower, self.upper, self.step].map(|id| Polynomial::of(graph, id));
        let spare = upper.minus(&lower).and_then(|span| span.minus(&step.scaled(trips)?));
        spare.and_then(|spare| spare.is_not_negative(graph)).ok()
    }

    /// The most iterations that the loop is likely to have, if a constant or a hint says. An estimate.
    pub fn trips(&self, graph: &Graph) -> Option<i128> {
        let span = Polynomial::roughly(graph, self.upper)
            .minus(&Polynomial::roughly(graph, self.lower))
            .ok()?;
        let values = span.interval(graph).ok()?;
        let is_bounded = values.as_point().is_some() || values.hi < 1 << 20;
        let most = is_bounded.then(|| {
            (values.hi.max(0) as u128).div_ceil(graph.interval(self.step).lo as u128) as i128
        });
        most.into_iter().chain(self.stated_trips.filter(|_| values.as_point().is_none())).min()
    }
}
