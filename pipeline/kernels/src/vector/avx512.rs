//! The kernels for AVX-512 with the byte instructions (VBMI2): Ice Lake, Zen 4 and later.

use std::arch::x86_64::*;

use super::{Harvest, LANES, Lines, PANEL, Pair, Summary, Tile, portable};
use crate::accumulator::{Accumulator, GROUP, Grid};
use crate::packed::Terms;

pub fn detected() -> bool {
    super::avx2::detected()
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512cd")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("avx512vbmi2")
}

#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,bmi1,bmi2,lzcnt,popcnt")]
pub fn run(code: impl FnOnce()) {
    code();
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

/// The eight digits of eight numbers below 10⁸, the last in the lowest byte of each word.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn digits(size: __m512i) -> __m512i {
    // Each step splits every lane in two, dividing by a multiplication.
    let high = _mm512_srli_epi64::<40>(_mm512_mul_epu32(size, _mm512_set1_epi64(109_951_163)));
    let fours =
        _mm512_add_epi64(size, _mm512_mul_epu32(high, _mm512_set1_epi64((1 << 32) - 10_000)));
    let high = _mm512_srli_epi16::<3>(_mm512_mulhi_epu16(fours, _mm512_set1_epi16(5243)));
    let twos =
        _mm512_add_epi32(fours, _mm512_mullo_epi32(high, _mm512_set1_epi32((1 << 16) - 100)));
    let high = _mm512_mulhi_epu16(twos, _mm512_set1_epi16(6554));
    _mm512_add_epi16(twos, _mm512_mullo_epi16(high, _mm512_set1_epi16((1 << 8) - 10)))
}

/// The decimal texts of eight non-zero numbers below 10⁷ in size, a word each, and their lengths in bits.
#[inline]
#[target_feature(
    enable = "avx512f,avx512bw,avx512cd,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt"
)]
fn decimal(values: __m512i) -> (__m512i, __m512i) {
    let digits = digits(_mm512_abs_epi64(values));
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

/// The ones of each exponent below 64, and then its tens, or 0 if it has none.
static SPELLED: [[u8; 64]; 2] = {
    let (mut table, mut e) = ([[0; 64]; 2], 0);
    while e < 64 {
        table[0][e] = b'0' + e as u8 % 10;
        table[1][e] = if e < 10 { 0 } else { b'0' + e as u8 / 10 };
        e += 1;
    }
    table
};

/// A line is one vector, with a place for every character that it may have. Those that it lacks
/// are 0, and are squeezed out. That needs exponents below 64 and coefficients below 10¹⁵.
#[target_feature(
    enable = "avx512f,avx512bw,avx512cd,avx512dq,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt"
)]
pub fn lines(lines: &Lines, codes: &[u64], values: &[f64], out: &mut [u8]) -> (usize, u64) {
    let start = 16 + lines.head.len();
    if lines.spelled.len() > 64 || start + 3 * lines.fields.len() + 4 > 64 {
        return portable::lines(lines, codes, values, out);
    }
    let ([mut shifts, mut masks, mut tens, mut template], mut places) = ([[0u8; 64]; 4], 0);
    template[16..start].copy_from_slice(&lines.head);
    // The last exponent will be in the lowest bits.
    let fields = lines.fields.iter().map(|field| (field.shift, field.most())).chain([(0, 63)]);
    for ((shift, most), at) in fields.zip((start..).step_by(3)) {
        (template[at], tens[at + 1], template[at + 3]) = (b' ', 64, b'\n');
        shifts[at + 1..at + 3].fill(shift as u8);
        masks[at + 1..at + 3].fill(most as u8);
        places |= 6 << at;
    }
    let [shifts, masks, tens, template] = [shifts, masks, tens, template].map(|it| load(&it));
    let spelled = [load(&SPELLED[0]), load(&SPELLED[1])];

    // Each step is a short loop of its own, or its long chains would not overlap.
    let (mut length, mut largest) = (0, 0);
    let (mut keys, mut numbers) = ([0; BATCH], [[0; 16]; BATCH]);
    let ((batches, rest), (values, last)) = (codes.as_chunks::<BATCH>(), values.as_chunks());
    for (batch, values) in batches.iter().zip(values) {
        let Some(own) = spell_numbers(values, &mut numbers) else {
            let (bytes, own) = portable::lines(lines, batch, values, &mut out[length..]);
            (length, largest) = (length + bytes, largest.max(own));
            continue;
        };
        with_last_exponents(lines, batch, &mut keys);
        let (room, mut at) = (&mut out[length..length + BATCH * 64], 0);
        for (&key, number) in keys.iter().zip(&numbers) {
            let exponents = _mm512_multishift_epi64_epi8(shifts, all(key));
            let exponents = _mm512_or_si512(_mm512_and_si512(exponents, masks), tens);
            let exponents =
                _mm512_maskz_permutex2var_epi8(places, spelled[0], exponents, spelled[1]);
            // SAFETY: the array is 16 bytes long.
            let number = _mm512_zextsi128_si512(unsafe { _mm_loadu_si128(number.as_ptr().cast()) });
            let line = _mm512_or_si512(_mm512_or_si512(exponents, number), template);
            let present = _mm512_test_epi8_mask(line, line);
            let text = _mm512_mask_compress_epi8(line, present, line);
            // SAFETY: `room` has a vector for each term, and a term advances by no more.
            unsafe { _mm512_storeu_si512(room.as_mut_ptr().add(at).cast(), text) };
            at += present.count_ones() as usize;
        }
        (length, largest) = (length + at, largest.max(own));
    }
    let (bytes, own) = portable::lines(lines, rest, last, &mut out[length..]);
    (length + bytes, largest.max(own))
}

