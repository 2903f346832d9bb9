//! The released items of `base`.

use std::fmt::Display;
use std::io;
use std::path::Path;

use super::{Error, Result};
use crate::base::Text;
use crate::base::atomic::AtomicFile;

impl Text {
    /// Reads a file, or standard input for `-`, of at most [`MAX_BYTES`](crate::io::text::MAX_BYTES).
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::load(path)?)
    }

    /// Reads a file, or standard input for `-`, and refuses one of more than `limit` bytes.
    pub fn read_at_most(path: impl AsRef<Path>, limit: u64) -> Result<Self> {
        Ok(Self::load_at_most(path, limit)?)
    }

    /// As [`Self::from_bytes`].
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Self> {
        Ok(Self::from_bytes(name, bytes)?)
    }

    /// An error about the input as a whole.
    pub fn error(&self, why: impl Display) -> Error {
        self.fault(why.to_string()).into()
    }

    /// An error at a byte offset into the content.
    pub fn error_at(&self, offset: usize, why: impl Display) -> Error {
        self.fault_at(offset, why.to_string()).into()
    }
}

impl AtomicFile {
    /// Starts a file. Call it before a long job: it fails at once if the file cannot be written.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::start(path)?)
    }

    /// The error for a failed write to this file.
    pub fn error(&self, source: io::Error) -> Error {
        self.fault(source).into()
    }

    /// Gives the file its name.
    pub fn commit(self) -> Result<()> {
        Ok(self.finish()?)
    }
}
