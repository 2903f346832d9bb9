//! An expansion's folder: the rules of `docs/reference/formula-certificates.md`, in their order.

mod determinant;
mod lines;
mod matrices;
mod number;
mod products;
mod root;
mod slices;
mod table;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::num::NonZeroU64;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use eliminant_certificates::Certificate;
use eliminant_certificates::circuit::Edge;
use num_bigint::BigInt;
use rayon::prelude::*;

use self::number::Number;
use self::slices::Slices;
use self::table::Slice;
pub use self::table::read as read_table;
use crate::arithmetic::sparse::Stop;
use crate::formula::Formula;
use crate::limits::{Budget, at_most};
use crate::{Limit, Mode, Refusal};

/// Which slices to check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// Every slice.
    All,
    /// Shard K of N, from 0.
    Shard(u64, NonZeroU64),
    /// So many of the table's slices, drawn at random.
    Sample(u64),
}

/// What was checked of an expansion, and found true.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checked {
    /// Whether everything was. If not, `terms`, `slices` and `table_digest` are only claimed.
    pub whole: bool,
    /// The edges of the circuit, in the order of the variables.
    pub circuit: Vec<Edge>,
    /// The number of terms in the table.
    pub terms: u64,
    /// The number of slices in the table.
    pub slices: u64,
    /// The BLAKE3 hash of the table, in lower-case hex.
    pub table_digest: String,
    /// The number of terms that were recomputed.
    pub terms_checked: u64,
    /// The number of the table's slices that were recomputed.
    pub slices_checked: u64,
    /// How many of those have a file in `terms/`.
    pub files_checked: u64,
}

