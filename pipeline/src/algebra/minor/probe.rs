//! Values at a seeded random point of a large finite field.

use std::sync::Mutex;

use crate::algebra::modular::{Field, primes};
use crate::algebra::random::Sequence;
use crate::algebra::{Exponent, Integer, Poly, Ring};
use crate::base::{Cause, Result};

/// A field of fewer elements is extended to about this many bits.
const BITS: usize = 36;

/// A prime field or an extension of one. An element is a word that holds its coordinates side by
/// side, the constant lowest, so a residue stands for itself.
pub(super) struct Scalars {
    pub field: Field,
    /// The coordinates of tᵏ, where t generates an extension of degree k. Empty for a prime field.
    rule: Vec<u64>,
}

impl From<Field> for Scalars {
    fn from(field: Field) -> Self {
        Self { field, rule: Vec::new() }
    }
}

impl Scalars {
    /// The least extension that is large enough, or the largest that fits in a word.
    fn extending(field: Field, ring: Ring) -> Result<Self> {
        let mut scalars = Self::from(field);
        let prime = field.modulus();
        let is_enough = |&degree: &usize| prime.saturating_pow(degree as u32) >> BITS > 0;
        let degree = (1..BITS).find(is_enough).unwrap_or(BITS).min(64 / scalars.width());
        // The search costs more than a small determinant, and a run has one modulus.
        static LAST: Mutex<(u64, Vec<u64>)> = Mutex::new((0, Vec::new()));
        if let Some(last) = LAST.lock().ok().filter(|last| last.0 == prime) {
            return Ok(Self { field, rule: last.1.clone() });
        }
        let mut numbers = Sequence::new(prime);
        while degree > 1 && scalars.rule.is_empty() {
            let rule: Vec<_> = (0..degree).map(|_| numbers.below(prime)).collect();
            let mut minimal = Poly::zero(1);
            minimal.push(Integer::ONE, &[degree as Exponent]);
            for (power, &c) in rule.iter().enumerate().rev() {
                minimal.push(field.neg(c).into(), &[power as Exponent]);
            }
            if let [(_, 1)] = ring.factor(&minimal)?.factors[..] {
                scalars.rule.clone_from(&rule);
                if let Ok(mut last) = LAST.lock() {
                    *last = (prime, rule);
                }
            }
        }
        Ok(scalars)
    }

    /// The bits of a coordinate.
    #[inline]
    fn width(&self) -> usize {
        (self.field.modulus() - 1).ilog2() as usize + 1
    }

    #[inline]
    fn coordinate(&self, a: u64, index: usize) -> u64 {
        a >> (index * self.width()) & u64::MAX >> (64 - self.width())
    }

