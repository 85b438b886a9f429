//! Branches between blocks, and moving blocks between regions.

use super::{Block, Op, Region, Type, Value};
use mlir_sys::*;

impl Op {
    pub fn successors(self) -> Vec<Block> {
        let count = unsafe { mlirOperationGetNumSuccessors(self.0) };
        (0..count).map(|at| Block(unsafe { mlirOperationGetSuccessor(self.0, at) })).collect()
    }
}

impl Block {
    pub fn add_argument(self, ty: Type, like: Op) -> Value {
        Value(unsafe { mlirBlockAddArgument(self.0, ty.0, like.location().0) })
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
