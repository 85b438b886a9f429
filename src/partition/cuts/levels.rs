//! Chooses the loops along which each test is solved, and states the results as facts.
//!
//! A test goes to the innermost loop that it depends on and that is not short. If that loop may
//! be a window, as in a convolution, the test also goes to a loop further out, where it is known
//! in the interior. A loop that is split anyway takes the tests that are invariant in it too,
//! since choosing between its copies is cheaper than copying the loops around it.

use super::{
    Claim, Fact, Formula, Literal,
    formula::{as_pattern, part, past_start},
    relax, rows,
    solver::Solver,
    tiles,
    window::is_window,
};
use crate::{
    condition::{Dependence, Graph, Id},
    machine::ScalarType,
    partition::{Declined, Dimension, Tuning, estimate},
};
use itertools::Itertools;
use std::iter::successors;

/// One loop of a nest.
#[derive(Clone, Copy, Debug)]
pub struct Level {
    pub parent: Option<usize>,
    pub dimension: Dimension,
    pub may_split: bool,
    /// It carries values other than counters from one iteration to the next.
    pub reduces: bool,
    /// It stores far apart, and so is likely to be short, as a loop over a batch is.
    pub is_scattered: bool,
}

impl Level {
    /// A loop with nothing to set it apart.
    pub fn new(parent: Option<usize>, dimension: Dimension) -> Self {
        Self { parent, dimension, may_split: true, reduces: false, is_scattered: false }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Test {
    pub condition: Id,
    /// The innermost loop around it.
    pub level: usize,
    /// The value that the code around it suggests is the usual one.
    pub hint: Option<bool>,
}

/// What the machine changes.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// A guard on integers may compute with floats.
    pub has_floats: bool,
    /// A cut may divide in 128 bits, which takes a library.
    pub has_wide_helpers: bool,
    /// A square root is an instruction.
    pub has_sqrt: bool,
    /// A search starts from a guess in closed form, which takes more tests but less time.
    pub guesses_roots: bool,
    /// Outer loops are cut too, although an inner one could branch on their tests. LLVM checks
    /// for aliasing over the whole range of the outer loop, which must then be the interior.
    pub cuts_outer_loops: bool,
    /// Unsigned indices and narrow casts are cut where they wrap, rather than guarded not to.
    pub cuts_at_wraps: bool,
    /// The nest works on tiles, whose sizes must become constants. So a test goes to the loop that
    /// it depends on, and never to one inside that.
    pub is_tiled: bool,
    pub tuning: &'static Tuning,
}

/// A claim, before the guards of its loop are joined.
struct Finding {
    fact: Fact,
    /// Guards against wrapping, which are expected to hold.
    assumptions: Vec<Id>,
    is_interior: bool,
}

impl Finding {
    /// Whether it tells full tiles from mixed and empty ones, which leaves little to a loop further out.
    fn is_three_way(&self) -> bool {
        let values = [Some(true), None, Some(false)];
        matches!(&self.fact.claim, Claim::Pieces(it) if values.iter().all(|value| it.pieces.contains(value)))
    }

    /// Whether it takes many copies. A twin need not, if its loop is cut only for an interior.
    fn is_intricate(&self, is_for_interior: bool) -> bool {
        match &self.fact.claim {
            Claim::Pieces(pattern) => pattern.cycle.is_some(),
            Claim::Twin(formula, _) => {
                formula.iter().flatten().any(|literal| matches!(literal, Literal::Pattern(it) if !is_for_interior || it.cycle.is_some()))
            }
        }
    }
}

/// Picks the loops along which each test is solved.
struct Placer<'a> {
    graph: &'a mut Graph,
    levels: &'a [Level],
    /// The search variable of each level.
    points: Vec<Id>,
    style: Style,
    is_window: Vec<bool>,
    /// Whether some test is solved along the level because it depends on its index.
    is_host: Vec<bool>,
}

