//! Reads SSA values as terms, each with the condition under which it is poison.
//!
//! This is a second reading of the IR, made from the definitions of its operations. It shares with
//! [`crate::ir::read`] only the table that names them.

mod arithmetic;
mod control;
mod lanes;
mod leaves;
mod sizes;

pub use control::WIDE;
pub use leaves::{Key, Leaf, Origin};

use super::term::{Symbol, Term, Terms};
use crate::{
    ir::{
        ops::{Dialect, OpKind},
        row::Role,
    },
    machine::{Operator, ScalarType},
    mlir::{self, Value},
};
use rustc_hash::FxHashMap;

/// The longest chain of operations that is looked through, which bounds the stack.
const MAX_NESTING: u32 = 400;

/// A scalar of the program. Where `poison` holds, `value` means nothing.
#[derive(Clone, Copy, Debug)]
pub struct Translated {
    pub value: Term,
    pub poison: Term,
}

/// What has been read. An induction reads on under a hypothesis, and then goes back to a copy.
#[derive(Clone, Default)]
struct Premises {
    lanes: FxHashMap<(Value, Vec<Term>), Translated>,
    sizes: FxHashMap<(Value, usize), Translated>,
}

pub struct Translator {
    pub terms: Terms,
    /// What each free term stands for.
    pub sources: FxHashMap<Symbol, Leaf>,
    /// Why a lemma could not be asked for.
    pub error: Option<String>,
    index: ScalarType,
    budget: u32,
    known: Premises,
    leaves: FxHashMap<Key, Symbol>,
    nesting: u32,
    /// How many carried values are being read, one for the sake of another.
    recurrences: u32,
}

impl Translator {
    pub fn new(index_bits: u32, budget: u32) -> Self {
        let (terms, sources, known, leaves) = Default::default();
        let index = ScalarType::Int(index_bits);
        Self {
            terms,
            sources,
            error: None,
            index,
            budget,
            known,
            leaves,
            nesting: 0,
            recurrences: 0,
        }
    }

    pub fn type_of(&self, ty: mlir::Type) -> Option<ScalarType> {
        match ty.integer_bits() {
            Some(bits) => (1..=128).contains(&bits).then_some(ScalarType::Int(bits)),
            None if ty.is_index() => Some(self.index),
            None if ty.is_f32() => Some(ScalarType::F32),
            None => ty.is_f64().then_some(ScalarType::F64),
        }
    }

    /// Gives nothing for a type that terms do not have.
    pub fn read(&mut self, value: Value) -> Option<Translated> {
        self.read_lane(value, &[])
    }

    /// The element of a vector at the coordinates `at`. A scalar is the same in all lanes.
    pub fn read_lane(&mut self, value: Value, at: &[Term]) -> Option<Translated> {
        let (ty, rank) = match value.ty().lanes() {
            Some(shape) => (self.type_of(value.ty().element())?, shape.len()),
            None => (self.type_of(value.ty())?, 0),
        };
        let at = at.get(..rank)?;
        if let Some(&scalar) = self.known.lanes.get(&(value, at.to_vec())) {
            return Some(scalar);
        }
        self.nesting += 1;
        let found =
            (self.nesting <= MAX_NESTING).then(|| self.look_through(value, at, ty)).flatten();
        self.nesting -= 1;
        let scalar = found.unwrap_or_else(|| self.opaque(value, at, ty));
        self.known.lanes.insert((value, at.to_vec()), scalar);
        Some(scalar)
    }

    pub fn read_lanes(&mut self, values: &[Value], at: &[Term]) -> Option<Vec<Translated>> {
        values.iter().map(|&value| self.read_lane(value, at)).collect()
    }

    pub fn read_all(&mut self, values: &[Value]) -> Option<Vec<Translated>> {
        self.read_lanes(values, &[])
    }

    fn look_through(&mut self, value: Value, at: &[Term], ty: ScalarType) -> Option<Translated> {
        let Some(op) = value.definition() else { return self.carried(value, at, ty) };
        match op.kind() {
            _ if op.role() == Role::Fact => self.read_lane(op.operand(0), at),
            _ if op.role() == Role::Branch => self.merged(op, value.position(), at),
            OpKind::Search => self.search(op, ty),
            OpKind::Load | OpKind::AffineLoad | OpKind::TensorExtract if at.is_empty() => {
                self.load(op, ty)
            }
            OpKind::MemRefDim | OpKind::TensorDim => {
                self.size(op.operand(0), op.operand(1).as_constant()?.try_into().ok()?)
            }
            OpKind::LinalgIndex => self.structured_index(op),
            _ if op.dialect() == Dialect::Vector => self.shuffled(op, at),
            OpKind::Poison => {
                Some(Translated { poison: self.terms.bool(true), ..self.opaque(value, at, ty) })
            }
            OpKind::Freeze => {
                let Translated { value: operand, poison } = self.read_lane(op.operand(0), at)?;
                let any = self.leaf(
                    Key::Value(value),
                    value,
                    Origin::Frozen,
                    ty,
                    &[&[operand], at].concat(),
                );
                let value = self.terms.apply(Operator::Select, [poison, any, operand]);
                Some(self.defined(value))
            }
            _ => self.computed(op, value.position(), at, ty),
        }
    }

    pub fn defined(&mut self, value: Term) -> Translated {
        Translated { value, poison: self.terms.bool(false) }
    }

    pub fn int(&mut self, ty: ScalarType, value: i128) -> Translated {
        let value = self.terms.int(ty, value);
        self.defined(value)
    }

    /// An operation that makes no poison of its own.
    pub fn apply(&mut self, op: Operator, a: Translated, b: Translated) -> Translated {
        let value = self.terms.apply(op, [a.value, b.value]);
        Translated { value, poison: self.terms.any([a.poison, b.poison]) }
    }

    pub fn select(&mut self, condition: Translated, a: Translated, b: Translated) -> Translated {
        let chosen = self.terms.apply(Operator::Select, [condition.value, a.poison, b.poison]);
        let value = self.terms.apply(Operator::Select, [condition.value, a.value, b.value]);
        Translated { value, poison: self.terms.any([condition.poison, chosen]) }
    }

    pub fn not(&mut self, condition: Translated) -> Translated {
        Translated { value: self.terms.not(condition.value), ..condition }
    }

    pub fn all(&mut self, conditions: Vec<Translated>) -> Translated {
        conditions
            .into_iter()
            .fold(self.int(ScalarType::BOOL, 1), |a, b| self.apply(Operator::And, a, b))
    }

    /// The condition that `condition` is true, and not poison.
    pub fn surely(&mut self, condition: Translated) -> Term {
        let is_defined = self.terms.not(condition.poison);
        self.terms.all([is_defined, condition.value])
    }
}
