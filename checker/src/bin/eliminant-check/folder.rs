//! A folder from `eliminant reproduce`: its files, `B3SUMS` and the manifest must all agree.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use eliminant_check::Mode;
use eliminant_check::expansion::{Checked, Part};
use serde_json::{Value, json};

use crate::expansion;
use crate::outcome::{Failure, Outcome, Printer, printable};

const SUMS: &str = "B3SUMS";
const MANIFEST: &str = "manifest.json";
/// These are only hashed.
const DOCUMENTS: [&str; 2] = ["CITATION.cff", "report.html"];
const MAX_LIST_BYTES: u64 = 16 << 20;

/// What the manifest lists a file as.
enum Role {
    Document,
    Circuit,
    Formula,
    /// The slice table of the formula in this file.
    Table(String),
}

/// What `B3SUMS` and the manifest say of one name, each time that they list it.
#[derive(Default)]
struct Listings {
    sums: Vec<String>,
    manifest: Vec<(Role, Value)>,
}

type Files = BTreeMap<String, Listings>;

pub fn is_artifact(path: &Path) -> bool {
    let has = |name| path.join(name).symlink_metadata().is_ok();
    path != Path::new("-") && [SUMS, MANIFEST].iter().chain(&DOCUMENTS).any(has)
}

/// Prints an outcome for each certificate, table and problem, and then, in words only, the verdict.
pub fn check(
    folder: &Path,
    mode: Mode,
    part: Part,
    memory: u64,
    printer: &mut Printer,
) -> io::Result<()> {
    let failed = |path: &Path, failure| Outcome {
        file: path.to_string_lossy().into(),
        mode,
        kind: None,
        result: Err(failure),
    };
    let files = match survey(folder) {
        Ok(files) => files,
        Err((None, failure)) => return printer.print(failed(folder, failure)),
        Err((Some(name), failure)) => return printer.print(failed(&folder.join(name), failure)),
    };
    let (failures, mut certificates, mut tables, mut whole) = (printer.failures.len(), 0, 0, true);
    for (name, listings) in &files {
        let path = folder.join(name);
        match (inspect(&path, name, listings), listings.manifest.first()) {
            (Err(failure), _) => printer.print(failed(&path, failure))?,
            (_, None | Some((Role::Document, _))) => {}
            (_, Some((Role::Table(formula), entry))) => {
                let result = table(&folder.join(formula), &path, entry, part, memory);
                (tables, whole) = (tables + 1, whole && result.as_ref().is_ok_and(|it| it.whole));
                expansion::print(&path, part, result, printer)?;
            }
            (_, Some((role, entry))) => {
                certificates += 1;
                printer.print(certificate(&path, role, entry, mode, memory))?;
            }
        }
    }
    let name = printable(&folder.to_string_lossy());
    let verdict = match (whole, mode) {
        (false, _) => "partly checked",
        (_, Mode::Exact) => "verified exactly",
        (_, Mode::Fast) => "verified probabilistically",
    };
    let slices = match (tables, whole) {
        (0, _) => String::new(),
        (_, true) => format!("\n  Every slice of its tables ({tables}) was recomputed."),
        (_, false) => format!(
            "\n  Only a part of its tables ({tables}) was recomputed: their totals and\n  \
             digests, here and in the manifest, are only claimed."
        ),
    };
    match printer.failures.len() - failures {
        _ if printer.json => Ok(()),
        0 => writeln!(
            io::stdout(),
            "{name}: the folder is {verdict}\n  \
             Its certificates ({certificates}) prove what the manifest claims, every hash matches,\n  \
             and no file is missing or added. The prose of report.html and CITATION.cff,\n  \
             and the names of the circuits, are only hashed, not proved.{slices}"
        ),
        _ => writeln!(io::stdout(), "{name}: the folder is not verified: see the files above"),
    }
}

