//! Floats, for which the `smt` dialect has no sort.
//!
//! A float is its *rank*: its place in the order of all floats, with both zeros at 0 and NaN one
//! past infinity. Comparisons are then exact. Of arithmetic the query knows only what IEEE 754
//! implies for any precision: when a result is NaN, its sign, and that rounding keeps order.

use super::{
    integers::IntegerTheory,
    smt::{Expr, Sort, smt},
};
use crate::{
    ir::arith::Sign,
    machine::{Operator, Relation, Scalar, ScalarType},
    verify::term::{Symbol, Term, TermNode},
};

/// Below 2 to this power, a double's square root has the integer part of the true root.
const EXACT_ROOTS: u32 = 52;

/// The results so far of functions that never fall as an argument rises.
#[derive(Default)]
pub struct FloatTheory(Vec<Call>);

#[derive(Clone, Copy)]
struct Call {
    /// The operation, and the types of its operand and its result.
    function: (Operator, ScalarType, ScalarType),
    arguments: [Expr; 3],
    result: Expr,
    /// Whether the arguments are in the function's domain.
    applies: Expr,
}

pub fn rank(ty: ScalarType, value: f64) -> i128 {
    let magnitude = match ty {
        _ if value.is_nan() => return rank(ty, f64::INFINITY) + 1,
        ScalarType::F32 => (value.abs() as f32).to_bits().into(),
        _ => i128::from(value.abs().to_bits()),
    };
    if value < 0.0 { -magnitude } else { magnitude }
}

pub fn of_rank(ty: ScalarType, rank: i128) -> Scalar {
    let magnitude = match ty {
        ScalarType::F32 => f32::from_bits(rank.unsigned_abs() as u32).into(),
        _ => f64::from_bits(rank.unsigned_abs() as u64),
    };
    Scalar::of_float(if rank < 0 { -magnitude } else { magnitude })
}

