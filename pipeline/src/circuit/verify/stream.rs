//! The terms of a formula, one by one as they are expanded.

use std::io::{self, Write};

use eliminant_certificates::formula::Certificate;

use crate::algebra::{Exponent, Integer};
use crate::base::{Context, Result};
use crate::circuit::expand::write_formula_terms;

/// Visits the terms in order, and gives the digest of their text.
pub(super) fn terms(
    formula: &Certificate,
    cx: &Context,
    visit: &mut dyn FnMut(Integer, &[Exponent]),
) -> Result<String> {
    let (line, exponents, digest) = Default::default();
    let mut reader = Reader { line, exponents, digest, visit };
    write_formula_terms(formula, &mut reader, cx)?;
    Ok(reader.digest.finalize().to_string())
}

/// Takes a `terms` text.
struct Reader<'a> {
    line: Vec<u8>,
    exponents: Vec<Exponent>,
    digest: blake3::Hasher,
    visit: &'a mut dyn FnMut(Integer, &[Exponent]),
}

impl Reader<'_> {
    fn end_line(&mut self) -> Option<()> {
        // The first line names the variables.
        if !self.line.starts_with(b"x") {
            let mut words = str::from_utf8(&self.line).ok()?.split_ascii_whitespace();
            let coefficient = words.next()?.parse().ok()?;
            self.exponents.clear();
            for word in words {
                self.exponents.push(word.parse().ok()?);
            }
            (self.visit)(coefficient, &self.exponents);
        }
        self.line.clear();
        Some(())
    }
}

impl Write for Reader<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.digest.update(bytes);
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.line.extend_from_slice(piece);
            if piece.ends_with(b"\n") {
                self.end_line().ok_or(io::ErrorKind::InvalidData)?;
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
