//! The control-flow graph of a function, and its natural loops.

use super::{Declined, pointers::address_type};
use crate::{
    ir::ops::OpKind,
    mlir::{Attribute, Block, Builder, Location, Op, Region, Value},
};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

/// Structuring recurses once for each block of a loop, not counting those of inner loops.
const MAX_BLOCKS: usize = 500;

/// A block is run under a flag if several edges reach it. Each branch may pass on every flag.
const MAX_FLAGS_PASSED: usize = 20_000;

#[derive(Clone, Debug)]
pub struct Edge {
    pub target: Block,
    pub operands: Vec<Value>,
}

/// The edges that leave `block`: true before false, and the default before the cases.
pub fn edges(block: Block) -> Vec<Edge> {
    let branch = block.terminator();
    let operands = match branch.kind() {
        OpKind::LlvmBr => vec![branch.operands()],
        OpKind::LlvmCondBr => branch.operand_groups().split_off(1),
        OpKind::LlvmSwitch => {
            let groups = branch.operand_groups();
            let sizes = branch.attribute("case_operand_segments").and_then(Attribute::as_integers);
            let mut rest = groups[2].iter().copied();
            let cases = sizes.into_iter().flatten().map(|n| rest.by_ref().take(n as _).collect());
            [groups[1].clone()].into_iter().chain(cases).collect()
        }
        _ => Vec::new(),
    };
    let edge = |(target, operands)| Edge { target, operands };
    branch.successors().into_iter().zip(operands).map(edge).collect()
}

/// A loop whose inner loops are already structured, so that its body has no cycle.
pub struct NaturalLoop {
    /// The header first, and each block before its successors. Includes the dead ends that only
    /// the loop reaches, such as the call to `abort` of an `assert`.
    pub blocks: Vec<Block>,
    /// The position of each block's immediate dominator. The header has itself.
    dominators: Vec<usize>,
    positions: FxHashMap<Block, usize>,
    /// The edges that leave the loop, as the blocks at their two ends.
    pub exits: Vec<(Block, Block)>,
}

impl NaturalLoop {
    pub fn header(&self) -> Block {
        self.blocks[0]
    }

    pub fn contains(&self, block: Block) -> bool {
        self.positions.contains_key(&block)
    }

    pub fn dominates(&self, a: Block, b: Block) -> bool {
        let (a, b) = (self.positions[&a], self.positions[&b]);
        self.common_dominator(a, b) == a
    }

    /// The blocks that `block` immediately dominates and that several edges reach, in order.
    pub fn joins_below(&self, block: Block) -> Vec<Block> {
        let at = self.positions[&block];
        let below = (at + 1..self.blocks.len()).filter(|&other| self.dominators[other] == at);
        below.map(|other| self.blocks[other]).filter(|&other| is_join(other)).collect()
    }

    fn common_dominator(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            (a, b) = (a.min(b), self.dominators[a.max(b)]);
        }
        a
    }
}

pub fn is_join(block: Block) -> bool {
    block.predecessors().len() > 1
}

/// The reachable blocks in reverse postorder, which stays valid as loops are collapsed.
pub struct FlowGraph {
    blocks: Vec<Block>,
    order: FxHashMap<Block, usize>,
}

impl FlowGraph {
    pub fn new(region: Region) -> Self {
        let visit = |block: Block| (block, block.terminator().successors());
        let mut seen: FxHashSet<_> = region.entry().into_iter().collect();
        let mut path: Vec<_> = region.entry().map(visit).into_iter().collect();
        let mut blocks = Vec::new();
        while let Some((block, successors)) = path.last_mut() {
            match successors.pop() {
                Some(next) if seen.insert(next) => path.push(visit(next)),
                Some(_) => {}
                None => {
                    blocks.push(*block);
                    path.pop();
                }
            }
        }
        blocks.reverse();
        Self { order: blocks.iter().copied().zip(0..).collect(), blocks }
    }

    pub fn into_blocks(self) -> Vec<Block> {
        self.blocks
    }

    /// The targets of backward edges. A loop's header comes before those of the loops inside it.
    pub fn headers(&self) -> Vec<Block> {
        self.blocks.iter().copied().filter(|&block| !self.latches(block).is_empty()).collect()
    }

