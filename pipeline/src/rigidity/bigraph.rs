//! The recursion of Capco, Gallet, Grasegger, Koutschan, Lubbes and Schicho for the Laman number.
//!
//! It works on a bigraph: two multigraphs on one set of edges. A Laman graph paired with itself has
//! as its Laman number that of its complex realizations, with mirror images counted apart.

pub(super) mod corners;

use std::collections::HashMap;

use super::indexed::Indexed;
use crate::base::{Context, Fault, Result};

/// The most vertices. Their 2n − 3 edges must fit the bits of [`Edges`].
pub(super) const MAX_VERTICES: usize = 16;

/// How many calls of the recursion pass between two looks at the context.
const CALLS_PER_LOOK: u32 = 1 << 12;

/// The memory of a remembered count, with the room that its table takes while it grows.
const ENTRY_BYTES: usize = 3 * size_of::<(Bigraph, u64)>();

/// A smaller table is nothing beside the program itself, and is held against no bound.
const SMALL_TABLE: usize = 1 << 13;

/// A set of edges, as bits.
type Edges = u32;

/// A multigraph, as the edges at each vertex. A loop is at no vertex.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Multigraph([Edges; MAX_VERTICES]);

impl Multigraph {
    fn new(graph: &Indexed) -> Self {
        let mut stars = [0; MAX_VERTICES];
        for (i, ends) in graph.edges.iter().enumerate() {
            ends.iter().for_each(|&v| stars[v] |= 1 << i);
        }
        Self(stars)
    }

    /// Contracts one edge, and returns the edges that vanish: it and its parallels.
    fn contract(&mut self, edge: Edges) -> Edges {
        let mut ends = self.0.iter_mut().filter(|star| **star & edge != 0);
        let (Some(u), Some(v)) = (ends.next(), ends.next()) else { return 0 };
        let between = *u & *v;
        (*u, *v) = (*u ^ *v, 0);
        between
    }

    fn restrict(self, edges: Edges) -> Self {
        Self(self.0.map(|star| star & edges))
    }

    /// The edges that are not loops.
    fn edges(&self) -> Edges {
        self.0.iter().fold(0, |edges, star| edges | star)
    }

    /// The size of a spanning forest.
    fn rank(mut self) -> u32 {
        let (mut rest, mut rank) = (self.edges(), 0);
        while rest != 0 {
            rest &= !self.contract(lowest(rest));
            rank += 1;
        }
        rank
    }

    /// Forgets the names of the vertices.
    fn normalised(mut self) -> Self {
        self.0.sort_unstable();
        self
    }
}

fn lowest(edges: Edges) -> Edges {
    edges & edges.wrapping_neg()
}

type Bigraph = [Multigraph; 2];

/// The Laman number of a Laman graph on at most [`MAX_VERTICES`] vertices.
pub(super) fn laman_number(graph: &Indexed, cx: &Context) -> Result<u64> {
    let (stars, mut recursion) = (Multigraph::new(graph), Recursion::new(cx));
    let count = recursion.count([stars; 2], stars.edges());
    recursion.stopped.map_or(Ok(count), Err)
}

/// A way to share the edges other than the pivot between the two multigraphs, partly decided.
#[derive(Clone, Copy)]
struct Split {
    /// Each multigraph with the pivot and its share contracted.
    quotients: Bigraph,
    shares: [Edges; 2],
}

struct Recursion<'a> {
    known: HashMap<Bigraph, u64>,
    cx: &'a Context<'a>,
    calls: u32,
    /// Once this is set, the recursion unwinds and its counts mean nothing.
    stopped: Option<Fault>,
}

impl<'a> Recursion<'a> {
    fn new(cx: &'a Context) -> Self {
        Self { known: HashMap::new(), cx, calls: 0, stopped: None }
    }

    #[cold]
    fn look(&self) -> Result<()> {
        if self.known.len() > SMALL_TABLE {
            let bytes = self.known.len() * ENTRY_BYTES;
            self.cx.require_room("counting realizations", bytes as u64)?;
        }
        self.cx.checkpoint()
    }

    /// The Laman number of a bigraph on these edges.
    fn count(&mut self, [g, h]: Bigraph, edges: Edges) -> u64 {
        if self.stopped.is_some() {
            return 0;
        }
        self.calls = self.calls.wrapping_add(1);
        if self.calls.is_multiple_of(CALLS_PER_LOOK) {
            self.stopped = self.look().err();
        }
        if g.edges() & h.edges() != edges || g.rank() + h.rank() != edges.count_ones() + 1 {
            return 0;
        }
        if edges.count_ones() == 1 {
            return 1;
        }
        // The pivot is best taken at a vertex of low degree, where it leaves few splits.
        let stars = g.0.into_iter().chain(h.0).filter(|&star| star != 0);
        let star = stars.min_by_key(|star| star.count_ones()).unwrap_or(edges);
        let (pivot, rest) = (lowest(star), edges ^ lowest(star));
        let mut quotients = [g, h];
        let shares = quotients.each_mut().map(|graph| graph.contract(pivot) ^ pivot);
        let unsplit = [[quotients[0], h.restrict(rest)], [g.restrict(rest), quotients[1]]];
        if star == pivot {
            // A bridge is in no cycle, so there is no split.
            return self.count(unsplit[0], rest) + self.count(unsplit[1], rest);
        }
        let mut key = [g.normalised(), h.normalised()];
        key.sort_unstable_by_key(|graph| graph.0);
        if let Some(&count) = self.known.get(&key) {
            return count;
        }
        let count = self.count(unsplit[0], rest)
            + self.count(unsplit[1], rest)
            + self.sum_over_splits([g, h], rest, Split { quotients, shares });
        self.known.insert(key, count);
        count
    }

    /// The products for all ways to finish a split. Contracting a share must make no loop of an
    /// edge in the other share, which settles most edges without a choice.
    fn sum_over_splits(&mut self, [g, h]: Bigraph, edges: Edges, split: Split) -> u64 {
        let Split { quotients, shares: [of_g, of_h] } = split;
        if of_g & of_h != 0 || self.stopped.is_some() {
            return 0;
        }
        let open = edges & !(of_g | of_h);
        if open != 0 {
            return (0..2)
                .map(|side| {
                    let mut next = split;
                    next.shares[side] |= next.quotients[side].contract(lowest(open));
                    self.sum_over_splits([g, h], edges, next)
                })
                .sum();
        }
        if of_g == 0 || of_h == 0 {
            return 0;
        }
        let mut factors =
            [([quotients[0], h.restrict(of_h)], of_h), ([g.restrict(of_g), quotients[1]], of_g)];
        factors.sort_unstable_by_key(|(_, edges)| edges.count_ones());
        let [(small, small_edges), (large, large_edges)] = factors;
        match self.count(small, small_edges) {
            0 => 0,
            count => count * self.count(large, large_edges),
        }
    }
}
