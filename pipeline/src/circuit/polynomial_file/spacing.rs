//! What stands between the symbols and means nothing: blanks, comments and LaTeX's layout.

use super::cursor::Cursor;
use super::{first_line, listed, run};

/// What [`Cursor::peek`] gives at the end of the text, which has no such byte.
pub const END: u8 = 0;

const LAYOUT: &str = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr \
    quad qquad nonumber notag displaystyle textstyle allowbreak displaybreak allowdisplaybreaks \
    newline linebreak noindent small footnotesize scriptsize tiny text mathit mathrm";
const LAYOUT_WITH_ARGUMENT: &str =
    "begin end label tag hspace vspace phantom hphantom documentclass usepackage";

/// The bytes that may start something to skip.
const MAY_SKIP: [bool; 256] = {
    let (mut table, bytes, mut i) = ([false; 256], b" \t\n\x0b\x0c\x1b&$~#%/-({\\>`", 0);
    while i < bytes.len() {
        table[bytes[i] as usize] = true;
        i += 1;
    }
    table
};

impl Cursor<'_> {
    /// Moves to the next byte that means something, and returns it.
    #[inline]
    pub fn peek(&mut self) -> u8 {
        match *self.rest() {
            [byte, ..] if !MAY_SKIP[usize::from(byte)] => byte,
            [b' ', byte, ..] if !MAY_SKIP[usize::from(byte)] => {
                self.skip(1);
                byte
            }
            _ => self.peek_past_spacing(),
        }
    }

    fn peek_past_spacing(&mut self) -> u8 {
        while self.complaint.is_none() {
            let starts_line = self.line_ends > 0;
            let is_apart = starts_line || self.between_statements;
            let rest = self.window();
            match *rest {
                [] => break,
                [b'\n', ..] => {
                    self.skip(1);
                    self.line_ends = self.line_ends.saturating_add(1);
                }
                [b' ' | b'\t' | 0x0b | 0x0c | b'&' | b'$' | b'~', ..] => self.skip(1),
                // A prompt, or the mark of a line that Mathematica has wrapped.
                [b'>', ..] if starts_line => self.skip(1),
                [b'`', b'`', b'`', ..] if starts_line => {
                    let language = run(&rest[3..], u8::is_ascii_alphanumeric);
                    self.skip(3 + language);
                }
                [b'{', b'}', ..] => self.skip(2),
                // A terminal's colours, in a saved session.
                [0x1b, b'[', ..] => {
                    let end = 2 + run(&rest[2..], |byte| matches!(byte, b'0'..=b'9' | b';'));
                    if rest.get(end) != Some(&b'm') {
                        return 0x1b;
                    }
                    self.skip(end + 1);
                }
                [b'(', b'*', ..] => self.skip_comment(b"(*", b"*)"),
                [b'/', b'*', ..] => self.skip_comment(b"/*", b"*/"),
                [b'-', b'*', ..] => self.skip_comment(b"-*", b"*-"),
                [b'-', b'-', next, ..]
                    if !matches!(next, b' ' | b'-' | b'\n') && is_formula(&rest[2..]) =>
                {
                    return b'-';
                }
                [b'/', b'/', ..] | [b'-', b'-', ..] if !is_apart && is_formula(&rest[2..]) => {
                    self.complain_of_operator();
                }
                // Maple's abbreviations are %1, %2, …
                [b'%', b'0'..=b'9', ..] if is_formula(&rest[1..]) => self.complain_of_operator(),
                [b'#' | b'%', ..] | [b'/', b'/', ..] | [b'-', b'-', ..] => self.skip_line(),
                [b'\\', ..] => {
                    let Some(length) = layout(rest) else { return b'\\' };
                    let (opens, closes) =
                        (rest.starts_with(b"\\begin"), rest.starts_with(b"\\end"));
                    self.environments = self.environments.saturating_add(opens.into());
                    self.environments = self.environments.saturating_sub(closes.into());
                    self.skip(length);
                }
                [byte, ..] => return byte,
            }
        }
        END
    }

    fn complain_of_operator(&mut self) {
        self.complaint = Some(format!(
            "{} may be a comment or a part of the polynomial; start a comment with `#`",
            super::quote(self.rest())
        ));
    }

    fn skip_comment(&mut self, open: &[u8; 2], close: &[u8; 2]) {
        let mut depth = 1u64;
        self.skip(2);
        while depth > 0 {
            let rest = self.rest();
            if rest.is_empty() {
                let close = String::from_utf8_lossy(close);
                self.complaint =
                    Some(format!("the file ends in a comment that no `{close}` closes"));
                return;
            }
            // Only Mathematica's comments nest.
            let (opens, closes) =
                (open == b"(*" && rest.starts_with(open), rest.starts_with(close));
            depth = depth + u64::from(opens) - u64::from(closes);
            self.skip(if opens || closes { 2 } else { 1 });
        }
    }
}

/// Whether the rest of the line reads as mathematics rather than as words.
fn is_formula(text: &[u8]) -> bool {
    let line = first_line(&text[..text.len().min(200)]);
    let is_word = |word: &[u8]| word.len() > 1 && !listed("Subscript Power Times Rational", word);
    line.iter().any(u8::is_ascii_digit) && !line.split(|b| !b.is_ascii_alphabetic()).any(is_word)
}

/// The length of the LaTeX command at the start, if it only affects the layout.
fn layout(text: &[u8]) -> Option<usize> {
    let name = &text[1..][..run(&text[1..], u8::is_ascii_alphabetic)];
    let mut length = 1 + name.len();
    let rest = &text[length..];
    match (name, rest) {
        ([], [b'\\', after @ ..]) => {
            // As in \\[2pt]; any other bracket belongs to the polynomial.
            let space = group(after, b'[', b']');
            let is_space = space > 4 && listed("pt ex em mm cm", &after[space - 3..space - 1]);
            Some(2 + if is_space { space } else { 0 })
        }
        ([], [b',' | b';' | b':' | b'!' | b' ' | b'(' | b')' | b'[' | b']', ..]) => Some(2),
        // The brace that follows groups.
        ([], [b'{' | b'}', ..]) => Some(1),
        (b"left" | b"right", [b'.', ..]) => Some(length + 1),
        _ if listed(LAYOUT, name) => Some(length),
        _ if listed(LAYOUT_WITH_ARGUMENT, name) => {
            length += group(rest, b'[', b']');
            let argument = &text[length..][..group(&text[length..], b'{', b'}')];
            length += argument.len();
            if name == b"begin" && listed("{array} {alignat} {alignat*} {alignedat}", argument) {
                length += group(&text[length..], b'{', b'}');
            }
            (!argument.is_empty()).then_some(length)
        }
        _ => None,
    }
}

/// The length of the bracketed group at the start, or 0.
fn group(text: &[u8], open: u8, close: u8) -> usize {
    if text.first() != Some(&open) {
        return 0;
    }
    let mut depth = 0;
    let end = text.iter().take(200).position(|&byte| {
        depth += i32::from(byte == open) - i32::from(byte == close);
        depth == 0
    });
    end.map_or(0, |end| end + 1)
}
