//! The released items of `artifact`.

use std::path::Path;

use super::Result;
use crate::artifact::{self, Artifact, List, Options};
use crate::rigidity::Graph;

/// Computes the polynomial of each circuit, checks it exactly, and writes the folder.
///
/// Certificates that are there already are kept if they check. A circuit that is too large, or a
/// folder that holds anything else, is refused before any work is done.
///
/// ```
/// use eliminant::artifact::{List, Options, reproduce};
///
/// let folder = tempfile::tempdir()?;
/// let artifact = reproduce(&List::published().only(&["w4"])?, folder.path(), &Options::default())?;
/// assert_eq!(artifact.circuits[0].agrees_with_paper, Some(true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn reproduce(list: &List, path: &Path, options: &Options) -> Result<Artifact> {
    Ok(artifact::build(list, path, options)?)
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
