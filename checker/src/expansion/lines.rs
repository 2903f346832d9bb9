//! The lines of the `terms` text for one slice, counted and hashed.

use std::fmt::Display;
use std::ops::Div;

use num_bigint::BigInt;

use crate::arithmetic::coefficient::Coefficient;
use crate::arithmetic::sparse::Term;

/// A coefficient that can be normalised and printed.
pub trait Number: Coefficient + Div<Output = Self> + Display + Into<BigInt> + TryInto<i64> {}

impl<C: Coefficient + Div<Output = C> + Display + Into<BigInt> + TryInto<i64>> Number for C {}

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
    // Each exponent with its blank, padded to four bytes, which are copied without a branch.
    let spelled: [([u8; 4], usize); 256] = std::array::from_fn(|e| {
        let mut text = vec![b' '];
        decimal(e as u64, &mut text);
        (std::array::from_fn(|k| text.get(k).copied().unwrap_or(0)), text.len())
    });
    let mut text = Vec::new();
    for chunk in terms.chunks(1 << 13) {
        text.clear();
        for (monomial, c) in chunk {
            let c = c.clone() / constant.size.clone();
            if let Ok(small) = TryInto::<i64>::try_into(c.clone()) {
                text.extend(((small < 0) != constant.negative).then_some(b'-'));
                decimal(small.unsigned_abs(), &mut text);
            } else {
                let big: BigInt = c.into();
                text.extend(if constant.negative { -big } else { big }.to_string().bytes());
            }
            let (mut line, mut end) = ([0; 72], 0);
            for &e in &monomial.to_be_bytes()[..variables] {
                let (bytes, length) = &spelled[usize::from(e)];
                line[end..end + 4].copy_from_slice(bytes);
                end += length;
            }
            line[end] = b'\n';
            text.extend_from_slice(&line[..=end]);
        }
        hasher.update(&text);
    }
}

fn decimal(mut n: u64, text: &mut Vec<u8>) {
    let (mut digits, mut start) = ([0; 20], 20);
    while start == 20 || n > 0 {
        start -= 1;
        (digits[start], n) = (b'0' + (n % 10) as u8, n / 10);
    }
    text.extend_from_slice(&digits[start..]);
}
