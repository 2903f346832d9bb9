//! The certificate that an iterated resultant is a constant multiple of a circuit polynomial.

use serde::{Deserialize, Serialize};

use crate::circuit::{Edge, Line, Step};
use crate::wire::list;

/// A resultant tree whose upper steps are never expanded. Steps are numbered from 0: first the
/// expanded ones, then the resultants.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    /// The graph, with its edges in order.
    #[serde(deserialize_with = "list")]
    pub circuit: Vec<Edge>,
    /// The leaves, and any other steps whose terms are written out.
    #[serde(deserialize_with = "list")]
    pub expanded: Vec<Step>,
    /// The steps that are only named, children first.
    #[serde(deserialize_with = "list")]
    pub resultants: Vec<Resultant>,
    /// The steps whose greatest common divisor is the formula. Mostly there is one.
    #[serde(deserialize_with = "list")]
    pub roots: Vec<u64>,
    /// The total degree of the circuit polynomial.
    pub degree: u64,
    /// The witnesses that the formula is irreducible.
    #[serde(deserialize_with = "list")]
    pub lines: Vec<Line>,
}

/// The Sylvester determinant of two earlier steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Resultant {
    /// The index of the step that gives f.
    pub left: u64,
    /// The index of the step that gives g.
    pub right: u64,
    /// The edge whose variable is eliminated.
    pub edge: Edge,
    /// The degrees in that variable at which f and g are taken.
    pub degrees: [u32; 2],
}
