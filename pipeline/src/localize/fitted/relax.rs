//! Sparse least squares on the lengths of bars, by the method of Levenberg and Marquardt.

use super::{Point, distance};
use crate::base::Context;
use crate::localize::part::Part;

/// Stands for a vertex that is not free.
const HELD: usize = usize::MAX;

/// Some vertices that may move, and the bars that they have to each other and to held ones.
pub(super) struct Patch<'a> {
    part: &'a Part,
    pub free: Vec<usize>,
    /// Each bar, with the positions of its ends among the free vertices.
    bars: Vec<(usize, [usize; 2])>,
}

/// A bar to first order: the free positions of its ends, its direction, and how much too long it is.
struct Row {
    slots: [usize; 2],
    direction: Point,
    excess: f64,
}

impl<'a> Patch<'a> {
    /// The seeds and the placed vertices nearest to them, up to `size` in all, none of them `fixed`.
    /// `slots` is scratch space.
    pub fn around(
        part: &'a Part,
        seeds: &[usize],
        size: usize,
        placed: &[bool],
        fixed: &[usize],
        slots: &mut Vec<usize>,
    ) -> Self {
        slots.resize(slots.len().max(part.order()), HELD);
        let mut free = seeds.to_vec();
        free.iter().enumerate().for_each(|(slot, &v)| slots[v] = slot);
        let mut next = 0;
        while let Some(&v) = free.get(next).filter(|_| free.len() < size) {
            next += 1;
            for &(u, _) in &part.stars[v] {
                if placed[u] && slots[u] == HELD && free.len() < size {
                    slots[u] = free.len();
                    free.push(u);
                }
            }
        }
        if !fixed.is_empty() {
            fixed.iter().for_each(|&v| slots[v] = HELD);
            free.retain(|&v| slots[v] != HELD);
            free.iter().enumerate().for_each(|(slot, &v)| slots[v] = slot);
        }
        let mut bars = Vec::new();
        for (slot, &v) in free.iter().enumerate() {
            for &(u, bar) in &part.stars[v] {
                if slots[u] < slot || slots[u] == HELD && placed[u] {
                    bars.push((bar, part.bars[bar].ends.map(|end| slots[end])));
                }
            }
        }
        free.iter().for_each(|&v| slots[v] = HELD);
        Self { part, free, bars }
    }

    /// The largest difference between one of its bars and the length given.
    pub fn worst(&self, points: &[Point]) -> f64 {
        let misfits = self.bars.iter().map(|&(bar, _)| excess(self.part, points, bar).abs());
        let or_infinite = |misfit: f64| if misfit.is_nan() { f64::INFINITY } else { misfit };
        misfits.map(or_infinite).fold(0.0, f64::max)
    }

    fn energy(&self, points: &[Point]) -> f64 {
        self.bars.iter().map(|&(bar, _)| excess(self.part, points, bar).powi(2)).sum()
    }

    /// Moves the free vertices until the sum of squares falls by less than the fraction `gain`,
    /// or the bars are within `floor` on average. Gives the work done.
    pub fn relax(&self, points: &mut [Point], gain: f64, floor: f64, cx: &Context) -> u64 {
        let mut energy = self.energy(points);
        let (mut damping, mut work) = (1e-11, 0);
        let accuracy = gain.clamp(1e-4, 1e-3);
        for _ in 0..if gain < 1e-4 { 100 } else { 20 } {
            let fits = energy <= floor * floor * self.bars.len() as f64;
            if fits || damping > 1e3 || cx.is_cancelled() {
                break;
            }
            let rows: Vec<Row> = self.bars.iter().map(|bar| self.row(points, bar)).collect();
            let shift = correction(&rows, self.free.len(), damping, accuracy, &mut work, cx);
            let before: Vec<Point> = self.free.iter().map(|&v| points[v]).collect();
            for (&v, shift) in self.free.iter().zip(shift.chunks(2)) {
                points[v] = [points[v][0] + shift[0], points[v][1] + shift[1]];
            }
            let after = self.energy(points);
            let settled = (energy - after).abs() <= gain * energy;
            if after < energy {
                (energy, damping) = (after, (damping / 10.0).max(1e-13));
            } else {
                self.free.iter().zip(before).for_each(|(&v, point)| points[v] = point);
                damping = (damping * 30.0).max(1e-6);
            }
            if settled {
                break;
            }
        }
        1 + work / 1000
    }

    fn row(&self, points: &[Point], &(bar, slots): &(usize, [usize; 2])) -> Row {
        let [p, q] = self.part.bars[bar].ends.map(|v| points[v]);
        let length = distance(p, q);
        let direction = if length > 0.0 {
            [(p[0] - q[0]) / length, (p[1] - q[1]) / length]
        } else {
            [1.0, 0.0]
        };
        Row { slots, direction, excess: length - self.part.lengths[bar] }
    }
}

/// How much longer a bar is than it should be.
#[inline]
pub(super) fn excess(part: &Part, points: &[Point], bar: usize) -> f64 {
    let [u, v] = part.bars[bar].ends;
    distance(points[u], points[v]) - part.lengths[bar]
}

