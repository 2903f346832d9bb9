//! The many spellings of the variable of an edge.

use eliminant_certificates::limits::VARIABLES;

use super::{limit, quote, refuse, run, word};
use crate::base::Result;
use crate::rigidity::{Edge, Vertex};

/// A letter with two labels, or with one of several digits.
#[derive(Clone, Copy)]
pub struct Spelling {
    pub letter: u8,
    /// `None` if the digits can be split in several ways.
    pub ends: Option<[Vertex; 2]>,
    pub length: usize,
}

/// The variable at the start of the text, if there is one.
#[inline]
pub fn spelling(text: &[u8]) -> Option<Spelling> {
    let digits = |letter, i: u8, j: u8, length| {
        Some(Spelling { letter, ends: Some([(i - b'0').into(), (j - b'0').into()]), length })
    };
    match *text {
        [letter @ b'a'..=b'z', i @ b'0'..=b'9', b'_', j @ b'0'..=b'9', b'*' | b'^' | b' ', ..] => {
            digits(letter, i, j, 4)
        }
        _ => match text.strip_prefix(b"Subscript[") {
            Some(&[x @ b'a'..=b'z', b',', b' ', i @ b'0'..=b'9', b',', b' ', j, b']', ..])
                if j.is_ascii_digit() =>
            {
                digits(x, i, j, 18)
            }
            _ => any_spelling(text),
        },
    }
}

fn any_spelling(text: &[u8]) -> Option<Spelling> {
    let blanks = |at: usize| at + run(&text[at..], u8::is_ascii_whitespace);
    let (letter, start, open) = if text.starts_with(b"Subscript[") {
        let letter = blanks(10);
        let comma = blanks((letter + 1).min(text.len()));
        (text.get(comma) == Some(&b',')).then_some(())?;
        (text[letter], comma + 1, u32::from(b']'))
    } else {
        (*text.first()?, 1, 0)
    };
    letter.is_ascii_alphabetic().then_some(())?;
    labels(text, letter, start, open)
}

/// Reads labels from the offset `at`. `open` has a byte for each bracket that is still to close.
fn labels(text: &[u8], letter: u8, mut at: usize, mut open: u32) -> Option<Spelling> {
    let (mut found, mut count, mut digits) = ([0; 2], 0, 0);
    loop {
        let byte = text.get(at).copied().unwrap_or(0);
        match byte {
            b'0'..=b'9' => {
                let (label, start) = (found.get_mut(count)?, at);
                while let Some(digit @ b'0'..=b'9') = text.get(at) {
                    *label = Vertex::checked_mul(*label, 10)?.checked_add((digit - b'0').into())?;
                    at += 1;
                }
                (count, digits) = (count + 1, at - start);
                continue;
            }
            b'_' if count < 2 => {}
            b'(' | b'[' | b'{' if (open != 0 || count == 0) && open < 1 << 24 => {
                open = open << 8 | u32::from(closing(byte));
            }
            b')' | b']' | b'}' if open != 0 => {
                (open as u8 == byte).then_some(())?;
                open >>= 8;
                if open == 0 {
                    at += 1;
                    // As in x(1)(2), but not in x(12)(2 + …).
                    let rest = &text[at..];
                    let label = run(rest.get(1..).unwrap_or_default(), u8::is_ascii_digit);
                    let follows = count == 1 && byte != b'}' && label > 0;
                    if !(follows && closing(rest[0]) == byte && rest.get(label + 1) == Some(&byte))
                    {
                        break;
                    }
                    open = byte.into();
                }
            }
            b',' | b' ' | b'\t' | b'\n' | b'\\' if open != 0 => {}
            _ if open != 0 || !text[at - 1].is_ascii_digit() => return None,
            // Only the next variable may follow without a break, as in x12x13.
            _ if !word(&text[at..]).is_empty() && byte != letter => return None,
            _ => break,
        }
        at += 1;
    }
    let ends = match (count, digits) {
        (2, _) => Some(found),
        (1, 2) => Some([found[0] / 10, found[0] % 10]),
        (1, 3..) => None,
        _ => return None,
    };
    Some(Spelling { letter, ends, length: at })
}

