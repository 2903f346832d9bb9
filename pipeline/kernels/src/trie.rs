//! An operand of a product, indexed by the exponents of its leading variables.

use std::ops::Range;

use crate::accumulator::{Grid, Run};
use crate::packed::{Layout, Packed};

/// The terms that agree in the leading variables down to some depth.
#[derive(Clone, Copy)]
struct Branch {
    exponent: u32,
    first_child: u32,
    first_term: u32,
}

pub(crate) struct Trie<'a, C> {
    /// The root, then a level for each leading variable. A sentinel ends each.
    levels: Vec<Vec<Branch>>,
    offsets: Vec<u32>,
    coefficients: &'a [C],
}

impl<'a, C> Trie<'a, C> {
    /// The polynomial must have a term, and fewer than 2³² of them.
    pub fn new(poly: &'a Packed<C>, layout: &Layout, leading: &[usize], grid: &Grid) -> Self {
        let keys = &poly.terms.keys;
        let mut levels = vec![Vec::new(); leading.len() + 1];
        let mut open = |depth: usize, key: u64, term: usize| {
            for depth in depth..levels.len() {
                let exponent = depth.checked_sub(1).map_or(0, |d| layout.exponent(key, leading[d]));
                let first_child = levels.get(depth + 1).map_or(0, Vec::len) as u32;
                levels[depth].push(Branch { exponent, first_child, first_term: term as u32 });
            }
        };
        open(0, keys[0], 0);
        let lowest = leading.last().map_or(u64::MAX, |&variable| layout.unit(variable));
        for (term, pair) in keys.windows(2).enumerate() {
            let change = pair[0] ^ pair[1];
            if change >= lowest {
                let agreeing = leading.iter().filter(|&&variable| change < layout.unit(variable));
                open(1 + agreeing.count(), pair[1], term + 1);
            }
        }
        open(0, 0, keys.len());
        let mut offsets = vec![0; keys.len()];
        for &(variable, stride) in
            grid.strides.iter().filter(|&&(variable, _)| poly.degrees[variable] > 0)
        {
            for (offset, &key) in offsets.iter_mut().zip(keys) {
                *offset += layout.exponent(key, variable) * stride;
            }
        }
        Self { levels, offsets, coefficients: &poly.terms.coefficients }
    }

    fn span(&self, depth: usize, branch: u32, start: impl Fn(&Branch) -> u32) -> Range<u32> {
        let both = &self.levels[depth][branch as usize..][..2];
        start(&both[0])..start(&both[1])
    }

    /// The branches one level down, each with its exponent, highest first.
    #[inline(always)]
    pub fn children(
        &self,
        depth: usize,
        branch: u32,
    ) -> impl Iterator<Item = (u32, usize)> + Clone {
        let span = self.span(depth, branch, |branch| branch.first_child);
        let children = &self.levels[depth + 1][span.start as usize..span.end as usize];
        span.zip(children.iter().map(|child| child.exponent as usize))
    }

    #[inline(always)]
    pub fn term_count(&self, depth: usize, branch: u32) -> u64 {
        self.span(depth, branch, |branch| branch.first_term).len() as u64
    }

    /// The terms of a branch on the last level.
    #[inline(always)]
    pub fn run(&self, branch: u32) -> Run<'_, C> {
        let span = self.span(self.levels.len() - 1, branch, |branch| branch.first_term);
        let span = span.start as usize..span.end as usize;
        (&self.offsets[span.clone()], &self.coefficients[span])
    }
}
