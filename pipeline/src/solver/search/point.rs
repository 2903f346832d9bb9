//! Laurent monomials as lattice points, and sets of them.

use std::array::from_fn;

use crate::algebra::random::Sequence;

/// The most coordinates of a point.
pub(crate) const MAX_DIMENSION: usize = 28;

/// Exponents, with a random linear function of them that stands for them in look-ups.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Point {
    pub(super) exponents: [i16; MAX_DIMENSION],
    pub(super) key: u64,
}

impl Point {
    pub(super) fn new(given: &[i64]) -> Self {
        let (mut point, mut weights) = (Self::default(), Sequence::new(0));
        for (slot, &exponent) in point.exponents.iter_mut().zip(given) {
            *slot = exponent as i16;
            let term = weights.below(u64::MAX).wrapping_mul(exponent as u64);
            point.key = point.key.wrapping_add(term);
        }
        point
    }

    /// `length` steps along an axis.
    pub(super) fn along(axis: usize, length: i64) -> Self {
        let mut exponents = [0; MAX_DIMENSION];
        exponents[axis] = length;
        Self::new(&exponents[..=axis])
    }

    #[inline]
    pub(super) fn plus(&self, other: &Self) -> Self {
        let exponents = from_fn(|i| self.exponents[i].wrapping_add(other.exponents[i]));
        Self { exponents, key: self.key.wrapping_add(other.key) }
    }

    #[inline]
    pub(super) fn minus(&self, other: &Self) -> Self {
        let exponents = from_fn(|i| self.exponents[i].wrapping_sub(other.exponents[i]));
        Self { exponents, key: self.key.wrapping_sub(other.key) }
    }

    #[inline]
    pub(super) fn dot(&self, weights: &[i64]) -> i64 {
        weights.iter().zip(&self.exponents).map(|(weight, &e)| weight * i64::from(e)).sum()
    }
}

/// The least value of each coordinate.
pub(super) fn corner(points: &[Point], dimension: usize) -> Vec<i64> {
    let least = |axis: usize| points.iter().map(|point| point.exponents[axis]).min();
    (0..dimension).map(|axis| least(axis).unwrap_or(0).into()).collect()
}

/// Distinct points, in the order in which they came.
pub(super) struct PointSet {
    pub(super) points: Vec<Point>,
    /// Keys and positions, by open addressing.
    slots: Vec<(u64, u32)>,
}

const VACANT: u32 = u32::MAX;

impl PointSet {
    pub(super) fn new(points: &[Point]) -> Self {
        let slots = vec![(0, VACANT); (4 * points.len() + 16).next_power_of_two()];
        let mut set = Self { points: Vec::with_capacity(points.len()), slots };
        points.iter().for_each(|point| set.insert(*point));
        set
    }

    #[inline]
    fn slot(&self, key: u64) -> usize {
        let mask = self.slots.len() - 1;
        let mut at = (key >> 32) as usize & mask;
        while self.slots[at].1 != VACANT && self.slots[at].0 != key {
            at = (at + 1) & mask;
        }
        at
    }

    #[inline]
    pub(super) fn position(&self, key: u64) -> Option<u32> {
        Some(self.slots[self.slot(key)].1).filter(|&position| position != VACANT)
    }

    pub(super) fn insert(&mut self, point: Point) {
        let at = self.slot(point.key);
        if self.slots[at].1 == VACANT {
            self.slots[at] = (point.key, self.points.len() as u32);
            self.points.push(point);
            if 2 * self.points.len() > self.slots.len() {
                *self = Self::new(&self.points);
            }
        }
    }
}
