//! The certificate that a polynomial is the circuit polynomial of a graph.

use serde::{Deserialize, Serialize};

use crate::wire::{indices, list};
use crate::{Integer, Polynomial};

/// A vertex label.
pub type Vertex = u64;

/// Two vertices, the smaller first.
pub type Edge = [Vertex; 2];

/// Steps that each put one more polynomial into the Cayley–Menger ideal. The last is the root.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    /// The graph, with its edges in order.
    #[serde(deserialize_with = "list")]
    pub circuit: Vec<Edge>,
    /// The resultant tree, children first.
    #[serde(deserialize_with = "list")]
    pub steps: Vec<Step>,
    /// The witness that the root is irreducible.
    pub irreducibility: Line,
}

/// One polynomial, and why it is in the ideal.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    /// It is a minor of the Cayley matrix, up to a constant.
    Leaf(Leaf),
    /// It is a factor of the resultant of two earlier ones.
    Resultant(Box<Resultant>),
}

impl Step {
    /// The polynomial that this step puts into the ideal.
    pub fn polynomial(&self) -> &Polynomial {
        match self {
            Self::Leaf(leaf) => &leaf.polynomial,
            Self::Resultant(resultant) => &resultant.kept,
        }
    }
}

/// The claim that a minor equals `constant · polynomial`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Leaf {
    /// Rows of the Cayley matrix, by vertex; `None` is the border.
    #[serde(deserialize_with = "indices")]
    pub rows: Vec<Option<Vertex>>,
    /// Its columns, likewise.
    #[serde(deserialize_with = "indices")]
    pub columns: Vec<Option<Vertex>>,
    /// The constant factor.
    pub constant: Integer,
    /// What remains.
    pub polynomial: Polynomial,
}

/// The claim that a resultant equals `constant · kept^multiplicity · ∏ discarded`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Resultant {
    /// The index of the step that gives f.
    pub left: u64,
    /// The index of the step that gives g.
    pub right: u64,
    /// The edge whose variable is eliminated.
    pub edge: Edge,
    /// The total degree of the resultant.
    pub degree: u64,
    /// Why the resultant is in the ideal.
    pub cofactors: Cofactors,
    /// The constant factor.
    pub constant: Integer,
    /// The factors that are not in the ideal.
    #[serde(deserialize_with = "list")]
    pub discarded: Vec<Discarded>,
    /// The power of the kept factor.
    pub multiplicity: u32,
    /// The factor that is in the ideal.
    pub kept: Polynomial,
}

/// The identity R = U·Σaᵢxⁱ + V·Σbⱼxʲ, in the variables `a0…ar, b0…bs, x`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cofactors {
    /// R, the generic resultant.
    pub resultant: Polynomial,
    /// U.
    pub left: Polynomial,
    /// V.
    pub right: Polynomial,
}

/// A factor of a resultant, with points in the plane where it does not vanish.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Discarded {
    /// The factor.
    pub factor: Polynomial,
    /// Its power in the resultant.
    pub multiplicity: u32,
    /// A point for each of its vertices.
    #[serde(deserialize_with = "list")]
    pub configuration: Vec<Point>,
}

/// A vertex, placed in the plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Point {
    /// The label.
    pub vertex: Vertex,
    /// The first coordinate.
    pub x: i64,
    /// The second coordinate.
    pub y: i64,
}

/// The line `point + t·direction` modulo a prime, with a coordinate for each edge of the circuit.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Line {
    /// The prime.
    pub modulus: u64,
    /// Where the line is at t = 0.
    #[serde(deserialize_with = "list")]
    pub point: Vec<u64>,
    /// Its direction.
    #[serde(deserialize_with = "list")]
    pub direction: Vec<u64>,
}
