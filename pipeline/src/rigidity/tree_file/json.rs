//! The tree for programs, and for people to edit.

use serde::ser::Error;
use serde::{Serialize, Serializer};
use serde_json::json;
use serde_json::value::RawValue;

use super::{BORDER, indices};
use crate::rigidity::{Origin, Tree, degree_bounds};

/// The tree as one JSON object, a node to a line, which [`read_tree`](super::read_tree) reads back.
pub fn tree_to_json(tree: &Tree) -> String {
    let nodes = tree.nodes().iter().zip(degree_bounds(tree)).enumerate();
    let nodes = nodes.map(|(id, (node, bound))| {
        let origin = match node.origin {
            Origin::Leaf(minor) => {
                let [rows, columns] = [minor.rows(), minor.columns()]
                    .map(|side| indices(&side, ",").replace(BORDER, &format!("{BORDER:?}")));
                format!(r#""rows": [{rows}], "columns": [{columns}]"#)
            }
            Origin::Resultant { left, right, edge } => {
                format!(r#""left": {left}, "right": {right}, "edge": {}"#, json!(edge))
            }
        };
        let bound = json!(bound.total);
        let edges = serde_json::to_string(&node.graph).unwrap_or_default();
        format!(r#"    {{"id": {id}, {origin}, "degree_bound": {bound}, "edges": {edges}}}"#)
    });
    format!(
        "{{\n  \"circuit\": {},\n  \"nodes\": [\n{}\n  ]\n}}\n",
        json!(tree.root().graph),
        nodes.collect::<Vec<_>>().join(",\n")
    )
}

/// As [`tree_to_json`] lays it out, so only for `serde_json`.
impl Serialize for Tree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        RawValue::from_string(tree_to_json(self)).map_err(Error::custom)?.serialize(serializer)
    }
}
