//! Graphs in the generic rigidity matroid of the plane.

mod graph;
mod tree;

pub use graph::{Edge, Graph, Vertex};
pub use tree::{CayleyIndex, Minor, Node, Origin, Tree};
