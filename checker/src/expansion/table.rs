//! The rules `table` and `stored`, which read the folder and compute no term.

use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::path::Path;

use eliminant_certificates::circuit::Edge;

use super::{Error, broken};
use crate::Refusal;
use crate::limits::at_most;

/// The most bytes of `slices.txt`.
const BYTES: u64 = 64 << 20;

/// A line of the table; or a slice that it leaves out, and so claims to have no terms.
pub struct Slice {
    pub exponents: [u32; 3],
    pub terms: u64,
    pub hash: blake3::Hash,
}

impl Slice {
    fn parse(line: &str) -> Option<Self> {
        let [a, b, c, terms, hash] = line.splitn(6, ' ').collect::<Vec<_>>()[..] else {
            return None;
        };
        let exponents @ [a, b, c] = [a.parse().ok()?, b.parse().ok()?, c.parse().ok()?];
        let (terms, hash) = (terms.parse().ok()?, hash.strip_suffix('\n')?.parse().ok()?);
        let canonical = line == format!("{a} {b} {c} {terms} {hash}\n");
        (canonical && terms > 0).then_some(Self { exponents, terms, hash })
    }

    /// As in the name of its file.
    pub fn name(&self) -> String {
        self.exponents.map(|e| e.to_string()).join("-")
    }
}

pub struct Table {
    pub slices: Vec<Slice>,
    pub terms: u64,
    pub digest: blake3::Hash,
}

/// The text of a slice table's file, cut one byte past the most that the checker accepts.
pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    if !fs::metadata(path)?.is_file() {
        return broken("table", "slices.txt is not a regular file".into());
    }
    File::open(path)?.take(BYTES + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// `table`: the circuit's variables, then slices in strictly descending order.
pub fn parse(bytes: &[u8], circuit: &[Edge]) -> Result<Table, Error> {
    at_most(BYTES, "the least length of slices.txt", bytes.len() as u64).map_err(Refusal::from)?;
    let text = String::from_utf8_lossy(bytes);
    let mut lines = text.split_inclusive('\n');
    let variables: Vec<_> = circuit.iter().map(|[i, j]| format!("x{i}_{j}")).collect();
    if lines.next() != Some(&(variables.join(" ") + "\n")) {
        return broken("table", "line 1 of slices.txt is not the circuit's variables".into());
    }
    let mut table = Table { slices: Vec::new(), terms: 0, digest: blake3::hash(bytes) };
    for (number, line) in (2..).zip(lines) {
        let flaw = |what| broken("table", format!("line {number} of slices.txt {what}"));
        let Some(slice) = Slice::parse(line) else {
            return flaw("is not three exponents, a positive count and a hash, plainly written");
        };
        if table.slices.last().is_some_and(|last| last.exponents <= slice.exponents) {
            return flaw("is repeated or out of descending order");
        }
        let Some(terms) = table.terms.checked_add(slice.terms) else {
            return flaw("brings the number of terms to 2^64 or more");
        };
        table.terms = terms;
        table.slices.push(slice);
    }
    if table.slices.is_empty() {
        return broken("table", "slices.txt has no slice".into());
    }
    Ok(table)
}

/// `stored`, first half: every file in `terms/` is a regular file, named after a slice in the table.
pub fn stored_names(folder: &Path, table: &Table) -> Result<(), Error> {
    let entries = match fs::read_dir(folder.join("terms")) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
        entries => entries?,
    };
    let names: std::collections::BTreeSet<_> =
        table.slices.iter().map(|slice| slice.name() + ".txt").collect();
    for entry in entries {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if !names.contains(&name) || !entry.file_type()?.is_file() {
            return broken(
                "stored",
                format!("terms/{name} is not the file of a slice in the table"),
            );
        }
    }
    Ok(())
}

/// `stored`, second half: the slice's file, if there is one, has its hash. Says whether there is.
pub fn stored(folder: &Path, slice: &Slice) -> Result<bool, Error> {
    let name = format!("terms/{}.txt", slice.name());
    let file = match File::open(folder.join(&name)) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(false),
        file => file?,
    };
    if blake3::Hasher::new().update_reader(file)?.finalize() != slice.hash {
        return broken("stored", format!("{name} does not have the hash that the table gives"));
    }
    Ok(true)
}
