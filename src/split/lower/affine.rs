//! Bounds the pieces of an affine loop by affine maps, so that the nest stays affine.
//!
//! A lower bound must be a maximum and an upper bound a minimum, so the clamps that only matter
//! for an empty piece are dropped. What uses no index may be any value, as a symbol. The rest is
//! computed in `index`, under a guard if it may not fit.

use crate::{
    condition::{Graph, Id},
    ir::{
        emit::{Emitter, Site},
        loops::{Bound, Loop},
        motion,
        ops::OpKind,
    },
    machine::{Operator, ScalarType},
    mlir::{AffineExpr, AffineKind, AffineMap, Value},
    plan::{Body, Piece, Plan, Usage},
};
use itertools::Itertools;
use rustc_hash::FxHashMap;

pub struct AffineBounds(FxHashMap<[Id; 2], [Bound; 2]>);

/// The loop as `scf`, with all inside it, for when its pieces cannot be affine.
pub fn lowered(host: Loop) -> Option<Loop> {
    let (block, next) = (host.op.block(), host.op.next());
    host.op
        .lower_affine()
        .then(|| Loop::new(block.ops().into_iter().find(|op| op.next() == next)?))?
}

impl AffineBounds {
    /// The maps for each range that `whole` runs. Adds a guard to its plan if they need one.
    pub fn new(emitter: &mut Emitter, site: &Site, body: &Body, whole: &mut Piece) -> Option<Self> {
        let mut ranges = vec![[whole.start, whole.end]];
        collect_ranges(&whole.plan, ranges[0], &mut ranges)?;
        let ty = ScalarType::Int(body.index_bits);
        let mut maps = Maps {
            emitter,
            site,
            ty,
            dims: Vec::new(),
            symbols: Vec::new(),
            guards: Vec::new(),
            made: Vec::new(),
        };
        let bounds =
            ranges.into_iter().unique().map(|range| Some((range, maps.range(range)?))).collect();
        let Some(bounds) = bounds else {
            motion::erase_dead(maps.made.into_iter().filter_map(Value::definition));
            return None;
        };

        let graph = &mut maps.emitter.reader.graph;
        let fits = graph.all(maps.guards);
        if graph.as_bool(fits) != Some(true) {
            let (then, otherwise) =
                (whole.plan.clone().into(), Plan::Run(body.original(Usage::NEVER)).into());
            whole.plan = Plan::Branch { condition: fits, then, otherwise };
        }
        Some(Self(bounds))
    }

    pub fn bounds(&self, range: [Id; 2]) -> [Bound; 2] {
        self.0[&range].clone()
    }
}

fn collect_ranges(plan: &Plan, range: [Id; 2], ranges: &mut Vec<[Id; 2]>) -> Option<()> {
    match plan {
        Plan::Run(_) | Plan::Unrolled(_) => ranges.push(range),
        Plan::Sequence(pieces) => pieces
            .iter()
            .try_for_each(|piece| collect_ranges(&piece.plan, [piece.start, piece.end], ranges))?,
        Plan::Branch { then, otherwise, .. } => {
            [then, otherwise].iter().try_for_each(|side| collect_ranges(side, range, ranges))?
        }
        Plan::Periods { .. } | Plan::Segments { .. } => return None,
    }
    Some(())
}

struct Maps<'a, 'b> {
    emitter: &'a mut Emitter<'b>,
    site: &'a Site,
    /// The machine type of `index`.
    ty: ScalarType,
    /// The operands of the map that is being built.
    dims: Vec<Value>,
    symbols: Vec<Value>,
    guards: Vec<Id>,
    made: Vec<Value>,
}

impl Maps<'_, '_> {
    fn range(&mut self, [start, end]: [Id; 2]) -> Option<[Bound; 2]> {
        let graph = &mut self.emitter.reader.graph;
        let floors = loosened(graph, Operator::Max, start, &|graph, ceiling| {
            graph.surely_at_most(end, ceiling)
        });
        let is_below = |graph: &mut Graph, floor| {
            floors.iter().any(|&start| graph.surely_at_most(floor, start))
        };
        let ceilings = loosened(graph, Operator::Min, end, &is_below);
        Some([self.map(&floors)?, self.map(&ceilings)?])
    }

    fn map(&mut self, results: &[Id]) -> Option<Bound> {
        let results: Vec<_> = results.iter().map(|&id| self.result(id)).collect::<Option<_>>()?;
        let map =
            AffineMap::new(self.site.op.context(), self.dims.len(), self.symbols.len(), &results);
        Some(Bound::Map(map, self.dims.drain(..).chain(self.symbols.drain(..)).collect()))
    }

    fn result(&mut self, mut id: Id) -> Option<AffineExpr> {
        let graph = &mut self.emitter.reader.graph;
        if graph.depth(id) == 0 {
            let [least, most] = [self.ty.least(), self.ty.greatest()].map(|end| graph.number(end));
            id = graph.widened(Operator::Max, id, least);
            id = graph.widened(Operator::Min, id, most);
        }
        self.expression(id)
    }

