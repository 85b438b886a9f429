//! Divides a loop by one fact or invariant condition after another.

use super::{
    Body, Known, Piece, Plan, Prices, Refusal, Role, Statement, Usage, Version,
    assumptions::{Assumptions, Folder},
    costs,
    merge::Merger,
    span::Span,
};
use crate::{
    condition::{Dependence, Graph, Id},
    machine::ScalarType,
    partition::{Pattern, estimate},
};
use itertools::Itertools;

/// What is expected of a condition that a plan branches on.
#[derive(Clone, Copy)]
pub enum Prior {
    /// It is a guard on parameters, and its other side is the fallback.
    Holds,
    /// It holds this often.
    Chance(f64),
}

/// A span of the loop under some branches of the plan, and what is settled there.
#[derive(Clone)]
pub struct Zone {
    pub span: Span,
    pub assumptions: Assumptions,
    /// The pattern of each fact. Inside one period, a periodic fact has plain cuts.
    pub patterns: Vec<Pattern>,
    /// The branch conditions on the way here, and how often they all hold.
    path: Id,
    chance: f64,
    /// It runs only if a guard on parameters fails.
    is_fallback: bool,
}

impl Zone {
    /// The same in another span, which is run `repeats` times for each run of this one.
    pub fn within(&self, span: Span, repeats: f64) -> Self {
        Self { span, chance: self.chance * repeats, ..self.clone() }
    }
}

/// How the cuts of a loop are turned into pieces.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Approach {
    /// By one fact after another.
    Cuts,
    /// By a loop over the segments between them.
    Segments,
    /// Into one interior and its borders.
    Interior,
}

pub struct Planner<'a> {
    pub graph: &'a mut Graph,
    pub body: &'a Body,
    /// What saving one operation of code is worth, for each iteration of the loop.
    tolerance: f64,
    approach: Approach,
    trips: f64,
    steps: usize,
}

impl<'a> Planner<'a> {
    pub fn run(
        graph: &'a mut Graph,
        body: &'a Body,
        tolerance: f64,
        approach: Approach,
    ) -> Result<Plan, Refusal> {
        let span = Span::whole(graph, &body.dimension);
        let (trips, path) = (span.trips, graph.bool(true));
        let patterns = body.facts.iter().map(|fact| fact.pattern.clone()).collect();
        let zone = Zone {
            span,
            assumptions: Assumptions::default(),
            patterns,
            path,
            chance: 1.0,
            is_fallback: false,
        };
        Self { graph, body, tolerance, approach, trips, steps: 0 }.plan(zone)
    }

    pub fn usage(&self, zone: &Zone) -> Usage {
        let entries = zone.chance / self.trips;
        let is_constant =
            [zone.span.start, zone.span.end].iter().all(|&end| self.graph.as_int(end).is_some());
        let (is_fallback, is_cold) = (zone.is_fallback, zone.span.is_thin || zone.is_fallback);
        Usage {
            weight: entries * zone.span.trips,
            entries,
            is_cold,
            is_fallback,
            is_constant,
            slots: 1,
        }
    }

    pub fn plan(&mut self, mut zone: Zone) -> Result<Plan, Refusal> {
        self.steps += 1;
        let is_timed = self.body.prices != Prices::Tests;
        if self.steps > if is_timed { costs::MAX_TIMED_STEPS } else { costs::MAX_STEPS } {
            return Err(Refusal::TooManySteps);
        }
        let body = self.body;
        for (fact, pattern) in
            body.facts.iter().zip(&zone.patterns).filter(|(_, pattern)| pattern.cycle.is_none())
        {
            if !zone.assumptions.has_settled(fact)
                && let [piece] = zone.span.pieces(self.graph, pattern)[..]
            {
                zone.assumptions.settle(self.graph, fact, pattern.pieces[piece]);
            }
        }
        let mut folder = zone.assumptions.folder(self.graph);
        let mut roots = body.facts.iter().filter_map(|fact| fact.at_root);
        if roots.any(|root| folder.fold(self.graph, root) == self.graph.bool(true)) {
            zone.span = Span { trips: zone.span.trips.min(1.0), is_thin: true, ..zone.span };
        }
        let version = body.specialise(self.graph, &mut folder, self.usage(&zone));
        let divided = if version.cost > self.tolerance * version.size as f64 * costs::WORTH_DIVIDING
        {
            self.divide(zone, &version, &mut folder)?
        } else {
            None
        };
        let pays = |plan: &Plan| {
            plan.cost() + self.tolerance * (plan.size() as f64 - version.size as f64) < version.cost
        };
        Ok(divided.filter(pays).unwrap_or(Plan::Run(version)))
    }

