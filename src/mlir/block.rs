//! Regions and blocks.

use super::{Location, Op, Type, Value, handle, nullable};
use mlir_sys::*;
use std::iter::successors;

handle!(Region(MlirRegion));
handle!(Block(MlirBlock));

impl Region {
    pub fn entry(self) -> Option<Block> {
        nullable!(Block, unsafe { mlirRegionGetFirstBlock(self.0) })
    }

    pub fn blocks(self) -> impl Iterator<Item = Block> {
        successors(self.entry(), |block| {
            nullable!(Block, unsafe { mlirBlockGetNextInRegion(block.0) })
        })
    }

    /// Appends an empty block.
    pub fn add_block(self, arguments: &[Type], location: Location) -> Block {
        let types: Vec<_> = arguments.iter().map(|ty| ty.0).collect();
        let locations = vec![location.0; types.len()];
        unsafe {
            let block = mlirBlockCreate(types.len() as _, types.as_ptr(), locations.as_ptr());
            mlirRegionAppendOwnedBlock(self.0, block);
            Block(block)
        }
    }
}

impl Block {
    pub fn parent(self) -> Option<Op> {
        nullable!(Op, unsafe { mlirBlockGetParentOperation(self.0) })
    }

    pub fn argument(self, at: usize) -> Value {
        assert!(at < self.argument_count(), "a block has no argument {at}");
        Value(unsafe { mlirBlockGetArgument(self.0, at as _) })
    }

    pub fn arguments(self) -> Vec<Value> {
        (0..self.argument_count()).map(|at| self.argument(at)).collect()
    }

    pub fn erase_argument(self, at: usize) {
        assert!(!self.argument(at).is_used(), "argument {at} is still used");
        unsafe { mlirBlockEraseArgument(self.0, at as _) }
    }

    fn argument_count(self) -> usize {
        unsafe { mlirBlockGetNumArguments(self.0) as _ }
    }

    pub fn first(self) -> Option<Op> {
        nullable!(Op, unsafe { mlirBlockGetFirstOperation(self.0) })
    }

    /// The operations as they are now, so the caller may move or erase them.
    pub fn ops(self) -> Vec<Op> {
        successors(self.first(), |op| op.next()).collect()
    }

    /// The last operation of a block that must have a terminator.
    pub fn terminator(self) -> Op {
        nullable!(Op, unsafe { mlirBlockGetTerminator(self.0) })
            .expect("the block has a terminator")
    }
}
