//! The kernels for AVX2.

use std::arch::x86_64::*;

use super::{BAND, Harvest, LANES, Lines, PANEL, Pair, Summary, Tile, portable};
use crate::accumulator::{Accumulator, GROUP, Grid};
use crate::packed::Terms;

pub fn detected() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("fma")
        && is_x86_feature_detected!("lzcnt")
        && is_x86_feature_detected!("popcnt")
}

#[inline]
#[target_feature(enable = "avx2")]
fn load<T: Copy, const N: usize>(from: &[T; N]) -> __m256i {
    const { assert!(size_of::<[T; N]>() == 32) };
    // SAFETY: the array is one vector long, and is only ever of integers.
    unsafe { _mm256_loadu_si256(from.as_ptr().cast()) }
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub fn run(code: impl FnOnce()) {
    code();
}

/// For each set of four 64-bit lanes, the 32-bit lanes that bring it to the front.
static COMPRESS: [[u32; 8]; 16] = {
    let mut table = [[0; 8]; 16];
    let mut set = 0;
    while set < 16 {
        let (mut lane, mut filled) = (0, 0);
        while lane < 8 {
            if set >> (lane / 2) & 1 == 1 {
                table[set][filled] = lane;
                filled += 1;
            }
            lane += 1;
        }
        set += 1;
    }
    table
};

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub fn harvest(accumulator: &mut Accumulator<i64>, grid: &Grid, head: u64, out: &mut Terms<i64>) {
    let Accumulator { slots, marks, marked } = accumulator;
    let zero = _mm256_setzero_si256();
    let mut count = 0;
    for (index, line) in marks[..grid.groups().div_ceil(64)].iter_mut().enumerate() {
        let halves = line.0.as_chunks::<32>().0;
        let low = _mm256_movemask_epi8(_mm256_cmpgt_epi8(load(&halves[0]), zero)) as u32;
        let high = _mm256_movemask_epi8(_mm256_cmpgt_epi8(load(&halves[1]), zero)) as u32;
        let mut set = u64::from(low) | u64::from(high) << 32;
        line.0 = [0; 64];
        while set != 0 {
            marked[count] = (64 * index as u32 + set.trailing_zeros()) as u16;
            (set, count) = (set & (set - 1), count + 1);
        }
    }
    out.keys.reserve(count * GROUP);
    out.coefficients.reserve(count * GROUP);
    let mut length = out.len();
    assert_eq!(length, out.coefficients.len());
    for &group in &marked[..count] {
        let (row, columns) = grid.keys(group.into());
        let base = _mm256_set1_epi64x((head + row) as i64);
        let slots = slots[usize::from(group)].0.as_chunks_mut::<4>().0;
        for (slots, columns) in slots.iter_mut().zip(columns.as_chunks::<4>().0) {
            let values = load(slots);
            *slots = [0; 4];
            let live = 15
                & !_mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(values, zero)))
                    as usize;
            let order = load(&COMPRESS[live]);
            let keys = _mm256_permutevar8x32_epi32(_mm256_add_epi64(base, load(columns)), order);
            // SAFETY: each group has a whole group's room reserved, and advances by no more.
            unsafe {
                _mm256_storeu_si256(out.keys.as_mut_ptr().add(length).cast(), keys);
                _mm256_storeu_si256(
                    out.coefficients.as_mut_ptr().add(length).cast(),
                    _mm256_permutevar8x32_epi32(values, order),
                );
            }
            length += live.count_ones() as usize;
        }
    }
    // SAFETY: the stores above filled both vectors up to `length`.
    unsafe {
        out.keys.set_len(length);
        out.coefficients.set_len(length);
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub fn print(terms: &Terms<i64>, variables: usize, out: &mut [u8]) -> usize {
    let (nibble, mut template) = (_mm_set1_epi8(15), [*b" 0"; 16]);
    template[variables] = *b"\n\0";
    let template = load(&template);
    portable::print_with(&terms.keys, &terms.coefficients, out, |key, out| {
        // A nibble is 10 or more if it has the bit 8 and one of 4 and 2. That is rare.
        if key & (key << 1 | key << 2) & 0x8888_8888_8888_8888 != 0 {
            return portable::print_exponents(key, variables, out);
        }
        let bytes = _mm_cvtsi64_si128((key << (64 - 4 * variables)).swap_bytes() as i64);
        let digits = _mm_and_si128(_mm_unpacklo_epi8(_mm_srli_epi16::<4>(bytes), bytes), nibble);
        let line = _mm256_or_si256(_mm256_slli_epi16::<8>(_mm256_cvtepu8_epi16(digits)), template);
        // SAFETY: `out` is two vectors long.
        unsafe { _mm256_storeu_si256(out.as_mut_ptr().cast(), line) };
        2 * variables + 1
    })
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub fn pack(keys: &[u64], coefficients: &[i64], out: &mut [u8]) -> usize {
    portable::pack(keys, coefficients, out)
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub fn summarise(keys: &[u64]) -> Summary {
    let (fours, rest) = keys.as_chunks::<4>();
    let (mut low, mut high) = (_mm256_setzero_si256(), _mm256_setzero_si256());
    for four in fours {
        low = _mm256_max_epu8(low, _mm256_and_si256(load(four), _mm256_set1_epi8(0x0f)));
        high = _mm256_max_epu8(high, _mm256_and_si256(load(four), _mm256_set1_epi8(!0x0f)));
    }
    let mut tops = [0; 4];
    // SAFETY: the array is one vector long.
    unsafe { _mm256_storeu_si256(tops.as_mut_ptr().cast(), _mm256_or_si256(low, high)) };
    let mut summary = portable::summarise(&tops);
    summary.merge(&portable::summarise(rest));
    summary
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub fn lines(lines: &Lines, codes: &[u64], values: &[f64], out: &mut [u8]) -> (usize, u64) {
    portable::lines(lines, codes, values, out)
}

#[target_feature(enable = "avx2")]
pub fn select(pairs: &[Pair], wanted: u64, out: &mut [Pair]) -> (usize, u64) {
    portable::select(pairs, wanted, out)
}

#[target_feature(enable = "avx2,fma,popcnt")]
pub fn multiply(tile: &Tile, out: &mut Harvest) {
    let mut sums = [[_mm256_setzero_pd(); PANEL / 4]; BAND];
    for vector in tile.vectors() {
        macro_rules! heights {
            ($($rows:literal)*) => {
                match tile.rows.len() {
                    $($rows => band::<$rows>(tile, vector, &mut sums),)*
                    _ => unreachable!("a tile has up to six rows"),
                }
            };
        }
        heights!(1 2 3 4 5 6);
    }
    let (wanted, mut length) = (tile.columns, out.length);
    for (sums, &row) in sums.iter().zip(tile.rows) {
        let code = _mm256_set1_epi64x((tile.code + tile.codes[0][row]) as i64);
        for (k, (&sums, across)) in sums.iter().zip(tile.codes[1].as_chunks::<4>().0).enumerate() {
            let is_set = _mm256_cmp_pd::<_CMP_NEQ_OQ>(sums, _mm256_setzero_pd());
            let live = _mm256_movemask_pd(is_set) as usize & (wanted >> (4 * k)) as usize;
            let order = load(&COMPRESS[live]);
            let codes = _mm256_permutevar8x32_epi32(_mm256_add_epi64(code, load(across)), order);
            let values = _mm256_permutevar8x32_epi32(_mm256_castpd_si256(sums), order);
            let room = (&mut out.codes[length..length + 4], &mut out.values[length..length + 4]);
            // SAFETY: both slices are one vector long.
            unsafe {
                _mm256_storeu_si256(room.0.as_mut_ptr().cast(), codes);
                _mm256_storeu_si256(room.1.as_mut_ptr().cast(), values);
            }
            length += live.count_ones() as usize;
        }
    }
    out.length = length;
}

/// `R` rows of eight columns, summed in registers.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn band<const R: usize>(tile: &Tile, vector: usize, out: &mut [[__m256d; PANEL / 4]; BAND]) {
    let mut sums = [[_mm256_setzero_pd(); 2]; R];
    let rows: [usize; R] = std::array::from_fn(|r| tile.rows[r] % PANEL);
    for [i, j] in tile.pairs.iter().map(|pair| pair.places()) {
        let factors = &tile.panels[0][i].0;
        let panel = &tile.panels[1][j].0.as_chunks::<LANES>().0[vector];
        for (sums, row) in sums.iter_mut().zip(rows) {
            for (sum, entries) in sums.iter_mut().zip(panel.as_chunks::<4>().0) {
                // SAFETY: the chunk is one vector long.
                let entries = unsafe { _mm256_loadu_pd(entries.as_ptr()) };
                *sum = _mm256_fmadd_pd(_mm256_set1_pd(factors[row]), entries, *sum);
            }
        }
    }
    for (out, sums) in out.iter_mut().zip(sums) {
        out.as_chunks_mut::<2>().0[vector] = sums;
    }
}
