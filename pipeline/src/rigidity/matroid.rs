//! Rank, rigidity and circuits in the generic rigidity matroid of the plane.

use super::indexed::Indexed;
use super::pebble::PebbleGame;
use super::{Edge, Graph};
use crate::base::text::counted;
use crate::base::{Cause, Context, Result};

fn play(graph: &Indexed) -> PebbleGame {
    PebbleGame::with_edges(graph.order(), graph.edges.iter().copied())
}

/// The largest number of independent edges.
pub fn rank(graph: &Graph) -> usize {
    play(&Indexed::new(graph)).edges().count()
}

/// The number of independent motions of a generic framework, besides those of the whole plane.
pub fn degrees_of_freedom(graph: &Graph) -> usize {
    (2 * graph.vertices().len()).saturating_sub(3) - rank(graph)
}

/// Whether the edges are independent: no k ≥ 2 vertices span more than 2k − 3 of them.
pub fn is_sparse(graph: &Graph) -> bool {
    find_circuit(graph).is_none()
}

/// Whether a generic framework is rigid. The graph with no edges is not.
pub fn is_rigid(graph: &Graph) -> bool {
    !graph.edges().is_empty() && degrees_of_freedom(graph) == 0
}

/// Whether the graph is minimally rigid: sparse, with 2n − 3 edges on n vertices.
pub fn is_laman(graph: &Graph) -> bool {
    graph.edges().len() + 3 == 2 * graph.vertices().len() && is_sparse(graph)
}

/// Whether the graph is minimally dependent.
pub fn is_circuit(graph: &Graph) -> bool {
    find_circuit(graph).is_some_and(|circuit| circuit == *graph)
}

/// A circuit inside the graph, unless it is sparse. A Laman-plus-one graph has exactly one.
pub fn find_circuit(graph: &Graph) -> Option<Graph> {
    let graph = Indexed::new(graph);
    let mut game = PebbleGame::new(graph.order());
    let &dependent = graph.edges.iter().find(|&&ends| !game.insert(ends))?;
    Some(graph.graph(game.circuit(dependent)?.into_iter().chain([dependent])))
}

/// The circuit that a new edge closes, if it closes one. It is unique if the graph is sparse.
///
/// An edge that the graph already has is taken out first.
pub fn fundamental_circuit(graph: &Graph, edge: Edge) -> Option<Graph> {
    let graph = Indexed::new(&graph.without(edge));
    let ends = graph.ends(edge)?;
    Some(graph.graph(play(&graph).circuit(ends)?.into_iter().chain([ends])))
}

/// The maximal rigid subgraphs, in order of their first edges. Each edge is in exactly one.
pub fn rigid_components(graph: &Graph) -> Vec<Graph> {
    rigid_components_until_cancelled(graph, &Context::default())
}

/// The first of the [`rigid_components`], and all of them unless the job is cancelled.
pub(crate) fn rigid_components_until_cancelled(graph: &Graph, cx: &Context) -> Vec<Graph> {
    let graph = Indexed::new(graph);
    let neighbours = graph.neighbours();
    let mut game = play(&graph);
    let mut rest = graph.edges.clone();
    let mut components = Vec::new();
    while let Some(&ends) = rest.first().filter(|_| !cx.is_cancelled()) {
        let rigid = game.component(ends, &neighbours);
        components.push(graph.graph(rest.extract_if(.., |&mut [u, v]| rigid[u] && rigid[v])));
    }
    components
}

/// Accepts a circuit, and tells any other graph why it is not one.
pub(crate) fn require_circuit(graph: &Graph) -> Result<()> {
    let refusal = |why| Cause::NotCircuit.fault(format!("the graph is not a circuit: {why}"));
    why_no_circuit(graph).map(refusal).map_or(Ok(()), Err)
}

/// Why a graph is not a circuit, in words; `None` if it is one.
pub(crate) fn why_no_circuit(graph: &Graph) -> Option<String> {
    let inside = find_circuit(graph);
    if inside.as_ref() == Some(graph) {
        return None;
    }
    let (n, m) = (graph.vertices().len(), graph.edges().len());
    let edges = counted(m, "edge");
    let mut reasons = Vec::new();
    if n < 4 {
        reasons.push(format!("it has {edges}, and the smallest circuit, K4, has 6"));
    } else if m != 2 * n - 2 {
        let needed = 2 * n - 2;
        reasons.push(format!("it has {edges}, and a circuit on {n} vertices has {needed}"));
    }
    if let Some(circuit) = inside {
        reasons.push(format!("it contains the smaller circuit {circuit}"));
    }
    Some(reasons.join("; "))
}
