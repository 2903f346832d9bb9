//! The Dixon matrix and the Dixon multiplier matrix of d + 1 equations in d unknowns.
//!
//! Equations are polynomials in the unknowns and then the parameters. The Dixon polynomial θ is the
//! determinant whose first row holds the equations, and whose row i holds their divided differences
//! in the i-th unknown of the order, with the unknowns before it replaced by new ones, x̄.

mod expansion;
mod matrix;
mod placement;
mod polynomial;
mod sample;
mod shape;
#[cfg(test)]
mod tests;

use std::fmt;

pub(crate) use matrix::{Matrix, Multiple};
pub(crate) use polynomial::term_bound;
pub(crate) use sample::Sample;
pub(crate) use shape::{Proof, Shape};

use super::support::Point;
use crate::algebra::Exponent;

/// The most unknowns.
pub(crate) const MAX_UNKNOWNS: usize = 16;

/// The highest degree in one unknown.
pub(crate) const MAX_DEGREE: Exponent = 1000;

/// The most rows, and the most columns, of a matrix that is built.
pub(crate) const MAX_SIZE: usize = 2000;

/// Which matrix to eliminate with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// The smallest matrix that gives a proof.
    #[default]
    Auto,
    /// The Dixon matrix: small, with determinants of the coefficients as its entries.
    Dixon,
    /// The Dixon multiplier matrix: larger, with the coefficients themselves as its entries.
    DixonMultiplier,
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Auto => "auto",
            Self::Dixon => "dixon",
            Self::DixonMultiplier => "dixon-multiplier",
        })
    }
}

/// Where the supports and the monomial lie. Moving them all together changes nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Placement {
    pub monomial: Point,
    /// The monomial by which each equation is multiplied.
    pub translations: Vec<Point>,
}

/// What the user has fixed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choices {
    pub method: Method,
    /// The unknowns, by position, in the order in which they are replaced.
    pub order: Option<Vec<usize>>,
    /// The monomial m of the multiplier matrix. With it, the supports are not translated.
    pub monomial: Option<Vec<Exponent>>,
}
