//! Finds the conditions of a nest, and states their boxes.
//!
//! A condition is taken whole, as the paper takes it, with the branches that compute it. Only if
//! it also depends on something other than indices are its parts taken one by one.

use super::{Boxes, estimate, narrow::can_narrow};
use crate::{
    condition::{Graph, Id, MAX_DEPTH},
    ir::{
        facts, kinds,
        loops::{self, Loop},
        ops::Dialect,
        read::Reader,
    },
    machine::Interval,
    mlir::{Builder, Op, Value},
    partition::boxes::{self, Cell, Cuboid, Oracle, decided_share},
    plan::costs,
    split::{
        Options,
        annotate::Found,
        ledger::Ledger,
        report::{Note, Reason},
    },
};
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// The largest condition that is partitioned, in operations.
const MAX_SIZE: usize = 512;
/// The most conditions of one nest that are partitioned.
const MAX_CONDITIONS: usize = 256;

struct Partition {
    indices: Vec<Value>,
    pieces: Vec<Cell>,
}

/// Annotates one nest, and says whether there was anything to state.
pub fn annotate(nest: Op, options: &Options, ledger: &mut Ledger) -> bool {
    let ops = loops::contents(nest);
    if loops::is_too_deep(nest) {
        ledger.note(nest.location(), Note::TooDeep { most: MAX_DEPTH });
        return false;
    }
    let axes = ops.iter().filter_map(|&op| Loop::new(op)).filter(|&it| can_narrow(it));
    let axes = axes.map(|it| it.op).collect();
    let reader = options.reader(nest);
    let mut finder = Finder { reader, options, ledger, axes, tried: 0, stated: 0 };
    // The operations that serve only conditions that are stated whole. Users are seen first.
    let mut covered = FxHashSet::default();
    let mut pending = vec![nest];
    while let Some(op) = pending.pop() {
        if !op.may_be_isolated() {
            pending.extend(op.children());
        }
        let mut users = op.results().into_iter().flat_map(Value::uses);
        let is_covered = op.result_count() > 0
            && users.all(|(user, _)| covered.contains(&user) || yields_to(user, &covered))
            && op.is_memory_effect_free();
        if is_covered || finder.visit(op) {
            covered.insert(op);
        }
    }
    if finder.tried > MAX_CONDITIONS {
        finder.ledger.note(nest.location(), Note::TooManyConditions { most: MAX_CONDITIONS });
    }
    finder.stated > 0
}

fn yields_to(user: Op, covered: &FxHashSet<Op>) -> bool {
    user.next().is_none() && user.parent().is_some_and(|parent| covered.contains(&parent))
}

/// The values of an index that are partitioned, and those that it is likely to take.
fn sides(graph: &Graph, it: Loop, index: Id) -> (Interval, Interval) {
    let range = graph.interval(index);
    if let Some(estimated) = estimate(it).and_then(|estimate| estimate.intersect(range)) {
        return (estimated, estimated);
    }
    // A run-time bound is seldom near the end of its type.
    let unless_open =
        |end: i128, usual: i128| if end.abs() < costs::OPEN_END { end } else { usual };
    let ends = [unless_open(range.lo, 0), unless_open(range.hi, costs::USUAL_BOUND)];
    let likely = Interval::point(ends[0]).hull(Interval::point(ends[1])).intersect(range);
    let bounds = graph.as_variable(index).and_then(|variable| variable.bounds);
    let is_constant =
        bounds.is_some_and(|(lower, upper)| graph.as_int(lower).and(graph.as_int(upper)).is_some());
    (range, likely.filter(|_| !is_constant).unwrap_or(range))
}

struct Finder<'a> {
    reader: Reader,
    options: &'a Options,
    ledger: &'a mut Ledger,
    /// The loops whose indices can be axes.
    axes: FxHashSet<Op>,
    tried: usize,
    stated: usize,
}

