//! Reads a mask as the condition that any one of its lanes holds.
//!
//! Only what is the same in all lanes is looked through. The rest is a variable that changes
//! faster than any loop, so an expression that is constant or invariant speaks for every lane.

use super::{MAX_HEIGHT, Reader};
use crate::{
    condition::{Dependence, Id, MAX_DEPTH, Variable},
    ir::{facts, kinds::CreateMask, ops::OpKind},
    machine::ScalarType,
    mlir::{self, Value},
};
use itertools::Itertools;

const LANE: Dependence = Dependence::data(MAX_DEPTH);

impl Reader {
    /// Reads a scalar, or a mask as [`Self::mask`] does.
    pub fn condition(&mut self, value: Value) -> Option<Id> {
        if value.ty().is_mask() { Some(self.mask(value)) } else { self.read(value) }
    }

    /// The expression for a mask. [`Self::bind`] applies to masks too.
    pub fn mask(&mut self, mask: Value) -> Id {
        if let Some(&id) = self.expressions.get(&mask) {
            return id;
        }
        self.nesting += 1;
        let op = mask.definition().filter(|_| self.nesting <= MAX_HEIGHT);
        let id = op.and_then(|op| self.mask_of(op)).unwrap_or_else(|| self.any_lane());
        self.nesting -= 1;
        self.bind(mask, id);
        id
    }

    fn any_lane(&mut self) -> Id {
        self.graph.variable(Variable::new(ScalarType::BOOL, LANE))
    }

    fn mask_of(&mut self, op: mlir::Op) -> Option<Id> {
        match op.kind() {
            OpKind::Constant => self.literal(op.attribute("value")?.as_splat()?, ScalarType::BOOL),
            OpKind::CreateMask | OpKind::ConstantMask => {
                let [full, empty] = CreateMask::extremes(self, op)?;
                let (value, _) = [(true, full), (false, empty)]
                    .into_iter()
                    .find(|&(_, id)| self.graph.as_bool(id) == Some(true))?;
                Some(self.graph.bool(value))
            }
            OpKind::Choice => {
                let (test, a, b) =
                    (self.read(op.operand(1))?, self.mask(op.operand(2)), self.mask(op.operand(3)));
                Some(self.graph.select(test, a, b))
            }
            _ if facts::is_fact(op) => Some(self.mask(op.operand(0))),
            OpKind::AndI | OpKind::OrI | OpKind::XOrI | OpKind::Select => {
                let operands: Vec<_> = op
                    .operands()
                    .into_iter()
                    .map(|it| self.condition(it))
                    .collect::<Option<_>>()?;
                self.applied(op, ScalarType::BOOL, &operands)
            }
            // A lane of the result is another lane of the operand, so `m & !transpose(m)` may hold.
            OpKind::Broadcast | OpKind::Transpose | OpKind::ShapeCast | OpKind::VectorExtract => {
                let id = self.condition(op.operand(0))?;
                let variables = self.graph.variables_in([id]).into_iter();
                let lanes = variables.filter(|&it| self.graph.dependence(it) == LANE).collect_vec();
                let mut images = lanes.into_iter().map(|lane| (lane, self.any_lane())).collect();
                Some(self.graph.rewrite(id, Some(LANE), &mut images))
            }
            _ => None,
        }
    }
}
