//! Plans the runs of one loop, given what an iteration computes. Knows nothing of MLIR.
//!
//! ```text
//! for i in 0..n { use(p); p = if p + 1 == size { 0 } else { p + 1 } }
//!
//! run: min(n - i, size - (p + 1)) iterations, in which p moves by 1 and p + 1 == size is false
//! ```
//!
//! A run is a stretch of iterations in which some carried values move by fixed steps, and some
//! tests keep one value. [`survey`] assumes such values for the tests, derives the steps, and then
//! works out for how long the assumptions hold ([`limits`]). [`choose`] tries the assumptions.

mod check;
mod choose;
mod gather;
mod limits;
mod lines;
mod print;
mod survey;
#[cfg(test)]
mod tests;

pub use choose::{Aim, plan};

use crate::{
    condition::{Dependence, Graph, Id},
    machine::ScalarType,
};
use rustc_hash::FxHashMap;

/// What the carried values vary with. Invariants vary with nothing.
pub const STATE: Dependence = Dependence::data(1);
/// What everything else that changes in the loop varies with.
pub const DATA: Dependence = Dependence::data(2);

/// One iteration of a loop, as functions of the integers and addresses that it carries.
pub struct Iteration {
    pub graph: Graph,
    pub states: Vec<State>,
    /// The loop's own condition.
    pub goes_on: Id,
    /// The iteration meets no dead end, such as a trap or a throw.
    pub survives: Id,
    pub branches: Vec<Branch>,
    /// The integers that addresses are computed from.
    pub subscripts: Vec<Id>,
    /// The divisions and masks that are worth a loop over runs.
    pub periodic: Vec<Id>,
    /// When each store is reached.
    pub stores: Vec<Id>,
    /// When each thing is reached that keeps the loop scalar, whatever goes.
    pub obstacles: Vec<Id>,
    pub has_calls: bool,
    /// The type in which iterations are counted. It is as wide as any state.
    pub count: ScalarType,
    /// Whether the loop is an `scf.for`, whose tests the planner of cuts can remove as it is.
    pub is_counted: bool,
    pub is_innermost: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct State {
    pub now: Id,
    pub next: Id,
    /// What it starts as, if that is a constant.
    pub first: Option<Id>,
    /// Whether the planner of cuts knows it as a function of the index.
    pub has_closed_form: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub reached: Id,
    pub condition: Id,
}

/// The value `start + k * slope`, wrapped to its type, in iteration `k` of a run. Both are
/// functions of the state that the run starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    pub start: Id,
    pub slope: Id,
}

#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub lower: Id,
    pub upper: Id,
    pub is_unsigned: bool,
    /// The state that runs over the range, if one does.
    pub counter: Option<Id>,
}

/// One kind of run, and what holds in each of its iterations.
#[derive(Clone, Debug)]
pub struct Run {
    /// It is empty if the state does not start a run of this kind.
    pub range: Stretch,
    pub steps: Vec<(Id, Line)>,
    pub truths: Vec<(Id, bool)>,
    /// The values that are computed from the number of the iteration instead.
    pub lines: Vec<(Id, Line)>,
    /// Whether the loop may end inside the run, on data.
    pub may_stop: bool,
}

#[derive(Clone, Debug)]
pub enum RunPlan {
    /// One run, and then the loop as written.
    Once {
        run: Run,
        /// The run ends only where its one test fails, so the loop ends in the next iteration.
        is_whole: bool,
        /// Whether it gains by itself, and not only by giving the loop an index to cut.
        pays: bool,
    },
    /// Runs, and iterations as written between them, for as long as the runs are long enough.
    Repeated {
        /// No state starts two of them.
        runs: Vec<Run>,
        pacing: Pacing,
    },
}

/// When a loop over runs runs an iteration as written, and when it gives up.
#[derive(Clone, Copy, Debug)]
pub struct Pacing {
    /// If this fails before the loop, all of it runs as written.
    pub is_worth_trying: Id,
    /// How many iterations short runs may waste.
    pub credit: Id,
    /// What it takes to find a run and to enter it, in iterations as written.
    pub cost: i128,
    /// Whether the first iteration is run as written, since it hardly starts a run.
    pub starts_written: bool,
    /// Whether a run is expected right after a run, with no jump between them.
    pub is_seamless: bool,
}

impl RunPlan {
    pub fn runs(&self) -> &[Run] {
        match self {
            Self::Once { run, .. } => std::slice::from_ref(run),
            Self::Repeated { runs, .. } => runs,
        }
    }

    pub fn pays(&self) -> bool {
        !matches!(self, Self::Once { pays: false, .. })
    }
}

/// `id`, given that some conditions have these values.
pub fn assuming(graph: &mut Graph, truths: &[(Id, bool)], id: Id) -> Id {
    let mut images: FxHashMap<_, _> =
        truths.iter().map(|&(condition, value)| (condition, graph.bool(value))).collect();
    graph.rewrite(id, None, &mut images)
}
