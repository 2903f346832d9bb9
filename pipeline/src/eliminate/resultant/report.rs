//! A resultant, as text and as JSON.

use std::fmt::{self, Write};

use eliminant_certificates::Certificate;
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::Composition;
use crate::algebra::{Rational, RationalPoly, stored};

/// A Sylvester determinant, and what a user should know about it. It displays as its polynomial.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Resultant {
    /// The determinant, in the parameters.
    pub polynomial: RationalPoly,
    /// The prime, or `None` over the rationals.
    pub modulus: Option<u64>,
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

impl Serialize for Resultant {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let method = match self.composition {
            None => "sylvester",
            Some(Composition::Composed) => "composed",
            Some(_) => "expanded",
        };
        let mut map = serializer.serialize_map(None)?;
        if let Some(factor) = &self.common_factor {
            map.serialize_entry("common_factor", factor)?;
        }
        map.serialize_entry("digest", &self.digest())?;
        map.serialize_entry("method", method)?;
        map.serialize_entry("modulus", &self.modulus)?;
        map.serialize_entry("polynomial", &self.polynomial)?;
        map.serialize_entry("terms", &self.polynomial.numerator().term_count())?;
        map.end()
    }
}

impl fmt::Display for Resultant {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.polynomial.fmt(f)
    }
}
