//! The two kinds of coefficient that the kernels run on.

use crate::Integer;

/// An integer type, with what the kernels need of it.
pub(crate) trait Coefficient:
    Clone + Default + PartialEq + Send + Sync + From<i8> + Into<Integer>
{
    /// Sums whose bound is below this cannot overflow, with room for rounding in the bound.
    const LIMIT: Option<f64>;
    /// The memory that a term takes, with its key and a vector's spare room.
    const TERM_BYTES: usize;

    fn from_integer(value: &Integer) -> Option<Self>;
    fn to_f64(&self) -> f64;
    /// Only where a bound excludes overflow.
    fn add_product(&mut self, a: &Self, b: &Self);
    fn checked_sub_product(self, a: &Self, b: &Self) -> Option<Self>;
}

impl Coefficient for i64 {
    const LIMIT: Option<f64> = Some((1u64 << 62) as f64);
    const TERM_BYTES: usize = 40;

    fn from_integer(value: &Integer) -> Option<Self> {
        value.try_into().ok()
    }

    fn to_f64(&self) -> f64 {
        *self as f64
    }

    #[inline(always)]
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }

    fn checked_sub_product(self, a: &Self, b: &Self) -> Option<Self> {
        self.checked_sub(a.checked_mul(*b)?)
    }
}

impl Coefficient for Integer {
    const LIMIT: Option<f64> = None;
    const TERM_BYTES: usize = 128;

    fn from_integer(value: &Integer) -> Option<Self> {
        Some(value.clone())
    }

    fn to_f64(&self) -> f64 {
        Integer::to_f64(self).value()
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }

    fn checked_sub_product(self, a: &Self, b: &Self) -> Option<Self> {
        Some(self - a * b)
    }
}
