//! Finds the counter of an `scf.while`, and the test of it that ends the loop.

use super::{Declined, invariants, pointers};
use crate::{
    ir::{
        arith::{Predicate, Sign, Wrap},
        ops::OpKind,
    },
    mlir::{Block, Op, Value},
};

/// How many operations are looked through from one value.
const MAX_STEPS: u32 = 64;

/// An amount that is added to a value, and is the same in every iteration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Amount {
    Constant(i128),
    Plus(Value),
    Minus(Value),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Offset {
    pub amount: Amount,
    /// `nuw` says that the value moves by the signed amount without crossing zero.
    pub wrap: Wrap,
}

impl Offset {
    pub const ZERO: Self = Self { amount: Amount::Constant(0), wrap: Wrap::NEVER };

    /// The flags for one operation that adds the whole amount, or takes it off again.
    pub fn signed_wrap(self) -> Wrap {
        Wrap { nuw: false, ..self.wrap }
    }

    fn then(self, next: Self) -> Option<Self> {
        let amount = match (self.amount, next.amount) {
            (Amount::Constant(a), Amount::Constant(b)) => Amount::Constant(a.checked_add(b)?),
            (Amount::Constant(0), amount) => amount,
            _ => return None,
        };
        Some(Self { amount, wrap: self.wrap.and(next.wrap) })
    }
}

/// The loop goes on while `extend(counter + offset) predicate bound`, for each of the bounds.
#[derive(Clone, Debug)]
pub struct ExitTest {
    /// The position of the counter among the carried values.
    pub counter: usize,
    pub step: Offset,
    pub offset: Offset,
    pub extension: Option<Sign>,
    pub predicate: Predicate,
    /// Those after the first are looked at only if the earlier ones let the loop go on.
    pub bounds: Vec<Value>,
}

#[derive(Clone, Copy)]
pub struct While {
    pub op: Op,
    pub before: Block,
    pub after: Block,
}

impl While {
    pub fn new(op: Op) -> Self {
        Self { op, before: op.body(), after: op.region(1).entry().expect("it has two regions") }
    }

    /// What the first region passes to the second, and to the results.
    pub fn passed(self) -> Vec<Value> {
        self.before.terminator().operands().split_off(1)
    }

    /// The value of the first region that an argument of the second stands for.
    pub fn origin(self, value: Value) -> Value {
        if value.definition().is_none() && value.block() == self.after {
            self.before.terminator().operand(value.position() + 1)
        } else {
            value
        }
    }

    /// What each iteration adds to a carried value.
    pub fn step(self, carried: usize) -> Option<Offset> {
        let next = self.after.terminator().operand(carried);
        let (from, step) = self.offset(next, &mut { MAX_STEPS })?;
        (from == carried && step.amount != Amount::Constant(0)).then_some(step)
    }

    /// Hoists the test's bounds, step and offset out of the loop.
    pub fn exit_test(self) -> Result<ExitTest, Declined> {
        self.test(self.before.terminator().operand(0), true, MAX_STEPS)
    }

    fn test(self, condition: Value, holds: bool, steps: u32) -> Result<ExitTest, Declined> {
        let op = condition.definition().filter(|_| steps > 0).ok_or(Declined::NoCounter)?;
        let is =
            |value: Value, constant: bool| value.as_constant().map(|it| it != 0) == Some(constant);
        let (first, second) = match (op.kind(), &op.operands()[..], holds) {
            (OpKind::XOrI, &[a, b], _) if is(b, true) => return self.test(a, !holds, steps - 1),
            (OpKind::AndI, &[a, b], true) | (OpKind::OrI, &[a, b], false) => (a, b),
            (OpKind::Select, &[a, b, c], true) if is(c, false) => (a, b),
            (OpKind::Select, &[a, c, b], false) if is(c, true) => (a, b),
            (OpKind::If | OpKind::IndexSwitch, ..) => return Err(Declined::EarlyExit),
            _ => return self.comparison(op, holds),
        };
        let [first, second] = [first, second].map(|part| self.test(part, holds, steps / 2));
        let kind = |test: &ExitTest| {
            (test.counter, test.offset, test.extension, test.predicate, test.bounds[0].ty())
        };
        match (first, second) {
            (Ok(a), Ok(b)) if kind(&a) == kind(&b) && a.predicate.less != a.predicate.greater => {
                Ok(ExitTest { bounds: [a.bounds, b.bounds].concat(), ..a })
            }
            _ => Err(Declined::EarlyExit),
        }
    }

