//! A window that slides over the text. Lines are counted only as they leave it, or for an error.

use std::io::{self, Read};

use super::container::Stream;
use super::decode::Decoding;
use super::{first_line, quote, refuse};
use crate::base::{Cause, Fault, Place, Result};

/// How far ahead the parser can always see.
pub const WINDOW: usize = 1 << 14;

pub struct Cursor<'a> {
    source: Decoding<'a>,
    text: Vec<u8>,
    at: usize,
    /// The offset past which less than a window is left, unless the source has ended.
    refill_at: usize,
    /// The offsets at which a line starts whose line end was taken out.
    joins: Vec<usize>,
    /// The lines, and the characters of the next, that precede `text`.
    passed: (u64, u64),
    /// Why the text ended early, if it did.
    pub failure: Option<Fault>,
    /// The place of an error, if it is not where the cursor is.
    pub blamed: Option<(u64, u64)>,
    /// The line ends since the last thing that was taken.
    pub line_ends: u32,
    /// Whether nothing of the present statement has been taken.
    pub between_statements: bool,
    /// The LaTeX environments that are open.
    pub environments: u32,
    /// What is wrong with a comment that the cursor has stopped at.
    pub complaint: Option<String>,
}

impl<'a> Cursor<'a> {
    pub fn new(source: Stream<'a>) -> Self {
        Self {
            source: Decoding::new(source),
            text: Vec::new(),
            at: 0,
            refill_at: 0,
            joins: Vec::new(),
            passed: (0, 0),
            failure: None,
            blamed: None,
            line_ends: 1,
            between_statements: true,
            environments: 0,
            complaint: None,
        }
    }

    /// The text from here on: at least a window of it, or all.
    #[inline]
    pub fn rest(&mut self) -> &[u8] {
        if self.at >= self.refill_at {
            self.refill();
        }
        &self.text[self.at..]
    }

    /// The next window, the same wherever the pieces of the stream happen to end.
    pub fn window(&mut self) -> &[u8] {
        let rest = self.rest();
        &rest[..rest.len().min(WINDOW)]
    }

    #[cold]
    fn refill(&mut self) {
        self.passed = self.position();
        self.text.drain(..self.at);
        self.joins.retain(|&join| join > self.at);
        self.joins.iter_mut().for_each(|join| *join -= self.at);
        self.at = 0;
        self.refill_at = usize::MAX;
        while self.text.len() < 2 * WINDOW {
            self.failure = match self.source.next(&mut self.text, &mut self.joins) {
                Ok(true) if self.joins.len() < 1 << 20 => continue,
                Ok(true) => Some(Cause::Size.fault("too many empty continued lines")),
                Ok(false) => None,
                Err(fault) => Some(fault),
            };
            return;
        }
        self.refill_at = self.text.len() - WINDOW;
    }

    /// Moves past bytes that mean nothing.
    #[inline]
    pub fn skip(&mut self, count: usize) {
        self.at += count;
    }

    /// Moves past bytes that mean something.
    #[inline]
    pub fn accept(&mut self, count: usize) {
        self.at += count;
        self.line_ends = 0;
        self.between_statements = false;
    }

    /// Accepts this byte if it comes next.
    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        if found {
            self.accept(1);
        }
        found
    }

    #[inline]
    pub fn expect(&mut self, byte: u8) -> Result<()> {
        if self.eat(byte) { Ok(()) } else { self.expected(&format!("`{}`", byte as char)) }
    }

    /// The error for whatever stands here in place of `what`.
    #[cold]
    pub fn expected<T>(&mut self, what: &str) -> Result<T> {
        let elisions = ["...", "…", "<<", "\\dots", "\\ldots", "\\cdots"];
        match self.rest() {
            [] => refuse(format!("the file ends where {what} should follow: is it cut short?")),
            [b'\n', ..] => refuse(format!("the line ends where {what} should follow")),
            rest if elisions.iter().any(|mark| rest.starts_with(mark.as_bytes())) => refuse(
                format!("terms are left out at {}; save the polynomial in full", quote(rest)),
            ),
            rest => refuse(format!("expected {what}, but found {}", quote(rest))),
        }
    }

    /// Moves to the end of the line as it was saved: a backslash does not continue a comment.
    pub fn skip_line(&mut self) {
        loop {
            let length = first_line(self.window()).len();
            let next = self.joins.partition_point(|&join| join <= self.at);
            if let Some(&join) = self.joins.get(next).filter(|&&join| join <= self.at + length) {
                self.at = join;
                self.line_ends = self.line_ends.saturating_add(1);
                return;
            }
            self.at += length;
            if length < WINDOW {
                return;
            }
        }
    }

    /// The lines before the cursor, and the characters before it in its line.
    pub fn position(&self) -> (u64, u64) {
        let before = &self.text[..self.at];
        let joins = &self.joins[..self.joins.partition_point(|&join| join <= self.at)];
        let line_ends = count(before, |byte| byte == b'\n');
        let after_end = (line_ends > 0).then(|| before.iter().rposition(|&byte| byte == b'\n'));
        let start = after_end.flatten().map(|end| end + 1).max(joins.last().copied());
        let characters = count(&before[start.unwrap_or(0)..], |byte| byte & 0xc0 != 0x80);
        let line = self.passed.0 + line_ends + joins.len() as u64;
        (line, characters + if start.is_none() { self.passed.1 } else { 0 })
    }

    /// Where the error is.
    pub fn place(&self, name: &str) -> Place {
        let (line, column) = self.blamed.unwrap_or_else(|| self.position());
        let [line, column] = [line, column].map(|before| Some(before as usize + 1));
        Place::Input { name: name.into(), line, column }
    }
}

/// Sums of single bytes, which the compiler turns into vector instructions.
#[inline]
fn count(text: &[u8], counts: impl Fn(u8) -> bool) -> u64 {
    let of_chunk = |chunk: &[u8]| chunk.iter().fold(0u8, |n, &b| n.wrapping_add(counts(b).into()));
    text.chunks(192).map(|chunk| u64::from(of_chunk(chunk))).sum()
}

impl Read for Cursor<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.rest().read(buffer)?;
        self.skip(count);
        Ok(count)
    }
}
