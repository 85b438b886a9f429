//! Splits a nest by its `interval.boxes` facts, one condition after another.
//!
//! Each copy is left with a piecewise fact of one piece, which the rest of `--interval-lower`
//! turns into a body without the test, or with an assertion under `check=true`.

use super::{
    Boxes, accesses,
    narrow::{self, can_narrow, narrow},
};
use crate::{
    condition::{Dependence, Id, Variable},
    ir::{
        emit::Site,
        facts::{self, Along, Annotator},
        loops::{self, Loop},
        marks, motion,
        ops::{Dialect, OpKind},
        read::Reader,
    },
    machine::ScalarType,
    mlir::{Builder, Op, Value},
    partition::{
        Pattern,
        boxes::{BandLoop, Cell, Cuboid, Dependences, Replacement, Schedule},
    },
    split::{
        Options,
        ledger::Ledger,
        report::{Note, Reason},
    },
};
use itertools::Itertools;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// A schedule, and the loops down to the innermost axis, which it replaces.
pub struct Scheduled {
    pub band: Vec<Loop>,
    pub schedule: Schedule,
}

/// Removes every `interval.boxes` from `nest`, which may grow to `growth` times its size.
pub fn lower(nest: Op, growth: usize, options: &Options, ledger: &mut Ledger) {
    let facts_in = |op| loops::contents(op).into_iter().filter(|op| op.is(OpKind::Boxes));
    let mut pending: VecDeque<Op> = facts_in(nest).collect();
    if pending.is_empty() {
        return;
    }
    let index_bits = options.index_bits(nest);
    let mut spare = facts::size_without_facts(nest).saturating_mul(growth.saturating_sub(1));
    while let Some(fact) = pending.pop_front() {
        let Some(boxes) = (!fact.is_erased()).then(|| Boxes::new(fact)).flatten() else { continue };
        // One condition may not use up the budget while others wait.
        let share = if pending.iter().all(|op| op.is_erased()) { spare } else { spare / 2 };
        let Some(Scheduled { band, schedule }) = plan(&boxes, share, index_bits) else {
            if loops_to_last_axis(&boxes).is_none() {
                ledger.refuse(fact.location(), Reason::BadAxes);
            }
            fact.replace_with(&[fact.operand(0)]);
            continue;
        };
        report(&boxes, &schedule, ledger);
        spare = spare.saturating_sub(schedule.size.saturating_sub(size(band[0])));
        let copies = expand(&band, fact, &schedule.body, index_bits);
        pending.extend(copies.into_iter().flat_map(facts_in));
    }
}

/// How to run the boxes in at most `spare` more operations, unless the fact is of no use.
///
/// A box spans the outer loops that the condition does not depend on too, as far as the
/// dependences let each box have its own nest.
pub fn plan(boxes: &Boxes, spare: usize, index_bits: u32) -> Option<Scheduled> {
    let (loops, first_axis) = loops_to_last_axis(boxes)?;
    let mut reader = Reader::new(index_bits);
    let condition = reader.graph.variable(Variable::new(ScalarType::BOOL, Dependence::FACT));
    reader.bind(boxes.op.result(0), condition);
    bind_settled(&mut reader, loops[0].op);
    let is_reached = accesses::guard(&mut reader, boxes.op, loops[0].op);
    if reader.graph.as_bool(is_reached) == Some(false) {
        return None;
    }

    let mut plan = |first: usize| {
        let schedule = schedule(&mut reader, boxes, &loops[first..], condition, spare)?;
        Some(Scheduled { band: loops[first..].into(), schedule })
    };
    let wider = (0..first_axis).filter(|&first| accesses::is_perfect(&loops[first..]));
    let is_complete =
        |Scheduled { schedule, .. }: &Scheduled| schedule.is_reordered && !schedule.is_cut_short;
    wider.filter_map(&mut plan).find(is_complete).or_else(|| plan(first_axis))
}

/// `condition` is the variable that the result of the fact reads as.
fn schedule(
    reader: &mut Reader,
    boxes: &Boxes,
    band: &[Loop],
    condition: Id,
    spare: usize,
) -> Option<Schedule> {
    let axes: Vec<Id> =
        band.iter().map(|&it| Some(reader.dimension(it)?.index)).collect::<Option<_>>()?;
    let test = only_for(boxes.op, band[0]);
    let level = |(&it, &index): (&Loop, &Id)| BandLoop {
        range: reader.graph.interval(index),
        size: size(it),
        decided_size: size(it) - test.iter().filter(|&&op| it.op.contains(op)).count(),
        bounds_size: narrow::size(it),
    };
    let levels = band.iter().zip(&axes).map(level).collect_vec();
    let in_band = |piece: &Cell| {
        let side = |(it, level): (&Loop, &BandLoop)| {
            let axis = boxes.indices.iter().position(|&index| index == it.index());
            axis.map_or(level.range, |axis| piece.cuboid.0[axis])
        };
        Cell { cuboid: Cuboid(band.iter().zip(&levels).map(side).collect()), ..*piece }
    };
    let stated = boxes.pieces.iter().map(in_band).collect_vec();

    let may_reorder = accesses::is_perfect(band) && band[0].may_split();
    let conflicts = may_reorder.then(|| accesses::conflicts(reader, band, &axes));
    let is_independent =
        |it: &Loop| !it.is_sequential() || it.op.attribute(marks::INDEPENDENT).is_some();
    let dependences = conflicts.map(|conflicts| Dependences {
        graph: &reader.graph,
        axes: &axes,
        condition,
        conflicts,
        independent: band.iter().map(is_independent).collect(),
    });
    let max_size = levels[0].size.saturating_add(spare);
    Some(Schedule::plan(&levels, &stated, dependences.as_ref(), max_size))
}

