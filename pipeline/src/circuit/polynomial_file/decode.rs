//! From bytes in any encoding to plain text, a piece at a time.
//!
//! This does for a stream what [`crate::base::text`] does for a small file. It also joins lines that
//! end in a backslash, and spells typeset mathematics in ASCII.

use std::io::Read;

use encoding_rs::{Decoder, DecoderResult, UTF_16BE, UTF_16LE};

use super::container::Stream;
use super::{refuse, run, unreadable};
use crate::base::Result;
use crate::base::text::{SUPERSCRIPTS, is_invisible, utf32};

const PIECE: u64 = 1 << 16;
/// What is held back of each piece, so that no character or line end is seen in part.
const TAIL: usize = 128;

enum Encoding {
    /// Other bytes become U+FFFD, which is harmless in a comment and an error anywhere else.
    Utf8,
    Utf16(Decoder),
    Utf32(fn([u8; 4]) -> u32),
}

impl Encoding {
    fn of(start: &[u8]) -> Self {
        let zeros = |first| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
        let utf16 = |encoding: &'static encoding_rs::Encoding| Self::Utf16(encoding.new_decoder());
        match start {
            [0xff, 0xfe, 0, 0, ..] => Self::Utf32(u32::from_le_bytes),
            [0, 0, 0xfe, 0xff, ..] => Self::Utf32(u32::from_be_bytes),
            [0xff, 0xfe, ..] => utf16(UTF_16LE),
            [0xfe, 0xff, ..] => utf16(UTF_16BE),
            _ if zeros(1) > start.len() / 4 => utf16(UTF_16LE),
            _ if zeros(0) > start.len() / 4 => utf16(UTF_16BE),
            _ => Self::Utf8,
        }
    }
}

pub struct Decoding<'a> {
    source: Stream<'a>,
    encoding: Option<Encoding>,
    piece: Vec<u8>,
    /// UTF-8 that is still to be made plain.
    pending: Vec<u8>,
    /// The mark, `^` or `_`, of the raised or lowered digit just before.
    script: u8,
}

impl<'a> Decoding<'a> {
    pub fn new(source: Stream<'a>) -> Self {
        Self { source, encoding: None, piece: Vec::new(), pending: Vec::new(), script: 0 }
    }

    /// Appends a piece to `text`, and to `joins` the offsets at which a continued line starts.
    /// Tells whether there is more.
    pub fn next(&mut self, text: &mut Vec<u8>, joins: &mut Vec<usize>) -> Result<bool> {
        self.piece.clear();
        self.source.by_ref().take(PIECE).read_to_end(&mut self.piece).map_err(unreadable)?;
        let more = self.piece.len() as u64 == PIECE;
        if self.transcode(more).is_none() {
            return refuse(NOT_TEXT);
        }
        // Without a branch, so that the usual piece is checked many bytes at a time.
        let unusual = self.pending.iter().fold(false, |found, &byte| found | is_unusual(byte));
        let done = if unusual {
            self.simplify(more, text, joins)?
        } else {
            self.script = 0;
            text.extend_from_slice(&self.pending);
            self.pending.len()
        };
        self.pending.drain(..done);
        Ok(more)
    }

    fn transcode(&mut self, more: bool) -> Option<()> {
        let piece = &self.piece;
        match self.encoding.get_or_insert_with(|| Encoding::of(piece)) {
            Encoding::Utf8 => self.pending.extend_from_slice(piece),
            Encoding::Utf16(decoder) => {
                let mut text = String::with_capacity(2 * piece.len() + 16);
                let (outcome, _) =
                    decoder.decode_to_string_without_replacement(piece, &mut text, !more);
                (outcome == DecoderResult::InputEmpty).then_some(())?;
                self.pending.extend_from_slice(text.as_bytes());
            }
            Encoding::Utf32(unit) => self.pending.extend(utf32(piece, *unit)?.bytes()),
        }
        Some(())
    }

    /// Returns how much of the pending text it has dealt with.
    fn simplify(
        &mut self,
        more: bool,
        text: &mut Vec<u8>,
        joins: &mut Vec<usize>,
    ) -> Result<usize> {
        let end = self.pending.len().saturating_sub(if more { TAIL } else { 0 });
        let mut at = 0;
        while at < end {
            let rest = &self.pending[at..];
            let script = std::mem::take(&mut self.script);
            at += match rest {
                [0, ..] => return refuse(NOT_TEXT),
                [0x1a] => 1,
                [b'\r', ..] => {
                    text.push(b'\n');
                    line_end(rest)
                }
                // LaTeX's line break continues nothing.
                [b'\\', b'\\', ..] => {
                    text.extend_from_slice(b"\\\\");
                    2
                }
                [b'\\', after @ ..] => {
                    let blanks = |text| run(text, |byte| matches!(byte, b' ' | b'\t'));
                    let before = blanks(after);
                    match before + line_end(&after[before..]) {
                        length if length > before => {
                            joins.push(text.len());
                            1 + length + blanks(&after[length..])
                        }
                        _ => {
                            text.push(b'\\');
                            1
                        }
                    }
                }
                [0x80..=0xff, ..] => {
                    let (character, length) = first_character(rest);
                    self.script = spell(character, script, text);
                    length
                }
                _ => {
                    let length = run(&rest[..end - at], |&byte| !is_unusual(byte)).max(1);
                    text.extend_from_slice(&rest[..length]);
                    length
                }
            };
        }
        Ok(at)
    }
}

const NOT_TEXT: &str = "this is not a text file, or it is damaged";

#[inline]
fn is_unusual(byte: u8) -> bool {
    (byte >= 0x80) | (byte == b'\r') | (byte == b'\\') | (byte == 0) | (byte == 0x1a)
}

fn line_end(text: &[u8]) -> usize {
    match text {
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

fn first_character(text: &[u8]) -> (char, usize) {
    let chunk = text[..text.len().min(4)].utf8_chunks().next();
    match chunk.and_then(|chunk| chunk.valid().chars().next()) {
        Some(character) => (character, character.len_utf8()),
        // The no-break space of the Windows code pages.
        None if text[0] == 0xa0 => (' ', 1),
        None => (char::REPLACEMENT_CHARACTER, 1),
    }
}

/// Appends a character, in ASCII if it can, and returns its mark if it is a raised or lowered digit.
fn spell(character: char, script: u8, text: &mut Vec<u8>) -> u8 {
    for (mark, digits) in [(b'^', SUPERSCRIPTS), (b'_', "₀₁₂₃₄₅₆₇₈₉")] {
        if let Some(digit) = digits.chars().position(|digit| digit == character) {
            text.extend((script != mark).then_some(mark));
            text.push(b'0' + digit as u8);
            return mark;
        }
    }
    match character {
        _ if is_invisible(character) => {}
        '\u{2212}' | '\u{2010}'..='\u{2013}' => text.push(b'-'),
        '·' | '×' | '⋅' | '∗' | '\u{2062}' => text.push(b'*'),
        // The full-width forms of ASCII.
        '\u{ff01}'..='\u{ff5e}' => text.push((character as u32 - 0xfee0) as u8),
        _ if character.is_whitespace() => text.push(b' '),
        _ => text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
    }
    0
}
