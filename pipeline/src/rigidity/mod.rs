//! Graphs in the generic rigidity matroid of the plane.

mod bigraph;
mod bounds;
pub mod catalogue;
mod enumerate;
mod graph;
mod indexed;
mod k4_tree;
mod matroid;
mod operations;
mod pebble;
mod pinned;
mod realizations;
mod symmetry;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use bigraph::corners::Corners;
pub use bounds::{DegreeBound, degree_bounds, tight_degree_bounds};
pub use enumerate::{MAX_CENSUS_VERTICES, MAX_DECOMPOSITION_VERTICES, circuits, decompositions};
pub use graph::{Edge, Graph, Vertex};
pub use k4_tree::{MAX_TREE_NODES, MAX_TREE_VERTICES, k4_tree};
pub use matroid::{
    degrees_of_freedom, find_circuit, fundamental_circuit, is_circuit, is_laman, is_rigid,
    is_sparse, rank, require_circuit, rigid_components,
};
pub use operations::{
    Decomposition, combinatorial_resultant, connectivity, henneberg_ii,
    inverse_combinatorial_resultant, inverse_henneberg_ii, separating_pairs, two_split, two_sum,
};
pub(crate) use pinned::{assur_group, pinned_basis};
pub use realizations::{
    MAX_COUNTED_PIECE_VERTICES, MAX_COUNTED_VERTICES, edge_degrees, realizations,
};
pub use symmetry::{
    CanonicalForm, MAX_SYMMETRY_VERTICES, Symmetries, canonical_form, isomorphism, symmetries,
};
pub use tree::{CayleyIndex, Minor, Node, Origin, Tree};