impl IntegerTheory<'_> {
    /// A term whose value is a float.
    pub fn float(&mut self, node: &TermNode) -> Expr {
        let (op, first, last) = match (node.head, &node.operands[..]) {
            (Symbol::Constant(value), _) => return self.script.int(rank(node.ty, value.float())),
            (Symbol::Apply(Operator::Fma), _) => return self.fused(node),
            (Symbol::Apply(op), &[a] | &[a, _]) => (op, a, node.operands[node.operands.len() - 1]),
            _ => return self.any_float(node.ty),
        };
        let (from, nan) = (self.terms[first].ty, self.script.int(rank(node.ty, f64::NAN)));
        let function = (op, from, node.ty);
        if from.is_integer() {
            let sign = if op == Operator::ToFloat { Sign::Signed } else { Sign::Unsigned };
            let (a, always) = (self.read(first, sign), self.script.bool(true));
            return self.rising(function, [a; 3], always);
        }
        let [a, b] = [first, last].map(|term| self.exprs[&term]);
        let script = &mut self.script;
        let [infinity, one] = [f64::INFINITY, 1.0].map(|it| script.int(rank(from, it)));
        let are_numbers = smt!(script, (And (Le a infinity) (Le b infinity)));
        let [size_a, size_b] = [a, b].map(|it| smt!(script, (Ite (Lt it 0) (Sub 0 it) it)));
        let (is_number, value) = match op {
            Operator::FNeg => (are_numbers, smt!(script, (Sub 0 a))),
            Operator::FAbs => (are_numbers, size_a),
            Operator::FAdd | Operator::FSub => {
                let b = if op == Operator::FSub { smt!(script, (Sub 0 b)) } else { b };
                let cancels = smt!(script, (Eq (Add a b) 0));
                let applies =
                    smt!(script, (And are_numbers (Not (And cancels (Eq size_a infinity)))));
                let (low, high) =
                    (smt!(script, (Ite (Lt a b) a b)), smt!(script, (Ite (Lt a b) b a)));
                let sum = self.rising((Operator::FAdd, from, from), [low, high, high], applies);
                let known = smt!(self.script, (And
                    (Eq (Lt sum 0) (Lt (Add a b) 0)) (Eq (Eq sum 0) cancels)
                    (Implies (Le 0 b) (Le a sum)) (Implies (Le b 0) (Le sum a))
                    (Implies (Le 0 a) (Le b sum)) (Implies (Le a 0) (Le sum b))));
                self.assume_if(applies, known);
                let sum = smt!(self.script, (Ite (Eq size_a infinity) a (Ite (Eq size_b infinity) b sum)));
                (applies, sum)
            }
            Operator::FMul => {
                let small = smt!(script, (Ite (Lt size_a size_b) size_a size_b));
                let large = smt!(script, (Ite (Lt size_a size_b) size_b size_a));
                let applies =
                    smt!(script, (And are_numbers (Not (And (Eq small 0) (Eq large infinity)))));
                let size = self.rising(function, [small, large, large], applies);
                let known = smt!(self.script, (And (Le 0 size)
                    (Implies (Le small one) (Le size large)) (Implies (Le one large) (Le small size))
                    (Implies (Eq small 0) (Eq size 0)) (Implies (Eq large infinity) (Eq size infinity))));
                self.assume_if(applies, known);
                (applies, smt!(self.script, (Ite (Eq (Lt a 0) (Lt b 0)) size (Sub 0 size))))
            }
            Operator::FDiv => {
                // The result of a division by zero has the sign of that zero, which ranks forget.
                let applies = smt!(script, (And are_numbers (Lt 0 size_b) (Lt size_b infinity)));
                let falling = smt!(script, (Sub 0 size_b));
                let (size, other) = (
                    self.rising(function, [size_a, falling, falling], applies),
                    self.any_float(from),
                );
                let known =
                    smt!(self.script, (And (Le 0 size) (Implies (Le one size_b) (Le size size_a))));
                self.assume_if(applies, known);
                let signed = smt!(self.script, (Ite (Eq (Lt a 0) (Lt b 0)) size (Sub 0 size)));
                (are_numbers, smt!(self.script, (Ite applies signed other)))
            }
            _ => {
                let applies = if op == Operator::Sqrt {
                    smt!(script, (And are_numbers (Le 0 a)))
                } else {
                    are_numbers
                };
                (applies, self.rising(function, [a; 3], applies))
            }
        };
        smt!(self.script, (Ite is_number value nan))
    }

    /// `a * b + c` is `-(|a * b| + -c)` if the product is negative.
    fn fused(&mut self, node: &TermNode) -> Expr {
        let ([a, b, c], script) =
            ([0, 1, 2].map(|at| self.exprs[&node.operands[at]]), &mut self.script);
        let [infinity, nan] = [f64::INFINITY, f64::NAN].map(|it| script.int(rank(node.ty, it)));
        let [size_a, size_b] = [a, b].map(|it| smt!(script, (Ite (Lt it 0) (Sub 0 it) it)));
        let (small, large) = (
            smt!(script, (Ite (Lt size_a size_b) size_a size_b)),
            smt!(script, (Ite (Lt size_a size_b) size_b size_a)),
        );
        let is_positive = smt!(script, (Eq (Lt a 0) (Lt b 0)));
        let addend = smt!(script, (Ite is_positive c (Sub 0 c)));
        let applies = smt!(script, (And (Le large infinity) (Le c infinity)
    (Implies (Eq large infinity) (And (Lt 0 small) (Lt (Sub 0 infinity) addend)))));
        let sum = self.rising((Operator::Fma, node.ty, node.ty), [small, large, addend], applies);
        let known = smt!(self.script, (And (Le addend sum) (Implies (Eq small 0) (Eq sum addend))));
        self.assume_if(applies, known);
        smt!(self.script, (Ite applies (Ite is_positive sum (Sub 0 sum)) nan))
    }

    /// A comparison of floats, or a conversion to an integer.
    pub fn of_floats(&mut self, node: &TermNode) -> Expr {
        let (from, a) = (self.terms[node.operands[0]].ty, self.exprs[&node.operands[0]]);
        let Symbol::Apply(Operator::FCompare(Relation { less, equal, greater, unordered })) =
            node.head
        else {
            return self.truncated(node);
        };
        let (script, b) = (&mut self.script, self.exprs[&node.operands[1]]);
        let nan = script.int(rank(from, f64::NAN));
        let [less, equal, greater, unordered] =
            [less, equal, greater, unordered].map(|it| script.bool(it));
        smt!(script, (Ite (Or (Eq a nan) (Eq b nan)) unordered (Ite (Lt a b) less (Ite (Eq a b) equal greater))))
    }

    fn truncated(&mut self, node: &TermNode) -> Expr {
        let (operand, result) = (node.operands[0], self.any(node.ty));
        if node.head != Symbol::Apply(Operator::ToInt) || node.ty == ScalarType::BOOL {
            return result;
        }
        let (from, a) = (self.terms[operand].ty, self.exprs[&operand]);
        let limit = self.script.int(rank(from, -(node.ty.least() as f64)));
        let applies = smt!(self.script, (And (Le (Sub 0 limit) a) (Lt a limit)));
        self.keep_order(Call {
            function: (Operator::ToInt, from, node.ty),
            arguments: [a; 3],
            result,
            applies,
        });
        if let Some(square) = self.radicand(operand) {
            let (square, most) = (self.read(square, Sign::Signed), self.power(EXACT_ROOTS));
            let is_exact = smt!(self.script, (And applies (Le 0 square) (Le square most)));
            let known = smt!(self.script, (And (Le 0 result)
                (Le (Mul result result) square) (Le square (Add (Mul result result) (Mul 2 result)))));
            self.assume_if(is_exact, known);
        }
        result
    }

    /// The integer that `root` is the square root of, in doubles.
    fn radicand(&self, root: Term) -> Option<Term> {
        let operand = |term: Term, op| {
            let node = &self.terms[term];
            (node.head == Symbol::Apply(op) && node.ty == ScalarType::F64).then(|| node.operands[0])
        };
        operand(operand(root, Operator::Sqrt)?, Operator::ToFloat)
    }

    /// The result of a function that never falls, and that gives no NaN where it applies.
    fn rising(
        &mut self,
        function: (Operator, ScalarType, ScalarType),
        arguments: [Expr; 3],
        applies: Expr,
    ) -> Expr {
        let result = self.any_float(function.2);
        let infinity = self.script.int(rank(function.2, f64::INFINITY));
        let is_number = smt!(self.script, (Le result infinity));
        self.script.assume(is_number);
        self.keep_order(Call { function, arguments, result, applies });
        result
    }

    fn keep_order(&mut self, call: Call) {
        if self.floats.0.iter().all(|other| other.function != call.function) {
            self.anchor(call.function);
        }
        for other in self.floats.0.iter().filter(|other| other.function == call.function) {
            for (low, high) in [(call, *other), (*other, call)] {
                let ([a, b, c], [x, y, z]) = (low.arguments, high.arguments);
                let known = smt!(self.script, (Implies
                    (And {low.applies} {high.applies} (Le a x) (Le b y) (Le c z)) (Le {low.result} {high.result})));
                self.script.assume(known);
            }
        }
        self.floats.0.push(call);
    }

    /// Computes a function at a few points, which then bound it everywhere.
    fn anchor(&mut self, function @ (op, from, to): (Operator, ScalarType, ScalarType)) {
        let powers = [0, 31, EXACT_ROOTS as i32, 63].map(|exponent| 2f64.powi(exponent));
        let number = |ty: ScalarType, it: Scalar| {
            if ty.is_integer() { it.int() } else { rank(ty, it.float()) }
        };
        for size in powers.into_iter().flat_map(|power| [power, -power]).chain([0.0]) {
            let argument = match op {
                Operator::ToFloat => {
                    Scalar::Int((size as i128).clamp(from.least(), from.greatest()))
                }
                Operator::ToFloatU => Scalar::Int((size as i128).clamp(0, from.greatest())),
                Operator::ToInt if size.abs() >= to.greatest() as f64 => continue,
                Operator::Sqrt | Operator::FMul | Operator::Fma if size < 0.0 => continue,
                Operator::FDiv => return,
                _ => Scalar::of_float(size),
            };
            let result = self.script.int(number(to, op.evaluate(from, to, &[argument; 3])));
            let (arguments, applies) =
                ([self.script.int(number(from, argument)); 3], self.script.bool(true));
            self.floats.0.push(Call { function, arguments, result, applies });
        }
    }

    fn any_float(&mut self, ty: ScalarType) -> Expr {
        let (value, nan) = (self.script.declare(Sort::Int), self.script.int(rank(ty, f64::NAN)));
        let is_float = smt!(self.script, (And (Lt (Sub 0 nan) value) (Le value nan)));
        self.script.assume(is_float);
        value
    }

    fn assume_if(&mut self, premise: Expr, conclusion: Expr) {
        let known = smt!(self.script, (Implies premise conclusion));
        self.script.assume(known);
    }
}
