//! Vectors, tensors and buffers: their types and their constants.

use super::{Attribute, Op, Type, Value, glue, live, nullable};
use mlir_sys::*;

impl Type {
    /// The length of each dimension, if it is static. Nothing for a scalar or an unranked type.
    pub fn shape(self) -> Option<Vec<Option<i64>>> {
        // SAFETY: each accessor runs only on the kind that it reads, with `at` in range.
        unsafe {
            (mlirTypeIsAShaped(self.0) && mlirShapedTypeHasRank(self.0)).then(|| {
                let length = |at| Some(mlirShapedTypeGetDimSize(self.0, at)).filter(|&it| it >= 0);
                (0..mlirShapedTypeGetRank(self.0) as isize).map(length).collect()
            })
        }
    }

    /// The type of the elements, or the type itself if it has none.
    pub fn element(self) -> Self {
        // SAFETY: each accessor runs only on the kind that it reads.
        unsafe {
            if mlirTypeIsAShaped(self.0) {
                Self(mlirShapedTypeGetElementType(self.0))
            } else {
                self
            }
        }
    }

    pub fn is_vector(self) -> bool {
        live!(mlirTypeIsAVector(self.0))
    }

    /// Whether this is a vector whose length is a multiple of `vscale`.
    pub fn is_scalable(self) -> bool {
        // SAFETY: each accessor runs only on the kind that it reads.
        self.is_vector() && unsafe { mlirVectorTypeIsScalable(self.0) }
    }

    /// The shape of a vector of fixed length.
    pub fn lanes(self) -> Option<Vec<i64>> {
        self.shape().filter(|_| self.is_vector() && !self.is_scalable())?.into_iter().collect()
    }

    /// Whether this is a vector of `i1`.
    pub fn is_mask(self) -> bool {
        self.is_vector() && self.element().integer_bits() == Some(1)
    }

    pub fn is_tensor(self) -> bool {
        live!(mlirTypeIsATensor(self.0))
    }

    /// Whether this is a buffer whose last dimension has a stride of 1.
    pub fn has_unit_stride(self) -> bool {
        live!(glue::loopsplitHasUnitStride(self.0))
    }

    /// Whether this is a ranked buffer in the default memory space whose rows follow one another.
    pub fn is_dense(self) -> bool {
        // SAFETY: each accessor runs only on the kind that it reads.
        unsafe {
            mlirTypeIsAMemRef(self.0)
                && mlirMemRefTypeGetMemorySpace(self.0).ptr.is_null()
                && mlirAffineMapIsIdentity(mlirMemRefTypeGetAffineMap(self.0))
        }
    }

    /// The width of a float type.
    pub fn float_bits(self) -> Option<u32> {
        // SAFETY: each accessor runs only on the kind that it reads.
        unsafe { mlirTypeIsAFloat(self.0).then(|| mlirFloatTypeGetWidth(self.0)) }
    }
}

impl Attribute {
    /// A vector of integers that are all `value`.
    pub fn splat(ty: Type, value: i128) -> Self {
        let element = ty.element();
        assert!(ty.is_vector() && (element.is_index() || element.integer_bits().is_some()));
        // SAFETY: the type is a vector, and the element has its element type.
        Self(unsafe { mlirDenseElementsAttrSplatGet(ty.0, Self::integer(element, value).0) })
    }

    /// The one element of a dense constant whose elements are all the same.
    pub fn as_splat(self) -> Option<Self> {
        // SAFETY: each accessor runs only on the kind that it reads.
        unsafe {
            (mlirAttributeIsADenseElements(self.0) && mlirDenseElementsAttrIsSplat(self.0))
                .then(|| Self(mlirDenseElementsAttrGetSplatValue(self.0)))
        }
    }

    /// The element of a dense constant at the given coordinates.
    pub fn element(self, at: &[i64]) -> Option<Self> {
        let mut at: Vec<_> = at.iter().map(|&coordinate| coordinate as u64).collect();
        let (rank, at) = (at.len() as _, at.as_mut_ptr());
        // SAFETY: the constant is dense, and the coordinates are checked before they are used.
        unsafe {
            (mlirAttributeIsADenseElements(self.0)
                && mlirElementsAttrIsValidIndex(self.0, rank, at))
            .then(|| Self(mlirElementsAttrGetValue(self.0, rank, at)))
        }
    }
}

impl Value {
    /// The tensor that this result is an update of, and whose shape it has.
    pub fn destination(self) -> Option<Self> {
        nullable!(Value, live!(glue::loopsplitDestination(self.0)))
    }
}

impl Op {
    /// For a structured operation of `linalg`: for each of its loops, an operand and the
    /// dimension of that whose length the loop has.
    pub fn domain(self) -> Option<Vec<(Value, usize)>> {
        let extent = |at| {
            let mut dimension = 0;
            let operand = live!(glue::loopsplitLoopExtent(self.0, at, &mut dimension));
            Some((nullable!(Value, operand)?, dimension as usize))
        };
        let count = live!(glue::loopsplitLoopCount(self.0));
        (0..count).map(extent).collect::<Option<_>>().filter(|_| count > 0)
    }
}
