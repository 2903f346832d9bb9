//! The Sylvester resultant of two polynomials, and its certificate.

mod bounds;
mod cost;
pub(super) mod determinant;
mod euclid;
#[cfg(test)]
mod tests;

use std::fmt::Write;

use dashu_int::ops::BitTest;
use eliminant_certificates::resultant::{self as format, Fraction};
use eliminant_certificates::{Certificate, Polynomial, limits};

use self::determinant::{Formal, coefficients, degree, formal, from_coefficients};
use super::Composition;
use crate::algebra::{Backend, Flint, Integer, Poly, Rational, RationalPoly, Ring, stored};
use crate::base::{Cause, Result, unstorable};

/// What [`resultant`] and [`composed_resultant`](super::composed_resultant) may use and should give.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct ResultantOptions<'a> {
    /// The prime to work modulo, or `None` for the rationals.
    pub modulus: Option<u64>,
    /// Whether to give a certificate. It is off by default, since a small modulus makes it costly.
    pub certify: bool,
    /// How a composition is treated; the polynomial is the same.
    pub composition: Composition,
    /// The computer algebra system; the result does not depend on it.
    pub cas: &'a dyn crate::algebra::Cas,
    /// A job that is predicted to need more bytes than this is refused.
    pub max_memory: u64,
}

impl Default for ResultantOptions<'_> {
    fn default() -> Self {
        Self {
            modulus: None,
            certify: false,
            composition: Composition::Auto,
            cas: &Flint,
            max_memory: 4 << 30,
        }
    }
}

/// A Sylvester determinant, and what a user should know about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Resultant {
    /// The determinant, in the parameters.
    pub polynomial: RationalPoly,
    /// For a composition, the way that was taken: never [`Composition::Auto`].
    pub composition: Option<Composition>,
    /// Where the determinant is 0 and no operand is: their greatest common divisor as polynomials
    /// in the variable, with no factor that is free of it.
    pub common_factor: Option<RationalPoly>,
    /// In words: why the determinant is 0, a degree that dropped, a variable that does not occur.
    pub notes: Vec<String>,
    /// The proof, if it was asked for.
    pub certificate: Option<Certificate>,
}

impl Resultant {
    /// The BLAKE3 hash of the `terms` text, in hexadecimal, as the checker gives it.
    pub fn digest(&self) -> String {
        let polynomial = &self.polynomial;
        let (mut hasher, mut text) =
            (blake3::Hasher::new(), stored::header(polynomial.variables()));
        let denominator = polynomial.denominator().clone().into_parts().1;
        // Writing to a string cannot fail.
        for (c, exponents) in polynomial.numerator().terms() {
            let _ = match denominator.is_one() {
                true => write!(text, "{c}"),
                false => write!(text, "{}", Rational::from_parts(c.clone(), denominator.clone())),
            };
            let _ = exponents.iter().try_for_each(|e| write!(text, " {e}"));
            text.push('\n');
            if text.len() > 1 << 16 {
                hasher.update(text.as_bytes());
                text.clear();
            }
        }
        hasher.update(text.as_bytes()).finalize().to_string()
    }
}

/// The determinant of the Sylvester matrix in the first variable, with the rows of `first` on top.
pub(crate) fn resultant(
    first: &RationalPoly,
    second: &RationalPoly,
    options: &ResultantOptions,
) -> Result<Resultant> {
    let mut job = Job::new(first.variables(), options)?;
    let first = job.operand(first, "the first operand")?;
    let second = job.operand(second, "the second operand")?;
    job.sylvester(&first, &second)
}

/// What the plain and the composed resultant share.
pub(super) struct Job<'a> {
    pub ring: Ring<'a>,
    pub certify: bool,
    /// The eliminated variable, then the parameters.
    pub variables: &'a [String],
    pub notes: Vec<String>,
}

impl<'a> Job<'a> {
    pub(super) fn new(variables: &'a [String], options: &ResultantOptions<'a>) -> Result<Self> {
        if variables.is_empty() {
            return Err(Cause::Invalid.fault("there is no variable to eliminate"));
        }
        let ring = Ring::new(options.cas.backend(), options.modulus, options.max_memory)?;
        Ok(Self { ring, certify: options.certify, variables, notes: Vec::new() })
    }

    /// An operand, reduced if there is a modulus.
    pub(super) fn operand(&mut self, given: &RationalPoly, name: &str) -> Result<RationalPoly> {
        if given.variables() != self.variables {
            return Err(
                Cause::Invalid.fault(format!("{name} does not list the variables of the first"))
            );
        }
        let Some(prime) = self.ring.modulus else { return Ok(given.clone()) };
        let reduced = given.reduced(prime).map_err(|error| match error {
            fault if fault.cause().is_input() => fault.at(crate::base::Place::input(name)),
            other => other,
        })?;
        let (x, before, after) = (&self.variables[0], given.numerator(), reduced.numerator());
        if after.is_zero() && !before.is_zero() {
            self.notes.push(format!("modulo {prime}, every term of {name} vanishes"));
        } else if degree(after) < degree(before) {
            let (before, after) = (degree(before), degree(after));
            self.notes.push(format!(
                "modulo {prime}, the degree of {name} in {x} drops from {before} to {after}"
            ));
        }
        Ok(reduced)
    }

