//! The two kinds of coefficient that the kernels run on.

use std::cell::Cell;

use crate::Integer;
use crate::accumulator::{Accumulator, Grid};
use crate::packed::Terms;
use crate::vector::{Isa, portable};

/// An integer type, with what the kernels need of it.
pub(crate) trait Coefficient:
    Clone + Default + PartialEq + Send + Sync + From<i8> + Into<Integer>
{
    /// Sums whose bound is below this cannot overflow, with room for rounding in the bound.
    const LIMIT: Option<f64>;
    /// The memory that a term takes, with its key and a vector's spare room.
    const TERM_BYTES: usize;

    fn from_integer(value: &Integer) -> Option<Self>;
    fn to_f64(&self) -> f64;
    /// Only where a bound excludes overflow.
    fn add_product(&mut self, a: &Self, b: &Self);
    fn checked_sub_product(self, a: &Self, b: &Self) -> Option<Self>;

    /// Moves the non-zero slots to `out`, in order, and leaves the accumulator clear.
    fn harvest(accumulator: &mut Accumulator<Self>, grid: &Grid, head: u64, out: &mut Terms<Self>) {
        portable::harvest(accumulator, grid, head, out);
    }

    /// Lends a clear accumulator, which must come back clear.
    fn with_accumulator<T>(job: impl FnOnce(&mut Accumulator<Self>) -> T) -> T {
        job(&mut Accumulator::default())
    }
}

impl Coefficient for i64 {
    const LIMIT: Option<f64> = Some((1u64 << 62) as f64);
    const TERM_BYTES: usize = 40;

    fn from_integer(value: &Integer) -> Option<Self> {
        value.try_into().ok()
    }

    fn to_f64(&self) -> f64 {
        *self as f64
    }

    #[inline(always)]
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }

    fn checked_sub_product(self, a: &Self, b: &Self) -> Option<Self> {
        self.checked_sub(a.checked_mul(*b)?)
    }

    fn harvest(accumulator: &mut Accumulator<Self>, grid: &Grid, head: u64, out: &mut Terms<Self>) {
        Isa::best().harvest(accumulator, grid, head, out);
    }

    // Fresh pages cost more than a small product does, so each thread keeps its accumulator.
    fn with_accumulator<T>(job: impl FnOnce(&mut Accumulator<Self>) -> T) -> T {
        thread_local!(static KEPT: Cell<Accumulator<i64>> = Cell::default());
        let mut accumulator = KEPT.take();
        let result = job(&mut accumulator);
        KEPT.set(accumulator);
        result
    }
}

impl Coefficient for Integer {
    const LIMIT: Option<f64> = None;
    const TERM_BYTES: usize = 128;

    fn from_integer(value: &Integer) -> Option<Self> {
        Some(value.clone())
    }

    fn to_f64(&self) -> f64 {
        Integer::to_f64(self).value()
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }

    fn checked_sub_product(self, a: &Self, b: &Self) -> Option<Self> {
        Some(self - a * b)
    }
}