    /// Where the loop is in the source. Clang puts the jump back at the loop's keyword.
    pub fn location(&self, header: Block) -> Location {
        let latch = self.latches(header).into_iter().max_by_key(|latch| self.order[latch]);
        latch.unwrap_or(header).terminator().location()
    }

    fn latches(&self, header: Block) -> Vec<Block> {
        let is_later = |block: &Block| self.order.get(block) >= self.order.get(&header);
        header.predecessors().into_iter().filter(is_later).collect()
    }

    pub fn natural_loop(&self, header: Block) -> Result<NaturalLoop, Declined> {
        let mut members = FxHashSet::from_iter([header]);
        let mut pending = self.latches(header);
        while let Some(block) = pending.pop() {
            if self.order.get(&block) < self.order.get(&header) {
                return Err(Declined::SeveralEntries);
            } else if members.insert(block) {
                pending.extend(block.predecessors());
            }
        }
        let successors = |block: &Block| block.terminator().successors();
        let targets: FxHashSet<_> = members.iter().flat_map(successors).collect();
        let (dead_ends, ways_out): (Vec<_>, Vec<_>) =
            targets.difference(&members).copied().partition(|target: &Block| {
                target.terminator().is(OpKind::LlvmUnreachable)
                    && target.predecessors().iter().all(|source| members.contains(source))
            });
        match (ways_out.is_empty(), dead_ends.is_empty()) {
            (true, true) => return Err(Declined::NoExit),
            (true, false) => {}
            (false, _) => members.extend(dead_ends),
        }

        let blocks = members.into_iter().sorted_by_key(|block| self.order[block]).collect_vec();
        let positions: FxHashMap<_, _> = blocks.iter().copied().zip(0..).collect();
        let exits =
            blocks.iter().flat_map(|block| successors(block).into_iter().map(|to| (*block, to)));
        let exits = exits.filter(|(_, target)| !positions.contains_key(target)).collect();
        let mut found = NaturalLoop { blocks, dominators: vec![0], positions, exits };
        for (at, block) in found.blocks.clone().into_iter().enumerate() {
            check_branch(block.terminator())?;
            if at > 0 {
                let sources =
                    block.predecessors().iter().map(|it| found.positions[it]).collect_vec();
                if sources.iter().any(|&source| source >= at) {
                    return Err(Declined::InnerLoop);
                }
                let dominator = sources.into_iter().reduce(|a, b| found.common_dominator(a, b));
                found.dominators.push(dominator.unwrap_or(0));
            }
        }
        let joins = found.blocks.iter().filter(|&&block| is_join(block)).count();
        let edges: usize = found.blocks.iter().map(|block| successors(block).len()).sum();
        if found.blocks.len() > MAX_BLOCKS || (joins + found.exits.len()) * edges > MAX_FLAGS_PASSED
        {
            return Err(Declined::TooTangled);
        }
        Ok(found)
    }
}

fn check_branch(branch: Op) -> Result<(), Declined> {
    match branch.kind() {
        OpKind::LlvmSwitch
            if branch.operand(0).ty().integer_bits() > address_type(branch).integer_bits() =>
        {
            Err(Declined::WideSwitch)
        }
        OpKind::LlvmBr | OpKind::LlvmCondBr | OpKind::LlvmSwitch | OpKind::LlvmUnreachable => {
            let is_tag = |op: Op| op.is(OpKind::LlvmBlockTag);
            if branch.block().ops().into_iter().any(is_tag) {
                Err(Declined::UnusualBranch)
            } else {
                Ok(())
            }
        }
        _ => Err(Declined::UnusualBranch),
    }
}

/// Appends each block to its predecessor, if nothing but a plain jump lies between them.
pub fn merge_blocks(region: Region) {
    for block in region.blocks().skip(1).collect_vec() {
        let [source] = block.predecessors()[..] else { continue };
        let is_tagged = block.first().is_some_and(|op| op.is(OpKind::LlvmBlockTag));
        if source == block || is_tagged {
            continue;
        }
        if let Some(edge) = edges(source).into_iter().find(|edge| edge.target == block) {
            block.arguments().into_iter().zip(edge.operands).for_each(|(a, b)| a.replace_with(b));
        }
        let jump = source.terminator();
        if jump.is(OpKind::LlvmBr) {
            let builder = Builder::before(jump).at_end(source);
            jump.erase();
            block.ops().into_iter().for_each(|op| builder.adopt(op));
            block.erase();
        }
    }
}