/// The facts about each test, or why there are none.
pub fn partition(
    graph: &mut Graph,
    levels: &[Level],
    tests: &[Test],
    style: Style,
) -> Vec<Result<Vec<Fact>, Declined>> {
    let point = |level: &Level| {
        graph.index(
            ScalarType::I64,
            Dependence::SEARCH,
            level.dimension.lower,
            level.dimension.upper,
        )
    };
    let points = levels.iter().map(point).collect();
    let is_window =
        levels.iter().map(|level| is_window(graph, style.tuning, level, tests)).collect();
    let mut placer =
        Placer { graph, levels, points, style, is_window, is_host: vec![false; levels.len()] };

    let mut findings = tests.iter().map(|test| placer.place(test)).collect_vec();
    for finding in findings.iter().flatten().flatten().filter(|_| !style.is_tiled) {
        placer.is_host[finding.fact.level] |=
            !matches!(&finding.fact.claim, Claim::Pieces(pattern) if pattern.cuts.is_empty());
    }
    for (test, found) in tests.iter().zip(&mut findings) {
        let has_other_host =
            |&level: &usize| placer.is_host[level] && !placer.depends_on(test, level);
        if placer.chain(test).iter().any(has_other_host) {
            *found = placer.place(test);
        }
    }

    // The facts along a loop share their guards, so that one branch serves all: one guard joins
    // what is assumed against wrapping, and one the conditions that a row is in the interior.
    let (mut assumed, mut interior) =
        (vec![Vec::new(); levels.len()], vec![Vec::new(); levels.len()]);
    for finding in findings.iter().flatten().flatten() {
        assumed[finding.fact.level].extend(&finding.assumptions);
        interior[finding.fact.level].extend(finding.is_interior.then_some(finding.fact.guard));
    }
    let mut join = |guards: Vec<Id>| {
        let guards =
            guards.into_iter().unique().sorted_by_key(|&guard| graph.depth(guard)).collect_vec();
        graph.all(guards)
    };
    let [assumed, interior] =
        [assumed, interior].map(|guards| guards.into_iter().map(&mut join).collect_vec());
    let mut finish = |Finding { fact, is_interior, .. }| {
        let is_joined = is_interior && graph.as_bool(fact.guard).is_none();
        Fact {
            guard: graph.and(
                assumed[fact.level],
                if is_joined { interior[fact.level] } else { fact.guard },
            ),
            ..fact
        }
    };
    findings.into_iter().map(|found| Ok(found?.into_iter().map(&mut finish).collect())).collect()
}

