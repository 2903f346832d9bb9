//! Arithmetic modulo a prime, on FLINT whatever the CAS. Coefficients run from 0 to the prime less 1.

pub(crate) use super::binding::dense_resultant;
use super::binding::{FlintPoly, Operation, gave_up};
use super::operands;
use crate::algebra::Poly;
use crate::base::Result;

fn run(f: &Poly, g: &Poly, prime: u64, what: Operation) -> Result<Option<Poly>> {
    let result = operands(f, g).and_then(|(f, g)| f.modular(&g, prime, what))?;
    result.map(FlintPoly::into_poly).transpose()
}

pub(crate) fn multiply(f: &Poly, g: &Poly, prime: u64) -> Result<Poly> {
    run(f, g, prime, Operation::Multiply)?.ok_or_else(|| gave_up("a product"))
}

/// The quotient, if `g` is not zero and the division is exact.
pub(crate) fn divide(f: &Poly, g: &Poly, prime: u64) -> Result<Option<Poly>> {
    run(f, g, prime, Operation::Divide)
}

/// The monic greatest common divisor.
pub(crate) fn gcd(f: &Poly, g: &Poly, prime: u64) -> Result<Poly> {
    run(f, g, prime, Operation::Gcd)?.ok_or_else(|| gave_up("a gcd"))
}

/// The resultant of operands of degrees r ≥ s ≥ 1.
pub(crate) fn resultant(high: &Poly, low: &Poly, variable: usize, prime: u64) -> Result<Poly> {
    run(high, low, prime, Operation::Resultant(variable))?.ok_or_else(|| gave_up("a resultant"))
}

/// The irreducible factors with their multiplicities, in any order and up to constants.
pub(crate) fn factors(f: &Poly, prime: u64) -> Result<Vec<(Poly, u32)>> {
    let (_, factors) = FlintPoly::from_poly(f)?.factor(Some(prime))?;
    factors.into_iter().map(|(factor, power)| Ok((factor.into_poly()?, power))).collect()
}
