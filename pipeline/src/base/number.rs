//! Numbers read exactly.

use dashu_int::{IBig as Integer, UBig};
use dashu_ratio::RBig as Rational;

use super::text::quote;
use super::{Cause, Fault, Result};

/// The decimal digits that surely fit in an integer of a certificate.
pub(crate) const DIGITS: usize = 315_000;

/// The most characters of a number, and the largest power of ten.
const MAX_DIGITS: usize = 1000;
const MAX_EXPONENT: u32 = 1000;

pub(crate) fn too_long() -> Fault {
    Cause::Size.fault(format!("a number has more than {DIGITS} digits, the limit"))
}

/// Reads an integer, a decimal such as `1.25` or `3e-2`, or a fraction such as `5/4`, exactly.
pub fn parse_rational(text: &str) -> Result<Rational> {
    rational(text).map_err(|why| Cause::Syntax.fault(format!("{} {why}", quote(text))))
}

/// Reads a size such as `512M`, `2GiB`, `1.5 GB` or `1000000`. `K`, `M`, `G`, `T` and `KiB`, …
/// are powers of 1024; `kB`, `MB`, … are powers of 1000.
pub fn parse_size(size: &str) -> Result<u64> {
    eliminant_check::parse_size(size).ok_or_else(|| {
        Cause::Syntax.fault(format!("{} is not a size such as 512M, 2G or 1.5GB", quote(size)))
    })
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_as_people_write_them() {
        let sizes = [
            ("512M", 512 << 20),
            ("2g", 2 << 30),
            ("2GiB", 2 << 30),
            ("1.5 GB", 1_500_000_000),
            ("4096", 4096),
            ("1kB", 1000),
            ("+5G", 5 << 30),
            ("5IB", 5),
            ("5Ki", 5 << 10),
            ("1e3M", 1000 << 20),
        ];
        for (text, bytes) in sizes {
            assert_eq!(parse_size(text).unwrap(), bytes, "{text}");
        }
        for text in ["", "0", "G", "-1G", "1,5G", "2 gallons", "1.2.3", "1é"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }
}
