//! Pictures of graphs and resultant trees.

mod graph;
mod layout;
mod tree;

pub use graph::draw_graph;
pub use layout::Layout;
pub(crate) use tree::draw_steps;
pub use tree::draw_tree;