impl Row {
    /// Its nonzero entries in the Jacobian, by column.
    #[inline]
    fn each(&self, mut visit: impl FnMut(usize, f64)) {
        for (slot, sign) in [(self.slots[0], 1.0), (self.slots[1], -1.0)] {
            if slot != HELD {
                visit(2 * slot, sign * self.direction[0]);
                visit(2 * slot + 1, sign * self.direction[1]);
            }
        }
    }
}

/// Solves the damped normal equations. A long thin framework has a narrow envelope, and is solved
/// directly; one that is not is well enough connected for conjugate gradients.
fn correction(
    rows: &[Row],
    free: usize,
    damping: f64,
    accuracy: f64,
    work: &mut u64,
    cx: &Context,
) -> Vec<f64> {
    let mut right = vec![0.0; 2 * free];
    let mut first: Vec<usize> = (0..2 * free).map(|column| column & !1).collect();
    for row in rows {
        let least = 2 * row.slots[0].min(row.slots[1]);
        row.each(|column, entry| {
            right[column] -= entry * row.excess;
            first[column] = first[column].min(least);
        });
    }
    let cost: usize = first.iter().enumerate().map(|(i, first)| (i - first).pow(2) / 2).sum();
    *work += 100 * rows.len() as u64;
    if cost <= 3000 * rows.len() {
        *work += cost as u64;
        cholesky(rows, &first, damping, right)
    } else {
        conjugate_gradients(rows, damping, accuracy, right, work, cx)
    }
}

#[inline]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Row i of the matrix is stored from column `first[i]` to the diagonal.
fn cholesky(rows: &[Row], first: &[usize], damping: f64, mut x: Vec<f64>) -> Vec<f64> {
    let mut starts = vec![0];
    first.iter().enumerate().for_each(|(i, first)| starts.push(starts[i] + i + 1 - first));
    let mut matrix = vec![0.0; starts[first.len()]];
    for row in rows {
        row.each(|i, a| {
            row.each(|j, b| {
                if j <= i {
                    matrix[starts[i] + j - first[i]] += a * b;
                }
            });
        });
    }
    for i in 0..first.len() {
        let (above, rest) = matrix.split_at_mut(starts[i]);
        let width = i - first[i];
        for j in first[i]..i {
            let from = first[i].max(first[j]);
            let other = &above[starts[j] + from - first[j]..starts[j + 1]];
            let known = dot(&rest[from - first[i]..j - first[i]], other);
            rest[j - first[i]] = (rest[j - first[i]] - known) / other[j - from];
        }
        let pivot = rest[width] + damping - dot(&rest[..width], &rest[..width]);
        rest[width] = pivot.max(damping).sqrt();
        x[i] = (x[i] - dot(&rest[..width], &x[first[i]..i])) / rest[width];
    }
    for i in (0..first.len()).rev() {
        let row = &matrix[starts[i]..starts[i + 1]];
        let value = x[i] / row[i - first[i]];
        x[i] = value;
        x[first[i]..i].iter_mut().zip(row).for_each(|(x, entry)| *x -= entry * value);
    }
    x
}

/// Preconditioned by the inverse of each vertex's own block.
fn conjugate_gradients(
    rows: &[Row],
    damping: f64,
    accuracy: f64,
    mut residual: Vec<f64>,
    work: &mut u64,
    cx: &Context,
) -> Vec<f64> {
    let size = residual.len();
    let mut blocks = vec![[damping + 1e-4, 0.0, damping + 1e-4]; size / 2];
    for Row { slots, direction: [x, y], .. } in rows {
        for &slot in slots.iter().filter(|&&slot| slot != HELD) {
            let [a, b, c] = blocks[slot];
            blocks[slot] = [a + x * x, b + x * y, c + y * y];
        }
    }
    let (mut x, mut search) = (vec![0.0; size], vec![0.0; size]);
    let (mut eased, mut image) = (vec![0.0; size], vec![0.0; size]);
    let (mut previous, mut initial) = (f64::INFINITY, 0.0_f64);
    for _ in 0..1000 {
        for ((out, r), [a, b, c]) in eased.chunks_mut(2).zip(residual.chunks(2)).zip(&blocks) {
            let inverse = 1.0 / (a * c - b * b);
            (out[0], out[1]) = ((c * r[0] - b * r[1]) * inverse, (a * r[1] - b * r[0]) * inverse);
        }
        let current = dot(&residual, &eased);
        initial = initial.max(current);
        if current <= accuracy * accuracy * initial || cx.is_cancelled() {
            break;
        }
        let turn = current / previous;
        previous = current;
        for i in 0..size {
            search[i] = eased[i] + turn * search[i];
            image[i] = damping * search[i];
        }
        for row in rows {
            let mut stretch = 0.0;
            row.each(|column, entry| stretch += entry * search[column]);
            row.each(|column, entry| image[column] += entry * stretch);
        }
        let step = current / dot(&search, &image);
        for i in 0..size {
            x[i] += step * search[i];
            residual[i] -= step * image[i];
        }
        *work += 10 * rows.len() as u64;
    }
    x
}
