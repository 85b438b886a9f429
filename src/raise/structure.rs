//! Turns a natural loop into an `scf.while`.
//!
//! The body is emitted along its dominator tree. A block with one incoming edge goes inside the
//! arm of that edge. A block with several follows its dominator, under a flag ([`super::flow`]).
//!
//! Upstream's `transformCFGToSCF` gives every loop the do-while shape and merges edges through
//! switches, and undoing that takes more code than this.

use super::{
    flow::{Booleans, Destination, Flow, Fork, Jump},
    graph::{Edge, NaturalLoop, edges, is_join},
    integers::Integers,
};
use crate::{
    ir::{marks, ops::OpKind},
    mlir::{Attribute, Block, Builder, Location, Op, Place, Type, Value},
};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::iter::successors;

/// What a jump back to the header says about its loop.
const LOOP_ATTRIBUTES: [&str; 4] = ["loop_annotation", marks::SKIP, marks::TRIPS, marks::NO_UNROLL];

/// Leaves the header holding the `scf.while` and a branch to the loop's exits.
pub fn raise(found: &NaturalLoop, location: Location) {
    let header = found.header();
    let branches = found.blocks.iter().map(|block| block.terminator()).collect_vec();
    let latches = branches.iter().filter(|branch| branch.successors().contains(&header));
    let annotations = LOOP_ATTRIBUTES.map(|name| latches.clone().find_map(|it| it.attribute(name)));
    let tests_first = branches[0].is(OpKind::LlvmCondBr)
        && matches!(found.exits[..], [(source, _)] if source == header);

    let body = LoopBlocks::new(found, location);
    let raised = if tests_first { body.with_test_first() } else { body.with_test_last() };
    for (name, value) in LOOP_ATTRIBUTES.into_iter().zip(annotations) {
        value.inspect(|&value| raised.set_attribute(name, value));
    }
    branches.into_iter().for_each(Op::erase);
    found.blocks[1..].iter().for_each(|block| block.erase());
}

struct LoopBlocks<'a> {
    found: &'a NaturalLoop,
    /// Builds before the header's old terminator.
    outside: Builder,
    flags: Booleans,
    /// Holds the regions until the types of the loop's results are known.
    scaffold: Op,
    /// The header's operations, and the uses that its arguments had.
    head: Block,
    /// The distinct blocks that the loop leaves to.
    exits: Vec<Block>,
    escaping: Vec<Escaping>,
    /// What each argument of an emitted block was replaced by.
    replaced: FxHashMap<Value, Value>,
}

/// A value of the loop that is used after it.
struct Escaping {
    value: Value,
    block: Block,
    uses: Vec<(Op, usize)>,
}

impl<'a> LoopBlocks<'a> {
    fn new(found: &'a NaturalLoop, location: Location) -> Self {
        let header = found.header();
        let escaping = found.blocks.iter().flat_map(|&block| escaping_from(found, block)).collect();
        let ops = header.ops();
        let outside = Builder { location, ..Builder::before(header.terminator()) };
        let boolean = outside.context().integer_type(1);
        let flags = Booleans { yes: outside.integer(boolean, 1), no: outside.integer(boolean, 0) };
        let scaffold = outside.op(OpKind::ExecuteRegion, &[]).regions(1).build();
        let head = scaffold.region(0).add_block(&types(&header.arguments()), outside.location);
        ops[..ops.len() - 1].iter().for_each(|&op| outside.at_end(head).adopt(op));

        let exits = found.exits.iter().map(|&(_, target)| target).unique().collect();
        let replaced = FxHashMap::default();
        let mut body = Self { found, outside, flags, scaffold, head, exits, escaping, replaced };
        body.bind(header, &head.arguments());
        body
    }

    /// `while (head; test) rest`, for a loop whose header has its only exit.
    fn with_test_first(mut self) -> Op {
        let (header, at_head) = (self.found.header(), self.outside.at_end(self.head));
        let mut edges = edges(header);
        let stays_if_true = self.found.contains(edges[0].target);
        let exit = edges.remove(stays_if_true.into());
        let test = header.terminator().operand(0);
        let test = if stays_if_true { test } else { Integers(at_head).not(test) };

        let rest = self.scaffold.region(0).add_block(&[], self.outside.location);
        let flow = self.follow(header, &edges[0], rest);
        let mut flow = self.emit_joins(header, flow, rest);
        let next = self.operands_of(flow.take(Destination::NextIteration), header, rest);
        self.outside.at_end(rest).op(OpKind::Yield, &next).build();

        // The second region and the code after the loop see the header's values only if they are
        // passed on.
        let users_beyond = |value: Value| {
            let is_beyond = |&(user, _): &(Op, usize)| !blocks_around(user).contains(&self.head);
            value.uses().into_iter().filter(is_beyond).collect_vec()
        };
        let dispatch =
            self.outside.op(OpKind::LlvmBr, &exit.operands).successors(&[exit.target]).build();
        let passed = values_of(self.head).into_iter().map(|value| (value, users_beyond(value)));
        let (passed, uses): (Vec<_>, Vec<_>) = passed.filter(|(_, uses)| !uses.is_empty()).unzip();
        at_head.op(OpKind::Condition, &[&[test], &passed[..]].concat()).build();

        let raised =
            self.build(&types(&passed), Builder { place: Place::Before(dispatch), ..self.outside });
        let after = raised.region(1).entry().expect("the loop has two regions");
        rest.ops().into_iter().for_each(|op| self.outside.at_end(after).adopt(op));
        for (at, uses) in uses.into_iter().enumerate() {
            for (user, operand) in uses {
                let value =
                    if raised.contains(user) { after.argument(at) } else { raised.result(at) };
                user.set_operand(operand, value);
            }
        }
        self.scaffold.erase();
        raised
    }

