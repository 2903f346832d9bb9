//! Real numbers with proof: balls that hold a true value, and the real roots of polynomials.

mod ball;
pub(crate) mod dense;
mod roots;
#[cfg(test)]
mod tests;

pub(crate) use ball::{Ball, shifted};
pub(crate) use roots::{RealRoot, real_roots};
