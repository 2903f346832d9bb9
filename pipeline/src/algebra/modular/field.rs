//! The integers modulo a prime of one word.

use std::hint::select_unpredictable;

use dashu_int::Sign;

use crate::algebra::{Integer, Rational};

/// The integers modulo a prime below `2^64`. Residues are below the prime.
///
/// Products are reduced with a reciprocal, as in Möller and Granlund, *Improved division by
/// invariant integers* (2011).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    modulus: u64,
    /// The leading zeros of the modulus.
    shift: u32,
    /// `⌊(2^128 − 1) / (modulus << shift)⌋ − 2^64`.
    reciprocal: u64,
    /// The inverse of an odd modulus modulo `2^64`.
    odd_inverse: u64,
}

/// The same primes in the same order on every run. They begin at no round number, so that an
/// input is unlikely to be a multiple of one, and below `2^54`, so that a million products add up
/// within 128 bits.
pub(crate) fn primes() -> impl Iterator<Item = Field> {
    primes_below(0x3f_6a88_85a3_08d4)
}

/// The odd primes below an even number, descending.
pub(crate) fn primes_below(bound: u64) -> impl Iterator<Item = Field> {
    (1..bound / 2).rev().filter_map(|half| Field::new(2 * half + 1))
}

#[inline]
pub(super) fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

