//! The lines of the `terms` text for one slice, hashed.

use std::sync::LazyLock;

use num_bigint::BigInt;

use super::number::Number;
use crate::arithmetic::sparse::Term;

/// The numbers below 10,000 with four digits each, the first in the lowest byte.
static DIGITS: LazyLock<Vec<u32>> = LazyLock::new(|| {
    let digits = |n| [1000, 100, 10, 1].map(|unit| b'0' + (n / unit % 10) as u8);
    (0..10_000).map(|n| u32::from_le_bytes(digits(n))).collect()
});

/// Each exponent after its blank, padded to four bytes, which are copied without a branch.
static EXPONENTS: LazyLock<[([u8; 4], usize); 256]> = LazyLock::new(|| {
    std::array::from_fn(|e| {
        let text = format!(" {e}").into_bytes();
        (std::array::from_fn(|k| text.get(k).copied().unwrap_or(0)), text.len())
    })
});

/// The constant c by which the root differs from the circuit polynomial.
pub struct Constant<C> {
    pub size: C,
    pub negative: bool,
}

/// Hashes the lines of these terms, divided by the constant.
pub fn hash<C: Number>(
    terms: &[Term<C>],
    variables: usize,
    constant: &Constant<C>,
    hasher: &mut blake3::Hasher,
) {
    let (digits, exponents, is_one) = (&*DIGITS, &*EXPONENTS, constant.size == C::from(1i8));
    // Copies have a fixed length, and what they write past `end` is overwritten.
    let (mut text, mut end) = (vec![0; terms.len() * (18 + 4 * variables)], 0);
    for (monomial, c) in terms {
        let c = if is_one { c.clone() } else { c.clone() / constant.size.clone() };
        if let Ok(small) = TryInto::<i64>::try_into(c.clone())
            && let n @ 1..10_000_000_000_000_000 = small.unsigned_abs()
        {
            text[end] = b'-';
            end += usize::from((small < 0) != constant.negative);
            let (high, low) = ((n / 100_000_000) as usize, (n % 100_000_000) as usize);
            let groups = [low % 10_000, low / 10_000, high % 10_000, high / 10_000];
            let padded = groups.iter().fold(0, |rest, &k| (rest << 32) | u128::from(digits[k]));
            let length = n.ilog10() as usize + 1;
            text[end..end + 16].copy_from_slice(&(padded >> (8 * (16 - length))).to_le_bytes());
            end += length;
        } else {
            let big: BigInt = c.into();
            hasher.update(&text[..std::mem::take(&mut end)]);
            hasher.update(if constant.negative { -big } else { big }.to_string().as_bytes());
        }
        for &e in &monomial.to_be_bytes()[..variables] {
            let (bytes, length) = &exponents[usize::from(e)];
            text[end..end + 4].copy_from_slice(bytes);
            end += length;
        }
        text[end] = b'\n';
        end += 1;
    }
    hasher.update(&text[..end]);
}
