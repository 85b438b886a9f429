//! Reads expressions as lines in the number of the iteration.
//!
//! Sums and multiples of lines are lines however they wrap. Anything else is one for a while: an
//! extension until its operand wraps, a quotient or a remainder until the end of the row, a mask
//! until a bit that it keeps or drops would change. Each of those limits the run.

use super::{Line, survey::Survey};
use crate::{
    condition::{Id, Node},
    machine::{Operator, ScalarType},
    plan::costs,
};

impl Survey<'_> {
    pub fn line(&mut self, id: Id) -> Option<Line> {
        self.spend()?;
        if let Some(value) = self.known(id).filter(|_| self.it.graph.ty(id) == ScalarType::BOOL) {
            let value = self.graph().bool(value);
            return Some(self.fixed(value));
        } else if self.it.graph.depth(id) == 0 {
            return Some(self.fixed(id));
        } else if let Some(&line) = self.found.lines.get(&id) {
            return Some(line);
        }
        let node = self.it.graph[id];
        let line = match node.op() {
            _ if node.ty == ScalarType::BOOL => {
                let value = self.truth(id)?;
                let value = self.graph().bool(value);
                self.fixed(value)
            }
            None if self.reads_data(id) => return None,
            None => Line { start: id, slope: self.step(id)?.slope },
            Some(Operator::Select) => self.selection(node)?,
            Some(op) => {
                let operands = node.operands().iter().map(|&operand| self.line(operand));
                let lines: Vec<_> = operands.collect::<Option<_>>()?;
                self.operation(id, op, &lines)?
            }
        };
        self.found.lines.insert(id, line);
        Some(line)
    }

    /// The value that `id` has throughout the run.
    pub fn steady(&mut self, id: Id) -> Option<Id> {
        self.line(id).filter(|&line| self.is_steady(line)).map(|line| line.start)
    }

    /// The same for a condition, without assuming what that value is.
    pub fn steady_parts(&mut self, condition: Id) -> Option<Id> {
        self.spend()?;
        let mut node = self.it.graph[condition];
        if self.it.graph.depth(condition) == 0 {
            return Some(condition);
        } else if node.op().is_none() {
            // A flag has no slope, so it is steady if it has a step at all.
            (!self.reads_data(condition)).then_some(())?;
            return self.step(condition).map(|_| condition);
        }
        for operand in node.operands_mut() {
            let is_flag = self.it.graph.ty(*operand) == ScalarType::BOOL;
            *operand = if is_flag { self.steady_parts(*operand) } else { self.steady(*operand) }?;
        }
        Some(self.graph().add(node))
    }

    pub fn is_steady(&self, line: Line) -> bool {
        self.it.graph.as_int(line.slope) == Some(0)
    }

    fn fixed(&mut self, start: Id) -> Line {
        let ty = self.it.graph.ty(start);
        Line { start, slope: self.graph().int(ty, 0) }
    }

    fn selection(&mut self, node: Node) -> Option<Line> {
        let &[condition, a, b] = node.operands() else { return None };
        if self.it.graph.depth(condition) > 0 || self.known(condition).is_some() {
            let arm = if self.truth(condition)? { a } else { b };
            return self.line(arm);
        }
        let (a, b) = (self.line(a)?, self.line(b)?);
        let [start, slope] = [(a.start, b.start), (a.slope, b.slope)]
            .map(|(a, b)| self.graph().select(condition, a, b));
        Some(Line { start, slope })
    }

    fn operation(&mut self, id: Id, op: Operator, lines: &[Line]) -> Option<Line> {
        use Operator::*;
        let (ty, graph) = (self.it.graph.ty(id), &mut self.it.graph);
        let (a, b) = (lines[0], lines[lines.len() - 1]);
        let start = match lines {
            [_] if op.is_cast() => graph.cast(op, a.start, ty),
            [_] => graph.apply(op, &[a.start]),
            _ => graph.apply(op, &[a.start, b.start]),
        };
        let (a, b) = if op.is_commutative() && self.is_steady(a) { (b, a) } else { (a, b) };
        let (by_steady, graph) = (self.is_steady(b), &mut self.it.graph);
        let slope = match op {
            _ if by_steady && graph.as_int(a.slope) == Some(0) => graph.int(ty, 0),
            _ if ty.bits() > self.it.count.bits() => return None,
            Add | Sub => graph.apply(op, &[a.slope, b.slope]),
            Mul | Shl if by_steady => graph.apply(op, &[a.slope, b.start]),
            Xor if by_steady && graph.as_int(b.start) == Some(-1) => {
                graph.apply(Sub, &[b.slope, a.slope])
            }
            Truncate => graph.cast(op, a.slope, ty),
            Min | Max | MinU | MaxU => return self.extreme(id, op, a, b),
            _ => {
                let line = match op {
                    Extend | ExtendU => {
                        self.forbid_wrap(a, op == ExtendU)?;
                        Line { start, slope: self.graph().cast(Extend, a.slope, ty) }
                    }
                    _ if !by_steady => return None,
                    Shr | ShrU => self.shift(op, a, b.start, start)?,
                    And => self.mask(id, a, b.start, start)?,
                    Div | DivU | FloorDiv | Rem | RemU | Mod => self.division(op, a, b.start)?,
                    _ => return None,
                };
                self.found.straightened.insert(id, line);
                return Some(line);
            }
        };
        Some(Line { start, slope })
    }

    /// A clamp lets `a` through, which moves, or else gives `b`. That is a test like any other.
    fn extreme(&mut self, id: Id, op: Operator, a: Line, b: Line) -> Option<Line> {
        let &[first, second] = self.it.graph[id].operands() else { return None };
        let [moving, limit] =
            if self.line(first)? == a { [first, second] } else { [second, first] };
        let order = if matches!(op, Operator::MinU | Operator::MaxU) {
            Operator::LtU
        } else {
            Operator::Lt
        };
        let operands = if matches!(op, Operator::Min | Operator::MinU) {
            [limit, moving]
        } else {
            [moving, limit]
        };
        let is_clamped = self.graph().apply(order, &operands);
        let line = if self.truth(is_clamped)? { b } else { a };
        self.found.straightened.insert(id, line);
        Some(line)
    }

    fn shift(&mut self, op: Operator, a: Line, amount: Id, start: Id) -> Option<Line> {
        let (ty, graph) = (self.it.graph.ty(start), &mut self.it.graph);
        let one = graph.int(ty, 1);
        let period = graph.apply(Operator::Shl, &[one, amount]);
        let low = graph.apply(Operator::Sub, &[period, one]);
        let fraction = graph.apply(Operator::And, &[a.slope, low]);
        // As in the difference of two pointers, the step may be a whole number of periods.
        if graph.as_int(fraction) == Some(0) {
            self.forbid_wrap(a, op == Operator::ShrU)?;
            return Some(Line {
                start,
                slope: self.graph().apply(Operator::Shr, &[a.slope, amount]),
            });
        }
        self.keep_to_low_bits(a, low)?;
        Some(self.fixed(start))
    }

    /// `x & 63` moves with `x`, and `x & 64` stands still.
    fn mask(&mut self, id: Id, a: Line, mask: Id, start: Id) -> Option<Line> {
        let (ty, graph) = (self.it.graph.ty(start), &mut self.it.graph);
        let is_subscript = graph.reachable(self.it.subscripts.iter().copied(), |inner| {
            graph.ty(inner) != ScalarType::BOOL
        });
        let moves = graph.as_int(mask).map_or(is_subscript.contains(&id), |mask| mask & 1 == 1);
        // The run of ones at the low end of the mask, or of its complement.
        let [one, all] = [1, -1].map(|value| graph.int(ty, value));
        let ones = if moves { mask } else { graph.apply(Operator::Xor, &[mask, all]) };
        let carried = graph.apply(Operator::Add, &[ones, one]);
        let others = graph.apply(Operator::Xor, &[carried, all]);
        let low = graph.apply(Operator::And, &[ones, others]);
        self.keep_to_low_bits(a, low)?;
        Some(if moves { Line { start, ..a } } else { self.fixed(start) })
    }

    /// Ends the run before `a` changes in any bit but the `low` ones.
    fn keep_to_low_bits(&mut self, a: Line, low: Id) -> Option<()> {
        let start = self.graph().apply(Operator::And, &[a.start, low]);
        self.keep_to_period(Line { start, ..a }, low, costs::CHEAP_PERIOD)
    }

    fn division(&mut self, op: Operator, a: Line, divisor: Id) -> Option<Line> {
        let (ty, graph) = (self.it.graph.ty(divisor), &mut self.it.graph);
        let [zero, one, minus_one] = [0, 1, -1].map(|value| graph.int(ty, value));
        let is_unsigned = matches!(op, Operator::DivU | Operator::RemU);
        // All kinds of division agree on what is positive.
        let is_positive = [(zero, divisor), (minus_one, a.start)]
            .map(|(low, high)| graph.apply(Operator::Lt, &[low, high]));
        let divisor = graph.apply(Operator::Max, &[divisor, one]);
        let quotient = graph.apply(Operator::DivU, &[a.start, divisor]);
        let row = graph.apply(Operator::Mul, &[quotient, divisor]);
        let column = graph.apply(Operator::Sub, &[a.start, row]);
        // It is not negative anyway, but this tells whoever cuts the run.
        let remainder = Line { start: graph.apply(Operator::Max, &[column, zero]), ..a };
        let last = graph.apply(Operator::Sub, &[divisor, one]);
        self.require(is_positive[0])?;
        if !is_unsigned {
            self.require(is_positive[1])?;
        }
        self.forbid_wrap(a, is_unsigned)?;
        self.keep_to_period(remainder, last, costs::TIMED_PERIOD)?;
        Some(if matches!(op, Operator::Rem | Operator::RemU | Operator::Mod) {
            remainder
        } else {
            self.fixed(quotient)
        })
    }

    /// Ends the run before `position` leaves `0..=last`, which must take it long enough.
    fn keep_to_period(&mut self, position: Line, last: Id, least: i128) -> Option<()> {
        let least = if self.aim.is_timed { least } else { costs::COUNTED_PERIOD };
        self.choices.as_ref()?;
        let ty = self.it.graph.ty(last);
        let least = self.it.graph.as_int(position.slope)?.abs().checked_mul(least)?;
        let short = (least <= ty.greatest()).then_some(least - 2)?;
        let short = self.graph().int(ty, short);
        let is_long = self.graph().apply(Operator::LtU, &[short, last]);
        self.require(is_long)?;
        let count = self.limits().within(position, last);
        self.limit(count, None)
    }
}
