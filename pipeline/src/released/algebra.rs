//! The released items of `algebra`.

use eliminant_certificates::Certificate;
pub(crate) use sealed::Sealed;

#[cfg(doc)]
use super::Error;
use super::{Result, bounded};
#[cfg(doc)]
use crate::algebra::Exponent;
#[cfg(feature = "symbolica")]
use crate::algebra::Symbolica;
use crate::algebra::export::CertifiedPolynomial;
use crate::algebra::{Backend, Factorization, Flint, Poly, RationalPoly, System};
use crate::base::CasName;

mod sealed {
    pub trait Sealed {
        fn backend(&self) -> &'static dyn super::Backend;
        fn cas_name(&self) -> super::CasName;
    }
}

/// Arithmetic on polynomials over the integers.
///
/// Every answer is defined here exactly, so none depends on the system behind the trait, on its
/// version or on the number of threads. The trait is sealed, so that it can gain methods.
///
/// Operands from rings with different numbers of variables give [`Error::Input`], and a result
/// with a power beyond [`Exponent`] gives [`Error::Limit`].
///
/// ```
/// use eliminant::algebra::{Cas, Flint, Poly};
///
/// let f = Poly::from_terms(1, [(1.into(), [1]), (5.into(), [0])]); // x + 5
/// let g = Poly::from_terms(1, [(1.into(), [3])]); // x³
/// assert_eq!(Flint.resultant(&f, &g, 0)?, Poly::constant(1, -125));
/// # Ok::<(), eliminant::Error>(())
/// ```
pub trait Cas: Sync + Sealed {
    /// The name and version of the system, such as `FLINT 2.9.0`.
    fn name(&self) -> Result<String> {
        Ok(self.backend().name()?)
    }

    /// The product of `f` and `g`.
    fn multiply(&self, f: &Poly, g: &Poly) -> Result<Poly> {
        Ok(self.backend().multiply(f, g)?)
    }

    /// The determinant of the Sylvester matrix, with the rows of `f` first, in the variable at
    /// index `variable`. It lies in the same ring. It is 0 if an operand is zero, and otherwise 1
    /// if neither has the variable.
    fn resultant(&self, f: &Poly, g: &Poly, variable: usize) -> Result<Poly> {
        Ok(self.backend().resultant(f, g, variable)?)
    }

    /// The factorization into irreducibles. Zero has the constant 0 and no factors.
    fn factor(&self, f: &Poly) -> Result<Factorization> {
        Ok(self.backend().factor(f)?)
    }

    /// The greatest common divisor, that of the contents included, with a positive first
    /// coefficient. It is 0 if both operands are.
    fn gcd(&self, f: &Poly, g: &Poly) -> Result<Poly> {
        Ok(self.backend().gcd(f, g)?)
    }

    /// The quotient `f / g`, or `None` if that is not a polynomial over the integers.
    /// A zero `g` gives [`Error::Input`].
    fn divide(&self, f: &Poly, g: &Poly) -> Result<Option<Poly>> {
        Ok(self.backend().divide(f, g)?)
    }

    /// The determinant of a square matrix, given by rows. That of the empty matrix is 1, in the
    /// ring with no variables.
    fn determinant(&self, matrix: &[Vec<Poly>]) -> Result<Poly> {
        Ok(self.backend().determinant(matrix)?)
    }
}

impl Cas for Flint {}

impl Sealed for Flint {
    fn backend(&self) -> &'static dyn Backend {
        &Self
    }

    fn cas_name(&self) -> CasName {
        CasName::Flint
    }
}

#[cfg(feature = "symbolica")]
impl Cas for Symbolica {}

#[cfg(feature = "symbolica")]
impl Sealed for Symbolica {
    fn backend(&self) -> &'static dyn Backend {
        &Self
    }

    fn cas_name(&self) -> CasName {
        CasName::Symbolica
    }
}

#[cfg(feature = "symbolica")]
impl Symbolica {
    /// Activates the licence key in the environment variable `SYMBOLICA_LICENSE`, for which
    /// Symbolica contacts its vendor's server.
    ///
    /// With no key this gives [`Error::Input`] and calls nothing in Symbolica. So does a key that
    /// Symbolica refuses, after that one call: its restricted mode is never used.
    pub fn licensed() -> Result<&'static Self> {
        Ok(Self::open()?)
    }
}

impl System {
    /// Each equation's left side minus its right, in the unknowns and then the parameters.
    /// What would take too long, or more than `max_memory` bytes, gives [`Error::Limit`].
    pub fn expand(&self, cas: &dyn Cas, max_memory: u64) -> Result<Vec<RationalPoly>> {
        Ok(self.expanded(&bounded(max_memory).with_cas(cas.cas_name()))?)
    }
}

impl<'a> CertifiedPolynomial<'a> {
    /// The circuit polynomial, the resultant, or the product of the factors of an elimination,
    /// each taken once. A product that needs more than `max_memory` bytes gives [`Error::Limit`].
    pub fn new(certificate: &'a Certificate, max_memory: u64) -> Result<Self> {
        Ok(Self::of(certificate, &bounded(max_memory))?)
    }

    /// One factor of an elimination, counted from 1.
    pub fn factor(certificate: &'a Certificate, number: usize) -> Result<Self> {
        Ok(Self::of_factor(certificate, number)?)
    }
}
