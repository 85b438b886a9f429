//! The shape of a nest in LLVM: its loops, its exits, and the values that leave it.

use super::api::{Analyses, Block, Function, Loop, Opcode, Value};
use crate::ir::scopes::defines_symbol;
use itertools::Itertools;
use std::iter::successors;

/// How many instructions are looked through, for a counter or for the end of a dead end.
const MAX_STEPS: usize = 8;

pub struct Nest {
    pub root: Loop,
    pub analyses: Analyses,
    /// Each before its successors but for back edges, so the header is first.
    pub blocks: Vec<Block>,
    /// Each after those around it.
    pub loops: Vec<Loop>,
    pub instructions: Vec<Value>,
}

/// An edge that leaves the nest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exit {
    pub source: Block,
    pub target: Block,
}

impl Nest {
    pub fn new(root: Loop, analyses: Analyses) -> Self {
        let blocks = analyses.blocks(root);
        let headed = |&block: &Block| analyses.loop_of(block).filter(|it| it.header() == block);
        let loops = blocks.iter().filter_map(headed).collect();
        let instructions = blocks.iter().flat_map(|block| block.instructions()).collect();
        Self { root, analyses, blocks, loops, instructions }
    }

    pub fn function(&self) -> Function {
        self.root.header().function()
    }

    /// The loops of the nest around a block, innermost first.
    pub fn loops_around(&self, block: Block) -> impl Iterator<Item = Loop> {
        successors(self.analyses.loop_of(block), |it| it.parent())
            .take_while(|it| self.root.contains(it.header()))
    }

    /// Why the nest cannot be copied, or cannot be expressed in `scf`, and where.
    pub fn obstacle(&self) -> Option<(Value, &'static str)> {
        self.instructions.iter().find_map(|&it| Some((it, self.obstacle_in(it)?)))
    }

    fn obstacle_in(&self, instruction: Value) -> Option<&'static str> {
        let (block, targets) = (instruction.block()?, instruction.successors());
        let is_plain =
            |it: Value| matches!(it.opcode(), Opcode::Br | Opcode::Switch | Opcode::Invoke);
        let may_enter =
            |it: Value| is_plain(it) && (block == self.blocks[0] || self.root.defines(it));
        if instruction == block.terminator() {
            if !is_plain(instruction) || !block.users().all(may_enter) {
                return Some("it has a computed goto or an asm goto");
            } else if instruction.is(Opcode::Invoke) && self.root.contains(targets[1]) {
                return Some("it catches an exception");
            }
        }
        instruction.callee()?;
        if instruction.traits(self.analyses).is_unique {
            Some("it has a call that must not be copied, such as setjmp or a barrier")
        } else if instruction.ty().is_token() {
            Some("it has a coroutine's suspension or another value that must not be merged")
        } else {
            let text = instruction.assembly()?.replace("${:uid}", "%");
            defines_symbol(&text).then_some("its inline assembly defines a label")
        }
    }

    pub fn exits(&self) -> Vec<Exit> {
        let edges = |&source: &Block| {
            source.terminator().successors().into_iter().map(move |target| Exit { source, target })
        };
        self.blocks.iter().flat_map(edges).filter(|exit| !self.root.contains(exit.target)).collect()
    }

    /// The branch by which a loop ends when nothing goes wrong: of those that every iteration
    /// runs, the first that tests a counter and leads on.
    pub fn main_exit(&self, it: Loop) -> Option<Value> {
        let way_out = |branch: Value| branch.successors().into_iter().find(|&to| !it.contains(to));
        let branches =
            self.blocks.iter().filter(|&&block| self.analyses.loop_of(block) == Some(it));
        let branches = branches.map(|block| block.terminator());
        branches.filter(|&it| it.condition().is_some() && way_out(it).is_some()).min_by_key(
            |&branch| {
                let dominates = |latch: Value| {
                    branch
                        .block()
                        .zip(latch.block())
                        .is_some_and(|(a, b)| self.analyses.dominates(a, b))
                };
                let is_last = branch.successors().contains(&it.header());
                let counts =
                    branch.is(Opcode::Br) && follows_counter(it, branch.operand(0), MAX_STEPS / 2);
                (
                    way_out(branch).is_some_and(is_dead_end),
                    !it.back_edges().all(dominates),
                    !counts,
                    !is_last,
                )
            },
        )
    }

    /// The values that are used outside the nest, other than by the phis that its exits lead to.
    pub fn escaping(&self) -> Vec<Value> {
        let escapes = |&value: &Value| {
            value.users().filter(|&user| !self.root.defines(user)).any(|user| {
                !user.is(Opcode::Phi)
                    || user
                        .incoming()
                        .iter()
                        .any(|&(it, from)| it == value && !self.root.contains(from))
            })
        };
        self.instructions.iter().copied().filter(escapes).collect()
    }

    /// The values of the nest that the code after an exit may use.
    pub fn live_at(&self, Exit { source, target }: Exit, escaping: &[Value]) -> Vec<Value> {
        let passed = target.phis().map(|phi| phi.incoming_from(source));
        let is_available = |&value: &Value| {
            value != source.terminator()
                && value.block().is_some_and(|block| self.analyses.dominates(block, source))
        };
        let escaping = escaping.iter().copied().filter(is_available);
        passed.filter(|&value| self.root.defines(value)).chain(escaping).unique().collect()
    }
}

/// Whether a block soon leads to `unreachable`, as those that trap, panic or throw do.
fn is_dead_end(block: Block) -> bool {
    let next = |block: &Block| {
        let end = block.terminator();
        end.successors().first().copied().filter(|_| end.condition().is_none())
    };
    successors(Some(block), next).take(MAX_STEPS).any(|it| it.terminator().is(Opcode::Unreachable))
}

fn follows_counter(it: Loop, value: Value, steps: usize) -> bool {
    match value.opcode() {
        _ if !it.defines(value) => false,
        Opcode::Phi => value.block() == Some(it.header()),
        Opcode::Load | Opcode::Call => false,
        _ => {
            steps > 0
                && value.operands().into_iter().any(|from| follows_counter(it, from, steps - 1))
        }
    }
}
