//! Simple graphs, known by their edges.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;

use crate::base::{Cause, Result};

/// A vertex label, kept as the user gave it.
pub type Vertex = u64;

/// A pair of distinct vertices. Edges sort as their variables do: by (smaller end, larger end).
/// It serialises as `[i, j]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
pub struct Edge(Vertex, Vertex);

impl Edge {
    /// The edge between two vertices, in either order; `None` for a loop.
    pub fn new(u: Vertex, v: Vertex) -> Option<Self> {
        (u != v).then(|| Self(u.min(v), u.max(v)))
    }

    /// The two ends, smaller first.
    pub fn ends(self) -> [Vertex; 2] {
        [self.0, self.1]
    }

    /// The name of its squared length, as in `x2_10`.
    pub fn variable(self) -> String {
        format!("x{}_{}", self.0, self.1)
    }
}

impl fmt::Display for Edge {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}-{}", self.0, self.1)
    }
}

/// A set of edges; its vertices are their ends. It prints as `1-2,1-3,…`, which can be pasted back,
/// and serialises as the list of its edges.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
#[serde(transparent)]
pub struct Graph {
    edges: Vec<Edge>,
}

impl Graph {
    /// The complete graph on these vertices.
    pub fn complete(vertices: &[Vertex]) -> Self {
        let pairs = vertices.iter().flat_map(|&u| vertices.iter().map(move |&v| (u, v)));
        pairs.filter_map(|(u, v)| Edge::new(u, v)).collect()
    }

    /// The edges, in order.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The vertices, in order.
    pub fn vertices(&self) -> Vec<Vertex> {
        let mut vertices: Vec<_> = self.edges.iter().flat_map(|edge| edge.ends()).collect();
        vertices.sort_unstable();
        vertices.dedup();
        vertices
    }

    /// The number of vertices, if the graph is a circuit.
    pub(crate) fn circuit_order(&self) -> usize {
        self.edges.len() / 2 + 1
    }

    /// Where an edge stands in [`Graph::edges`], which is the position of its variable.
    pub fn position(&self, edge: Edge) -> Option<usize> {
        self.edges.binary_search(&edge).ok()
    }

    /// Whether this is one of the edges.
    pub fn contains(&self, edge: Edge) -> bool {
        self.position(edge).is_some()
    }

    /// The edges of either graph.
    pub fn union(&self, other: &Self) -> Self {
        self.edges.iter().chain(&other.edges).copied().collect()
    }

    /// The graph with one edge more.
    pub fn with(&self, edge: Edge) -> Self {
        self.edges.iter().copied().chain([edge]).collect()
    }

    /// The graph with one edge fewer.
    pub fn without(&self, edge: Edge) -> Self {
        self.edges.iter().copied().filter(|&other| other != edge).collect()
    }

    /// The graph with new labels. Vertices that get the same label merge.
    pub fn relabel(&self, label: impl Fn(Vertex) -> Vertex) -> Self {
        self.edges.iter().filter_map(|edge| Edge::new(label(edge.0), label(edge.1))).collect()
    }
}

/// An edge that is given twice counts once.
impl FromIterator<Edge> for Graph {
    fn from_iter<I: IntoIterator<Item = Edge>>(edges: I) -> Self {
        let mut edges: Vec<_> = edges.into_iter().collect();
        edges.sort_unstable();
        edges.dedup();
        Self { edges }
    }
}

impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.edges.iter().format(","))
    }
}

/// Refuses a `kind` of graph that has too many vertices for what is to be `done`.
pub(super) fn limit_order(kind: &str, n: usize, done: &str, most: usize) -> Result<()> {
    let why = || format!("the {kind} has {n} vertices, and {done} for at most {most}");
    if n > most { Err(Cause::Size.fault(why())) } else { Ok(()) }
}
