//! Corners of the Newton polytope of a circuit polynomial, found from the graph alone.
//!
//! Let the squared lengths tend to zero one after another, each far faster than the next. Then one
//! term of the polynomial outweighs the rest, and its exponent of xₑ is the number of roots in xₑ
//! that are smaller than xₑ itself. The roots are the lengths of e in the realizations of the
//! circuit without e. The recursion for the Laman number counts those by letting its pivot tend to
//! zero, so with the pivots in our order it also tells which are small.

use super::{Bigraph, Edges, MAX_VERTICES, Multigraph, Recursion, Split, lowest};
use crate::base::{Cause, Context, Result};
use crate::rigidity::Graph;
use crate::rigidity::indexed::Indexed;
use crate::rigidity::operations::separating_pairs;

/// Finds terms of one circuit's polynomial, and remembers the counts that they share.
pub(crate) struct Corners<'a> {
    stars: Multigraph,
    /// Each root is taken 2ᵇ⁺¹ times: by the mirror image, and by reflections at b separating pairs.
    reflections: usize,
    recursion: Recursion<'a>,
}

/// The edge whose length is watched, and the edges that shrink faster than it, fastest first.
#[derive(Clone, Copy)]
struct Probe<'a> {
    edge: Edges,
    faster: &'a [usize],
}

impl<'a> Corners<'a> {
    pub fn new(circuit: &Graph, cx: &'a Context) -> Result<Self> {
        let indexed = Indexed::new(circuit);
        if indexed.order() > MAX_VERTICES {
            return Err(Cause::Size.fault(format!(
                "terms are found without expanding for at most {MAX_VERTICES} vertices"
            )));
        }
        let reflections = separating_pairs(circuit)?.len() + 1;
        Ok(Self { stars: Multigraph::new(&indexed), reflections, recursion: Recursion::new(cx) })
    }

    /// The total degree, which every term has.
    pub fn total_degree(mut self) -> Result<u64> {
        let order: Vec<_> = (0..self.stars.edges().count_ones() as usize).collect();
        Ok(self.least_term(&order)?.iter().sum())
    }

    /// The exponents of the lexicographically least term, when the edges are compared in `order`.
    /// That lists each edge once, by its position in the graph; the result is in the graph's order.
    pub fn least_term(&mut self, order: &[usize]) -> Result<Vec<u64>> {
        let mut exponents = vec![0; order.len()];
        for (rank, &edge) in order.iter().enumerate() {
            let probe = Probe { edge: 1 << edge, faster: &order[..rank] };
            let small = self.small([self.stars; 2], self.stars.edges() ^ probe.edge, probe);
            exponents[edge] = small >> self.reflections;
        }
        self.recursion.stopped.take().map_or(Ok(exponents), Err)
    }

    /// The realizations of a Laman bigraph on `edges` in which the probe comes out too short.
    /// Both multigraphs hold the probe too, as a chord.
    fn small(&mut self, [g, h]: Bigraph, edges: Edges, probe: Probe) -> u64 {
        let Some(pivot) = probe.faster.iter().map(|&i| 1 << i).find(|bit| edges & bit != 0) else {
            return 0;
        };
        let rest = edges ^ pivot;
        if rest == 0 {
            return 1;
        }
        let mut quotients = [g, h];
        let shares = quotients.each_mut().map(|graph| graph.contract(pivot) & rest);
        let mut small = self.small_in_splits([g, h], rest, Split { quotients, shares }, probe);
        let kept = rest | probe.edge;
        for (quotient, other) in [(quotients[0], h), (quotients[1], g)] {
            let bigraph = [quotient, other.restrict(kept)];
            small += match self.count(bigraph, rest) {
                0 => 0,
                count if quotient.edges() & probe.edge == 0 => count,
                _ => self.small(bigraph, rest, probe),
            };
        }
        small
    }

    /// The same for all ways to finish a split. A probe that is contracted in both multigraphs
    /// shrinks with the pivot, one that is contracted in neither grows, and any other lies in one
    /// of the two factors, which decides.
    fn small_in_splits(&mut self, both: Bigraph, edges: Edges, split: Split, probe: Probe) -> u64 {
        let Split { quotients, shares } = split;
        if shares[0] & shares[1] != 0 || self.recursion.stopped.is_some() {
            return 0;
        }
        let open = edges & !(shares[0] | shares[1]);
        if open != 0 {
            let branch = |side: usize| {
                let mut next = split;
                next.shares[side] |= next.quotients[side].contract(lowest(open)) & edges;
                self.small_in_splits(both, edges, next, probe)
            };
            return (0..2).map(branch).sum();
        }
        let contracted = quotients.map(|quotient| quotient.edges() & probe.edge == 0);
        if shares.contains(&0) || contracted == [false; 2] {
            return 0;
        }
        let factor =
            |side: usize| [both[side].restrict(shares[side] | probe.edge), quotients[1 - side]];
        let fewer = usize::from(shares[1].count_ones() < shares[0].count_ones());
        let mut counts = [0; 2];
        for side in [fewer, 1 - fewer] {
            counts[side] = self.count(factor(side), shares[side]);
            if counts[side] == 0 {
                return 0;
            }
        }
        if contracted == [true; 2] {
            return counts[0] * counts[1];
        }
        let side = usize::from(contracted[1]);
        self.small(factor(side), shares[side], probe) * counts[1 - side]
    }

    /// The Laman number, without the probe.
    fn count(&mut self, bigraph: Bigraph, edges: Edges) -> u64 {
        self.recursion.count(bigraph.map(|graph| graph.restrict(edges)), edges)
    }
}
