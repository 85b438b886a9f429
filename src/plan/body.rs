//! A loop body as the planner sees it, and what is left of it once some facts are settled.

use super::{Obstacle, Prices, Usage, assumptions::Folder, prices::Work};
use crate::{
    condition::{Dependence, Graph, Id},
    machine::{Operator, ScalarType},
    partition::{Dimension, Pattern},
};
use itertools::izip;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// A fact along the loop. The expressions of the body use its two variables.
#[derive(Clone, Debug)]
pub struct Known {
    pub pattern: Pattern,
    pub guard: Id,
    /// Whether the piece at hand has a value, and that value.
    pub is_known: Id,
    pub value: Id,
    /// For an equation, when the piece at hand is at one of its roots.
    pub at_root: Option<Id>,
    /// The value that the test has away from the borders, if its form shows one.
    pub usual: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// A comparison, or a minimum or maximum.
    Test,
    /// An annotation, which costs nothing.
    Fact,
    Select,
    /// Arm `k` is region `k`.
    Branch,
    /// Its one arm is that it passes.
    Assert,
    /// The end of a region.
    Yield,
}

/// One operation. Values are numbered, and those from outside the loop are left out.
#[derive(Clone, Debug)]
pub struct Statement {
    pub role: Role,
    /// The statement around this one, and which of its regions this is in.
    pub parent: Option<(usize, usize)>,
    pub inputs: Vec<Option<usize>>,
    pub results: Range<usize>,
    /// The result, if a fact may settle it.
    pub value: Option<Id>,
    /// When each arm is the one taken.
    pub arms: Vec<Id>,
    /// The value that each arm makes the result equal to, for a statement without regions.
    pub picks: Vec<Option<usize>>,
    pub has_effect: bool,
    /// LLVM will move it out of the loop, so it is not worth a branch of the plan.
    pub is_hoisted: bool,
    /// Executions for each iteration of the loop. An estimate.
    pub frequency: f64,
    /// In simple operations.
    pub cost: f64,
    /// The vectors that it takes, over those of an operation on elements of the usual width.
    pub width: f64,
    pub obstacle: Obstacle,
}

/// Where a search starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    /// From the whole range.
    Cold,
    /// From its root in the run before.
    Warm,
    /// From a guess in closed form.
    Guessed,
}

/// The statements are in the order that they are printed.
#[derive(Clone, Debug)]
pub struct Body {
    pub dimension: Dimension,
    pub statements: Vec<Statement>,
    pub facts: Vec<Known>,
    /// The searches for cuts that each run of the loop waits for.
    pub searches: Vec<Search>,
    pub prices: Prices,
    pub obstacle: Obstacle,
    pub can_unroll: bool,
    /// The width of the index in the program.
    pub index_bits: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Keep,
    Arm(usize),
    /// The result is this constant, or this value that is invariant in the piece.
    Value(Id),
}

/// A specialised copy of the body.
#[derive(Clone, Debug)]
pub struct Version {
    pub outcomes: Vec<Outcome>,
    pub is_live: Vec<bool>,
    /// In operations.
    pub size: usize,
    pub work: Work,
    pub usage: Usage,
    /// For each iteration of the whole loop.
    pub cost: f64,
}

impl Body {
    /// Whether `id` has one value throughout a piece.
    pub fn is_invariant(&self, graph: &Graph, id: Id) -> bool {
        graph.dependence(id).without(Dependence::CURSOR).depth() < self.dimension.depth(graph)
    }

    /// An invariant condition under which `condition` has the given value throughout a piece.
    pub fn surely(&self, graph: &mut Graph, condition: Id, value: bool) -> Id {
        let logic = graph.reachable([condition], |id| graph.ty(id) == ScalarType::BOOL);
        let never = graph.bool(false);
        // For each condition, when it is surely false and when it is surely true.
        let mut sure: FxHashMap<Id, [Id; 2]> = FxHashMap::default();
        for id in logic {
            let node = graph[id];
            let mut branches = |test: Id, a: [Id; 2], b: [Id; 2]| {
                [0, 1].map(|side| {
                    let (first, second) =
                        (graph.and(sure[&test][1], a[side]), graph.and(sure[&test][0], b[side]));
                    graph.or(first, second)
                })
            };
            let pair = match node.parts() {
                (Some(Operator::Select), &[test, a, b]) => branches(test, sure[&a], sure[&b]),
                (Some(Operator::Xor), &[a, b]) => branches(a, [sure[&b][1], sure[&b][0]], sure[&b]),
                (Some(Operator::And), &[a, b]) => {
                    [graph.or(sure[&a][0], sure[&b][0]), graph.and(sure[&a][1], sure[&b][1])]
                }
                (Some(Operator::Or), &[a, b]) => {
                    [graph.and(sure[&a][0], sure[&b][0]), graph.or(sure[&a][1], sure[&b][1])]
                }
                _ => [never; 2],
            };
            let pair = if self.is_invariant(graph, id) { [graph.not(id), id] } else { pair };
            sure.insert(id, pair);
        }
        sure[&condition][usize::from(value)]
    }

    pub fn specialise(&self, graph: &mut Graph, folder: &mut Folder, usage: Usage) -> Version {
        let outcome = |statement: &Statement| {
            let value = statement.value.map(|value| folder.fold(graph, value));
            let is_settled = |&value: &Id| {
                graph.as_scalar(value).is_some()
                    || statement.role == Role::Fact && self.is_invariant(graph, value)
            };
            if let Some(value) = value.filter(is_settled) {
                return Outcome::Value(value);
            }
            let mut is_taken = |&arm: &Id| {
                let arm = folder.fold(graph, arm);
                graph.as_bool(arm) == Some(true)
            };
            statement.arms.iter().position(&mut is_taken).map_or(Outcome::Keep, Outcome::Arm)
        };
        self.version(self.statements.iter().map(outcome).collect(), usage)
    }

