//! The steps of a resultant tree, expanded one after another.

use eliminant_certificates::circuit::{self as format, Leaf};

use super::Summary;
use super::cayley::determinant;
use super::step::{Kept, Method, Step, keep};
use crate::algebra::Poly;
use crate::algebra::stored::store_integer;
use crate::base::{Cause, Context, Result};
use crate::rigidity::{CayleyIndex, Graph, Minor, Origin, Tree};

/// Eliminates along a tree whose root is a circuit that is expected to fit in the memory.
pub(super) fn traverse(
    tree: &Tree,
    method: Method,
    cx: &Context,
) -> Result<(Summary, format::Certificate)> {
    let circuit = &tree.root().graph;
    let mut steps = Vec::new();
    let mut polynomials: Vec<(Poly, Graph)> = Vec::new();
    for (index, node) in tree.nodes().iter().enumerate() {
        cx.checkpoint()?;
        let (step, kept) = match node.origin {
            Origin::Leaf(minor) => leaf(&minor, &node.graph, index + 1 == tree.nodes().len(), cx)?,
            Origin::Resultant { left, right, edge } => {
                let operands = [left, right].map(|node| (node, &polynomials[node]));
                let (step, kept) = Step::new(tree, index, operands, edge, cx)?.run(method)?;
                (format::Step::Resultant(Box::new(step)), kept)
            }
        };
        steps.push(step);
        match kept {
            Kept::Inner(poly, ring) => polynomials.push((poly, ring)),
            Kept::Root(summary, irreducibility) => {
                let circuit = circuit.edges().iter().map(|edge| edge.ends()).collect();
                return Ok((summary, format::Certificate { circuit, steps, irreducibility }));
            }
        }
    }
    Err(Cause::Internal.fault("the tree has no root"))
}

fn leaf(minor: &Minor, graph: &Graph, is_root: bool, cx: &Context) -> Result<(format::Step, Kept)> {
    let (constant, poly) = determinant(&minor.rows(), &minor.columns(), graph).into_primitive();
    let label = |index| match index {
        CayleyIndex::Border => None,
        CayleyIndex::Vertex(vertex) => Some(vertex),
    };
    let [rows, columns] = [minor.rows(), minor.columns()].map(|side| side.map(label).to_vec());
    let (polynomial, kept) = keep(poly, graph, is_root, None, cx)?;
    let leaf = Leaf { rows, columns, constant: store_integer(&constant), polynomial };
    Ok((format::Step::Leaf(leaf), kept))
}
