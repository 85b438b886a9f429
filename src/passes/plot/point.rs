//! Evaluates the cuts and guards of facts at one point of a nest.

use super::View;
use crate::{
    condition::{Dependence, Id, Kind, Variable},
    ir::{
        loops::{self, Loop},
        ops::OpKind,
        read::{Reader, Source},
    },
    machine::{Scalar, ScalarType},
    mlir::{Op, Value},
};
use rustc_hash::FxHashMap;

/// What to call a value in options and labels: its `loc("name")`, or else `i0` for the outermost
/// index, `arg0` for the first argument, and `dim.arg0.1` for the second size of that.
pub fn name(value: Value) -> Option<String> {
    if let Some(name) = value.location().name() {
        return Some(name.into());
    } else if let Some(it) = Loop::of_index(value) {
        return Some(it.op.location().name().map_or(format!("i{}", it.depth() - 1), str::to_owned));
    }
    match value.definition() {
        Some(op) if matches!(op.kind(), OpKind::MemRefDim | OpKind::TensorDim) => {
            Some(format!("dim.{}.{}", name(op.operand(0))?, op.operand(1).as_constant()?))
        }
        None if value.block().parent()?.may_be_isolated() => {
            Some(format!("arg{}", value.position()))
        }
        _ => None,
    }
}

pub fn source_name(source: Source) -> Option<String> {
    match source {
        Source::Size(shaped, dimension) => Some(format!("dim.{}.{dimension}", name(shaped)?)),
        _ => name(source.value()),
    }
}

/// A variable that has been given no value.
pub struct Unnamed(pub Id);

pub struct Point<'a> {
    pub reader: Reader,
    view: &'a View,
    /// For the result of each search: its point, its bounds and its predicate.
    searches: FxHashMap<Id, [Id; 4]>,
    /// The values of the axes, and of the points of the searches that are under way.
    fixed: FxHashMap<Id, i128>,
    /// The values found so far, by the depth at which they change.
    known: Vec<FxHashMap<Id, Scalar>>,
}

impl<'a> Point<'a> {
    pub fn new(reader: Reader, view: &'a View) -> Self {
        Self { reader, view, searches: <_>::default(), fixed: <_>::default(), known: Vec::new() }
    }

    /// Moves along one axis.
    pub fn set(&mut self, index: Id, value: i128) {
        self.fixed.insert(index, value);
        self.known.truncate(self.reader.graph.depth(index) as usize);
    }

    pub fn int(&mut self, id: Id) -> Result<i128, Unnamed> {
        self.value(id).map(Scalar::int)
    }

    fn value(&mut self, id: Id) -> Result<Scalar, Unnamed> {
        let (node, depth) = (self.reader.graph[id], self.reader.graph.depth(id) as usize);
        if let Some(&value) = self.known.get(depth).and_then(|known| known.get(&id)) {
            return Ok(value);
        }
        let value = match node.kind {
            Kind::Constant(value) => return Ok(value),
            Kind::Apply(op) => {
                let operands = node.operands().iter().map(|&operand| self.value(operand));
                let operands: Vec<_> = operands.collect::<Result<_, _>>()?;
                op.evaluate(self.reader.graph.ty(node.operands()[0]), node.ty, &operands)
            }
            Kind::Variable(_) | Kind::Search { .. } => self.variable(id, node.ty)?,
        };
        self.known.resize_with(self.known.len().max(depth + 1), FxHashMap::default);
        self.known[depth].insert(id, value);
        Ok(value)
    }

    fn variable(&mut self, id: Id, ty: ScalarType) -> Result<Scalar, Unnamed> {
        if let Some(&value) = self.fixed.get(&id) {
            return Ok(Scalar::Int(value));
        }
        let source = self.reader.source(id).ok_or(Unnamed(id))?;
        match source.value().definition() {
            Some(op) if op.is(OpKind::Search) => {
                return self.search(id, op, ty).map(Scalar::Int);
            }
            Some(op) if op.is(OpKind::Freeze) => {
                let frozen = self.reader.read(op.operand(0)).ok_or(Unnamed(id))?;
                return self.value(frozen);
            }
            _ => {}
        }
        let name = source_name(source);
        let given = self.view.values.iter().find(|(other, _)| Some(other) == name.as_ref());
        let lower = self.reader.graph.as_variable(id).and_then(|variable| variable.bounds);
        match (given, lower) {
            (Some((_, text)), _) if ty.is_integer() => {
                text.parse().map(|value| Scalar::Int(ty.wrap(value))).map_err(|_| Unnamed(id))
            }
            (Some((_, text)), _) => {
                text.parse().map(|value| Scalar::of_float(ty.round(value))).map_err(|_| Unnamed(id))
            }
            (None, Some((lower, _))) => self.value(lower),
            (None, None) => Err(Unnamed(id)),
        }
    }

    fn search(&mut self, id: Id, op: Op, ty: ScalarType) -> Result<i128, Unnamed> {
        if !self.searches.contains_key(&id) {
            let point = self.reader.graph.variable(Variable::new(ty, Dependence::SEARCH));
            self.reader.bind(op.body().argument(0), point);
            let parts = [op.operand(0), op.operand(1), op.body().terminator().operand(0)];
            // A search within a search would be remembered from one probe to the next.
            let is_flat = loops::contents(op).iter().skip(1).all(|it| !it.is(OpKind::Search));
            let [Some(lower), Some(upper), Some(holds)] =
                parts.map(|value| self.reader.read(value).filter(|_| is_flat))
            else {
                return Err(Unnamed(id));
            };
            self.searches.insert(id, [point, lower, upper, holds]);
        }
        let [point, lower, upper, holds] = self.searches[&id];
        let (mut lo, mut hi) = (self.int(lower)?, self.int(upper)?);
        while lo < hi {
            let middle = lo.midpoint(hi - 1).max(lo);
            self.set(point, middle);
            if self.int(holds)? != 0 { hi = middle } else { lo = middle + 1 }
        }
        Ok(hi)
    }
}
