//! Complete pivoting on several real instances at once, to find a block that is large on average.

use crate::base::Context;

/// Matrices of one size, with their entries interleaved.
pub(super) struct Stack {
    depth: usize,
    width: usize,
    rows: Vec<Vec<f64>>,
}

/// The sum of the logarithms of the sizes, roughly: the bits of a float are nearly its logarithm.
#[inline]
fn size(entries: &[f64]) -> u64 {
    entries.iter().map(|entry| entry.abs().to_bits() >> 32).sum()
}

impl Stack {
    pub(super) fn new(depth: usize, width: usize) -> Self {
        Self { depth, width, rows: Vec::new() }
    }

    /// Adds a row with entries in these columns, scaled to length 1 in each matrix.
    pub(super) fn push(&mut self, columns: &[u32], values: &[&[f64]]) {
        let mut row = vec![0.0; self.width * self.depth];
        for (layer, values) in values.iter().enumerate() {
            let length = values.iter().map(|value| value * value).sum::<f64>().sqrt();
            for (&column, value) in columns.iter().zip(*values).filter(|_| length.is_normal()) {
                row[column as usize * self.depth + layer] = value / length;
            }
        }
        self.rows.push(row);
    }

    /// The rows and columns of the first `rank` pivots, taken in the columns of a lower tier first.
    pub(super) fn pivots(mut self, tiers: &[u8], rank: usize, cx: &Context) -> Vec<(usize, usize)> {
        let depth = self.depth;
        let mut rows: Vec<_> = (0..self.rows.len()).collect();
        let mut columns: Vec<_> = (0..self.width).collect();
        let (mut pivots, mut factors) = (Vec::new(), vec![0.0; depth]);
        while pivots.len() < rank && !cx.is_cancelled() {
            let tier = columns.iter().map(|&column| tiers[column]).min();
            let mut best = (0, 0, 0);
            for (i, &row) in rows.iter().enumerate() {
                for (j, &column) in columns.iter().enumerate() {
                    if Some(tiers[column]) == tier {
                        best = best.max((size(&self.rows[row][column * depth..][..depth]), i, j));
                    }
                }
            }
            let (row, column) = (rows.remove(best.1), columns.remove(best.2));
            pivots.push((row, column));
            let pivot = std::mem::take(&mut self.rows[row]);
            for &row in &rows {
                let row = &mut self.rows[row];
                for (layer, factor) in factors.iter_mut().enumerate() {
                    let ratio = row[column * depth + layer] / pivot[column * depth + layer];
                    *factor = if ratio.is_finite() { ratio } else { 0.0 };
                }
                if factors.iter().all(|&factor| factor == 0.0) {
                    continue;
                }
                for at in columns.iter().map(|column| column * depth) {
                    let entries = row[at..at + depth].iter_mut().zip(&pivot[at..at + depth]);
                    entries.zip(&factors).for_each(|((entry, by), factor)| *entry -= factor * by);
                }
            }
        }
        pivots
    }
}
