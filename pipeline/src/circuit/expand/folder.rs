//! The folder of an expansion. Each file appears whole, and has the same bytes whoever writes it,
//! so any number of runs can share the folder without a lock.

use std::fs::{self, File};
use std::io::{ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use eliminant_certificates::Certificate;
use itertools::Itertools;

use super::root::Slice;
use crate::algebra::kernel::expansion::Tally;
use crate::base::atomic::{AtomicFile, sweep};
use crate::base::stream::cannot_read;
use crate::base::{Cause, Context, Fault, Place, Result, read_certificate};

pub(crate) const FORMULA: &str = "formula.cert";
pub(crate) const TABLE: &str = "slices.txt";
const TERMS: &str = "terms";
const RECORDS: &str = "records";

/// No more of a record is read.
const RECORD_BYTES: u64 = 1 << 16;

/// A temporary file that is older is taken to be a killed run's.
const ABANDONED: Duration = Duration::from_secs(60);

/// What is known of a finished slice.
#[derive(Clone)]
pub(super) struct Record {
    pub tally: Tally,
    pub hash: blake3::Hash,
}

pub(super) struct Folder<'a> {
    path: &'a Path,
    formula: Vec<u8>,
    /// Seals the records, so that one that is damaged, or of another formula, is told apart.
    key: blake3::Hash,
}

impl<'a> Folder<'a> {
    /// Refuses a folder that is another's. Nothing is written yet.
    pub fn open(path: &'a Path, formula: &Certificate, cx: &Context) -> Result<Self> {
        let mut bytes = Vec::new();
        formula
            .write_binary(&mut bytes)
            .map_err(|why| Fault::io("cannot encode the formula", why))?;
        let refuse = |why: &str| {
            let why = format!("{why}; choose another folder");
            Err(Cause::Invalid.fault(why).at(Place::input(path.display())))
        };
        if path.as_os_str().is_empty() || path == Path::new("-") || path.exists() && !path.is_dir()
        {
            return refuse("this is not a folder");
        }
        // The formula is written first, so it is looked for last: another run may be starting.
        let exists = |name: &&str| path.join(name).symlink_metadata().is_ok();
        let other = [TABLE, TERMS, RECORDS].into_iter().find(exists);
        if !exists(&FORMULA) {
            if let Some(name) = other {
                return refuse(&format!("it has `{name}`, and is not the folder of an expansion"));
            }
        } else if read_up_to(&path.join(FORMULA), bytes.len() as u64 + 1)? != Some(bytes.clone()) {
            let file = Some(path.join(FORMULA)).filter(|file| file.is_file());
            return refuse(
                &match (file.and_then(|file| read_certificate(file, cx).ok()), formula) {
                    (Some(Certificate::Formula(theirs)), Certificate::Formula(ours)) => {
                        let edges =
                            theirs.circuit.iter().map(|[u, v]| format!("{u}-{v}")).join(",");
                        match theirs.circuit == ours.circuit {
                            true => {
                                "it holds an expansion by another formula of this circuit".into()
                            }
                            false => format!("it holds the expansion of another circuit, {edges}"),
                        }
                    }
                    _ => format!("its `{FORMULA}` is not the certificate of a formula"),
                },
            );
        }
        Ok(Self { path, key: blake3::hash(&bytes), formula: bytes })
    }

    /// A folder that a run has just claimed.
    pub fn claimed(path: &'a Path) -> Result<Self> {
        let formula = read_up_to(&path.join(FORMULA), u64::MAX)?.unwrap_or_default();
        Ok(Self { path, key: blake3::hash(&formula), formula })
    }

    /// Makes the folder this formula's, if it is nobody's yet.
    pub fn claim(&self, store: bool) -> Result<()> {
        create(self.path)?;
        self.sweep(ABANDONED);
        let file = self.path.join(FORMULA);
        if !file.exists() {
            write(&file, &self.formula)?;
        }
        create(&self.path.join(RECORDS))?;
        if store { create(&self.path.join(TERMS)) } else { Ok(()) }
    }

    /// The record of a slice, unless it is missing or damaged.
    pub fn record(&self, slice: &Slice) -> Result<Option<Record>> {
        let bytes = read_up_to(&self.file(RECORDS, slice), RECORD_BYTES)?.unwrap_or_default();
        let parse = || {
            let words = str::from_utf8(&bytes).ok()?.split(' ');
            let (terms, size, largest, hash, _seal) = words.collect_tuple()?;
            let (terms, bytes) = (terms.parse().ok()?, size.parse().ok()?);
            let tally = Tally { terms, bytes, largest: largest.parse().ok()? };
            Some(Record { tally, hash: hash.parse().ok()? })
        };
        Ok(parse().filter(|record| self.text(slice, record).as_bytes() == bytes))
    }

