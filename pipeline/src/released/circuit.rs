//! The released items of `circuit`.

use eliminant_certificates::circuit::Certificate;

#[cfg(doc)]
use super::Error;
use super::algebra::Cas;
use super::{Result, bounded, unbounded};
use crate::algebra::{Flint, Poly, Rational};
use crate::base::Context;
use crate::circuit::{
    self, Compute, Computed, Estimate, Info, Membership, Method, RankedDecomposition, Specialized,
    Verdict, VerifyOptions,
};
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
    pub(crate) fn context(&self) -> Context<'a> {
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

/// Every way to write a circuit as the combinatorial resultant of two circuits, least degree first.
///
/// All degrees are exact for a circuit of up to 10 vertices.
///
/// # Errors
/// As for [`rigidity::decompositions`].
pub fn ranked_decompositions(circuit: &Graph) -> Result<Vec<RankedDecomposition>> {
    Ok(circuit::decompositions::ranked_decompositions(circuit)?)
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
/// or [`MAX_DEGREE_PIECE_VERTICES`], or if the degree is past 64 bits.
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

/// What can be said of any graph within seconds. What cannot is left out, with the reason.
///
/// ```
/// # use eliminant::{circuit, io};
/// let wheel = circuit::info(&io::read_graph("w4")?)?;
/// assert_eq!(wheel.circuit.map(|circuit| circuit.degree), Some(Ok(8)));
/// let square = circuit::info(&io::read_graph("12 23 34 14")?)?;
/// assert_eq!(square.degrees_of_freedom, 1);
/// # Ok::<(), eliminant::Error>(())
/// ```
///
/// # Errors
/// Only [`Error::Internal`].
pub fn info(graph: &Graph) -> Result<Info> {
    Ok(circuit::info::info(graph)?)
}

/// Substitutes the cofactors of each resultant through the tree. Nothing is checked: a false
/// certificate gives a false identity. One that is not small gives [`Error::Limit`].
pub fn membership(certificate: &Certificate, cas: &dyn Cas) -> Result<Membership> {
    Ok(circuit::membership::expand(certificate, &unbounded().with_cas(cas.cas_name()))?)
}

/// The tree that [`compute`] follows for a circuit.
///
/// It is the best [`k4_tree`], unless that ends in a resultant of two large polynomials and the
/// search finds a chain of other minors that is predicted cheaper.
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

/// Judges whether a polynomial in the squared lengths of the edges of `graph` is a non-zero
/// constant times a circuit polynomial.
///
/// ```
/// use eliminant::algebra::Poly;
/// use eliminant::circuit::{Verdict, VerifyOptions, verify};
///
/// let k4 = eliminant::io::read_graph("k4")?;
/// let product = Poly::from_terms(6, [(1.into(), [1; 6])]);
/// let verdict = verify(&k4, product, &VerifyOptions::default())?;
/// assert!(matches!(verdict, Verdict::Rejected(_)));
/// # Ok::<(), eliminant::Error>(())
/// ```
///
/// # Errors
/// [`Error::Input`] if the claimed circuit is none, if the denominator is 0, or if the polynomial
/// does not have one variable per edge; [`Error::Limit`] if the question stays undecided.
pub fn verify(graph: &Graph, poly: Poly, options: &VerifyOptions) -> Result<Verdict> {
    Ok(circuit::verify::verify(graph, poly, options)?)
}
