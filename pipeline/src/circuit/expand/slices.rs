//! Expands the slices that a folder lacks, and gathers their table.

use std::fmt;
use std::io;
use std::path::Path;

use eliminant_certificates::Certificate;
use serde::{Serialize, Serializer};

use super::folder::{Folder, Record};
use super::root::{Root, Slice};
use super::run::Run;
use crate::algebra::Integer;
use crate::base::text::counted;
use crate::base::{Cause, Context, Fault, Job, Result, bytes_in_words};
use crate::circuit::estimate::Estimate;
use crate::circuit::formula::plain_formula;
use crate::rigidity::Graph;

/// The most terms, by the estimate: some days on one core. No circuit on seven vertices is past it.
const MOST_TERMS: f64 = 1e13;

/// Expands a circuit polynomial of any size into a folder, slice by slice, in bounded memory. It
/// does only what the folder lacks, and leaves the formula and the table of the slices' hashes.
///
/// ```
/// use eliminant::base::Context;
/// use eliminant::circuit::Expand;
///
/// let (wheel, folder) = (eliminant::rigidity::read_graph("w4")?, tempfile::tempdir().unwrap());
/// let expanded = Context::default().run(Expand::new(&wheel, folder.path()))?;
/// assert_eq!((expanded.terms, expanded.slices_left), (843, 0));
/// # Ok::<(), eliminant::base::Fault>(())
/// ```
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Expand<'a> {
    /// The circuit.
    pub circuit: &'a Graph,
    /// A folder that is new, or was left by an earlier run for the same circuit.
    pub folder: &'a Path,
    /// Whether the terms are kept too.
    pub store: bool,
    /// The slices that this run takes on.
    pub portion: Portion,
    /// Hears how much room the terms need, before any is stored.
    pub announce: &'a (dyn Fn(Room) + Sync),
}

/// The slices that one run takes on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Portion {
    /// All of them.
    #[default]
    All,
    /// One of several parts, which can run at once on one folder.
    Shard {
        /// From 0.
        index: u64,
        /// The number of parts.
        count: u64,
    },
    /// None: the run only claims the folder, and gathers what others have done.
    Nothing,
}

/// The room that the terms of a run need on the disk. It displays as a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Room {
    /// In bytes. It is an estimate, unless an earlier run has expanded the slices.
    pub needed: u64,
    /// The bytes that are free, if the system tells.
    pub free: Option<u64>,
}

/// What the folder holds after [`Expand`]. Nothing is proved until a checker has accepted it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Expanded {
    /// The circuit.
    pub circuit: Graph,
    /// The number of terms in the slices that are done.
    pub terms: u64,
    /// The number of slices that are done, and not empty.
    pub slices: u64,
    /// The number of slices that are left to other runs. Some may turn out to be empty.
    pub slices_left: u64,
    /// The BLAKE3 hash of the slice table, in lower-case hex, once no slice is left.
    pub table_digest: Option<String>,
    /// The largest size of a coefficient in the slices that are done.
    #[serde(serialize_with = "in_decimal")]
    pub largest_coefficient: Integer,
}

fn in_decimal<S: Serializer>(value: &Integer, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(value)
}

impl<'a> Expand<'a> {
    /// All slices, without keeping their terms.
    pub fn new(circuit: &'a Graph, folder: &'a Path) -> Self {
        Self { circuit, folder, store: false, portion: Portion::All, announce: &|_| {} }
    }
}

impl Job for Expand<'_> {
    type Output = Expanded;

    fn work(self, cx: &Context) -> Result<Expanded> {
        let Self { circuit, store, portion, .. } = self;
        if let Portion::Shard { index, count } = portion
            && index >= count
        {
            let why = format!("there is no shard {index}/{count}: shards are numbered from 0");
            return Err(Cause::Invalid.fault(why));
        }
        require_few_terms(circuit, cx)?;
        let formula = plain_formula(circuit, cx)?;
        let folder = Folder::open(self.folder, &Certificate::Formula(formula.clone().into()), cx)?;
        let root = Root::of(&formula, Some(circuit), cx)?;
        let (slices, mut lacking) = (root.slices(), Vec::new());
        for (number, slice) in root.batching(cx)?.numbers(&slices).into_iter().zip(&slices) {
            cx.checkpoint()?;
            let is_ours = match portion {
                Portion::All => true,
                Portion::Shard { index, count } => number as u64 % count == index,
                Portion::Nothing => false,
            };
            match is_ours.then(|| folder.record(slice)).transpose()? {
                Some(Some(record)) if !store || folder.has_terms(slice, &record) => {}
                Some(record) => lacking.push((*slice, record.map(|record| record.tally.bytes))),
                None => {}
            }
        }
        if lacking.is_empty() {
            folder.claim(store)?;
        } else {
            let run = Run::new(&root, cx)?;
            if store {
                let room = Room { needed: run.bytes(&lacking)?, free: folder.free_bytes() };
                room.require()?;
                (self.announce)(room);
            }
            folder.claim(store)?;
            run.expand(lacking.into_iter().map(|(slice, _)| slice), &folder, store)?;
        }
        gather(circuit, &root, &slices, &folder, cx)
    }
}

