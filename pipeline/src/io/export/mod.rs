//! The polynomial of a certificate, for other programs.

mod membership;
mod names;
mod python;
mod scripts;
mod sum;

use std::io::{self, Write};

use eliminant_certificates::{Certificate, Polynomial};
pub use membership::export_membership;
pub use names::require_plain_names;

use crate::algebra::stored::{write_blocks, write_terms};
use crate::{Error, Result};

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

/// The polynomial that a certificate makes its claim about. Whether the claim holds is for a checker to say.
pub fn certified_polynomial(certificate: &Certificate) -> Result<&Polynomial> {
    let polynomial = match certificate {
        Certificate::Circuit(circuit) => circuit.steps.last().map(|root| root.polynomial()),
        _ => None,
    };
    polynomial.ok_or_else(|| Error::Input("the certificate holds no polynomial".into()))
}

/// Writes a polynomial, a few blocks at a time. One that [`require_plain_names`] refuses gives
/// [`io::ErrorKind::InvalidInput`] before anything is written.
pub fn export(polynomial: &Polynomial, format: Format, out: &mut dyn Write) -> io::Result<()> {
    require_plain_names(polynomial)
        .map_err(|why| io::Error::new(io::ErrorKind::InvalidInput, why))?;
    let names = names::spell(polynomial.variables(), format);
    match format {
        Format::Terms => write_terms(polynomial, out),
        Format::Json => write_json(polynomial, out),
        Format::Text => {
            sum::write_sum(polynomial, &names, &sum::ONE_LINE, out)?;
            writeln!(out)
        }
        Format::Latex => {
            sum::write_sum(polynomial, &names, &sum::LATEX, out)?;
            writeln!(out)
        }
        Format::Mathematica => scripts::mathematica(polynomial, &names, out),
        Format::Maple => scripts::maple(polynomial, &names, out),
        Format::Singular => scripts::singular(polynomial, &names, out),
        Format::Macaulay2 => scripts::macaulay2(polynomial, &names, out),
        Format::Sage => python::sage(polynomial, &names, out),
        Format::Sympy => python::sympy(polynomial, &names, out),
    }
}

/// Plain names in double quotes, with commas between.
fn quoted(names: &[String]) -> String {
    names.iter().map(|name| format!("\"{name}\"")).collect::<Vec<_>>().join(", ")
}

fn write_json(polynomial: &Polynomial, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\"variables\": [{}], \"terms\": [", quoted(polynomial.variables()))?;
    write_blocks(polynomial, out, |block, terms, text| {
        for (i, (coefficient, exponents)) in terms.iter().enumerate() {
            text.extend_from_slice(if block + i == 0 { b"\n[\"" } else { b",\n[\"" });
            sum::push_integer(coefficient, text);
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
