//! The innermost loops, for AVX-512, for AVX2 and in portable code. The processor chooses at run
//! time, and all three give the same bytes.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
pub(crate) mod portable;
mod terms;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

pub(crate) use terms::{BAND, Field, Harvest, LANES, LOW_BITS, Lines, PANEL, Pair, Panel, Tile};

use super::accumulator::{Accumulator, GROUP, Grid, Run};
use super::coefficient::Coefficient;
use super::packed::Terms;

/// The room that printing one term needs: a coefficient, then a whole vector.
pub(crate) const LINE_BYTES: usize = 24 + 64;

/// The room that packing one term needs: two varints.
pub(crate) const TERM_BYTES: usize = 20;

/// The largest exponent in each nibble of some keys, lowest nibble first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Summary {
    pub degrees: [u8; 16],
}

impl Summary {
    pub fn merge(&mut self, other: &Self) {
        self.degrees.iter_mut().zip(other.degrees).for_each(|(own, other)| *own = other.max(*own));
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// An instruction set that this processor has. Only [`Isa::available`] makes one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Isa(Level);

/// Calls the function of this name in the module of the instruction set.
macro_rules! dispatch {
    ($isa:expr, $name:ident($($argument:expr),*)) => {
        match $isa.0 {
            Level::Portable => portable::$name($($argument),*),
            // SAFETY: `Isa::available` found the features that the module enables.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { avx2::$name($($argument),*) },
            // SAFETY: likewise.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { avx512::$name($($argument),*) },
        }
    };
}

impl Isa {
    /// Those that this processor runs, slowest first.
    fn available() -> Vec<Self> {
        let levels = [
            (Level::Portable, true),
            #[cfg(target_arch = "x86_64")]
            (Level::Avx2, avx2::detected()),
            #[cfg(target_arch = "x86_64")]
            (Level::Avx512, avx512::detected()),
        ];
        levels.into_iter().filter(|(_, present)| *present).map(|(level, _)| Self(level)).collect()
    }

    /// The fastest, unless `ELIMINANT_ISA` names another that is available.
    pub fn best() -> Self {
        static BEST: LazyLock<Isa> = LazyLock::new(|| {
            let (available, wanted) =
                (Isa::available(), std::env::var("ELIMINANT_ISA").unwrap_or_default());
            let named =
                available.iter().find(|isa| format!("{:?}", isa.0).eq_ignore_ascii_case(&wanted));
            *named.unwrap_or(&available[available.len() - 1])
        });
        *BEST
    }

    /// Runs plain code that is compiled for this instruction set, as far as it is inlined.
    #[inline(always)]
    pub fn run(self, code: impl FnOnce()) {
        dispatch!(self, run(code));
    }

    /// Moves the non-zero slots to `out`, in order, and leaves the accumulator clear.
    pub fn harvest(
        self,
        accumulator: &mut Accumulator<i64>,
        grid: &Grid,
        head: u64,
        out: &mut Terms<i64>,
    ) {
        dispatch!(self, harvest(accumulator, grid, head, out));
    }

    /// Writes the `terms` text of keys with 2 to 15 nibbles, and returns its length.
    /// `out` has [`LINE_BYTES`] for each term.
    pub fn print(self, terms: &Terms<i64>, variables: usize, out: &mut [u8]) -> usize {
        assert!((2..16).contains(&variables));
        dispatch!(self, print(terms, variables, out))
    }

    /// Writes terms as a certificate's block holds them, after the key `previous`, and returns
    /// the length. `out` has [`TERM_BYTES`] for each term and for four more.
    pub fn pack(
        self,
        previous: Option<u64>,
        keys: &[u64],
        coefficients: &[i64],
        out: &mut [u8],
    ) -> usize {
        // The last exponent is not stored, and the first term of a block is not a difference.
        let first = previous.map_or(keys[0] >> 4, |previous| (previous >> 4) - (keys[0] >> 4));
        let length = portable::pack_term(first, coefficients[0], out);
        length + dispatch!(self, pack(keys, &coefficients[1..], &mut out[length..]))
    }

    /// The pairs that have one of the entries `wanted`, and the union of their sets. `room` is
    /// longer by three.
    pub fn select<'a>(
        self,
        pairs: &[Pair],
        wanted: [u32; 2],
        room: &'a mut [Pair],
    ) -> (&'a [Pair], [u32; 2]) {
        let (count, union) = dispatch!(self, select(pairs, terms::join(wanted), room));
        (&room[..count], [union as u32, (union >> 32) as u32])
    }

    /// Appends the entries of a tile that are not zero, row by row. `out` has room for all. The
    /// instruction sets agree as long as no operation rounds.
    pub fn multiply(self, tile: &Tile, out: &mut Harvest) {
        dispatch!(self, multiply(tile, out));
    }

    /// Writes the `terms` text of some codes, and returns its length and the largest size of a
    /// coefficient. Those are integers, not 0. `out` has [`Lines::room`] for each term.
    pub fn lines(
        self,
        lines: &Lines,
        codes: &[u64],
        values: &[f64],
        out: &mut [u8],
    ) -> (usize, u64) {
        dispatch!(self, lines(lines, codes, values, out))
    }

    pub fn summarise(self, keys: &[u64]) -> Summary {
        dispatch!(self, summarise(keys))
    }
}

/// Asks for memory that will soon be read.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T]) {
    #[cfg(target_arch = "x86_64")]
    for offset in (0..size_of_val(items)).step_by(64) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: every such processor has SSE, and a prefetch reads nothing.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().cast::<i8>().wrapping_add(offset)) };
    }
    let _ = items;
}

