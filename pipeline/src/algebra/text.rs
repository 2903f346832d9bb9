//! The `text` format of polynomials and monomials, as in `-x^2*y + 3/4*y - 1`.

use std::fmt;

use dashu_int::ops::Abs;

use super::{Exponent, Integer, Poly, Rational};

/// The text of a polynomial over the integers.
pub(crate) fn poly_text(poly: &Poly, names: &[String]) -> String {
    let mut text = String::new();
    // Writing to a string cannot fail.
    let _ = write_sum(&mut text, poly.terms(), &Integer::ONE, names);
    text
}

/// The text of a monomial, which is `1` if it has no variable.
pub(crate) fn monomial_text<E: Copy + Into<u32>>(exponents: &[E], names: &[String]) -> String {
    let mut text = String::new();
    let _ = write_term(&mut text, None, exponents, names);
    text
}

/// Writes the sum of these terms, each divided by a positive denominator.
pub(crate) fn write_sum<'a>(
    out: &mut dyn fmt::Write,
    terms: impl ExactSizeIterator<Item = (&'a Integer, &'a [Exponent])>,
    denominator: &Integer,
    names: &[String],
) -> fmt::Result {
    if terms.len() == 0 {
        return out.write_str("0");
    }
    for (position, (coefficient, exponents)) in terms.enumerate() {
        let signs = if position == 0 { ["", "-"] } else { [" + ", " - "] };
        out.write_str(signs[usize::from(*coefficient < Integer::ZERO)])?;
        let size = match denominator.is_one() {
            true => coefficient.abs().into(),
            false => Rational::from_parts_signed(coefficient.abs(), denominator.clone()),
        };
        write_term(out, Some(&size).filter(|size| !size.is_one()), exponents, names)?;
    }
    Ok(())
}

/// A coefficient of 1 is given as `None`.
fn write_term<E: Copy + Into<u32>>(
    out: &mut dyn fmt::Write,
    coefficient: Option<&Rational>,
    exponents: &[E],
    names: &[String],
) -> fmt::Result {
    let mut times = "";
    if let Some(coefficient) = coefficient {
        write!(out, "{coefficient}")?;
        times = "*";
    }
    for (name, &exponent) in names.iter().zip(exponents) {
        match exponent.into() {
            0 => continue,
            1 => write!(out, "{times}{name}")?,
            exponent => write!(out, "{times}{name}^{exponent}")?,
        }
        times = "*";
    }
    if times.is_empty() { out.write_str("1") } else { Ok(()) }
}