/// The terms that [`lines`] takes at a time.
const BATCH: usize = 128;

#[inline]
#[target_feature(enable = "avx512f")]
fn all(word: u64) -> __m512i {
    _mm512_set1_epi64(word as i64)
}

/// Writes a sign and fifteen digits for each integer, with 0 for those that it lacks. Returns the
/// largest size, unless that is too long.
#[inline(never)]
#[target_feature(enable = "avx512f,avx512bw,avx512cd,avx512dq,avx512vbmi")]
fn spell_numbers(values: &[f64; BATCH], out: &mut [[u8; 16]; BATCH]) -> Option<u64> {
    /// Where the digits of four numbers are, in the order of the text, among two vectors.
    static ORDER: [u8; 64] = {
        let (mut order, mut k) = ([0; 64], 0);
        while k < 64 {
            (order[k], k) = ((64 * (k % 16 / 8) + 8 * (k / 16) + 7 - k % 8) as u8, k + 1);
        }
        order
    };
    let orders = [load(&ORDER), _mm512_add_epi8(load(&ORDER), _mm512_set1_epi8(32))];
    let (zeros, mut largest) = (_mm512_set1_epi8(b'0' as i8), _mm512_setzero_si512());
    let out = out.as_flattened_mut().as_chunks_mut::<64>().0.as_chunks_mut::<2>().0;
    for (values, out) in values.as_chunks::<8>().0.iter().zip(out) {
        let signed = load(&values.map(f64::to_bits));
        let size = _mm512_abs_pd(_mm512_castsi512_pd(signed));
        // Half a unit keeps the rounded quotient from falling on the wrong side of an integer.
        let scaled = _mm512_mul_pd(_mm512_add_pd(size, _mm512_set1_pd(0.5)), _mm512_set1_pd(1e-8));
        let (size, high) = (_mm512_cvttpd_epu64(size), _mm512_cvttpd_epu64(scaled));
        let low = _mm512_sub_epi64(size, _mm512_mul_epu32(high, all(100_000_000)));
        let is_short = _mm512_testn_epi64_mask(high, high);
        let (high, low) = (digits(high), digits(low));
        let leading = |digits| _mm512_and_si512(_mm512_lzcnt_epi64(digits), all(120));
        let high = _mm512_or_si512(high, _mm512_srlv_epi64(zeros, leading(high)));
        let low =
            _mm512_or_si512(low, _mm512_mask_srlv_epi64(zeros, is_short, zeros, leading(low)));
        let negative = _mm512_movepi64_mask(signed);
        let high = _mm512_mask_or_epi64(high, negative, high, all(u64::from(b'-') << 56));
        for (out, order) in out.iter_mut().zip(orders) {
            store(out, _mm512_permutex2var_epi8(high, order, low));
        }
        largest = _mm512_max_epu64(largest, size);
    }
    Some(_mm512_reduce_max_epu64(largest)).filter(|&largest| largest < 10u64.pow(15))
}

/// Copies codes, each with its last exponent in the lowest bits.
#[inline(never)]
#[target_feature(enable = "avx512f")]
fn with_last_exponents(lines: &Lines, codes: &[u64; BATCH], out: &mut [u64; BATCH]) {
    out.iter_mut().zip(codes).for_each(|(own, code)| *own = code | lines.rest);
    for field in lines.fields {
        out.iter_mut().for_each(|own| *own -= *own >> field.shift & field.most());
    }
}

