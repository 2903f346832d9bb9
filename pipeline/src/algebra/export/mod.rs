//! The polynomial of a certificate, for other programs.

mod certified;
mod formula;
mod names;
mod python;
pub(crate) mod scripts;
mod source;
mod streamed;
mod sum;

use std::borrow::Cow;
use std::io::{self, Write};

pub use certified::CertifiedPolynomial;
use eliminant_certificates::{Certificate, Polynomial};
pub(crate) use formula::FormulaScript;
pub(crate) use names::require_plain_names;
pub(crate) use source::Source;
pub(crate) use streamed::Streamed;

use self::sum::Script;
use crate::base::{Cause, Context, Destination, Job, Result};

/// A way to write a polynomial. Every script defines `p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The variables, then a line per term. Its BLAKE3 hash is the digest.
    Terms,
    /// One expression with `+ - * ^`, on one line.
    Text,
    /// `{"variables": [...], "terms": [["coefficient", [exponents]], ...]}`.
    Json,
    /// A formula for LaTeX's math mode.
    Latex,
    /// A Mathematica script, in `x[1,2]`.
    Mathematica,
    /// A Maple script.
    Maple,
    /// A Singular script that declares the ring `R`.
    Singular,
    /// A Macaulay2 script that declares the ring `R`, in `x_(1,2)`.
    Macaulay2,
    /// A Sage script that declares the ring `R`.
    Sage,
    /// A Python module in which `p` is a SymPy expression.
    Sympy,
}

/// Writes the polynomial of a certificate for another program, without checking it: the circuit
/// polynomial, the resultant, or the product of the factors of an elimination, each taken once.
#[non_exhaustive]
pub struct Export<'a> {
    certificate: &'a Certificate,
    format: Format,
    output: Destination<'a>,
    /// Only this factor of an elimination, counted from 1.
    pub factor: Option<usize>,
}

impl<'a> Export<'a> {
    /// The job for a certificate.
    pub fn new(certificate: &'a Certificate, format: Format, output: Destination<'a>) -> Self {
        Self { certificate, format, output, factor: None }
    }
}

/// What an export has written.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Exported {
    /// The path, unless it went to a writer.
    pub file: Option<String>,
    /// The number of terms of the polynomial.
    pub terms: u64,
}

impl Job for Export<'_> {
    type Output = Exported;

    fn work(self, cx: &Context) -> Result<Exported> {
        let polynomial = match self.factor {
            Some(number) => CertifiedPolynomial::of_factor(self.certificate, number)?,
            None => CertifiedPolynomial::of(self.certificate, cx)?,
        };
        let file = self.output.name();
        self.output.write_within(cx, |out| polynomial.write(self.format, out))?;
        Ok(Exported { file, terms: polynomial.term_count() })
    }
}

/// The polynomial of a circuit's certificate. [`CertifiedPolynomial`] takes every kind.
pub(crate) fn certified_polynomial(certificate: &Certificate) -> Result<&Polynomial> {
    let polynomial = match certificate {
        Certificate::Circuit(circuit) => circuit.steps.last().map(|root| root.polynomial()),
        Certificate::Template(_) => {
            return Err(Cause::WrongKind.fault(
                "this is a solver's template, which holds no polynomial; `eliminant solver emit` \
                 writes it as source code, and `eliminant-check` checks it",
            ));
        }
        Certificate::Formula(_) => {
            return Err(Cause::WrongKind.fault(
                "this is the certificate of a formula, whose polynomial is not expanded; \
                 `eliminant expand` and `eliminant export` give its terms, and `eliminant-check` \
                 checks it",
            ));
        }
        _ => None,
    };
    polynomial.ok_or_else(|| Cause::WrongKind.fault("the certificate holds no polynomial"))
}

/// Writes a polynomial, a few blocks at a time, unless its names are not plain.
pub(crate) fn export(
    polynomial: &Polynomial,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
    CertifiedPolynomial::whole(Cow::Borrowed(polynomial), None)
        .map_err(|why| io::Error::new(io::ErrorKind::InvalidInput, why))?
        .write(format, out)
}

impl CertifiedPolynomial<'_> {
    /// Writes it a few blocks at a time, with each coefficient in lowest terms.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        write(self, format, out)
    }
}

pub(crate) fn write(
    polynomial: &dyn Source,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
    let names = names::spell(polynomial.variables(), format);
    let mut script = Script { polynomial, names: &names, out };
    match format {
        Format::Terms => polynomial.write_terms(out),
        Format::Json => write_json(polynomial, out),
        Format::Text => script.sum(&sum::ONE_LINE, ""),
        Format::Latex => script.sum(&sum::LATEX, ""),
        Format::Mathematica => script.mathematica(),
        Format::Maple => script.maple(),
        Format::Singular => script.singular(),
        Format::Macaulay2 => script.macaulay2(),
        Format::Sage => python::sage(script),
        Format::Sympy => python::sympy(script),
    }
}

/// Plain names in double quotes, with commas between.
fn quoted(names: &[String]) -> String {
    names.iter().map(|name| format!("\"{name}\"")).collect::<Vec<_>>().join(", ")
}

fn write_json(polynomial: &dyn Source, out: &mut dyn Write) -> io::Result<()> {
    let modulus = polynomial.modulus().map(|prime| format!("\"modulus\": {prime}, "));
    let (modulus, variables) = (modulus.unwrap_or_default(), quoted(polynomial.variables()));
    write!(out, "{{{modulus}\"variables\": [{variables}], \"terms\": [")?;
    let denominator = polynomial.denominator();
    polynomial.write_blocks(out, &|before, terms, text| {
        for (position, &(coefficient, exponents)) in (before..).zip(terms) {
            text.extend_from_slice(if position == 0 { b"\n[\"" } else { b",\n[\"" });
            sum::push_coefficient(coefficient, denominator, text);
            text.extend_from_slice(b"\", [");
            for (j, &exponent) in exponents.iter().enumerate() {
                if j > 0 {
                    text.push(b',');
                }
                sum::push_natural(exponent.into(), text);
            }
            text.extend_from_slice(b"]]");
        }
    })?;
    writeln!(out, "\n]}}")
}
