//! The kernels for AVX-512 with the byte instructions (VBMI2): Ice Lake, Zen 4 and later.

use std::arch::x86_64::*;

use super::{LANES, Summary, Tile, portable};
use crate::accumulator::{Accumulator, GROUP, Grid};
use crate::packed::Terms;

pub fn detected() -> bool {
    super::avx2::detected()
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512cd")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("avx512vbmi2")
}

static IOTA: [u8; 64] = {
    let (mut lanes, mut lane) = ([0; 64], 0);
    while lane < 64 {
        (lanes[lane], lane) = (lane as u8, lane + 1);
    }
    lanes
};

#[inline]
#[target_feature(enable = "avx512f")]
fn load<T: Copy, const N: usize>(from: &[T; N]) -> __m512i {
    const { assert!(size_of::<[T; N]>() == 64) };
    // SAFETY: the array is one vector long, and is only ever of integers.
    unsafe { _mm512_loadu_si512(from.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store<T: Copy, const N: usize>(to: &mut [T; N], value: __m512i) {
    const { assert!(size_of::<[T; N]>() == 64) };
    // SAFETY: the array is one vector long, and is only ever of integers.
    unsafe { _mm512_storeu_si512(to.as_mut_ptr().cast(), value) }
}

#[target_feature(
    enable = "avx512f,avx512bw,avx512cd,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt"
)]
pub fn harvest(accumulator: &mut Accumulator<i64>, grid: &Grid, head: u64, out: &mut Terms<i64>) {
    let Accumulator { slots, marks, marked } = accumulator;
    // The marked groups are listed first, so that neither loop has a branch to mispredict.
    let (iota, mut count) = (load::<u8, 64>(&IOTA), 0);
    for (block, lines) in marks[..grid.groups().div_ceil(64)].chunks_mut(64).enumerate() {
        let mut touched = 0;
        for line in lines.iter().rev() {
            touched =
                2 * touched + u64::from(_mm512_test_epi64_mask(load(&line.0), load(&line.0)) != 0);
        }
        while touched != 0 {
            let index = touched.trailing_zeros() as usize;
            touched &= touched - 1;
            let line = load(&std::mem::replace(&mut lines[index].0, [0; 64]));
            let set = _mm512_test_epi8_mask(line, line);
            let (lanes, first) = (
                _mm512_mask_compress_epi8(line, set, iota),
                _mm512_set1_epi16((4096 * block + 64 * index) as i16),
            );
            let room = marked[count..][..64].as_chunks_mut::<32>().0;
            store(
                &mut room[0],
                _mm512_add_epi16(first, _mm512_cvtepu8_epi16(_mm512_castsi512_si256(lanes))),
            );
            store(
                &mut room[1],
                _mm512_add_epi16(
                    first,
                    _mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64::<1>(lanes)),
                ),
            );
            count += set.count_ones() as usize;
        }
    }
    out.keys.reserve(count * GROUP);
    out.coefficients.reserve(count * GROUP);
    let (keys, coefficients, mut length) =
        (out.keys.as_mut_ptr(), out.coefficients.as_mut_ptr(), out.len());
    assert_eq!(length, out.coefficients.len());
    for &group in &marked[..count] {
        let (row, columns) = grid.keys(group.into());
        let values = load(&slots[usize::from(group)].0);
        slots[usize::from(group)].0 = [0; GROUP];
        let live = _mm512_test_epi64_mask(values, values);
        let all_keys = _mm512_add_epi64(_mm512_set1_epi64((head + row) as i64), load(columns));
        // SAFETY: each group has a whole group's room reserved, and advances by no more.
        unsafe {
            _mm512_storeu_si512(
                keys.add(length).cast(),
                _mm512_maskz_compress_epi64(live, all_keys),
            );
            _mm512_storeu_si512(
                coefficients.add(length).cast(),
                _mm512_maskz_compress_epi64(live, values),
            );
        }
        length += live.count_ones() as usize;
    }
    // SAFETY: the stores above filled both vectors up to `length`.
    unsafe {
        out.keys.set_len(length);
        out.coefficients.set_len(length);
    }
}

