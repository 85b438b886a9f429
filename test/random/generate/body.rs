//! Generates the statements of a loop body: tests, and effects that reveal their outcome.

use super::{Generator, Shape, Theme, arguments::Domain};
use crate::{
    program::{Access, Action, Buffer, Expr, Node, RESULT, SIDE, Statement},
    scalar::{IntOp, Predicate, Spelling, Type},
};

impl Generator {
    pub(super) fn body(&mut self) -> Vec<Statement> {
        let tests = match self.theme {
            Theme::Many => self.rng.usize(4..=12),
            _ => self.pick(&[1, 1, 1, 2, 2, 3]),
        };
        let depth = usize::from(tests < 3);
        let mut body: Vec<_> = (0..tests).flat_map(|_| self.test(depth)).collect();
        if self.chance(30) {
            body.push(self.effect());
        }
        body
    }

    /// A test, with up to `depth` levels of others inside it.
    pub(super) fn test(&mut self, depth: usize) -> Vec<Statement> {
        let affine = self.indices.iter().any(|index| index.affine);
        let statement = match self.rng.u32(..20) {
            _ if self.asserts && self.shape != Shape::Parallel && self.chance(40) => {
                self.assertion()
            }
            _ if affine && self.chance(35) => self.affine_if(depth),
            _ if self.theme == Theme::Clamp && self.chance(70) => {
                let clamp = self.clamp(self.ty);
                self.effect_of(clamp)
            }
            0..=2 => {
                let operands = [self.condition(depth), self.payload(), self.payload()];
                self.effect_of(Expr::new(Type::I64, Node::Select, operands))
            }
            3 => self.switch(),
            4 | 5 => return self.flag(),
            _ => {
                Statement::branch(self.condition(depth + 1), self.arm(depth), self.else_arm(depth))
            }
        };
        vec![statement]
    }

    fn arm(&mut self, depth: usize) -> Vec<Statement> {
        let mut arm = vec![self.effect()];
        if depth > 0 && self.chance(20) {
            arm.extend(self.test(depth - 1));
        }
        arm
    }

    fn else_arm(&mut self, depth: usize) -> Vec<Statement> {
        if self.chance(40) { Vec::new() } else { self.arm(depth) }
    }

    fn assertion(&mut self) -> Statement {
        let subject = self.term(self.ty);
        let (subject, limit) = self.with_threshold(subject, Domain::Usually(100, 120));
        let predicate = self.pick(&[Predicate::Slt, Predicate::Ult, Predicate::Sge, Predicate::Ne]);
        Statement::simple(Action::Assert, [self.compare(predicate, subject, limit)])
    }

    fn affine_if(&mut self, depth: usize) -> Statement {
        let equality = self.chance(20);
        let count = if equality { 1 } else { self.rng.usize(1..=3) };
        let constraint = |_| {
            let subject = self.affine_term(true);
            let (subject, threshold) = self.with_threshold(subject, Domain::Between(-20, 20));
            subject.int(IntOp::Sub, Spelling::Affine, threshold)
        };
        let operands = (0..count).map(constraint).collect();
        let bodies = vec![self.arm(depth), self.else_arm(depth)];
        Statement { action: Action::AffineIf { equality }, operands, bodies }
    }

    fn switch(&mut self) -> Statement {
        let subject = if self.chance(50) {
            self.periodic(self.ty)
        } else {
            let subject = self.term(self.ty);
            let (subject, start) = self.with_threshold(subject, Domain::Between(0, 9));
            self.int(IntOp::Sub, subject, start)
        };
        Statement {
            action: Action::Switch { first: self.rng.i64(-1..=1) },
            operands: vec![subject.cast(Type::Index, true)],
            bodies: (0..self.pick(&[2, 2, 2, 3, 3, 3, 4, 4, 4, 42])).map(|_| self.arm(0)).collect(),
        }
    }

    /// A flag that nested tests set, and then a test of the flag.
    fn flag(&mut self) -> Vec<Statement> {
        let ty = self.pick(&[Type::I1, Type::I32]);
        let flag = self.variable(ty);
        let set = |value| Statement::assign(flag, Expr::constant(ty, value));
        let inner = Statement::branch(self.condition(0), vec![set(1)], vec![]);
        let (then, otherwise) =
            if self.chance(60) { (vec![inner], vec![]) } else { (vec![set(1)], vec![inner]) };
        let outer = Statement::branch(self.condition(0), then, otherwise);
        let is_set = match ty {
            Type::I1 => flag.into(),
            _ => self.compare(Predicate::Ne, flag.into(), Expr::constant(ty, 0)),
        };
        vec![set(0), outer, Statement::branch(is_set, self.arm(0), self.else_arm(0))]
    }

