//! Polynomials to and from Symbolica's type.

use std::sync::Arc;

use symbolica::prelude::{self as sym, IntegerRing, MultivariatePolynomial, PolyVariable, Z};

use crate::algebra::cas::conventions::exponent_limit;
use crate::algebra::{Exponent, Integer, Poly};
use crate::base::{Cause, Fault, Result};

/// Exponents are wider than ours, since those of a pseudo-remainder pass those of the resultant.
pub(super) type SymbolicaPoly = MultivariatePolynomial<IntegerRing, u32>;

pub(super) fn from_poly(f: &Poly) -> Result<SymbolicaPoly> {
    // Symbolica walks exponents in chunks of one term, which must not be empty.
    let width = f.variables().max(1);
    let variables = Arc::new((0..width).map(PolyVariable::Temporary).collect());
    let mut copy = SymbolicaPoly::new(&Z, Some(f.term_count()), variables);
    let mut exponents = vec![0; width];
    // Its terms ascend in the order in which ours descend.
    for (coefficient, monomial) in f.terms().collect::<Vec<_>>().into_iter().rev() {
        exponents.iter_mut().zip(monomial).for_each(|(wide, &e)| *wide = e.into());
        copy.append_monomial_back(from_integer(coefficient)?, &exponents);
    }
    Ok(copy)
}

/// Variables are matched by name: a constant that Symbolica made itself has none.
pub(super) fn to_poly(f: &SymbolicaPoly, variables: usize) -> Result<Poly> {
    let term = |index: usize| {
        let mut monomial = vec![0; variables];
        for (variable, &exponent) in f.variables.iter().zip(f.exponents(index)) {
            match *variable {
                _ if exponent == 0 => {}
                PolyVariable::Temporary(position) if position < variables => {
                    monomial[position] =
                        Exponent::try_from(exponent).map_err(|_| exponent_limit())?;
                }
                _ => return Err(Cause::Internal.fault("Symbolica returned a new variable")),
            }
        }
        Ok((to_integer(&f.coefficients[index])?, monomial))
    };
    let terms: Vec<_> = (0..f.nterms()).rev().map(term).collect::<Result<_>>()?;
    Ok(Poly::from_terms(variables, terms))
}

// Large numbers go by their decimal digits, which no choice of Symbolica's integers changes.

fn from_integer(n: &Integer) -> Result<sym::Integer> {
    match i128::try_from(n) {
        Ok(small) => Ok(small.into()),
        Err(_) => n.to_string().parse().map_err(|_| unreadable()),
    }
}

fn to_integer(n: &sym::Integer) -> Result<Integer> {
    match n {
        sym::Integer::Single(small) => Ok((*small).into()),
        sym::Integer::Double(small) => Ok((*small).into()),
        sym::Integer::Large(_) => n.to_string().parse().map_err(|_| unreadable()),
    }
}

fn unreadable() -> Fault {
    Cause::Internal.fault("an integer could not be exchanged with Symbolica")
}
