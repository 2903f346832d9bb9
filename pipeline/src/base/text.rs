//! The one place where users' bytes become text.

use std::fmt::Display;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::stream::{cannot_read, input_name, open};
use super::{Cause, Fault, Message, Place, Result};

/// The largest file that [`Text::load`] takes, in bytes.
pub const MAX_BYTES: u64 = 64 << 20;

/// Decoded input with LF line ends and plain spaces, and the name by which errors call it.
#[derive(Clone, Debug)]
pub struct Text {
    name: String,
    content: String,
    legacy: bool,
    from_file: bool,
}

impl Text {
    /// Reads a file, or standard input for `-`, of at most [`MAX_BYTES`].
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::load_at_most(path, MAX_BYTES)
    }

    /// Reads a file, or standard input for `-`, and refuses one of more than `limit` bytes.
    pub(crate) fn load_at_most(path: impl AsRef<Path>, limit: u64) -> Result<Self> {
        let path = path.as_ref();
        let (name, mut bytes) = (input_name(path), Vec::new());
        open(path)
            .and_then(|source| source.take(limit.saturating_add(1)).read_to_end(&mut bytes))
            .map_err(|source| cannot_read(&name, source))?;
        if bytes.len() as u64 > limit {
            let limit = limit as f64 / f64::from(1 << 20);
            let why =
                format!("{name} is larger than {limit} MiB, the limit for this kind of input");
            return Err(Cause::Size.fault(why).about(Place::input(name)));
        }
        Self::from_bytes(name, &bytes)
    }

    /// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or UTF-32 with one. Any other
    /// text is taken for Windows-1252: see [`Text::is_legacy`].
    pub fn from_bytes(name: impl Into<String>, bytes: &[u8]) -> Result<Self> {
        let name = name.into();
        let refuse =
            |why: &str| Cause::Syntax.fault(format!("{name} {why}")).about(Place::input(&name));
        if let Some(why) = known_binary(bytes) {
            return Err(refuse(why));
        }
        let unicode = match (bytes, Encoding::for_bom(bytes)) {
            ([0xff, 0xfe, 0, 0, rest @ ..], _) => utf32(rest, u32::from_le_bytes),
            ([0, 0, 0xfe, 0xff, rest @ ..], _) => utf32(rest, u32::from_be_bytes),
            (_, Some((encoding, mark))) => strictly(encoding, &bytes[mark..]),
            (_, None) => match unmarked_utf16(bytes) {
                Some(encoding) => strictly(encoding, bytes),
                None => str::from_utf8(bytes).ok().map(str::to_owned),
            },
        };
        let legacy = unicode.is_none();
        let decoded = unicode.unwrap_or_else(|| WINDOWS_1252.decode(bytes).0.into_owned());
        let content = normalise(&decoded);
        if content.contains('\0') || (legacy && Encoding::for_bom(bytes).is_some()) {
            return Err(refuse("is not a text file, or is damaged"));
        }
        Ok(Self { name, content, legacy, from_file: true })
    }

    /// Text that was typed as an argument. Errors in it give a column instead of a line.
    pub fn inline(name: impl Into<String>, content: &str) -> Self {
        let content = normalise(content);
        let from_file = content.trim_end().contains('\n');
        Self { name: name.into(), content, legacy: false, from_file }
    }

    /// What errors call this input.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text.
    pub fn content(&self) -> &str {
        &self.content
    }

    /// Whether the code page was guessed. ASCII is right in any case, so this is harmless in titles
    /// and comments; a reader that gives meaning to other characters should refuse them.
    pub fn is_legacy(&self) -> bool {
        self.legacy
    }

    /// Where a byte offset into the content is, as in `line 3`.
    pub fn place(&self, offset: usize) -> String {
        match self.locate(offset) {
            Place::Input { column: Some(column), .. } => format!("column {column}"),
            Place::Input { line: Some(line), .. } => format!("line {line}"),
            _ => String::new(),
        }
    }

    /// An error about the input as a whole.
    pub(crate) fn fault(&self, why: impl Into<Message>) -> Fault {
        Cause::Syntax.fault(why).at(Place::input(&self.name))
    }

    /// An error at a byte offset into the content.
    pub(crate) fn fault_at(&self, offset: usize, why: impl Into<Message>) -> Fault {
        Cause::Syntax.fault(why).at(self.locate(offset))
    }

    /// A line, counted from 1.
    pub(crate) fn line(&self, number: usize) -> Place {
        Place::line(&self.name, number)
    }

    /// The line of a byte offset into the content, or its column if the text was typed inline.
    pub(crate) fn locate(&self, offset: usize) -> Place {
        let before = self.content.char_indices().take_while(|&(at, _)| at < offset);
        if self.from_file {
            self.line(before.filter(|&(_, c)| c == '\n').count() + 1)
        } else {
            Place::Input { name: self.name.clone(), line: None, column: Some(before.count() + 1) }
        }
    }

    /// The content for the JSON parser, which knows no comments.
    pub(crate) fn without_comment_lines(&self) -> String {
        blank_lines(&self.content, &["//", "#"])
    }

    /// Where the JSON parser stopped.
    pub(crate) fn json_offset(&self, error: &serde_json::Error) -> usize {
        let earlier = self.content.split_inclusive('\n').take(error.line().saturating_sub(1));
        earlier.map(str::len).sum::<usize>() + error.column().saturating_sub(1)
    }

    /// An error of the JSON parser, worded like the others.
    pub(crate) fn json_error(&self, error: &serde_json::Error) -> Fault {
        let (message, line, column) = (error.to_string(), error.line(), error.column());
        let why = message.strip_suffix(&format!(" at line {line} column {column}"));
        let why = why.unwrap_or(&message);
        let offset = self.json_offset(error);
        if error.is_data() {
            return self.fault_at(offset, why);
        }
        if self.legacy {
            return self
                .fault_at(offset, format!("this is not valid JSON ({why}); save it as UTF-8"));
        }
        let near = self.content.get(offset..).and_then(|rest| rest.lines().next());
        let near = near.filter(|near| !error.is_eof() && !near.is_empty());
        let near = near.map(|near| format!(" at {}", quote(near))).unwrap_or_default();
        self.fault_at(offset, format!("this is not valid JSON: {why}{near}"))
    }
}

