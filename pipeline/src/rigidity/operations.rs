//! Operations that make circuits from circuits, and their inverses.

use super::indexed::Indexed;
use super::matroid::require_circuit;
use super::{Edge, Graph, Vertex, fundamental_circuit, is_circuit};
use crate::base::{Cause, Context, Result};

/// A circuit written as the combinatorial resultant of two circuits.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Decomposition {
    /// The first operand. It has at least as many vertices as the second.
    pub left: Graph,
    /// The second operand.
    pub right: Graph,
    /// The edge of both that is eliminated.
    pub edge: Edge,
}

impl Decomposition {
    /// Puts the larger operand on the left, and of two of one size the first in order.
    pub(super) fn new(a: Graph, b: Graph, edge: Edge) -> Self {
        let in_order = b.edges().len().cmp(&a.edges().len()).then_with(|| a.cmp(&b)).is_le();
        let (left, right) = if in_order { (a, b) } else { (b, a) };
        Self { left, right, edge }
    }
}

/// The union of two distinct graphs, without a common edge. It need not be a circuit.
pub(crate) fn combinatorial_resultant(left: &Graph, right: &Graph, edge: Edge) -> Result<Graph> {
    if let Some(graph) = [left, right].into_iter().find(|graph| !graph.contains(edge)) {
        return Err(
            Cause::Invalid.fault(format!("{edge} cannot be eliminated: it is no edge of {graph}"))
        );
    }
    if left == right {
        return Err(Cause::Invalid.fault(format!("both operands of the resultant are {left}")));
    }
    Ok(left.union(right).without(edge))
}

/// Glues two graphs along their one common edge, and removes it. Two circuits give a circuit.
pub(crate) fn two_sum(left: &Graph, right: &Graph) -> Result<Graph> {
    let (mut common, others) = (left.vertices(), right.vertices());
    common.retain(|vertex| others.binary_search(vertex).is_ok());
    let pair = if let [u, v] = common[..] { Edge::new(u, v) } else { None };
    let why = || format!("a 2-sum needs 2 common vertices, and there are {}", common.len());
    let edge = pair.ok_or_else(|| Cause::Invalid.fault(why()))?;
    combinatorial_resultant(left, right, edge)
}

/// The pairs of vertices whose removal disconnects a circuit, in order.
pub(crate) fn separating_pairs(circuit: &Graph) -> Result<Vec<Edge>> {
    require_circuit(circuit, &Context::default())?;
    let circuit = Indexed::new(circuit);
    Ok(separations(&circuit).filter_map(|pair| circuit.edge(pair)).collect())
}

/// The vertex connectivity of a circuit, which is 2 or 3.
pub(crate) fn connectivity(circuit: &Graph) -> Result<usize> {
    require_circuit(circuit, &Context::default())?;
    Ok(if separations(&Indexed::new(circuit)).next().is_some() { 2 } else { 3 })
}

/// The separating pairs of a graph that is known to be a circuit.
pub(super) fn separations(circuit: &Indexed) -> impl Iterator<Item = [usize; 2]> {
    // A vertex of a separating pair has two neighbours or more on each side.
    circuit.separating_pairs(4)
}

/// The two circuits whose 2-sum at a separating pair is this circuit.
pub(crate) fn two_split(circuit: &Graph, pair: Edge) -> Result<Decomposition> {
    require_circuit(circuit, &Context::default())?;
    let circuit = Indexed::new(circuit);
    let halves = circuit.ends(pair).and_then(|ends| split(&circuit, ends));
    halves.ok_or_else(|| {
        Cause::Invalid.fault(format!("{pair} is not a separating pair of the circuit"))
    })
}

/// The 2-split of a graph that is known to be a circuit, if the pair separates it.
pub(super) fn split(circuit: &Indexed, pair: [usize; 2]) -> Option<Decomposition> {
    let edge = circuit.edge(pair)?;
    let [a, b] = circuit.sides(pair)?.map(|side| side.with(edge));
    Some(Decomposition::new(a, b, edge))
}

/// Henneberg II: replaces an edge by a `new` vertex, joined to its ends and to a `third` vertex.
pub(crate) fn henneberg_ii(graph: &Graph, edge: Edge, third: Vertex, new: Vertex) -> Result<Graph> {
    let vertices = graph.vertices();
    let [u, v] = edge.ends();
    let obstacle = if !graph.contains(edge) {
        format!("{edge} is no edge of the graph")
    } else if third == u || third == v || !vertices.contains(&third) {
        format!("{third} is not a vertex of the graph besides {u} and {v}")
    } else if vertices.contains(&new) {
        format!("the graph already has a vertex {new}")
    } else {
        let star = [u, v, third].into_iter().filter_map(|end| Edge::new(end, new)).collect();
        return Ok(graph.without(edge).union(&star));
    };
    Err(Cause::Invalid.fault(format!("no Henneberg II extension: {obstacle}")))
}

/// Every way to undo Henneberg II at a vertex that leaves a circuit: the edge put back, and that
/// circuit. There is none unless the vertex has degree 3.
pub fn inverse_henneberg_ii(circuit: &Graph, vertex: Vertex) -> Vec<(Edge, Graph)> {
    let neighbours = neighbours(circuit, vertex);
    if neighbours.len() != 3 {
        return Vec::new();
    }
    let rest = without_vertex(circuit, vertex);
    let pairs = Graph::complete(&neighbours);
    let missing = pairs.edges().iter().filter(|&&edge| !rest.contains(edge));
    missing.map(|&edge| (edge, rest.with(edge))).filter(|(_, graph)| is_circuit(graph)).collect()
}

/// Writes a circuit as the combinatorial resultant of two circuits on fewer vertices.
pub(crate) fn inverse_combinatorial_resultant(circuit: &Graph) -> Result<Decomposition> {
    require_circuit(circuit, &Context::default())?;
    let indexed = Indexed::new(circuit);
    if indexed.order() == 4 {
        return Err(Cause::Invalid.fault("K4 is not a resultant of smaller circuits"));
    }
    let halves = separations(&indexed).find_map(|pair| split(&indexed, pair));
    halves
        .or_else(|| algorithm_1(circuit))
        .ok_or_else(|| Cause::Internal.fault(format!("the circuit {circuit} has no decomposition")))
}

fn algorithm_1(circuit: &Graph) -> Option<Decomposition> {
    let mut cubic = circuit.vertices();
    cubic.retain(|&vertex| neighbours(circuit, vertex).len() == 3);
    cubic.iter().find_map(|&a| {
        let apart = |&&b: &&Vertex| Edge::new(a, b).is_some_and(|edge| !circuit.contains(edge));
        let &b = cubic.iter().find(apart)?;
        let (edge, reduced) = inverse_henneberg_ii(circuit, a).into_iter().next()?;
        let other = fundamental_circuit(&without_vertex(circuit, b), edge)?;
        Some(Decomposition::new(reduced, other, edge))
    })
}

fn neighbours(graph: &Graph, vertex: Vertex) -> Vec<Vertex> {
    let star = graph.edges().iter().map(|edge| edge.ends()).filter(|ends| ends.contains(&vertex));
    star.flatten().filter(|&end| end != vertex).collect()
}

fn without_vertex(graph: &Graph, vertex: Vertex) -> Graph {
    graph.edges().iter().copied().filter(|edge| !edge.ends().contains(&vertex)).collect()
}
