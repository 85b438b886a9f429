//! Runs a split nest only where it pays, and the nest as it was elsewhere.
//!
//! ```text
//! before: for y in 0..h { for x in 0..w { body } }
//! after:  if w >= 12 && nothing wraps { the copies } else { for y in 0..h { for x in 0..w { body } } }
//! ```
//!
//! The one fallback serves both the lengths that the plans need and what their facts assume. It
//! gets no hint, and the cuts are computed only once the lengths have passed.

use super::{pieces::open_region, remove_facts, windows};
use crate::{
    condition::Id,
    ir::{
        emit::{self, Emitter, Site},
        facts::{self, Along},
        loops::{self, Loop, LoopKind},
        marks::{LOOP_NUMBER, ORIGINAL},
        motion,
        ops::{Dialect, OpKind},
        read::Reader,
        shapes,
    },
    machine,
    mlir::{Attribute, Block, Builder, Op, Type, Value},
    plan::costs,
    split::Options,
};
use itertools::Itertools;
use rustc_hash::FxHashSet;
use std::{
    collections::{BTreeMap, BTreeSet},
    iter::successors,
};

/// While a nest is split, its copies stand between `original` and `branch`.
pub struct NestGuard {
    original: Loop,
    branch: Op,
    /// The loops of `original`, by number.
    loops: Vec<Loop>,
    reader: Reader,
    /// The guards of facts that no index changes.
    assumed: Vec<Value>,
    /// The iterations that loops need, by number.
    least_trips: BTreeMap<usize, i128>,
    /// The iterations from which loops are faster as they are, by number.
    most_trips: BTreeMap<usize, i128>,
    /// The numbers of the clipped windows, which gain only if they are small.
    clipped: BTreeSet<usize>,
    /// The last loop that was split, if it has long loops inside it, and the iterations it needs.
    outer: Option<(usize, i128)>,
    pub is_split: bool,
}

/// The loop to guard for the sake of `host`: the outermost that holds little else, and in which
/// the length of `host` does not change.
pub fn root(host: Loop, hosts: &[Loop], options: &Options) -> Option<Loop> {
    let mut reader = options.reader(host.op);
    let depth = reader.dimension(host)?.length_depth(&reader.graph);
    let most = costs::GUARDED_GROWTH * facts::size_without_facts(host.op);
    let is_plain = |it: &Loop| {
        // The bounds of affine loops may not be computed inside a branch, and tiles are long.
        let stays = |op: Op| op.dialect() == Dialect::Affine || shapes::is_tiled(op);
        it.kind == LoopKind::For && it.may_split() && !it.op.walk().into_iter().any(stays)
    };
    let is_close = |it: &Loop| {
        let is_shared = hosts.iter().any(|other| *other != host && it.op.contains(other.op));
        it.depth() > depth && !is_shared && facts::size_without_facts(it.op) <= most
    };
    [host].into_iter().chain(Loop::around(host.op).take_while(is_close)).take_while(is_plain).last()
}

impl NestGuard {
    /// Sets a copy of `root` aside, unless nothing about it could need testing.
    pub fn open(root: Loop, options: &Options) -> Option<Self> {
        let (ops, mut reader) = (loops::contents(root.op), options.reader(root.op));
        let stated = ops.iter().filter_map(|&op| Along::new(op)).collect_vec();
        let guards = stated.iter().filter_map(|fact| fact.guard).unique().collect_vec();
        let assumed = invariant_parts(&mut reader, root, guards);
        let is_constant =
            |it: Loop| reader.dimension(it).is_some_and(|it| it.is_of_known_length(&reader.graph));
        if assumed.is_empty() && stated.iter().filter_map(Along::host).all(is_constant) {
            return None;
        }

        let builder = Builder::before(root.op);
        let original = root.copy(builder, &root.header());
        remove_facts(&[original.op], options);
        for (number, it) in ops.into_iter().filter_map(Loop::new).enumerate() {
            it.op.set_attribute(LOOP_NUMBER, it.op.context().i64(number as i64));
        }

        let builder = Builder::before(original.op);
        let always = builder.integer(builder.context().integer_type(1), -1);
        // Where the nest would not have come to a loop, what is assumed of it may be poison.
        let parts = assumed.iter().map(|&part| emit::freeze(builder, part));
        let holds = parts
            .fold(always, |all, part| emit::binary(builder, machine::Operator::And, all, part));
        let types = root.op.results().into_iter().map(Value::ty).collect_vec();
        let after = Builder::before(root.op.next()?);
        let branch = Builder { location: builder.location, ..after }
            .op(OpKind::If, &[holds])
            .results(&types)
            .regions(2)
            .build();
        for (old, new) in root.op.results().into_iter().zip(branch.results()) {
            old.replace_with(new);
        }
        for (at, side) in [root, original].into_iter().enumerate() {
            open_region(branch, at, &[], OpKind::Yield).set_operands(&side.op.results());
        }
        let loops = loops::contents(original.op).into_iter().filter_map(Loop::new).collect();
        let reader = options.reader(original.op);
        Some(Self {
            original,
            branch,
            loops,
            reader,
            assumed,
            least_trips: BTreeMap::new(),
            most_trips: BTreeMap::new(),
            clipped: BTreeSet::new(),
            outer: None,
            is_split: false,
        })
    }

