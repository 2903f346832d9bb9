//! Polynomials as tables of coefficients and exponents: the `terms` text, and Python's forms.

use eliminant_certificates::{self as format, Polynomial};

use super::number::{Ratio, small};
use super::parser::Parser;
use super::spacing::END;
use super::sum::{Power, Sum, exponent_limit};
use super::variable::{mentions, spelling};
use super::{first_line, refuse, run};
use crate::algebra::export::{Format, export};
use crate::base::Result;

/// A spreadsheet may have saved the table.
fn is_separator(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t' | b',' | b';' | b'"')
}

fn is_header(line: &[u8]) -> bool {
    let names = mentions(line);
    let length: usize = names.iter().map(|(name, _)| name.len()).sum();
    let separators = |text: &[u8]| text.iter().filter(|byte| is_separator(byte)).count();
    let inside: usize = names.iter().map(|(name, _)| separators(name)).sum();
    !names.is_empty() && length + separators(line) - inside == line.len()
}

fn is_row(line: &[u8]) -> bool {
    let mut fields = line.split(is_separator).filter(|field| !field.is_empty());
    let is_number = |field: &[u8]| {
        field.iter().any(u8::is_ascii_digit)
            && field.iter().all(|b| b"0123456789+-./eE".contains(b))
    };
    // A very long coefficient may fill the window.
    (fields.clone().count() > 1 || line.len() > 4096) && fields.all(is_number)
}

/// Whether the text starts with a line of variables and a line of numbers.
pub fn starts_table(text: &[u8]) -> bool {
    let is_content = |line: &&[u8]| !line.iter().all(is_separator) && !line.starts_with(b"#");
    let mut lines = text.split(|&byte| byte == b'\n').filter(is_content);
    is_header(first_line(text)) && lines.nth(1).is_some_and(is_row)
}

/// Whether the text starts with a table in Python's triple quotes.
pub fn starts_string(text: &[u8], mark: u8) -> bool {
    text.strip_prefix(&[mark; 3])
        .map(<[u8]>::trim_ascii_start)
        .is_some_and(|text| starts_table(text) || is_row(first_line(text)))
}

/// Whether this follows the brace that opens a JSON object.
pub fn starts_key(text: &[u8]) -> bool {
    text.trim_ascii_start().starts_with(b"\"")
}

/// Whether the text starts like `{(2, 0, 1): …` or `R({(2, 0, 1): …`.
pub fn starts_dictionary(text: &[u8]) -> bool {
    let Some(rest) = text.strip_prefix(b"R(").unwrap_or(text).strip_prefix(b"{") else {
        return false;
    };
    let Some(rest) = rest.trim_ascii_start().strip_prefix(b"(") else { return false };
    rest[run(rest, |byte| b"0123456789, ".contains(byte))..].starts_with(b"):")
}

