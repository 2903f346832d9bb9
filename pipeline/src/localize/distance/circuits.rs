//! Small circuits that a pair of vertices closes.

use itertools::Itertools;

use crate::base::Context;
use crate::rigidity::matroid::try_fundamental_circuit;
use crate::rigidity::{Edge, Graph, Vertex};

/// A circuit on more vertices is not worth making smaller: it would stay beyond reach.
const MOST_SHRUNK_VERTICES: usize = 100;

/// The most circuits that are listed, and the most edges whose absence is tried.
const MOST_CIRCUITS: usize = 12;
const MOST_OMISSIONS: usize = 32;

/// Circuits in the graph plus the pair that contain the pair, the smallest first.
pub(super) fn closed_by(graph: &Graph, pair: Edge, cx: &Context) -> Vec<Graph> {
    let near = by_distance(graph, pair);
    let Some(first) = small_circuit(graph, pair, &near, cx) else { return Vec::new() };
    let mut found = vec![first.clone()];
    if first.edges().len() <= MOST_OMISSIONS {
        for &edge in first.edges().iter().filter(|&&edge| edge != pair && !cx.is_cancelled()) {
            let other = small_circuit(&graph.without(edge), pair, &near, cx);
            found.extend(other.filter(|other| !found.contains(other)));
        }
    }
    found.sort_by_key(|circuit| circuit.edges().len());
    found.truncate(MOST_CIRCUITS);
    found
}

/// The vertices in the order of the sum of their hops to the ends of the pair.
fn by_distance(graph: &Graph, pair: Edge) -> Vec<Vertex> {
    let order = graph.vertices().last().map_or(0, |&last| last as usize + 1);
    let mut stars = vec![Vec::new(); order];
    for [u, v] in graph.edges().iter().map(|edge| edge.ends().map(|end| end as usize)) {
        stars[u].push(v);
        stars[v].push(u);
    }
    let [from_u, from_v] = pair.ends().map(|end| {
        let (mut hops, mut queue, mut next) = (vec![order; order], vec![end as usize], 0);
        hops[end as usize] = 0;
        while let Some(&u) = queue.get(next) {
            for &v in &stars[u] {
                if hops[v] == order {
                    hops[v] = hops[u] + 1;
                    queue.push(v);
                }
            }
            next += 1;
        }
        hops
    });
    (0..order).sorted_by_key(|&v| from_u[v] + from_v[v]).map(|v| v as Vertex).collect()
}

/// A circuit among the nearest vertices that have one, from which no vertex can be spared.
fn small_circuit(graph: &Graph, pair: Edge, near: &[Vertex], cx: &Context) -> Option<Graph> {
    let among = |graph: &Graph, vertices: &[Vertex]| -> Graph {
        let mut inside = vec![false; near.len()];
        vertices.iter().chain(&pair.ends()).for_each(|&vertex| inside[vertex as usize] = true);
        let is_inside = |edge: &Edge| edge.ends().iter().all(|&end| inside[end as usize]);
        graph.edges().iter().copied().filter(is_inside).collect()
    };
    let mut count = 16.min(near.len());
    let (part, mut circuit) = loop {
        let part = among(graph, &near[..count]);
        match try_fundamental_circuit(&part, pair, cx).ok()? {
            Some(circuit) => break (part, circuit),
            None if count == near.len() => return None,
            None => count = near.len().min(count + count / 2),
        }
    };
    let mut kept =
        if count <= MOST_SHRUNK_VERTICES { near[..count].to_vec() } else { circuit.vertices() };
    if kept.len() <= MOST_SHRUNK_VERTICES {
        for index in (0..kept.len()).rev() {
            let vertex = kept.remove(index);
            match try_fundamental_circuit(&among(&part, &kept), pair, cx).ok()? {
                Some(smaller) => circuit = smaller,
                None => kept.insert(index, vertex),
            }
        }
    }
    Some(circuit)
}
