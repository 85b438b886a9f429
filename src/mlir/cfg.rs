//! Branches between blocks, and moving blocks between regions.

use super::{Block, Op, Region, live};
use mlir_sys::*;

impl Op {
    pub fn copy_attributes_of(self, other: Op) {
        for at in 0..live!(mlirOperationGetNumAttributes(other.0)) {
            // SAFETY: `at` is in range.
            unsafe {
                let MlirNamedAttribute { name, attribute } = mlirOperationGetAttribute(other.0, at);
                mlirOperationSetAttributeByName(self.0, mlirIdentifierStr(name), attribute);
            }
        }
    }

    pub fn successors(self) -> Vec<Block> {
        let count = live!(mlirOperationGetNumSuccessors(self.0));
        // SAFETY: `at` is in range.
        (0..count).map(|at| Block(unsafe { mlirOperationGetSuccessor(self.0, at) })).collect()
    }
}

impl Block {
    /// The block that each incoming edge leaves, in no useful order.
    pub fn predecessors(self) -> Vec<Block> {
        let count = live!(mlirBlockGetNumPredecessors(self.0));
        // SAFETY: `at` is in range.
        (0..count).map(|at| Block(unsafe { mlirBlockGetPredecessor(self.0, at) })).collect()
    }

    pub(super) fn detach(self) {
        assert!(self.parent().is_some(), "the block is erased");
        // SAFETY: the block is in a region.
        unsafe { mlirBlockDetach(self.0) }
    }
}

impl Region {
    /// Moves `block` to the end of this region.
    pub fn adopt(self, block: Block) {
        block.detach();
        // SAFETY: nothing owns the block now.
        unsafe { mlirRegionAppendOwnedBlock(self.0, block.0) }
    }
}
