//! The monomials in one of the three sets of variables: a trie for their order, and a numbering by
//! degree for the matrices.

use std::io::Write;
use std::ops::Range;

use crate::packed::Layout;
use crate::vector::LANES;
use crate::{Attempt, Budget};

/// The end of a line: the last exponents, the line feed, and in the last byte the length.
pub(super) type Tail = [u8; 16];

/// The monomials that share their first exponents.
#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    /// The last of those exponents.
    pub exponent: u32,
    /// The range of their total degrees.
    pub least: u32,
    pub most: u32,
    /// Their ranks in descending lexicographic order.
    ranks: [u32; 2],
    /// Its children among the nodes; at the last level, its entries in `runs`.
    pub below: [u32; 2],
}

/// A monomial's *position* is its number by degree, and then in descending lexicographic order.
/// So those of one degree under one node have consecutive positions.
pub(super) struct Axis {
    /// The root is first.
    pub nodes: Vec<Node>,
    /// For each node of the last level and each of its degrees, the range of positions.
    runs: Vec<[u32; 2]>,
    /// By position.
    ranks: Vec<u32>,
    pub keys: Vec<u64>,
    pub tails: Vec<Tail>,
    /// The first position of each degree, and the end.
    starts: Vec<usize>,
}

impl Axis {
    /// The trie has a level for each variable of `head`. Those of `tail` are printed in advance.
    pub fn new(
        mut keys: Vec<u64>,
        layout: &Layout,
        [head, tail]: [&[usize]; 2],
        budget: &Budget,
    ) -> Attempt<Self> {
        budget.spend(keys.len() * (48 + 2 * size_of::<Node>()))?;
        keys.sort_unstable_by(|a, b| b.cmp(a));
        let degree = |&key: &u64| head.iter().chain(tail).map(|&v| layout.exponent(key, v)).sum();
        let degrees: Vec<u32> = keys.iter().map(degree).collect();
        let mut ranks: Vec<u32> = (0..keys.len() as u32).collect();
        ranks.sort_by_key(|&rank| degrees[rank as usize]);
        let start = |degree| ranks.partition_point(|&rank| degrees[rank as usize] < degree);
        let starts = (0..degrees.iter().max().map_or(1, |most| most + 2)).map(start).collect();
        let by_position: Vec<u64> = ranks.iter().map(|&rank| keys[rank as usize]).collect();
        let print = |&key: &u64| {
            let mut text = Tail::default();
            let mut rest = &mut text[..];
            for &variable in tail {
                // The tail was chosen to fit.
                let _ = write!(rest, " {}", layout.exponent(key, variable));
            }
            rest[0] = b'\n';
            text[15] = 17 - rest.len() as u8;
            text
        };
        let tails =
            if tail.is_empty() { Vec::new() } else { by_position.iter().map(print).collect() };

        let node = |exponent, ranks: Range<usize>| Node {
            exponent,
            least: degrees[ranks.clone()].iter().copied().min().unwrap_or(0),
            most: degrees[ranks.clone()].iter().copied().max().unwrap_or(0),
            ranks: [ranks.start as u32, ranks.end as u32],
            below: [0; 2],
        };
        let (mut nodes, mut level) = (vec![node(0, 0..keys.len())], 0..1);
        for &variable in head {
            budget.checkpoint()?;
            let exponent = |key: &u64| layout.exponent(*key, variable);
            for parent in level.clone() {
                let ([mut from, to], first) =
                    (nodes[parent].ranks.map(|r| r as usize), nodes.len());
                for like in keys[from..to].chunk_by(|a, b| exponent(a) == exponent(b)) {
                    nodes.push(node(exponent(&like[0]), from..from + like.len()));
                    from += like.len();
                }
                nodes[parent].below = [first as u32, nodes.len() as u32];
            }
            level = level.end..nodes.len();
        }
        let mut axis = Self { nodes, runs: Vec::new(), ranks, keys: by_position, tails, starts };
        for last in level {
            let (node, first) = (axis.nodes[last], axis.runs.len());
            for degree in node.least..=node.most {
                let span = axis.span(&node, degree as usize);
                axis.runs.push([span.start as u32, span.end as u32]);
            }
            axis.nodes[last].below = [first as u32, axis.runs.len() as u32];
        }
        Ok(axis)
    }

    /// One more than the highest degree.
    pub fn degrees(&self) -> usize {
        self.starts.len() - 1
    }

    /// The positions of one degree.
    pub fn class(&self, degree: usize) -> Range<usize> {
        if degree < self.degrees() { self.starts[degree]..self.starts[degree + 1] } else { 0..0 }
    }

    /// The positions of one degree under a node.
    pub fn span(&self, node: &Node, degree: usize) -> Range<usize> {
        let class = self.class(degree);
        let find = |rank| class.start + self.ranks[class.clone()].partition_point(|&r| r < rank);
        find(node.ranks[0])..find(node.ranks[1])
    }

    /// Positions of one degree, counted from its first and widened to whole vectors.
    pub fn vectors(&self, degree: usize, span: &Range<usize>) -> Range<usize> {
        let [from, to] = [span.start, span.end].map(|end| end - self.starts[degree]);
        if from == to { 0..0 } else { from - from % LANES..to.next_multiple_of(LANES) }
    }

    /// A span, looked up, for a node of the last level and a degree within its range.
    #[inline]
    pub fn run(&self, node: &Node, degree: u32) -> [u32; 2] {
        self.runs[(node.below[0] + degree - node.least) as usize]
    }

    #[inline]
    pub fn children(&self, node: &Node) -> &[Node] {
        &self.nodes[node.below[0] as usize..node.below[1] as usize]
    }
}
