//! What a support's projection on some axes leaves out of its box (4.1 and 5.1.1).

use super::Support;

/// The most points of a box, times its orthants, that are looked at.
const MAX_CELLS: usize = 1 << 20;

/// A point of the box is support-interior if each closed orthant around it holds a point of the
/// support. The cut S^k has the points whose orthant k is empty, though they are interior once the
/// last axis is dropped.
pub(crate) struct Projection {
    /// For each point of the box, the last axis running fastest.
    pub interior: Vec<bool>,
    /// |T|, the sum of the sizes of the cuts.
    pub cut: u64,
    /// Whether every cut is empty, or a rectangle that reaches its corner of the box.
    pub rectangular: bool,
    /// What it cost to find.
    pub work: usize,
}

impl Projection {
    /// `None` if the box is too large.
    pub(crate) fn new(support: &Support, axes: &[usize]) -> Option<Self> {
        let Some((_, before)) = axes.split_last() else {
            return Some(Self { interior: vec![true], cut: 0, rectangular: true, work: 1 });
        };
        let (least, sides) = (support.least(), support.sides());
        let lengths: Vec<_> = axes.iter().map(|&axis| usize::from(sides[axis]) + 1).collect();
        let cells = lengths.iter().try_fold(1_usize, |cells, n| cells.checked_mul(2 * n));
        let work = cells.filter(|&cells| cells <= MAX_CELLS)?;
        let parent = Self::new(support, before)?;

        let mut present = vec![false; lengths.iter().product()];
        for point in support.points() {
            let offsets = axes.iter().map(|&axis| usize::from(point[axis] - least[axis]));
            present[offsets.zip(&lengths).fold(0, |place, (at, n)| place * n + at)] = true;
        }
        let mut whole =
            Self { interior: vec![true; present.len()], cut: 0, rectangular: true, work };
        whole.sweep(&parent, &lengths, 0, present);
        Some(whole)
    }

    /// Spreads `reached` both ways along each axis from `axis` on, which visits every orthant.
    fn sweep(&mut self, parent: &Self, lengths: &[usize], axis: usize, reached: Vec<bool>) {
        let Some(&length) = lengths.get(axis) else {
            return self.record(parent, lengths, &reached);
        };
        let stride: usize = lengths[axis + 1..].iter().product();
        let (mut up, mut down) = (reached.clone(), reached);
        let block = length * stride;
        for (up, down) in up.chunks_mut(block).zip(down.chunks_mut(block)) {
            for at in stride..block {
                up[at] |= up[at - stride];
                down[block - 1 - at] |= down[block - 1 - at + stride];
            }
        }
        self.sweep(parent, lengths, axis + 1, up);
        self.sweep(parent, lengths, axis + 1, down);
    }

    /// Takes in one orthant, given the points for which it is not empty.
    fn record(&mut self, parent: &Self, lengths: &[usize], reached: &[bool]) {
        let mut ranges = vec![(usize::MAX, 0); lengths.len()];
        let (mut count, mut at_corner) = (0, true);
        for mut place in (0..reached.len()).filter(|&place| !reached[place]) {
            self.interior[place] = false;
            if parent.interior[place / lengths[lengths.len() - 1]] {
                count += 1;
                for (range, length) in ranges.iter_mut().zip(lengths).rev() {
                    *range = (range.0.min(place % length), range.1.max(place % length));
                    place /= length;
                }
            } else {
                at_corner = false;
            }
        }
        self.cut += count as u64;
        self.rectangular &= count == 0
            || at_corner
                && count == ranges.iter().map(|(low, high)| high - low + 1).product::<usize>();
    }

    /// Whether the whole box is support-interior.
    pub(super) fn is_full(&self) -> bool {
        !self.interior.contains(&false)
    }
}
