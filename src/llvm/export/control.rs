//! The loops and branches of `scf`, as blocks.

use super::{Diverges, Exporter};
use crate::{
    ir::{arith::Sign, marks, ops::OpKind},
    llvm::{
        api::{self, Opcode},
        names,
    },
    mlir::{Block, Op, Value},
    raise::graph::{FlowGraph, edges},
};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// `slt` and `ult`, as `arith` numbers them.
const LESS: [u32; 2] = [2, 6];

/// A block that ends, and the values that it passes on.
type Arrival = (api::Block, Vec<api::Value>);

impl Exporter<'_> {
    /// The blocks of the function. Raising has left no cycle among them.
    pub(super) fn function(&mut self, function: Op) {
        let mut arrivals: FxHashMap<Block, Vec<Arrival>> = FxHashMap::default();
        arrivals.insert(function.body(), vec![(self.builder.block(), Vec::new())]);
        for block in FlowGraph::new(function.region(0)).into_blocks() {
            let Ok(arguments) = self.merge(&arrivals.remove(&block).unwrap_or_default()) else {
                continue;
            };
            self.bind(&block.arguments(), &arguments);
            let Ok(()) = self.fill(block) else { continue };
            let (end, edges) = (block.terminator(), edges(block));
            for (edge, start) in edges.iter().zip(self.fork(end, edges.len())) {
                let values = edge.operands.iter().map(|operand| self.values[operand]).collect();
                arrivals.entry(edge.target).or_default().push((start, values));
            }
        }
    }

    /// Ends the current block with the branch `op`, and gives a new block for each of its arms.
    fn fork(&mut self, op: Op, arms: usize) -> Vec<api::Block> {
        let blocks = (0..arms).map(|_| self.add_block()).collect_vec();
        self.locate(op);
        let cases = match op.attribute("case_values").and_then(|cases| cases.as_elements()) {
            Some(cases) => Some(cases.iter().filter_map(|case| case.as_integer()).collect_vec()),
            None => op
                .attribute("cases")
                .and_then(|it| Some(it.as_integers()?.into_iter().map_into().collect())),
        };
        let branch = match (&blocks[..], cases) {
            ([], _) => {
                self.builder.unreachable();
                return blocks;
            }
            (&[only], _) => self.builder.jump(only),
            (&[then, otherwise], None) => self.builder.branch(self.condition(op), then, otherwise),
            (_, cases) => {
                let cases =
                    cases.into_iter().flatten().zip_eq(blocks[1..].iter().copied()).collect_vec();
                self.builder.switch(self.values[&op.operand(0)], blocks[0], &cases)
            }
        };
        if let Some(original) = self.original_branch(op).filter(|it| it.successors().len() == arms)
        {
            branch.copy_metadata_of(original);
            branch.set_metadata(names::LOOP, None);
        }
        blocks
    }

    /// What a branch of two arms tests. An opaque one also tests a hidden `true`, so that its first
    /// arm still knows the condition.
    fn condition(&self, op: Op) -> api::Value {
        let condition = self.values[&op.operand(0)];
        if op.attribute(marks::OPAQUE_TEST).is_none() {
            return condition;
        }
        let ty = condition.ty();
        self.builder.compute(Opcode::And, &[condition, self.hidden(ty.integer(1))], ty)
    }

    /// `flag`, through a call that only the back end looks through.
    fn hidden(&self, flag: api::Value) -> api::Value {
        self.builder.call(names::EXPECT, &[flag.ty()], &[flag, flag.ty().integer(1)])
    }

    /// The branch that `op` was raised from, if it still tests the same condition.
    pub(super) fn original_branch(&self, op: Op) -> Option<api::Value> {
        let branch = self.origins.at(op.location())?;
        let tested =
            op.operands().first()?.definition().and_then(|it| self.origins.at(it.location()));
        let is_same = tested == Some(branch.condition()?)
            || branch.is(Opcode::Switch) && op.is(OpKind::IndexSwitch);
        is_same.then_some(branch)
    }

    /// Goes on in a block that each of `arrivals` jumps to, and gives what they pass.
    fn merge(&mut self, arrivals: &[Arrival]) -> Result<Vec<api::Value>, Diverges> {
        let (only, values) = arrivals.first().ok_or(Diverges)?;
        if arrivals.len() == 1 {
            self.builder.move_to(*only);
            return Ok(values.clone());
        }
        let (join, phis) = self.add_join(values);
        arrivals.iter().for_each(|arrival| _ = self.arrive(arrival, join, &phis));
        self.builder.move_to(join);
        Ok(phis)
    }

    /// A new block with a phi for each of `values`.
    fn add_join(&mut self, values: &[api::Value]) -> (api::Block, Vec<api::Value>) {
        let join = self.add_block();
        self.builder.move_to(join);
        (join, values.iter().map(|value| self.builder.phi(value.ty())).collect())
    }

    fn arrive(
        &mut self,
        (block, values): &Arrival,
        join: api::Block,
        phis: &[api::Value],
    ) -> api::Value {
        phis.iter().zip_eq(values).for_each(|(phi, &value)| phi.add_incoming(value, *block));
        self.builder.move_to(*block);
        self.builder.jump(join)
    }

    /// Builds a region's block in `start`, if it has one. What is copied there is forgotten after.
    fn region(&mut self, block: Option<Block>, start: api::Block) -> Result<Arrival, Diverges> {
        self.builder.move_to(start);
        let known = (self.path.copies.len(), self.path.scopes.len());
        let outcome = block.map_or(Ok(()), |block| self.fill(block));
        self.path.copies.truncate(known.0);
        self.path.scopes.truncate(known.1);
        outcome?;
        Ok((
            self.builder.block(),
            block.map(|it| self.operands(it.terminator())).unwrap_or_default(),
        ))
    }

    pub(super) fn choice(&mut self, op: Op) -> Result<Vec<api::Value>, Diverges> {
        let (had_effects, mut has_effects, mut arrivals) =
            (self.path.has_effects, false, Vec::new());
        for (region, start) in op.regions().zip(self.fork(op, op.regions().count())) {
            self.path.has_effects = had_effects;
            if let Ok(arrival) = self.region(region.entry(), start) {
                has_effects |= self.path.has_effects;
                arrivals.push(arrival);
            }
        }
        self.path.has_effects = has_effects;
        self.locate(op);
        self.merge(&arrivals)
    }

    pub(super) fn assertion(&mut self, op: Op) -> Vec<api::Value> {
        let (next, failure) = (self.add_block(), self.add_block());
        self.builder.branch(self.values[&op.operand(0)], next, failure);
        self.builder.move_to(failure);
        self.builder.call(names::TRAP, &[], &[]);
        self.builder.unreachable();
        self.builder.move_to(next);
        Vec::new()
    }

    /// Starts a loop whose header takes `initial`, and binds the arguments of its first region.
    fn enter(&mut self, op: Op, initial: Vec<api::Value>) -> (api::Block, Vec<api::Value>) {
        let before = self.builder.block();
        let (header, phis) = self.add_join(&initial);
        self.arrive(&(before, initial), header, &phis);
        self.builder.move_to(header);
        self.bind(&op.body().arguments(), &phis);
        self.path.has_effects |= op.walk().into_iter().any(super::has_effect);
        (header, phis)
    }

    /// Runs `build` for the inside of the loop `op`.
    fn inside<T>(&mut self, op: Op, build: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.path.loops.len();
        self.path.loops.extend(self.original_loop(op));
        let result = build(self);
        self.path.loops.truncate(depth);
        result
    }

    pub(super) fn counted_loop(&mut self, op: Op) -> Result<Vec<api::Value>, Diverges> {
        let (mut initial, is_unsigned) = (self.operands(op), Sign::of_loop(op) == Sign::Unsigned);
        let (end, step) = (initial.remove(1), initial.remove(1));
        let (header, mut phis) = self.enter(op, initial);
        let (index, body, after) = (phis[0], self.add_block(), self.add_block());
        // A piece that ends at a cut does the work of the test, and so takes its line.
        let is_cut = op
            .operand(1)
            .definition()
            .is_some_and(|it| self.origins.original(it).is_none() && !it.is_constant());
        let is_own = |test: &&api::Value| {
            test.block().and_then(|it| self.nest.analyses.loop_of(it)) == self.original_loop(op)
        };
        if let Some(test) = self.tests.iter().filter(|_| is_cut).find(is_own) {
            self.builder.set_location(test.location());
        }
        let runs = self.builder.compare(LESS[usize::from(is_unsigned)], index, end);
        let runs = op.attribute(marks::OPAQUE_TEST).map_or(runs, |_| self.hidden(runs));
        self.locate(op);
        self.weigh(op, self.builder.branch(runs, body, after));
        if let Ok((latch, mut values)) = self.inside(op, |it| it.region(Some(op.body()), body)) {
            self.locate(op);
            let next = self.builder.compute(Opcode::Add, &[index, step], index.ty());
            next.forbid_wrapping(!is_unsigned, is_unsigned);
            values.insert(0, next);
            let back = self.arrive(&(latch, values), header, &phis);
            self.hint(op, back);
        }
        self.builder.move_to(after);
        Ok(phis.split_off(1))
    }

    pub(super) fn open_loop(&mut self, op: Op) -> Result<Vec<api::Value>, Diverges> {
        let (header, phis) = self.enter(op, self.operands(op));
        let (_, mut passed) = self.inside(op, |it| it.region(Some(op.body()), header))?;
        let (rest, body, after) = (op.region(1).entry(), self.add_block(), self.add_block());
        self.locate(op);
        self.weigh(op, self.builder.branch(passed.remove(0), body, after));
        let arguments: Vec<Value> = rest.map(Block::arguments).unwrap_or_default();
        self.bind(&arguments, &passed);
        if let Ok(arrival) = self.inside(op, |it| it.region(rest, body)) {
            self.locate(op);
            let back = self.arrive(&arrival, header, &phis);
            self.hint(op, back);
        }
        self.builder.move_to(after);
        Ok(passed)
    }
}
