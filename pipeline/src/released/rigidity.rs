//! The released items of `rigidity`.

use std::collections::BTreeMap;

#[cfg(doc)]
use super::Error;
use super::{Result, unbounded};
#[cfg(doc)]
use crate::rigidity::*;
use crate::rigidity::{
    self, CanonicalForm, Decomposition, Edge, Graph, Origin, Symmetries, Tree, Vertex,
};

/// Every circuit on `n` vertices up to isomorphism: the canonical forms, in order.
///
/// # Errors
/// [`Error::Limit`] past [`MAX_CENSUS_VERTICES`].
pub fn circuits(n: usize) -> Result<Vec<Graph>> {
    Ok(rigidity::enumerate::all_circuits(n, &unbounded())?)
}

/// Every way to write a circuit as one combinatorial resultant of two circuits.
///
/// An operand may have as many vertices as the circuit. Those with the smallest operands come first.
///
/// # Errors
/// [`Error::Input`] if the graph is not a circuit; [`Error::Limit`] past
/// [`MAX_DECOMPOSITION_VERTICES`].
pub fn decompositions(circuit: &Graph) -> Result<Vec<Decomposition>> {
    Ok(rigidity::enumerate::decompositions(circuit, &unbounded())?)
}

/// A resultant tree for a circuit: the leaves are K4s, and every node is a circuit with more
/// vertices than its operands.
///
/// Equal subtrees are shared, and the smaller operand is on the right. Up to 9 vertices the tree is
/// the one of least predicted cost; above, each step is chosen greedily. The same graph always
/// gets the same tree.
///
/// # Errors
/// [`Error::Input`] if the graph is not a circuit; [`Error::Limit`] past [`MAX_TREE_VERTICES`] or
/// [`MAX_TREE_NODES`].
pub fn k4_tree(circuit: &Graph) -> Result<Tree> {
    Ok(rigidity::k4_tree::k4_tree(circuit, &unbounded())?)
}

/// Accepts a circuit, and tells any other graph why it is not one.
///
/// # Errors
/// [`Error::Input`], with the edge count if that is wrong, and a smaller circuit if there is one.
pub fn require_circuit(graph: &Graph) -> Result<()> {
    Ok(rigidity::matroid::require_circuit(graph, &unbounded())?)
}

/// The union of two distinct graphs, without a common edge. It need not be a circuit.
///
/// # Errors
/// [`Error::Input`] if the graphs are equal, or one of them lacks the edge.
pub fn combinatorial_resultant(left: &Graph, right: &Graph, edge: Edge) -> Result<Graph> {
    Ok(rigidity::operations::combinatorial_resultant(left, right, edge)?)
}

/// Glues two graphs along their one common edge, and removes it. Two circuits give a circuit.
///
/// # Errors
/// [`Error::Input`] unless the graphs share an edge, and no vertex but its ends.
pub fn two_sum(left: &Graph, right: &Graph) -> Result<Graph> {
    Ok(rigidity::operations::two_sum(left, right)?)
}

/// The pairs of vertices whose removal disconnects a circuit, in order.
///
/// No such pair is an edge, each leaves exactly two parts, and no two of them cross. So a circuit
/// with b of them is a 2-sum of b + 1 circuits that are 3-connected, however the sums nest.
///
/// # Errors
/// [`Error::Input`] if the graph is not a circuit.
pub fn separating_pairs(circuit: &Graph) -> Result<Vec<Edge>> {
    Ok(rigidity::operations::separating_pairs(circuit)?)
}

/// The vertex connectivity of a circuit, which is 2 or 3.
///
/// # Errors
/// [`Error::Input`] if the graph is not a circuit.
pub fn connectivity(circuit: &Graph) -> Result<usize> {
    Ok(rigidity::operations::connectivity(circuit)?)
}

/// The two circuits whose 2-sum at a separating pair is this circuit.
///
/// # Errors
/// [`Error::Input`] if the graph is not a circuit, or the pair does not separate it.
pub fn two_split(circuit: &Graph, pair: Edge) -> Result<Decomposition> {
    Ok(rigidity::operations::two_split(circuit, pair)?)
}

/// Henneberg II: replaces an edge by a `new` vertex, joined to its ends and to a `third` vertex.
///
/// It keeps Laman graphs Laman and circuits circuits.
///
/// # Errors
/// [`Error::Input`] if the edge or the third vertex is missing, or the new vertex is not new.
pub fn henneberg_ii(graph: &Graph, edge: Edge, third: Vertex, new: Vertex) -> Result<Graph> {
    Ok(rigidity::operations::henneberg_ii(graph, edge, third, new)?)
}

/// Writes a circuit as the combinatorial resultant of two circuits on fewer vertices.
///
/// A 3-connected circuit goes through Algorithm 1 of Malić and Streinu, any other through a 2-split.
///
/// # Errors
/// [`Error::Input`] if the graph is not a circuit, or is K4.
pub fn inverse_combinatorial_resultant(circuit: &Graph) -> Result<Decomposition> {
    Ok(rigidity::operations::inverse_combinatorial_resultant(circuit)?)
}

/// The number of complex realizations of a Laman graph with generic lengths, up to congruence.
///
/// A realization and its mirror image count once: a triangle has 1, the prism 12.
///
/// # Errors
/// [`Error::Input`] if the graph is not a Laman graph; [`Error::Limit`] past
/// [`MAX_COUNTED_VERTICES`] or [`MAX_COUNTED_PIECE_VERTICES`], or if the number is past 64 bits.
pub fn realizations(laman: &Graph) -> Result<u64> {
    Ok(rigidity::realizations::count_realizations(laman, &unbounded())?)
}

/// The exact degree of a circuit's polynomial in each edge, in the order of the edges.
///
/// The roots in the variable of e are the lengths of e in the realizations of the circuit without e.
/// Each is taken 2ᵇ times, by reflecting one side of any of the b separating pairs.
///
/// # Errors
/// [`Error::Input`] if the graph is not a circuit; [`Error::Limit`] as for [`realizations`].
pub fn edge_degrees(circuit: &Graph) -> Result<Vec<u64>> {
    Ok(rigidity::realizations::degrees_in_edges(circuit, &unbounded())?)
}

/// The canonical form. Two graphs get the same one exactly if they are isomorphic.
///
/// # Errors
/// [`Error::Limit`] past [`MAX_SYMMETRY_VERTICES`], or if the search is too long.
pub fn canonical_form(graph: &Graph) -> Result<CanonicalForm> {
    Ok(rigidity::symmetry::canonical_form(graph, &unbounded())?)
}

/// A relabelling that turns the first graph into the second, if there is one.
///
/// # Errors
/// As for [`canonical_form`].
pub fn isomorphism(from: &Graph, to: &Graph) -> Result<Option<BTreeMap<Vertex, Vertex>>> {
    Ok(rigidity::symmetry::isomorphism(from, to, &unbounded())?)
}

/// The order of the automorphism group, and its orbits on the edges.
///
/// # Errors
/// As for [`canonical_form`].
pub fn symmetries(graph: &Graph) -> Result<Symmetries> {
    Ok(rigidity::symmetry::symmetries(graph, &unbounded())?)
}

impl Tree {
    /// The tree with these nodes. Each inner graph is the combinatorial resultant of its children.
    pub fn new(origins: impl IntoIterator<Item = Origin>) -> Result<Self> {
        Ok(Self::from_origins(origins)?)
    }
}