    pub(super) fn effect(&mut self) -> Statement {
        let payload = self.payload();
        self.effect_of(payload)
    }

    /// An `i64` that differs between iterations and between places in the body.
    fn payload(&mut self) -> Expr {
        let index = self.index(Type::I64);
        let index = if matches!(self.theme, Theme::Jumps | Theme::Rows)
            && self.shape != Shape::Parallel
            && self.chance(30)
        {
            index.wrapping(IntOp::Add, self.element())
        } else {
            index
        };
        let op = self.pick(&[IntOp::Add, IntOp::Xor, IntOp::Mul]);
        index.wrapping(op, self.small(Type::I64, 2, 999))
    }

    fn effect_of(&mut self, value: Expr) -> Statement {
        let value = value.cast(Type::I64, true);
        if self.dense {
            return self.update(value);
        }
        match self.rng.u32(..20) {
            _ if self.shape == Shape::Parallel => {
                let square = value.clone().wrapping(IntOp::Mul, value.clone());
                let term = square.wrapping(IntOp::Xor, value);
                Statement::assign(RESULT, Expr::from(RESULT).wrapping(IntOp::Add, term))
            }
            0 => Statement::simple(Action::Observe, [value]),
            1..=3 if self.asserts => Statement::simple(Action::Observe, [value]),
            // The cell that loaded limits come from, now and then.
            1..=5 if self.theme == Theme::Loaded => {
                let buffer = self.pick(&[Buffer::A, Buffer::B, Buffer::Local]);
                let at = [self.small(Type::Index, 0, 1), Expr::constant(Type::Index, 0)];
                let operands = at.into_iter().chain([value]).collect::<Vec<_>>();
                Statement::simple(Action::Store(Access { buffer, affine: false }), operands)
            }
            _ => Statement::assign(RESULT, self.mixed_in(value)),
        }
    }

    /// The result with `value` hashed into it, in a way that depends on the order.
    pub(super) fn mixed_in(&self, value: Expr) -> Expr {
        let scaled = Expr::from(RESULT).wrapping(IntOp::Mul, Expr::constant(Type::I64, 1_000_003));
        scaled.wrapping(IntOp::Add, value.cast(Type::I64, true))
    }

    /// Updates a cell from itself and, unless the loop is parallel, from a neighbour.
    fn update(&mut self, mut value: Expr) -> Statement {
        let access =
            Access { buffer: Buffer::A, affine: self.indices.iter().all(|index| index.affine) };
        if self.shape != Shape::Parallel && self.chance(75) {
            let buffer = self.pick(&[Buffer::A, Buffer::A, Buffer::A, Buffer::B]);
            let reach = self.pick(&[1, 1, 2]);
            let at = self.subscripts(access, reach);
            let neighbour = Expr::new(Type::I64, Node::Load(Access { buffer, ..access }), at);
            value = value.wrapping(IntOp::Add, neighbour);
        }
        let reach = i128::from(self.shape != Shape::Parallel && self.chance(15));
        let [row, column] = self.subscripts(access, reach);
        let old = Expr::new(Type::I64, Node::Load(access), [row.clone(), column.clone()]);
        let new =
            old.wrapping(IntOp::Mul, Expr::constant(Type::I64, 3)).wrapping(IntOp::Add, value);
        Statement::simple(Action::Store(access), [row, column, new])
    }

    /// The first and the last index, each moved by at most `reach`.
    fn subscripts(&mut self, access: Access, reach: i128) -> [Expr; 2] {
        let how = if access.affine { Spelling::Affine } else { Spelling::Arith };
        [0, self.indices.len() - 1].map(|level| {
            let index = Expr::from(self.indices[level].variable);
            match self.rng.i128(-reach..=reach) {
                0 => index,
                offset => index.int(IntOp::Add, how, Expr::constant(Type::Index, offset)),
            }
        })
    }

    /// A test that no analysis can decide.
    pub(super) fn data_condition(&mut self) -> Expr {
        let data = if self.dense || self.shape == Shape::Parallel || self.chance(50) {
            let mask = Expr::constant(Type::Index, SIDE as i128 - 1);
            let at = [
                Expr::constant(Type::Index, 1),
                self.index(Type::Index).wrapping(IntOp::And, mask),
            ];
            Expr::new(Type::I64, Node::Load(Access { buffer: Buffer::B, affine: false }), at)
        } else {
            Expr::from(RESULT).wrapping(IntOp::And, Expr::constant(Type::I64, 15))
        };
        let limit = self.small(Type::I64, 4, 12);
        self.compare(Predicate::Slt, data, limit)
    }
}
