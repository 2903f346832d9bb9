//! `{"variables": [...], "terms": [["coefficient", [exponents]], ...]}`, a term at a time.
//!
//! A JSON library would hold the terms, or lose the place of an error in them.

use eliminant_certificates::limits::VARIABLES;

use super::parser::Parser;
use super::sum::{Power, Sum};
use super::{refuse, run};
use crate::base::Result;

/// Whether an object has a certificate's fields, in whatever order they were saved.
pub fn is_certificate(text: &[u8]) -> bool {
    let start = &text[..text.len().min(256)];
    text.starts_with(b"{")
        && [&b"\"eliminant-certificate\""[..], b"\"certificate\": {", b"\"certificate\":{"]
            .iter()
            .any(|mark| start.windows(mark.len()).any(|window| window == *mark))
}

impl<'m> Parser<'_, 'm> {
    /// Reads the object, which is all that the file holds, so its variables are numbered in order.
    pub(super) fn json(&mut self) -> Result<Sum<'m>> {
        let (mut columns, mut terms) = (None, None);
        self.cursor.expect(b'{')?;
        loop {
            let key = self.string()?;
            self.cursor.expect(b':')?;
            match (&key[..], &columns, &terms) {
                (b"variables", None, _) => columns = Some(self.names_of_columns()?),
                (b"terms", _, None) => terms = Some(self.terms(columns)?),
                (b"variables" | b"terms", ..) => return refuse("this field is given twice"),
                _ => self.skip_value()?,
            }
            if !self.cursor.eat(b',') || self.cursor.peek() == b'}' {
                break;
            }
        }
        self.cursor.expect(b'}')?;
        match (columns, terms) {
            (Some(count), Some((sum, width))) if width.is_none_or(|width| width == count) => {
                Ok(sum)
            }
            (Some(_), Some(_)) => refuse("the terms do not have one exponent for each variable"),
            _ => refuse("a polynomial in JSON has the fields \"variables\" and \"terms\""),
        }
    }

    /// Opens a list if `is_first`, and tells whether it has another item.
    #[inline]
    fn has_item(&mut self, is_first: &mut bool) -> Result<bool> {
        if std::mem::take(is_first) {
            self.cursor.expect(b'[')?;
            return Ok(!self.cursor.eat(b']'));
        }
        if self.cursor.eat(b',') && self.cursor.peek() != b']' {
            Ok(true)
        } else {
            self.cursor.expect(b']').map(|()| false)
        }
    }

    fn names_of_columns(&mut self) -> Result<usize> {
        let (mut columns, mut is_first) = (Vec::new(), true);
        while self.has_item(&mut is_first)? {
            let name = self.string()?;
            self.variables.add_column(&name, &mut columns)?;
        }
        Ok(columns.len())
    }

    /// The terms, and how many exponents each has.
    fn terms(&mut self, mut width: Option<usize>) -> Result<(Sum<'m>, Option<usize>)> {
        let (mut sum, mut powers, mut is_first) =
            (Sum::new(self.meter)?, Vec::<Power>::new(), true);
        while self.has_item(&mut is_first)? {
            self.cursor.expect(b'[')?;
            let is_quoted = self.cursor.eat(b'"');
            self.cursor.peek();
            let coefficient = self.coefficient()?;
            if is_quoted {
                self.cursor.expect(b'"')?;
            }
            self.cursor.expect(b',')?;
            powers.clear();
            let mut is_first = true;
            while powers.len() <= VARIABLES && self.has_item(&mut is_first)? {
                self.cursor.peek();
                powers.push((powers.len(), self.exponent()?));
            }
            let (found, expected) = (powers.len(), *width.get_or_insert(powers.len()));
            if found != expected {
                return refuse(format!("this term has {found} exponents instead of {expected}"));
            }
            self.cursor.expect(b']')?;
            sum.push(coefficient, &powers, found)?;
        }
        Ok((sum, width))
    }

    /// A string, of which only the start is kept. Its escapes stay as they are.
    fn string(&mut self) -> Result<Vec<u8>> {
        self.cursor.expect(b'"')?;
        let mut kept = Vec::new();
        loop {
            let rest = self.cursor.window();
            let length = match rest {
                [b'"', ..] => break,
                [b'\\', _, ..] => 2,
                [] | [b'\\'] | [b'\n', ..] => return self.cursor.expected("`\"`"),
                _ => run(rest, |byte| !b"\"\\\n".contains(byte)),
            };
            kept.extend(&rest[..length.min(256 - kept.len())]);
            self.cursor.accept(length);
        }
        self.cursor.accept(1);
        Ok(kept)
    }

    fn skip_value(&mut self) -> Result<()> {
        let mut depth = 0u64;
        loop {
            match self.cursor.peek() {
                b',' | b'}' | b']' if depth == 0 => return Ok(()),
                b'"' => drop(self.string()?),
                super::spacing::END => return self.cursor.expected("`}`"),
                byte => {
                    depth += u64::from(matches!(byte, b'{' | b'['));
                    depth -= u64::from(matches!(byte, b'}' | b']'));
                    self.cursor.accept(1);
                }
            }
        }
    }
}
