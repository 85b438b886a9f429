//! Generates conditions, and the terms over indices that they compare.

use super::{Generator, Index, Theme, arguments::Domain};
use crate::{
    program::{Access, Action, Buffer, Expr, Node, Statement},
    scalar::{FloatOp, IntOp, IntOp::*, Predicate, Predicate::*, Spelling, Type},
};
use std::mem;

impl Generator {
    /// Comparisons, joined up to `depth` levels deep.
    pub(super) fn condition(&mut self, depth: usize) -> Expr {
        if depth == 0 || self.chance(55) {
            return self.comparison();
        }
        let first = match self.rng.u32(..10) {
            0 => self.data_condition(),
            1 => self.input(Type::I1, Domain::Between(0, 1)),
            _ => self.condition(depth - 1),
        };
        let (second, decided) = (self.condition(depth - 1), self.small(Type::I1, 0, 1));
        let node = self.pick(&[Node::Select, Node::If]);
        match self.rng.u32(..10) {
            0 => second.wrapping(Xor, Expr::constant(Type::I1, 1)),
            1 => Expr::new(Type::I1, node, [first, decided, second]),
            2 | 3 => Expr::new(Type::I1, node, [first, second, decided]),
            _ => first.wrapping(self.pick(&[And, And, And, Or, Or, Xor]), second),
        }
    }

    fn comparison(&mut self) -> Expr {
        let theme = if self.chance(15) { Self::any_theme(&mut self.rng) } else { self.theme };
        let usual = mem::replace(&mut self.theme, theme);
        let comparison = match theme {
            Theme::Float if self.chance(80) => self.float_comparison(),
            Theme::Guarded => self.guarded_division(),
            Theme::Periodic if self.chance(15) => self.strided_source(),
            _ => self.integer_comparison(),
        };
        self.theme = usual;
        comparison
    }

    fn integer_comparison(&mut self) -> Expr {
        let ty = if self.theme == Theme::Cast { self.integer_type() } else { self.ty };
        let mut subject = self.term(ty);
        let other = (self.chance(15)).then(|| self.linear(ty));
        if let Some(other) = other.clone().filter(|_| self.chance(50)) {
            let predicate = self.predicate();
            return self.compare(predicate, subject, other);
        } else if let Some(other) = other {
            subject = self.int(Sub, subject, other);
        }
        let (subject, mut threshold) = self.with_threshold(subject, Domain::Usually(-20, 40));
        if self.theme == Theme::Loaded {
            threshold = self.through_memory(threshold);
        } else if self.chance(10) {
            let offset = self.input(ty, Domain::Usually(-2, 2));
            threshold = self.int(Add, threshold, offset);
            threshold = self.sometimes_hoisted(threshold);
        }
        let predicate = self.predicate();
        if self.chance(80) {
            self.compare(predicate, subject, threshold)
        } else {
            self.compare(predicate, threshold, subject)
        }
    }

    pub(super) fn predicate(&mut self) -> Predicate {
        let unsigned = if self.indices.iter().all(|index| index.signed) { 15 } else { 70 };
        let equality = if matches!(self.theme, Theme::Periodic | Theme::Rows) { 70 } else { 15 };
        if self.chance(equality) {
            self.pick(&[Eq, Ne])
        } else if self.chance(unsigned) {
            self.pick(&[Ult, Ule, Ugt, Uge])
        } else {
            self.pick(&[Slt, Sle, Sgt, Sge])
        }
    }

    /// A division that is defined only because of a test, or because it is never reached.
    fn guarded_division(&mut self) -> Expr {
        let (ty, op) = (self.ty, self.pick(&[DivS, DivU, FloorDivS, CeilDivS, RemS, RemU]));
        let divisor =
            if self.chance(25) { self.centred(ty) } else { self.input(ty, Domain::Usually(-1, 3)) };
        let (dividend, index) = (self.input(ty, Domain::Usually(-60, 120)), self.linear(ty));
        let (quotient, predicate) = (self.int(op, dividend, divisor.clone()), self.predicate());
        let test = self.compare(predicate, index, quotient);
        let guard = match self.rng.u32(..4) {
            0 => return test,
            1 => self.integer_comparison(),
            2 => self.compare(Sgt, divisor, Expr::constant(ty, 0)),
            _ => self.compare(Ne, divisor, Expr::constant(ty, 0)),
        };
        Expr::new(Type::I1, Node::If, [guard, test, self.small(Type::I1, 0, 1)])
    }

