//! Arithmetic on unbounded integers, done in machine types that ranges prove wide enough.
//!
//! Operands may have any widths, and are read as signed. `m + 1` for a 64-bit `m` is computed in
//! 128 bits, and in 64 if `m` is an index, which is less than its upper bound.

use super::{Graph, Id, TooWide};
use crate::machine::{Interval, Operator, ScalarType};

impl Graph {
    pub fn number(&mut self, value: i128) -> Id {
        let ty = self.type_for(&[], Interval::point(value));
        self.int(ty, value)
    }

    /// The value of `id` when it is read as unsigned.
    pub fn as_unsigned(&mut self, id: Id) -> Result<Id, TooWide> {
        let values = self.interval(id).unsigned(self.ty(id)).ok_or(TooWide)?;
        let ty = self.type_for(&[id], values);
        Ok(self.resize(Operator::ExtendU, id, ty))
    }

    pub fn plus(&mut self, a: Id, b: Id) -> Result<Id, TooWide> {
        self.bounded(Operator::Add, a, b, Interval::plus)
    }

    pub fn minus(&mut self, a: Id, b: Id) -> Result<Id, TooWide> {
        self.bounded(Operator::Sub, a, b, Interval::minus)
    }

    pub fn times(&mut self, a: Id, b: Id) -> Result<Id, TooWide> {
        self.bounded(Operator::Mul, a, b, Interval::times)
    }

    /// Applies an operation that cannot overflow: a comparison, a minimum, a maximum, or
    /// `FloorDiv` or `Mod` with a divisor that is not negative.
    pub fn widened(&mut self, op: Operator, a: Id, b: Id) -> Id {
        let operands = self.common([a, b], Interval::point(0));
        self.apply(op, &operands)
    }

    pub fn less(&mut self, a: Id, b: Id) -> Id {
        self.widened(Operator::Lt, a, b)
    }

    pub fn at_most(&mut self, a: Id, b: Id) -> Id {
        let greater = self.less(b, a);
        self.not(greater)
    }

    pub fn choose(&mut self, condition: Id, a: Id, b: Id) -> Id {
        if let Some(value) = self.as_bool(condition) {
            return if value { a } else { b };
        }
        let [a, b] = self.common([a, b], Interval::point(0));
        self.select(condition, a, b)
    }

    /// Whether `id` is a division of 128 bits that can be done in 64: its divisor fits them, and so
    /// does the magnitude of its dividend.
    pub fn is_narrow_division(&self, id: Id) -> bool {
        let most = i128::from(u64::MAX);
        let (least, a, b) = match self[id].parts() {
            (Some(Operator::FloorDiv | Operator::Mod), &[a, b]) => (!most, a, b),
            (Some(Operator::Div | Operator::Rem | Operator::DivU | Operator::RemU), &[a, b]) => {
                (0, a, b)
            }
            _ => return false,
        };
        let is_from = |id, least| least <= self.interval(id).lo && self.interval(id).hi <= most;
        self.ty(id).bits() > 64 && is_from(a, least) && is_from(b, 0)
    }

    /// Whether the operation `id` becomes a call that some run-time libraries lack, as `__udivti3`.
    pub fn needs_helper(&self, id: Id) -> bool {
        use Operator::*;
        let is_wide = |id| self.ty(id).bits() > 64;
        match self[id].parts() {
            (Some(Div | FloorDiv | CeilDiv | DivU | Rem | Mod | RemU), &[_, b]) => {
                let is_shift = self.as_int(b).is_some_and(|b| b > 0 && b.count_ones() == 1);
                is_wide(id) && !is_shift && !self.is_narrow_division(id)
            }
            (Some(ToFloat | ToFloatU | ToInt | ToIntU), &[a]) => is_wide(id) || is_wide(a),
            _ => false,
        }
    }

    /// A type that holds `operands` and `result`. Operands of up to 64 bits are not narrowed.
    pub fn type_for(&self, operands: &[Id], result: Interval) -> ScalarType {
        let all = operands.iter().fold(result, |all, &id| all.hull(self.interval(id)));
        let typed = operands.iter().filter(|&&id| self.as_int(id).is_none());
        let least = typed.map(|&id| self.ty(id).bits().min(64)).max().unwrap_or(32);
        let mut candidates =
            [least, 32, 64].into_iter().filter(|&bits| bits >= least).map(ScalarType::Int);
        candidates.find(|&ty| all.fits(ty)).unwrap_or(ScalarType::Int(128))
    }

    fn common(&mut self, operands: [Id; 2], result: Interval) -> [Id; 2] {
        let ty = self.type_for(&operands, result);
        operands.map(|id| self.resize(Operator::Extend, id, ty))
    }

    fn bounded(
        &mut self,
        op: Operator,
        a: Id,
        b: Id,
        bound: fn(Interval, Interval) -> Option<Interval>,
    ) -> Result<Id, TooWide> {
        let result = bound(self.interval(a), self.interval(b)).ok_or(TooWide)?;
        let operands = self.common([a, b], result);
        Ok(self.apply(op, &operands))
    }
}
