//! What loops and branches say: when control gets to an operation, and the values that they merge.

use super::{Origin, Translated, Translator, leaves::Key};
use crate::{
    ir::{
        arith::{Sign, Wrap},
        facts,
        loops::{self, Bound, Loop},
        motion,
        ops::OpKind,
    },
    machine::{Operator, ScalarType},
    mlir::{self, Value},
    verify::{
        prover::{self, Answer},
        term::{Symbol, Term, Terms},
    },
};
use itertools::Itertools;
use std::iter::successors;

/// Holds every index and the distance between two, signed or not.
pub const WIDE: ScalarType = ScalarType::Int(128);
/// How many carried values may be read for the sake of another.
const MAX_RECURRENCES: u32 = 3;

/// The range of a loop, in [`WIDE`].
struct Iterations {
    index: Term,
    lower: Term,
    upper: Term,
    step: Term,
    poison: Term,
}

/// What the switch or the choice that follows `op` goes by. If that is poison, the program is
/// undefined or the result is poison, whatever the conditions that were put beside it say.
fn decided_by(op: mlir::Op) -> Option<Value> {
    let is_own = |choice: mlir::Op| {
        op.result_count() == 1
            && facts::unwrapped(choice.operand(1)) == facts::unwrapped(op.result(0))
    };
    let is_user = |it: mlir::Op| it.is(OpKind::IndexSwitch) || it.is(OpKind::Choice) && is_own(it);
    let mut later = successors(op.next(), |it| it.next());
    let first = later.find(|&it| is_user(it) || it.regions().count() > 0 || motion::has_effect(it));
    first.filter(|&it| is_user(it)).map(|it| it.operand(0))
}

impl Iterations {
    /// The number of those before this one.
    fn trips(&self, terms: &mut Terms) -> Term {
        let travelled = terms.add(Symbol::Exact(Operator::Sub), WIDE, &[self.index, self.lower]);
        terms.apply(Operator::FloorDiv, [travelled, self.step])
    }
}

impl Translator {
    /// Conditions that hold whenever control gets to `op` in a program that is defined.
    pub fn reaching(&mut self, op: mlir::Op) -> Vec<Term> {
        let mut known = Vec::new();
        for inner in [op].into_iter().chain(loops::surroundings(op)) {
            let earlier = inner.block().ops().into_iter().take_while(|&other| other != inner);
            let asserted = earlier.filter(|other| other.is(OpKind::Assert)).map(|it| it.operand(0));
            let mut conditions = asserted.filter_map(|it| self.read(it)).collect_vec();
            let Some(parent) = inner.parent() else { break };
            let region = parent.regions().position(|it| it.blocks().contains(&inner.block()));
            conditions.extend(self.arms(parent).zip(region).map(|(arms, at)| arms[at]));
            conditions.extend(Loop::new(parent).and_then(|it| self.iterates(it)));
            conditions.extend(self.in_domain(parent).into_iter().flatten());
            known.extend(conditions.into_iter().map(|condition| self.surely(condition)));
        }
        let selector = decided_by(op).and_then(|it| self.read(it));
        known.extend(selector.map(|it| self.terms.not(it.poison)));
        known
    }

    /// Whether each index that a structured operation reads has one of its values.
    fn in_domain(&mut self, op: mlir::Op) -> Option<Vec<Translated>> {
        let domain = op.domain()?;
        let is_below = |index: mlir::Op| {
            let (shaped, dimension) = domain[index.attribute("dim")?.as_integer()? as usize];
            let (index, size) = (self.read(index.result(0))?, self.size(shaped, dimension)?);
            let (zero, is_below) = (self.int(self.index, 0), self.apply(Operator::Lt, index, size));
            let is_negative = self.apply(Operator::Lt, index, zero);
            let sides = vec![self.not(is_negative), is_below];
            Some(self.all(sides))
        };
        op.children().into_iter().filter(|it| it.is(OpKind::LinalgIndex)).map(is_below).collect()
    }

