//! Arithmetic that knows nothing of any kind of certificate.

pub mod algebra;
pub mod coefficient;
#[cfg(test)]
mod determinant_tests;
pub mod grid;
pub mod modular;
pub mod polynomial;
pub mod random;
pub mod restriction;
pub mod sparse;
pub mod stored;
pub mod substitution;
pub mod sylvester;
#[cfg(test)]
pub mod tests;
