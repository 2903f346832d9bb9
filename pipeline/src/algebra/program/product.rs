//! Products of powers of polynomials, which are sized up before anything is multiplied.

use dashu_int::UBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use eliminant_certificates::limits::INTEGER_BITS;

use super::builder::too_long;
use crate::algebra::{Backend, Exponent, Poly};
use crate::base::{Cause, Fault, Result};

pub(super) fn exponent_limit() -> Fault {
    Cause::Size.fault(format!("a variable has a power above {}, the limit", Exponent::MAX))
}

/// Bounds on a polynomial.
#[derive(Clone)]
struct Size {
    terms: f64,
    degrees: Vec<f64>,
    /// The least and the greatest total degree of a term.
    totals: [f64; 2],
    /// Of the sum of the absolute values of the coefficients, which is submultiplicative.
    bits: f64,
}

impl Size {
    fn of(poly: &Poly) -> Self {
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

    fn in_box(&self) -> f64 {
        self.degrees.iter().map(|degree| degree + 1.0).product()
    }

    /// Its product with another, which has at most `terms` terms, and the work of forming it.
    fn times(&self, other: &Self, terms: f64) -> (Self, f64) {
        let mut product = Self {
            terms,
            degrees: self.degrees.iter().zip(&other.degrees).map(|(a, b)| a + b).collect(),
            totals: [0, 1].map(|i| self.totals[i] + other.totals[i]),
            bits: self.bits + other.bits,
        };
        let [low, high] = product.totals;
        let occurring = product.degrees.iter().filter(|&&degree| degree > 0.0).count();
        let up_to = |n: usize| (1..=n).map(|k| (high + k as f64) / k as f64).product::<f64>();
        let in_band = up_to(occurring).min((high - low + 1.0) * up_to(occurring.max(1) - 1));
        let pairs = self.terms * other.terms;
        product.terms = terms.min(pairs).min(in_band).min(product.in_box());

        let words = |size: &Self| 1.0 + (size.bits / 64.0).floor();
        let each = if product.bits < 62.0 { 4.0 } else { 20.0 + words(self) * words(other) };
        // A dense product goes through one long integer.
        let dense = 300.0 * product.in_box() * words(&product);
        let storing = 200.0 + 10.0 * (words(&product) + product.degrees.len() as f64);
        let work = (pairs * each).min(dense) + (product.terms + 10.0) * storing;
        (product, work)
    }

    /// The most terms of a power: one for each multiset of terms.
    fn multisets(&self, exponent: u32) -> f64 {
        let (k, others) = (f64::from(exponent), self.terms - 1.0);
        (1..=k.min(others).min(1100.0) as u32).map(|i| 1.0 + k.max(others) / f64::from(i)).product()
    }

    /// A power by repeated squaring, and its work.
    fn power(&self, exponent: u32) -> (Self, f64) {
        if exponent == 1 {
            return (self.clone(), 0.0);
        }
        let is_odd = exponent % 2 == 1;
        let (lower, before) = self.power(if is_odd { exponent - 1 } else { exponent / 2 });
        let other = if is_odd { self } else { &lower };
        let (power, work) = lower.times(other, self.multisets(exponent));
        (power, before + work)
    }
}

/// How a product will be multiplied out, and what that takes.
pub(super) struct Plan<'a> {
    /// Each polynomial and its exponent, and whether squaring beats one factor at a time.
    steps: Vec<(&'a Poly, u32, bool)>,
    /// Bounds on the result.
    pub terms: f64,
    pub bits: f64,
    /// In products of machine words, roughly.
    pub work: f64,
}

impl<'a> Plan<'a> {
    /// For polynomials of several terms, with positive exponents.
    pub(super) fn new(powers: &[(&'a Poly, u32)], variables: usize) -> Result<Self> {
        let mut size = Size::of(&Poly::constant(variables, 1));
        let (mut steps, mut work) = (Vec::new(), 0.0);
        for &(poly, exponent) in powers {
            let own = Size::of(poly);
            let (power, raising) = own.power(exponent);
            let (product, joining) = size.times(&power, f64::INFINITY);
            if product.degrees.iter().any(|&degree| degree > f64::from(Exponent::MAX)) {
                return Err(exponent_limit());
            }
            let (squaring, mut singly, terms) = (raising + joining, 0.0, size.terms);
            for k in 1..=exponent {
                let (next, more) = size.times(&own, terms * own.multisets(k));
                (size, singly) = (next, singly + more);
                if singly > squaring {
                    break;
                }
            }
            steps.push((poly, exponent, singly > squaring));
            work += singly.min(squaring);
            size = product;
        }
        if size.bits > INTEGER_BITS as f64 {
            return Err(Cause::Size.fault(too_long()));
        }
        Ok(Self { steps, terms: size.terms, bits: size.bits, work })
    }

    pub(super) fn multiply(&self, cas: &dyn Backend, variables: usize) -> Result<Poly> {
        let mut product: Option<Poly> = None;
        let mut join = |factor: &Poly| -> Result<()> {
            let next = product.as_ref().map(|product| cas.multiply(product, factor));
            product = Some(next.unwrap_or_else(|| Ok(factor.clone()))?);
            Ok(())
        };
        for &(poly, exponent, squares) in &self.steps {
            if squares {
                join(&power(cas, poly, exponent)?)?;
            } else {
                (0..exponent).try_for_each(|_| join(poly))?;
            }
        }
        Ok(product.unwrap_or_else(|| Poly::constant(variables, 1)))
    }
}

fn power(cas: &dyn Backend, poly: &Poly, exponent: u32) -> Result<Poly> {
    match exponent {
        1 => Ok(poly.clone()),
        _ if exponent % 2 == 1 => cas.multiply(&power(cas, poly, exponent - 1)?, poly),
        _ => power(cas, poly, exponent / 2).and_then(|half| cas.multiply(&half, &half)),
    }
}
