//! The released items of `artifact`.

use std::path::Path;

use super::Result;
use crate::artifact::{self, Artifact, Finished, List};
use crate::circuit;
use crate::rigidity::Graph;

/// The choices of [`reproduce`]. Start from `Options::default()`.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Options<'a> {
    /// How each polynomial is computed. Its `tree` is ignored, and its `max_memory` bounds the
    /// checks too.
    pub compute: circuit::Options<'a>,
    /// Hears of each certificate when it is done. None of this goes into the folder.
    pub finished: &'a dyn Fn(&Finished),
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self { compute: circuit::Options::default(), finished: &|_| {} }
    }
}

/// As [`artifact::Reproduce`].
pub fn reproduce(list: &List, path: &Path, options: &Options) -> Result<Artifact> {
    let Options { compute, finished } = options;
    // `finished` cannot go to another thread, so this is no job for the context to run.
    Ok(artifact::build(list, path, compute.method, None, finished, &compute.context())?)
}

impl List {
    /// As [`Self::load`].
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::load(path)?)
    }

    /// As [`Self::add`].
    pub fn push(&mut self, name: &str, circuit: Graph) -> Result<()> {
        Ok(self.add(name, circuit)?)
    }

    /// As [`Self::select`].
    pub fn only(self, names: &[&str]) -> Result<Self> {
        Ok(self.select(names)?)
    }
}
