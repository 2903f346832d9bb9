//! Budgets for what is only tried. They are counts, so every run makes the same choices.

use std::cell::Cell;

use crate::base::{Cause, Context, Result, Setting, message};

/// What all attempts answer to. One that is cancelled or too large ends as if its work were spent,
/// so nothing that they found may be used before [`check`](Self::check).
pub(crate) struct Meter<'a> {
    cx: &'a Context<'a>,
    most_bytes: Cell<u64>,
}

impl<'a> Meter<'a> {
    pub fn new(cx: &'a Context) -> Self {
        Self { cx, most_bytes: Cell::new(0) }
    }

    pub fn work(&self, left: usize) -> Work<'_> {
        Work { left, meter: self }
    }

    pub fn check(&self) -> Result<()> {
        let (bytes, allowed) = (self.most_bytes.get() as f64, self.cx.max_memory() as f64);
        if bytes <= allowed {
            return self.cx.checkpoint();
        }
        let why = format!(
            "sizing up the matrices takes at least {bytes:.1e} bytes, and the memory allowed is \
             {allowed:.1e} bytes; raise "
        );
        Err(Cause::Memory.fault(message![why, Setting::MaxMemory]))
    }
}

/// How many more products of two residues may be spent.
pub(crate) struct Work<'a> {
    pub left: usize,
    meter: &'a Meter<'a>,
}

impl Work<'_> {
    #[inline]
    pub fn spend(&mut self, amount: usize) -> Option<()> {
        let goes_on = |left: &usize| left >> 16 == self.left >> 16 || !self.meter.cx.is_cancelled();
        let left = self.left.checked_sub(amount).filter(goes_on);
        self.left = left.unwrap_or(0);
        left.map(drop)
    }

    /// Asks for the memory of one table. A large one is also a sign of a long loop.
    #[inline]
    pub fn hold(&self, bytes: usize) -> Option<()> {
        let Meter { cx, most_bytes } = self.meter;
        most_bytes.set(most_bytes.get().max(bytes as u64));
        let stops = most_bytes.get() > cx.max_memory() || bytes > 1 << 14 && cx.is_cancelled();
        (!stops).then_some(())
    }
}
