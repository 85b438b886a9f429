//! SSA values and their uses.

use super::{Block, Location, Op, Type, glue, handle, live, nullable};
use mlir_sys::*;
use std::iter::successors;

handle!(Value(MlirValue));

impl Value {
    pub fn ty(self) -> Type {
        Type(live!(mlirValueGetType(self.0)))
    }

    pub fn set_type(self, ty: Type) {
        live!(mlirValueSetType(self.0, ty.0))
    }

    pub fn location(self) -> Location {
        Location(live!(mlirValueGetLocation(self.0)))
    }

    /// The operation that has this value as a result.
    pub fn definition(self) -> Option<Op> {
        // SAFETY: each accessor runs only on the kind that it reads.
        unsafe { mlirValueIsAOpResult(self.0).then(|| Op(mlirOpResultGetOwner(self.0))) }
    }

    /// The block in which the value is defined.
    pub fn block(self) -> Block {
        match self.definition() {
            Some(op) => op.block(),
            // SAFETY: a value that is no result is an argument.
            None => Block(unsafe { mlirBlockArgumentGetOwner(self.0) }),
        }
    }

    /// Its number among the results of its operation or the arguments of its block.
    pub fn position(self) -> usize {
        match self.definition() {
            // SAFETY: it is a result.
            Some(_) => unsafe { mlirOpResultGetResultNumber(self.0) as _ },
            // SAFETY: it is an argument.
            None => unsafe { mlirBlockArgumentGetArgNumber(self.0) as _ },
        }
    }

    /// Whether the value is defined in one of the regions of `op`, at any depth.
    pub fn is_inside(self, op: Op) -> bool {
        self.block().parent().is_some_and(|parent| op.contains(parent))
    }

    pub fn is_used(self) -> bool {
        !live!(mlirValueGetFirstUse(self.0)).ptr.is_null()
    }

    /// Each user, with the number of the operand.
    pub fn uses(self) -> Vec<(Op, usize)> {
        let same = |operand: MlirOpOperand| operand;
        // SAFETY: each use that is read is not null.
        unsafe {
            let first = nullable!(same, mlirValueGetFirstUse(self.0));
            successors(first, |&operand| nullable!(same, mlirOpOperandGetNextUse(operand)))
                .map(|operand| {
                    (
                        Op(mlirOpOperandGetOwner(operand)),
                        mlirOpOperandGetOperandNumber(operand) as _,
                    )
                })
                .collect()
        }
    }

    pub fn replace_with(self, other: Self) {
        if self != other {
            live!(mlirValueReplaceAllUsesOfWith(self.0, other.0))
        }
    }

    pub fn is_affine_dim(self) -> bool {
        live!(glue::loopsplitIsAffineDim(self.0))
    }

    pub fn is_affine_symbol(self) -> bool {
        live!(glue::loopsplitIsAffineSymbol(self.0))
    }
}