impl Finder<'_> {
    /// States the conditions of `op`, and says whether that leaves nothing to say of its operands.
    fn visit(&mut self, op: Op) -> bool {
        let Some(it) = Loop::around(op).next() else { return false };
        if kinds::of(op).is_some_and(|kind| kind.is_vector()) {
            self.ledger.keep_test(op.location(), Reason::NeedsCuts);
            return false;
        }
        let is_condition = |result: &Value| result.ty().integer_bits() == Some(1);
        let result = op.results().into_iter().exactly_one().ok().filter(is_condition);
        let Some(result) = result.filter(|_| !loops::is_skipped(op)) else {
            if let Some(test) = kinds::is_comparing(op)
                .then(|| Found::read(&mut self.reader, op, 0, self.ledger))
                .flatten()
            {
                self.state_hidden(&test, it);
            }
            return false;
        };
        let Some(condition) = self.reader.read(result) else { return false };
        let graph = &self.reader.graph;
        let is_index = |&id: &Id| self.axis(id).is_some();
        let is_whole = graph.variables_in([condition]).iter().all(is_index);
        let is_constant = op.operands().iter().all(|operand| operand.as_constant().is_some());
        if is_constant
            || !(kinds::is_comparing(op) || is_whole && op.dialect() != Dialect::Interval)
        {
            return false;
        }
        let Some(partition) = self.partition(op, condition) else { return false };
        self.state(result, &partition);
        is_whole && op.is_memory_effect_free()
    }

    /// A minimum, a switch or an `affine.if` gets comparisons beside it, for facts to be about.
    fn state_hidden(&mut self, test: &Found, it: Loop) {
        let partitions = test.tests.iter().map(|part| self.partition(test.op, part.condition));
        let partitions = partitions.collect_vec();
        if partitions.iter().any(Option::is_some) {
            let conditions = test.expose(&mut self.reader, it);
            for (condition, partition) in conditions.into_iter().zip(partitions) {
                partition.inspect(|partition| self.state(condition, partition));
            }
        }
    }

    /// The loop whose index is `variable`, if it can be an axis.
    fn axis(&self, variable: Id) -> Option<Loop> {
        Loop::of_index(self.reader.source(variable)?.value())
            .filter(|it| self.axes.contains(&it.op))
    }

    fn partition(&mut self, op: Op, condition: Id) -> Option<Partition> {
        let variables = self.reader.graph.variables_in([condition]);
        let loops = variables.iter().filter_map(|&id| self.axis(id));
        let mut loops = loops.filter(|it| it.op.contains(op)).collect_vec();
        if variables.is_empty() {
            loops.extend(Loop::around(op).find(|it| self.axes.contains(&it.op)));
        }
        loops.sort_by_key(|it| it.depth());
        let axes: Vec<Id> = loops
            .iter()
            .map(|&it| Some(self.reader.dimension(it)?.index))
            .collect::<Option<_>>()?;
        let graph = &self.reader.graph;
        if axes.is_empty() {
            if graph.depth(condition) > 0 {
                self.ledger.keep_test(op.location(), Reason::NoAxis);
            }
            return None;
        } else if graph.size([condition]) > MAX_SIZE {
            self.ledger.keep_test(op.location(), Reason::TooLargeForBoxes { most: MAX_SIZE });
            return None;
        }
        self.tried += 1;
        if self.tried > MAX_CONDITIONS {
            return None;
        }

        let (domain, likely): (Vec<_>, Vec<_>) =
            loops.iter().zip(&axes).map(|(&it, &index)| sides(graph, it, index)).unzip();
        let oracle = Oracle::new(graph, condition, &axes);
        let oracle = if self.options.egg { oracle.with_equal_forms() } else { oracle };
        let pieces = boxes::partition(&oracle, &Cuboid(domain), self.options.max_boxes);
        let (count, share) = (pieces.len(), decided_share(&pieces, &Cuboid(likely)));
        self.ledger.note(op.location(), Note::BoxesDecide { count, share });
        if share < costs::LEAST_DECIDED {
            self.ledger.keep_test(op.location(), Reason::BoxesDecideLittle);
            return None;
        }
        Some(Partition { indices: loops.into_iter().map(Loop::index).collect(), pieces })
    }

    /// Wraps `condition` in a fact, for all its users.
    fn state(&mut self, condition: Value, partition: &Partition) {
        facts::wrap(condition, |next| {
            let builder = Builder { location: condition.location(), ..Builder::before(next) };
            Boxes::build(builder, condition, &partition.indices, &partition.pieces)
        });
        self.stated += 1;
    }
}
