//! How each kind of coefficient gets an accumulator, and empties it.

use std::cell::Cell;

use crate::Integer;
use crate::accumulator::{Accumulator, Grid};
use crate::coefficient::Coefficient;
use crate::packed::Terms;
use crate::vector::{Isa, portable};

pub(crate) trait Summed: Coefficient {
    /// Moves the non-zero slots to `out`, in order, and leaves the accumulator clear.
    fn harvest(accumulator: &mut Accumulator<Self>, grid: &Grid, head: u64, out: &mut Terms<Self>) {
        portable::harvest(accumulator, grid, head, out);
    }

    /// Lends a clear accumulator, which must come back clear.
    fn with_accumulator<T>(job: impl FnOnce(&mut Accumulator<Self>) -> T) -> T {
        job(&mut Accumulator::default())
    }
}

impl Summed for Integer {}

impl Summed for i64 {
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
