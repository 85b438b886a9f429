//! Scalar types and values.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ScalarType {
    /// From 1 to 128 bits.
    Int(u32),
    F32,
    F64,
}

impl ScalarType {
    pub const BOOL: Self = Self::Int(1);
    pub const I64: Self = Self::Int(64);

    pub fn bits(self) -> u32 {
        match self {
            Self::Int(bits) => bits,
            Self::F32 => 32,
            Self::F64 => 64,
        }
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Self::Int(_))
    }

    pub fn least(self) -> i128 {
        i128::MIN >> (128 - self.bits())
    }

    pub fn greatest(self) -> i128 {
        !self.least()
    }

    /// The integer of this width with the same low bits as `value`.
    pub fn wrap(self, value: i128) -> i128 {
        let spare = 128 - self.bits();
        value << spare >> spare
    }

    /// The bits of `value`, read as unsigned.
    pub fn unsigned(self, value: i128) -> u128 {
        value as u128 & u128::MAX >> (128 - self.bits())
    }

    /// The float of this format nearest to `value`.
    pub fn round(self, value: f64) -> f64 {
        if self == Self::F32 { f64::from(value as f32) } else { value }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Scalar {
    Int(i128),
    /// The bits of an `f64`, which also holds every `f32` exactly. There is one NaN.
    Float(u64),
}

impl Scalar {
    pub fn of_bool(value: bool) -> Self {
        Self::Int(-i128::from(value))
    }

    pub fn of_float(value: f64) -> Self {
        Self::Float(if value.is_nan() { f64::NAN } else { value }.to_bits())
    }

    pub fn int(self) -> i128 {
        match self {
            Self::Int(value) => value,
            Self::Float(_) => panic!("a float is used as an integer"),
        }
    }

    pub fn float(self) -> f64 {
        match self {
            Self::Float(bits) => f64::from_bits(bits),
            Self::Int(_) => panic!("an integer is used as a float"),
        }
    }
}
