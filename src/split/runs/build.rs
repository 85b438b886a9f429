//! The IR that runs are made of: expressions at a state, and `scf` operations built from closures.

use super::{plan::Line, read::Sources};
use crate::{
    condition::{Graph, Id, Kind},
    ir::{
        arith::{Predicate, Sign, Wrap},
        emit, kinds, motion,
        ops::OpKind,
    },
    machine::Operator::{Add, DivU, Mul},
    mlir::{Attribute, Block, Builder, Op, Place, Type, Value},
    raise::pointers,
};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// Emits expressions at one place, where the loop has a given state. None traps or is poison.
pub struct Values<'a> {
    pub builder: Builder,
    sources: &'a Sources,
    pub state: &'a [Value],
    emitted: FxHashMap<Id, Value>,
}

impl<'a> Values<'a> {
    pub fn new(builder: Builder, sources: &'a Sources, state: &'a [Value]) -> Self {
        Self { builder, sources, state, emitted: FxHashMap::default() }
    }

    pub fn get(&mut self, graph: &Graph, root: Id) -> Value {
        for id in graph.reachable([root], |id| !self.emitted.contains_key(&id)) {
            let (node, builder) = (&graph[id], self.builder);
            let value = match node.kind {
                Kind::Constant(value) => emit::constant(builder, node.ty, value),
                Kind::Variable(_) => {
                    let state = self.sources.positions.get(&id).map(|&at| self.state[at]);
                    let entry = || self.sources.entries.get(&id).map(|&load| self.look_up(load));
                    let value =
                        state.or_else(entry).unwrap_or_else(|| self.sources.invariants[&id]);
                    let ty = builder.context().integer_type(node.ty.bits());
                    match value.as_constant() {
                        Some(constant) => builder.integer(ty, constant),
                        None => {
                            let value = pointers::as_integer(anchor(builder), value);
                            emit::freeze(builder, cast(builder, value, ty))
                        }
                    }
                }
                _ => {
                    let operands = node.operands().iter().map(|it| self.emitted[it]).collect_vec();
                    let value = emit::apply(builder, graph, id, &operands);
                    // Whoever cuts the run would otherwise look through a division, and repeat it.
                    if node.op() == Some(DivU) && graph.as_int(node.operands()[1]).is_none() {
                        emit::freeze(builder, value)
                    } else {
                        value
                    }
                }
            };
            self.emitted.insert(id, value);
        }
        self.emitted[&root]
    }

    /// What the next iteration will load, if there is one.
    fn look_up(&self, load: Op) -> Value {
        let (builder, counted) = (self.builder, load.parent().expect("the load is in a loop"));
        let goes_on = Predicate::below(Sign::of_loop(counted)).build(
            builder,
            self.state[0],
            counted.operand(1),
        );
        let nothing = stand_in(builder, load.result(0).ty(), &[]);
        either(
            builder,
            goes_on,
            |inside| vec![self.recompute(load.result(0), counted, inside)],
            &[nothing],
        )[0]
    }

    fn recompute(&self, value: Value, counted: Op, builder: Builder) -> Value {
        match value.definition() {
            _ if !value.is_inside(counted) => value,
            None => self.state[value.position()],
            Some(op) => {
                let operands = op
                    .operands()
                    .into_iter()
                    .map(|it| self.recompute(it, counted, builder))
                    .collect_vec();
                let copy = builder.copy(op);
                copy.set_operands(&operands);
                copy.result(value.position())
            }
        }
    }

    /// The value of a line after `trips` iterations. Its parts are constant or have been emitted.
    pub fn along(&self, graph: &Graph, line: Line, builder: Builder, trips: Value) -> Value {
        let part = |id| match graph.as_scalar(id) {
            Some(value) => emit::constant(builder, graph.ty(id), value),
            None => self.emitted[&id],
        };
        let start = part(line.start);
        let resize = match trips.ty().integer_bits().cmp(&start.ty().integer_bits()) {
            _ if graph.as_int(line.slope) == Some(0) => return start,
            std::cmp::Ordering::Less => Some(OpKind::ExtUI),
            std::cmp::Ordering::Equal => None,
            std::cmp::Ordering::Greater => Some(OpKind::TruncI),
        };
        let mut gain = resize.map_or(trips, |kind| builder.op(kind, &[trips]).value(start.ty()));
        if graph.as_int(line.slope) != Some(1) {
            gain = emit::binary(builder, Mul, gain, part(line.slope));
        }
        if graph.as_int(line.start) == Some(0) {
            gain
        } else {
            emit::binary(builder, Add, start, gain)
        }
    }

    /// The same, for a line with a constant slope that stays between zero and the greatest signed value.
    pub fn exactly_along(
        &self,
        graph: &Graph,
        line: Line,
        builder: Builder,
        trips: Value,
    ) -> Value {
        let (start, wide) = (self.emitted[&line.start], trips.ty());
        let slope = builder.integer(wide, graph.as_int(line.slope).expect("the slope is constant"));

        let from = if start.ty() == wide {
            start
        } else {
            builder.op(OpKind::ExtSI, &[start]).value(wide)
        };
        let gain = Wrap::NSW.build(builder, OpKind::MulI, &[trips, slope], wide);
        let sum = Wrap::NSW.build(builder, OpKind::AddI, &[from, gain], wide);
        if start.ty() == wide {
            sum
        } else {
            Wrap::NEVER.build(builder, OpKind::TruncI, &[sum], start.ty())
        }
    }
}

