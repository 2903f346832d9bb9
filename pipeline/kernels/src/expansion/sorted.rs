//! The terms of a block, in order. Only the runs that are in order already get sorted, as words.

use std::ops::Range;

use dashu_int::UBig;
use dashu_int::ops::{Gcd, UnsignedAbs};

use super::blocks::{Block, MOST_CELLS};
use super::cells::Cells;
use super::layout::Expansion;
use crate::vector::{Field, Harvest, Isa, LOW_BITS, prefetch};
use crate::{Attempt, Budget, Integer};

/// The most bits that one pass sorts by: more buckets would not stay in the cache.
const DIGIT_BITS: u32 = 15;

/// The terms of a chunk: few enough for the nearest cache.
const CHUNK: usize = 512;

/// A run is copied so many terms at a time, and is asked for so many runs ahead.
const COPY: usize = 16;
const AHEAD: usize = 12;

/// A block's terms, and the room to compute them in.
#[derive(Default)]
pub(super) struct Sorted {
    cells: Cells,
    terms: Harvest,
    /// Where the terms of each plane end, and where each run starts.
    ends: Vec<usize>,
    starts: Vec<u32>,
    /// For each run, the bits that it is sorted by, above its number.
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
            Isa::best().run(
                #[inline(always)]
                || self.cells.multiply(expansion, &spans, plane, &mut self.terms),
            );
            self.ends.push(self.terms.len());
        }
        // Terms that differ only in the last variables, all of one axis, are in order already.
        let axes = &expansion.frame.axes;
        let tail = axes.iter().rev().take_while(|&axis| Some(axis) == axes.last()).count();
        let end = axes.len() - if expansion.planes == 1 { tail } else { 1 };
        let bits = expansion.frame.coding.bits(block.fixed.len()..end);
        Isa::best().run(
            #[inline(always)]
            || self.sort(bits),
        );
    }

    /// A stable sort, descending in some bits of the codes.
    #[inline(always)]
    fn sort(&mut self, bits: Range<u32>) {
        let Self { terms, starts, runs, spare, counts, .. } = self;
        let codes = &terms.codes[..terms.len()];
        let mask = ((1u64 << bits.len()) - 1) << bits.start;
        starts.resize(starts.len().max(codes.len() + 1), 0);
        starts[0] = 0;
        let mut count = codes.len().min(1);
        for first in (1..codes.len()).step_by(32) {
            // The spare room of a harvest lets this look past its end.
            let (window, mut changes) = (&terms.codes[first - 1..][..33], 0u32);
            for k in 0..32 {
                changes |= u32::from((window[k] ^ window[k + 1]) & mask != 0) << k;
            }
            changes &= u32::MAX >> (first + 32).saturating_sub(codes.len());
            while changes != 0 {
                starts[count] = first as u32 + changes.trailing_zeros();
                (count, changes) = (count + 1, changes & (changes - 1));
            }
        }
        starts[count] = codes.len() as u32;
        runs.clear();
        let run = |(&start, number)| codes[start as usize] & mask | number;
        runs.extend(starts[..count].iter().zip(0u64..).map(run));
        if count < 2 {
            return;
        }
        spare.resize(count, 0);
        let passes = (bits.len() as u32).div_ceil(count.ilog2().clamp(4, DIGIT_BITS));
        let width = (bits.len() as u32).div_ceil(passes);
        for shift in bits.step_by(width as usize) {
            distribute(runs, Field { shift, width }, counts, spare);
            std::mem::swap(runs, spare);
        }
    }

    #[inline(always)]
    fn run(&self, run: u64) -> Range<usize> {
        let number = run as usize % (1 << LOW_BITS);
        self.starts[number] as usize..self.starts[number + 1] as usize
    }

    /// Shows the codes and coefficients of an expansion with one plane, a few at a time.
    #[inline(always)]
    pub fn chunks(&self, mut visit: impl FnMut(&[u64], &mut [f64])) {
        let (mut codes, mut values, mut length) = ([0; CHUNK + COPY], [0.0; CHUNK + COPY], 0);
        for (k, &run) in self.runs.iter().enumerate() {
            if let Some(&later) = self.runs.get(k + AHEAD) {
                let start = self.run(later).start;
                prefetch(&self.terms.codes[start..][..COPY + 1]);
                prefetch(&self.terms.values[start..][..COPY + 1]);
            }
            let Range { mut start, end } = self.run(run);
            while start < end {
                // The spare room of a harvest lets a run be copied past its end.
                codes[length..][..COPY].copy_from_slice(&self.terms.codes[start..][..COPY]);
                values[length..][..COPY].copy_from_slice(&self.terms.values[start..][..COPY]);
                (start, length) = (start + COPY, length + COPY.min(end - start));
                if length >= CHUNK {
                    visit(&codes[..CHUNK], &mut values[..CHUNK]);
                    codes.copy_within(CHUNK.., 0);
                    values.copy_within(CHUNK.., 0);
                    length -= CHUNK;
                }
            }
        }
        visit(&codes[..length], &mut values[..length]);
    }

    /// The codes and coefficients, of any size, with the planes added up.
    pub fn whole(&self, expansion: &Expansion) -> impl Iterator<Item = (u64, Integer)> {
        let part = |term: usize| {
            let shift = self.ends.partition_point(|&end| end <= term) * expansion.limb_bits;
            (self.terms.codes[term], Integer::from(self.terms.values[term] as i64) << shift)
        };
        let mut parts = self.runs.iter().flat_map(|&run| self.run(run)).map(part).peekable();
        let sums = std::iter::from_fn(move || {
            let (code, mut sum) = parts.next()?;
            while let Some((_, part)) = parts.next_if(|part| part.0 == code) {
                sum += part;
            }
            Some((code, sum))
        });
        sums.filter(|(_, sum)| !sum.is_zero())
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
