//! Prints expressions, as operations or inside affine maps.

use super::{Printer, buffer_type};
use crate::{
    program::{Access, Buffer, Expr, Node, Variable},
    scalar::{FloatOp, IntOp, Spelling, Type},
};
use itertools::Itertools;
use std::collections::BTreeSet;

const FLOAT_PREDICATES: [&str; 16] = [
    "false", "oeq", "ogt", "oge", "olt", "ole", "one", "ord", "uno", "ueq", "ugt", "uge", "ult",
    "ule", "une", "true",
];

/// Spells a value, given whether it is a symbol, as a leaf of an affine expression.
type Leaf<'a> = dyn FnMut(String, bool) -> String + 'a;

pub fn constant(ty: Type, value: u64) -> String {
    format!("arith.constant {} : {ty}", literal(ty, value))
}

fn literal(ty: Type, value: u64) -> String {
    match ty {
        Type::F32 => format!("{:#010x}", (f64::from_bits(value) as f32).to_bits()),
        Type::F64 => format!("{value:#018x}"),
        _ => ty.decode(value, ty != Type::I1).to_string(),
    }
}

fn int_name(op: IntOp, how: Spelling) -> String {
    let name = format!("{op:?}").to_lowercase();
    match how {
        Spelling::Index => format!("index.{name}"),
        _ => format!("arith.{name}i"),
    }
}

fn float_name(op: FloatOp) -> String {
    let name = format!("{op:?}").to_lowercase();
    match op {
        FloatOp::Abs => "math.absf".into(),
        FloatOp::Sqrt | FloatOp::Floor | FloatOp::Trunc | FloatOp::Round | FloatOp::RoundEven => {
            format!("math.{name}")
        }
        _ => format!("arith.{name}f"),
    }
}

fn cast_name(from: Type, to: Type, signed: bool) -> &'static str {
    let [if_signed, if_unsigned] = match (from.is_float(), to.is_float(), from < to) {
        (true, true, true) => ["extf"; 2],
        (true, true, false) => ["truncf"; 2],
        (true, false, _) => ["fptosi", "fptoui"],
        (false, true, _) => ["sitofp", "uitofp"],
        _ if from == Type::Index || to == Type::Index => ["index_cast", "index_castui"],
        (_, _, true) => ["extsi", "extui"],
        (_, _, false) => ["trunci"; 2],
    };
    if signed { if_signed } else { if_unsigned }
}