    #[inline]
    fn assemble(&self, mut coordinate: impl FnMut(usize) -> u64) -> u64 {
        (0..self.rule.len().max(1)).map(|i| coordinate(i) << (i * self.width())).sum()
    }

    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        match self.field.modulus() {
            _ if self.rule.is_empty() => self.field.sub(a, b),
            2 => a ^ b,
            _ => self.assemble(|i| self.field.sub(self.coordinate(a, i), self.coordinate(b, i))),
        }
    }

    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        if self.rule.is_empty() { self.field.mul(a, b) } else { self.extended_product(a, b) }
    }

    fn extended_product(&self, a: u64, b: u64) -> u64 {
        let degree = self.rule.len();
        if a < self.field.modulus() {
            return self.assemble(|i| self.field.mul(a, self.coordinate(b, i)));
        }
        if self.field.modulus() == 2 {
            let minimal = self.rule.iter().rev().fold(1, |bits, c| bits << 1 | c);
            let step = |x: u64, i| (x << 1) ^ ((x >> (degree - 1)) * minimal) ^ ((a >> i & 1) * b);
            return (0..degree).rev().fold(0, step);
        }
        let (mut sums, mut right) = ([0_u128; 2 * BITS], [0; BITS]);
        (0..degree).for_each(|i| right[i] = self.coordinate(b, i));
        let add = |sums: &mut [u128], scale: u64, row: &[u64]| {
            if scale != 0 {
                sums.iter_mut().zip(row).for_each(|(sum, &c)| *sum += u128::from(scale * c));
            }
        };
        (0..degree).for_each(|i| add(&mut sums[i..], self.coordinate(a, i), &right[..degree]));
        for i in (0..degree - 1).rev() {
            let top = self.field.reduce(sums[i + degree]);
            add(&mut sums[i..], top, &self.rule);
        }
        self.assemble(|i| self.field.reduce(sums[i]))
    }

    pub fn power(&self, base: u64, exponent: impl Into<u64>) -> u64 {
        let exponent: u64 = exponent.into();
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |x, bit| {
            let square = self.mul(x, x);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    pub fn inverse(&self, a: u64) -> u64 {
        match self.rule.len() as u32 {
            0 => self.field.inverse(a),
            degree => self.power(a, self.field.modulus().pow(degree) - 2),
        }
    }

    /// Subtracts `scale` times `other` from `row`.
    #[inline]
    pub fn subtract_multiple(&self, row: &mut [u64], scale: u64, other: &[u64]) {
        let (field, pairs) = (self.field, row.iter_mut().zip(other));
        if self.rule.is_empty() {
            pairs.for_each(|(a, &b)| *a = field.sub(*a, field.mul(scale, b)));
        } else {
            let pairs = pairs.filter(|pair| *pair.1 != 0);
            pairs.for_each(|(a, &b)| *a = self.sub(*a, self.mul(scale, b)));
        }
    }
}

/// A point at which to evaluate polynomials.
pub(super) struct Probe {
    pub scalars: Scalars,
    /// The powers of each coordinate, as far as they have been needed.
    powers: Vec<Vec<u64>>,
}

impl Probe {
    /// A random point, in a field of the ring's characteristic or modulo a large prime.
    pub fn new(ring: Ring, variables: usize, seed: u64) -> Result<Self> {
        let field = ring.modulus.map_or_else(|| primes().nth(seed as usize), Field::new);
        let field = field.ok_or_else(|| Cause::Internal.fault("the modulus is not a prime"))?;
        let scalars = Scalars::extending(field, ring)?;
        let mut numbers = Sequence::new(0x6d69_6e6f_7200 + seed);
        let point: Vec<_> =
            (0..variables).map(|_| scalars.assemble(|_| numbers.below(field.modulus()))).collect();
        Ok(Self::at(scalars, &point))
    }

    pub fn at(scalars: Scalars, point: &[u64]) -> Self {
        Self { scalars, powers: point.iter().map(|&x| vec![1, x]).collect() }
    }

    pub fn value(&mut self, f: &Poly) -> u64 {
        let (scalars, mut negated) = (&self.scalars, 0);
        if f.is_zero() {
            return 0;
        }
        // Neighbouring terms share their first exponents, and so their partial products.
        let mut partial = vec![1; f.variables() + 1];
        let mut previous: &[Exponent] = &[];
        for (c, exponents) in f.terms() {
            let shared = previous.iter().zip(exponents).take_while(|(a, b)| a == b).count();
            for (x, &exponent) in exponents.iter().enumerate().skip(shared) {
                let (powers, exponent) = (&mut self.powers[x], usize::from(exponent));
                while powers.len() <= exponent {
                    powers.push(scalars.mul(powers[1], powers[powers.len() - 1]));
                }
                partial[x + 1] = match (partial[x], powers[exponent]) {
                    (1, other) | (other, 1) => other,
                    (a, b) => scalars.mul(a, b),
                };
            }
            let term = scalars.mul(scalars.field.integer(c), partial[f.variables()]);
            (negated, previous) = (scalars.sub(negated, term), exponents);
        }
        scalars.sub(0, negated)
    }

    pub fn matrix(&mut self, matrix: &[Vec<Poly>]) -> Vec<Vec<u64>> {
        matrix.iter().map(|line| line.iter().map(|entry| self.value(entry)).collect()).collect()
    }
}