    /// For each region of a branch: when it is the one that runs.
    fn arms(&mut self, op: mlir::Op) -> Option<Vec<Translated>> {
        let taken = match op.kind() {
            OpKind::If => self.read(op.operand(0))?,
            OpKind::AffineIf => {
                let (set, zero) =
                    (op.attribute("condition")?.as_integer_set()?, self.int(self.index, 0));
                let holds = |(expr, is_equation)| {
                    let value = self.affine(expr, &op.operands(), set.dims())?;
                    let comparison = self.apply(
                        if is_equation { Operator::Eq } else { Operator::Lt },
                        value,
                        zero,
                    );
                    Some(if is_equation { comparison } else { self.not(comparison) })
                };
                let constraints =
                    set.constraints().into_iter().map(holds).collect::<Option<_>>()?;
                self.all(constraints)
            }
            OpKind::IndexSwitch => {
                let selector = self.read(op.operand(0))?;
                let selector = Translated {
                    value: self.terms.resize(selector.value, Sign::Signed, WIDE),
                    ..selector
                };
                let is = |case: i64| Translated {
                    value: self.terms.with(Operator::Eq, selector.value, case.into()),
                    ..selector
                };
                let cases = op.attribute("cases")?.as_integers()?.into_iter().map(is).collect_vec();
                let misses = cases.iter().map(|&case| self.not(case)).collect();
                return Some([vec![self.all(misses)], cases].concat());
            }
            _ => return None,
        };
        Some(vec![taken, self.not(taken)])
    }

    pub(super) fn merged(
        &mut self,
        op: mlir::Op,
        result: usize,
        at: &[Term],
    ) -> Option<Translated> {
        let arms = self.arms(op)?;
        let yielded = op.regions().map(|region| Some(region.entry()?.terminator().operand(result)));
        let values = self.read_lanes(&yielded.collect::<Option<Vec<_>>>()?, at)?;
        let others = arms.into_iter().zip(&values).skip(1);
        Some(others.fold(values[0], |rest, (arm, &value)| self.select(arm, value, rest)))
    }

    fn range(&mut self, it: Loop) -> Option<Iterations> {
        let (header, index) = (it.header(), self.read(it.index())?);
        let ty = Some(self.terms[index.value].ty).filter(|ty| ty.bits() < WIDE.bits())?;
        let mut read = |bound: &Bound, combine| match bound {
            Bound::Constant(value) => Some(self.int(ty, (*value).into())),
            Bound::Value(value) => self.read(*value),
            Bound::Map(map, operands) => self.extreme(combine, *map, operands),
        };
        let parts = [
            index,
            read(&header.lower, Operator::Max)?,
            read(&header.upper, Operator::Min)?,
            read(&header.step, Operator::Max)?,
        ];
        let [index, lower, upper, step] =
            parts.map(|part| self.terms.resize(part.value, Sign::of_loop(it.op), WIDE));
        Some(Iterations {
            index,
            lower,
            upper,
            step,
            poison: self.terms.any(parts.map(|part| part.poison)),
        })
    }

    /// Whether the index of a loop has one of its values.
    fn iterates(&mut self, it: Loop) -> Option<Translated> {
        let Iterations { index, lower, upper, step, poison } = self.range(it)?;
        let terms = &mut self.terms;
        let (zero, travelled) =
            (terms.int(WIDE, 0), terms.add(Symbol::Exact(Operator::Sub), WIDE, &[index, lower]));
        let offset = if terms.as_int(step) == Some(1) {
            zero
        } else {
            terms.apply(Operator::Mod, [travelled, step])
        };
        let known = [
            terms.at_most(lower, index),
            terms.apply(Operator::Lt, [index, upper]),
            terms.apply(Operator::Lt, [zero, step]),
            terms.apply(Operator::Eq, [offset, zero]),
        ];
        Some(Translated { value: terms.all(known), poison })
    }

    pub(super) fn search(&mut self, op: mlir::Op, ty: ScalarType) -> Option<Translated> {
        let (argument, body) = (op.body().argument(0), op.body());
        let (point, bounds) = (self.terms.free(ty), self.read_all(&op.operands())?);
        let scalar = self.defined(point);
        self.known.lanes.insert((argument, Vec::new()), scalar);
        let holds = self.read(body.terminator().operand(0))?;

        // The predicate must be defined wherever a bisection might ask it.
        let probe = self.leaf(Key::Value(op.result(0)), argument, Origin::Frozen, ty, &[]);
        let (holds, fails) =
            (self.surely(holds), self.terms.substitute(holds.poison, point, probe));
        let terms = &mut self.terms;
        let [lower, upper] = [0, 1].map(|at| terms.wrapping(bounds[at].value));
        let fails = [terms.at_most(lower, probe), terms.apply(Operator::Lt, [probe, upper]), fails];
        let poison = [terms.all(fails), bounds[0].poison, bounds[1].poison];
        Some(Translated {
            value: terms.add(Symbol::Search, ty, &[lower, upper, point, holds]),
            poison: terms.any(poison),
        })
    }

