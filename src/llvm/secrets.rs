//! Scans that read a whole table so that their accesses do not reveal an index.
//!
//! ```text
//! for (i = 0; i < n; i++) found |= table[i] & -(i == secret);
//! ```
//!
//! Cut at `secret`, the loop would read one element. Such a comparison is never translated.

use super::{
    api::{Opcode, Value},
    screen::Screen,
};

/// How many instructions may lie between a comparison or a load and where the two meet.
const MAX_STEPS: u32 = 4;

/// `eq` and `ne`, as `arith` numbers them.
const EQUALITIES: [Option<u32>; 2] = [Some(0), Some(1)];

/// Whether `test` compares an index with a variable, and masks loaded data without a branch.
pub fn is_masked_scan(test: Value, screen: &Screen) -> bool {
    let is_secret = |value: Value| !value.is_constant() && !screen.of(value).follows_index();
    test.is(Opcode::ICmp)
        && EQUALITIES.contains(&test.predicate())
        && test.operands().into_iter().any(is_secret)
        && !test.users().any(|user| user.is(Opcode::Br))
        && masks_data(test, MAX_STEPS)
}

fn masks_data(mask: Value, steps: u32) -> bool {
    use Opcode::*;
    mask.users().any(|user| {
        let mut others = user.operands().into_iter().filter(|&operand| operand != mask);
        matches!(user.opcode(), Select | And | Mul | FMul)
            && others.any(|it| dies_with(it, MAX_STEPS))
            || matches!(user.opcode(), Select | SExt | ZExt | Trunc | Sub | Add | Xor | UIToFP)
                && steps > 0
                && masks_data(user, steps - 1)
    })
}

/// Whether a load would go if the one use of `value` did.
fn dies_with(value: Value, steps: u32) -> bool {
    use Opcode::*;
    value.block().is_some()
        && value.users().count() == 1
        && (value.is(Load)
            || matches!(value.opcode(), SExt | ZExt | Trunc | Xor | Or | Bitcast)
                && steps > 0
                && value.operands().into_iter().any(|it| dies_with(it, steps - 1)))
}
