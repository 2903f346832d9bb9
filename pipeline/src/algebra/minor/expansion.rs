//! Expansion by minors, for many parameters: a minor is only ever multiplied by an entry.
//!
//! Level k has the minors of the first k columns. The isolated column would come last, so the last
//! level holds its cofactors.

use rayon::prelude::*;

use super::packed::{Packing, Terms};
use super::square::{Solution, Square, slowdown};
use crate::algebra::{Poly, Ring};
use crate::base::Result;

/// A minor, in one of two forms. The other is left empty.
struct Minor {
    /// Its rows, as bits.
    rows: u64,
    packed: Terms,
    plain: Poly,
}

impl Minor {
    fn terms(&self) -> f64 {
        (self.packed.len() + self.plain.term_count()) as f64
    }
}

/// What the next level and the last are expected to take.
#[derive(Clone, Copy, Default)]
pub(super) struct Forecast {
    /// The time of the next level, in nanoseconds.
    pub cost: f64,
    /// The memory of this level and the next.
    pub bytes: f64,
    /// The terms of a minor of the last level.
    pub final_terms: f64,
    products: f64,
}

pub(super) struct Expansion {
    square: Square,
    packing: Option<Packing>,
    /// The columns still to come, the next one last.
    pending: Vec<usize>,
    level: Vec<Minor>,
    /// The terms of the longest minor of each level so far.
    longest: Vec<f64>,
    pub forecast: Forecast,
}

fn support(column: &[Poly]) -> u64 {
    column.iter().rev().fold(0, |rows, entry| rows << 1 | u64::from(!entry.is_zero()))
}

/// An order of the columns that keeps few rows begun and unfinished, since the minors of a level
/// differ in those alone; and how many transpositions lead to it.
fn column_order(columns: &[Vec<Poly>]) -> (Vec<usize>, usize) {
    let supports: Vec<_> = columns.iter().map(|column| support(column)).collect();
    let mut left: Vec<_> = (0..columns.len()).collect();
    let (mut order, mut begun, mut transpositions) = (Vec::new(), 0, 0);
    while let Some(at) = (0..left.len()).min_by_key(|&at| {
        let k = left[at];
        let later = left.iter().filter(|&&l| l != k).fold(0, |rows, &l| rows | supports[l]);
        let terms: usize = columns[k].iter().map(Poly::term_count).sum();
        ((begun | supports[k]).count_ones() + later.count_ones(), terms)
    }) {
        begun |= supports[left[at]];
        transpositions += at;
        order.insert(0, left.remove(at));
    }
    (order, transpositions)
}

impl Expansion {
    /// `None` if there are more rows than bits.
    pub fn new(ring: Ring, square: &Square) -> Option<Self> {
        if square.order() >= u64::BITS as usize {
            return None;
        }
        let (pending, transpositions) = column_order(square.plain());
        let sign = if transpositions % 2 == 0 { 1 } else { -1 };
        let sign = ring.reduce(&Poly::constant(square.variables, sign));
        let packing = Packing::new(ring, square);
        let level = vec![match &packing {
            Some(packing) => Minor { rows: 0, packed: packing.pack(&sign), plain: Poly::zero(0) },
            None => Minor { rows: 0, packed: Vec::new(), plain: sign },
        }];
        let (square, longest, forecast) = (square.clone(), vec![1.0], Forecast::default());
        let mut expansion = Self { square, packing, pending, level, longest, forecast };
        expansion.look_ahead(ring);
        Some(expansion)
    }

    /// How many levels are still to come.
    pub fn remaining(&self) -> usize {
        self.pending.len()
    }

    /// Calls `visit` with the place of a minor and a row, for each product of the next level.
    fn for_each_product(&self, visit: &mut dyn FnMut(usize, usize)) {
        let Some((&next, later)) = self.pending.split_last() else { return };
        let columns = &self.square.columns;
        let all = (1 << self.square.order()) - 1;
        let finished = later.iter().fold(all, |rows, &k| rows & !support(&columns[k]));
        let candidates = support(&columns[next]);
        for (place, minor) in self.level.iter().enumerate() {
            let mut rows = candidates & !minor.rows;
            while rows != 0 {
                let row = rows.trailing_zeros() as usize;
                // A row with no entry to come must be in by now, unless it is the cofactor's own.
                let missing = finished & !(minor.rows | 1 << row);
                if missing.count_ones() <= u32::from(self.square.weighted) {
                    visit(place, row);
                }
                rows &= rows - 1;
            }
        }
    }

