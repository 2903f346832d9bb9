//! A polynomial that is never held: its `terms` text is made anew whenever a writer asks.

use std::cell::Cell;
use std::io::{self, Write};

use eliminant_certificates::{Block, Integer};
use rayon::prelude::*;

use super::source::{Print, Source};
use crate::algebra;
use crate::algebra::stored::store_integer;

/// The most blocks that are printed at once. Each takes a few megabytes.
const MOST_BLOCKS: usize = 16;

/// Writes the text, and returns the number of terms.
type Expand<'a> = dyn Fn(&mut dyn Write) -> io::Result<u64> + 'a;

/// A polynomial over the integers that is not 0, in variables with plain names.
pub(crate) struct Streamed<'a> {
    variables: Vec<String>,
    expand: &'a Expand<'a>,
    terms: Cell<Option<u64>>,
}

impl<'a> Streamed<'a> {
    pub fn new(variables: Vec<String>, expand: &'a Expand<'a>) -> Self {
        Self { variables, expand, terms: Cell::new(None) }
    }
}

impl Source for Streamed<'_> {
    fn variables(&self) -> &[String] {
        &self.variables
    }

    fn term_count(&self) -> io::Result<u64> {
        if self.terms.get().is_none() {
            self.write_terms(&mut io::sink())?;
        }
        Ok(self.terms.get().unwrap_or_default())
    }

    fn is_zero(&self) -> bool {
        false
    }

    fn denominator(&self) -> &algebra::Integer {
        static ONE: algebra::Integer = algebra::Integer::ONE;
        &ONE
    }

    fn modulus(&self) -> Option<u64> {
        None
    }

    fn write_blocks(&self, out: &mut dyn Write, print: &Print) -> io::Result<()> {
        let (text, starts, variables) = (Vec::new(), Vec::new(), self.variables.len());
        let mut batch = Batch { text, starts, lines: 0, written: 0, variables, print, out };
        self.write_terms(&mut batch)?;
        batch.print()
    }

    fn write_terms(&self, out: &mut dyn Write) -> io::Result<()> {
        (self.expand)(out).map(|terms| self.terms.set(Some(terms)))
    }
}

/// Collects the lines of a few blocks, reads them back and prints them.
struct Batch<'a> {
    text: Vec<u8>,
    /// Where each block begins in the text.
    starts: Vec<usize>,
    /// The lines that have ended, the header among them.
    lines: u64,
    /// The terms before this batch.
    written: u64,
    variables: usize,
    print: &'a Print<'a>,
    out: &'a mut dyn Write,
}

impl Write for Batch<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for line in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.text.extend_from_slice(line);
            if line.ends_with(b"\n") {
                if self.lines.is_multiple_of(Block::TERMS as u64) {
                    if self.starts.len() >= rayon::current_num_threads().min(MOST_BLOCKS) {
                        self.print()?;
                    }
                    self.starts.push(self.text.len());
                }
                self.lines += 1;
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

impl Batch<'_> {
    /// At the end of a block, or of the text.
    fn print(&mut self) -> io::Result<()> {
        let Self { text, starts, written, variables, print, .. } = self;
        let block = |(k, &start): (usize, &usize)| {
            let lines = &text[start..starts.get(k + 1).copied().unwrap_or(text.len())];
            let (coefficients, exponents) = parse(lines)?;
            let terms: Vec<_> = coefficients.iter().zip(exponents.chunks(*variables)).collect();
            let mut printed = Vec::new();
            print(*written + (k * Block::TERMS) as u64, &terms, &mut printed);
            Some(printed)
        };
        let printed: Option<Vec<_>> = starts.par_iter().enumerate().map(block).collect();
        *written += (starts.len() * Block::TERMS) as u64;
        text.clear();
        starts.clear();
        printed.ok_or(io::ErrorKind::InvalidData)?.iter().try_for_each(|it| self.out.write_all(it))
    }
}

fn parse(lines: &[u8]) -> Option<(Vec<Integer>, Vec<u32>)> {
    let (mut coefficients, mut exponents) = (Vec::new(), Vec::new());
    for line in str::from_utf8(lines).ok()?.lines() {
        let mut words = line.split_ascii_whitespace();
        let digits = words.next()?;
        let big = || Some(store_integer(&digits.parse().ok()?));
        coefficients.push(digits.parse().ok().map(Integer::Small).or_else(big)?);
        for word in words {
            exponents.push(word.parse().ok()?);
        }
    }
    Some((coefficients, exponents))
}

#[cfg(test)]
mod tests {
    use std::borrow::Cow;

    use eliminant_certificates::Polynomial;

    use super::super::{CertifiedPolynomial, Format, write};
    use super::*;

    #[test]
    fn every_format_is_as_if_it_were_held_wherever_the_blocks_end() {
        use Format::*;
        let huge = store_integer(&(algebra::Integer::ONE << 70));
        for count in [1, 2, 256, 257, Block::TERMS, 2 * Block::TERMS, 3 * Block::TERMS + 1] {
            let term = |k: u32| {
                let small = Integer::Small(if k.is_multiple_of(3) { -1 } else { k.into() });
                (if k == 100 { huge.clone() } else { small }, [k / 200, k % 200])
            };
            let names = vec!["x1_2".to_owned(), "x1_3".to_owned()];
            let terms = Polynomial::from_terms(names.clone(), (0..count as u32).rev().map(term));
            let held = CertifiedPolynomial::whole(Cow::Owned(terms.unwrap()), None).unwrap();
            let expand = |out: &mut dyn Write| {
                let mut text = Vec::new();
                held.write_terms(&mut text)?;
                text.chunks(1001).try_for_each(|piece| out.write_all(piece))?;
                Ok(count as u64)
            };
            for format in
                [Terms, Text, Json, Latex, Mathematica, Maple, Singular, Macaulay2, Sage, Sympy]
            {
                let (mut expected, mut text) = (Vec::new(), Vec::new());
                held.write(format, &mut expected).unwrap();
                write(&Streamed::new(names.clone(), &expand), format, &mut text).unwrap();
                assert!(text == expected, "{count} terms as {format:?}");
            }
        }
    }
}
