//! Canonical forms and automorphisms, by McKay's individualisation and refinement.

use std::collections::BTreeMap;

use dashu_int::UBig;
use petgraph::unionfind::UnionFind;

use super::graph::limit_order;
use super::indexed::Indexed;
use super::{Edge, Graph, Vertex};
use crate::base::{Cause, Context, Result};

/// The most vertices of a graph whose canonical form or symmetries are looked for.
pub const MAX_SYMMETRY_VERTICES: usize = 1000;

/// The search gives up after visiting so many vertices and edges, which takes a few seconds.
const MAX_WORK: usize = 300_000_000;

/// Past this, the graph is not small, and each round of refinement looks for cancellation.
const LITTLE_WORK: usize = 100_000;

/// The one graph that stands for all graphs isomorphic to a given one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CanonicalForm {
    /// The graph, on the vertices 1 to n.
    pub graph: Graph,
    /// The new label of each vertex of the given graph.
    pub relabelling: BTreeMap<Vertex, Vertex>,
}

/// What the automorphism group of a graph does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symmetries {
    /// The number of automorphisms, the identity included.
    pub order: UBig,
    /// The orbits of the edges, in order of their first edges.
    pub edge_orbits: Vec<Vec<Edge>>,
}

/// The canonical form. Two graphs get the same one exactly if they are isomorphic.
pub(crate) fn canonical_form(graph: &Graph, cx: &Context) -> Result<CanonicalForm> {
    let graph = Indexed::new(graph);
    let best = Search::run(&graph, cx)?.leaves.pop().unwrap_or_default();
    let label = |position: usize| position as Vertex + 1;
    let edges = best.edges.iter().filter_map(|&[u, v]| Edge::new(label(u), label(v)));
    let relabelling = graph.labels.iter().copied().zip(best.colours.into_iter().map(label));
    Ok(CanonicalForm { graph: edges.collect(), relabelling: relabelling.collect() })
}

/// A relabelling that turns the first graph into the second, if there is one.
pub(crate) fn isomorphism(
    from: &Graph,
    to: &Graph,
    cx: &Context,
) -> Result<Option<BTreeMap<Vertex, Vertex>>> {
    if from.edges().len() != to.edges().len() {
        return Ok(None);
    }
    let (from, to) = (canonical_form(from, cx)?, canonical_form(to, cx)?);
    let back: BTreeMap<_, _> = to.relabelling.iter().map(|(&old, &new)| (new, old)).collect();
    Ok((from.graph == to.graph)
        .then(|| from.relabelling.iter().map(|(&old, new)| (old, back[new])).collect()))
}

/// The order of the automorphism group, and its orbits on the edges.
pub(crate) fn symmetries(graph: &Graph, cx: &Context) -> Result<Symmetries> {
    let indexed = Indexed::new(graph);
    let search = Search::run(&indexed, cx)?;
    let mut orbits = UnionFind::new(indexed.edges.len());
    for generator in &search.generators {
        for (i, ends) in indexed.edges.iter().enumerate() {
            let image = indexed.edge(ends.map(|v| generator[v]));
            orbits.union(i, image.and_then(|edge| graph.position(edge)).unwrap_or(i));
        }
    }
    let mut by_root = BTreeMap::<_, Vec<_>>::new();
    for (root, &edge) in orbits.into_labeling().into_iter().zip(graph.edges()) {
        by_root.entry(root).or_default().push(edge);
    }
    let mut edge_orbits: Vec<_> = by_root.into_values().collect();
    edge_orbits.sort_unstable();
    Ok(Symmetries { order: search.order, edge_orbits })
}

/// An ordered partition: the colour of a vertex is the number of vertices in earlier cells.
type Colours = Vec<usize>;

/// A partition into single vertices, which is a labelling.
#[derive(Clone, Default)]
struct Leaf {
    /// The vertices that were singled out to get here.
    path: Vec<usize>,
    colours: Colours,
    /// The graph under this labelling.
    edges: Vec<[usize; 2]>,
}

struct Search<'a> {
    graph: &'a Indexed,
    cx: &'a Context<'a>,
    path: Vec<usize>,
    /// The first leaf, and after it the least one if that is another.
    leaves: Vec<Leaf>,
    generators: Vec<Vec<usize>>,
    order: UBig,
    work: usize,
}

