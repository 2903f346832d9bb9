//! Newton's interpolation at consecutive points, of many polynomials abreast: a row of `width`
//! residues stands for each point, or for each coefficient.

use std::cell::Cell;

use super::Field;

pub(crate) struct Newton {
    field: Field,
    inverse_factorials: Vec<u64>,
}

/// Each entry, with the one in the next row.
#[inline]
fn neighbours(
    rows: &mut [u64],
    width: usize,
) -> impl DoubleEndedIterator<Item = (&Cell<u64>, &Cell<u64>)> {
    let rows = Cell::from_mut(rows).as_slice_of_cells();
    rows.iter().zip(&rows[width..])
}

impl Field {
    /// Turns values into their forward differences at the first point.
    pub(crate) fn differences(self, rows: &mut [u64], width: usize) {
        for start in (0..rows.len()).step_by(width) {
            for (low, high) in neighbours(&mut rows[start..], width).rev() {
                high.set(self.sub(high.get(), low.get()));
            }
        }
    }

    /// Moves forward differences on to the next point.
    pub(crate) fn advance(self, rows: &mut [u64], width: usize) {
        neighbours(rows, width).for_each(|(low, high)| low.set(self.add(low.get(), high.get())));
    }
}

impl Newton {
    /// For up to this many points, which must be distinct. Modulo 2 they must start at 0.
    pub(crate) fn new(field: Field, points: usize) -> Self {
        let factorial = (1..points as u64).fold(1, |product, k| field.mul(product, k));
        let mut inverse_factorials = vec![field.inverse(factorial); points];
        for k in (1..points).rev() {
            inverse_factorials[k - 1] = field.mul(inverse_factorials[k], k as u64);
        }
        Self { field, inverse_factorials }
    }

    /// From the values at `start`, `start + 1`, … to the coefficients of 1, x, x², ….
    pub(crate) fn interpolate(&self, rows: &mut [u64], width: usize, start: u64) {
        self.divided_differences(rows, width);
        self.expand(rows, width, start);
    }

    /// From values to Newton's basis: the plain differences, divided by factorials.
    pub(crate) fn divided_differences(&self, rows: &mut [u64], width: usize) {
        self.field.differences(rows, width);
        for (row, &scale) in rows.chunks_mut(width).zip(&self.inverse_factorials).skip(2) {
            let times_scale = self.field.times(scale);
            row.iter_mut().for_each(|c| *c = times_scale(*c));
        }
    }

    /// From the coefficients of 1, x − s, (x − s)(x − s − 1), … to those of powers, by Horner's rule.
    pub(crate) fn expand(&self, rows: &mut [u64], width: usize, start: u64) {
        let field = self.field;
        for k in (usize::from(start == 0)..(rows.len() / width).saturating_sub(1)).rev() {
            let times_node = field.times(field.add(start, k as u64));
            for (low, high) in neighbours(&mut rows[k * width..], width) {
                low.set(field.sub(low.get(), times_node(high.get())));
            }
        }
    }
}