/// The decimal texts of eight non-zero numbers below 10⁷ in size, a word each, and their lengths in bits.
#[inline]
#[target_feature(
    enable = "avx512f,avx512bw,avx512cd,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt"
)]
fn decimal(values: __m512i) -> (__m512i, __m512i) {
    // Each step splits every lane in two, dividing by a multiplication. The last digit ends up lowest.
    let size = _mm512_abs_epi64(values);
    let high = _mm512_srli_epi64::<40>(_mm512_mul_epu32(size, _mm512_set1_epi64(109_951_163)));
    let fours =
        _mm512_add_epi64(size, _mm512_mul_epu32(high, _mm512_set1_epi64((1 << 32) - 10_000)));
    let high = _mm512_srli_epi16::<3>(_mm512_mulhi_epu16(fours, _mm512_set1_epi16(5243)));
    let twos =
        _mm512_add_epi32(fours, _mm512_mullo_epi32(high, _mm512_set1_epi32((1 << 16) - 100)));
    let high = _mm512_mulhi_epu16(twos, _mm512_set1_epi16(6554));
    let digits = _mm512_add_epi16(twos, _mm512_mullo_epi16(high, _mm512_set1_epi16((1 << 8) - 10)));

    let zeros = _mm512_and_si512(_mm512_lzcnt_epi64(digits), _mm512_set1_epi64(56));
    let negative = _mm512_cmplt_epi64_mask(values, _mm512_setzero_si512());
    // A negative number keeps one leading zero, which becomes its sign.
    let zeros = _mm512_mask_sub_epi64(zeros, negative, zeros, _mm512_set1_epi64(8));
    let text = _mm512_sllv_epi64(_mm512_or_si512(digits, _mm512_set1_epi8(b'0' as i8)), zeros);
    let text = _mm512_shuffle_epi8(text, _mm512_xor_si512(load(&IOTA), _mm512_set1_epi8(7)));
    let text = _mm512_mask_sub_epi64(text, negative, text, _mm512_set1_epi64((b'0' - b'-').into()));
    (text, _mm512_sub_epi64(_mm512_set1_epi64(64), zeros))
}

/// Eight terms at a time, where the exponents have one digit and the coefficients at most seven.
#[target_feature(
    enable = "avx512f,avx512bw,avx512cd,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt"
)]
pub fn print(terms: &Terms<i64>, variables: usize, out: &mut [u8]) -> usize {
    // Odd lanes take a nibble each; the template has the spaces, the zeros and the line feed.
    let (mut shifts, mut digits, mut template) = ([0u8; 64], [0u8; 64], [0u8; 64]);
    for v in 0..variables {
        (shifts[2 * v + 1], digits[2 * v + 1]) = (4 * (variables - 1 - v) as u8, 15);
        (template[2 * v], template[2 * v + 1]) = (b' ', b'0');
    }
    template[2 * variables] = b'\n';
    let half = |lanes: &[u8; 64]| _mm512_castsi512_si256(load(lanes));
    let (shifts, digits, template) = (half(&shifts), half(&digits), half(&template));

    let ((keys, last_keys), (coefficients, last)) =
        (terms.keys.as_chunks::<8>(), terms.coefficients.as_chunks::<8>());
    let mut length = 0;
    for (keys, coefficients) in keys.iter().zip(coefficients) {
        let (nibbles, values) = (load(keys), load(coefficients));
        let four_or_two =
            _mm512_or_si512(_mm512_slli_epi64::<1>(nibbles), _mm512_slli_epi64::<2>(nibbles));
        let tens = _mm512_test_epi64_mask(
            _mm512_and_si512(nibbles, four_or_two),
            _mm512_set1_epi8(0x88u8 as i8),
        );
        if tens | _mm512_cmpge_epu64_mask(_mm512_abs_epi64(values), _mm512_set1_epi64(10_000_000))
            != 0
        {
            length += portable::print_slices(keys, coefficients, variables, &mut out[length..]);
            continue;
        }
        let (text, bits) = decimal(values);
        let (mut texts, lengths) =
            ([0u64; 8], _mm_cvtsi128_si64(_mm512_cvtepi64_epi8(bits)) as u64 >> 3);
        store(&mut texts, text);
        let (room, mut at) = (out[length..][..8 * 40].as_mut_ptr(), 0);
        for (i, (&key, text)) in keys.iter().zip(texts).enumerate() {
            let exponents = _mm256_multishift_epi64_epi8(shifts, _mm256_set1_epi64x(key as i64));
            let line = _mm256_or_si256(_mm256_and_si256(exponents, digits), template);
            let digits = (lengths >> (8 * i) & 15) as usize;
            // SAFETY: `room` has 40 bytes a term, and a term advances by at most 8 + 31 and writes at most 8 + 32.
            unsafe {
                room.add(at).cast::<u64>().write_unaligned(text);
                _mm256_storeu_si256(room.add(at + digits).cast(), line);
            }
            at += digits + 2 * variables + 1;
        }
        length += at;
    }
    length + portable::print_slices(last_keys, last, variables, &mut out[length..])
}

