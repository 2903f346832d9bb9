//! Polynomials as certificates store them, and their `terms` text.

use std::io::Write;

use dashu_int::ops::UnsignedAbs;
use eliminant_certificates::{self as format, FormatError, Polynomial, Terms};
use rayon::prelude::*;

use crate::{Integer, Poly};

type Result<T> = std::result::Result<T, FormatError>;

/// A stored polynomial with its degrees and its digest.
#[derive(Debug, PartialEq)]
pub struct Sealed {
    pub polynomial: Polynomial,
    pub degree: u32,
    pub degrees: Vec<u32>,
    pub digest: blake3::Hash,
}

impl Sealed {
    /// The plain way, for any polynomial. Variables that do not occur are left out.
    pub fn new(poly: &Poly, names: &[String]) -> Result<Self> {
        let polynomial = store(poly, names)?;
        let mut hasher = blake3::Hasher::new();
        write_terms(&polynomial, &mut hasher)
            .map_err(|error| FormatError::Malformed(error.to_string()))?;
        let degrees = poly.degrees().into_iter().filter(|&d| d > 0).map(u32::from).collect();
        Ok(Self { polynomial, degree: poly.degree(), degrees, digest: hasher.finalize() })
    }
}

#[inline]
pub fn load_integer(stored: &format::Integer) -> Integer {
    match stored {
        format::Integer::Small(small) => (*small).into(),
        format::Integer::Big(big) => Integer::from_le_bytes(&big.to_signed_bytes_le()),
    }
}

pub fn store_integer(value: &Integer) -> format::Integer {
    i64::try_from(value).map(format::Integer::Small).unwrap_or_else(|_| {
        let magnitude = num_bigint::BigUint::from_bytes_le(&value.unsigned_abs().to_le_bytes());
        let sign =
            if *value < Integer::ZERO { num_bigint::Sign::Minus } else { num_bigint::Sign::Plus };
        num_bigint::BigInt::from_biguint(sign, magnitude).into()
    })
}

/// Packs a polynomial in the variables that occur in it.
pub fn store(poly: &Poly, names: &[String]) -> Result<Polynomial> {
    let degrees = poly.degrees();
    store_columns(poly, names, &(0..names.len()).filter(|&v| degrees[v] > 0).collect::<Vec<_>>())
}

/// Packs a polynomial in all the variables of its ring.
pub fn store_in_ring(poly: &Poly, names: &[String]) -> Result<Polynomial> {
    store_columns(poly, names, &(0..names.len()).collect::<Vec<_>>())
}

fn store_columns(poly: &Poly, names: &[String], columns: &[usize]) -> Result<Polynomial> {
    let mut exponents = Vec::with_capacity(poly.term_count() * columns.len());
    poly.terms().for_each(|(_, own)| exponents.extend(columns.iter().map(|&v| u32::from(own[v]))));
    let terms = poly
        .terms()
        .enumerate()
        .map(|(i, (c, _))| (store_integer(c), &exponents[i * columns.len()..][..columns.len()]));
    let names = columns.iter().map(|&v| names[v].clone()).collect();
    Polynomial::from_terms(names, terms)
}

/// The first line of the `terms` text.
pub fn header(variables: &[String]) -> String {
    variables.join(" ") + "\n"
}

/// Writes the `terms` text.
pub fn write_terms(polynomial: &Polynomial, out: &mut dyn Write) -> std::io::Result<()> {
    out.write_all(header(polynomial.variables()).as_bytes())?;
    write_blocks(polynomial, out, |_, terms, text| {
        let mut digits = itoa::Buffer::new();
        for (coefficient, exponents) in terms.iter() {
            match coefficient {
                format::Integer::Small(small) => {
                    text.extend_from_slice(digits.format(*small).as_bytes())
                }
                big => text.extend_from_slice(big.to_string().as_bytes()),
            }
            for &exponent in exponents {
                if exponent < 10 {
                    text.extend_from_slice(&[b' ', b'0' + exponent as u8]);
                } else {
                    text.push(b' ');
                    text.extend_from_slice(digits.format(exponent).as_bytes());
                }
            }
            text.push(b'\n');
        }
    })
}

/// Prints the blocks, given with their indices, on all threads and writes them in order.
pub fn write_blocks(
    polynomial: &Polynomial,
    out: &mut dyn Write,
    print: impl Fn(usize, &Terms, &mut Vec<u8>) + Sync,
) -> std::io::Result<()> {
    let mut texts = vec![Vec::new(); 4 * rayon::current_num_threads().min(16)];
    for start in (0..polynomial.block_count()).step_by(texts.len()) {
        let count = texts.len().min(polynomial.block_count() - start);
        let fill = |(i, text): (usize, &mut Vec<u8>)| -> Result<()> {
            text.clear();
            print(start + i, &polynomial.block(start + i)?, text);
            Ok(())
        };
        let filled = texts[..count].par_iter_mut().enumerate().try_for_each(fill);
        filled.map_err(std::io::Error::other)?;
        texts[..count].iter().try_for_each(|text| out.write_all(text))?;
    }
    Ok(())
}