    /// `do body while (flag)`, for any loop.
    fn with_test_last(mut self) -> Op {
        let (header, at_head) = (self.found.header(), self.outside.at_end(self.head));
        let mut flow = self.emit_branch(header, self.head);
        let again = flow.take(Destination::NextIteration);
        let test = again.as_ref().map_or(self.flags.no, |jump| jump.is_taken);
        let next = self.operands_of(again, header, self.head);
        let left = flow.take(Destination::Exit).expect("the loop has an exit").operands;
        let passed = next.iter().chain(left.iter().flatten()).copied().unique().collect_vec();
        at_head.op(OpKind::Condition, &[&[test], &passed[..]].concat()).build();

        let raised = self.build(&types(&passed), self.outside);
        let position = |value| passed.iter().position(|&it| it == value).expect("it is passed");
        let after = raised.region(1).entry().expect("the loop has two regions");
        let next = next.into_iter().map(|value| after.argument(position(value))).collect_vec();
        self.outside.at_end(after).op(OpKind::Yield, &next).build();

        let mut results = left.into_iter().map(|value| Some(raised.result(position(value?))));
        let mut next_result =
            |ty| results.next().flatten().unwrap_or_else(|| Integers(self.outside).poison(ty));
        let selector = next_result(self.selector_type());
        let operands_for =
            |exit: &Block| types(&exit.arguments()).into_iter().map(&mut next_result).collect();
        let operands: Vec<Vec<_>> = self.exits.iter().map(operands_for).collect();
        for Escaping { value, uses, .. } in &self.escaping {
            let result = next_result(value.ty());
            uses.iter().for_each(|&(user, operand)| user.set_operand(operand, result));
        }
        self.dispatch(selector, &operands);
        self.scaffold.erase();
        raised
    }

    /// The `scf.while`, with the head as its first region and an empty second one.
    fn build(&self, results: &[Type], builder: Builder) -> Op {
        let initial = self.found.header().arguments();
        let raised = builder.op(OpKind::While, &initial).results(results).regions(2).build();
        raised.region(0).adopt(self.head);
        raised.region(1).add_block(results, builder.location);
        raised
    }

    /// The type of the value that says which of the exits was taken.
    fn selector_type(&self) -> Type {
        self.outside.context().integer_type(if self.exits.len() > 2 { 32 } else { 1 })
    }

    fn dispatch(&self, selector: Value, operands: &[Vec<Value>]) {
        let (builder, context) = (self.outside, self.outside.context());
        let branch = match (&self.exits[..], operands) {
            (_, [only]) => builder.op(OpKind::LlvmBr, only).successors(&self.exits),
            (&[first, second], [if_false, if_true]) => builder
                .op(OpKind::LlvmCondBr, &[])
                .operand_groups(&[&[selector], if_true, if_false])
                .successors(&[second, first]),
            _ => {
                let cases = (1..operands.len()).collect_vec();
                let values = format!("dense<{cases:?}> : vector<{}xi32>", cases.len());
                let sizes = operands[1..].iter().map(|group| group.len() as i32).collect_vec();
                builder
                    .op(OpKind::LlvmSwitch, &[])
                    .operand_groups(&[&[selector], &operands[0], &operands[1..].concat()])
                    .attribute("case_values", context.parse_attribute(&values))
                    .attribute("case_operand_segments", context.i32_array(&sizes))
                    .successors(&self.exits)
            }
        };
        branch.build();
    }
}