/// Eight terms at a time, where both varints of each have at most four bytes.
#[target_feature(
    enable = "avx512f,avx512bw,avx512cd,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt"
)]
pub fn pack(keys: &[u64], coefficients: &[i64], out: &mut [u8]) -> usize {
    let sevens = _mm512_set1_epi64(i64::from_le_bytes([0, 7, 14, 21, 32, 39, 46, 53]));
    let (eights, rest) = coefficients.as_chunks::<8>();
    let mut length = 0;
    for (index, eight) in eights.iter().enumerate() {
        let keys = &keys[8 * index..][..9];
        let words = |from: usize| _mm512_srli_epi64::<4>(load(&keys[from..].as_chunks::<8>().0[0]));
        let differences = _mm512_sub_epi64(words(0), words(1));
        let zigzag = _mm512_xor_si512(
            _mm512_slli_epi64::<1>(load(eight)),
            _mm512_srai_epi64::<63>(load(eight)),
        );
        if _mm512_test_epi64_mask(_mm512_or_si512(differences, zigzag), _mm512_set1_epi64(-1 << 28))
            != 0
        {
            length += portable::pack(keys, eight, &mut out[length..]);
            continue;
        }
        let both = _mm512_or_si512(differences, _mm512_slli_epi64::<32>(zigzag));
        let groups =
            _mm512_and_si512(_mm512_multishift_epi64_epi8(sevens, both), _mm512_set1_epi8(0x7f));
        // A byte is followed by another if a higher group of its varint is not zero.
        let mut continued = _mm512_test_epi8_mask(groups, groups) >> 1 & 0x7777_7777_7777_7777;
        continued |= continued >> 1 & 0x7777_7777_7777_7777;
        continued |= continued >> 2 & 0x3333_3333_3333_3333;
        let written = continued << 1 | 0x1111_1111_1111_1111;
        let bytes = _mm512_mask_add_epi8(groups, continued, groups, _mm512_set1_epi8(i8::MIN));
        store::<_, 64>(
            out[length..].first_chunk_mut().expect("room for a vector"),
            _mm512_maskz_compress_epi8(written, bytes),
        );
        length += written.count_ones() as usize;
    }
    length + portable::pack(&keys[8 * eights.len()..], rest, &mut out[length..])
}

#[target_feature(
    enable = "avx512f,avx512bw,avx512cd,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt"
)]
pub fn summarise(keys: &[u64]) -> Summary {
    super::avx2::summarise(keys)
}

#[target_feature(enable = "avx512f")]
pub fn multiply(tile: &Tile, out: &mut [f64], marks: &mut [u8]) {
    macro_rules! shapes {
        ($($rows:literal)*) => {
            match (tile.rows, tile.vectors.len()) {
                $(($rows, 1) => band::<$rows, 1>(tile, out, marks),
                ($rows, 2) => band::<$rows, 2>(tile, out, marks),
                ($rows, 3) => band::<$rows, 3>(tile, out, marks),
                ($rows, 4) => band::<$rows, 4>(tile, out, marks),)*
                _ => unreachable!("a tile has up to six rows of up to four vectors"),
            }
        };
    }
    shapes!(1 2 3 4 5 6);
}

/// `R` rows of `V` vectors, summed in registers.
#[inline]
#[target_feature(enable = "avx512f")]
fn band<const R: usize, const V: usize>(tile: &Tile, out: &mut [f64], marks: &mut [u8]) {
    let (mut sums, first) = ([[_mm512_setzero_pd(); V]; R], tile.vectors.start);
    for &[i, j] in tile.pairs {
        let factors = &tile.narrow[i as usize..i as usize + R];
        let panel = &tile.panels[j as usize].0.as_chunks::<LANES>().0[first..first + V];
        for (row, &factor) in sums.iter_mut().zip(factors) {
            for (sum, entries) in row.iter_mut().zip(panel) {
                // SAFETY: the chunk is one vector long.
                let entries = unsafe { _mm512_loadu_pd(entries.as_ptr()) };
                *sum = _mm512_fmadd_pd(_mm512_set1_pd(factor), entries, *sum);
            }
        }
    }
    for (row, sums) in sums.iter().enumerate() {
        let out = &mut out[row * tile.stride..].as_chunks_mut::<LANES>().0[..V];
        let marks = &mut marks[row * tile.stride / LANES..][..V];
        for k in 0..V {
            // SAFETY: the chunk is one vector long.
            unsafe { _mm512_storeu_pd(out[k].as_mut_ptr(), sums[k]) };
            marks[k] = _mm512_cmpneq_pd_mask(sums[k], _mm512_setzero_pd());
        }
    }
}
