//! A tree with shared subtrees, unfolded so that each is spelt out once.

use std::collections::VecDeque;

use crate::rigidity::{Origin, Tree};

/// One appearance of a node.
pub(crate) struct Entry {
    pub node: usize,
    pub depth: usize,
    /// The position of the parent's entry.
    pub parent: Option<usize>,
    pub is_left: bool,
    pub detail: Detail,
}

/// Where the node is spelt out.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Detail {
    Here,
    Earlier,
    Later,
}

/// The entries in preorder. An inner node at `max_depth` starts a new tree further on.
pub(crate) fn outline(tree: &Tree, max_depth: usize) -> Vec<Entry> {
    let nodes = tree.nodes();
    let mut details = vec![Detail::Here; nodes.len()];
    let mut roots = VecDeque::from([nodes.len() - 1]);
    let mut entries = Vec::new();
    while let Some(root) = roots.pop_front() {
        details[root] = Detail::Here;
        let mut stack = vec![(root, 0, None, false)];
        while let Some((node, depth, parent, is_left)) = stack.pop() {
            if let (Detail::Here, Origin::Resultant { left, right, .. }) =
                (details[node], nodes[node].origin)
            {
                if depth == max_depth {
                    details[node] = Detail::Later;
                    roots.push_back(node);
                } else {
                    let parent = Some(entries.len());
                    stack.extend([
                        (right, depth + 1, parent, false),
                        (left, depth + 1, parent, true),
                    ]);
                }
            }
            entries.push(Entry { node, depth, parent, is_left, detail: details[node] });
            if details[node] == Detail::Here {
                details[node] = Detail::Earlier;
            }
        }
    }
    entries
}
