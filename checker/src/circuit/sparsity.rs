//! Whether no l ≥ 2 vertices of a graph span more than 2l − 3 edges: the (2, 3) pebble game.

use eliminant_certificates::circuit::{Edge, Vertex};

/// The ends of the edges, in order.
pub fn vertices(graph: &[Edge]) -> Vec<Vertex> {
    let mut vertices = graph.concat();
    vertices.sort_unstable();
    vertices.dedup();
    vertices
}

/// Edges are directed so that at most two leave any vertex. One more edge keeps the graph sparse
/// exactly if those before it can be directed so that none leaves either of its ends.
pub fn is_sparse(graph: &[Edge]) -> bool {
    let vertices = vertices(graph);
    let mut out = vec![Vec::new(); vertices.len()];
    graph.iter().all(|edge| {
        let ends = edge.map(|end| vertices.partition_point(|&vertex| vertex < end));
        while let Some(&end) = ends.iter().find(|&&end| !out[end].is_empty()) {
            let mut seen: Vec<_> = (0..out.len()).map(|vertex| ends.contains(&vertex)).collect();
            if !relieve(end, &mut out, &mut seen) {
                return false;
            }
        }
        out[ends[0]].push(ends[1]);
        true
    })
}

/// Reverses a path from `from` through unseen vertices to one that fewer than two edges leave.
fn relieve(from: usize, out: &mut [Vec<usize>], seen: &mut [bool]) -> bool {
    for k in 0..out[from].len() {
        let to = out[from][k];
        if !std::mem::replace(&mut seen[to], true) && (out[to].len() < 2 || relieve(to, out, seen))
        {
            out[from].swap_remove(k);
            out[to].push(from);
            return true;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::subsequence;

    use super::*;
    use crate::arithmetic::tests::seeded;
    use crate::circuit::root::circuit;

    fn complete(k: u64) -> Vec<Edge> {
        (0..k).flat_map(|i| (i + 1..k).map(move |j| [i, j])).collect()
    }

    /// The vertex sets, as bits, that span too many edges.
    fn overfull(graph: &[Edge], k: u64) -> Vec<u32> {
        let spanned = |set: u32| graph.iter().filter(|[i, j]| set >> i & set >> j & 1 == 1).count();
        let sets = (0..1u32 << k).filter(|set| set.count_ones() >= 2);
        sets.filter(|&set| spanned(set) + 3 > 2 * set.count_ones() as usize).collect()
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn sparsity_against_counting(graph in subsequence(complete(9), 8..=16).prop_shuffle()) {
            prop_assert_eq!(is_sparse(&graph), overfull(&graph, 9).is_empty());
        }
    }

    #[test]
    fn circuits_against_counting_on_every_graph_of_six_vertices() {
        let edges = complete(6);
        for chosen in 1..1 << edges.len() {
            let graph: Vec<_> =
                (0..15).filter(|e| chosen >> e & 1 == 1).map(|e| edges[e]).collect();
            let all = vertices(&graph).iter().fold(0u32, |set, v| set | 1 << v);
            let counted = graph.len() + 2 == 2 * all.count_ones() as usize
                && overfull(&graph, 6).iter().all(|set| set & all == all);
            assert_eq!(circuit(&graph).is_ok(), counted, "{graph:?}");
        }
    }
}
