//! For how many iterations something stays true of values that move along lines.
//!
//! Distances are unsigned and have the type of the values, so nothing here overflows. A count may
//! be too small, which only ends a run early.

use super::Line;
use crate::{
    condition::{Graph, Id},
    machine::{Operator, ScalarType},
};

/// Builds unsigned counts of one type, which is at least as wide as the values.
pub struct Limits<'a> {
    pub graph: &'a mut Graph,
    pub count: ScalarType,
}

impl Limits<'_> {
    /// The number of `k` with `k * pace < room`.
    pub fn before(&mut self, room: Id, pace: Id) -> Id {
        let ty = self.graph.ty(room);
        if self.graph.as_int(pace) == Some(1) {
            return self.widen(room);
        }
        let [zero, one] = [0, 1].map(|value| self.graph.int(ty, value));
        let (is_full, last) = (
            self.graph.apply(Operator::Eq, &[room, zero]),
            self.graph.apply(Operator::Sub, &[room, one]),
        );
        let (none, some) = (self.graph.int(self.count, 0), self.up_to(last, pace));
        self.graph.select(is_full, none, some)
    }

    /// The number of `k` with `k * pace <= room`.
    fn up_to(&mut self, room: Id, pace: Id) -> Id {
        let [one, most, endless] = [1, -2, -1].map(|value| self.graph.int(self.count, value));
        let zero = self.graph.int(self.graph.ty(pace), 0);
        let last = self.graph.apply(Operator::DivU, &[room, pace]);
        let last = self.widen(last);
        let last = self.least(last, most);
        let (stands, count) = (
            self.graph.apply(Operator::Eq, &[pace, zero]),
            self.graph.apply(Operator::Add, &[last, one]),
        );
        self.graph.select(stands, endless, count)
    }

    /// For a line that starts in `0..=top`: until it leaves.
    pub fn within(&mut self, Line { start, slope }: Line, top: Id) -> Id {
        let (falls, pace) = self.direction(slope);
        let headroom = self.graph.apply(Operator::Sub, &[top, start]);
        let room = self.graph.select(falls, start, headroom);
        self.up_to(room, pace)
    }

    pub fn without_wrap(&mut self, line: Line, is_unsigned: bool) -> Id {
        let ty = self.graph.ty(line.start);
        let (least, top) = (if is_unsigned { 0 } else { ty.least() }, self.graph.int(ty, -1));
        let least = self.graph.int(ty, least);
        let start = self.graph.apply(Operator::Sub, &[line.start, least]);
        self.within(Line { start, ..line }, top)
    }

    /// Until two lines meet.
    pub fn apart(&mut self, a: Line, b: Line) -> Id {
        let slope = self.graph.apply(Operator::Sub, &[a.slope, b.slope]);
        let (falls, pace) = self.direction(slope);
        let [above, below] = [[a.start, b.start], [b.start, a.start]]
            .map(|ends| self.graph.apply(Operator::Sub, &ends));
        let room = self.graph.select(falls, above, below);
        self.before(room, pace)
    }

    /// While `a < b`, if neither wraps.
    pub fn below(&mut self, a: Line, b: Line, is_unsigned: bool) -> Id {
        let max = if is_unsigned { Operator::MaxU } else { Operator::Max };
        let end = self.graph.apply(max, &[a.start, b.start]);
        let (room, pace) = (self.graph.apply(Operator::Sub, &[end, a.start]), self.closing(a, b));
        self.before(room, pace)
    }

    /// While `a <= b`, if that holds at the start and neither wraps.
    pub fn at_most(&mut self, a: Line, b: Line) -> Id {
        let (room, pace) =
            (self.graph.apply(Operator::Sub, &[b.start, a.start]), self.closing(a, b));
        self.up_to(room, pace)
    }

    /// The lesser of two unsigned values.
    pub fn least(&mut self, a: Id, b: Id) -> Id {
        let ty = self.graph.ty(a);
        match [a, b].map(|id| self.graph.interval(id).unsigned(ty)) {
            [Some(x), Some(y)] if x.hi <= y.lo => a,
            [Some(x), Some(y)] if y.hi <= x.lo => b,
            _ => self.graph.apply(Operator::MinU, &[a, b]),
        }
    }

    pub fn widen(&mut self, value: Id) -> Id {
        self.graph.resize(Operator::ExtendU, value, self.count)
    }

    /// By how much `a` gains on `b` in each iteration, or zero.
    fn closing(&mut self, a: Line, b: Line) -> Id {
        let faster = self.graph.apply(Operator::Max, &[a.slope, b.slope]);
        self.graph.apply(Operator::Sub, &[faster, b.slope])
    }

    /// Whether a slope is negative, and its size.
    fn direction(&mut self, slope: Id) -> (Id, Id) {
        let zero = self.graph.int(self.graph.ty(slope), 0);
        let (falls, negated) = (
            self.graph.apply(Operator::Lt, &[slope, zero]),
            self.graph.apply(Operator::Sub, &[zero, slope]),
        );
        (falls, self.graph.select(falls, negated, slope))
    }
}
