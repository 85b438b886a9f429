//! A quick look at a nest, so that one with nothing to gain is never imported.
//!
//! Each value is described by the indices that it follows, and by the innermost loop in which it
//! changes with data. A test is worth solving only if it follows the index of a loop inside that.
//! The answer errs towards importing: it takes any load from an invariant address to be invariant.

use super::{
    api::{Block, Loop, Opcode, Value},
    controls::Controls,
    idioms, names,
    nest::Nest,
    table,
};
use crate::ir::{ops::OpKind, row::Role};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

/// Loops deeper than this share a bit.
const MAX_DEPTH: u32 = 30;

/// An outer loop with no test of its own is imported if it has at most this many instructions
/// outside its one inner loop. Cuts and guards can then be computed outside it.
const THIN_LOOP: usize = 48;

/// How many instructions are looked through from a counter.
const MAX_STEPS: u32 = 4;
/// A smaller mask or shift gives runs too short to pay.
const LEAST_MASK: i128 = 15;
const LEAST_SHIFT: i128 = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Variation {
    /// Bit `n` is for the index at depth `n`. The root has depth 1.
    indices: u32,
    data_depth: u32,
}

impl Variation {
    fn index_depth(self) -> u32 {
        self.indices.checked_ilog2().unwrap_or(0)
    }

    /// The depth of the innermost loop in which the value changes.
    pub fn depth(self) -> u32 {
        self.index_depth().max(self.data_depth)
    }

    pub fn follows_index(self) -> bool {
        self.index_depth() > self.data_depth
    }

    fn join(self, other: Self) -> Self {
        Self {
            indices: self.indices | other.indices,
            data_depth: self.data_depth.max(other.data_depth),
        }
    }

    /// As it is seen at `depth`, after the deeper loops have ended.
    fn at(self, depth: u32) -> Self {
        Self { indices: self.indices & ((2 << depth) - 1), data_depth: self.data_depth.min(depth) }
    }
}

pub struct Screen<'a> {
    nest: &'a Nest,
    depths: FxHashMap<Block, u32>,
    variations: FxHashMap<Value, Variation>,
    /// The tests that a split might remove, and the others.
    pub index_tests: Vec<Value>,
    pub other_tests: Vec<Value>,
}

impl<'a> Screen<'a> {
    pub fn new(nest: &'a Nest) -> Self {
        let depth =
            |&block: &Block| (block, MAX_DEPTH.min(nest.loops_around(block).count() as u32));
        let depths = nest.blocks.iter().map(depth).collect();
        let mut screen = Self {
            nest,
            depths,
            variations: FxHashMap::default(),
            index_tests: Vec::new(),
            other_tests: Vec::new(),
        };
        while nest.instructions.iter().filter(|&&it| screen.update(it)).count() > 0 {}

        let ends = nest.loops.iter().filter_map(|&it| nest.main_exit(it));
        let ends: FxHashSet<_> = ends.collect();
        let skipped: FxHashSet<_> =
            nest.loops.iter().filter(|&&it| Controls::of(it).is_skipped).collect();
        let is_skipped = |test: Value| {
            test.block()
                .is_some_and(|block| nest.loops_around(block).any(|it| skipped.contains(&it)))
        };
        let is_idle = |user: Value| ends.contains(&user) || user.calls(names::ASSUME);
        let tests = nest.instructions.iter().copied().filter(|&it| is_test(it) && !is_skipped(it));
        (screen.index_tests, screen.other_tests) = tests
            .filter(|&test| test.ty().is_void() || !test.users().all(is_idle))
            .partition(|&test| screen.of_test(test).follows_index());
        let is_innermost = |it: &&Loop| nest.loops.iter().all(|inner| inner.parent() != Some(**it));
        let innermost = nest
            .loops
            .iter()
            .filter(is_innermost)
            .filter(|it| !is_skipped(it.header().terminator()));
        let hidden = innermost.flat_map(|&it| screen.hidden_tests(it)).collect_vec();
        screen.index_tests.extend(hidden);
        screen
    }

