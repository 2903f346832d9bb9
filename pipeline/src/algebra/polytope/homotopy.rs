//! Mixed cells by a tropical homotopy, the method of Anders Jensen (arXiv:1601.02818).
//!
//! Each polytope is put inside a simplex, and every point gets a random height. While the corners of
//! the simplices lie far below the rest there is one mixed cell. As they rise, cells split and merge
//! by pivots in integers; once they are far above, the cells without them are those of the polytopes.

use super::{Polytope, Spend};
use crate::algebra::random::Sequence;

/// With determinants below this and heights below `HEIGHTS`, every slack fits in 128 bits.
const MAX_DETERMINANT: i128 = 1 << 44;
const HEIGHTS: u64 = 1 << 32;
const MAX_DEGREE: i64 = 1 << 20;

/// A point whose height at time t is `height[0] + t·height[1]`.
struct Lifted {
    at: Vec<i64>,
    height: [i64; 2],
}

/// An edge of each lifted polytope, all of them lowest in one direction.
#[derive(Clone)]
struct Cell {
    edges: Vec<[usize; 2]>,
    /// Of the edges' vectors; positive.
    determinant: i128,
    /// Vector j has the product `determinant` with edge j, and 0 with the others.
    duals: Vec<Vec<i128>>,
}

#[inline]
fn along(direction: &[i128], from: &Lifted, to: &Lifted) -> i128 {
    direction.iter().zip(&from.at).zip(&to.at).map(|((n, a), b)| n * i128::from(b - a)).sum()
}

impl Cell {
    /// The polytope and the point that next sinks to the cell, if one does. `None` for a tie, which
    /// other heights avoid, or an overflow.
    fn next_event(&self, lifted: &[Vec<Lifted>]) -> Option<Option<(usize, usize)>> {
        // The direction, times the determinant: its constant part, and its rate of change.
        let normals = [0, 1].map(|part| {
            let mut normal = vec![0; lifted.len()];
            for ((points, &[a, b]), dual) in lifted.iter().zip(&self.edges).zip(&self.duals) {
                let drop = i128::from(points[a].height[part] - points[b].height[part]);
                normal.iter_mut().zip(dual).for_each(|(sum, n)| *sum += n * drop);
            }
            normal
        });
        let (mut event, mut time, mut tied) = (None, (1_i128, 0_i128), false);
        for (which, (points, &[a, _])) in lifted.iter().zip(&self.edges).enumerate() {
            for (index, point) in points.iter().enumerate() {
                let slack = |part: usize| {
                    along(&normals[part], &points[a], point)
                        + self.determinant * i128::from(point.height[part] - points[a].height[part])
                };
                let speed = -slack(1);
                if speed > 0 {
                    let gap = slack(0);
                    let (own, best) = (gap.checked_mul(time.1)?, time.0.checked_mul(speed)?);
                    if own < best {
                        (event, time, tied) = (Some((which, index)), (gap, speed), false);
                    }
                    tied |= own == best;
                }
            }
        }
        (!tied).then_some(event)
    }

    /// The cell with another edge in one polytope.
    fn pivot(&self, which: usize, edge: [usize; 2], points: &[Lifted]) -> Option<Self> {
        let weight = |dual: &[i128]| along(dual, &points[edge[0]], &points[edge[1]]);
        let own = &self.duals[which];
        let (pivot, mut next) = (weight(own), self.clone());
        next.edges[which] = edge;
        next.determinant = Some(pivot.abs()).filter(|&size| size < MAX_DETERMINANT)?;
        for (at, dual) in next.duals.iter_mut().enumerate() {
            let weight = weight(dual);
            for (entry, other) in dual.iter_mut().zip(own) {
                if at != which {
                    *entry = (pivot * *entry - weight * other) / self.determinant;
                }
                *entry =
                    Some(*entry * pivot.signum()).filter(|entry| entry.abs() < MAX_DETERMINANT)?;
            }
        }
        Some(next)
    }
}

/// `None` if the heights of this seed are not generic, the numbers too large, or the work spent.
pub(super) fn mixed_volume(polytopes: &[&Polytope], seed: u64, spend: Spend) -> Option<u64> {
    let dimension = polytopes.len();
    let mut numbers = Sequence::new(seed);
    let mut random = || 1 + numbers.below(HEIGHTS) as i64;
    let (mut lifted, mut degrees) = (Vec::new(), Vec::new());
    for (which, polytope) in polytopes.iter().enumerate() {
        let degree = polytope.0.iter().map(|point| point.iter().sum::<i64>()).max();
        let degree = degree.filter(|&degree| degree < MAX_DEGREE)?;
        // Corner k is on axis k, and the last is the origin. Heights 0 mark the first cell's edge.
        let mut points = Vec::new();
        for corner in 0..=dimension {
            let at = (0..dimension).map(|axis| if axis == corner { degree } else { 0 }).collect();
            let height = if corner == which || corner == dimension { 0 } else { random() };
            points.push(Lifted { at, height: [height, 1] });
        }
        points.extend(polytope.0.iter().map(|at| Lifted { at: at.clone(), height: [random(), 0] }));
        lifted.push(points);
        degrees.push(i128::from(degree));
    }
    let bezout =
        degrees.iter().try_fold(1, |all, d| Some(all * d).filter(|&all| all < MAX_DETERMINANT))?;
    let dual =
        |j: usize| (0..dimension).map(|k| if k == j { bezout / degrees[j] } else { 0 }).collect();
    let mut pending = vec![Cell {
        edges: (0..dimension).map(|which| [dimension, which]).collect(),
        determinant: bezout,
        duals: (0..dimension).map(dual).collect(),
    }];

    let cost = dimension * (lifted.iter().map(Vec::len).sum::<usize>() + 8 * dimension + 16);
    let mut volume = 0;
    while let Some(cell) = pending.pop() {
        spend(cost)?;
        let Some((which, new)) = cell.next_event(&lifted)? else {
            if cell.edges.iter().flatten().all(|&point| point > dimension) {
                volume += cell.determinant as u64;
            }
            continue;
        };
        // The new point lies at position/determinant along the edge. Between the ends it splits the
        // cell. Beyond one, two cells merge, and the points' numbers decide which of them goes on.
        let (points, [a, b]) = (&lifted[which], cell.edges[which]);
        let position = along(&cell.duals[which], &points[a], &points[new]);
        if position > 0 && (position <= cell.determinant || new < a) {
            pending.push(cell.pivot(which, [a, new], points)?);
        }
        if position < cell.determinant && (position >= 0 || new < b) {
            pending.push(cell.pivot(which, [new, b], points)?);
        }
    }
    Some(volume)
}