    /// The resultant of two reduced operands.
    pub(super) fn sylvester(
        self,
        first: &RationalPoly,
        second: &RationalPoly,
    ) -> Result<Resultant> {
        let (f, g) = (first.numerator(), second.numerator());
        let (m, n) = (degree(f), degree(g));
        let denominator = self.product(&[(first.denominator(), n), (second.denominator(), m)])?;
        let Formal { value, lift } = match f.is_zero() || g.is_zero() {
            true => self.zero(),
            false => formal(self.ring, [f, g], [m, n], self.certify)?,
        };
        let certificate = || {
            Ok(Certificate::Resultant(Box::new(format::Certificate {
                modulus: self.ring.modulus,
                first: first.to_fraction()?,
                second: second.to_fraction()?,
                resultant: self.fraction(&value, &denominator)?,
                lift: lift.map(|lift| self.store(&lift)).transpose()?,
            })))
        };
        let certificate: Option<Result<_>> = self.certify.then(certificate);
        let certificate = certificate.transpose()?;
        let second = (!g.is_zero()).then_some(n);
        let found = self.finish(value, denominator, f, second, &|| Ok(g.clone()))?;
        Ok(Resultant { certificate, ..found })
    }

    pub(super) fn zero(&self) -> Formal {
        Formal { value: Poly::zero(self.variables.len() - 1), lift: None }
    }

    /// A product of powers of denominators.
    pub(super) fn product(&self, powers: &[(&Integer, usize)]) -> Result<Integer> {
        let powers = powers.iter().filter(|power| !power.0.is_one());
        let bits: f64 = powers.clone().map(|(base, e)| base.bit_len() as f64 * *e as f64).sum();
        // Past 2^28 bits, even printing it takes hours.
        if bits > self.ring.max_memory.min(1 << 28) as f64 {
            let why = format!("the denominator of the resultant would have about {bits:.1e} bits");
            return Err(Cause::Size.fault(why));
        }
        Ok(powers.map(|(base, e)| base.pow(*e)).product())
    }

    /// Stores a polynomial in all the variables, or in the parameters alone.
    pub(super) fn store(&self, f: &Poly) -> Result<Polynomial> {
        let names = &self.variables[self.variables.len() - f.variables()..];
        stored::store_in_ring(f, names).map_err(unstorable)
    }

    pub(super) fn fraction(&self, numerator: &Poly, denominator: &Integer) -> Result<Fraction> {
        let too_long = |c: &Integer| c.bit_len() as u64 > limits::INTEGER_BITS;
        if too_long(denominator) || numerator.terms().any(|term| too_long(term.0)) {
            return Err(Cause::Size.fault(format!(
                "the result does not fit in a certificate: it has a number of over {} bits",
                limits::INTEGER_BITS
            )));
        }
        let denominator = stored::store_integer(denominator);
        Ok(Fraction { numerator: self.store(numerator)?, denominator })
    }

    /// The result with its notes. The second operand comes as its degree, `None` if it is 0, and
    /// is asked for only if there is a common factor to name.
    pub(super) fn finish(
        mut self,
        value: Poly,
        denominator: Integer,
        f: &Poly,
        second_degree: Option<usize>,
        second: &dyn Fn() -> Result<Poly>,
    ) -> Result<Resultant> {
        let (x, mut common_factor) = (&self.variables[0], None);
        let modulo = self.ring.modulus.map(|prime| format!(" modulo {prime}")).unwrap_or_default();
        let zero = |why: &str| format!("the resultant is 0, because {why}{modulo}");
        let note = match (f.is_zero(), second_degree) {
            (true, None) => Some(zero("both operands are 0")),
            (true, Some(_)) => Some(zero("the first operand is 0")),
            (false, None) => Some(zero("the second operand is 0")),
            (false, Some(0)) if degree(f) == 0 => Some(format!(
                "neither operand has the variable {x}{modulo}, so the matrix is empty and the \
                 resultant is 1; is {x} the variable that you mean?"
            )),
            _ if value.is_zero() => match second().and_then(|g| self.common_factor(f, &g)) {
                Ok(factor) => {
                    let factor = common_factor.insert(factor);
                    Some(zero(&format!("the operands have the common factor {factor}")))
                }
                Err(fault) if fault.cause().is_limit() => {
                    Some(zero("of a common factor, too large to find"))
                }
                Err(other) => return Err(other),
            },
            _ => None,
        };
        self.notes.extend(note);
        Ok(Resultant {
            polynomial: RationalPoly::new(self.variables[1..].to_vec(), value, denominator),
            composition: None,
            common_factor,
            notes: self.notes,
            certificate: None,
        })
    }

    fn common_factor(&self, f: &Poly, g: &Poly) -> Result<RationalPoly> {
        let (ring, gcd) = (self.ring, self.ring.gcd(f, g)?);
        // A factor that is free of the variable is no reason for a resultant to vanish.
        let mut content = Poly::zero(f.variables() - 1);
        for coefficient in coefficients(&gcd).iter().rev() {
            if content.is_zero() || content.degree() > 0 {
                content = ring.gcd(&content, coefficient)?;
            }
        }
        let content = from_coefficients(&[ring.normalise(content).1]);
        let factor = ring.divide(&gcd, &content)?.filter(|factor| degree(factor) > 0);
        let factor = factor
            .ok_or_else(|| Cause::Internal.fault("a resultant is 0 without a common factor"))?;
        Ok(RationalPoly::new(self.variables.to_vec(), ring.normalise(factor).1, Integer::ONE))
    }
}
