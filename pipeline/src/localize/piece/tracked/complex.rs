//! Complex floats and their linear systems. Only the four operations of IEEE 754 are used, so the
//! results are the same on every machine.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Complex(pub(super) f64, pub(super) f64);

impl Complex {
    pub(super) const ZERO: Self = Self(0.0, 0.0);
    pub(super) const ONE: Self = Self(1.0, 0.0);

    /// A norm with `|ab| ≤ |a||b|`.
    #[inline]
    pub(super) fn size(self) -> f64 {
        self.0.abs() + self.1.abs()
    }

    #[inline]
    pub(super) fn scaled(self, by: f64) -> Self {
        Self(self.0 * by, self.1 * by)
    }

    #[inline]
    pub(super) fn conjugate(self) -> Self {
        Self(self.0, -self.1)
    }
}

impl Add for Complex {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Complex {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul for Complex {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }
}

/// A square matrix by rows, and then its LU factors.
pub(super) struct Lu {
    pub(super) entries: Vec<Complex>,
    swaps: Vec<usize>,
}

impl Lu {
    pub(super) fn new(order: usize) -> Self {
        Self { entries: vec![Complex::ZERO; order * order], swaps: vec![0; order] }
    }

    /// Factors in place. A singular matrix gives solutions that are not finite.
    pub(super) fn factor(&mut self) {
        let n = self.swaps.len();
        for k in 0..n {
            let size = |row: usize| self.entries[row * n + k].size();
            let best =
                (k + 1..n).fold(k, |best, row| if size(row) > size(best) { row } else { best });
            self.swaps[k] = best;
            (0..n).for_each(|column| self.entries.swap(k * n + column, best * n + column));
            let (above, below) = self.entries.split_at_mut((k + 1) * n);
            let pivot = &mut above[k * n + k..];
            pivot[0] = pivot[0].conjugate().scaled(1.0 / (pivot[0] * pivot[0].conjugate()).0);
            for row in below.chunks_exact_mut(n).filter(|row| row[k] != Complex::ZERO) {
                let factor = row[k] * pivot[0];
                row[k] = factor;
                row[k + 1..].iter_mut().zip(&pivot[1..]).for_each(|(a, &b)| *a = *a - factor * b);
            }
        }
    }

    /// Replaces a right-hand side by the solution.
    pub(super) fn solve(&self, x: &mut [Complex]) {
        let n = self.swaps.len();
        self.swaps.iter().enumerate().for_each(|(k, &row)| x.swap(k, row));
        for (k, row) in self.entries.chunks_exact(n).enumerate() {
            x[k] = x[k] - dot(&row[..k], x);
        }
        for (k, row) in self.entries.chunks_exact(n).enumerate().rev() {
            x[k] = (x[k] - dot(&row[k + 1..], &x[k + 1..])) * row[k];
        }
    }
}

#[inline]
pub(super) fn dot(a: &[Complex], b: &[Complex]) -> Complex {
    a.iter().zip(b).fold(Complex::ZERO, |sum, (&a, &b)| sum + a * b)
}
