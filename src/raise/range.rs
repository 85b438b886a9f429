//! The range of an `scf.for` that visits the same values as a loop's counter.
//!
//! | C                               | `scf.for`                                        |
//! | ------------------------------- | ------------------------------------------------ |
//! | `for (i = a; i <= n; i++)`      | `i` from `a` to `n + 1`                          |
//! | `for (i = a; i > n; i--)`       | `j` from `~a` to `~n`, with `i = ~j`             |
//! | the same, unsigned              | `k` from 0 to `max(a, n) - n`, with `i = a - k`  |
//! | `for (i = a; i != n; i++)`      | unsigned `k` from 0 to `n - a`, with `i = a + k` |
//! | `i = a; do .. while (++i < n)`  | `i` from `a` to `max(n, a + 1)`                  |
//!
//! The index of `scf.for` never wraps. That the counter does not either is proved from its bound,
//! or taken from `nsw` or from C's rule that loops end. Failing those it is tested at run time.

use super::{
    Limits,
    counter::{Amount, ExitTest, Offset, While},
    integers::Integers,
    pointers, progress,
};
use crate::{
    ir::arith::{Predicate, Sign, Wrap},
    mlir::{Builder, Type, Value},
};

pub struct CountedRange {
    pub lower: Value,
    pub upper: Value,
    pub step: Value,
    pub sign: Sign,
    /// The range is right only if this holds.
    pub guard: Option<Value>,
    tested: Tested,
    /// How the counter follows from the tested value.
    counter_type: Type,
    extension: Option<Sign>,
    offset: Offset,
}

/// How the value that the loop tests follows from the index.
#[derive(Clone, Copy)]
enum Tested {
    Index,
    /// `-1 - index`, which reverses the order and cannot overflow.
    Complement,
    Above(Value),
    Below(Value, Wrap),
}

/// The tested value, as it goes from its start towards its bound.
struct Walk {
    integers: Integers,
    start: Value,
    bound: Value,
    /// The size of a step, which should be positive.
    stride: Value,
    rises: bool,
    /// The width of the counter, and how it is extended for the test.
    bits: u32,
    extension: Option<Sign>,
    wrap: Wrap,
    /// Whether every iteration reaches the next, so that we may assume what that one needs.
    is_quiet: bool,
    must_end: bool,
    tests_last: bool,
    guards: Vec<Value>,
}

impl CountedRange {
    /// Emits the range before the loop. If `tests_last`, the test is of the counter's next value.
    pub fn of(it: While, test: &ExitTest, tests_last: bool, limits: Limits) -> Option<Self> {
        let integers = Integers(Builder::before(it.op));
        // The loop might stop before it would have branched on poison.
        let reaches_test = progress::finishes_quietly(it.before.ops());
        let input = |value| {
            let value = pointers::as_integer(it.op, value);
            if reaches_test { value } else { integers.freeze(value) }
        };
        let initial = input(it.op.operand(test.counter));
        let bits = initial.ty().integer_bits().filter(|&bits| bits > 1)?;

        let (rises, stride) = match test.step.amount {
            Amount::Constant(step) => (
                step > 0,
                integers.0.integer(pointers::as_integer(it.op, test.bounds[0]).ty(), step.abs()),
            ),
            Amount::Plus(step) if test.extension.is_none() => (true, integers.freeze(step)),
            Amount::Minus(step) if test.extension.is_none() => (false, integers.freeze(step)),
            _ => return None,
        };
        let offset = if tests_last { Offset::ZERO } else { test.offset };
        let start = match offset.amount {
            Amount::Constant(amount) => {
                integers.add(initial, integers.constant(initial, amount), offset.signed_wrap())
            }
            Amount::Plus(amount) => integers.add(initial, input(amount), offset.signed_wrap()),
            Amount::Minus(amount) => {
                integers.subtract(initial, input(amount), offset.signed_wrap())
            }
        };
        let start = if offset == Offset::ZERO { start } else { input(start) };
        let start =
            integers.resize(start, stride.ty(), test.extension.unwrap_or(Sign::Signed), Wrap::ANY);
        let sign = test.predicate.sign;
        let bound = test.bounds[1..].iter().fold(input(test.bounds[0]), |bound, &other| {
            let other = integers.freeze(pointers::as_integer(it.op, other));
            if rises { integers.min(sign, bound, other) } else { integers.max(sign, bound, other) }
        });

        let is_quiet =
            limits == Limits::Fixed && reaches_test && progress::finishes_quietly(it.after.ops());
        let mut walk = Walk {
            integers,
            start,
            bound,
            stride,
            rises,
            bits,
            extension: test.extension,
            wrap: test.step.wrap.and(test.offset.wrap),
            is_quiet,
            must_end: is_quiet && progress::must_progress(it.op),
            tests_last,
            guards: Vec::new(),
        };
        let (lower, upper, sign, tested) = match test.predicate {
            Predicate { less: true, equal: false, greater: true, .. } => walk.until_equal()?,
            Predicate { less, greater, .. } if (less, greater) == (rises, !rises) => {
                walk.until_past(test.predicate)?
            }
            _ => return None,
        };
        let guard = walk.guards.into_iter().reduce(|a, b| integers.both(a, b));
        let (step, counter_type, extension) = (walk.stride, initial.ty(), test.extension);
        Some(Self { lower, upper, step, sign, guard, tested, counter_type, extension, offset })
    }

