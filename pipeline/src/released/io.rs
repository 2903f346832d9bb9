//! The readers and writers of all jobs, at their released paths and with the released [`Error`].

use std::ffi::OsStr;
use std::io::{self, Write};
use std::path::Path;

use eliminant_certificates::{Certificate, Polynomial};

use super::algebra::Cas;
use super::{Error, Result, bounded};
pub use crate::algebra::export::{CertifiedPolynomial, Format};
use crate::algebra::{self, Rational, RationalPoly, System};
pub use crate::base::atomic::{AtomicFile, defer_signals_during_commits};
pub use crate::base::memory::available_memory;
use crate::base::{self, Text};
use crate::circuit;
pub use crate::circuit::{EdgePolynomial, export_membership};
pub use crate::localize::Placements;
use crate::localize::{self, Anchor, Framework};
use crate::rigidity::{self, Graph, Tree};
pub use crate::rigidity::{to_graph6, tree_to_dot, tree_to_json, tree_to_text};
use crate::solver::{self, Solver};
pub use crate::solver::{Instance, Instances, Language, Solved};

/// Pictures of graphs, resultant trees and the residuals of solvers.
pub mod svg {
    pub use crate::rigidity::{Layout, draw_graph, draw_tree};
    pub use crate::solver::draw_histogram;
}

/// Users' bytes as text.
pub mod text {
    pub use crate::base::text::{MAX_BYTES, Text};
}

/// As [`base::read_certificate`].
pub fn read_certificate(path: impl AsRef<Path>, max_memory: u64) -> Result<Certificate> {
    Ok(base::read_certificate(path, &bounded(max_memory))?)
}

/// As [`base::parse_rational`].
pub fn parse_rational(text: &str) -> Result<Rational> {
    Ok(base::parse_rational(text)?)
}

/// As [`base::parse_size`].
pub fn parse_size(size: &str) -> Result<u64> {
    Ok(base::parse_size(size)?)
}

/// As [`rigidity::read_graph`].
pub fn read_graph(argument: impl AsRef<OsStr>) -> Result<Graph> {
    Ok(rigidity::read_graph(argument)?)
}

/// As [`rigidity::parse_graph`].
pub fn parse_graph(text: &Text) -> Result<Graph> {
    Ok(rigidity::parse_graph(text)?)
}

/// As [`rigidity::read_tree`].
pub fn read_tree(path: impl AsRef<Path>) -> Result<Tree> {
    Ok(rigidity::read_tree(path)?)
}

/// As [`rigidity::parse_tree`].
pub fn parse_tree(text: &Text) -> Result<Tree> {
    Ok(rigidity::parse_tree(text)?)
}

/// As [`algebra::read_system`].
pub fn read_system(path: impl AsRef<Path>) -> Result<System> {
    Ok(algebra::read_system(path)?)
}

/// As [`algebra::parse_system`].
pub fn parse_system(text: &str) -> Result<System> {
    Ok(algebra::parse_system(text)?)
}

/// As [`algebra::read_expressions`].
pub fn read_expressions(
    arguments: &[&str],
    variable: &str,
    cas: &dyn Cas,
    max_memory: u64,
) -> Result<Vec<RationalPoly>> {
    Ok(algebra::read_expressions(
        arguments,
        variable,
        &bounded(max_memory).with_cas(cas.cas_name()),
    )?)
}

/// The polynomial of a circuit's certificate. [`CertifiedPolynomial`] takes every kind.
pub fn certified_polynomial(certificate: &Certificate) -> Result<&Polynomial> {
    Ok(algebra::export::certified_polynomial(certificate)?)
}

/// Refuses a polynomial unless its variables have distinct names that are an ASCII letter and then
/// letters, digits and underscores. Any other name might be read as code in a script.
pub fn require_plain_names(polynomial: &Polynomial) -> Result<()> {
    Ok(algebra::export::require_plain_names(polynomial)?)
}

/// As [`circuit::read_polynomial`].
pub fn read_polynomial(path: impl AsRef<Path>, max_memory: u64) -> Result<EdgePolynomial> {
    Ok(circuit::read_polynomial(path, &bounded(max_memory))?)
}

/// As [`localize::read_lengths`].
pub fn read_lengths(path: impl AsRef<Path>, squared: bool) -> Result<Framework> {
    Ok(localize::read_lengths(path, squared)?)
}

/// As [`localize::parse_lengths`].
pub fn parse_lengths(text: &Text, squared: bool, tolerance: Option<f64>) -> Result<Framework> {
    Ok(localize::parse_lengths(text, squared, tolerance)?)
}

/// As [`localize::read_anchors`].
pub fn read_anchors(argument: impl AsRef<Path>, framework: &Framework) -> Result<Vec<Anchor>> {
    Ok(localize::read_anchors(argument, framework)?)
}

/// Runs [`solver::Emit`].
pub fn emit_solver(solver: &Solver, language: Language, name: &str) -> Result<String> {
    Ok(super::unbounded().run(solver::Emit { solver, lang: language, name: name.into() })?.source)
}

/// As [`Instances::read`].
pub fn read_instances(path: impl AsRef<Path>, parameters: &[String]) -> Result<Instances> {
    Ok(Instances::read(path, parameters, &super::unbounded())?)
}

/// As [`solver::read_solver`].
pub fn read_solver(path: impl AsRef<Path>, max_memory: u64) -> Result<Solver> {
    Ok(solver::read_solver(path, &super::bounded(max_memory))?)
}

/// Writes a polynomial, a few blocks at a time. One that [`require_plain_names`] refuses gives
/// [`io::ErrorKind::InvalidInput`] before anything is written.
pub fn export(polynomial: &Polynomial, format: Format, out: &mut dyn Write) -> io::Result<()> {
    let refusal = |why: Error| io::Error::new(io::ErrorKind::InvalidInput, why);
    require_plain_names(polynomial).map_err(refusal)?;
    algebra::export::export(polynomial, format, out)
}
