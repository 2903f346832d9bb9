//! Polynomials: their type, the computer algebra system, and the kernels that outrun it.

mod cas;
pub(crate) mod complex;
pub(crate) mod export;
pub(crate) mod interpolation;
pub(crate) mod minor;
pub(crate) mod modular;
pub(crate) mod polytope;
pub(crate) mod program;
mod rational_poly;
pub(crate) mod real;
mod ring;
pub(crate) mod size;
mod system;
pub(crate) mod system_file;
#[cfg(test)]
mod tests;
pub(crate) mod text;

pub(crate) use cas::Backend;
#[cfg(feature = "symbolica")]
pub use cas::Symbolica;
pub(crate) use cas::residues::dense_resultant;
pub use cas::{Factorization, Flint};
pub(crate) use eliminant_kernels::{self as kernel, random, stored, sylvester};
pub use eliminant_kernels::{Exponent, Integer, Poly};
pub use export::{Export, Exported, Format};
pub use rational_poly::RationalPoly;
pub(crate) use ring::{Ring, require_prime};
pub use system::System;
pub use system_file::{parse_system, read_expressions, read_system};

pub use crate::released::algebra::*;

/// A fraction of integers of any size.
pub type Rational = dashu_ratio::RBig;
