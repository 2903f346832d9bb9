//! Polynomials: their type, the computer algebra system, and the kernels that outrun it.

mod poly;

pub use poly::{Exponent, Integer, Poly};
