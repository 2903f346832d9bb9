//! The plain twins of the vector kernels, and the scalar parts that those share.

use super::{Harvest, Lines, PANEL, Pair, Summary, Tile};
use crate::accumulator::{Accumulator, Grid};
use crate::coefficient::Coefficient;
use crate::packed::Terms;

pub fn run(code: impl FnOnce()) {
    code();
}

pub fn harvest<C: Coefficient>(
    accumulator: &mut Accumulator<C>,
    grid: &Grid,
    head: u64,
    out: &mut Terms<C>,
) {
    let lines = &mut accumulator.marks[..grid.groups().div_ceil(64)];
    let words = lines.iter_mut().flat_map(|line| line.0.as_chunks_mut::<8>().0);
    for (index, word) in words.enumerate().filter(|(_, word)| **word != [0; 8]) {
        let mut marks = u64::from_le_bytes(std::mem::take(word));
        while marks != 0 {
            let group = 8 * index + marks.trailing_zeros() as usize / 8;
            marks &= marks - 1;
            let (row, columns) = grid.keys(group);
            let slots = &mut accumulator.slots[group].0;
            let mut live = slots
                .iter()
                .rev()
                .fold(0u32, |live, slot| 2 * live + u32::from(*slot != C::default()));
            while live != 0 {
                let lane = live.trailing_zeros() as usize;
                live &= live - 1;
                out.push(head + row + columns[lane], std::mem::take(&mut slots[lane]));
            }
        }
    }
}

/// The four digits of each number below 10,000, the first in the lowest byte.
static DIGITS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut n = 0;
    while n < 10_000 {
        table[n as usize] = u32::from_le_bytes([
            (n / 1000) as u8,
            (n / 100 % 10) as u8,
            (n / 10 % 10) as u8,
            (n % 10) as u8,
        ]);
        n += 1;
    }
    table
};

/// Writes a number in decimal and returns its length. Signs and lengths cost no branches.
#[inline(always)]
pub fn print_coefficient(value: i64, out: &mut [u8; 24]) -> usize {
    let size = value.unsigned_abs();
    if !(1..100_000_000).contains(&size) {
        return print_long_coefficient(value, out);
    }
    let (high, low) = (size as u32 / 10_000, size as u32 % 10_000);
    let digits = u64::from(DIGITS[high as usize]) | u64::from(DIGITS[low as usize]) << 32;
    let (zeros, sign) = (digits.trailing_zeros() & 56, usize::from(value < 0));
    out[0] = b'-';
    out[sign..sign + 8].copy_from_slice(&((digits | 0x3030_3030_3030_3030) >> zeros).to_le_bytes());
    sign + 8 - zeros as usize / 8
}

#[inline(never)]
fn print_long_coefficient(value: i64, out: &mut [u8; 24]) -> usize {
    let mut digits = itoa::Buffer::new();
    let text = digits.format(value).as_bytes();
    out[..text.len()].copy_from_slice(text);
    text.len()
}

/// For each byte, its two nibbles in decimal, each after a space; the length is in the top byte.
static PAIRS: [u64; 256] = {
    const fn text(n: u64) -> (u64, u64) {
        if n < 10 { (0x3020 + (n << 8), 2) } else { (0x30_3120 + ((n - 10) << 16), 3) }
    }
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        let (high, low) = (text(byte >> 4), text(byte & 15));
        table[byte as usize] = high.0 | low.0 << (8 * high.1) | (high.1 + low.1) << 56;
        byte += 1;
    }
    table
};

/// Writes each exponent after a space, then a line feed, and returns the length.
#[inline(always)]
pub fn print_exponents(key: u64, variables: usize, out: &mut [u8; 64]) -> usize {
    let (mut rest, mut length) = (key << (64 - 4 * variables), 0);
    for _ in 0..variables.div_ceil(2) {
        let text = PAIRS[(rest >> 56) as usize];
        out[length..length + 8].copy_from_slice(&text.to_le_bytes());
        length += (text >> 56) as usize;
        rest <<= 8;
    }
    // An odd number of variables was padded with " 0".
    length -= 2 * (variables % 2);
    out[length] = b'\n';
    length + 1
}

