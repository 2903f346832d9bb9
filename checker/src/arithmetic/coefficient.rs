//! Exact integers of three widths. The narrow ones never wrap: they say when they overflow.

use eliminant_certificates::Integer;
use num_bigint::BigInt;

/// An integer whose default is 0, and whose operations give `None` on overflow.
pub trait Coefficient: Clone + Default + PartialEq + From<i8> + Send + Sync {
    fn new(value: &Integer) -> Option<Self>;

    /// `self += a * b`
    fn add_product(&mut self, a: &Self, b: &Self) -> Option<()>;

    /// How many words the largest of these values has on the heap.
    fn heap_words<'a>(_values: impl Iterator<Item = &'a Self>) -> u64
    where
        Self: 'a,
    {
        0
    }
}

macro_rules! machine_integer {
    ($type:ty) => {
        impl Coefficient for $type {
            #[inline]
            fn new(value: &Integer) -> Option<Self> {
                match value {
                    Integer::Small(small) => Some(Self::from(*small)),
                    Integer::Big(big) => Self::try_from(&**big).ok(),
                }
            }

            #[inline]
            fn add_product(&mut self, a: &Self, b: &Self) -> Option<()> {
                *self = self.checked_add(a.checked_mul(*b)?)?;
                Some(())
            }
        }
    };
}

machine_integer!(i64);
machine_integer!(i128);

impl Coefficient for BigInt {
    fn new(value: &Integer) -> Option<Self> {
        Some(value.into())
    }

    fn add_product(&mut self, a: &Self, b: &Self) -> Option<()> {
        *self += a * b;
        Some(())
    }

    fn heap_words<'a>(values: impl Iterator<Item = &'a Self>) -> u64 {
        // Four more stand for the cost of allocating.
        values.map(Self::bits).max().unwrap_or(0) / 64 + 5
    }
}

/// The greatest common divisor of `divisor`, which is not negative, and these. It stops at 1.
pub fn gcd(mut divisor: BigInt, mut others: impl Iterator<Item = BigInt>) -> BigInt {
    while divisor.bits() != 1
        && let Some(other) = others.next()
    {
        let mut other = BigInt::from(other.into_parts().1);
        while other != BigInt::ZERO {
            (other, divisor) = (divisor % &other, other);
        }
    }
    divisor
}

/// The bits of the absolute value, so 0 for 0.
#[inline]
pub fn bits(value: &Integer) -> u64 {
    match value {
        Integer::Small(small) => (64 - small.unsigned_abs().leading_zeros()).into(),
        Integer::Big(big) => big.bits(),
    }
}
