//! Complex floats. Results must be the same on every machine, so keep to the four operations of
//! IEEE 754: `l1_norm` and `norm_sqr` do, `norm` does not. In a hot loop write `a = a + b`, since
//! `a += b` and its like are not inlined.

pub(crate) use num_complex::Complex64;

/// `a / b` by way of the reciprocal. The operator rounds otherwise, and rounding decides which
/// template a solver's certificate holds.
#[inline]
pub(crate) fn quotient(a: Complex64, b: Complex64) -> Complex64 {
    a * b.inv()
}

// TEMPORARY, to the end of the file: the solver leaves this for `Complex64`, which rounds alike with
// `.re`, `.im`, `l1_norm()` for `size()`, `z * x` for `scaled(x)`, `conj()` for `conjugate()` and
// `quotient(a, b)` for `a / b`. Whoever moves the last caller deletes it.
use std::ops::{Add, Div, Mul, Sub};

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Complex(pub(crate) f64, pub(crate) f64);

impl Complex {
    pub(crate) const ZERO: Self = Self(0.0, 0.0);
    pub(crate) const ONE: Self = Self(1.0, 0.0);

    /// A norm with `|ab| ≤ |a||b|`.
    #[inline]
    pub(crate) fn size(self) -> f64 {
        self.0.abs() + self.1.abs()
    }

    #[inline]
    pub(crate) fn scaled(self, by: f64) -> Self {
        Self(self.0 * by, self.1 * by)
    }

    #[inline]
    pub(crate) fn conjugate(self) -> Self {
        Self(self.0, -self.1)
    }
}

impl Add for Complex {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Complex {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul for Complex {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }
}

impl Div for Complex {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        let squared = other.0 * other.0 + other.1 * other.1;
        self * Self(other.0 / squared, -other.1 / squared)
    }
}