    pub fn of(&self, value: Value) -> Variation {
        self.variations.get(&value).copied().unwrap_or_default()
    }

    pub fn of_test(&self, test: Value) -> Variation {
        let is_choice = matches!(test.opcode(), Opcode::Br | Opcode::Switch | Opcode::Select);
        if is_choice { self.of(test.operand(0)).at(self.depth(test)) } else { self.of(test) }
    }

    pub fn depth(&self, instruction: Value) -> u32 {
        instruction.block().and_then(|block| self.depths.get(&block)).copied().unwrap_or(0)
    }

    /// Whether the loops inside the root had better be taken one by one.
    pub fn prefers_inner_loops(&self) -> bool {
        let inner = self.nest.loops.iter().filter(|it| it.parent() == Some(self.nest.root));
        let own = self.nest.instructions.iter().filter(|&&it| self.depth(it) == 1);
        let is_thin = self.nest.loops.len() == 1 || inner.count() == 1 && own.count() <= THIN_LOOP;
        !is_thin && self.index_tests.iter().all(|&test| self.of_test(test).indices & 2 == 0)
    }

    /// What keeps the addresses of an innermost loop from being consecutive, though it compares
    /// nothing: a counter that trails, wraps or is divided, or an exit between two stores.
    fn hidden_tests(&self, it: Loop) -> Vec<Value> {
        let own =
            self.nest.instructions.iter().copied().filter(|&value| it.defines(value)).collect_vec();
        let depth = self.depth(it.header().terminator());
        let is_fixed = |value: Value| self.of(value).depth() < depth;
        let is_irregular = |value: Value| match value.opcode() {
            Opcode::Phi if value.block() == Some(it.header()) => {
                let next = value.incoming().into_iter().filter(|entry| it.contains(entry.1));
                value.ty().integer_bits().is_some_and(|bits| bits <= 16)
                    || !next.into_iter().all(|entry| advances(entry.0, value, &is_fixed, MAX_STEPS))
            }
            Opcode::And => value
                .operand(1)
                .as_integer()
                .map_or(is_fixed(value.operand(1)), |it| it >= LEAST_MASK),
            Opcode::LShr | Opcode::AShr => {
                value.operand(1).as_integer().is_none_or(|it| it >= LEAST_SHIFT)
            }
            _ => false,
        };
        let mut found = own
            .iter()
            .copied()
            .filter(|&value| {
                self.of(value).index_depth() == depth
                    && self.of(value).follows_index()
                    && is_irregular(value)
                    && steers_access(value, MAX_STEPS)
            })
            .collect_vec();
        // A state that data changes now and then: an edge that the index reaches, or a flag.
        let is_state = |value: Value| value.is(Opcode::Phi) && value.block() == Some(it.header());
        let tests_state = |test: &Value| match test.operands()[..] {
            [a, b] if test.is(Opcode::ICmp) => {
                [(a, b), (b, a)].into_iter().any(|(state, other)| {
                    let is_flag = other.as_integer() == Some(0) && !state.ty().is_pointer();
                    is_state(state) && (is_flag || self.of(other).follows_index())
                })
            }
            [flag, ..] => matches!(test.opcode(), Opcode::Br | Opcode::Select) && is_state(flag),
            [] => false,
        };
        found.extend(
            self.other_tests.iter().copied().filter(|&test| it.defines(test)).filter(tests_state),
        );
        let is_cursor = |load: &Value| {
            let is_written = |store: Value| {
                store.is(Opcode::Store) && it.defines(store) && store.operand(1) == load.operand(0)
            };
            load.is(Opcode::Load)
                && load.ty().integer_bits().is_some()
                && is_fixed(load.operand(0))
                && own.iter().any(|&it| is_written(it))
                && steers_access(*load, MAX_STEPS)
        };
        found.extend(own.iter().copied().filter(is_cursor));
        let stores = own.iter().positions(|it| it.is(Opcode::Store)).collect_vec();
        let is_between = |exit: &Value| {
            let at = own.iter().position(|it| it == exit);
            stores.first().copied() < at
                && at < stores.last().copied()
                && self.of_test(*exit).follows_index()
        };
        found.extend(self.nest.main_exit(it).filter(|it| !stores.is_empty() && is_between(it)));
        found
    }

