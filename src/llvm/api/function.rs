//! Functions, their blocks, and what LLVM's analyses know of them.

use super::{
    Metadata, Module, NO_NAME, Opcode, Type, Value, handle, live, string_ref, sys::*, text,
};
use crate::mlir::Remark;
use std::{ffi::c_void, iter::successors, ptr::null_mut};

handle!(Function(LLVMValueRef));
handle!(Block(LLVMBasicBlockRef));
handle!(Loop(LoopsplitLoopRef));
handle!(Analyses(LoopsplitAnalysesRef));

/// `LLVMAttributeFunctionIndex`.
const ITSELF: u32 = u32::MAX;

impl Value {
    pub fn as_function(self) -> Option<Function> {
        Function::new(live!(LLVMIsAFunction(self.0)))
    }
}

impl Function {
    pub fn module(self) -> Module {
        Module(live!(LLVMGetGlobalParent(self.0)))
    }

    pub fn value(self) -> Value {
        Value(self.0)
    }

    pub fn parameters(self) -> impl Iterator<Item = Value> {
        successors(Value::new(live!(LLVMGetFirstParam(self.0))), |it| {
            Value::new(live!(LLVMGetNextParam(it.0)))
        })
    }

    /// Whether it has one of LLVM's own attributes, such as `optsize`.
    pub fn is(self, attribute: &str) -> bool {
        let kind =
            live!(LLVMGetEnumAttributeKindForName(attribute.as_ptr().cast(), attribute.len()));
        kind != 0 && !live!(LLVMGetEnumAttributeAtIndex(self.0, ITSELF, kind)).is_null()
    }

    /// The value of a string attribute.
    pub fn attribute(self, key: &str) -> Option<String> {
        let (data, size, mut length) = (key.as_ptr().cast(), key.len() as _, 0);
        let found = live!(LLVMGetStringAttributeAtIndex(self.0, ITSELF, data, size));
        (!found.is_null()).then(|| {
            live!(text(LLVMGetStringAttributeValue(found, &mut length), length as _)).into()
        })
    }

    pub fn add_attribute(self, key: &str) {
        let (context, data, size) = (self.module().context(), key.as_ptr().cast(), key.len() as _);
        let attribute = live!(LLVMCreateStringAttribute(context, data, size, NO_NAME, 0));
        live!(LLVMAddAttributeAtIndex(self.0, ITSELF, attribute))
    }

    /// Whether a profile says that it never ran.
    pub fn never_ran(self) -> bool {
        live!(loopsplitNeverRan(self.0))
    }

    pub fn wants_remarks(self) -> bool {
        live!(loopsplitWantsLLVMRemarks(self.0))
    }

    pub fn add_block(self) -> Block {
        Block(live!(LLVMAppendBasicBlockInContext(self.module().context(), self.0, NO_NAME)))
    }

    /// The branches that close its loops.
    pub fn back_edges(self) -> Vec<Value> {
        unsafe extern "C" fn push(branch: LLVMValueRef, list: *mut c_void) {
            // SAFETY: it is the list below.
            unsafe { (*list.cast::<Vec<Value>>()).push(Value(branch)) }
        }
        let mut branches = Vec::new();
        live!(loopsplitBackEdges(self.0, Some(push), (&raw mut branches).cast()));
        branches
    }
}

impl Block {
    pub fn function(self) -> Function {
        Function(live!(LLVMGetBasicBlockParent(self.0)))
    }

    pub fn instructions(self) -> impl Iterator<Item = Value> {
        let first = Value::new(live!(LLVMGetFirstInstruction(self.0)));
        successors(first, |it| Value::new(live!(LLVMGetNextInstruction(it.0))))
    }

    pub fn phis(self) -> impl Iterator<Item = Value> {
        self.instructions().take_while(|it| it.is(Opcode::Phi))
    }

    pub fn terminator(self) -> Value {
        Value::new(live!(LLVMGetBasicBlockTerminator(self.0))).expect("the block is finished")
    }

    /// The branches to the block, once for each edge, and the constants that hold its address.
    pub fn users(self) -> impl Iterator<Item = Value> {
        Value(live!(LLVMBasicBlockAsValue(self.0))).users()
    }

    pub fn predecessors(self) -> impl Iterator<Item = Block> {
        self.users().filter_map(Value::block)
    }
}

impl Loop {
    pub fn header(self) -> Block {
        Block(live!(loopsplitHeader(self.0)))
    }

    pub fn parent(self) -> Option<Loop> {
        Self::new(live!(loopsplitParentLoop(self.0)))
    }

    pub fn contains(self, block: Block) -> bool {
        live!(loopsplitContains(self.0, block.0))
    }

    pub fn defines(self, value: Value) -> bool {
        value.block().is_some_and(|block| self.contains(block))
    }

    /// The branches back to the header.
    pub fn back_edges(self) -> impl Iterator<Item = Value> {
        self.header().users().filter(move |&branch| self.defines(branch))
    }
}

impl Analyses {
    /// The blocks of a loop, each before its successors but for back edges.
    pub fn blocks(self, it: Loop) -> Vec<Block> {
        let mut blocks = vec![null_mut(); live!(loopsplitBlockCount(it.0))];
        // SAFETY: there is room for each block.
        unsafe { loopsplitBlocks(it.0, self.0, blocks.as_mut_ptr()) };
        blocks.into_iter().map(Block).collect()
    }

    /// The innermost loop around a block.
    pub fn loop_of(self, block: Block) -> Option<Loop> {
        Loop::new(live!(loopsplitLoopOf(block.0, self.0)))
    }

    pub fn dominates(self, a: Block, b: Block) -> bool {
        live!(loopsplitDominates(a.0, b.0, self.0))
    }

    /// How often the header of a loop runs, if scalar evolution finds that to be a constant.
    pub fn constant_trips(self, it: Loop) -> Option<u32> {
        Some(live!(loopsplitConstantTrips(it.0, self.0))).filter(|&trips| trips > 0)
    }

    pub fn vector_bits(self) -> u32 {
        live!(loopsplitVectorBits(self.0))
    }

    pub fn has_fast_sqrt(self, ty: Type) -> bool {
        live!(loopsplitHasFastSqrt(ty.0, self.0))
    }
}

impl Block {
    /// Makes a remark about code in this block. `location` comes from [`Value::location`].
    pub fn remark(self, location: Option<Metadata>, kind: Remark, name: &str, message: &str) {
        let location = location.filter(|it| it.is_location()).map_or(null_mut(), Metadata::raw);
        let (name, message) = (string_ref(name), string_ref(message));
        live!(loopsplitLLVMRemark(self.terminator().0, location, kind as _, name, message))
    }
}
