//! Finds the loads that give the same value throughout a loop, and makes them before it.
//!
//! An early load must not fault, so it is made only if the loop would have made it too. That is
//! known in two ways. [`Loads::hoist_certain`] follows the first iteration for as long as it is sure
//! what runs. [`Loads::hoist_probed`] is for a load under a test of the index: it evaluates that
//! test at the middle and the corners of the nest, and leaves the rest to the fallback.

use super::{
    Culprit, Remark,
    memory::{self, MAX_STEPS},
    probes::{Probe, origin, zero},
};
use crate::{
    ir::{
        emit::{self, binary},
        marks, motion,
        ops::OpKind,
    },
    machine::Operator::{And, Or},
    mlir::{Attribute, Block, Builder, Op, Type, Value},
    raise::progress,
};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

/// Two operations of one kind compute the same if they agree on these and on their operands.
const MEANING: [&str; 4] = ["value", "predicate", "rawConstantIndices", "elem_type"];

/// An early load that is right only if some stores miss it.
pub struct Assumption {
    pub load: Op,
    /// The load to ask what may overwrite it. It may have been erased.
    pub original: Op,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Recipe {
    Outside(Value),
    Computed(OpKind, Type, Vec<Option<Attribute>>, Vec<usize>),
}

/// What must hold for the first iteration to get somewhere.
#[derive(Clone)]
struct Reach {
    conditions: Vec<Value>,
    /// If they do not, no load in this block runs, from the given place in the loop's order on.
    block: Option<Block>,
    from: usize,
}

pub struct Loads {
    /// Loads go before this operation, and are those inside it.
    pub(super) root: Op,
    pub(super) builder: Builder,
    may_assume: bool,
    writers: Vec<Op>,
    /// Invariant values with the same number are equal.
    numbers: FxHashMap<Value, Option<usize>>,
    shapes: FxHashMap<Recipe, usize>,
    order: FxHashMap<Op, usize>,
    /// The early value of each load that has one. The loads themselves go at the end of a round.
    early: FxHashMap<Op, Value>,
    /// The stores that the first iteration has passed, and the loads that it makes after one that
    /// may overwrite them. Until the guard has passed, nothing may be concluded from those.
    passed: Vec<Op>,
    stale: FxHashSet<Op>,
    assumptions: Vec<Assumption>,
    has_assumed: bool,
    count: usize,
}

impl Loads {
    pub fn new(root: Op, may_assume: bool) -> Self {
        Self {
            root,
            builder: Builder::before(root),
            may_assume,
            writers: Vec::new(),
            numbers: FxHashMap::default(),
            shapes: FxHashMap::default(),
            order: FxHashMap::default(),
            early: FxHashMap::default(),
            passed: Vec::new(),
            stale: FxHashSet::default(),
            assumptions: Vec::new(),
            has_assumed: false,
            count: 0,
        }
    }

    /// For nothing but [`Self::address`].
    pub fn numbering(root: Op) -> Self {
        let mut loads = Self::new(root, false);
        loads.reset();
        loads
    }

