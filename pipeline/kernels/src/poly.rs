//! Sparse polynomials over the integers, in the plain form that the layers exchange.

use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{Sign, UBig};

use crate::Cancel;

/// An integer of any size.
pub type Integer = dashu_int::IBig;

/// The power of one variable in one term.
pub type Exponent = u16;

/// A polynomial over the integers in a fixed number of variables, known by their positions.
///
/// Terms are distinct, non-zero and in descending lexicographic order.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Poly {
    variables: usize,
    exponents: Vec<Exponent>,
    coefficients: Vec<Integer>,
}

impl Poly {
    /// The polynomial with no terms.
    pub fn zero(variables: usize) -> Self {
        Self { variables, exponents: Vec::new(), coefficients: Vec::new() }
    }

    /// A polynomial of degree zero.
    pub fn constant(variables: usize, value: impl Into<Integer>) -> Self {
        Self::from_terms(variables, [(value.into(), vec![0; variables])])
    }

    /// The variable at `index`.
    pub fn variable(variables: usize, index: usize) -> Self {
        let exponents: Vec<_> = (0..variables).map(|i| Exponent::from(i == index)).collect();
        Self::from_terms(variables, [(Integer::ONE, exponents)])
    }

    /// The sum of these terms, which may repeat and come in any order.
    ///
    /// # Panics
    /// If a term does not have one exponent per variable.
    pub fn from_terms<E: AsRef<[Exponent]>>(
        variables: usize,
        terms: impl IntoIterator<Item = (Integer, E)>,
    ) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by(|a, b| b.1.as_ref().cmp(a.1.as_ref()));
        let mut sum = Self::zero(variables);
        for like in terms.chunk_by(|a, b| a.1.as_ref() == b.1.as_ref()) {
            sum.push(like.iter().map(|term| &term.0).sum(), like[0].1.as_ref());
        }
        sum
    }

    /// Takes terms that are already non-zero and in order, with their exponents one after another.
    pub(crate) fn from_sorted(
        variables: usize,
        exponents: Vec<Exponent>,
        coefficients: Vec<Integer>,
    ) -> Self {
        assert_eq!(exponents.len(), variables * coefficients.len(), "one exponent per variable");
        let poly = Self { variables, exponents, coefficients };
        debug_assert!(poly.terms().is_sorted_by(|a, b| a.1 > b.1));
        poly
    }

    /// Appends a term that sorts after all the present ones.
    #[doc(hidden)]
    pub fn push(&mut self, coefficient: Integer, exponents: &[Exponent]) {
        assert_eq!(exponents.len(), self.variables, "one exponent per variable");
        debug_assert!(self.is_zero() || self.monomial(self.term_count() - 1) > exponents);
        if !coefficient.is_zero() {
            self.exponents.extend_from_slice(exponents);
            self.coefficients.push(coefficient);
        }
    }

    /// The number of variables of the ring, whether they occur or not.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The number of terms.
    pub fn term_count(&self) -> usize {
        self.coefficients.len()
    }

    /// Whether there are no terms.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    fn monomial(&self, term: usize) -> &[Exponent] {
        &self.exponents[term * self.variables..][..self.variables]
    }

    /// Each coefficient with its exponents, in descending lexicographic order.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Integer, &[Exponent])> + Clone {
        self.coefficients.iter().enumerate().map(|(i, c)| (c, self.monomial(i)))
    }

    /// The total degree; 0 for the zero polynomial.
    pub fn degree(&self) -> u32 {
        let degrees = self.terms().map(|(_, e)| e.iter().map(|&e| u32::from(e)).sum());
        degrees.max().unwrap_or(0)
    }

    /// The degree in each variable.
    pub fn degrees(&self) -> Vec<Exponent> {
        let mut degrees = vec![0; self.variables];
        for (_, exponents) in self.terms() {
            for (degree, &exponent) in degrees.iter_mut().zip(exponents) {
                *degree = exponent.max(*degree);
            }
        }
        degrees
    }

    /// The same polynomial in a ring of `variables`, where variable `i` becomes `positions[i]`.
    /// A variable that goes to `None` is set to 1.
    pub fn rename(&self, variables: usize, positions: &[Option<usize>]) -> Self {
        let mut moved = vec![0; self.term_count() * variables];
        for (term, (_, exponents)) in self.terms().enumerate() {
            for (position, &exponent) in positions.iter().zip(exponents) {
                if let Some(position) = position {
                    moved[term * variables..][..variables][*position] += exponent;
                }
            }
        }
        let monomials = (0..self.term_count()).map(|i| &moved[i * variables..][..variables]);
        if monomials.clone().is_sorted_by(|a, b| a > b) {
            return Self::from_sorted(variables, moved, self.coefficients.clone());
        }
        Self::from_terms(variables, self.coefficients.iter().cloned().zip(monomials))
    }

    /// The coefficients of 1, x, x², … for the variable x at `index`, in the same ring.
    pub fn coefficients_in(&self, index: usize) -> Vec<Self> {
        let mut parts = Vec::new();
        let mut rest = vec![0; self.variables];
        for (coefficient, exponents) in self.terms() {
            rest.copy_from_slice(exponents);
            let power = usize::from(std::mem::take(&mut rest[index]));
            if parts.len() <= power {
                parts.resize(power + 1, Self::zero(self.variables));
            }
            parts[power].push(coefficient.clone(), &rest);
        }
        parts
    }

    /// The value at a point, given one coordinate per variable.
    pub fn evaluate(&self, point: &[Integer]) -> Integer {
        value_unless(&|| false, self, point)
    }

    /// Splits into a constant times a primitive polynomial with a positive first coefficient.
    pub fn into_primitive(mut self) -> (Integer, Self) {
        let Some(first) = self.coefficients.first() else {
            return (Integer::ZERO, self);
        };
        let sign = first.sign();
        let mut gcd = first.unsigned_abs();
        for coefficient in &self.coefficients {
            if gcd == UBig::ONE {
                break;
            }
            // Mostly it stays, and a machine division shows that far sooner.
            let small = i64::try_from(coefficient).ok().zip(i64::try_from(&gcd).ok());
            if small.is_none_or(|(coefficient, gcd)| coefficient % gcd != 0) {
                gcd = gcd.gcd(coefficient.unsigned_abs());
            }
        }
        let normalised = gcd == UBig::ONE && sign == Sign::Positive;
        let content = Integer::from_parts(sign, gcd);
        if !normalised {
            self.coefficients.iter_mut().for_each(|c| *c /= &content);
        }
        (content, self)
    }
}

/// The value at a point, or nonsense if it is cancelled.
pub fn value_unless(cancel: Cancel, poly: &Poly, point: &[Integer]) -> Integer {
    let value = |(coefficient, exponents): (&Integer, &[Exponent])| {
        let powers = point.iter().zip(exponents).filter(|(_, e)| **e > 0);
        powers.fold(coefficient.clone(), |product, (x, &e)| product * x.pow(e.into()))
    };
    poly.terms().take_while(|_| !cancel()).map(value).sum()
}
