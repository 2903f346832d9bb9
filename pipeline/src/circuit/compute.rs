//! From a circuit to its polynomial and the certificate.

use std::fmt;

use eliminant_certificates::Certificate;
use eliminant_certificates::circuit::{self as format, Leaf};
use serde::Serialize;

use super::Summary;
use super::cayley::determinant;
use super::estimate::require_memory;
use super::planner::plan;
use super::step::{Kept, Method, Step, keep};
use crate::algebra::Poly;
use crate::algebra::stored::store_integer;
use crate::base::{Cause, Context, Job, Place, Result, Setting};
use crate::rigidity::{CayleyIndex, Graph, Minor, Origin, Tree};

/// Computes the polynomial of a rigidity circuit, and the certificate for it.
///
/// A graph that is no circuit, and one whose polynomial would not fit in the memory, is refused
/// before any work is done.
///
/// ```
/// use eliminant::base::Context;
/// use eliminant::circuit::Compute;
///
/// let wheel = eliminant::rigidity::read_graph("12 14 15 23 25 34 35 45")?;
/// let computed = Context::default().run(Compute::new(&wheel))?;
/// assert_eq!((computed.summary.terms, computed.summary.degree), (843, 8));
/// # Ok::<(), eliminant::base::Fault>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Compute<'a> {
    /// The circuit.
    pub circuit: &'a Graph,
    /// How each resultant is computed.
    pub method: Method,
    /// The tree to follow, instead of one that is chosen.
    pub tree: Option<&'a Tree>,
}

impl<'a> Compute<'a> {
    /// By the default method and tree.
    pub fn new(circuit: &'a Graph) -> Self {
        Self { circuit, method: Method::default(), tree: None }
    }
}

impl Job for Compute<'_> {
    type Output = Computed;

    fn work(self, cx: &Context) -> Result<Computed> {
        let Self { circuit, method, tree } = self;
        require_memory(circuit, cx)?;
        match tree {
            Some(tree) if tree.root().graph != *circuit => {
                let root = &tree.root().graph;
                let why = format!("the root of the tree is {root}, not the circuit {circuit}");
                Err(Cause::Invalid.fault(why).about(Place::Setting(Setting::Tree)))
            }
            Some(tree) => follow(tree, method, cx),
            None => follow(&plan(circuit, cx)?, method, cx),
        }
    }
}

/// What [`Compute`] found. Nothing in it is proved until a checker has accepted the certificate.
/// It displays and serialises as its summary.
#[derive(Clone, Debug, Serialize)]
#[serde(transparent)]
#[non_exhaustive]
pub struct Computed {
    /// The polynomial in brief.
    pub summary: Summary,
    /// The polynomial in full, with the proof.
    #[serde(skip)]
    pub certificate: Certificate,
}

/// Eliminates along a tree whose root is a circuit that is expected to fit in the memory.
pub(crate) fn follow(tree: &Tree, method: Method, cx: &Context) -> Result<Computed> {
    let circuit = &tree.root().graph;
    let mut steps = Vec::new();
    let mut polynomials: Vec<Poly> = Vec::new();
    for (index, node) in tree.nodes().iter().enumerate() {
        cx.checkpoint()?;
        let (step, kept) = match node.origin {
            Origin::Leaf(minor) => leaf(&minor, &node.graph, index + 1 == tree.nodes().len(), cx)?,
            Origin::Resultant { left, right, edge } => {
                let operands = [left, right].map(|node| (node, &polynomials[node]));
                let (step, kept) = Step::new(tree, index, operands, edge, cx)?.run(method)?;
                (format::Step::Resultant(Box::new(step)), kept)
            }
        };
        steps.push(step);
        match kept {
            Kept::Inner(poly) => polynomials.push(poly),
            Kept::Root(summary, irreducibility) => {
                let circuit = circuit.edges().iter().map(|edge| edge.ends()).collect();
                let certificate =
                    Certificate::Circuit(format::Certificate { circuit, steps, irreducibility });
                return Ok(Computed { summary, certificate });
            }
        }
    }
    Err(Cause::Internal.fault("the tree has no root"))
}

fn leaf(minor: &Minor, graph: &Graph, is_root: bool, cx: &Context) -> Result<(format::Step, Kept)> {
    let (constant, poly) = determinant(&minor.rows(), &minor.columns(), graph).into_primitive();
    let label = |index| match index {
        CayleyIndex::Border => None,
        CayleyIndex::Vertex(vertex) => Some(vertex),
    };
    let [rows, columns] = [minor.rows(), minor.columns()].map(|side| side.map(label).to_vec());
    let (polynomial, kept) = keep(poly, graph, is_root, None, cx)?;
    let leaf = Leaf { rows, columns, constant: store_integer(&constant), polynomial };
    Ok((format::Step::Leaf(leaf), kept))
}

impl fmt::Display for Computed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.summary.fmt(f)
    }
}