    /// The early value of a load, if it is surely what the first iteration reads.
    pub(super) fn exact_value(&self, load: Op) -> Option<Value> {
        self.early.get(&load).copied().filter(|_| !self.stale.contains(&load))
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Whether some early load is right only if a guard passes.
    pub fn has_assumed(&self) -> bool {
        self.has_assumed
    }

    pub fn take_assumptions(&mut self) -> Vec<Assumption> {
        self.assumptions.drain(..).filter(|it| !it.load.is_erased()).collect()
    }

    /// `nest` is the root, or the first thing in it.
    pub fn hoist_certain(&mut self, nest: Op) {
        self.round(|this, loads| {
            let anywhere = Reach { conditions: Vec::new(), block: None, from: 0 };
            for &load in loads.iter().filter(|it| it.attribute(marks::DEREFERENCEABLE).is_some()) {
                if !this.depends_on_load(load.operand(0)) {
                    this.hoist(load, &anywhere, true);
                }
            }
            this.follow(nest, &mut anywhere.clone());
        });
    }

    /// Gives the conditions under which the loads were made. `guard` says that the early loads so
    /// far are right. Without it they are right only until the first store, so a load is taken
    /// only if it comes before every store that might spoil them.
    pub fn hoist_probed(&mut self, guard: Option<Value>) -> Vec<Value> {
        let mut conditions = Vec::new();
        if !progress::finishes_quietly([self.root]) {
            return conditions;
        }
        self.round(|this, loads| {
            let unguarded = this.assumptions.iter().filter(|it| !it.load.is_erased());
            let spoilers =
                unguarded.flat_map(|it| this.threats(it.original)).unique().collect_vec();
            for &load in loads {
                if !memory::matters(load) || this.early.contains_key(&load) {
                    continue;
                }
                let number = this.number(load.result(0));
                let twins =
                    loads.iter().filter(|it| this.number(it.result(0)) == number).collect_vec();
                if !spoilers.iter().all(|&store| twins.iter().any(|&&it| this.dominates(it, store)))
                {
                    continue;
                }
                let probes = twins.into_iter().flat_map(|it| {
                    Probe::all_for(*it, this.root).into_iter().map(move |probe| (it, probe))
                });
                let ways = probes.filter_map(|(&it, probe)| this.reaches(it, probe)).collect_vec();
                let Some(runs) = ways.into_iter().reduce(|a, b| binary(this.builder, Or, a, b))
                else {
                    continue;
                };
                let reach = Reach {
                    conditions: guard.into_iter().chain([runs]).collect(),
                    block: None,
                    from: 0,
                };
                conditions.extend(this.hoist(load, &reach, false).then_some(runs));
            }
        });
        conditions
    }

    /// What keeps the tested loads that are left in the loop.
    pub fn obstacles(&mut self) -> Vec<Culprit> {
        self.reset();
        let loads = self
            .root
            .walk()
            .into_iter()
            .filter(|&op| memory::is_load(op) && memory::is_tested(op.result(0)));
        let obstacle = |load: Op| {
            let address = self.address(load)?;
            let writer =
                self.threats(load).into_iter().find(|&it| !self.can_be_guarded(it, &address))?;
            Some((
                writer.location(),
                if memory::is_store(writer) { Remark::Overwrites } else { Remark::Call },
            ))
        };
        loads.filter_map(obstacle).collect()
    }

    fn reset(&mut self) {
        self.writers = memory::writers(self.root);
        self.order = self.root.walk().into_iter().zip(0..).collect();
        self.numbers.clear();
        self.passed.clear();
        self.stale.clear();
    }

    /// Runs `find` on the invariant loads, and then replaces those that it has made early.
    fn round(&mut self, find: impl FnOnce(&mut Self, &[Op])) {
        self.reset();
        let loads = self.root.walk().into_iter().filter(|&op| memory::is_load(op));
        let loads = loads.filter(|load| self.number(load.result(0)).is_some()).collect_vec();
        if !loads.is_empty() {
            find(self, &loads);
        }
        let replaced = loads
            .into_iter()
            .filter_map(|load| Some((load, self.early.remove(&load)?)))
            .collect_vec();
        replaced.iter().for_each(|&(load, value)| load.result(0).replace_with(value));
        motion::erase_dead(replaced.into_iter().map(|it| it.0));
    }

    fn dominates(&self, a: Op, b: Op) -> bool {
        self.order[&a] < self.order[&b]
            && a.parent().is_some_and(|parent| {
                b.ancestors()
                    .chain([b])
                    .any(|it| it.parent() == Some(parent) && it.block() == a.block())
            })
    }

    fn threats(&self, load: Op) -> Vec<Op> {
        self.writers.iter().copied().filter(|&writer| memory::may_overwrite(writer, load)).collect()
    }

    /// Equal for two accesses to one place. Nothing if the place changes in the loop.
    pub fn address(&mut self, access: Op) -> Option<Vec<usize>> {
        memory::address(access).into_iter().map(|part| self.number(part)).collect()
    }

    fn can_be_guarded(&mut self, writer: Op, address: &[usize]) -> bool {
        memory::is_store(writer) && self.address(writer).is_none_or(|own| own != address)
    }

    /// Nothing if the value may change in the loop.
    fn number(&mut self, value: Value) -> Option<usize> {
        if let Some(&known) = self.numbers.get(&value) {
            return known;
        }
        // A store whose address depends on the load that it threatens comes back here.
        self.numbers.insert(value, None);
        let shape = self.shape(value)?;
        let count = self.shapes.len();
        let number = *self.shapes.entry(shape).or_insert(count);
        self.numbers.insert(value, Some(number));
        if let Some(load) =
            value.definition().filter(|&op| memory::is_load(op) && value.is_inside(self.root))
        {
            let address = self.address(load)?;
            let may_assume = self.may_assume && memory::matters(load);
            if !self
                .threats(load)
                .into_iter()
                .all(|it| may_assume && self.can_be_guarded(it, &address))
            {
                // What was derived from it meanwhile is wrong too.
                self.numbers.retain(|_, known| known.is_none());
                self.numbers.insert(value, None);
                return None;
            }
        }
        Some(number)
    }

    fn shape(&mut self, value: Value) -> Option<Recipe> {
        let value = origin(value, self.root);
        if !value.is_inside(self.root) && value.as_constant().is_none() {
            return Some(Recipe::Outside(value));
        }
        let op = value
            .definition()
            .filter(|&op| op.result_count() == 1 && (memory::is_pure(op) || memory::is_load(op)))?;
        let operands =
            op.operands().into_iter().map(|it| self.number(it)).collect::<Option<_>>()?;
        let is_known = op.kind() != OpKind::Other && op.kind() != OpKind::PlaceholderPure;
        Some(
            match is_known
                && (op.row().meaning.is_some() || !motion::is_hoistable(op) || op.is_constant())
            {
                true => Recipe::Computed(
                    op.kind(),
                    value.ty(),
                    MEANING.map(|it| op.attribute(it)).into(),
                    operands,
                ),
                false => Recipe::Outside(value),
            },
        )
    }

    fn depends_on_load(&self, value: Value) -> bool {
        let follows = |op: Op| {
            memory::is_load(op) || op.operands().into_iter().any(|it| self.depends_on_load(it))
        };
        value.is_inside(self.root) && origin(value, self.root).definition().is_none_or(follows)
    }

    /// Makes `load` early if `reach` holds, for itself and for its like. Says whether it could.
    fn hoist(&mut self, load: Op, reach: &Reach, is_speculated: bool) -> bool {
        let number = self.number(load.result(0));
        if number.is_none() || self.early.contains_key(&load) {
            return number.is_some();
        }
        let address =
            load.operands().into_iter().map(|it| self.value(it, Probe::First, &mut { MAX_STEPS }));
        let Some(address) = address.collect::<Option<Vec<_>>>() else { return false };
        let make = |builder: Builder| {
            let early =
                memory::copy_early(builder, load, is_speculated || !self.threats(load).is_empty());
            early.set_operands(&address);
            early
        };
        let (builder, ty) = (self.builder, load.result(0).ty());
        let is_sure = |condition: &Value| condition.as_constant().is_some_and(|it| it != 0);
        let (early, value) = if reach.conditions.iter().all(is_sure) {
            let early = make(builder);
            (early, early.result(0))
        } else {
            let runs = emit::joined(builder, And, &reach.conditions);
            let branch = builder.op(OpKind::If, &[runs]).results(&[ty]).regions(2).build();
            let [then, otherwise] =
                [0, 1].map(|at| builder.at_end(branch.region(at).add_block(&[], builder.location)));
            let early = make(then);
            then.op(OpKind::Yield, &early.results()).build();
            otherwise.op(OpKind::Yield, &[zero(otherwise, ty)]).build();
            (early, branch.result(0))
        };

        let is_covered = |op: Op| {
            reach.block.is_none_or(|block| {
                op.ancestors()
                    .chain([op])
                    .any(|it| it != self.root && self.root.contains(it) && it.block() == block)
            })
        };
        let twins = self
            .root
            .walk()
            .into_iter()
            .skip(reach.from)
            .filter(|&op| memory::is_load(op) && is_covered(op));

        for twin in twins.collect_vec() {
            if self.number(twin.result(0)) == number && !self.early.contains_key(&twin) {
                self.early.insert(twin, value);
                if !self.threats(twin).is_empty() {
                    let original =
                        if twin.attribute(marks::OVERWRITTEN_BY).is_some() { twin } else { early };
                    self.assumptions.push(Assumption { load: early, original });
                    self.stale.insert(twin);
                    self.has_assumed = true;
                }
            }
        }

        self.count += 1;
        true
    }

    /// Follows the first iteration through `op`. Says whether it surely gets past, given `reach`.
    fn follow(&mut self, op: Op, reach: &mut Reach) -> bool {
        match op.kind() {
            _ if memory::is_load(op) => self.meet(op, reach),
            OpKind::For => {
                _ = self.follow_arm(op.body(), self.is_entered(op, Probe::FirstOf(op)), reach)
            }
            OpKind::While => self.follow_while(op, reach),
            OpKind::If => {
                let arms = op.regions().map(|region| region.entry()).collect_vec();
                if let Some((exit, _)) = arms.iter().find_position(|arm| arm.is_some_and(ends_nest))
                {
                    return self.follow_past_exit(op, 1 - exit, Probe::First, reach);
                } else if self.number(op.operand(0)).is_some() {
                    for (at, arm) in
                        arms.into_iter().enumerate().filter_map(|(at, arm)| Some((at, arm?)))
                    {
                        self.follow_arm(arm, self.takes_arm(op, at, Probe::First), reach);
                    }
                } else {
                    self.pass(op);
                    self.common_loads(op).into_iter().for_each(|load| self.meet(load, reach));
                }
            }
            _ => {}
        }
        self.pass(op);
        progress::finishes_quietly([op])
    }

    fn meet(&mut self, load: Op, reach: &Reach) {
        if self.hoist(load, reach, false)
            && !self.passed.iter().any(|&it| memory::may_overwrite(it, load))
        {
            self.stale.remove(&load);
        }
    }

    fn pass(&mut self, op: Op) {
        self.passed.extend(self.writers.iter().filter(|&&writer| op.contains(writer)));
    }

    fn follow_block(&mut self, block: Block, reach: &mut Reach) -> bool {
        block.ops().into_iter().all(|op| self.follow(op, reach))
    }

    /// Follows a block that runs whenever it can, if `condition` holds, and otherwise never.
    fn follow_arm(&mut self, block: Block, condition: Option<Value>, reach: &Reach) -> bool {
        let Some(condition) = condition else { return false };
        let conditions = [&reach.conditions[..], &[condition]].concat();
        self.follow_block(block, &mut Reach { conditions, block: Some(block), from: reach.from })
    }

    /// Follows the arm of `op` that goes on. If the other is taken, nothing later runs.
    fn follow_past_exit(&mut self, op: Op, arm: usize, probe: Probe, reach: &mut Reach) -> bool {
        let Some(condition) = self.takes_arm(op, arm, probe) else { return false };
        reach.conditions.push(condition);
        reach.from = self.order[&op];
        op.region(arm).entry().is_none_or(|block| self.follow_block(block, reach))
    }

    fn follow_while(&mut self, op: Op, outer: &Reach) {
        let (mut reach, goes_on) = (outer.clone(), op.body().terminator().operand(0));
        for inner in op.body().ops() {
            if let Some(arm) = staying_arm(inner, goes_on) {
                reach.block = inner.region(arm).entry();
                self.follow_past_exit(inner, arm, Probe::FirstOf(op), &mut reach);
                return;
            } else if !self.follow(inner, &mut reach) {
                return;
            }
        }
        let condition = self.value(goes_on, Probe::FirstOf(op), &mut { MAX_STEPS });
        let rest = op.region(1).entry().expect("it has two regions");
        self.follow_arm(rest, condition.map(|it| emit::freeze(self.builder, it)), &reach);
    }

    /// The invariant loads that `op` makes whichever way it goes.
    fn common_loads(&mut self, op: Op) -> Vec<Op> {
        let mut arms = Vec::new();
        for region in op.regions() {
            let mut loads = Vec::new();
            for op in region.entry().map(Block::ops).unwrap_or_default() {
                match op.kind() {
                    OpKind::If | OpKind::IndexSwitch => loads.extend(self.common_loads(op)),
                    _ => loads.extend(memory::is_load(op).then_some(op)),
                }
                if !progress::finishes_quietly([op]) {
                    break;
                }
            }
            arms.push(
                loads
                    .into_iter()
                    .filter_map(|it| Some((self.number(it.result(0))?, it)))
                    .collect_vec(),
            );
        }
        let is_common = |number: usize| arms.iter().all(|arm| arm.iter().any(|it| it.0 == number));
        arms[0].iter().filter(|it| is_common(it.0)).map(|it| it.1).collect()
    }
}

/// Whether control never comes back from `block`.
fn ends_nest(block: Block) -> bool {
    block.ops().iter().any(|op| op.is(OpKind::LlvmAssume) && op.operand(0).as_constant() == Some(0))
}

/// The arm of the branch `op` without which `goes_on` is false.
fn staying_arm(op: Op, goes_on: Value) -> Option<usize> {
    let stops = |arm: usize| {
        let yielded = op.region(arm).entry().map(|it| it.terminator().operand(goes_on.position()));
        yielded.and_then(Value::as_constant) == Some(0)
    };
    match op.kind() {
        OpKind::If if op.operand(0) == goes_on => Some(0),
        OpKind::If if goes_on.definition() == Some(op) => (0..2).find(|arm| stops(1 - arm)),
        _ => None,
    }
}
