//! The CAS on FLINT: the system's, or the one that the feature `bundled-flint` builds.

mod binding;
mod determinant;
pub(crate) mod residues;

use binding::FlintPoly;

use super::conventions::{Resultant, check_divisor, check_product, common_ring, ring_of_square};
use super::{Backend, Factorization};
use crate::algebra::{Integer, Poly};
use crate::base::Result;

/// [FLINT](https://flintlib.org), version 2.9 or later.
///
/// The system's library is loaded on first use; the cargo feature `bundled-flint` builds one in
/// instead. It works on as many threads as the current rayon pool has. Like Rust itself, it ends
/// the process if memory runs out.
#[derive(Clone, Copy, Debug, Default)]
pub struct Flint;

fn operands(f: &Poly, g: &Poly) -> Result<(FlintPoly, FlintPoly)> {
    common_ring([f, g])?;
    Ok((FlintPoly::from_poly(f)?, FlintPoly::from_poly(g)?))
}

impl Backend for Flint {
    fn name(&self) -> Result<String> {
        Ok(format!("FLINT {}", binding::version()?))
    }

    fn multiply(&self, f: &Poly, g: &Poly) -> Result<Poly> {
        check_product(&[(f, 1), (g, 1)])?;
        operands(f, g).and_then(|(f, g)| f.multiply(&g))?.into_poly()
    }

    fn resultant(&self, f: &Poly, g: &Poly, variable: usize) -> Result<Poly> {
        match Resultant::of(f, g, variable)? {
            Resultant::Zero => Ok(Poly::zero(f.variables())),
            Resultant::Power(base, exponent) => {
                FlintPoly::from_poly(base)?.power(exponent)?.into_poly()
            }
            Resultant::Plain { high, low, negate } => {
                let mut resultant =
                    operands(high, low).and_then(|(f, g)| f.resultant(&g, variable))?;
                if negate {
                    resultant.negate();
                }
                resultant.into_poly()
            }
        }
    }

    fn factor(&self, f: &Poly) -> Result<Factorization> {
        let (constant, factors) = FlintPoly::from_poly(f)?.factor(None)?;
        let constant: Integer = constant.into_poly()?.terms().map(|term| term.0).sum();
        let factors = factors.into_iter().map(|(factor, power)| Ok((factor.into_poly()?, power)));
        Ok(Factorization::canonical(constant, factors.collect::<Result<_>>()?))
    }

    fn gcd(&self, f: &Poly, g: &Poly) -> Result<Poly> {
        operands(f, g).and_then(|(f, g)| f.gcd(&g))?.into_poly()
    }

    fn divide(&self, f: &Poly, g: &Poly) -> Result<Option<Poly>> {
        check_divisor(g)?;
        let quotient = operands(f, g).and_then(|(f, g)| f.divide(&g))?;
        quotient.map(FlintPoly::into_poly).transpose()
    }

    fn determinant(&self, matrix: &[Vec<Poly>]) -> Result<Poly> {
        determinant::determinant(matrix, ring_of_square(matrix)?)
    }
}
