//! What the writers ask of a polynomial, which may be held or be computed as it is written.

use std::io::{self, Write};

use eliminant_certificates as format;

use crate::algebra::Integer;

pub(crate) type Term<'a> = (&'a format::Integer, &'a [u32]);

/// Appends the text of some terms, which have so many others before them.
pub(crate) type Print<'a> = dyn Fn(u64, &[Term], &mut Vec<u8>) + Sync + 'a;

pub(crate) trait Source {
    fn variables(&self) -> &[String];

    /// Only scripts ask for it, since it may take as long as writing.
    fn term_count(&self) -> io::Result<u64>;

    fn is_zero(&self) -> bool;

    /// The common denominator of the coefficients.
    fn denominator(&self) -> &Integer;

    fn modulus(&self) -> Option<u64>;

    /// Prints blocks of [`format::Block::TERMS`] terms on all threads, and writes them in order.
    fn write_blocks(&self, out: &mut dyn Write, print: &Print) -> io::Result<()>;

    /// Writes the `terms` text.
    fn write_terms(&self, out: &mut dyn Write) -> io::Result<()>;
}
