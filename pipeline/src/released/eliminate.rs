//! The released items of `eliminate`.

use super::Result;
use crate::algebra::{RationalPoly, System};
use crate::eliminate::{
    self, Elimination, EliminationOptions, Explanation, PrintedMatrix, Resultant, ResultantOptions,
};

/// The [`resultant`](super::resultant) of `first` and Σ Gᵢ·G1^i·G2^(s − i), where `outer` is
/// Σ Gᵢxⁱ of degree s in the first variable, `inner` is G1, and `second_inner` is G2 or else 1.
///
/// With a modulus, s is the degree after reduction.
///
/// ```
/// use eliminant::algebra::Flint;
/// use eliminant::eliminate::{ResultantOptions, composed_resultant};
///
/// let read = eliminant::io::read_expressions(&["x - a", "x^2 + 1", "x^3"], "x", &Flint, 1 << 30)?;
/// let found = composed_resultant(&read[0], &read[1], &read[2], None, &ResultantOptions::default())?;
/// assert_eq!(found.polynomial.to_string(), "a^6 + 1");
/// # Ok::<(), eliminant::Error>(())
/// ```
pub fn composed_resultant(
    first: &RationalPoly,
    outer: &RationalPoly,
    inner: &RationalPoly,
    second_inner: Option<&RationalPoly>,
    options: &ResultantOptions,
) -> Result<Resultant> {
    Ok(eliminate::composed::composed_resultant(first, outer, inner, second_inner, options)?)
}

/// Finds factors in the parameters whose product vanishes at the common zeros, with a certificate.
///
/// The wrong number of equations, and a system for which no matrix gives a proof, are an
/// [`Error::Input`](crate::Error::Input) that says why.
///
/// ```
/// use eliminant::eliminate::{EliminationOptions, Role, eliminate};
///
/// let cusp = eliminant::io::parse_system("unknowns: t\n x = t^2\n y = t^3")?;
/// let found = eliminate(&cusp, &EliminationOptions::default())?;
/// assert_eq!(found.factors[0].polynomial.to_string(), "x^3 - y^2");
/// assert_eq!(found.factors[0].role, Role::Eliminant);
/// # Ok::<(), eliminant::Error>(())
/// ```
pub fn eliminate(system: &System, options: &EliminationOptions) -> Result<Elimination> {
    Ok(eliminate::elimination::eliminate(system, options)?)
}

/// What each method would do, from the supports of the equations alone.
pub fn explain(system: &System, options: &EliminationOptions) -> Result<Explanation> {
    Ok(eliminate::elimination::explain(system, options)?)
}

/// The matrix that [`eliminate`] takes among those of the method asked for, or the smallest of them
/// if none gives a proof. No determinant is expanded.
pub fn matrix(system: &System, options: &EliminationOptions) -> Result<PrintedMatrix> {
    Ok(eliminate::elimination::matrix(system, options)?)
}

/// The determinant of the Sylvester matrix in the first variable, with the rows of `first` on top.
///
/// Both operands list the same variables. With a modulus they are reduced first, so the degrees are
/// those of their residues. The result is 0 if an operand is, and otherwise 1 if neither has the
/// variable.
///
/// ```
/// use eliminant::algebra::Flint;
/// use eliminant::eliminate::{ResultantOptions, resultant};
///
/// let operands = eliminant::io::read_expressions(&["x + a", "x^3"], "x", &Flint, 1 << 30)?;
/// let found = resultant(&operands[0], &operands[1], &ResultantOptions::default())?;
/// assert_eq!(found.polynomial.to_string(), "-a^3");
/// # Ok::<(), eliminant::Error>(())
/// ```
pub fn resultant(
    first: &RationalPoly,
    second: &RationalPoly,
    options: &ResultantOptions,
) -> Result<Resultant> {
    Ok(eliminate::sylvester::resultant(first, second, options)?)
}
