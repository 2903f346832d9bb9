//! The folder on the disk: which files are ours to replace, and how they are written.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use eliminant_certificates::{Certificate, FormatError};
use itertools::Itertools;

use super::list::{Content, Item, TABLE_SUFFIX, WORK_PREFIX};
use crate::base::text::quote;
use crate::base::{Cause, Context, Destination, Fault, Place, Result, Setting, message};
use crate::rigidity::{Edge, Graph};

pub(super) const SUMS: &str = "B3SUMS";
pub(super) const MANIFEST: &str = "manifest.json";
pub(super) const CITATION: &str = "CITATION.cff";
pub(super) const REPORT: &str = "report.html";

/// What marks a manifest as ours.
pub(super) const FORMAT: &str = "eliminant-artifact";
const MAGIC: &[u8] = b"ELIMCERT";
const SEAL: &str = "Written by eliminant reproduce; BLAKE3 of the lines above: ";
/// No document of ours is longer.
const MAX_DOCUMENT_BYTES: u64 = 256 << 20;
/// How many files a refusal names.
const NAMED: usize = 10;

/// A document with a last line, a comment between `open` and `close`, by which a later run knows
/// that nobody has edited it.
pub(super) fn sealed(text: &str, [open, close]: [&str; 2]) -> String {
    format!("{text}{open}{SEAL}{}{close}\n", blake3::hash(text.as_bytes()))
}

fn is_sealed(text: &str) -> bool {
    let last = text.trim_end().rfind('\n').map_or(0, |at| at + 1);
    [["# ", ""], ["<!-- ", " -->"]].iter().any(|&comment| sealed(&text[..last], comment) == text)
}

/// What a file is to a run.
enum Standing {
    /// Eliminant wrote it.
    Ours,
    /// It has a name of ours and cannot be recognised: among files of ours, that is damage.
    Unclear,
    /// It is not to be touched, for this reason.
    Foreign(&'static str),
}

/// A folder that holds nothing but what a run for these circuits writes.
pub(super) struct Folder<'a>(&'a Path);

impl<'a> Folder<'a> {
    /// Creates the folder, or makes sure that nothing in it would be lost.
    pub fn open(path: &'a Path, items: &[Item], cx: &Context) -> Result<Self> {
        if path == Path::new("-") || path.exists() && !path.is_dir() {
            let why = format!("{} is not a folder", path.display());
            return Err(Cause::Invalid.fault(why).about(Place::input(path.display())));
        }
        let failed = |source| Fault::io(format!("cannot use {}", path.display()), source);
        let entries = fs::create_dir_all(path).and_then(|()| fs::read_dir(path)).map_err(failed)?;
        let (folder, mut any_ours) = (Self(path), false);
        let (mut foreign, mut unclear, mut leftovers) = (Vec::new(), Vec::new(), Vec::new());
        for entry in entries {
            cx.checkpoint()?;
            let entry = entry.map_err(failed)?;
            let name = entry.file_name().to_string_lossy().into_owned();
            let kind = entry.file_type().map_err(failed)?;
            let standing = match kind.is_file() {
                true => folder.standing(&name, items, cx.max_memory())?,
                false if kind.is_dir() && name.starts_with(WORK_PREFIX) => {
                    match tabled(items).any(|item| item.work_folder() == name) {
                        true => Standing::Ours,
                        false => Standing::Foreign("the work on a table that is not asked for"),
                    }
                }
                false if kind.is_dir() => Standing::Foreign("a folder"),
                false => Standing::Foreign("a link or a special file"),
            };
            match standing {
                Standing::Ours => any_ours = true,
                Standing::Unclear => {
                    unclear.push(format!("{}: not written by Eliminant", quote(&name)))
                }
                Standing::Foreign(why) => foreign.push(format!("{}: {why}", quote(&name))),
            }
            leftovers.extend(is_leftover(&name).then(|| entry.path()));
        }
        if !any_ours {
            foreign.append(&mut unclear);
        }
        if !foreign.is_empty() {
            return Err(refusal(path, foreign));
        }
        leftovers.iter().try_for_each(fs::remove_file).map_err(failed)?;
        Ok(folder)
    }

