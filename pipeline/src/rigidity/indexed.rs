//! A graph with its vertices numbered from zero, as the algorithms want it.

use itertools::Itertools;
use petgraph::algo::articulation_points::articulation_points;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::visit::{Dfs, Walker};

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

    pub fn edges_among(&self, keep: impl Fn(usize) -> bool) -> impl Iterator<Item = [usize; 2]> {
        self.edges.iter().copied().filter(move |&[u, v]| keep(u) && keep(v))
    }

    /// The edges between the vertices that are kept, and one edge more.
    pub fn induced_with(&self, keep: impl Fn(usize) -> bool, extra: [usize; 2]) -> Graph {
        self.graph(self.edges_among(keep).chain([extra]))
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

    /// The separating pairs of a 2-connected graph, in order, given a degree that their vertices reach.
    pub fn separating_pairs(&self, least_degree: usize) -> impl Iterator<Item = [usize; 2]> {
        let neighbours = self.neighbours();
        (0..self.order()).filter(move |&u| neighbours[u].len() >= least_degree).flat_map(|u| {
            let cuts = articulation_points(&self.petgraph_avoiding(&[u]));
            cuts.iter().map(|v| [u, v.index()]).filter(|[u, v]| u < v).sorted_unstable()
        })
    }

    /// One part that a pair cuts off and the rest, each with the pair; `None` if it cuts off nothing.
    pub fn sides(&self, pair: [usize; 2]) -> Option<[Graph; 2]> {
        let rest = self.petgraph_avoiding(&pair);
        let start = (0..self.order()).find(|v| !pair.contains(v))?;
        let mut near = vec![false; self.order()];
        Dfs::new(&rest, NodeIndex::new(start)).iter(&rest).for_each(|v| near[v.index()] = true);
        let on_side = |side, v| near[v] == side || pair.contains(&v);
        let part = |side| self.graph(self.edges_among(|v| on_side(side, v)));
        (0..self.order()).any(|v| !on_side(true, v)).then(|| [true, false].map(part))
    }

    /// The same vertices, with those edges that avoid the removed ones.
    fn petgraph_avoiding(&self, removed: &[usize]) -> UnGraph<(), ()> {
        let mut graph = UnGraph::with_capacity(self.order(), self.edges.len());
        let nodes: Vec<_> = self.labels.iter().map(|_| graph.add_node(())).collect();
        for [u, v] in self.edges_among(|v| !removed.contains(&v)) {
            graph.add_edge(nodes[u], nodes[v], ());
        }
        graph
    }
}
