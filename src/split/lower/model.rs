//! Reads a loop and its facts into the planner's picture of it.

use super::{
    search, tiles,
    windows::{self, Clipped},
    work::{self, Obstacles},
};
use crate::{
    condition::{Dependence, Id, Variable},
    ir::{
        facts::{self, Along},
        kinds::picks,
        loops::{self, Loop, forall},
        marks, motion,
        ops::{Dialect, OpKind},
        read::Reader,
        row,
    },
    machine::ScalarType,
    mlir::{Location, Op, Value},
    partition::{Pattern, estimate},
    plan::{Body, Known, Obstacle, Prices, Role, Search, Statement, costs},
    split::strides,
};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use std::iter::successors;

pub struct Model {
    pub host: Loop,
    pub body: Body,
    /// The operation of each statement.
    pub ops: Vec<Op>,
    /// The other operations, which move out of the loop if it is split.
    pub invariants: Vec<Op>,
    /// The operations that compute the cuts, guards and invariants of the facts.
    pub setup: Vec<Op>,
    /// The facts that are of no use, since a cut changes inside the loop.
    pub dropped: Vec<Op>,
    /// The loops of run-time length that the facts are bounded over.
    pub windows: Vec<Op>,
    /// Those of them that gain only from a version for their size.
    pub clipped: Vec<Op>,
    /// It has loops inside it that may be long.
    pub has_long_loops: bool,
    /// From this length on, LLVM's own vector loop beats any split.
    pub most_trips: Option<i128>,
}

