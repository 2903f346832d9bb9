//! The tree as text for people to read, as JSON for programs and for editing, and for Graphviz.

use std::fmt;

use itertools::Itertools;
use serde::ser::Error;
use serde::{Serialize, Serializer};
use serde_json::json;
use serde_json::value::RawValue;

use super::outline::{Detail, outline};
use super::{BORDER, indices};
use crate::base::text::{counted, plural};
use crate::rigidity::{Minor, Origin, Tree, catalogue, degree_bounds};

const EDGES_PER_LINE: usize = 6;

/// Deeper subtrees are printed separately, so that the indentation stays on the screen.
const MAX_DEPTH: usize = 10;

/// The tree as indented text, root first. A shared subtree is printed once and then referred to.
pub fn tree_to_text(tree: &Tree) -> String {
    let (nodes, bounds) = (tree.nodes(), degree_bounds(tree));
    let root = &tree.root().graph;
    let leaves = nodes.iter().filter(|node| matches!(node.origin, Origin::Leaf(_))).count();
    let resultants = nodes.len() - leaves;
    let mut text = format!(
        "Resultant tree of {} on {} vertices: {leaves} {}, {}\n",
        catalogue::name_of(root).unwrap_or("a circuit"),
        root.vertices().len(),
        plural(leaves, "leaf", "leaves"),
        counted(resultants, "resultant"),
    );
    // Whether each ancestor has a sibling still to come.
    let mut open = Vec::new();
    for entry in outline(tree, MAX_DEPTH) {
        if entry.depth == 0 {
            text.push('\n');
        } else {
            open.truncate(entry.depth - 1);
            text.extend(open.iter().map(|&open| if open { "│  " } else { "   " }));
            text.push_str(if entry.is_left { "├─ " } else { "└─ " });
            open.push(entry.is_left);
        }
        let (node, bound) = (&nodes[entry.node], describe_bound(bounds[entry.node].total));
        let line = match (entry.detail, node.origin) {
            (Detail::Earlier, _) => "see above".into(),
            (Detail::Later, _) => "see below".into(),
            (_, Origin::Leaf(minor)) if minor.is_k4() => describe_leaf(&minor),
            (_, Origin::Leaf(minor)) => format!("{}: {}", describe_leaf(&minor), node.graph),
            (_, Origin::Resultant { edge, .. }) => {
                format!("eliminate {edge}, {bound}: {}", node.graph)
            }
        };
        text += &format!("[{}] {line}\n", entry.node);
    }
    if resultants > 0 {
        text += "\nA degree bound holds for the whole resultant; the factor that is kept may be smaller.\n";
    }
    text
}

/// As [`tree_to_text`], without the last line end.
impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(tree_to_text(self).trim_end())
    }
}

/// The tree as one JSON object, a node to a line, which [`read_tree`](super::read_tree) reads back.
pub fn tree_to_json(tree: &Tree) -> String {
    let nodes = tree.nodes().iter().zip(degree_bounds(tree)).enumerate();
    let mut nodes = nodes.map(|(id, (node, bound))| {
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
    let (circuit, nodes) = (json!(tree.root().graph), nodes.join(",\n"));
    format!("{{\n  \"circuit\": {circuit},\n  \"nodes\": [\n{nodes}\n  ]\n}}\n")
}

/// As [`tree_to_json`] lays it out, so only for `serde_json`.
impl Serialize for Tree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        RawValue::from_string(tree_to_json(self)).map_err(Error::custom)?.serialize(serializer)
    }
}

/// The tree in Graphviz's DOT, a box for each node. A shared subtree has several parents.
pub fn tree_to_dot(tree: &Tree) -> String {
    let mut dot = String::from(
        "digraph resultant_tree {\n  ordering=out;\n  node [shape=box, fontname=Helvetica];\n  \
         edge [dir=back];\n",
    );
    for (id, (node, bound)) in tree.nodes().iter().zip(degree_bounds(tree)).enumerate() {
        let mut lines = node.graph.edges().chunks(EDGES_PER_LINE).map(|line| line.iter().join(","));
        let (edges, bound) = (lines.join(",\\n"), describe_bound(bound.total));
        dot += &match node.origin {
            Origin::Leaf(minor) => format!(
                "  n{id} [label=\"[{id}] {}\\n{edges}\", style=rounded];\n",
                describe_leaf(&minor)
            ),
            Origin::Resultant { left, right, edge } => format!(
                "  n{id} [label=\"[{id}] eliminate {edge}, {bound}\\n{edges}\"];\n  \
                 n{id} -> n{left};\n  n{id} -> n{right};\n"
            ),
        };
    }
    dot + "}\n"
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
