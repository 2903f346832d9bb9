//! Monomials packed into four words, in the graded reverse lexicographic order.

use std::array::from_fn;
use std::iter::repeat_n;

/// The most variables that a monomial holds.
pub(crate) const MAX_VARIABLES: usize = 31;
/// The highest degree that a monomial holds.
pub(crate) const MAX_DEGREE: usize = 127;

/// The top byte is the degree. The others, from the last variable to the first, are 127 less the
/// exponent, so that the words compare as the monomials do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Monomial([u64; 4]);

const EMPTY: u64 = 0x7f7f_7f7f_7f7f_7f7f;
const GUARDS: [u64; 4] = [!EMPTY >> 8, !EMPTY, !EMPTY, !EMPTY];

impl Monomial {
    pub(crate) const ONE: Self = Self([EMPTY >> 8, EMPTY, EMPTY, EMPTY]);

    #[inline]
    pub(crate) fn variable(index: usize) -> Self {
        let mut words = Self::ONE.0;
        words[0] += 1 << 56;
        words[3 - index / 8] -= 1 << (index % 8 * 8);
        Self(words)
    }

    /// With these exponents, from the first variable on.
    pub(crate) fn new(exponents: impl Iterator<Item = usize>) -> Self {
        let factors = exponents.enumerate().flat_map(|(x, e)| repeat_n(Self::variable(x), e));
        factors.fold(Self::ONE, Self::times)
    }

    #[inline]
    pub(crate) fn degree(self) -> usize {
        (self.0[0] >> 56) as usize
    }

    #[inline]
    pub(crate) fn exponent(self, index: usize) -> usize {
        127 - (self.0[3 - index / 8] >> (index % 8 * 8) & 127) as usize
    }

    #[inline]
    pub(crate) fn times(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i].wrapping_add(other.0[i]).wrapping_sub(Self::ONE.0[i])))
    }

    /// The quotient by a divisor.
    #[inline]
    pub(crate) fn over(self, divisor: Self) -> Self {
        Self(from_fn(|i| self.0[i].wrapping_sub(divisor.0[i]).wrapping_add(Self::ONE.0[i])))
    }

    /// The guard bit of each variable whose exponent in this word is at most the other's.
    #[inline]
    fn at_most(self, other: Self, word: usize) -> u64 {
        (self.0[word] | GUARDS[word]).wrapping_sub(other.0[word]) & GUARDS[word]
    }

    #[inline]
    pub(crate) fn divides(self, other: Self) -> bool {
        let fits = |word: usize| self.at_most(other, word) == GUARDS[word];
        fits(3) && fits(2) && fits(1) && fits(0)
    }

    /// The least common multiple. Its degree may be up to twice [`MAX_DEGREE`].
    pub(crate) fn lcm(self, other: Self) -> Self {
        let mut degree = 0;
        let mut words = from_fn(|i| {
            let theirs = (self.at_most(other, i) >> 7) * 127;
            let word = (other.0[i] & theirs | self.0[i] & !theirs) & Self::ONE.0[i];
            // The sum of the bytes gathers in the top one.
            degree += (Self::ONE.0[i] - word).wrapping_mul(0x0101_0101_0101_0101) >> 56;
            word
        });
        words[0] |= degree << 56;
        Self(words)
    }
}
