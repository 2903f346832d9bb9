//! The polynomial that a certificate of any kind is about.

use std::borrow::Cow;
use std::io::{self, Write};

use eliminant_certificates::{Block, Certificate, Polynomial, elimination};

use super::source::{Print, Source};
use super::{certified_polynomial, require_plain_names, sum};
use crate::algebra::stored::{self, header, load_integer, store_in_ring};
use crate::algebra::{Exponent, Integer, Poly, Ring, require_prime};
use crate::base::{Cause, Context, Fault, Message, Place, Result, Setting, message, unstorable};

/// The polynomial of a certificate of any kind, over the rationals or modulo a prime, ready to
/// [write](Self::write). Whether the certificate's claim holds is for a checker to say.
#[derive(Clone, Debug)]
pub struct CertifiedPolynomial<'a> {
    numerator: Cow<'a, Polynomial>,
    /// Positive, and 1 if there is a modulus.
    denominator: Integer,
    modulus: Option<u64>,
}

impl<'a> CertifiedPolynomial<'a> {
    /// The circuit polynomial, the resultant, or the product of the factors of an elimination,
    /// each taken once.
    pub(crate) fn of(certificate: &'a Certificate, cx: &Context) -> Result<Self> {
        let (fraction, modulus) = match certificate {
            Certificate::Resultant(it) => (&it.resultant, it.modulus),
            Certificate::Composed(it) => (&it.resultant, it.modulus),
            Certificate::Elimination(it) => return Self::whole(product(it, cx)?, it.modulus),
            _ => return Self::whole(Cow::Borrowed(certified_polynomial(certificate)?), None),
        };
        let denominator = load_integer(&fraction.denominator);
        if denominator <= Integer::ZERO || (modulus.is_some() && !denominator.is_one()) {
            return Err(malformed("its denominator must be positive, and 1 modulo a prime"));
        }
        Ok(Self { denominator, ..Self::whole(Cow::Borrowed(&fraction.numerator), modulus)? })
    }

    /// One factor of an elimination, counted from 1.
    pub(crate) fn of_factor(certificate: &'a Certificate, number: usize) -> Result<Self> {
        if let Certificate::Template(_) = certificate {
            certified_polynomial(certificate)?;
        }
        let Certificate::Elimination(it) = certificate else {
            return Err(
                Cause::WrongKind.fault("only the certificate of an elimination has factors")
            );
        };
        let Some(factor) = number.checked_sub(1).and_then(|index| it.factors.get(index)) else {
            let why = match it.factors.len() {
                0 => "the certificate has no factor: its polynomial is 1".into(),
                1 => format!("there is no factor {number}: the certificate has factor 1 alone"),
                n => format!("there is no factor {number}: the certificate has factors 1 to {n}"),
            };
            return Err(Cause::Invalid.fault(why).about(Place::Setting(Setting::Factor)));
        };
        Self::whole(Cow::Borrowed(&factor.polynomial), it.modulus)
    }

    pub(crate) fn whole(numerator: Cow<'a, Polynomial>, modulus: Option<u64>) -> Result<Self> {
        require_plain_names(&numerator)?;
        // Given another number, a system may quietly take the next prime.
        require_prime(modulus)?;
        Ok(Self { numerator, denominator: Integer::ONE, modulus })
    }

    /// The names of the variables. Some may not occur.
    pub fn variables(&self) -> &[String] {
        self.numerator.variables()
    }

    /// The number of terms.
    pub fn term_count(&self) -> u64 {
        self.numerator.term_count()
    }
}

impl Source for CertifiedPolynomial<'_> {
    fn variables(&self) -> &[String] {
        self.numerator.variables()
    }

    fn term_count(&self) -> io::Result<u64> {
        Ok(self.numerator.term_count())
    }

    fn is_zero(&self) -> bool {
        self.numerator.term_count() == 0
    }

    fn denominator(&self) -> &Integer {
        &self.denominator
    }

    fn modulus(&self) -> Option<u64> {
        self.modulus
    }

    fn write_blocks(&self, out: &mut dyn Write, print: &Print) -> io::Result<()> {
        stored::write_blocks(&self.numerator, out, |block, terms, text| {
            print((block * Block::TERMS) as u64, &terms.iter().collect::<Vec<_>>(), text);
        })
    }

    fn write_terms(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.denominator.is_one() {
            return stored::write_terms(&self.numerator, out);
        }
        out.write_all(header(self.variables()).as_bytes())?;
        stored::write_blocks(&self.numerator, out, |_, terms, text| {
            for (coefficient, exponents) in terms.iter() {
                sum::push_coefficient(coefficient, &self.denominator, text);
                for &exponent in exponents {
                    text.push(b' ');
                    sum::push_natural(exponent.into(), text);
                }
                text.push(b'\n');
            }
        })
    }
}

fn malformed(why: impl std::fmt::Display) -> Fault {
    Cause::Invalid.fault(format!("the certificate's polynomial is malformed: {why}"))
}

fn product<'a>(
    certificate: &'a elimination::Certificate,
    cx: &Context,
) -> Result<Cow<'a, Polynomial>> {
    let (parameters, factors) = (&certificate.parameters, &certificate.factors);
    if factors.iter().any(|factor| factor.polynomial.variables() != parameters) {
        return Err(malformed("the variables of a factor are not the parameters"));
    } else if let [only] = &factors[..] {
        return Ok(Cow::Borrowed(&only.polynomial));
    }
    let ring = cx.ring(certificate.modulus)?;
    let mut product = Poly::constant(parameters.len(), 1);
    for factor in factors {
        product = ring.multiply(&product, &unpack(&factor.polynomial, ring)?)?;
    }
    store_in_ring(&product, parameters).map(Cow::Owned).map_err(unstorable)
}

fn unpack(stored: &Polynomial, ring: Ring) -> Result<Poly> {
    let variables = stored.variables().len();
    let too_large = |cause: Cause, why: Message| {
        cause.fault(message!["a factor ", why, "; export each with ", Setting::Factor])
    };
    if stored.term_count() as f64 * ring.term_bytes(variables, 0) > ring.cx.max_memory() as f64 {
        let why = message!["is too large to multiply within ", Setting::MaxMemory];
        return Err(too_large(Cause::Memory, why));
    }
    let mut terms = Vec::new();
    for block in stored.blocks() {
        ring.cx.checkpoint()?;
        for (coefficient, exponents) in block.map_err(malformed)?.iter() {
            let monomial: Option<Vec<_>> =
                exponents.iter().map(|&exponent| Exponent::try_from(exponent).ok()).collect();
            let monomial = monomial
                .ok_or_else(|| too_large(Cause::Size, "has too high a power to multiply".into()))?;
            terms.push((load_integer(coefficient), monomial));
        }
    }
    Ok(ring.reduce(&Poly::from_terms(variables, terms)))
}
