//! The resultant of two polynomials, or of one and a composition, with its certificate.

mod composed;
mod draft;

use std::fmt::{self, Write};

use draft::Draft;
use eliminant_certificates::Certificate;
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::algebra::{Rational, RationalPoly, stored};
use crate::base::{Cause, Context, Job, Place, Result, Setting, message};

/// How the resultant with a composition is computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Composition {
    /// In the way that is predicted to be faster.
    #[default]
    Auto,
    /// By Minimair's theorem. The certificate is of the kind `composed`.
    Composed,
    /// By expanding the composition. The certificate is of the kind `resultant`, and states the
    /// expansion as its second operand.
    Expanded,
}

/// Finds the determinant of the Sylvester matrix in the first variable, with the rows of `first` on
/// top.
///
/// All operands list the same variables. With a modulus they are reduced first, so the degrees are
/// those of their residues. The result is 0 if an operand is, and otherwise 1 if neither has the
/// variable.
///
/// ```
/// use eliminant::{algebra::read_expressions, base::Context, eliminate::TakeResultant};
///
/// let cx = Context::default();
/// let read = read_expressions(&["x - a", "x^2 + 1", "x^3"], "x", &cx)?;
/// let mut job = TakeResultant::new(&read[0], &read[1]);
/// assert_eq!(cx.run(job.clone())?.to_string(), "a^2 + 1");
/// job.inner = vec![&read[2]];
/// assert_eq!(cx.run(job)?.to_string(), "a^6 + 1");
/// # Ok::<(), eliminant::base::Fault>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TakeResultant<'a> {
    /// F.
    pub first: &'a RationalPoly,
    /// G = Σ Gᵢxⁱ, of degree s.
    pub second: &'a RationalPoly,
    /// With G1, G(G1) takes the place of G. With G1 and G2, Σ Gᵢ·G1^i·G2^(s − i) does.
    pub inner: Vec<&'a RationalPoly>,
    /// How a composition is treated; the polynomial is the same.
    pub method: Composition,
    /// The prime to work modulo, or `None` for the rationals.
    pub modulus: Option<u64>,
    /// Whether to give a certificate, which a small modulus makes costly.
    pub certify: bool,
}

impl<'a> TakeResultant<'a> {
    /// Over the rationals, with no certificate.
    pub fn new(first: &'a RationalPoly, second: &'a RationalPoly) -> Self {
        let method = Composition::Auto;
        Self { first, second, inner: Vec::new(), method, modulus: None, certify: false }
    }
}

impl Job for TakeResultant<'_> {
    type Output = Resultant;

    fn work(self, cx: &Context) -> Result<Resultant> {
        let Self { first, second, inner, method, modulus, certify } = self;
        let (variables, count) = (first.variables(), inner.len());
        let refuse = |why| Err(Cause::Invalid.fault(why).about(Place::Setting(Setting::Inner)));
        if count > 2 {
            let why = format!(" is given {count} times, and there are only G1 and G2");
            return refuse(message![Setting::Inner, why]);
        } else if count == 0 && method == Composition::Composed {
            let why = " composed needs a composition: give ";
            return refuse(message![Setting::Method, why, Setting::Inner]);
        } else if variables.is_empty() {
            return Err(Cause::Invalid.fault("there is no variable to eliminate"));
        }
        let mut draft = Draft { ring: cx.ring(modulus)?, certify, variables, notes: Vec::new() };
        let first = draft.operand(first, "the first operand")?;
        if count > 0 {
            return composed::resultant(draft, first, second, &inner, method);
        }
        let second = draft.operand(second, "the second operand")?;
        draft.sylvester(&first, &second)
    }
}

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
