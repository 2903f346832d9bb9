//! Tokens, and errors that point at them.

use crate::base::text::{SUPERSCRIPTS, Text, run};
use crate::base::{Fault, Place, message};

/// The characters of a line that an error shows on each side of its place.
const CONTEXT: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Number,
    Name,
    Superscript,
    /// Any other character, or the plain one that it stands for: `^` for `**`, `*` for `×`.
    Sign(char),
    Newline,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub at: usize,
}

impl Token<'_> {
    #[inline]
    pub fn end(&self) -> usize {
        self.at + self.text.len()
    }

    pub fn is_word(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }

    pub fn ends_line(&self) -> bool {
        matches!(self.kind, Kind::Newline | Kind::End)
    }

    /// The number that a superscript spells.
    pub fn lowered(&self) -> String {
        let digit = |c| SUPERSCRIPTS.chars().zip('0'..='9').find(|&(raised, _)| raised == c);
        self.text.chars().map(|c| digit(c).map_or('-', |(_, plain)| plain)).collect()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    pub text: &'a Text,
    pub next: Token<'a>,
    /// The last token that was taken, line ends aside.
    pub last: Token<'a>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a Text) -> Self {
        Self { text, next: scan(text, 0), last: Token { kind: Kind::Newline, text: "", at: 0 } }
    }

    #[inline]
    pub fn take(&mut self) -> Token<'a> {
        let token = self.next;
        self.next = self.after(token);
        if !token.ends_line() {
            self.last = token;
        }
        token
    }

    #[inline]
    pub fn after(&self, token: Token) -> Token<'a> {
        scan(self.text, token.end())
    }

    pub fn eat(&mut self, sign: char) -> bool {
        let found = self.next.kind == Kind::Sign(sign);
        if found {
            self.take();
        }
        found
    }

    #[inline]
    pub fn skip_newlines(&mut self) {
        while self.next.kind == Kind::Newline {
            self.take();
        }
    }

    /// Skips line ends, and the separators that end a statement or fill an empty row.
    pub fn skip_blanks(&mut self) {
        while matches!(self.next.kind, Kind::Newline | Kind::Sign(',' | ';')) {
            self.take();
        }
    }

    /// Goes on from this offset.
    pub fn seek(&mut self, at: usize) {
        self.next = scan(self.text, at);
    }

    /// What stands before an offset on its line.
    pub fn before(&self, at: usize) -> &'a str {
        self.text.content()[..at].rsplit('\n').next().unwrap_or_default()
    }

    /// Puts the place before an error, and after it the line, with a caret.
    #[cold]
    pub fn placed(&self, at: usize, error: Fault) -> Fault {
        let before = self.before(at);
        let after = self.text.content()[at..].lines().next().unwrap_or_default().trim_end();
        let (column, mut place) = (before.chars().count(), self.text.locate(at));
        if let Place::Input { column: unset @ None, .. } = &mut place {
            *unset = Some(column + 1);
        }
        let mut line = String::from(if column > CONTEXT { "…" } else { "" });
        line.extend(before.chars().skip(column.saturating_sub(CONTEXT)).map(visible));
        let indent = " ".repeat(line.chars().count());
        line.extend(after.chars().take(CONTEXT).map(visible));
        line.extend(after.chars().nth(CONTEXT).map(|_| '…'));
        error.reword(|why| message![why, format!("\n    {line}\n    {indent}^")]).at(place)
    }
}

/// One column for each character, and nothing that steers a terminal.
fn visible(c: char) -> char {
    match c {
        '\t' => ' ',
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

fn number_length(bytes: &[u8]) -> usize {
    let mut length = run(bytes, u8::is_ascii_digit);
    if bytes.get(length) == Some(&b'.') {
        length += 1 + run(&bytes[length + 1..], u8::is_ascii_digit);
    }
    let mark = match bytes[length..] {
        [b'e' | b'E', b'0'..=b'9', ..] => 1,
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => 2,
        _ => return length,
    };
    length + mark + run(&bytes[length + mark..], u8::is_ascii_digit)
}

/// The first token from an offset on.
fn scan(text: &Text, from: usize) -> Token<'_> {
    let content = text.content();
    let is_space = |byte: &u8| matches!(byte, b' ' | b'\t' | 0x0b | 0x0c);
    let mut at = from + run(&content.as_bytes()[from..], is_space);
    if content.as_bytes().get(at) == Some(&b'#') {
        at += run(&content.as_bytes()[at..], |&byte| byte != b'\n');
    }
    let rest = &content[at..];
    let (kind, length) = match rest.as_bytes() {
        [] => (Kind::End, 0),
        [b'\n', ..] => (Kind::Newline, 1),
        bytes @ ([b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) => {
            (Kind::Number, number_length(bytes))
        }
        bytes @ [b'a'..=b'z' | b'A'..=b'Z', ..] => {
            (Kind::Name, run(bytes, |&byte| byte.is_ascii_alphanumeric() || byte == b'_'))
        }
        [b'*', b'*', ..] => (Kind::Sign('^'), 2),
        [b'=' | b':', b'=', ..] => (Kind::Sign('='), 2),
        &[byte @ ..0x80, ..] => (Kind::Sign(byte.into()), 1),
        _ => typeset(rest, text.is_legacy()),
    };
    Token { kind, text: &rest[..length], at }
}

/// The token that starts with a character outside ASCII. In a guessed code page it means nothing.
fn typeset(rest: &str, is_legacy: bool) -> (Kind, usize) {
    let first = rest.chars().next().unwrap_or_default();
    let is_raised = |c| c == '⁻' || SUPERSCRIPTS.contains(c);
    let sign = match first {
        _ if is_legacy => first,
        _ if is_raised(first) => {
            return (Kind::Superscript, rest.len() - rest.trim_start_matches(is_raised).len());
        }
        '×' | '·' | '⋅' | '∙' | '∗' => '*',
        '÷' | '∕' | '⁄' => '/',
        '‐' | '‑' | '‒' | '–' => '-',
        '’' | '′' | 'ᵀ' => '\'',
        '\u{ff01}'..='\u{ff5e}' => {
            let plain = char::from_u32(first as u32 - 0xfee0);
            plain.filter(|plain| "()*+/:;=[]^".contains(*plain)).unwrap_or(first)
        }
        _ => first,
    };
    (Kind::Sign(sign), first.len_utf8())
}
