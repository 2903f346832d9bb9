//! Numbers read exactly.

use dashu_int::UBig;

use super::text::quote;
use super::{Cause, Result};
use dashu_int::IBig as Integer;
use dashu_ratio::RBig as Rational;

/// The most characters of a number, and the largest power of ten.
const MAX_DIGITS: usize = 1000;
const MAX_EXPONENT: u32 = 1000;

/// Reads an integer, a decimal such as `1.25` or `3e-2`, or a fraction such as `5/4`, exactly.
pub fn parse_rational(text: &str) -> Result<Rational> {
    rational(text).map_err(|why| Cause::Syntax.fault(format!("{} {why}", quote(text))))
}

pub(crate) fn rational(text: &str) -> std::result::Result<Rational, String> {
    if text.len() > MAX_DIGITS {
        return Err(format!("is past the limit of {MAX_DIGITS} digits"));
    }
    let text = text.replace('−', "-");
    match text.split_once('/') {
        None => decimal(&text),
        Some((above, below)) => match (decimal(above)?, decimal(below)?) {
            (_, below) if below == Rational::ZERO => Err("divides by zero".into()),
            (above, below) => Ok(above / below),
        },
    }
}

fn decimal(text: &str) -> std::result::Result<Rational, String> {
    let unreadable = || "is not a number such as 5, 1.25, 3e-2 or 5/4".to_string();
    let text = text.trim();
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, fraction].concat();
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(unreadable());
    }
    let size: Integer = digits.parse().map_err(|_| unreadable())?;
    let exponent: i64 = exponent.parse().map_err(|_| unreadable())?;
    if exponent.unsigned_abs() > u64::from(MAX_EXPONENT) {
        return Err(format!("has an exponent past the limit of {MAX_EXPONENT}"));
    }
    let value = if mantissa.starts_with('-') { -size } else { size };
    let shift = exponent - fraction.len() as i64;
    let power = UBig::from(10u8).pow(shift.unsigned_abs() as usize);
    Ok(if shift < 0 { Rational::from_parts(value, power) } else { (value * power).into() })
}
