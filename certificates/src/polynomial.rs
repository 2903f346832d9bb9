//! A stored polynomial: named variables and blocks of packed terms.

use std::borrow::Borrow;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::error::{FormatError, malformed};
use crate::wire::{Bytes, Text, list, relay};
use crate::{Block, Integer, Packing, Terms, json, limits};

/// A list of terms over the integers. It stays packed, and is unpacked a block at a time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    variables: Vec<String>,
    packing: Packing,
    blocks: Vec<Block>,
}

impl Polynomial {
    /// Packs these terms as they come, judging neither their order nor their coefficients.
    pub fn from_terms<C: Borrow<Integer>, E: AsRef<[u32]>>(
        variables: Vec<String>,
        terms: impl Iterator<Item = (C, E)> + Clone,
    ) -> Result<Self, FormatError> {
        let packing = Packing::fit(terms.clone().map(|(_, exponents)| exponents));
        let (mut blocks, mut previous) = (Vec::new(), Vec::new());
        for (i, (coefficient, exponents)) in terms.enumerate() {
            let (coefficient, exponents) = (coefficient.borrow(), exponents.as_ref());
            if exponents.len() != variables.len() {
                return Err(malformed(format!(
                    "term {} has {} exponents for {} variables",
                    i + 1,
                    exponents.len(),
                    variables.len()
                )));
            }
            if i % Block::TERMS == 0 {
                blocks.push(Block::default());
            }
            packing.encode(&mut blocks[i / Block::TERMS], &mut previous, coefficient, exponents);
        }
        Self::from_blocks(variables, packing, blocks)
    }

    /// Takes blocks that are already packed. Their sizes are checked now, their bytes when unpacked.
    pub fn from_blocks(
        variables: Vec<String>,
        packing: Packing,
        blocks: Vec<Block>,
    ) -> Result<Self, FormatError> {
        if variables.len() > limits::VARIABLES {
            return Err(malformed(format!(
                "a polynomial is past the limit of {} variables",
                limits::VARIABLES
            )));
        }
        if variables.iter().any(|name| name.len() > limits::NAME_BYTES) {
            return Err(malformed(format!(
                "the name of a variable is past the limit of {} bytes",
                limits::NAME_BYTES
            )));
        }
        if ![4, 8, 16, 32].contains(&packing.bits) {
            return Err(malformed(format!("exponents cannot have {} bits", packing.bits)));
        }
        if variables.is_empty() && packing.degree.is_some() {
            return Err(malformed("a polynomial with no variables states a degree"));
        }
        let least_bytes = 1 + packing.stored(variables.len()).div_ceil(packing.per_word()) as u64;
        for (i, block) in blocks.iter().enumerate() {
            let fewest = if i + 1 == blocks.len() { 1 } else { Block::TERMS as u64 };
            if !(fewest..=Block::TERMS as u64).contains(&block.terms)
                || block.terms * least_bytes > block.bytes.len() as u64
            {
                return Err(malformed(format!(
                    "block {i} of a polynomial cannot hold {} terms",
                    block.terms
                )));
            }
        }
        Ok(Self { variables, packing, blocks })
    }

    /// The names of the variables, in the order of the exponents.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The number of terms.
    pub fn term_count(&self) -> u64 {
        self.blocks.iter().map(|block| block.terms).sum()
    }

    /// The number of blocks.
    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    /// Unpacks one block.
    ///
    /// # Panics
    /// If `index` is not below [`Polynomial::block_count`].
    pub fn block(&self, index: usize) -> Result<Terms, FormatError> {
        self.packing.decode(&self.blocks[index], self.variables.len())
    }

    /// Unpacks the blocks in turn.
    pub fn blocks(&self) -> impl Iterator<Item = Result<Terms, FormatError>> {
        (0..self.blocks.len()).map(|index| self.block(index))
    }
}

/// The binary form.
#[derive(Serialize, Deserialize)]
struct Packed<'a> {
    #[serde(borrow, deserialize_with = "list")]
    variables: Vec<Text<'a>>,
    packing: Packing,
    #[serde(borrow)]
    blocks: Vec<(u64, Bytes<'a>)>,
}

impl Serialize for Polynomial {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            return json::write_polynomial(self, serializer);
        }
        Packed {
            variables: self.variables.iter().map(|name| Text(name.into())).collect(),
            packing: self.packing,
            blocks: self.blocks.iter().map(|block| (block.terms, Bytes(&block.bytes))).collect(),
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Polynomial {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            return json::read_polynomial(deserializer);
        }
        let Packed { variables, packing, blocks } = Packed::deserialize(deserializer)?;
        let variables = variables.into_iter().map(|name| name.0.into_owned()).collect();
        let blocks =
            blocks.into_iter().map(|(terms, bytes)| Block { terms, bytes: bytes.0.to_vec() });
        Self::from_blocks(variables, packing, blocks.collect()).map_err(relay)
    }
}
