//! A folder from `eliminant expand`: its verdict, in words and in JSON.

use std::io::{self, Write};
use std::num::NonZeroU64;
use std::path::Path;

use eliminant_check::Mode;
use eliminant_check::expansion::{self, Checked, Error, Part};
use serde_json::json;

use crate::outcome::{Failure, Outcome, field, object, printable};

const FORMULA: &str = "formula.cert";
const TABLE: &str = "slices.txt";

/// An artifact is never one, whatever it has gained or lost.
pub fn is_expansion(path: &Path) -> bool {
    let has = |name| path.join(name).symlink_metadata().is_ok();
    let is_artifact = ["manifest.json", "B3SUMS", "report.html", "CITATION.cff"].map(has);
    path != Path::new("-") && (has(FORMULA) || has(TABLE)) && !is_artifact.contains(&true)
}

pub fn shard(text: &str) -> Result<Part, &'static str> {
    let numbers = text.split_once('/').and_then(|(k, n)| Some((k.parse().ok()?, n.parse().ok()?)));
    let numbers = numbers.filter(|&(k, n): &(u64, NonZeroU64)| k < n.get());
    numbers
        .map(|(k, n)| Part::Shard(k, n))
        .ok_or("expected K/N with K from 0 to N - 1, such as 0/4")
}

/// Prints the verdict, and leaves its exit status in `failures` unless that is 0.
pub fn check(
    folder: &Path,
    part: Part,
    memory: u64,
    json: bool,
    failures: &mut Vec<u8>,
) -> io::Result<()> {
    let file = folder.to_string_lossy().into_owned();
    let (failure, rule) = match run(folder, part, memory) {
        Ok(Ok(it)) if json => return writeln!(io::stdout(), "{}", in_json(&file, &it)),
        Ok(Ok(it)) => {
            return writeln!(io::stdout(), "{}: {}", printable(&file), in_words(&it, part));
        }
        Ok(Err(error @ Error::Broken(rule, _))) => (Failure::Folder(error.to_string()), Some(rule)),
        Ok(Err(Error::Refused(refusal))) => (refusal.into(), None),
        Ok(Err(Error::Unreadable(error))) => (error.into(), None),
        Err(failure) => (failure, None),
    };
    failures.push(failure.status());
    let outcome =
        Outcome { file, mode: Mode::Exact, kind: Some("expansion"), result: Err(failure) };
    match rule.filter(|_| json) {
        Some(rule) => {
            let fields = outcome.json();
            writeln!(
                io::stdout(),
                "{},{}}}",
                &fields[..fields.len() - 1],
                field("rule", json!(rule))
            )
        }
        None => outcome.print(json),
    }
}

fn run(folder: &Path, part: Part, memory: u64) -> Result<Result<Checked, Error>, Failure> {
    if !folder.join(FORMULA).is_file() {
        return Ok(Err(Error::Broken("formula", "there is no file formula.cert".into())));
    }
    if !folder.join(TABLE).try_exists()? {
        return Err(Failure::Unknown(
            "the expansion is unfinished, as it has no slices.txt: run `eliminant expand` on it again",
        ));
    }
    let (certificate, bytes) = crate::input::read(&folder.join(FORMULA), memory)?;
    Ok(crate::with_progress(|progress| {
        expansion::check(&certificate, folder, part, memory.saturating_sub(bytes), progress)
    }))
}

fn in_json(file: &str, it: &Checked) -> String {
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
    ])
}

fn in_words(it: &Checked, part: Part) -> String {
    let Checked { terms, slices, table_digest, terms_checked, slices_checked, .. } = it;
    let edges: Vec<_> = it.circuit.iter().map(|[i, j]| format!("{i}-{j}")).collect();
    let (opening, claimed) = if it.whole {
        let opening = "verified exactly\n  \
            The graph is a circuit, and slices.txt is the slice table of its circuit\n  \
            polynomial: every slice was recomputed, and none is missing.";
        (opening.into(), "")
    } else {
        let which = match part {
            Part::Shard(k, n) => format!("shard {k}/{n}"),
            _ => "a random sample".into(),
        };
        let opening = format!(
            "partly checked: {which}, {slices_checked} of {slices} slices\n  \
             The formula is proved, and those slices, with {terms_checked} terms, are right.\n  \
             Nothing is proved of the others. The totals and the digest are the\n  \
             table's own claim."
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
