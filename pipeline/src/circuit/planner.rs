//! The choice of a resultant tree: of K4s as in the paper, or of other minors where that is cheaper.

use itertools::Itertools;
use rayon::prelude::*;

use super::cayley::{determinant, scatter, squared_lengths};
use crate::algebra::Integer;
use crate::algebra::random::Sequence;
use crate::algebra::size::monomials_within;
use crate::base::{Cause, Context, Job, Place, Result, Setting};
use crate::rigidity::k4_tree::k4_tree;
use crate::rigidity::{CayleyIndex, DegreeBound, Graph, Minor, Origin, Tree, degree_bounds};

/// No circuit on more vertices that lacks a cheap tree of K4s can be expanded by any tree.
const MOST_VERTICES: usize = 7;

/// The most resultants in an extended tree.
const MOST_STEPS: usize = 3;

/// The memory of an edge of a node, in the tree and in its picture, which is its longest form.
const SHOWN_EDGE_BYTES: usize = 250;

/// Finds the tree that [`Compute`](super::Compute) follows for a circuit, and computes no polynomial.
///
/// It is the best tree of K4s, unless that ends in a resultant of two large polynomials and the
/// search finds a chain of other minors that is predicted cheaper.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PlanTree<'a> {
    /// The circuit.
    pub circuit: &'a Graph,
    /// The tree to give back, instead of one that is chosen. Its root must be the circuit.
    pub tree: Option<&'a Tree>,
}

impl<'a> PlanTree<'a> {
    /// With no tree given.
    pub fn new(circuit: &'a Graph) -> Self {
        Self { circuit, tree: None }
    }
}

impl Job for PlanTree<'_> {
    type Output = Tree;

    fn work(self, cx: &Context) -> Result<Tree> {
        cx.progress("choosing a tree", 0, 0);
        let tree = self.tree.cloned().map_or_else(|| plan(self.circuit, cx), Ok)?;
        if tree.root().graph != *self.circuit {
            let why = format!("the tree's root is {}, not {}", tree.root().graph, self.circuit);
            return Err(Cause::Invalid.fault(why).about(Place::Setting(Setting::Tree)));
        }
        let edges: usize = tree.nodes().iter().map(|node| node.graph.edges().len()).sum();
        cx.require_room("showing the resultant tree", (edges * SHOWN_EDGE_BYTES) as u64)?;
        Ok(tree)
    }
}

pub(crate) fn plan(circuit: &Graph, cx: &Context) -> Result<Tree> {
    let tree = k4_tree(circuit, cx)?;
    let is_leaf = |node: usize| matches!(tree.nodes()[node].origin, Origin::Leaf(_));
    let lean = match tree.root().origin {
        Origin::Leaf(_) => true,
        Origin::Resultant { left, right, .. } => is_leaf(left) || is_leaf(right),
    };
    if lean || circuit.vertices().len() > MOST_VERTICES {
        return Ok(tree);
    }
    let to_beat = cost(&tree);
    let weigh = |chain| cx.checkpoint().map(|()| (cost(&chain), chain));
    let mut chains: Vec<_> = chains(circuit).into_par_iter().map(weigh).collect::<Result<_>>()?;
    chains.retain(|(cost, _)| *cost < to_beat);
    chains.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, chain) in chains {
        cx.checkpoint()?;
        if is_transversal(&chain) {
            return Ok(chain);
        }
    }
    Ok(tree)
}

/// The number of monomials that the resultants could have, by the bounds of Proposition 12.
fn cost(tree: &Tree) -> f64 {
    let monomials = |DegreeBound { total, edges }| {
        total.map_or(f64::INFINITY, |total| {
            monomials_within(total, edges.iter().map(|edge| edge.unwrap_or(total)))
        })
    };
    degree_bounds(tree).into_iter().map(monomials).sum()
}

