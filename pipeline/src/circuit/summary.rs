//! A circuit polynomial in brief, in our figures or in those of the checker.

use std::fmt;

use eliminant_certificates::Certificate;
use eliminant_check::{Claim, Limit, Mode, Refusal, check_within};
use itertools::Itertools;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::cayley::names;
use crate::algebra::stored::Sealed;
use crate::base::{Cause, Context, Fault, Result};
use crate::rigidity::Graph;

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

impl Summary {
    pub(super) fn of(circuit: &Graph, sealed: &Sealed) -> Self {
        Self {
            circuit: circuit.clone(),
            terms: sealed.polynomial.term_count(),
            degree: sealed.degree,
            edge_degrees: sealed.degrees.clone(),
            digest: sealed.digest.to_string(),
        }
    }

    /// The name of each variable, with the degree in it.
    pub(crate) fn degrees(&self) -> impl Iterator<Item = (String, &u32)> {
        names(&self.circuit).into_iter().zip(&self.edge_degrees)
    }
}

/// The circuit's polynomial in the checker's own figures, or why the certificate proves nothing of
/// it. A limit of the checker is a fault. The check is exact, and cannot be interrupted.
pub(crate) fn check(
    certificate: &Certificate,
    circuit: &Graph,
    cx: &Context,
) -> Result<Result<Summary, String>> {
    cx.checkpoint()?;
    let verdict = check_within(certificate, Mode::Exact, cx.max_memory());
    cx.checkpoint()?;
    let edges = circuit.edges().iter().map(|edge| edge.ends());
    match verdict.map(|verified| verified.claim) {
        Ok(Claim::Circuit(root)) if edges.eq(root.circuit.iter().copied()) => Ok(Ok(Summary {
            circuit: circuit.clone(),
            terms: root.terms,
            // The checker's limit is far lower.
            degree: root.degree as u32,
            edge_degrees: root.edge_degrees,
            digest: root.digest,
        })),
        Ok(_) => Ok(Err("it is of another circuit".into())),
        Err(Refusal::Limit(limit)) => Err(past(limit)),
        Err(flaw) => Ok(Err(flaw.to_string())),
    }
}

/// In words of our own where the checker's end in advice for its command line.
pub(super) fn past(limit: Limit) -> Fault {
    match limit {
        Limit::Memory { needed, limit } => Cause::Memory.fault(format!(
            "an expansion needs at least {needed} bytes, past the limit of {limit}"
        )),
        Limit::Work { needed, limit } => Cause::Work.fault(format!(
            "the check needs at least {needed} operations, past the limit of {limit} for a \
             certificate of this size"
        )),
        Limit::Monomials => {
            Cause::Size.fault("an identity has more than 2^128 possible monomials to expand")
        }
        other => Cause::Size.fault(other.to_string()),
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let degrees = self.degrees().map(|(name, degree)| format!("{name}: {degree}")).join(", ");
        writeln!(f, "circuit       {}", self.circuit)?;
        writeln!(f, "terms         {}", self.terms)?;
        writeln!(f, "degree        {}", self.degree)?;
        writeln!(f, "edge degrees  {degrees}")?;
        write!(f, "digest        {}", self.digest)
    }
}

impl Serialize for Summary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("circuit", &self.circuit)?;
        object.serialize_entry("terms", &self.terms)?;
        object.serialize_entry("degree", &self.degree)?;
        object.serialize_entry("edge_degrees", &Pairs(self.degrees().collect()))?;
        object.serialize_entry("digest", &self.digest)?;
        object.end()
    }
}

/// Keys with their values, which serialise as an object in this order.
pub(super) struct Pairs<K, V>(pub Vec<(K, V)>);

impl<K: Serialize, V: Serialize> Serialize for Pairs<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}
