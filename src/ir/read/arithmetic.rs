//! Reads the operations of `arith`, `index` and `math`.

use super::Reader;
use crate::{
    condition::{Id, Kind, Node},
    ir::arith::{Predicate, Sign, Wrap},
    machine::{Op, Relation, Scalar, Type},
    mlir,
};

impl Reader {
    pub(super) fn arithmetic(&mut self, op: mlir::Op, ty: Type) -> Option<Id> {
        if op.is_constant() {
            let value = op.attribute("value")?;
            return Some(match ty {
                Type::Int(_) => self.graph.int(ty, value.as_integer()?),
                _ => self.graph.constant(ty, Scalar::of_float(value.as_float()?)),
            });
        }
        let (dialect, name) = op.name().split_once('.')?;
        // With fast-math flags or another rounding mode, the result is not the one we compute.
        let is_exact =
            op.attribute("fastmath").is_none_or(|flags| flags.to_string().contains("<none>"))
                && op.attribute("roundingmode").is_none();
        if !matches!(dialect, "arith" | "index" | "math") || !is_exact {
            return None;
        }
        let operands: Vec<_> =
            op.operands().into_iter().map(|value| self.read(value)).collect::<Option<_>>()?;
        let graph = &mut self.graph;
        Some(match (name, operands.as_slice()) {
            ("cmpi" | "cmp", &[a, b]) => {
                let Predicate { less, equal, greater, sign } = Predicate::of(op)?;
                let order = if sign == Sign::Signed { Op::Lt } else { Op::LtU };
                let (op, operands, holds) = match () {
                    () if less == greater => (Op::Eq, [a, b], equal),
                    () if equal == greater => (order, [a, b], less),
                    () => (order, [b, a], greater),
                };
                let comparison = graph.apply(op, &operands);
                graph.is(comparison, holds)
            }
            ("cmpf", _) => {
                let predicate = op.attribute("predicate")?.as_integer()?;
                graph.apply(Op::FCompare(RELATIONS[usize::try_from(predicate).ok()?]), &operands)
            }
            ("index_cast" | "casts", &[a]) => graph.resize(Op::Extend, a, ty),
            ("index_castui" | "castu", &[a]) => graph.resize(Op::ExtendU, a, ty),
            ("ceildivui" | "ceildivu", &[a, b]) => {
                let [zero, one] = [0, 1].map(|value| graph.int(ty, value));
                let (is_zero, before) =
                    (graph.apply(Op::Eq, &[a, zero]), graph.apply(Op::Sub, &[a, one]));
                let quotient = graph.apply(Op::DivU, &[before, b]);
                let rounded = graph.apply(Op::Add, &[quotient, one]);
                graph.select(is_zero, zero, rounded)
            }
            _ => {
                let nsw = Wrap::of(op).nsw;
                let mut node = Node::new(Kind::Apply(operation(name)?), ty, &operands);
                if let (Some(Op::Shl), &[a, amount]) = node.parts()
                    && let Some(amount) = graph
                        .as_int(amount)
                        .filter(|amount| (0..i128::from(ty.bits()) - 1).contains(amount))
                {
                    node = Node::new(Kind::Apply(Op::Mul), ty, &[a, graph.int(ty, 1 << amount)]);
                }
                node.nsw =
                    nsw && matches!(node.op(), Some(Op::Add | Op::Sub | Op::Mul | Op::Truncate));
                graph.add(node)
            }
        })
    }
}

/// The predicates of `arith.cmpf`, in the order of its enumeration.
pub const RELATIONS: [Relation; 16] = {
    // Bits: less, equal, greater, unordered.
    let masks = [0, 2, 4, 6, 1, 3, 5, 7, 10, 12, 14, 9, 11, 13, 8, 15];
    let mut relations = [Relation::LESS; 16];
    let mut at = 0;
    while at < masks.len() {
        let mask = masks[at];
        relations[at] = Relation {
            less: mask & 1 != 0,
            equal: mask & 2 != 0,
            greater: mask & 4 != 0,
            unordered: mask & 8 != 0,
        };
        at += 1;
    }
    relations
};

fn operation(name: &str) -> Option<Op> {
    Some(match name {
        "addi" | "add" => Op::Add,
        "subi" | "sub" => Op::Sub,
        "muli" | "mul" => Op::Mul,
        "divsi" | "divs" => Op::Div,
        "floordivsi" | "floordivs" => Op::FloorDiv,
        "ceildivsi" | "ceildivs" => Op::CeilDiv,
        "divui" | "divu" => Op::DivU,
        "remsi" | "rems" => Op::Rem,
        "remui" | "remu" => Op::RemU,
        "shli" | "shl" => Op::Shl,
        "shrsi" | "shrs" => Op::Shr,
        "shrui" | "shru" => Op::ShrU,
        "andi" | "and" => Op::And,
        "ori" | "or" => Op::Or,
        "xori" | "xor" => Op::Xor,
        "minsi" | "mins" => Op::Min,
        "maxsi" | "maxs" => Op::Max,
        "minui" | "minu" => Op::MinU,
        "maxui" | "maxu" => Op::MaxU,
        "absi" => Op::Abs,
        "select" => Op::Select,
        "extsi" => Op::Extend,
        "extui" => Op::ExtendU,
        "trunci" => Op::Truncate,
        "addf" => Op::FAdd,
        "subf" => Op::FSub,
        "mulf" => Op::FMul,
        "divf" => Op::FDiv,
        "negf" => Op::FNeg,
        "absf" => Op::FAbs,
        "sqrt" => Op::Sqrt,
        "floor" => Op::Floor,
        "ceil" => Op::Ceil,
        "extf" | "truncf" => Op::FConvert,
        "sitofp" => Op::ToFloat,
        "uitofp" => Op::ToFloatU,
        "fptosi" => Op::ToInt,
        "fptoui" => Op::ToIntU,
        _ => return None,
    })
}
