//! Proves that a placement lies near an approximate one, and refines it.
//!
//! Let `C` be an approximate inverse of the Jacobian `J` of the equations `F`. If
//! `‖1 − CJ‖ ≤ 1/2` all over a ball, then `x − C·F(x)` is a contraction there (Krawczyk), and
//! a simple solution lies within `2‖C‖·‖F(x)‖` of `x` if that is inside the ball. `F` is computed in
//! integers, and `CJ` in floats with a bound on their rounding.

use std::sync::Arc;

use dashu_int::ops::BitTest;

use super::path::{along, jacobian};
use super::{APART, Placement, conjugated, near};
use crate::algebra::Integer;
use crate::algebra::real::{Ball, shifted};
use crate::base::{Context, Result};
use crate::localize::lu::{Complex, Lu, size};
use crate::localize::piece::frame::Link;

/// The ball has this radius, relative to the size of its centre.
const RADIUS: f64 = 1.0 / (1u64 << 48) as f64;
/// The bits after the point to which a placement is proved.
const PROVED_BITS: usize = 64;
/// Bits kept beyond those wanted; the condition number costs fewer than 45 of them.
const GUARD_BITS: usize = 64;

/// A simple complex solution.
#[derive(Clone)]
pub(in crate::localize::piece) struct Root {
    links: Arc<Vec<Link>>,
    /// The centre of the ball that holds it.
    pub(super) center: Placement,
    /// `C`, by rows.
    inverse: Vec<Complex>,
}

/// The floor of `value · 2^by`, for a finite value; its last 64 bits after the point are kept.
fn fixed(value: f64, by: isize) -> Integer {
    shifted(&Integer::from((value * (1u128 << 64) as f64) as i128), by - 64)
}

/// The norm of a matrix with rows of this length; not a number if any entry is not.
fn norm(matrix: &[Complex], order: usize) -> f64 {
    let sums = matrix.chunks(order).map(|row| row.iter().map(|c| c.l1_norm()).sum::<f64>());
    sums.fold(0.0, |most, sum| if sum > most || sum.is_nan() { sum } else { most })
}

impl Root {
    pub(super) fn prove(
        links: &Arc<Vec<Link>>,
        bars: &[[usize; 2]],
        x: &[Complex],
        cx: &Context,
    ) -> Option<Self> {
        let n = bars.len();
        let mut lu = Lu::new(n);
        jacobian(bars, x, &mut lu.entries);
        let inverse = lu.inverse()?;
        // A row of J has four entries, each a difference of two coordinates. Over the ball it moves by
        // 8·RADIUS·size at most, and the rounding in J and CJ is worth less than 24·RADIUS·size.
        let slack = 32.0 * RADIUS * norm(&inverse, n);
        if !(0.0..0.25).contains(&(slack * size(x))) {
            return None;
        }
        let mut root = Self { links: links.clone(), center: x.to_vec(), inverse };
        let (refined, error) = root.refine(PROVED_BITS, 12, cx).ok()?;
        let float = |c: &Integer| c.to_f64().value() / (1u128 << 64) as f64 / (1u128 << 64) as f64;
        const { assert!(PROVED_BITS + GUARD_BITS == 128) };
        root.center = refined.iter().map(|[re, im]| Complex::new(float(re), float(im))).collect();

        jacobian(bars, &root.center, &mut lu.entries);
        let entry = |at: usize| {
            let (row, column) = (at / n, at % n);
            let terms = (0..n).map(|k| root.inverse[row * n + k] * lu.entries[k * n + column]);
            let identity = if row == column { Complex::ONE } else { Complex::ZERO };
            terms.fold(identity, |sum, term| sum - term)
        };
        let defect = norm(&(0..n * n).map(entry).collect::<Vec<_>>(), n);
        (error <= -(PROVED_BITS as isize) && defect + slack * size(&root.center) < 0.49)
            .then_some(root)
    }

    /// The coordinates with `bits + GUARD_BITS` bits after the point, and the logarithm of a bound
    /// on their error, which is `−bits` at most unless the rounds run out.
    fn refine(
        &self,
        bits: usize,
        rounds: usize,
        cx: &Context,
    ) -> Result<(Vec<[Integer; 2]>, isize)> {
        let (n, point) = (self.links.len(), bits + GUARD_BITS);
        let place = |c: &Complex| [c.re, c.im].map(|part| fixed(part, point as isize));
        let mut x: Vec<_> = self.center.iter().map(place).collect();
        let length = |(_, d): &Link| (d.numerator() << (2 * point)) / d.denominator();
        let lengths: Vec<Integer> = self.links.iter().map(length).collect();
        let gain = fixed(2.0 * norm(&self.inverse, n) + 2.0, 0).bit_len();
        let mut round = 0;
        loop {
            cx.checkpoint()?;
            let miss = |(&([a, b], _), d): (&Link, &Integer)| {
                let [u, v] =
                    [0, 1].map(|c| [0, 1].map(|part| &x[2 * a + c][part] - &x[2 * b + c][part]));
                [&u[0] * &v[0] - &u[1] * &v[1] - d, &u[0] * &v[1] + &u[1] * &v[0]]
            };
            let misses: Vec<_> = self.links.iter().zip(&lengths).map(miss).collect();
            let top = misses.iter().flatten().map(BitTest::bit_len).max().unwrap_or(0);
            // Two parts, and the unit that a length lost in rounding, make less than 2^(top + 2).
            let error = (top + 2 + gain) as isize - 2 * point as isize;
            round += 1;
            if error <= -(bits as isize) || round > rounds {
                return Ok((x, error));
            }
            let float = |c: &Integer| ((c << 60) >> top).to_f64().value() / (1u64 << 60) as f64;
            let misses: Vec<_> =
                misses.iter().map(|[re, im]| Complex::new(float(re), float(im))).collect();
            for (x, row) in x.iter_mut().zip(self.inverse.chunks(n)) {
                let change: Complex = row.iter().zip(&misses).map(|(a, b)| a * b).sum();
                x[0] -= fixed(change.re, top as isize - point as isize);
                x[1] -= fixed(change.im, top as isize - point as isize);
            }
        }
    }

    /// Whether it is real. Its conjugate is in the whole list too, so is either itself or far away.
    pub fn is_real(&self) -> bool {
        near(&self.center, &conjugated(&self.center), APART / 16.0)
    }

    /// False if it certainly misses one of these lengths.
    pub fn may_fit(&self, links: &[Link]) -> bool {
        let size = size(&self.center);
        links.iter().all(|(ends, d)| {
            let ([u, v], d) = (along(&self.center, *ends), d.to_f64().value());
            (u * v - d).l1_norm() <= 64.0 * RADIUS * (size * size + d)
        })
    }

    /// The points of a real placement, to `bits` bits after the point.
    pub fn points(&self, bits: u32, cx: &Context) -> Result<Vec<[Ball; 2]>> {
        let bits = PROVED_BITS.max(bits as usize);
        let (x, error) = self.refine(bits, 2 * bits, cx)?;
        let point = (bits + GUARD_BITS) as isize;
        let ball = |at: usize, c: &Integer| {
            let radius =
                Integer::from(at < self.links.len() / 2) << (error + point).max(0) as usize;
            Ball::new(c.clone(), radius, -point, point as u32)
        };
        let points = x.iter().step_by(2).enumerate();
        Ok(points.map(|(at, u)| u.each_ref().map(|c| ball(at, c))).collect())
    }
}
