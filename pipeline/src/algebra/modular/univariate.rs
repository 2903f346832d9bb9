//! Polynomials in one variable over a prime field: coefficients from the constant upwards, with no
//! zero at the top.

use super::field::wide;
use super::{Field, Newton};
use crate::algebra::Integer;

pub(crate) fn trimmed(mut f: Vec<u64>) -> Vec<u64> {
    while f.last() == Some(&0) {
        f.pop();
    }
    f
}

impl Field {
    /// The product of two residues, reduced only if a million like it would pass 128 bits.
    #[inline]
    pub(super) fn summand(self, a: u64, b: u64) -> u128 {
        if self.modulus() >> 54 == 0 { wide(a, b) } else { self.reduced_product(a, b) }
    }

    /// Out of line, to keep the loops of the usual primes tight.
    #[cold]
    #[inline(never)]
    fn reduced_product(self, a: u64, b: u64) -> u128 {
        self.mul(a, b).into()
    }

    /// The residue of a polynomial.
    pub(crate) fn image(self, f: &[Integer]) -> Vec<u64> {
        trimmed(f.iter().map(|c| self.integer(c)).collect())
    }

    /// The multiple with 1 at the top; zero for zero.
    pub(crate) fn monic(self, mut f: Vec<u64>) -> Vec<u64> {
        let inverse = self.inverse(f.last().copied().unwrap_or(0));
        f.iter_mut().for_each(|c| *c = self.mul(*c, inverse));
        f
    }

    /// Adds `scale · g` to `f`.
    pub(crate) fn add_scaled(self, mut f: Vec<u64>, scale: u64, g: &[u64]) -> Vec<u64> {
        f.resize(f.len().max(g.len()), 0);
        for (a, &b) in f.iter_mut().zip(g).filter(|pair| *pair.1 != 0) {
            *a = self.add(*a, if scale == 1 { b } else { self.mul(scale, b) });
        }
        trimmed(f)
    }

    pub(crate) fn product(self, f: &[u64], g: &[u64]) -> Vec<u64> {
        let mut sums = vec![0; f.len() + g.len()];
        for (at, &a) in f.iter().enumerate() {
            sums[at..].iter_mut().zip(g).for_each(|(sum, &b)| *sum += self.summand(a, b));
        }
        trimmed(sums.into_iter().map(|sum| self.reduce(sum)).collect())
    }

    pub(crate) fn derivative(self, f: &[u64]) -> Vec<u64> {
        (0..).zip(f).skip(1).map(|(power, &c)| self.mul(c, power)).collect()
    }

    /// The inverse of `f` modulo a polynomial that is prime to it.
    pub(crate) fn inverse_modulo(self, f: &[u64], modulus: &[u64]) -> Vec<u64> {
        let (mut r, mut s) = ((modulus.to_vec(), self.divide(f, modulus).1), (Vec::new(), vec![1]));
        while !r.1.is_empty() {
            let (quotient, remainder) = self.divide(&r.0, &r.1);
            let next = self.add_scaled(s.0, self.modulus() - 1, &self.product(&quotient, &s.1));
            (r, s) = ((r.1, remainder), (s.1, next));
        }
        self.add_scaled(Vec::new(), self.inverse(r.0[0]), &s.0)
    }

    /// The polynomial with these values at `start`, `start + 1` and so on, for an odd prime.
    pub(crate) fn interpolate(self, start: u64, mut values: Vec<u64>) -> Vec<u64> {
        Newton::new(self, values.len()).interpolate(&mut values, 1, start);
        trimmed(values)
    }
}