/// The loop of every `print`, around its own way to write exponents.
#[inline(always)]
pub fn print_with(
    keys: &[u64],
    coefficients: &[i64],
    out: &mut [u8],
    exponents: impl Fn(u64, &mut [u8; 64]) -> usize,
) -> usize {
    let mut length = 0;
    for (&key, &coefficient) in keys.iter().zip(coefficients) {
        length += print_coefficient(
            coefficient,
            out[length..].first_chunk_mut().expect("room for a line"),
        );
        length += exponents(key, out[length..].first_chunk_mut().expect("room for a line"));
    }
    length
}

pub fn print(terms: &Terms<i64>, variables: usize, out: &mut [u8]) -> usize {
    print_slices(&terms.keys, &terms.coefficients, variables, out)
}

pub fn print_slices(keys: &[u64], coefficients: &[i64], variables: usize, out: &mut [u8]) -> usize {
    print_with(keys, coefficients, out, |key, out| print_exponents(key, variables, out))
}

#[inline(always)]
fn pack_varint(mut value: u64, out: &mut [u8]) -> usize {
    if value < 1 << 28 {
        // Most are short, and their lengths are too irregular to branch on.
        let length = (value | 1).ilog2() as usize / 7 + 1;
        let halves = value & 0x3fff | (value & 0xfff_c000) << 2;
        let groups = halves & 0x7f_007f | (halves & 0x3f80_3f80) << 1;
        out[..4].copy_from_slice(&(groups as u32 | 0x80_8080 >> (32 - 8 * length)).to_le_bytes());
        return length;
    }
    let mut length = 0;
    while value >= 0x80 {
        out[length] = value as u8 | 0x80;
        (value, length) = (value >> 7, length + 1);
    }
    out[length] = value as u8;
    length + 1
}

#[inline(always)]
pub fn pack_term(word: u64, coefficient: i64, out: &mut [u8]) -> usize {
    let length = pack_varint(word, out);
    length + pack_varint(((coefficient << 1) ^ (coefficient >> 63)) as u64, &mut out[length..])
}

/// `keys` begins with the key before the first term.
#[inline(always)]
pub fn pack(keys: &[u64], coefficients: &[i64], out: &mut [u8]) -> usize {
    let mut length = 0;
    for (pair, &coefficient) in keys.windows(2).zip(coefficients) {
        length += pack_term((pair[0] >> 4) - (pair[1] >> 4), coefficient, &mut out[length..]);
    }
    length
}

pub fn summarise(keys: &[u64]) -> Summary {
    let (mut low, mut high) = ([0u8; 8], [0u8; 8]);
    for key in keys {
        for (i, byte) in key.to_le_bytes().into_iter().enumerate() {
            (low[i], high[i]) = (low[i].max(byte & 0x0f), high[i].max(byte & 0xf0));
        }
    }
    Summary {
        degrees: std::array::from_fn(|i| if i % 2 == 0 { low[i / 2] } else { high[i / 2] >> 4 }),
    }
}

pub fn select(pairs: &[Pair], wanted: u64, out: &mut [Pair]) -> (usize, u64) {
    // The test is too irregular to branch on.
    let mut count = 0;
    for &pair in pairs {
        out[count] = pair;
        count += usize::from(pair.sets & wanted != 0);
    }
    (count, out[..count].iter().fold(0, |union, pair| union | pair.sets))
}

pub fn multiply(tile: &Tile, out: &mut Harvest) {
    for &row in tile.rows {
        let mut sums = [0.0; PANEL];
        for [i, j] in tile.pairs.iter().map(|pair| pair.places()) {
            let (factor, panel) = (tile.panels[0][i].0[row], &tile.panels[1][j].0);
            sums.iter_mut().zip(panel).for_each(|(sum, entry)| *sum += factor * entry);
        }
        for (column, (sum, across)) in sums.into_iter().zip(tile.codes[1]).enumerate() {
            out.codes[out.length] = tile.code + tile.codes[0][row] + across;
            out.values[out.length] = sum;
            out.length += usize::from((sum != 0.0) & (tile.columns >> column & 1 == 1));
        }
    }
}

#[inline(always)]
pub fn lines(lines: &Lines, codes: &[u64], values: &[f64], out: &mut [u8]) -> (usize, u64) {
    let (mut length, mut largest) = (0, 0);
    for (&code, &value) in codes.iter().zip(values) {
        let value = value as i64;
        largest = largest.max(value.unsigned_abs());
        length +=
            print_coefficient(value, out[length..].first_chunk_mut().expect("room for a line"));
        length += lines.exponents(code, &mut out[length..]);
    }
    (length, largest)
}
