//! Euclid's algorithm on polynomials in one variable: quotients, common divisors and resultants.

use super::field::{Field, wide};
use super::trimmed;

/// About how many products cost as much as an inverse.
const PRODUCTS_PER_INVERSE: usize = 100;

impl Field {
    /// The quotient and the remainder by a polynomial that is not zero.
    pub(crate) fn divide(self, f: &[u64], g: &[u64]) -> (Vec<u64>, Vec<u64>) {
        let mut rest = f.to_vec();
        if f.len() >= g.len() {
            self.divide_in_place(&mut rest, g);
        }
        (rest.split_off(f.len().min(g.len() - 1)), trimmed(rest))
    }

    /// The monic greatest common divisor.
    pub(crate) fn gcd(self, mut f: Vec<u64>, mut g: Vec<u64>) -> Vec<u64> {
        while g.len() > 1 {
            if f.len() >= g.len() {
                self.pseudo_remainder(&mut f, &g);
                f.truncate(g.len() - 1);
            }
            (f, g) = (g, trimmed(f));
        }
        self.monic(if g.is_empty() { f } else { vec![1] })
    }

    /// The Sylvester determinant of two lists of coefficients, constants first and not empty, as a
    /// numerator and a denominator. Their lengths give the degrees, so leading coefficients may be
    /// 0, which makes it commute with putting values in. Both are overwritten.
    ///
    /// `observe` hears of each division: the divisor, and the terms of the quotient.
    #[inline]
    pub(crate) fn resultant<'a>(
        self,
        f: &'a mut [u64],
        g: &'a mut [u64],
        mut observe: impl FnMut(&[u64], usize),
    ) -> [u64; 2] {
        let degree = |f: &[u64]| f.iter().rposition(|&c| c != 0).unwrap_or(0);
        let (m, n, real_m, real_n) = (f.len() - 1, g.len() - 1, degree(f), degree(g));
        // Where the first column has one entry, the determinant is that times a smaller one.
        let (mut numerator, m, n) = if real_m < m {
            let lead = if n % 2 == 1 { self.neg(g[n]) } else { g[n] };
            (self.power(lead, (m - real_m) as u64), real_m, n)
        } else {
            (self.power(f[m], (n - real_n) as u64), m, real_n)
        };
        if numerator == 0 {
            return [0, 1];
        }
        let (f, g) = (&mut f[..=m], &mut g[..=n]);
        let (mut f, mut g, mut negate) = if m < n { (g, f, m & n & 1 == 1) } else { (f, g, false) };
        // If r = c·f mod g has degree k, then Res(f, g) = (−1)^(mn)·lc(g)^(m − k)·Res(g, r) / cⁿ.
        let mul = |a, b| if b == 1 { a } else { self.mul(a, b) };
        let (mut denominator, mut scales) = (1, 1);
        while g.len() > 1 {
            let (m, n) = (f.len() - 1, g.len() - 1);
            let (scale, terms) = self.pseudo_remainder(f, g);
            observe(g, terms);
            let Some(k) = f[..n].iter().rposition(|&c| c != 0) else { return [0, 1] };
            scales = mul(scale, scales);
            numerator = mul(self.power(g[n], (m - k) as u64), numerator);
            // Each c goes in once for every degree that is lost after it, which is n times in all.
            denominator = mul(self.power(scales, (n - k) as u64), denominator);
            negate ^= m & n & 1 == 1;
            (f, g) = (g, &mut f[..=k]);
        }
        numerator = mul(self.power(g[0], f.len() as u64 - 1), numerator);
        [if negate { self.neg(numerator) } else { numerator }, denominator]
    }

    /// Leaves c·f mod g at the bottom of `f`, for degrees m ≥ n ≥ 1. Returns c, which is chosen to
    /// need no inverse if the quotient is short, and the terms of the quotient.
    #[inline]
    fn pseudo_remainder(self, f: &mut [u64], g: &[u64]) -> (u64, usize) {
        let (p, length) = (self.modulus(), f.len() + 1 - g.len());
        if p > 2 && length <= 2 {
            (self.cancel_two(f, g), length)
        } else if p > 2 && p >> 63 == 0 && length * f.len() <= PRODUCTS_PER_INVERSE {
            self.cancel_each(f, g)
        } else {
            self.divide_in_place(f, g);
            (1, f[g.len() - 1..].iter().filter(|&&c| c != 0).count())
        }
    }

    /// Leaves the remainder in `f`, with the quotient above it.
    fn divide_in_place(self, f: &mut [u64], g: &[u64]) {
        let n = g.len() - 1;
        let inverse = self.inverse(g[n]);
        for at in (0..f.len()).rev() {
            let (from, to) = (n.max(at + 1), f.len().min(at + n + 1));
            let pairs = f[from..to].iter().zip(g[..at + n + 1 - from].iter().rev());
            let rest = self.sub(f[at], self.dot(pairs.map(|(&q, &c)| (q, c))));
            f[at] = if at >= n && inverse != 1 { self.mul(inverse, rest) } else { rest };
        }
    }

    /// Cancels the top terms one by one.
    #[inline]
    fn cancel_each(self, f: &mut [u64], g: &[u64]) -> (u64, usize) {
        let n = g.len() - 1;
        let (lead, mut scale, mut terms) = (g[n], 1, 0);
        for top in (n..f.len()).rev() {
            let cancel = self.neg(f[top]);
            let (low, high) = f[..top].split_at_mut(top - n);
            low.iter_mut().for_each(|a| *a = self.montgomery(wide(lead, *a)));
            for (a, &b) in high.iter_mut().zip(g) {
                *a = self.montgomery(wide(lead, *a) + wide(cancel, b));
            }
            scale = self.montgomery(wide(lead, scale));
            terms += usize::from(cancel != 0);
        }
        (scale, terms)
    }

    /// The usual step, whose quotient has at most two terms, in one pass.
    #[inline]
    fn cancel_two(self, f: &mut [u64], g: &[u64]) -> u64 {
        let (n, mul) = (g.len() - 1, |a, b| self.montgomery(wide(a, b)));
        let (lead, minus_top) = (self.neg(g[n]), self.neg(f.get(n + 1).copied().unwrap_or(0)));
        // The remainder is scale·f + (linear·x + constant)·g.
        let (scale, linear) = (mul(lead, lead), mul(g[n], minus_top));
        let constant = self.sub(mul(lead, f[n]), mul(minus_top, g[n - 1]));
        let mut below = 0;
        if self.modulus() < u64::MAX / 3 {
            for (out, &c) in f.iter_mut().zip(&g[..n]) {
                *out = self.montgomery(wide(scale, *out) + wide(constant, c) + wide(linear, below));
                below = c;
            }
        } else {
            for (out, &c) in f.iter_mut().zip(&g[..n]) {
                let sum = self.add_wide(wide(scale, *out), wide(constant, c));
                *out = self.montgomery(self.add_wide(sum, wide(linear, below)));
                below = c;
            }
        }
        self.montgomery(scale.into())
    }

    /// Adds modulo `p · 2^64`.
    #[inline]
    fn add_wide(self, a: u128, b: u128) -> u128 {
        let (low, carry) = (a as u64).overflowing_add(b as u64);
        let high = self.add((a >> 64) as u64, (b >> 64) as u64 + u64::from(carry));
        u128::from(high) << 64 | u128::from(low)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::modular::value_at;
    use crate::algebra::random::Sequence;

    #[test]
    fn resultants_and_divisors_are_those_of_the_roots() {
        let mut random = Sequence::new(1);
        for p in [2, 3, 7, (1 << 61) - 1, (1 << 63) - 25, u64::MAX - 58] {
            let field = Field::new(p).unwrap();
            for _ in 0..300 {
                let mut draw = |most| -> Vec<_> {
                    (0..=random.below(most)).map(|_| random.below(p)).collect()
                };
                let (roots, mut g) = (draw(20), draw(8));
                let times_root = |f: Vec<u64>, &x: &u64| field.product(&f, &[field.neg(x), 1]);
                let mut f = roots.iter().fold(vec![1], times_root);
                let values = roots.iter().map(|&x| value_at(field, &g, x));
                let expected = values.fold(1, |a, b| field.mul(a, b));
                let [a, b] = [&f, &g].map(|h| field.product(h, &[1, 1]));
                assert_eq!(field.gcd(b, a.clone()) == [1, 1], expected != 0);
                assert_eq!(field.divide(&a, &f), (vec![1, 1], vec![]));
                let [numerator, denominator] = field.resultant(&mut f, &mut g, |_, _| ());
                assert_eq!(field.mul(numerator, field.inverse(denominator)), expected);
            }
        }
    }
}
