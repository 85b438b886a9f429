//! Generates values that move steadily for a while and then jump: cursors, edges, rows and bits.

use super::{Generator, Theme, arguments::Domain};
use crate::{
    program::{Access, Buffer, Expr, Node, SIDE, Statement},
    scalar::{IntOp::*, Predicate::*, Type},
};

impl Generator {
    /// Declares a carried value in `before`, and gives the statements that update it.
    pub(super) fn jumping(&mut self, before: &mut Vec<Statement>) -> Vec<Statement> {
        let ty = if self.chance(15) { self.integer_type() } else { self.ty };
        let (state, index) = (self.variable(ty), self.index(ty));
        let (size, start) =
            (self.input(ty, Domain::Usually(-1, 40)), self.input(ty, Domain::Usually(-2, 12)));
        let number = |value| Expr::constant(ty, value);
        let (set, now) = (|value| Statement::assign(state, value), || Expr::from(state));
        let when = |test, value| Statement::branch(test, vec![set(value)], vec![]);
        let step = if self.chance(15) {
            self.coefficient(ty)
        } else {
            number(self.pick(&[1, 1, 1, 2, 3]))
        };
        let next = self.int(Add, now(), step.clone());
        before.push(set(start));
        self.counters.push(state);
        match self.rng.u32(..12) {
            0 | 1 => {
                let predicate = self.pick(&[Eq, Eq, Sge, Uge, Sgt]);
                let rewound =
                    if self.chance(60) { number(0) } else { self.int(Sub, now(), size.clone()) };
                vec![set(next), when(self.compare(predicate, now(), size), rewound)]
            }
            2 => {
                let (predicate, earlier) = (self.pick(&[Eq, Sle, Slt]), self.int(Sub, now(), step));
                let is_first = self.compare(predicate, now(), number(0));
                vec![set(Expr::new(ty, Node::Select, [is_first, size, earlier]))]
            }
            3 => {
                let op = self.pick(&[RemS, RemU, And, And, MinS, MinU]);
                let operand = if op == And && self.chance(60) {
                    number(self.pick(&[15, 31, 63, 47]))
                } else {
                    size
                };
                vec![set(self.int(op, next, operand))]
            }
            // An edge that moves when it is reached.
            4 | 5 => {
                let moved = if self.chance(50) {
                    self.int(Mul, now(), number(2))
                } else {
                    self.int(Add, now(), size)
                };
                let predicate = self.pick(&[Eq, Sge, Ugt]);
                vec![when(self.compare(predicate, index, now()), moved)]
            }
            6 => vec![set(index)],
            // A flag that changes once, on the index or on data.
            7 => {
                let flag = self.variable(Type::I1);
                let test = if self.chance(30) {
                    self.data_condition()
                } else {
                    self.compare(Eq, now(), size)
                };
                let clear = Statement::assign(flag, Expr::constant(Type::I1, 0));
                before.push(Statement::assign(flag, self.input(Type::I1, Domain::Between(0, 1))));
                let first = vec![set(next), Statement::branch(test, vec![clear], vec![])];
                vec![Statement::branch(flag.into(), first, vec![self.effect()])]
            }
            // A position that bounces between two walls.
            8 => {
                let direction = self.variable(ty);
                let turn = Statement::assign(direction, number(0).wrapping(Sub, direction.into()));
                let walls = [self.compare(Sle, now(), number(0)), self.compare(Sge, now(), size)];
                let [low, high] = walls;
                before.push(Statement::assign(direction, step));
                let moved = self.int(Add, now(), direction.into());
                vec![set(moved), Statement::branch(low.wrapping(Or, high), vec![turn], vec![])]
            }
            // The whole part of a fixed-point position.
            9 | 10 => {
                let (fraction, bits) = (self.variable(ty), self.rng.i128(1..=5));
                let [first, step] =
                    [(0, 2), (-3, 40)].map(|(a, b)| self.input(ty, Domain::Usually(a, b)));
                let (sum, shift) = (self.int(Add, fraction.into(), step), self.pick(&[ShrS, ShrU]));
                let whole = self.int(Add, now(), sum.clone().wrapping(shift, number(bits)));
                before.push(Statement::assign(fraction, first));
                vec![
                    set(whole),
                    Statement::assign(fraction, sum.wrapping(And, number((1 << bits) - 1))),
                ]
            }
            _ => vec![when(self.condition(0), next)],
        }
    }

    /// A part of a flat index. The same few are used again, as a program would.
    pub(super) fn row_or_column(&mut self, ty: Type) -> Expr {
        let flat = self.indices.last().expect("a test is in a loop");
        let flat = Expr::from(flat.variable).cast(ty, flat.signed);
        let flat = if self.chance(20) { self.linear(ty) } else { flat };
        let width = match self.width.clone().filter(|width| width.ty == ty) {
            Some(width) => width,
            None => self.input(ty, Domain::Usually(12, 40)),
        };
        self.width = Some(width.clone());
        let op = self.pick(&[DivS, DivS, DivU, FloorDivS]);
        let row = self.int(op, flat.clone(), width.clone());
        match self.rng.u32(..10) {
            0..=2 => row,
            3 | 4 => flat.wrapping(Sub, row.wrapping(Mul, width)),
            5 | 6 => flat.wrapping(self.pick(&[RemS, RemU]), width),
            7 => flat.wrapping(self.pick(&[ShrS, ShrU]), self.input(ty, Domain::Between(2, 6))),
            8 => flat.wrapping(And, width),
            _ => {
                let bit =
                    Expr::constant(ty, 1).wrapping(Shl, self.input(ty, Domain::Between(2, 6)));
                flat.wrapping(And, bit)
            }
        }
    }

    /// A load whose address follows such a value.
    pub(super) fn element(&mut self) -> Expr {
        let subject = if self.theme == Theme::Rows {
            self.row_or_column(self.ty)
        } else {
            self.index(self.ty)
        };
        let mask = Expr::constant(Type::Index, SIDE as i128 - 1);
        let column = subject.cast(Type::Index, self.rng.bool()).wrapping(And, mask);
        let access = Access { buffer: Buffer::B, affine: false };
        Expr::new(Type::I64, Node::Load(access), [Expr::constant(Type::Index, 1), column])
    }
}