    fn comparison(self, op: Op, holds: bool) -> Result<ExitTest, Declined> {
        let predicate = Predicate::of(op).ok_or(Declined::NoCounter)?;
        let predicate = if holds { predicate } else { predicate.negated() };
        let mut reason = Declined::NoCounter;
        for (side, predicate) in [(0, predicate), (1, predicate.swapped())] {
            let (mut tested, bound) = (op.operand(side), op.operand(1 - side));
            let is_countable =
                tested.ty().integer_bits().is_some_and(|bits| (2..=64).contains(&bits))
                    || pointers::is_pointer(tested);
            let extension = tested.definition().and_then(Sign::of_extension);
            if let (Some(_), Some(definition)) = (extension, tested.definition()) {
                tested = definition.operand(0);
            }
            if is_countable
                && let Some((counter, offset)) = self.offset(tested, &mut { MAX_STEPS })
                && let Some(step) = self.step(counter)
            {
                if let Some(bound) = self.hoisted(bound) {
                    let bounds = vec![bound];
                    return Ok(ExitTest { counter, step, offset, extension, predicate, bounds });
                }
                reason = Declined::BoundChanges;
            }
        }
        Err(reason)
    }

    /// `value` as one of the carried values plus an offset.
    fn offset(self, value: Value, steps: &mut u32) -> Option<(usize, Offset)> {
        let value = self.origin(value);
        *steps = steps.checked_sub(1)?;
        let Some(op) = value.definition() else {
            return (value.block() == self.before).then(|| (value.position(), Offset::ZERO));
        };
        let (base, last) = match op.kind() {
            OpKind::AddI => [(0, 1), (1, 0)]
                .into_iter()
                .find_map(|(base, amount)| Some((base, self.added(op, op.operand(amount))?)))?,
            OpKind::SubI => (0, self.added(op, op.operand(1))?),
            OpKind::LlvmGep => {
                let amount = Amount::Constant(pointers::constant_offset(op)?);
                (0, Offset { amount, wrap: Wrap::never_as(Sign::Unsigned) })
            }
            OpKind::Select => return self.common_offset(&op.operands()[1..], steps),
            OpKind::If | OpKind::IndexSwitch => {
                let arms = op.regions().filter_map(|region| region.entry());
                let yielded: Vec<_> =
                    arms.map(|arm| arm.terminator().operand(value.position())).collect();
                return self.common_offset(&yielded, steps);
            }
            _ => return None,
        };
        let (carried, earlier) = self.offset(op.operand(base), steps)?;
        let greatest = Sign::Signed.range(value.ty().integer_bits().unwrap_or(32).min(64)).1;
        let fits = |sum: &Offset| !matches!(sum.amount, Amount::Constant(c) if c.abs() > greatest);
        Some((carried, earlier.then(last).filter(fits)?))
    }

    /// The offset that all the arms of a branch agree on. Poison agrees with anything.
    fn common_offset(self, values: &[Value], steps: &mut u32) -> Option<(usize, Offset)> {
        let is_poison = |value: Value| value.definition().is_some_and(|op| op.is(OpKind::Poison));
        let mut offsets =
            values.iter().filter(|&&it| !is_poison(it)).map(|&it| self.offset(it, steps));
        let first = offsets.next()??;
        offsets.try_fold(first, |(carried, a), other| {
            let (_, b) = other.filter(|(from, b)| *from == carried && b.amount == a.amount)?;
            Some((carried, Offset { wrap: a.wrap.and(b.wrap), ..a }))
        })
    }

    /// What an addition or a subtraction of `amount` adds.
    fn added(self, op: Op, amount: Value) -> Option<Offset> {
        let (amount, mut wrap) = (self.hoisted(amount)?, Wrap::of(op));
        let amount = match (amount.as_constant(), op.is(OpKind::AddI)) {
            (Some(constant), adds) => {
                wrap.nuw &= constant >= 0;
                Amount::Constant(if adds { constant } else { constant.checked_neg()? })
            }
            (None, true) => Amount::Plus(amount),
            (None, false) => Amount::Minus(amount),
        };
        Some(Offset { amount, wrap })
    }

    /// `value`, moved out of the loop, if it is the same in every iteration.
    fn hoisted(self, value: Value) -> Option<Value> {
        let value = self.origin(value);
        invariants::hoist(value, self.op).then_some(value)
    }
}
