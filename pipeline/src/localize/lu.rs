//! Linear systems in complex floats, with the same results on every machine.

#![expect(clippy::assign_op_pattern, reason = "`+=` and `-=` of num-complex are not inlined")]

pub(super) use crate::algebra::complex::Complex64 as Complex;

/// A sparse square matrix and its LU factors.
pub(super) struct Lu {
    /// The matrix by rows, which factoring destroys.
    pub(super) entries: Vec<Complex>,
    /// For each step, the row of the pivot and its inverse.
    swaps: Vec<usize>,
    inverses: Vec<Complex>,
    /// The multipliers below each pivot in turn, with their rows; and the entries to its right,
    /// with their columns.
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
            let inverse = m[best * n + k].inv();
            m[best * n + k] = m[k * n + k];
            self.inverses[k] = inverse;
            for column in k + 1..n {
                let entry = m[best * n + column];
                m[best * n + column] = m[k * n + column];
                if entry != Complex::ZERO {
                    self.upper.push((column, entry));
                }
            }
            for row in k + 1..n {
                let entry = m[row * n + k];
                if entry != Complex::ZERO {
                    let factor = entry * inverse;
                    self.lower.push((row, factor));
                    for &(column, above) in &self.upper[first..] {
                        m[row * n + column] = m[row * n + column] - factor * above;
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
            x.swap(k, self.swaps[k]);
            let value = x[k];
            for &(row, factor) in &self.lower[self.ends[k][0]..self.ends[k + 1][0]] {
                x[row] = x[row] - factor * value;
            }
        }
        for done in 1..=n {
            let k = n - done;
            let mut value = x[k];
            for &(column, entry) in &self.upper[self.ends[k][1]..self.ends[k + 1][1]] {
                value = value - entry * x[column];
            }
            x[k] = value * self.inverses[k];
        }
    }

    /// Factors the matrix and solves it for one right-hand side, unless it is singular.
    pub(super) fn solution(&mut self, mut x: Vec<Complex>) -> Option<Vec<Complex>> {
        self.factor();
        self.solve(&mut x);
        x.iter().all(|x| x.is_finite()).then_some(x)
    }

    /// Factors the matrix and gives its inverse by rows, unless it is singular.
    pub(super) fn inverse(&mut self) -> Option<Vec<Complex>> {
        self.factor();
        let n = self.swaps.len();
        let mut inverse = vec![Complex::ZERO; n * n];
        for column in 0..n {
            let mut unit = vec![Complex::ZERO; n];
            unit[column] = Complex::ONE;
            self.solve(&mut unit);
            (0..n).for_each(|row| inverse[row * n + column] = unit[row]);
        }
        inverse.iter().all(|x| x.is_finite()).then_some(inverse)
    }
}

/// The size of the largest entry.
#[inline]
pub(super) fn size(x: &[Complex]) -> f64 {
    x.iter().map(Complex::l1_norm).fold(0.0, f64::max)
}
