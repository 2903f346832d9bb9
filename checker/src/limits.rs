//! The sizes, the work and the memory past which the checker gives no verdict.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::Limit;

/// The most variables of a polynomial.
pub const VARIABLES: u64 = 128;

/// The highest total degree of a polynomial, stored or computed.
pub const DEGREE: u64 = 256;

/// The most bits of a stored coefficient.
pub const COEFFICIENT_BITS: u64 = 1 << 16;

/// The highest total degree of a stored polynomial in the kinds for users' own equations.
pub const EQUATION_DEGREE: u64 = 1 << 20;

/// Those kinds earn as if they had this many more terms: a long determinant may be one number.
pub const EQUATION_TERMS: u64 = 7 << 14;

/// A template earns as if it had this many terms, and one for each node of its program.
pub const TEMPLATE_TERMS: u64 = 1 << 14;

/// The most resultants of a formula that are not expanded. It bounds the depth of recursion.
pub const RESULTANTS: u64 = 64;

/// The highest formal degree of such a resultant.
pub const FORMAL_DEGREE: u64 = 1 << 12;

/// The operations that a visit to a step of a formula counts as. Shared steps may ask for many.
pub const VISIT: u64 = 1 << 13;

/// The most operations on all the lines of a formula. One is about a product of two residues.
pub const LINE_WORK: u64 = 1 << 35;

/// The operations that any certificate may ask for. One is about a product of two terms.
const WORK: u64 = 1 << 30;

/// The further operations that each stored term earns, so that a small file is soon done with.
const WORK_PER_TERM: u64 = 1 << 16;

pub fn at_most(limit: u64, what: &'static str, found: u64) -> Result<(), Limit> {
    if found <= limit { Ok(()) } else { Err(Limit::Size { what, found, limit }) }
}

/// The work and the memory of one check.
pub struct Budget {
    earned: AtomicU64,
    spent: AtomicU64,
    held: AtomicU64,
    memory: u64,
}

impl Budget {
    pub fn new(memory: u64) -> Self {
        Self { earned: WORK.into(), spent: 0.into(), held: 0.into(), memory }
    }

    /// Allows for a stored polynomial with this many terms.
    pub fn earn(&self, terms: u64) {
        add(&self.earned, terms.saturating_mul(WORK_PER_TERM));
    }

    /// Pays for work before it is done.
    pub fn spend(&self, operations: u64) -> Result<(), Limit> {
        let (needed, limit) = (add(&self.spent, operations), self.earned.load(Relaxed));
        if needed <= limit { Ok(()) } else { Err(Limit::Work { needed, limit }) }
    }

    /// The operations that may yet be done.
    pub fn left(&self) -> u64 {
        self.earned.load(Relaxed).saturating_sub(self.spent.load(Relaxed))
    }

    /// Pays for filling this many bytes, which count as held until the check ends.
    pub fn hold(&self, bytes: u64) -> Result<(), Limit> {
        self.spend(bytes)?;
        self.fits(add(&self.held, bytes))
    }

    /// Whether this many bytes may be held at once.
    pub fn fits(&self, needed: u64) -> Result<(), Limit> {
        let limit = self.memory;
        if needed <= limit { Ok(()) } else { Err(Limit::Memory { needed, limit }) }
    }

    /// The refusal when all that is known is that memory does not suffice.
    pub fn exhausted(&self) -> Limit {
        Limit::Memory { needed: self.memory.saturating_add(1), limit: self.memory }
    }
}

/// Adds to a counter that never wraps, and gives the total.
pub fn add(counter: &AtomicU64, amount: u64) -> u64 {
    let before = counter.fetch_update(Relaxed, Relaxed, |n| Some(n.saturating_add(amount)));
    before.unwrap_or(u64::MAX).saturating_add(amount)
}

/// The default bound on memory, in bytes: four fifths of what is free, or of 8 GiB where the
/// system does not say.
pub fn available_memory() -> u64 {
    let number_after = |file, label| -> Option<u64> {
        let text = std::fs::read_to_string(file).ok()?;
        text.split_once(label)?.1.split_whitespace().next()?.parse().ok()
    };
    let free = number_after("/proc/meminfo", "MemAvailable:").map_or(8 << 30, |kib| kib << 10);
    let container = number_after("/sys/fs/cgroup/memory.max", "").unwrap_or(u64::MAX);
    free.min(container) / 5 * 4
}

/// The bytes of a positive size such as `4096`, `500M`, `4 GiB` or `1.5GB`, in either letter case.
/// `K`, `M`, `G`, `T` and `KiB`, … are powers of 1024; `kB`, `MB`, … are powers of 1000.
pub fn parse_size(text: &str) -> Option<u64> {
    let text = text.trim().to_ascii_lowercase();
    let number = text.trim_end_matches(|c: char| !c.is_ascii_digit() && c != '.');
    let unit = text[number.len()..].trim_start();
    let power = ["k", "m", "g", "t"].iter().position(|&prefix| unit.starts_with(prefix));
    let power = power.map_or(0, |index| index as i32 + 1);
    let base: f64 = match (power, &unit[usize::from(power > 0)..]) {
        (_, "" | "ib") | (1.., "i") => 1024.0,
        (_, "b") => 1000.0,
        _ => return None,
    };
    Some((number.parse::<f64>().ok()? * base.powi(power)).round() as u64).filter(|&bytes| bytes > 0)
}
