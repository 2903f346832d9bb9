//! Polynomials over the rationals, in named variables.

use std::fmt;

use dashu_int::ops::{ExtendedGcd, Gcd, RemEuclid};
use eliminant_certificates::resultant::Fraction;

use super::stored::{store_in_ring, store_integer};
use super::text::write_sum;
use super::{Integer, Poly};
use crate::base::{Cause, Result, unstorable};

/// A polynomial over the rationals: one over the integers, divided by a positive integer that
/// shares no factor with all of its coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalPoly {
    variables: Vec<String>,
    numerator: Poly,
    denominator: Integer,
}

impl RationalPoly {
    /// `numerator / denominator` in lowest terms. The denominator is positive, and there is a name
    /// for each variable.
    pub(crate) fn new(variables: Vec<String>, numerator: Poly, denominator: Integer) -> Self {
        debug_assert!(denominator > Integer::ZERO && variables.len() == numerator.variables());
        let (numerator, denominator) = Self::lowest_terms(numerator, denominator);
        Self { variables, numerator, denominator }
    }

    /// Both divided by what the positive denominator shares with all the coefficients.
    pub(crate) fn lowest_terms(numerator: Poly, denominator: Integer) -> (Poly, Integer) {
        let mut common = denominator.clone();
        for (coefficient, _) in numerator.terms() {
            if common.is_one() {
                break;
            }
            common = (&common).gcd(coefficient).into();
        }
        if common.is_one() {
            return (numerator, denominator);
        }
        let mut reduced = Poly::zero(numerator.variables());
        numerator.terms().for_each(|(c, exponents)| reduced.push(c / &common, exponents));
        (reduced, denominator / common)
    }

    /// The names of the variables, in the order of the exponents. Some may not occur.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The polynomial times its denominator.
    pub fn numerator(&self) -> &Poly {
        &self.numerator
    }

    /// The least common denominator of the coefficients.
    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    /// As a certificate stores it, in all its variables.
    pub(crate) fn to_fraction(&self) -> Result<Fraction> {
        let numerator = store_in_ring(&self.numerator, &self.variables).map_err(unstorable)?;
        Ok(Fraction { numerator, denominator: store_integer(&self.denominator) })
    }

    /// Its image modulo a prime P, with coefficients from 0 to P − 1 and the denominator 1.
    pub(crate) fn reduced(&self, modulus: u64) -> Result<Self> {
        let prime = Integer::from(modulus);
        let (common, inverse, _) = (&self.denominator).gcd_ext(&prime);
        if modulus == 0 || !common.is_one() {
            return Err(Cause::Invalid.fault(format!(
                "a coefficient has no value modulo {modulus}, which divides its denominator"
            )));
        }
        let mut numerator = Poly::zero(self.variables.len());
        for (coefficient, exponents) in self.numerator.terms() {
            numerator.push((coefficient * &inverse).rem_euclid(&prime).into(), exponents);
        }
        Ok(Self { variables: self.variables.clone(), numerator, denominator: Integer::ONE })
    }
}

/// The `text` format, as in `-x^2*y + 3/4*y - 1`.
impl fmt::Display for RationalPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_sum(f, self.numerator.terms(), &self.denominator, &self.variables)
    }
}

/// As its text.
impl serde::Serialize for RationalPoly {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.to_string())
    }
}
