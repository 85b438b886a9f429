//! Builds the IR of a plan in place of its loop.

use super::{
    affine::AffineBounds,
    guard,
    model::Model,
    specialise::{add_checks, specialise},
};
use crate::{
    condition::{Dependence, Id},
    ir::{
        arith::{Sign, Wrap},
        emit::{self, Emitter, Site},
        facts,
        loops::{self, Bound, Header, Loop},
        motion,
        ops::OpKind,
        read::Reader,
    },
    machine,
    mlir::{AffineExpr, AffineKind, AffineMap, Builder, Op, Type, Value},
    partition::estimate,
    plan::{Outcome, Piece, Plan, Prices, Search, Usage, Version},
    split::Options,
};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// Replaces the loop by `plan`, and gives its copies with their versions. Changes nothing that
/// matters, and gives nothing, if the loop is affine and the bounds of its pieces are not.
pub fn emit(
    reader: &mut Reader,
    model: &Model,
    plan: &Plan,
    options: &Options,
) -> Option<Vec<(Op, Version)>> {
    let (host, dimension) = (model.host, model.body.dimension);
    let (mut emitter, site) = (Emitter::new(reader, host), Site::before(host.op));
    for value in model.setup.iter().flat_map(|op| op.results()) {
        if let Some(id) = emitter.reader.read(value) {
            emitter.trust(id, value);
        }
    }
    let mut whole = Piece { start: dimension.lower, end: dimension.upper, plan: plan.clone() };
    let affine = if host.is_affine() {
        Some(AffineBounds::new(&mut emitter, &site, &model.body, &mut whole)?)
    } else {
        None
    };

    for &op in &model.invariants {
        for (at, mut operand) in op.operands().into_iter().enumerate() {
            while let Some(fact) =
                operand.definition().filter(|&op| facts::is_fact(op) && host.op.contains(op))
            {
                operand = fact.operand(0);
            }
            op.set_operand(at, operand);
        }
        op.move_before(host.op);
    }
    let mut pieces = PlanBuilder {
        emitter,
        model,
        affine,
        check: options.check,
        copies: Vec::new(),
        guards: Vec::new(),
    };
    let results = pieces.plan(&whole.plan, [whole.start, whole.end], &site, host.header().inits);
    let copies = pieces.copies.iter().flat_map(|(copy, _)| loops::contents(*copy));
    let leftovers = model
        .invariants
        .iter()
        .copied()
        .chain(pieces.emitter.emitted())
        .chain(copies)
        .collect_vec();
    motion::replace(host.op, &results);
    motion::erase_dead(leftovers);
    // A search that starts from the row before must stay where every row runs it.
    if model.body.prices != Prices::Tests
        && pieces.affine.is_none()
        && !model.body.searches.contains(&Search::Warm)
    {
        let guards = pieces.guards.into_iter().filter(|it| !it.is_erased()).rev();
        guards.for_each(|it| guard::sink(it, it.body().terminator()));
    }
    Some(pieces.copies)
}

struct PlanBuilder<'a> {
    emitter: Emitter<'a>,
    model: &'a Model,
    affine: Option<AffineBounds>,
    check: bool,
    copies: Vec<(Op, Version)>,
    /// The branches whose second region is a fallback.
    guards: Vec<Op>,
}