/// The loops from the top of the nest to the innermost axis, and the position of the outermost.
fn loops_to_last_axis(boxes: &Boxes) -> Option<(Vec<Loop>, usize)> {
    let is_axis = |it: &Loop| boxes.indices.contains(&it.index());
    let mut loops = Loop::around(boxes.op).skip_while(|it| !is_axis(it)).collect_vec();
    loops.reverse();
    let first_axis = loops.iter().position(is_axis)?;
    let axes = loops.iter().filter(|&it| is_axis(it) && can_narrow(*it));
    let is_readable = !loops::is_too_deep(loops[0].op);
    (axes.count() == boxes.indices.len() && is_readable).then_some((loops, first_axis))
}

/// Makes the conditions that earlier boxes have settled read as their values.
fn bind_settled(reader: &mut Reader, root: Op) {
    for op in loops::contents(root) {
        let along = Along::new(op).filter(|along| along.twin.is_none() && along.guard.is_none());
        if let Some(along) = along.filter(|along| along.positions.is_empty())
            && let Some(value) = along.pattern(reader).and_then(|pattern| pattern.as_constant())
        {
            let value = reader.graph.bool(value);
            reader.bind(op.result(0), value);
        }
    }
}

fn size(it: Loop) -> usize {
    it.op.walk().into_iter().filter(|op| op.dialect() != Dialect::Interval).count()
}

/// The operations in a loop that serve only to compute the condition of `fact`.
fn only_for(fact: Op, it: Loop) -> Vec<Op> {
    let mut dead = FxHashSet::from_iter([fact]);
    let is_dead = |&op: &Op| {
        let mut users = op.results().into_iter().flat_map(Value::uses).peekable();
        let is_unused = users.peek().is_some() && users.all(|(user, _)| dead.contains(&user));
        is_unused
            && op.dialect() != Dialect::Interval
            && motion::is_hoistable(op)
            && dead.insert(op)
    };
    it.op.walk().into_iter().rev().filter(is_dead).collect()
}

fn report(boxes: &Boxes, schedule: &Schedule, ledger: &mut Ledger) {
    let (count, location) = (schedule.pieces.len(), boxes.op.location());
    if count > 1 {
        ledger.report.is_split = true;
        ledger.note(location, Note::BoxesRan { count, is_reordered: schedule.is_reordered });
    }
    if schedule.is_cut_short {
        ledger.note(location, Note::BoxesCutShort);
    }
}

/// Puts `body` in the place of the first loop of `band`, which holds `fact`. Gives the copies.
fn expand(band: &[Loop], fact: Op, body: &Replacement, index_bits: u32) -> Vec<Op> {
    let copies = match body {
        Replacement::Copies(copies) => copies,
        Replacement::Whole(value) => {
            settle(fact, *value, index_bits);
            return Vec::new();
        }
    };
    let (it, inner) = (band[0], &band[1..]);
    if let [(side, body)] = &copies[..] {
        narrow(it, *side, index_bits);
        return expand(inner, fact, body, index_bits);
    }
    let ops = it.op.walk();
    let position = |op: Op| ops.iter().position(|&other| other == op).expect("it is in the loop");
    let (mut header, mut made) = (it.header(), Vec::new());
    for (side, body) in copies {
        let copy = it.copy(Builder::before(it.op), &header);
        let twins = copy.op.walk();
        let inner = inner.iter().map(|&it| Loop { op: twins[position(it.op)], ..it }).collect_vec();
        narrow(copy, *side, index_bits);
        expand(&inner, twins[position(fact)], body, index_bits);
        header.inits = copy.op.results();
        made.push(copy.op);
    }
    motion::replace(it.op, &header.inits);
    made
}

fn settle(fact: Op, value: Option<bool>, index_bits: u32) {
    let condition = fact.operand(0);
    let host = fact.operands().into_iter().filter_map(Loop::of_index).max_by_key(|it| it.depth());
    let settled = value.zip(host).map_or(condition, |(value, host)| {
        let mut reader = Reader::new(index_bits);
        let (always, pattern) = (reader.graph.bool(true), Pattern::constant(value));
        Annotator::new(&mut reader, host).piecewise(
            &Site::before(fact),
            condition,
            &pattern,
            always,
        )
    });
    fact.replace_with(&[settled]);
}
