//! The terms of a formula: all of them into a folder, slice by slice, or some of them as a stream.

mod folder;
mod root;
mod slices;
mod stream;

pub use slices::{Expand, Expanded, Portion, Room};
pub(crate) use stream::write_formula_terms;
pub use stream::{ExpandSlice, Sliced};
