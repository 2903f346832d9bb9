//! The CAS on the system's FLINT.

mod binding;
mod determinant;

use binding::FlintPoly;

use super::{Cas, Factorization, common_ring, exponent_limit, sealed};
use crate::algebra::{Exponent, Integer, Poly};
use crate::{Error, Result};

/// [FLINT](https://flintlib.org), version 2.9 or later.
///
/// The library is loaded on first use, and works on as many threads as the current rayon pool has.
/// Like Rust itself, it ends the process if memory runs out.
#[derive(Clone, Copy, Debug, Default)]
pub struct Flint;

impl sealed::Sealed for Flint {}

fn operands(f: &Poly, g: &Poly) -> Result<(FlintPoly, FlintPoly)> {
    common_ring([f, g])?;
    Ok((FlintPoly::from_poly(f)?, FlintPoly::from_poly(g)?))
}

/// Refuses a product of powers, before the work, if its exponents cannot fit.
fn check_product(powers: &[(&Poly, Exponent)]) -> Result<()> {
    let mut degrees = vec![0; common_ring(powers.iter().map(|power| power.0))?];
    for (base, exponent) in powers {
        for (sum, degree) in degrees.iter_mut().zip(base.degrees()) {
            let more = degree.checked_mul(*exponent);
            *sum = more.and_then(|more| more.checked_add(*sum)).ok_or_else(exponent_limit)?;
        }
    }
    Ok(())
}

fn power(f: &Poly, exponent: Exponent) -> Result<Poly> {
    check_product(&[(f, exponent)])?;
    FlintPoly::from_poly(f)?.power(exponent)?.into_poly()
}

impl Cas for Flint {
    fn name(&self) -> Result<String> {
        Ok(format!("FLINT {}", binding::version()?))
    }

    fn multiply(&self, f: &Poly, g: &Poly) -> Result<Poly> {
        check_product(&[(f, 1), (g, 1)])?;
        let product = operands(f, g).and_then(|(f, g)| f.multiply(&g))?;
        product.into_poly()
    }

    fn resultant(&self, f: &Poly, g: &Poly, variable: usize) -> Result<Poly> {
        let variables = common_ring([f, g])?;
        if variable >= variables {
            let message = format!("a ring of {variables} variables has none at index {variable}");
            return Err(Error::Input(message));
        }
        if f.is_zero() || g.is_zero() {
            return Ok(Poly::zero(variables));
        }
        // FLINT sees only the plain case, r ≥ s ≥ 1, so that the sign and the conventions for
        // constants are ours whatever its version.
        let (r, s) = (f.degrees()[variable], g.degrees()[variable]);
        let (high, low) = if r >= s { (f, g) } else { (g, f) };
        if r.min(s) == 0 {
            return power(low, r.max(s));
        }
        let mut resultant = operands(high, low).and_then(|(f, g)| f.resultant(&g, variable))?;
        if r < s && r % 2 == 1 && s % 2 == 1 {
            resultant.negate();
        }
        resultant.into_poly()
    }

    fn factor(&self, f: &Poly) -> Result<Factorization> {
        let (constant, factors) = FlintPoly::from_poly(f)?.factor()?;
        let constant: Integer = constant.into_poly()?.terms().map(|term| term.0).sum();
        let factors = factors.into_iter().map(|(factor, power)| Ok((factor.into_poly()?, power)));
        Ok(Factorization::canonical(constant, factors.collect::<Result<_>>()?))
    }

    fn gcd(&self, f: &Poly, g: &Poly) -> Result<Poly> {
        let gcd = operands(f, g).and_then(|(f, g)| f.gcd(&g))?;
        gcd.into_poly()
    }

    fn divide(&self, f: &Poly, g: &Poly) -> Result<Option<Poly>> {
        if g.is_zero() {
            return Err(Error::Input("division by the zero polynomial".into()));
        }
        let quotient = operands(f, g).and_then(|(f, g)| f.divide(&g))?;
        quotient.map(FlintPoly::into_poly).transpose()
    }

    fn determinant(&self, matrix: &[Vec<Poly>]) -> Result<Poly> {
        let order = matrix.len();
        if let Some(row) = matrix.iter().position(|row| row.len() != order) {
            return Err(Error::Input(format!(
                "the matrix is not square: it has {order} rows, and row {} has {} entries",
                row + 1,
                matrix[row].len()
            )));
        }
        determinant::determinant(matrix, common_ring(matrix.iter().flatten())?)
    }
}
