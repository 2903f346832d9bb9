//! Follows a placement while its lengths change.
//!
//! A placement lists `u = x + iy` and `v = x − iy` of each point in turn, the pinned ones too. A
//! bar is then the equation `Δu · Δv = d`.

use super::complex::{Complex, Lu};

/// The degree of the Taylor series that predicts a step.
const ORDER: usize = 6;
/// The size, relative to the coordinates, of the series' last term over a step.
const LAST_TERM: f64 = 3e-3;
const MAX_STEPS: usize = 250;

/// The squared length of each bar, as a quadratic in the time from 0 to 1.
pub(super) type Route = Vec<[Complex; 3]>;

/// `Δu` and `Δv` of a bar.
#[inline]
pub(super) fn along(x: &[Complex], [a, b]: [usize; 2]) -> [Complex; 2] {
    [x[2 * a] - x[2 * b], x[2 * a + 1] - x[2 * b + 1]]
}

/// Writes the Jacobian matrix of as many bars as there are unknowns.
pub(super) fn jacobian(bars: &[[usize; 2]], x: &[Complex], matrix: &mut [Complex]) {
    matrix.fill(Complex::ZERO);
    for (row, &ends) in matrix.chunks_exact_mut(bars.len()).zip(bars) {
        let [u, v] = along(x, ends);
        for (end, sign) in ends.into_iter().zip([1.0, -1.0]).filter(|end| 2 * end.0 < bars.len()) {
            (row[2 * end], row[2 * end + 1]) = (v.scaled(sign), u.scaled(sign));
        }
    }
}

/// The size of a change relative to the placement; not a number if any entry is not.
fn relative(change: &[Complex], x: &[Complex]) -> f64 {
    change.iter().zip(x).map(|(change, x)| change.size() / (1.0 + x.size())).sum()
}

pub(super) struct Tracker<'a> {
    bars: &'a [[usize; 2]],
    lu: Lu,
    /// The coefficients of the Taylor series, from the first power on, and room for a correction.
    series: [Vec<Complex>; ORDER + 1],
}

impl<'a> Tracker<'a> {
    pub(super) fn new(bars: &'a [[usize; 2]]) -> Self {
        let series = std::array::from_fn(|_| vec![Complex::ZERO; bars.len() + 4]);
        Self { bars, lu: Lu::new(bars.len()), series }
    }

    /// Where a placement at time 0 is at time 1, unless the path is lost.
    pub(super) fn track(&mut self, route: &Route, start: &[Complex]) -> Option<Vec<Complex>> {
        let (mut x, mut next, mut time) = (start.to_vec(), start.to_vec(), 0.0);
        self.correct(route, time, &mut x);
        let mut step = self.expand(route, time, &x);
        for _ in 0..MAX_STEPS {
            let end = f64::min(time + step, 1.0);
            for (at, next) in next.iter_mut().enumerate() {
                let terms = self.series[1..].iter().rev();
                *next =
                    x[at] + terms.fold(Complex::ZERO, |sum, c| (sum + c[at]).scaled(end - time));
            }
            let (first, second) =
                (self.correct(route, end, &mut next), self.correct(route, end, &mut next));
            if first < 0.2 && second < 0.05 * first + 1e-9 {
                std::mem::swap(&mut x, &mut next);
                time = end;
                if time == 1.0 {
                    return (0..5).any(|_| self.correct(route, time, &mut x) < 1e-8).then_some(x);
                }
                step = self.expand(route, time, &x);
            } else {
                step = (end - time) / 2.0;
            }
            if step < 1e-13 {
                break;
            }
        }
        None
    }

    /// One step of Newton's method, and its size.
    fn correct(&mut self, route: &Route, time: f64, x: &mut [Complex]) -> f64 {
        jacobian(self.bars, x, &mut self.lu.entries);
        self.lu.factor();
        let change = &mut self.series[0][..self.bars.len()];
        for ((slot, &ends), d) in change.iter_mut().zip(self.bars).zip(route) {
            let [u, v] = along(x, ends);
            *slot = d[0] + (d[1] + d[2].scaled(time)).scaled(time) - u * v;
        }
        self.lu.solve(change);
        x.iter_mut().zip(&*change).for_each(|(x, &change)| *x = *x + change);
        relative(change, x)
    }

    /// Finds the series with the factors of the last correction, and a step over which it holds.
    fn expand(&mut self, route: &Route, time: f64, x: &[Complex]) -> f64 {
        for power in 1..=ORDER {
            let (lower, rest) = self.series.split_at_mut(power);
            let term = &mut rest[0][..self.bars.len()];
            for ((slot, &ends), d) in term.iter_mut().zip(self.bars).zip(route) {
                *slot = match power {
                    1 => d[1] + d[2].scaled(2.0 * time),
                    2 => d[2],
                    _ => Complex::ZERO,
                };
                for i in 1..power {
                    *slot = *slot - along(&lower[i], ends)[0] * along(&lower[power - i], ends)[1];
                }
            }
            self.lu.solve(term);
        }
        let (mut step, mut last) = (1.0, relative(&self.series[ORDER], x));
        while last > LAST_TERM && step > 1e-14 {
            step *= 0.8;
            last *= (0..ORDER).fold(1.0, |power, _| power * 0.8);
        }
        step
    }
}
