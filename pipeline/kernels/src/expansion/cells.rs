//! The terms of one block, in no order, by matrix products.
//!
//! The Newton polytope leaves most of each product zero, and the rest thinly spread. So a tile is
//! made of the rows, the lines and the vectors that count, and of no others.

use std::ops::Range;

use super::blocks::Spans;
use super::frame::SHARED;
use super::layout::Expansion;
use super::matrix::{Group, Side};
use crate::vector::{BAND, Harvest, Isa, PANEL, Pair, Tile, prefetch};

/// A group of the narrow side's part of one matrix product.
struct Product<'a> {
    rows: &'a Group<'a>,
    pairs: Range<usize>,
    /// The code of the shared monomial.
    code: u64,
}

/// The room to multiply in. One side of a block is the *wide* one, and lies along the vectors. The
/// other is the *narrow* one, and has the rows.
#[derive(Default)]
pub(super) struct Cells {
    /// For each group of the narrow side and each line, its half of a pair.
    halves: Vec<[u32; 2]>,
    /// The pairs of all products with one degree on the wide side, which have its lines for
    /// places. For each product, the set of those lines.
    pairs: Vec<Pair>,
    sets: Vec<u64>,
    /// For each line, what completes its pairs in the group at hand.
    completions: Vec<Pair>,
    /// The pairs of one product: all, those that count in that group, and those of a tile.
    lists: [Vec<Pair>; 3],
}

impl Cells {
    /// Adds the terms of one plane to `out`. Those that differ on only one axis come in order.
    #[inline(always)]
    pub fn multiply(
        &mut self,
        expansion: &Expansion,
        spans: &Spans,
        plane: usize,
        out: &mut Harvest,
    ) {
        let size = |side: usize| spans[side].iter().map(Range::len).sum::<usize>();
        // Along the last variables, a row's terms come in runs that need no sorting.
        let last = expansion.frame.axes.last().filter(|&&it| it != SHARED && size(it) >= 8 * PANEL);
        let wide = last.copied().unwrap_or(usize::from(size(1) >= size(0)));
        let (narrow, side) = (1 - wide, &*expansion.sides[wide]);
        let down = self.rows(&expansion.sides[narrow], &spans[narrow]);
        let mut products = Vec::new();
        for (e, span) in spans[wide].iter().enumerate().filter(|(_, span)| !span.is_empty()) {
            let (words, mut end) = (side.matrices[e].words(), 0);
            let mut occupied = vec![0; words];
            for group in side.groups(e, span) {
                occupied.iter_mut().zip(group.lines).for_each(|(all, own)| *all |= own);
            }
            products.clear();
            self.sets.clear();
            for (d, rows, halves) in &down {
                let degrees = if wide == 1 { [*d, e] } else { [e, *d] };
                for shared in expansion.between(spans, degrees) {
                    let (all, start) = (expansion.pairs(shared, degrees[0], plane), end);
                    self.pairs.resize(self.pairs.len().max(end + all.len()), Pair::default());
                    for lines in all {
                        let [set, slot] = self.halves[halves + lines[narrow] as usize];
                        let line = lines[wide];
                        self.pairs[end] = Pair::new([set, 0], [slot, line]);
                        let is_there = occupied[line as usize / 64] >> (line % 64) & 1 == 1;
                        end += usize::from(is_there & (set != 0));
                    }
                    if end > start {
                        let (set, code) = (self.sets.len(), expansion.shared.codes[shared]);
                        self.sets.resize(set + words, 0);
                        for [_, line] in self.pairs[start..end].iter().map(|pair| pair.places()) {
                            self.sets[set + line / 64] |= 1 << (line % 64);
                        }
                        products.push(Product { rows, pairs: start..end, code });
                    }
                }
            }
            if !products.is_empty() {
                self.sweep(&products, side.groups(e, span), words, out);
            }
        }
    }

    /// The groups of the narrow side, each with its degree and its start in `halves`.
    fn rows<'a>(
        &mut self,
        side: &'a Side,
        spans: &[Range<usize>],
    ) -> Vec<(usize, Group<'a>, usize)> {
        self.halves.clear();
        let mut rows = Vec::new();
        for (degree, span) in spans.iter().enumerate().filter(|(_, span)| !span.is_empty()) {
            for group in side.groups(degree, span) {
                let start = self.halves.len();
                self.halves.resize(start + side.matrices[degree].lines, [0; 2]);
                group.each(|line, half| self.halves[start + line] = half);
                rows.push((degree, group, start));
            }
        }
        rows
    }

    /// Multiplies out some products, a group of columns at a time, which so is loaded once.
    #[inline(always)]
    fn sweep<'a>(
        &mut self,
        products: &[Product],
        groups: impl Iterator<Item = Group<'a>>,
        words: usize,
        out: &mut Harvest,
    ) {
        let (isa, mut needed) = (Isa::best(), vec![0; words]);
        for set in self.sets.chunks_exact(words) {
            needed.iter_mut().zip(set).for_each(|(all, own)| *all |= own);
        }
        // Each line of the wide side is in one pair of a product at most.
        self.lists.iter_mut().for_each(|list| list.resize(64 * words + 4, Pair::default()));
        let [all, common, tile] = &mut self.lists;
        for columns in groups {
            self.completions.clear();
            self.completions.resize(64 * words, Pair::default());
            columns.each(|line, [set, slot]| {
                self.completions[line] = Pair::new([0, set], [0, slot ^ line as u32]);
                if needed[line / 64] >> (line % 64) & 1 == 1 {
                    prefetch(&columns.panels[slot as usize].0);
                }
            });
            for (product, set) in products.iter().zip(self.sets.chunks_exact(words)) {
                if set.iter().zip(columns.lines).fold(0, |any, (a, b)| any | a & b) == 0 {
                    continue;
                }
                let pairs = &self.pairs[product.pairs.clone()];
                for (whole, pair) in all.iter_mut().zip(pairs) {
                    *whole = pair.xor(self.completions[pair.places()[1]]);
                }
                let (common, [live, reach]) = isa.select(&all[..pairs.len()], [0, !0], common);
                let (mut rest, mut left) = (live, live.count_ones() as usize);
                while left > 0 {
                    let height = left.div_ceil(left.div_ceil(BAND));
                    let (mut rows, mut band) = ([0; BAND], rest);
                    for row in &mut rows[..height] {
                        (*row, rest) = (rest.trailing_zeros() as usize, rest & (rest - 1));
                    }
                    (band, left) = (band ^ rest, left - height);
                    let (pairs, [_, wanted]) = match band == live {
                        true => (common, [live, reach]),
                        false => isa.select(common, [band, 0], tile),
                    };
                    out.make_room((BAND + 2) * PANEL);
                    let tile = Tile {
                        pairs,
                        panels: [product.rows.panels, columns.panels],
                        codes: [product.rows.codes, columns.codes],
                        code: product.code,
                        rows: &rows[..height],
                        columns: wanted,
                    };
                    isa.multiply(&tile, out);
                }
            }
        }
    }
}
