//! The action matrix and the Schur complement, in floats and modulo a prime.
//!
//! Both are given by rows, and take the basis at a solution to its product with the eigenvalue.

use super::ActionSolver;
use crate::algebra::modular::{Field, reduce_rows};
use crate::base::{Cause, Result};
use crate::solver::monomial::{product, shifted};
use crate::solver::{Equations, Monomial, Solver};

/// By rows.
type Matrix<T> = Vec<Vec<T>>;

/// Turns the first columns into the identity, unless they are dependent.
fn gauss_jordan(mut rows: Matrix<f64>) -> Option<Matrix<f64>> {
    for k in 0..rows.len() {
        let merit = |row: &usize| if rows[*row][k].is_finite() { rows[*row][k].abs() } else { 0.0 };
        let best = (k..rows.len()).max_by(|a, b| merit(a).total_cmp(&merit(b)));
        let best = best.filter(|row| merit(row) > 0.0)?;
        rows.swap(k, best);
        let mut pivot = std::mem::take(&mut rows[k]);
        let lead = pivot[k];
        pivot.iter_mut().for_each(|entry| *entry /= lead);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = row[k];
            row.iter_mut().zip(&pivot).skip(k).for_each(|(entry, above)| *entry -= factor * above);
        }
        rows[k] = pivot;
    }
    Some(rows)
}

/// The same modulo a prime.
fn gauss_jordan_modulo(field: Field, mut rows: Matrix<u64>) -> Option<Matrix<u64>> {
    let pivots = reduce_rows(&field, &mut rows, |_| Ok::<_, ()>(())).ok()?;
    pivots.into_iter().eq(0..rows.len()).then_some(rows)
}

/// The columns `images` in terms of the basis, which comes last in these reduced rows.
fn in_basis<T: Copy + From<bool>>(
    rows: &[Vec<T>],
    images: &[usize],
    negated: impl Fn(T) -> T,
) -> Matrix<T> {
    let basis = rows.len()..rows.len() + images.len();
    let entry =
        |image: usize, j| rows.get(image).map_or((j == image).into(), |row| negated(row[j]));
    images.iter().map(|&image| basis.clone().map(|j| entry(image, j)).collect()).collect()
}

fn residues(equations: &Equations, prime: u64, point: &[u64]) -> Result<(Field, Matrix<u64>)> {
    equations.check_count(point.len())?;
    let field = Field::new(prime).filter(|_| prime > 2);
    let field =
        field.ok_or_else(|| Cause::Invalid.fault(format!("{prime} is not an odd prime")))?;
    let point: Vec<u64> = point.iter().map(|value| value % prime).collect();
    Ok((field, equations.residues(field, &point)))
}

/// The rows of a matrix in floats, if all its entries are finite.
fn finite(matrix: Option<Matrix<f64>>) -> Option<Matrix<f64>> {
    matrix.filter(|rows| rows.iter().flatten().all(|entry| entry.is_finite()))
}

impl ActionSolver {
    /// The action matrix at a value for each parameter, by rows; `None` if the template is singular.
    pub(crate) fn matrix(&self, parameters: &[f64]) -> Result<Option<Matrix<f64>>> {
        self.solver.equations.check_count(parameters.len())?;
        let template = self.filled(&self.solver.equations.values(parameters), -1.0);
        let reduced = template.and_then(|(rows, images)| Some((gauss_jordan(rows)?, images)));
        Ok(finite(reduced.map(|(rows, images)| in_basis(&rows, &images, |x| 0.0 - x))))
    }

    /// The same modulo an odd prime, exactly.
    pub(crate) fn matrix_modulo(&self, prime: u64, point: &[u64]) -> Result<Option<Matrix<u64>>> {
        let (field, coefficients) = residues(&self.solver.equations, prime, point)?;
        Ok(self.filled(&coefficients, prime - 1).and_then(|(rows, images)| {
            Some(in_basis(&gauss_jordan_modulo(field, rows)?, &images, |x| field.neg(x)))
        }))
    }

    /// The template with these coefficients, and the columns of the basis times the action.
    fn filled<T: Copy + From<bool>>(
        &self,
        coefficients: &[Vec<T>],
        minus_one: T,
    ) -> Option<(Matrix<T>, Vec<usize>)> {
        let columns = [&self.excess[..], &self.reducible, &self.basis].concat();
        let column = |monomial: &Monomial| columns.iter().position(|other| other == monomial);
        let [zero, one] = [false, true].map(T::from);
        let mut rows = vec![vec![zero; columns.len()]; self.rows.len()];
        for (row, (equation, multiplier)) in rows.iter_mut().zip(&self.rows) {
            if let Some(terms) = self.solver.equations.terms.get(*equation) {
                for ((monomial, _), &value) in terms.iter().zip(&coefficients[*equation]) {
                    let mut monomial = product(monomial, multiplier);
                    monomial.resize(self.unknowns.len(), 0);
                    row[column(&monomial)?] = value;
                }
            } else {
                let leading = shifted(&shifted(multiplier, self.inverted?, 1)?, self.action, 1)?;
                row[column(&leading)?] = one;
                row[column(multiplier)?] = minus_one;
            }
        }
        let images = self.basis.iter().map(|monomial| column(&shifted(monomial, self.action, 1)?));
        Some((rows, images.collect::<Option<_>>()?))
    }
}

impl Solver {
    /// The Schur complement X at a value for each parameter, by rows; `None` if the block to invert
    /// is singular. Its eigenvalues are the action unknown, or its reciprocal.
    pub(crate) fn complement(&self, parameters: &[f64]) -> Result<Option<Matrix<f64>>> {
        self.equations.check_count(parameters.len())?;
        let problem = self.eigenproblem();
        let matrix = problem.reduction(&self.equations.values(parameters)).map(|reduction| {
            problem.complement(&reduction).chunks(self.eigenproblem_size()).map(Vec::from).collect()
        });
        Ok(finite(matrix))
    }

    /// The same modulo an odd prime, exactly: A₂₁ − A₂₂·A₁₂⁻¹·A₁₁.
    pub(crate) fn complement_modulo(
        &self,
        prime: u64,
        point: &[u64],
    ) -> Result<Option<Matrix<u64>>> {
        let (field, coefficients) = residues(&self.equations, prime, point)?;
        let [height, width] = self.template_size();
        let mut rows = vec![vec![0; width]; height];
        for (i, (equation, _)) in self.template.rows.iter().enumerate() {
            let entries = self.layout.columns[i].iter().zip(&coefficients[*equation]);
            entries.for_each(|(&column, &value)| rows[i][column] = value);
        }
        let reduced = gauss_jordan_modulo(field, rows);
        Ok(reduced.map(|rows| in_basis(&rows, &self.layout.images, |x| field.neg(x))))
    }
}
