//! Consecutive terms of an expansion that are few enough to be computed at once.

use std::ops::{Range, RangeInclusive};

use super::frame::SHARED;
use super::layout::Expansion;
use crate::vector::LOW_BITS;

/// The most cells of a block. Larger ones multiply no faster, and leave the cache.
pub const MOST_CELLS: usize = 1 << 22;

/// The bytes that a thread may need for each cell, if none is zero.
pub const CELL_BYTES: usize = 40;

const _: () = assert!(MOST_CELLS < 1 << LOW_BITS);

/// The terms that share some first exponents, and have the next in a range.
#[derive(Clone, Debug)]
pub struct Block {
    pub(super) fixed: Vec<u32>,
    next: RangeInclusive<u32>,
    /// The entries of its matrix products: a bound on its terms, and mostly many times as large.
    cells: usize,
}

/// For each axis and degree, the positions within a block.
pub(super) type Spans = [Vec<Range<usize>>; 3];

impl Expansion {
    /// A measure of the work for the terms that begin with `prefix`.
    pub fn weight(&self, prefix: &[u32]) -> u64 {
        self.beginning(prefix).cells as u64
    }

    fn beginning(&self, prefix: &[u32]) -> Block {
        match prefix.split_last() {
            Some((&last, fixed)) => self.block(fixed.to_vec(), last..=last),
            None => self.block(Vec::new(), 0..=self.frame.bounds[0]),
        }
    }

    fn block(&self, mut fixed: Vec<u32>, mut next: RangeInclusive<u32>) -> Block {
        let following = self.frame.bounds.get(fixed.len() + 1);
        if let Some(&bound) = following.filter(|_| next.start() == next.end()) {
            fixed.push(*next.start());
            next = 0..=bound;
        }
        let mut block = Block { fixed, next, cells: 0 };
        let spans = self.spans(&block);
        for (d, rows) in spans[0].iter().enumerate().filter(|(_, span)| !span.is_empty()) {
            for (e, columns) in spans[1].iter().enumerate().filter(|(_, span)| !span.is_empty()) {
                let products = self.between(&spans, [d, e]).len() * self.planes;
                block.cells = block.cells.saturating_add(rows.len() * columns.len() * products);
            }
        }
        block
    }

    /// The blocks, in order, of the terms that begin with `prefix`. They are cut until they are
    /// small enough, or single terms, and their codes hold all exponents that vary.
    pub fn blocks(&self, prefix: &[u32], most_cells: usize) -> impl Iterator<Item = Block> {
        let (mut stack, most_cells) = (vec![self.beginning(prefix)], most_cells.min(MOST_CELLS));
        std::iter::from_fn(move || {
            loop {
                let block = stack.pop()?;
                let depth = block.fixed.len();
                let is_coded = depth >= self.frame.coding.first;
                if block.cells == 0 {
                    continue;
                } else if is_coded && block.cells <= most_cells
                    || depth + 1 == self.frame.bounds.len()
                {
                    return Some(block);
                }
                // Neighbours stay together while they fit, as larger matrices multiply faster.
                let (mut first, mut cells) = (*block.next.start(), 0usize);
                for e in block.next.clone() {
                    let own = self.block(block.fixed.clone(), e..=e).cells;
                    cells = cells.saturating_add(own);
                    if e > first && (cells > most_cells || !is_coded) {
                        stack.push(self.block(block.fixed.clone(), first..=e - 1));
                        (first, cells) = (e, own);
                    }
                }
                stack.push(self.block(block.fixed, first..=*block.next.end()));
            }
        })
    }

    pub(super) fn spans(&self, block: &Block) -> Spans {
        [0, 1, SHARED].map(|axis| self.axis(axis).spans(&block.fixed, &block.next))
    }

    /// The positions of the shared monomials that go with a degree on each side.
    pub(super) fn between(&self, spans: &Spans, [d, e]: [usize; 2]) -> Range<usize> {
        let rest = (self.frame.degree as usize).checked_sub(d + e);
        rest.and_then(|rest| spans[SHARED].get(rest)).cloned().unwrap_or(0..0)
    }
}
