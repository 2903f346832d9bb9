//! A graph with its vertices numbered from zero, as the algorithms want it.

use petgraph::graph::UnGraph;

use super::{Edge, Graph, Vertex};

/// Vertex `i` has the label `labels[i]`. Vertices and edges keep their order.
pub(super) struct Indexed {
    pub labels: Vec<Vertex>,
    pub edges: Vec<[usize; 2]>,
}

impl Indexed {
    pub fn new(graph: &Graph) -> Self {
        let mut indexed = Self { labels: graph.vertices(), edges: Vec::new() };
        indexed.edges = graph.edges().iter().filter_map(|&edge| indexed.ends(edge)).collect();
        indexed
    }

    /// The number of vertices.
    pub fn order(&self) -> usize {
        self.labels.len()
    }

    /// The indices of the ends of a pair, if both are vertices.
    pub fn ends(&self, edge: Edge) -> Option<[usize; 2]> {
        let [u, v] = edge.ends().map(|label| self.labels.binary_search(&label).ok());
        Some([u?, v?])
    }

    /// The labelled pair with these ends; `None` for a loop.
    pub fn edge(&self, [u, v]: [usize; 2]) -> Option<Edge> {
        Edge::new(self.labels[u], self.labels[v])
    }

    /// The labelled graph with these edges.
    pub fn graph(&self, edges: impl IntoIterator<Item = [usize; 2]>) -> Graph {
        edges.into_iter().filter_map(|ends| self.edge(ends)).collect()
    }

    /// The edges between the vertices that are kept, and one edge more.
    pub fn induced_with(&self, keep: impl Fn(usize) -> bool, extra: [usize; 2]) -> Graph {
        self.graph(self.edges.iter().copied().filter(|&[u, v]| keep(u) && keep(v)).chain([extra]))
    }

    /// The neighbours of each vertex, in order.
    pub fn neighbours(&self) -> Vec<Vec<usize>> {
        let mut neighbours = vec![Vec::new(); self.order()];
        for &[u, v] in &self.edges {
            neighbours[u].push(v);
            neighbours[v].push(u);
        }
        neighbours
    }

    /// The same vertices, with those edges that avoid the removed ones.
    pub fn petgraph_avoiding(&self, removed: &[usize]) -> UnGraph<(), ()> {
        let mut graph = UnGraph::with_capacity(self.order(), self.edges.len());
        let nodes: Vec<_> = self.labels.iter().map(|_| graph.add_node(())).collect();
        for [u, v] in &self.edges {
            if !removed.contains(u) && !removed.contains(v) {
                graph.add_edge(nodes[*u], nodes[*v], ());
            }
        }
        graph
    }
}