impl PlanBuilder<'_> {
    /// Runs the iterations in `range` from the carried values `inits`, and gives the final ones.
    fn plan(&mut self, plan: &Plan, range: [Id; 2], site: &Site, inits: Vec<Value>) -> Vec<Value> {
        let types = inits.iter().map(|value| value.ty()).collect_vec();
        match plan {
            Plan::Run(version) => {
                let (header, values) =
                    (self.header(range, site, inits), self.values(version, site));
                let copy = self.copy(site.builder(), &header, version, &values);
                self.copies.push((copy.op, version.clone()));
                copy.op.results()
            }
            Plan::Unrolled(versions) => self.unrolled(versions, range, site, inits),
            Plan::Sequence(pieces) => pieces.iter().fold(inits, |inits, piece| {
                self.plan(&piece.plan, [piece.start, piece.end], site, inits)
            }),
            Plan::Branch { condition, then, otherwise } => {
                self.picks_rows(*condition).inspect(|rows| loops::hide_test(rows.op));
                let condition = self.emitter.emit(*condition, site);
                let branch =
                    site.builder().op(OpKind::If, &[condition]).results(&types).regions(2).build();
                for (at, side) in [then, otherwise].into_iter().enumerate() {
                    let finish = open_region(branch, at, &[], OpKind::Yield);
                    finish.set_operands(&self.plan(
                        side,
                        range,
                        &site.in_branch(finish),
                        inits.clone(),
                    ));
                }
                if matches!(&**otherwise, Plan::Run(it) if it.usage.is_fallback) {
                    loops::hide_test(branch);
                    self.guards.push(branch);
                }
                branch.results()
            }
            Plan::Periods { cursor, period, body, .. } => {
                let ty = self.type_of(*cursor);
                let header =
                    [range[0], range[1], *period].map(|id| self.emitter.emit_as(id, ty, site));
                let repeater = site
                    .builder()
                    .op(OpKind::For, &[&header[..], &inits].concat())
                    .results(&types)
                    .regions(1)
                    .build();
                let finish = open_region(repeater, 0, &[&[ty], &types[..]].concat(), OpKind::Yield);
                let results = self.repeat(*cursor, body, &site.in_loop(repeater, finish));
                finish.set_operands(&results);
                repeater.results()
            }
            Plan::Segments { cursor, segment, next, .. } => {
                let ty = self.type_of(*cursor);
                let [start, end] = range.map(|id| self.emitter.emit_as(id, ty, site));
                let (state, types) =
                    ([&[start], &inits[..]].concat(), [&[ty], &types[..]].concat());
                let repeater =
                    site.builder().op(OpKind::While, &state).results(&types).regions(2).build();

                let test = open_region(repeater, 0, &types, OpKind::Condition);
                let state = test.block().arguments();
                test.set_operands(
                    &[
                        &[emit::comparison(
                            Builder::before(test),
                            machine::Operator::Lt,
                            state[0],
                            end,
                        )],
                        &state[..],
                    ]
                    .concat(),
                );

                let finish = open_region(repeater, 1, &types, OpKind::Yield);
                let site = site.in_loop(repeater, finish);
                let results = self.repeat(*cursor, segment, &site);
                finish.set_operands(
                    &[&[self.emitter.emit_as(*next, ty, &site)], &results[..]].concat(),
                );
                repeater.results().split_off(1)
            }
        }
    }

    /// The loop around the host, if `condition` compares its index with an edge.
    fn picks_rows(&self, condition: Id) -> Option<Loop> {
        let (graph, rows) = (&self.emitter.reader.graph, Loop::around(self.model.host.op).next()?);
        let tests = graph.reachable([condition], |id| graph.ty(id) == machine::ScalarType::BOOL);
        let mut edges = tests.into_iter().filter_map(|id| estimate::as_edge(graph, id));
        let is_row =
            |position| graph.dependence(position).overlaps(Dependence::index(rows.depth()));
        edges.any(|(position, ..)| is_row(position)).then_some(rows)
    }

    /// Runs `piece` in a block whose arguments are the cursor and the carried values.
    fn repeat(&mut self, cursor: Id, piece: &Piece, site: &Site) -> Vec<Value> {
        let mut state = site.op.block().arguments();
        self.emitter.trust(cursor, state.remove(0));
        self.plan(&piece.plan, [piece.start, piece.end], site, state)
    }

    fn type_of(&self, integer: Id) -> Type {
        self.model.host.op.context().integer_type(self.emitter.reader.graph.ty(integer).bits())
    }

    fn header(&mut self, range: [Id; 2], site: &Site, inits: Vec<Value>) -> Header {
        let host = self.model.host;
        let [lower, upper] = match &self.affine {
            Some(affine) => affine.bounds(range),
            None => range.map(|id| Bound::Value(self.emitter.emit_as(id, host.index().ty(), site))),
        };
        Header { lower, upper, inits, ..host.header() }
    }

    /// The values that the outcomes of a version name.
    fn values(&mut self, version: &Version, site: &Site) -> FxHashMap<Id, Value> {
        let mut values = FxHashMap::default();
        for (&outcome, &is_live) in version.outcomes.iter().zip(&version.is_live) {
            if let Outcome::Value(id) = outcome
                && (is_live || self.check || self.emitter.reader.graph.as_scalar(id).is_some())
            {
                values.insert(id, self.emitter.emit(id, site));
            }
        }
        values
    }

    fn copy(
        &self,
        builder: Builder,
        header: &Header,
        version: &Version,
        values: &FxHashMap<Id, Value>,
    ) -> Loop {
        let copy = self.model.host.copy(builder, header);
        if self.check {
            add_checks(copy, version, values)
        } else {
            specialise(copy, version, values)
        }
        copy
    }

    fn unrolled(
        &mut self,
        versions: &[Version],
        range: [Id; 2],
        site: &Site,
        inits: Vec<Value>,
    ) -> Vec<Value> {
        let host = self.model.host;
        let step = self
            .emitter
            .reader
            .graph
            .as_int(self.model.body.dimension.step)
            .expect("an unrolled loop has a constant step");
        let (ty, stride) = (host.index().ty(), step * versions.len() as i128);
        let values = versions.iter().map(|version| self.values(version, site)).collect_vec();
        let mut header = self.header(range, site, inits);
        header.step = if host.is_affine() {
            Bound::Constant(stride as i64)
        } else {
            Bound::Value(site.builder().integer(ty, stride))
        };

        let whole = host.copy(site.builder(), &header);
        let (mut stale, mut carried) =
            (whole.op.body().ops(), whole.op.body().arguments().split_off(1));
        let finish = stale.pop().expect("a body has a terminator");
        let builder = Builder::before(finish);
        for ((version, values), offset) in
            versions.iter().zip(&values).zip((0..).map(|slot| slot * step))
        {
            let index = shifted(builder, whole, offset);
            let copy = self.copy(builder, &header, version, values);
            carried = motion::inline(copy.op.body(), &[&[index], &carried[..]].concat(), copy.op);
            copy.op.erase();
        }
        finish.set_operands(&carried);
        stale.into_iter().rev().for_each(Op::erase);
        // A copy with empty slots is not worth vectorising.
        let is_cold = versions.iter().any(|version| version.work.scalar == 0.0);
        let usage = Usage {
            is_cold,
            weight: versions.iter().map(|version| version.usage.weight).sum(),
            ..versions[0].usage
        };
        let cost = versions.iter().map(|version| version.cost).sum();
        self.copies.push((whole.op, Version { cost, usage, ..versions[0].clone() }));
        whole.op.results()
    }
}

/// Gives region `at` of `op` a block, and returns its terminator, which has no operands yet.
pub fn open_region(op: Op, at: usize, arguments: &[Type], terminator: OpKind) -> Op {
    let block = op.region(at).add_block(arguments, op.location());
    Builder::before(op).at_end(block).op(terminator, &[]).build()
}

/// The index of `it` plus `offset`, which is an iteration of the loop and so does not wrap.
fn shifted(builder: Builder, it: Loop, offset: i128) -> Value {
    let (context, index) = (builder.context(), it.index());
    if offset == 0 {
        index
    } else if it.is_affine() {
        let [dim, offset] = [AffineKind::Dim(0), AffineKind::Constant(offset as i64)]
            .map(|kind| AffineExpr::new(context, kind));
        let map = AffineMap::new(
            context,
            1,
            0,
            &[AffineExpr::new(context, AffineKind::Add(dim, offset))],
        );
        builder
            .op(OpKind::AffineApply, &[index])
            .attribute("map", map.attribute())
            .value(index.ty())
    } else {
        let operands = [index, builder.integer(index.ty(), offset)];
        Wrap::never_as(Sign::of_loop(it.op)).build(builder, OpKind::AddI, &operands, index.ty())
    }
}
