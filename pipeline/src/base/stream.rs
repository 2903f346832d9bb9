//! Where bytes come from and go to, with an eye on cancellation.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use super::atomic::AtomicFile;
use super::{Context, Fault, Place, Result};

/// What messages call a file, or standard input for `-`.
pub(crate) fn input_name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// A file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if path == Path::new("-") {
        Box::new(io::stdin().lock())
    } else {
        Box::new(File::open(path)?)
    })
}

/// The error of a stream, which may carry a fault of ours.
pub(crate) fn failure(doing: &str, source: io::Error) -> Fault {
    source.downcast().unwrap_or_else(|source| Fault::io(doing, source))
}

pub(crate) fn cannot_read(name: &str, source: io::Error) -> Fault {
    Fault::io(format!("cannot read {name}"), source).about(Place::input(name))
}

/// A stream that fails, with the fault inside its error, once the job is cancelled.
pub(crate) struct Watched<'a, T>(pub T, pub &'a Context<'a>);

impl<T: Read> Read for Watched<'_, T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.checkpoint().map_err(io::Error::other)?;
        let most = buffer.len().min(1 << 24);
        self.0.read(&mut buffer[..most])
    }
}

impl<T: Write> Write for Watched<'_, T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1.checkpoint().map_err(io::Error::other)?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Where a job writes: a file that appears whole or not at all, or a stream.
pub struct Destination<'a>(Target<'a>);

enum Target<'a> {
    File(AtomicFile),
    Writer(Box<dyn Write + Send + 'a>),
}

impl<'a> Destination<'a> {
    /// A file, or standard output for `-` and for none. Open it before the work: this fails at
    /// once if the file cannot be written.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        AtomicFile::start(path.unwrap_or(Path::new("-"))).map(|file| Self(Target::File(file)))
    }

    /// Any writer. It keeps what it has got if the job fails.
    pub fn writer(out: impl Write + Send + 'a) -> Self {
        Self(Target::Writer(Box::new(out)))
    }

    /// Writes everything through a buffer, and then lets the file appear.
    pub fn write(self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        self.write_within(&Context::default(), content)
    }

    pub(crate) fn write_within(
        self,
        cx: &Context,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let fill = |out: &mut dyn Write| {
            let mut buffer = BufWriter::with_capacity(1 << 16, Watched(out, cx));
            content(&mut buffer).and_then(|()| buffer.flush())
        };
        match self.0 {
            Target::Writer(mut out) => fill(&mut out).map_err(|why| failure("cannot write", why)),
            Target::File(mut file) => {
                fill(&mut file)
                    .map_err(|why| why.downcast().unwrap_or_else(|why| file.fault(why)))?;
                file.finish()
            }
        }
    }

    /// The path as it was given, if there is one.
    pub(crate) fn name(&self) -> Option<String> {
        match &self.0 {
            Target::File(file) => Some(file.path.to_string_lossy().into()),
            Target::Writer(_) => None,
        }
    }
}
