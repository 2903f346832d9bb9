//! All isolated complex positions of a pinned group, by following paths in floating point.
//!
//! With z = x + iy and w = x − iy, a bar says Δz·Δw = d. That is deformed into
//! (Δz − α)(Δw − β) = 0, which has a solution for each split of the bars into two spanning forests.

use super::complex::Complex;
use crate::algebra::complex::quotient;
use crate::algebra::random::Sequence;
use crate::base::{Cause, Result};

/// The most joints of a group. The number of paths is exponential in this.
pub(super) const MAX_JOINTS: usize = 8;

/// A solution, by the real parts of its coordinates and the largest of the imaginary ones.
pub(super) struct Root {
    pub points: Vec<[f64; 2]>,
    pub imaginary: f64,
}

/// Links join a joint to a joint, or to a pin; pins are numbered after the joints.
/// There are two for each joint, each with its length. Adds to `work`, in microseconds.
pub(super) fn roots(
    pins: &[[f64; 2]],
    links: &[([usize; 2], f64)],
    work: &mut u64,
) -> Result<Vec<Root>> {
    let joints = links.len() / 2;
    if joints > MAX_JOINTS {
        return Err(Cause::Size.fault(format!(
            "the framework has a core of {joints} vertices that must be solved together, and at \
             most {MAX_JOINTS} can be; more bars would let it be taken apart"
        )));
    }
    let scale = links.iter().map(|link| link.1).fold(f64::MIN_POSITIVE, f64::max);
    let centre = pins[0];
    let pin = |p: &[f64; 2]| Complex::new((p[0] - centre[0]) / scale, (p[1] - centre[1]) / scale);
    let mut random = Sequence::new(1);
    for _ in 0..4 {
        let mut unit = || {
            let angle = random.below(1 << 30) as f64 * std::f64::consts::TAU / f64::from(1 << 30);
            Complex::new(angle.cos(), angle.sin())
        };
        let system = System {
            pins: pins.iter().map(pin).collect(),
            ends: links.iter().map(|link| link.0).collect(),
            squared: links.iter().map(|link| (link.1 / scale).powi(2)).collect(),
            shifts: links.iter().map(|_| [unit(), unit()]).collect(),
        };
        let Some(ends) = system.solutions(work) else { continue };
        let root = |x: Vec<Complex>| {
            let mut root = Root { points: Vec::new(), imaginary: 0.0 };
            for (z, w) in x.iter().zip(&x[joints..]) {
                let point = [(z.re + w.re) / 2.0, (z.im - w.im) / 2.0];
                root.points.push([0, 1].map(|axis| centre[axis] + scale * point[axis]));
                root.imaginary = root.imaginary.max(scale * (z.im + w.im).hypot(z.re - w.re) / 2.0);
            }
            root
        };
        return Ok(ends.into_iter().map(root).collect());
    }
    Err(Cause::Size.fault(format!(
        "a core of {joints} vertices is too ill-conditioned to be solved in floating point"
    )))
}

/// (Δz − sα)(Δw − sβ) = (1 − s)d, for s from 1 to 0. The unknowns are every z, then every w.
struct System {
    pins: Vec<Complex>,
    ends: Vec<[usize; 2]>,
    squared: Vec<f64>,
    shifts: Vec<[Complex; 2]>,
}

impl System {
    /// The finite ends of the paths; `None` if one was lost.
    fn solutions(&self, work: &mut u64) -> Option<Vec<Vec<Complex>>> {
        let size = self.ends.len();
        let mut ends = Vec::new();
        for split in (0..1u32 << size).filter(|split| 2 * split.count_ones() as usize == size) {
            if let Some(start) = self.start(split) {
                ends.extend(self.track(start, work)?);
            }
        }
        Some(ends)
    }

    /// Δz − sα, or Δw − sβ on side 1.
    fn factor(&self, x: &[Complex], link: usize, side: usize, s: f64) -> Complex {
        let joints = x.len() / 2;
        let at = |v: usize| match v.checked_sub(joints).map(|pin| self.pins[pin]) {
            None => x[side * joints + v],
            Some(pin) => {
                if side == 0 {
                    pin
                } else {
                    pin.conj()
                }
            }
        };
        at(self.ends[link][0])
            - at(self.ends[link][1])
            - self.shifts[link][side] * Complex::new(s, 0.0)
    }

    fn fill(&self, row: &mut [Complex], link: usize, side: usize, value: Complex) {
        let (joints, [u, v]) = (self.ends.len() / 2, self.ends[link]);
        row[side * joints + u] = value;
        if v < joints {
            row[side * joints + v] = Complex::default() - value;
        }
    }