    /// A value that a loop carries, as a function of the index.
    pub(super) fn carried(
        &mut self,
        value: Value,
        at: &[Term],
        ty: ScalarType,
    ) -> Option<Translated> {
        let it = Loop::new(value.block().parent()?).filter(|it| it.is_sequential())?;
        let position = value.position().checked_sub(1)?;
        (ty.is_integer() && self.recurrences < MAX_RECURRENCES).then_some(())?;
        let (start, range) = (self.read_lane(it.header().inits[position], at)?, self.range(it)?);

        let (outside, state) = (self.known.clone(), self.opaque(value, at, ty));
        self.known.lanes.insert((value, at.to_vec()), state);
        self.recurrences += 1;
        let yielded = it.op.body().terminator().operand(position);
        let next = self.read_lane(yielded, at);
        self.recurrences -= 1;
        self.known = outside;
        let next = self.terms.wrapping(next?.value);
        let closed = self.closed_form(it, &range, start.value, state.value, next)?;
        let is_exact = |op: &mlir::Op| Wrap::of(*op).nsw && op.operands().contains(&value);
        let sum = yielded.defined_by(OpKind::AddI).filter(is_exact);
        let amount = sum.and_then(|op| {
            op.operands().into_iter().find(|other| motion::can_hoist(*other, it.op))
        });
        let amount = amount.filter(|_| ty.bits() <= 32).and_then(|it| self.read_lane(it, at));
        let wrapped = amount.map(|amount| self.has_wrapped(&range, start.value, amount.value));
        Some(Translated {
            value: closed,
            poison: self.terms.any(wrapped.into_iter().chain([start.poison])),
        })
    }

    /// Whether a counter that gains `amount` in each iteration has left its type by now. If its
    /// sum has `nsw`, it has been poison ever since.
    fn has_wrapped(&mut self, range: &Iterations, start: Term, amount: Term) -> Term {
        let (ty, trips, terms) =
            (self.terms[start].ty, range.trips(&mut self.terms), &mut self.terms);
        let [start, amount] = [start, amount].map(|it| terms.resize(it, Sign::Signed, WIDE));
        let gain = terms.add(Symbol::Exact(Operator::Mul), WIDE, &[trips, amount]);
        let sum = terms.add(Symbol::Exact(Operator::Add), WIDE, &[start, gain]);
        let [least, greatest] = [ty.least(), ty.greatest()].map(|it| terms.int(WIDE, it));
        let sides =
            [terms.apply(Operator::Lt, [sum, least]), terms.apply(Operator::Lt, [greatest, sum])];
        terms.any(sides)
    }

    /// Guesses that the step from `state` to `next` forgets the state, adds to it or is its own
    /// inverse. z3 must agree, and the closed form then follows by induction.
    fn closed_form(
        &mut self,
        it: Loop,
        range: &Iterations,
        start: Term,
        state: Term,
        next: Term,
    ) -> Option<Term> {
        let (varying, index) = (self.varying(next, it), self.read(it.index())?.value);
        let (ty, terms) = (self.terms[state].ty, &mut self.terms);
        if varying.iter().all(|&term| term == index) {
            let before = terms.apply(Operator::Sub, [range.index, range.step]);
            let before = terms.resize(before, Sign::Signed, terms[index].ty);
            let arms = [
                terms.apply(Operator::Eq, [range.index, range.lower]),
                start,
                terms.substitute(next, index, before),
            ];
            return Some(terms.apply(Operator::Select, arms));
        }
        (varying == [state]).then_some(())?;
        let (trips, zero) = (range.trips(terms), terms.int(ty, 0));
        let [increment, second, twice] =
            [zero, start, next].map(|it| terms.substitute(next, state, it));
        let sum = terms.apply(Operator::Add, [state, increment]);
        if self.are_equal(next, sum) {
            let trips = self.terms.resize(trips, Sign::Signed, ty);
            let gain = self.terms.apply(Operator::Mul, [trips, increment]);
            return Some(self.terms.apply(Operator::Add, [start, gain]));
        }
        self.are_equal(twice, state).then_some(())?;
        let parity = self.terms.with(Operator::Mod, trips, 2);
        let is_even = self.terms.with(Operator::Eq, parity, 0);
        Some(self.terms.apply(Operator::Select, [is_even, start, second]))
    }

    fn are_equal(&mut self, a: Term, b: Term) -> bool {
        let is_equal = self.terms.apply(Operator::Eq, [a, b]);
        let flaw = self.terms.not(is_equal);
        let answer = prover::find(&mut self.terms, flaw, self.budget);
        answer.map_err(|error| self.error = Some(error)) == Ok(Answer::Never)
    }
}
