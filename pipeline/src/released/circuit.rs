//! The released items of `circuit`.

use eliminant_certificates::circuit::Certificate;

#[cfg(doc)]
use super::Error;
use super::algebra::Cas;
use super::{Result, bounded, unbounded};
use crate::algebra::{Flint, Integer, Poly, Rational};
use crate::base::Context;
use crate::circuit::{
    self, Compute, Computed, Decompose, Estimate, Examine, Info, Membership, Method,
    RankedDecomposition, Specialized, Verdict, Verify,
};
use crate::rigidity::matroid::require_circuit;
#[cfg(doc)]
use crate::rigidity::{self, MAX_COUNTED_VERTICES};
use crate::rigidity::{Edge, Graph, Tree};

/// The choices of [`compute`]. Start from `Options::default()`.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Options<'a> {
    /// How each resultant is computed.
    pub method: Method,
    /// The tree to follow, instead of the one from [`plan`].
    pub tree: Option<&'a Tree>,
    /// The computer algebra system.
    pub cas: &'a dyn Cas,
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

impl<'a> Options<'a> {
    pub(super) fn context(&self) -> Context<'a> {
        bounded(self.max_memory).with_cas(self.cas.cas_name()).with_progress(self.progress)
    }
}

/// Computes the circuit polynomial of a rigidity circuit, and the certificate for it.
///
/// A graph that is no circuit gives [`Error::Input`], and one whose polynomial would not fit in
/// memory gives [`Error::Limit`], before any work is done.
pub fn compute(circuit: &Graph, options: &Options) -> Result<Computed> {
    Ok(options.context().run(Compute { circuit, method: options.method, tree: options.tree })?)
}

/// As [`Decompose`].
///
/// # Errors
/// As for [`rigidity::decompositions`].
pub fn ranked_decompositions(circuit: &Graph) -> Result<Vec<RankedDecomposition>> {
    Ok(unbounded().run(Decompose::new(circuit))?.decompositions)
}

/// The exact total degree of a circuit's polynomial. Nothing in it is random or numerical.
///
/// ```
/// # use eliminant::{circuit, io};
/// assert_eq!(circuit::total_degree(&io::read_graph("k33+1")?)?, 18);
/// # Ok::<(), eliminant::Error>(())
/// ```
///
/// # Errors
/// [`Error::Input`] if the graph is not a circuit; [`Error::Limit`] past [`MAX_COUNTED_VERTICES`]
/// or [`circuit::MAX_DEGREE_PIECE_VERTICES`], or if the degree is past 64 bits.
pub fn total_degree(circuit: &Graph) -> Result<u64> {
    Ok(circuit::degree::exact_degree(circuit, &unbounded())?)
}

/// Estimates the terms of a circuit's polynomial, and the memory that computing it takes.
///
/// ```
/// # use eliminant::{circuit, io};
/// let estimate = circuit::estimate(&io::read_graph("w5")?)?;
/// assert!(1e5 < estimate.terms && estimate.terms < 1e6);
/// # Ok::<(), eliminant::Error>(())
/// ```
///
/// # Errors
/// [`Error::Input`] if the graph is not a circuit.
pub fn estimate(circuit: &Graph) -> Result<Estimate> {
    Ok(Estimate::of(circuit, &unbounded())?)
}

/// Accepts a circuit whose polynomial is expected to fit in so many bytes.
///
/// Where it fits with room to spare, this is much quicker than [`estimate`].
///
/// # Errors
/// [`Error::Limit`], with the estimate, if it does not; [`Error::Input`] for any other graph.
pub fn require_memory(circuit: &Graph, max_memory: u64) -> Result<()> {
    Ok(circuit::estimate::require_memory(circuit, &bounded(max_memory))?)
}

/// As [`Examine`].
///
/// # Errors
/// Only [`Error::Internal`].
pub fn info(graph: &Graph) -> Result<Info> {
    Ok(unbounded().run(Examine::new(graph))?)
}

/// Substitutes the cofactors of each resultant through the tree. Nothing is checked: a false
/// certificate gives a false identity. One that is not small gives [`Error::Limit`].
pub fn membership(certificate: &Certificate, cas: &dyn Cas) -> Result<Membership> {
    Ok(circuit::membership::expand(certificate, &unbounded().with_cas(cas.cas_name()))?)
}

/// As [`circuit::PlanTree`].
pub fn plan(circuit: &Graph) -> Result<Tree> {
    Ok(circuit::planner::plan(circuit, &unbounded())?)
}

/// The polynomial of a circuit with these squared lengths put in, up to a constant, as
/// [`Specialize`](circuit::Specialize) finds it.
///
/// # Errors
/// [`Error::Input`] if the graph is not a circuit, or an edge is not in it or has two values;
/// [`Error::Limit`] if the work or the memory that the degrees predict is too much.
pub fn specialize(
    circuit: &Graph,
    values: &[(Edge, Rational)],
    options: &Options,
) -> Result<Specialized> {
    let Options { method, tree, .. } = *options;
    Ok(options.context().run(circuit::Specialize { circuit, set: values, method, tree })?)
}

/// The choices of [`verify`]. Start from `VerifyOptions::default()`.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct VerifyOptions<'a> {
    /// The circuit that the polynomial is said to belong to. By default it is the support.
    pub circuit: Option<&'a Graph>,
    /// What the polynomial is to be divided by, so that coefficients are reported as their author
    /// wrote them.
    pub denominator: Option<&'a Integer>,
    /// How the circuit polynomial is computed, and within what memory. Its `tree` is not used.
    pub compute: Options<'a>,
}

/// As [`Verify`], for a polynomial in the squared lengths of the edges of `graph`.
///
/// # Errors
/// [`Error::Input`] if the claimed circuit is none, if the denominator is 0, or if the polynomial
/// does not have one variable per edge; [`Error::Limit`] if the question stays undecided.
pub fn verify(graph: &Graph, poly: Poly, options: &VerifyOptions) -> Result<Verdict> {
    options.circuit.map(|circuit| require_circuit(circuit, &unbounded())).transpose()?;
    let mut job = Verify::new(graph, poly, options.denominator.cloned().unwrap_or(Integer::ONE));
    (job.circuit, job.method) = (options.circuit, options.compute.method);
    Ok(options.compute.context().run(job)?)
}
