//! All circuits of a size, and all decompositions of a circuit.

use std::collections::BTreeSet;
use std::fmt;

use itertools::Itertools;
use rayon::prelude::*;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::graph::limit_order;
use super::matroid::require_circuit;
use super::operations::{henneberg_ii, two_sum};
use super::symmetry::{canonical_form, symmetries};
use super::{Decomposition, Edge, Graph, Vertex, fundamental_circuit, to_graph6};
use crate::base::{Cause, Context, Job, Result};

/// The most vertices of a circuit whose decompositions are listed.
pub const MAX_DECOMPOSITION_VERTICES: usize = 16;

/// The most vertices for which the circuits are listed.
pub const MAX_CENSUS_VERTICES: usize = 11;

/// How many circuits there are, by their number of vertices.
const COUNTS: [u64; MAX_CENSUS_VERTICES + 1] = [0, 0, 0, 0, 1, 1, 4, 15, 109, 1075, 14506, 236243];

/// The memory of the search at its peak, for each circuit that it finds.
const CIRCUIT_BYTES: u64 = 700;

/// Lists every circuit on so many vertices, up to isomorphism.
///
/// By a theorem of Berg and Jordán, each is K4, a Henneberg II extension or a 2-sum of smaller ones.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ListCircuits {
    /// At most [`MAX_CENSUS_VERTICES`].
    pub vertices: usize,
    /// How the result writes each circuit.
    pub format: CensusFormat,
}

/// How a [`Census`] writes a circuit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CensusFormat {
    /// As its edges.
    #[default]
    Edges,
    /// In McKay's graph6.
    Graph6,
}

/// Every circuit of one size. It displays as a line for each.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Census {
    /// The number of vertices of each circuit.
    pub vertices: usize,
    /// The canonical forms, in order.
    pub circuits: Vec<Graph>,
    format: CensusFormat,
}

impl ListCircuits {
    /// With each circuit written as its edges.
    pub fn new(vertices: usize) -> Self {
        Self { vertices, format: CensusFormat::default() }
    }
}

impl Job for ListCircuits {
    type Output = Census;

    fn work(self, cx: &Context) -> Result<Census> {
        let Self { vertices, format } = self;
        cx.progress("listing circuits", 0, 0);
        Ok(Census { vertices, circuits: all_circuits(vertices, cx)?, format })
    }
}

impl fmt::Display for Census {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.circuits.iter().try_for_each(|circuit| match self.format {
            CensusFormat::Edges => writeln!(f, "{circuit}"),
            CensusFormat::Graph6 => writeln!(f, "{}", to_graph6(circuit)),
        })
    }
}

impl Serialize for Census {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("vertices", &self.vertices)?;
        object.serialize_entry("count", &self.circuits.len())?;
        match self.format {
            CensusFormat::Edges => object.serialize_entry("circuits", &self.circuits)?,
            CensusFormat::Graph6 => {
                let codes: Vec<_> = self.circuits.iter().map(to_graph6).collect();
                object.serialize_entry("circuits", &codes)?;
            }
        }
        object.end()
    }
}

/// Every circuit on `n` vertices up to isomorphism: the canonical forms, in order.
pub(crate) fn all_circuits(n: usize, cx: &Context) -> Result<Vec<Graph>> {
    if n > MAX_CENSUS_VERTICES {
        return Err(Cause::Size.fault(format!(
            "there are millions of circuits on {n} vertices; they are listed for at most \
             {MAX_CENSUS_VERTICES}"
        )));
    }
    cx.require_room(&format!("listing the circuits on {n} vertices"), COUNTS[n] * CIRCUIT_BYTES)?;
    let mut by_order = vec![Vec::new(); 4];
    by_order.push(vec![Graph::complete(&[1, 2, 3, 4])]);
    for order in 5..=n {
        let mut found = BTreeSet::new();
        // A batch at a time, as each circuit turns up many times.
        for batch in by_order[order - 1].chunks(256) {
            extend(&mut found, batch, cx, |circuit| extensions(circuit, order as Vertex, cx))?;
        }
        for small in 4..=order / 2 + 1 {
            let others = &by_order[order + 2 - small];
            for summand in &by_order[small] {
                extend(&mut found, others, cx, |large| sums(large, summand, cx))?;
            }
        }
        by_order.push(found.into_iter().collect());
    }
    Ok(by_order.swap_remove(n))
}