/// Every name that is in the folder, is listed or is required; or the file that stops the check.
fn survey(folder: &Path) -> Result<Files, (Option<&'static str>, Failure)> {
    let mut files = Files::new();
    let unreadable = |error: io::Error| (None, error.into());
    for entry in fs::read_dir(folder).map_err(unreadable)? {
        files.entry(entry.map_err(unreadable)?.file_name().to_string_lossy().into()).or_default();
    }
    files.remove(SUMS);
    if !is_artifact(folder) {
        return Err((
            None,
            Failure::Unknown("it is a folder with no manifest.json or formula.cert"),
        ));
    }
    for name in [MANIFEST, DOCUMENTS[0], DOCUMENTS[1]] {
        files.entry(name.into()).or_default();
    }
    read_sums(folder, &mut files).map_err(|failure| (Some(SUMS), failure))?;
    read_manifest(folder, &mut files).map_err(|failure| (Some(MANIFEST), failure))?;
    Ok(files)
}

fn read_sums(folder: &Path, files: &mut Files) -> Result<(), Failure> {
    for (index, line) in read(&folder.join(SUMS))?.lines().enumerate() {
        let Some((hash, name)) = line.split_once("  ").filter(|(hash, _)| hash.len() == 64) else {
            return flaw(format!("line {} is not a hash, two spaces and a name", index + 1));
        };
        listed(files, name.strip_prefix("./").unwrap_or(name))?.sums.push(hash.into());
    }
    Ok(())
}

fn read_manifest(folder: &Path, files: &mut Files) -> Result<(), Failure> {
    let manifest: Value = serde_json::from_str(&read(&folder.join(MANIFEST))?)
        .or_else(|error| flaw(format!("it is not JSON: {error}")))?;
    if manifest["version"].as_u64() > Some(2) {
        return Err(Failure::Unknown(
            "the manifest is of a newer version: install a newer checker",
        ));
    }
    let [circuits, formulas, documents] = ["circuits", "formulas", "documents"]
        .map(|list| manifest[list].as_array().map_or(&[][..], Vec::as_slice));
    let documents_named = documents.iter().map(|entry| &entry["file"]).eq(&DOCUMENTS);
    let has_lists = match manifest["version"].as_u64() {
        Some(1) => !circuits.is_empty(),
        Some(2) => manifest["circuits"].is_array(),
        _ => false,
    };
    if manifest["format"] != "eliminant-artifact" || !has_lists || !documents_named {
        return flaw("it lacks the format, the version, the circuits or the two documents");
    }
    match manifest["version"] == 1 {
        true if manifest.get("formulas").is_some() => return flaw("version 1 has no `formulas`"),
        false if formulas.is_empty() => return flaw("it is of version 2, and lists no formula"),
        _ => {}
    }
    let text = |value: &Value| value.as_str().unwrap_or("").to_string();
    let mut list = |role, entry: &Value| {
        listed(files, &text(&entry["file"])).map(|it| it.manifest.push((role, entry.clone())))
    };
    circuits.iter().try_for_each(|entry| list(Role::Circuit, entry))?;
    documents.iter().try_for_each(|entry| list(Role::Document, entry))?;
    for entry in formulas {
        only(entry, &["name", "file", "blake3", "circuit", "degree", "table"])?;
        only(&entry["table"], &["file", "blake3", "terms", "slices"])?;
        list(Role::Formula, entry)?;
        let name = text(&entry["file"]).trim_end_matches(".cert").to_string() + ".slices.txt";
        match entry.get("table") {
            Some(Value::Null) => {}
            Some(table) if table["file"] == name => list(Role::Table(text(&entry["file"])), table)?,
            _ => return flaw(format!("a formula's `table` is neither null nor the file {name}")),
        }
    }
    Ok(())
}

/// The record of a name from a list, which must be that of a file directly in the folder.
fn listed<'a>(files: &'a mut Files, name: &str) -> Result<&'a mut Listings, Failure> {
    let plain = name.chars().all(|c| c.is_ascii_alphanumeric() || "+-_.".contains(c));
    if !plain || name.trim_matches('.').is_empty() || name == SUMS {
        return flaw(format!(
            "it lists `{name}`, which is not the plain name of another file in the folder"
        ));
    }
    Ok(files.entry(name.into()).or_default())
}

