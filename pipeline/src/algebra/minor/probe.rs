//! Values at a seeded random point of a large finite field.

use super::scalars::Scalars;
use crate::algebra::modular::{Field, FiniteField, primes};
use crate::algebra::random::Sequence;
use crate::algebra::{Exponent, Poly, Ring};
use crate::base::{Cause, Result};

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
        let scalars = Scalars::large(field, ring)?;
        let mut numbers = Sequence::new(0x6d69_6e6f_7200 + seed);
        let point: Vec<_> =
            (0..variables).map(|_| scalars.assemble(|_| numbers.below(field.modulus()))).collect();
        Ok(Self::at(scalars, &point))
    }

    pub fn at(scalars: Scalars, point: &[u64]) -> Self {
        Self { scalars, powers: point.iter().map(|&x| vec![1, x]).collect() }
    }

    pub fn value(&mut self, f: &Poly) -> u64 {
        let (scalars, mut sum) = (&self.scalars, 0);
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
            let term = scalars.mul(scalars.integer(c), partial[f.variables()]);
            (sum, previous) = (scalars.add(sum, term), exponents);
        }
        sum
    }

    pub fn matrix(&mut self, matrix: &[Vec<Poly>]) -> Vec<Vec<u64>> {
        matrix.iter().map(|line| line.iter().map(|entry| self.value(entry)).collect()).collect()
    }
}
