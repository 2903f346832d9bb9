//! Correct rounding of a real root, or of its square root, to significant decimal digits.

use dashu_int::UBig;
use dashu_int::ops::{BitTest, DivRem, SquareRoot, UnsignedAbs};

use crate::algebra::Rational;
use crate::algebra::real::RealRoot;

/// The root or its square root as a JSON number; `None` for the square root of a negative one.
pub(super) fn root(root: &RealRoot, square_root: bool, digits: u32) -> Option<String> {
    let mut bits = 4 * digits + 32;
    loop {
        let ball = root.ball(bits);
        let [lower, upper] =
            [ball.lower(), ball.upper()].map(|end| rational(&end, square_root, digits));
        if lower == upper {
            return lower;
        }
        // Only a fraction can lie exactly halfway.
        if let Some(exact) = root.rational() {
            return rational(&exact, square_root, digits);
        }
        bits *= 2;
    }
}

/// The same for a fraction. A tie goes to the even digit.
fn rational(value: &Rational, square_root: bool, digits: u32) -> Option<String> {
    let (negative, digits) = (*value < Rational::ZERO, digits as usize);
    if negative && square_root {
        return None;
    } else if value.is_zero() {
        return Some(write("", &"0".repeat(digits), 0));
    }
    let (numerator, denominator) = (value.numerator().unsigned_abs(), value.denominator());
    let (index, ten) = (1 + usize::from(square_root), UBig::from(10u8));
    let bits = numerator.bit_len() as f64 - denominator.bit_len() as f64;
    // The power of ten of the first digit, from below.
    let mut exponent = (bits * std::f64::consts::LOG10_2 / index as f64).floor() as isize - 1;
    loop {
        let shift = digits as isize - 1 - exponent;
        let [up, down] = [shift, -shift].map(|shift| ten.pow(index * shift.max(0) as usize));
        // Twice the result, rounded down, and whether that is exact.
        let (quotient, remainder) = ((&numerator * up) << index).div_rem(denominator * down);
        let twice = if square_root { quotient.sqrt() } else { quotient.clone() };
        let is_tie = remainder.is_zero() && twice.pow(index) == quotient;
        let rounds_up = twice.bit(0) && (!is_tie || twice.bit(1));
        let text = ((twice >> 1) + u8::from(rounds_up)).to_string();
        if text.len() <= digits {
            return Some(write(if negative { "-" } else { "" }, &text, exponent));
        }
        exponent += 1;
    }
}

/// Digits whose first stands for this power of ten.
fn write(sign: &str, digits: &str, exponent: isize) -> String {
    let point = |after: usize| match digits.split_at(after) {
        (whole, "") => format!("{sign}{whole}"),
        (whole, rest) => format!("{sign}{whole}.{rest}"),
    };
    match exponent {
        -6..0 => format!("{sign}0.{}{digits}", "0".repeat(exponent.unsigned_abs() - 1)),
        0.. if exponent < digits.len() as isize => point(exponent as usize + 1),
        _ => format!("{}e{exponent}", point(1)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Integer;
    use crate::algebra::real::real_roots;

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
            let roots = real_roots(&[-Integer::from(numerator), Integer::from(denominator)]);
            assert_eq!(root(&roots[0], square_root, digits).as_deref(), expected);
        }
    }
}
