//! The BLAKE3 hash of a polynomial's `terms` text.

use eliminant_certificates::{FormatError, Integer, Polynomial, Terms};
use rayon::prelude::*;

/// The digest, in lower-case hex. Only a few blocks are text at a time.
pub fn digest(polynomial: &Polynomial) -> Result<String, FormatError> {
    let mut hasher = blake3::Hasher::new();
    hasher.update(polynomial.variables().join(" ").as_bytes()).update(b"\n");
    let blocks: Vec<usize> = (0..polynomial.block_count()).collect();
    let mut texts = vec![Vec::new(); 4 * rayon::current_num_threads().min(16)];
    for batch in blocks.chunks(texts.len()) {
        (batch, &mut texts)
            .into_par_iter()
            .try_for_each(|(&i, text)| polynomial.block(i).map(|terms| *text = lines(&terms)))?;
        for text in &texts[..batch.len()] {
            hasher.update(text);
        }
    }
    Ok(hasher.finalize().to_hex().to_string())
}

fn lines(terms: &Terms) -> Vec<u8> {
    let mut text = Vec::with_capacity(40 * terms.iter().len());
    for (coefficient, exponents) in terms.iter() {
        match coefficient {
            Integer::Small(small) => {
                if *small < 0 {
                    text.push(b'-');
                }
                decimal(small.unsigned_abs(), &mut text);
            }
            Integer::Big(big) => text.extend(big.to_string().bytes()),
        }
        for &exponent in exponents {
            if exponent < 10 {
                text.extend_from_slice(&[b' ', b'0' + exponent as u8]);
            } else {
                text.push(b' ');
                decimal(exponent.into(), &mut text);
            }
        }
        text.push(b'\n');
    }
    text
}

/// `write!` would take most of the time of a check.
fn decimal(n: u64, text: &mut Vec<u8>) {
    if n >= 10 {
        decimal(n / 10, text);
    }
    text.push(b'0' + (n % 10) as u8);
}
