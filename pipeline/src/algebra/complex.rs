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
