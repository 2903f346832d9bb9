//! The released items of `base`.

use std::fmt::Display;
use std::io;
use std::path::Path;

use super::{Error, Result};
use crate::base::{AtomicFile, Text};

impl Text {
    /// As [`Self::load`].
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::load(path)?)
    }

    /// As [`Self::load_at_most`].
    pub fn read_at_most(path: impl AsRef<Path>, limit: u64) -> Result<Self> {
        Ok(Self::load_at_most(path, limit)?)
    }

    /// As [`Self::from_bytes`].
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Self> {
        Ok(Self::from_bytes(name, bytes)?)
    }

    /// As [`Self::fault`].
    pub fn error(&self, why: impl Display) -> Error {
        self.fault(why.to_string()).into()
    }

    /// As [`Self::fault_at`].
    pub fn error_at(&self, offset: usize, why: impl Display) -> Error {
        self.fault_at(offset, why.to_string()).into()
    }
}

impl AtomicFile {
    /// As [`Self::start`].
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::start(path)?)
    }

    /// As [`Self::fault`].
    pub fn error(&self, source: io::Error) -> Error {
        self.fault(source).into()
    }

    /// As [`Self::finish`].
    pub fn commit(self) -> Result<()> {
        Ok(self.finish()?)
    }
}