    /// A plan that settles more than `whole`, if there is anything left to settle.
    fn divide(
        &mut self,
        zone: Zone,
        whole: &Version,
        folder: &mut Folder,
    ) -> Result<Option<Plan>, Refusal> {
        if self.approach == Approach::Interior {
            return self.interior(&zone, whole, &self.usable(whole));
        }
        if let Some(guard) = self.next_guard(whole, folder) {
            // A guard against wrapping may use an index too, but no ordinary input fails it.
            let fails = self.graph.not(guard);
            let prior = if self.graph.dependence(guard).has_index()
                && estimate::is_plausible(self.graph, fails)
            {
                Prior::Chance(costs::GUARD_ON_INDICES)
            } else {
                Prior::Holds
            };
            return self.branch(zone, whole, guard, prior, None).map(Some);
        }
        let wanted = self.wanted(whole, folder);
        let (periodic, linear): (Vec<_>, Vec<_>) =
            wanted.into_iter().partition(|&fact| zone.patterns[fact].cycle.is_some());
        if self.approach == Approach::Segments && !linear.is_empty() {
            self.segments(&zone, &linear).map(Some)
        } else if let Some((condition, arm)) = self.next_decision(whole, folder) {
            let prior = Prior::Chance(estimate::guess(self.graph, &costs::SOLVER, condition));
            self.branch(zone, whole, condition, prior, Some(arm)).map(Some)
        } else if let Some(&fact) = linear.first() {
            self.cut(&zone, whole, fact).map(Some)
        } else if let Some(condition) = self.next_selector(whole, folder) {
            self.branch(zone, whole, condition, Prior::Chance(costs::SELECTOR), None).map(Some)
        } else {
            self.by_period(zone, whole, &periodic)
        }
    }

    /// The numbers of the facts that the open statements still wait for.
    fn wanted(&mut self, version: &Version, folder: &mut Folder) -> Vec<usize> {
        let roots = version.open(self.body).flat_map(Statement::expressions);
        let roots = roots.map(|id| folder.fold(self.graph, id)).collect_vec();
        self.facts_in(roots)
    }

    fn facts_in(&self, roots: impl IntoIterator<Item = Id>) -> Vec<usize> {
        let used =
            self.graph.reachable(roots, |id| self.graph.dependence(id).overlaps(Dependence::FACT));
        self.body
            .facts
            .iter()
            .positions(|fact| used.binary_search(&fact.is_known).is_ok())
            .collect()
    }

    /// The numbers of the facts that an open statement could use, settled or not.
    fn usable(&self, version: &Version) -> Vec<usize> {
        let open = version.open(self.body).filter(|statement| !statement.is_hoisted);
        self.facts_in(open.flat_map(Statement::expressions))
    }

    /// The simplest undecided guard of a fact that an open statement could use.
    fn next_guard(&mut self, version: &Version, folder: &mut Folder) -> Option<Id> {
        let guards = self.usable(version).into_iter().filter_map(|fact| {
            let Known { guard, is_known, .. } = self.body.facts[fact];
            let [guard, is_known] = [guard, is_known].map(|id| folder.fold(self.graph, id));
            let is_open =
                self.graph.as_bool(guard).is_none() && self.graph.as_bool(is_known) != Some(false);
            (is_open && self.body.is_invariant(self.graph, guard))
                .then(|| (self.graph.height(guard), guard))
        });
        guards.min().map(|(_, guard)| guard)
    }

