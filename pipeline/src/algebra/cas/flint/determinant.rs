//! Determinants of polynomial matrices, which FLINT lacks, on FLINT's arithmetic.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::binding::FlintPoly;
use crate::algebra::Poly;
use crate::base::{Cause, Result};

/// The largest order for expansion by minors, which forms up to 2ⁿ of them.
const MOST_ROWS_BY_MINORS: usize = 14;

type Matrix = Vec<Vec<FlintPoly>>;

/// The determinant of a square matrix with entries in a ring of `variables`.
pub(super) fn determinant(matrix: &[Vec<Poly>], variables: usize) -> Result<Poly> {
    let mut occurs = vec![false; variables];
    for degrees in matrix.iter().flatten().map(Poly::degrees) {
        occurs.iter_mut().zip(degrees).for_each(|(occurs, degree)| *occurs |= degree > 0);
    }
    let rows = matrix.iter().map(|row| row.iter().map(FlintPoly::from_poly).collect());
    let rows: Matrix = rows.collect::<Result<_>>()?;
    let one = FlintPoly::from_poly(&Poly::constant(variables, 1))?;
    // Elimination multiplies two minors before it divides, and in many variables that product
    // dwarfs the answer. Expansion only ever multiplies a minor by an entry.
    let many_variables = occurs.iter().filter(|occurs| **occurs).count() > 2;
    let determinant = if many_variables && rows.len() <= MOST_ROWS_BY_MINORS {
        by_minors(&rows, one)?
    } else {
        by_elimination(rows, one)?
    };
    determinant.map_or(Ok(Poly::zero(variables)), FlintPoly::into_poly)
}

/// Builds the minors of the first k rows, by their sets of columns, from those of k − 1 rows.
/// `None` is zero.
fn by_minors(rows: &Matrix, one: FlintPoly) -> Result<Option<FlintPoly>> {
    let mut minors = BTreeMap::from([(0_u32, one)]);
    for row in rows {
        for (columns, minor) in std::mem::take(&mut minors) {
            for (column, entry) in row.iter().enumerate() {
                if columns >> column & 1 == 1 || entry.is_zero() {
                    continue;
                }
                let mut product = minor.multiply(entry)?;
                let odd = (columns >> column).count_ones() % 2 == 1;
                match minors.entry(columns | 1 << column) {
                    Entry::Occupied(sum) => sum.into_mut().accumulate(&product, odd),
                    Entry::Vacant(place) => {
                        if odd {
                            product.negate();
                        }
                        place.insert(product);
                    }
                }
            }
        }
        minors.retain(|_, minor| !minor.is_zero());
    }
    Ok(minors.into_values().next())
}

/// Bareiss's fraction-free elimination, with the shortest pivot in each column. `None` is zero.
fn by_elimination(mut rows: Matrix, one: FlintPoly) -> Result<Option<FlintPoly>> {
    let inexact = || Cause::Internal.fault("a division in Bareiss's elimination was not exact");
    let (mut previous, mut odd) = (one, false);
    while !rows.is_empty() {
        let candidates = (0..rows.len()).filter(|&i| !rows[i][0].is_zero());
        let Some(chosen) = candidates.min_by_key(|&i| rows[i][0].term_count()) else {
            return Ok(None);
        };
        odd ^= chosen % 2 == 1;
        let mut pivot_row = rows.remove(chosen);
        let pivot = pivot_row.remove(0);
        for row in &mut rows {
            let first = row.remove(0);
            for (entry, above) in row.iter_mut().zip(&pivot_row) {
                let mut cross = entry.multiply(&pivot)?;
                cross.accumulate(&first.multiply(above)?, true);
                *entry = cross.divide(&previous)?.ok_or_else(inexact)?;
            }
        }
        previous = pivot;
    }
    if odd {
        previous.negate();
    }
    Ok(Some(previous))
}
