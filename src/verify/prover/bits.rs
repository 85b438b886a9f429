//! Terms as bit vectors, which is exact for integers, and suits masks and narrow types.

use super::smt::{Expr, Script, Sort, smt};
use crate::{
    ir::arith::Sign,
    machine::Operator,
    verify::term::{Symbol, Term, TermNode, Terms},
};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// No term may be a float.
pub fn encode(terms: &Terms, order: &[Term]) -> (Script, FxHashMap<Term, Expr>) {
    let (mut script, mut exprs) = (Script::default(), FxHashMap::default());
    for &term in order {
        let TermNode { head, ty, ref operands } = terms[term];
        let operands = || operands.iter().map(|operand| exprs[operand]).collect_vec();
        let expr = match head {
            Symbol::Constant(value) => script.bits(ty.bits(), value.int()),
            Symbol::Free(_) | Symbol::Search => script.declare(Sort::Bits(ty.bits())),
            Symbol::Apply(op) | Symbol::Exact(op) => apply(&mut script, op, ty.bits(), &operands()),
            Symbol::Fits(op, sign) => fits(&mut script, op, sign, &operands()),
        };
        exprs.insert(term, expr);
    }
    (script, exprs)
}

/// About how many gates the circuit for `root` has.
pub fn gates(terms: &Terms, root: Term) -> u32 {
    use Operator::*;
    let gates = |term: Term| {
        let TermNode { head, ty, ref operands } = terms[term];
        let bits = operands.first().map_or(ty, |&it| terms[it].ty).bits();
        let is_shift =
            operands.last().and_then(|&it| terms.as_int(it)).is_some_and(|it| it.count_ones() == 1);
        match head {
            Symbol::Apply(Mul | Div | FloorDiv | CeilDiv | DivU | Rem | Mod | RemU)
            | Symbol::Exact(Mul)
            | Symbol::Fits(Mul, _)
                if !is_shift =>
            {
                bits * bits
            }
            _ => bits,
        }
    };
    terms.below(&[root], |_| true).into_iter().map(gates).fold(0, u32::saturating_add)
}

pub fn is_true(script: &mut Script, bit: Expr) -> Expr {
    smt!(script, (Eq bit {script.bits(1, 1)}))
}

fn apply(script: &mut Script, op: Operator, bits: u32, operands: &[Expr]) -> Expr {
    let (a, b) = (operands[0], operands[operands.len() - 1]);
    let [zero, one, most] = [0, 1, bits - 1].map(|value| script.bits(bits, value.into()));
    let divisor = |script: &mut Script| smt!(script, (Ite (Eq b zero) one b));
    let amount = |script: &mut Script| smt!(script, (Ite (LtU b most) b most));
    match op {
        Operator::Add => smt!(script, (Add a b)),
        Operator::Sub => smt!(script, (Sub a b)),
        Operator::Mul => smt!(script, (Mul a b)),
        Operator::Div => smt!(script, (Div a {divisor(script)})),
        Operator::DivU => smt!(script, (DivU a {divisor(script)})),
        Operator::Rem => smt!(script, (Rem a {divisor(script)})),
        Operator::Mod => smt!(script, (Mod a {divisor(script)})),
        Operator::RemU => smt!(script, (RemU a {divisor(script)})),
        Operator::FloorDiv | Operator::CeilDiv => {
            let b = divisor(script);
            let (quotient, is_exact) = (smt!(script, (Div a b)), smt!(script, (Eq (Rem a b) zero)));
            let is_positive = smt!(script, (Eq (Lt a zero) (Lt b zero)));
            match op {
                Operator::FloorDiv => {
                    smt!(script, (Ite (Or is_exact is_positive) quotient (Sub quotient one)))
                }
                _ => {
                    smt!(script, (Ite (Or is_exact (Not is_positive)) quotient (Add quotient one)))
                }
            }
        }
        Operator::Shl => smt!(script, (Shl a {amount(script)})),
        Operator::Shr => smt!(script, (Shr a {amount(script)})),
        Operator::ShrU => smt!(script, (ShrU a {amount(script)})),
        Operator::And => smt!(script, (And a b)),
        Operator::Or => smt!(script, (Or a b)),
        Operator::Xor => smt!(script, (Xor a b)),
        Operator::Min => smt!(script, (Ite (Lt a b) a b)),
        Operator::Max => smt!(script, (Ite (Lt a b) b a)),
        Operator::MinU => smt!(script, (Ite (LtU a b) a b)),
        Operator::MaxU => smt!(script, (Ite (LtU a b) b a)),
        Operator::Abs => smt!(script, (Ite (Lt a zero) (Sub zero a) a)),
        Operator::Eq => smt!(script, (Ite (Eq a b) one zero)),
        Operator::Lt => smt!(script, (Ite (Lt a b) one zero)),
        Operator::LtU => smt!(script, (Ite (LtU a b) one zero)),
        Operator::Select => smt!(script, (Ite {is_true(script, a)} {operands[1]} b)),
        Operator::Extend => extend(script, a, Sign::Signed, bits),
        Operator::ExtendU => extend(script, a, Sign::Unsigned, bits),
        Operator::Truncate => script.extract(a, 0, bits),
        _ => unreachable!("{op:?} is not an operation on integers"),
    }
}

fn fits(script: &mut Script, op: Operator, sign: Sign, operands: &[Expr]) -> Expr {
    let bits = width(operands[0]);
    let wide = if op == Operator::Mul { 2 * bits } else { bits + 1 };
    let wrapped = apply(script, op, bits, operands);
    let [a, b, wrapped] =
        [operands[0], operands[1], wrapped].map(|it| extend(script, it, sign, wide));
    let exact = apply(script, op, wide, &[a, b]);
    apply(script, Operator::Eq, 1, &[exact, wrapped])
}

fn extend(script: &mut Script, value: Expr, sign: Sign, bits: u32) -> Expr {
    let fill = match sign {
        Sign::Signed => script.extract(value, width(value) - 1, 1),
        Sign::Unsigned => script.bits(1, 0),
    };
    script.extend(value, fill, bits)
}

fn width(value: Expr) -> u32 {
    if let Sort::Bits(bits) = value.sort { bits } else { unreachable!("every term is bits") }
}
