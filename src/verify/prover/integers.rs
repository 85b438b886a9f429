//! Terms as unbounded integers, which suits sums, comparisons and division by constants.
//!
//! An integer is its signed value, and each operation that may leave its type is wrapped back. What
//! has no arithmetic meaning, such as `a & b`, is only bounded. So every real point is a model, but
//! not every model is a real point.

use super::{
    floats::FloatTheory,
    smt::{Expr, Script, Sort, smt},
};
use crate::{
    ir::arith::Sign,
    machine::{Operator, Scalar, ScalarType},
    verify::term::{Symbol, Term, TermNode, Terms},
};
use rustc_hash::FxHashMap;

pub struct IntegerTheory<'a> {
    pub terms: &'a Terms,
    pub script: Script,
    pub exprs: FxHashMap<Term, Expr>,
    pub floats: FloatTheory,
}

impl<'a> IntegerTheory<'a> {
    pub fn encode(terms: &'a Terms, order: &[Term]) -> (Script, FxHashMap<Term, Expr>) {
        let (script, exprs, floats) = Default::default();
        let mut this = Self { terms, script, exprs, floats };
        for &term in order {
            let mut expr = this.node(&terms[term]);
            if terms[term].ty == ScalarType::BOOL && expr.sort == Sort::Int {
                expr = smt!(this.script, (Lt expr 0));
            }
            this.exprs.insert(term, expr);
        }
        (this.script, this.exprs)
    }

    fn node(&mut self, node: &TermNode) -> Expr {
        let is_float = |&term: &Term| !self.terms[term].ty.is_integer();
        match (node.head, &node.operands[..]) {
            (Symbol::Apply(Operator::Select), operands) => {
                let [condition, a, b] = [0, 1, 2].map(|at| self.exprs[&operands[at]]);
                smt!(self.script, (Ite condition a b))
            }
            _ if !node.ty.is_integer() => self.float(node),
            (Symbol::Constant(value), _) if node.ty == ScalarType::BOOL => {
                self.script.bool(value != Scalar::Int(0))
            }
            (Symbol::Constant(value), _) => self.script.int(value.int()),
            (Symbol::Free(_) | Symbol::Search, _) => self.any(node.ty),
            (_, [first, ..]) if is_float(first) => self.of_floats(node),
            (
                Symbol::Apply(op @ (Operator::And | Operator::Or | Operator::Xor | Operator::Eq)),
                &[a, b],
            ) if self.terms[a].ty == ScalarType::BOOL => {
                let (a, b) = (self.exprs[&a], self.exprs[&b]);
                match op {
                    Operator::And => smt!(self.script, (And a b)),
                    Operator::Or => smt!(self.script, (Or a b)),
                    Operator::Xor => smt!(self.script, (Xor a b)),
                    _ => smt!(self.script, (Eq a b)),
                }
            }
            (Symbol::Exact(op), &[a, b]) => self.unbounded(op, Sign::Signed, a, b),
            (Symbol::Fits(op, sign), &[a, b]) => {
                let value = self.unbounded(op, sign, a, b);
                self.fits(value, self.terms[a].ty, sign)
            }
            (Symbol::Apply(op), &[a]) => self.unary(op, node.ty, a),
            (Symbol::Apply(op), &[a, b]) => self.binary(op, a, b),
            _ => unreachable!("{node:?} has the wrong number of operands"),
        }
    }

    fn unary(&mut self, op: Operator, ty: ScalarType, operand: Term) -> Expr {
        let a =
            self.read(operand, if op == Operator::ExtendU { Sign::Unsigned } else { Sign::Signed });
        match op {
            Operator::Truncate => self.wrap(a, ty),
            Operator::Abs => {
                let magnitude = smt!(self.script, (Ite (Lt a 0) (Sub 0 a) a));
                self.wrap_once(magnitude, ty)
            }
            _ => a,
        }
    }

    fn binary(&mut self, op: Operator, left: Term, right: Term) -> Expr {
        use Operator::*;
        let ty = self.terms[left].ty;
        let is_unsigned = matches!(op, DivU | RemU | ShrU | MinU | MaxU | LtU);
        let sign = if is_unsigned { Sign::Unsigned } else { Sign::Signed };
        let (a, b) = (self.read(left, sign), self.read(right, sign));
        let value = match op {
            Eq => return smt!(self.script, (Eq a b)),
            Lt | LtU => return smt!(self.script, (Lt a b)),
            Add | Sub | Mul => self.unbounded(op, sign, left, right),
            Min | MinU => smt!(self.script, (Ite (Lt a b) a b)),
            Max | MaxU => smt!(self.script, (Ite (Lt a b) b a)),
            And | Or | Xor => return self.bitwise(op, left, right),
            Shl | Shr | ShrU => {
                let factor = self.shifted_one(right);
                match op {
                    Shl => smt!(self.script, (Mul a factor)),
                    _ => smt!(self.script, (Div a factor)),
                }
            }
            _ => self.divided(op, a, b, self.terms.as_int(right).is_some_and(|by| by > 0)),
        };
        match op {
            Mul | Shl => self.wrap(value, ty),
            Min | Max | Shr | Rem | Mod => value,
            _ => self.wrap_once(value, ty),
        }
    }

