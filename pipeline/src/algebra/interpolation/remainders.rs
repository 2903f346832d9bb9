//! The Chinese remainder theorem for many integers and one set of primes.

use dashu_int::UBig;

use super::in_parallel;
use crate::algebra::Integer;
use crate::algebra::modular::{Field, Remainders};
use crate::base::{Context, Result};

/// With more primes than this, a tree of products is quicker than a sum over them all.
const MOST_SUMMED: usize = 400;

/// The integers whose residues `images` lists prime by prime. They must be below a quarter of the
/// product of the primes in size.
pub(crate) fn combine(cx: &Context, fields: &[Field], images: &[u64]) -> Result<Vec<Integer>> {
    let count = images.len() / fields.len();
    let residues = |index: usize| images[index..].iter().step_by(count).copied();
    let mut integers = vec![Integer::ZERO; count];
    let chunk = (4096 / fields.len()).max(1);
    if fields.len() > MOST_SUMMED {
        let tree = Remainders::new(fields.to_vec());
        in_parallel(cx, &mut integers, chunk, &|at, integers| {
            for (index, integer) in (at * chunk..).zip(integers) {
                let value = tree.combine(residues(index).collect());
                *integer =
                    if &value << 1 > *tree.modulus() { value - tree.modulus() } else { value };
            }
        })?;
        return Ok(integers);
    }
    let basis = Basis::new(fields);
    in_parallel(cx, &mut integers, chunk, &|at, integers| {
        let mut sum = vec![0; fields.len()];
        for (index, integer) in (at * chunk..).zip(integers) {
            if residues(index).any(|residue| residue != 0) {
                *integer = basis.combine(residues(index), &mut sum);
            }
        }
    })?;
    Ok(integers)
}

/// Numbers here have a word for each prime, in two's complement.
struct Basis {
    /// Each prime, the product of the others, and the inverse of that.
    primes: Vec<(Field, Vec<u64>, u64)>,
    minus_product: Vec<u64>,
}

impl Basis {
    fn new(fields: &[Field]) -> Self {
        let product: UBig = fields.iter().map(|field| UBig::from(field.modulus())).product();
        let words = |number: &UBig| {
            let mut words = number.as_words().to_vec();
            words.resize(fields.len(), 0);
            words
        };
        let prime = |&field: &Field| {
            let others = &product / field.modulus();
            (field, words(&others), field.inverse(&others % field.modulus()))
        };
        let minus_product = words(&((UBig::ONE << (64 * fields.len())) - &product));
        Self { primes: fields.iter().map(prime).collect(), minus_product }
    }

    fn combine(&self, residues: impl Iterator<Item = u64>, sum: &mut [u64]) -> Integer {
        sum.fill(0);
        // The sum over the product is within a quarter of an integer, so floats find that exactly.
        let mut quotient = 0.5;
        for ((field, others, inverse), residue) in self.primes.iter().zip(residues) {
            let digit = field.mul(*inverse, residue);
            quotient += digit as f64 / field.modulus() as f64;
            add_multiple(sum, others, digit);
        }
        add_multiple(sum, &self.minus_product, quotient as u64);
        if sum[sum.len() - 1] >> 63 == 0 {
            return UBig::from_words(sum).into();
        }
        sum.iter_mut().for_each(|word| *word = !*word);
        -Integer::from(UBig::from_words(sum) + 1u8)
    }
}

#[inline]
fn add_multiple(sum: &mut [u64], words: &[u64], factor: u64) {
    let mut carry = 0;
    for (out, &word) in sum.iter_mut().zip(words) {
        let wide = u128::from(word) * u128::from(factor) + u128::from(*out) + carry;
        (*out, carry) = (wide as u64, wide >> 64);
    }
}
