//! Ball arithmetic of any precision.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_int::ops::{Abs, BitTest, SquareRoot};

use crate::algebra::{Integer, Rational};

/// Digits of the midpoint far below the radius say nothing, so the radius is kept this short.
const RADIUS_BITS: usize = 30;

/// The interval `(middle ± radius) · 2^exponent`.
///
/// The result of an operation holds every value that it can take on the operands, and is rounded
/// to the greater of their precisions.
#[derive(Clone, Debug)]
pub(crate) struct Ball {
    middle: Integer,
    radius: Integer,
    exponent: isize,
    bits: u32,
}

/// The floor of `value · 2^by`.
pub(crate) fn shifted(value: &Integer, by: isize) -> Integer {
    if by >= 0 { value << by as usize } else { value >> by.unsigned_abs() }
}

/// The fraction `value · 2^exponent`.
pub(super) fn dyadic(value: &Integer, exponent: isize) -> Rational {
    if exponent >= 0 {
        Rational::from(value << exponent as usize)
    } else {
        Rational::from_parts_signed(value.clone(), Integer::ONE << exponent.unsigned_abs())
    }
}

impl Ball {
    /// The interval `(middle ± radius) · 2^exponent`, rounded to `bits` significant bits.
    pub(crate) fn new(middle: Integer, radius: Integer, exponent: isize, bits: u32) -> Self {
        let excess = middle.bit_len().saturating_sub(bits as usize);
        let excess = excess.max(radius.bit_len().saturating_sub(RADIUS_BITS));
        if excess == 0 {
            return Self { middle, radius, exponent, bits };
        }
        let inexact = middle.trailing_zeros().is_some_and(|zeros| zeros < excess);
        let radius = -(-radius >> excess) + u8::from(inexact);
        Self { middle: middle >> excess, radius, exponent: exponent + excess as isize, bits }
    }

    /// Exactly zero.
    pub(crate) fn zero() -> Self {
        Self::new(Integer::ZERO, Integer::ZERO, 0, 2)
    }

    /// An integer, to `bits` significant bits.
    pub(crate) fn from_integer(value: &Integer, bits: u32) -> Self {
        Self::new(value.clone(), Integer::ZERO, 0, bits)
    }

    /// A fraction, to `bits` significant bits.
    pub(crate) fn from_rational(value: &Rational, bits: u32) -> Self {
        let denominator = Integer::from(value.denominator().clone());
        let shift = bits as usize + denominator.bit_len();
        let numerator = value.numerator() << shift;
        let middle = &numerator / &denominator;
        let radius = Integer::from(u8::from(&middle * denominator != numerator));
        Self::new(middle, radius, -(shift as isize), bits)
    }

    /// Whether the ball is the single point zero.
    pub(crate) fn is_zero(&self) -> bool {
        self.middle.is_zero() && self.radius.is_zero()
    }

    /// Whether the true value may be zero.
    pub(crate) fn contains_zero(&self) -> bool {
        (&self.middle).abs() <= self.radius
    }