/// The trees for a circuit that start from any minor and go on by resultants with K4s, whose
/// quadratic form the kernels exploit.
fn chains(circuit: &Graph) -> Vec<Tree> {
    let vertices = circuit.vertices();
    let complete = Graph::complete(&vertices);
    let mask = |graph: &Graph| {
        graph.edges().iter().filter_map(|&edge| complete.position(edge)).map(|i| 1u32 << i).sum()
    };
    // A minor without the border has the support of one with it, or more, and a higher degree.
    let bordered = |set: u32| {
        let chosen = (0..vertices.len()).filter(|i| set >> i & 1 == 1);
        let chosen = chosen.map(|i| CayleyIndex::Vertex(vertices[i]));
        std::iter::once(CayleyIndex::Border).chain(chosen).collect_array::<5>()
    };
    let fives: Vec<_> = (0..1 << vertices.len()).filter_map(bordered).collect();
    // The matrix is symmetric, so a minor and its transpose are the same.
    let minors = fives.iter().enumerate().flat_map(|(i, &rows)| {
        fives[i..].iter().filter_map(move |&columns| Minor::new(rows, columns))
    });
    let minors: Vec<_> = minors.map(|minor| (minor, mask(&minor.graph()))).collect();

    let mut search =
        Search { minors: &minors, complete: &complete, above: Vec::new(), found: Vec::new() };
    search.descend(mask(circuit), mask(circuit));
    search.found
}

struct Search<'a> {
    minors: &'a [(Minor, u32)],
    complete: &'a Graph,
    /// From the root down: each K4, with the position of the edge that it eliminates.
    above: Vec<(Minor, usize)>,
    found: Vec<Tree>,
}

impl Search<'_> {
    /// Finds the rest of a chain, which must bring the edges `needed` and may use those `allowed`.
    fn descend(&mut self, needed: u32, allowed: u32) {
        for &(minor, support) in self.minors {
            let extra = support & !allowed;
            if extra == 0 && needed & !support == 0 {
                self.finish(minor);
            } else if extra.is_power_of_two() && minor.is_k4() && self.above.len() < MOST_STEPS {
                self.above.push((minor, extra.ilog2() as usize));
                self.descend(needed & !support | extra, allowed | extra);
                self.above.pop();
            }
        }
    }

    fn finish(&mut self, first: Minor) {
        let mut origins = vec![Origin::Leaf(first)];
        for &(minor, edge) in self.above.iter().rev() {
            let left = origins.len() - 1;
            let (right, edge) = (left + 1, self.complete.edges()[edge]);
            origins.extend([Origin::Leaf(minor), Origin::Resultant { left, right, edge }]);
        }
        self.found.extend(Tree::from_origins(origins));
    }
}

/// Whether each resultant keeps a factor on the whole graph of its node, tested on first order: at
/// a planar configuration, the combination of the operands' gradients that is free of the
/// eliminated edge is the gradient of that factor, and must involve every other edge.
fn is_transversal(tree: &Tree) -> bool {
    let ring: Graph = tree.nodes().iter().flat_map(|node| node.graph.edges()).copied().collect();
    let lengths = squared_lengths(&ring, &scatter(&ring, 1 << 12, &mut Sequence::new(0)));
    let mut gradients: Vec<Vec<Integer>> = Vec::new();
    tree.nodes().iter().all(|node| {
        let gradient: Vec<_> = match node.origin {
            // Each derivative is taken times its variable, which changes nothing here.
            Origin::Leaf(minor) => {
                let mut gradient = vec![Integer::ZERO; lengths.len()];
                let minor = determinant(&minor.rows(), &minor.columns(), &ring);
                for (coefficient, exponents) in minor.terms() {
                    let powers = lengths.iter().zip(exponents).filter(|(_, e)| **e > 0);
                    let value = powers
                        .fold(coefficient.clone(), |product, (x, &e)| product * x.pow(e.into()));
                    gradient.iter_mut().zip(exponents).for_each(|(sum, &e)| *sum += &value * e);
                }
                gradient
            }
            Origin::Resultant { left, right, edge } => {
                let (f, g, x) =
                    (&gradients[left], &gradients[right], ring.position(edge).unwrap_or(0));
                f.iter().zip(g).map(|(a, b)| a * &g[x] - b * &f[x]).collect()
            }
        };
        let mut slopes = ring.edges().iter().zip(&gradient);
        let whole = slopes.all(|(&edge, slope)| node.graph.contains(edge) != slope.is_zero());
        gradients.push(gradient);
        whole
    })
}
