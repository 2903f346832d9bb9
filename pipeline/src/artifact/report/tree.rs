//! From the steps of a certificate to the nodes of a tree.

use eliminant_certificates::Certificate;
use eliminant_certificates::circuit::Step;

use crate::rigidity::{CayleyIndex, Edge, Minor, Origin, Tree};

/// The tree that a certificate follows; `None` if it has steps that do not lead to the root.
pub(in crate::artifact) fn tree_of(certificate: &Certificate) -> Option<Tree> {
    let Certificate::Circuit(certificate) = certificate else { return None };
    Tree::from_origins(certificate.steps.iter().map(origin).collect::<Option<Vec<_>>>()?).ok()
}

pub(super) fn origin(step: &Step) -> Option<Origin> {
    let side = |indices: &[Option<u64>]| {
        let indices: [_; 5] = indices.try_into().ok()?;
        Some(indices.map(|index| index.map_or(CayleyIndex::Border, CayleyIndex::Vertex)))
    };
    match step {
        Step::Leaf(leaf) => Minor::new(side(&leaf.rows)?, side(&leaf.columns)?).map(Origin::Leaf),
        Step::Resultant(step) => resultant(step.left, step.right, step.edge),
    }
}

pub(super) fn resultant(left: u64, right: u64, [u, v]: [u64; 2]) -> Option<Origin> {
    let (left, right) = (left.try_into().ok()?, right.try_into().ok()?);
    Some(Origin::Resultant { left, right, edge: Edge::new(u, v)? })
}