/// Adds `weight` times the product of two runs to the accumulator, and marks the groups if `MARK`.
///
/// This loop is scalar on purpose: gathers and scatters are slower on the processors measured.
#[inline(always)]
pub(crate) fn scatter<C: Coefficient, const MARK: bool>(
    accumulator: &mut Accumulator<C>,
    origin: u32,
    weight: &C,
    short: Run<C>,
    long: Run<C>,
) {
    let Accumulator { slots, marks, .. } = accumulator;
    let (slots, marks) =
        (&mut slots[..=origin as usize / GROUP], &mut marks[..=origin as usize / GROUP / 64]);
    assert_eq!(size_of_val(&slots[0]), GROUP * size_of::<C>(), "groups have no padding");
    let (slots, marks) = (slots.as_mut_ptr().cast::<C>(), marks.as_mut_ptr().cast::<u8>());
    let add = |base: usize, offset: u32, a: &C, b: &C| {
        let slot = base - offset as usize;
        // SAFETY: the grid was sized by the sums of the operands' degrees, so two offsets add up
        // to at most `origin`, and the slices above are flat arrays that reach that far.
        unsafe {
            (*slots.add(slot)).add_product(a, b);
            if MARK {
                *marks.add(slot / GROUP) = 1;
            }
        }
    };
    let scaled = |i: usize| {
        let mut product = C::default();
        product.add_product(weight, &short.1[i]);
        ((origin - short.0[i]) as usize, product)
    };
    // Several rows at a time share the loads, and the mispredicted end, of the inner loop.
    macro_rules! rows {
        ($first:expr; $($row:literal)*) => {{
            let rows = [$(scaled($first + $row)),*];
            for (&offset, b) in long.0.iter().zip(long.1) {
                let b = b.clone();
                $(add(rows[$row].0, offset, &rows[$row].1, &b);)*
            }
        }};
    }
    let whole = short.0.len() / 4 * 4;
    (0..whole).step_by(4).for_each(|first| rows!(first; 0 1 2 3));
    match short.0.len() - whole {
        1 => rows!(whole; 0),
        2 => rows!(whole; 0 1),
        3 => rows!(whole; 0 1 2),
        _ => {}
    }
}
