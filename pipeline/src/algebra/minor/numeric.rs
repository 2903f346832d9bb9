//! Gaussian elimination over a finite field.

use super::scalars::Scalars;
use crate::algebra::modular::{FiniteField, reduce_rows};
use crate::base::{Context, Result};

/// Brings rows to their reduced echelon form, and returns the columns of the pivots.
pub(super) fn reduce(cx: &Context, scalars: &Scalars, rows: &mut [Vec<u64>]) -> Result<Vec<usize>> {
    let mut spent = 0;
    reduce_rows(scalars, rows, |more| {
        spent += more;
        if spent % (1 << 16) < more { cx.checkpoint() } else { Ok(()) }
    })
}

/// Of a reduced echelon form, the columns that are in no relation: their rows have no other entry.
pub(crate) fn isolated(rows: &[Vec<u64>], pivots: &[usize]) -> impl Iterator<Item = usize> {
    let is_alone = |(column, row): &(&usize, &Vec<u64>)| row[*column + 1..].iter().all(|&c| c == 0);
    pivots.iter().zip(rows).filter(is_alone).map(|pair| *pair.0)
}

/// `values` has columns of length `order`, one after another, and is overwritten. With `order` of
/// them, `out[0]` becomes their determinant. With one fewer, `out` becomes the cofactors of a last
/// column, which need no inverse of the matrix and so are right where it is singular.
/// If the job is cancelled, `out` may stay 0.
pub(super) fn minors(
    cx: &Context,
    scalars: &Scalars,
    values: &mut [u64],
    order: usize,
    out: &mut [u64],
) {
    out.fill(0);
    let count = values.len() / order;
    let (mut done, mut product, mut free) = (0, 1, None);
    for row in 0..order {
        if order > 32 && cx.is_cancelled() {
            return;
        }
        let Some(found) = (done..count).find(|&k| values[k * order + row] != 0) else {
            if count == order || free.replace(row).is_some() {
                return;
            }
            continue;
        };
        let (pivot, later) = values[done * order..].split_at_mut(order);
        if found != done {
            pivot.swap_with_slice(&mut later[(found - done - 1) * order..][..order]);
            product = scalars.neg(product);
        }
        product = scalars.mul(product, pivot[row]);
        pivot[row] = scalars.inverse(pivot[row]);
        for column in later.chunks_exact_mut(order).filter(|column| column[row] != 0) {
            let scale = scalars.mul(column[row], pivot[row]);
            scalars.subtract_multiple(&mut column[row + 1..], scale, &pivot[row + 1..]);
        }
        done += 1;
    }
    let Some(free) = free else { return out[0] = product };
    // The cofactors are orthogonal to every column, and the one of the free row is known.
    out[free] = if (free + count).is_multiple_of(2) { product } else { scalars.neg(product) };
    for row in (0..free).rev() {
        let column = &values[row * order..][..order];
        let sum =
            (row + 1..=free).fold(0, |sum, i| scalars.add(sum, scalars.mul(column[i], out[i])));
        out[row] = scalars.mul(scalars.neg(sum), column[row]);
    }
}
