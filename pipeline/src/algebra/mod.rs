//! Polynomials: their type, the computer algebra system, and the kernels that outrun it.

mod cas;
mod poly;

pub use cas::{Cas, Factorization, Flint};
pub use poly::{Exponent, Integer, Poly};