    fn standing(&self, name: &str, items: &[Item], memory: u64) -> Result<Standing> {
        let ours_if = |marked| if marked { Standing::Ours } else { Standing::Unclear };
        if [SUMS, MANIFEST, CITATION, REPORT].contains(&name) {
            let bytes =
                self.read(name, MAX_DOCUMENT_BYTES).map_err(|e| self.unreadable(name, e))?;
            let text = String::from_utf8_lossy(&bytes);
            let lists = |file: &&str| text.contains(&format!("  {file}\n"));
            return Ok(match name {
                SUMS => ours_if([MANIFEST, CITATION, REPORT].iter().all(lists)),
                MANIFEST => ours_if(text.contains(FORMAT)),
                _ if text.is_empty() || is_sealed(&text) => ours_if(!text.is_empty()),
                _ => Standing::Foreign("edited, damaged or not written by Eliminant"),
            });
        }
        if tabled(items).any(|item| item.table_file() == name) {
            return Ok(Standing::Unclear);
        }
        let Some(own) = items.iter().find(|item| item.file == name) else {
            return Ok(match name.ends_with(".cert") {
                true => Standing::Foreign("a certificate that is not asked for"),
                false if name.ends_with(TABLE_SUFFIX) => {
                    Standing::Foreign("a slice table that is not asked for")
                }
                false if is_leftover(name) => Standing::Unclear,
                false => Standing::Foreign("no part of an artifact"),
            });
        };
        let is_formula = own.content != Content::Polynomial;
        let asked =
            |edges: &[[u64; 2]]| items.iter().map(|item| &item.circuit).contains(&graph(edges));
        Ok(match &self.certificate(name, memory)? {
            Some(Ok(Certificate::Circuit(older))) if asked(&older.circuit) => match is_formula {
                true => Standing::Foreign("a polynomial, where a formula is asked for"),
                false => Standing::Ours,
            },
            Some(Ok(Certificate::Formula(older))) if own.circuit == graph(&older.circuit) => {
                match is_formula {
                    true => Standing::Ours,
                    false => Standing::Foreign("a formula, where the terms are asked for"),
                }
            }
            Some(Ok(_)) => Standing::Foreign("a certificate of something that is not asked for"),
            Some(Err(FormatError::NewerVersion(_))) => Standing::Foreign("from a newer release"),
            Some(Err(FormatError::Empty)) => Standing::Ours,
            _ => ours_if(self.is_binary(name)),
        })
    }

    /// The certificate in a file, or how it is damaged; `None` if there is no such file.
    pub fn certificate(
        &self,
        name: &str,
        memory: u64,
    ) -> Result<Option<Result<Certificate, FormatError>>> {
        let limit = memory / if self.is_binary(name) { 2 } else { 5 };
        match self.read(name, limit.saturating_add(1)) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Err(error) => Err(self.unreadable(name, error)),
            Ok(bytes) if bytes.len() as u64 > limit => {
                let file = self.0.join(name);
                let why = format!(
                    "{} is too large to read within the memory limit; raise ",
                    file.display()
                );
                Err(Cause::Memory.fault(message![why, Setting::MaxMemory]))
            }
            Ok(bytes) => Ok(Some(Certificate::from_bytes(&bytes))),
        }
    }

    /// Whether a file starts as a binary certificate does.
    pub fn is_binary(&self, name: &str) -> bool {
        self.read(name, MAGIC.len() as u64).is_ok_and(|start| start == MAGIC)
    }

    /// Whether an earlier run has listed a file in `B3SUMS` with another content than this.
    pub fn is_listed_otherwise(&self, name: &str, content: &[u8]) -> bool {
        let sums = self.read(SUMS, MAX_DOCUMENT_BYTES).unwrap_or_default();
        let (sums, hash) = (String::from_utf8_lossy(&sums), blake3::hash(content).to_string());
        sums.lines().filter_map(|line| line.split_once("  ")).any(|it| it.1 == name && it.0 != hash)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    pub fn create(&self, name: &str) -> Result<Destination<'static>> {
        Destination::open(Some(&self.0.join(name)))
    }

    /// Writes a file, unless it has this content already, and gives its hash.
    pub fn write(&self, name: &str, content: &[u8]) -> Result<String> {
        if !self.read(name, content.len() as u64 + 1).is_ok_and(|older| older == content) {
            self.create(name)?.write(|out| out.write_all(content))?;
        }
        Ok(blake3::hash(content).to_string())
    }

    pub fn hash(&self, name: &str) -> Result<String> {
        let hash = |file| Ok(blake3::Hasher::new().update_reader(file)?.finalize().to_string());
        File::open(self.0.join(name)).and_then(hash).map_err(|error| self.unreadable(name, error))
    }

    fn read(&self, name: &str, most: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        File::open(self.0.join(name))?.take(most).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn unreadable(&self, name: &str, source: io::Error) -> Fault {
        Fault::io(format!("cannot read {}", self.0.join(name).display()), source)
    }
}

fn tabled(items: &[Item]) -> impl Iterator<Item = &Item> {
    items.iter().filter(|item| item.content == Content::Table)
}

/// The graph that a certificate names.
pub(super) fn graph(edges: &[[u64; 2]]) -> Graph {
    edges.iter().filter_map(|&[u, v]| Edge::new(u, v)).collect()
}

/// The checker has reached a limit on this file.
pub(super) fn unchecked(file: &str, fault: Fault) -> Fault {
    let remedy = match fault.cause() {
        Cause::Memory => message![": raise ", Setting::MaxMemory],
        _ => message![],
    };
    fault.reword(|why| message![file, " cannot be checked: ", why, remedy])
}

/// Whether this is the temporary name of a [`Destination`] whose process was killed in its commit.
fn is_leftover(name: &str) -> bool {
    let random = name.strip_prefix(".eliminant-");
    random.is_some_and(|random| random.len() == 6 && random.chars().all(char::is_alphanumeric))
}

fn refusal(path: &Path, mut files: Vec<String>) -> Fault {
    files.sort_unstable();
    if files.len() > NAMED {
        let more = files.split_off(NAMED).len();
        files.push(format!("and {more} more"));
    }
    let (path, files) = (path.display(), files.join("\n  "));
    let why = format!(
        "{path} holds files that this run would not write:\n  {files}\n\
         Nothing was changed. Move or delete them, or choose another folder."
    );
    Cause::Invalid.fault(why).about(Place::input(path))
}
