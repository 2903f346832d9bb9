//! The action matrix and the Schur complement, each computed in its own way.
//!
//! Both are given by rows, and take the basis at a solution to its product with the eigenvalue.

use super::ActionSolver;
use crate::algebra::modular::Field;
use crate::base::{Cause, Result};
use crate::solver::monomial::{product, shifted};
use crate::solver::{Equations, Monomial, Solver};

/// Floats, or residues.
trait Arithmetic: Copy {
    type Value: Copy + Default;
    fn one(self) -> Self::Value;
    /// a − b·c.
    fn less(self, a: Self::Value, b: Self::Value, c: Self::Value) -> Self::Value;
    fn divide(self, row: &mut [Self::Value], by: Self::Value);
    /// How good a pivot this is; 0 if it is none.
    fn merit(self, a: Self::Value) -> f64;
}

#[derive(Clone, Copy)]
struct Floats;

impl Arithmetic for Floats {
    type Value = f64;

    fn one(self) -> f64 {
        1.0
    }

    fn less(self, a: f64, b: f64, c: f64) -> f64 {
        a - b * c
    }

    fn divide(self, row: &mut [f64], by: f64) {
        row.iter_mut().for_each(|entry| *entry /= by);
    }

    fn merit(self, a: f64) -> f64 {
        if a.is_finite() { a.abs() } else { 0.0 }
    }
}

impl Arithmetic for Field {
    type Value = u64;

    fn one(self) -> u64 {
        1
    }

    fn less(self, a: u64, b: u64, c: u64) -> u64 {
        self.sub(a, self.mul(b, c))
    }

    fn divide(self, row: &mut [u64], by: u64) {
        let inverse = self.inverse(by);
        row.iter_mut().for_each(|entry| *entry = self.mul(*entry, inverse));
    }

    fn merit(self, a: u64) -> f64 {
        f64::from(a != 0)
    }
}

/// Turns the first columns into the identity, unless they are dependent.
fn gauss_jordan<A: Arithmetic>(field: A, rows: &mut [Vec<A::Value>]) -> Option<()> {
    for k in 0..rows.len() {
        let merit = |row: &usize| field.merit(rows[*row][k]);
        let best = (k..rows.len()).max_by(|a, b| merit(a).total_cmp(&merit(b)));
        rows.swap(k, best.filter(|row| merit(row) > 0.0)?);
        let mut pivot = std::mem::take(&mut rows[k]);
        let lead = pivot[k];
        field.divide(&mut pivot, lead);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = row[k];
            for (entry, &above) in row[k..].iter_mut().zip(&pivot[k..]) {
                *entry = field.less(*entry, factor, above);
            }
        }
        rows[k] = pivot;
    }
    Some(())
}

fn residues(equations: &Equations, prime: u64, point: &[u64]) -> Result<(Field, Vec<Vec<u64>>)> {
    equations.check_count(point.len())?;
    let field = Field::new(prime).filter(|_| prime > 2);
    let field =
        field.ok_or_else(|| Cause::Invalid.fault(format!("{prime} is not an odd prime")))?;
    let point: Vec<u64> = point.iter().map(|value| value % prime).collect();
    Ok((field, equations.residues(field, &point)))
}

/// The rows of a matrix in floats, if all its entries are finite.
fn finite(matrix: Option<Vec<Vec<f64>>>) -> Option<Vec<Vec<f64>>> {
    matrix.filter(|rows| rows.iter().flatten().all(|entry| entry.is_finite()))
}

impl ActionSolver {
    /// The action matrix at a value for each parameter, by rows; `None` if the template is singular.
    pub(crate) fn matrix(&self, parameters: &[f64]) -> Result<Option<Vec<Vec<f64>>>> {
        self.equations.check_count(parameters.len())?;
        Ok(finite(self.eliminate(Floats, &self.equations.values(parameters))))
    }

    /// The same modulo an odd prime, exactly.
    pub(crate) fn matrix_modulo(&self, prime: u64, point: &[u64]) -> Result<Option<Vec<Vec<u64>>>> {
        let (field, coefficients) = residues(&self.equations, prime, point)?;
        Ok(self.eliminate(field, &coefficients))
    }

    fn eliminate<A: Arithmetic>(
        &self,
        field: A,
        coefficients: &[Vec<A::Value>],
    ) -> Option<Vec<Vec<A::Value>>> {
        let columns = [&self.excess[..], &self.reducible, &self.basis].concat();
        let column = |monomial: &Monomial| columns.iter().position(|other| other == monomial);
        let (zero, one) = (A::Value::default(), field.one());
        let mut rows = vec![vec![zero; columns.len()]; self.rows.len()];
        for (row, (equation, multiplier)) in rows.iter_mut().zip(&self.rows) {
            if let Some(terms) = self.equations.terms.get(*equation) {
                for ((monomial, _), &value) in terms.iter().zip(&coefficients[*equation]) {
                    let mut monomial = product(monomial, multiplier);
                    monomial.resize(self.unknowns.len(), 0);
                    row[column(&monomial)?] = value;
                }
            } else {
                let leading = shifted(&shifted(multiplier, self.inverted?, 1)?, self.action, 1)?;
                row[column(&leading)?] = one;
                row[column(multiplier)?] = field.less(zero, one, one);
            }
        }
        gauss_jordan(field, &mut rows)?;
        let (n, mut matrix) = (rows.len(), Vec::new());
        for monomial in &self.basis {
            let image = column(&shifted(monomial, self.action, 1)?)?;
            let entry = |j| match rows.get(image) {
                Some(row) => field.less(zero, one, row[j]),
                None if j == image => one,
                None => zero,
            };
            matrix.push((n..columns.len()).map(entry).collect());
        }
        Some(matrix)
    }
}

impl Solver {
    /// The Schur complement X at a value for each parameter, by rows; `None` if the block to invert
    /// is singular. Its eigenvalues are the action unknown, or its reciprocal.
    pub(crate) fn complement(&self, parameters: &[f64]) -> Result<Option<Vec<Vec<f64>>>> {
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
    ) -> Result<Option<Vec<Vec<u64>>>> {
        let (field, coefficients) = residues(&self.equations, prime, point)?;
        let (n, k) = (self.template.rows.len(), self.eigenproblem_size());
        // A₁₂ beside the identity, and A₁₁.
        let (mut block, mut rest) = (vec![vec![0; 2 * n]; n], vec![vec![0; k]; n]);
        for (i, (equation, _)) in self.template.rows.iter().enumerate() {
            block[i][n + i] = 1;
            for (&column, &value) in self.layout.columns[i].iter().zip(&coefficients[*equation]) {
                *(if column < n { &mut block[i][column] } else { &mut rest[i][column - n] }) =
                    value;
            }
        }
        // A row of the lower block has a single 1, in A₂₂ or in A₂₁.
        let row = |block: &[Vec<u64>], image: usize| {
            let entry = |j: usize| match block.get(image) {
                Some(row) => field.neg(field.dot((0..n).map(|i| (row[n + i], rest[i][j])))),
                None => u64::from(image == n + j),
            };
            (0..k).map(entry).collect()
        };
        let inverted = gauss_jordan(field, &mut block);
        Ok(inverted.map(|()| self.layout.images.iter().map(|&image| row(&block, image)).collect()))
    }
}