impl Model {
    pub fn read(reader: &mut Reader, host: Loop, prices: Prices) -> Option<Self> {
        let dimension = reader.dimension(host)?;
        let contents = loops::contents(host.op).split_off(1);
        if loops::is_too_deep(host.op) {
            return None;
        }
        reader.open_branches_from = host.depth();
        // The pieces of an `scf.forall` must be rectangles, so no plan may rest on its other indices.
        for outer in forall::outer_dimensions(host) {
            let ty = reader.graph.ty(dimension.index);
            let unknown = reader.graph.variable(Variable::new(ty, Dependence::data(host.depth())));
            reader.bind(outer.index(), unknown);
        }

        let clipped = if prices == Prices::Tests {
            Vec::new()
        } else {
            windows::clipped(reader, host, &contents)
        };
        let (invariants, ops) = invariants(host, contents);
        let (mut facts, mut inputs, mut dropped) = (Vec::new(), Vec::new(), Vec::new());
        let stated = ops.iter().filter_map(|&op| Some((op, Along::new(op)?)));
        let stated = stated.filter(|(_, along)| along.host() == Some(host)).collect_vec();
        let mut read = |value| reader.condition(facts::unwrapped(value));
        let conditions = stated.iter().map(|it| read(it.1.condition)).collect_vec();
        let others = conditions.iter().flatten().copied().collect_vec();
        for ((op, along), condition) in stated.into_iter().zip(conditions) {
            match known(reader, host, op, &along) {
                Some(known) => {
                    let usual = unclipped(&clipped, &along, &known.pattern)
                        .or_else(|| estimate::past_near_edge(&reader.graph, condition?, &others))
                        .or(known.usual);
                    facts.push(Known { usual: usual.filter(|_| prices != Prices::Tests), ..known })
                }
                None => dropped.push(op),
            }
            inputs.extend(along.positions.iter().chain(&along.guard).chain(&along.twin));
        }
        let is_setup = |op: Op| {
            motion::is_hoistable(op)
                || op.dialect() == Dialect::Arith
                || op.dialect() == Dialect::Interval
        };
        let mut setup = slice(inputs, is_setup);
        setup.retain(|&op| !host.op.contains(op));

        let (obstacles, depth) = (Obstacles::new(host, &ops), host.depth());
        let mut at_unit_stride = obstacles.at_unit_stride(reader, &ops);
        let (mut numbers, mut lengths) = (FxHashMap::default(), Vec::<Option<f64>>::new());
        let is_constant =
            [dimension.lower, dimension.upper].iter().all(|&id| reader.graph.as_int(id).is_some());
        let mut statements: Vec<Statement> = Vec::new();
        let positions: FxHashMap<_, _> = ops.iter().copied().zip(0..).collect();
        for &op in &ops {
            let first = numbers.len();
            numbers.extend(op.results().into_iter().zip(first..));
            let owner = op.parent().expect("the operation is in the loop");
            let region = || {
                owner
                    .regions()
                    .position(|region| region.blocks().contains(&op.block()))
                    .unwrap_or(0)
            };
            let parent = positions.get(&owner).map(|&at: &usize| (at, region()));
            let repeats = parent.and_then(|(at, _)| lengths[at]).unwrap_or(1.0);
            let full = clipped.iter().find(|it| it.window == op).map(|it| it.length);
            let own_trips = full.map(|it| it.unwrap_or(costs::WINDOW_SIDES[0]) as f64);
            let own_trips = own_trips.or_else(|| trips(reader, op, prices));
            lengths.push(own_trips);

            let (role, arms, picks) = behaviour(reader, op);
            let number = |value: &Value| numbers.get(value).copied();
            let inputs = if role == Role::Fact || facts::is_fact(op) {
                // The conditions of a mask are tests, each of which its own loop may remove.
                let has_tests = op.is(OpKind::Choice) && op.result(0).ty().is_mask();
                op.operands()[..op.result_count() + usize::from(has_tests)].to_vec()
            } else {
                op.operands()
            };
            let is_scalar = op.result_count() == 1
                && op.regions().next().is_none()
                && (matches!(op.dialect(), Dialect::Arith | Dialect::Index | Dialect::Interval)
                    || op.result(0).ty().is_mask());
            let value = (is_scalar && !op.is(OpKind::Fits))
                .then(|| reader.condition(op.result(0)))
                .flatten();
            // Constant addresses let LLVM forward stores to loads, wherever the test would be hoisted to.
            let hides_address = is_constant && role == Role::Select && obstacles.is_in_address(op);
            let is_moved = prices != Prices::Tests
                && role != Role::Fact
                && !tiles::is_wide(op)
                && !hides_address;
            let share = value.filter(|_| is_moved).map_or(1.0, |id| {
                work::share_not_hoisted(reader, host, op, id, |it| lengths[positions[&it]])
            });
            let is_varying = |id: Id| {
                let dependence = strides::reach(&reader.graph, id).without(Dependence::FACT);
                dependence.overlaps(Dependence::index(depth)) || dependence.data_depth() >= depth
            };
            let varies = value.is_none_or(is_varying)
                && (arms.is_empty() || value.is_some() || arms.iter().copied().any(is_varying));
            at_unit_stride
                .take_if(|it| it.of(reader, op, role, own_trips, varies) == Obstacle::Fatal);
            let is_annotated = |&id: &Id| reader.graph.dependence(id).overlaps(Dependence::FACT);
            // The subject of a choice, such as `min(y, h)` in a loop over `x`, is hoisted if it is
            // invariant, so settling the choice would save nothing here. LLVM does the same with
            // `min(y + dy, h)`, once it has unrolled the window.
            let is_hoisted =
                role == Role::Fact && inputs.iter().all(|input| number(input).is_none());
            let is_unrolled_away =
                prices != Prices::Tests && !tiles::is_wide(op) && value.is_some() && !varies;

            statements.push(Statement {
                role,
                parent,
                inputs: inputs.iter().map(number).collect(),
                results: first..numbers.len(),
                value: value.filter(|id| is_annotated(id) && reader.graph.ty(*id).is_integer()),
                arms: if arms.iter().any(is_annotated) && !is_hoisted && !is_unrolled_away {
                    arms
                } else {
                    Vec::new()
                },
                is_hoisted: is_unrolled_away,
                picks: picks.iter().map(number).collect(),
                has_effect: !matches!(role, Role::Fact | Role::Yield) && motion::has_effect(op),
                frequency: parent.map_or(1.0, |(at, _)| statements[at].frequency) * repeats,
                cost: share * work::cost(op, role) * tiles::width(op, prices)
                    + obstacles.gathering(reader, op, role),
                width: obstacles.width(op, role),
                obstacle: if tiles::is_wide(op) {
                    Obstacle::Fatal
                } else {
                    obstacles.of(reader, op, role, own_trips, varies)
                },
            });
        }
        tiles::add_burdens(&mut statements, &positions, prices);
        for Clipped { window, clamps, .. } in &clipped {
            let entries = statements[positions[window]].frequency;
            for clamp in clamps.iter().filter_map(|it| positions.get(&it.op)) {
                let clamp = &mut statements[*clamp];
                clamp.cost += costs::CLIPPED_END * entries / clamp.frequency;
                clamp.obstacle = Obstacle::Fatal;
            }
        }
        let innermost = |op| Loop::around(op).next();
        let searches = setup
            .iter()
            .filter(|&&op| op.is(OpKind::Search) && innermost(op) == innermost(host.op))
            .collect_vec();
        let search = |&&op: &&Op| match () {
            () if search::guess(op).is_some() => Search::Guessed,
            () if prices != Prices::Tests && search::has_rows(op) => Search::Warm,
            () => Search::Cold,
        };
        let searches = searches.iter().map(search).collect();
        let obstacle = if work::is_serial(host) { Obstacle::Fatal } else { Obstacle::None };
        let clipped = clipped.iter().filter(|it| it.length.is_none()).map(|it| it.window);
        let clipped = clipped.collect_vec();
        let windows = [windows::tested(reader, host, &ops), clipped.clone()].concat();
        let is_long = |length| length > Some(costs::UNROLLED_TRIPS);
        let has_long_loops = lengths.into_iter().any(is_long);
        let can_unroll = (host.is_sequential() || host.op.result_count() == 0)
            && host.op.attribute(marks::NO_UNROLL).is_none();
        let index_bits = reader.type_of(host.index().ty())?.bits();
        Some(Self {
            host,
            body: Body {
                dimension,
                statements,
                facts,
                searches,
                prices,
                obstacle,
                can_unroll,
                index_bits,
            },
            ops,
            invariants,
            setup,
            dropped,
            windows,
            clipped,
            has_long_loops,
            most_trips: at_unit_stride
                .filter(|_| obstacle == Obstacle::None)
                .and_then(|_| prices.masked_step()),
        })
    }

