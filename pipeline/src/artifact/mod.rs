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
use serde::Serialize;

use crate::base::{Cause, Context, Fault, Job, Place, Result, Setting, message};
use crate::circuit::compute::follow;
use crate::circuit::estimate::require_memory;
use crate::circuit::planner::plan;
use crate::circuit::{Method, Summary, summary};
use crate::rigidity::Tree;
use folder::{CITATION, Folder, MANIFEST, REPORT, SUMS};
use list::Item;
pub use list::List;

pub use crate::released::artifact::*;

/// Computes the polynomial of each circuit, checks it exactly, and writes the folder.
///
/// Certificates that are there already are kept if they check. A circuit that is too large, or a
/// folder that holds anything else, is refused before any work is done. The check of a certificate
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
    /// Hears of each certificate when it is done. None of this goes into the folder.
    pub finished: &'a (dyn Fn(&Finished) + Sync),
}

impl<'a> Reproduce<'a> {
    /// By the default method, with nobody listening.
    pub fn new(circuits: &'a List, output: &'a Path) -> Self {
        Self { circuits, output, method: Method::default(), finished: &|_| {} }
    }
}

impl Job for Reproduce<'_> {
    type Output = Artifact;

    fn work(self, cx: &Context) -> Result<Artifact> {
        build(self.circuits, self.output, self.method, self.finished, cx)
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

/// A finished folder. It displays and serialises as the command prints it.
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

/// The work of [`Reproduce`]. It calls `finished` on this thread only.
pub(crate) fn build(
    list: &List,
    path: &Path,
    method: Method,
    finished: &dyn Fn(&Finished),
    cx: &Context,
) -> Result<Artifact> {
    let items = list.items();
    if items.is_empty() {
        return Err(Cause::Invalid.fault("the list has no circuits"));
    }
    let mut trees = Vec::new();
    for item in items {
        cx.progress(&format!("{}: planning", item.name), 0, 0);
        let tree = require_memory(&item.circuit, cx).and_then(|()| plan(&item.circuit, cx));
        trees.push(tree.map_err(|error| about(item, error))?);
    }
    let folder = Folder::open(path, items, cx)?;
    // This comes first: it marks the folder as ours, and with a new list it voids an older B3SUMS.
    let citation = folder.write(CITATION, citation::text(items).as_bytes())?;
    let (mut circuits, mut sections) = (Vec::new(), String::new());
    for (item, tree) in items.iter().zip(&trees) {
        let (certificate, entry) = certify(item, tree, &folder, method, finished, cx)
            .map_err(|error| about(item, error))?;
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
    method: Method,
    announce: &dyn Fn(&Finished),
    cx: &Context,
) -> Result<(Certificate, Entry)> {
    let file = item.file.as_str();
    let progress = |stage: &str, done, total| {
        cx.progress(&format!("{}: {stage}", item.name), done, total);
    };
    let check = |certificate: &Certificate| {
        progress("checking", 0, 0);
        let start = Instant::now();
        let verdict = summary::check(certificate, &item.circuit, cx);
        verdict.map(|verdict| (verdict, start.elapsed())).map_err(|fault| unchecked(file, fault))
    };
    let finish = |certificate, summary: Summary, finished: Finished| {
        let entry = Entry {
            name: item.name.clone(),
            file: file.into(),
            blake3: folder.hash(file)?,
            agrees_with_paper: published::agrees(&summary),
            summary,
        };
        announce(&finished);
        Ok((certificate, entry))
    };

    let flaw = match folder.certificate(file, cx.max_memory())? {
        None => None,
        Some(Err(damage)) => Some(damage.to_string()),
        Some(Ok(older)) => match check(&older)? {
            (Ok(summary), checking) => {
                let usual =
                    report::tree_of(&older).as_ref() == Some(tree) && folder.is_binary(file);
                let remark =
                    "a fresh run writes another tree or form: delete it to get the same bytes";
                let remark = (!usual).then(|| remark.into());
                let finished = Finished { file, computing: None, checking, remark };
                return finish(older, summary, finished);
            }
            (Err(flaw), _) => Some(flaw),
        },
    };

    let start = Instant::now();
    let certificate = follow(tree, method, &cx.clone().with_progress(&progress))?.certificate;
    let computing = Some(start.elapsed());
    let (summary, checking) = check(&certificate)?;
    let summary = summary
        .map_err(|why| Cause::Internal.fault(format!("the checker rejects a new {file}: {why}")))?;
    folder.create(file)?.write(|out| certificate.write_binary(out))?;
    let remark = flaw.map(|flaw| format!("replaced, as {}", flaw.replace(char::is_control, " ")));
    finish(certificate, summary, Finished { file, computing, checking, remark })
}

fn unchecked(file: &str, fault: Fault) -> Fault {
    let remedy = match fault.cause() {
        Cause::Memory => message![": raise ", Setting::MaxMemory],
        _ => message![],
    };
    fault.reword(|why| message![file, " cannot be checked: ", why, remedy])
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
