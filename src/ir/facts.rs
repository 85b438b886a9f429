//! The operations of the interval dialect that state facts: how they are built and taken apart.

use super::{
    emit::{Emitter, Site},
    loops::Loop,
    read::Reader,
};
use crate::{
    condition::Id,
    machine::{Interval, Type},
    mlir::{Builder, Op, Value},
    partition::{Cycle, Pattern},
};
use itertools::Itertools;

/// On the outermost loop of a nest: the `max-growth` that its facts were stated for.
pub const MAX_GROWTH: &str = "interval.max_growth";

/// The values of pieces, as `interval.piecewise` numbers them.
pub const PIECES: [Option<bool>; 3] = [Some(false), Some(true), None];

/// Whether `op` is the identity on its first operand, and says something about it.
pub fn is_fact(op: Op) -> bool {
    op.dialect() == "interval"
        && !matches!(op.name(), "interval.search" | "interval.yield" | "interval.assume")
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
        match op.name() {
            "interval.equals" => {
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
            "interval.piecewise" => {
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
        let wider =
            [64, 128].into_iter().find(|&bits| bits > own.bits() && values.fits(Type::Int(bits)));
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
        let mut draft = (site.builder().op("interval.piecewise", &[]))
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
        site.builder().op("interval.equals", &operands.collect_vec()).value(condition.ty())
    }

    fn guard(&mut self, site: &Site, guard: Id) -> Option<Value> {
        (self.emitter.reader.graph.as_bool(guard) != Some(true))
            .then(|| self.emitter.emit(guard, site))
    }
}

pub fn choice(
    builder: Builder,
    value: Value,
    condition: Value,
    [if_true, if_false]: [Value; 2],
) -> Value {
    builder.op("interval.choice", &[value, condition, if_true, if_false]).value(value.ty())
}

pub fn assume(builder: Builder, condition: Value) {
    builder.op("interval.assume", &[condition]).build();
}
