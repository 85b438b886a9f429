//! Operations: reading them, changing them, and asking upstream about them.

use super::{
    Attribute, Block, Builder, Context, Location, Region, Value, borrow_bytes, borrow_str, glue,
    handle, live, nullable, string_ref,
};
use mlir_sys::*;
use std::iter::successors;

handle!(Op(MlirOperation));

/// Structure.
impl Op {
    pub fn name(&self) -> &str {
        live!(borrow_str(mlirIdentifierStr(mlirOperationGetName(self.0))))
    }

    /// The name, without the cost of checking that it is text.
    pub fn name_bytes(&self) -> &[u8] {
        live!(borrow_bytes(mlirIdentifierStr(mlirOperationGetName(self.0))))
    }

    pub fn context(self) -> Context {
        Context(live!(mlirOperationGetContext(self.0)))
    }

    pub fn location(self) -> Location {
        Location(live!(mlirOperationGetLocation(self.0)))
    }

    pub fn operand_count(self) -> usize {
        live!(mlirOperationGetNumOperands(self.0) as _)
    }

    pub fn operand(self, at: usize) -> Value {
        assert!(at < self.operand_count(), "{} has no operand {at}", self.name());
        // SAFETY: `at` is in range.
        nullable!(Value, unsafe { mlirOperationGetOperand(self.0, at as _) })
            .expect("the operation is not erased")
    }

    pub fn operands(self) -> Vec<Value> {
        (0..self.operand_count()).map(|at| self.operand(at)).collect()
    }

    /// The operands, grouped by `operandSegmentSizes`.
    pub fn operand_groups(self) -> Vec<Vec<Value>> {
        let sizes = self.attribute("operandSegmentSizes").and_then(Attribute::as_integers);
        let mut operands = self.operands().into_iter();
        let sizes = sizes.expect("the operation has operand segments").into_iter();
        sizes.map(|size| operands.by_ref().take(size as usize).collect()).collect()
    }

    pub fn result_count(self) -> usize {
        live!(mlirOperationGetNumResults(self.0) as _)
    }

    pub fn result(self, at: usize) -> Value {
        assert!(at < self.result_count(), "{} has no result {at}", self.name());
        // SAFETY: `at` is in range.
        Value(unsafe { mlirOperationGetResult(self.0, at as _) })
    }

    pub fn results(self) -> Vec<Value> {
        (0..self.result_count()).map(|at| self.result(at)).collect()
    }

    pub fn regions(self) -> impl Iterator<Item = Region> {
        let count = live!(mlirOperationGetNumRegions(self.0));
        // SAFETY: `at` is in range.
        (0..count).map(move |at| Region(unsafe { mlirOperationGetRegion(self.0, at) }))
    }

    pub fn region(self, at: usize) -> Region {
        self.regions().nth(at).expect("the operation has the region")
    }

    /// The entry block of the first region.
    pub fn body(self) -> Block {
        self.region(0).entry().expect("the operation has a body")
    }

    pub fn attribute(self, name: &str) -> Option<Attribute> {
        nullable!(Attribute, live!(mlirOperationGetAttributeByName(self.0, string_ref(name))))
    }
}

/// Position in the IR.
impl Op {
    pub fn block(self) -> Block {
        nullable!(Block, live!(mlirOperationGetBlock(self.0))).expect("the operation is in a block")
    }

    pub fn parent(self) -> Option<Op> {
        nullable!(Op, live!(mlirOperationGetParentOperation(self.0)))
    }

    /// The enclosing operations, innermost first.
    pub fn ancestors(self) -> impl Iterator<Item = Op> {
        successors(self.parent(), |op| op.parent())
    }

    /// Whether `other` is this operation or lies inside it.
    pub fn contains(self, other: Op) -> bool {
        self == other || other.ancestors().any(|op| op == self)
    }

    pub fn next(self) -> Option<Op> {
        nullable!(Op, live!(mlirOperationGetNextInBlock(self.0)))
    }

    /// The operations directly inside this one.
    pub fn children(self) -> Vec<Op> {
        self.regions().flat_map(Region::blocks).flat_map(Block::ops).collect()
    }

    /// This operation and all inside it, in the order that they are printed.
    pub fn walk(self) -> Vec<Op> {
        let (mut ops, mut pending) = (Vec::new(), vec![self]);
        while let Some(op) = pending.pop() {
            ops.push(op);
            pending.extend(op.children().into_iter().rev());
        }
        ops
    }
}

