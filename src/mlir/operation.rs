//! Operations: reading them, changing them, and asking upstream about them.

use super::{
    Attribute, Block, Context, Location, Region, Value, borrow_str, glue, handle, nullable,
    string_ref,
};
use mlir_sys::*;
use std::{cell::RefCell, iter::successors};

handle!(Op(MlirOperation));

thread_local! {
    /// Operations that are unlinked and wait to be freed.
    static ERASED: RefCell<Vec<Op>> = const { RefCell::new(Vec::new()) };
}

/// Runs `body`, then frees the operations that it erased.
pub(super) fn free_erased<T>(body: impl FnOnce() -> T) -> T {
    let earlier = ERASED.take();
    let result = body();
    for op in ERASED.replace(earlier) {
        unsafe { mlirOperationDestroy(op.0) }
    }
    result
}

/// Structure.
impl Op {
    pub fn name(&self) -> &str {
        unsafe { borrow_str(mlirIdentifierStr(mlirOperationGetName(self.0))) }
    }

    pub fn dialect(&self) -> &str {
        self.name().split('.').next().unwrap_or_default()
    }

    pub fn context(self) -> Context {
        Context(unsafe { mlirOperationGetContext(self.0) })
    }

    pub fn location(self) -> Location {
        Location(unsafe { mlirOperationGetLocation(self.0) })
    }

    pub fn operand_count(self) -> usize {
        unsafe { mlirOperationGetNumOperands(self.0) as _ }
    }

    pub fn operand(self, at: usize) -> Value {
        assert!(at < self.operand_count(), "{} has no operand {at}", self.name());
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
        unsafe { mlirOperationGetNumResults(self.0) as _ }
    }

    pub fn result(self, at: usize) -> Value {
        assert!(at < self.result_count(), "{} has no result {at}", self.name());
        Value(unsafe { mlirOperationGetResult(self.0, at as _) })
    }

    pub fn results(self) -> Vec<Value> {
        (0..self.result_count()).map(|at| self.result(at)).collect()
    }

    pub fn regions(self) -> impl Iterator<Item = Region> {
        let count = unsafe { mlirOperationGetNumRegions(self.0) };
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
        nullable!(Attribute, unsafe { mlirOperationGetAttributeByName(self.0, string_ref(name)) })
    }

    pub fn is_constant(self) -> bool {
        matches!(
            self.name(),
            "arith.constant" | "index.constant" | "index.bool.constant" | "llvm.mlir.constant"
        )
    }
}

/// Position in the IR.
impl Op {
    pub fn block(self) -> Block {
        nullable!(Block, unsafe { mlirOperationGetBlock(self.0) })
            .expect("the operation is in a block")
    }

    pub fn parent(self) -> Option<Op> {
        nullable!(Op, unsafe { mlirOperationGetParentOperation(self.0) })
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
        nullable!(Op, unsafe { mlirOperationGetNextInBlock(self.0) })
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

    /// Whether this operation, or one around it, was erased.
    pub fn is_erased(self) -> bool {
        let top = self.ancestors().last().unwrap_or(self);
        top.attribute(ERASED_MARK).is_some()
    }
}

/// An erased operation has no parent, like a module. This attribute tells them apart.
const ERASED_MARK: &str = "interval.erased";

/// Changes.
impl Op {
    pub fn set_operand(self, at: usize, value: Value) {
        assert!(at < self.operand_count(), "{} has no operand {at}", self.name());
        unsafe { mlirOperationSetOperand(self.0, at as _, value.0) }
    }

    pub fn set_operands(self, values: &[Value]) {
        let values: Vec<_> = values.iter().map(|value| value.0).collect();
        unsafe { mlirOperationSetOperands(self.0, values.len() as _, values.as_ptr()) }
    }

    /// Sets the operands and `operandSegmentSizes`.
    pub fn set_operand_groups(self, groups: &[Vec<Value>]) {
        let sizes: Vec<_> = groups.iter().map(|group| group.len() as i32).collect();
        self.set_operands(&groups.concat());
        self.set_attribute("operandSegmentSizes", self.context().i32_array(&sizes));
    }

    pub fn set_attribute(self, name: &str, value: Attribute) {
        unsafe { mlirOperationSetAttributeByName(self.0, string_ref(name), value.0) }
    }

    /// Removes a discardable attribute, if it is there.
    pub fn remove_attribute(self, name: &str) {
        unsafe { mlirOperationRemoveDiscardableAttributeByName(self.0, string_ref(name)) };
    }

    pub fn move_before(self, other: Op) {
        unsafe { mlirOperationMoveBefore(self.0, other.0) }
    }

    /// Unlinks an operation whose results are unused.
    pub fn erase(self) {
        assert!(!self.results().into_iter().any(Value::is_used), "{} is still used", self.name());
        unsafe {
            glue::loopsplitDropReferences(self.0);
            mlirOperationRemoveFromParent(self.0);
        }
        self.set_attribute(ERASED_MARK, self.context().unit());
        ERASED.with_borrow_mut(|erased| erased.push(self));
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
        unsafe { glue::loopsplitIsMemoryEffectFree(self.0) }
    }

    /// Upstream's answer, which is wrongly yes for several divisions.
    pub fn is_speculatable(self) -> bool {
        unsafe { glue::loopsplitIsSpeculatable(self.0) }
    }

    /// Whether upstream would delete the operation if its results were unused.
    pub fn is_removable(self) -> bool {
        unsafe { glue::loopsplitIsRemovable(self.0) }
    }

    /// Whether the operation has no effects but those of the operations inside it.
    pub fn has_only_nested_effects(self) -> bool {
        unsafe { glue::loopsplitHasOnlyNestedEffects(self.0) }
    }

    /// Whether the regions may be barred from using values defined outside them.
    pub fn may_be_isolated(self) -> bool {
        unsafe { glue::loopsplitMayBeIsolated(self.0) }
    }

    /// Whether the operation itself may write to memory that `buffer` refers to.
    pub fn may_write(self, buffer: Value) -> bool {
        unsafe { glue::loopsplitMayWrite(self.0, buffer.0) }
    }

    /// The width of `index` in the data layout that applies here.
    pub fn index_bits(self) -> u32 {
        unsafe { glue::loopsplitIndexBits(self.0) }
    }

    /// The definition that the given attribute refers to.
    pub fn symbol(self, attribute: &str) -> Option<Op> {
        let name = self
            .attribute(attribute)
            .filter(|name| unsafe { mlirAttributeIsASymbolRef(name.0) })?;
        nullable!(Op, unsafe { glue::loopsplitLookupSymbol(self.0, name.0) })
    }

    /// Merges an `#llvm.loop_annotation` with the given fields into that of a loop, unless the
    /// loop has pragmas of its own.
    pub fn hint_loop(self, fields: &str) {
        let hints = self.context().parse_attribute(&format!("#llvm.loop_annotation<{fields}>"));
        unsafe { glue::loopsplitHintLoop(self.0, hints.0) }
    }

    /// Turns affine operations into `scf`, `arith` and `memref`. Frees them, this one included.
    pub fn lower_affine(self) -> bool {
        unsafe { glue::loopsplitLowerAffine(self.0) }
    }
}