    fn look_ahead(&mut self, ring: Ring) {
        let Some(&next) = self.pending.last() else { return };
        let (mut pairs, mut products) = (0.0, 0.0);
        self.for_each_product(&mut |place, row| {
            pairs += 1.0;
            products +=
                self.level[place].terms() * self.square.columns[next][row].term_count() as f64;
        });
        let terms: f64 = self.level.iter().map(Minor::terms).sum();
        let bits = self.square.bits() * self.longest.len() as u64;
        let (each_pair, each_product, each_term) = match self.packing {
            Some(_) => (200.0, 15.0, 48.0),
            None => {
                (3000.0, 60.0 * slowdown(ring, bits), ring.term_bytes(self.square.variables, bits))
            }
        };
        let expected = products * (terms / self.forecast.products.max(1.0)).min(1.0);
        // Like the points of a dilated polytope, the terms grow by about 1 + a/k at level k.
        let done = self.longest.len() - 1;
        let span = done.min(2);
        let ratio = (self.longest[done] / self.longest[done - span]).powf(1.0 / span.max(1) as f64);
        let ratio = ratio.min(self.longest[done] / self.longest[done.saturating_sub(1)]).max(1.0);
        let later = (done + 1..=done + self.remaining()).map(|k| k as f64);
        let growth: f64 = later.map(|k| 1.0 + (ratio - 1.0) * done as f64 / k).product();
        self.forecast = Forecast {
            cost: each_pair * pairs + each_product * products,
            bytes: each_term * (terms + expected) + 128.0 * pairs,
            final_terms: self.longest[done] * growth,
            products,
        };
    }

    /// Computes the next level.
    pub fn advance(&mut self, ring: Ring) -> Result<()> {
        let mut products = Vec::new();
        self.for_each_product(&mut |place, row| {
            products.push([(self.level[place].rows | 1 << row) as usize, place, row]);
        });
        products.sort_unstable();
        let Some(next) = self.pending.pop() else { return Ok(()) };
        let column = &self.square.columns[next];
        let pack = |packing: &Packing| column.iter().map(|f| packing.pack(f)).collect();
        let packed: Vec<_> = self.packing.as_ref().map(pack).unwrap_or_default();
        let minor = |group: &&[[usize; 3]]| -> Result<Minor> {
            ring.cx.checkpoint()?;
            let rows = group[0][0] as u64;
            let parts = group.iter().map(|&[_, place, row]| {
                (row, &self.level[place], (rows >> row).count_ones().is_multiple_of(2))
            });
            let (mut terms, mut plain) = (Vec::new(), Poly::zero(self.square.variables));
            if let Some(packing) = &self.packing {
                let parts = parts.map(|(row, minor, odd)| (&packed[row], &minor.packed, odd));
                terms = packing.sum(ring.cx, &parts.collect::<Vec<_>>())?;
            } else {
                for (row, minor, odd) in parts {
                    let product = ring.multiply(&column[row], &minor.plain)?;
                    plain =
                        if odd { ring.sub(&plain, &product) } else { ring.add(&plain, &product) };
                }
            }
            Ok(Minor { rows, packed: terms, plain })
        };
        let groups: Vec<_> = products.chunk_by(|a, b| a[0] == b[0]).collect();
        // The CAS has threads of its own.
        let level: Vec<_> = if self.packing.is_some() && self.forecast.cost > 1e6 {
            groups.par_iter().map(minor).collect()
        } else {
            groups.iter().map(minor).collect()
        };
        self.level = level.into_iter().collect::<Result<_>>()?;
        self.level.retain(|minor| minor.terms() > 0.0);
        self.longest.push(self.level.iter().map(Minor::terms).fold(1.0, f64::max));
        self.look_ahead(ring);
        Ok(())
    }

    /// Solves the matrix, once no level remains.
    pub fn finish(self, ring: Ring) -> Result<Solution> {
        let square = self.square;
        let mut minors = vec![Poly::zero(square.variables); square.outputs()];
        for Minor { rows, packed, plain } in self.level {
            let minor = self.packing.as_ref().map_or(plain, |packing| packing.unpack(packed));
            let row = if square.weighted { rows.trailing_ones() as usize } else { 0 };
            let odd = square.weighted && (row + square.order()).is_multiple_of(2);
            minors[row] = if odd { ring.neg(&minor) } else { minor };
        }
        square.finish(ring, minors)
    }
}
