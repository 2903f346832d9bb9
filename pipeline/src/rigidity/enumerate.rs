//! All circuits of a size, and all decompositions of a circuit.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::matroid::require_circuit;
use super::operations::{henneberg_ii, two_sum};
use super::symmetry::{canonical_form, symmetries};
use super::{Decomposition, Edge, Graph, Vertex, fundamental_circuit};
use crate::base::{Cause, Result};

/// The most vertices for which [`circuits`] lists the circuits.
pub const MAX_CENSUS_VERTICES: usize = 11;

/// The most vertices of a circuit whose [`decompositions`] are listed.
pub const MAX_DECOMPOSITION_VERTICES: usize = 16;

/// Every circuit on `n` vertices up to isomorphism: the canonical forms, in order.
pub(crate) fn circuits(n: usize) -> Result<Vec<Graph>> {
    if n > MAX_CENSUS_VERTICES {
        return Err(Cause::Size.fault(format!(
            "there are millions of circuits on {n} vertices; they are listed for at most \
             {MAX_CENSUS_VERTICES}"
        )));
    }
    let mut by_order = vec![Vec::new(); 4];
    by_order.push(vec![Graph::complete(&[1, 2, 3, 4])]);
    for order in 5..=n {
        let mut found = BTreeSet::new();
        // A batch at a time, as each circuit turns up many times.
        for batch in by_order[order - 1].chunks(256) {
            extend(&mut found, batch, |circuit| extensions(circuit, order as Vertex))?;
        }
        for small in 4..=order / 2 + 1 {
            for summand in &by_order[small] {
                extend(&mut found, &by_order[order + 2 - small], |large| sums(large, summand))?;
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
    grow: impl Fn(&Graph) -> Result<Vec<Graph>> + Sync,
) -> Result<()> {
    let grown = circuits.par_iter().map(|circuit| {
        let mut forms = Vec::new();
        for graph in grow(circuit)? {
            forms.push(canonical_form(&graph)?.graph);
        }
        forms.retain(|form| !found.contains(form));
        Ok(forms)
    });
    let grown: Vec<_> = grown.collect::<Result<_>>()?;
    found.extend(grown.into_iter().flatten());
    Ok(())
}

/// One edge from each orbit.
fn distinct_edges(graph: &Graph) -> Result<Vec<Edge>> {
    Ok(symmetries(graph)?.edge_orbits.iter().map(|orbit| orbit[0]).collect())
}

/// The Henneberg II extensions of a circuit whose vertices run from 1 to just below `new`.
fn extensions(circuit: &Graph, new: Vertex) -> Result<Vec<Graph>> {
    let choices = distinct_edges(circuit)?.into_iter().flat_map(|edge| {
        (1..new).filter(move |third| !edge.ends().contains(third)).map(move |third| (edge, third))
    });
    choices.map(|(edge, third)| henneberg_ii(circuit, edge, third, new)).collect()
}

/// The 2-sums of two circuits in canonical form.
fn sums(large: &Graph, small: &Graph) -> Result<Vec<Graph>> {
    let shift = large.vertices().len() as Vertex;
    let mut sums = Vec::new();
    let small_edges = distinct_edges(small)?;
    for [u, v] in distinct_edges(large)?.into_iter().map(Edge::ends) {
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
pub(crate) fn decompositions(circuit: &Graph) -> Result<Vec<Decomposition>> {
    require_circuit(circuit)?;
    let vertices = circuit.vertices();
    if vertices.len() > MAX_DECOMPOSITION_VERTICES {
        return Err(Cause::Size.fault(format!(
            "the circuit has {} vertices, and all decompositions are listed for at most \
             {MAX_DECOMPOSITION_VERTICES}",
            vertices.len()
        )));
    }
    let mut all = Vec::new();
    for &edge in Graph::complete(&vertices).edges().iter().filter(|&&e| !circuit.contains(e)) {
        // With the new edge there are two redundant ones. So the complements of the circuits
        // partition the edges, and any two circuits cover them all.
        let operands: BTreeSet<_> = (circuit.edges().iter())
            .filter_map(|&omitted| fundamental_circuit(&circuit.without(omitted), edge))
            .collect();
        for (i, a) in operands.iter().enumerate() {
            all.extend(
                operands.iter().take(i).map(|b| Decomposition::new(a.clone(), b.clone(), edge)),
            );
        }
    }
    let key = |d: &Decomposition| (d.left.edges().len() + d.right.edges().len(), d.edge);
    all.sort_unstable_by(|a, b| key(a).cmp(&key(b)).then_with(|| a.cmp(b)));
    Ok(all)
}