    /// `t % s == 0 && t / s < n`, as in a transposed convolution.
    fn strided_source(&mut self) -> Expr {
        let (ty, stride) = (self.ty, self.input(self.ty, Domain::Usually(1, 4)));
        let (index, tap) = (self.index(ty), self.index(ty));
        let offset = self.input(ty, Domain::Usually(-2, 3));
        let shifted = self.int(Add, index, offset);
        let subject = self.int(Sub, shifted, tap);
        let [remainder, quotient] =
            [RemS, DivS].map(|op| self.int(op, subject.clone(), stride.clone()));
        let (quotient, size) = self.with_threshold(quotient, Domain::Usually(0, 20));
        self.compare(Eq, remainder, Expr::constant(ty, 0))
            .wrapping(And, self.compare(Slt, quotient, size))
    }

    /// Stores `value` before the loops and loads it here, where a store may have changed it.
    fn through_memory(&mut self, value: Expr) -> Expr {
        let access =
            Access { buffer: self.pick(&[Buffer::A, Buffer::B, Buffer::Local]), affine: false };
        let (ty, row, column) =
            (value.ty, Expr::constant(Type::Index, 0), self.small(Type::Index, 0, 1));
        let operands = [row.clone(), column.clone(), value.cast(Type::I64, true)];
        self.prelude.push(Statement::simple(Action::Store(access), operands));
        Expr::new(Type::I64, Node::Load(access), [row, column]).cast(ty, true)
    }

    fn sometimes_hoisted(&mut self, invariant: Expr) -> Expr {
        if self.chance(50) {
            return invariant;
        }
        let variable = self.variable(invariant.ty);
        self.prelude.push(Statement::assign(variable, invariant));
        variable.into()
    }

    /// An integer that depends on the indices in the way of the theme.
    pub(super) fn term(&mut self, ty: Type) -> Expr {
        match self.theme {
            Theme::Polynomial => self.polynomial(ty),
            Theme::Periodic => self.periodic(ty),
            Theme::Quotient => self.quotient(ty),
            Theme::Rows => self.row_or_column(ty),
            Theme::Clamp => self.clamp(ty),
            Theme::Cast => {
                let from = self.integer_type();
                self.linear(from).cast(ty, self.rng.bool())
            }
            Theme::Float => {
                let (from, to) =
                    (self.pick(&[Type::F32, Type::F64]), self.pick(&[Type::I32, Type::I64]));
                self.float_term(from).cast(to, self.chance(85)).cast(ty, true)
            }
            _ => self.linear(ty),
        }
    }

    fn some_index(&mut self) -> Index {
        let innermost = self.indices.len() - 1;
        let level = if self.chance(40) { innermost } else { self.rng.usize(..=innermost) };
        self.indices[level]
    }

    /// An index or a counter.
    pub(super) fn index(&mut self, ty: Type) -> Expr {
        if !self.counters.is_empty() && self.chance(70) {
            return Expr::from(super::pick(&mut self.rng, &self.counters)).cast(ty, true);
        }
        let index = self.some_index();
        Expr::from(index.variable).cast(ty, index.signed != self.chance(10))
    }

    /// An index less a point that is likely to be in its range.
    fn centred(&mut self, ty: Type) -> Expr {
        let index = self.some_index();
        let centre = self.input(ty, Domain::Near(index.origin, -2, 24));
        self.binary(Sub, Expr::from(index.variable).cast(ty, index.signed), centre)
    }

    pub(super) fn coefficient(&mut self, ty: Type) -> Expr {
        self.input(ty, Domain::Usually(-5, 7))
    }

    fn scaled(&mut self, term: Expr) -> Expr {
        let factor = self.coefficient(term.ty);
        self.binary(Mul, term, factor)
    }