    /// Tells `reader` what holds wherever the copies run.
    pub fn assume(&self, reader: &mut Reader) {
        let always = reader.graph.bool(true);
        self.assumed.iter().for_each(|&value| reader.bind(value, always));
    }

    /// The number of `host`, if its length can be tested here. The borders of a nest are not worth
    /// giving up its interior for, so they only share a test that is made anyway.
    pub fn measurable(&mut self, host: Loop, is_border: bool) -> Option<usize> {
        let number = number_of(host.op)?;
        let dimension = self.reader.dimension(self.loops[number])?;
        let is_invariant = dimension.length_depth(&self.reader.graph) < self.original.depth();
        (is_invariant && (!is_border || self.least_trips.contains_key(&number))).then_some(number)
    }

    /// A loop is split, and pays from `trips` iterations on. It has a `number` if that is to be tested.
    ///
    /// What an outer loop gains depends on the lengths of the loops inside it, which the model only
    /// guesses. So unless one of those is tested, it must have `rows` iterations itself.
    pub fn add_split(&mut self, number: Option<usize>, trips: Option<i128>, rows: Option<i128>) {
        self.is_split = true;
        let Some(number) = number else { return };
        self.outer = rows.map(|rows| (number, rows));
        if let Some(trips) = trips {
            self.least_trips.entry(number).and_modify(|it| *it = trips.max(*it)).or_insert(trips);
        }
    }

    pub fn add_most(&mut self, number: usize, trips: i128) {
        self.most_trips.insert(number, trips);
    }

    pub fn add_clipped(&mut self, window: Op) {
        self.clipped.extend(number_of(window));
    }

    /// Erases the copies, and leaves the original in their place.
    pub fn revert(self) {
        let (copies, holds) = (self.copies(), self.branch.operand(0));
        self.branch.replace_with(&self.original.op.results());
        let inputs =
            copies.iter().copied().flat_map(inputs).chain(holds.definition()).collect_vec();
        copies.into_iter().rev().for_each(Op::erase);
        motion::erase_dead(inputs);
    }

    fn copies(&self) -> Vec<Op> {
        successors(self.original.op.next(), |op| op.next())
            .take_while(|&op| op != self.branch)
            .collect()
    }

    /// Puts the copies and the original behind their test. Gives the original, if it is needed.
    pub fn close(mut self) -> Option<Op> {
        let (original, branch, holds) = (self.original.op, self.branch, self.branch.operand(0));
        let copies = self.copies();
        copies.iter().flat_map(|op| op.walk()).for_each(|op| op.remove_attribute(LOOP_NUMBER));
        let [then, otherwise] =
            [0, 1].map(|at| branch.region(at).entry().expect("it has a body").terminator());
        let is_long = self.is_long();
        if !self.is_split || is_long.is_none() && self.assumed.is_empty() {
            branch.replace_with(&then.operands());
            original.erase();
            motion::erase_dead(holds.definition());
            return None;
        }

        let site = Site::before(original);
        let is_long =
            is_long.map(|id| Emitter::new(&mut self.reader, self.original).emit(id, &site));
        copies.into_iter().for_each(|op| op.move_before(then));
        original.move_before(otherwise);
        original.set_attribute(ORIGINAL, original.context().unit());
        loops::hide_test(branch);
        if let Some(is_long) = is_long.filter(|_| self.assumed.is_empty()) {
            branch.set_operand(0, is_long);
            motion::erase_dead(holds.definition());
        }
        sink(branch, then);
        if let Some(is_long) = is_long.filter(|_| !self.assumed.is_empty()) {
            test_first(branch, is_long);
        }
        Some(original)
    }

    /// The condition that every loop and every clipped window has a length that gains, unless it is
    /// a constant.
    fn is_long(&mut self) -> Option<Id> {
        let mut conditions = Vec::new();
        for (number, trips) in self.least_trips.clone().into_iter().chain(self.outer) {
            let dimension = self.reader.dimension(self.loops[number])?;
            if !dimension.is_of_known_length(&self.reader.graph) {
                conditions.extend(dimension.has_trips(&mut self.reader.graph, trips));
            }
        }
        for (&number, &trips) in &self.most_trips {
            let dimension = self.reader.dimension(self.loops[number])?;
            let is_too_long = dimension.has_trips(&mut self.reader.graph, trips);
            conditions.extend(is_too_long.map(|it| self.reader.graph.not(it)));
        }
        for &number in &self.clipped {
            let (dimension, depth) =
                (self.reader.dimension(self.loops[number]), self.original.depth());
            let graph = &mut self.reader.graph;
            let length = dimension.and_then(|it| windows::full_length(graph, &it));
            let room = length.filter(|it| it.depth(graph) < depth).and_then(|length| {
                length.scaled(-1).and_then(|it| it.offset(costs::WINDOW_SIDES[0])).ok()
            });
            conditions.extend(room.and_then(|it| it.is_not_negative(graph).ok()));
        }
        let is_long = self.reader.graph.all(conditions);
        self.reader.graph.as_bool(is_long).is_none().then_some(is_long)
    }
}

