//! The tree for Graphviz.

use super::{describe_bound, describe_leaf};
use crate::rigidity::{Graph, Origin, Tree, degree_bounds};

const EDGES_PER_LINE: usize = 6;

/// The tree in Graphviz's DOT, a box for each node. A shared subtree has several parents.
pub fn tree_to_dot(tree: &Tree) -> String {
    let mut dot = String::from(
        "digraph resultant_tree {\n  ordering=out;\n  node [shape=box, fontname=Helvetica];\n  \
         edge [dir=back];\n",
    );
    for (id, (node, bound)) in tree.nodes().iter().zip(degree_bounds(tree)).enumerate() {
        let (edges, bound) = (wrapped(&node.graph), describe_bound(bound.total));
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

fn wrapped(graph: &Graph) -> String {
    let lines = graph.edges().chunks(EDGES_PER_LINE).map(|line| line.iter().copied().collect());
    lines.map(|line: Graph| line.to_string()).collect::<Vec<_>>().join(",\\n")
}
