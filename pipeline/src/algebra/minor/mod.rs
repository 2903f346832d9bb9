//! Determinants and maximal minors of polynomial matrices. docs/mathematics/elimination.md has the methods.

mod blocks;
mod choice;
mod evaluation;
mod expansion;
mod grading;
mod ledger;
mod numeric;
pub(crate) mod packed;
mod probe;
mod scalars;
mod square;
#[cfg(test)]
mod tests;

use self::choice::{Methods, solve};
pub(crate) use self::numeric::isolated;
use self::probe::Probe;
pub(crate) use self::scalars::Scalars;
use self::square::Square;
use super::cas::conventions::{common_ring, ring_of_square};
use super::modular::FiniteField;
use super::{Integer, Poly, Ring};
use crate::base::{Cause, Result};

/// A matrix at a random point. The rank is never too high, and too low only by a rare accident.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Profile {
    pub rank: usize,
    /// The columns that are independent of all the others, ascending.
    pub isolated: Vec<usize>,
}

/// A combination of the rows that is 0 in every column but one, where it is `constant` times the
/// product of each factor to its power.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Isolation {
    /// One for each row, with no common divisor.
    pub weights: Vec<Poly>,
    /// Positive, and 1 modulo a prime.
    pub constant: Integer,
    /// The irreducible factors of a maximal minor through the column, in the order of a
    /// `Factorization`, each with its multiplicity there and its power, which is no higher.
    pub factors: Vec<(Poly, u32, u32)>,
}

/// The determinant of a square matrix, given by rows.
pub(crate) fn determinant(ring: Ring, matrix: &[Vec<Poly>]) -> Result<Poly> {
    determinant_by(ring, matrix, Methods::ALL)
}

fn determinant_by(ring: Ring, matrix: &[Vec<Poly>], methods: Methods) -> Result<Poly> {
    let variables = ring_of_square(matrix)?;
    let all: Vec<_> = (0..matrix.len()).collect();
    let square = Square::new(matrix, &all, &all, variables, false);
    solve(ring, square, methods)?.ledger.expand(ring, variables)
}

/// The number of columns and of variables.
fn shape(matrix: &[Vec<Poly>]) -> Result<(usize, usize)> {
    let width = matrix.first().map_or(0, Vec::len);
    if matrix.iter().any(|row| row.len() != width) {
        return Err(Cause::Internal.fault("the rows of a matrix differ in length"));
    }
    Ok((width, common_ring(matrix.iter().flatten())?))
}

/// The rank, and the columns that [`isolate`] takes.
pub(crate) fn profile(ring: Ring, matrix: &[Vec<Poly>]) -> Result<Profile> {
    let mut probe = Probe::new(ring, shape(matrix)?.1, 0)?;
    let mut rows = probe.matrix(matrix);
    let pivots = numeric::reduce(ring.cx, &probe.scalars, &mut rows)?;
    Ok(Profile { rank: pivots.len(), isolated: isolated(&rows, &pivots).collect() })
}

/// Isolates a column that is independent of all the others.
pub(crate) fn isolate(ring: Ring, matrix: &[Vec<Poly>], column: usize) -> Result<Isolation> {
    isolate_by(ring, matrix, column, Methods::ALL)
}

fn isolate_by(
    ring: Ring,
    matrix: &[Vec<Poly>],
    column: usize,
    methods: Methods,
) -> Result<Isolation> {
    let (_, variables) = shape(matrix)?;
    let (rows, columns) = maximal_minor(ring, matrix, column)?;
    let solution = solve(ring, Square::new(matrix, &rows, &columns, variables, true), methods)?;
    let ([scale, constant], factors) = solution.ledger.factor(ring)?;
    let unit = ring.inverse(&constant).unwrap_or_else(|| constant.signum());
    let mut weights = vec![Poly::zero(variables); matrix.len()];
    for (&row, weight) in rows.iter().zip(solution.weights) {
        weights[row] = if unit.is_one() { weight } else { ring.scale(&weight, &unit) };
    }
    let isolation = Isolation { weights, constant: ring.residue(constant * unit), factors };

    let mut probe = Probe::new(ring, variables, 1)?;
    let values = probe.matrix(matrix);
    let weights: Vec<_> = isolation.weights.iter().map(|weight| probe.value(weight)).collect();
    let bases: Vec<_> = isolation.factors.iter().map(|factor| probe.value(&factor.0)).collect();
    let scalars = &probe.scalars;
    let mut minor = scalars.integer(&scale);
    let mut rest = vec![0; values[0].len()];
    rest[column] = scalars.integer(&isolation.constant);
    for (&base, &(_, multiplicity, power)) in bases.iter().zip(&isolation.factors) {
        minor = scalars.mul(minor, scalars.power(base, multiplicity.into()));
        rest[column] = scalars.mul(rest[column], scalars.power(base, power.into()));
    }
    for (&weight, row) in weights.iter().zip(&values) {
        scalars.subtract_multiple(&mut rest, weight, row);
    }
    let mut chosen = Vec::new();
    columns.iter().for_each(|&k| chosen.extend(rows.iter().map(|&i| values[i][k])));
    let mut expected = [0];
    numeric::minors(ring.cx, scalars, &mut chosen, rows.len(), &mut expected);
    if rest.iter().any(|&value| value != 0) || expected != [minor] {
        return Err(Cause::Internal.fault("a maximal minor is wrong at a random point"));
    }
    Ok(isolation)
}

/// The rows and columns of a maximal minor that is not zero, with `column` last. Independent sets
/// form a matroid, so taking the lightest lines first gives the lightest basis.
fn maximal_minor(
    ring: Ring,
    matrix: &[Vec<Poly>],
    column: usize,
) -> Result<(Vec<usize>, Vec<usize>)> {
    let (width, variables) = shape(matrix)?;
    let mut probe = Probe::new(ring, variables, 0)?;
    let values = probe.matrix(matrix);
    let weigh = |line: &mut dyn Iterator<Item = &Poly>, index: usize| {
        line.fold([0, 0, index], |[degree, terms, _], entry| {
            [degree.max(entry.degree() as usize), terms + entry.term_count(), index]
        })
    };
    let basis = |mut lines: Vec<[usize; 3]>, across: &[usize], at: &dyn Fn(usize, usize) -> u64| {
        lines.sort_unstable();
        let table = across.iter().map(|&other| lines.iter().map(|l| at(l[2], other)).collect());
        let pivots = numeric::reduce(ring.cx, &probe.scalars, &mut table.collect::<Vec<_>>());
        pivots.map(|pivots| pivots.iter().map(|&pivot| lines[pivot][2]).collect::<Vec<_>>())
    };
    let columns = (0..width).map(|k| {
        if k == column { [usize::MAX, 0, k] } else { weigh(&mut matrix.iter().map(|r| &r[k]), k) }
    });
    let all: Vec<_> = (0..matrix.len()).collect();
    let columns = basis(columns.collect(), &all, &|k, i| values[i][k])?;
    if columns.last() != Some(&column) {
        return Err(Cause::Internal.fault("a column to be isolated depends on the others"));
    }
    let rows = all.iter().map(|&i| weigh(&mut columns.iter().map(|&k| &matrix[i][k]), i));
    Ok((basis(rows.collect(), &columns, &|i, k| values[i][k])?, columns))
}
