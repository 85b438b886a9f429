//! Affine expressions, maps and integer sets.

use super::{Attribute, Context, handle, live};
use mlir_sys::*;

handle!(AffineExpr(MlirAffineExpr));
handle!(AffineMap(MlirAffineMap));
handle!(IntegerSet(MlirIntegerSet));

/// The top of an affine expression.
#[derive(Clone, Copy, Debug)]
pub enum AffineKind {
    Dim(usize),
    Symbol(usize),
    Constant(i64),
    Add(AffineExpr, AffineExpr),
    Mul(AffineExpr, AffineExpr),
    Mod(AffineExpr, AffineExpr),
    FloorDiv(AffineExpr, AffineExpr),
    CeilDiv(AffineExpr, AffineExpr),
}

impl AffineExpr {
    pub fn new(context: Context, kind: AffineKind) -> Self {
        Self(live!(match kind {
            AffineKind::Dim(at) => mlirAffineDimExprGet(context.0, at as _),
            AffineKind::Symbol(at) => mlirAffineSymbolExprGet(context.0, at as _),
            AffineKind::Constant(value) => mlirAffineConstantExprGet(context.0, value),
            AffineKind::Add(a, b) => mlirAffineAddExprGet(a.0, b.0),
            AffineKind::Mul(a, b) => mlirAffineMulExprGet(a.0, b.0),
            AffineKind::Mod(a, b) => mlirAffineModExprGet(a.0, b.0),
            AffineKind::FloorDiv(a, b) => mlirAffineFloorDivExprGet(a.0, b.0),
            AffineKind::CeilDiv(a, b) => mlirAffineCeilDivExprGet(a.0, b.0),
        }))
    }

    pub fn kind(self) -> AffineKind {
        let raw = self.0;
        // SAFETY: each accessor runs only on the kind that it reads.
        unsafe {
            if mlirAffineExprIsADim(raw) {
                return AffineKind::Dim(mlirAffineDimExprGetPosition(raw) as _);
            } else if mlirAffineExprIsASymbol(raw) {
                return AffineKind::Symbol(mlirAffineSymbolExprGetPosition(raw) as _);
            } else if mlirAffineExprIsAConstant(raw) {
                return AffineKind::Constant(mlirAffineConstantExprGetValue(raw));
            }
            let binary = if mlirAffineExprIsAAdd(raw) {
                AffineKind::Add
            } else if mlirAffineExprIsAMul(raw) {
                AffineKind::Mul
            } else if mlirAffineExprIsAMod(raw) {
                AffineKind::Mod
            } else if mlirAffineExprIsAFloorDiv(raw) {
                AffineKind::FloorDiv
            } else {
                AffineKind::CeilDiv
            };
            binary(Self(mlirAffineBinaryOpExprGetLHS(raw)), Self(mlirAffineBinaryOpExprGetRHS(raw)))
        }
    }
}

impl AffineMap {
    pub fn new(context: Context, dims: usize, symbols: usize, results: &[AffineExpr]) -> Self {
        let mut results: Vec<_> = results.iter().map(|result| result.0).collect();
        let count = results.len() as _;
        Self(live!(mlirAffineMapGet(
            context.0,
            dims as _,
            symbols as _,
            count,
            results.as_mut_ptr()
        )))
    }

    pub fn attribute(self) -> Attribute {
        Attribute(live!(mlirAffineMapAttrGet(self.0)))
    }

    pub fn dims(self) -> usize {
        live!(mlirAffineMapGetNumDims(self.0) as _)
    }

    /// The number of dimensions and symbols.
    pub fn inputs(self) -> usize {
        live!(mlirAffineMapGetNumInputs(self.0) as _)
    }

    pub fn results(self) -> Vec<AffineExpr> {
        let count = live!(mlirAffineMapGetNumResults(self.0));
        // SAFETY: `at` is in range.
        (0..count).map(|at| AffineExpr(unsafe { mlirAffineMapGetResult(self.0, at) })).collect()
    }
}

impl IntegerSet {
    pub fn dims(self) -> usize {
        live!(mlirIntegerSetGetNumDims(self.0) as _)
    }

    /// Each expression, and whether it must equal zero rather than be at least zero.
    pub fn constraints(self) -> Vec<(AffineExpr, bool)> {
        // SAFETY: `at` is in range.
        unsafe {
            (0..mlirIntegerSetGetNumConstraints(self.0))
                .map(|at| {
                    (
                        AffineExpr(mlirIntegerSetGetConstraint(self.0, at)),
                        mlirIntegerSetIsConstraintEq(self.0, at),
                    )
                })
                .collect()
        }
    }
}
