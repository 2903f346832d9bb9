//! From a favourable set to a template: which rows stay, and which columns are eliminated.

use super::matrix::Matrix;
use super::pivoting::Stack;
use super::point::{Point, corner};
use super::{Action, Candidate, Problem, ascending};
use crate::algebra::random::Sequence;
use crate::solver::{Partition, Template};

/// The most entries of a matrix that is pivoted in floats.
const MAX_PIVOTED: usize = 250_000;

/// The lower its key, the sooner a row is kept or a column eliminated.
pub(crate) struct Preference {
    rows: Vec<i64>,
    columns: Vec<i64>,
}

impl Candidate {
    /// A rule of thumb at random: the basis has low degree, or lies in the middle or at the rim, and
    /// it has 1 if it can.
    pub(crate) fn preference(&self, problem: &Problem, random: &mut Sequence) -> Preference {
        let matrix = Matrix::new(problem, self.action, &self.points);
        let (ones, style) = (vec![1; problem.dimension], random.below(12));
        let mut columns = Vec::new();
        for (column, point) in matrix.columns.iter().enumerate() {
            let height = matrix.height(column) as i64;
            let key = match style % 4 {
                0 => -100 * point.dot(&ones),
                1 => 100 * height,
                2 => -100 * height,
                _ => 0,
            };
            let key = key + random.below(100) as i64;
            columns.push(if *point == Point::default() { i64::MAX } else { key });
        }
        let mut rows = Vec::new();
        for row in &matrix.rows {
            let key = match style / 4 % 3 {
                0 => matrix.multiplier(row).dot(&ones),
                1 => problem.residues[row.equation].len() as i64 * 64 + row.equation as i64,
                _ => 0,
            };
            rows.push(100 * key + random.below(100) as i64);
        }
        Preference { rows, columns }
    }

    /// The order of complete pivoting on these real instances, each the coefficients of each
    /// equation, unless the matrix is too large. If `keeps_one`, the column of 1 comes last.
    pub(crate) fn pivoted(
        &self,
        problem: &Problem,
        instances: &[Vec<Vec<f64>>],
        keeps_one: bool,
    ) -> Option<Preference> {
        let matrix = Matrix::new(problem, self.action, &self.points);
        if matrix.rows.len() * self.columns() > MAX_PIVOTED {
            return None;
        }
        problem.budget.borrow(8 * matrix.rows.len() * self.columns() * instances.len());
        problem.budget.check().ok()?;
        let mut stack = Stack::new(instances.len(), self.columns());
        for row in &matrix.rows {
            let values: Vec<_> = instances.iter().map(|all| &all[row.equation][..]).collect();
            stack.push(matrix.columns_of(row), &values);
        }
        let tier = |(column, point): (usize, &Point)| match matrix.is_border(column) {
            true => 0,
            false => 1 + u8::from(keeps_one && *point == Point::default()),
        };
        let tiers: Vec<_> = matrix.columns.iter().enumerate().map(tier).collect();
        let mut rows = vec![i64::MAX; matrix.rows.len()];
        let mut columns: Vec<_> = tiers.iter().map(|&tier| i64::from(tier) << 32).collect();
        for (turn, (row, column)) in (0..).zip(stack.pivots(&tiers, self.rows, problem.budget.cx)) {
            (rows[row], columns[column]) = (turn, turn);
        }
        Some(Preference { rows, columns })
    }

    /// Row removal and the block partition: the first independent rows, and the first independent
    /// columns after the border.
    pub(crate) fn template(&self, problem: &Problem, preference: &Preference) -> Template {
        let mut matrix = Matrix::new(problem, self.action, &self.points);
        let mut keys = preference.columns.clone();
        (0..keys.len()).filter(|&at| matrix.is_border(at)).for_each(|at| keys[at] = i64::MIN);
        let columns = ascending(&keys);
        let mut kept = matrix.eliminate(&columns, &ascending(&preference.rows));
        kept.sort_unstable();
        let mut is_eliminated = vec![false; columns.len()];
        (0..columns.len()).for_each(|place| is_eliminated[columns[place]] = matrix.is_pivot(place));

        // The least translation that leaves no negative exponent.
        let mut all: Vec<_> =
            kept.iter().map(|&row| matrix.multiplier(&matrix.rows[row])).collect();
        all.extend(&matrix.columns);
        let origin = Point::new(&corner(&all, problem.dimension));
        let exponents = |point: &Point| -> Vec<u32> {
            point.minus(&origin).exponents[..problem.dimension].iter().map(|&e| e as u32).collect()
        };
        let part = |eliminated: bool| {
            let columns = matrix.columns.iter().zip(&is_eliminated).rev();
            columns.filter(|pair| *pair.1 == eliminated).map(|pair| exponents(pair.0)).collect()
        };
        let row =
            |(&row, multiplier): (&usize, _)| (matrix.rows[row].equation, exponents(multiplier));
        let rows = kept.iter().zip(&all).rev().map(row).collect();
        let Action { unknown: action, reciprocal } = self.action;
        let partition = if reciprocal { Partition::Reciprocal } else { Partition::Direct };
        Template { action, partition, rows, eliminated: part(true), basis: part(false) }
    }
}
