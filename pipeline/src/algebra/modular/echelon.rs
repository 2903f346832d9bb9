//! The reduced echelon form of a matrix over a finite field.
//!
//! It goes column by column, over any field. The search for templates adds one row at a time and
//! puts off the reductions of its small prime, which is another algorithm, and counts other work.

use super::Field;

/// A finite field whose elements are words, with 0 for zero and 1 for one.
pub(crate) trait FiniteField {
    fn mul(&self, a: u64, b: u64) -> u64;
    /// Of an element other than zero.
    fn inverse(&self, a: u64) -> u64;
    /// Subtracts `scale` times the row that has these columns and values.
    fn subtract_terms(&self, row: &mut [u64], scale: u64, terms: &[(usize, u64)]);
}

impl FiniteField for Field {
    #[inline]
    fn mul(&self, a: u64, b: u64) -> u64 {
        Field::mul(*self, a, b)
    }

    fn inverse(&self, a: u64) -> u64 {
        Field::inverse(*self, a)
    }

    #[inline]
    fn subtract_terms(&self, row: &mut [u64], scale: u64, terms: &[(usize, u64)]) {
        terms.iter().for_each(|&(at, c)| row[at] = self.sub(row[at], Field::mul(*self, scale, c)));
    }
}

/// Brings rows to their reduced echelon form, and returns the columns of the pivots, which are 1.
///
/// `spend` hears the multiplications of each operation on a row, and may end the work.
pub(crate) fn reduce_rows<E>(
    field: &impl FiniteField,
    rows: &mut [Vec<u64>],
    mut spend: impl FnMut(usize) -> Result<(), E>,
) -> Result<Vec<usize>, E> {
    let mut terms = Vec::new();
    let mut clear = |others: &mut [Vec<u64>], pivot: &[u64], column: usize| {
        terms.clear();
        terms.extend(pivot.iter().copied().enumerate().skip(column).filter(|term| term.1 != 0));
        for row in others.iter_mut().filter(|row| row[column] != 0) {
            spend(terms.len())?;
            let scale = row[column];
            field.subtract_terms(row, scale, &terms);
        }
        Ok(())
    };
    let mut pivots = Vec::new();
    for column in 0..rows.first().map_or(0, Vec::len) {
        let rest = &mut rows[pivots.len()..];
        let Some(found) = rest.iter().position(|row| row[column] != 0) else { continue };
        rest.swap(0, found);
        let (pivot, below) = rest.split_at_mut(1);
        let inverse = field.inverse(pivot[0][column]);
        pivot[0].iter_mut().filter(|c| **c != 0).for_each(|c| *c = field.mul(*c, inverse));
        clear(below, &pivot[0], column)?;
        pivots.push(column);
    }
    for (row, &column) in pivots.iter().enumerate().rev() {
        let (above, pivot) = rows.split_at_mut(row);
        clear(above, &pivot[0], column)?;
    }
    Ok(pivots)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dependent_rows_and_columns_get_no_pivot() {
        let field = Field::new(7).unwrap();
        let mut rows = [vec![0, 0, 3, 6], vec![2, 4, 1, 1], vec![2, 4, 4, 0]];
        assert_eq!(reduce_rows(&field, &mut rows.clone(), Err), Err(4));
        assert_eq!(reduce_rows(&field, &mut rows, |_| Ok::<_, ()>(())), Ok(vec![0, 2]));
        assert_eq!(rows, [[1, 2, 0, 3], [0, 0, 1, 2], [0; 4]]);
    }
}
