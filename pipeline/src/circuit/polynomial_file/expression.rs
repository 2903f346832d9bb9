//! One grammar for the expressions of every system.
//!
//! Each rule leaves its value as a product: it returns the constant, and pushes powers of variables
//! and of sums on two stacks. So a monomial needs no allocation, however it is bracketed.

use std::collections::BTreeMap;

use super::cursor::Cursor;
use super::number::{Ratio, small};
use super::sum::{Meter, Power, Sum, exponent_limit};
use super::variable::{Variables, closing, spelling, unknown};
use super::{expand, listed, quote, refuse, run, word};
use crate::base::{Cause, Result};

/// How deep brackets and powers may nest. A Horner form needs about its degree.
pub const DEPTH: usize = 256;
/// The most factors in one term.
const FACTORS: usize = 1 << 20;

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

/// The heights of the two stacks.
#[derive(Clone, Copy, PartialEq)]
pub struct Mark(usize, usize);

pub struct Parser<'a, 'm> {
    pub cursor: Cursor<'a>,
    pub variables: Variables,
    pub meter: &'m Meter,
    /// The values of all the assignments so far, and which of them each name has now.
    pub named: Vec<Sum<'m>>,
    pub names: BTreeMap<Vec<u8>, Name>,
    /// Whether this statement has multiplied without a sign, within one line.
    pub juxtaposes: bool,
    /// How often a name has been used.
    pub uses: u64,
    powers: Vec<Power>,
    sums: Vec<(Sum<'m>, u32)>,
    depth: usize,
    work: f64,
    /// Whether a number such as `2e12` has been read, which rules out variables such as `e12`.
    has_e_notation: bool,
}

pub struct Name {
    pub value: usize,
    pub is_used: bool,
}

impl<'a, 'm> Parser<'a, 'm> {
    pub fn new(cursor: Cursor<'a>, meter: &'m Meter) -> Self {
        Self {
            cursor,
            variables: Variables::default(),
            meter,
            named: Vec::new(),
            names: BTreeMap::new(),
            juxtaposes: false,
            uses: 0,
            powers: Vec::new(),
            sums: Vec::new(),
            depth: 0,
            work: expand::WORK,
            has_e_notation: false,
        }
    }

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

    #[inline]
    fn mark(&self) -> Mark {
        Mark(self.powers.len(), self.sums.len())
    }

    fn expression(&mut self) -> Result<Ratio> {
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

    /// Moves the product above the mark into a sum.
    #[inline]
    fn add_to(&mut self, sum: &mut Sum<'m>, mark: Mark, constant: Ratio) -> Result<()> {
        if self.sums.len() == mark.1 {
            sum.push(constant, &self.powers[mark.0..], self.variables.edges().len())?;
        } else {
            sum.append(self.expanded(mark, &constant)?)?;
        }
        self.powers.truncate(mark.0);
        Ok(())
    }

    fn expanded(&mut self, mark: Mark, constant: &Ratio) -> Result<Sum<'m>> {
        let variables = self.variables.edges().len();
        let mut factors = self.sums.split_off(mark.1);
        let is_single = matches!(factors[..], [(_, 1)]);
        if !is_single || self.powers.len() > mark.0 {
            for (factor, _) in &mut factors {
                let steps = factor.resolve(&mut self.named, true)?;
                expand::spend(&mut self.work, 50.0 * steps as f64)?;
            }
        }
        let mut sum = match factors.pop_if(|_| is_single) {
            Some((sum, _)) => sum,
            None => expand::product(factors, variables, self.meter, &mut self.work)?,
        };
        sum.shift(&self.powers[mark.0..], variables)?;
        sum.scale(constant)?;
        Ok(sum)
    }

    /// The value of the product above the mark, which must have no variable.
    #[inline]
    fn constant(&mut self, mark: Mark, constant: Ratio, role: &str) -> Result<Ratio> {
        if self.mark() == mark { Ok(constant) } else { self.evaluate(mark, constant, role) }
    }

    fn evaluate(&mut self, mark: Mark, constant: Ratio, role: &str) -> Result<Ratio> {
        let mut sum = Sum::new(self.meter)?;
        self.add_to(&mut sum, mark, constant)?;
        let steps = sum.resolve(&mut self.named, true)?;
        expand::spend(&mut self.work, 50.0 * steps as f64)?;
        let order: Vec<_> = (0..self.variables.edges().len()).collect();
        let (poly, denominator) = sum.collect(&order)?;
        if poly.degree() > 0 {
            return refuse(format!("this is not a polynomial: {role} before here has a variable"));
        }
        Ratio::new(poly.terms().map(|(constant, _)| constant).sum(), denominator)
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
                next => {
                    if !self.is_multiplied_by(next)? {
                        return Ok(constant);
                    }
                }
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
            return Err(
                Cause::Size.fault(format!("a term has more than {FACTORS} factors, the limit"))
            );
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

    fn raise(&mut self, mark: Mark, mut base: Ratio, exponent: &Ratio) -> Result<Ratio> {
        let Some(exponent) = exponent.integer() else {
            return refuse("this is not a polynomial: the exponent before here is a fraction");
        };
        let exponent = i32::try_from(exponent).map_err(|_| exponent_limit())?;
        if exponent < 0 {
            base = self.constant(mark, base, "the base of the negative power")?.inverse()?;
        }
        let exponent = exponent.unsigned_abs();
        let powers = self.powers[mark.0..].iter_mut().map(|power| &mut power.1);
        for own in powers.chain(self.sums[mark.1..].iter_mut().map(|sum| &mut sum.1)) {
            *own = own.checked_mul(exponent).ok_or_else(exponent_limit)?;
        }
        base.power(exponent)
    }

    #[inline]
    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > DEPTH {
            return Err(
                Cause::Size.fault(format!("brackets nest more than {DEPTH} deep, the limit"))
            );
        }
        Ok(())
    }

    fn primary(&mut self, next: u8) -> Result<Ratio> {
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
fn command(text: &[u8]) -> &[u8] {
    &text[1..][..run(&text[1..], u8::is_ascii_alphabetic)]
}