/// Changes.
impl Op {
    pub fn set_operand(self, at: usize, value: Value) {
        assert!(at < self.operand_count(), "{} has no operand {at}", self.name());
        // SAFETY: `at` is in range.
        unsafe { mlirOperationSetOperand(self.0, at as _, value.0) }
    }

    pub fn set_operands(self, values: &[Value]) {
        let values: Vec<_> = values.iter().map(|value| value.0).collect();
        live!(mlirOperationSetOperands(self.0, values.len() as _, values.as_ptr()))
    }

    /// Sets the operands and `operandSegmentSizes`.
    pub fn set_operand_groups(self, groups: &[Vec<Value>]) {
        let sizes: Vec<_> = groups.iter().map(|group| group.len() as i32).collect();
        self.set_operands(&groups.concat());
        self.set_attribute("operandSegmentSizes", self.context().i32_array(&sizes));
    }

    pub fn set_attribute(self, name: &str, value: Attribute) {
        live!(mlirOperationSetAttributeByName(self.0, string_ref(name), value.0))
    }

    /// Removes a discardable attribute, if it is there.
    pub fn remove_attribute(self, name: &str) {
        live!(mlirOperationRemoveDiscardableAttributeByName(self.0, string_ref(name)));
    }

    pub fn move_before(self, other: Op) {
        live!(mlirOperationMoveBefore(self.0, other.0))
    }

    /// Gives the users of each result the matching value, and erases the operation.
    pub fn replace_with(self, values: &[Value]) {
        assert_eq!(self.result_count(), values.len());
        for (result, &value) in self.results().into_iter().zip(values) {
            result.replace_with(value);
        }
        self.erase();
    }
}

/// Upstream's interfaces and utilities.
impl Op {
    pub fn is_memory_effect_free(self) -> bool {
        live!(glue::loopsplitIsMemoryEffectFree(self.0))
    }

    /// Upstream's answer, which is wrongly yes for several divisions.
    pub fn is_speculatable(self) -> bool {
        live!(glue::loopsplitIsSpeculatable(self.0))
    }

    /// Whether upstream would delete the operation if its results were unused.
    pub fn is_removable(self) -> bool {
        live!(glue::loopsplitIsRemovable(self.0))
    }

    /// Whether the operation has no effects but those of the operations inside it.
    pub fn has_only_nested_effects(self) -> bool {
        live!(glue::loopsplitHasOnlyNestedEffects(self.0))
    }

    /// Whether the regions may be barred from using values defined outside them.
    pub fn may_be_isolated(self) -> bool {
        live!(glue::loopsplitMayBeIsolated(self.0))
    }

    /// Whether the operation itself may write to memory that `buffer` refers to.
    pub fn may_write(self, buffer: Value) -> bool {
        live!(glue::loopsplitMayWrite(self.0, buffer.0))
    }

    /// The width of `index` in the data layout that applies here.
    pub fn index_bits(self) -> u32 {
        live!(glue::loopsplitIndexBits(self.0))
    }

    /// The definition that the given attribute refers to.
    pub fn symbol(self, attribute: &str) -> Option<Op> {
        let name =
            self.attribute(attribute).filter(|name| live!(mlirAttributeIsASymbolRef(name.0)))?;
        // SAFETY: the name is a symbol reference.
        nullable!(Op, unsafe { glue::loopsplitLookupSymbol(self.0, name.0) })
    }

    /// Merges an `#llvm.loop_annotation` with the given fields into that of a loop, unless the
    /// loop has pragmas of its own.
    pub fn hint_loop(self, fields: &str) {
        let hints = self.context().parse_attribute(&format!("#llvm.loop_annotation<{fields}>"));
        // SAFETY: the hints are a loop annotation.
        unsafe { glue::loopsplitHintLoop(self.0, hints.0) }
    }

    /// Replaces this operation by a copy in which `scf`, `arith` and `memref` stand for the affine
    /// operations. If upstream fails, the copy is left as it was.
    pub fn lower_affine(self) -> bool {
        let copy = Builder::before(self).copy(self);
        self.replace_with(&copy.results());
        // SAFETY: it frees only parts of the copy, whose one handle ends here.
        unsafe { glue::loopsplitLowerAffine(copy.0) }
    }
}
