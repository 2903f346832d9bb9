//! What surrounds a polynomial in a file: titles, prompts, declarations and the name it is given.
//!
//! These look at the start of a statement, and take nothing. Whatever they do not recognise is
//! parsed as an expression, so text is skipped only when it cannot be a part of one.

use super::primary::function;
use super::variable::{mentions, spelling};
use super::{first_line, listed, run, word};

/// The words that start a statement without a value.
const KEYWORDS: &str = "import from ring setring kill LIB option restart with use needsPackage \
    Clear ClearAll var symbols print lprint Print toString quit exit del";
/// The functions whose value is a ring or its variables.
const DECLARERS: &str = "symbols var ring PolynomialRing IndexedBase gens objgens";

/// The length of a session's prompt, or 0. An input whose output follows is skipped with it.
pub fn prompt(text: &[u8]) -> usize {
    if text.starts_with(b"sage:") {
        return 5;
    }
    for (input, colon, output, equals) in
        [(&b"In["[..], &b"]:="[..], &b"\nOut["[..], &b"]"[..]), (b"i", b" :", b"\no", b" =")]
    {
        let Some(rest) = text.strip_prefix(input) else { continue };
        let (number, rest) = rest.split_at(run(rest, u8::is_ascii_digit));
        if !number.is_empty() && rest.starts_with(colon) && !rest.starts_with(b" :=") {
            let label = [output, number, equals].concat();
            let answer = text.windows(label.len()).position(|window| window == label);
            // An assignment is kept, for later statements may use its name.
            let is_kept = target(rest[colon.len()..].trim_ascii_start(), 0).is_some();
            return answer.filter(|_| !is_kept).unwrap_or(text.len() - rest.len() + colon.len());
        }
    }
    0
}

/// Whether this is Macaulay2's line with the type of an output, such as `o2 : R`.
pub fn is_type_of_output(text: &[u8]) -> bool {
    let Some(rest) = text.strip_prefix(b"o") else { return false };
    let digits = run(rest, u8::is_ascii_digit);
    digits > 0 && rest[digits..].starts_with(b" : ")
}

/// Whether a line is words about the polynomial rather than a part of it.
pub fn is_title(line: &[u8]) -> bool {
    let line = line.trim_ascii();
    if !line.is_empty() && line.iter().all(|byte| b"=*_,;".contains(byte)) {
        return true;
    }
    let has = |bytes: &[u8]| line.iter().any(|byte| bytes.contains(byte));
    let adds = line.windows(3).any(|three| three == b" + ");
    if adds || has(b"*^") || line.last().is_none_or(|last| b"+-=([{".contains(last)) {
        return false;
    }
    let before_equals = &line[..run(line, |&byte| byte != b'=')];
    let words = before_equals.split(|&byte| !byte.is_ascii_alphabetic() && byte.is_ascii());
    let is_plain = |word: &&[u8]| {
        word.len() > 2
            && function(word).is_none()
            && !listed("Subscript Out poly frac dfrac tfrac cdot times left right", word)
    };
    let words = words.filter(is_plain).count();
    let is_edge = |ends: Option<[u64; 2]>| ends.is_none_or(|[i, j]| i != j);
    if mentions(line).iter().any(|(_, found)| is_edge(found.ends)) {
        return words > 1 && !has(b"+-=");
    }
    if has(b"=") { words > 1 } else { words > 0 || matches!(line, [b'K' | b'W', ..]) }
}

/// The left side of an assignment, with its sign.
pub struct Target<'t> {
    pub name: &'t [u8],
    /// `+` or `-`, in `+=` and `-=`.
    pub update: Option<u8>,
    pub length: usize,
}

/// What stands before the `=` or `:=` at the start of a statement, if it is not mathematics.
fn left_side(text: &[u8]) -> Option<Target<'_>> {
    let mut depth = 0;
    for (at, &byte) in text.iter().enumerate() {
        let (update, sign) = match (byte, text.get(at + 1)) {
            (b'=', Some(b'=')) => return None,
            (b'=', _) if depth == 0 => (None, 1),
            (b':', Some(b'=')) if depth == 0 => (None, 2),
            (b'+' | b'-', Some(b'=')) if depth == 0 => (Some(byte), 2),
            (b'(' | b'[' | b'{', _) => {
                depth += 1;
                continue;
            }
            (b')' | b']' | b'}', _) => {
                depth -= 1;
                continue;
            }
            (b'\n', _) if depth == 0 && !text[..at].trim_ascii_end().ends_with(b",") => {
                let next = text[at..].iter().find(|byte| !b" \t\n&".contains(byte));
                (next == Some(&b'=')).then_some(())?;
                continue;
            }
            (b'+' | b'-' | b'*' | b'^' | b';' | b':' | b'#' | b'"', _) if depth <= 0 => {
                return None;
            }
            // As in p_{K_{33}+1}.
            (b'+' | b'-' | b'*' | b'^', _) if !text[..at].contains(&b'{') => return None,
            _ => continue,
        };
        let name = text[..at].trim_ascii_end();
        let name = name.strip_suffix(b"&").unwrap_or(name).trim_ascii_end();
        return Some(Target { name, update, length: at + sign });
    }
    None
}