/// Why an expansion is not verified. Only [`Error::Broken`] judges its claim.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// It breaks the rule of this name, in this way.
    #[error("the rule `{0}` is broken: {1}")]
    Broken(&'static str, String),
    /// Its formula cannot be decoded, or it is past a limit.
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// A file cannot be read.
    #[error(transparent)]
    Unreadable(#[from] std::io::Error),
}

fn broken<T>(rule: &'static str, why: String) -> Result<T, Error> {
    Err(Error::Broken(rule, why))
}

/// Checks the expansion in `folder`, whose `formula.cert` holds `certificate`, on the current rayon
/// pool. After each slice, `progress` is told how many are done, and of how many.
pub fn check(
    certificate: &Certificate,
    folder: &Path,
    part: Part,
    max_memory: u64,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Checked, Error> {
    let table = table::read(&folder.join("slices.txt"))?;
    apply_rules(certificate, &table, Some(folder), part, max_memory, progress)
}

/// The same for a formula and the text of its slice table, with no folder and so no stored terms.
pub fn check_table(
    certificate: &Certificate,
    table: &[u8],
    part: Part,
    max_memory: u64,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Checked, Error> {
    apply_rules(certificate, table, None, part, max_memory, progress)
}

fn apply_rules(
    certificate: &Certificate,
    table: &[u8],
    folder: Option<&Path>,
    part: Part,
    max_memory: u64,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Checked, Error> {
    let Certificate::Formula(certificate) = certificate else {
        return broken("formula", "the certificate is not that of a formula".into());
    };
    let budget = Budget::new(max_memory);
    let stop = &mut |rejection| Err(Refusal::Rejected(rejection));
    let (formula, _) = match crate::formula::check(certificate, Mode::Exact, &budget, stop) {
        Err(Refusal::Rejected(why)) => return broken("formula", format!("in the formula, {why}")),
        other => other.map_err(Refusal::without_fast)?,
    };
    let [root] = formula.roots[..] else {
        return broken("formula", "a formula with several roots has no expansion".into());
    };
    let circuit = &certificate.circuit;
    let table = table::parse(table, circuit)?;
    folder.map_or(Ok(()), |folder| table::stored_names(folder, &table))?;

    let possible = within_bounds(&formula, root, circuit)?;
    let listed: BTreeSet<_> = table.slices.iter().map(|slice| slice.exponents).collect();
    let others = possible.iter().filter(|exponents| !listed.contains(*exponents));
    let empty = |&exponents: &[u32; 3]| Slice { exponents, terms: 0, hash: blake3::hash(b"") };
    let others: Vec<_> = others.map(empty).collect();
    let (chosen, others) = match part {
        Part::All => (table.slices.iter().collect(), others.iter().collect()),
        Part::Shard(k, n) => {
            let own = (0..).zip(&table.slices).filter(|&(line, _): &(u64, _)| line % n == k);
            // Not by position: that would depend on the formula, which the table digest leaves out.
            let number =
                |slice: &Slice| slice.exponents.iter().fold(0, |sum, &e| 127 * sum + u64::from(e));
            (
                own.map(|(_, slice)| slice).collect(),
                others.iter().filter(|s| number(s) % n == k).collect(),
            )
        }
        Part::Sample(count) => (sample(&table.slices, count).map_err(Refusal::from)?, Vec::new()),
    };
    let stored = |slice: &&Slice| folder.map_or(Ok(false), |folder| table::stored(folder, slice));
    let files: Vec<_> = chosen.par_iter().map(stored).collect();
    let files = files.into_iter().map(|found| found.map(u64::from)).sum::<Result<_, _>>()?;

    let slices = [&others[..], &chosen].concat();
    let job = Job { formula, root, possible, slices, max_memory, progress };
    let mut outcome = job.run::<i64>();
    for wider in [Job::run::<i128>, Job::run::<BigInt>] {
        if matches!(outcome, Err(Stop::Overflow)) {
            outcome = wider(&job);
        }
    }
    match outcome {
        Ok(None) => {}
        Ok(Some(error)) => return Err(error),
        // The job's own figures are those of a share of the memory.
        Err(Stop::Refused(Refusal::Limit(Limit::Memory { .. }))) => {
            return Err(Refusal::from(budget.exhausted()).without_fast().into());
        }
        Err(Stop::Refused(refusal)) => return Err(refusal.without_fast().into()),
        // Big integers do not overflow, and nothing here is asked to vanish.
        Err(_) => return Err(Refusal::from(budget.exhausted()).into()),
    }
    Ok(Checked {
        whole: part == Part::All || part == Part::Shard(0, NonZeroU64::MIN),
        circuit: circuit.clone(),
        terms: table.terms,
        slices: table.slices.len() as u64,
        table_digest: table.digest.to_string(),
        terms_checked: chosen.iter().map(|slice| slice.terms).sum(),
        slices_checked: chosen.len() as u64,
        files_checked: files,
    })
}

/// In descending order, the slices that keep the bound B of every set of the first three edges.
fn within_bounds(formula: &Formula, root: usize, circuit: &[Edge]) -> Result<Vec<[u32; 3]>, Error> {
    let members = |set: usize| (0..3).filter(move |k| (set >> k) & 1 == 1);
    let bound = |set| formula.bound(root, &members(set).map(|k| circuit[k]).collect::<Vec<_>>());
    let bounds = (0..8).map(bound).collect::<Result<Vec<u64>, Refusal>>()?;
    let highest = bounds[1].max(bounds[2]).max(bounds[4]);
    at_most(determinant::EXPONENT, "the bound on an exponent to expand", highest)
        .map_err(Refusal::from)?;
    let n = highest as u32 + 1;
    let all = (0..n * n * n).rev().map(|k| [k / n / n, k / n % n, k % n]);
    let degree = |e: &[u32; 3], set| members(set).map(|k| u64::from(e[k])).sum::<u64>();
    Ok(all.filter(|e| (1..8).all(|set| degree(e, set) <= bounds[set])).collect())
}

/// The slices that draw the lowest random numbers.
fn sample(slices: &[Slice], count: u64) -> Result<Vec<&Slice>, Limit> {
    let draw = |slice| Ok((getrandom::u64().map_err(|_| Limit::Randomness)?, slice));
    let mut drawn = slices.iter().map(draw).collect::<Result<Vec<_>, Limit>>()?;
    drawn.sort_by_key(|&(number, _)| number);
    Ok((0..count).zip(drawn).map(|(_, (_, slice))| slice).collect())
}

/// The rules `slice` and `complete`, for some slices.
struct Job<'a> {
    formula: Formula<'a>,
    root: usize,
    possible: Vec<[u32; 3]>,
    slices: Vec<&'a Slice>,
    max_memory: u64,
    progress: &'a (dyn Fn(usize, usize) + Sync),
}

impl Job<'_> {
    /// Recomputes the slices with coefficients of one type, and gives the first that is false.
    fn run<C: Number>(&self) -> Result<Option<Error>, Stop> {
        let (quarter, threads) = (self.max_memory / 4, rayon::current_num_threads());
        let root = root::determinant::<C>(&self.formula, self.root, quarter)?;
        let slices = Slices::new(&root, 3 * quarter, threads.min(self.slices.len()).max(1))?;
        let constant = root::constant(&slices, &self.possible)?;

        let judge = |slice: &Slice| {
            let (mut terms, mut hasher) = (0, blake3::Hasher::new());
            slices.terms(&slice.exponents, &mut |block| {
                terms += block.len() as u64;
                lines::hash(block, root.edges.len(), &constant, &mut hasher);
                Ok(())
            })?;
            Ok(flaw(slice, terms, hasher.finalize()))
        };
        // Each thread takes the next slice, and none does once one has failed. So the first
        // failure is found whatever the timing.
        let (next, done, all) = (AtomicUsize::new(0), AtomicUsize::new(0), self.slices.len());
        let first_failure = |_| loop {
            let number = next.fetch_add(1, Relaxed);
            let outcome = judge(self.slices.get(number)?);
            if !matches!(outcome, Ok(None)) {
                next.store(all, Relaxed);
                return Some((number, outcome));
            }
            (self.progress)(done.fetch_add(1, Relaxed) + 1, all);
        };
        let failures = (0..threads).into_par_iter().with_max_len(1).filter_map(first_failure);
        failures.min_by_key(|(number, _)| *number).map_or(Ok(None), |(_, outcome)| outcome)
    }
}

/// What is wrong with the claim of a slice that truly has these terms and this hash.
fn flaw(claim: &Slice, terms: u64, hash: blake3::Hash) -> Option<Error> {
    let (rule, why) = match claim.terms {
        stated if stated == terms && claim.hash == hash => return None,
        0 => ("complete", format!("has {terms} terms, and the table leaves it out")),
        stated if stated != terms => ("slice", format!("has {terms} terms, not {stated}")),
        _ => ("slice", format!("has the hash {hash}, not that in the table")),
    };
    Some(Error::Broken(rule, format!("the slice {} {why}", claim.name())))
}
