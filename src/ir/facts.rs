//! The operations of the interval dialect that state facts: how they are built and taken apart.

use super::{
    emit::{Emitter, Site},
    loops::{self, Loop},
    motion,
    ops::{Dialect, OpKind},
    read::Reader,
    row::Role,
};
use crate::{
    condition::Id,
    machine::{Interval, ScalarType},
    mlir::{Builder, Op, Value},
    partition::{Cycle, Pattern},
};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

/// The values of pieces, as `interval.piecewise` numbers them.
pub const PIECES: [Option<bool>; 3] = [Some(false), Some(true), None];

/// Whether `op` is the identity on its first operand, and says something about it.
pub fn is_fact(op: Op) -> bool {
    op.role() == Role::Fact
}

/// `value` as it was before any fact was stated about it.
pub fn unwrapped(mut value: Value) -> Value {
    while let Some(fact) = value.definition().filter(|&op| is_fact(op)) {
        value = fact.operand(0);
    }
    value
}

/// An `interval.piecewise` or an `interval.equals`.
pub struct Along {
    pub condition: Value,
    pub index: Value,
    pub twin: Option<Value>,
    /// The cuts, then the period and the origin if there are any.
    pub positions: Vec<Value>,
    pub guard: Option<Value>,
    op: Op,
}

impl Along {
    pub fn new(op: Op) -> Option<Self> {
        let operands = op.operands();
        match op.kind() {
            OpKind::Equals => {
                let (twin, guard) = (Some(operands[1]), operands.get(3).copied());
                Some(Self {
                    condition: operands[0],
                    twin,
                    index: operands[2],
                    positions: Vec::new(),
                    guard,
                    op,
                })
            }
            OpKind::Piecewise => {
                let groups = op.operand_groups();
                let (positions, guard) = (groups[2..5].concat(), groups[5].first().copied());
                Some(Self {
                    condition: operands[0],
                    twin: None,
                    index: operands[1],
                    positions,
                    guard,
                    op,
                })
            }
            _ => None,
        }
    }

    /// The loop that the fact is along, if its index is still an induction variable.
    pub fn host(&self) -> Option<Loop> {
        let is_unsigned = self.op.attribute("unsignedIndex").is_some();
        Loop::of_index(self.index)
            .filter(|it| self.positions.is_empty() || it.is_unsigned() == is_unsigned)
    }

    /// The pattern of a piecewise fact. A twin applies everywhere, as a pattern of one piece.
    pub fn pattern(&self, reader: &mut Reader) -> Option<Pattern> {
        let Some(pieces) = self.op.attribute("pieces").filter(|_| self.twin.is_none()) else {
            return Some(Pattern::constant(true));
        };
        let pieces =
            pieces.as_integers()?.into_iter().map(|piece| PIECES[piece as usize]).collect_vec();
        let is_unsigned = self.op.attribute("unsignedIndex").is_some();
        let read = |value: &Value| {
            let id = reader.read(*value)?;
            if is_unsigned && value.ty() == self.index.ty() {
                reader.graph.as_unsigned(id).ok()
            } else {
                Some(id)
            }
        };
        let mut cuts: Vec<_> = self.positions.iter().map(read).collect::<Option<_>>()?;
        let cycle = cuts
            .drain(pieces.len() - 1..)
            .collect_tuple()
            .map(|(period, origin)| Cycle { period, origin });
        Some(Pattern { cycle, cuts, pieces })
    }
}

/// States facts along one loop.
pub struct Annotator<'a> {
    pub emitter: Emitter<'a>,
    host: Loop,
}

impl<'a> Annotator<'a> {
    pub fn new(reader: &'a mut Reader, host: Loop) -> Self {
        Self { emitter: Emitter::new(reader, host), host }
    }

    pub fn piecewise(
        &mut self,
        site: &Site,
        condition: Value,
        pattern: &Pattern,
        guard: Id,
    ) -> Value {
        let (context, index) = (site.op.context(), self.host.index());
        let cycle = pattern.cycle.into_iter().flat_map(|cycle| [cycle.period, cycle.origin]);
        let positions = pattern.cuts.iter().copied().chain(cycle).collect_vec();

        // Positions have the index's own type if they fit it, as signed.
        let reader = &self.emitter.reader;
        let own = reader.type_of(index.ty()).expect("the index has been read");
        let values = positions
            .iter()
            .fold(Interval::point(0), |all, &id| all.hull(reader.graph.interval(id)));
        let wider = [64, 128]
            .into_iter()
            .find(|&bits| bits > own.bits() && values.fits(ScalarType::Int(bits)));
        let ty = wider
            .filter(|_| !values.fits(own))
            .map_or(index.ty(), |bits| context.integer_type(bits));
        let is_negative = self.host.is_unsigned() && values.lo < 0 && ty == index.ty();
        let ty = if is_negative { context.integer_type(wider.unwrap_or(128)) } else { ty };

        let positions =
            positions.into_iter().map(|id| self.emitter.emit_as(id, ty, site)).collect_vec();
        let (cuts, cycle) = positions.split_at(pattern.cuts.len());
        let (period, origin) = cycle.split_at(cycle.len() / 2);
        let guard = self.guard(site, guard);
        let pieces = pattern
            .pieces
            .iter()
            .filter_map(|piece| PIECES.iter().position(|other| other == piece));
        let mut draft = (site.builder().op(OpKind::Piecewise, &[]))
            .operand_groups(&[&[condition], &[index], cuts, period, origin, guard.as_slice()])
            .attribute("pieces", context.i8_array(&pieces.map(|piece| piece as i8).collect_vec()));
        if self.host.is_unsigned() {
            draft = draft.attribute("unsignedIndex", context.unit());
        }
        draft.value(condition.ty())
    }