    pub fn write_record(&self, slice: &Slice, record: &Record) -> Result<()> {
        write(&self.file(RECORDS, slice), self.text(slice, record).as_bytes())
    }

    fn text(&self, slice: &Slice, Record { tally, hash }: &Record) -> String {
        let text = format!("{} {} {} {hash}", tally.terms, tally.bytes, tally.largest);
        let sealed = format!("{} {text}", slice.iter().join(" "));
        format!("{text} {}\n", blake3::keyed_hash(self.key.as_bytes(), sealed.as_bytes()))
    }

    /// Whether the terms of a slice are there, as far as their length tells.
    pub fn has_terms(&self, slice: &Slice, record: &Record) -> bool {
        let file = self.file(TERMS, slice).metadata();
        record.tally.terms == 0 || file.is_ok_and(|file| file.len() == record.tally.bytes)
    }

    /// How many slices of the table lack their terms.
    pub fn count_unstored(&self, cx: &Context) -> Result<u64> {
        let table = read_up_to(&self.path.join(TABLE), u64::MAX)?.unwrap_or_default();
        let mut count = 0;
        for row in String::from_utf8_lossy(&table).lines().skip(1) {
            cx.checkpoint()?;
            let slice = row.split(' ').map_while(|word| word.parse().ok()).next_array();
            let record = slice.map(|slice| self.record(&slice)).transpose()?.flatten();
            count += u64::from(!slice.zip(record).is_some_and(|(s, it)| self.has_terms(&s, &it)));
        }
        Ok(count)
    }

    pub fn start_terms(&self, slice: &Slice) -> Result<AtomicFile> {
        AtomicFile::start(self.file(TERMS, slice))
    }

    pub fn write_table(&self, table: &str) -> Result<()> {
        let (path, table) = (self.path.join(TABLE), table.as_bytes());
        // The folder is ready for the checker, which takes no stray file among the terms.
        self.sweep(Duration::ZERO);
        let is_there = read_up_to(&path, table.len() as u64 + 1)?.is_some_and(|old| old == table);
        if is_there { Ok(()) } else { write(&path, table) }
    }

    /// The bytes that are free on the folder's disk, if the system tells.
    pub fn free_bytes(&self) -> Option<u64> {
        #[cfg(target_os = "linux")]
        {
            let path = std::path::absolute(self.path).ok()?;
            let disk = path.ancestors().find_map(|path| rustix::fs::statvfs(path).ok())?;
            (disk.f_blocks > 0).then(|| disk.f_bavail.saturating_mul(disk.f_frsize))
        }
        #[cfg(not(target_os = "linux"))]
        None
    }

    /// Where files cannot be made without a name, as on NFS, a killed run may leave a whole slice.
    fn sweep(&self, age: Duration) {
        ["", TERMS, RECORDS].iter().for_each(|folder| sweep(&self.path.join(folder), age));
    }

    fn file(&self, folder: &str, [a, b, c]: &Slice) -> PathBuf {
        self.path.join(folder).join(format!("{a}-{b}-{c}.txt"))
    }
}

/// The number of records in a folder, sound or not.
pub(super) fn count_records(folder: &Path) -> u64 {
    fs::read_dir(folder.join(RECORDS)).map_or(0, |entries| entries.count() as u64)
}

/// The start of a regular file, if there is one.
pub(super) fn read_up_to(path: &Path, most: u64) -> Result<Option<Vec<u8>>> {
    let read = || {
        let mut bytes = Vec::new();
        if path.metadata()?.is_file() {
            File::open(path)?.take(most).read_to_end(&mut bytes)?;
        }
        std::io::Result::Ok(bytes)
    };
    match read() {
        Err(why) if why.kind() == ErrorKind::NotFound => Ok(None),
        other => other.map(Some).map_err(|why| cannot_read(&path.display().to_string(), why)),
    }
}

fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let mut file = AtomicFile::start(path)?;
    file.write_all(bytes).map_err(|why| file.fault(why))?;
    file.finish()
}

pub(super) fn create(folder: &Path) -> Result<()> {
    let failed = |why| Fault::io(format!("cannot create the folder {}", folder.display()), why);
    fs::create_dir_all(folder).map_err(failed)
}