fn require_few_terms(circuit: &Graph, cx: &Context) -> Result<()> {
    if circuit.vertices().len() <= 7 {
        return Ok(());
    }
    let Estimate { terms, log10_terms, .. } = Estimate::of(circuit, cx)?;
    if terms <= MOST_TERMS {
        return Ok(());
    }
    Err(Cause::Work.fault(format!(
        "the polynomial of this circuit is too large to expand: the estimate is 1e{log10_terms:.0} \
         terms, and the limit is {MOST_TERMS:.0e}"
    )))
}

/// Reads all records, also those of other runs, and writes the table if none is missing.
fn gather(
    circuit: &Graph,
    root: &Root,
    slices: &[Slice],
    folder: &Folder,
    cx: &Context,
) -> Result<Expanded> {
    let mut table = root.header();
    let mut sum = Expanded {
        circuit: circuit.clone(),
        terms: 0,
        slices: 0,
        slices_left: 0,
        table_digest: None,
        largest_coefficient: Integer::ZERO,
    };
    for slice @ [a, b, c] in slices {
        cx.checkpoint()?;
        match folder.record(slice)? {
            None => sum.slices_left += 1,
            Some(Record { tally, hash }) if tally.terms > 0 => {
                table += &format!("{a} {b} {c} {} {hash}\n", tally.terms);
                (sum.terms, sum.slices) = (sum.terms.saturating_add(tally.terms), sum.slices + 1);
                sum.largest_coefficient = sum.largest_coefficient.max(tally.largest.into());
            }
            Some(_) => {}
        }
    }
    if sum.slices_left == 0 {
        folder.write_table(&table)?;
        sum.table_digest = Some(blake3::hash(table.as_bytes()).to_string());
    }
    Ok(sum)
}

impl Room {
    fn require(self) -> Result<()> {
        if self.free.is_some_and(|free| free < self.needed) {
            return Err(Fault::io(self.to_string(), io::ErrorKind::StorageFull.into()));
        }
        Ok(())
    }
}

impl fmt::Display for Room {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "the terms need about {}", bytes_in_words(self.needed as f64))?;
        let free = self.free.map(|free| bytes_in_words(free as f64));
        free.map_or(Ok(()), |free| write!(f, ", and the disk has {free} free"))
    }
}

impl fmt::Display for Expanded {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let so_far = if self.table_digest.is_none() { " so far" } else { "" };
        writeln!(f, "circuit              {}", self.circuit)?;
        writeln!(f, "terms                {}{so_far}", self.terms)?;
        writeln!(f, "slices               {}{so_far}", self.slices)?;
        writeln!(f, "largest coefficient  {}{so_far}", self.largest_coefficient)?;
        match &self.table_digest {
            Some(digest) => write!(f, "table digest         {digest}"),
            None => {
                let left = counted(self.slices_left, "slice");
                write!(f, "table digest         none yet: the folder still lacks {left}")
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terms_that_outsize_the_disk_are_refused_with_both_sizes() {
        let fault =
            Room { needed: 36_600_000_000, free: Some(2_000_000_000) }.require().unwrap_err();
        assert_eq!(fault.cause(), Cause::Io(io::ErrorKind::StorageFull));
        assert!(
            fault.to_string().starts_with("the terms need about 37 GB, and the disk has 2.0 GB")
        );
        assert!(Room { needed: 5, free: Some(5) }.require().is_ok());
        assert!(Room { needed: 5, free: None }.require().is_ok());
    }
}
