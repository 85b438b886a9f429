//! The operations that use a mask, and what they become when all its lanes agree.

use super::{motion, ops::OpKind, transfer::Transfer};
use crate::mlir::{Builder, Op, Value};

/// The number of the operand that masks `op`.
pub fn operand(op: Op) -> Option<usize> {
    use OpKind::*;
    match op.kind() {
        Mask => Some(0),
        Select => op.operand(0).ty().is_mask().then_some(0),
        TransferRead | TransferWrite => Transfer { op }.mask().map(|_| op.operand_count() - 1),
        MaskedLoad | MaskedStore | ExpandLoad | CompressStore | Gather | Scatter => {
            Some(op.operand_count() - 2)
        }
        _ => None,
    }
}

pub fn of(op: Op) -> Option<Value> {
    operand(op).map(|at| op.operand(at))
}

/// The operation that a `vector.mask` masks. Any other is its own.
pub fn masked(op: Op) -> Option<Op> {
    if op.is(OpKind::Mask) { op.body().first().filter(|op| op.next().is_some()) } else { Some(op) }
}

/// Rewrites `op`, whose mask has `value` in every lane. What has no plainer form gets a constant.
pub fn fold(op: Op, value: bool) {
    let Some(at) = operand(op) else { return };
    let mask = op.operand(at);
    match if value { unmasked(op) } else { skipped(op) } {
        Some(results) => motion::replace(op, &results),
        None if mask.definition().is_some_and(Op::is_constant) => {}
        None => {
            op.set_operand(at, Builder::before(op).integer(mask.ty(), value.into()));
            motion::erase_dead(mask.definition());
        }
    }
}

/// Makes the mask of a `vector.mask` an operand of the transfer inside. `--canonicalize` may put a
/// cast beside a transfer whose shape has become static, which a `vector.mask` has no room for.
pub fn move_into_transfer(op: Op) {
    if op.is(OpKind::Mask)
        && op.operand_count() == 1
        && let Some(transfer) = masked(op).and_then(Transfer::new)
    {
        transfer.set_mask(Some(op.operand(0)));
        op.replace_with(&motion::inline(op.body(), &[], op));
    }
}

/// Builds what `op` does with every lane on, and gives its results.
fn unmasked(op: Op) -> Option<Vec<Value>> {
    let (builder, operands) = (Builder::before(op), op.operands());
    let plain = match op.kind() {
        OpKind::Mask => return Some(motion::inline(op.body(), &[], op)),
        OpKind::Select => return Some(vec![operands[1]]),
        OpKind::TransferRead | OpKind::TransferWrite => {
            let copy = builder.copy(op);
            Transfer { op: copy }.set_mask(None);
            return Some(copy.results());
        }
        _ if !operands[0].ty().has_unit_stride() => return None,
        OpKind::MaskedLoad | OpKind::ExpandLoad => builder
            .op(OpKind::VectorLoad, &operands[..operands.len() - 2])
            .results(&[op.result(0).ty()]),
        OpKind::MaskedStore | OpKind::CompressStore => {
            let (address, rest) = operands.split_at(operands.len() - 2);
            builder.op(OpKind::VectorStore, &[&rest[1..], address].concat())
        }
        _ => return None,
    };
    let plain = plain.build();
    op.attribute("alignment").inspect(|&alignment| plain.set_attribute("alignment", alignment));
    Some(plain.results())
}

/// The results of `op` with every lane off.
fn skipped(op: Op) -> Option<Vec<Value>> {
    let inner = masked(op)?;
    let (operands, is_update) = (inner.operands(), inner.result_count() > 0);
    let pass_through = (inner != op).then(|| op.operands().get(1).copied()).flatten();
    let result = match inner.kind() {
        _ if pass_through.is_some() => pass_through,
        OpKind::TransferWrite => is_update.then(|| operands[1]),
        OpKind::Scatter => is_update.then(|| operands[0]),
        OpKind::MaskedStore | OpKind::CompressStore => None,
        OpKind::Select | OpKind::MaskedLoad | OpKind::ExpandLoad | OpKind::Gather => {
            operands.last().copied()
        }
        OpKind::TransferRead => {
            let padding = &inner.operand_groups()[2];
            Some(Builder::before(op).op(OpKind::Broadcast, padding).value(inner.result(0).ty()))
        }
        // Adding the neutral float may change the bits of the accumulator.
        _ if !is_update || inner.result(0).ty().element().float_bits().is_some() => return None,
        OpKind::Reduction | OpKind::MultiReduction => Some(*operands.get(1)?),
        OpKind::Contract | OpKind::OuterProduct => Some(*operands.get(2)?),
        _ => return None,
    };
    Some(result.into_iter().collect())
}