    pub(super) fn linear(&mut self, ty: Type) -> Expr {
        let count = self.rng.usize(1..=self.indices.len().min(3));
        let mut sum = self.multiple(ty);
        for _ in 1..count {
            let (op, term) = (self.pick(&[Add, Add, Sub]), self.multiple(ty));
            sum = self.binary(op, sum, term);
        }
        let (op, offset) = (self.pick(&[Add, Sub]), self.input(ty, Domain::Usually(-9, 20)));
        match self.rng.u32(..10) {
            0 => self.binary(Sub, offset, sum),
            1..=4 => self.binary(op, sum, offset),
            _ => sum,
        }
    }

    fn multiple(&mut self, ty: Type) -> Expr {
        let index = self.index(ty);
        match self.rng.u32(..20) {
            0 if !ty.is_float() => {
                let amount = self.input(ty, Domain::Between(0, 4));
                self.int(Shl, index, amount)
            }
            0..=6 => self.scaled(index),
            _ => index,
        }
    }

    /// Of degree up to 4, as a conic, a product of roots or in Horner's form.
    fn polynomial(&mut self, ty: Type) -> Expr {
        let (x, degree) = (self.centred(ty), self.pick(&[2, 2, 2, 3, 3, 4]));
        match self.rng.u32(..3) {
            0 => {
                let y = self.centred(ty);
                let mut sum = self.binary(Mul, x.clone(), x.clone());
                for factor in [y.clone(), x].into_iter().take(self.rng.usize(..=2)) {
                    let product = self.binary(Mul, factor, y.clone());
                    let product = if self.chance(40) { self.scaled(product) } else { product };
                    sum = self.binary(Add, sum, product);
                }
                sum
            }
            1 => (1..degree).fold(x.clone(), |product, _| {
                let factor = if self.chance(25) { x.clone() } else { self.centred(ty) };
                self.binary(Mul, product, factor)
            }),
            _ => {
                let x = if self.chance(50) { x } else { self.index(ty) };
                (0..degree).fold(self.coefficient(ty), |sum, _| {
                    let product = self.binary(Mul, sum, x.clone());
                    let coefficient = self.input(ty, Domain::Usually(-60, 60));
                    self.binary(Add, product, coefficient)
                })
            }
        }
    }

    pub(super) fn periodic(&mut self, ty: Type) -> Expr {
        let subject = self.linear(ty);
        let (op, operand) = match self.rng.u32(..10) {
            0..=2 => (And, Expr::constant(ty, self.pick(&[1, 1, 1, 2, 3, 5, 7]))),
            3 | 4 => (self.pick(&[RemS, RemU]), self.input(ty, Domain::Usually(-3, 9))),
            _ => (self.pick(&[RemS, RemS, RemU]), self.small(ty, 2, 6)),
        };
        self.int(op, subject, operand)
    }

    fn quotient(&mut self, ty: Type) -> Expr {
        let op = self.pick(&[DivS, DivS, DivU, FloorDivS, CeilDivS, CeilDivU, ShrS, ShrU]);
        let domain =
            if matches!(op, ShrS | ShrU) { Domain::Between(0, 4) } else { Domain::Usually(-4, 9) };
        let (dividend, divisor) = (self.linear(ty), self.input(ty, domain));
        let quotient = self.int(op, dividend, divisor);
        if self.chance(20) { self.scaled(quotient) } else { quotient }
    }

    pub(super) fn clamp(&mut self, ty: Type) -> Expr {
        if ty == Type::Index && self.chance(35) {
            let subject = self.affine_term(false);
            let (subject, limit) = self.with_threshold(subject, Domain::Between(-20, 20));
            return Expr::new(ty, Node::Affine { least: self.rng.bool() }, [subject, limit]);
        }
        let mut term = if self.chance(15) { self.quotient(ty) } else { self.linear(ty) };
        for _ in 0..self.rng.usize(1..=2) {
            let (subject, limit) = self.with_threshold(term, Domain::Usually(-9, 30));
            term = match self.rng.u32(..10) {
                0 | 1 => Expr::new(ty, Node::Abs, [self.int(Sub, subject, limit)]),
                2 | 3 => {
                    let predicate = self.predicate();
                    let test = self.compare(predicate, subject.clone(), limit.clone());
                    Expr::new(ty, Node::Select, [test, limit, subject])
                }
                _ => {
                    let op = self.pick(&[MinS, MaxS, MinS, MaxS, MinU, MaxU]);
                    self.int(op, subject, limit)
                }
            };
        }
        term
    }

