//! A polynomial of the certificate, left packed, with what one pass over it shows.

use eliminant_certificates::{Block, FormatError, Integer, Polynomial};
use num_bigint::BigInt;
use rayon::prelude::*;

use super::coefficient::bits;
use crate::Refusal;
use crate::limits::{self, Budget, at_most};

/// A stored polynomial whose blocks all decode, and that is within the limits.
pub struct Stored<'a> {
    pub packed: &'a Polynomial,
    /// The degree in each variable.
    pub degrees: Vec<u32>,
    /// The highest total degree of a term, or 0.
    pub degree: u64,
    /// The lowest total degree of a term, or `u64::MAX`.
    pub low_degree: u64,
    /// The most bits of a coefficient.
    pub bits: u64,
    /// The first term, counted from 1, that is zero.
    pub zero_term: Option<u64>,
    /// The first term that is not lexicographically below the one before it.
    pub unsorted_term: Option<u64>,
}

impl<'a> Stored<'a> {
    pub fn survey(packed: &'a Polynomial, budget: &Budget) -> Result<Self, Refusal> {
        Self::survey_within(packed, [limits::DEGREE, limits::COEFFICIENT_BITS], budget)
    }

    pub fn survey_within(
        packed: &'a Polynomial,
        [most_degree, most_bits]: [u64; 2],
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        at_most(limits::VARIABLES, "the number of variables", packed.variables().len() as u64)?;
        let blocks = (0..packed.block_count()).into_par_iter();
        let blocks: Vec<_> = blocks.map(|index| Self::survey_block(packed, index)).collect();
        let (mut whole, mut previous) = (Self::empty(packed), None);
        for (index, block) in blocks.into_iter().enumerate() {
            let (block, [first, last]) = block?;
            let seam = previous.replace(last).filter(|previous| *previous <= first);
            let seam = seam.map(|_| (index * Block::TERMS) as u64 + 1);
            whole.unsorted_term = whole.unsorted_term.or(seam).or(block.unsorted_term);
            whole.zero_term = whole.zero_term.or(block.zero_term);
            whole.widen(&block.degrees, [block.low_degree, block.degree], block.bits);
        }
        at_most(most_degree, "the degree of a polynomial", whole.degree)?;
        at_most(most_bits, "the number of bits of a coefficient", whole.bits)?;
        budget.earn(packed.term_count());
        Ok(whole)
    }

    fn empty(packed: &'a Polynomial) -> Self {
        let degrees = vec![0; packed.variables().len()];
        let (zero_term, unsorted_term) = (None, None);
        Self { packed, degrees, degree: 0, low_degree: u64::MAX, bits: 0, zero_term, unsorted_term }
    }

    /// The survey of one block, with its first and last monomials.
    fn survey_block(
        packed: &'a Polynomial,
        index: usize,
    ) -> Result<(Self, [Vec<u32>; 2]), FormatError> {
        let (terms, mut block) = (packed.block(index)?, Self::empty(packed));
        let (mut first, mut last) = (None, None);
        for (number, (coefficient, exponents)) in
            ((index * Block::TERMS) as u64 + 1..).zip(terms.iter())
        {
            if bits(coefficient) == 0 {
                block.zero_term.get_or_insert(number);
            }
            first.get_or_insert(exponents);
            if last.replace(exponents).is_some_and(|previous| previous <= exponents) {
                block.unsorted_term.get_or_insert(number);
            }
            let degree = exponents.iter().map(|&e| u64::from(e)).sum();
            block.widen(exponents, [degree, degree], bits(coefficient));
        }
        Ok((block, [first, last].map(|monomial| monomial.unwrap_or_default().to_vec())))
    }

    #[inline]
    fn widen(&mut self, degrees: &[u32], [low, high]: [u64; 2], bits: u64) {
        self.degrees.iter_mut().zip(degrees).for_each(|(old, new)| *old = *new.max(old));
        self.low_degree = self.low_degree.min(low);
        self.degree = self.degree.max(high);
        self.bits = self.bits.max(bits);
    }

    pub fn variables(&self) -> &'a [String] {
        self.packed.variables()
    }

    pub fn term_count(&self) -> u64 {
        self.packed.term_count()
    }

    pub fn position(&self, variable: &str) -> Option<usize> {
        self.variables().iter().position(|name| name == variable)
    }

    pub fn degree_in(&self, variable: &str) -> u32 {
        self.position(variable).map_or(0, |position| self.degrees[position])
    }

    pub fn is_homogeneous(&self) -> bool {
        self.low_degree == self.degree
    }

    /// An n such that the absolute values of the coefficients add up to less than 2ⁿ.
    pub fn norm_bits(&self) -> u64 {
        self.bits + u64::from(64 - self.term_count().leading_zeros())
    }

    /// Visits the terms in order.
    pub fn for_each<E: From<FormatError>>(
        &self,
        mut visit: impl FnMut(&Integer, &[u32]) -> Result<(), E>,
    ) -> Result<(), E> {
        self.packed.blocks().try_for_each(|block| block?.iter().try_for_each(|(c, e)| visit(c, e)))
    }

    /// The value at a point, which has a coordinate for each variable.
    pub fn evaluate(&self, point: &[BigInt], budget: &Budget) -> Result<BigInt, Refusal> {
        let words = (self.bits + self.degree * point.iter().fold(0, |n, x| x.bits().max(n))) / 64;
        let per_term = words * words + 64 * point.len() as u64;
        budget.spend(self.term_count().saturating_mul(per_term))?;
        let mut value = BigInt::ZERO;
        self.for_each(|coefficient, exponents| {
            let powers = point.iter().zip(exponents).map(|(x, &e)| x.pow(e));
            value += BigInt::from(coefficient) * powers.product::<BigInt>();
            Ok::<_, Refusal>(())
        })?;
        Ok(value)
    }

    /// Whether the greatest common divisor of the coefficients is 1.
    pub fn is_primitive(&self) -> Result<bool, FormatError> {
        let mut divisor = BigInt::ZERO;
        for block in self.packed.blocks() {
            divisor = super::coefficient::gcd(divisor, block?.iter().map(|(c, _)| c.into()));
            if divisor.bits() == 1 {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
