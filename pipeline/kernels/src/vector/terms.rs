//! What the kernels of an expansion work on. A monomial is a *code*, which has some of its
//! exponents.

use std::ops::Range;

/// The doubles in the widest vector, and in a panel.
pub(crate) const LANES: usize = 8;
pub(crate) const PANEL: usize = 4 * LANES;

/// The most rows of a tile, whose sums must fit in the registers.
pub(crate) const BAND: usize = 6;

/// The lowest bits of a code are 0, for whoever needs room in it.
pub(crate) const LOW_BITS: u32 = 24;

/// The bits of a code that hold one exponent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub shift: u32,
    pub width: u32,
}

impl Field {
    pub fn end(&self) -> u32 {
        self.shift + self.width
    }

    pub fn most(&self) -> u64 {
        (1 << self.width) - 1
    }
}

/// Consecutive entries of a line of a matrix.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Panel(pub [f64; PANEL]);

/// A panel of the narrow side, in the low half of each word, and one of the wide side.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(16))]
pub(crate) struct Pair {
    /// The sets of their entries that count.
    pub(super) sets: u64,
    places: u64,
}

pub(super) fn join([low, high]: [u32; 2]) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}

impl Pair {
    pub fn new(sets: [u32; 2], places: [u32; 2]) -> Self {
        Self { sets: join(sets), places: join(places) }
    }

    pub fn places(self) -> [usize; 2] {
        [self.places as u32 as usize, (self.places >> 32) as usize]
    }

    pub fn xor(self, other: Self) -> Self {
        Self { sets: self.sets ^ other.sets, places: self.places ^ other.places }
    }
}

/// The sum of the outer products of some pairs of panels. Its entry (r, c) is the coefficient of
/// the monomial with the code `code + codes[0][r] + codes[1][c]`.
pub(crate) struct Tile<'a> {
    pub pairs: &'a [Pair],
    pub panels: [&'a [Panel]; 2],
    pub codes: [&'a [u64; PANEL]; 2],
    pub code: u64,
    /// The rows that are wanted, and the set of the columns, which is not empty.
    pub rows: &'a [usize],
    pub columns: u32,
}

impl Tile<'_> {
    /// The vectors of a panel from the first column that is wanted to the last.
    pub fn vectors(&self) -> Range<usize> {
        self.columns.trailing_zeros() as usize / LANES..self.columns.ilog2() as usize / LANES + 1
    }
}

/// Terms that are not zero. The vectors are longer, so that a kernel may write past the last.
#[derive(Default)]
pub(crate) struct Harvest {
    pub codes: Vec<u64>,
    pub values: Vec<f64>,
    pub(super) length: usize,
}

impl Harvest {
    pub fn len(&self) -> usize {
        self.length
    }

    pub fn clear(&mut self) {
        self.length = 0;
    }

    #[inline]
    pub fn make_room(&mut self, terms: usize) {
        let needed = self.length + terms;
        if self.values.len() < needed {
            self.codes.resize(needed + needed / 16, 0);
            self.values.resize(needed + needed / 16, 0.0);
        }
    }
}

/// How the terms that share some first exponents are printed.
pub(crate) struct Lines<'a> {
    /// The text of those exponents, and the fields of all others but the last.
    pub(super) head: Vec<u8>,
    pub(super) fields: &'a [Field],
    /// The sum of the others.
    pub(super) rest: u64,
    /// Each exponent after a blank, with the length in the last byte.
    pub(super) spelled: Vec<[u8; 8]>,
}

impl<'a> Lines<'a> {
    /// `bounds` are those on the exponents, which have at most six digits.
    pub fn new(fixed: &[u32], fields: &'a [Field], degree: u32, bounds: &[u32]) -> Self {
        let spell = |exponent: u32| {
            let (mut text, mut digits) = ([b' '; 8], itoa::Buffer::new());
            let digits = digits.format(exponent).as_bytes();
            text[1..=digits.len()].copy_from_slice(digits);
            text[7] = digits.len() as u8 + 1;
            text
        };
        let head = fixed.iter().map(|&e| spell(e));
        Self {
            head: head.flat_map(|text| text.into_iter().take(text[7].into())).collect(),
            fields,
            rest: degree.saturating_sub(fixed.iter().sum()).into(),
            spelled: (0..=bounds.iter().copied().max().unwrap_or(0)).map(spell).collect(),
        }
    }

    /// The bytes that a kernel may write for one term.
    pub fn room(&self) -> usize {
        64 + self.head.len() + 8 * self.fields.len()
    }

    /// Writes the exponents of a term and a line feed, and returns the length.
    #[inline(always)]
    pub fn exponents(&self, code: u64, out: &mut [u8]) -> usize {
        out[..self.head.len()].copy_from_slice(&self.head);
        let (mut length, mut last) = (self.head.len(), self.rest);
        let mut write = |exponent: u64| {
            let text = &self.spelled[exponent as usize];
            out[length..length + 8].copy_from_slice(text);
            length += usize::from(text[7]);
        };
        for field in self.fields {
            let exponent = code >> field.shift & field.most();
            write(exponent);
            last -= exponent;
        }
        write(last);
        out[length] = b'\n';
        length + 1
    }
}