/// A piece of users' text for a message: in backticks, short, and safe to print on a terminal.
pub(crate) fn quote(piece: &str) -> String {
    let mut characters = piece.trim().chars();
    let mut quoted = String::from("`");
    for c in characters.by_ref().take(40) {
        match c {
            '\t' | '\n' => quoted.push(' '),
            _ if c.is_control() => quoted.extend(c.escape_unicode()),
            _ => quoted.push(c),
        }
    }
    quoted + if characters.next().is_some() { "…`" } else { "`" }
}

/// A number with a noun whose plural ends in `s`: `1 edge`, `2 edges`.
pub(crate) fn counted<N: Display + PartialEq + From<u8>>(count: N, noun: &str) -> String {
    let words = format!("{count} {noun}");
    words + plural(count, "", "s")
}

/// The words that go with a number: `plural(count, "leaf", "leaves")`.
pub(crate) fn plural<'a, N: PartialEq + From<u8>>(
    count: N,
    one: &'a str,
    many: &'a str,
) -> &'a str {
    if count == N::from(1) { one } else { many }
}

/// How many bytes at the start are of one kind.
#[inline]
pub(crate) fn run(text: &[u8], belongs: fn(&u8) -> bool) -> usize {
    text.iter().take_while(|byte| belongs(byte)).count()
}

#[inline]
pub(crate) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}')
}

/// The raised digits, from 0.
pub(crate) const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

fn known_binary(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            Some("is a spreadsheet or an archive, not text; save the table as CSV")
        }
        [0x1f, 0x8b, ..] => Some("is compressed with gzip; unpack it first"),
        _ => None,
    }
}

/// Mostly-ASCII text has a zero in every other byte in UTF-16, and none in other encodings.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    (even.max(odd) > bytes.len() / 8).then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Option<String> {
    encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Into::into)
}

pub(crate) fn utf32(bytes: &[u8], word: fn([u8; 4]) -> u32) -> Option<String> {
    bytes.chunks(4).map(|unit| char::from_u32(word(unit.try_into().ok()?))).collect()
}

/// Undoes what editors and word processors put in unasked.
fn normalise(text: &str) -> String {
    let text = text.trim_end_matches('\x1a').replace("\r\n", "\n");
    let plain = text.chars().filter_map(|c| match c {
        '\r' => Some('\n'),
        _ if is_invisible(c) => None,
        '\u{2212}' => Some('-'),
        // Full-width digits, comma and hyphen.
        '\u{ff10}'..='\u{ff19}' | '\u{ff0c}' | '\u{ff0d}' => char::from_u32(c as u32 - 0xfee0),
        _ if !c.is_ascii() && c.is_whitespace() => Some(' '),
        _ => Some(c),
    });
    let plain: String = plain.collect();
    if !plain.contains("```") {
        return plain;
    }
    // Text copied from Markdown keeps its fences.
    blank_lines(&plain, &["```"])
}

/// Empties the lines that start with one of these marks. Line numbers and offsets stay true.
fn blank_lines(text: &str, marks: &[&str]) -> String {
    let lines = text.split('\n').map(|line| {
        let marked = marks.iter().any(|mark| line.trim_start().starts_with(mark));
        if marked { " ".repeat(line.len()) } else { line.into() }
    });
    lines.collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let saved = "Kanten für W4\r\n1\u{a0}2\r3 4\n";
        let marked = format!("\u{feff}{saved}");
        let mut files = vec![WINDOWS_1252.encode(saved).0.into_owned()];
        for text in [saved, &marked] {
            files.push(text.into());
            files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        files.push(marked.chars().flat_map(|c| (c as u32).to_le_bytes()).collect());
        for (index, bytes) in files.iter().enumerate() {
            let text = Text::from_bytes("f", bytes).unwrap();
            assert_eq!(text.content(), "Kanten für W4\n1 2\n3 4\n", "file {index}");
            assert_eq!(text.is_legacy(), index == 0);
        }
    }

    #[test]
    fn binary_and_cut_files_are_refused() {
        for bytes in [&b"\x01\0\0\0\0\0\0\0"[..], b"\xff\xfe1\0 \x002", b"PK\x03\x04"] {
            assert!(
                Text::from_bytes("f", bytes).is_err_and(|fault| fault.cause().is_input()),
                "{bytes:?}"
            );
        }
    }

    #[test]
    fn the_size_limit_is_exact() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "12345").unwrap();
        assert_eq!(Text::load_at_most(&file, 5).unwrap().content(), "12345");
        assert!(Text::load_at_most(&file, 4).is_err_and(|fault| fault.cause().is_limit()));
    }

    #[test]
    fn quotations_cannot_steer_the_terminal() {
        assert_eq!(quote("a\x1b[2J"), "`a\\u{1b}[2J`");
    }
}
