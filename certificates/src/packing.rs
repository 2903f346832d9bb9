//! How terms are packed into blocks of bytes.

use serde::{Deserialize, Serialize};

use crate::Integer;
use crate::error::{FormatError, malformed};
use crate::integer::{read_varint, write_varint};

/// A run of packed terms that can be read without the others.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Block {
    /// How many terms it holds.
    pub terms: u64,
    /// Their encoding.
    pub bytes: Vec<u8>,
}

impl Block {
    /// The number of terms in every block of a polynomial but the last, which may have fewer.
    pub const TERMS: usize = 1 << 14;
}

/// Unpacked terms, in the order of the file. Nothing says that they are sorted, distinct or non-zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Terms {
    pub(crate) variables: usize,
    pub(crate) coefficients: Vec<Integer>,
    pub(crate) exponents: Vec<u32>,
}

impl Terms {
    /// Each coefficient with its exponents.
    pub fn iter(
        &self,
    ) -> impl ExactSizeIterator<Item = (&Integer, &[u32])> + DoubleEndedIterator + Clone {
        let exponents = |i| &self.exponents[i * self.variables..][..self.variables];
        self.coefficients.iter().enumerate().map(move |(i, c)| (c, exponents(i)))
    }
}

/// How the exponents of a polynomial are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Packing {
    /// The bits of one exponent: 4, 8, 16 or 32.
    pub bits: u8,
    /// The degree of every term, if they agree. The last exponent then follows from the others.
    pub degree: Option<u64>,
}

impl Packing {
    /// The tightest packing of these monomials.
    pub(crate) fn fit<E: AsRef<[u32]>>(monomials: impl Iterator<Item = E>) -> Self {
        let (mut largest, mut low, mut high) = (0, u64::MAX, 0);
        for monomial in monomials {
            let degree = monomial.as_ref().iter().map(|&e| u64::from(e)).sum();
            largest = monomial.as_ref().iter().fold(largest, |largest, &e| e.max(largest));
            (low, high) = (low.min(degree), high.max(degree));
        }
        let bits = [4, 8, 16].into_iter().find(|bits| largest >> bits == 0).unwrap_or(32);
        Self { bits, degree: (low == high && high > 0).then_some(high) }
    }

    /// How many exponents of a term are stored.
    pub(crate) fn stored(self, variables: usize) -> usize {
        variables.saturating_sub(self.degree.is_some().into())
    }

    pub(crate) fn per_word(self) -> usize {
        64 / usize::from(self.bits)
    }

    /// Appends a term. `previous` holds the words of the term before it in the block.
    pub(crate) fn encode(
        self,
        block: &mut Block,
        previous: &mut Vec<u64>,
        coefficient: &Integer,
        exponents: &[u32],
    ) {
        let groups = exponents[..self.stored(exponents.len())].chunks(self.per_word());
        previous.resize(groups.len(), 0);
        let mut relative = block.terms > 0;
        for (group, previous) in groups.zip(previous) {
            let word = group.iter().fold(0, |word, &e| word << self.bits | u64::from(e));
            write_varint(
                if relative { previous.wrapping_sub(word) } else { word },
                &mut block.bytes,
            );
            relative &= word == *previous;
            *previous = word;
        }
        coefficient.encode(&mut block.bytes);
        block.terms += 1;
    }

    pub(crate) fn decode(self, block: &Block, variables: usize) -> Result<Terms, FormatError> {
        let (count, stored, bits) =
            (block.terms as usize, self.stored(variables), u32::from(self.bits));
        let mut coefficients = Vec::with_capacity(count);
        let mut exponents = vec![0; count * variables];
        let mut words = vec![0u64; stored.div_ceil(self.per_word())];
        let mut bytes = &block.bytes[..];
        for term in 0..count {
            let monomial = &mut exponents[term * variables..][..variables];
            let (mut relative, mut degree) = (term > 0, 0);
            for (group, word) in monomial[..stored].chunks_mut(self.per_word()).zip(&mut words) {
                let value = read_varint(&mut bytes)
                    .ok_or_else(|| malformed("a term is cut short or too long"))?;
                *word = if relative { word.wrapping_sub(value) } else { value };
                relative &= value == 0;
                let mut rest = *word;
                for exponent in group.iter_mut().rev() {
                    *exponent = (rest & ((1 << bits) - 1)) as u32;
                    degree += u64::from(*exponent);
                    rest >>= bits;
                }
                if rest != 0 {
                    return Err(malformed("a term has more exponents than there are variables"));
                }
            }
            if let (Some(total), Some(last)) = (self.degree, monomial.last_mut()) {
                let rest = total.checked_sub(degree).filter(|rest| rest >> bits == 0);
                *last =
                    rest.ok_or_else(|| malformed("a term cannot have the stated degree"))? as u32;
            }
            coefficients.push(Integer::decode(&mut bytes)?);
        }
        if !bytes.is_empty() {
            return Err(malformed("bytes follow the last term of a block"));
        }
        Ok(Terms { variables, coefficients, exponents })
    }
}
