//! The coefficients of one block, by matrix products.

use std::ops::Range;

use super::layout::{Block, Expansion, SHARED};
use super::matrix::Matrix;
use crate::Integer;
use crate::vector::{BAND, Isa, LANES, PANEL, Tile};

/// The cells with a given degree on each axis: a box in each plane.
#[derive(Clone, Copy, Default)]
pub(super) struct Cuboid {
    /// Where the cell with the positions 0 would be, modulo the word.
    pub origin: usize,
    pub strides: [usize; 3],
    /// The cells in one plane; 0 if they are known to be zero, and are not stored.
    pub size: usize,
    start: usize,
}

/// A few rows of one matrix product.
struct Band {
    /// Where its lines are in `sets`, and their partners in `partners`.
    set: usize,
    partners: usize,
    first: u32,
    rows: usize,
    /// Its first cell.
    start: usize,
}

/// A block's coefficients, and the room to compute them in.
#[derive(Default)]
pub(super) struct Cells {
    /// A cell means something only if it is marked.
    pub values: Vec<f64>,
    /// A bit for each cell that is not zero, and a spare word.
    marks: Vec<u8>,
    /// By the degree on the first axis, and then on the second.
    pub cuboids: Vec<Cuboid>,
    /// The block's part of the lines of the narrow side.
    narrow: Vec<f64>,
    /// By degree and line: where in `narrow` it is, and the bands in which it is not zero.
    places: Vec<Vec<(u32, u64)>>,
    /// The bands of all products with one degree on the wide side.
    bands: Vec<Band>,
    /// For each band, the set of the wide side's lines that count.
    sets: Vec<u64>,
    /// For each product and line of the wide side, the place in `narrow` that multiplies it.
    partners: Vec<u32>,
    /// The lines of the product at hand, each with the bands in which it counts.
    lines: Vec<(usize, u64)>,
    pairs: Vec<[u32; 2]>,
}

/// The height of the bands that some rows are cut into.
fn height(rows: usize) -> usize {
    rows.div_ceil(rows.div_ceil(BAND))
}

/// The last bit stands for all later bands too.
fn band_bit(band: usize) -> u64 {
    1 << band.min(63)
}

impl Cells {
    pub fn multiply(&mut self, expansion: &Expansion, block: &Block) {
        let spans = expansion.spans(block);
        let (wide, narrow) = (spans.wide, 1 - spans.wide);
        self.gather(expansion, narrow, &spans.of[narrow]);
        self.marks.clear();
        self.cuboids.clear();
        self.cuboids.resize(spans.of[0].len() * spans.of[1].len(), Cuboid::default());
        let mut end = 0;
        for (e, span) in spans.of[wide].iter().enumerate().filter(|(_, span)| !span.is_empty()) {
            let (axis, matrix) = (&expansion.axes[wide], &expansion.matrices[wide][e]);
            let columns = axis.vectors(e, span);
            let (stride, mut occupied) = (columns.len(), vec![0; matrix.words()]);
            for group in columns.start / PANEL..columns.end.div_ceil(PANEL) {
                occupied.iter_mut().zip(matrix.group(group).1).for_each(|(all, own)| *all |= own);
            }
            self.bands.clear();
            self.sets.clear();
            self.partners.clear();
            for (d, rows) in spans.of[narrow].iter().enumerate().filter(|(_, s)| !s.is_empty()) {
                let degrees = if wide == 1 { [d, e] } else { [e, d] };
                let shared = expansion.between(&spans, degrees);
                let (start, bands, area) = (end, self.bands.len(), rows.len() * stride);
                for plane in 0..expansion.planes {
                    for position in shared.clone() {
                        let pairs = expansion.pairs(position, degrees[0], plane).iter();
                        let pairs =
                            pairs.map(|pair| [pair[narrow], pair[wide]].map(|k| k as usize));
                        let pairs = pairs.filter(|[_, j]| occupied[j / 64] >> (j % 64) & 1 == 1);
                        self.plan(matrix, pairs, d, rows.len(), end, stride);
                        end += area;
                    }
                }
                if self.bands.len() == bands {
                    end = start;
                    continue;
                }
                let mut strides = [1; 3];
                (strides[narrow], strides[SHARED]) = (stride, area);
                let first_column = axis.class(e).start + columns.start;
                let corner = first_column + rows.start * stride + shared.start * area;
                let (origin, size) = (start.wrapping_sub(corner), shared.len() * area);
                self.cuboids[degrees[0] * spans.of[1].len() + degrees[1]] =
                    Cuboid { origin, strides, size, start };
            }
            if self.values.len() < end {
                self.values.resize(end, 0.0);
            }
            self.marks.resize(end / LANES + 8, 0);
            self.sweep(matrix, columns);
        }
    }

