//! The choice of a resultant tree whose leaves are K4s.

mod exhaustive;
mod greedy;

use std::collections::HashMap;

use super::graph::limit_order;
use super::matroid::require_circuit;
use super::{Edge, Graph, Minor, Origin, Tree};
use crate::base::{Cause, Context, Result};

/// The most nodes of a tree. Equal subtrees count once.
pub const MAX_TREE_NODES: usize = 2000;

/// The most vertices of a circuit that gets a tree.
pub const MAX_TREE_VERTICES: usize = 300;

/// A resultant tree for a circuit: the leaves are K4s, and every node is a circuit with more
/// vertices than its operands.
pub(crate) fn k4_tree(circuit: &Graph, cx: &Context) -> Result<Tree> {
    require_circuit(circuit, cx)?;
    limit_order(
        "circuit",
        circuit.circuit_order(),
        "resultant trees are built",
        MAX_TREE_VERTICES,
    )?;
    let mut builder = Builder::default();
    builder.add(circuit.clone(), cx)?;
    Tree::from_origins(builder.origins)
}

#[derive(Default)]
struct Builder {
    origins: Vec<Origin>,
    indices: HashMap<Graph, usize>,
    /// Of all the graphs met so far.
    edges: usize,
    search: exhaustive::Search,
}

impl Builder {
    /// Adds a circuit after its subtrees. Each level of recursion loses a vertex.
    fn add(&mut self, circuit: Graph, cx: &Context) -> Result<usize> {
        if let Some(&index) = self.indices.get(&circuit) {
            return Ok(index);
        }
        cx.checkpoint()?;
        self.edges += circuit.edges().len();
        // Each graph is held here, and again in the tree.
        cx.require_room("the resultant tree", (2 * size_of::<Edge>() * self.edges) as u64)?;
        let origin = if let Some(minor) = circuit.vertices().try_into().ok().and_then(Minor::k4) {
            Origin::Leaf(minor)
        } else {
            let step = if circuit.circuit_order() <= exhaustive::MAX_VERTICES {
                self.search.cheapest_step(&circuit)?
            } else {
                greedy::step(&circuit)?
            };
            let (left, right) = (self.add(step.left, cx)?, self.add(step.right, cx)?);
            Origin::Resultant { left, right, edge: step.edge }
        };
        let index = self.origins.len();
        if index == MAX_TREE_NODES {
            return Err(Cause::Size.fault(format!(
                "the resultant tree found for this circuit has more than {MAX_TREE_NODES} nodes, \
                 which is the limit"
            )));
        }
        self.origins.push(origin);
        self.indices.insert(circuit, index);
        Ok(index)
    }
}