    fn expression(&mut self, id: Id) -> Option<AffineExpr> {
        let (context, graph) = (self.site.op.context(), &mut self.emitter.reader.graph);
        let make = |kind| AffineExpr::new(context, kind);
        let (node, fits) = (graph[id], graph.interval(id).fits(self.ty));
        if !fits {
            let [least, most] = [self.ty.least(), self.ty.greatest()].map(|end| graph.number(end));
            self.guards.extend([graph.at_most(least, id), graph.at_most(id, most)]);
        }
        // Where an index takes part, wrapping arithmetic came from the loop's own maps.
        let is_same = graph.surely_exact(&node) && (fits || graph.depth(id) > 0)
            || node.ty == self.ty && graph.depth(id) > 0;
        let constant = node.operands().last().and_then(|&last| graph.as_int(last));
        let binary = match node.parts() {
            // MLIR cannot parse the least `i64` in a map, so that one becomes a symbol.
            (None, []) if graph.as_int(id).is_some_and(|value| value != i64::MIN.into()) => {
                return Some(make(AffineKind::Constant(graph.as_int(id)?.try_into().ok()?)));
            }
            (Some(Operator::Extend), &[a]) => return self.expression(a),
            (Some(Operator::Truncate), &[a]) if graph.interval(a).fits(node.ty) => {
                return self.expression(a);
            }
            (Some(Operator::Truncate), &[a]) if graph.depth(id) > 0 => {
                let back = graph.resize(Operator::Extend, id, graph.ty(a));
                self.guards.push(graph.apply(Operator::Eq, &[a, back]));
                return self.expression(a);
            }
            (Some(Operator::Add | Operator::Sub), _) if is_same => AffineKind::Add,
            (Some(Operator::Mul), _)
                if is_same && constant.is_some_and(|it| it != i64::MIN.into()) =>
            {
                AffineKind::Mul
            }
            (Some(Operator::FloorDiv), _) if constant > Some(0) && graph.depth(id) > 0 => {
                AffineKind::FloorDiv
            }
            (Some(Operator::CeilDiv), _) if constant > Some(0) && graph.depth(id) > 0 => {
                AffineKind::CeilDiv
            }
            // No `mod`: MLIR 22 may fold a bound such as `(-d0) mod 3` to the constant 2.
            _ => return self.operand(id).map(make),
        };
        let (a, mut b) =
            (self.expression(node.operands()[0])?, self.expression(node.operands()[1])?);
        if node.op() == Some(Operator::Sub) {
            // A map subtracts by negating, which must not overflow either.
            let graph = &mut self.emitter.reader.graph;
            let least = graph.number(self.ty.least());
            self.guards.push(graph.less(least, node.operands()[1]));
            b = make(AffineKind::Mul(b, make(AffineKind::Constant(-1))));
        }
        Some(make(binary(a, b)))
    }

    fn operand(&mut self, id: Id) -> Option<AffineKind> {
        let value = self.emitter.emit_as(id, self.site.op.context().index_type(), self.site);
        self.made.push(value);
        // A symbol must be defined at the top of its function, and an earlier split may have put
        // the nest in a branch.
        while let Some(branch) = value.block().parent().filter(|op| op.is(OpKind::If))
            && motion::can_hoist(value, branch)
        {
            motion::hoist(value, branch);
        }
        let (list, kind): (_, fn(usize) -> AffineKind) = match () {
            () if value.is_affine_symbol() => (&mut self.symbols, AffineKind::Symbol),
            () if value.is_affine_dim() => (&mut self.dims, AffineKind::Dim),
            () => return None,
        };
        if !list.contains(&value) {
            list.push(value);
        }
        list.iter().position(|&other| other == value).map(kind)
    }
}

/// The operands of a tree of `outer`, a minimum or a maximum. Where the opposite operation
/// clamps a value by something that `is_idle` accepts, the clamp is dropped.
fn loosened(
    graph: &mut Graph,
    outer: Operator,
    id: Id,
    is_idle: &dyn Fn(&mut Graph, Id) -> bool,
) -> Vec<Id> {
    let node = graph[id];
    let kept = match node.parts() {
        (Some(Operator::Extend), &[a]) => vec![a],
        (Some(Operator::Truncate), &[a]) if graph.interval(a).fits(node.ty) => vec![a],
        (Some(op), &[a, b]) if op == outer => vec![a, b],
        (Some(Operator::Min | Operator::Max), &[a, b]) if is_idle(graph, b) => vec![a],
        (Some(Operator::Min | Operator::Max), &[a, b]) if is_idle(graph, a) => vec![b],
        _ => return vec![id],
    };
    kept.into_iter().flat_map(|id| loosened(graph, outer, id, is_idle)).unique().collect()
}
