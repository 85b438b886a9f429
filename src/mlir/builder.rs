//! Creating operations at a place in the IR.

use super::{Attribute, Block, Context, Location, Op, Type, Value, live, nullable, string_ref};
use mlir_sys::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Before(Op),
    End(Block),
}

#[derive(Clone, Copy, Debug)]
pub struct Builder {
    pub place: Place,
    pub location: Location,
}

/// An operation that is being described. [`Draft::build`] creates it.
#[must_use]
pub struct Draft<'a> {
    builder: Builder,
    name: &'a str,
    operands: Vec<MlirValue>,
    results: Vec<MlirType>,
    attributes: Vec<MlirNamedAttribute>,
    regions: usize,
    successors: Vec<MlirBlock>,
}

impl Builder {
    /// Builds before `op`, with its location.
    pub fn before(op: Op) -> Self {
        Self { place: Place::Before(op), location: op.location() }
    }

    /// Builds at the end of `block`, with this builder's location.
    pub fn at_end(self, block: Block) -> Self {
        Self { place: Place::End(block), ..self }
    }

    pub fn context(self) -> Context {
        Context(live!(mlirLocationGetContext(self.location.0)))
    }

    pub fn op<'a>(self, name: impl Into<&'a str>, operands: &[Value]) -> Draft<'a> {
        Draft {
            builder: self,
            name: name.into(),
            operands: operands.iter().map(|value| value.0).collect(),
            results: Vec::new(),
            attributes: Vec::new(),
            regions: 0,
            successors: Vec::new(),
        }
    }

    /// A deep copy of `op` that uses the same outside values.
    pub fn copy(self, op: Op) -> Op {
        self.insert(live!(mlirOperationClone(op.0)))
    }

    /// Moves `op` here.
    pub fn adopt(self, op: Op) {
        assert!(op.parent().is_some(), "{} belongs to no operation", op.name());
        live!(mlirOperationRemoveFromParent(op.0));
        self.insert(op.0);
    }

    fn insert(self, op: MlirOperation) -> Op {
        let (block, next) = match self.place {
            Place::Before(next) => (next.block(), next.0),
            Place::End(block) => (block, MlirOperation { ptr: std::ptr::null_mut() }),
        };
        // SAFETY: the callers pass an operation that nothing owns, and `next` is null or in `block`.
        unsafe { mlirBlockInsertOwnedOperationBefore(block.0, next, op) };
        Op(op)
    }
}

impl Draft<'_> {
    pub fn results(mut self, types: &[Type]) -> Self {
        self.results.extend(types.iter().map(|ty| ty.0));
        self
    }

    pub fn attribute(mut self, name: &str, value: Attribute) -> Self {
        let name = live!(mlirIdentifierGet(self.builder.context().0, string_ref(name)));
        self.attributes.push(MlirNamedAttribute { name, attribute: value.0 });
        self
    }

    /// Appends variadic operands, and their sizes as `operandSegmentSizes`.
    pub fn operand_groups(mut self, groups: &[&[Value]]) -> Self {
        self.operands.extend(groups.iter().copied().flatten().map(|value| value.0));
        let sizes: Vec<_> = groups.iter().map(|group| group.len() as i32).collect();
        let sizes = self.builder.context().i32_array(&sizes);
        self.attribute("operandSegmentSizes", sizes)
    }

    /// Gives the operation `count` empty regions.
    pub fn regions(self, count: usize) -> Self {
        Self { regions: count, ..self }
    }

    pub fn successors(mut self, blocks: &[Block]) -> Self {
        self.successors.extend(blocks.iter().map(|block| block.0));
        self
    }

    pub fn build(self) -> Op {
        // SAFETY: each list comes with its length, and the operation takes the new regions.
        let created = unsafe {
            let regions: Vec<_> = (0..self.regions).map(|_| mlirRegionCreate()).collect();
            let state = &mut mlirOperationStateGet(string_ref(self.name), self.builder.location.0);
            mlirOperationStateAddOperands(state, self.operands.len() as _, self.operands.as_ptr());
            mlirOperationStateAddResults(state, self.results.len() as _, self.results.as_ptr());
            mlirOperationStateAddAttributes(
                state,
                self.attributes.len() as _,
                self.attributes.as_ptr(),
            );
            mlirOperationStateAddOwnedRegions(state, regions.len() as _, regions.as_ptr());
            let successors = &self.successors;
            mlirOperationStateAddSuccessors(state, successors.len() as _, successors.as_ptr());
            nullable!(Op, mlirOperationCreate(state))
        };
        self.builder.insert(created.expect("MLIR creates an operation whose types are given").0)
    }

    /// Builds an operation with one result, of type `ty`.
    pub fn value(self, ty: Type) -> Value {
        self.results(&[ty]).build().result(0)
    }
}
