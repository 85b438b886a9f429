//! Writes a query in upstream's `smt` dialect. No other file knows the names of its operations.

use itertools::Itertools;
use std::fmt::{self, Write};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Bool,
    Int,
    Bits(u32),
}

/// A value of the query. It prints as its name, both in the dialect and in SMT-LIB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Expr {
    number: usize,
    pub sort: Sort,
}

/// On integers, `Div` and `Mod` leave a remainder that is not negative. On bits they are signed,
/// `Div` rounds toward zero, and `Mod` has the sign of the divisor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SmtFunction {
    Not,
    And,
    Or,
    Xor,
    Implies,
    Eq,
    Lt,
    Le,
    LtU,
    Ite,
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Rem,
    DivU,
    RemU,
    Shl,
    Shr,
    ShrU,
}

#[derive(Default)]
pub struct Script {
    body: String,
    count: usize,
    assumptions: Vec<Expr>,
}

impl Script {
    pub fn declare(&mut self, sort: Sort) -> Expr {
        self.define(sort, format_args!("smt.declare_fun \"v{}\" : {sort}", self.count + 1))
    }

    pub fn bool(&mut self, value: bool) -> Expr {
        self.define(Sort::Bool, format_args!("smt.constant {value}"))
    }

    pub fn int(&mut self, value: impl fmt::Display) -> Expr {
        self.define(Sort::Int, format_args!("smt.int.constant {value}"))
    }

    /// The low bits of `value`.
    pub fn bits(&mut self, bits: u32, value: i128) -> Expr {
        let (sort, value) = (Sort::Bits(bits), value as u128 & u128::MAX >> (128 - bits.min(128)));
        self.define(sort, format_args!("smt.bv.constant #smt.bv<{value}> : {sort}"))
    }

    pub fn apply<const N: usize>(&mut self, function: SmtFunction, operands: [Expr; N]) -> Expr {
        use {SmtFunction::*, Sort::*};
        let sort = operands[N - 1].sort;
        let name = match (function, sort) {
            (Eq, _) => "smt.eq",
            (Ite, _) => "smt.ite",
            (Not, Bool) => "smt.not",
            (And, Bool) => "smt.and",
            (Or, Bool) => "smt.or",
            (Xor, Bool) => "smt.xor",
            (Implies, Bool) => "smt.implies",
            (Lt | Le, Int) => "smt.int.cmp",
            (Add, Int) => "smt.int.add",
            (Sub, Int) => "smt.int.sub",
            (Mul, Int) => "smt.int.mul",
            (Div, Int) => "smt.int.div",
            (Mod, Int) => "smt.int.mod",
            (Lt | Le | LtU, Bits(_)) => "smt.bv.cmp",
            (Not, Bits(_)) => "smt.bv.not",
            (And, Bits(_)) => "smt.bv.and",
            (Or, Bits(_)) => "smt.bv.or",
            (Xor, Bits(_)) => "smt.bv.xor",
            (Add, Bits(_)) => "smt.bv.add",
            (Mul, Bits(_)) => "smt.bv.mul",
            (Div, Bits(_)) => "smt.bv.sdiv",
            (Mod, Bits(_)) => "smt.bv.smod",
            (Rem, Bits(_)) => "smt.bv.srem",
            (DivU, Bits(_)) => "smt.bv.udiv",
            (RemU, Bits(_)) => "smt.bv.urem",
            (Shl, Bits(_)) => "smt.bv.shl",
            (Shr, Bits(_)) => "smt.bv.ashr",
            (ShrU, Bits(_)) => "smt.bv.lshr",
            (Sub, Bits(_)) => {
                let negated = self.operation("smt.bv.neg", &operands[1..], "", sort);
                return self.apply(Add, [operands[0], negated]);
            }
            _ => panic!("the dialect has no {function:?} of {sort}"),
        };
        match function {
            Eq => self.operation(name, &operands, "", Bool),
            Lt => self.operation(name, &operands, "pred = 0", Bool),
            Le => self.operation(name, &operands, "pred = 1", Bool),
            LtU => self.operation(name, &operands, "pred = 4", Bool),
            _ => self.operation(name, &operands, "", sort),
        }
    }

    pub fn extract(&mut self, value: Expr, low: u32, bits: u32) -> Expr {
        self.operation(
            "smt.bv.extract",
            &[value],
            &format!("lowBit = {low} : i32"),
            Sort::Bits(bits),
        )
    }

    /// `value` below as many copies of the bit `fill` as make it `bits` wide.
    pub fn extend(&mut self, value: Expr, fill: Expr, bits: u32) -> Expr {
        let Sort::Bits(own) = value.sort else { panic!("only bits are extended") };
        let high = self.operation("smt.bv.repeat", &[fill], "", Sort::Bits(bits - own));
        self.operation("smt.bv.concat", &[high, value], "", Sort::Bits(bits))
    }

    pub fn assume(&mut self, condition: Expr) {
        self.assumptions.push(condition);
    }

    /// The module that asks whether all assumptions can hold together.
    pub fn finish(mut self) -> String {
        // The exporter writes a shared value again for each assertion, so there is only one.
        let first = self.bool(true);
        let all = [&[first, first], &self.assumptions[..]].concat();
        let all = self.operation("smt.and", &all, "", Sort::Bool);
        let check = "smt.check sat {} unknown {} unsat {}";
        format!("smt.solver() : () -> () {{\n{}smt.assert %{all}\n{check}\n}}\n", self.body)
    }

    fn operation(&mut self, name: &str, operands: &[Expr], attributes: &str, sort: Sort) -> Expr {
        let values = operands.iter().map(|operand| format!("%{operand}")).join(", ");
        let sorts = operands.iter().map(|operand| operand.sort).join(", ");
        self.define(
            sort,
            format_args!("\"{name}\"({values}) {{{attributes}}} : ({sorts}) -> {sort}"),
        )
    }

    fn define(&mut self, sort: Sort, operation: fmt::Arguments) -> Expr {
        self.count += 1;
        let result = Expr { number: self.count, sort };
        _ = writeln!(self.body, "%{result} = {operation}");
        result
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "v{}", self.number)
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Bool => f.write_str("!smt.bool"),
            Self::Int => f.write_str("!smt.int"),
            Self::Bits(bits) => write!(f, "!smt.bv<{bits}>"),
        }
    }
}

/// Writes a formula as SMT-LIB does: `smt!(script, (Lt a (Add b 1)))`. A number is an integer.
macro_rules! smt {
    ($script:expr, ($function:ident $($operand:tt)+)) => {{
        let operands = [$(smt!($script, $operand)),+];
        $script.apply($crate::verify::prover::smt::SmtFunction::$function, operands)
    }};
    ($script:expr, $number:literal) => { $script.int($number) };
    ($script:expr, $value:expr) => { $value };
}
pub(super) use smt;
