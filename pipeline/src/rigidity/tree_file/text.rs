//! The tree for people to read.

use std::fmt;

use super::outline::{Detail, outline};
use super::{describe_bound, describe_leaf};
use crate::base::text::{counted, plural};
use crate::rigidity::{Origin, Tree, catalogue, degree_bounds};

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
