//! Resultant trees: the plan of an elimination, as graphs.

use super::{Edge, Graph, Vertex};
use crate::base::{Cause, Result};

/// A row or a column of the Cayley matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum CayleyIndex {
    /// The row or column of ones.
    Border,
    /// The squared distances from this vertex.
    Vertex(Vertex),
}

impl CayleyIndex {
    /// The edge whose variable stands in this row and that column.
    pub(super) fn edge_to(self, column: Self) -> Option<Edge> {
        let (Self::Vertex(u), Self::Vertex(v)) = (self, column) else { return None };
        Edge::new(u, v)
    }
}

/// A 5×5 minor of the Cayley matrix. It vanishes on every planar point set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Minor {
    rows: [CayleyIndex; 5],
    columns: [CayleyIndex; 5],
}

impl Minor {
    /// The minor on these rows and columns, which it puts in order; `None` if one repeats.
    pub fn new(mut rows: [CayleyIndex; 5], mut columns: [CayleyIndex; 5]) -> Option<Self> {
        rows.sort_unstable();
        columns.sort_unstable();
        let distinct = |indices: &[CayleyIndex; 5]| indices.is_sorted_by(|a, b| a < b);
        (distinct(&rows) && distinct(&columns)).then_some(Self { rows, columns })
    }

    /// The bordered principal minor, whose graph is K4; `None` if a vertex repeats.
    pub fn k4(vertices: [Vertex; 4]) -> Option<Self> {
        let [a, b, c, d] = vertices.map(CayleyIndex::Vertex);
        let indices = [CayleyIndex::Border, a, b, c, d];
        Self::new(indices, indices)
    }

    /// Whether this is the circuit polynomial of a K4.
    pub fn is_k4(&self) -> bool {
        self.rows == self.columns && self.rows[0] == CayleyIndex::Border
    }

    /// The rows, in order.
    pub fn rows(&self) -> [CayleyIndex; 5] {
        self.rows
    }

    /// The columns, in order.
    pub fn columns(&self) -> [CayleyIndex; 5] {
        self.columns
    }

    /// The edges whose variables stand in the minor.
    pub fn graph(&self) -> Graph {
        let entries = self.rows.iter().flat_map(|&row| self.columns.map(|column| (row, column)));
        entries.filter_map(|(row, column)| row.edge_to(column)).collect()
    }
}

/// Where the polynomial of a node comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// It is a minor of the Cayley matrix.
    Leaf(Minor),
    /// It is a factor of the resultant of two earlier nodes.
    Resultant {
        /// The index of the first operand.
        left: usize,
        /// The index of the second operand.
        right: usize,
        /// The edge that is eliminated.
        edge: Edge,
    },
}

/// A dependent graph, and how a polynomial supported on it is found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// The support of the polynomial.
    pub graph: Graph,
    /// How it is found.
    pub origin: Origin,
}

/// A resultant tree in which equal subtrees may be shared. Children come first, the root last.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    nodes: Vec<Node>,
}

impl Tree {
    /// The tree with these nodes. Each inner graph is the combinatorial resultant of its children.
    pub(crate) fn from_origins(origins: impl IntoIterator<Item = Origin>) -> Result<Self> {
        let mut nodes: Vec<Node> = Vec::new();
        let mut used = Vec::new();
        for (index, origin) in origins.into_iter().enumerate() {
            let refuse =
                |why: String| Cause::Invalid.fault(format!("node {index} of the tree: {why}"));
            let graph = match origin {
                Origin::Leaf(minor) => minor.graph(),
                Origin::Resultant { left, right, edge } => {
                    for child in [left, right] {
                        let Some(node) = nodes.get(child) else {
                            return Err(refuse(format!("node {child} does not come before it")));
                        };
                        if !node.graph.contains(edge) {
                            return Err(refuse(format!(
                                "it eliminates {edge}, which is no edge of node {child}"
                            )));
                        }
                        used[child] = true;
                    }
                    if left == right {
                        return Err(refuse(format!("both operands are node {left}")));
                    }
                    nodes[left].graph.union(&nodes[right].graph).without(edge)
                }
            };
            nodes.push(Node { graph, origin });
            used.push(false);
        }
        if used.pop().is_none() {
            return Err(Cause::Invalid.fault("the tree has no nodes"));
        }
        match used.iter().position(|used| !used) {
            Some(index) => Err(Cause::Invalid.fault(format!(
                "node {index} of the tree does not lead to the root, which is the last node"
            ))),
            None => Ok(Self { nodes }),
        }
    }

    /// The nodes, children before parents.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The last node.
    pub fn root(&self) -> &Node {
        &self.nodes[self.nodes.len() - 1]
    }
}
