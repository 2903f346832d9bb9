//! Quick bounds on the size of a step, so that one that cannot fit is refused before it starts.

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

/// A size in words, as in `3.2 GB`.
pub(super) fn bytes_in_words(bytes: f64) -> String {
    const UNITS: [&str; 6] = ["bytes", "kB", "MB", "GB", "TB", "PB"];
    let unit = ((bytes.log10() / 3.0) as usize).min(UNITS.len() - 1);
    match bytes / 1000f64.powi(unit as i32) {
        large if large >= 1000.0 => format!("{bytes:.0e} bytes"),
        small if small < 10.0 && unit > 0 => format!("{small:.1} {}", UNITS[unit]),
        value => format!("{value:.0} {}", UNITS[unit]),
    }
}
