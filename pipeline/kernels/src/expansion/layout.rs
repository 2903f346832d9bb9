//! The axes and matrices of a form, the lines that are multiplied, and the blocks of its terms.

use std::ops::Range;

use super::axis::{Axis, Node};
use super::form::Form;
use super::matrix::{Map, Matrix, Side, Strand};
use crate::packed::Layout;
use crate::summed::Summed;
use crate::{Attempt, Budget, Integer, Obstacle};

/// The index of the shared variables' axis, after those of the two sides.
pub(super) const SHARED: usize = 2;

/// Doubles hold all integers up to 2⁵³. One bit is left for the rounding of the bound itself.
const EXACT_BITS: usize = 52;

/// The most cells of a block. Most are zero and never touched, so the rest stays in the cache.
const CELLS: usize = 1 << 22;

/// A form, ready to give any of its terms.
pub struct Expansion {
    pub(super) axes: [Axis; 3],
    /// For each side, by degree.
    pub(super) matrices: [Vec<Matrix>; 2],
    /// By shared monomial, degree on the first axis and plane: the lines to multiply.
    pairs: Vec<Vec<[u32; 2]>>,
    /// The axis of each variable before the tail.
    pub(super) head: Vec<usize>,
    /// The axis of the variables in the tail.
    pub(super) last: usize,
    pub(super) degree: u32,
    /// A coefficient is the sum of its planes, each shifted by this many bits more.
    pub(super) limb_bits: usize,
    pub(super) planes: usize,
    pub(super) most_cells: usize,
}

/// The terms that share some first exponents, few enough to be computed at once.
#[derive(Clone)]
pub struct Block {
    pub(super) exponents: Vec<u32>,
    pub(super) nodes: [Node; 3],
}

/// For each axis and degree, the positions within a block.
pub(super) struct Spans {
    pub of: [Vec<Range<usize>>; 3],
    /// The side with more monomials, which lies along the vectors.
    pub wide: usize,
}

impl Expansion {
    /// Prepares the terms that begin with `prefix`, and no others.
    pub fn new(form: &Form, prefix: &[u32], budget: &Budget) -> Attempt<Self> {
        match Self::with::<i64>(form, prefix, budget) {
            Err(Obstacle::Coefficients) => Self::with::<Integer>(form, prefix, budget),
            other => other,
        }
    }

