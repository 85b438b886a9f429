//! Branches between blocks, and moving blocks between regions.

use super::{Block, Op, Region, Value};
use mlir_sys::*;

impl Op {
    pub fn copy_attributes_of(self, other: Op) {
        for at in 0..unsafe { mlirOperationGetNumAttributes(other.0) } {
            unsafe {
                let MlirNamedAttribute { name, attribute } = mlirOperationGetAttribute(other.0, at);
                mlirOperationSetAttributeByName(self.0, mlirIdentifierStr(name), attribute);
            }
        }
    }

    pub fn successors(self) -> Vec<Block> {
        let count = unsafe { mlirOperationGetNumSuccessors(self.0) };
        (0..count).map(|at| Block(unsafe { mlirOperationGetSuccessor(self.0, at) })).collect()
    }
}

impl Block {
    /// The block that each incoming edge leaves, in no useful order.
    pub fn predecessors(self) -> Vec<Block> {
        let count = unsafe { mlirBlockGetNumPredecessors(self.0) };
        (0..count).map(|at| Block(unsafe { mlirBlockGetPredecessor(self.0, at) })).collect()
    }

    /// Frees, at once, an empty block that nothing refers to.
    pub fn free(self) {
        assert!(self.first().is_none() && self.predecessors().is_empty());
        assert!(!self.arguments().into_iter().any(Value::is_used));
        unsafe {
            mlirBlockDetach(self.0);
            mlirBlockDestroy(self.0);
        }
    }
}

impl Region {
    /// Moves `block` to the end of this region.
    pub fn adopt(self, block: Block) {
        unsafe {
            mlirBlockDetach(block.0);
            mlirRegionAppendOwnedBlock(self.0, block.0);
        }
    }
}
