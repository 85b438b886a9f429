//! Generates the ways in which an `scf.while` can count, and leave early.

use super::{Generator, Index, arguments::Domain};
use crate::{
    program::{Action, Expr, Statement},
    scalar::{IntOp, Predicate::*, Type},
};

impl Generator {
    /// A loop over about the given range, with what it needs declared in `before`.
    pub(super) fn uncounted(
        &mut self,
        index: Index,
        [lower, upper, step]: &[Expr; 3],
        mut body: Vec<Statement>,
        before: &mut Vec<Statement>,
    ) -> Statement {
        let (i, ty) = (index.variable, index.variable.ty);
        let [below, at_most, above] = if index.signed { [Slt, Sle, Sgt] } else { [Ult, Ule, Ugt] };
        let going = self.variable(Type::I1);
        let set = |value| Statement::assign(going, Expr::constant(Type::I1, value));
        let falls = self.chance(15);
        let (op, start) = if falls { (IntOp::Sub, upper) } else { (IntOp::Add, lower) };
        before.extend([Statement::assign(i, start.clone()), set(1)]);
        let mut advance = vec![Statement::assign(i, self.int(op, i.into(), step.clone()))];

        let mut test = match self.rng.u32(..10) {
            _ if falls => self.compare(above, i.into(), lower.clone()),
            0 => self.compare(Ne, i.into(), upper.clone()),
            1 => self.compare(at_most, i.into(), upper.clone()),
            // Fortran counts the trips down.
            2 => {
                let trips = self.variable(ty);
                let fewer = self.int(IntOp::Sub, trips.into(), Expr::constant(ty, 1));
                before.push(Statement::assign(
                    trips,
                    upper.clone().wrapping(IntOp::Sub, lower.clone()),
                ));
                advance.push(Statement::assign(trips, fewer));
                self.compare(Sgt, trips.into(), Expr::constant(ty, 0))
            }
            // An inclusive range never steps past its last value.
            3 => {
                let more = self.variable(Type::I1);
                let has_next = self.compare(below, i.into(), upper.clone());
                let last = Statement::assign(more, Expr::constant(Type::I1, 0));
                before.push(Statement::assign(more, Expr::constant(Type::I1, 1)));
                advance = vec![Statement::branch(has_next, advance, vec![last])];
                Expr::from(more)
                    .wrapping(IntOp::And, self.compare(at_most, i.into(), upper.clone()))
            }
            _ => self.compare(below, i.into(), upper.clone()),
        };
        if let Some(stop) = self.stop {
            test = test.wrapping(IntOp::And, not(stop.into()));
        }

        body.extend(advance);
        let (bodies, test) = match self.rng.u32(..10) {
            0 | 1 => (vec![vec![], body], test),
            2 => (vec![vec![self.effect()], body], test),
            3 => (vec![body, vec![]], test),
            4 | 5 => (vec![vec![], body], test.wrapping(IntOp::And, not(self.exit()))),
            // As raising leaves a loop with several exits.
            _ => {
                body.push(set(1));
                for _ in 0..self.rng.usize(..=3) {
                    let rest = body.split_off(self.rng.usize(..body.len().min(3)));
                    let mut leave = vec![self.effect()];
                    let stops = self.stop.filter(|_| self.chance(50));
                    leave
                        .extend(stops.map(|it| Statement::assign(it, Expr::constant(Type::I1, 1))));
                    body.push(Statement::branch(self.exit(), leave, rest));
                }
                let head = vec![set(0), Statement::branch(test, body, vec![])];
                (vec![head, vec![]], going.into())
            }
        };
        Statement { action: Action::While, operands: vec![test], bodies }
    }

    /// A reason to leave: data, a bounds check, or one that only some iterations make.
    fn exit(&mut self) -> Expr {
        if self.chance(25) {
            let (a, b) = (self.data_condition(), self.data_condition());
            return a.wrapping(IntOp::And, not(b));
        }
        let subject = if self.chance(25) { self.term(self.ty) } else { self.linear(self.ty) };
        let (subject, limit) = self.with_threshold(subject, Domain::Usually(60, 120));
        let predicate = self.pick(&[Uge, Uge, Sge, Sgt, Ugt, Eq, Eq, Slt]);
        let check = self.compare(predicate, subject, limit);
        if self.chance(20) { self.condition(0).wrapping(IntOp::And, check) } else { check }
    }
}

fn not(condition: Expr) -> Expr {
    condition.wrapping(IntOp::Xor, Expr::constant(Type::I1, 1))
}
