//! Primes and points from the operating system, and the chance that they miss a false identity.

use super::modular::Field;
use crate::Limit;

/// Uniform among the words that `accept` takes.
fn draw<T>(accept: impl Fn(u64) -> Option<T>) -> Result<T, Limit> {
    loop {
        if let Some(value) = accept(getrandom::u64().map_err(|_| Limit::Randomness)?) {
            return Ok(value);
        }
    }
}

/// Uniform among the primes between 2⁶³ and 2⁶⁴.
pub fn field() -> Result<Field, Limit> {
    draw(|word| Field::new(word | 1 << 63 | 1))
}

/// Uniform in a field that [`field`] gave.
pub fn element(field: Field) -> Result<u64, Limit> {
    draw(|word| (word < field.modulus()).then_some(word))
}

/// An n such that a non-zero polynomial of at most this degree, with coefficients of at most
/// this many bits, is 0 at a random point of a random field with probability at most 2⁻ⁿ.
///
/// At most bits/63 of the more than 2⁵⁶ primes divide one of its non-zero coefficients. Modulo any
/// other it stays non-zero, and vanishes at a share of at most degree/2⁶³ of the points.
pub fn bits_per_trial(degree: u64, coefficient_bits: u64) -> u32 {
    let chances_in_2_to_63 = (coefficient_bits.div_ceil(63) << 7) + degree;
    63 - chances_in_2_to_63.next_power_of_two().ilog2()
}