/// The bracket that closes this one. A quotation mark closes itself.
#[inline]
pub fn closing(bracket: u8) -> u8 {
    match bracket {
        b'(' => b')',
        b'[' => b']',
        b'{' => b'}',
        other => other,
    }
}

/// Every variable that stands as a word of its own in the text, with its spelling.
pub fn mentions(text: &[u8]) -> Vec<(&[u8], Spelling)> {
    let (mut found, mut at) = (Vec::new(), 0);
    while at < text.len() {
        let rest = &text[at..];
        at += match spelling(rest) {
            Some(spelling) => {
                found.push((&rest[..spelling.length], spelling));
                spelling.length
            }
            None => run(rest, u8::is_ascii_alphabetic).max(1),
        };
    }
    found
}

/// The variables of a file, numbered as they are met.
#[derive(Default)]
pub struct Variables {
    /// The letter that they share; 0 before the first.
    pub letter: u8,
    pub edges: Vec<Edge>,
    sorted: Vec<(Edge, usize)>,
    /// For small labels, one more than the number.
    table: [[u16; 32]; 32],
}

impl Variables {
    /// The number of a variable, which is spelled at the start of `text`.
    #[inline]
    pub fn index(&mut self, spelling: Spelling, text: &[u8]) -> Result<usize> {
        if let Some([i @ 0..32, j @ 0..32]) = spelling.ends
            && spelling.letter == self.letter
            && let Some(index) = self.table[i as usize][j as usize].checked_sub(1)
        {
            return Ok(index.into());
        }
        self.search(spelling, &text[..spelling.length])
    }

    fn search(&mut self, spelling: Spelling, text: &[u8]) -> Result<usize> {
        let letter = char::from(spelling.letter);
        let Some([i, j]) = spelling.ends else {
            return refuse(format!(
                "{} is ambiguous: with three or more digits, separate the two vertices, \
                 as in {letter}1_10 or {letter}[1,10]",
                quote(text)
            ));
        };
        if self.letter != 0 && self.letter != spelling.letter {
            return refuse(format!(
                "{} has another letter than the variables before it, which have `{}`; \
                 use one letter throughout",
                quote(text),
                char::from(self.letter)
            ));
        }
        let Some(edge) = Edge::new(i, j) else {
            return refuse(format!("{} joins vertex {i} to itself, so it is no edge", quote(text)));
        };
        self.letter = spelling.letter;
        let place = self.sorted.partition_point(|&(other, _)| other < edge);
        if self.sorted.get(place).is_none_or(|&(other, _)| other != edge) {
            if self.edges.len() == VARIABLES {
                return limit(format!("more than {VARIABLES} variables, the limit"));
            }
            self.sorted.insert(place, (edge, self.edges.len()));
            self.edges.push(edge);
        }
        let index = self.sorted[place].1;
        if i < 32 && j < 32 {
            self.table[i as usize][j as usize] = index as u16 + 1;
        }
        Ok(index)
    }

    /// Appends the variable of this name to the columns of a table.
    pub fn add_column(&mut self, name: &[u8], columns: &mut Vec<usize>) -> Result<()> {
        let Some(spelling) = spelling(name).filter(|found| found.length == name.len()) else {
            return unknown(name);
        };
        let index = self.index(spelling, name)?;
        if columns.contains(&index) {
            return refuse(format!("the variable {} is listed twice", quote(name)));
        }
        columns.push(index);
        Ok(())
    }
}

pub fn unknown<T>(name: &[u8]) -> Result<T> {
    refuse(format!(
        "{} is not the variable of an edge, such as x1_2, x12 or x[1,2], \
         and has not been given a value",
        quote(name)
    ))
}
