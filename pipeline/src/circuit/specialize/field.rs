//! Arithmetic modulo a prime of 62 bits, in Montgomery's form, and on polynomials in one variable.

use dashu_int::ops::UnsignedAbs;

use crate::algebra::Integer;
use crate::algebra::random::Sequence;

/// Every prime is above 2 to this power.
pub(super) const PRIME_BITS: f64 = 61.0;

/// The integers modulo a prime. An element is a `u64` that holds its residue times 2⁶⁴, and a
/// polynomial is its coefficients, lowest first.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub prime: u64,
    /// The inverse of the prime modulo 2⁶⁴.
    inverse: u64,
    pub one: u64,
}

impl Field {
    fn new(prime: u64) -> Self {
        let newton = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x)));
        Self { prime, inverse: (0..5).fold(prime, newton), one: prime.wrapping_neg() % prime }
    }

    /// Distinct primes, from a place that the seed chooses.
    pub fn sequence(seed: u64) -> impl Iterator<Item = Self> {
        let start = (1 << 61) + Sequence::new(seed).below(1 << 60);
        (start | 1..).step_by(2).map(Self::new).filter(|field| field.is_prime())
    }

    /// Miller and Rabin's test, with bases that decide it below 2⁶⁴.
    fn is_prime(self) -> bool {
        const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
        let (twos, minus_one) = ((self.prime - 1).trailing_zeros(), self.neg(self.one));
        let passes = |&base: &u64| {
            let first = self.pow(self.element(base), self.prime >> twos);
            let squares = std::iter::successors(Some(first), |&x| Some(self.mul(x, x)));
            first == self.one || squares.take(twos as usize).any(|x| x == minus_one)
        };
        BASES.iter().all(|&base| !self.prime.is_multiple_of(base)) && BASES.iter().all(passes)
    }

    pub fn element(self, value: u64) -> u64 {
        ((u128::from(value) << 64) % u128::from(self.prime)) as u64
    }

    pub fn reduce(self, value: &Integer) -> u64 {
        let magnitude = self.element(value.unsigned_abs() % self.prime);
        if *value < Integer::ZERO { self.neg(magnitude) } else { magnitude }
    }

    /// The plain residue of an element.
    pub fn residue(self, a: u64) -> u64 {
        self.mul(a, 1)
    }

    #[inline(always)]
    pub fn add(self, a: u64, b: u64) -> u64 {
        let sum = a.wrapping_add(b);
        sum.min(sum.wrapping_sub(self.prime))
    }

    #[inline(always)]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.prime))
    }

    #[inline(always)]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline(always)]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.montgomery(wide(a, b))
    }

    /// Divides a number below 2⁶⁴ times the prime by 2⁶⁴.
    #[inline(always)]
    fn montgomery(self, value: u128) -> u64 {
        let multiple = wide((value as u64).wrapping_mul(self.inverse), self.prime);
        self.sub((value >> 64) as u64, (multiple >> 64) as u64)
    }

    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut result = self.one;
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.mul(result, base);
            }
            (base, exponent) = (self.mul(base, base), exponent >> 1);
        }
        result
    }

    pub fn invert(self, a: u64) -> u64 {
        self.pow(a, self.prime - 2)
    }

    pub fn scale(self, values: &mut [u64], factor: u64) {
        for value in values {
            *value = self.mul(*value, factor);
        }
    }

    /// The values of fractions whose denominators are not zero, with one inversion for all.
    pub fn quotients(self, fractions: &[[u64; 2]]) -> Vec<u64> {
        let (mut values, mut product) = (Vec::with_capacity(fractions.len()), self.one);
        for &[numerator, denominator] in fractions {
            values.push(self.mul(numerator, product));
            product = self.mul(product, denominator);
        }
        let mut inverse = self.invert(product);
        for (value, &[_, denominator]) in values.iter_mut().zip(fractions).rev() {
            *value = self.mul(*value, inverse);
            inverse = self.mul(inverse, denominator);
        }
        values
    }

    /// Replaces `f` by `keep`·f − `cancel`·g, with the top coefficients in line.
    #[inline]
    fn cancel_top(self, f: &mut [u64], keep: u64, cancel: u64, g: &[u64]) {
        let (low, high) = f.split_at_mut(f.len() - g.len());
        if keep != self.one {
            self.scale(low, keep);
        }
        let cancel = self.neg(cancel);
        for (a, &b) in high.iter_mut().zip(g) {
            *a = self.montgomery(wide(*a, keep).wrapping_add(wide(b, cancel)));
        }
    }

    /// The Sylvester determinant, as a fraction. The degrees are formal: top coefficients may be
    /// zero, which is what makes it commute with putting values in. The operands are used up.
    pub fn resultant<'a>(self, mut f: &'a mut [u64], mut g: &'a mut [u64]) -> [u64; 2] {
        let (mut numerator, mut denominator) = (self.one, self.one);
        loop {
            let (r, s) = (f.len() - 1, g.len() - 1);
            if s == 0 {
                return [self.mul(numerator, self.pow(g[0], r as u64)), denominator];
            }
            if r < s {
                numerator = if r & s & 1 == 1 { self.neg(numerator) } else { numerator };
                std::mem::swap(&mut f, &mut g);
            } else if g[s] == 0 {
                numerator = self.mul(numerator, f[r]);
                g = &mut g[..s];
            } else {
                // Over a long division, an inverse is cheaper than scaling f at every step.
                if r > s + 16 {
                    let lead = g[s];
                    numerator = self.mul(numerator, self.pow(lead, r as u64));
                    self.scale(g, self.invert(lead));
                }
                let factor = self.pow(g[s], s as u64 - 1);
                for top in (s..=r).rev() {
                    let cancel = f[top];
                    self.cancel_top(&mut f[..=top], g[s], cancel, g);
                    numerator = if s & 1 == 1 { self.neg(numerator) } else { numerator };
                    denominator = self.mul(denominator, factor);
                }
                f = &mut f[..s];
            }
        }
    }

    /// The monic greatest common divisor of polynomials with no zeros at the top.
    pub fn gcd(self, mut f: Vec<u64>, mut g: Vec<u64>) -> Vec<u64> {
        while let Some(&lead) = g.last() {
            while f.len() >= g.len() {
                let cancel = f[f.len() - 1];
                self.cancel_top(&mut f, lead, cancel, &g);
                trim(&mut f);
            }
            std::mem::swap(&mut f, &mut g);
        }
        let lead = f.last().map_or(0, |&lead| self.invert(lead));
        self.scale(&mut f, lead);
        f
    }

    /// The quotient by a monic polynomial, if there is no remainder.
    pub fn divide(self, f: &[u64], g: &[u64]) -> Option<Vec<u64>> {
        let mut rest = f.to_vec();
        let mut quotient = vec![0; (f.len() + 1).checked_sub(g.len())?];
        for (at, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = rest[at + g.len() - 1];
            self.cancel_top(&mut rest[..at + g.len()], self.one, *digit, g);
        }
        rest.iter().all(|&c| c == 0).then_some(quotient)
    }

    /// Horner's rule on coefficients that are rows of `width` elements.
    pub fn evaluate(self, rows: &[u64], width: usize, at: u64, value: &mut Vec<u64>) {
        let (lower, top) = rows.split_at(rows.len() - width);
        value.clear();
        value.extend_from_slice(top);
        for row in lower.rchunks_exact(width) {
            for (sum, &coefficient) in value.iter_mut().zip(row) {
                *sum = self.add(self.mul(*sum, at), coefficient);
            }
        }
    }

    /// Turns rows of values at consecutive points into their forward differences at the first.
    pub fn differences(self, rows: &mut [u64], width: usize) {
        for order in (width..rows.len()).step_by(width) {
            for i in (order..rows.len()).rev() {
                rows[i] = self.sub(rows[i], rows[i.wrapping_sub(width)]);
            }
        }
    }

    /// Moves forward differences on to the next point.
    pub fn advance(self, rows: &mut [u64], width: usize) {
        for i in width..rows.len() {
            let lower = i.wrapping_sub(width);
            rows[lower] = self.add(rows[lower], rows[i]);
        }
    }

    /// Turns each block of `count` rows, the values at start, start + 1, …, into coefficients.
    pub fn interpolate(self, blocks: &mut [u64], count: usize, width: usize, start: u64) {
        if count == 1 {
            return;
        }
        let (mut fractions, mut factorial, mut k) = (Vec::new(), self.one, 0);
        let mut nodes = Vec::new();
        for _ in 0..count {
            fractions.push([self.one, factorial]);
            nodes.push(self.add(start, k));
            k = self.add(k, self.one);
            factorial = self.mul(factorial, k);
        }
        let scales = self.quotients(&fractions);
        for rows in blocks.chunks_exact_mut(count * width) {
            self.differences(rows, width);
            // Horner's rule on Newton's form.
            for k in (0..count).rev() {
                let (rows, node) = (&mut rows[k * width..], nodes[k]);
                self.scale(&mut rows[..width], scales[k]);
                for i in width..rows.len() {
                    let lower = i.wrapping_sub(width);
                    rows[lower] = self.sub(rows[lower], self.mul(node, rows[i]));
                }
            }
        }
    }
}

#[inline(always)]
fn wide(a: u64, b: u64) -> u128 {
    u128::from(a).wrapping_mul(u128::from(b))
}

/// Removes the zeros at the top.
pub(super) fn trim(f: &mut Vec<u64>) {
    while f.last() == Some(&0) {
        f.pop();
    }
}