/// The name that the statement assigns to. `letter` is that of the variables, if it is known.
pub fn target(text: &[u8], letter: u8) -> Option<Target<'_>> {
    let mut found = left_side(text)?;
    found.name = found.name.strip_prefix(b"poly ").unwrap_or(found.name).trim_ascii_start();
    let head = word(found.name);
    let is_mathematics = match spelling(found.name) {
        Some(variable) if variable.letter == b'x' || variable.letter == letter => true,
        // Such as p12, but not d12 d13.
        Some(variable) => variable.length < found.name.len() && variable.letter != b'p',
        None => {
            function(head).is_some() && head.len() > 1 && head.len() < found.name.len()
                || matches!(found.name, [b'(' | b'[' | b'{' | b'1'..=b'9', ..])
                || found.name.starts_with(b"\\frac")
        }
    };
    // In 0 = …, nothing follows the digit.
    (!is_mathematics && (head != b"0" || found.name == b"0")).then_some(found)
}

/// Whether the statement only sets up a session: it imports, declares variables, or prints.
pub fn is_declaration(text: &[u8]) -> bool {
    let Some(left) = left_side(text) else {
        let called = last_of_path(text);
        return listed(KEYWORDS, word(text))
            || listed("symbols var inject_variables setrecursionlimit", called);
    };
    if left.name == b"short" || text.starts_with(b"ring ") {
        return true;
    }
    let right = text[left.length..].trim_ascii_start();
    let (called, after) = (last_of_path(right), &right[word(right).len()..]);
    let variables = mentions(left.name);
    let others = left.name.len() - variables.iter().map(|(name, _)| name.len()).sum::<usize>();
    let is_unpacking = variables.len() > 1
        && left.name.iter().filter(|byte| b",()[] \t\n".contains(byte)).count() == others
        && right.first().is_some_and(u8::is_ascii_alphabetic)
        && spelling(right).is_none();
    let is_one_variable = variables.len() == 1 && others == 0;
    listed(DECLARERS, called)
        || is_unpacking
        || is_one_variable && (called == b"Symbol" || after.starts_with(b"[0]"))
        || listed("QQ ZZ RR CC", word(right)) && after.trim_ascii_start().starts_with(b"[")
        // Macaulay2 prints a ring by its name.
        || matches!(left.name, [b'o', b'0'..=b'9', ..])
            && matches!(first_line(right).trim_ascii_end(), [b'A'..=b'Z'])
        || text.starts_with(b"p = promote(p, R)")
}

/// The last name of `a.b.c`.
fn last_of_path(mut text: &[u8]) -> &[u8] {
    while let Some(rest) = text[word(text).len()..].strip_prefix(b".") {
        text = rest;
    }
    word(text)
}

/// The length of a declaration, or the offset at which it stops looking like one.
pub fn declaration_length(text: &[u8], is_all: bool) -> Result<usize, usize> {
    let imports = listed("import from", word(text));
    let (mut depth, mut quote) = (0u32, None);
    for (at, &byte) in text.iter().enumerate() {
        match (byte, quote) {
            (_, Some(mark)) => quote = (byte != mark).then_some(mark),
            (b'"' | b'\'', _) => quote = Some(byte),
            (b'(' | b'[' | b'{', _) => depth += 1,
            (b')' | b']' | b'}', _) => depth = depth.checked_sub(1).ok_or(at)?,
            _ if depth > 0 => {}
            (b';' | b'#', _) => return Ok(at),
            (b':', _) if text.get(at + 1) != Some(&b'=') => return Ok(at),
            (b'/' | b'-', _) if text.get(at + 1) == Some(&byte) => return Ok(at),
            (b'\n', _) if !matches!(text[..at].trim_ascii_end(), [.., b',' | b'=']) => {
                return Ok(at);
            }
            (b'*', _) if imports => {}
            (b'+' | b'-' | b'*' | b'^', _) => return Err(at),
            _ => {}
        }
    }
    if is_all && depth == 0 && quote.is_none() { Ok(text.len()) } else { Err(text.len()) }
}
