//! A lower set of points, and Newton's interpolation on it.

use super::Bound;
use crate::algebra::Exponent;
use crate::algebra::modular::{Field, Newton};
use crate::base::Context;

/// Lines of one length are transformed side by side, up to about this many values abreast.
const ABREAST: usize = 32;

/// The exponent vectors within a bound, in ascending lexicographic order.
pub(super) struct Grid {
    variables: usize,
    len: usize,
    points: Vec<Exponent>,
    /// For each variable and each length, the points of the lines of that length, line by line.
    lines: Vec<Vec<Vec<u32>>>,
}

impl Grid {
    pub(super) fn new(bound: &Bound) -> Self {
        let degrees: Vec<u32> = bound.tight_degrees().collect();
        let (mut point, mut sum) = (vec![0; degrees.len()], 0);
        let (mut points, mut slack) = (Vec::new(), Vec::new());
        'points: loop {
            points.extend_from_slice(&point);
            slack.push(bound.total - sum);
            for (exponent, &degree) in point.iter_mut().zip(&degrees).rev() {
                if u32::from(*exponent) < degree && sum < bound.total {
                    (*exponent, sum) = (*exponent + 1, sum + 1);
                    continue 'points;
                }
                sum -= u32::from(std::mem::take(exponent));
            }
            break;
        }
        let mut grid = Self { variables: degrees.len(), len: slack.len(), points, lines: vec![] };
        grid.lines = (0..degrees.len()).map(|v| grid.lines_along(v, degrees[v], &slack)).collect();
        grid
    }

    /// `slack` is what the total degree leaves to each point.
    fn lines_along(&self, variable: usize, degree: u32, slack: &[u32]) -> Vec<Vec<u32>> {
        let exponent = |point: usize| u32::from(self.points[point * self.variables + variable]);
        let steps = |point: usize| slack[point].min(degree - exponent(point));
        // A step along the variable keeps the order, so the points that can take one pair off
        // with those that have taken one.
        let mut next = vec![0; self.len];
        let ends = (0..self.len).filter(|&point| exponent(point) > 0);
        for (start, end) in (0..self.len).filter(|&point| steps(point) > 0).zip(ends) {
            next[start] = end as u32;
        }
        let mut lines = vec![Vec::new(); degree as usize + 2];
        for start in (0..self.len).filter(|&point| exponent(point) == 0) {
            let (mut point, length) = (start as u32, steps(start) as usize + 1);
            for _ in 0..length {
                lines[length].push(point);
                point = next[point as usize];
            }
        }
        lines
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn point(&self, index: usize) -> &[Exponent] {
        &self.points[index * self.variables..][..self.variables]
    }

    /// Turns the values at each point, `outputs` of them, into the coefficients of its monomial.
    pub(super) fn interpolate(
        &self,
        cx: &Context,
        field: Field,
        values: &mut [u64],
        outputs: usize,
    ) {
        let Some(longest) = self.lines.iter().map(|lines| lines.len() - 1).max() else { return };
        let newton = Newton::new(field, longest);
        // A short line knows its divided differences but not yet its powers, so every variable
        // goes to Newton's basis before any leaves it.
        self.transform(cx, values, outputs, &|rows, width| newton.divided_differences(rows, width));
        self.transform(cx, values, outputs, &|rows, width| newton.expand(rows, width, 0));
    }

    /// Applies a map to all lines. It gets a row of some width for each position on a line.
    fn transform(
        &self,
        cx: &Context,
        values: &mut [u64],
        outputs: usize,
        map: &dyn Fn(&mut [u64], usize),
    ) {
        let mut rows = Vec::new();
        for (length, lines) in self.lines.iter().flat_map(|all| all.iter().enumerate().skip(2)) {
            for group in lines.chunks(length * ABREAST.div_ceil(outputs)) {
                if cx.is_cancelled() {
                    return;
                }
                let width = group.len() / length * outputs;
                rows.resize(length * width, 0);
                for (column, line) in group.chunks(length).enumerate() {
                    for (row, &point) in line.iter().enumerate() {
                        let (at, from) = (row * width + column * outputs, point as usize * outputs);
                        (0..outputs).for_each(|k| rows[at + k] = values[from + k]);
                    }
                }
                map(&mut rows, width);
                for (column, line) in group.chunks(length).enumerate() {
                    for (row, &point) in line.iter().enumerate() {
                        let (at, to) = (row * width + column * outputs, point as usize * outputs);
                        (0..outputs).for_each(|k| values[to + k] = rows[at + k]);
                    }
                }
            }
        }
    }
}
