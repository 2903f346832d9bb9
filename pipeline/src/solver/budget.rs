//! What the jobs may spend.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::{Duration, Instant};

use crate::base::{Cause, Context, Result, Setting, message};

/// The bytes of the matrices with which a template of this size solves one instance.
pub(super) fn workspace([rows, columns]: [usize; 2]) -> usize {
    8 * (rows * columns + 4 * (columns - rows).pow(2))
}

/// Fails if the job is cancelled, or cannot have `kept` bytes and `each` more on every thread.
pub(super) fn afford(kept: usize, each: usize, cx: &Context) -> Result<()> {
    cx.checkpoint()?;
    let threads = if each == 0 { 1 } else { rayon::current_num_threads() };
    let bytes = kept as u64 + each as u64 * threads as u64;
    if bytes <= cx.max_memory() {
        return Ok(());
    }
    let need = format!("the solver needs at least {} KiB; raise ", bytes.div_ceil(1 << 10));
    let fewer =
        if threads > 1 { message![", or use fewer ", Setting::Threads] } else { message![] };
    Err(Cause::Memory.fault(message![need, Setting::MaxMemory, fewer]))
}

/// The time and the memory of the generator. When the time is up, the best so far is the result.
/// When the memory is, there is none, so that no template depends on the bound or on the threads.
pub(super) struct Budget<'a> {
    pub(super) cx: &'a Context<'a>,
    start: Instant,
    time: Duration,
    cut_short: AtomicBool,
    kept: AtomicUsize,
    each: AtomicUsize,
}

impl<'a> Budget<'a> {
    pub(super) fn new(time: Duration, cx: &'a Context) -> Self {
        let (cut_short, kept, each) = Default::default();
        Self { cx, start: Instant::now(), time, cut_short, kept, each }
    }

    /// Counts bytes that stay to the end.
    pub(super) fn keep(&self, bytes: usize) {
        self.kept.fetch_add(bytes, Relaxed);
    }

    /// Counts bytes that any thread may hold for a while.
    pub(super) fn borrow(&self, bytes: usize) {
        // Most calls change nothing, and a write would stall the other threads.
        if bytes > self.each.load(Relaxed) {
            self.each.fetch_max(bytes, Relaxed);
        }
    }

    /// Once this fails it always does, so work may end anyhow if its caller asks again.
    pub(super) fn check(&self) -> Result<()> {
        afford(self.kept.load(Relaxed), self.each.load(Relaxed), self.cx)
    }

    /// Whether there will be no result.
    pub(super) fn has_failed(&self) -> bool {
        self.check().is_err()
    }

    /// Whether to stop with what there is.
    pub(super) fn is_spent(&self) -> bool {
        if self.start.elapsed() >= self.time {
            self.cut_short.store(true, Relaxed);
        }
        self.was_cut_short() || self.has_failed()
    }

    /// Whether any work was left out for lack of time.
    pub(super) fn was_cut_short(&self) -> bool {
        self.cut_short.load(Relaxed)
    }
}
