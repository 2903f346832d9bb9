//! The terms of a block, in order.

use std::ops::Range;

use dashu_int::UBig;
use dashu_int::ops::{Gcd, UnsignedAbs};

use super::blocks::{Block, MOST_CELLS};
use super::cells::Cells;
use super::layout::Expansion;
use crate::vector::{Field, Harvest, INDEX_BITS, index};
use crate::{Attempt, Budget, Integer};

/// The most bits that one pass sorts by: more buckets would not stay in the cache.
const DIGIT_BITS: u32 = 15;

/// A run is copied so many codes at a time. Most are shorter.
const COPY: usize = 16;

/// A block's terms, and the room to compute them in.
#[derive(Default)]
pub(super) struct Sorted {
    cells: Cells,
    pub terms: Harvest,
    /// Where the values of each plane end.
    ends: Vec<usize>,
    /// Where each run starts, and its bits with its number.
    starts: Vec<u32>,
    runs: Vec<u64>,
    spare: Vec<u64>,
    counts: Vec<u32>,
}

impl Sorted {
    pub fn compute(&mut self, expansion: &Expansion, block: &Block) {
        let spans = expansion.spans(block);
        self.terms.clear();
        self.ends.clear();
        for plane in 0..expansion.planes {
            self.cells.multiply(expansion, &spans, plane, &mut self.terms);
            self.ends.push(self.terms.len());
        }
        // Terms that differ only in the last variables, all of one axis, are in order already.
        let axes = &expansion.frame.axes;
        let tail = axes.iter().rev().take_while(|&axis| Some(axis) == axes.last()).count();
        let end = axes.len() - if expansion.planes == 1 { tail } else { 1 };
        self.sort(expansion.frame.coding.bits(block.fixed.len()..end));
    }

    /// A stable sort, descending in some bits of the codes. It moves whole runs of terms that agree
    /// in those.
    fn sort(&mut self, bits: Range<u32>) {
        let length = self.terms.len();
        if length < 2 || bits.is_empty() {
            return;
        }
        let Self { terms, starts, runs, spare, counts, .. } = self;
        // The room for one more tile lets a run be copied past its end.
        let room = terms.codes.len();
        for buffer in [&mut *runs, &mut *spare] {
            buffer.resize(room, 0);
        }
        starts.resize(room, 0);
        let (mask, mut previous, mut count) =
            (!0 >> (64 - bits.len()) << bits.start, !terms.codes[0], 0);
        for (start, &code) in (0..).zip(&terms.codes[..length]) {
            starts[count] = start;
            count += usize::from((code ^ previous) & mask != 0);
            previous = code;
        }
        starts[count] = length as u32;
        for ((run, &start), number) in runs.iter_mut().zip(&starts[..count]).zip(0..) {
            *run = terms.codes[start as usize] & mask | number;
        }
        let passes = (bits.len() as u32).div_ceil(count.ilog2().clamp(4, DIGIT_BITS));
        let width = (bits.len() as u32).div_ceil(passes);
        for shift in bits.step_by(width as usize) {
            distribute(&runs[..count], Field { shift, width }, counts, &mut spare[..count]);
            std::mem::swap(runs, spare);
        }
        let mut end = 0;
        for &run in &runs[..count] {
            let [from, to] = [0, 1].map(|k| starts[index(run) + k] as usize);
            for offset in (0..to - from).step_by(COPY) {
                spare[end + offset..][..COPY]
                    .copy_from_slice(&terms.codes[from + offset..][..COPY]);
            }
            end += to - from;
        }
        std::mem::swap(&mut terms.codes, spare);
    }

    /// The codes and coefficients, of any size, with the planes added up.
    pub fn whole(&self, expansion: &Expansion) -> impl Iterator<Item = (u64, Integer)> {
        let part = |&code: &u64| {
            let plane = self.ends.partition_point(|&end| end <= index(code));
            Integer::from(self.terms.values[index(code)] as i64) << (plane * expansion.limb_bits)
        };
        let terms =
            self.terms.codes[..self.terms.len()].chunk_by(|a, b| (a ^ b) >> INDEX_BITS == 0);
        let sums = terms.map(move |parts| (parts[0], parts.iter().map(part).sum::<Integer>()));
        sums.filter(|(_, coefficient)| !coefficient.is_zero())
    }
}

/// One pass of a radix sort: stable, and descending in a field.
fn distribute(from: &[u64], field: Field, counts: &mut Vec<u32>, to: &mut [u64]) {
    counts.clear();
    counts.resize(1 << field.width, 0);
    let (counts, digit) =
        (&mut counts[..], |word: u64| (word >> field.shift & field.most()) as usize);
    from.iter().for_each(|&word| counts[digit(word)] += 1);
    counts.iter_mut().rfold(0, |start, count| start + std::mem::replace(count, start));
    for &word in from {
        let next = &mut counts[digit(word)];
        to[*next as usize] = word;
        *next += 1;
    }
}

/// Takes the coefficients of the terms that begin with `prefix` into `content`, which starts at 0.
/// It becomes their greatest common divisor, with the sign of the first. Says whether that is final.
pub fn refine_content(
    content: &mut Integer,
    expansion: &Expansion,
    prefix: &[u32],
    budget: &Budget,
) -> Attempt<bool> {
    let mut sorted = Sorted::default();
    // Mostly the first few terms settle it.
    for block in expansion.blocks(prefix, MOST_CELLS / 64) {
        budget.checkpoint()?;
        sorted.compute(expansion, &block);
        for (_, coefficient) in sorted.whole(expansion) {
            let sign = if content.is_zero() { coefficient.sign() } else { content.sign() };
            *content = Integer::from_parts(sign, (&*content).gcd(coefficient));
            if (&*content).unsigned_abs() == UBig::ONE {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
