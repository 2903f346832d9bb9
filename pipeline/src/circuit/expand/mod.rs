//! The terms of a formula: all of them into a folder, slice by slice, or some of them as a stream.

mod batches;
mod folder;
mod gather;
mod root;
mod run;
mod slices;
mod slurm;
mod stream;

pub(crate) use folder::{FORMULA, TABLE};
pub use gather::Gather;
pub use slices::{Expand, Expanded, Portion, Room};
pub use slurm::{ExpandOnSlurm, SlurmJobs, Submitted};
pub(crate) use stream::write_formula_terms;
pub use stream::{ExpandSlice, Sliced};
