//! The matrices of a batch of terms, the lines that are multiplied, and the bound that makes their
//! products exact.

use std::sync::Arc;

use super::axis::Axis;
use super::frame::{Frame, SHARED};
use super::matrix::{Map, Side};
use crate::{Attempt, Budget, Obstacle};

/// Doubles hold all integers up to 2⁵³. One bit is left for the rounding of the bound itself.
const EXACT_BITS: usize = 52;

/// A batch of a form, ready to give any of its terms.
pub struct Expansion {
    pub(super) frame: Arc<Frame>,
    pub(super) sides: [Arc<Side>; 2],
    pub(super) shared: Axis,
    /// By shared monomial, and then by the degree on the first axis and the plane.
    products: Vec<Vec<Product>>,
    /// A coefficient is the sum of its planes, each shifted by this many bits more.
    pub(super) limb_bits: usize,
    pub(super) planes: usize,
}

/// One product of matrices.
#[derive(Clone, Default)]
struct Product {
    /// The lines to multiply.
    pairs: Vec<[u32; 2]>,
    /// A bound on every partial sum, if the strands are not cut into limbs.
    bound: f64,
}

impl Expansion {
    pub(super) fn new(
        frame: &Arc<Frame>,
        sides: [Arc<Side>; 2],
        limb_bits: Option<usize>,
        budget: &Budget,
    ) -> Attempt<Self> {
        let (layout, variables) = (&frame.layouts[SHARED], &frame.variables[SHARED]);
        let fixed = &variables[..variables.partition_point(|&v| v < frame.prefix.len())];
        let is_wanted = |key| fixed.iter().all(|&v| layout.exponent(key, v) == frame.prefix[v]);
        let limbs = |side: &Side| side.strands.iter().flatten().map(|it| it.limbs).max();
        let planes = sides.iter().map(|side| limbs(side).unwrap_or(1)).sum::<usize>() - 1;
        let mut by_shared: Map<Vec<Product>> = Map::default();
        for (left, right) in sides[0].strands.iter().zip(&sides[1].strands) {
            for a in left {
                budget.checkpoint()?;
                let mut bytes = 0;
                for b in right.iter().filter(|b| is_wanted(a.shared + b.shared)) {
                    let products = by_shared.entry(a.shared + b.shared).or_insert_with(|| {
                        bytes += sides[0].axis.degrees() * planes * size_of::<Product>();
                        vec![Product::default(); sides[0].axis.degrees() * planes]
                    });
                    let products = &mut products[a.degree * planes..];
                    products[0].bound += a.largest * b.largest;
                    for i in 0..a.limbs {
                        for j in 0..b.limbs {
                            let pair = [a.first_line + i, b.first_line + j];
                            products[i + j].pairs.push(pair.map(|line| line as u32));
                        }
                    }
                    bytes += 16 * a.limbs * b.limbs;
                }
                budget.spend(bytes)?;
            }
        }
        let keys = by_shared.keys().copied().collect();
        let shared = Axis::new(keys, layout, variables, &frame.coding, budget)?;
        let products = shared.keys.iter().filter_map(|key| by_shared.remove(key)).collect();
        let (frame, limb_bits) = (frame.clone(), limb_bits.unwrap_or(0));
        Ok(Self { frame, sides, shared, products, limb_bits, planes })
    }

    /// For strands that are not cut: the length of limbs with which every partial sum is an integer
    /// that a double holds, so that no operation rounds. None, if that is so already.
    pub(super) fn limb_bits_needed(&self) -> Attempt<Option<usize>> {
        let each = || self.products.iter().flatten();
        if each().all(|product| product.bound < (1u64 << EXACT_BITS) as f64) {
            return Ok(None);
        }
        let longest = each().map(|product| product.pairs.len()).max().unwrap_or(0);
        let length = |side: &Arc<Side>| side.strands.iter().flatten().map(|it| it.bits).max();
        let shorter = self.sides.iter().filter_map(length).min().unwrap_or(1);
        let is_exact =
            |&bits: &usize| longest * shorter.div_ceil(bits) <= 1 << (EXACT_BITS - 2 * bits);
        (1..=EXACT_BITS / 2).rev().find(is_exact).ok_or(Obstacle::Memory).map(Some)
    }

    pub(super) fn axis(&self, axis: usize) -> &Axis {
        self.sides.get(axis).map_or(&self.shared, |side| &side.axis)
    }

    /// The lines to multiply for a shared monomial, a degree on the first axis and a plane.
    pub(super) fn pairs(&self, shared: usize, degree: usize, plane: usize) -> &[[u32; 2]] {
        &self.products[shared][degree * self.planes + plane].pairs
    }
}
