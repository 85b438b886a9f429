//! Lets a counted loop stop early on data.
//!
//! Only counted loops can be cut, so while a nest is split such a loop is an `scf.for` whose later
//! iterations are idle. That means the same, and so does any sequence of its pieces.
//!
//! ```text
//! for i in a..b { if going { ..; going = x[i] != 0 } }   =>   while going && i < b { .. }
//! ```
//!
//! Afterwards each piece, and each loop over pieces, is made to stop when it has become idle.

use super::runs::build;
use crate::{
    ir::{
        arith::{Predicate, Sign},
        emit, marks, motion,
        ops::OpKind,
        row::Role,
    },
    machine::Operator::{Add, And},
    mlir::{Block, Builder, Op, Value},
};
use itertools::Itertools;
use rustc_hash::FxHashMap;

pub fn mark(op: Op) {
    op.set_attribute(marks::STOPS, op.context().unit());
}

/// Makes the loops in `root` that may become idle stop when they do.
pub fn restore(root: Op) {
    let marked =
        root.walk().into_iter().filter(|op| op.attribute(marks::STOPS).is_some()).collect_vec();
    marked.iter().for_each(|op| op.remove_attribute(marks::STOPS));
    let around = marked.iter().flat_map(|&op| op.ancestors().chain([op]));
    let loops = around.filter(|&op| op.is(OpKind::For) && root.contains(op)).unique();
    let flags = loops.filter_map(|op| Some((op, flag_of(op)?))).collect_vec();
    flags.into_iter().for_each(|(op, flag)| stop_early(op, flag));
}

/// The position among its arguments of a flag without which `op` does nothing.
fn flag_of(op: Op) -> Option<usize> {
    let arguments = op.body().arguments();
    (1..arguments.len()).filter(|&at| arguments[at].ty().integer_bits() == Some(1)).find(|&at| {
        let mut idle = Idle { flag: arguments[at], same: FxHashMap::default() };
        idle.block(op.body()).is_some_and(|yielded| yielded == arguments[1..])
    })
}

fn stop_early(op: Op, flag: usize) {
    let (upper, step) = (op.operand(1), op.operand(2));
    let test = |inside, state: &[Value]| {
        let is_inside = Predicate::below(Sign::of_loop(op)).build(inside, state[0], upper);
        emit::binary(inside, And, state[flag], is_inside)
    };
    let body = |inside, state: &[Value]| {
        let mut state = state.to_vec();
        state[flag] = build::flag(inside, true);
        let carried = build::inline(op.body(), &state, inside);
        [vec![emit::binary(inside, Add, state[0], step)], carried].concat()
    };
    let state = [&[op.operand(0)], &op.operands()[3..]].concat();
    let stopping = build::repeat(Builder::before(op), &state, test, body);
    build::inherit(stopping, op, Sign::Signed);
    motion::replace(op, &stopping.results()[1..]);
    build::tidy(stopping);
}

/// Follows code in which `flag` is false.
struct Idle {
    flag: Value,
    /// The earlier value that each of these equals.
    same: FxHashMap<Value, Value>,
}

impl Idle {
    fn get(&self, value: Value) -> Value {
        self.same.get(&value).copied().unwrap_or(value)
    }

    /// What the block passes on, if it does nothing else.
    fn block(&mut self, block: Block) -> Option<Vec<Value>> {
        for op in block.ops().into_iter().filter(|op| op.next().is_some()) {
            match op.kind() {
                OpKind::For | OpKind::While => self.inner_loop(op)?,
                _ if op.role() == Role::Branch => self.branch(op)?,
                OpKind::Select if self.get(op.operand(0)) == self.flag => {
                    self.same.insert(op.result(0), self.get(op.operand(2)));
                }
                OpKind::AndI if op.operands().iter().any(|&it| self.get(it) == self.flag) => {
                    self.same.insert(op.result(0), self.flag);
                }
                _ => op.is_removable().then_some(())?,
            }
        }
        // Canonicalisation writes `false` for the flag where that is known.
        let is_false = |it: Value| it.ty() == self.flag.ty() && it.as_constant() == Some(0);
        let passed = block.terminator().operands().into_iter();
        Some(passed.map(|it| if is_false(it) { self.flag } else { self.get(it) }).collect())
    }

    fn branch(&mut self, op: Op) -> Option<()> {
        let is_skipped = op.is(OpKind::If) && self.get(op.operand(0)) == self.flag;
        let arms = op.regions().skip(is_skipped.into()).filter_map(|region| region.entry());
        let yielded: Vec<_> = arms.map(|arm| self.block(arm)).collect::<Option<_>>()?;
        for (at, result) in op.results().into_iter().enumerate() {
            if let Ok(value) = yielded.iter().map(|values| values[at]).all_equal_value() {
                self.same.insert(result, value);
            }
        }
        Some(())
    }

    /// A loop of pieces, or one that computes a cut. Both end.
    fn inner_loop(&mut self, op: Op) -> Option<()> {
        let skipped = if op.is(OpKind::For) { (3, 1) } else { (0, 0) };
        let inits = op.operands()[skipped.0..].iter().map(|&it| self.get(it)).collect_vec();
        let arguments = op.body().arguments().split_off(skipped.1);
        let flags = arguments.iter().zip(&inits).filter(|it| *it.1 == self.flag);
        self.same.extend(flags.map(|(&argument, &flag)| (argument, flag)));
        let state = arguments.iter().map(|&it| self.get(it)).collect_vec();
        let (mut passed, mut next) = (state.clone(), self.block(op.body())?);
        if let Some(after) = op.regions().nth(1).and_then(|region| region.entry()) {
            passed = next.split_off(1);
            self.same.extend(after.arguments().into_iter().zip(passed.iter().copied()));
            next = self.block(after)?;
        }
        let keeps_flag = |(&now, &next): (&Value, &Value)| now != self.flag || next == self.flag;
        state.iter().zip(&next).all(keeps_flag).then_some(())?;
        for (result, value) in op.results().into_iter().zip(passed) {
            let at = (0..state.len()).find(|&at| state[at] == value && next[at] == value);
            self.same.extend(at.map(|at| (result, inits[at])));
        }
        Some(())
    }
}
