//! A folder of checked results that anyone can rebuild bit for bit. `docs/reference/reproduce.md` describes it.

mod citation;
mod folder;
mod list;
mod manifest;
mod published;
mod report;

use std::fmt;
use std::path::Path;
use std::time::{Duration, Instant};

use eliminant_certificates::Certificate;
use eliminant_check::{Claim, Mode, Refusal, check_within};
use serde::Serialize;

use crate::base::{Cause, Fault, Place, Result, Setting, message};
use crate::circuit;
use crate::circuit::Summary;
use crate::circuit::compute::compute;
use crate::circuit::estimate::require_memory;
use crate::circuit::planner::plan;
use crate::rigidity::Tree;
use folder::{CITATION, Folder, MANIFEST, REPORT, SUMS};
pub use list::List;
use list::{Item, graph_of};

pub use crate::released::artifact::*;

/// The choices of [`reproduce`]. Start from `Options::default()`.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Options<'a> {
    /// How each polynomial is computed. Its `tree` is ignored, and its `max_memory` bounds the
    /// checks too.
    pub compute: circuit::Options<'a>,
    /// Hears of each certificate when it is done. None of this goes into the folder.
    pub finished: &'a dyn Fn(&Finished),
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self { compute: circuit::Options::default(), finished: &|_| {} }
    }
}

/// How one certificate came to be in the folder. It displays as a line for the terminal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finished<'a> {
    /// The name of its file.
    pub file: &'a str,
    /// The time to compute it; `None` if it was there already, and is kept.
    pub computing: Option<Duration>,
    /// The time to check it.
    pub checking: Duration,
    /// Why an older file was replaced, or how a kept one is unusual.
    pub remark: Option<String>,
}

/// A finished folder. It displays as the command prints it, and serialises as `--json` does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Artifact {
    /// The BLAKE3 hash of `B3SUMS`, which stands for the whole folder.
    pub b3sums: String,
    /// The results, in the order of the list.
    pub circuits: Vec<Entry>,
}

/// A circuit polynomial whose certificate the checker has verified exactly.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Entry {
    /// What the list calls it.
    pub name: String,
    /// The name of the certificate in the folder.
    pub file: String,
    /// The BLAKE3 hash of that file.
    pub blake3: String,
    /// What the checker found.
    #[serde(flatten)]
    pub summary: Summary,
    /// Whether the terms and the degree are those in Table 1 of Malić and Streinu; `None` if no
    /// circuit there is isomorphic to this one.
    pub agrees_with_paper: Option<bool>,
}

/// Computes the polynomial of each circuit, checks it exactly, and writes the folder.
pub(crate) fn build(list: &List, path: &Path, options: &Options) -> Result<Artifact> {
    let (items, memory) = (list.items(), options.compute.max_memory);
    if items.is_empty() {
        return Err(Cause::Invalid.fault("the list has no circuits"));
    }
    let mut trees = Vec::new();
    for item in items {
        (options.compute.progress)(&format!("{}: planning", item.name), 0, 0);
        let tree = {
            let cx = options.compute.context();
            require_memory(&item.circuit, &cx).and_then(|()| plan(&item.circuit, &cx))
        };
        trees.push(tree.map_err(|error| about(item, error))?);
    }
    let folder = Folder::open(path, items, memory)?;
    // This comes first: it marks the folder as ours, and with a new list it voids an older B3SUMS.
    let citation = folder.write(CITATION, citation::text(items).as_bytes())?;
    let (mut circuits, mut sections) = (Vec::new(), String::new());
    for (item, tree) in items.iter().zip(&trees) {
        let (certificate, entry) =
            certify(item, tree, &folder, options).map_err(|error| about(item, error))?;
        sections += &report::section(&entry, &certificate)?;
        circuits.push(entry);
    }
    let report = folder.write(REPORT, report::page(&circuits, &sections).as_bytes())?;
    let documents = [(CITATION, citation.as_str()), (REPORT, report.as_str())];
    let manifest = folder.write(MANIFEST, manifest::text(&circuits, &documents).as_bytes())?;
    let mut sums = vec![documents[0], (MANIFEST, manifest.as_str()), documents[1]];
    sums.extend(circuits.iter().map(|entry| (entry.file.as_str(), entry.blake3.as_str())));
    let sums: String = sums.iter().map(|(file, hash)| format!("{hash}  {file}\n")).collect();
    Ok(Artifact { b3sums: folder.write(SUMS, sums.as_bytes())?, circuits })
}

