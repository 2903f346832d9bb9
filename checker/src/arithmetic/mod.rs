//! Arithmetic that knows nothing of any kind of certificate.

pub mod coefficient;
pub mod modular;
mod random;
pub mod restriction;
pub mod sparse;
pub mod stored;
pub mod substitution;
#[cfg(test)]
pub mod tests;
