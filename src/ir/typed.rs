//! Asks the table in [`super::ops`] about one operation.

use super::{
    ops::{Dialect, OpKind},
    row::{Access, OPAQUE, PURE, Role, Row},
};
use crate::mlir::{Attribute, Builder, Op, Type, Value};

impl Op {
    pub fn kind(self) -> OpKind {
        OpKind::named(self.name_bytes())
    }

    pub fn is(self, kind: OpKind) -> bool {
        self.name_bytes() == kind.name().as_bytes()
    }

    pub fn dialect(self) -> Dialect {
        Dialect::named(self.name().split_once('.').map_or("", |(namespace, _)| namespace))
    }

    /// An operation that is not in the table gets the cautious row, unless it is arithmetic: the
    /// table has all of that which can trap.
    pub fn row(self) -> Row {
        match self.kind() {
            OpKind::Other if self.dialect().is_arithmetic() => PURE,
            OpKind::Other => OPAQUE,
            kind => kind.row(),
        }
    }

    pub fn role(self) -> Role {
        self.row().role
    }

    pub fn is_constant(self) -> bool {
        self.role() == Role::Constant
    }

    /// The value of a constant. That of `llvm.mlir.constant` may be written in another type.
    pub fn constant_value(self) -> Option<Attribute> {
        let value = self.is_constant().then(|| self.attribute("value"))??;
        let converted = self.is(OpKind::LlvmConstant).then(|| value.converted(self.result(0).ty()));
        Some(converted.flatten().unwrap_or(value))
    }

    /// The operands that say where the operation reads or writes.
    pub fn address(self) -> Vec<Value> {
        match self.row().access {
            Some(Access::Load) => self.operands(),
            Some(Access::Store) => self.operands().split_off(1),
            None => Vec::new(),
        }
    }
}

impl Value {
    /// The operation that has this value as a result, if it is of the given kind.
    pub fn defined_by(self, kind: OpKind) -> Option<Op> {
        self.definition().filter(|op| op.is(kind))
    }

    /// The value of an integer constant, read as signed.
    pub fn as_constant(self) -> Option<i128> {
        self.definition()?.constant_value()?.as_integer()
    }
}

impl Builder {
    pub fn constant(self, value: Attribute, ty: Type) -> Value {
        self.op(OpKind::Constant, &[]).attribute("value", value).value(ty)
    }

    /// The length of one dimension of a tensor or a buffer.
    pub fn size(self, shaped: Value, dimension: usize) -> Value {
        let kind = if shaped.ty().is_tensor() { OpKind::TensorDim } else { OpKind::MemRefDim };
        let ty = self.context().index_type();
        self.op(kind, &[shaped, self.integer(ty, dimension as i128)]).value(ty)
    }

    /// A constant of an integer or index type, or a vector of such that are all the same.
    pub fn integer(self, ty: Type, value: i128) -> Value {
        let make = if ty.is_vector() { Attribute::splat } else { Attribute::integer };
        self.constant(make(ty, value), ty)
    }
}
