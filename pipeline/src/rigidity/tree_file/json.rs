//! The tree for programs, and for people to edit.

use super::{BORDER, indices};
use crate::rigidity::{Edge, Graph, Origin, Tree, degree_bounds};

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
                format!(r#""left": {left}, "right": {right}, "edge": {}"#, pair(&edge))
            }
        };
        let bound = bound.total.map_or("null".into(), |bound| bound.to_string());
        let edges = pairs(&node.graph);
        format!(r#"    {{"id": {id}, {origin}, "degree_bound": {bound}, "edges": {edges}}}"#)
    });
    format!(
        "{{\n  \"circuit\": {},\n  \"nodes\": [\n{}\n  ]\n}}\n",
        pairs(&tree.root().graph),
        nodes.collect::<Vec<_>>().join(",\n")
    )
}

fn pair(edge: &Edge) -> String {
    let [u, v] = edge.ends();
    format!("[{u},{v}]")
}

fn pairs(graph: &Graph) -> String {
    format!("[{}]", graph.edges().iter().map(pair).collect::<Vec<_>>().join(","))
}
