//! Sums, products and powers, in one grammar for every system.

use super::number::{Ratio, small};
use super::parser::{Mark, Parser};
use super::primary::command;
use super::sum::Sum;
use super::variable::spelling;
use super::{limit, quote, refuse};
use crate::base::Result;

/// The most factors in one term.
const FACTORS: usize = 1 << 20;

impl<'m> Parser<'_, 'm> {
    /// Reads an expression.
    pub fn value(&mut self) -> Result<Sum<'m>> {
        let (mark, mut sum) = (self.mark(), Sum::new(self.meter)?);
        let constant = self.expression()?;
        self.add_to(&mut sum, mark, constant)?;
        if self.has_e_notation && self.variables.letter == b'e' {
            return refuse("with variables such as e12, a term such as 2e12 is ambiguous: use `*`");
        }
        Ok(sum)
    }

    /// Reads an expression without a variable.
    pub fn number(&mut self, role: &str) -> Result<Ratio> {
        let (mark, constant) = (self.mark(), self.expression()?);
        self.constant(mark, constant, role)
    }

    pub fn expression(&mut self) -> Result<Ratio> {
        let mark = self.mark();
        let constant = self.product()?;
        if matches!(self.cursor.peek(), b'+' | b'-') {
            self.sum(mark, constant)
        } else {
            Ok(constant)
        }
    }

    /// Reads the terms after the first.
    fn sum(&mut self, mark: Mark, first: Ratio) -> Result<Ratio> {
        let mut sum = Sum::new(self.meter)?;
        self.add_to(&mut sum, mark, first)?;
        while matches!(self.cursor.peek(), b'+' | b'-') {
            let constant = self.product()?;
            self.add_to(&mut sum, mark, constant)?;
        }
        self.sums.push((sum, 1));
        Ok(Ratio::ONE)
    }

    fn product(&mut self) -> Result<Ratio> {
        let mut constant = self.factor(true)?;
        loop {
            match self.cursor.peek() {
                b'*' => self.cursor.accept(1),
                b'/' => {
                    self.cursor.accept(1);
                    let (mark, divisor) = (self.mark(), self.factor(false)?);
                    constant.multiply(&self.constant(mark, divisor, "the divisor")?.inverse()?)?;
                    continue;
                }
                b'+' | b'-' | b',' | b']' | b')' => return Ok(constant),
                next if self.is_multiplied_by(next)? => {}
                _ => return Ok(constant),
            }
            constant.multiply(&self.factor(true)?)?;
        }
    }

    /// Whether a factor follows, after LaTeX's sign for a product or after none.
    fn is_multiplied_by(&mut self, next: u8) -> Result<bool> {
        let line_ends = self.cursor.line_ends;
        let may_end = line_ends > 0 && self.depth == 0;
        match next {
            b'\\' => match command(self.cursor.rest()) {
                name @ (b"cdot" | b"times" | b"ast") => {
                    let length = 1 + name.len();
                    self.cursor.accept(length);
                    return Ok(true);
                }
                b"frac" | b"dfrac" | b"tfrac" => {}
                _ => return Ok(false),
            },
            b'0'..=b'9' => {
                return refuse(format!(
                    "an operator is missing before {}; if the exponents are on a line of their \
                     own, save the polynomial in one dimension (InputForm, lprint or toString)",
                    quote(self.cursor.rest())
                ));
            }
            b'(' | b'[' | b'{' | b'a'..=b'z' | b'A'..=b'Z' => {}
            _ => return Ok(false),
        }
        if may_end && self.starts_statement() {
            return Ok(false);
        }
        // Two polynomials, one below the other, must not be taken for their product.
        if may_end && (!self.juxtaposes || line_ends > 1) {
            return refuse(
                "this line neither continues the one before with an operator, nor starts a \
                 statement; a file holds one polynomial",
            );
        }
        self.juxtaposes = true;
        Ok(true)
    }

    /// Signs, then a power. With `more`, plain factors after it may be taken too.
    fn factor(&mut self, more: bool) -> Result<Ratio> {
        let mut negative = false;
        let mut next = self.cursor.peek();
        while let b'+' | b'-' = next {
            negative ^= next == b'-';
            self.cursor.accept(1);
            next = self.cursor.peek();
        }
        if self.powers.len() + self.sums.len() > FACTORS {
            return limit(format!("a term has more than {FACTORS} factors, the limit"));
        }
        let mut constant = Ratio::ONE;
        if !(more && self.plain_powers()?) {
            let mark = self.mark();
            constant = self.primary(next)?;
            let length = match (self.cursor.peek(), self.cursor.rest()) {
                (b'^', _) => 1,
                (b'*', [_, b'*', ..]) => 2,
                _ => 0,
            };
            if length > 0 {
                self.cursor.accept(length);
                self.descend()?;
                let (above, exponent) = (self.mark(), self.factor(false)?);
                self.depth -= 1;
                let exponent = self.constant(above, exponent, "the exponent")?;
                constant = self.raise(mark, constant, &exponent)?;
            }
        }
        if negative {
            constant.negate();
        }
        Ok(constant)
    }

    /// The fast path, for the likes of `x1_2^2*x3_4`. It takes only what is plainly complete, and
    /// tells whether it took anything.
    #[inline]
    fn plain_powers(&mut self) -> Result<bool> {
        let (letter, text) = (self.variables.letter, self.cursor.window());
        if letter == 0 {
            return Ok(false);
        }
        let (mut at, mut taken) = (0, 0);
        // Half of the window is left for the last factor and for what follows it.
        while at < super::cursor::WINDOW / 2
            && text.get(at).is_some_and(|&first| first == letter || first == b'S')
            && let Some(found) = spelling(&text[at..])
            && let Ok(index) = self.variables.index(found, &text[at..])
        {
            at += found.length;
            let mut exponent = 1;
            if let [b'^', after @ ..] | [b'*', b'*', after @ ..] = &text[at..] {
                let Some((value @ 0..=0xffff, length)) = small(after) else { break };
                (exponent, at) = (value as u32, text.len() - after.len() + length);
            }
            let is_last = match text[at..] {
                [b'*', b'a'..=b'z' | b'S', ..] => false,
                [b'+' | b',' | b']' | b')', ..] | [b' ', b'+', ..] => true,
                [b'-', next, ..] | [b' ', b'-', next, ..] if next != b'*' && next != b'-' => true,
                _ => break,
            };
            self.powers.push((index, exponent));
            taken = at;
            if is_last {
                break;
            }
            at += 1;
        }
        if taken > 0 {
            self.cursor.accept(taken);
        }
        Ok(taken > 0)
    }
}
