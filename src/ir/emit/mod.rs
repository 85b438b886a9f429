//! Turns expressions back into IR, as far out of the loops as their inputs allow.
//!
//! What is emitted may run where the program would have computed nothing, so it cannot trap and
//! is never poison: inputs that may be poison are frozen, divisors are made safe, and `nsw` is
//! set only where ranges prove it.

mod leaves;
mod operations;

pub use operations::{apply, binary, comparison, constant, float_comparison, joined, negation};

use super::{
    loops::Loop,
    ops::OpKind,
    read::{Reader, Source},
};
use crate::{
    condition::{Dependence, Id, Kind},
    machine::{Operator, ScalarType},
    mlir::{self, Builder, Location, Value},
};
use rustc_hash::{FxHashMap, FxHashSet};

/// Where a value is needed.
#[derive(Clone, Debug)]
pub struct Site {
    /// The loops around, outermost first. The one at position `n` has depth `n + 1`.
    loops: Vec<mlir::Op>,
    /// The sites that this one was reached from. What was emitted there is in scope.
    earlier: Vec<mlir::Op>,
    pub op: mlir::Op,
    /// What the new operations are attributed to.
    pub location: Location,
}

impl Site {
    pub fn before(op: mlir::Op) -> Self {
        let mut loops: Vec<_> = Loop::around(op).map(|it| it.op).collect();
        loops.reverse();
        Self { loops, earlier: Vec::new(), op, location: op.location() }
    }

    /// Before `op`, which is in a branch that has just been built at this site.
    pub fn in_branch(&self, op: mlir::Op) -> Self {
        Self {
            loops: self.loops.clone(),
            earlier: [&self.earlier[..], &[self.op]].concat(),
            op,
            location: self.location,
        }
    }

    /// Before `op`, which is in `repeater`, a loop of any kind that has just been built here.
    pub fn in_loop(&self, repeater: mlir::Op, op: mlir::Op) -> Self {
        Self { loops: [&self.loops[..], &[repeater]].concat(), ..self.in_branch(op) }
    }

    pub fn builder(&self) -> Builder {
        self.builder_before(self.op)
    }

    fn builder_before(&self, anchor: mlir::Op) -> Builder {
        Builder { location: self.location, ..Builder::before(anchor) }
    }

    /// The operation before which a value that changes at `depth` belongs.
    fn anchor(&self, depth: u32) -> mlir::Op {
        self.loops.get(depth as usize).copied().unwrap_or(self.op)
    }
}

/// Emits values for use at one loop, or inside it.
pub struct Emitter<'a> {
    pub reader: &'a mut Reader,
    host: Loop,
    /// What has been emitted, whether as an `index`, and before which operation.
    emitted: FxHashMap<(Id, bool, mlir::Op), Value>,
    /// Values of the IR that equal an expression and are not poison.
    trusted: FxHashMap<Id, Value>,
    /// Variables that are not poison whenever the loop is reached.
    defined: FxHashSet<Id>,
}

impl<'a> Emitter<'a> {
    /// An emitter for values that are used only once `it` is reached.
    pub fn new(reader: &'a mut Reader, it: Loop) -> Self {
        let mut emitter = Self {
            reader,
            host: it,
            emitted: FxHashMap::default(),
            trusted: FxHashMap::default(),
            defined: FxHashSet::default(),
        };
        for it in Loop::around(it.op).chain([it]) {
            emitter.trust_bounds(it);
        }
        emitter
    }

    /// Uses `value` for `id` wherever it is in scope. It must not be poison.
    pub fn trust(&mut self, id: Id, value: Value) {
        self.trusted.insert(id, value);
    }

    /// The value of `id`, in a signless integer or float type.
    pub fn emit(&mut self, id: Id, site: &Site) -> Value {
        let anchor = site.anchor(self.reader.graph.depth(id));
        if let Some(value) = self.cached(id, false, anchor, site) {
            return value;
        }
        let builder = site.builder_before(anchor);
        let value = match (self.trusted_at(id, anchor), self.reader.graph[id].kind) {
            (_, Kind::Constant(value)) => {
                operations::constant(builder, self.reader.graph.ty(id), value)
            }
            (Some(value), _) => self.without_index(builder, value),
            (_, Kind::Variable(_)) => self.variable(id, builder, site),
            (_, Kind::Apply(_)) => {
                let operands = self.reader.graph[id].operands().to_vec();
                let operands: Vec<_> =
                    operands.into_iter().map(|operand| self.emit(operand, site)).collect();
                operations::apply(builder, &self.reader.graph, id, &operands)
            }
            (_, Kind::Search { point }) => self.search(id, point, builder, site),
        };
        self.emitted.insert((id, false, anchor), value);
        value
    }

