//! Rank, rigidity and circuits in the generic rigidity matroid of the plane.

use super::indexed::Indexed;
use super::pebble::PebbleGame;
use super::{Edge, Graph};
use crate::base::text::counted;
use crate::base::{Cause, Context, Result};

fn play(graph: &Indexed, cx: &Context) -> Result<PebbleGame> {
    PebbleGame::with_edges(graph.order(), graph.edges.iter().copied(), cx)
}

/// Does work that only cancellation can fail, such as that of the `try_` functions here.
pub(super) fn uncancelled<T>(work: impl FnOnce(&Context) -> Result<T>) -> T {
    work(&Context::default()).expect("the default context never cancels")
}

/// The largest number of independent edges.
pub fn rank(graph: &Graph) -> usize {
    uncancelled(|cx| try_rank(graph, cx))
}

pub(crate) fn try_rank(graph: &Graph, cx: &Context) -> Result<usize> {
    Ok(play(&Indexed::new(graph), cx)?.edges().count())
}

/// The number of independent motions of a generic framework, besides those of the whole plane.
pub fn degrees_of_freedom(graph: &Graph) -> usize {
    uncancelled(|cx| try_degrees_of_freedom(graph, cx))
}

pub(crate) fn try_degrees_of_freedom(graph: &Graph, cx: &Context) -> Result<usize> {
    Ok((2 * graph.vertices().len()).saturating_sub(3) - try_rank(graph, cx)?)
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
    uncancelled(|cx| try_find_circuit(graph, cx))
}

pub(crate) fn try_find_circuit(graph: &Graph, cx: &Context) -> Result<Option<Graph>> {
    let graph = Indexed::new(graph);
    let mut game = PebbleGame::new(graph.order());
    for &ends in &graph.edges {
        if !game.insert(ends, cx)? {
            return Ok(game.circuit(ends).map(|circuit| graph.graph(circuit)));
        }
    }
    Ok(None)
}

/// The circuit that a new edge closes, if it closes one. It is unique if the graph is sparse.
///
/// An edge that the graph already has is taken out first.
pub fn fundamental_circuit(graph: &Graph, edge: Edge) -> Option<Graph> {
    uncancelled(|cx| try_fundamental_circuit(graph, edge, cx))
}

pub(crate) fn try_fundamental_circuit(
    graph: &Graph,
    edge: Edge,
    cx: &Context,
) -> Result<Option<Graph>> {
    let graph = Indexed::new(&graph.without(edge));
    let Some(ends) = graph.ends(edge) else { return Ok(None) };
    Ok(play(&graph, cx)?.circuit(ends).map(|circuit| graph.graph(circuit)))
}

/// The maximal rigid subgraphs, in order of their first edges. Each edge is in exactly one.
pub fn rigid_components(graph: &Graph) -> Vec<Graph> {
    uncancelled(|cx| try_rigid_components(graph, cx))
}

pub(crate) fn try_rigid_components(graph: &Graph, cx: &Context) -> Result<Vec<Graph>> {
    let graph = Indexed::new(graph);
    let neighbours = graph.neighbours();
    let mut game = play(&graph, cx)?;
    let mut rest = graph.edges.clone();
    let mut components = Vec::new();
    while let Some(&ends) = rest.first() {
        cx.checkpoint()?;
        let rigid = game.component(ends, &neighbours);
        components.push(graph.graph(rest.extract_if(.., |&mut [u, v]| rigid[u] && rigid[v])));
    }
    Ok(components)
}

/// Accepts a circuit, and tells any other graph why it is not one.
pub(crate) fn require_circuit(graph: &Graph, cx: &Context) -> Result<()> {
    let refusal = |why| Cause::NotCircuit.fault(format!("the graph is not a circuit: {why}"));
    why_no_circuit(graph, cx)?.map(refusal).map_or(Ok(()), Err)
}

/// Why a graph is not a circuit, in words; `None` if it is one.
pub(crate) fn why_no_circuit(graph: &Graph, cx: &Context) -> Result<Option<String>> {
    let inside = try_find_circuit(graph, cx)?;
    if inside.as_ref() == Some(graph) {
        return Ok(None);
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
    Ok(Some(reasons.join("; ")))
}
