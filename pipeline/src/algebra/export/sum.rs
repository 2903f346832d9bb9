//! Polynomials as sums of terms, and as statements that any parser can take.

use std::io::{self, Write};

use dashu_int::ops::Abs;
use eliminant_certificates::Integer;

use super::source::{Source, Term};
use crate::algebra;
use crate::algebra::Rational;
use crate::algebra::stored::load_integer;

/// The most terms in one statement. Parsers recurse on a sum, and adding one term takes time in
/// proportion to those before it.
pub(super) const STATEMENT_TERMS: u64 = 256;

/// The most variables whose powers are taken out, which bounds the depth of parentheses.
const NESTED_VARIABLES: usize = 16;

/// How a term is written.
pub(super) struct Notation {
    times: &'static str,
    power: [&'static str; 2],
    /// What stands before, between and after a numerator and its denominator.
    fraction: [&'static str; 3],
    /// What follows the sign before every fourth term. A line that ends in a sign goes on, in
    /// every system.
    wrap: &'static str,
}

pub(super) const ONE_LINE: Notation =
    Notation { times: "*", power: ["^", ""], fraction: ["", "/", ""], wrap: " " };
pub(super) const LATEX: Notation =
    Notation { times: " ", power: ["^{", "}"], fraction: ["\\frac{", "}{", "}"], wrap: "\n" };
/// To Python, `3/4` is a floating-point number.
pub(super) const SYMPY: Notation =
    Notation { times: "*", power: ["**", ""], fraction: ["Rational(", ", ", ")"], wrap: "\n    " };
pub(super) const SAGE: Notation = Notation { fraction: ["QQ(", ")/", ""], ..SYMPY };
const SCRIPT: Notation = Notation { wrap: "\n  ", ..ONE_LINE };

/// How a system assigns to a name.
pub(super) struct Assignment {
    pub operator: &'static str,
    pub end: &'static str,
    /// Whether to take common powers out of the sums of a long polynomial, for an interpreter in
    /// which each product is slow.
    pub is_nested: bool,
}

pub(super) const PLAIN: Assignment = Assignment { operator: "=", end: ";", is_nested: false };

pub(super) fn push_natural(value: u64, text: &mut Vec<u8>) {
    if value >= 10 {
        push_natural(value / 10, text);
    }
    text.push(b'0' + (value % 10) as u8);
}

fn is_negative(value: &Integer) -> bool {
    match value {
        Integer::Small(small) => *small < 0,
        Integer::Big(big) => **big < 0.into(),
    }
}

fn push_magnitude(value: &Integer, text: &mut Vec<u8>) {
    match value {
        Integer::Small(small) => push_natural(small.unsigned_abs(), text),
        Integer::Big(big) => text.extend_from_slice(big.magnitude().to_string().as_bytes()),
    }
}

pub(super) fn push_coefficient(
    value: &Integer,
    denominator: &algebra::Integer,
    text: &mut Vec<u8>,
) {
    if is_negative(value) {
        text.push(b'-');
    }
    ONE_LINE.push_size(value, denominator, text);
}

impl Notation {
    /// Appends the absolute value of a fraction, in lowest terms.
    fn push_size(&self, numerator: &Integer, denominator: &algebra::Integer, text: &mut Vec<u8>) {
        if denominator.is_one() {
            return push_magnitude(numerator, text);
        }
        let size = Rational::from_parts_signed(load_integer(numerator).abs(), denominator.clone());
        let ([open, over, close], (above, below)) = (self.fraction, size.into_parts());
        let written = if below.is_one() {
            above.to_string()
        } else {
            format!("{open}{above}{over}{below}{close}")
        };
        text.extend_from_slice(written.as_bytes());
    }

    /// Appends a term, which has `position` others before it in its sum.
    fn push_term(
        &self,
        position: u64,
        (coefficient, exponents): Term,
        denominator: &algebra::Integer,
        names: &[String],
        text: &mut Vec<u8>,
    ) {
        if position > 0 {
            text.extend_from_slice(if is_negative(coefficient) { b" -" } else { b" +" });
            let gap = if position.is_multiple_of(4) { self.wrap } else { " " };
            text.extend_from_slice(gap.as_bytes());
        } else if is_negative(coefficient) {
            text.push(b'-');
        }
        let start = text.len();
        self.push_size(coefficient, denominator, text);
        if text[start..] == *b"1" && exponents.iter().any(|&e| e > 0) {
            text.pop();
        }
        for (name, &exponent) in names.iter().zip(exponents).filter(|(_, e)| **e > 0) {
            if text.len() > start {
                text.extend_from_slice(self.times.as_bytes());
            }
            text.extend_from_slice(name.as_bytes());
            if exponent > 1 {
                text.extend_from_slice(self.power[0].as_bytes());
                push_natural(exponent.into(), text);
                text.extend_from_slice(self.power[1].as_bytes());
            }
        }
    }
}

/// Appends terms in the variables from `first` on. Neighbours share their power of each variable
/// before `depth`. `position` counts the summands so far.
fn push_nested(
    terms: &[Term],
    denominator: &algebra::Integer,
    names: &[String],
    [first, depth]: [usize; 2],
    position: &mut u64,
    text: &mut Vec<u8>,
) {
    for group in terms.chunk_by(|a, b| first < depth && a.1[first] == b.1[first]) {
        let (coefficient, exponents) = group[0];
        let (exponents, rest) = (&exponents[first..], &names[first..]);
        if group.len() == 1 {
            SCRIPT.push_term(*position, (coefficient, exponents), denominator, rest, text);
            *position += 1;
        } else if exponents[0] == 0 {
            push_nested(group, denominator, names, [first + 1, depth], position, text);
        } else {
            let power = (&Integer::Small(1), &exponents[..1]);
            SCRIPT.push_term(*position, power, &algebra::Integer::ONE, rest, text);
            text.extend_from_slice(b"*(");
            push_nested(group, denominator, names, [first + 1, depth], &mut 0, text);
            text.push(b')');
            *position += 1;
        }
    }
}

/// The names that [`Script::assign`] uses on its way, none for a short polynomial.
pub(super) fn parts(terms: u64) -> Vec<String> {
    let statements = terms.div_ceil(STATEMENT_TERMS);
    let count = if statements > 1 { statements.ilog2() + 1 } else { 0 };
    (1..=count).map(|i| format!("part{i}")).collect()
}

/// A polynomial, its variables as the system spells them, and where it goes.
pub(super) struct Script<'a> {
    pub polynomial: &'a dyn Source,
    pub names: &'a [String],
    pub out: &'a mut dyn Write,
}

impl Script<'_> {
    /// Writes one expression, and then `end` and a line end.
    pub fn sum(&mut self, notation: &Notation, end: &str) -> io::Result<()> {
        let Self { polynomial, names, .. } = *self;
        if polynomial.is_zero() {
            return writeln!(self.out, "0{end}");
        }
        let denominator = polynomial.denominator();
        polynomial.write_blocks(self.out, &|before, terms, text| {
            for (position, &term) in (before..).zip(terms) {
                notation.push_term(position, term, denominator, names, text);
            }
        })?;
        writeln!(self.out, "{end}")
    }