impl Placer<'_> {
    /// The levels around a test, innermost first.
    fn chain(&self, test: &Test) -> Vec<usize> {
        successors(Some(test.level), |&level| self.levels[level].parent).collect()
    }

    fn depth(&self, level: usize) -> u32 {
        self.levels[level].dimension.depth(self.graph)
    }

    fn depends_on(&self, test: &Test, level: usize) -> bool {
        self.reach(test).overlaps(Dependence::index(self.depth(level)))
    }

    /// What a test depends on, also through the bounds of a window that moves with an outer loop.
    fn reach(&self, test: &Test) -> Dependence {
        self.chain(test).into_iter().fold(self.graph.dependence(test.condition), |reach, level| {
            let Dimension { index, lower, .. } = self.levels[level].dimension;
            let moves = self.is_window[level] && reach.overlaps(self.graph.dependence(index));
            if moves { reach | self.graph.dependence(lower) } else { reach }
        })
    }

    fn is_short(&self, level: usize) -> bool {
        self.levels[level]
            .dimension
            .trips(self.graph)
            .is_some_and(|trips| trips <= self.style.tuning.short)
    }

    /// Whether the loop runs over tiles rather than over a window. Few tiles are worth a cut too.
    fn steps_over_tiles(&self, test: &Test, level: usize) -> bool {
        let uses_outer =
            (1..self.depth(level)).any(|depth| self.reach(test).overlaps(Dependence::index(depth)));
        self.style.is_tiled
            && (!uses_outer || self.graph.as_int(self.levels[level].dimension.step) != Some(1))
    }

    fn place(&mut self, test: &Test) -> Result<Vec<Finding>, Declined> {
        let mut chain = self.chain(test);
        chain.retain(|&level| self.levels[level].may_split);
        let (dependence, reach) = (self.graph.dependence(test.condition), self.reach(test));
        let (mut findings, mut reason) = (Vec::new(), None);
        for &level in &chain {
            let is_skipped = self.is_short(level) && !self.steps_over_tiles(test, level);
            if is_skipped || !(self.depends_on(test, level) || self.is_host[level]) {
                continue;
            }
            let is_own = self.depends_on(test, level);
            let is_of_rows = self.style.cuts_outer_loops && dependence.depth() == self.depth(level);
            match self.find(test, level) {
                // The inner loop has its fact. Unrolling this one too, as for `(x + y) % 2`, would
                // only multiply the copies.
                Ok(found)
                    if !findings.is_empty()
                        && found.iter().any(|it| it.is_intricate(is_of_rows)) =>
                {
                    break;
                }
                Ok(found) => findings.extend(found),
                Err(declined) => reason = reason.or(Some(declined)),
            }
            let uses_outer_index =
                (1..self.depth(level)).any(|depth| reach.overlaps(Dependence::index(depth)));
            let is_in_host = || chain.iter().any(|&outer| outer < level && self.is_host[outer]);
            let is_batch = self.levels[level].is_scattered && !uses_outer_index && is_in_host();
            // Around a window of run-time length, the guard on the row is enough.
            let is_open = |it: &Level| it.dimension.trips(self.graph).is_none();
            let cuts_rows = self.style.cuts_outer_loops
                && !findings.iter().any(|it| {
                    self.is_window[it.fact.level] && is_open(&self.levels[it.fact.level])
                });
            let goes_on = self.is_window[level] || findings.is_empty() || !is_own && cuts_rows;
            if !(uses_outer_index && goes_on || is_batch)
                || reason.is_some()
                || findings.last().is_some_and(Finding::is_three_way)
            {
                break;
            }
        }
        // Few tiles are mixed, and cuts in their short loops cost more time than they save.
        if self.style.cuts_outer_loops
            && let Some(tiles) = findings.pop_if(|it| it.is_three_way())
        {
            return Ok(vec![tiles]);
        }
        if let [only] = &findings[..] {
            let level = only.fact.level;
            let rows = self.whole_rows(test, level);
            let rows = rows.or_else(|| self.missing_rows(test, level));
            findings.extend(rows);
        }
        if !findings.is_empty() {
            return Ok(findings);
        }

        // Test it once outside a long loop in which it is invariant, or else cut a short loop.
        let is_inside = |level| self.depth(level) > dependence.depth();
        let long = chain.iter().copied().rfind(|&level| is_inside(level) && !self.is_short(level));
        let own = chain.iter().copied().find(|&level| self.depth(level) == dependence.depth());
        let level = match (long, own, self.graph.as_bool(test.condition)) {
            (_, _, Some(_)) if self.style.is_tiled => chain.last().copied(),
            (_, _, Some(_)) => chain.first().copied(),
            (None, Some(level), _) if !self.is_short(level) => {
                return Err(reason.unwrap_or(Declined::ShortLoop));
            }
            _ => long.or(own),
        };
        let is_tried = chain.iter().any(|&level| self.depends_on(test, level));
        let level = level.ok_or(reason.unwrap_or(if is_tried {
            Declined::AlwaysMixed
        } else {
            Declined::LoopLeftAlone
        }))?;
        let findings = self.find(test, level)?;
        let is_free = |finding: &Finding| match &finding.fact.claim {
            Claim::Pieces(pattern) => {
                pattern.cuts.iter().all(|&cut| self.graph.depth(cut) == 0)
                    && pattern.cycle.is_none()
            }
            Claim::Twin(..) => false,
        };
        if self.is_short(level) && !findings.iter().all(is_free) {
            Err(Declined::ShortLoop)
        } else {
            Ok(findings)
        }
    }

    fn whole_rows(&mut self, test: &Test, level: usize) -> Option<Finding> {
        let parent = self.levels[level].parent.filter(|&parent| self.levels[parent].may_split)?;
        let (plane, loops) =
            ([parent, level].map(|at| self.levels[at].dimension), self.loops(test));
        let pattern = rows::whole_rows(
            self.graph,
            test.condition,
            &loops,
            plane,
            self.points[level],
            self.style,
        )?;
        let fact =
            Fact { level: parent, guard: self.graph.bool(true), claim: Claim::Pieces(pattern) };
        Some(Finding { fact, assumptions: Vec::new(), is_interior: false })
    }

    /// The rows that a round shape along `level` does not reach, unless the bounds of their loop
    /// seem to leave those out already.
    fn missing_rows(&mut self, test: &Test, level: usize) -> Option<Finding> {
        let is_wanted =
            |&parent: &usize| self.style.cuts_outer_loops && self.levels[parent].may_split;
        let parent = self.levels[level].parent.filter(is_wanted)?;
        let [rows, row] = [parent, level].map(|at| self.levels[at].dimension);
        let (condition, value) = relax::without_squares(self.graph, test.condition, &row)?;
        let bounds = self.graph.variables_in([rows.lower]);
        let is_clipped = self.graph.variables_in([condition]).iter().any(|it| bounds.contains(it));
        (!is_clipped && self.graph.depth(condition) == self.depth(parent)).then_some(())?;
        let easier = Test { condition, level: parent, hint: None };
        let mut found = self.solve(&easier, parent, &self.loops(&easier)).ok()?.pop()?;
        let Claim::Pieces(pattern) = found.fact.claim else { return None };
        found.fact.claim = Claim::Pieces(pattern.map(|misses| misses.then_some(value)));
        Some(found)
    }

    /// The levels around a test that are inside `level`.
    fn inside(&self, test: &Test, level: usize) -> Vec<Level> {
        self.chain(test)
            .into_iter()
            .take_while(|&at| at != level)
            .map(|at| self.levels[at])
            .collect()
    }

    /// The ranges of the loops around a test, outermost first.
    fn loops(&self, test: &Test) -> Vec<Dimension> {
        self.chain(test).iter().rev().map(|&level| self.levels[level].dimension).collect()
    }

    /// Solves a test along a level, or else an easier form of it.
    fn find(&mut self, test: &Test, level: usize) -> Result<Vec<Finding>, Declined> {
        let (host, mut loops) = (self.levels[level].dimension, self.loops(test));
        let reason = match self.solve(test, level, &loops) {
            Err(reason) => reason,
            found => return found,
        };
        if let Some(pattern) = rows::tabulated(self.graph, test.condition, &host) {
            let fact = Fact { level, guard: self.graph.bool(true), claim: Claim::Pieces(pattern) };
            return Ok(vec![Finding { fact, assumptions: Vec::new(), is_interior: false }]);
        }
        let (condition, guards) = if reason == Declined::TooWide {
            relax::with_narrow_parameters(self.graph, test.condition, &host)
        } else {
            (
                relax::with_offsets_as_loops(
                    self.graph,
                    self.style.tuning,
                    test.condition,
                    &host,
                    &mut loops,
                ),
                Vec::new(),
            )
        };
        let easier = Test { condition, ..*test };
        if condition == test.condition || !self.depends_on(&easier, level) {
            return Err(reason);
        }
        let mut found = self.solve(&easier, level, &loops).unwrap_or_default();
        found.iter_mut().for_each(|finding| finding.assumptions.extend(&guards));
        if found.is_empty() { Err(reason) } else { Ok(found) }
    }

    fn solve(
        &mut self,
        test: &Test,
        level: usize,
        loops: &[Dimension],
    ) -> Result<Vec<Finding>, Declined> {
        let (dependence, depth) = (self.graph.dependence(test.condition), self.depth(level));
        if dependence.data_depth() >= depth {
            return Err(Declined::DependsOnData);
        }
        let (host, point, style) = (self.levels[level].dimension, self.points[level], self.style);
        let solve = |graph: &mut Graph, value| {
            let mut solver = Solver::new(graph, loops, host, point, style);
            let formula = solver.solve(test.condition, value)?;
            solver.refuse_helpers(&formula)?;
            Ok::<_, Declined>((formula, solver.guards))
        };
        let (usual, always) = (
            estimate::usual_value(self.graph, style.tuning, test.condition, test.hint)
                .unwrap_or(true),
            self.graph.bool(true),
        );
        let finding = |claim, guard, assumptions, is_interior| Finding {
            fact: Fact { level, guard, claim },
            assumptions,
            is_interior,
        };

        if dependence.depth() <= depth {
            let (formula, assumptions) = solve(self.graph, usual)?;
            let mut exact = |formula: &Formula, value| {
                Some(Claim::Pieces(
                    as_pattern(self.graph, formula)?.map(|holds| Some(holds == value)),
                ))
            };
            if let Some(claim) = exact(&formula, usual) {
                return Ok(vec![finding(claim, always, assumptions, false)]);
            }
            if style.cuts_outer_loops
                && let Some((guard, pattern)) =
                    past_start(self.graph, &host, style.tuning, &formula)
            {
                let claim = Claim::Pieces(pattern.map(|holds| holds.then_some(usual)));
                return Ok(vec![finding(claim, guard, assumptions, false)]);
            }
            let (opposite, others) = solve(self.graph, !usual)?;
            let (claim, assumptions) = match as_pattern(self.graph, &opposite) {
                Some(pattern) => (Claim::Pieces(pattern.map(|holds| Some(holds != usual))), others),
                None if opposite.len() < formula.len() => (Claim::Twin(opposite, !usual), others),
                None => (Claim::Twin(formula, usual), assumptions),
            };
            return Ok(vec![finding(claim, always, assumptions, false)]);
        }

        if tiles::is_over_tiles(
            self.graph,
            style.tuning,
            test.condition,
            &host,
            &self.inside(test, level),
        ) && let Some((pattern, assumptions)) = tiles::three_ways(self.graph, solve)
        {
            return Ok(vec![finding(Claim::Pieces(pattern), always, assumptions, false)]);
        }

        let mut findings = Vec::new();
        let can_estimate = estimate::likelihood(self.graph, test.condition).is_some();
        for value in [usual, !usual].into_iter().take(if can_estimate { 2 } else { 1 }) {
            let (formula, assumptions) = solve(self.graph, value)?;
            let mut parts = formula
                .iter()
                .filter_map(|conjunction| {
                    part(self.graph, &host, conjunction, style.tuning.interior)
                })
                .collect_vec();
            parts.sort_by(|a, b| b.2.total_cmp(&a.2));
            if let Some((guard, pattern, share)) =
                parts.into_iter().next().filter(|part| part.2 >= style.tuning.worthwhile)
            {
                let claim = Claim::Pieces(pattern.map(|holds| holds.then_some(value)));
                findings.push(finding(claim, guard, assumptions, share >= style.tuning.interior));
            }
        }
        Ok(findings)
    }
}