    /// Whether the two true values may be equal.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        (self - other).contains_zero()
    }

    /// How the true value compares with zero, if the ball tells.
    pub(crate) fn sign(&self) -> Option<Ordering> {
        (self.is_zero() || !self.contains_zero()).then(|| self.middle.cmp(&Integer::ZERO))
    }

    /// The midpoint.
    pub(crate) fn midpoint(&self) -> Rational {
        dyadic(&self.middle, self.exponent)
    }

    /// The lower end.
    pub(crate) fn lower(&self) -> Rational {
        dyadic(&(&self.middle - &self.radius), self.exponent)
    }

    /// The upper end.
    pub(crate) fn upper(&self) -> Rational {
        dyadic(&(&self.middle + &self.radius), self.exponent)
    }

    /// The floor of the midpoint times `2^by`.
    pub(crate) fn floor_scaled(&self, by: isize) -> Integer {
        shifted(&self.middle, self.exponent + by)
    }

    /// Whether the radius is below `2^exponent`.
    pub(crate) fn radius_below(&self, exponent: isize) -> bool {
        self.radius.is_zero() || self.radius.bit_len() as isize + self.exponent <= exponent
    }

    /// An `e` such that every value in the ball is below `2^e` in size.
    pub(crate) fn magnitude(&self) -> isize {
        self.middle.bit_len().max(self.radius.bit_len()) as isize + 1 + self.exponent
    }

    /// The ball times `2^by`.
    pub(crate) fn scaled(&self, by: isize) -> Self {
        Self { exponent: self.exponent + by, ..self.clone() }
    }

    /// The quotient, unless the divisor may be zero.
    pub(crate) fn divide(&self, divisor: &Self) -> Option<Self> {
        if divisor.contains_zero() {
            return None;
        }
        let bits = self.bits.max(divisor.bits);
        if self.is_zero() {
            return Some(Self { bits, ..Self::zero() });
        }
        let shift =
            (bits as usize + 2 + divisor.middle.bit_len()).saturating_sub(self.middle.bit_len());
        let middle = (&self.middle << shift) / &divisor.middle;
        // |a/b − m/n| ≤ (r + |m/n| s) / (|n| − s), and each of the two divisions loses a unit.
        let spread = (&self.radius << shift) + ((&middle).abs() + 1u8) * &divisor.radius;
        let radius = spread / ((&divisor.middle).abs() - &divisor.radius) + 2u8;
        Some(Self::new(middle, radius, self.exponent - divisor.exponent - shift as isize, bits))
    }

    /// The square roots of the values that are not negative, unless there are none.
    pub(crate) fn sqrt(&self) -> Option<Self> {
        let upper = &self.middle + &self.radius;
        if upper < Integer::ZERO {
            return None;
        }
        let mut shift = (2 * self.bits as usize + 4).saturating_sub(upper.bit_len());
        shift += ((self.exponent - shift as isize) & 1) as usize;
        let lower = (&self.middle - &self.radius).max(Integer::ZERO);
        let (low, upper) = (Integer::from((lower << shift).sqrt()), upper << shift);
        let mut high = Integer::from(upper.sqrt());
        high += u8::from(&high * &high != upper);
        let exponent = (self.exponent - shift as isize) / 2 - 1;
        Some(Self::new(&high + &low, high - low, exponent, self.bits))
    }

    /// The nearest float to the midpoint.
    pub(crate) fn to_f64(&self) -> f64 {
        self.midpoint().to_f64().value()
    }

    /// The midpoint and the radius in units of `2^exponent`.
    fn aligned(&self, exponent: isize) -> (Integer, Integer) {
        let by = self.exponent - exponent;
        let radius =
            if by >= 0 { shifted(&self.radius, by) } else { shifted(&self.radius, by) + 2u8 };
        (shifted(&self.middle, by), radius)
    }
}

impl Add for &Ball {
    type Output = Ball;

    fn add(self, other: &Ball) -> Ball {
        let bits = self.bits.max(other.bits);
        if self.is_zero() || other.is_zero() {
            return Ball { bits, ..if self.is_zero() { other.clone() } else { self.clone() } };
        }
        let visible = self.magnitude().max(other.magnitude()) - 2 * bits as isize - 8;
        let exponent = self.exponent.min(other.exponent).max(visible);
        let ((a, r), (b, s)) = (self.aligned(exponent), other.aligned(exponent));
        Ball::new(a + b, r + s, exponent, bits)
    }
}

impl Neg for &Ball {
    type Output = Ball;

    fn neg(self) -> Ball {
        Ball { middle: -&self.middle, radius: self.radius.clone(), ..*self }
    }
}

impl Sub for &Ball {
    type Output = Ball;

    fn sub(self, other: &Ball) -> Ball {
        self + &-other
    }
}

impl Mul for &Ball {
    type Output = Ball;

    fn mul(self, other: &Ball) -> Ball {
        let radius = (&self.middle * &other.radius).abs()
            + (&other.middle * &self.radius).abs()
            + &self.radius * &other.radius;
        let middle = &self.middle * &other.middle;
        let exponent =
            if middle.is_zero() && radius.is_zero() { 0 } else { self.exponent + other.exponent };
        Ball::new(middle, radius, exponent, self.bits.max(other.bits))
    }
}