    /// Writes statements that assign a polynomial to `target`.
    ///
    /// Short sums go on a stack, and two of equal length are added as soon as they meet, like the
    /// carries of a binary counter. So a term is copied log n times, and there are only log n
    /// names, which matters where a name is found by linear search.
    pub fn assign(&mut self, target: &str, how: &Assignment) -> io::Result<()> {
        let Self { polynomial, names, .. } = *self;
        let Assignment { operator, end, is_nested } = how;
        let count = polynomial.term_count()?;
        let (parts, denominator) = (parts(count), polynomial.denominator());
        if parts.is_empty() {
            write!(self.out, "{target} {operator} ")?;
            return self.sum(&SCRIPT, end);
        }
        let depth = if *is_nested { names.len().min(NESTED_VARIABLES) } else { 0 };
        polynomial.write_blocks(self.out, &|before, terms, text| {
            let first = before / STATEMENT_TERMS;
            for (statement, terms) in (first..).zip(terms.chunks(STATEMENT_TERMS as usize)) {
                let top = statement.count_ones() as usize;
                text.extend_from_slice(format!("{} {operator} ", parts[top]).as_bytes());
                push_nested(terms, denominator, names, [0, depth], &mut 0, text);
                text.extend_from_slice(format!("{end}\n").as_bytes());
                for carry in 0..statement.trailing_ones() as usize {
                    let (lower, upper) = (&parts[top - carry - 1], &parts[top - carry]);
                    let merge = format!("{lower} {operator} {lower} + {upper}{end}\n");
                    text.extend_from_slice(merge.as_bytes());
                }
            }
        })?;
        let left = count.div_ceil(STATEMENT_TERMS).count_ones() as usize;
        writeln!(self.out, "{target} {operator} {}{end}", parts[..left].join(" + "))
    }
}
