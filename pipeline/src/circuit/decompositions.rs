//! Every way to get a circuit as one resultant, and what each would cost.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::degree::{bezout_bound, degree_within, edge_degree, resultant_degree};
use super::info::within_reach;
use crate::base::Result;
use crate::rigidity;
use crate::rigidity::operations::separating_pairs;
use crate::rigidity::symmetry::canonical_form;
use crate::rigidity::{Decomposition, Edge, Graph};

/// A circuit has hundreds of operands, so these limits lie below those for a single circuit. Up to
/// this many vertices every degree is exact.
const EXACT_VERTICES: usize = 10;
/// In a larger circuit, the most vertices of a 3-connected piece whose total degree is found.
const EXACT_PIECE_VERTICES: usize = 8;
/// The most vertices of an operand whose degree in the eliminated edge is found.
const EXACT_EDGE_VERTICES: usize = 12;

/// A decomposition, with the degree of the resultant of its two circuit polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RankedDecomposition {
    /// The operands and the eliminated edge.
    pub decomposition: Decomposition,
    /// The total degree of the resultant, by Proposition 12 of Malić and Streinu.
    pub degree: u64,
    /// Whether `degree` is only an upper bound, as the degrees of an operand are out of reach.
    pub is_bound: bool,
}

/// Every way to write a circuit as the combinatorial resultant of two circuits, least degree first.
pub(crate) fn ranked_decompositions(circuit: &Graph) -> Result<Vec<RankedDecomposition>> {
    let all = rigidity::enumerate::decompositions(circuit)?;
    let small = circuit.vertices().len() <= EXACT_VERTICES;
    let piece_vertices = if small { EXACT_VERTICES } else { EXACT_PIECE_VERTICES };

    let operands = all.iter().flat_map(|d| [(&d.left, d.edge), (&d.right, d.edge)]);
    let forms = each_once(operands, |(operand, _)| Ok(canonical_form(operand)?.graph))?;
    let totals = each_once(forms.values(), |form| {
        within_reach(degree_within(form, piece_vertices, &Default::default()))
    })?;
    let degrees = each_once(forms.keys().copied(), |(operand, edge)| {
        OperandDegrees::new(operand, edge, totals[&forms[&(operand, edge)]].as_ref().ok().copied())
    })?;

    let rank = |d: &Decomposition| {
        let [left, right] = [&d.left, &d.right].map(|operand| &degrees[&(operand, d.edge)]);
        RankedDecomposition {
            decomposition: d.clone(),
            degree: resultant_degree(left.total_and_edge, right.total_and_edge),
            is_bound: left.is_bound || right.is_bound,
        }
    };
    let mut ranked: Vec<_> = all.iter().map(rank).collect();
    ranked.sort_by_key(|ranked| ranked.degree);
    Ok(ranked)
}

/// What Proposition 12 needs of an operand. Its formula grows with both numbers, so bounds will do.
struct OperandDegrees {
    total_and_edge: [u64; 2],
    is_bound: bool,
}

impl OperandDegrees {
    fn new(operand: &Graph, edge: Edge, total: Option<u64>) -> Result<Self> {
        if let Some(total) = total {
            let total_and_edge = [total, edge_degree(operand, edge)?];
            return Ok(Self { total_and_edge, is_bound: false });
        }
        let n = operand.vertices().len();
        // On the few vertices that decompositions are listed for, this has 25 bits at most.
        let total = bezout_bound(n, separating_pairs(operand)?.len()).to_f64().value() as u64;
        let in_edge = if n <= EXACT_EDGE_VERTICES { edge_degree(operand, edge)? } else { total };
        Ok(Self { total_and_edge: [total, in_edge], is_bound: true })
    }
}

/// The value at each distinct key, found on all cores.
fn each_once<K: Copy + Ord + Send, V: Send>(
    keys: impl Iterator<Item = K>,
    value: impl Fn(K) -> Result<V> + Sync,
) -> Result<BTreeMap<K, V>> {
    let keys: BTreeSet<_> = keys.collect();
    keys.into_par_iter().map(|key| Ok((key, value(key)?))).collect()
}
