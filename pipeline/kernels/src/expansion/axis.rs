//! The monomials in one of the three sets of variables, numbered for the matrices.

use std::ops::{Range, RangeInclusive};

use super::code::Coding;
use crate::packed::Layout;
use crate::vector::PANEL;
use crate::{Attempt, Budget};

/// A monomial's *position* is its number by degree, and then in descending lexicographic order.
/// So those of one degree with the same first exponents have consecutive positions.
pub(super) struct Axis {
    layout: Layout,
    variables: Vec<usize>,
    /// By position.
    pub keys: Vec<u64>,
    /// By position, and then a spare panel.
    pub codes: Vec<u64>,
    /// The first position of each degree, and the end.
    starts: Vec<usize>,
}

impl Axis {
    pub fn new(
        mut keys: Vec<u64>,
        layout: &Layout,
        variables: &[usize],
        coding: &Coding,
        budget: &Budget,
    ) -> Attempt<Self> {
        budget.spend(keys.len() * 64)?;
        let exponents = |key| variables.iter().map(move |&v| (v, layout.exponent(key, v)));
        let degree = |key| exponents(key).map(|(_, e)| e).sum::<u32>();
        keys.sort_by_cached_key(|&key| (degree(key), !key));
        let start = |wanted| keys.partition_point(|&key| degree(key) < wanted);
        let starts = (0..keys.last().map_or(1, |&key| degree(key) + 2)).map(start).collect();
        let codes = keys.iter().map(|&key| coding.code(exponents(key))).chain([0; PANEL]).collect();
        Ok(Self { layout: layout.clone(), variables: variables.to_vec(), keys, codes, starts })
    }

    /// One more than the highest degree.
    pub fn degrees(&self) -> usize {
        self.starts.len() - 1
    }

    /// The positions of one degree.
    pub fn class(&self, degree: usize) -> Range<usize> {
        self.starts[degree]..self.starts[degree + 1]
    }

    /// For each degree, the positions of the monomials that agree with some first exponents and
    /// have the next in a range.
    pub fn spans(&self, fixed: &[u32], next: &RangeInclusive<u32>) -> Vec<Range<usize>> {
        let (mut least, mut most) = (0, 0);
        for &v in &self.variables {
            let (unit, mask) = (self.layout.unit(v), self.layout.mask(v));
            let [from, to] = match fixed.get(v) {
                Some(&exponent) => [exponent; 2],
                None if v == fixed.len() => [*next.start(), *next.end()],
                None => [0, u32::MAX],
            };
            if u64::from(from) > mask / unit {
                return vec![0..0; self.degrees()];
            }
            least += u64::from(from) * unit;
            most += u64::from(to).min(mask / unit) * unit;
        }
        let span = |degree| {
            let (start, keys) = (self.starts[degree], &self.keys[self.class(degree)]);
            let from = keys.partition_point(|&key| key > most);
            start + from..start + keys.partition_point(|&key| key >= least)
        };
        (0..self.degrees()).map(span).collect()
    }
}