    /// A quasi-affine expression. If `strict`, it uses only the indices of affine loops.
    pub(super) fn affine_term(&mut self, strict: bool) -> Expr {
        let usable = |index: &&Index| index.variable.ty == Type::Index && (index.affine || !strict);
        let indices: Vec<_> =
            self.indices.iter().filter(usable).map(|index| index.variable).collect();
        let mut sum = self.input(Type::Index, Domain::Between(-9, 9));
        for _ in 0..self.rng.usize(1..=2).min(indices.len()) {
            let factor = Expr::constant(Type::Index, self.pick(&[1, 1, 1, -1, -1, 2, 3, -4]));
            let term = Expr::from(self.pick(&indices)).int(Mul, Spelling::Affine, factor);
            sum = sum.int(Add, Spelling::Affine, term);
            if self.chance(15) {
                let op = self.pick(&[FloorDivS, CeilDivS, Mod]);
                sum = sum.int(op, Spelling::Affine, self.small(Type::Index, 2, 5));
            }
        }
        sum
    }

    fn float_comparison(&mut self) -> Expr {
        let ty = self.pick(&[Type::F32, Type::F64]);
        let mut subject = self.float_term(ty);
        if self.chance(10) {
            subject = subject.cast(self.pick(&[Type::F32, Type::F64]), true);
        }
        let operands: [Expr; 2] = self.with_threshold(subject, Domain::Usually(-20, 40)).into();
        Expr::new(Type::I1, Node::CompareFloats(self.rng.u8(1..15)), operands)
    }

    fn float_term(&mut self, ty: Type) -> Expr {
        let term = match self.rng.u32(..10) {
            0..=2 => self.polynomial(ty),
            3 | 4 => self.linear(self.ty).cast(ty, self.chance(85)),
            _ => self.linear(ty),
        };
        let other = self.coefficient(ty);
        let unary = {
            use FloatOp::*;
            self.pick(&[Neg, Abs, Abs, Sqrt, Sqrt, Floor, Trunc, Round, RoundEven])
        };
        match self.rng.u32(..12) {
            0 => Expr::new(ty, Node::Float(FloatOp::Div), [term, other]),
            1 => Expr::new(ty, Node::Float(FloatOp::Div), [other, term]),
            2 | 3 => Expr::new(ty, Node::Float(unary), [term]),
            4 => self.binary(Mul, term, other),
            5 | 6 => {
                let addend = self.coefficient(ty);
                let operands = match self.rng.u32(..3) {
                    0 => [term.clone(), term, addend],
                    1 => [term, other, addend],
                    _ => [other.clone(), other, term],
                };
                Expr::new(ty, Node::Fma, operands)
            }
            _ => term,
        }
    }

    pub(super) fn integer_type(&mut self) -> Type {
        self.pick(&[Type::I8, Type::I16, Type::I32, Type::I64, Type::Index])
    }

    /// A sum, difference or product, of integers or of floats.
    fn binary(&mut self, op: IntOp, a: Expr, b: Expr) -> Expr {
        let float = match op {
            _ if !a.ty.is_float() => return self.int(op, a, b),
            Add => FloatOp::Add,
            Sub => FloatOp::Sub,
            _ => FloatOp::Mul,
        };
        Expr::new(a.ty, Node::Float(float), [a, b])
    }

    pub(super) fn int(&mut self, op: IntOp, a: Expr, b: Expr) -> Expr {
        let how = self.spell(a.ty, op.takes_flags());
        a.int(op, how, b)
    }

    pub(super) fn compare(&mut self, predicate: Predicate, a: Expr, b: Expr) -> Expr {
        Expr::new(Type::I1, Node::Compare(predicate, self.spell(a.ty, false)), [a, b])
    }

    fn spell(&mut self, ty: Type, takes_flags: bool) -> Spelling {
        let fits = if self.spelling == Spelling::Index { ty == Type::Index } else { takes_flags };
        if fits && self.chance(85) { self.spelling } else { Spelling::Arith }
    }
}
