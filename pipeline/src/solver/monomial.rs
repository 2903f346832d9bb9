//! Monomials in the unknowns.

/// An exponent for each unknown.
pub(crate) type Monomial = Vec<u32>;

/// The highest power of an unknown.
pub(super) const MAX_EXPONENT: u32 = 4096;

pub(super) fn product(a: &[u32], b: &[u32]) -> Monomial {
    a.iter().zip(b).map(|(a, b)| a.saturating_add(*b)).collect()
}

/// The monomial times an unknown or its reciprocal, if that is a monomial.
pub(super) fn shifted(monomial: &[u32], unknown: usize, by: i32) -> Option<Monomial> {
    let mut shifted = monomial.to_vec();
    shifted[unknown] = shifted[unknown].checked_add_signed(by)?;
    Some(shifted)
}