impl<'a> Search<'a> {
    fn run(graph: &'a Indexed, cx: &'a Context) -> Result<Self> {
        let n = graph.order();
        limit_order("graph", n, "symmetries are found", MAX_SYMMETRY_VERTICES)?;
        let (path, leaves, generators) = Default::default();
        let mut search = Self { graph, cx, path, leaves, generators, order: UBig::ONE, work: 0 };
        search.explore(vec![0; n])?;
        Ok(search)
    }

    /// Searches below a partition, and returns the depth at which the search goes on.
    fn explore(&mut self, mut colours: Colours) -> Result<usize> {
        let cell = self.refine(&mut colours)?;
        let Some(&first) = cell.first() else { return Ok(self.reach_leaf(colours)) };
        let (depth, on_first_path) = (self.path.len(), self.leaves.is_empty());
        let mut orbits = UnionFind::new(colours.len());
        let mut seen_generators = 0;
        for (i, &vertex) in cell.iter().enumerate() {
            if cell[..i].iter().any(|&earlier| orbits.equiv(earlier, vertex)) {
                continue;
            }
            let mut child = colours.clone();
            cell.iter().filter(|&&other| other != vertex).for_each(|&other| child[other] += 1);
            self.path.push(vertex);
            let resume = self.explore(child)?;
            self.path.pop();
            if resume < depth {
                return Ok(resume);
            }
            for generator in &self.generators[seen_generators..] {
                self.work += depth + cell.len();
                if self.path.iter().all(|&v| generator[v] == v) {
                    cell.iter().for_each(|&v| _ = orbits.union(v, generator[v]));
                }
            }
            seen_generators = self.generators.len();
        }
        if on_first_path {
            // The index of one stabiliser in the last is the length of an orbit.
            self.order *= cell.iter().filter(|&&v| orbits.equiv(first, v)).count();
        }
        Ok(depth)
    }

    fn reach_leaf(&mut self, colours: Colours) -> usize {
        let ends = self.graph.edges.iter().map(|ends| ends.map(|v| colours[v]));
        let mut edges: Vec<_> = ends.map(|[u, v]| [u.min(v), u.max(v)]).collect();
        edges.sort_unstable();
        self.work += 4 * edges.len();
        if let Some(twin) = self.leaves.iter().find(|leaf| leaf.edges == edges) {
            let mut vertex_of = vec![0; colours.len()];
            colours.iter().enumerate().for_each(|(v, &colour)| vertex_of[colour] = v);
            self.generators.push(twin.colours.iter().map(|&colour| vertex_of[colour]).collect());
            // From where the two paths part, this branch is the image of one already searched.
            return twin.path.iter().zip(&self.path).take_while(|(a, b)| a == b).count();
        }
        if self.leaves.last().is_none_or(|least| edges < least.edges) {
            self.leaves.truncate(1);
            self.leaves.push(Leaf { path: self.path.clone(), colours, edges });
        }
        self.path.len()
    }

    /// Splits cells by their neighbours' colours until none splits. Returns the first cell of
    /// several vertices, or nothing.
    fn refine(&mut self, colours: &mut Colours) -> Result<Vec<usize>> {
        let mut keys: Vec<_> = (0..colours.len()).map(|v| (colours[v], 0, v)).collect();
        let mut around = vec![0u64; colours.len()];
        let mut split = true;
        while split {
            self.work += colours.len() + self.graph.edges.len();
            if self.work > MAX_WORK {
                return Err(Cause::Work.fault("the search for symmetries is too long"));
            }
            if self.work > LITTLE_WORK {
                self.cx.checkpoint()?;
            }
            // A collision of these sums leaves a cell unsplit, which costs time and nothing else.
            around.fill(0);
            for &[u, v] in &self.graph.edges {
                around[u] = around[u].wrapping_add(scramble(colours[v]));
                around[v] = around[v].wrapping_add(scramble(colours[u]));
            }
            keys.iter_mut().for_each(|key| *key = (colours[key.2], around[key.2], key.2));
            keys.sort();
            split = false;
            let mut colour = 0;
            for cell in keys.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
                split |= cell[0].0 != colour;
                cell.iter().for_each(|key| colours[key.2] = colour);
                colour += cell.len();
            }
        }
        let cell = keys.chunk_by(|a, b| a.0 == b.0).find(|cell| cell.len() > 1);
        Ok(cell.unwrap_or_default().iter().map(|key| key.2).collect())
    }
}

/// Spreads colours over the words, so that different multisets seldom have one sum.
fn scramble(colour: usize) -> u64 {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let spread = (colour as u64 + 1).wrapping_mul(GOLDEN);
    (spread ^ spread >> 29).wrapping_mul(GOLDEN)
}
