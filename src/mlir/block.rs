//! Regions and blocks.

use super::{Builder, Location, Op, Type, Value, handle, live, nullable};
use mlir_sys::*;
use std::iter::successors;

handle!(Region(MlirRegion));
handle!(Block(MlirBlock));

impl Region {
    pub fn entry(self) -> Option<Block> {
        nullable!(Block, live!(mlirRegionGetFirstBlock(self.0)))
    }

    pub fn blocks(self) -> impl Iterator<Item = Block> {
        successors(self.entry(), |block| nullable!(Block, live!(mlirBlockGetNextInRegion(block.0))))
    }

    /// Appends an empty block.
    pub fn add_block(self, arguments: &[Type], location: Location) -> Block {
        let types: Vec<_> = arguments.iter().map(|ty| ty.0).collect();
        let locations = vec![location.0; types.len()];
        // SAFETY: there is a location for each type, and nothing owns the new block yet.
        unsafe {
            let block = mlirBlockCreate(types.len() as _, types.as_ptr(), locations.as_ptr());
            mlirRegionAppendOwnedBlock(self.0, block);
            Block(block)
        }
    }
}

impl Block {
    pub fn parent(self) -> Option<Op> {
        nullable!(Op, live!(mlirBlockGetParentOperation(self.0)))
    }

    pub fn argument(self, at: usize) -> Value {
        assert!(at < self.argument_count(), "a block has no argument {at}");
        // SAFETY: `at` is in range.
        Value(unsafe { mlirBlockGetArgument(self.0, at as _) })
    }

    pub fn arguments(self) -> Vec<Value> {
        (0..self.argument_count()).map(|at| self.argument(at)).collect()
    }

    /// Replaces the only block of a region by one that lacks an unused argument. The block and its
    /// other arguments have new handles afterwards.
    pub fn erase_argument(self, at: usize) {
        assert!(!self.argument(at).is_used(), "argument {at} is still used");
        let parent = self.parent().expect("the block is in an operation");
        let region = Region(live!(mlirBlockGetParentRegion(self.0)));
        assert!(region.blocks().eq([self]), "the region has other blocks");
        let new = region.add_block(&[], parent.location());
        for old in self.arguments().into_iter().filter(|old| old.position() != at) {
            let (ty, location) = (old.ty(), old.location());
            old.replace_with(Value(live!(mlirBlockAddArgument(new.0, ty.0, location.0))));
        }
        self.ops().into_iter().for_each(|op| Builder::before(parent).at_end(new).adopt(op));
        self.erase();
    }

    fn argument_count(self) -> usize {
        live!(mlirBlockGetNumArguments(self.0) as _)
    }

    pub fn first(self) -> Option<Op> {
        nullable!(Op, live!(mlirBlockGetFirstOperation(self.0)))
    }

    /// The operations as they are now, so the caller may move or erase them.
    pub fn ops(self) -> Vec<Op> {
        successors(self.first(), |op| op.next()).collect()
    }

    /// The last operation of a block that must have a terminator.
    pub fn terminator(self) -> Op {
        nullable!(Op, live!(mlirBlockGetTerminator(self.0))).expect("the block has a terminator")
    }
}
