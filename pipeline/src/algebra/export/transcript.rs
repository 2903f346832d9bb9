//! The `terms` text, put into another format as it streams by.

use std::io::{self, Write};

use eliminant_certificates::Integer;

use super::sum::{LATEX, ONE_LINE};
use super::{Format, names, push_json_term, quoted};
use crate::algebra;
use crate::algebra::stored::store_integer;

/// Takes the text of a polynomial that is not 0.
pub(crate) struct Transcript<'a> {
    format: Format,
    /// The start of a line that has not yet ended.
    pending: Vec<u8>,
    names: Option<Vec<String>>,
    terms: u64,
    exponents: Vec<u32>,
    out: &'a mut dyn Write,
}

impl<'a> Transcript<'a> {
    /// The others are scripts, which begin with the number of terms.
    pub const FORMATS: [Format; 4] = [Format::Terms, Format::Text, Format::Json, Format::Latex];

    /// For one of [`Self::FORMATS`].
    pub fn new(format: Format, out: &'a mut dyn Write) -> Self {
        Self { format, pending: Vec::new(), names: None, terms: 0, exponents: Vec::new(), out }
    }

    pub fn finish(self) -> io::Result<()> {
        match self.format {
            Format::Terms => Ok(()),
            Format::Json => writeln!(self.out, "\n]}}"),
            _ => writeln!(self.out),
        }
    }

    fn line(&mut self, line: &[u8], text: &mut Vec<u8>) -> Option<()> {
        let mut words = str::from_utf8(line).ok()?.split_ascii_whitespace();
        let Some(names) = &self.names else {
            let names: Vec<_> = words.map(String::from).collect();
            if self.format == Format::Json {
                write!(text, "{{\"variables\": [{}], \"terms\": [", quoted(&names)).ok()?;
            }
            self.names = Some(names::spell(&names, self.format));
            return Some(());
        };
        let digits = words.next()?;
        let big = || Some(store_integer(&digits.parse().ok()?));
        let coefficient = digits.parse().ok().map(Integer::Small).or_else(big)?;
        self.exponents.clear();
        for word in words {
            self.exponents.push(word.parse().ok()?);
        }
        let (term, one) = ((&coefficient, &self.exponents[..]), &algebra::Integer::ONE);
        match self.format {
            Format::Json => push_json_term(self.terms == 0, term, one, text),
            Format::Latex => LATEX.push_term(self.terms, term, one, names, text),
            _ => ONE_LINE.push_term(self.terms, term, one, names, text),
        }
        self.terms += 1;
        Some(())
    }
}

impl Write for Transcript<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.format == Format::Terms {
            return self.out.write(bytes);
        }
        let bytes = &bytes[..bytes.len().min(1 << 16)];
        let (mut pending, mut text) = (std::mem::take(&mut self.pending), Vec::new());
        pending.extend_from_slice(bytes);
        let whole = pending.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        self.pending = pending.split_off(whole);
        for line in pending.split_inclusive(|&byte| byte == b'\n') {
            self.line(line, &mut text).ok_or(io::ErrorKind::InvalidData)?;
        }
        self.out.write_all(&text).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
