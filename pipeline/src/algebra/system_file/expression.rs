//! Sums, products and powers, by recursive descent.

use super::lexer::{Kind, Token};
use super::{Parser, shape};
use crate::algebra::program::{Builder, Matrix, NodeId};
use crate::algebra::{Exponent, Integer, Rational};
use crate::base::Result;
use crate::base::number::{DIGITS, parse_rational, too_long};
use crate::base::text::quote;

/// How deep brackets and exponents may nest.
const DEPTH: usize = 256;

impl<'a> Parser<'a> {
    /// The next token, where an expression may end.
    #[inline]
    pub(super) fn peek(&mut self) -> Token<'a> {
        if self.joins_lines || !self.open.is_empty() {
            self.lexer.skip_newlines();
        }
        self.lexer.next
    }

    pub(super) fn eat(&mut self, sign: char) -> bool {
        self.peek();
        self.lexer.eat(sign)
    }

    fn require_depth(&self, at: usize) -> Result<()> {
        if self.open.len() + self.exponents > DEPTH {
            return self
                .limit(at, format!("brackets and powers nest over {DEPTH} deep, the limit"));
        }
        Ok(())
    }

    /// Takes an opening bracket, which is the next token.
    pub(super) fn enter(&mut self, bracket: char) -> Result<()> {
        let at = self.lexer.take().at;
        self.open.push((at, bracket));
        self.require_depth(at)
    }

    pub(super) fn leave(&mut self, bracket: char) -> Result<()> {
        if !self.eat(bracket) {
            return self.unexpected(&format!("an operator or `{bracket}`"));
        }
        self.open.pop();
        Ok(())
    }

    pub(super) fn expression(&mut self) -> Result<Matrix> {
        let mut value = self.product()?;
        while let sign @ Token { kind: Kind::Sign(which @ ('+' | '-')), .. } = self.peek() {
            let is_apart = self.lexer.last.end() < sign.at;
            self.lexer.take();
            if is_apart
                && self.lexer.next.at == sign.end()
                && matches!(self.open[..], [.., (_, '[')])
            {
                let why =
                    "is this a new entry? If so, put a comma before it; if not, a space after it";
                return self.refuse(sign.at, why);
            }
            let term = self.product()?;
            let operation = if which == '+' { Builder::add } else { Builder::sub };
            value = self.sum(sign.at, value, &term, operation)?;
        }
        Ok(value)
    }

    pub(super) fn sum(
        &mut self,
        at: usize,
        mut left: Matrix,
        right: &Matrix,
        operation: fn(&mut Builder, NodeId, NodeId) -> NodeId,
    ) -> Result<Matrix> {
        if (left.rows, left.columns) != (right.rows, right.columns) {
            let (left, right) = (shape(&left), shape(right));
            return self
                .invalid(at, format!("{left} and {right} have no sum; give both one shape"));
        }
        for (entry, &other) in left.entries.iter_mut().zip(&right.entries) {
            *entry = operation(self.builder, *entry, other);
        }
        self.checked(at, left)
    }

    fn product(&mut self) -> Result<Matrix> {
        let mut value = self.factor()?;
        while let Token { kind: Kind::Sign(which @ ('*' | '/')), at, .. } = self.peek() {
            self.lexer.take();
            let mut factor = self.factor()?;
            if which == '/' {
                factor = self.inverse(at, &factor)?;
            }
            value = self.multiply(at, value, factor)?;
        }
        Ok(value)
    }

    fn multiply(&mut self, at: usize, left: Matrix, right: Matrix) -> Result<Matrix> {
        let product = match (left.as_scalar(), right.as_scalar()) {
            (_, Some(scalar)) => left.scaled(scalar, self.builder),
            (Some(scalar), _) => right.scaled(scalar, self.builder),
            _ if left.columns == right.rows => {
                self.require_size(at, left.rows, right.columns)?;
                left.times(&right, self.builder)
            }
            _ => {
                let hint = if left.is_vector() && right.is_vector() {
                    "write dot(u, v), cross(u, v) or u*v'"
                } else {
                    "the first needs as many columns as the second has rows"
                };
                let (left, right) = (shape(&left), shape(&right));
                return self.invalid(at, format!("{left} and {right} have no product; {hint}"));
            }
        };
        self.checked(at, product)
    }

    fn inverse(&mut self, at: usize, divisor: &Matrix) -> Result<Matrix> {
        let Some(node) = divisor.as_scalar() else {
            let why = format!("cannot divide by {}; multiply by its adjugate", shape(divisor));
            return self.invalid(at, why);
        };
        let why = match self.builder.inverse(node) {
            Some(inverse) => return Ok(Matrix::scalar(inverse)),
            None if node == Builder::ZERO => "division by zero",
            None => "division by a variable gives no polynomial; multiply through by the divisor",
        };
        self.invalid(at, why)
    }

    /// Signs, and then a power.
    fn factor(&mut self) -> Result<Matrix> {
        let mut is_negated = false;
        loop {
            match self.lexer.next.kind {
                Kind::Sign('-') => is_negated ^= true,
                Kind::Sign('+') | Kind::Newline => {}
                _ => break,
            }
            self.lexer.take();
        }
        let first = self.lexer.next;
        let mut value = self.primary()?;
        while let token @ Token { kind: Kind::Sign('^' | '\'' | '[') | Kind::Superscript, .. } =
            self.peek()
        {
            value = self.suffix(token, value)?;
        }
        if is_negated {
            value.entries.iter_mut().for_each(|entry| *entry = self.builder.neg(*entry));
        }
        self.checked(first.at, value)
    }

    /// Applies the exponent, transposition or index that starts with the next token.
    fn suffix(&mut self, token: Token, value: Matrix) -> Result<Matrix> {
        let last = self.lexer.last;
        let is_plain = match last.kind {
            Kind::Name => !self.names.is_defined(last.text),
            kind => kind == Kind::Number,
        };
        let result = match token.kind {
            Kind::Sign('[') if is_plain => {
                let why = "a scalar has no entries; write a name such as `x1`, or define a vector \
                           first, as in `let x = vector(x, 3)`";
                return self.refuse(token.at, why);
            }
            Kind::Sign('[') => self.index(&value)?,
            Kind::Sign('\'') if is_plain => {
                let why =
                    "`'` transposes a matrix, and this is a scalar; it cannot be part of a name";
                return self.refuse(token.at, why);
            }
            Kind::Sign('\'') => {
                self.lexer.take();
                value.transpose()
            }
            Kind::Superscript => {
                self.lexer.take();
                let exponent = self.number(&token.lowered(), token.at)?;
                self.power(token.at, value, &exponent)?
            }
            _ => {
                self.lexer.take();
                self.exponents += 1;
                self.require_depth(token.at)?;
                let exponent = self.factor()?;
                self.exponents -= 1;
                self.power(token.at, value, &exponent)?
            }
        };
        self.checked(token.at, result)
    }

    /// The value of a scalar without a variable.
    pub(super) fn constant(&self, value: &Matrix) -> Option<&Rational> {
        self.builder.value(value.as_scalar()?)
    }

    fn power(&mut self, at: usize, mut base: Matrix, exponent: &Matrix) -> Result<Matrix> {
        let is_number = self.constant(&base).is_some();
        let exponent = match self.constant(exponent) {
            Some(exponent) if exponent.is_int() => exponent.numerator().clone(),
            Some(_) => {
                let why = "a fractional exponent gives no polynomial; for a root of e, add an \
                           unknown s and an equation such as `s^2 = e`";
                return self.invalid(at, why);
            }
            None if base.as_scalar().is_none() => {
                return self
                    .invalid(at, "an exponent must be a whole number; to transpose, write A'");
            }
            None => return self.invalid(at, "an exponent must be a whole number, such as 2"),
        };
        let (sign, size) = exponent.into_parts();
        if sign == dashu_int::Sign::Negative {
            if !is_number {
                let hint =
                    base.as_scalar().map_or("use its adjugate", |_| "multiply through by it");
                let why = format!("a negative power gives no polynomial; {hint}");
                return self.invalid(at, why);
            }
            base = self.inverse(at, &base)?;
        }
        let most = if is_number { u32::MAX } else { Exponent::MAX.into() };
        let Some(exponent) = u32::try_from(size).ok().filter(|&exponent| exponent <= most) else {
            return self.limit(at, format!("this exponent is above {most}, the limit"));
        };
        match base.as_scalar() {
            Some(node) => Ok(Matrix::scalar(self.builder.power(node, exponent))),
            None if base.rows == base.columns => Ok(base.power(exponent, self.builder)),
            None => {
                let why = format!("{} has no power, since it is not square", shape(&base));
                self.invalid(at, why + if base.is_vector() { "; write dot(v, v)" } else { "" })
            }
        }
    }

    fn primary(&mut self) -> Result<Matrix> {
        let token = self.lexer.next;
        match token.kind {
            Kind::Number => {
                self.lexer.take();
                self.number(token.text, token.at)
            }
            Kind::Name if token.text.len() == 3 && self.lexer.is_at_let() => {
                self.unexpected("a term")
            }
            Kind::Name => {
                self.lexer.take();
                if self.peek().kind == Kind::Sign('(') {
                    self.call(token)
                } else {
                    self.resolve(token.text, token.at)
                }
            }
            Kind::Sign('(') => {
                self.enter('(')?;
                let value = self.expression()?;
                self.leave(')').map(|()| value)
            }
            Kind::Sign('[') => self.literal(),
            _ => self.unexpected("a term"),
        }
    }

    fn number(&mut self, text: &str, at: usize) -> Result<Matrix> {
        if text.len() > DIGITS {
            return Err(self.lexer.placed(at, too_long()));
        }
        let value = match text.parse::<Integer>() {
            Ok(whole) => whole.into(),
            Err(_) => parse_rational(text).map_err(|error| self.lexer.placed(at, error))?,
        };
        let node = self.builder.constant(value);
        self.checked(at, Matrix::scalar(node))
    }

    /// The error for the next token, where `wanted` should be, with the likeliest remedy.
    #[cold]
    pub(super) fn unexpected<T>(&self, wanted: &str) -> Result<T> {
        let (at, why) = self.diagnose(wanted);
        self.refuse(at, why)
    }

    fn diagnose(&self, wanted: &str) -> (usize, String) {
        let (last, token) = (self.lexer.last, self.lexer.next);
        let (next, found) = (self.lexer.after(token), quote(token.text));
        let starts_line = self.lexer.before(token.at).trim().is_empty();
        let follows_operand = wanted.starts_with("an operator");
        let is_operand = matches!(token.kind, Kind::Name | Kind::Number | Kind::Sign('('));
        let is_in_list = matches!(self.open[..], [.., (_, '[')]);
        let is_past = token.kind == Kind::End || self.lexer.is_at_let();
        if let Some(&(at, bracket)) = self.open.last()
            && (is_past || token.kind == Kind::Sign('=') || (starts_line && is_operand))
        {
            let why = if is_past {
                format!("this `{bracket}` is never closed")
            } else {
                let place = self.lexer.text.place(token.at);
                format!(
                    "this `{bracket}` is still open at {found}, {place}, where {wanted} must be"
                )
            };
            return (at, why);
        }
        let why = match token.kind {
            _ if is_past && !follows_operand => {
                return (last.at, format!("{} must be followed by {wanted}", quote(last.text)));
            }
            Kind::Sign(',')
                if [last.kind, next.kind] == [Kind::Number; 2] && last.end() + 1 == next.at =>
            {
                let [point, joined] =
                    [".", ""].map(|mark| quote(&[last.text, next.text].join(mark)));
                let or = if next.text.len() == 3 { format!(" or {joined}") } else { String::new() };
                format!("a number cannot have a comma, which separates entries; write {point}{or}")
            }
            Kind::Number if last.kind == Kind::Number && !is_in_list => {
                format!(
                    "{found} follows another number; write a number without gaps, with one point"
                )
            }
            _ if is_operand && follows_operand && is_in_list => {
                format!("a comma or `*` is missing before {found}")
            }
            _ if is_operand && follows_operand => {
                let product = quote(&format!("{}*{}", last.text, token.text));
                format!("an operator is missing before {found}; for a product, write {product}")
            }
            Kind::Sign('*' | '/' | '^' | '=') if starts_line => {
                format!(
                    "a line cannot start with {found}; to continue the last, end that one with it"
                )
            }
            Kind::Sign('=') if follows_operand => {
                "there is a second `=`; write one equation a line".into()
            }
            Kind::Sign(',') if follows_operand && self.open.is_empty() && !self.joins_lines => {
                "a comma cannot join equations; write one a line".into()
            }
            Kind::Sign(')' | ']') if self.open.is_empty() => format!("{found} closes no bracket"),
            Kind::Sign('<' | '>' | '!' | '≠' | '≤' | '≥') => {
                format!("{found} has no meaning here; only polynomials and `=` can be written")
            }
            Kind::Sign('{' | '}') => format!("{found} has no meaning here; use round brackets"),
            Kind::Sign('%' | '/') if starts_line || last.kind == token.kind => {
                format!("{found} has no meaning here; a comment starts with `#`")
            }
            Kind::Sign(':') if self.open.is_empty() => {
                "only `unknowns` takes a colon; every other name is a parameter, unlisted".into()
            }
            Kind::Sign(c) if !c.is_ascii() && self.lexer.text.is_legacy() => {
                format!("{found} is a guess, since the file is not in UTF-8; save it as UTF-8")
            }
            Kind::Sign(c) if c.is_alphanumeric() || c == '_' => format!(
                "{found} cannot stand here: a name is an ASCII letter, then such letters, digits \
                 and underscores"
            ),
            _ => format!("expected {wanted}, but found {found}"),
        };
        (token.at, why)
    }
}
