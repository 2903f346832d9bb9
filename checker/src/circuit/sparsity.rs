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
