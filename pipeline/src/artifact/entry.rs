//! What a run tells of the folder, and of each file in it.

use std::fmt;
use std::time::Duration;

use serde::{Serialize, Serializer};

use super::folder::SUMS;
use super::published;
use crate::circuit::Summary;
use crate::rigidity::Graph;

/// How one certificate or slice table came to be in the folder. It displays as a line for the
/// terminal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finished<'a> {
    /// The name of its file.
    pub file: &'a str,
    /// The time to compute it; `None` if it was there already, and is kept, or if it is copied.
    pub computing: Option<Duration>,
    /// The time to check it.
    pub checking: Duration,
    /// Why an older file was replaced, or how a kept one is unusual.
    pub remark: Option<String>,
    /// Whether it is a slice table from one of [`Reproduce::from`](super::Reproduce::from).
    pub copied: bool,
    /// If only a sample of a table was checked: its slices, and the table's.
    pub sample: Option<[u64; 2]>,
}

/// A finished folder. It displays and serialises as the command prints it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Artifact {
    /// The BLAKE3 hash of `B3SUMS`, which stands for the whole folder.
    pub b3sums: String,
    /// The polynomials that are written out, in the order of the list.
    pub circuits: Vec<Entry>,
    /// The formulas, likewise.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub formulas: Vec<FormulaEntry>,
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

/// A formula whose certificate the checker has verified exactly.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct FormulaEntry {
    /// What the list calls it.
    pub name: String,
    /// The name of the certificate in the folder.
    pub file: String,
    /// The BLAKE3 hash of that file.
    pub blake3: String,
    /// The circuit.
    pub circuit: Graph,
    /// The total degree of its polynomial.
    pub degree: u64,
    /// The number of iterated resultants whose greatest common divisor it is.
    pub roots: usize,
    /// The slice table, if one was asked for and there is one root.
    pub table: Option<SliceTable>,
}

/// The slice table of a formula.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SliceTable {
    /// Its name in the folder.
    pub file: String,
    /// The BLAKE3 hash of that file, which is the table digest.
    pub blake3: String,
    /// The number of terms that it lists.
    pub terms: u64,
    /// The number of slices that it lists.
    pub slices: u64,
    /// Whether the checker has proved all of it. If not, the figures above are only claimed.
    #[serde(rename = "verdict", serialize_with = "verdict")]
    pub whole: bool,
    /// The number of slices that the checker has recomputed.
    pub slices_checked: u64,
}

fn verdict<S: Serializer>(whole: &bool, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(if *whole { "verified" } else { "partial" })
}

impl<'a> Finished<'a> {
    pub(super) fn new(file: &'a str, computing: Option<Duration>, checking: Duration) -> Self {
        Self { file, computing, checking, remark: None, copied: false, sample: None }
    }

    /// It has taken the place of an older file, if that had a flaw.
    pub(super) fn replacing(self, flaw: Option<String>) -> Self {
        let remark = |flaw: String| format!("replaced, as {}", flaw.replace(char::is_control, " "));
        Self { remark: flaw.map(remark), ..self }
    }

    /// It is kept, with a warning unless a fresh run would write the same.
    pub(super) fn kept(file: &'a str, checking: Duration, usual: bool) -> Self {
        let remark = "a fresh run writes another tree or form: delete it to get the same bytes";
        Self { remark: (!usual).then(|| remark.into()), ..Self::new(file, None, checking) }
    }
}

impl fmt::Display for Finished<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.computing {
            Some(time) => write!(f, "{}: computed in {:.2} s", self.file, time.as_secs_f64())?,
            None => write!(f, "{}: {}", self.file, if self.copied { "copied" } else { "kept" })?,
        }
        match self.sample {
            None => write!(f, ", checked exactly")?,
            Some([some, all]) => write!(f, ", a sample of {some} of its {all} slices checked")?,
        }
        write!(f, " in {:.2} s", self.checking.as_secs_f64())?;
        self.remark.iter().try_for_each(|remark| write!(f, " ({remark})"))
    }
}

impl fmt::Display for Artifact {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if !self.circuits.is_empty() {
            let width = self.circuits.iter().map(|entry| entry.file.len()).fold(11, usize::max);
            writeln!(f, "{:width$}     terms  degree  {:17}  Table 1", "certificate", "digest")?;
            for Entry { file, summary, agrees_with_paper, .. } in &self.circuits {
                let Summary { terms, degree, digest, .. } = summary;
                let paper = published::in_a_word(*agrees_with_paper);
                writeln!(f, "{file:width$}  {terms:8}  {degree:6}  {digest:.16}…  {paper}")?;
            }
            writeln!(f)?;
        }
        if !self.formulas.is_empty() {
            let width = self.formulas.iter().map(|entry| entry.file.len()).fold(7, usize::max);
            writeln!(f, "{:width$}  degree  slice table", "formula")?;
            for FormulaEntry { file, degree, roots, table, .. } in &self.formulas {
                write!(f, "{file:width$}  {degree:6}  ")?;
                match (table, roots) {
                    (Some(table), _) => writeln!(f, "{table}")?,
                    (None, 1) => writeln!(f, "not asked for")?,
                    (None, _) => {
                        writeln!(f, "none: a formula with {roots} roots has no expansion")?
                    }
                }
            }
            writeln!(f)?;
        }
        write!(f, "hash of {SUMS}  {}", self.b3sums)
    }
}

impl fmt::Display for SliceTable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { blake3, terms, slices, slices_checked, .. } = self;
        match self.whole {
            true => write!(f, "verified: {terms} terms in {slices} slices"),
            false => write!(
                f,
                "partly checked, {slices_checked} of {slices} slices; it claims {terms} terms"
            ),
        }?;
        write!(f, ", digest {blake3:.16}…")
    }
}
