//! A folder from `eliminant reproduce`: its files, `B3SUMS` and the manifest must all agree.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use eliminant_check::Mode;
use serde_json::Value;

use crate::outcome::{Failure, Outcome, printable};

const SUMS: &str = "B3SUMS";
const MANIFEST: &str = "manifest.json";
/// These are only hashed.
const DOCUMENTS: [&str; 2] = ["CITATION.cff", "report.html"];
/// The fields of the manifest that the checker computes itself.
const CLAIMS: [&str; 5] = ["circuit", "terms", "degree", "edge_degrees", "digest"];
const MAX_LIST_BYTES: u64 = 16 << 20;

/// What `B3SUMS` and the manifest say of one name, each time that they list it.
#[derive(Default)]
struct Listings {
    sums: Vec<String>,
    manifest: Vec<Value>,
}

type Files = BTreeMap<String, Listings>;

/// Prints an outcome for each certificate and each problem, and then, if `in_words`, the verdict.
pub fn check(
    folder: &Path,
    mode: Mode,
    memory: u64,
    in_words: bool,
    print: &mut dyn FnMut(Outcome) -> io::Result<()>,
) -> io::Result<()> {
    let failed = |path: &Path, failure| Outcome {
        file: path.to_string_lossy().into(),
        mode,
        kind: None,
        result: Err(failure),
    };
    let files = match survey(folder) {
        Ok(files) => files,
        Err((None, failure)) => return print(failed(folder, failure)),
        Err((Some(name), failure)) => return print(failed(&folder.join(name), failure)),
    };
    let (mut verified, mut problems) = (0, 0);
    for (name, listings) in &files {
        let path = folder.join(name);
        let outcome = match inspect(&path, name, listings) {
            Err(failure) => failed(&path, failure),
            Ok(()) if name == MANIFEST || DOCUMENTS.contains(&name.as_str()) => continue,
            Ok(()) => compare(crate::check_file(&path, mode, memory), &listings.manifest[0]),
        };
        *(if outcome.result.is_ok() { &mut verified } else { &mut problems }) += 1;
        print(outcome)?;
    }
    let name = printable(&folder.to_string_lossy());
    match problems {
        _ if !in_words => Ok(()),
        0 => writeln!(
            io::stdout(),
            "{name}: the folder is verified {}\n  \
             Its certificates ({verified}) prove what the manifest claims, every hash matches,\n  \
             and no file is missing or added. The prose of report.html and CITATION.cff,\n  \
             and the names of the circuits, are only hashed, not proved.",
            if mode == Mode::Exact { "exactly" } else { "probabilistically" }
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
    let required = [MANIFEST, DOCUMENTS[0], DOCUMENTS[1]];
    if files.remove(SUMS).is_none() && !required.iter().any(|name| files.contains_key(*name)) {
        return Err((
            None,
            Failure::Unknown("it is a folder with no manifest.json or formula.cert"),
        ));
    }
    for name in required {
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
    if manifest["version"].as_u64() > Some(1) {
        return Err(Failure::Unknown(
            "the manifest is of a newer version: install a newer checker",
        ));
    }
    let [circuits, documents] = ["circuits", "documents"]
        .map(|list| manifest[list].as_array().map_or(&[][..], Vec::as_slice));
    let documents_named = documents.iter().map(|entry| &entry["file"]).eq(&DOCUMENTS);
    let is_ours = manifest["format"] == "eliminant-artifact" && manifest["version"] == 1;
    if !is_ours || !documents_named || circuits.is_empty() {
        return flaw("it lacks the format, the version, the circuits or the two documents");
    }
    for entry in circuits.iter().chain(documents) {
        listed(files, entry["file"].as_str().unwrap_or(""))?.manifest.push(entry.clone());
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
        ([sum], [entry], false) => (sum, entry["blake3"].as_str()),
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

/// Turns a verdict into a rejection if the manifest claims anything else.
fn compare(mut outcome: Outcome, entry: &Value) -> Outcome {
    let proved: Value = serde_json::from_str(&outcome.json()).unwrap_or_default();
    let differs = |key: &&str| proved[key].is_null() || proved[key] != entry[key];
    if let (Ok(_), Some(key)) = (&outcome.result, CLAIMS.into_iter().find(differs)) {
        let (claimed, proved) = (&entry[key], &proved[key]);
        outcome.result =
            flaw(format!("the manifest gives `{key}` as {claimed}, but it is {proved}"));
    }
    outcome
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