    /// The body as it is.
    pub fn original(&self, usage: Usage) -> Version {
        self.version(vec![Outcome::Keep; self.statements.len()], usage)
    }

    /// A version that is right wherever `a` or `b` is. `whole` is right there too.
    pub fn merge(&self, a: &Version, b: &Version, whole: &Version, usage: Usage) -> Version {
        let shared = izip!(&a.outcomes, &b.outcomes, &whole.outcomes)
            .map(|(&a, &b, &whole)| if a == b { a } else { whole });
        self.version(shared.collect(), usage)
    }

    /// Finds what stays alive. Lowering deletes dead code on its own, so this only guides it.
    fn liveness(&self, outcomes: &[Outcome]) -> Vec<bool> {
        let count = self.statements.len();
        let mut is_reached = vec![true; count];
        for (at, statement) in self.statements.iter().enumerate() {
            is_reached[at] = statement.parent.is_none_or(|(parent, region)| {
                is_reached[parent]
                    && !matches!(outcomes[parent], Outcome::Arm(taken) if taken != region)
            });
        }
        let reached = || self.statements.iter().enumerate().rev().filter(|&(at, _)| is_reached[at]);
        let mut has_effect = vec![false; count];
        for (at, statement) in reached() {
            has_effect[at] |= statement.has_effect
                && !(statement.role == Role::Assert && outcomes[at] != Outcome::Keep);
            if let Some((parent, _)) = statement.parent {
                has_effect[parent] |= has_effect[at];
            }
        }

        let mut is_used = vec![false; self.statements.last().map_or(0, |last| last.results.end)];
        let mut is_live = vec![false; count];
        for (at, statement) in reached() {
            let owner = if statement.role == Role::Yield {
                statement.parent.map(|(parent, _)| parent)
            } else {
                Some(at)
            };
            if !owner.is_none_or(|owner| {
                has_effect[owner] || is_used[self.statements[owner].results.clone()].contains(&true)
            }) {
                continue;
            }
            is_live[at] = true;
            let inputs = match outcomes[at] {
                Outcome::Keep => &statement.inputs[..],
                Outcome::Arm(arm) => statement.picks.get(arm..=arm).unwrap_or_default(),
                Outcome::Value(_) => &[],
            };
            let branch = owner
                .map(|owner| &self.statements[owner])
                .filter(|owner| statement.role == Role::Yield && owner.role == Role::Branch);
            for (position, input) in inputs.iter().enumerate() {
                if let &Some(input) = input {
                    is_used[input] |=
                        branch.is_none_or(|branch| is_used[branch.results.start + position]);
                }
            }
        }
        is_live
    }

    /// The scalar work of the body as it is, in iterations that take the arms that `piece` does.
    pub fn original_work_in(&self, piece: &Version) -> f64 {
        let outcomes = vec![Outcome::Keep; self.statements.len()];
        self.priced(outcomes, &piece.outcomes, piece.usage).work.scalar
    }

    pub fn version(&self, outcomes: Vec<Outcome>, usage: Usage) -> Version {
        self.priced(outcomes, &[], usage)
    }

    /// A branch costs as much as the arm that `taken` gives it, or else as its dearest.
    fn priced(&self, outcomes: Vec<Outcome>, taken: &[Outcome], usage: Usage) -> Version {
        let is_live = self.liveness(&outcomes);
        let (mut size, mut work) = (1, Work { obstacle: self.obstacle, ..Work::default() });
        // The scalar cost of each region of each statement.
        let mut regions = vec![Vec::new(); self.statements.len()];
        for (at, statement) in
            self.statements.iter().enumerate().rev().filter(|&(at, _)| is_live[at])
        {
            let mut inner = regions[at].iter().copied();
            let mut scalar = match (statement.role, taken.get(at)) {
                (Role::Branch, Some(&Outcome::Arm(arm))) => inner.nth(arm).unwrap_or(0.0),
                (Role::Branch, _) => inner.fold(0.0, f64::max),
                _ => inner.sum(),
            };
            let owner = statement
                .parent
                .filter(|_| statement.role == Role::Yield)
                .map_or(at, |(parent, _)| parent);
            if outcomes[owner] == Outcome::Keep && statement.role != Role::Fact {
                size += 1;
                scalar += statement.frequency * statement.cost;
                work.vector += statement.frequency * statement.cost * statement.width;
                work.tests += if statement.is_test() { statement.frequency } else { 0.0 };
                work.obstacle = work.obstacle.max(statement.obstacle);
            }
            match statement.parent {
                Some((parent, region)) => {
                    let costs = &mut regions[parent];
                    costs.resize(costs.len().max(region + 1), 0.0);
                    costs[region] += scalar;
                }
                None => work.scalar += scalar,
            }
        }
        Version { outcomes, is_live, size, work, usage, cost: self.prices.copy(work, usage) }
    }
}

impl Statement {
    pub fn expressions(&self) -> impl Iterator<Item = Id> {
        self.arms.iter().copied().chain(self.value)
    }

    pub fn is_test(&self) -> bool {
        matches!(self.role, Role::Test | Role::Select | Role::Branch | Role::Assert)
    }
}

impl Version {
    /// The live statements that are not settled.
    pub fn open<'a>(&'a self, body: &'a Body) -> impl DoubleEndedIterator<Item = &'a Statement> {
        let is_open = |&at: &usize| self.is_live[at] && self.outcomes[at] == Outcome::Keep;
        (0..body.statements.len()).filter(is_open).map(|at| &body.statements[at])
    }
}
