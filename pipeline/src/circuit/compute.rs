//! From a circuit to its polynomial and the certificate.

use std::fmt;

use eliminant_certificates::Certificate;
use eliminant_certificates::circuit::{self as format, Leaf};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::cayley::{ByVariable, determinant, names};
use super::estimate::require_memory;
use super::planner::plan;
use super::step::{Kept, Method, Step, seal_root};
use crate::algebra::Poly;
use crate::algebra::kernel::line::MODULUS;
use crate::algebra::stored::{store, store_integer};
use crate::base::{Cause, Context, Job, Place, Result, Setting, unstorable};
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

/// A circuit polynomial in brief. It displays and serialises as the command prints it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The circuit.
    pub circuit: Graph,
    /// The number of terms.
    pub terms: u64,
    /// The total degree.
    pub degree: u32,
    /// The degree in each edge, in order.
    pub edge_degrees: Vec<u32>,
    /// The BLAKE3 hash of the `terms` text, in lower-case hex.
    pub digest: String,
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
        let terms = step.polynomial().term_count();
        steps.push(step);
        match kept {
            Kept::Inner(poly) => polynomials.push(poly),
            Kept::Root { degree, degrees, digest, line } => {
                let widen =
                    |coordinates: Vec<u32>| coordinates.into_iter().map(u64::from).collect();
                let certificate = Certificate::Circuit(format::Certificate {
                    circuit: circuit.edges().iter().map(|edge| edge.ends()).collect(),
                    steps,
                    irreducibility: format::Line {
                        modulus: MODULUS.into(),
                        point: widen(line.point),
                        direction: widen(line.direction),
                    },
                });
                let summary = Summary {
                    circuit: circuit.clone(),
                    terms,
                    degree,
                    edge_degrees: degrees,
                    digest: digest.to_string(),
                };
                return Ok(Computed { summary, certificate });
            }
        }
    }
    Err(Cause::Internal.fault("the tree has no root"))
}

fn leaf(minor: &Minor, graph: &Graph, is_root: bool, cx: &Context) -> Result<(format::Step, Kept)> {
    let (constant, poly) = determinant(&minor.rows(), &minor.columns(), graph).into_primitive();
    let indices = |indices: [CayleyIndex; 5]| {
        let label = |index| match index {
            CayleyIndex::Border => None,
            CayleyIndex::Vertex(vertex) => Some(vertex),
        };
        indices.map(label).to_vec()
    };
    let (polynomial, kept) = if is_root {
        seal_root(&poly, graph, None, cx)?
    } else {
        (store(&poly, &names(graph)).map_err(unstorable)?, Kept::Inner(poly))
    };
    let leaf = Leaf {
        rows: indices(minor.rows()),
        columns: indices(minor.columns()),
        constant: store_integer(&constant),
        polynomial,
    };
    Ok((format::Step::Leaf(leaf), kept))
}

impl fmt::Display for Computed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.summary.fmt(f)
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let degrees = self.circuit.edges().iter().zip(&self.edge_degrees);
        let degrees: Vec<_> =
            degrees.map(|(edge, degree)| format!("{}: {degree}", edge.variable())).collect();
        writeln!(f, "circuit       {}", self.circuit)?;
        writeln!(f, "terms         {}", self.terms)?;
        writeln!(f, "degree        {}", self.degree)?;
        writeln!(f, "edge degrees  {}", degrees.join(", "))?;
        write!(f, "digest        {}", self.digest)
    }
}

impl Serialize for Summary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("circuit", &self.circuit)?;
        object.serialize_entry("terms", &self.terms)?;
        object.serialize_entry("degree", &self.degree)?;
        object.serialize_entry("edge_degrees", &ByVariable(&self.circuit, &self.edge_degrees))?;
        object.serialize_entry("digest", &self.digest)?;
        object.end()
    }
}