impl Printer<'_> {
    pub(super) fn constant(&mut self, ty: Type, value: u64) -> String {
        let name = format!("%c{}_{ty}", literal(ty, value));
        self.entry.insert(name.clone(), constant(ty, value));
        name
    }

    /// The value of an expression that is printed as a literal.
    pub(super) fn literal(&self, expr: &Expr) -> Option<u64> {
        match expr.node {
            Node::Constant(value) => Some(value),
            Node::Parameter(at) if self.nest.parameters[at].constant => {
                Some(self.nest.calls[0].arguments[at])
            }
            _ => None,
        }
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Option<String> {
        let (ty, operands) = (expr.ty, &expr.operands[..]);
        if let Some(value) = self.literal(expr) {
            return Some(self.constant(ty, value));
        }
        let text = match expr.node {
            Node::Constant(_) => unreachable!("a constant is a literal"),
            Node::Parameter(at) => {
                self.arguments.insert(at);
                return Some(format!("%p{at}"));
            }
            Node::Variable(id) => return self.scope.variables.get(&Variable { id, ty }).cloned(),
            Node::Probe(_) => return self.value(&operands[0]),
            Node::If => return self.conditional(expr),
            Node::Load(access) => {
                let (text, name) = (self.access("load", access, "", operands)?, self.fresh());
                self.line(format!("{name} = {text}"));
                return Some(name);
            }
            Node::Int(_, Spelling::Affine) => {
                format!("affine.apply {}", self.map(std::slice::from_ref(expr))?)
            }
            Node::Affine { least } => {
                format!("affine.{} {}", if least { "min" } else { "max" }, self.map(operands)?)
            }
            _ => self.arithmetic(expr)?,
        };
        if !self.scope.results.contains_key(&text) {
            let name = self.fresh();
            self.line(format!("{name} = {text}"));
            self.scope.results.insert(text.clone(), name);
        }
        self.scope.results.get(&text).cloned()
    }

    pub(super) fn values<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
    ) -> Option<String> {
        let names: Option<Vec<_>> = exprs.into_iter().map(|expr| self.value(expr)).collect();
        Some(names?.join(", "))
    }

    fn arithmetic(&mut self, expr: &Expr) -> Option<String> {
        let (ty, from, values) = (expr.ty, expr.operands[0].ty, self.values(&expr.operands)?);
        Some(match expr.node {
            Node::Int(op, how) => {
                let suffix = match how {
                    Spelling::Index => String::new(),
                    Spelling::Nsw => format!(" overflow<nsw> : {ty}"),
                    Spelling::Nuw => format!(" overflow<nuw> : {ty}"),
                    _ => format!(" : {ty}"),
                };
                format!("{} {values}{suffix}", int_name(op, how))
            }
            Node::Compare(predicate, how) => {
                let predicate = format!("{predicate:?}").to_lowercase();
                match how {
                    Spelling::Index => format!("index.cmp {predicate}({values})"),
                    _ => format!("arith.cmpi {predicate}, {values} : {from}"),
                }
            }
            Node::CompareFloats(outcomes) => {
                format!("arith.cmpf {}, {values} : {from}", FLOAT_PREDICATES[usize::from(outcomes)])
            }
            Node::Fma => format!("math.fma {values} : {ty}"),
            Node::Abs => format!("math.absi {values} : {ty}"),
            Node::Float(op) => format!("{} {values} : {ty}", float_name(op)),
            Node::Cast { signed } => {
                format!("arith.{} {values} : {from} to {ty}", cast_name(from, ty, signed))
            }
            _ => format!("arith.select {values} : {ty}"),
        })
    }

    fn conditional(&mut self, expr: &Expr) -> Option<String> {
        let (condition, name, ty) = (self.value(&expr.operands[0])?, self.fresh(), expr.ty);
        self.line(format!("{name} = scf.if {condition} -> {ty} {{"));
        for (choice, end) in expr.operands[1..].iter().zip(["} else {", "}"]) {
            self.nested(|printer| {
                let value = printer.value(choice)?;
                printer.line(format!("scf.yield {value} : {ty}"));
                Some(())
            })?;
            self.line(end);
        }
        Some(name)
    }

    /// A load or a store. `stored` stands before the buffer.
    pub(super) fn access(
        &mut self,
        op: &str,
        access: Access,
        stored: &str,
        at: &[Expr],
    ) -> Option<String> {
        let ty = buffer_type();
        let buffer = format!("%{:?}", access.buffer).to_lowercase();
        if access.buffer == Buffer::Local {
            self.entry.insert(buffer.clone(), format!("memref.alloca() : {ty}"));
        } else {
            self.uses_memory = true;
        }
        let (dialect, subscripts) =
            if access.affine { ("affine", self.inline(at)?) } else { ("memref", self.values(at)?) };
        Some(format!("{dialect}.{op} {stored}{buffer}[{subscripts}] : {ty}"))
    }

    /// Affine expressions over SSA names, as subscripts are written.
    pub(super) fn inline<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
    ) -> Option<String> {
        let mut leaf = |name, symbol| if symbol { format!("symbol({name})") } else { name };
        let texts: Option<Vec<_>> = exprs.into_iter().map(|e| self.affine(e, &mut leaf)).collect();
        Some(texts?.join(", "))
    }

    pub(super) fn map(&mut self, exprs: &[Expr]) -> Option<String> {
        self.applied("affine_map", "->", exprs, "")
    }

    /// A map or a set with its operands. `suffix` follows each expression.
    pub(super) fn applied(
        &mut self,
        kind: &str,
        arrow: &str,
        exprs: &[Expr],
        suffix: &str,
    ) -> Option<String> {
        let mut leaves = [BTreeSet::new(), BTreeSet::new()];
        let mut leaf = |name: String, symbol: bool| {
            leaves[usize::from(symbol)].insert(name.clone());
            name.replace('%', "")
        };
        let texts: Option<Vec<_>> =
            exprs.iter().map(|expr| Some(self.affine(expr, &mut leaf)? + suffix)).collect();
        let operands =
            format!("({})[{}]", leaves[0].iter().join(", "), leaves[1].iter().join(", "));
        let header = operands.replace('%', "");
        Some(format!("{kind}<{header} {arrow} ({})>{operands}", texts?.join(", ")))
    }

    fn affine(&mut self, expr: &Expr, leaf: &mut Leaf) -> Option<String> {
        if let Some(value) = self.literal(expr) {
            return Some((value as i64).to_string());
        }
        match expr.node {
            Node::Probe(_) => self.affine(&expr.operands[0], leaf),
            Node::Int(op, Spelling::Affine) => {
                let op = match op {
                    IntOp::Add => "+",
                    IntOp::Sub => "-",
                    IntOp::Mul => "*",
                    IntOp::FloorDivS => "floordiv",
                    IntOp::CeilDivS => "ceildiv",
                    _ => "mod",
                };
                let (a, b) = (&expr.operands[0], &expr.operands[1]);
                Some(format!("({} {op} {})", self.affine(a, leaf)?, self.affine(b, leaf)?))
            }
            node => Some(leaf(self.value(expr)?, matches!(node, Node::Parameter(_)))),
        }
    }
}