    /// The solution at s = 1 in which the split tells which factor of each equation vanishes.
    fn start(&self, split: u32) -> Option<Vec<Complex>> {
        let size = self.ends.len();
        let mut covered = [0u32; 2];
        for (link, [u, v]) in self.ends.iter().enumerate() {
            covered[(split >> link & 1) as usize] |= 1 << u | 1 << v;
        }
        if covered.iter().any(|set| (set.trailing_ones() as usize) < size / 2) {
            return None;
        }
        let zero = vec![Complex::default(); size];
        let mut matrix = vec![Complex::default(); size * (size + 1)];
        for (link, row) in matrix.chunks_mut(size + 1).enumerate() {
            let side = (split >> link & 1) as usize;
            self.fill(row, link, side, Complex::new(1.0, 0.0));
            row[size] = zero[0] - self.factor(&zero, link, side, 1.0);
        }
        solve(&mut matrix, size)
    }

    /// The tangent of the path as s falls, or else Newton's correction.
    fn direction(&self, x: &[Complex], s: f64, tangent: bool) -> Option<Vec<Complex>> {
        let size = x.len();
        let mut matrix = vec![Complex::default(); size * (size + 1)];
        for (link, row) in matrix.chunks_mut(size + 1).enumerate() {
            let [z, w] = [0, 1].map(|side| self.factor(x, link, side, s));
            let ([alpha, beta], d) = (self.shifts[link], self.squared[link]);
            self.fill(row, link, 0, w);
            self.fill(row, link, 1, z);
            row[size] = if tangent {
                Complex::new(d, 0.0) - alpha * w - beta * z
            } else {
                Complex::new((1.0 - s) * d, 0.0) - z * w
            };
        }
        solve(&mut matrix, size)
    }

    /// The point of the path at s − h, by the midpoint rule and Newton's method.
    fn stride(&self, x: &[Complex], s: f64, h: f64) -> Option<Vec<Complex>> {
        let shifted = |x: &[Complex], by: &[Complex], h: f64| -> Vec<Complex> {
            x.iter().zip(by).map(|(&x, &by)| x + by * Complex::new(h, 0.0)).collect()
        };
        let middle = shifted(x, &self.direction(x, s, true)?, h / 2.0);
        let mut next = shifted(x, &self.direction(&middle, s - h / 2.0, true)?, h);
        for _ in 0..3 {
            let correction = self.direction(&next, s - h, false)?;
            next = shifted(&next, &correction, 1.0);
            if norm(&correction) < 1e-8 * (1.0 + norm(&next)) {
                return Some(next);
            }
        }
        None
    }

    /// The end of a path, or nothing if it leaves for infinity; `None` if it was lost on the way.
    fn track(&self, mut x: Vec<Complex>, work: &mut u64) -> Option<Option<Vec<Complex>>> {
        let (mut s, mut h) = (1.0, 0.05_f64);
        for _ in 0..2000 {
            *work += 2 + x.len().pow(3) as u64 / 200;
            h = h.min(0.75 * s).min(0.1);
            if let Some(next) = self.stride(&x, s, h) {
                (x, s, h) = (next, s - h, h * 1.5);
            } else {
                h /= 3.0;
            }
            if s < 1e-14 || h < 1e-7 * s || s < 1e-6 && (h < 1e-3 * s || norm(&x) > 1e4) {
                break;
            }
        }
        // A real solution lies within as many bars of a pin as there are joints.
        let reach = norm(&self.pins) + x.len() as f64;
        match (norm(&x) > 4.0 * reach, s < 1e-3) {
            (true, true) => Some(None),
            (false, true) => Some(Some(x)),
            (_, false) => None,
        }
    }
}

fn norm(x: &[Complex]) -> f64 {
    x.iter().map(|x| x.l1_norm()).fold(0.0, f64::max)
}

/// Solves a square system, whose rows each end in their right side. `None` if it is singular.
pub(super) fn solve(matrix: &mut [Complex], size: usize) -> Option<Vec<Complex>> {
    let width = size + 1;
    for k in 0..size {
        let height = |row: usize| matrix[row * width + k].l1_norm();
        let pivot =
            (k..size).fold(k, |best, row| if height(row) > height(best) { row } else { best });
        if !height(pivot).is_normal() {
            return None;
        }
        (k..width).for_each(|column| matrix.swap(k * width + column, pivot * width + column));
        let (above, below) = matrix.split_at_mut((k + 1) * width);
        let top = &above[k * width + k..];
        for row in below.chunks_mut(width).filter(|row| row[k].l1_norm() > 0.0) {
            let factor = quotient(row[k], top[0]);
            row[k..].iter_mut().zip(top).for_each(|(entry, &top)| *entry = *entry - factor * top);
        }
    }
    let mut x = vec![Complex::default(); size];
    for (k, row) in matrix.chunks(width).enumerate().rev() {
        x[k] = quotient((k + 1..size).fold(row[size], |sum, j| sum - row[j] * x[j]), row[k]);
    }
    x.iter().all(|x| x.l1_norm().is_finite()).then_some(x)
}