    /// The facts along the loop: the number of each one's statement, and where its test is.
    pub fn facts(&self) -> Vec<(usize, Location)> {
        let is_along = |&(_, &op): &(usize, &Op)| {
            Along::new(op).is_some_and(|along| along.index == self.host.index())
        };
        self.ops.iter().enumerate().filter(is_along).map(|(at, op)| (at, op.location())).collect()
    }
}

/// The value that a fact has in the interior, if it is about a clamp of one of the `windows`.
fn unclipped(windows: &[Clipped], fact: &Along, pattern: &Pattern) -> Option<bool> {
    let mut clamps = windows.iter().flat_map(|it| &it.clamps);
    let clamp = clamps.find(|it| it.conditions.contains(&facts::unwrapped(fact.condition)))?;
    let ends = [pattern.pieces.first()?, pattern.pieces.last()?];
    ends[usize::from(clamp.is_of_start)].filter(|_| fact.twin.is_none())
}

/// The iterations that `op` is likely to have, if it is a loop.
fn trips(reader: &mut Reader, op: Op, prices: Prices) -> Option<f64> {
    if op.is(OpKind::While) && prices != Prices::Tests {
        return Some(costs::INNER_TRIPS);
    }
    let dimension = reader.dimension(Loop::new(op)?)?;
    if let Some(trips) = dimension.trips(&reader.graph) {
        return Some(trips.max(1) as f64);
    }
    let is_short = prices != Prices::Tests && strides::is_scattered(reader, Loop::new(op)?);
    Some(if is_short { costs::SCATTERED_TRIPS } else { costs::INNER_TRIPS })
}

/// Reads a fact, and makes its result read as "its value where it is known, else the condition".
fn known(reader: &mut Reader, host: Loop, op: Op, along: &Along) -> Option<Known> {
    let pattern = along.pattern(reader)?;
    let cycle = pattern.cycle.iter().flat_map(|cycle| [cycle.period, cycle.origin]);
    if pattern.cuts.iter().copied().chain(cycle).any(|id| reader.graph.depth(id) >= host.depth()) {
        return None;
    }
    let guard = match along.guard {
        Some(guard) => reader.read(guard)?,
        None => reader.graph.bool(true),
    };
    let [is_known, value] =
        [(); 2].map(|()| reader.graph.variable(Variable::new(ScalarType::BOOL, Dependence::FACT)));
    let (stated, condition) = (
        along.twin.map_or(Some(value), |twin| reader.read(twin))?,
        reader.condition(along.condition)?,
    );
    let index = reader.read(host.index())?;
    let hint = clamp_hint(reader, op, condition);
    let usual = estimate::interior_value(&reader.graph, &costs::SOLVER, condition, index, hint);
    let at_roots = estimate::value_at_roots(&reader.graph, condition, index);
    // `select(known, true, true)` would fold to `true`, and the planner would no longer see that the
    // test has a fact. So a constant condition, or one that equals its twin, is read as unknown.
    let condition = if reader.graph.as_bool(condition).is_some() || condition == stated {
        reader.graph.variable(Variable::new(ScalarType::BOOL, Dependence::data(host.depth())))
    } else {
        condition
    };
    let applies = reader.graph.and(guard, is_known);
    let result = reader.graph.select(applies, stated, condition);
    reader.bind(op.result(0), result);
    let at_root = at_roots.map(|value| reader.graph.is(result, value));
    Some(Known { pattern, guard, is_known, value, at_root, usual })
}