    fn with<C: Summed>(form: &Form, prefix: &[u32], budget: &Budget) -> Attempt<Self> {
        let (count, [large, small]) = (form.variables(), form.degrees());
        let axis_of = |v: usize| if small[v] == 0 { 0 } else { 1 + usize::from(large[v] > 0) };
        let variables: [Vec<_>; 3] =
            [0, 1, SHARED].map(|axis| (0..count).filter(|&v| axis_of(v) == axis).collect());
        let sums = (0..count).map(|v| if axis_of(v) == SHARED { large[v] + small[v] } else { 0 });
        let common = Layout::holding(&sums.collect::<Vec<_>>())?;
        let layouts = [Layout::holding(&large)?, Layout::holding(&small)?];

        // The tail: the last variables of one axis, as many as fit its text, and none of a slice.
        let (last, mut cut) = (axis_of(count - 1), count - 1);
        let width = |v: usize| (large[v] + small[v]).max(1).ilog10() + 2;
        while cut > 3 && axis_of(cut - 1) == last && (cut - 1..count).map(width).sum::<u32>() < 15 {
            cut -= 1;
        }

        let [a, b] = form.summands::<C>(&layouts, budget)?;
        let live = a.iter().zip(&b).find(|(a, b)| !a.terms.is_empty() && !b.terms.is_empty());
        let degree = live.map_or(0, |(a, b)| a.degree(&layouts[0]) + b.degree(&layouts[1]));
        let side = |k: usize, summands| {
            let (side, monomials) =
                Side::new(summands, [&layouts[k], &common], &variables[k], prefix, budget)?;
            Ok((side.axis(monomials, cut, budget)?, side))
        };
        let (a, b) = rayon::join(|| side(0, a), || side(1, b));
        let ((rows, mut a), (columns, mut b)) = (a?, b?);

        let fixed = &variables[SHARED][..variables[SHARED].partition_point(|&v| v < prefix.len())];
        let wanted = |key| fixed.iter().all(|&v| common.exponent(key, v) == prefix[v]);
        // For each shared monomial and degree: the sum of the products' sizes, and their number.
        let mut sums: Map<Vec<(f64, usize)>> = Map::default();
        meet(&a.strands, &b.strands, wanted, budget, |shared, a, b| {
            let sums = sums.entry(shared).or_insert_with(|| vec![(0.0, 0); rows.degrees()]);
            sums[a.degree].0 += a.largest * b.largest;
            sums[a.degree].1 += 1;
        })?;
        let limbs = |strands: &[Vec<Strand>], bits| {
            strands.iter().flatten().map(|strand| strand.limbs(bits)).max().unwrap_or(1)
        };
        let each = || sums.values().flatten();
        let longest = each().map(|sum| sum.1).max().unwrap_or(0);
        let is_exact = |&bits: &usize| {
            let products = longest * limbs(&a.strands, bits).min(limbs(&b.strands, bits));
            products <= 1 << (EXACT_BITS - 2 * bits)
        };
        // Every partial sum is an integer within the bound, so no operation rounds.
        let (limb_bits, [of_a, of_b]) = if each().all(|sum| sum.0 < (1u64 << EXACT_BITS) as f64) {
            (EXACT_BITS + 1, [1, 1])
        } else {
            let bits = (1..=EXACT_BITS / 2).rev().find(is_exact).ok_or(Obstacle::Memory)?;
            (bits, [limbs(&a.strands, bits), limbs(&b.strands, bits)])
        };
        let planes = of_a + of_b - 1;
        let lists = sums.len() * rows.degrees() * planes;
        let total: usize = each().map(|sum| sum.1).sum();
        budget.spend(lists * size_of::<Vec<u8>>() + total * of_a * of_b * 16)?;

        let parts = variables[SHARED].split_at(variables[SHARED].partition_point(|&v| v < cut));
        let shared = Axis::new(sums.into_keys().collect(), &common, parts.into(), budget)?;
        let matrices = rayon::join(
            || a.fill(&rows, limb_bits, budget),
            || b.fill(&columns, limb_bits, budget),
        );
        let matrices = [matrices.0?, matrices.1?];
        let positions: Map<usize> = shared.keys.iter().copied().zip(0..).collect();
        let mut pairs = vec![Vec::new(); lists];
        meet(&a.strands, &b.strands, wanted, budget, |shared, a, b| {
            let first = (positions[&shared] * rows.degrees() + a.degree) * planes;
            for i in 0..a.limbs(limb_bits) {
                for j in 0..b.limbs(limb_bits) {
                    pairs[first + i + j].push([(a.line + i) as u32, (b.line + j) as u32]);
                }
            }
        })?;
        let (axes, head) = ([rows, columns, shared], (0..cut).map(axis_of).collect());
        let most_cells = CELLS / planes;
        Ok(Self { axes, matrices, pairs, head, last, degree, limb_bits, planes, most_cells })
    }

    /// The bytes that one thread may need for a block and its text.
    pub const THREAD_BYTES: u64 = 10 * CELLS as u64;

    /// Makes the blocks smaller, for a caller that holds their text.
    pub fn with_small_blocks(self) -> Self {
        Self { most_cells: self.most_cells / 16, ..self }
    }

    pub(super) fn pairs(&self, shared: usize, degree: usize, plane: usize) -> &[[u32; 2]] {
        &self.pairs[(shared * self.axes[0].degrees() + degree) * self.planes + plane]
    }

    /// Whether a term of the total degree can lie under these nodes.
    #[inline]
    pub(super) fn reaches(&self, [a, b, c]: [&Node; 3]) -> bool {
        (a.least + b.least + c.least..=a.most + b.most + c.most).contains(&self.degree)
    }

