//! Resultant trees as text, JSON and DOT. `docs/reference/tree.md` describes each.

mod dot;
mod json;
pub(super) mod outline;
mod read;
mod text;

pub use dot::tree_to_dot;
pub use json::tree_to_json;
pub use read::{parse_tree, read_tree};
pub use text::tree_to_text;

use crate::rigidity::{CayleyIndex, Minor};

/// How every format names the row and the column of ones. The paper's 0 is a vertex label here.
const BORDER: &str = "border";

/// Rows or columns, as in `border,2,3,4,5`.
pub(super) fn indices(indices: &[CayleyIndex], separator: &str) -> String {
    let names = indices.iter().map(|index| match index {
        CayleyIndex::Border => BORDER.into(),
        CayleyIndex::Vertex(vertex) => vertex.to_string(),
    });
    names.collect::<Vec<_>>().join(separator)
}

fn describe_leaf(minor: &Minor) -> String {
    if minor.is_k4() {
        return format!("K4 on {}", indices(&minor.rows()[1..], ","));
    }
    let [rows, columns] = [minor.rows(), minor.columns()].map(|side| indices(&side, ","));
    format!("minor with rows {rows} and columns {columns}")
}

fn describe_bound(bound: Option<u64>) -> String {
    bound.map_or("degree bound past 2^64".into(), |bound| format!("degree bound {bound}"))
}

#[cfg(test)]
mod tests;
