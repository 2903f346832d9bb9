//! Linear systems in complex floats, with the same results on every machine.

pub(super) use crate::algebra::complex::Complex64 as Complex;

/// A sparse square matrix and its LU factors.
pub(super) struct Lu {
    /// The matrix by rows, which factoring destroys.
    pub(super) entries: Vec<Complex>,
    /// For each step, the row of the pivot and its inverse.
    swaps: Vec<usize>,
    inverses: Vec<Complex>,
    /// The entries below each pivot in turn, with their rows; and to its right, with their columns.
    lower: Vec<(usize, Complex)>,
    upper: Vec<(usize, Complex)>,
    /// How long those two lists were after so many steps.
    ends: Vec<[usize; 2]>,
}

impl Lu {
    pub(super) fn new(order: usize) -> Self {
        Self {
            entries: vec![Complex::ZERO; order * order],
            swaps: vec![0; order],
            inverses: vec![Complex::ZERO; order],
            lower: Vec::new(),
            upper: Vec::new(),
            ends: vec![[0; 2]; order + 1],
        }
    }

    /// Factors the matrix. A singular matrix gives solutions that are not finite.
    pub(super) fn factor(&mut self) {
        let (n, m) = (self.swaps.len(), &mut self.entries[..]);
        self.lower.clear();
        self.upper.clear();
        for k in 0..n {
            let mut best = k;
            for row in k + 1..n {
                if m[row * n + k].l1_norm() > m[best * n + k].l1_norm() {
                    best = row;
                }
            }
            self.swaps[k] = best;
            let first = self.upper.len();
            let pivot = m[best * n + k];
            let inverse = pivot.conj().scale(1.0 / pivot.norm_sqr());
            m[best * n + k] = m[k * n + k];
            self.inverses[k] = inverse;
            for column in k + 1..n {
                let entry = m[best * n + column];
                m[best * n + column] = m[k * n + column];
                if entry != Complex::ZERO {
                    self.upper.push((column, entry * inverse));
                }
            }
            for row in k + 1..n {
                let entry = m[row * n + k];
                if entry != Complex::ZERO {
                    self.lower.push((row, entry));
                    for &(column, factor) in &self.upper[first..] {
                        m[row * n + column] = m[row * n + column] - entry * factor;
                    }
                }
            }
            self.ends[k + 1] = [self.lower.len(), self.upper.len()];
        }
    }

    /// Replaces a right-hand side by the solution.
    pub(super) fn solve(&self, x: &mut [Complex]) {
        let n = self.swaps.len();
        for k in 0..n {
            let value = x[self.swaps[k]] * self.inverses[k];
            x[self.swaps[k]] = x[k];
            x[k] = value;
            for &(row, entry) in &self.lower[self.ends[k][0]..self.ends[k + 1][0]] {
                x[row] = x[row] - entry * value;
            }
        }
        for done in 1..=n {
            let k = n - done;
            let mut value = x[k];
            for &(column, factor) in &self.upper[self.ends[k][1]..self.ends[k + 1][1]] {
                value = value - factor * x[column];
            }
            x[k] = value;
        }
    }
}

#[inline]
pub(super) fn dot(a: &[Complex], b: &[Complex]) -> Complex {
    a.iter().zip(b).fold(Complex::ZERO, |sum, (&a, &b)| sum + a * b)
}
