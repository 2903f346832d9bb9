//! The polynomial of a certificate, for other programs.

use std::io::{self, Write};

use eliminant_certificates::{Certificate, Polynomial};

use crate::algebra::stored::write_terms;
use crate::{Error, Result};

/// A way to write a polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The variables, then a line per term. Its BLAKE3 hash is the digest.
    Terms,
}

/// The polynomial that a certificate makes its claim about. Whether the claim holds is for a checker to say.
pub fn certified_polynomial(certificate: &Certificate) -> Result<&Polynomial> {
    let polynomial = match certificate {
        Certificate::Circuit(circuit) => circuit.steps.last().map(|root| root.polynomial()),
        _ => None,
    };
    polynomial.ok_or_else(|| Error::Input("the certificate holds no polynomial".into()))
}

/// Writes a polynomial, a few blocks at a time.
pub fn export(polynomial: &Polynomial, format: Format, out: &mut dyn Write) -> io::Result<()> {
    match format {
        Format::Terms => write_terms(polynomial, out),
    }
}
