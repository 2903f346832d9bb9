//! Proved bounds on the degrees and the coefficients of a Sylvester determinant.

use std::ops::Range;

use dashu_int::UBig;
use dashu_int::ops::{EstimatedLog2, UnsignedAbs};

use super::Operands;
use crate::algebra::interpolation::Bound;
use crate::algebra::{Exponent, Poly};

impl Operands {
    /// The degrees, and the bits of a coefficient over the integers.
    pub(super) fn bound(&self) -> Bound {
        let clamped = |degree: i64| degree.clamp(0, u32::MAX.into()) as u32;
        let degree = |variables| clamped(self.most_weight(variables, 1));
        // Hadamard's bound on the unit circles (Goldstein and Graham, 1974).
        let row_bits = |row: &[Poly]| {
            let norm = |entry: &Poly| entry.terms().map(|term| term.0.unsigned_abs()).sum::<UBig>();
            let squares: UBig = row.iter().map(|entry| norm(entry).sqr()).sum();
            f64::from(squares.log2_bounds().1).max(0.0) / 2.0
        };
        let [m, n] = self.degrees().map(|degree| degree as f64);
        Bound {
            degrees: (0..self.parameters()).map(|v| degree(v..v + 1)).collect(),
            total: degree(0..self.parameters()),
            bits: (n * row_bits(&self.f) + m * row_bits(&self.g)) as u64 + 2,
        }
    }

    /// Whether no term of the determinant has a total degree below `total`.
    pub(super) fn is_homogeneous(&self, total: u32) -> bool {
        -self.most_weight(0..self.parameters(), -1) >= i64::from(total)
    }

    /// Bounds `sign` times the degree in these parameters.
    ///
    /// Each term of the determinant has n coefficients of f and m of g, whose indices add up to mn.
    /// So x may be given any weight w, and the bound is n·weight(f) + m·weight(g) − w·mn. That is
    /// convex in w, and its least value is the mixed area of the two Newton polygons.
    fn most_weight(&self, variables: Range<usize>, sign: i128) -> i64 {
        /// Weights are multiples of 2^−SCALE.
        const SCALE: u32 = 36;
        let weights = |coefficients: &[Poly]| -> Vec<(i128, i128)> {
            let weight = |e: &[Exponent]| {
                sign * i128::from(e[variables.clone()].iter().map(|&e| u64::from(e)).sum::<u64>())
            };
            let most = |entry: &Poly| entry.terms().map(|term| weight(term.1) << SCALE).max();
            (0..).zip(coefficients).filter_map(|(i, entry)| Some((i, most(entry)?))).collect()
        };
        let (f, g, [m, n]) =
            (weights(&self.f), weights(&self.g), self.degrees().map(|d| d as i128));
        let at = |w: i128| {
            let most = |f: &[(i128, i128)]| f.iter().map(|(i, own)| own + w * i).max().unwrap_or(0);
            n * most(&f) + m * most(&g) - w * m * n
        };
        // No edge of either polygon is steeper than this.
        let steepest = f.iter().chain(&g).map(|point| point.1.abs()).max().unwrap_or(0);
        let (mut low, mut high) = (-steepest, steepest);
        while low < high {
            let middle = (low + high) >> 1;
            if at(middle) <= at(middle + 1) { high = middle } else { low = middle + 1 }
        }
        (at(low) >> SCALE) as i64
    }
}

/// Whether a checker may lack the points to evaluate at modulo this prime: its bound on the degree
/// in one parameter gives x the weight 0 or 1.
pub(super) fn needs_lift(prime: u64, operands: [&Poly; 2], [m, n]: [usize; 2]) -> bool {
    let (m, n) = (m as u64, n as u64);
    (1..operands[0].variables()).any(|v| {
        let bound = |w: u64| {
            let [f, g] = operands.map(|operand| {
                let weights = operand.terms().map(|(_, e)| w * u64::from(e[0]) + u64::from(e[v]));
                weights.max().unwrap_or(0)
            });
            (n * f + m * g).saturating_sub(w * m * n)
        };
        prime <= bound(0).min(bound(1))
    })
}
