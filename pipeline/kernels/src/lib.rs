//! The threaded kernels of Eliminant: exponents packed into one word, and coefficients in machine
//! integers wherever a bound proves that they fit.
//!
//! This is the hot half of `eliminant::algebra`. It is a crate so that it alone is compiled with
//! the slowest, best settings. **It is internal**: only what `eliminant` re-exports is stable.

#![deny(unsafe_code)]

mod accumulator;
mod budget;
mod coefficient;
#[cfg(feature = "faer")]
pub mod dense;
mod divide;
pub mod expansion;
pub mod line;
mod packed;
mod poly;
mod product;
pub mod random;
mod resultant;
mod seal;
pub mod stored;
mod subtree_hash;
mod summed;
pub mod sylvester;
mod trie;
mod univariate;
mod vector;

pub use budget::{Attempt, Budget, Cancel, Obstacle};
pub use poly::{Exponent, Integer, Poly, value_unless};
pub use product::sum_of_products;
pub use resultant::{Elimination, Quotient};