#[target_feature(enable = "avx512f,avx512dq,bmi2,popcnt")]
pub fn select(pairs: &[Pair], wanted: u64, out: &mut [Pair]) -> (usize, u64) {
    let out = &mut out[..pairs.len() + 3];
    let (mut union, mut words) = (_mm512_setzero_si512(), 0);
    for first in (0..pairs.len()).step_by(4) {
        let there = _bzhi_u32(0xff, 2 * (pairs.len() - first).min(4) as u32) as u8;
        // SAFETY: a pair is two words, and only those of the pairs that there are get loaded.
        let four = unsafe { _mm512_maskz_loadu_epi64(there, pairs.as_ptr().add(first).cast()) };
        let kept = 3 * _mm512_mask_test_epi64_mask(0x55, four, all(wanted));
        let four = _mm512_maskz_compress_epi64(kept, four);
        // SAFETY: at most `first` pairs are written, and `out` has three more than `pairs`.
        unsafe { _mm512_storeu_si512(out.as_mut_ptr().cast::<u64>().add(words).cast(), four) };
        (union, words) = (_mm512_or_si512(union, four), words + kept.count_ones() as usize);
    }
    (words / 2, _mm512_mask_reduce_or_epi64(0x55, union) as u64)
}

#[target_feature(enable = "avx512f,popcnt")]
pub fn multiply(tile: &Tile, out: &mut Harvest) {
    macro_rules! shapes {
        ($($rows:literal)*) => {
            match (tile.rows.len(), tile.vectors().len()) {
                $(($rows, 1) => band::<$rows, 1>(tile, out),
                ($rows, 2) => band::<$rows, 2>(tile, out),
                ($rows, 3) => band::<$rows, 3>(tile, out),
                ($rows, 4) => band::<$rows, 4>(tile, out),)*
                _ => unreachable!("a tile has up to six rows of up to four vectors"),
            }
        };
    }
    shapes!(1 2 3 4 5 6);
}

/// `R` rows of `V` vectors. In a function of their own the sums stay in registers.
#[inline(never)]
#[target_feature(enable = "avx512f")]
fn sums<const R: usize, const V: usize>(tile: &Tile) -> [[__m512d; V]; R] {
    let (mut sums, first) = ([[_mm512_setzero_pd(); V]; R], tile.vectors().start);
    let rows: [usize; R] = std::array::from_fn(|r| tile.rows[r] % PANEL);
    for [i, j] in tile.pairs.iter().map(|pair| pair.places()) {
        let factors = &tile.panels[0][i].0;
        let panel = &tile.panels[1][j].0.as_chunks::<LANES>().0[first..first + V];
        for r in 0..R {
            for k in 0..V {
                // SAFETY: the chunk is one vector long.
                let entries = unsafe { _mm512_loadu_pd(panel[k].as_ptr()) };
                sums[r][k] = _mm512_fmadd_pd(_mm512_set1_pd(factors[rows[r]]), entries, sums[r][k]);
            }
        }
    }
    std::array::from_fn(|r| std::array::from_fn(|k| sums[r][k]))
}

#[inline]
#[target_feature(enable = "avx512f,popcnt")]
fn band<const R: usize, const V: usize>(tile: &Tile, out: &mut Harvest) {
    let (sums, first, start) = (sums::<R, V>(tile), tile.vectors().start, out.length);
    let across = &tile.codes[1].as_chunks::<LANES>().0[first..first + V];
    let room = start..start + R * V * LANES;
    let (codes, values, mut at) = (&mut out.codes[room.clone()], &mut out.values[room], 0);
    for (sums, &row) in sums.iter().zip(tile.rows) {
        let code = _mm512_set1_epi64((tile.code + tile.codes[0][row]) as i64);
        for k in 0..V {
            let wanted = (tile.columns >> ((first + k) * LANES)) as u8;
            let live = _mm512_mask_cmpneq_pd_mask(wanted, sums[k], _mm512_setzero_pd());
            let own = _mm512_maskz_compress_epi64(live, _mm512_add_epi64(code, load(&across[k])));
            // SAFETY: both slices have a vector for each of the sums, which advances by no more.
            unsafe {
                _mm512_storeu_si512(codes.as_mut_ptr().add(at).cast(), own);
                _mm512_storeu_pd(
                    values.as_mut_ptr().add(at),
                    _mm512_maskz_compress_pd(live, sums[k]),
                );
            }
            at += live.count_ones() as usize;
        }
    }
    out.length = start + at;
}