/// Emitting the blocks. Each function appends to `into`, and returns the jumps still to be made.
impl LoopBlocks<'_> {
    fn emit(&mut self, block: Block, arguments: &[Value], into: Block) -> Flow {
        self.bind(block, arguments);
        let ops = block.ops();
        ops[..ops.len() - 1].iter().for_each(|&op| self.outside.at_end(into).adopt(op));
        self.emit_branch(block, into)
    }

    /// Emits the terminator of `block`, and every block that `block` dominates.
    fn emit_branch(&mut self, block: Block, into: Block) -> Flow {
        let (branch, edges) = (block.terminator(), edges(block));
        let builder = Builder::before(branch).at_end(into);
        let flow = match &edges[..] {
            [] => {
                let assume = builder.op(OpKind::LlvmAssume, &[self.flags.no]);
                assume.attribute("op_bundle_sizes", builder.context().i32_array(&[])).build();
                Flow::default()
            }
            [only] => self.follow(block, only, into),
            _ => {
                let fork = match branch.attribute("case_values").and_then(Attribute::as_elements) {
                    Some(cases) => {
                        let cases = cases.iter().filter_map(|case| case.as_integer());
                        let cases = cases.map(|case| case as i64).collect_vec();
                        Fork::on_cases(builder, branch.operand(0), &cases, self.flags)
                    }
                    None => Fork::on_condition(builder, branch.operand(0), self.flags),
                };
                let arms = edges.iter().zip(fork.arms());
                let flows = arms.map(|(edge, arm)| self.follow(block, edge, arm)).collect_vec();
                fork.join(&flows)
            }
        };
        self.emit_joins(block, flow, into)
    }

    fn emit_joins(&mut self, dominator: Block, mut flow: Flow, into: Block) -> Flow {
        for block in self.found.joins_below(dominator) {
            let jump = flow.take(Destination::Join(block)).expect("the block is reachable");
            let is_taken = jump.is_taken;
            let arguments = self.operands_of(Some(jump), block, into);
            flow = if flow.0.is_empty() {
                self.emit(block, &arguments, into)
            } else {
                let builder = Builder::before(dominator.terminator()).at_end(into);
                let fork = Fork::on_condition(builder, is_taken, self.flags);
                let taken = self.emit(block, &arguments, fork.arms()[0]);
                fork.join(&[taken, flow])
            };
        }
        flow
    }

    fn follow(&mut self, source: Block, edge: &Edge, into: Block) -> Flow {
        let known = || edge.operands.iter().copied().map(Some).collect();
        let (destination, operands) = if edge.target == self.found.header() {
            (Destination::NextIteration, known())
        } else if !self.found.contains(edge.target) {
            (Destination::Exit, self.exit_operands(source, edge))
        } else if is_join(edge.target) {
            (Destination::Join(edge.target), known())
        } else {
            return self.emit(edge.target, &edge.operands, into);
        };
        Flow(vec![Jump { destination, is_taken: self.flags.yes, operands }])
    }

    /// The number of the exit, then the operands of every exit, then the escaping values.
    fn exit_operands(&self, source: Block, edge: &Edge) -> Vec<Option<Value>> {
        let number =
            self.exits.iter().position(|&exit| exit == edge.target).expect("it is an exit");
        let selector = match self.exits.len() {
            1 => None,
            2 => Some([self.flags.no, self.flags.yes][number]),
            _ => Some(Builder::before(self.scaffold).integer(self.selector_type(), number as _)),
        };
        let operands = self.exits.iter().flat_map(|&exit| {
            (0..exit.arguments().len())
                .map(move |at| (exit == edge.target).then(|| edge.operands[at]))
        });
        let escaping = self.escaping.iter().map(|Escaping { value, block, .. }| {
            self.found.dominates(*block, source).then(|| *self.replaced.get(value).unwrap_or(value))
        });
        [selector].into_iter().chain(operands).chain(escaping).collect()
    }

    /// What `jump` passes to the arguments of `target`.
    fn operands_of(&self, jump: Option<Jump>, target: Block, into: Block) -> Vec<Value> {
        let integers = Integers(self.outside.at_end(into));
        let operand = |(at, ty)| {
            jump.as_ref()
                .and_then(|jump| jump.operands.get(at).copied()?)
                .unwrap_or_else(|| integers.poison(ty))
        };
        types(&target.arguments()).into_iter().enumerate().map(operand).collect()
    }

    fn bind(&mut self, block: Block, values: &[Value]) {
        for (argument, &value) in block.arguments().into_iter().zip(values) {
            argument.replace_with(value);
            self.replaced.insert(argument, value);
        }
    }
}

fn types(values: &[Value]) -> Vec<Type> {
    values.iter().map(|value| value.ty()).collect()
}

fn values_of(block: Block) -> Vec<Value> {
    block.arguments().into_iter().chain(block.ops().into_iter().flat_map(Op::results)).collect()
}

/// The blocks that hold `op`, innermost first.
fn blocks_around(op: Op) -> impl Iterator<Item = Block> {
    let nested = successors(Some(op), |op| op.parent()).filter(|op| op.parent().is_some());
    nested.map(Op::block)
}

fn escaping_from(found: &NaturalLoop, block: Block) -> Vec<Escaping> {
    let is_outside = |&(user, _): &(Op, usize)| !blocks_around(user).any(|it| found.contains(it));
    let escaping = |value: Value| {
        let uses = value.uses().into_iter().filter(is_outside).collect_vec();
        (!uses.is_empty()).then_some(Escaping { value, block, uses })
    };
    values_of(block).into_iter().filter_map(escaping).collect()
}
