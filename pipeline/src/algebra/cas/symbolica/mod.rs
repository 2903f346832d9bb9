//! The CAS on Symbolica. It has been compiled, not run: the project has no licence key.

mod convert;

use std::panic::{self, AssertUnwindSafe};
use std::sync::OnceLock;
use std::sync::atomic::Ordering;

use convert::{from_poly, to_poly};
use symbolica::prelude::{Factorize, LicenseManager, Matrix, PolynomialRing, Z};

use super::conventions::{Resultant, check_divisor, check_product, common_ring, ring_of_square};
use super::{Backend, Factorization, licence};
use crate::algebra::Poly;
use crate::base::{Cause, Result};

/// The releases that `Cargo.toml` admits.
const SERIES: &str = "2.2";

/// [Symbolica](https://symbolica.io) 2.2, with the cargo feature `symbolica`.
///
/// It is proprietary, and [`Symbolica::licensed`] is the only way to it. This back end has been
/// compiled, not run: the project has no licence key.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Symbolica;

impl Symbolica {
    /// Activates the licence key. Without one, nothing in Symbolica is called.
    pub(crate) fn open() -> Result<&'static Self> {
        static ACTIVATION: OnceLock<std::result::Result<(), String>> = OnceLock::new();
        let key = licence::key(std::env::var_os(licence::VARIABLE))?;
        match ACTIVATION.get_or_init(|| activate(&key)) {
            Ok(()) => Ok(&Self),
            Err(why) => Err(Cause::Unavailable.fault(format!(
                "Symbolica did not accept the key in {}:\n{}",
                licence::VARIABLE,
                why.trim()
            ))),
        }
    }
}

/// Symbolica's polynomials do not check the licence themselves, so this must come before them.
fn activate(key: &str) -> std::result::Result<(), String> {
    guarded(|| Ok(LicenseManager::set_license_key(key))).map_err(|fault| fault.to_string())??;
    // Its log would go to standard output, among our results.
    symbolica::GLOBAL_SETTINGS.initialize_tracing.store(false, Ordering::Relaxed);
    Ok(())
}

/// Symbolica reports a failure by panicking.
fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Cause::Internal.fault("Symbolica failed")))
}

impl Backend for Symbolica {
    fn name(&self) -> Result<String> {
        // If its sources lie within a git checkout, it reports that checkout's version.
        let version = LicenseManager::get_version().trim_start_matches("symbolica-");
        Ok(format!("Symbolica {}", if version.starts_with(SERIES) { version } else { SERIES }))
    }

    fn multiply(&self, f: &Poly, g: &Poly) -> Result<Poly> {
        check_product(&[(f, 1), (g, 1)])?;
        guarded(|| to_poly(&(&from_poly(f)? * &from_poly(g)?), f.variables()))
    }

    fn resultant(&self, f: &Poly, g: &Poly, variable: usize) -> Result<Poly> {
        guarded(|| {
            let resultant = match Resultant::of(f, g, variable)? {
                Resultant::Zero => return Ok(Poly::zero(f.variables())),
                Resultant::Power(base, exponent) => from_poly(base)?.pow(exponent.into()),
                Resultant::Plain { high, low, negate } => {
                    let high = from_poly(high)?.to_univariate(variable);
                    // Brown's subresultant sequence, which ends in Sylvester's determinant.
                    let resultant = high.resultant_prs(&from_poly(low)?.to_univariate(variable));
                    if negate { -resultant } else { resultant }
                }
            };
            to_poly(&resultant, f.variables())
        })
    }

    fn factor(&self, f: &Poly) -> Result<Factorization> {
        // Symbolica lists the content among the factors, and gives zero no factors at all.
        let (constant, primitive) = f.clone().into_primitive();
        let mut factors = Vec::new();
        if primitive.degree() > 0 {
            for (factor, multiplicity) in guarded(|| Ok(from_poly(&primitive)?.factor()))? {
                let multiplicity = u32::try_from(multiplicity)
                    .map_err(|_| Cause::Internal.fault("a multiplicity exceeds the degree"))?;
                let factor = to_poly(&factor, f.variables())?.into_primitive().1;
                if factor.degree() > 0 {
                    factors.push((factor, multiplicity));
                }
            }
        }
        Ok(Factorization::canonical(constant, factors))
    }

    fn gcd(&self, f: &Poly, g: &Poly) -> Result<Poly> {
        let variables = common_ring([f, g])?;
        guarded(|| {
            let gcd = from_poly(f)?.gcd(&from_poly(g)?);
            to_poly(&if gcd.lcoeff().is_negative() { -gcd } else { gcd }, variables)
        })
    }

    fn divide(&self, f: &Poly, g: &Poly) -> Result<Option<Poly>> {
        check_divisor(g)?;
        let variables = common_ring([f, g])?;
        guarded(|| {
            let quotient = from_poly(f)?.try_div(&from_poly(g)?);
            quotient.map(|quotient| to_poly(&quotient, variables)).transpose()
        })
    }

    fn determinant(&self, matrix: &[Vec<Poly>]) -> Result<Poly> {
        let variables = ring_of_square(matrix)?;
        // Symbolica calls the empty matrix singular.
        if matrix.is_empty() {
            return Ok(Poly::constant(variables, 1));
        }
        guarded(|| {
            let rows = matrix.iter().map(|row| row.iter().map(from_poly).collect());
            let ring = PolynomialRing::<_, u32>::new(Z);
            let matrix = Matrix::from_nested_vec(rows.collect::<Result<_>>()?, ring);
            let determinant = matrix.map_err(|why| Cause::Internal.fault(why))?.det();
            to_poly(&determinant.map_err(|why| Cause::Internal.fault(why.to_string()))?, variables)
        })
    }
}
