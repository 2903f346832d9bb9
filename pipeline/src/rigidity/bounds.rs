//! Bounds on the degrees of the polynomials in a resultant tree.
//!
//! Let f and g have degrees r and s in x, and degrees m and n in a set of variables that holds x.
//! Then their resultant has degree at most ms + nr − rs in the rest of the set. For all variables
//! this is Proposition 12 of Malić and Streinu. The bound grows with each of the four numbers, so
//! bounds may stand in for them.

use super::realizations::degrees_in_edges;
use super::{CayleyIndex, Edge, Minor, Node, Origin, Tree};
use crate::base::Context;

/// How many levels down the degree in a set of edges is followed.
const DEPTH: usize = 4;

/// Up to this size, counting realizations is cheap enough to do at every node.
const EXACT_VERTICES: usize = 9;

/// Upper bounds on the degrees of a node's polynomial. `None` stands for one past 64 bits.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DegreeBound {
    /// On the total degree.
    pub total: Option<u64>,
    /// On the degree in each edge, in the order of the node's graph.
    pub edges: Vec<Option<u64>>,
}

/// Bounds for each node of a tree, in the order of [`Tree::nodes`].
///
/// They hold for the whole resultant at a node, and so for whichever factor is kept.
pub fn degree_bounds(tree: &Tree) -> Vec<DegreeBound> {
    bounds_with(tree, |_| None)
}

/// Tighter and slower bounds, for a tree in which each circuit keeps just its circuit polynomial.
///
/// Circuits on up to 9 vertices get their exact degrees in the edges, which tightens all above them.
pub fn tight_degree_bounds(tree: &Tree) -> Vec<DegreeBound> {
    let small = |node: &Node| node.graph.edges().len() <= 2 * EXACT_VERTICES - 2;
    let cx = Context::default();
    bounds_with(tree, |node| small(node).then(|| degrees_in_edges(&node.graph, &cx).ok()).flatten())
}

/// The bounds, given the true degrees in the edges of some nodes.
fn bounds_with(tree: &Tree, known: impl Fn(&Node) -> Option<Vec<u64>>) -> Vec<DegreeBound> {
    let mut table = Table { nodes: tree.nodes(), totals: Vec::new(), edges: Vec::new() };
    for node in tree.nodes() {
        let total = table.total(node);
        let bound = |&edge| table.first_bound(node, edge).min(total);
        let edges = known(node).unwrap_or_else(|| node.graph.edges().iter().map(bound).collect());
        table.totals.push(total.min(edges.iter().copied().fold(0, u64::saturating_add)));
        table.edges.push(edges);
    }
    let finite = |bound: u64| (bound < u64::MAX).then_some(bound);
    let bound = |(total, edges): (u64, Vec<u64>)| DegreeBound {
        total: finite(total),
        edges: edges.into_iter().map(finite).collect(),
    };
    table.totals.into_iter().zip(table.edges).map(bound).collect()
}

/// The bounds of the nodes so far, in which `u64::MAX` is infinite.
struct Table<'a> {
    nodes: &'a [Node],
    totals: Vec<u64>,
    edges: Vec<Vec<u64>>,
}

impl Table<'_> {
    fn total(&self, node: &Node) -> u64 {
        match node.origin {
            Origin::Leaf(minor) if minor.is_k4() => 3,
            Origin::Leaf(minor) => minor_degree(&minor, node.graph.edges()),
            Origin::Resultant { left, right, edge } => {
                resultant_degree([left, right].map(|i| (self.totals[i], self.in_edge(i, edge))))
            }
        }
    }

    /// The bound in one edge for a node that is not in the table yet.
    fn first_bound(&self, node: &Node, edge: Edge) -> u64 {
        match node.origin {
            Origin::Leaf(minor) if minor.is_k4() => 2,
            Origin::Leaf(minor) => minor_degree(&minor, &[edge]),
            Origin::Resultant { left, right, edge: x } => {
                let [(a, r), (b, s)] =
                    [left, right].map(|i| (self.in_edge(i, edge), self.in_edge(i, x)));
                // Each term of the determinant has s coefficients of f and r of g.
                let plain = a.saturating_mul(s).saturating_add(b.saturating_mul(r));
                if a == 0 || b == 0 || r.saturating_mul(s) == u64::MAX {
                    return plain;
                }
                plain.min(self.via_origin(node, &[edge], DEPTH))
            }
        }
    }

    fn in_edge(&self, node: usize, edge: Edge) -> u64 {
        self.nodes[node].graph.position(edge).map_or(0, |i| self.edges[node][i])
    }

    fn in_set(&self, node: usize, mut set: Vec<Edge>, depth: usize) -> u64 {
        set.retain(|&edge| self.nodes[node].graph.contains(edge));
        let sum = set.iter().map(|&edge| self.in_edge(node, edge)).fold(0, u64::saturating_add);
        let plain = sum.min(self.totals[node]);
        if set.len() < 2 || depth == 0 {
            return plain;
        }
        plain.min(self.via_origin(&self.nodes[node], &set, depth - 1))
    }

    fn via_origin(&self, node: &Node, set: &[Edge], depth: usize) -> u64 {
        match node.origin {
            Origin::Leaf(minor) => minor_degree(&minor, set),
            Origin::Resultant { left, right, edge } => {
                let in_set = |i| self.in_set(i, [set, &[edge]].concat(), depth);
                resultant_degree([left, right].map(|i| (in_set(i), self.in_edge(i, edge))))
            }
        }
    }
}

fn resultant_degree([(m, r), (n, s)]: [(u64, u64); 2]) -> u64 {
    let (r, s) = (r.min(m), s.min(n));
    m.saturating_mul(s).saturating_add((n - s).saturating_mul(r))
}

/// The most entries from these edges in one term of the Leibniz expansion that avoids the zeros.
fn minor_degree(minor: &Minor, edges: &[Edge]) -> u64 {
    // Five of these do not overflow, and four entries cannot make up for one.
    const ZERO: i8 = -8;
    let counts = |edge: Option<Edge>| i8::from(edge.is_some_and(|edge| edges.contains(&edge)));
    let entry =
        |row: CayleyIndex, column| if row == column { ZERO } else { counts(row.edge_to(column)) };
    let columns = minor.columns();
    let entries = minor.rows().map(|row| columns.map(|column| entry(row, column)));
    // The best way to give the first rows a set of columns.
    let mut best = [0i8; 32];
    for columns in 1..32usize {
        let (row, mut rest) = (&entries[columns.count_ones() as usize - 1], columns);
        best[columns] = i8::MIN;
        while rest != 0 {
            let j = rest.trailing_zeros() as usize;
            best[columns] = best[columns].max(best[columns ^ 1 << j] + row[j]);
            rest &= rest - 1;
        }
    }
    best[31].max(0) as u64
}
