//! Quick bounds on the size of a step, so that one that cannot fit is refused before it starts.

// TEMPORARY: take it from `base`.
pub(super) use crate::base::bytes_in_words;
use crate::rigidity::DegreeBound;

/// Past this degree nothing can be expanded, and counting would itself be slow.
const MOST_DEGREE: u64 = 4096;

/// The number of monomials of the bound's total degree that respect its degrees in the edges.
pub(super) fn monomials(bound: &DegreeBound) -> f64 {
    bound.total.map_or(f64::INFINITY, |total| {
        monomials_within(total, bound.edges.iter().map(|edge| edge.unwrap_or(total)))
    })
}

pub(super) fn monomials_within(degree: u64, bounds: impl Iterator<Item = u64>) -> f64 {
    if degree > MOST_DEGREE {
        return f64::INFINITY;
    }
    let mut counts = vec![0.0; degree as usize + 1];
    counts[0] = 1.0;
    for bound in bounds {
        for d in (0..counts.len()).rev() {
            counts[d] = counts[d - bound.min(d as u64) as usize..=d].iter().sum();
        }
    }
    // A bound on the degree may lie past the middle, where the counts fall again.
    counts.into_iter().fold(0.0, f64::max)
}
