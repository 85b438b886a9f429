//! The values that are not looked through, and which of them are the same.

use super::{Translated, Translator};
use crate::{
    ir::{loops::Loop, ops::OpKind},
    machine::ScalarType,
    mlir::{self, Block, Value},
    verify::term::{Symbol, Term},
};
use itertools::Itertools;

#[derive(Clone, Copy, Debug)]
pub struct Leaf {
    pub key: Key,
    pub value: Value,
    pub kind: Origin,
    /// The innermost operation in which it may change.
    pub scope: Option<mlir::Op>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// An argument, an index or the contents of memory. A fact must hold for all its values.
    Input,

    /// What freezing makes of poison, or any point of a search.
    Frozen,
    /// It has fewer values than the query gives it, so it can be no part of a counterexample.
    Unread,
}

/// Free terms with the same key and the same operands are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Value(Value),
    Size(Value, usize),
    /// The number of any one lane of a vector.
    Lane(Value),
    /// One of the indices of the structured operation that has this body.
    Index(Block, i128),
    /// A buffer's contents in a block, after the given write in it.
    Contents(Value, Block, Option<mlir::Op>),
}

impl Translator {
    pub(super) fn opaque(&mut self, value: Value, at: &[Term], ty: ScalarType) -> Translated {
        let kind = if is_input(value) { Origin::Input } else { Origin::Unread };
        let value = self.leaf(Key::Value(value), value, kind, ty, at);
        self.defined(value)
    }

    pub(super) fn leaf(
        &mut self,
        key: Key,
        value: Value,
        kind: Origin,
        ty: ScalarType,
        operands: &[Term],
    ) -> Term {
        let block = match key {
            Key::Value(value) | Key::Size(value, _) => Some(value.block()),
            Key::Contents(_, block, _) | Key::Index(block, _) => Some(block),
            Key::Lane(_) => None,
        };
        let head = *self.leaves.entry(key).or_insert_with(|| self.terms.fresh());
        self.sources.entry(head).or_insert(Leaf {
            key,
            value,
            kind,
            scope: block.and_then(Block::parent),
        });
        self.terms.add(head, ty, operands)
    }

    pub(super) fn structured_index(&mut self, op: mlir::Op) -> Option<Translated> {
        let key = Key::Index(op.block(), op.attribute("dim")?.as_integer()?);
        let index = self.leaf(key, op.result(0), Origin::Input, self.index, &[]);
        Some(self.defined(index))
    }

    pub(super) fn load(&mut self, op: mlir::Op, ty: ScalarType) -> Option<Translated> {
        let subscripts = match op.attribute("map") {
            Some(map) => self.mapped(map.as_affine_map()?, &op.operands()[1..])?,
            None => self.read_all(&op.operands()[1..])?,
        };
        let subscripts = subscripts.iter().map(|subscript| subscript.value).collect_vec();
        let value = self.leaf(contents(op), op.result(0), Origin::Input, ty, &subscripts);
        Some(self.defined(value))
    }

    /// The free terms in `root` that may change from one iteration of a loop to the next.
    pub(super) fn varying(&self, root: Term, it: Loop) -> Vec<Term> {
        let mut below = self.terms.below(&[root], |_| true);
        below.retain(|&term| {
            let source = self.sources.get(&self.terms[term].head);
            source.and_then(|source| source.scope).is_some_and(|scope| it.op.contains(scope))
        });
        below
    }

    /// The free terms that the value of `root` depends on, each with its source.
    pub fn inputs(&self, root: Term) -> Vec<(Term, Leaf)> {
        let source = |head: Symbol| self.sources.get(&head).copied();
        let inputs = self.terms.inputs(root).into_iter();
        inputs.filter_map(|term| Some((term, source(self.terms[term].head)?))).collect()
    }
}

/// Whether the program may give `value` any value of its type, as far as one can tell locally.
pub(super) fn is_input(value: Value) -> bool {
    let Some(op) = value.definition() else {
        let is_parameter = value.block().predecessors().is_empty()
            && value.block().parent().is_some_and(mlir::Op::may_be_isolated);
        return is_parameter || Loop::of_index(value).is_some();
    };
    !op.is_memory_effect_free()
        && op.regions().next().is_none()
        && Loop::around(op).next().is_none()
}

/// Goes back from a load to the last operation that may have changed its buffer.
fn contents(load: mlir::Op) -> Key {
    let buffer = load.operand(0);
    let writes = |op: &mlir::Op| {
        !load.is(OpKind::TensorExtract) && op.walk().into_iter().any(|op| may_write(op, buffer))
    };
    let mut op = load;
    loop {
        let earlier = op.block().ops().into_iter().take_while(|&other| other != op);
        let write = earlier.filter(writes).last();
        let is_first =
            write.is_none() && op.block() != buffer.block() && op.block().predecessors().is_empty();
        match op.parent().filter(|_| is_first) {
            Some(parent) if parent.is(OpKind::If) || !writes(&parent) => op = parent,
            _ => return Key::Contents(buffer, op.block(), write),
        }
    }
}

fn may_write(op: mlir::Op, buffer: Value) -> bool {
    let global = |buffer: Value| buffer.defined_by(OpKind::GetGlobal)?.symbol("name");
    let is_store = matches!(op.kind(), OpKind::Store | OpKind::AffineStore);
    let is_elsewhere = global(buffer).is_some_and(|read| {
        read.attribute("constant").is_some()
            || is_store && global(op.operand(1)).is_some_and(|it| it != read)
    });
    // An assumption has an effect only so that it is not erased.
    !is_elsewhere && !op.is(OpKind::Assume) && !op.has_only_nested_effects() && op.may_write(buffer)
}
