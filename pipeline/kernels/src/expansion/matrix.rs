//! One side of the summands as dense matrices of doubles, one for each degree in its own variables.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};

use dashu_int::UBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use super::axis::Axis;
use crate::packed::{Layout, Packed};
use crate::summed::Summed;
use crate::vector::{PANEL, Panel};
use crate::{Attempt, Budget, Integer};

/// Keys are our own words, and the standard hash would take most of the time.
#[derive(Default)]
pub(super) struct Fold(u64);

impl Hasher for Fold {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u64(&mut self, word: u64) {
        let product = u128::from(self.0 ^ word) * 0x9e37_79b9_7f4a_7c15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

pub(super) type Map<V> = HashMap<u64, V, BuildHasherDefault<Fold>>;

/// The terms of one summand that have the same shared monomial. It is a line of a matrix for each
/// of its limbs.
pub(super) struct Strand {
    /// The shared monomial: in the side's layout, and in the one common to both.
    key: u64,
    pub shared: u64,
    /// The degree in the side's own variables.
    pub degree: usize,
    /// The size of the largest coefficient, rounded.
    pub largest: f64,
    bits: usize,
    /// Its first line.
    pub line: usize,
}

impl Strand {
    pub fn limbs(&self, limb_bits: usize) -> usize {
        self.bits.div_ceil(limb_bits)
    }
}

/// The A_α, or the B_α.
pub(super) struct Side<'a, C> {
    summands: Vec<Packed<C>>,
    layout: &'a Layout,
    own: &'a [usize],
    /// The bits of a key that belong to the own variables.
    mask: u64,
    /// For each summand.
    pub strands: Vec<Vec<Strand>>,
}

/// A line for each limb of a strand, with an entry for each monomial of the degree.
#[derive(Default)]
pub(super) struct Matrix {
    pub lines: usize,
    /// For each group of consecutive monomials, a panel of each line.
    panels: Vec<Panel>,
    /// For each group, the set of lines whose panel is not zero.
    occupied: Vec<u64>,
}

impl Matrix {
    /// The words of a set of lines.
    pub fn words(&self) -> usize {
        self.lines.div_ceil(64)
    }

    /// The panels of a group, and the set of those that are not zero.
    pub fn group(&self, group: usize) -> (&[Panel], &[u64]) {
        let panels = &self.panels[group * self.lines..][..self.lines];
        (panels, &self.occupied[group * self.words()..][..self.words()])
    }

    fn set(&mut self, line: usize, place: usize, entry: f64) {
        let (group, words) = (place / PANEL, self.words());
        self.panels[group * self.lines + line].0[place % PANEL] = entry;
        self.occupied[group * words + line / 64] |= 1 << (line % 64);
    }
}

impl<'a, C: Summed> Side<'a, C> {
    /// Keeps the terms whose own variables agree with `prefix`. Also returns the own monomials.
    pub fn new(
        mut summands: Vec<Packed<C>>,
        [layout, common]: [&'a Layout; 2],
        own: &'a [usize],
        prefix: &[u32],
        budget: &Budget,
    ) -> Attempt<(Self, Vec<u64>)> {
        let mask: u64 = own.iter().map(|&v| layout.mask(v)).sum();
        let fixed = &own[..own.partition_point(|&v| v < prefix.len())];
        let mut monomials: HashSet<u64, BuildHasherDefault<Fold>> = HashSet::default();
        let mut strands = Vec::new();
        for summand in &mut summands {
            budget.checkpoint()?;
            if !fixed.is_empty() {
                let all = std::mem::take(&mut summand.terms);
                for (key, coefficient) in all.keys.into_iter().zip(all.coefficients) {
                    if fixed.iter().all(|&v| layout.exponent(key, v) == prefix[v]) {
                        summand.terms.push(key, coefficient);
                    }
                }
            }
            let mut largest: Map<(f64, u64, &C)> = Map::default();
            for (&key, coefficient) in summand.terms.keys.iter().zip(&summand.terms.coefficients) {
                monomials.insert(key & mask);
                let new = (coefficient.to_f64().abs(), key, coefficient);
                let old = largest.entry(key & !mask).or_insert(new);
                if new.0 > old.0 {
                    *old = new;
                }
            }
            // Doubles tell no sizes apart once they overflow.
            let bits = |c: &C| Into::<Integer>::into(c.clone()).unsigned_abs().bit_len();
            let strand = |(key, (largest, whole, coefficient)): (u64, (f64, u64, &C))| Strand {
                key,
                shared: common.key((0..layout.variables()).map(|v| layout.exponent(key, v))),
                degree: own.iter().map(|&v| layout.exponent(whole, v) as usize).sum(),
                largest,
                bits: match largest.is_finite() {
                    true => bits(coefficient) + 1,
                    false => summand.terms.coefficients.iter().map(bits).max().unwrap_or(0),
                },
                line: 0,
            };
            let mut own_strands: Vec<_> = largest.into_iter().map(strand).collect();
            own_strands.sort_unstable_by_key(|strand| strand.key);
            strands.push(own_strands);
        }
        Ok((Self { summands, layout, own, mask, strands }, monomials.into_iter().collect()))
    }

    /// The axis of the own monomials, whose variables from `cut` on are its tail.
    pub fn axis(&self, monomials: Vec<u64>, cut: usize, budget: &Budget) -> Attempt<Axis> {
        let parts = self.own.split_at(self.own.partition_point(|&v| v < cut));
        Axis::new(monomials, self.layout, parts.into(), budget)
    }

    /// Gives each strand its lines, and moves the terms there.
    pub fn fill(&mut self, axis: &Axis, limb_bits: usize, budget: &Budget) -> Attempt<Vec<Matrix>> {
        let mut matrices: Vec<_> = (0..axis.degrees()).map(|_| Matrix::default()).collect();
        for strand in self.strands.iter_mut().flatten() {
            strand.line = matrices[strand.degree].lines;
            matrices[strand.degree].lines += strand.limbs(limb_bits);
        }
        let mut places: Map<usize> = Map::default();
        for (degree, matrix) in matrices.iter_mut().enumerate() {
            let class = axis.class(degree);
            let groups = class.len().div_ceil(PANEL);
            budget.spend(groups * matrix.lines * size_of::<Panel>())?;
            matrix.panels = vec![Panel([0.0; PANEL]); groups * matrix.lines];
            matrix.occupied = vec![0; groups * matrix.words()];
            places.extend(axis.keys[class].iter().copied().zip(0..));
        }
        let limb_mask = (UBig::ONE << limb_bits) - UBig::ONE;
        for (summand, strands) in std::mem::take(&mut self.summands).into_iter().zip(&self.strands)
        {
            budget.checkpoint()?;
            let strands: Map<_> = strands.iter().map(|strand| (strand.key, strand)).collect();
            for (key, coefficient) in summand.terms.keys.into_iter().zip(summand.terms.coefficients)
            {
                let strand = strands[&(key & !self.mask)];
                let (matrix, place) = (&mut matrices[strand.degree], places[&(key & self.mask)]);
                if strand.bits <= limb_bits {
                    matrix.set(strand.line, place, coefficient.to_f64());
                    continue;
                }
                let (sign, size) = Into::<Integer>::into(coefficient).into_parts();
                for limb in 0..strand.limbs(limb_bits) {
                    let digit = (&size >> (limb * limb_bits)) & &limb_mask;
                    matrix.set(strand.line + limb, place, sign * digit.to_f64().value());
                }
            }
        }
        Ok(matrices)
    }
}
