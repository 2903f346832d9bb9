//! Resultant trees as text, JSON and DOT. `docs/reference/tree.md` describes each.

pub(super) mod outline;
mod read;
mod write;

use itertools::Itertools;
pub use read::{parse_tree, read_tree};
pub use write::{tree_to_dot, tree_to_json, tree_to_text};

use crate::rigidity::CayleyIndex;

/// How every format names the row and the column of ones. The paper's 0 is a vertex label here.
const BORDER: &str = "border";

/// Rows or columns, as in `border,2,3,4,5`.
pub(super) fn indices(indices: &[CayleyIndex], separator: &str) -> String {
    let mut names = indices.iter().map(|index| match index {
        CayleyIndex::Border => BORDER.into(),
        CayleyIndex::Vertex(vertex) => vertex.to_string(),
    });
    names.join(separator)
}

#[cfg(test)]
mod tests;
