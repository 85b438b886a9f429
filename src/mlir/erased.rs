//! Erased IR, which stays allocated until the run ends so that handles into it stay valid.

use super::{Block, Op, Value, glue, live};
use mlir_sys::*;
use std::cell::RefCell;

/// An erased operation has no parent, like a module. This attribute tells them apart.
const MARK: &str = "interval.erased";

#[derive(Default)]
struct Erased {
    ops: Vec<Op>,
    blocks: Vec<Block>,
}

thread_local! {
    static ERASED: RefCell<Erased> = RefCell::default();
}

/// Runs `body`, then frees what it erased. Whatever live IR has come to refer to again is leaked.
///
/// # Safety
///
/// No handle that `body` sees may be used after it returns.
pub(super) unsafe fn free_after<T>(body: impl FnOnce() -> T) -> T {
    let earlier = ERASED.take();
    let result = body();
    let Erased { mut ops, mut blocks } = ERASED.replace(earlier);
    ops.retain(|op| op.is_detached() && !live!(glue::loopsplitIsReferenced(op.0)));
    blocks.retain(|block| block.parent().is_none() && block.is_abandoned());
    // SAFETY: each is listed once, belongs to no parent, and is out of reach of IR and of handles.
    unsafe {
        ops.into_iter().for_each(|op| mlirOperationDestroy(op.0));
        blocks.into_iter().for_each(|block| mlirBlockDestroy(block.0));
    }
    result
}

/// Folds each of `ops` once, or applies one of upstream's canonicalisation patterns to it. Says
/// whether anything changed. What the patterns erase stays allocated, like all else.
pub fn canonicalize(ops: &[Op]) -> bool {
    extern "C" fn operation(op: MlirOperation) {
        Op(op).discard();
    }
    extern "C" fn block(block: MlirBlock) {
        ERASED.with_borrow_mut(|erased| erased.blocks.push(Block(block)));
    }
    let ops: Vec<_> = ops.iter().filter(|op| !op.is_erased()).map(|op| op.0).collect();
    let graveyard = glue::LoopsplitGraveyard { operation: Some(operation), block: Some(block) };
    live!(glue::loopsplitCanonicalize(ops.as_ptr(), ops.len(), graveyard))
}

impl Op {
    /// Unlinks an operation whose results are unused.
    pub fn erase(self) {
        assert!(!self.results().into_iter().any(Value::is_used), "{} is still used", self.name());
        assert!(!self.is_detached(), "{} is not in a block", self.name());
        live!(mlirOperationRemoveFromParent(self.0));
        self.discard();
    }

    /// Takes an operation that nothing owns.
    fn discard(self) {
        live!(glue::loopsplitDropReferences(self.0));
        if self.attribute(MARK).is_none() {
            self.set_attribute(MARK, self.context().unit());
            ERASED.with_borrow_mut(|erased| erased.ops.push(self));
        }
    }

    /// Whether this operation, or one around it, was erased.
    pub fn is_erased(self) -> bool {
        let top = self.ancestors().last().unwrap_or(self);
        top.attribute(MARK).is_some()
    }

    fn is_detached(self) -> bool {
        live!(mlirOperationGetBlock(self.0)).ptr.is_null()
    }

    /// Lends `body` a copy of this operation that has no parent, and then erases it.
    pub fn with_scratch_copy<T>(self, body: impl FnOnce(Op) -> T) -> T {
        let copy = Op(live!(mlirOperationClone(self.0)));
        let result = body(copy);
        copy.discard();
        result
    }

    /// Replaces the contents of this operation by copies, to which there are no handles yet.
    /// Upstream may then free them.
    pub(super) fn renew_contents(self) {
        self.with_scratch_copy(|copy| {
            for (region, other) in self.regions().zip(copy.regions()) {
                let [old, new] = [region, other].map(|it| it.blocks().collect::<Vec<_>>());
                old.into_iter().for_each(|block| other.adopt(block));
                new.into_iter().for_each(|block| region.adopt(block));
            }
        });
    }
}

impl Block {
    /// Unlinks an empty block that nothing refers to.
    pub fn erase(self) {
        assert!(self.is_abandoned(), "the block is still used");
        self.detach();
        ERASED.with_borrow_mut(|erased| erased.blocks.push(self));
    }

    fn is_abandoned(self) -> bool {
        self.first().is_none()
            && self.predecessors().is_empty()
            && !self.arguments().into_iter().any(Value::is_used)
    }
}
