//! Fractions as decimals.

use dashu_int::ops::{Abs, BitTest};

use crate::algebra::{Integer, Rational};

/// A fraction rounded to so many significant digits, without an exponent or trailing zeros.
pub(super) fn decimal(value: &Rational, digits: u32) -> String {
    if value.is_zero() {
        return "0".into();
    }
    let (numerator, denominator) =
        (value.numerator().abs(), Integer::from(value.denominator().clone()));
    let bits = numerator.bit_len() as f64 - denominator.bit_len() as f64;
    // These places give at least one digit too many, and rounding half up needs no more.
    let mut places = digits as isize + 2 - (bits * 2f64.log10()).floor() as isize;
    let power = |exponent: isize| Integer::from(10).pow(exponent.max(0) as usize);
    let scaled = numerator * power(places) / (denominator * power(-places));
    let excess = scaled.to_string().len() as isize - digits as isize;
    let text = ((scaled / power(excess - 1) + 5u8) / 10u8).to_string();
    let kept = text.trim_end_matches('0');
    places -= excess + (text.len() - kept.len()) as isize;
    let sign = if *value < Rational::ZERO { "-" } else { "" };
    match (usize::try_from(places).unwrap_or(0), kept.len()) {
        (0, _) => format!("{sign}{kept}{}", "0".repeat(places.unsigned_abs())),
        (places, length) if places >= length => {
            format!("{sign}0.{}{kept}", "0".repeat(places - length))
        }
        (places, length) => {
            format!("{sign}{}.{}", &kept[..length - places], &kept[length - places..])
        }
    }
}
