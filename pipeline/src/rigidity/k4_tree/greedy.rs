//! One step of a tree for a circuit that is too large to search.

use itertools::Itertools;

use crate::base::Result;
use crate::rigidity::indexed::Indexed;
use crate::rigidity::matroid::uncancelled;
use crate::rigidity::operations::{inverse_combinatorial_resultant, separations, split};
use crate::rigidity::pebble::PebbleGame;
use crate::rigidity::{Decomposition, Graph};

/// How many vertices of degree 3 are tried for removal.
const SAMPLE: usize = 12;
/// How many decompositions are looked into.
const BREADTH: usize = 4;
/// How many steps ahead.
const DEPTH: usize = 3;

/// A decomposition into smaller circuits.
///
/// Degrees in an edge multiply along a tree. A K4 operand only doubles them, and the operands of a
/// 2-split do not overlap, so these come first.
pub(super) fn step(circuit: &Graph) -> Result<Decomposition> {
    let indexed = Indexed::new(circuit);
    peel_k4(&indexed)
        .or_else(|| separations(&indexed).find_map(|pair| split(&indexed, pair)))
        .or_else(|| {
            let outlook = |step: &Decomposition| outlook(&step.left) + outlook(&step.right);
            smallest_overlaps(&indexed).into_iter().min_by_key(outlook)
        })
        .map_or_else(|| inverse_combinatorial_resultant(circuit), Ok)
}

/// A decomposition whose right operand is the K4 on a vertex of degree 3 and its neighbours.
fn peel_k4(circuit: &Indexed) -> Option<Decomposition> {
    let neighbours = circuit.neighbours();
    (0..circuit.order()).find_map(|apex| {
        let &[ends] = &open_pairs(&neighbours, apex)[..] else { return None };
        let rest = game_without(circuit, apex).circuit(ends)?;
        let k4 = circuit.induced_with(|v| v == apex || neighbours[apex].contains(&v), ends);
        Some(Decomposition::new(circuit.graph(rest), k4, circuit.edge(ends)?))
    })
}

/// The decompositions with the fewest vertices, among those in which each operand avoids a vertex
/// of degree 3. They include the ones that Algorithm 1 finds from the sampled vertices.
fn smallest_overlaps(circuit: &Indexed) -> Vec<Decomposition> {
    let neighbours = circuit.neighbours();
    let cubic: Vec<_> = (0..circuit.order()).filter(|&v| neighbours[v].len() == 3).collect();
    let sample = || cubic.iter().copied().step_by(cubic.len().div_ceil(SAMPLE).max(1));
    let mut games: Vec<_> = sample().map(|v| game_without(circuit, v)).collect();

    let mut found = Vec::new();
    for ends in sample().flat_map(|v| open_pairs(&neighbours, v)).sorted_unstable().dedup() {
        let sets = games.iter_mut().filter_map(|game| game.tight_set(ends).map(<[_]>::to_vec));
        let mut sides =
            sets.sorted_by_key(Vec::len).map(|set| (set.len(), membership(&set, circuit.order())));
        if let Some(a) = sides.next()
            && let Some(b) = sides.find(|b| *b != a)
        {
            found.push((a.0 + b.0, ends, [a.1, b.1]));
        }
    }
    found.sort_unstable();
    let best = found.into_iter().take(BREADTH).filter_map(|(_, ends, sides)| {
        let [a, b] = sides.map(|side| circuit.induced_with(|v| side[v], ends));
        Some(Decomposition::new(a, b, circuit.edge(ends)?))
    });
    best.collect()
}

/// A guess at the logarithm of the degrees: a vertex that leaves with a K4 counts half.
fn outlook(circuit: &Graph) -> usize {
    let mut core = circuit.clone();
    let mut peeled = 0;
    while peeled < DEPTH
        && let Some(step) = peel_k4(&Indexed::new(&core))
    {
        core = step.left;
        peeled += 1;
    }
    peeled + 2 * core.circuit_order()
}

/// The pairs of neighbours of a vertex of degree 3 that are not edges.
fn open_pairs(neighbours: &[Vec<usize>], vertex: usize) -> Vec<[usize; 2]> {
    let &[a, b, c] = &neighbours[vertex][..] else { return Vec::new() };
    [[a, b], [a, c], [b, c]].into_iter().filter(|[u, v]| !neighbours[*u].contains(v)).collect()
}

fn game_without(circuit: &Indexed, vertex: usize) -> PebbleGame {
    let edges = circuit.edges_among(|v| v != vertex);
    uncancelled(|cx| PebbleGame::with_edges(circuit.order(), edges, cx))
}

fn membership(set: &[usize], order: usize) -> Vec<bool> {
    let mut member = vec![false; order];
    set.iter().for_each(|&v| member[v] = true);
    member
}
