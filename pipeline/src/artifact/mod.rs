//! A folder of checked results that anyone can rebuild bit for bit. `docs/reference/reproduce.md` describes it.

mod citation;
mod entry;
mod folder;
mod formula;
mod list;
mod manifest;
mod polynomial;
mod published;
mod report;
mod slices;

use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

use eliminant_certificates::Certificate;

use crate::base::{Cause, Context, Fault, Job, Place, Result, Setting, message};
use crate::circuit::Method;
pub use entry::{Artifact, Entry, Finished, FormulaEntry, SliceTable};
use folder::{CITATION, Folder, MANIFEST, REPORT, SUMS};
pub use list::List;
use list::{Content, Item};

pub use crate::released::artifact::*;

/// Computes the polynomial of each circuit, checks it exactly, and writes the folder.
///
/// Certificates that are there already are kept if they check. A circuit that is too large, or a
/// folder that holds anything else, is refused before any polynomial or table is computed. A check
/// cannot be cancelled; a run that is cancelled elsewhere can be resumed.
///
/// ```
/// use eliminant::artifact::{List, Reproduce};
/// use eliminant::base::Context;
///
/// let (list, folder) = (List::published().select(&["w4"])?, tempfile::tempdir()?);
/// let artifact = Context::default().run(Reproduce::new(&list, folder.path()))?;
/// assert_eq!(artifact.circuits[0].agrees_with_paper, Some(true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Reproduce<'a> {
    /// The circuits.
    pub circuits: &'a List,
    /// The folder: new, empty, or left by an earlier run.
    pub output: &'a Path,
    /// How each polynomial is computed.
    pub method: Method,
    /// Whether every circuit is stored as a formula, instead of as its terms.
    pub formula: bool,
    /// Whether every circuit is stored as a formula and, if that has one root, its slice table.
    pub expand: bool,
    /// Folders that [`Expand`](crate::circuit::Expand) has filled, whose tables are taken instead
    /// of expanding again. They are only read.
    pub from: &'a [PathBuf],
    /// Check only so many random slices of each table, instead of all.
    pub sample: Option<NonZeroU64>,
    /// Hears of each certificate and each table when it is done. None of this goes into the folder.
    pub finished: &'a (dyn Fn(&Finished) + Sync),
}

impl<'a> Reproduce<'a> {
    /// By the default method, with nobody listening.
    pub fn new(circuits: &'a List, output: &'a Path) -> Self {
        let (method, finished) = (Method::default(), &|_: &Finished| {});
        let (formula, expand, from, sample) = Default::default();
        Self { circuits, output, method, formula, expand, from, sample, finished }
    }
}

impl Job for Reproduce<'_> {
    type Output = Artifact;

    fn work(self, cx: &Context) -> Result<Artifact> {
        let mut list = self.circuits.at_least(match (self.formula, self.expand) {
            (_, true) => Content::Table,
            (true, false) => Content::Formula,
            (false, false) => Content::Polynomial,
        });
        self.from.iter().try_for_each(|expansion| slices::offer(expansion, &mut list, cx))?;
        build(&list, self.output, self.method, self.sample, self.finished, cx)
    }
}

/// The work of [`Reproduce`]. It calls `finished` on this thread only.
pub(crate) fn build(
    list: &List,
    path: &Path,
    method: Method,
    sample: Option<NonZeroU64>,
    finished: &dyn Fn(&Finished),
    cx: &Context,
) -> Result<Artifact> {
    let list = list.arranged();
    let items = list.items();
    if items.is_empty() {
        return Err(Cause::Invalid.fault("the list has no circuits"));
    }
    if sample.is_some() && items.iter().all(|item| item.content != Content::Table) {
        let why = message![Setting::Sample, " is for slice tables; add ", Setting::Expand];
        return Err(Cause::Invalid.fault(why));
    }
    let (written, unwritten) =
        items.split_at(items.partition_point(|item| item.content == Content::Polynomial));
    let mut trees = Vec::new();
    for item in written {
        trees.push(on(item, cx, |cx| polynomial::tree(item, cx))?);
    }
    let folder = Folder::open(path, items, cx)?;
    // This comes first: it marks the folder as ours, and with a new list it voids an older B3SUMS.
    let citation = folder.write(CITATION, citation::text(items).as_bytes())?;
    // Formulas are quick, and show whether any table is out of reach.
    let mut formulas = Vec::new();
    for item in unwritten {
        formulas.push(on(item, cx, |cx| formula::certify(item, &folder, finished, cx))?);
    }
    let (mut circuits, mut sections) = (Vec::new(), String::new());
    for (item, tree) in written.iter().zip(&trees) {
        let (certificate, entry) =
            on(item, cx, |cx| polynomial::certify(item, tree, &folder, method, finished, cx))?;
        sections += &report::section(&entry, &certificate)?;
        circuits.push(entry);
    }
    for (item, entry) in unwritten.iter().zip(&mut formulas) {
        let certificate = formula::read(entry, &folder, cx)?;
        if item.content == Content::Table && entry.roots == 1 {
            let tabulate =
                |cx: &Context| slices::tabulate(item, &certificate, sample, &folder, finished, cx);
            entry.table = Some(on(item, cx, tabulate)?);
        }
        if let Certificate::Formula(formula) = &certificate {
            sections += &report::formula::section(entry, formula);
        }
    }
    let report = report::page(&circuits, &formulas, sample, &sections);
    let report = folder.write(REPORT, report.as_bytes())?;
    let documents = [(CITATION, citation.as_str()), (REPORT, report.as_str())];
    let manifest = manifest::text(&circuits, &formulas, &documents);
    let manifest = folder.write(MANIFEST, manifest.as_bytes())?;
    let mut sums = vec![documents[0], (MANIFEST, manifest.as_str()), documents[1]];
    sums.extend(circuits.iter().map(|entry| (entry.file.as_str(), entry.blake3.as_str())));
    for entry in &formulas {
        sums.push((&entry.file, &entry.blake3));
        sums.extend(entry.table.iter().map(|table| (table.file.as_str(), table.blake3.as_str())));
    }
    let sums: String = sums.iter().map(|(file, hash)| format!("{hash}  {file}\n")).collect();
    Ok(Artifact { b3sums: folder.write(SUMS, sums.as_bytes())?, circuits, formulas })
}

/// Does some work whose progress and errors name the circuit.
fn on<T>(item: &Item, cx: &Context, work: impl FnOnce(&Context) -> Result<T>) -> Result<T> {
    let progress = |stage: &str, done, total| {
        cx.progress(&format!("{}: {stage}", item.name), done, total);
    };
    work(&cx.clone().with_progress(&progress)).map_err(|error| about(item, error))
}

/// Says which circuit an error concerns.
fn about(item: &Item, error: Fault) -> Fault {
    if !error.cause().is_limit() {
        return error.at(Place::input(&item.name));
    }
    let advice = message!["\nLeave it out of the list, or choose others with ", Setting::Only, "."];
    let advice = match item.content {
        Content::Table => message![
            advice,
            " `[formula]` after a graph, or ",
            Setting::Formula,
            " for all, asks for no table."
        ],
        _ => advice,
    };
    let place = Place::input(format_args!("{} ({})", item.name, item.circuit));
    error.reword(|why| message![why, advice]).at(place)
}
