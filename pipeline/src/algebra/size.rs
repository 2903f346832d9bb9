//! How large a product of polynomials will be, before anything is multiplied.

use dashu_int::UBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use super::random::Sequence;
use super::{Exponent, Poly};
use crate::base::{Cause, Fault, Result};

pub(crate) fn exponent_limit() -> Fault {
    Cause::Size.fault(format!("a variable has a power above {}, the limit", Exponent::MAX))
}

/// Bounds on a polynomial.
#[derive(Clone)]
pub(crate) struct Size {
    pub terms: f64,
    pub degrees: Vec<f64>,
    /// The least and the greatest total degree of a term.
    pub totals: [f64; 2],
    /// Of the sum of the absolute values of the coefficients, which is submultiplicative.
    pub bits: f64,
}

impl Size {
    pub fn of(poly: &Poly) -> Self {
        let (mut norm, mut totals) = (UBig::ZERO, [f64::MAX, 0.0f64]);
        for (coefficient, exponents) in poly.terms() {
            let total = exponents.iter().map(|&e| f64::from(e)).sum();
            totals = [totals[0].min(total), totals[1].max(total)];
            norm += coefficient.unsigned_abs();
        }
        let bits = u64::try_from(&norm).map_or(norm.bit_len() as f64, |n| (n as f64).log2());
        let degrees = poly.degrees().into_iter().map(f64::from).collect();
        Self { terms: poly.term_count() as f64, degrees, totals, bits }
    }

    /// The monomials that its degree in each variable allows.
    pub fn in_box(&self) -> f64 {
        self.degrees.iter().map(|degree| degree + 1.0).product()
    }

    /// Its product with another, which is known to have at most `terms` terms.
    pub fn times(&self, other: &Self, terms: f64) -> Self {
        let mut product = Self {
            terms: terms.min(self.terms * other.terms),
            degrees: self.degrees.iter().zip(&other.degrees).map(|(a, b)| a + b).collect(),
            totals: [0, 1].map(|i| self.totals[i] + other.totals[i]),
            bits: self.bits + other.bits,
        };
        let [low, high] = product.totals;
        let occurring = product.degrees.iter().filter(|&&degree| degree > 0.0).count();
        let in_band = (high - low + 1.0) * monomials_up_to(high, occurring.max(1) - 1);
        let in_simplex = monomials_up_to(high, occurring);
        product.terms = product.terms.min(in_band).min(in_simplex).min(product.in_box());
        product
    }

    /// The most terms of a power: one for each multiset of terms.
    pub fn multisets(&self, exponent: u32) -> f64 {
        let (k, others) = (f64::from(exponent), self.terms - 1.0);
        (1..=k.min(others).min(1100.0) as u32).map(|i| 1.0 + k.max(others) / f64::from(i)).product()
    }

    /// Refuses a power that no [`Exponent`] holds.
    pub fn check_exponents(&self) -> Result<()> {
        let fits = self.degrees.iter().all(|&degree| degree <= f64::from(Exponent::MAX));
        if fits { Ok(()) } else { Err(exponent_limit()) }
    }
}

/// The number of monomials of at most this degree, or of exactly it in one variable more.
pub(crate) fn monomials_up_to(degree: f64, variables: usize) -> f64 {
    (1..=variables).map(|k| (degree + k as f64) / k as f64).product()
}

/// The most monomials of any one degree up to this, with a bound on the power of each variable.
pub(crate) fn monomials_within(degree: u64, bounds: impl Iterator<Item = u64>) -> f64 {
    // Past this degree nothing can be expanded, and counting would itself be slow.
    if degree > 4096 {
        return f64::INFINITY;
    }
    let mut counts = vec![0.0; degree as usize + 1];
    counts[0] = 1.0;
    for bound in bounds {
        for d in (0..counts.len()).rev() {
            counts[d] = counts[d - bound.min(d as u64) as usize..=d].iter().sum();
        }
    }
    // The degree may lie past the middle, where the counts fall again.
    counts.into_iter().fold(0.0, f64::max)
}

/// An estimate of the terms of f·g. A monomial that r pairs of terms give is counted 1/r times for
/// each of them, so a sample of pairs tells the whole.
pub(super) fn product_terms(f: &Poly, g: &Poly) -> f64 {
    const SAMPLES: u32 = 64;
    let mut numbers = Sequence::new(0);
    let weights: Vec<_> = (0..f.variables()).map(|_| numbers.below(u64::MAX)).collect();
    let hashes = |f: &Poly| -> Vec<u64> {
        let add = |sum: u64, (&e, w): (&Exponent, &u64)| sum.wrapping_add(w.wrapping_mul(e.into()));
        f.terms().map(|term| term.1.iter().zip(&weights).fold(0, add)).collect()
    };
    let (left, mut right) = (hashes(f), hashes(g));
    right.sort_unstable();
    let mut share = 0.0;
    for _ in 0..SAMPLES {
        let mut pick = |list: &[u64]| list[numbers.below(list.len() as u64) as usize];
        let sum = pick(&left).wrapping_add(pick(&right));
        let pairs = left.iter().filter(|&&a| right.binary_search(&sum.wrapping_sub(a)).is_ok());
        share += 1.0 / pairs.count() as f64;
    }
    share / f64::from(SAMPLES) * left.len() as f64 * right.len() as f64
}