fn anchor(builder: Builder) -> Op {
    let Place::Before(op) = builder.place else {
        unreachable!("runs are built before an operation")
    };
    op
}

pub fn flag(builder: Builder, value: bool) -> Value {
    builder.integer(builder.context().integer_type(1), value.into())
}

/// Converts between `index` and the integer type of its width.
pub fn cast(builder: Builder, value: Value, ty: Type) -> Value {
    match value.as_constant() {
        _ if value.ty() == ty => value,
        Some(constant) => builder.integer(ty, constant),
        None => builder.op(OpKind::IndexCast, &[value]).value(ty),
    }
}

/// `pointer` moved by some bytes.
pub fn offset(builder: Builder, pointer: Value, bytes: Value) -> Value {
    let context = builder.context();
    builder
        .op(OpKind::LlvmGep, &[pointer, bytes])
        .attribute("rawConstantIndices", context.i32_array(&[pointers::DYNAMIC_INDEX as i32]))
        .attribute("elem_type", context.parse_attribute("i8"))
        .value(pointer.ty())
}

/// A value that will not be looked at. Bufferization could do nothing with a poison tensor.
pub fn stand_in(builder: Builder, ty: Type, at_hand: &[Value]) -> Value {
    match at_hand.iter().find(|value| value.ty() == ty) {
        Some(&value) => value,
        None if ty.is_index() || ty.integer_bits().is_some() => builder.integer(ty, 0),
        None if ty.is_f32() || ty.is_f64() => builder.constant(Attribute::float(ty, 0.0), ty),
        None => builder.op(OpKind::Poison, &[]).value(ty),
    }
}

/// Moves the operations of `block` to `builder`, and gives the operands of its terminator.
pub fn inline(block: Block, arguments: &[Value], builder: Builder) -> Vec<Value> {
    motion::inline(block, arguments, anchor(builder))
}

/// `if condition { then } else { otherwise }`.
pub fn either(
    builder: Builder,
    condition: Value,
    then: impl FnOnce(Builder) -> Vec<Value>,
    otherwise: &[Value],
) -> Vec<Value> {
    let branch = builder.op(OpKind::If, &[condition]).results(&types(otherwise)).regions(2).build();
    fill(branch, 0, &[], OpKind::Yield, |inside, _| then(inside));
    fill(branch, 1, &[], OpKind::Yield, |_, _| otherwise.into());
    branch.results()
}

/// An `scf.for` with unit steps. `body` gets the index and the carried values.
pub fn count(
    builder: Builder,
    [lower, upper]: [Value; 2],
    carried: &[Value],
    body: impl FnOnce(Builder, Value, &[Value]) -> Vec<Value>,
) -> Op {
    let operands = [&[lower, upper, builder.integer(lower.ty(), 1)], carried].concat();
    let op = builder.op(OpKind::For, &operands).results(&types(carried)).regions(1).build();
    let arguments = [&[lower], carried].concat();
    fill(op, 0, &arguments, OpKind::Yield, |inside, values| body(inside, values[0], &values[1..]));
    op
}

/// `while test(carried) { carried = body(carried) }`.
pub fn repeat(
    builder: Builder,
    carried: &[Value],
    test: impl FnOnce(Builder, &[Value]) -> Value,
    body: impl FnOnce(Builder, &[Value]) -> Vec<Value>,
) -> Op {
    let op = builder.op(OpKind::While, carried).results(&types(carried)).regions(2).build();
    fill(op, 0, carried, OpKind::Condition, |inside, values| {
        [&[test(inside, values)], values].concat()
    });
    fill(op, 1, carried, OpKind::Yield, body);
    op
}

/// Gives a new loop the attributes of the one that it stands for, but its own sign.
pub fn inherit(op: Op, from: Op, sign: Sign) {
    // An `scf.for` cannot be rid of its sign, but another operation can.
    let holder = Builder::before(op).op(OpKind::UnrealizedCast, &[]).build();
    holder.copy_attributes_of(from);
    holder.remove_attribute("unsignedCmp");
    op.copy_attributes_of(holder);
    holder.erase();
    if sign == Sign::Unsigned {
        op.set_attribute("unsignedCmp", op.context().unit());
    }
}

/// Takes the known arm of each branch and select inside `root`, and erases what is then dead.
pub fn tidy(root: Op) {
    take_known_arms(root);
    motion::erase_dead(root.walk().into_iter().skip(1));
}

pub fn take_known_arms(root: Op) {
    for op in root.walk().into_iter().skip(1).filter(|op| !op.is_erased()) {
        if matches!(op.kind(), OpKind::If | OpKind::Select)
            && op.operand(0).ty().integer_bits() == Some(1)
            && let Some(condition) = op.operand(0).as_constant()
        {
            kinds::settle(op, usize::from(condition == 0));
        } else if op.is(OpKind::Assert) && op.operand(0).as_constant().is_some_and(|it| it != 0) {
            op.erase();
        }
    }
}

/// Gives a region a block with arguments like `like`, which ends by passing on what `body` gives.
pub fn fill(
    op: Op,
    region: usize,
    like: &[Value],
    terminator: OpKind,
    body: impl FnOnce(Builder, &[Value]) -> Vec<Value>,
) {
    let block = op.region(region).add_block(&types(like), op.location());
    let end = Builder::before(op).at_end(block).op(terminator, &[]).build();
    end.set_operands(&body(Builder::before(end), &block.arguments()));
}

fn types(values: &[Value]) -> Vec<Type> {
    values.iter().map(|value| value.ty()).collect()
}
