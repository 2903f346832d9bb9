//! The dense array in which the products that share their leading exponents are summed.

use crate::coefficient::Coefficient;
use crate::packed::Layout;

/// Slots are marked, and harvested, in groups of this many: one cache line, one vector.
pub(crate) const GROUP: usize = 8;

/// Groups are numbered in 16 bits.
pub(crate) const MOST_SLOTS: usize = GROUP << 16;

/// The trailing variables of a product, as a box of slots in descending order of monomials.
///
/// The last variable of a homogeneous polynomial follows from the others, so it takes no room.
/// A slot's key is the sum of one for its row and one for its column, which keeps the tables small.
pub(crate) struct Grid {
    /// Each indexed variable, with the distance between slots whose exponents differ by one.
    pub strides: Vec<(usize, u32)>,
    /// The slot of the monomial 1. The others come before it.
    pub origin: u32,
    pub row_keys: Vec<u64>,
    /// Padded to whole groups.
    pub column_keys: Vec<u64>,
    /// 2⁴⁰ / (groups in a row), rounded up: it divides numbers below 2¹⁶ exactly.
    reciprocal: u64,
}

impl Grid {
    /// The box over `indexed`, whose keys in `layout` take their degree from the variable `last`.
    pub fn new(indexed: &[usize], last: usize, degrees: &[u32], layout: &Layout) -> Self {
        let mut strides = Vec::new();
        let mut rest = indexed.iter().rev().copied().peekable();
        let mut span = |enough: usize, scale: usize| {
            let mut keys = vec![0u64];
            while let Some(variable) = rest.next_if(|_| keys.len() < enough) {
                strides.push((variable, (keys.len() * scale) as u32));
                let unit = layout.unit(variable).wrapping_sub(layout.unit(last));
                let powers = (0..=u64::from(degrees[variable])).rev();
                keys = powers.flat_map(|e| keys.iter().map(move |key| key + e * unit)).collect();
            }
            keys
        };
        let mut column_keys = span(128, 1);
        let columns = column_keys.len();
        column_keys.resize(columns.next_multiple_of(GROUP), 0);
        let row_keys = span(usize::MAX, column_keys.len());
        let origin = ((row_keys.len() - 1) * column_keys.len() + columns - 1) as u32;
        let reciprocal = (1u64 << 40).div_ceil((column_keys.len() / GROUP) as u64);
        Self { strides, origin, row_keys, column_keys, reciprocal }
    }

    pub fn groups(&self) -> usize {
        self.row_keys.len() * self.column_keys.len() / GROUP
    }

    /// The key of a group's row, and those of its columns.
    #[inline(always)]
    pub fn keys(&self, group: usize) -> (u64, &[u64; GROUP]) {
        let row = ((group as u64 * self.reciprocal) >> 40) as usize;
        let columns = self.column_keys.as_chunks().0;
        (self.row_keys[row], &columns[group - row * columns.len()])
    }
}

/// Terms that share their leading exponents: how far before the origin each lies, and its coefficient.
pub(crate) type Run<'a, C> = (&'a [u32], &'a [C]);

/// A cache line's worth, which a vector loads in one access.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(crate) struct Aligned<T>(pub T);

/// Slots, with a mark on each group that may be non-zero. Between harvests all are zero.
#[derive(Default)]
pub(crate) struct Accumulator<C> {
    pub slots: Vec<Aligned<[C; GROUP]>>,
    /// One byte a group rather than a bit, so that marking is a store that waits for nothing.
    pub marks: Vec<Aligned<[u8; 64]>>,
    /// Room for the list of marked groups.
    pub marked: Vec<u16>,
}

impl<C: Coefficient> Accumulator<C> {
    pub fn make_room(&mut self, grid: &Grid) {
        let groups = grid.groups().next_multiple_of(64);
        assert!(groups * GROUP <= MOST_SLOTS);
        if self.slots.len() < groups {
            self.slots.resize(groups, Aligned(Default::default()));
            self.marks.resize(groups / 64, Aligned([0; 64]));
            self.marked.resize(groups + 64, 0);
        }
    }

    /// Marks the whole grid, which is cheaper than marking as one goes when most of it fills.
    pub fn mark_all(&mut self, grid: &Grid) {
        let (whole, rest) = (grid.groups() / 64, grid.groups() % 64);
        self.marks[..whole].fill(Aligned([1; 64]));
        if rest > 0 {
            self.marks[whole].0[..rest].fill(1);
        }
    }
}
