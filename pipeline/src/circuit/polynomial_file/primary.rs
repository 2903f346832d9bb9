//! What has no operator: numbers, names, brackets, calls and LaTeX's fractions.

use super::number::{Ratio, small};
use super::parser::{Mark, Parser};
use super::sum::{Sum, exponent_limit};
use super::variable::{closing, spelling, unknown};
use super::{listed, run, word};
use crate::base::Result;

#[derive(Clone, Copy)]
pub enum Function {
    Sum,
    Product,
    Power,
    Quotient,
    /// It changes only the form of its argument.
    Identity,
    /// SymPy's `Poly(p, variables, domain='ZZ')`.
    Polynomial,
}

/// The function of this name.
#[inline]
pub fn function(name: &[u8]) -> Option<Function> {
    const FORMS: &str = "Expand expand Factor factor Simplify simplify InputForm FullForm HoldForm \
        Integer Symbol S R sympify QQ ZZ";
    match name {
        b"Times" | b"Mul" => Some(Function::Product),
        b"Poly" => Some(Function::Polynomial),
        b"Power" | b"Pow" => Some(Function::Power),
        b"Plus" | b"Add" => Some(Function::Sum),
        b"Rational" | b"Fraction" | b"Divide" => Some(Function::Quotient),
        _ => listed(FORMS, name).then_some(Function::Identity),
    }
}

impl Parser<'_, '_> {
    pub fn primary(&mut self, next: u8) -> Result<Ratio> {
        match (next, self.cursor.rest()) {
            (b'0'..=b'9', rest) | (b'.', rest @ [_, b'0'..=b'9', ..]) => {
                let digits = run(rest, |byte| matches!(byte, b'0'..=b'9' | b'.'));
                self.has_e_notation |= matches!(rest[digits..], [b'e', b'0'..=b'9', ..]);
                self.cursor.number()
            }
            (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => self.name(),
            (b'(' | b'[' | b'{' | b'"' | b'\'', _) => self.group(next),
            (b'\\', rest) if listed("frac dfrac tfrac", command(rest)) => self.fraction(),
            _ => self.cursor.expected("a term"),
        }
    }

    fn group(&mut self, open: u8) -> Result<Ratio> {
        self.descend()?;
        self.cursor.accept(1);
        let constant = self.expression()?;
        self.cursor.expect(closing(open))?;
        self.depth -= 1;
        Ok(constant)
    }

    fn fraction(&mut self) -> Result<Ratio> {
        let length = 1 + command(self.cursor.rest()).len();
        self.cursor.accept(length);
        let mut constant = self.tex_argument()?;
        let (mark, divisor) = (self.mark(), self.tex_argument()?);
        constant.multiply(&self.constant(mark, divisor, "the divisor")?.inverse()?)?;
        Ok(constant)
    }

    fn tex_argument(&mut self) -> Result<Ratio> {
        match self.cursor.peek() {
            b'{' => self.group(b'{'),
            digit @ b'0'..=b'9' => {
                self.cursor.accept(1);
                Ok(Ratio::whole((digit - b'0').into()))
            }
            _ => self.cursor.expected("`{`"),
        }
    }

    /// A variable, a name that has a value, or a call.
    fn name(&mut self) -> Result<Ratio> {
        let rest = self.cursor.window();
        let name = word(rest);
        if let Some(known) = self.names.get_mut(name) {
            known.is_used = true;
            self.uses += 1;
            let (length, mut sum) = (name.len(), Sum::new(self.meter)?);
            sum.refer(known.value, Ratio::ONE)?;
            self.sums.push((sum, 1));
            self.cursor.accept(length);
            return Ok(Ratio::ONE);
        }
        // The module, as in sympy.Rational, does not matter.
        let module = if rest.get(name.len()) == Some(&b'.') { name.len() + 1 } else { 0 };
        let called = if module == 0 { name } else { word(&rest[module..]) };
        let end = module + called.len();
        if let Some(&open @ (b'(' | b'[')) = rest[end..].trim_ascii_start().first()
            && let Some(function) = function(called)
        {
            self.cursor.accept(end);
            return self.call(function, open);
        }
        if let Some(found) = spelling(rest) {
            self.powers.push((self.variables.index(found, rest)?, 1));
            self.cursor.accept(found.length);
            return Ok(Ratio::ONE);
        }
        self.exponent_first()
    }

    /// LaTeX's `x^2_{12}`, the last thing that a name may be.
    fn exponent_first(&mut self) -> Result<Ratio> {
        let rest = self.cursor.window();
        if let [letter, b'^', after @ ..] = rest
            && let braces = usize::from(after.starts_with(b"{"))
            && let Some((exponent, length)) = small(&after[braces..])
            && let Some(labels) = after[braces + length..].strip_prefix(&b"}"[..braces])
            && labels.starts_with(b"_")
            && let moved = [&[*letter], &labels[..labels.len().min(64)]].concat()
            && let Some(found) = spelling(&moved)
        {
            let exponent = exponent.try_into().map_err(|_| exponent_limit())?;
            self.powers.push((self.variables.index(found, &moved)?, exponent));
            self.cursor.accept(found.length + 1 + 2 * braces + length);
            return Ok(Ratio::ONE);
        }
        // With its brackets, if it has any, since the fault may lie in them.
        let name = word(rest).len();
        if !matches!(rest.get(name), Some(b'(' | b'[' | b'{')) {
            return unknown(&rest[..name]);
        }
        let end = name + run(&rest[name..], |byte| !b")]}\n".contains(byte));
        unknown(&rest[..rest.len().min(end + 1)])
    }

    fn call(&mut self, function: Function, open: u8) -> Result<Ratio> {
        self.descend()?;
        self.cursor.expect(open)?;
        let mark = self.mark();
        let mut constant = self.expression()?;
        match function {
            Function::Identity => {}
            Function::Polynomial => {
                while self.cursor.eat(b',') {
                    self.cursor.peek();
                    let rest = self.cursor.window();
                    let domain = ["domain='ZZ'", "domain='QQ'"]
                        .into_iter()
                        .find(|d| rest.starts_with(d.as_bytes()));
                    let Some(length) = domain.map(str::len).or(spelling(rest).map(|v| v.length))
                    else {
                        return self.cursor.expected("a variable, or the domain ZZ or QQ");
                    };
                    self.cursor.accept(length);
                }
            }
            Function::Product => {
                while self.cursor.eat(b',') {
                    constant.multiply(&self.expression()?)?;
                }
            }
            Function::Sum => constant = self.arguments_of_sum(mark, constant, closing(open))?,
            Function::Power => {
                self.cursor.expect(b',')?;
                let exponent = self.number("the exponent")?;
                constant = self.raise(mark, constant, &exponent)?;
            }
            Function::Quotient => {
                if self.cursor.eat(b',') {
                    constant.multiply(&self.number("the divisor")?.inverse()?)?;
                }
            }
        }
        self.cursor.expect(closing(open))?;
        self.depth -= 1;
        Ok(constant)
    }

    fn arguments_of_sum(&mut self, mark: Mark, first: Ratio, close: u8) -> Result<Ratio> {
        let mut sum = Sum::new(self.meter)?;
        self.add_to(&mut sum, mark, first)?;
        while self.cursor.eat(b',') && self.cursor.peek() != close {
            let constant = self.expression()?;
            self.add_to(&mut sum, mark, constant)?;
        }
        self.sums.push((sum, 1));
        Ok(Ratio::ONE)
    }
}

/// The name of the LaTeX command at the start.
pub fn command(text: &[u8]) -> &[u8] {
    &text[1..][..run(&text[1..], u8::is_ascii_alphabetic)]
}