impl<'m> Parser<'_, 'm> {
    fn columns(&mut self) -> Result<Vec<usize>> {
        if self.declared.is_empty() {
            return refuse("this table has no header, and no variables are declared before it");
        }
        let mut columns = Vec::new();
        for name in &self.declared {
            self.variables.add_column(name, &mut columns)?;
        }
        Ok(columns)
    }

    fn header(&mut self) -> Result<Vec<usize>> {
        let mut columns = Vec::new();
        loop {
            self.skip_separators();
            let rest = self.cursor.window();
            let Some(found) = spelling(rest) else { return Ok(columns) };
            self.variables.add_column(&rest[..found.length], &mut columns)?;
            self.cursor.accept(found.length);
        }
    }

    /// Stops at the quotes that close a string.
    #[inline]
    fn skip_separators(&mut self) -> usize {
        let rest = self.cursor.window();
        let mut length = 0;
        while rest.get(length).is_some_and(is_separator) && !rest[length..].starts_with(b"\"\"\"") {
            length += 1;
        }
        self.cursor.skip(length);
        length
    }

    /// Reads rows up to the end of the file, or past three of the quotation marks given.
    pub(super) fn table(&mut self, quote: Option<u8>) -> Result<Sum<'m>> {
        self.cursor.peek();
        let has_header = is_header(first_line(self.cursor.window()));
        let columns = if has_header { self.header()? } else { self.columns()? };
        let mut powers: Vec<Power> = columns.iter().map(|&index| (index, 0)).collect();
        let mut sum = Sum::new(self.meter)?;
        loop {
            let next = self.cursor.peek();
            if quote.is_some_and(|mark| self.cursor.rest().starts_with(&[mark; 3])) {
                self.cursor.accept(3);
                return Ok(sum);
            }
            match next {
                END if quote.is_none() => return Ok(sum),
                END => return self.cursor.expected("the next row"),
                _ if self.skip_separators() > 0 => continue,
                _ => {}
            }
            let coefficient = self.coefficient()?;
            for (done, power) in powers.iter_mut().enumerate() {
                power.1 = match *self.cursor.rest() {
                    [b' ', digit @ b'0'..=b'9', b' ' | b'\n', ..] => {
                        self.cursor.skip(2);
                        (digit - b'0').into()
                    }
                    _ => {
                        if self.skip_separators() == 0
                            || run(self.cursor.rest(), u8::is_ascii_digit) == 0
                        {
                            let what = format!("exponent {} of {}", done + 1, columns.len());
                            return self.cursor.expected(&what);
                        }
                        self.exponent()?
                    }
                };
            }
            self.skip_separators();
            if !matches!(self.cursor.rest(), [] | [b'\n' | b'#' | b'"' | b'\'', ..]) {
                let what = format!("the end of the row after {} exponents", columns.len());
                return self.cursor.expected(&what);
            }
            sum.push(coefficient, &powers, self.variables.edges.len())?;
        }
    }

    /// A number with its sign, or a fraction, without a blank.
    #[inline]
    pub(super) fn coefficient(&mut self) -> Result<Ratio> {
        let sign = self.cursor.rest().first().copied();
        if let Some(b'+' | b'-') = sign {
            self.cursor.accept(1);
        }
        let mut value = self.cursor.number()?;
        if sign == Some(b'-') {
            value.negate();
        }
        if self.cursor.rest().starts_with(b"/") {
            self.cursor.accept(1);
            value.multiply(&self.cursor.number()?.inverse()?)?;
        }
        Ok(value)
    }

    #[inline]
    pub(super) fn exponent(&mut self) -> Result<u32> {
        match small(self.cursor.rest()) {
            Some((exponent @ 0..=0xffff, length)) => {
                self.cursor.accept(length);
                Ok(exponent as u32)
            }
            _ if self.cursor.rest().first().is_some_and(u8::is_ascii_digit) => {
                Err(exponent_limit())
            }
            _ => self.cursor.expected("an exponent"),
        }
    }

    /// Python's dictionary from exponents to coefficients, in the variables declared before it.
    pub(super) fn dictionary(&mut self) -> Result<Sum<'m>> {
        let mut powers: Vec<Power> = self.columns()?.iter().map(|&i| (i, 0)).collect();
        let is_call = self.cursor.eat(b'R') && self.cursor.eat(b'(');
        self.cursor.expect(b'{')?;
        let mut sum = Sum::new(self.meter)?;
        let mut rows = 0;
        while self.cursor.eat(b'(') {
            for (column, power) in powers.iter_mut().enumerate() {
                if column > 0 {
                    self.cursor.expect(b',')?;
                }
                self.cursor.peek();
                power.1 = self.exponent()?;
            }
            self.cursor.eat(b',');
            self.cursor.expect(b')')?;
            self.cursor.expect(b':')?;
            let coefficient = self.number("the coefficient")?;
            sum.push(coefficient, &powers, self.variables.edges.len())?;
            rows += 1;
            if !self.cursor.eat(b',') {
                break;
            }
        }
        self.cursor.expect(b'}')?;
        if is_call {
            self.cursor.expect(b')')?;
        }
        // Python would keep the last of them, where we would add.
        if sum.distinct_terms()? < rows {
            return refuse("the dictionary before here has a key twice");
        }
        Ok(sum)
    }

    /// Skips the code that makes `p` of a table, if it is just what our Python exports have there.
    /// Any other code might define another polynomial.
    pub(super) fn skip_code_of_export(&mut self, table: &[u8]) -> bool {
        let term = (format::Integer::from(1), [1]);
        let Ok(sample) = Polynomial::from_terms(vec!["x1_2".into()], [term].into_iter()) else {
            return false;
        };
        let text = self.cursor.window();
        let matched = [Format::Sympy, Format::Sage].into_iter().find_map(|format| {
            let mut module = Vec::new();
            export(&sample, format, &mut module).ok()?;
            let module = String::from_utf8(module).ok()?;
            let (before, rest) = module.split_once(" = \"\"\"")?;
            before.as_bytes().ends_with(table).then_some(())?;
            let code = rest.split_once("\"\"\"")?.1.bytes().filter(|b| !b.is_ascii_whitespace());
            let mut own = text.iter().enumerate().filter(|(_, byte)| !byte.is_ascii_whitespace());
            let mut end = 0;
            for byte in code {
                end = own.next().filter(|(_, own)| **own == byte)?.0 + 1;
            }
            Some(end)
        });
        matched.inspect(|&length| self.cursor.accept(length)).is_some()
    }
}
