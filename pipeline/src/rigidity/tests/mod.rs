//! Tests of the graph layer, and the graphs that they share.

mod enumerate;
mod figures;
mod matroid;
mod operations;
mod realizations;
mod symmetry;
mod trees;

use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, RngSeed, TestRng};

use super::enumerate::{all_circuits, decompositions};
use super::k4_tree::k4_tree;
use super::matroid::require_circuit;
use super::operations::{
    combinatorial_resultant, connectivity, henneberg_ii, inverse_combinatorial_resultant,
    separating_pairs, two_split, two_sum,
};
use super::realizations::{count_realizations, degrees_in_edges};
use super::symmetry::{canonical_form, isomorphism, symmetries};
use super::*;
use crate::base::{Cause, Context, Result};

fn cx() -> Context<'static> {
    Context::default()
}

fn cause<T>(outcome: Result<T>) -> Option<Cause> {
    outcome.err().map(|fault| fault.cause())
}

fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(23);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

fn edge(u: Vertex, v: Vertex) -> Edge {
    Edge::new(u, v).unwrap()
}

fn parse(text: &str) -> Graph {
    let pairs = text.split(',').map(|pair| pair.split_once('-').unwrap());
    pairs.map(|(u, v)| edge(u.parse().unwrap(), v.parse().unwrap())).collect()
}

fn published(name: &str) -> Graph {
    parse(figures::PUBLISHED.iter().find(|row| row.0 == name).unwrap().1)
}

/// The wheel with hub 0 and so many spokes.
fn wheel(spokes: u64) -> Graph {
    (1..=spokes).flat_map(|v| [edge(0, v), edge(v, v % spokes + 1)]).collect()
}

/// So many K4s, each 2-summed to the last.
fn chain(k4s: u64) -> Graph {
    let k4 = |i| Graph::complete(&[2 * i, 2 * i + 1, 2 * i + 2, 2 * i + 3]);
    (1..k4s).fold(k4(0), |chain, i| two_sum(&chain, &k4(i)).unwrap())
}

struct Dice(TestRng);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4)))
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.0.next_u32() as usize % items.len()]
    }

    /// A circuit on 0..n, grown by Henneberg II and, one time in four if `sums`, by 2-sums.
    fn circuit(&mut self, n: u64, sums: bool) -> Graph {
        let mut circuit = Graph::complete(&[0, 1, 2, 3]);
        loop {
            let mut others = circuit.vertices();
            let new = others.len() as u64;
            if new == n {
                return circuit;
            }
            let edge = self.pick(circuit.edges());
            let [u, v] = edge.ends();
            others.retain(|&w| w != u && w != v);
            circuit = if new + 2 <= n && self.pick(&[sums, false, false, false]) {
                two_sum(&circuit, &Graph::complete(&[u, v, new, new + 1])).unwrap()
            } else {
                henneberg_ii(&circuit, edge, self.pick(&others), new).unwrap()
            };
        }
    }

    /// A random renaming of edges, to labels from all of the 64 bits.
    fn relabelling(&mut self) -> impl Fn(Edge) -> Edge + use<> {
        let (odd, shift) = (self.0.next_u64() | 1, self.0.next_u64());
        move |old| {
            let [u, v] = old.ends().map(|v| (v ^ shift).wrapping_mul(odd).swap_bytes());
            edge(u.wrapping_mul(odd), v.wrapping_mul(odd))
        }
    }

    fn relabel(&mut self, graph: &Graph) -> Graph {
        graph.edges().iter().copied().map(self.relabelling()).collect()
    }
}

/// Any graph on up to 8 vertices, around the density at which rigidity sets in.
fn small_graphs() -> impl Strategy<Value = Graph> {
    prop::collection::vec((0..8u64, 0..8u64), 0..26)
        .prop_map(|pairs| pairs.into_iter().filter_map(|(u, v)| Edge::new(u, v)).collect())
}

fn random_circuits(most: u64) -> impl Strategy<Value = Graph> {
    (4..=most, any::<u64>(), any::<bool>()).prop_map(|(n, seed, sums)| {
        let mut dice = Dice::new(seed);
        let circuit = dice.circuit(n, sums);
        dice.relabel(&circuit)
    })
}
