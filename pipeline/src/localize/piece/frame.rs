//! A piece with its congruences taken out.

use crate::algebra::Rational;
use crate::rigidity::{Edge, Graph, is_sparse};

/// Two points and their squared distance.
pub(crate) type Link = ([usize; 2], Rational);

/// Points `0..free` are unknown. The next is pinned at (0, 0) and the last at (1, 0), so the unit
/// of length is their bar. Only the reflection in that bar is left.
pub(super) struct Frame {
    pub(super) free: usize,
    /// The other bars, in that unit.
    pub(super) bars: Vec<Link>,
    /// The square of the unit.
    pub(super) unit: Rational,
    /// The point of each vertex. The ends of a bar of length zero share one.
    pub(super) point: Vec<usize>,
}

impl Frame {
    /// The frame, unless the bars of length zero contradict another.
    pub(super) fn new(vertices: usize, bars: &[Link]) -> Option<Self> {
        let mut class: Vec<usize> = (0..vertices).collect();
        for &([a, b], _) in bars.iter().filter(|bar| bar.1.is_zero()) {
            let (kept, merged) = (class[a.min(b)], class[a.max(b)]);
            class.iter_mut().filter(|c| **c == merged).for_each(|c| *c = kept);
        }
        let mut links: Vec<Link> = Vec::new();
        for (ends, squared) in bars.iter().filter(|bar| !bar.1.is_zero()) {
            let [a, b] = ends.map(|end| class[end]);
            let ends = [a.min(b), a.max(b)];
            let parallel = links.iter().find(|link| link.0 == ends);
            if a == b || parallel.is_some_and(|link| link.1 != *squared) {
                return None;
            } else if parallel.is_none() {
                links.push((ends, squared.clone()));
            }
        }
        // Pinning many bars keeps the equations small, and a long one keeps the numbers so.
        let short = links.iter().map(|link| &link.1).max().map(|most| most / Rational::from(64));
        let touching = |at: &usize| {
            links.iter().filter(|link| link.0.iter().any(|end| links[*at].0.contains(end))).count()
        };
        let long = (0..links.len()).filter(|&at| Some(&links[at].1) >= short.as_ref());
        let Some((pinned, unit)) = long.max_by_key(touching).map(|at| links.remove(at)) else {
            let point = vec![0; vertices];
            return Some(Self { free: 0, bars: links, unit: Rational::ONE, point });
        };
        let mut order: Vec<_> =
            (0..vertices).filter(|&v| class[v] == v && !pinned.contains(&v)).collect();
        let free = order.len();
        order.extend(pinned);
        let point: Vec<_> =
            class.iter().filter_map(|c| order.iter().position(|v| v == c)).collect();
        let bars =
            links.into_iter().map(|(ends, d)| (ends.map(|end| point[end]), d / &unit)).collect();
        Some(Self { free, bars, unit, point })
    }

    /// A Laman graph on all the points, if there is one, and its bars but for the pinned one.
    pub(super) fn laman_part(&self) -> Option<(Graph, Vec<Link>)> {
        let mut graph = Graph::complete(&[self.free as u64, self.free as u64 + 1]);
        let mut kept = Vec::new();
        for link in &self.bars {
            let larger = graph.with(Edge::new(link.0[0] as u64, link.0[1] as u64)?);
            if is_sparse(&larger) {
                graph = larger;
                kept.push(link.clone());
            }
        }
        (self.free > 0 && kept.len() == 2 * self.free).then_some((graph, kept))
    }
}
