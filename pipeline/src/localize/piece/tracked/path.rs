//! Follows a placement while its lengths change.
//!
//! A placement lists `u = x + iy` and `v = x − iy` of each point in turn, the pinned ones too. A
//! bar is then the equation `Δu · Δv = d`.

#![expect(clippy::assign_op_pattern, reason = "`+=` and `-=` of num-complex are not inlined")]

use crate::localize::lu::{Complex, Lu};

/// The degree of the Taylor series that predicts a step.
const ORDER: usize = 6;
/// The size, relative to the coordinates, of the series' last term over a step.
const LAST_TERM: f64 = 3e-2;
const MAX_STEPS: usize = 250;

/// The squared length of each bar, from the time 0 to 1: a cubic with these Bézier points.
pub(super) type Route = Vec<[Complex; 4]>;

/// The Taylor coefficients of one such cubic, by de Casteljau's algorithm.
#[inline]
fn taylor([a, b, c, d]: [Complex; 4], time: f64) -> [Complex; 4] {
    let mix = |from: Complex, to: Complex| from * (1.0 - time) + to * time;
    let (ab, bc, cd) = (mix(a, b), mix(b, c), mix(c, d));
    let (abc, bcd) = (mix(ab, bc), mix(bc, cd));
    let higher = [(bcd - abc) * 3.0, (ab + cd - bc - bc) * 3.0];
    [mix(abc, bcd), higher[0], higher[1], d - a + (b - c) * 3.0]
}

/// `Δu` and `Δv` of a bar.
#[inline]
pub(super) fn along(x: &[Complex], [a, b]: [usize; 2]) -> [Complex; 2] {
    [x[2 * a] - x[2 * b], x[2 * a + 1] - x[2 * b + 1]]
}

/// Writes the Jacobian matrix of as many bars as there are unknowns.
pub(super) fn jacobian(bars: &[[usize; 2]], x: &[Complex], matrix: &mut [Complex]) {
    matrix.fill(Complex::ZERO);
    let (n, mut row) = (bars.len(), 0);
    for &[a, b] in bars {
        let [u, v] = along(x, [a, b]);
        if 2 * a < n {
            (matrix[row + 2 * a], matrix[row + 2 * a + 1]) = (v, u);
        }
        if 2 * b < n {
            (matrix[row + 2 * b], matrix[row + 2 * b + 1]) = (-v, -u);
        }
        row += n;
    }
}

/// The size of a change relative to the placement; not a number if any entry is not.
fn relative(change: &[Complex], x: &[Complex]) -> f64 {
    change.iter().zip(x).map(|(change, x)| change.l1_norm() / (1.0 + x.l1_norm())).sum()
}

pub(super) struct Tracker<'a> {
    bars: &'a [[usize; 2]],
    lu: Lu,
    /// The coefficients of the Taylor series, from the first power on, and room for a correction.
    series: [Vec<Complex>; ORDER + 1],
    /// The same series for `Δu` and `Δv` of each bar.
    along: Vec<[[Complex; ORDER + 1]; 2]>,
}

impl<'a> Tracker<'a> {
    pub(super) fn new(bars: &'a [[usize; 2]]) -> Self {
        let series = std::array::from_fn(|_| vec![Complex::ZERO; bars.len() + 4]);
        Self { bars, lu: Lu::new(bars.len()), series, along: vec![Default::default(); bars.len()] }
    }

    /// Where a placement at time 0 is at time 1, unless the path is lost.
    pub(super) fn track(&mut self, route: &Route, start: &[Complex]) -> Option<Vec<Complex>> {
        let (mut x, mut next, mut time) = (start.to_vec(), start.to_vec(), 0.0);
        self.correct(route, time, &mut x);
        let mut step = self.expand(route, time, &x);
        for _ in 0..MAX_STEPS {
            let end = f64::min(time + step, 1.0);
            next.copy_from_slice(&x);
            let mut power = 1.0;
            for term in &self.series[1..] {
                power *= end - time;
                for at in 0..self.bars.len() {
                    next[at] = next[at] + term[at] * power;
                }
            }
            let (first, second) =
                (self.correct(route, end, &mut next), self.correct(route, end, &mut next));
            if first < 0.5 && second < 0.05 * first + 1e-9 {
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
            *slot = taylor(*d, time)[0] - u * v;
        }
        self.lu.solve(change);
        x.iter_mut().zip(&*change).for_each(|(x, &change)| *x = *x + change);
        relative(change, x)
    }

    /// Finds the series with the factors of the last correction, and a step over which it holds.
    fn expand(&mut self, route: &Route, time: f64, x: &[Complex]) -> f64 {
        for power in 1..=ORDER {
            let term = &mut self.series[power];
            for (bar, [u, v]) in self.along.iter().enumerate() {
                let mut sum =
                    if power < 4 { taylor(route[bar], time)[power] } else { Complex::ZERO };
                for i in 1..power {
                    sum = sum - u[i] * v[power - i];
                }
                term[bar] = sum;
            }
            self.lu.solve(term);
            for (bar, [u, v]) in self.along.iter_mut().enumerate() {
                [u[power], v[power]] = along(term, self.bars[bar]);
            }
        }
        let (mut step, mut last) = (1.0, relative(&self.series[ORDER], x));
        while last > LAST_TERM && step > 1e-14 {
            step *= 0.8;
            last *= (0..ORDER).fold(1.0, |power, _| power * 0.8);
        }
        step
    }
}
