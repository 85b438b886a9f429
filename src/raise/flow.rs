//! Where control goes next, as data that `scf.if` and `scf.index_switch` can yield.
//!
//! Structured code cannot jump. An arm that would jump yields a flag for its destination instead,
//! with the operands of the jump, and the destination later runs under that flag. No block is
//! copied, and LLVM threads the flags back into jumps.

use super::integers::Integers;
use crate::{
    ir::ops::OpKind,
    mlir::{Block, Builder, Op, Type, Value},
};
use itertools::Itertools;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    Join(Block),
    NextIteration,
    Exit,
}

#[derive(Clone, Debug)]
pub struct Jump {
    pub destination: Destination,
    pub is_taken: Value,
    /// Nothing stands for a value that will not be looked at.
    pub operands: Vec<Option<Value>>,
}

/// The jumps of which exactly one is taken. There are none after `unreachable`.
#[derive(Clone, Debug, Default)]
pub struct Flow(pub Vec<Jump>);

impl Flow {
    pub fn take(&mut self, destination: Destination) -> Option<Jump> {
        let at = self.0.iter().position(|jump| jump.destination == destination)?;
        Some(self.0.remove(at))
    }

    fn find(&self, destination: Destination) -> Option<&Jump> {
        self.0.iter().find(|jump| jump.destination == destination)
    }
}

/// The constants `true` and `false`, defined before the loop.
#[derive(Clone, Copy)]
pub struct Booleans {
    pub yes: Value,
    pub no: Value,
}

/// A branch whose arms are being filled, and that has no results yet.
pub struct Fork {
    op: Op,
    flags: Booleans,
}

impl Fork {
    /// An `scf.if`: arm 0 is for true.
    pub fn on_condition(builder: Builder, condition: Value, flags: Booleans) -> Self {
        Self::new(builder.op(OpKind::If, &[condition]).regions(2).build(), flags)
    }

    /// An `scf.index_switch`: arm 0 is the default.
    pub fn on_cases(builder: Builder, selector: Value, cases: &[i64], flags: Booleans) -> Self {
        let context = builder.context();
        let index = builder.op(OpKind::IndexCast, &[selector]).value(context.index_type());
        let op =
            builder.op(OpKind::IndexSwitch, &[index]).attribute("cases", context.i64_array(cases));
        Self::new(op.regions(cases.len() + 1).build(), flags)
    }

    fn new(op: Op, flags: Booleans) -> Self {
        op.regions().for_each(|region| _ = region.add_block(&[], op.location()));
        Self { op, flags }
    }

    pub fn arms(&self) -> Vec<Block> {
        self.op.regions().filter_map(|region| region.entry()).collect()
    }

    /// Ends each arm with its flow, and gives the flow after the branch.
    pub fn join(self, flows: &[Flow]) -> Flow {
        let destinations = flows.iter().flat_map(|flow| &flow.0).map(|jump| jump.destination);
        let mut distinct = Vec::new();
        for destination in destinations {
            if !distinct.contains(&destination) {
                distinct.push(destination);
            }
        }

        // One column for each flag and operand, holding what each arm has for it.
        let mut columns = Vec::new();
        let mut widths = Vec::new();
        for &destination in &distinct {
            let jumps = flows.iter().map(|flow| flow.find(destination)).collect_vec();
            let flag = |(jump, flow): (&Option<&Jump>, &Flow)| match (jump, flow.0.len()) {
                (_, 0) => None,
                (None, _) => Some(self.flags.no),
                (Some(_), 1) => Some(self.flags.yes),
                (Some(jump), _) => Some(jump.is_taken),
            };
            columns.push(jumps.iter().zip(flows).map(flag).collect_vec());
            let width = jumps.iter().flatten().map(|jump| jump.operands.len()).max().unwrap_or(0);
            columns.extend((0..width).map(|at| {
                jumps.iter().map(|&jump| jump.and_then(|jump| jump.operands[at])).collect_vec()
            }));
            widths.push(width);
        }

        let mut merged = self.merge(&columns).into_iter();
        let jump = |(destination, width)| Jump {
            destination,
            is_taken: merged.next().flatten().expect("some arm has the jump"),
            operands: merged.by_ref().take(width).collect(),
        };
        Flow(distinct.into_iter().zip(widths).map(jump).collect())
    }

    /// For each column, a value after the branch that equals the entry of the arm that ran.
    fn merge(self, columns: &[Vec<Option<Value>>]) -> Vec<Option<Value>> {
        let (builder, arms) = (Builder::before(self.op), self.arms());
        let integers = Integers(builder);
        let condition = (self.op.is(OpKind::If)).then(|| self.op.operand(0));
        let is_empty = arms.iter().all(|arm| arm.first().is_none());
        let Booleans { yes, no } = self.flags;
        let without_yield = |column: &Vec<Option<Value>>| match (condition, &column[..]) {
            (Some(condition), &[Some(a), Some(b)]) if (a, b) == (yes, no) => Some(condition),
            (Some(condition), &[Some(a), Some(b)]) if (a, b) == (no, yes) => {
                Some(integers.not(condition))
            }
            (Some(condition), &[Some(a), Some(b)]) if a != b && is_empty => {
                Some(integers.select(condition, a, b))
            }
            _ => {
                let same = column.iter().flatten().all_equal_value().ok();
                same.copied().filter(|value| !value.is_inside(self.op))
            }
        };
        let direct = columns.iter().map(without_yield).collect_vec();
        let type_of = |column: &[Option<Value>]| column.iter().flatten().next().map(|it| it.ty());
        let yielded: Vec<(&Vec<_>, Type)> = (columns.iter().zip(&direct))
            .filter(|(_, direct)| direct.is_none())
            .filter_map(|(column, _)| Some((column, type_of(column)?)))
            .unique()
            .collect();

        let types = yielded.iter().map(|&(_, ty)| ty).collect_vec();
        let mut draft = builder.op(self.op.name(), &self.op.operands()).results(&types);
        if let Some(cases) = self.op.attribute("cases") {
            draft = draft.attribute("cases", cases);
        }
        let branch = draft.regions(arms.len()).build();
        for (at, arm) in arms.into_iter().enumerate() {
            branch.region(at).adopt(arm);
            let end = builder.at_end(arm);
            let entry = |(column, ty): &(&Vec<Option<Value>>, Type)| {
                column[at].unwrap_or_else(|| Integers(end).poison(*ty))
            };
            end.op(OpKind::Yield, &yielded.iter().map(entry).collect_vec()).build();
        }
        self.op.erase();

        let result =
            |column| yielded.iter().position(|&(it, _)| it == column).map(|at| branch.result(at));
        columns
            .iter()
            .zip(direct)
            .map(|(column, direct)| direct.or_else(|| result(column)))
            .collect()
    }
}