/// Adds the canonical forms of what grows from each circuit.
fn extend(
    found: &mut BTreeSet<Graph>,
    circuits: &[Graph],
    cx: &Context,
    grow: impl Fn(&Graph) -> Result<Vec<Graph>> + Sync,
) -> Result<()> {
    let grown = circuits.par_iter().map(|circuit| {
        cx.checkpoint()?;
        let forms = grow(circuit)?.into_iter().map(|graph| Ok(canonical_form(&graph, cx)?.graph));
        forms.filter_ok(|form| !found.contains(form)).collect::<Result<Vec<_>>>()
    });
    let grown: Vec<_> = grown.collect::<Result<_>>()?;
    found.extend(grown.into_iter().flatten());
    Ok(())
}

/// One edge from each orbit.
fn distinct_edges(graph: &Graph, cx: &Context) -> Result<Vec<Edge>> {
    Ok(symmetries(graph, cx)?.edge_orbits.iter().map(|orbit| orbit[0]).collect())
}

/// The Henneberg II extensions of a circuit whose vertices run from 1 to just below `new`.
fn extensions(circuit: &Graph, new: Vertex, cx: &Context) -> Result<Vec<Graph>> {
    let choices = distinct_edges(circuit, cx)?.into_iter().flat_map(|edge| {
        (1..new).filter(move |third| !edge.ends().contains(third)).map(move |third| (edge, third))
    });
    choices.map(|(edge, third)| henneberg_ii(circuit, edge, third, new)).collect()
}

/// The 2-sums of two circuits in canonical form.
fn sums(large: &Graph, small: &Graph, cx: &Context) -> Result<Vec<Graph>> {
    let shift = large.vertices().len() as Vertex;
    let mut sums = Vec::new();
    let small_edges = distinct_edges(small, cx)?;
    for [u, v] in distinct_edges(large, cx)?.into_iter().map(Edge::ends) {
        for [a, b] in small_edges.iter().map(|edge| edge.ends()).flat_map(|[a, b]| [[a, b], [b, a]])
        {
            let glued = small.relabel(|w| match w {
                _ if w == a => u,
                _ if w == b => v,
                _ => w + shift,
            });
            sums.push(two_sum(large, &glued)?);
        }
    }
    Ok(sums)
}

/// Every way to write a circuit as one combinatorial resultant of two circuits.
pub(crate) fn decompositions(circuit: &Graph, cx: &Context) -> Result<Vec<Decomposition>> {
    require_circuit(circuit, cx)?;
    let vertices = circuit.vertices();
    let most = MAX_DECOMPOSITION_VERTICES;
    limit_order("circuit", vertices.len(), "all decompositions are listed", most)?;
    let mut all = Vec::new();
    for &edge in Graph::complete(&vertices).edges().iter().filter(|&&e| !circuit.contains(e)) {
        // With the new edge there are two redundant ones. So the complements of the circuits
        // partition the edges, and any two circuits cover them all.
        let operands: BTreeSet<_> = (circuit.edges().iter())
            .filter_map(|&omitted| fundamental_circuit(&circuit.without(omitted), edge))
            .collect();
        let pairs = operands.iter().tuple_combinations();
        all.extend(pairs.map(|(a, b)| Decomposition::new(a.clone(), b.clone(), edge)));
    }
    let key = |d: &Decomposition| (d.left.edges().len() + d.right.edges().len(), d.edge);
    all.sort_unstable_by(|a, b| key(a).cmp(&key(b)).then_with(|| a.cmp(b)));
    Ok(all)
}
