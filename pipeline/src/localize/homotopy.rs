//! All isolated complex positions of a pinned group, by following paths in floating point.
//!
//! With z = x + iy and w = x − iy, a bar says Δz·Δw = d. That is deformed into
//! (Δz − α)(Δw − β) = 0, which has a solution for each split of the bars into two spanning forests.
//!
//! Unlike the tracker of a piece, this one follows a path into a double root. Fitted placements
//! show its rounding in their last digits.

use super::lu::{Complex, Lu, size};
use crate::algebra::random::Sequence;
use crate::base::{Cause, Context, Result};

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
    cx: &Context,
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
        let mut system = System {
            pins: pins.iter().map(pin).collect(),
            ends: links.iter().map(|link| link.0).collect(),
            squared: links.iter().map(|link| (link.1 / scale).powi(2)).collect(),
            shifts: links.iter().map(|_| [unit(), unit()]).collect(),
            lu: Lu::new(links.len()),
        };
        let Some(ends) = system.solutions(work, cx)? else { continue };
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
    Err(Cause::Undecided.fault(format!(
        "a core of {joints} vertices is too ill-conditioned to be solved in floating point"
    )))
}

/// (Δz − sα)(Δw − sβ) = (1 − s)d, for s from 1 to 0. The unknowns are every z, then every w.
struct System {
    pins: Vec<Complex>,
    ends: Vec<[usize; 2]>,
    squared: Vec<f64>,
    shifts: Vec<[Complex; 2]>,
    lu: Lu,
}

impl System {
    /// The finite ends of the paths; `None` if one was lost.
    fn solutions(&mut self, work: &mut u64, cx: &Context) -> Result<Option<Vec<Vec<Complex>>>> {
        let size = self.ends.len();
        let mut ends = Vec::new();
        for split in (0..1u32 << size).filter(|split| 2 * split.count_ones() as usize == size) {
            if let Some(start) = self.start(split) {
                cx.checkpoint()?;
                let Some(end) = self.track(start, work) else { return Ok(None) };
                ends.extend(end);
            }
        }
        Ok(Some(ends))
    }

    /// Δz − sα, or Δw − sβ on side 1.
    fn factor(&self, x: &[Complex], link: usize, side: usize, s: f64) -> Complex {
        let joints = x.len() / 2;
        let at = |v: usize| match v.checked_sub(joints).map(|pin| self.pins[pin]) {
            None => x[side * joints + v],
            Some(pin) if side == 0 => pin,
            Some(pin) => pin.conj(),
        };
        at(self.ends[link][0]) - at(self.ends[link][1]) - self.shifts[link][side] * s
    }

    fn fill(&mut self, link: usize, side: usize, value: Complex) {
        let (joints, [u, v]) = (self.ends.len() / 2, self.ends[link]);
        let row = &mut self.lu.entries[link * 2 * joints..];
        row[side * joints + u] = value;
        if v < joints {
            row[side * joints + v] = -value;
        }
    }

    /// The solution at s = 1 in which the split tells which factor of each equation vanishes.
    fn start(&mut self, split: u32) -> Option<Vec<Complex>> {
        let size = self.ends.len();
        let mut covered = [0u32; 2];
        for (link, [u, v]) in self.ends.iter().enumerate() {
            covered[(split >> link & 1) as usize] |= 1 << u | 1 << v;
        }
        if covered.iter().any(|set| (set.trailing_ones() as usize) < size / 2) {
            return None;
        }
        let zero = vec![Complex::ZERO; size];
        self.lu.entries.fill(Complex::ZERO);
        let row = |link: usize| {
            let side = (split >> link & 1) as usize;
            self.fill(link, side, Complex::ONE);
            -self.factor(&zero, link, side, 1.0)
        };
        let right = (0..size).map(row).collect();
        self.lu.solution(right)
    }

    /// The tangent of the path as s falls, or else Newton's correction.
    fn direction(&mut self, x: &[Complex], s: f64, tangent: bool) -> Option<Vec<Complex>> {
        self.lu.entries.fill(Complex::ZERO);
        let row = |link: usize| {
            let [z, w] = [0, 1].map(|side| self.factor(x, link, side, s));
            let ([alpha, beta], d) = (self.shifts[link], self.squared[link]);
            self.fill(link, 0, w);
            self.fill(link, 1, z);
            if tangent { d - alpha * w - beta * z } else { (1.0 - s) * d - z * w }
        };
        let right = (0..x.len()).map(row).collect();
        self.lu.solution(right)
    }

    /// The point of the path at s − h, by the midpoint rule and Newton's method.
    fn stride(&mut self, x: &[Complex], s: f64, h: f64) -> Option<Vec<Complex>> {
        let shifted = |x: &[Complex], by: &[Complex], h: f64| -> Vec<Complex> {
            x.iter().zip(by).map(|(&x, &by)| x + by * h).collect()
        };
        let middle = shifted(x, &self.direction(x, s, true)?, h / 2.0);
        let mut next = shifted(x, &self.direction(&middle, s - h / 2.0, true)?, h);
        for _ in 0..3 {
            let correction = self.direction(&next, s - h, false)?;
            next = shifted(&next, &correction, 1.0);
            if size(&correction) < 1e-8 * (1.0 + size(&next)) {
                return Some(next);
            }
        }
        None
    }

    /// The end of a path, or nothing if it leaves for infinity; `None` if it was lost on the way.
    fn track(&mut self, mut x: Vec<Complex>, work: &mut u64) -> Option<Option<Vec<Complex>>> {
        let (mut s, mut h) = (1.0, 0.05_f64);
        for _ in 0..2000 {
            *work += 2 + x.len().pow(3) as u64 / 200;
            h = h.min(0.75 * s).min(0.1);
            if let Some(next) = self.stride(&x, s, h) {
                (x, s, h) = (next, s - h, h * 1.5);
            } else {
                h /= 3.0;
            }
            if s < 1e-14 || h < 1e-7 * s || s < 1e-6 && (h < 1e-3 * s || size(&x) > 1e4) {
                break;
            }
        }
        // A real solution lies within as many bars of a pin as there are joints.
        let reach = size(&self.pins) + x.len() as f64;
        let escaped = size(&x) > 4.0 * reach;
        (s < 1e-3).then_some((!escaped).then_some(x))
    }
}
