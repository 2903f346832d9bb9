//! The Sylvester determinant of two polynomials over the integers or modulo a prime.

mod bounds;
mod cost;
mod determinant;
mod operands;
#[cfg(test)]
mod tests;

pub(super) use determinant::{Formal, formal};
pub(super) use operands::{coefficients, degree, from_coefficients};
