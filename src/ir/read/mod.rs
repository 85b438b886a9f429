//! Reads SSA values as expressions.
//!
//! Arithmetic, affine maps and values merged by branches are looked through. An induction variable
//! becomes an index with its bounds, and a carried counter a function of that index. Anything else
//! becomes a variable, which knows in which loop it changes.

mod affine;
mod arithmetic;
mod branches;
mod carried;
mod lanes;
mod leaves;
mod masks;
mod sizes;

pub use arithmetic::RELATIONS;
pub use leaves::{Source, may_write};

use super::{
    loops::{Bound, Loop},
    marks,
    ops::{Dialect, OpKind},
    row::Role,
};
use crate::{
    condition::{Dependence, Graph, Id, MAX_DEPTH},
    machine::{Operator, ScalarType},
    mlir::{self, Value},
    partition::Dimension,
};
use rustc_hash::FxHashMap;

/// The longest chain of operations that is looked through. A value past it becomes a variable.
pub const MAX_HEIGHT: u32 = 200;

pub struct Reader {
    pub graph: Graph,
    /// A branch at this depth or deeper is looked through even if it computes data of its own.
    /// Such an expression can be folded, but not emitted outside the branch.
    pub open_branches_from: u32,
    /// The first value that was too far from the leaves to be looked through.
    pub too_deep: Option<Value>,
    /// Whether arithmetic on floats is looked through.
    pub reads_floats: bool,
    index_bits: u32,
    expressions: FxHashMap<Value, Id>,
    sources: FxHashMap<Id, Source>,
    dimensions: FxHashMap<mlir::Op, Dimension>,
    /// The lanes of each vector comparison, and the loops of each structured operation.
    windows: FxHashMap<mlir::Op, Vec<Dimension>>,
    sizes: FxHashMap<(Value, usize), Id>,
    nesting: u32,
}

impl Reader {
    pub fn new(index_bits: u32) -> Self {
        Self {
            graph: Graph::default(),
            open_branches_from: u32::MAX,
            too_deep: None,
            reads_floats: true,
            index_bits,
            expressions: FxHashMap::default(),
            sources: FxHashMap::default(),
            dimensions: FxHashMap::default(),
            windows: FxHashMap::default(),
            sizes: FxHashMap::default(),
            nesting: 0,
        }
    }

    /// The machine type of a scalar that can be read.
    pub fn type_of(&self, ty: mlir::Type) -> Option<ScalarType> {
        match ty.integer_bits() {
            Some(bits) => (1..=128).contains(&bits).then_some(ScalarType::Int(bits)),
            None if ty.is_index() => Some(ScalarType::Int(self.index_bits)),
            None if ty.is_f32() => Some(ScalarType::F32),
            None => ty.is_f64().then_some(ScalarType::F64),
        }
    }

    /// The expression for a scalar. The value must lie at most [`MAX_DEPTH`] loops deep.
    pub fn read(&mut self, value: Value) -> Option<Id> {
        let ty = self.type_of(value.ty())?;
        if let Some(&id) = self.expressions.get(&value) {
            return Some(id);
        }
        self.nesting += 1;
        let found = (self.nesting <= MAX_HEIGHT).then(|| self.look_through(value, ty));
        self.nesting -= 1;
        let id = match found {
            Some(Some(id)) if self.graph.height(id) <= MAX_HEIGHT => id,
            Some(None) => self.opaque(value, ty),
            _ => {
                self.too_deep.get_or_insert(value);
                self.opaque(value, ty)
            }
        };
        self.bind(value, id);
        Some(id)
    }

    /// Makes `value` read as `id` from now on.
    pub fn bind(&mut self, value: Value, id: Id) {
        self.expressions.insert(value, id);
    }

    /// What a variable of the graph stands for, if it came from the IR.
    pub fn source(&self, variable: Id) -> Option<Source> {
        self.sources.get(&variable).copied()
    }

    /// The range of a loop, unless its index is wider than 64 bits or it lies too deep.
    pub fn dimension(&mut self, it: Loop) -> Option<Dimension> {
        if let Some(&dimension) = self.dimensions.get(&it.op) {
            return Some(dimension);
        }
        let ty = self.type_of(it.index().ty()).filter(|ty| (2..=64).contains(&ty.bits()))?;
        let (header, depth) = (it.header(), Some(it.depth()).filter(|&depth| depth <= MAX_DEPTH)?);
        let mut read = |bound, op| {
            let id = self.bound(bound, op, ty)?;
            if it.is_unsigned() { self.graph.as_unsigned(id).ok() } else { Some(id) }
        };
        let (lower, upper) =
            (read(&header.lower, Operator::Max)?, read(&header.upper, Operator::Min)?);
        let step = read(&header.step, Operator::Max)?;
        // A step that is not positive is undefined only if the loop runs.
        let one = self.graph.number(1);
        let step = self.graph.widened(Operator::Max, step, one);

        let is_unsigned = [lower, upper].iter().any(|&id| !self.graph.interval(id).fits(ty));
        let (index_ty, source) = if is_unsigned {
            (ScalarType::Int(if ty.bits() < 64 { 64 } else { 128 }), Source::Unsigned(it.index()))
        } else {
            (ty, Source::Value(it.index()))
        };
        // From 0 up to 16 in steps of 4, the index is at most 12.
        let end = match [lower, upper, step].map(|id| self.graph.as_int(id)) {
            [Some(lower), Some(upper), Some(step @ 2..)] => {
                self.graph.number(upper - (upper - 1 - lower).rem_euclid(step))
            }
            _ => upper,
        };
        let index = self.graph.index(index_ty, Dependence::index(depth), lower, end);
        self.sources.insert(index, source);
        let stated_trips = it.op.attribute(marks::TRIPS).and_then(|it| it.as_integer());
        let dimension = Dimension { index, lower, upper, step, is_unsigned, stated_trips };
        self.dimensions.insert(it.op, dimension);
        Some(dimension)
    }

    fn bound(&mut self, bound: &Bound, combine: Operator, ty: ScalarType) -> Option<Id> {
        match bound {
            Bound::Constant(value) => Some(self.graph.int(ty, (*value).into())),
            Bound::Value(value) => self.read(*value),
            Bound::Map(map, operands) => self.affine_extreme(combine, *map, operands),
        }
    }

    fn look_through(&mut self, value: Value, ty: ScalarType) -> Option<Id> {
        let Some(op) = value.definition() else { return self.loop_argument(value, ty) };
        match op.kind() {
            _ if op.role() == Role::Branch => self.merged(op, value.position()),
            OpKind::Search => None,
            OpKind::MemRefDim | OpKind::TensorDim => self.dim(op),
            OpKind::LinalgIndex => self.structured_index(op),
            // Whatever is computed from poison may be anything, so any one value will do.
            OpKind::Poison if ty.is_integer() => Some(self.graph.int(ty, 0)),
            _ if op.dialect() == Dialect::Interval => self.read(op.operand(0)),
            _ if op.dialect() == Dialect::Affine => self.affine_op(op, value.position()),
            _ => self.arithmetic(op, ty),
        }
    }
}
