//! The computer algebra system: general arithmetic, and the reference for our own kernels.

#[cfg(test)]
mod conformance;
pub(super) mod conventions;
mod flint;
#[cfg(any(test, feature = "symbolica"))]
mod licence;
#[cfg(feature = "symbolica")]
mod symbolica;

pub use flint::Flint;
pub(super) use flint::residues;

#[cfg(feature = "symbolica")]
pub use self::symbolica::Symbolica;
use super::{Integer, Poly};
use crate::base::{CasName, Context, Result};

/// Arithmetic on polynomials over the integers.
///
/// No answer depends on the system, on its version or on the number of threads.
pub trait Backend: Sync {
    /// The name and version of the system, such as `FLINT 2.9.0`.
    fn name(&self) -> Result<String>;

    /// The product of `f` and `g`.
    fn multiply(&self, f: &Poly, g: &Poly) -> Result<Poly>;

    /// The determinant of the Sylvester matrix, with the rows of `f` first, in the variable at
    /// index `variable`. It lies in the same ring. It is 0 if an operand is zero, and otherwise 1
    /// if neither has the variable.
    fn resultant(&self, f: &Poly, g: &Poly, variable: usize) -> Result<Poly>;

    /// The factorization into irreducibles. Zero has the constant 0 and no factors.
    fn factor(&self, f: &Poly) -> Result<Factorization>;

    /// The greatest common divisor, that of the contents included, with a positive first
    /// coefficient. It is 0 if both operands are.
    fn gcd(&self, f: &Poly, g: &Poly) -> Result<Poly>;

    /// The quotient `f / g`, or `None` if that is not a polynomial over the integers.
    /// A zero `g` gives a fault.
    fn divide(&self, f: &Poly, g: &Poly) -> Result<Option<Poly>>;

    /// The determinant of a square matrix, given by rows. That of the empty matrix is 1, in the
    /// ring with no variables.
    fn determinant(&self, matrix: &[Vec<Poly>]) -> Result<Poly>;
}

impl Context<'_> {
    /// The computer algebra system. For Symbolica, this is where the licence key is asked for.
    pub(crate) fn cas(&self) -> Result<&'static dyn Backend> {
        match self.cas_name {
            CasName::Flint => Ok(&Flint),
            #[cfg(feature = "symbolica")]
            CasName::Symbolica => Ok(Symbolica::open()?),
            #[cfg(not(feature = "symbolica"))]
            CasName::Symbolica => Err(crate::base::Cause::Unavailable
                .fault("this eliminant was built without the cargo feature `symbolica`")),
        }
    }

    /// The name and version of the computer algebra system, which this loads.
    pub fn cas_version(&self) -> Result<String> {
        self.cas()?.name()
    }
}

/// A polynomial as a constant times powers of distinct irreducible polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factorization {
    /// The content, with the sign of the first coefficient.
    pub constant: Integer,
    /// Each factor, primitive with a positive first coefficient, and its multiplicity. They ascend
    /// by total degree, then by number of terms, then in the order of [`Poly`].
    pub factors: Vec<(Poly, u32)>,
}

impl Factorization {
    fn canonical(mut constant: Integer, factors: Vec<(Poly, u32)>) -> Self {
        let normalise = |(factor, multiplicity): (Poly, u32)| {
            let (content, factor) = factor.into_primitive();
            constant *= content.pow(multiplicity as usize);
            (factor, multiplicity)
        };
        let factors = factors.into_iter().map(normalise).collect();
        Self::sorted(constant, factors)
    }

    /// Puts factors that are already in their normal form in order.
    pub(crate) fn sorted(constant: Integer, factors: Vec<(Poly, u32)>) -> Self {
        let key = |(f, multiplicity): (Poly, u32)| (f.degree(), f.term_count(), f, multiplicity);
        let mut keyed: Vec<_> = factors.into_iter().map(key).collect();
        keyed.sort();
        let factors = keyed.into_iter().map(|(_, _, factor, multiplicity)| (factor, multiplicity));
        Self { constant, factors: factors.collect() }
    }
}
