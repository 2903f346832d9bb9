//! From a circuit to its polynomial and the certificate.

use std::fmt;

use eliminant_certificates::Certificate;
use eliminant_certificates::circuit::{self as format, Leaf};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::cayley::{determinant, names};
use super::estimate::require_memory;
use super::planner::plan;
use super::step::{Kept, Step, seal_root};
use crate::algebra::line::MODULUS;
use crate::algebra::stored::{store, store_integer};
use crate::algebra::{Flint, Poly};
use crate::base::{Cause, Result, unstorable};
use crate::rigidity::{CayleyIndex, Graph, Minor, Origin, Tree};

/// How each resultant is computed. The polynomial is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Our own kernels, with no factoring where a witness makes it needless.
    #[default]
    Tuned,
    /// Algorithm 2 of Malić and Streinu on the CAS alone.
    Cas,
}

/// The choices of [`compute`]. Start from `Options::default()`.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Options<'a> {
    /// How each resultant is computed.
    pub method: Method,
    /// The tree to follow, instead of the one from [`plan`].
    pub tree: Option<&'a Tree>,
    /// The computer algebra system.
    pub cas: &'a dyn crate::algebra::Cas,
    /// The bytes that the computation may use: 8 GiB, unless it is set.
    pub max_memory: u64,
    /// Hears the stage, how much of it is done and of how much (0 if that is not known).
    pub progress: &'a (dyn Fn(&str, u64, u64) + Sync),
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self {
            method: Method::Tuned,
            tree: None,
            cas: &Flint,
            max_memory: 8 << 30,
            progress: &|_, _, _| {},
        }
    }
}

/// A circuit polynomial in brief. It displays as the command prints it, and serialises as `--json` does.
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

/// What [`compute`] found. Nothing in it is proved until a checker has accepted the certificate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Computed {
    /// The polynomial in brief.
    pub summary: Summary,
    /// The polynomial in full, with the proof.
    pub certificate: Certificate,
}

/// Computes the circuit polynomial of a rigidity circuit, and the certificate for it.
pub(crate) fn compute(circuit: &Graph, options: &Options) -> Result<Computed> {
    let tree = choose_tree(circuit, options)?;
    let mut steps = Vec::new();
    let mut polynomials: Vec<Poly> = Vec::new();
    for (index, node) in tree.nodes().iter().enumerate() {
        let (step, kept) = match node.origin {
            Origin::Leaf(minor) => leaf(&minor, &node.graph, index + 1 == tree.nodes().len())?,
            Origin::Resultant { left, right, edge } => {
                let operands = [left, right].map(|node| (node, &polynomials[node]));
                let (step, kept) = Step::new(&tree, index, operands, edge, options)?.run()?;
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

/// The tree, once the circuit polynomial is known to fit.
fn choose_tree(circuit: &Graph, options: &Options) -> Result<Tree> {
    require_memory(circuit, options.max_memory)?;
    match options.tree {
        Some(tree) if tree.root().graph != *circuit => Err(Cause::Invalid.fault(format!(
            "the root of the tree is {}, not the circuit {circuit}",
            tree.root().graph
        ))),
        Some(tree) => Ok(tree.clone()),
        None => plan(circuit),
    }
}

fn leaf(minor: &Minor, graph: &Graph, is_root: bool) -> Result<(format::Step, Kept)> {
    let (constant, poly) = determinant(&minor.rows(), &minor.columns(), graph).into_primitive();
    let indices = |indices: [CayleyIndex; 5]| {
        let label = |index| match index {
            CayleyIndex::Border => None,
            CayleyIndex::Vertex(vertex) => Some(vertex),
        };
        indices.map(label).to_vec()
    };
    let (polynomial, kept) = if is_root {
        seal_root(&poly, graph, None)?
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
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        struct ByVariable<'a>(&'a Summary);
        impl Serialize for ByVariable<'_> {
            fn serialize<S: Serializer>(
                &self,
                serializer: S,
            ) -> std::result::Result<S::Ok, S::Error> {
                serializer.collect_map(names(&self.0.circuit).into_iter().zip(&self.0.edge_degrees))
            }
        }
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry(
            "circuit",
            &self.circuit.edges().iter().map(|edge| edge.ends()).collect::<Vec<_>>(),
        )?;
        object.serialize_entry("terms", &self.terms)?;
        object.serialize_entry("degree", &self.degree)?;
        object.serialize_entry("edge_degrees", &ByVariable(self))?;
        object.serialize_entry("digest", &self.digest)?;
        object.end()
    }
}
