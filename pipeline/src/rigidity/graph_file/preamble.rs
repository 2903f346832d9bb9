//! What stands around the edges in a list or a table: comments, a title, a header.

use super::edges::label;
use super::table::{Body, names_ends};
use super::{lines, list};
use crate::base::Result;
use crate::base::table::{ERRORS, is_digits};
use crate::base::text::{Text, quote};

/// What programs write in a cell for which they have no number.
const NO_VALUE: [&str; 5] = ["nan", "inf", "infinity", "null", "none"];

/// The text with spaces in place of its comments, so that offsets stay true.
pub(super) fn blank_comments(content: &str) -> String {
    const COMMENTS: [(&str, &str); 4] = [("#", "\n"), ("%", "\n"), ("//", "\n"), ("(*", "*)")];
    let mut source = String::with_capacity(content.len());
    let (mut rest, mut quoted) = (content, None);
    while let Some(c) = rest.chars().next() {
        let comment = COMMENTS.iter().find(|(open, _)| quoted.is_none() && rest.starts_with(open));
        if let Some(&(_, close)) = comment.filter(|_| !starts_with_no_value(rest)) {
            let length = rest.find(close).map_or(rest.len(), |end| end + close.len());
            source.extend(rest[..length].bytes().map(|b| if b == b'\n' { '\n' } else { ' ' }));
            rest = &rest[length..];
            continue;
        }
        if c == '\n' || quoted == Some(c) {
            quoted = None;
        } else if quoted.is_none() && matches!(c, '"' | '\'') {
            quoted = Some(c);
        }
        source.push(c);
        rest = &rest[c.len_utf8()..];
    }
    source
}

fn starts_with_no_value(text: &str) -> bool {
    NO_VALUE.iter().chain(&ERRORS).any(|mark| {
        let Some((word, rest)) = text.split_at_checked(mark.len()) else { return false };
        word.eq_ignore_ascii_case(mark) && !rest.starts_with(char::is_alphabetic)
    })
}

pub(super) fn skip<'a>(source: &'a str, text: &Text) -> Result<Body<'a>> {
    let is_rule = |line: &str| line.chars().all(|c| "-=_*|+:,;\" \t".contains(c));
    let is_units = |line: &str| {
        line.starts_with(['-', '(', '[', ',', ';', '\t']) && !line.contains(char::is_numeric)
    };
    let mut header = None;
    for (start, line) in lines(source, 0) {
        if is_title(line) {
            header = Some((start, line));
            // Below such a header, rows may start with words.
            if names_ends(line)
                && let Some((start, _)) =
                    lines(source, start).skip(1).find(|(_, l)| !is_rule(l) && !is_units(l))
                && source[start..].lines().next().is_some_and(|row| row.contains(char::is_numeric))
            {
                return Ok(Body { start, header: Some(line) });
            }
        } else if !is_rule(line) {
            return Ok(Body { start, header: header.map(|(_, line)| line) });
        }
    }
    let (offset, line) = header.ok_or_else(|| text.fault("there are no edges"))?;
    let why = "is not an edge, nor is any line above it; vertex labels are non-negative integers";
    Err(text.fault_at(offset, format!("{} {why}, as in `1 2`", quote(line))))
}

/// Whether a line is words. A mistyped edge such as `1 l` is not, so that it is never skipped.
pub(super) fn is_title(line: &str) -> bool {
    let letters = |text: &str| text.chars().filter(|c| c.is_alphabetic()).count();
    if letters(line) == 0 || list::recognises(line) {
        return false;
    }
    // A row of a table with a number for either end is an edge, however bad its other end is.
    let is_row = [',', ';', '\t', '|'].into_iter().any(|separator| {
        let mut ends = line.split(separator).take(2);
        line.contains(separator) && ends.any(|cell| is_digits(cell.trim_matches([' ', '"'])))
    });
    if is_row || line.split_whitespace().take(2).any(starts_with_no_value) {
        return false;
    }
    let separates = |c: char| c.is_whitespace() || ",;|\"'".contains(c);
    let mut words = line.split(separates).filter(|word| !word.is_empty());
    match (words.next().unwrap_or(""), words.next()) {
        (first, second) if label(first).is_ok() => second
            .is_some_and(|second| letters(second) > 2 && second.starts_with(char::is_alphabetic)),
        (first, _) if first.starts_with(|c: char| c.is_ascii_digit()) => letters(first) > 2,
        (first, Some(second)) if is_digits(second) => letters(line) > 2 && !first.starts_with('-'),
        _ => true,
    }
}
