//! From the coefficients to the Schur complement, and from its eigenvectors to points.

use super::instance::{exponent, modulus, shift};
use super::{Degeneracy, Instance};
use crate::algebra::complex::{Complex64, quotient};
use crate::solver::dense::portable;
use crate::solver::{Layout, Partition, Template};

type Eigen = fn(usize, &mut [f64], &mut [[f64; 2]], &mut [[f64; 2]]) -> bool;

/// Dense linear algebra.
#[derive(Clone, Copy)]
pub(in crate::solver) struct Routines {
    pub solve: fn(usize, &mut [f64], &mut [f64]) -> bool,
    eigen: Eigen,
}

impl Routines {
    /// The same to the last bit on every host.
    pub const PORTABLE: Self = Self { solve: portable::solve, eigen: portable::eigen };

    #[cfg(feature = "faer")]
    pub const FASTEST: Self =
        Self { solve: eliminant_kernels::dense::solve, eigen: eliminant_kernels::dense::eigen };
    #[cfg(not(feature = "faer"))]
    pub const FASTEST: Self = Self::PORTABLE;
}

/// A template, and what solves it.
pub(in crate::solver) struct Eigenproblem<'a> {
    pub template: &'a Template,
    pub layout: &'a Layout,
    pub routines: Routines,
}

/// What one eigenvalue gives. Of two conjugate ones, only one is listed.
pub(in crate::solver) struct Eigenpoint {
    /// Each unknown as a ratio of two monomials.
    pub(super) point: Vec<Complex64>,
    /// The action unknown, and its value according to the eigenvalue.
    pub(super) action: (usize, Complex64),
    pub(super) is_real: bool,
}

impl Eigenproblem<'_> {
    /// −A₁₂⁻¹·A₁₁ by rows, which takes b₁ to b₂.
    pub fn reduction(&self, coefficients: &[Vec<f64>]) -> Option<Vec<f64>> {
        let (n, k) = (self.template.rows.len(), self.template.basis.len());
        let (mut block, mut rest) = (vec![0.0; n * n], vec![0.0; n * k]);
        for (row, (equation, _)) in self.template.rows.iter().enumerate() {
            for (&column, &value) in self.layout.columns[row].iter().zip(&coefficients[*equation]) {
                match column.checked_sub(n) {
                    None => block[row * n + column] = value,
                    Some(column) => rest[row * k + column] = -value,
                }
            }
        }
        (self.routines.solve)(n, &mut block, &mut rest).then_some(rest)
    }

    /// The Schur complement, by rows.
    pub fn complement(&self, reduction: &[f64]) -> Vec<f64> {
        let (n, k) = (self.template.rows.len(), self.template.basis.len());
        let mut matrix = vec![0.0; k * k];
        for (row, &image) in matrix.chunks_exact_mut(k).zip(&self.layout.images) {
            match image.checked_sub(n) {
                None => row.copy_from_slice(&reduction[image * k..][..k]),
                Some(column) => row[column] = 1.0,
            }
        }
        matrix
    }

    pub fn points(&self, instance: &Instance) -> Result<Vec<Eigenpoint>, Degeneracy> {
        let k = self.template.basis.len();
        let reduction = self.reduction(&instance.coefficients).ok_or(Degeneracy::Singular)?;
        let mut matrix = self.complement(&reduction);
        let scales = balance(k, &mut matrix);
        let (mut values, mut vectors) = (vec![[0.0; 2]; k], vec![[0.0; 2]; k * k]);
        if !(self.routines.eigen)(k, &mut matrix, &mut values, &mut vectors) {
            return Err(Degeneracy::Eigenvalues);
        }
        let upper = values.iter().zip(vectors.chunks_exact(k)).filter(|(value, _)| value[1] >= 0.0);
        let points = upper.map(|(&[re, im], vector)| {
            let value = match self.template.partition {
                Partition::Direct => Complex64::new(re, im),
                Partition::Reciprocal => quotient(Complex64::ONE, Complex64::new(re, im)),
            };
            let point = self.ratios(&monomials(vector, &scales, &reduction));
            Eigenpoint { point, action: (self.template.action, value), is_real: im == 0.0 }
        });
        Ok(points.collect())
    }

    /// Each unknown, from the pair of monomials whose ratio has the least error.
    fn ratios(&self, monomials: &[(Complex64, f64)]) -> Vec<Complex64> {
        let ratio = |pairs: &Vec<[usize; 2]>| {
            let (mut best, mut least) = (pairs[0], f64::INFINITY);
            for &pair in pairs {
                let [(below, below_error), (above, above_error)] = pair.map(|m| monomials[m]);
                let error = (above_error + above.l1_norm() / below.l1_norm() * below_error)
                    / below.l1_norm();
                // Two entries that are both noise must not pass for a small ratio.
                let is_noise = below.l1_norm() < 1e-13 * below_error;
                if error < least && !is_noise {
                    (best, least) = (pair, error);
                }
            }
            let unit = 1.0 / monomials[best[0]].0.l1_norm();
            quotient(monomials[best[1]].0 * unit, monomials[best[0]].0 * unit)
        };
        self.layout.pairs.iter().map(ratio).collect()
    }
}

/// All the columns at an eigenvector of the balanced matrix, each with a weight for its error.
fn monomials(vector: &[[f64; 2]], scales: &[f64], reduction: &[f64]) -> Vec<(Complex64, f64)> {
    let entries = || vector.iter().map(|&[re, im]| Complex64::new(re, im));
    let largest = entries().map(modulus).fold(0.0, f64::max);
    let basis: Vec<_> = entries().zip(scales).map(|(z, &s)| (z * (s / largest), s)).collect();
    let eliminated = reduction.chunks_exact(basis.len()).map(|row| {
        row.iter().zip(&basis).fold((Complex64::ZERO, 0.0), |(sum, error), (&c, &(z, weight))| {
            (sum + z * c, error + c.abs() * weight)
        })
    });
    eliminated.chain(basis.iter().copied()).collect()
}

/// Replaces the matrix by D⁻¹·A·D, with rows as large as columns (Parlett and Reinsch). Gives D.
fn balance(n: usize, matrix: &mut [f64]) -> Vec<f64> {
    let mut scales = vec![1.0; n];
    for _ in 0..32 {
        let mut changed = false;
        for i in 0..n {
            // With the diagonal counted, a nearly triangular matrix is left alone.
            let column: f64 = (0..n).map(|j| matrix[j * n + i].abs()).sum();
            let row: f64 = matrix[i * n..][..n].iter().map(|entry| entry.abs()).sum();
            if !(row / column).is_normal() {
                continue;
            }
            let factor = shift(1.0, (exponent(row / column) + 1).div_euclid(2));
            if column * factor + row / factor < 0.95 * (column + row) {
                for j in 0..n {
                    matrix[j * n + i] *= factor;
                    matrix[i * n + j] /= factor;
                }
                (scales[i], changed) = (scales[i] * factor, true);
            }
        }
        if !changed {
            break;
        }
    }
    scales
}