/// Leaves a verified certificate of this circuit in the folder.
fn certify(
    item: &Item,
    tree: &Tree,
    folder: &Folder,
    options: &Options,
) -> Result<(Certificate, Entry)> {
    let (file, memory) = (item.file.as_str(), options.compute.max_memory);
    let progress = |stage: &str, done, total| {
        (options.compute.progress)(&format!("{}: {stage}", item.name), done, total);
    };
    let check = |certificate: &Certificate| {
        progress("checking", 0, 0);
        let start = Instant::now();
        verdict(certificate, item, memory).map(|verdict| (verdict, start.elapsed()))
    };
    let finish = |certificate, summary: Summary, finished: Finished| {
        let entry = Entry {
            name: item.name.clone(),
            file: file.into(),
            blake3: folder.hash(file)?,
            agrees_with_paper: published::agrees(&summary),
            summary,
        };
        (options.finished)(&finished);
        Ok((certificate, entry))
    };

    let flaw = match folder.certificate(file, memory)? {
        None => None,
        Some(Err(damage)) => Some(damage.to_string()),
        Some(Ok(older)) => match check(&older)? {
            (Ok(summary), checking) => {
                let usual =
                    report::tree_of(&older).as_ref() == Some(tree) && folder.is_binary(file);
                let remark =
                    "a fresh run writes another tree or form: delete it to get the same bytes";
                let remark = (!usual).then(|| remark.into());
                return finish(
                    older,
                    summary,
                    Finished { file, computing: None, checking, remark },
                );
            }
            (Err(flaw), _) => Some(flaw),
        },
    };

    let (start, mut how) = (Instant::now(), options.compute);
    (how.tree, how.progress) = (Some(tree), &progress);
    let certificate = compute(&item.circuit, &how)?.certificate;
    let computing = Some(start.elapsed());
    let (summary, checking) = check(&certificate)?;
    let summary = summary
        .map_err(|why| Cause::Internal.fault(format!("the checker rejects a new {file}: {why}")))?;
    folder.write_certificate(file, &certificate)?;
    let remark = flaw.map(|flaw| format!("replaced, as {}", flaw.replace(char::is_control, " ")));
    finish(certificate, summary, Finished { file, computing, checking, remark })
}

/// What the checker proves of this circuit, or why the certificate proves nothing of it.
fn verdict(
    certificate: &Certificate,
    item: &Item,
    memory: u64,
) -> Result<std::result::Result<Summary, String>> {
    match check_within(certificate, Mode::Exact, memory).map(|verified| verified.claim) {
        Ok(Claim::Circuit(root)) if graph_of(&root.circuit) == item.circuit => Ok(Ok(Summary {
            circuit: item.circuit.clone(),
            terms: root.terms,
            // The checker's limit is far lower.
            degree: root.degree as u32,
            edge_degrees: root.edge_degrees,
            digest: root.digest,
        })),
        Ok(_) => Ok(Err("it is of another circuit".into())),
        Err(Refusal::Limit(limit)) => {
            Err(Cause::Size.fault(format!("{} cannot be checked: {limit}", item.file)))
        }
        Err(flaw) => Ok(Err(flaw.to_string())),
    }
}

/// Says which circuit an error concerns.
fn about(item: &Item, error: Fault) -> Fault {
    if !error.cause().is_limit() {
        return error.at(Place::input(&item.name));
    }
    let advice = message!["\nLeave it out of the list, or choose others with ", Setting::Only, "."];
    let place = Place::input(format_args!("{} ({})", item.name, item.circuit));
    error.reword(|why| message![why, advice]).at(place)
}

impl fmt::Display for Finished<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.computing {
            Some(time) => write!(f, "{}: computed in {:.2} s", self.file, time.as_secs_f64())?,
            None => write!(f, "{}: kept", self.file)?,
        }
        write!(f, ", checked exactly in {:.2} s", self.checking.as_secs_f64())?;
        self.remark.iter().try_for_each(|remark| write!(f, " ({remark})"))
    }
}

impl fmt::Display for Artifact {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let width = self.circuits.iter().map(|entry| entry.file.len()).fold(11, usize::max);
        writeln!(f, "{:width$}     terms  degree  {:17}  Table 1", "certificate", "digest")?;
        for Entry { file, summary, agrees_with_paper, .. } in &self.circuits {
            let Summary { terms, degree, digest, .. } = summary;
            let paper = published::in_a_word(*agrees_with_paper);
            writeln!(f, "{file:width$}  {terms:8}  {degree:6}  {digest:.16}…  {paper}")?;
        }
        write!(f, "\nhash of {SUMS}  {}", self.b3sums)
    }
}