    /// The value of the integer `id`, truncated or sign-extended to `ty`, which may be `index`.
    pub fn emit_as(&mut self, id: Id, ty: mlir::Type, site: &Site) -> Value {
        let machine = self.reader.type_of(ty).expect("the type is a readable integer");
        let id = self.reader.graph.resize(Operator::Extend, id, machine);
        if !ty.is_index() {
            return self.emit(id, site);
        }
        let anchor = site.anchor(self.reader.graph.depth(id));
        let builder = site.builder_before(anchor);
        let source =
            self.reader.source(id).map(|source| source.value()).filter(|_| self.is_defined(id));
        let existing =
            [self.trusted_at(id, anchor), source.filter(|value| !value.is_inside(anchor))];
        let existing = existing
            .into_iter()
            .flatten()
            .find(|value| value.ty() == ty)
            .or(self.cached(id, true, anchor, site));
        let value = match (self.reader.graph.as_int(id), existing, self.reader.source(id)) {
            (_, Some(value), _) => value,
            (Some(value), ..) => builder.integer(ty, value),
            (.., Some(Source::Size(shaped, dimension)))
                if !shaped.is_inside(self.host.op) && !shaped.is_inside(anchor) =>
            {
                builder.size(shaped, dimension)
            }
            _ => {
                let value = self.emit(id, site);
                builder.op(OpKind::IndexCast, &[value]).value(ty)
            }
        };
        self.emitted.insert((id, true, anchor), value);
        value
    }

    /// The operations that compute what has been emitted, in no particular order.
    pub fn emitted(&self) -> impl Iterator<Item = mlir::Op> {
        self.emitted.values().filter_map(|value| value.definition())
    }

    fn cached(&self, id: Id, as_index: bool, anchor: mlir::Op, site: &Site) -> Option<Value> {
        let earlier = site.earlier.iter().filter(|op| !anchor.contains(**op));
        earlier.chain([&anchor]).find_map(|&op| self.emitted.get(&(id, as_index, op))).copied()
    }

    fn trusted_at(&self, id: Id, anchor: mlir::Op) -> Option<Value> {
        self.trusted.get(&id).copied().filter(|value| !value.is_inside(anchor))
    }

    fn without_index(&self, builder: Builder, value: Value) -> Value {
        match self.reader.type_of(value.ty()).filter(|_| value.ty().is_index()) {
            Some(ty) => builder.op(OpKind::IndexCast, &[value]).value(ir_type(builder, ty)),
            None => value,
        }
    }

    fn search(&mut self, id: Id, point: Id, builder: Builder, site: &Site) -> Value {
        let graph = &self.reader.graph;
        let &[lower, upper, predicate] = graph[id].operands() else {
            unreachable!("a search has three operands")
        };
        let is_inner = |id| graph.dependence(id).overlaps(Dependence::SEARCH);
        let inner = graph.reachable([predicate], is_inner);
        let inputs = inner.iter().flat_map(|&id| graph[id].operands()).chain([&predicate]);
        let inputs: Vec<_> = inputs.copied().filter(|&id| !is_inner(id)).collect();
        let mut values: FxHashMap<_, _> =
            inputs.into_iter().map(|input| (input, self.emit(input, site))).collect();

        // Outside its own loop, a bound of that loop may be poison.
        let is_hoisted = (self.reader.graph.depth(id) as usize) < site.loops.len();
        let bounds = [lower, upper].map(|bound| {
            let value = self.emit(bound, site);
            if is_hoisted { freeze(builder, value) } else { value }
        });
        let search =
            builder.op(OpKind::Search, &bounds).results(&[bounds[0].ty()]).regions(1).build();
        let body = search.region(0).add_block(&[bounds[0].ty()], builder.location);
        values.insert(point, body.argument(0));
        for id in inner.into_iter().filter(|&id| id != point) {
            let operands: Vec<_> =
                self.reader.graph[id].operands().iter().map(|operand| values[operand]).collect();
            values.insert(
                id,
                operations::apply(builder.at_end(body), &self.reader.graph, id, &operands),
            );
        }
        builder.at_end(body).op(OpKind::SearchYield, &[values[&predicate]]).build();
        search.result(0)
    }
}

fn ir_type(builder: Builder, ty: ScalarType) -> mlir::Type {
    match ty {
        ScalarType::Int(bits) => builder.context().integer_type(bits),
        ScalarType::F32 => builder.context().f32_type(),
        ScalarType::F64 => builder.context().f64_type(),
    }
}

pub fn freeze(builder: Builder, value: Value) -> Value {
    if value.definition().is_some_and(|op| op.is_constant() || op.is(OpKind::Freeze)) {
        return value;
    } else if value.ty().is_index() {
        // `llvm.freeze` takes no `index`.
        let bits =
            builder.op(OpKind::IndexCast, &[value]).value(builder.context().integer_type(64));
        return builder.op(OpKind::IndexCast, &[freeze(builder, bits)]).value(value.ty());
    }
    builder.op(OpKind::Freeze, &[value]).value(value.ty())
}
