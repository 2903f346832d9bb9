//! Counts of the monomials that a circuit polynomial may have.

use std::collections::BTreeSet;

use crate::algebra::random::Sequence;
use crate::base::{Cause, Context, Result};
use crate::rigidity::symmetry::canonical_form;
use crate::rigidity::{Corners, Edge, Graph, Vertex};

/// How many corners of the Newton polytope, symmetries and monomials are drawn.
const CORNERS: usize = 40;
const SYMMETRIES: usize = 24;
const DRAWS: usize = 200;

/// The number of monomials of a total degree that keep to the degrees in the edges: an upper bound.
pub fn in_box(edge_degrees: &[u64], total: u64) -> f64 {
    completions(edge_degrees, total as usize)[0][0]
}

/// About how many monomials the Newton polytope of a small circuit holds.
pub fn in_newton_polytope(circuit: &Graph, cx: &Context) -> Result<f64> {
    // The canonical form makes the estimate the same under every labelling.
    let circuit = canonical_form(circuit, cx)?.graph;
    let mut dice = Sequence::new(0);
    Ok(SetDegrees::of(&circuit, &mut dice, cx)?.count_monomials(&mut dice))
}

/// The least and the greatest degree that the corners have in each set of edges, indexed by its bits.
struct SetDegrees {
    edges: usize,
    least: Vec<i16>,
    most: Vec<i16>,
}

impl SetDegrees {
    fn of(circuit: &Graph, dice: &mut Sequence, cx: &Context) -> Result<Self> {
        let edges = circuit.edges().len();
        let mut corners = Corners::new(circuit, cx)?;
        let mut order: Vec<_> = (0..edges).collect();
        let mut most = vec![0; 1 << edges];
        let mut sums = most.clone();
        let symmetries = (0..SYMMETRIES).map(|_| automorphism(circuit, dice, cx));
        let mut symmetries: BTreeSet<_> = symmetries.collect::<Result<_>>()?;
        symmetries.insert(order.clone());
        // A corner's images under the symmetries are corners too, and come for free.
        for _ in 0..CORNERS.max(4 * CORNERS / symmetries.len()) {
            cx.checkpoint()?;
            shuffle(&mut order, dice);
            let corner = corners.least_term(&order)?;
            for symmetry in &symmetries {
                for (edge, &image) in symmetry.iter().enumerate() {
                    extend_sums(&mut sums, edge, corner[image] as i16);
                }
                most.iter_mut().zip(&sums).for_each(|(most, &sum)| *most = sum.max(*most));
            }
        }
        // The polynomial is homogeneous, and the complement of a set has the mirrored index.
        let total = most[most.len() - 1];
        let least = most.iter().rev().map(|outside| total - outside).collect();
        Ok(Self { edges, least, most })
    }

    /// The number of monomials within these degrees, by Knuth's estimator: draw the exponents in
    /// turn, each among those that the earlier ones allow, and average the inverse probabilities.
    fn count_monomials(&self, dice: &mut Sequence) -> f64 {
        // Drawing in proportion to the completions keeps the variance low.
        let singles: Vec<_> = (0..self.edges).map(|edge| self.most[1 << edge] as u64).collect();
        let completions = completions(&singles, self.most[self.most.len() - 1] as usize);
        let mut sums = vec![0; self.most.len()];
        let mut draw = || {
            let mut weight = 1.0;
            for edge in 0..self.edges {
                let with_edge = 1 << edge..2 << edge;
                let room = |(limit, sum): (&i16, &i16)| limit - sum;
                let low = self.least[with_edge.clone()].iter().zip(&sums).map(room).max()?;
                let high = self.most[with_edge].iter().zip(&sums).map(room).min()?;
                let used = sums[(1 << edge) - 1];
                let odds = |exponent: i16| completions[edge + 1][(used + exponent) as usize];
                let all: f64 = (low..=high).map(odds).sum();
                let mut rest = all * dice.fraction();
                let exponent = (low..=high).find(|&exponent| {
                    rest -= odds(exponent);
                    rest < 0.0
                })?;
                weight *= all / odds(exponent);
                extend_sums(&mut sums, edge, exponent);
            }
            Some(weight)
        };
        ((0..DRAWS).filter_map(|_| draw()).sum::<f64>() / DRAWS as f64).max(1.0)
    }
}

/// For each edge and each degree used before it, the ways to go on if only the total degree and
/// those in single edges counted.
fn completions(edge_degrees: &[u64], total: usize) -> Vec<Vec<f64>> {
    let mut ways = vec![vec![0.0; total + 1]; edge_degrees.len() + 1];
    ways[edge_degrees.len()][total] = 1.0;
    for (edge, &degree) in edge_degrees.iter().enumerate().rev() {
        for used in 0..=total {
            ways[edge][used] = ways[edge + 1][used..].iter().take(degree as usize + 1).sum();
        }
    }
    ways
}

/// Where some automorphism of a canonical form sends each edge. It is the way back from a random
/// relabelling.
fn automorphism(canonical: &Graph, dice: &mut Sequence, cx: &Context) -> Result<Vec<usize>> {
    let mut labels = canonical.vertices();
    shuffle(&mut labels, dice);
    let shuffled = |v: Vertex| labels[v as usize - 1];
    let back = canonical_form(&canonical.relabel(shuffled), cx)?.relabelling;
    let image = |edge: &Edge| {
        let [u, v] = edge.ends().map(|v| back[&shuffled(v)]);
        canonical.position(Edge::new(u, v)?)
    };
    let images = canonical.edges().iter().map(image).collect::<Option<_>>();
    images.ok_or_else(|| Cause::Internal.fault(format!("{canonical} has two canonical forms")))
}

/// Given a monomial's degree in each set of earlier edges, fills in the sets whose last is `edge`.
fn extend_sums(sums: &mut [i16], edge: usize, exponent: i16) {
    let (without, with) = sums.split_at_mut(1 << edge);
    with.iter_mut().zip(without).for_each(|(with, without)| *with = *without + exponent);
}

fn shuffle<T>(items: &mut [T], dice: &mut Sequence) {
    for i in 1..items.len() {
        items.swap(i, (dice.fraction() * (i + 1) as f64) as usize);
    }
}
