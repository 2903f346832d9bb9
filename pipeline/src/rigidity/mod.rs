//! Graphs in the generic rigidity matroid of the plane.

mod bigraph;
mod bounds;
pub mod catalogue;
pub(crate) mod drawing;
pub(crate) mod enumerate;
mod graph;
pub(crate) mod graph_file;
mod indexed;
pub(crate) mod k4_tree;
pub(crate) mod matroid;
pub(crate) mod operations;
mod pebble;
pub(crate) mod pinned;
pub(crate) mod realizations;
pub(crate) mod symmetry;
#[cfg(test)]
mod tests;
mod tree;
mod tree_file;

pub(crate) use bigraph::corners::Corners;
pub use bounds::{DegreeBound, degree_bounds, tight_degree_bounds};
pub use drawing::{Layout, draw_graph, draw_tree};
pub use enumerate::{
    Census, CensusFormat, ListCircuits, MAX_CENSUS_VERTICES, MAX_DECOMPOSITION_VERTICES,
};
pub use graph::{Edge, Graph, Vertex};
pub use graph_file::{parse_graph, read_graph, to_graph6};
pub use k4_tree::{MAX_TREE_NODES, MAX_TREE_VERTICES};
pub use matroid::{
    degrees_of_freedom, find_circuit, fundamental_circuit, is_circuit, is_laman, is_rigid,
    is_sparse, rank, rigid_components,
};
pub use operations::{Decomposition, inverse_henneberg_ii};
pub use realizations::{MAX_COUNTED_PIECE_VERTICES, MAX_COUNTED_VERTICES};
pub use symmetry::{CanonicalForm, MAX_SYMMETRY_VERTICES, Symmetries};
pub use tree::{CayleyIndex, Minor, Node, Origin, Tree};
pub use tree_file::{parse_tree, read_tree, tree_to_dot, tree_to_json, tree_to_text};

pub use crate::released::rigidity::*;