fn number_of(op: Op) -> Option<usize> {
    usize::try_from(op.attribute(LOOP_NUMBER)?.as_integer()?).ok()
}

/// The parts of conjunctions that are computed before `root`, and from no index.
fn invariant_parts(reader: &mut Reader, root: Loop, mut pending: Vec<Value>) -> Vec<Value> {
    let (mut parts, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some(value) = pending.pop() {
        let Some(id) = reader.read(value).filter(|_| seen.insert(value)) else { continue };
        if value.is_inside(root.op) || reader.graph.dependence(id).has_index() {
            pending.extend(value.defined_by(OpKind::AndI).into_iter().flat_map(Op::operands));
        } else if reader.graph.as_bool(id).is_none() {
            parts.push(value);
        }
    }
    parts
}

fn is_in(block: Block, op: Op) -> bool {
    successors(Some(op), |op| op.parent())
        .take_while(|op| op.parent().is_some())
        .any(|op| op.block() == block)
}

fn may_sink(op: Op, branch: Op) -> bool {
    // A division cannot be hoisted, but may well be made less often.
    let is_pure = motion::is_hoistable(op) || op.dialect() == Dialect::Arith;
    op.block() == branch.block() && (is_pure || op.is(OpKind::Search))
}

/// The operations whose results are used in `op`.
fn inputs(op: Op) -> impl Iterator<Item = Op> {
    op.walk().into_iter().flat_map(Op::operands).filter_map(Value::definition)
}

/// Moves into a region of `branch`, which `finish` ends, what only that region needs.
pub fn sink(branch: Op, finish: Op) {
    let block = finish.block();

    let mut pending = block
        .ops()
        .into_iter()
        .flat_map(inputs)
        .filter(|&op| may_sink(op, branch))
        .unique()
        .collect_vec();
    while let Some(op) = pending.pop() {
        let mut users = op.results().into_iter().flat_map(Value::uses);
        if may_sink(op, branch) && users.all(|(user, _)| is_in(block, user)) {
            op.move_before(block.first().expect("the block has a terminator"));
            pending.extend(inputs(op));
        }
    }
}

/// Makes `branch` take its second region, without computing its condition, unless `first` holds.
/// What the condition shares with the first region is handed on to it.
fn test_first(branch: Op, first: Value) {
    let (builder, condition) = (Builder::before(branch), branch.operand(0));
    let region = branch.region(0).entry().expect("it has a body");
    let is_in_region = |user: Op| is_in(region, user);

    // Each operation comes after its users.
    let (mut moved, mut pending) = (Vec::new(), Vec::from_iter(condition.definition()));
    let mut is_moved = FxHashSet::default();
    while let Some(op) = pending.pop() {
        let is_ours = |(user, _): (Op, usize)| {
            user == branch
                || is_in_region(user)
                || user.ancestors().chain([user]).any(|it| is_moved.contains(&it))
        };
        let is_integer = |value: Value| value.ty().integer_bits().is_some();
        if may_sink(op, branch)
            && op.result_count() == 1
            && op.result(0) != first
            && op.result(0).uses().into_iter().all(is_ours)
            && (is_integer(op.result(0)) || op.result(0).ty().float_bits().is_some())
            && is_moved.insert(op)
        {
            moved.push(op);
            pending.extend(inputs(op));
        }
    }

    let is_shared = |value: &Value| value.uses().iter().any(|it| is_in_region(it.0));
    let shared = moved.iter().map(|op| op.result(0)).filter(is_shared);
    let values = [condition].into_iter().chain(shared).collect_vec();
    let types = values.iter().map(|value| value.ty()).collect_vec();
    let lazy = builder.op(OpKind::If, &[first]).results(&types).regions(2).build();
    for (&old, new) in values.iter().zip(lazy.results()) {
        let uses = old.uses().into_iter().filter(|&(user, _)| user == branch || is_in_region(user));
        uses.for_each(|(user, at)| user.set_operand(at, new));
    }
    let [then, otherwise] = [0, 1].map(|at| open_region(lazy, at, &[], OpKind::Yield));
    moved.into_iter().rev().for_each(|op| op.move_before(then));
    then.set_operands(&values);
    let builder = Builder::before(otherwise);
    let zero = |ty: Type| match ty.float_bits() {
        Some(_) => builder.constant(Attribute::float(ty, 0.0), ty),
        None => builder.integer(ty, 0),
    };
    otherwise.set_operands(&types.into_iter().map(zero).collect_vec());
}
