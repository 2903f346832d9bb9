//! Files that appear whole or not at all.

mod signals;

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::{Fault, Result};
pub use signals::defer_signals_during_commits;

/// How the name begins that a finished file has on its way.
const PASSING: &str = ".eliminant-";

/// How often a file is given such a name again, after a [`sweep`] has taken it.
const ATTEMPTS: usize = 100;

/// A file that has no name until it is committed, so that nothing is left of it if the
/// process fails or is killed first, and an older file of that name stays as it was.
///
/// A symbolic link is followed. A device or a FIFO is written to directly, and `-` is standard
/// output. Writes are not buffered, and nothing is synced to the disk.
#[derive(Debug)]
pub struct AtomicFile {
    file: File,
    /// The path as the user gave it.
    pub(super) path: PathBuf,
    /// The regular file to create or replace; `None` for a stream.
    target: Option<PathBuf>,
    /// Those of the older file, which the new one takes over.
    permissions: Option<Permissions>,
}

impl AtomicFile {
    /// Starts a file. Call it before a long job: it fails at once if the file cannot be written.
    pub(crate) fn start(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::open(path).map_err(|source| write_error(path, source))
    }

    /// The open file. It can seek unless [`is_stream`](Self::is_stream).
    pub fn file(&self) -> &File {
        &self.file
    }

    /// Whether this is a device or a pipe, which gets every write at once.
    pub fn is_stream(&self) -> bool {
        self.target.is_none()
    }

    /// The error for a failed write to this file.
    pub(crate) fn fault(&self, source: io::Error) -> Fault {
        write_error(&self.path, source)
    }

    /// Gives the file its name.
    pub(crate) fn finish(self) -> Result<()> {
        let Some(target) = &self.target else { return Ok(()) };
        self.publish(target).map_err(|source| self.fault(source))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let stream = |file| Self { file, path: path.into(), target: None, permissions: None };
        let target = if path == Path::new("-") { path.into() } else { follow_links(path)? };
        if let Some(file) = standard_stream(path, &target) {
            return file.map(stream);
        }
        let older = match fs::metadata(path) {
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            found => found.ok(),
        };
        let ends_in_slash = path.to_string_lossy().ends_with(std::path::is_separator);
        if ends_in_slash || older.as_ref().is_some_and(|older| older.is_dir()) {
            return Err(io::Error::new(ErrorKind::IsADirectory, "it is a folder, not a file"));
        }
        if is_descriptor(&target) || older.as_ref().is_some_and(|older| !older.is_file()) {
            return File::options().append(true).open(path).map(stream);
        }
        let permissions = older.map(|older| older.permissions());
        if permissions.as_ref().is_some_and(Permissions::readonly) {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
        }
        let folder = folder_of(&target);
        if !folder.is_dir() || target.file_name().is_none() {
            let why = format!("the folder {} does not exist", folder.display());
            return Err(io::Error::new(ErrorKind::NotFound, why));
        }
        let file = nameless::create(folder).or_else(|_| tempfile::tempfile_in(folder))?;
        Ok(Self { file, path: path.into(), target: Some(target), permissions })
    }

    fn publish(&self, target: &Path) -> io::Result<()> {
        if self.permissions.is_none() && nameless::link(&self.file, target).is_ok() {
            return Ok(());
        }
        // Only a rename replaces a file in one step, and it needs a name to start from.
        let attempt = || {
            let named = tempfile::Builder::new()
                .prefix(PASSING)
                .make_in(folder_of(target), |path| self.link_or_copy(path))?;
            named.persist(target).map_err(|failure| failure.error)
        };
        let is_swept = |error: &io::Error| {
            matches!(error.kind(), ErrorKind::NotFound | ErrorKind::StaleNetworkFileHandle)
        };
        let mut attempts = (1..ATTEMPTS).map(|_| signals::uninterrupted(attempt));
        let decided = attempts.find(|outcome| !outcome.as_ref().is_err_and(is_swept));
        decided.unwrap_or_else(|| signals::uninterrupted(attempt))
    }

    fn link_or_copy(&self, path: &Path) -> io::Result<()> {
        // Some file systems have no permissions to set.
        let keep_permissions = |file: &File| {
            let _ = self.permissions.clone().map(|older| file.set_permissions(older));
        };
        keep_permissions(&self.file);
        nameless::link(&self.file, path).or_else(|_| {
            let (mut source, mut copy) = (&self.file, File::create_new(path)?);
            keep_permissions(&copy);
            let copied = source.rewind().and_then(|()| io::copy(&mut source, &mut copy));
            copied.map(drop).inspect_err(|_| drop(fs::remove_file(path)))
        })
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn write_vectored(&mut self, pieces: &[io::IoSlice]) -> io::Result<usize> {
        self.file.write_vectored(pieces)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// Removes what killed processes have left on its way into a folder, if it is at least so old. A
/// writer that is still alive loses only time.
pub(crate) fn sweep(folder: &Path, age: Duration) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let is_old = |time: std::time::SystemTime| time.elapsed().unwrap_or_default() >= age;
        let name = entry.file_name();
        let random = name.to_str().and_then(|name| name.strip_prefix(PASSING));
        if random.is_some_and(|it| it.len() == 6 && it.bytes().all(|b| b.is_ascii_alphanumeric()))
            && entry.metadata().and_then(|file| file.modified()).is_ok_and(is_old)
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn write_error(path: &Path, source: io::Error) -> Fault {
    let name = if path == Path::new("-") { Path::new("to standard output") } else { path };
    Fault::io(format!("cannot write {}", name.display()), source)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where a chain of symbolic links ends, whether or not a file is there yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..40 {
        match fs::read_link(&path) {
            Ok(next) if !is_descriptor(&path) => path = folder_of(&path).join(next),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

/// Whether the path stands for a file that this process already has open.
fn is_descriptor(path: &Path) -> bool {
    ["/dev/fd", "/proc/self/fd"].iter().any(|folder| folder_of(path) == Path::new(folder))
}

/// Standard output or error itself: opened again by name, a redirected one would lose its position.
#[cfg(unix)]
fn standard_stream(path: &Path, target: &Path) -> Option<io::Result<File>> {
    use std::os::fd::AsFd;
    let is = |number| is_descriptor(target) && target.ends_with(number);
    if path == Path::new("-") || is("1") {
        Some(io::stdout().as_fd().try_clone_to_owned().map(File::from))
    } else {
        is("2").then(|| io::stderr().as_fd().try_clone_to_owned().map(File::from))
    }
}

#[cfg(windows)]
fn standard_stream(path: &Path, _: &Path) -> Option<io::Result<File>> {
    use std::os::windows::io::AsHandle;
    (path == Path::new("-")).then(|| io::stdout().as_handle().try_clone_to_owned().map(File::from))
}

/// Linux can give a name to a file that was opened without one. Elsewhere it has to be copied.
#[cfg(target_os = "linux")]
mod nameless {
    use std::os::fd::AsRawFd;
    use std::{fs::File, io, path::Path};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    pub fn create(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        Ok(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666))?.into())
    }

    pub fn link(file: &File, path: &Path) -> io::Result<()> {
        let open = format!("/proc/self/fd/{}", file.as_raw_fd());
        Ok(rustix::fs::linkat(CWD, open, CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::{fs::File, io, path::Path};

    pub fn create(_: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[cfg(all(test, unix))]
mod tests;