/// Whether a file is there, is listed once wherever it should be, and has the hash that is listed.
fn inspect(path: &Path, name: &str, listings: &Listings) -> Result<(), Failure> {
    let file = open(path)?;
    let (sum, claimed) = match (&listings.sums[..], &listings.manifest[..], name == MANIFEST) {
        ([sum], [], true) => (sum, Some(sum.as_str())),
        ([sum], [(_, entry)], false) => (sum, entry["blake3"].as_str()),
        (_, [], false) => return flaw("the file was added: the manifest does not list it"),
        ([], ..) => return flaw("B3SUMS does not list the file"),
        _ => return flaw("the file is listed more than once"),
    };
    match blake3::Hasher::new().update_reader(file)?.finalize().to_hex().as_str() {
        hash if hash != sum => flaw("the file has changed: its hash is not that in B3SUMS"),
        hash if Some(hash) != claimed => flaw("its hash is not that in the manifest"),
        _ => Ok(()),
    }
}

/// The verdict on a certificate, which is a rejection if the manifest claims anything else.
fn certificate(path: &Path, role: &Role, entry: &Value, mode: Mode, memory: u64) -> Outcome {
    let outcome = crate::check_file(path, mode, memory);
    let proved: Value = serde_json::from_str(&outcome.json()).unwrap_or_default();
    let agreement = match (role, outcome.kind) {
        (Role::Formula, Some("formula")) => compare(&proved, entry, &["circuit", "degree"]),
        (Role::Formula, _) => flaw("the manifest lists it as a formula, and it is none"),
        (_, Some("formula")) => flaw("it is a formula, and the manifest lists it among `circuits`"),
        _ => compare(&proved, entry, &["circuit", "terms", "degree", "edge_degrees", "digest"]),
    };
    Outcome { result: outcome.result.and_then(|it| agreement.map(|()| it)), ..outcome }
}

/// The same for a slice table. Its hash, which [`inspect`] has compared, is its digest.
fn table(
    formula: &Path,
    path: &Path,
    entry: &Value,
    part: Part,
    memory: u64,
) -> Result<Checked, Failure> {
    open(formula).or_else(|why| flaw(format!("its formula cannot be read: {why}")))?;
    let it = expansion::check_table(formula, path, part, memory)?;
    compare(&json!({"terms": it.terms, "slices": it.slices}), entry, &["terms", "slices"])?;
    Ok(it)
}

/// Any other key could be taken for a claim that was proved.
fn only(entry: &Value, keys: &[&str]) -> Result<(), Failure> {
    let mut given = entry.as_object().into_iter().flat_map(|fields| fields.keys());
    given.find(|key| !keys.contains(&key.as_str())).map_or(Ok(()), |key| {
        flaw(format!("a formula or its table has the key {}, which nothing proves", json!(key)))
    })
}

fn compare(proved: &Value, entry: &Value, keys: &[&str]) -> Result<(), Failure> {
    let differs = |key: &&&str| proved[key].is_null() || proved[key] != entry[key];
    keys.iter().find(differs).map_or(Ok(()), |key| {
        flaw(format!("the manifest gives `{key}` as {}, but it is {}", entry[key], proved[key]))
    })
}

fn open(path: &Path) -> Result<File, Failure> {
    match fs::symlink_metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => flaw("the file is missing"),
        Ok(found) if !found.is_file() => flaw("it is a link, a folder or a special file"),
        _ => Ok(File::open(path)?),
    }
}

fn read(path: &Path) -> Result<String, Failure> {
    let mut bytes = Vec::new();
    if open(path)?.take(MAX_LIST_BYTES).read_to_end(&mut bytes)? as u64 == MAX_LIST_BYTES {
        return flaw("it has 16 MiB or more, which no such list has");
    }
    Ok(String::from_utf8_lossy(&bytes).into())
}

fn flaw<T>(why: impl Into<String>) -> Result<T, Failure> {
    Err(Failure::Folder(why.into()))
}