    pub fn equals(&mut self, site: &Site, condition: Value, twin: Value, guard: Id) -> Value {
        let operands =
            [condition, twin, self.host.index()].into_iter().chain(self.guard(site, guard));
        site.builder().op(OpKind::Equals, &operands.collect_vec()).value(condition.ty())
    }

    fn guard(&mut self, site: &Site, guard: Id) -> Option<Value> {
        (self.emitter.reader.graph.as_bool(guard) != Some(true))
            .then(|| self.emitter.emit(guard, site))
    }
}

/// Tells all users of `value`, a result, that it equals the first of `arms` where `condition`
/// holds, and the second elsewhere. Gives what they use now.
pub fn choose(value: Value, condition: Value, arms: [Value; 2]) -> Value {
    wrap(value, |next| {
        let builder = Builder { location: value.location(), ..Builder::before(next) };
        builder.op(OpKind::Choice, &[value, condition, arms[0], arms[1]]).value(value.ty())
    })
}

/// Gives the users of `value`, a result, a fact about it instead. `state` builds that before the
/// operation that it is given.
pub fn wrap(value: Value, state: impl FnOnce(Op) -> Value) -> Value {
    let next = value.definition().and_then(Op::next).expect("a terminator follows the result");
    let uses = value.uses();
    let fact = state(next);
    uses.into_iter().for_each(|(user, at)| user.set_operand(at, fact));
    fact
}

/// States, at the start of each region of `branch`, the condition under which it runs.
pub fn assume_in_regions(branch: Op, conditions: &[Value]) {
    for (region, &condition) in branch.regions().zip(conditions) {
        let first = region.entry().and_then(|block| block.first()).expect("the region has a body");
        Builder::before(first).op(OpKind::Assume, &[condition]).build();
    }
}

/// Each fact about a condition in `root`, with the test that the condition belongs to: the
/// operation that a choice or an assumption ties it to, or else the one that computes it.
pub fn subjects(root: Op) -> Vec<(Op, Option<Op>)> {
    let (ops, mut tied) = (loops::contents(root), FxHashMap::default());
    for &op in &ops {
        let (condition, test) = match op.kind() {
            OpKind::Choice | OpKind::Equals => {
                (op.operand(1), unwrapped(op.operand(0)).definition())
            }
            OpKind::Assume => (op.operand(0), op.parent()),
            OpKind::Fits => (op.operand(2), op.result(0).uses().first().map(|&(user, _)| user)),
            _ => continue,
        };
        let mut pending = vec![condition];
        while let Some(part) = pending.pop().map(Value::definition) {
            let Some(part) = part.filter(|&part| is_fact(part) || is_connective(part)) else {
                continue;
            };
            if tied.insert(part, test).is_none() {
                pending.extend(part.operands().into_iter().take(if is_fact(part) { 1 } else { 2 }));
            }
        }
    }
    let subject = |fact: Op| {
        let own =
            tied.get(&fact).copied().unwrap_or_else(|| unwrapped(fact.operand(0)).definition());
        // The twin of an exposed condition belongs to what that condition is tied to.
        own.map(|test| tied.get(&test).copied().flatten().unwrap_or(test))
    };
    let facts = ops
        .into_iter()
        .filter(|&op| is_fact(op) && !matches!(op.kind(), OpKind::Choice | OpKind::Fits));
    facts.map(|fact| (fact, subject(fact))).collect()
}

/// Whether `op` joins two conditions, or negates one.
pub fn is_connective(op: Op) -> bool {
    matches!(op.kind(), OpKind::AndI | OpKind::OrI | OpKind::XOrI)
        && op.result(0).ty().integer_bits() == Some(1)
}

/// Whether a condition serves only to build the twin of an `interval.equals`.
pub fn is_in_twin(value: Value) -> bool {
    let serves = |(user, at): (Op, usize)| {
        if is_connective(user) {
            is_in_twin(user.result(0))
        } else {
            user.is(OpKind::Equals) && at == 1
        }
    };
    value.is_used() && value.uses().into_iter().all(serves)
}

/// The number of operations that `nest` would have if its annotations were removed.
pub fn size_without_facts(nest: Op) -> usize {
    let (mut used, mut size) = (FxHashSet::default(), 0);
    for op in loops::contents(nest)
        .into_iter()
        .rev()
        .filter(|op| !op.ancestors().any(|outer| outer.dialect() == Dialect::Interval))
    {
        let is_needed = op.result_count() == 0
            || op == nest
            || op.results().iter().any(|result| used.contains(result));
        if is_needed && is_fact(op) {
            used.insert(op.operand(0));
        } else if !matches!(op.role(), Role::Fact | Role::Note)
            && (is_needed || motion::has_effect(op))
        {
            used.extend(op.operands());
            size += 1;
        }
    }
    size
}
