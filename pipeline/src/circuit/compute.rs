//! From a circuit to its polynomial and the certificate.

use std::fmt;

use eliminant_certificates::Certificate;
use serde::Serialize;

use super::Summary;
use super::estimate::require_memory;
use super::formula::{Outlook, outlook};
use super::planner::plan;
use super::step::Method;
use super::traversal::traverse;
use crate::base::{Cause, Context, Fault, Job, Place, Result, Setting, message};
use crate::rigidity::{Graph, Tree};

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
        require_memory(circuit, cx).map_err(|fault| match fault.cause() {
            Cause::Memory => with_formula(fault, circuit, cx),
            _ => fault,
        })?;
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
    let (summary, certificate) = traverse(tree, method, cx)?;
    Ok(Computed { summary, certificate: Certificate::Circuit(certificate) })
}

/// Adds to a refusal what a formula can do for the circuit.
fn with_formula(refusal: Fault, circuit: &Graph, cx: &Context) -> Fault {
    let advice = match outlook(circuit, cx) {
        Ok(Outlook::OneRoot) => message![
            "One iterated resultant has its degree: ",
            Setting::Formula,
            " sets out to prove that formula without expanding it, and `eliminant expand` \
             streams the terms, where they are within its reach."
        ],
        Ok(Outlook::SeveralRoots) => message![
            "No single resultant was found to give it, but ",
            Setting::Formula,
            " may find it, unexpanded, as the common divisor of several."
        ],
        _ => return refusal,
    };
    refusal.reword(|why| message![why, "\n", advice])
}

impl fmt::Display for Computed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.summary.fmt(f)
    }
}