    /// The counter, or the address in it, when the loop's index is `index`.
    pub fn counter_at(&self, integers: Integers, index: Value) -> Value {
        let tested = match self.tested {
            Tested::Index => index,
            Tested::Complement => complement(integers, index),
            Tested::Above(start) => integers.add(start, index, Wrap::ANY),
            Tested::Below(start, wrap) => integers.subtract(start, index, wrap),
        };
        let sign = self.extension.unwrap_or(Sign::Signed);
        let tested = integers.resize(tested, self.counter_type, sign, Wrap::never_as(sign));
        let wrap = self.offset.signed_wrap();
        match self.offset.amount {
            Amount::Constant(amount) => {
                integers.subtract(tested, integers.constant(tested, amount), wrap)
            }
            Amount::Plus(amount) => integers.subtract(tested, amount, wrap),
            Amount::Minus(amount) => integers.add(tested, amount, wrap),
        }
    }
}

fn complement(integers: Integers, value: Value) -> Value {
    integers.subtract(integers.constant(value, -1), value, Wrap::never_as(Sign::Signed))
}

/// The lower and upper bounds of the index, their sign, and the tested value.
type Bounds = (Value, Value, Sign, Tested);

impl Walk {
    /// For `!=`.
    fn until_equal(&mut self) -> Option<Bounds> {
        let (integers, start, bound) = (self.integers, self.start, self.bound);
        let stride = self.stride.as_constant()?;
        // A counter that missed the bound would go on to overflow.
        let signs = [Sign::Signed, Sign::Unsigned].into_iter();
        let mut signs = signs.filter(|&sign| self.extension.is_none_or(|it| it == sign));
        if let Some(sign) = signs.find(|&sign| self.is_quiet && self.wrap.is_never_as(sign)) {
            return self.until_past(Predicate {
                less: self.rises,
                equal: false,
                greater: !self.rises,
                sign,
            });
        } else if stride != 1 || self.extension.is_some() {
            return None;
        }

        let zero = integers.constant(start, 0);
        let (trips, tested) = if self.rises {
            (integers.subtract(bound, start, Wrap::ANY), Tested::Above(start))
        } else {
            (integers.subtract(start, bound, Wrap::ANY), Tested::Below(start, Wrap::ANY))
        };
        if self.tests_last {
            let any = Predicate::at_most(Sign::Unsigned).negated();
            self.guards.push(integers.compare(any, trips, zero));
        }
        Some((zero, trips, Sign::Unsigned, tested))
    }

