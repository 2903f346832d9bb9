//! Arithmetic modulo a prime that nobody could have foreseen.

use crate::algebra::{Exponent, Integer, Poly};
use crate::base::{Fault, Result};

/// Powers below this are looked up.
const TABULATED: usize = 64;

/// The integers modulo a prime between 2⁶³ and 2⁶⁴.
#[derive(Clone, Copy)]
pub(super) struct Field(u64);

fn random_word() -> Result<u64> {
    getrandom::u64().map_err(|why| {
        Fault::io("the system's random numbers", std::io::Error::other(why.to_string()))
    })
}

impl Field {
    /// Uniform among all such fields.
    pub fn random() -> Result<Self> {
        loop {
            let ring = Self(random_word()? | 1 << 63 | 1);
            if ring.is_field() {
                return Ok(ring);
            }
        }
    }

    /// Uniform among the elements.
    pub fn random_element(self) -> Result<u64> {
        loop {
            let word = random_word()?;
            if word < self.0 {
                return Ok(word);
            }
        }
    }

    /// Miller and Rabin's test, which these seven bases (Sinclair's) make exact below 2⁶⁴.
    fn is_field(self) -> bool {
        let minus_one = self.0 - 1;
        let twos = minus_one.trailing_zeros();
        [2, 325, 9375, 28178, 450_775, 9_780_504, 1_795_265_022].into_iter().all(|base| {
            let start = self.power(base, minus_one >> twos);
            let squares = std::iter::successors(Some(start), |&x| Some(self.multiply(x, x)));
            start == 1 || squares.take(twos as usize).any(|x| x == minus_one)
        })
    }

    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        if a >= self.0 - b { a - (self.0 - b) } else { a + b }
    }

    #[inline]
    pub fn multiply(self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.0)) as u64
    }

    fn power(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut result = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.multiply(result, base);
            }
            (base, exponent) = (self.multiply(base, base), exponent >> 1);
        }
        result
    }

    pub fn residue(self, value: &Integer) -> u64 {
        let modulus = i128::from(self.0);
        let small = i64::try_from(value).map_or_else(|_| value % modulus, i128::from);
        (if small < 0 { small + modulus } else { small }) as u64
    }

    /// Visits the value of each term at a point, with its exponents.
    pub fn for_each_term(
        self,
        poly: &Poly,
        point: &[u64],
        visit: &mut dyn FnMut(u64, &[Exponent]),
    ) {
        let powers_of = |&x: &u64| std::array::from_fn(|e| self.power(x, e as u64));
        let powers: Vec<[u64; TABULATED]> = point.iter().map(powers_of).collect();
        // Neighbouring terms share their first exponents, and so their partial products.
        let mut partial = vec![1; point.len() + 1];
        let mut previous: &[Exponent] = &[];
        for (coefficient, exponents) in poly.terms() {
            let shared = previous.iter().zip(exponents).take_while(|(a, b)| a == b).count();
            for v in shared..point.len() {
                partial[v + 1] = match usize::from(exponents[v]) {
                    0 => partial[v],
                    e @ ..TABULATED => self.multiply(partial[v], powers[v][e]),
                    e => self.multiply(partial[v], self.power(point[v], e as u64)),
                };
            }
            visit(self.multiply(partial[point.len()], self.residue(coefficient)), exponents);
            previous = exponents;
        }
    }

    pub fn evaluate(self, poly: &Poly, point: &[u64]) -> u64 {
        let mut sum = 0;
        self.for_each_term(poly, point, &mut |value, _| sum = self.add(sum, value));
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ten_largest_primes_of_64_bits_are_found() {
        let below = (1..=363).step_by(2).filter(|k| Field(u64::MAX - (k - 1)).is_field());
        assert_eq!(below.collect::<Vec<_>>(), [59, 83, 95, 179, 189, 257, 279, 323, 353, 363]);
        // A strong pseudoprime to every prime base up to 31.
        assert!(!Field(3_825_123_056_546_413_051).is_field());
    }

    #[test]
    fn each_draw_is_another_prime() {
        let [a, b] = [0; 2].map(|_| Field::random().unwrap().0);
        assert!(a != b && a.min(b) > 1 << 63);
    }

    #[test]
    fn values_are_those_over_the_integers() {
        let big = Integer::from(-7).pow(91);
        let terms = [(big, [70, 0, 2]), ((-3).into(), [70, 0, 0]), (i64::MAX.into(), [1, 63, 64])];
        let poly = Poly::from_terms(3, terms);
        let (field, point) = (Field(u64::MAX - 58), [u64::MAX - 60, 12_345, 1 << 63]);
        let exact = poly.evaluate(&point.map(Integer::from));
        assert_eq!(field.evaluate(&poly, &point), field.residue(&exact));
    }
}
