//! From bar lengths to placements in the plane.

mod anchors;
mod count;
mod decimal;
mod diagnosis;
mod distance;
mod exact;
mod fitted;
mod framework;
mod homotopy;
mod job;
mod lengths;
mod lu;
mod part;
mod piece;
mod placements;
mod plan;
mod plane;
mod search;
mod solve;
#[cfg(test)]
mod tests;

pub use distance::{Distance, FindDistance, Root, Source};
pub use framework::{Anchor, Bar, Framework};
pub use job::Localize;
pub use lengths::{parse_lengths, read_anchors, read_lengths};
pub use placements::{Localized, Placements};

pub use crate::released::localize::*;

use crate::algebra::Integer;
use crate::base::{Cause, Fault, Message, Place, Setting};

/// The most digits that a job may be asked for.
pub const MAX_DIGITS: u32 = 10_000;

/// The digits and the number of placements that a job gives unless it is told otherwise.
const DIGITS: u32 = 15;
const LIMIT: usize = 1000;

fn invalid(setting: Setting, why: impl Into<Message>) -> Fault {
    Cause::Invalid.fault(why).about(Place::Setting(setting))
}

/// The real placements of a framework.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Localization {
    /// One for each real placement up to congruence, in the order of their coordinates.
    pub placements: Vec<Placement>,
    /// False if there may be more: the list was cut at [`Localize::limit`], or, if it is shorter,
    /// where the search used up its budget.
    pub complete: bool,
    /// The number of distinct complex placements, the real ones included, where it is known.
    pub complex: Option<Integer>,
    /// The number that this graph has with generic lengths, where it is minimally rigid and that
    /// can be counted. Special lengths may have fewer.
    pub generic: Option<Integer>,
    /// How far the list is proved.
    pub certainty: Certainty,
    /// If there is no placement, why not: the violated triangle, or the bar that fits worst.
    pub why_none: Option<String>,
}

/// How far a list of placements is proved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Certainty {
    /// Exact and interval arithmetic show that each is a placement, and that none is missing.
    Proved,
    /// Something was decided at high precision and not exactly. The text says what.
    Numerical(String),
    /// They were fitted to measured lengths by least squares, in floating point.
    Fitted,
}

/// Coordinates for every vertex, in the order of [`Framework::names`].
///
/// Without anchors, the first vertex is at the origin, the next that is apart from it is on the
/// positive x-axis, and the next that is off that axis is above it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// The coordinates in floating point.
    pub points: Vec<[f64; 2]>,
    /// The coordinates to [`Localize::digits`] digits, each a number as JSON writes them.
    pub decimals: Vec<[String; 2]>,
    /// With a tolerance, the largest difference between a bar and its given length.
    pub residual: Option<f64>,
}
