//! Numbers as decimals.

use dashu_int::UBig;
use dashu_int::ops::{BitTest, DivRem, SquareRoot, UnsignedAbs};
use serde::ser::{Error, Serialize, Serializer};
use serde_json::value::RawValue;

use crate::algebra::Rational;
use crate::algebra::real::RealRoot;

/// A decimal that serialises as it is written, since a float would lose its digits.
pub(super) struct Verbatim<'a>(pub &'a str);

impl Serialize for Verbatim<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serde_json::from_str::<&RawValue>(self.0).map_err(S::Error::custom)?.serialize(serializer)
    }
}

/// A coordinate: without an exponent or trailing zeros, and with ties away from zero.
pub(super) fn decimal(value: &Rational, digits: u32) -> String {
    let (digits, exponent) = significant(value, false, digits, false);
    [sign(value), &positional(digits.trim_end_matches('0'), exponent)].concat()
}

/// A root or its square root as a JSON number with all its digits, correctly rounded with ties to
/// even; `None` for the square root of a negative one.
pub(super) fn root(root: &RealRoot, square_root: bool, digits: u32) -> Option<String> {
    let round = |value: Rational| {
        if square_root && value < Rational::ZERO {
            return None;
        }
        let (sign, (digits, exponent)) =
            (sign(&value), significant(&value, square_root, digits, true));
        Some(match (-6..digits.len() as isize).contains(&exponent) {
            true => format!("{sign}{}", positional(&digits, exponent)),
            false => format!("{sign}{}e{exponent}", positional(&digits, 0)),
        })
    };
    let mut bits = 4 * digits + 32;
    loop {
        let ball = root.ball(bits);
        let [lower, upper] = [ball.lower(), ball.upper()].map(round);
        if lower == upper {
            return lower;
        }
        // Only a fraction can lie exactly halfway.
        if let Some(exact) = root.rational() {
            return round(exact);
        }
        bits *= 2;
    }
}

/// The next number above with one significant digit.
pub(super) fn round_up(value: f64) -> f64 {
    let exponent = value.max(1e-300).log10().floor();
    let digit = (value / 10f64.powf(exponent)).floor() + 1.0;
    format!("{digit}e{exponent}").parse().unwrap_or(value)
}

fn sign(value: &Rational) -> &'static str {
    if *value < Rational::ZERO { "-" } else { "" }
}

/// The digits of the size of a fraction, or of its square root, and the power of ten of the first.
fn significant(
    value: &Rational,
    square_root: bool,
    digits: u32,
    ties_to_even: bool,
) -> (String, isize) {
    let (digits, index) = (digits as usize, 1 + usize::from(square_root));
    if value.is_zero() {
        return ("0".repeat(digits), 0);
    }
    let (numerator, denominator) = (value.numerator().unsigned_abs(), value.denominator());
    let bits = numerator.bit_len() as f64 - denominator.bit_len() as f64;
    // These places give at least one digit too many.
    let places =
        digits as isize + 2 - (bits * std::f64::consts::LOG10_2 / index as f64).floor() as isize;
    let [up, down] =
        [places, -places].map(|power| UBig::from(10u8).pow(index * power.max(0) as usize));
    let (quotient, remainder) = (numerator * up).div_rem(denominator * down);
    let root = square_root.then(|| quotient.sqrt());
    let is_exact = remainder.is_zero() && root.as_ref().is_none_or(|root| root.sqr() == quotient);
    let text = root.unwrap_or(quotient).to_string();
    let ((kept, rest), exponent) = (text.split_at(digits), text.len() as isize - 1 - places);
    let is_tie = is_exact && rest.trim_end_matches('0') == "5";
    if rest < "5" || is_tie && ties_to_even && kept.ends_with(['0', '2', '4', '6', '8']) {
        return (kept.into(), exponent);
    }
    let mut raised = kept.trim_end_matches('9').to_owned();
    let last = raised.pop();
    raised.push(last.map_or('1', |digit| char::from(digit as u8 + 1)));
    (format!("{raised:0<digits$}"), exponent + isize::from(last.is_none()))
}

/// Digits whose first stands for this power of ten.
fn positional(digits: &str, exponent: isize) -> String {
    match usize::try_from(exponent).map(|exponent| exponent + 1) {
        Ok(whole) if whole < digits.len() => format!("{}.{}", &digits[..whole], &digits[whole..]),
        Ok(whole) => format!("{digits:0<whole$}"),
        Err(_) => format!("0.{}{digits}", "0".repeat(exponent.unsigned_abs() - 1)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Integer;
    use crate::algebra::real::real_roots;
    use crate::base::Context;

    #[test]
    fn ties_carries_and_extremes() {
        // Each case is a fraction, whether to take its square root, the digits and the result.
        let cases = [
            ((2, 1), true, 20, Some("1.4142135623730950488")),
            ((25, 1), true, 4, Some("5.000")),
            ((9, 400), true, 1, Some("0.2")),
            ((1, 16), true, 1, Some("0.2")),
            ((-7, 20), false, 1, Some("-0.4")),
            ((9995, 1000), false, 3, Some("10.0")),
            ((9994, 1000), false, 3, Some("9.99")),
            ((123_456, 1), false, 2, Some("1.2e5")),
            ((1, 3_000_000_000_i64), false, 3, Some("3.33e-10")),
            ((0, 1), true, 3, Some("0.00")),
            ((-1, 3), true, 3, None),
        ];
        for ((numerator, denominator), square_root, digits, expected) in cases {
            let roots = real_roots(
                &[-Integer::from(numerator), Integer::from(denominator)],
                &Context::default(),
            )
            .unwrap();
            assert_eq!(root(&roots[0], square_root, digits).as_deref(), expected);
        }
    }
}