    fn divided(&mut self, op: Operator, mut a: Expr, mut b: Expr, is_positive: bool) -> Expr {
        let (script, divisor) = (&mut self.script, b);
        // `a / -b` is `-a / b` however it rounds, and leaves the opposite remainder.
        if !is_positive {
            a = smt!(script, (Ite (Lt b 0) (Sub 0 a) a));
            b = smt!(script, (Ite (Lt b 0) (Sub 0 b) (Ite (Eq b 0) 1 b)));
        }
        let remainder = match op {
            Operator::FloorDiv | Operator::DivU => return smt!(script, (Div a b)),
            Operator::CeilDiv => return smt!(script, (Sub 0 (Div (Sub 0 a) b))),
            Operator::Div => {
                return smt!(script, (Ite (Lt a 0) (Sub 0 (Div (Sub 0 a) b)) (Div a b)));
            }
            Operator::Rem => smt!(script, (Ite (Lt a 0) (Sub 0 (Mod (Sub 0 a) b)) (Mod a b))),
            _ => smt!(script, (Mod a b)),
        };
        smt!(script, (Ite (Lt divisor 0) (Sub 0 remainder) remainder))
    }

    /// 2 to the power of an amount, which counts for at most the width less one.
    fn shifted_one(&mut self, amount: Term) -> Expr {
        let ty = self.terms[amount].ty;
        let most = ty.bits() - 1;
        if let Some(amount) = self.terms.as_int(amount) {
            return self.power(ty.unsigned(amount).min(most.into()) as u32);
        }
        let amount = self.read(amount, Sign::Signed);
        (0..most).fold(self.power(most), |others, by| {
            let (power, by) = (self.power(by), self.script.int(by));
            smt!(self.script, (Ite (Eq amount by) power others))
        })
    }

    /// All three follow from `a & b`, since `a + b` is `(a | b) + (a & b)`.
    fn bitwise(&mut self, op: Operator, left: Term, right: Term) -> Expr {
        let [a, b] = [left, right].map(|term| self.read(term, Sign::Signed));
        let both = match (self.terms.as_int(left), self.terms.as_int(right)) {
            (Some(mask), _) => self.masked(b, mask),
            (_, Some(mask)) => self.masked(a, mask),
            _ => {
                let script = &mut self.script;
                let (both, ones) = (script.declare(Sort::Int), script.int(-1));
                let known = smt!(script, (And
                    (Eq (Lt both 0) (And (Lt a 0) (Lt b 0)))
                    (Eq (Eq (Mod both 2) 1) (And (Eq (Mod a 2) 1) (Eq (Mod b 2) 1)))
                    (Implies (Or (Le 0 a) (Lt b 0)) (Le both a))
                    (Implies (Or (Le 0 b) (Lt a 0)) (Le both b))));
                script.assume(known);
                smt!(script, (Ite (Eq b ones) a (Ite (Eq a ones) b both)))
            }
        };
        match op {
            Operator::And => both,
            Operator::Or => smt!(self.script, (Sub (Add a b) both)),
            _ => smt!(self.script, (Sub (Add a b) (Mul 2 both))),
        }
    }

    /// A run of ones from bit `j` up to bit `k` keeps `a mod 2^k - a mod 2^j`.
    fn masked(&mut self, a: Expr, mask: i128) -> Expr {
        let mut sum = if mask < 0 { a } else { self.script.int(0) };
        for at in (1..128).filter(|at| (mask >> at ^ mask >> (at - 1)) & 1 != 0) {
            let power = self.power(at);
            sum = match mask >> at & 1 {
                0 => smt!(self.script, (Add sum (Mod a power))),
                _ => smt!(self.script, (Sub sum (Mod a power))),
            };
        }
        sum
    }

    fn unbounded(&mut self, op: Operator, sign: Sign, a: Term, b: Term) -> Expr {
        let (a, b) = (self.read(a, sign), self.read(b, sign));
        match op {
            Operator::Add => smt!(self.script, (Add a b)),
            Operator::Sub => smt!(self.script, (Sub a b)),
            _ => smt!(self.script, (Mul a b)),
        }
    }

    pub fn read(&mut self, term: Term, sign: Sign) -> Expr {
        let mut value = self.exprs[&term];
        if value.sort == Sort::Bool {
            value = smt!(self.script, (Ite value (Sub 0 1) 0));
        }
        if sign == Sign::Unsigned {
            let size = self.power(self.terms[term].ty.bits());
            value = smt!(self.script, (Ite (Lt value 0) (Add value size) value));
        }
        value
    }

    pub fn any(&mut self, ty: ScalarType) -> Expr {
        if ty == ScalarType::BOOL {
            return self.script.declare(Sort::Bool);
        }
        let value = self.script.declare(Sort::Int);
        let fits = self.fits(value, ty, Sign::Signed);
        self.script.assume(fits);
        value
    }

    fn fits(&mut self, value: Expr, ty: ScalarType, sign: Sign) -> Expr {
        let (half, size) = (self.power(ty.bits() - 1), self.power(ty.bits()));
        match sign {
            Sign::Signed => smt!(self.script, (And (Le (Sub 0 half) value) (Lt value half))),
            Sign::Unsigned => smt!(self.script, (And (Le 0 value) (Lt value size))),
        }
    }

    fn wrap(&mut self, value: Expr, ty: ScalarType) -> Expr {
        let (half, size) = (self.power(ty.bits() - 1), self.power(ty.bits()));
        let fits = self.fits(value, ty, Sign::Signed);
        smt!(self.script, (Ite fits value (Sub (Mod (Add value half) size) half)))
    }

    /// For a value that is at most one turn outside its type.
    fn wrap_once(&mut self, value: Expr, ty: ScalarType) -> Expr {
        let (half, size) = (self.power(ty.bits() - 1), self.power(ty.bits()));
        smt!(self.script, (Ite (Le half value) (Sub value size)
            (Ite (Lt value (Sub 0 half)) (Add value size) value)))
    }

    pub fn power(&mut self, exponent: u32) -> Expr {
        match 1u128.checked_shl(exponent) {
            Some(power) => self.script.int(power),
            None => smt!(self.script, (Add {self.power(exponent - 1)} {self.power(exponent - 1)})),
        }
    }
}
