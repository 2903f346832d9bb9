//! The Sylvester determinant of two polynomials over the integers or modulo a prime.

mod bounds;
mod cost;
mod determinant;
#[cfg(test)]
mod tests;

pub(super) use determinant::{Formal, formal};

use crate::algebra::{Exponent, Poly};

/// The degree in x, the first variable; 0 for the zero polynomial.
pub(super) fn degree(f: &Poly) -> usize {
    f.terms().next().map_or(0, |term| term.1[0].into())
}

/// The coefficients of 1, x, x², … as polynomials in the parameters. There is at least one.
pub(super) fn coefficients(f: &Poly) -> Vec<Poly> {
    let mut coefficients = vec![Poly::zero(f.variables() - 1); degree(f) + 1];
    f.terms().for_each(|(c, e)| coefficients[usize::from(e[0])].push(c.clone(), &e[1..]));
    coefficients
}

/// Σ coefficients[i]·xⁱ, where x is a new first variable.
pub(super) fn from_coefficients(coefficients: &[Poly]) -> Poly {
    let mut f = Poly::zero(coefficients[0].variables() + 1);
    let mut monomial = vec![0; f.variables()];
    for (i, coefficient) in coefficients.iter().enumerate().rev() {
        monomial[0] = i as Exponent;
        for (c, exponents) in coefficient.terms() {
            monomial[1..].copy_from_slice(exponents);
            f.push(c.clone(), &monomial);
        }
    }
    f
}

/// The coefficients of two polynomials, constants first, with no 0 at the top unless it is alone.
struct Operands {
    f: Vec<Poly>,
    g: Vec<Poly>,
}

impl Operands {
    fn degrees(&self) -> [usize; 2] {
        [self.f.len() - 1, self.g.len() - 1]
    }

    fn parameters(&self) -> usize {
        self.f[0].variables()
    }
}
