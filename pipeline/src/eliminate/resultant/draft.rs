//! What the plain and the composed resultant share: the operands, the notes and the certificate.

use dashu_int::ops::BitTest;
use eliminant_certificates::resultant::{self as format, Fraction};
use eliminant_certificates::{Certificate, Polynomial, limits};

use super::Resultant;
use crate::algebra::{Integer, Poly, RationalPoly, Ring, stored};
use crate::base::{Cause, Place, Result, unstorable};
use crate::eliminate::sylvester::{Formal, coefficients, degree, formal, from_coefficients};

/// A resultant in the making.
pub(super) struct Draft<'a> {
    pub ring: Ring<'a>,
    pub certify: bool,
    /// The eliminated variable, then the parameters.
    pub variables: &'a [String],
    pub notes: Vec<String>,
}

impl Draft<'_> {
    /// An operand, reduced if there is a modulus.
    pub(super) fn operand(&mut self, given: &RationalPoly, name: &str) -> Result<RationalPoly> {
        if given.variables() != self.variables {
            let why = format!("{name} does not list the variables of the first");
            return Err(Cause::Invalid.fault(why));
        }
        let Some(prime) = self.ring.modulus else { return Ok(given.clone()) };
        let reduced = given.reduced(prime).map_err(|fault| fault.at(Place::input(name)))?;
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
        let mut certificate = None;
        if self.certify {
            certificate = Some(Certificate::Resultant(Box::new(format::Certificate {
                modulus: self.ring.modulus,
                first: first.to_fraction()?,
                second: second.to_fraction()?,
                resultant: self.fraction(&value, &denominator)?,
                lift: lift.map(|lift| self.store(&lift)).transpose()?,
            })));
        }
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
        if bits > self.ring.cx.max_memory().min(1 << 28) as f64 {
            let why = format!("the denominator of the resultant would have about {bits:.1e} bits");
            let cause = if bits > f64::from(1 << 28) { Cause::Size } else { Cause::Memory };
            return Err(cause.fault(why));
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
            modulus: self.ring.modulus,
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
