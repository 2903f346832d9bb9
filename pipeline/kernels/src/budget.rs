//! What a kernel may use, and why it may give up.

/// Why a kernel gave up. Each has a slower way round it, except the last two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// A coefficient might not fit in a machine integer.
    Coefficients,
    /// The exponents do not fit in a word.
    Exponents,
    /// A divisor that the caller named does not divide.
    Remainder,
    /// The memory allowed is used up.
    Memory,
    /// It was asked to stop.
    Cancelled,
}

/// The result of a kernel.
pub type Attempt<T> = Result<T, Obstacle>;

/// Says whether to stop. A yes must be final.
pub type Cancel<'a> = &'a (dyn Fn() -> bool + Sync);

/// What a long computation may use, and where it reports.
pub struct Budget<'a> {
    bytes: std::sync::atomic::AtomicU64,
    pub(crate) progress: &'a (dyn Fn(u64, u64) + Sync),
    cancel: Cancel<'a>,
}

impl<'a> Budget<'a> {
    /// `progress` hears how many parts of the last product are done, of how many.
    pub fn new(bytes: u64, progress: &'a (dyn Fn(u64, u64) + Sync)) -> Self {
        Self { bytes: bytes.into(), progress, cancel: &|| false }
    }

    pub fn with_cancel(self, cancel: Cancel<'a>) -> Self {
        Self { cancel, ..self }
    }

    /// One of so many equal parts of what is left, for a step that frees what it takes.
    pub fn part(&self, parts: usize) -> Self {
        let bytes = (self.left() / parts as u64).into();
        Self { bytes, progress: self.progress, cancel: self.cancel }
    }

    pub fn less(self, bytes: u64) -> Self {
        Self { bytes: self.left().saturating_sub(bytes).into(), ..self }
    }

    pub fn left(&self) -> u64 {
        self.bytes.load(std::sync::atomic::Ordering::Relaxed)
    }

    pub(crate) fn checkpoint(&self) -> Attempt<()> {
        if (self.cancel)() { Err(Obstacle::Cancelled) } else { Ok(()) }
    }

    /// Nothing is given back: a step is short, and the sum of its allocations bounds its peak.
    pub(crate) fn spend(&self, bytes: usize) -> Attempt<()> {
        use std::sync::atomic::Ordering::Relaxed;
        let left = self.bytes.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(bytes as u64));
        left.map(drop).map_err(|_| Obstacle::Memory)
    }
}