/// If `fact` is about a clamp: the value of its condition where the limit is not reached.
fn clamp_hint(reader: &mut Reader, fact: Op, condition: Id) -> Option<bool> {
    let user = |op: &Op| op.result(0).uses().into_iter().exactly_one().ok().map(|it| it.0);
    let next = |op: &Op| Along::new(*op).and_then(|_| user(op));
    let user = successors(Some(fact), next).last()?;
    if user.is(OpKind::Choice) {
        return Some(true);
    }
    let (_, limit, _) = estimate::as_edge(&reader.graph, condition)?;
    let mut arms = picks(user).into_iter().filter(|_| user.is(OpKind::Select));
    arms.position(|arm| reader.read(arm) == Some(limit)).map(|at| at == 1)
}

fn role(op: Op) -> Role {
    match op.role() {
        // It stands for the test that its transfer makes.
        _ if op.is(OpKind::Fits) => Role::Select,
        row::Role::Branch => Role::Branch,
        row::Role::Select => Role::Select,
        row::Role::Assert => Role::Assert,
        row::Role::Test => Role::Test,
        row::Role::Fact | row::Role::Note => Role::Fact,
        _ if op.next().is_none() && !op.is(OpKind::ParallelInsertSlice) => Role::Yield,
        _ => Role::Plain,
    }
}

/// The role of an operation, when each of its arms is taken, and its [`picks`].
fn behaviour(reader: &mut Reader, op: Op) -> (Role, Vec<Id>, Vec<Value>) {
    let mut condition = |at: usize| {
        reader.condition(op.operand(at)).filter(|&id| reader.graph.ty(id) == ScalarType::BOOL)
    };
    let arms = match op.kind() {
        OpKind::Select | OpKind::Choice => {
            condition(usize::from(op.dialect() == Dialect::Interval))
                .map(|id| vec![id, reader.graph.not(id)])
        }
        OpKind::Assert => condition(0).map(|id| vec![id]),
        OpKind::Fits => condition(2).map(|id| vec![id]),
        kind @ (OpKind::AndI | OpKind::OrI) => condition(0)
            .zip(condition(1))
            .map(|(a, b)| [a, b].map(|id| reader.graph.is(id, kind == OpKind::AndI)).into()),
        _ if role(op) == Role::Branch => regions_taken(reader, op),
        _ => None,
    };
    (role(op), arms.unwrap_or_default(), picks(op))
}

/// A region is taken if its branch says so, or if every other region assumes something false.
fn regions_taken(reader: &mut Reader, op: Op) -> Option<Vec<Id>> {
    let is_assumption = |op: &Op| op.is(OpKind::Assume);
    let assumed = op.regions().map(|region| {
        reader.read(region.entry()?.ops().into_iter().find(is_assumption)?.operand(0))
    });
    let (assumed, direct) = (assumed.collect::<Option<Vec<_>>>(), reader.arms(op));
    let (Some(assumed), graph) = (assumed, &mut reader.graph) else { return direct };
    let (counts, distinct) = (assumed.iter().counts(), assumed.iter().unique().collect_vec());
    let taken = |(at, own): (usize, &Id)| {
        let others = distinct.iter().filter(|&&other| other != own || counts[own] > 1);
        let excluded = others.map(|&&id| graph.not(id)).collect_vec();
        let others = graph.all(excluded);
        match direct.as_ref().map(|direct| direct[at]) {
            Some(direct) if graph.dependence(direct).overlaps(Dependence::FACT) => {
                graph.or(direct, others)
            }
            _ => others,
        }
    };
    Some(assumed.iter().enumerate().map(taken).collect())
}

/// Divides `ops` into those that can move out of `host` and the rest. A fact about an invariant
/// stays, but its users may pass it by.
fn invariants(host: Loop, ops: Vec<Op>) -> (Vec<Op>, Vec<Op>) {
    let mut invariant = FxHashSet::default();
    ops.into_iter().partition(|&op| {
        let is_invariant = |value: &Value| invariant.contains(value) || !value.is_inside(host.op);
        let (operands, is_fact) = (op.operands(), facts::is_fact(op));
        let is_free = if is_fact {
            is_invariant(&operands[0])
        } else {
            operands.iter().all(is_invariant) && motion::is_hoistable(op)
        };
        if is_free {
            invariant.extend(op.results());
        }
        is_free && !is_fact
    })
}

/// The operations that `values` are computed by, as far back as `follow` accepts them.
fn slice(mut values: Vec<Value>, follow: impl Fn(Op) -> bool) -> Vec<Op> {
    let (mut ops, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some(value) = values.pop() {
        if let Some(op) = value.definition().filter(|&op| follow(op) && seen.insert(op)) {
            values.extend(
                op.walk().into_iter().flat_map(Op::operands).filter(|value| !value.is_inside(op)),
            );
            ops.push(op);
        }
    }
    ops
}
