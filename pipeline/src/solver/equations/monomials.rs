//! The monomials of the equations and of their derivatives, at one product each.

use std::collections::HashMap;

use crate::algebra::complex::Complex64;
use crate::algebra::program::NodeId;
use crate::base::{Cause, Result};
use crate::solver::Monomial;

/// The most exponents in all the monomials together.
const EXPONENTS: usize = 1 << 22;

/// A list of monomials that starts with 1.
#[derive(Clone, Debug)]
pub(in crate::solver) struct Monomials {
    /// Each of the others is an earlier one times an unknown.
    steps: Vec<(usize, usize)>,
    /// Aligned with the terms.
    pub terms: Vec<Vec<Term>>,
}

/// Positions in the list.
#[derive(Clone, Debug)]
pub(in crate::solver) struct Term {
    pub monomial: usize,
    /// Each unknown that occurs, its exponent, and the monomial over that unknown.
    pub slopes: Vec<(usize, f64, usize)>,
}

impl Monomials {
    pub(super) fn new(terms: &[Vec<(Monomial, NodeId)>], unknowns: usize) -> Result<Self> {
        let mut known = HashMap::from([(vec![0; unknowns], 0)]);
        let mut steps = Vec::new();
        let mut position = |mut monomial: Monomial| {
            let mut missing = Vec::new();
            while !known.contains_key(&monomial) {
                let unknown = monomial.iter().rposition(|&exponent| exponent > 0).unwrap_or(0);
                monomial[unknown] -= 1;
                missing.push(unknown);
            }
            if (steps.len() + missing.len()) * unknowns > EXPONENTS {
                return Err(Cause::Size.fault("the equations have too many monomials"));
            }
            let mut last = known[&monomial];
            for unknown in missing.into_iter().rev() {
                steps.push((last, unknown));
                (monomial[unknown], last) = (monomial[unknown] + 1, steps.len());
                known.insert(monomial.clone(), last);
            }
            Ok(last)
        };
        let mut term = |(monomial, _): &(Monomial, NodeId)| {
            let mut slopes = Vec::new();
            for (unknown, &exponent) in monomial.iter().enumerate().filter(|(_, e)| **e > 0) {
                let mut lower = monomial.clone();
                lower[unknown] -= 1;
                slopes.push((unknown, f64::from(exponent), position(lower)?));
            }
            Ok(Term { monomial: position(monomial.clone())?, slopes })
        };
        let terms = terms.iter().map(|own| own.iter().map(&mut term).collect());
        Ok(Self { terms: terms.collect::<Result<_>>()?, steps })
    }

    /// The values of the list.
    pub fn at(&self, point: &[Complex64]) -> Vec<Complex64> {
        let mut values = vec![Complex64::ONE; self.steps.len() + 1];
        for (position, &(earlier, unknown)) in self.steps.iter().enumerate() {
            values[position + 1] = values[earlier] * point[unknown];
        }
        values
    }
}