impl Field {
    /// `None` unless the modulus is a prime.
    pub(crate) fn new(modulus: u64) -> Option<Self> {
        // With these bases, the test of Miller and Rabin is a proof below 2^64.
        const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
        if modulus < 2 || BASES.iter().any(|&base| base < modulus && modulus.is_multiple_of(base)) {
            return None;
        }
        let shift = modulus.leading_zeros();
        let reciprocal = (u128::MAX / u128::from(modulus << shift)) as u64;
        let newton = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(modulus.wrapping_mul(x)));
        let field = Self { modulus, shift, reciprocal, odd_inverse: (0..5).fold(modulus, newton) };
        BASES.iter().all(|&base| base >= modulus || field.passes(base)).then_some(field)
    }

    fn passes(self, base: u64) -> bool {
        let twos = (self.modulus - 1).trailing_zeros();
        let mut x = self.power(base, self.modulus >> twos);
        x == 1
            || (0..twos).any(|_| {
                let last = x;
                x = self.mul(x, x);
                last == self.modulus - 1
            })
    }

    #[inline]
    pub(crate) fn modulus(self) -> u64 {
        self.modulus
    }

    /// The residue of a number below `modulus · 2^64`, which is given shifted like the modulus.
    #[inline]
    fn remainder(self, shifted: u128) -> u64 {
        let (divisor, high) = (self.modulus << self.shift, (shifted >> 64) as u64);
        debug_assert!(high < divisor);
        let estimate = wide(high, self.reciprocal).wrapping_add(shifted);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (shifted as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let rest = select_unpredictable(rest > estimate as u64, rest.wrapping_add(divisor), rest);
        (if rest >= divisor { rest - divisor } else { rest }) >> self.shift
    }

    /// The residue of `high · 2^64 + low`, where `high` is a residue.
    #[inline]
    pub(crate) fn join(self, high: u64, low: u64) -> u64 {
        self.remainder((u128::from(high) << 64 | u128::from(low)) << (self.shift & 63))
    }

    /// The residue of any number.
    #[inline]
    pub(crate) fn reduce(self, sum: u128) -> u64 {
        let high = (sum >> 64) as u64;
        self.join(if high < self.modulus { high } else { self.join(0, high) }, sum as u64)
    }

    /// Montgomery's division by `2^64` of a number below `modulus · 2^64`, for an odd prime. It is
    /// the cheapest reduction where a constant factor does no harm, or is made up for in advance.
    #[inline]
    pub(super) fn montgomery(self, sum: u128) -> u64 {
        let multiple = wide((sum as u64).wrapping_mul(self.odd_inverse), self.modulus);
        self.sub((sum >> 64) as u64, (multiple >> 64) as u64)
    }

    /// Multiplication by one residue, for an odd prime. From a few words on it is the quicker way.
    #[inline]
    pub(crate) fn times(self, factor: u64) -> impl Fn(u64) -> u64 + Copy {
        let raised = self.join(factor, 0);
        move |a| self.montgomery(wide(a, raised))
    }

    /// The sum of the products of these pairs of words, reduced once.
    #[inline]
    pub(crate) fn dot(self, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
        let (mut sum, mut carries) = (0u128, 0u64);
        for (a, b) in pairs {
            let (next, carry) = sum.overflowing_add(wide(a, b));
            (sum, carries) = (next, carries.wrapping_add(carry.into()));
        }
        if carries == 0 {
            return self.reduce(sum);
        }
        self.join(self.reduce(u128::from(carries) << 64 | sum >> 64), sum as u64)
    }

    #[inline]
    pub(crate) fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.modulus - b)
    }

    #[inline]
    pub(crate) fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        select_unpredictable(a < b, difference.wrapping_add(self.modulus), difference)
    }

    #[inline]
    pub(crate) fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// The product of a residue and any word.
    #[inline]
    pub(crate) fn mul(self, a: u64, b: u64) -> u64 {
        debug_assert!(a <= self.modulus);
        self.remainder(wide(a << self.shift, b))
    }

    #[inline]
    pub(crate) fn power(self, base: u64, exponent: u64) -> u64 {
        let Some(top) = exponent.checked_ilog2() else { return 1 };
        (0..top).rev().fold(base, |x, bit| {
            let square = self.mul(x, x);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// The inverse; zero for zero.
    pub(crate) fn inverse(self, a: u64) -> u64 {
        // The cofactors alternate in sign, so their sizes add up, and never pass the modulus.
        let (mut r, mut s, mut negative) = ((self.modulus, a), (0, 1), true);
        while r.1 != 0 {
            (r, s, negative) = ((r.1, r.0 % r.1), (s.1, s.0 + r.0 / r.1 * s.1), !negative);
        }
        if negative { self.neg(s.0) } else { s.0 }
    }

    /// The values of fractions whose denominators are not zero, with one inversion for all. The
    /// prime must be odd.
    pub(crate) fn quotients(self, fractions: &[[u64; 2]]) -> Vec<u64> {
        let mul = |a, b| self.montgomery(wide(a, b));
        let (mut values, mut product) = (Vec::with_capacity(fractions.len()), 1);
        for &[numerator, denominator] in fractions {
            values.push(mul(numerator, product));
            product = mul(product, denominator);
        }
        // Of the divisions by 2^64, all cancel but one.
        let mut inverse = self.join(self.inverse(product), 0);
        for (value, &[_, denominator]) in values.iter_mut().zip(fractions).rev() {
            (*value, inverse) = (mul(*value, inverse), mul(inverse, denominator));
        }
        values
    }

    pub(crate) fn integer(self, value: &Integer) -> u64 {
        let (sign, words) = value.as_sign_words();
        let size = words.iter().rev().fold(0, |high, &low| self.join(high, low));
        if sign == Sign::Negative { self.neg(size) } else { size }
    }

    /// The residue of a fraction, unless the prime divides its denominator.
    pub(crate) fn rational(self, value: &Rational) -> Option<u64> {
        let denominator: u64 = value.denominator() % self.modulus;
        (denominator != 0)
            .then(|| self.mul(self.integer(value.numerator()), self.inverse(denominator)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::random::Sequence;

    #[test]
    fn primes_are_told_from_the_rest() {
        let small: Vec<u64> = (0..50).filter(|&n| Field::new(n).is_some()).collect();
        assert_eq!(small, [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47]);
        // The second passes the test to the first nine bases.
        for composite in [41 * 41, 3_825_123_056_546_413_051, u64::MAX] {
            assert!(Field::new(composite).is_none());
        }
        let top = primes_below(u64::MAX - 1).take(10).map(|field| u64::MAX - field.modulus() + 1);
        assert_eq!(top.collect::<Vec<_>>(), [59, 83, 95, 179, 189, 257, 279, 323, 353, 363]);
    }

    #[test]
    fn arithmetic_agrees_with_division() {
        let mut random = Sequence::new(1);
        for p in [2, 3, 7, (1 << 31) - 1, (1 << 61) - 1, (1 << 63) + 29, u64::MAX - 58] {
            let (field, wide) = (Field::new(p).unwrap(), u128::from(p));
            let mut residues = vec![0, 1, p / 2, p - 1];
            residues.extend((0..40).map(|_| random.below(p)));
            for &a in &residues {
                assert_eq!(field.mul(a, field.inverse(a)), u64::from(a != 0));
                assert_eq!(field.power(a, p), a);
                let mut sum = 0;
                for &b in &residues {
                    let (x, y) = (u128::from(a), u128::from(b));
                    assert_eq!(u128::from(field.add(a, b)), (x + y) % wide);
                    assert_eq!(u128::from(field.sub(a, b)), (x + wide - y) % wide);
                    assert_eq!(u128::from(field.mul(a, !b)), x * u128::from(!b) % wide);
                    assert_eq!(u128::from(field.reduce(!(x * y))), !(x * y) % wide);
                    if p > 2 && b != 0 {
                        assert_eq!(field.times(a)(!b), field.mul(a, !b));
                        assert_eq!(field.quotients(&[[field.mul(a, b), b], [b, b]]), [a, 1]);
                    }
                    sum = field.add(sum, field.mul(field.join(0, !a), !b));
                }
                assert_eq!(field.dot(residues.iter().map(|&b| (!a, !b))), sum);
                assert_eq!(field.integer(&-Integer::from(a).pow(5)), field.neg(field.power(a, 5)));
            }
        }
    }
}