    /// The blocks, in order, of the terms that begin with up to three exponents.
    pub fn blocks<'a>(&'a self, prefix: &'a [u32]) -> impl Iterator<Item = Block> + 'a {
        assert!(prefix.len() <= self.head.len(), "the tail is not split");
        let root = Block { exponents: Vec::new(), nodes: self.axes.each_ref().map(|a| a.nodes[0]) };
        let mut stack = if self.pairs.is_empty() { Vec::new() } else { vec![root] };
        std::iter::from_fn(move || {
            loop {
                let block = stack.pop()?;
                let depth = block.exponents.len();
                if !self.reaches(block.nodes.each_ref()) {
                    continue;
                } else if depth == self.head.len()
                    || depth >= prefix.len() && self.cells(&block) <= self.most_cells
                {
                    return Some(block);
                }
                let axis = self.head[depth];
                for child in self.axes[axis].children(&block.nodes[axis]).iter().rev() {
                    if prefix.get(depth).is_none_or(|&wanted| wanted == child.exponent) {
                        let mut part = block.clone();
                        part.exponents.push(child.exponent);
                        part.nodes[axis] = *child;
                        stack.push(part);
                    }
                }
            }
        })
    }

    /// A measure of the work for the terms that begin with up to three exponents.
    pub fn weight(&self, prefix: &[u32]) -> u64 {
        let mut nodes = self.axes.each_ref().map(|axis| axis.nodes[0]);
        for (&axis, &wanted) in self.head.iter().zip(prefix) {
            let mut children = self.axes[axis].children(&nodes[axis]).iter();
            let Some(child) = children.find(|child| child.exponent == wanted) else { return 0 };
            nodes[axis] = *child;
        }
        self.cells(&Block { exponents: Vec::new(), nodes }) as u64
    }

    pub(super) fn spans(&self, block: &Block) -> Spans {
        let of: [Vec<_>; 3] = [0, 1, SHARED].map(|k| {
            (0..self.axes[k].degrees()).map(|d| self.axes[k].span(&block.nodes[k], d)).collect()
        });
        let size = |k: usize| of[k].iter().map(Range::len).sum::<usize>();
        Spans { wide: usize::from(size(1) >= size(0)), of }
    }

    /// The positions of the shared monomials that go with a degree on each side.
    pub(super) fn between(&self, spans: &Spans, [d, e]: [usize; 2]) -> Range<usize> {
        let rest = (self.degree as usize).checked_sub(d + e);
        let span = rest.and_then(|rest| spans.of[SHARED].get(rest)).cloned().unwrap_or(0..0);
        let is_used = |shared| (0..self.planes).any(|p| !self.pairs(shared, d, p).is_empty());
        if span.clone().any(is_used) { span } else { 0..0 }
    }

    fn cells(&self, block: &Block) -> usize {
        let spans = &self.spans(block);
        let lengths = |k: usize| {
            let length = move |(degree, span): (usize, &Range<usize>)| match k == spans.wide {
                true => self.axes[k].vectors(degree, span).len(),
                false => span.len(),
            };
            let each = spans.of[k].iter().enumerate().map(length);
            each.enumerate().filter(|&(_, length)| length > 0)
        };
        let each = lengths(0).flat_map(|(d, rows)| {
            lengths(1).map(move |(e, columns)| rows * columns * self.between(spans, [d, e]).len())
        });
        each.fold(0, usize::saturating_add)
    }
}

/// Visits each two strands of one summand whose shared monomials have a product that is wanted.
fn meet(
    a: &[Vec<Strand>],
    b: &[Vec<Strand>],
    wanted: impl Fn(u64) -> bool,
    budget: &Budget,
    mut visit: impl FnMut(u64, &Strand, &Strand),
) -> Attempt<()> {
    for (a, b) in a.iter().zip(b) {
        for a in a {
            budget.checkpoint()?;
            let sums = b.iter().map(|b| (a.shared + b.shared, b));
            sums.filter(|&(shared, _)| wanted(shared)).for_each(|(shared, b)| visit(shared, a, b));
        }
    }
    Ok(())
}