    /// Says whether the instruction turned out to vary more than was known.
    fn update(&mut self, instruction: Value) -> bool {
        let (depth, old) = (self.depth(instruction), self.of(instruction));
        let inputs = instruction.operands().into_iter().map(|operand| self.of(operand).at(depth));
        let inputs = inputs.fold(Variation::default(), Variation::join);
        let as_data = |depth| Variation { indices: 0, data_depth: depth };
        let headed = |it: &Loop| Some(it.header()) == instruction.block();
        let is_carried =
            || instruction.block().and_then(|it| self.nest.analyses.loop_of(it)).filter(headed);
        let new = old.join(match instruction.opcode() {
            Opcode::Phi if is_carried().is_some() => {
                inputs.join(Variation { indices: 1 << depth, data_depth: 0 })
            }
            Opcode::Load if inputs.depth() > 1 && is_in_table(instruction.operand(0)) => inputs,
            Opcode::Load => as_data(inputs.depth()),
            Opcode::Call | Opcode::Invoke if table::form(instruction).is_none() => {
                let traits = instruction.traits(self.nest.analyses);
                if traits.is_speculatable || traits.is_libm_sqrt { inputs } else { as_data(depth) }
            }
            Opcode::Other if !instruction.traits(self.nest.analyses).is_speculatable => {
                as_data(depth)
            }
            _ => inputs,
        });
        self.variations.insert(instruction, new);
        new != old
    }
}

/// Whether `next` is `counter` plus invariants.
fn advances(next: Value, counter: Value, is_fixed: &impl Fn(Value) -> bool, steps: u32) -> bool {
    let mut varying = next.operands().into_iter().filter(|&it| !is_fixed(it));
    let is_step = matches!(next.opcode(), Opcode::Add | Opcode::Sub | Opcode::Gep | Opcode::Phi);
    next == counter
        || is_step
            && steps > 0
            && varying.all(|it| advances(it, counter, is_fixed, steps - 1))
            && next.block() != counter.block().filter(|_| next.is(Opcode::Phi))
}

/// Whether the address of a load or a store is computed from `value`.
fn steers_access(value: Value, steps: u32) -> bool {
    use Opcode::*;
    value.users().any(|user| match user.opcode() {
        Load => !is_in_table(value),
        Store => user.operand(1) == value,
        Gep | Add | Sub | Mul | Shl | Or | SExt | ZExt => {
            steps > 0 && steers_access(user, steps - 1)
        }
        _ => false,
    })
}

/// Whether an address is in a constant table.
pub fn is_in_table(mut address: Value) -> bool {
    while address.is(Opcode::Gep) || address.is_constant() && address.as_table().is_none() {
        match address.operands().first().filter(|_| address.initializer().is_none()) {
            Some(&base) => address = base,
            None => return false,
        }
    }
    address.as_table().is_some()
}

fn is_test(instruction: Value) -> bool {
    match instruction.opcode() {
        Opcode::Switch => true,
        // A flag that the loop carries, or the low bit of a number.
        Opcode::Br | Opcode::Select if instruction.operands().len() == 3 => {
            matches!(instruction.operand(0).opcode(), Opcode::Phi | Opcode::Trunc)
        }
        Opcode::SDiv | Opcode::UDiv | Opcode::SRem | Opcode::URem => true,
        _ if idioms::hides_test(instruction) => true,
        Opcode::ExtractValue => {
            instruction.field() == Some(1) && instruction.operand(0).calls(names::CHECKED_SUM)
        }
        _ => table::form(instruction).is_some_and(|form| {
            form.kind == OpKind::LlvmICmp || form.kind.row().role == Role::Test
        }),
    }
}
