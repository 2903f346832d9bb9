//! Every way to get a circuit as one resultant, and what each would cost.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use itertools::Itertools;
use rayon::prelude::*;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::degree::{bezout_bound, degree_in_edge, degree_in_reach, resultant_degree};
use crate::base::text::counted;
use crate::base::{Context, Job, Result};
use crate::rigidity::enumerate::decompositions;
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

/// The memory of a decomposition for each edge of the circuit: two operands, and their two forms.
const EDGE_BYTES: usize = 4 * size_of::<Edge>();

/// Lists every way to write a circuit as the combinatorial resultant of two circuits.
///
/// All degrees are exact for a circuit of up to 10 vertices.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Decompose<'a> {
    /// The circuit.
    pub circuit: &'a Graph,
}

/// What [`Decompose`] found. It displays as a table.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Decompositions {
    /// The circuit.
    pub circuit: Graph,
    /// Least degree first.
    pub decompositions: Vec<RankedDecomposition>,
}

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

impl<'a> Decompose<'a> {
    /// For a circuit of at most [`MAX_DECOMPOSITION_VERTICES`](crate::rigidity::MAX_DECOMPOSITION_VERTICES).
    pub fn new(circuit: &'a Graph) -> Self {
        Self { circuit }
    }
}

impl Job for Decompose<'_> {
    type Output = Decompositions;

    fn work(self, cx: &Context) -> Result<Decompositions> {
        cx.progress("finding the degrees", 0, 0);
        let circuit = self.circuit;
        let all = decompositions(circuit, cx)?;
        let bytes = all.len() * circuit.edges().len() * EDGE_BYTES;
        cx.require_room("ranking the decompositions", bytes as u64)?;
        let small = circuit.vertices().len() <= EXACT_VERTICES;
        let piece_vertices = if small { EXACT_VERTICES } else { EXACT_PIECE_VERTICES };

        let operands = all.iter().flat_map(|d| [(&d.left, d.edge), (&d.right, d.edge)]);
        let forms = each_once(operands, cx, |(operand, _)| Ok(canonical_form(operand, cx)?.graph))?;
        let totals =
            each_once(forms.values(), cx, |form| degree_in_reach(form, piece_vertices, cx))?;
        let degrees = each_once(forms.keys().copied(), cx, |(operand, edge)| {
            operand_degrees(operand, edge, totals[&forms[&(operand, edge)]], cx)
        })?;

        let rank = |d: &Decomposition| {
            let [(left, left_is_bound), (right, right_is_bound)] =
                [&d.left, &d.right].map(|operand| degrees[&(operand, d.edge)]);
            let (degree, is_bound) =
                (resultant_degree(left, right), left_is_bound || right_is_bound);
            RankedDecomposition { decomposition: d.clone(), degree, is_bound }
        };
        let decompositions = all.iter().map(rank).sorted_by_key(|ranked| ranked.degree).collect();
        Ok(Decompositions { circuit: circuit.clone(), decompositions })
    }
}

/// The degree in total and in an edge, as Proposition 12 needs them, and whether they are only
/// bounds. Its formula grows with both numbers, so bounds will do.
fn operand_degrees(
    operand: &Graph,
    edge: Edge,
    total: Option<u64>,
    cx: &Context,
) -> Result<([u64; 2], bool)> {
    if let Some(total) = total {
        return Ok(([total, degree_in_edge(operand, edge, cx)?], false));
    }
    let n = operand.vertices().len();
    // On the few vertices that decompositions are listed for, this has 25 bits at most.
    let total = bezout_bound(n, separating_pairs(operand)?.len(), cx)?.to_f64().value() as u64;
    let in_edge = if n <= EXACT_EDGE_VERTICES { degree_in_edge(operand, edge, cx)? } else { total };
    Ok(([total, in_edge], true))
}

/// The value at each distinct key, found on all cores.
fn each_once<K: Copy + Ord + Send, V: Send>(
    keys: impl Iterator<Item = K>,
    cx: &Context,
    value: impl Fn(K) -> Result<V> + Sync,
) -> Result<BTreeMap<K, V>> {
    let keys: BTreeSet<_> = keys.collect();
    keys.into_par_iter().map(|key| cx.checkpoint().and_then(|()| Ok((key, value(key)?)))).collect()
}

impl Serialize for RankedDecomposition {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("degree", &self.degree)?;
        object.serialize_entry("degree_is_bound", &self.is_bound)?;
        object.serialize_entry("edge", &self.decomposition.edge)?;
        object.serialize_entry("left", &self.decomposition.left)?;
        object.serialize_entry("right", &self.decomposition.right)?;
        object.end()
    }
}

impl fmt::Display for Decompositions {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { circuit, decompositions: all } = self;
        if all.is_empty() {
            return write!(f, "{circuit} is K4, which is no resultant of two circuits.");
        }
        let count = counted(all.len(), "decomposition");
        writeln!(f, "{circuit} has {count}, by the degree of the resultant.")?;
        if all.iter().any(|ranked| ranked.is_bound) {
            writeln!(f, "≤ marks a bound, where the degrees of an operand are out of reach.")?;
        }
        let header = ["degree", "edge", "left", "right"].map(String::from);
        let rows =
            all.iter().map(|RankedDecomposition { decomposition: step, degree, is_bound }| {
                let degree = format!("{}{degree}", if *is_bound { "≤ " } else { "" });
                [degree, step.edge.to_string(), step.left.to_string(), step.right.to_string()]
            });
        let rows: Vec<_> = [header].into_iter().chain(rows).collect();
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
        let [a, b, c] = [0, 1, 2].map(|column| width(column).unwrap_or(0));
        rows.iter().try_for_each(|[degree, edge, left, right]| {
            write!(f, "\n{degree:>a$}  {edge:b$}  {left:c$}  {right}")
        })
    }
}
