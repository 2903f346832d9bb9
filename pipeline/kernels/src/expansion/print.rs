//! The `terms` text of a block.

use std::io::Write;

use dashu_int::UBig;
use dashu_int::ops::UnsignedAbs;

use super::blocks::Block;
use super::layout::Expansion;
use super::sorted::Sorted;
use crate::Integer;
use crate::vector::{Isa, Lines};

/// Text is handed on in pieces of this size, a power of two, which BLAKE3 hashes fastest.
const PIECE: usize = 1 << 17;

type Sink<'a> = &'a mut dyn FnMut(&[u8]);

/// What has been printed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub terms: u64,
    pub bytes: u64,
    /// The largest size of a coefficient.
    pub largest: UBig,
}

/// Prints blocks on one thread.
#[derive(Default)]
pub struct Printer {
    sorted: Sorted,
    text: Text,
}

#[derive(Default)]
struct Text {
    bytes: Vec<u8>,
    length: usize,
    tally: Tally,
}

impl Printer {
    /// Prints a block, with every coefficient divided by `content`, which must divide it. The end
    /// of the text may be kept back until [`finish`](Self::finish).
    pub fn print(&mut self, expansion: &Expansion, block: &Block, content: &Integer, sink: Sink) {
        let (frame, Self { sorted, text }) = (&expansion.frame, self);
        sorted.compute(expansion, block);
        let (fixed, fields) = (&block.fixed[..frame.coding.first], &frame.coding.fields);
        let lines = Lines::new(fixed, fields, frame.degree, &frame.bounds);
        if expansion.planes > 1 {
            let terms = sorted.whole(expansion);
            return terms.for_each(|(code, c)| text.long_line(&lines, code, c / content, sink));
        }
        let (divisor, mut terms, mut largest) = (content.to_f64().value(), 0, 0);
        let print = |codes: &[u64], values: &mut [f64]| {
            // The quotients are integers that doubles hold, so they are not rounded.
            if divisor == -1.0 {
                values.iter_mut().for_each(|value| *value = -*value);
            } else if divisor != 1.0 {
                values.iter_mut().for_each(|value| *value /= divisor);
            }
            let room = text.room(codes.len() * lines.room());
            let (bytes, own) = Isa::best().lines(&lines, codes, values, room);
            (terms, largest) = (terms + codes.len(), largest.max(own));
            text.advance(bytes, sink);
        };
        Isa::best().run(
            #[inline(always)]
            || sorted.chunks(print),
        );
        text.count(terms, largest.into());
    }

    /// Hands on the rest of the text, and starts a new count.
    pub fn finish(&mut self, sink: Sink) -> Tally {
        sink(&self.text.bytes[..std::mem::take(&mut self.text.length)]);
        std::mem::take(&mut self.text.tally)
    }
}

impl Text {
    fn room(&mut self, bytes: usize) -> &mut [u8] {
        if self.bytes.len() < self.length + bytes {
            self.bytes.resize(PIECE + bytes, 0);
        }
        &mut self.bytes[self.length..]
    }

    fn advance(&mut self, bytes: usize, sink: Sink) {
        self.length += bytes;
        self.tally.bytes += bytes as u64;
        while self.length >= PIECE {
            sink(&self.bytes[..PIECE]);
            self.bytes.copy_within(PIECE..self.length, 0);
            self.length -= PIECE;
        }
    }

    fn count(&mut self, terms: usize, largest: UBig) {
        self.tally.terms += terms as u64;
        self.tally.largest = std::mem::take(&mut self.tally.largest).max(largest);
    }

    fn long_line(&mut self, lines: &Lines, code: u64, coefficient: Integer, sink: Sink) {
        let (mut short, long) = (itoa::Buffer::new(), &mut Vec::new());
        let digits = match i128::try_from(&coefficient) {
            Ok(value) => short.format(value).as_bytes(),
            Err(_) => {
                // Writing to memory does not fail.
                let _ = write!(long, "{coefficient}");
                long
            }
        };
        let room = self.room(digits.len() + lines.room());
        room[..digits.len()].copy_from_slice(digits);
        let length = digits.len() + lines.exponents(code, &mut room[digits.len()..]);
        self.advance(length, sink);
        self.count(1, coefficient.unsigned_abs());
    }
}
