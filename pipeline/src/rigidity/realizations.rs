//! The number of realizations of a Laman graph, and the degrees of a circuit polynomial from it.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::graph::limit_order;
use super::indexed::Indexed;
use super::matroid::require_circuit;
use super::operations::separating_pairs;
use super::symmetry::{canonical_form, symmetries};
use super::{Graph, bigraph, is_laman};
use crate::base::{Cause, Context, Result};

/// The most vertices of a graph whose realizations are counted.
pub const MAX_COUNTED_VERTICES: usize = 64;

/// The most vertices of a 3-connected piece of such a graph. The time is exponential in this.
pub const MAX_COUNTED_PIECE_VERTICES: usize = bigraph::MAX_VERTICES;

/// The number of complex realizations of a Laman graph with generic lengths, up to congruence.
pub(crate) fn count_realizations(laman: &Graph, cx: &Context) -> Result<u64> {
    if !is_laman(laman) {
        return Err(
            Cause::Invalid.fault("realizations are counted for Laman graphs, and this is none")
        );
    }
    require_countable(laman)?;
    narrow(count_all(std::slice::from_ref(laman), cx)?[0])
}

/// The exact degree of a circuit's polynomial in each edge, in the order of the edges.
pub(crate) fn degrees_in_edges(circuit: &Graph, cx: &Context) -> Result<Vec<u64>> {
    require_circuit(circuit, cx)?;
    require_countable(circuit)?;
    let reflections = separating_pairs(circuit)?.len();
    let orbits = symmetries(circuit, cx)?.edge_orbits;
    let bases: Vec<_> = orbits.iter().map(|orbit| circuit.without(orbit[0])).collect();
    let mut degrees = BTreeMap::new();
    for (orbit, count) in orbits.iter().zip(count_all(&bases, cx)?) {
        let degree = narrow(count >> reflections)?;
        degrees.extend(orbit.iter().map(|&edge| (edge, degree)));
    }
    Ok(degrees.into_values().collect())
}

fn require_countable(graph: &Graph) -> Result<()> {
    limit_order("graph", graph.vertices().len(), "realizations are counted", MAX_COUNTED_VERTICES)
}

fn narrow(count: u128) -> Result<u64> {
    u64::try_from(count)
        .map_err(|_| Cause::Size.fault(format!("the count, {count}, is past 64 bits")))
}

/// Counts for Laman graphs, each kind of piece once. On n vertices a count is below 4ⁿ⁻², so it fits.
fn count_all(graphs: &[Graph], cx: &Context) -> Result<Vec<u128>> {
    let all: Vec<_> = graphs.iter().map(|graph| Pieces::of(graph, cx)).collect::<Result<_>>()?;
    let distinct: BTreeSet<_> = all.iter().flat_map(|pieces| &pieces.three_connected).collect();
    let count = |piece, cx: &Context| bigraph::laman_number(&Indexed::new(piece), cx);
    // The threads share the memory. A piece that outgrows its share gets all of it afterwards, so
    // that no refusal depends on their number.
    let threads = distinct.len().min(rayon::current_num_threads()) as u64;
    let mut share = cx.clone();
    if threads > 1 {
        share = share.with_max_memory(cx.max_memory() / threads);
    }
    let tried: Vec<_> = distinct.par_iter().map(|&piece| count(piece, &share)).collect();
    let mut counts = BTreeMap::new();
    for (piece, tried) in distinct.into_iter().zip(tried) {
        cx.checkpoint()?;
        counts.insert(piece, u128::from(tried.or_else(|_| count(piece, cx))? / 2));
    }
    let product = |pieces: &Pieces| {
        pieces.three_connected.iter().map(|piece| counts[piece]).product::<u128>() << pieces.cuts
    };
    Ok(all.iter().map(product).collect())
}

/// A Laman graph cut at separating pairs. Each cut doubles the count, as one side can be reflected.
#[derive(Default)]
struct Pieces {
    cuts: usize,
    /// The canonical forms of the pieces, without the triangles, which count 1.
    three_connected: Vec<Graph>,
}

impl Pieces {
    fn of(laman: &Graph, cx: &Context) -> Result<Self> {
        cx.checkpoint()?;
        let mut pieces = Self::default();
        let mut pending = vec![laman.clone()];
        while let Some(graph) = pending.pop() {
            let indexed = Indexed::new(&graph);
            if indexed.order() <= 3 {
                continue;
            }
            if let Some(sides) = cut(&indexed) {
                pieces.cuts += 1;
                pending.extend(sides);
            } else if indexed.order() <= MAX_COUNTED_PIECE_VERTICES {
                pieces.three_connected.push(canonical_form(&graph, cx)?.graph);
            } else {
                return Err(Cause::Size.fault(format!(
                    "the graph has a 3-connected piece of {} vertices, and realizations are \
                     counted for pieces of at most {MAX_COUNTED_PIECE_VERTICES}",
                    indexed.order()
                )));
            }
        }
        Ok(pieces)
    }
}

/// The Laman graphs on the two sides of a separating pair, unless there is no such pair.
fn cut(laman: &Indexed) -> Option<[Graph; 2]> {
    let around_degree_two = laman.neighbours().into_iter().find_map(|star| star.try_into().ok());
    let pair = around_degree_two.or_else(|| laman.separating_pairs(3).next())?;
    let bar = laman.edge(pair)?;
    // One side is rigid, and holds the pair for the other as a bar would.
    let is_rigid = |side: &Graph| side.edges().len() + 3 == 2 * side.vertices().len();
    Some(laman.sides(pair)?.map(|side| if is_rigid(&side) { side } else { side.with(bar) }))
}
