//! A folder from `eliminant expand`, or an artifact's slice table: its verdict, in words and JSON.

use std::io::{self, Write};
use std::num::NonZeroU64;
use std::path::Path;

use eliminant_check::Mode;
use eliminant_check::expansion::{self, Checked, Error, Part};
use serde_json::json;

use crate::outcome::{Failure, Outcome, Printer, field, object, printable};

const FORMULA: &str = "formula.cert";
const TABLE: &str = "slices.txt";

/// An artifact is never one, whatever it has gained or lost.
pub fn is_expansion(path: &Path) -> bool {
    let has = |name| path.join(name).symlink_metadata().is_ok();
    path != Path::new("-") && (has(FORMULA) || has(TABLE)) && !crate::folder::is_artifact(path)
}

pub fn shard(text: &str) -> Result<Part, &'static str> {
    let numbers = text.split_once('/').and_then(|(k, n)| Some((k.parse().ok()?, n.parse().ok()?)));
    let numbers = numbers.filter(|&(k, n): &(u64, NonZeroU64)| k < n.get());
    numbers
        .map(|(k, n)| Part::Shard(k, n))
        .ok_or("expected K/N with K from 0 to N - 1, such as 0/4")
}

/// Prints the verdict on an expansion's folder, or on the file of a table.
pub fn print(
    path: &Path,
    part: Part,
    result: Result<Checked, Failure>,
    printer: &mut Printer,
) -> io::Result<()> {
    let (file, kind) = (path.to_string_lossy().into_owned(), Some("expansion"));
    let table = if path.is_dir() { TABLE } else { "this" };
    match result {
        Ok(it) if printer.json => writeln!(io::stdout(), "{}", in_json(&file, &it, part)),
        Ok(it) => writeln!(io::stdout(), "{}: {}", printable(&file), in_words(&it, table, part)),
        Err(why) => printer.print(Outcome { file, mode: Mode::Exact, kind, result: Err(why) }),
    }
}

pub fn check_table(
    formula: &Path,
    table: &Path,
    part: Part,
    memory: u64,
) -> Result<Checked, Failure> {
    let (certificate, bytes) = crate::input::read(formula, memory)?;
    let (table, memory) = (expansion::read_table(table)?, memory.saturating_sub(bytes));
    Ok(crate::with_progress(|progress| {
        expansion::check_table(&certificate, &table, part, memory, progress)
    })?)
}

pub fn check(folder: &Path, part: Part, memory: u64) -> Result<Checked, Failure> {
    if !folder.join(FORMULA).is_file() {
        return Err(Error::Broken("formula", "there is no file formula.cert".into()).into());
    }
    if !folder.join(TABLE).try_exists()? {
        return Err(Failure::Unknown(
            "the expansion is unfinished, as it has no slices.txt: run `eliminant expand` on it again",
        ));
    }
    let (certificate, bytes) = crate::input::read(&folder.join(FORMULA), memory)?;
    Ok(crate::with_progress(|progress| {
        expansion::check(&certificate, folder, part, memory.saturating_sub(bytes), progress)
    })?)
}

fn in_json(file: &str, it: &Checked, part: Part) -> String {
    let shard = if let Part::Shard(k, n) = part { json!([k, n]) } else { json!(null) };
    object(vec![
        field("file", json!(file)),
        field("verdict", json!(if it.whole { "verified" } else { "partial" })),
        field("kind", json!("expansion")),
        field("mode", json!("exact")),
        field("circuit", json!(it.circuit)),
        field("terms", it.terms),
        field("table_digest", json!(it.table_digest)),
        field("slices", it.slices),
        field("slices_checked", it.slices_checked),
        field("terms_checked", it.terms_checked),
        field("files_checked", it.files_checked),
        field("shard", shard),
    ])
}

fn in_words(it: &Checked, table: &str, part: Part) -> String {
    let Checked { terms, slices, table_digest, terms_checked, slices_checked, .. } = it;
    let edges: Vec<_> = it.circuit.iter().map(|[i, j]| format!("{i}-{j}")).collect();
    let (opening, claimed) = if it.whole {
        let opening = format!(
            "verified exactly\n  \
            The graph is a circuit, and {table} is the slice table of its circuit\n  \
            polynomial: every slice was recomputed, and none is missing."
        );
        (opening, "")
    } else {
        let which = match part {
            Part::Shard(k, n) => format!("shard {k}/{n}"),
            _ => "a random sample".into(),
        };
        let opening = format!(
            "partly checked: {which}, {slices_checked} of {slices} slices\n  \
             The formula is proved, and those slices, with {terms_checked} terms, are right.\n  \
             Nothing is proved of the others, nor that none is missing. The totals and\n  \
             the digest are the table's own claim."
        );
        (opening, " (claimed)")
    };
    format!(
        "{opening}\n  \
         circuit       {}\n  \
         terms         {terms}{claimed}\n  \
         slices        {slices}{claimed}\n  \
         stored files  {} checked\n  \
         table digest  {table_digest}{claimed}",
        edges.join(","),
        it.files_checked
    )
}