    fn gather(&mut self, expansion: &Expansion, side: usize, spans: &[Range<usize>]) {
        self.narrow.clear();
        self.places.resize(spans.len(), Vec::new());
        for (degree, span) in spans.iter().enumerate().filter(|(_, span)| !span.is_empty()) {
            let (matrix, places) = (&expansion.matrices[side][degree], &mut self.places[degree]);
            let (from, height) =
                (span.start - expansion.axes[side].class(degree).start, height(span.len()));
            places.clear();
            for line in 0..matrix.lines {
                let start = self.narrow.len();
                for group in from / PANEL..(from + span.len()).div_ceil(PANEL) {
                    let (panels, occupied) = matrix.group(group);
                    if occupied[line / 64] >> (line % 64) & 1 == 1 {
                        let first = from.max(group * PANEL);
                        let count = (from + span.len()).min((group + 1) * PANEL) - first;
                        self.narrow.resize(start + span.len(), 0.0);
                        self.narrow[start + first - from..][..count]
                            .copy_from_slice(&panels[line].0[first % PANEL..][..count]);
                    }
                }
                let bands = self.narrow[start..].chunks(height).enumerate();
                let used = bands.filter(|(_, band)| band.iter().any(|&entry| entry != 0.0));
                places.push((start as u32, used.fold(0, |bits, (band, _)| bits | band_bit(band))));
            }
        }
    }

    /// Lists the bands of one product that may not be zero. `pairs` are lines of the narrow side,
    /// of this degree, and of `matrix`; each of the latter occurs once at most.
    fn plan(
        &mut self,
        matrix: &Matrix,
        pairs: impl Iterator<Item = [usize; 2]>,
        degree: usize,
        rows: usize,
        start: usize,
        stride: usize,
    ) {
        let (partners, mut used) = (self.partners.len(), 0);
        self.partners.resize(partners + matrix.lines, 0);
        self.lines.clear();
        for [i, j] in pairs {
            let (place, bands) = self.places[degree][i];
            if bands != 0 {
                self.partners[partners + j] = place;
                self.lines.push((j, bands));
                used |= bands;
            }
        }
        if used == 0 {
            return self.partners.truncate(partners);
        }
        let height = height(rows);
        for (band, first) in (0..rows).step_by(height).enumerate() {
            let (set, bit) = (self.sets.len(), band_bit(band));
            if used & bit != 0 {
                self.sets.resize(set + matrix.words(), 0);
                for &(line, bands) in &self.lines {
                    self.sets[set + line / 64] |= u64::from(bands & bit != 0) << (line % 64);
                }
                let (rows, start) = (height.min(rows - first), start + first * stride);
                self.bands.push(Band { set, partners, first: first as u32, rows, start });
            }
        }
    }

    /// Multiplies out the listed bands, a panel of columns at a time, which so is loaded once.
    fn sweep(&mut self, matrix: &Matrix, columns: Range<usize>) {
        let (isa, stride) = (Isa::best(), columns.len());
        self.pairs.resize(matrix.lines, [0; 2]);
        for group in columns.start / PANEL..columns.end.div_ceil(PANEL) {
            let ((panels, occupied), first) =
                (matrix.group(group), columns.start.max(group * PANEL));
            let vectors = first % PANEL / LANES..(columns.end - group * PANEL).min(PANEL) / LANES;
            for band in &self.bands {
                let (partners, pairs) = (&self.partners[band.partners..], &mut self.pairs[..]);
                let mut count = 0;
                for (word, (set, occupied)) in
                    self.sets[band.set..].iter().zip(occupied).enumerate()
                {
                    let mut both = set & occupied;
                    while both != 0 {
                        let line = 64 * word + both.trailing_zeros() as usize;
                        pairs[count] = [partners[line], line as u32];
                        (count, both) = (count + 1, both & (both - 1));
                    }
                }
                if count > 0 {
                    let (narrow, rows) = (&self.narrow[band.first as usize..], band.rows);
                    let (pairs, vectors) = (&pairs[..count], vectors.clone());
                    let cell = band.start + first - columns.start;
                    let tile = Tile { pairs, narrow, panels, rows, vectors, stride };
                    isa.multiply(&tile, &mut self.values[cell..], &mut self.marks[cell / LANES..]);
                }
            }
        }
    }

    /// The most cells whose marks [`marks`](Self::marks) gives.
    pub const MARKS: usize = 56;

    /// Which of `count` cells, `stride` apart, are not zero.
    #[inline(always)]
    pub fn marks(&self, first: usize, stride: usize, count: usize) -> u64 {
        if stride == 1 {
            let word = self.marks[first / 8..].first_chunk().copied().unwrap_or_default();
            return u64::from_le_bytes(word) >> (first % 8) & ((1 << count) - 1);
        }
        let mark = |cell: usize| u64::from(self.marks[cell / 8] >> (cell % 8) & 1);
        (0..count).fold(0, |marks, k| marks | mark(first + k * stride) << k)
    }

    /// The coefficient in a cell of the first plane.
    pub fn coefficient(&self, expansion: &Expansion, cuboid: &Cuboid, cell: usize) -> Integer {
        let value = |cell| if self.marks(cell, 1, 1) == 0 { 0 } else { self.values[cell] as i64 };
        let planes = (0..expansion.planes).rev().map(|plane| value(cell + plane * cuboid.size));
        let bits = expansion.limb_bits;
        if (expansion.planes - 1) * bits < 72 {
            return planes.fold(0, |high, plane| (high << bits) + i128::from(plane)).into();
        }
        planes.fold(Integer::ZERO, |high, plane| (high << bits) + plane)
    }

    /// All of them, in no order, with zeros and with some of the blocks beside this.
    pub fn coefficients(&self, expansion: &Expansion) -> impl Iterator<Item = Integer> {
        self.cuboids.iter().flat_map(move |cuboid| {
            let cells = cuboid.start..cuboid.start + cuboid.size;
            cells.map(move |cell| self.coefficient(expansion, cuboid, cell))
        })
    }
}