    /// For `<` and `<=` if the counter rises, and `>` and `>=` if it falls.
    fn until_past(&mut self, predicate: Predicate) -> Option<Bounds> {
        let (integers, start, sign) = (self.integers, self.start, predicate.sign);
        let own_sign = self.extension.unwrap_or(sign);
        // Read as unsigned, a negative counter jumps when it crosses zero.
        let is_unit = self.stride.as_constant() == Some(1) && !predicate.equal;
        let may_be_negative = start.as_constant().is_none_or(|start| start < 0);
        let may_cross_zero = !self.rises || may_be_negative && (!is_unit || self.tests_last);
        if (own_sign, sign) == (Sign::Signed, Sign::Unsigned) && may_cross_zero {
            return None;
        }
        let cannot_overflow = self.wrap.is_never_as(own_sign);
        self.require_forward_steps(sign, cannot_overflow);
        self.require_no_wrap(predicate, own_sign, cannot_overflow);

        let (one, wrap) = (integers.constant(start, 1), Wrap::never_as(sign));
        let beyond = |value| match self.rises {
            true => integers.add(value, one, wrap),
            false => integers.subtract(value, one, wrap),
        };
        let mut end = if predicate.equal { beyond(self.bound) } else { self.bound };
        if self.tests_last && cannot_overflow && self.is_quiet {
            let first = beyond(start);
            end = if self.rises {
                integers.max(sign, end, first)
            } else {
                integers.min(sign, end, first)
            };
        } else if self.tests_last {
            self.guards.push(integers.compare(predicate, start, self.bound));
        }
        Some(match (self.rises, sign) {
            (true, _) => (start, end, sign, Tested::Index),
            (false, Sign::Signed) => {
                (complement(integers, start), complement(integers, end), sign, Tested::Complement)
            }
            (false, Sign::Unsigned) => {
                let distance = integers.subtract(integers.max(sign, start, end), end, wrap);
                (integers.constant(start, 0), distance, sign, Tested::Below(start, wrap))
            }
        })
    }

    /// Makes sure that a stride that is not constant is positive.
    fn require_forward_steps(&mut self, sign: Sign, cannot_overflow: bool) {
        let (integers, stride) = (self.integers, self.stride);
        if stride.as_constant().is_some() {
            return;
        }
        let one = integers.constant(stride, 1);
        // Any other stride would spin or overflow, unless the loop ends at its first test.
        if cannot_overflow && self.must_end && !self.tests_last && sign == Sign::Signed {
            self.stride = integers.max(sign, stride, one);
        } else {
            self.guards.push(integers.compare(Predicate::at_most(Sign::Signed), one, stride));
        }
    }

    /// Makes sure that the counter gets past the bound before it wraps.
    fn require_no_wrap(&mut self, predicate: Predicate, own_sign: Sign, cannot_overflow: bool) {
        let (integers, bound, sign) = (self.integers, self.bound, predicate.sign);
        let stride = self.stride.as_constant();
        // After a wrap, a stride that divides the type's size visits the same values for ever.
        // Read as unsigned, though, a signed counter wraps to greater values.
        let wrap_is_endless = stride.is_some_and(|stride| stride.count_ones() == 1)
            && (own_sign, sign) != (Sign::Signed, Sign::Unsigned);
        if cannot_overflow && (self.is_quiet || !predicate.equal)
            || wrap_is_endless && self.must_end
        {
            return;
        }

        let (least, greatest) = own_sign.range(self.bits);
        let slack = i128::from(!predicate.equal);
        let bound_range = values_of(bound, sign);
        let is_proved = stride.is_some_and(|stride| match self.rises {
            true => bound_range.1 <= greatest - stride + slack,
            false => bound_range.0 >= least + stride - slack,
        });
        if is_proved {
            return;
        }
        let at_most = Predicate::at_most(sign);
        self.guards.push(if self.rises {
            let edge = integers.constant(bound, greatest + slack);
            integers.compare(at_most, bound, integers.subtract(edge, self.stride, Wrap::ANY))
        } else {
            let edge = integers.constant(bound, least - slack);
            integers.compare(at_most, integers.add(edge, self.stride, Wrap::ANY), bound)
        });
    }
}

/// The least and greatest that `value` can be, read with `sign`.
fn values_of(value: Value, sign: Sign) -> (i128, i128) {
    let bits = |value: Value| value.ty().integer_bits().expect("it is an integer");
    if let Some(constant) = sign.constant(value) {
        return (constant, constant);
    }
    let narrow = value.definition().and_then(|op| Some((Sign::of_extension(op)?, op.operand(0))));
    match narrow {
        Some((from, narrow)) if from == sign || from == Sign::Unsigned => from.range(bits(narrow)),
        _ => sign.range(bits(value)),
    }
}
