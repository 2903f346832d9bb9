//! Coefficients: exact fractions of bounded size, and how they are written.

use dashu_int::ops::{BitTest, Gcd};
use eliminant_certificates::limits::INTEGER_BITS;

use super::cursor::Cursor;
use super::{refuse, run};
use crate::algebra::Integer;
use crate::base::Result;
use crate::base::number::{DIGITS, too_long};

/// A fraction, not always in lowest terms. An integer needs no allocation.
#[derive(Clone, Debug, Default)]
pub struct Ratio {
    pub numerator: Integer,
    /// Above 1, if there is one.
    pub denominator: Option<Box<Integer>>,
}

impl Ratio {
    pub const ONE: Self = Self::whole(Integer::ONE);

    #[inline]
    pub const fn whole(numerator: Integer) -> Self {
        Self { numerator, denominator: None }
    }

    pub fn new(numerator: Integer, denominator: Integer) -> Result<Self> {
        if denominator.is_zero() {
            return refuse("division by zero");
        }
        require_bits(bits(&numerator).max(bits(&denominator)))?;
        let sign = denominator.sign();
        let denominator = Some(denominator * sign).filter(|value| !value.is_one());
        Ok(Self { numerator: numerator * sign, denominator: denominator.map(Box::new) })
    }

    fn below(&self) -> Integer {
        self.denominator.as_deref().map_or(Integer::ONE, Integer::clone)
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        self.denominator.is_none() && self.numerator.is_one()
    }

    /// The memory that its digits take outside it.
    #[inline]
    pub fn bytes(&self) -> u64 {
        let below = self.denominator.as_deref().map_or(0, |below| 32 + bits(below) / 8);
        bits(&self.numerator) / 128 * 16 + below
    }

    #[inline]
    pub fn negate(&mut self) {
        self.numerator = -std::mem::take(&mut self.numerator);
    }

    #[inline]
    pub fn multiply(&mut self, other: &Self) -> Result<()> {
        if !other.is_one() {
            *self = Self::new(&self.numerator * &other.numerator, self.below() * other.below())?;
        }
        Ok(())
    }

    pub fn add(&mut self, other: &Self) -> Result<()> {
        let common = lcm(&self.below(), &other.below())?;
        *self = Self::new(self.clone().over(&common) + other.clone().over(&common), common)?;
        Ok(())
    }

    /// The numerator for a denominator that is a multiple of its own.
    #[inline]
    pub fn over(self, common: &Integer) -> Integer {
        match self.denominator {
            None if common.is_one() => self.numerator,
            None => self.numerator * common,
            Some(own) => self.numerator * (common / *own),
        }
    }

    pub fn inverse(self) -> Result<Self> {
        Self::new(self.below(), self.numerator)
    }

    #[inline]
    pub fn power(self, exponent: u32) -> Result<Self> {
        if self.is_one() {
            return Ok(self);
        }
        let size = bits(&self.numerator).max(bits(&self.below()));
        require_bits(size.saturating_sub(1) * u64::from(exponent))?;
        Self::new(self.numerator.pow(exponent as usize), self.below().pow(exponent as usize))
    }

    /// Its value, if that is an integer.
    pub fn integer(&self) -> Option<Integer> {
        let below = self.below();
        (&self.numerator % &below).is_zero().then(|| &self.numerator / below)
    }
}

#[inline]
pub fn bits(value: &Integer) -> u64 {
    value.bit_len() as u64
}

pub fn require_bits(bits: u64) -> Result<()> {
    if bits > INTEGER_BITS { Err(too_long()) } else { Ok(()) }
}

/// Of two positive integers.
pub fn lcm(a: &Integer, b: &Integer) -> Result<Integer> {
    let multiple = a * (b / Integer::from(a.gcd(b)));
    require_bits(bits(&multiple)).map(|()| multiple)
}

/// The value and the length of up to 18 digits at the start, if no more follow.
#[inline]
pub fn small(text: &[u8]) -> Option<(u64, usize)> {
    let (mut value, mut length) = (0, 0);
    while let Some(digit @ b'0'..=b'9') = text.get(length) {
        if length == 18 {
            return None;
        }
        value = value * 10 + u64::from(digit - b'0');
        length += 1;
    }
    (length > 0).then_some((value, length))
}

impl Cursor<'_> {
    /// Takes an integer or a decimal, which may have a power of ten: `1.5e-3` or `1.5*^-3`.
    #[inline]
    pub fn number(&mut self) -> Result<Ratio> {
        let rest = self.rest();
        match small(rest) {
            Some((value, length))
                if !matches!(rest[length..], [b'.' | b'e' | b'E', ..] | [b'*', b'^', ..]) =>
            {
                self.accept(length);
                Ok(Ratio::whole(value.into()))
            }
            _ => self.long_number(),
        }
    }

    fn long_number(&mut self) -> Result<Ratio> {
        if !matches!(self.rest(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) {
            return self.expected("a number");
        }
        let mut digits = String::new();
        self.digits(&mut digits)?;
        let whole = digits.len();
        if matches!(self.rest(), [b'.', after @ ..] if !after.starts_with(b".")) {
            self.accept(1);
            self.digits(&mut digits)?;
        }
        let mut shift = whole as i64 - digits.len() as i64;
        if let [b'e' | b'E', after @ ..] | [b'*', b'^', after @ ..] = self.rest() {
            let signed = usize::from(matches!(after, [b'+' | b'-', ..]));
            if let Some((power, length)) = small(&after[signed..]) {
                shift += if after[0] == b'-' { -(power as i64) } else { power as i64 };
                let mark = if self.rest()[0] == b'*' { 2 } else { 1 };
                self.accept(mark + signed + length);
            }
        }
        if shift.unsigned_abs() > DIGITS as u64 {
            return Err(too_long());
        }
        let value: Integer = digits.parse().map_err(|_| too_long())?;
        let scale = Integer::from(10).pow(shift.unsigned_abs() as usize);
        if shift < 0 { Ratio::new(value, scale) } else { Ratio::new(value * scale, Integer::ONE) }
    }

    fn digits(&mut self, digits: &mut String) -> Result<()> {
        loop {
            let rest = self.rest();
            let length = run(rest, u8::is_ascii_digit);
            if length == 0 {
                return Ok(());
            }
            digits.extend(rest[..length].iter().map(|&digit| char::from(digit)));
            if digits.len() > DIGITS {
                return Err(too_long());
            }
            self.accept(length);
        }
    }
}