    /// An invariant condition that would settle a test, and the arm that it would settle.
    fn next_decision(&mut self, version: &Version, folder: &mut Folder) -> Option<(Id, Id)> {
        // Outer tests come first, and among siblings the last. In `c = a && b; if c {..}`, settling
        // the `if` leaves `a` and `b` unused, so they need no branches of their own.
        let nesting = |statement: &&Statement| {
            std::iter::successors(statement.parent, |&(parent, _)| {
                self.body.statements[parent].parent
            })
            .count()
        };
        let tests = version
            .open(self.body)
            .rev()
            .filter(|statement| statement.role != Role::Plain)
            .sorted_by_key(nesting);
        tests.flat_map(|statement| &statement.arms).find_map(|&arm| {
            let folded = folder.fold(self.graph, arm);
            let condition = self.body.surely(self.graph, folded, true);
            let condition = folder.fold(self.graph, condition);
            (self.graph.as_bool(condition) != Some(false)).then_some((condition, arm))
        })
    }

    /// An invariant condition that decides what an open fact means for a test. In
    /// `x % 2 == y % 2`, the parity of the row `y` says whether the even or the odd `x` pass.
    fn next_selector(&mut self, version: &Version, folder: &mut Folder) -> Option<Id> {
        let arms = version.open(self.body).flat_map(|statement| &statement.arms);
        let arms = arms.map(|&arm| folder.fold(self.graph, arm)).collect_vec();
        let graph = &*self.graph;
        let is_open = |id| graph.dependence(id).overlaps(Dependence::FACT);
        let logic = graph.reachable(arms, |id| is_open(id) && graph.ty(id) == ScalarType::BOOL);
        logic.into_iter().flat_map(|id| graph[id].operands()).copied().find(|&id| {
            graph.ty(id) == ScalarType::BOOL
                && graph.as_bool(id).is_none()
                && self.body.is_invariant(graph, id)
        })
    }

    /// Plans both sides of an invariant condition, which implies `arm`.
    pub fn branch(
        &mut self,
        zone: Zone,
        whole: &Version,
        condition: Id,
        prior: Prior,
        arm: Option<Id>,
    ) -> Result<Plan, Refusal> {
        let sampled = |graph: &mut Graph| {
            let both = graph.and(zone.path, condition);
            let (whole, part) =
                (estimate::likelihood(graph, zone.path)?, estimate::likelihood(graph, both)?);
            (whole > 0.0).then(|| (part / whole).clamp(costs::RAREST, 1.0 - costs::RAREST))
        };
        let (sampled, is_certain) = (sampled(self.graph), self.graph.as_bool(condition).is_some());
        let (chance, has_fallback) = match (sampled, prior) {
            _ if is_certain => (1.0, false),
            (Some(chance), _) | (None, Prior::Chance(chance)) => (chance, false),
            (None, Prior::Holds) => (costs::GUARD_ON_PARAMETERS, true),
        };
        let mut side = |value: bool| {
            let mut zone = zone.clone();
            zone.chance *= if value { chance } else { 1.0 - chance };
            zone.is_fallback |= has_fallback && !value;
            if sampled.is_some() {
                let taken = self.graph.is(condition, value);
                zone.path = self.graph.and(zone.path, taken);
            }
            zone.assumptions.assume(self.graph, condition, value);
            if let Some(arm) = arm.filter(|_| value) {
                zone.assumptions.assume(self.graph, arm, true);
            }
            self.plan(zone)
        };
        let then = side(true)?;
        if is_certain {
            return Ok(then);
        }
        let otherwise = side(false)?;
        Ok(Merger { body: self.body, whole, tolerance: self.tolerance }
            .branch(self.graph, condition, then, otherwise))
    }

    fn cut(&mut self, zone: &Zone, whole: &Version, fact: usize) -> Result<Plan, Refusal> {
        let (pattern, fact) = (&zone.patterns[fact], &self.body.facts[fact]);
        let mut pieces = zone.span.pieces(self.graph, pattern);
        // With no piece at all the span is empty, and any will do.
        pieces.extend(pieces.is_empty().then_some(0));
        let spans =
            zone.span.divide(self.graph, &self.body.dimension, pattern, fact.usual, &pieces)?;
        let mut parts = Vec::new();
        for (piece, span) in pieces.into_iter().zip(spans) {
            let (start, end) = (span.start, span.end);
            let mut part = zone.within(span, 1.0);
            part.assumptions.settle(self.graph, fact, pattern.pieces[piece]);
            parts.push(Piece { start, end, plan: self.plan(part)? });
        }
        Ok(Merger { body: self.body, whole, tolerance: self.tolerance }.sequence(parts))
    }
}
