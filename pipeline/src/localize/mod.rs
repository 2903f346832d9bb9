//! From bar lengths to placements in the plane.

mod anchors;
mod complex;
mod count;
mod decimal;
mod diagnosis;
pub(crate) mod distance;
mod exact;
mod expand;
mod fitted;
mod framework;
mod homotopy;
mod lengths;
mod part;
mod piece;
mod placements;
mod plan;
mod plane;
mod search;
pub(crate) mod solve;
#[cfg(test)]
mod tests;

pub use distance::{Distance, Root, Source};
pub use framework::{Anchor, Bar, Framework};
pub use lengths::{parse_lengths, read_anchors, read_lengths};
pub use placements::Placements;

pub use crate::released::localize::*;
pub(crate) use solve::attained;

use crate::algebra::Integer;
use crate::algebra::real::Ball;

/// The most digits that [`Options::digits`] may ask for.
pub const MAX_DIGITS: u32 = 10_000;

/// How [`localize`] searches, and what it reports.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options<'a> {
    /// How far the length of a bar may be from the one given. `None` takes the lengths as exact.
    pub tolerance: Option<f64>,
    /// Vertices whose coordinates are known. The placements are then in their frame.
    pub anchors: &'a [Anchor],
    /// The most placements that are listed.
    pub limit: usize,
    /// The significant digits of [`Placement::decimals`].
    pub digits: u32,
    /// The most bytes that the computation may take.
    pub max_memory: u64,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self { tolerance: None, anchors: &[], limit: 1000, digits: 15, max_memory: 1 << 32 }
    }
}

/// The real placements of a framework.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Localization {
    /// One for each real placement up to congruence, in the order of their coordinates.
    pub placements: Vec<Placement>,
    /// False if there may be more: the list was cut at [`Options::limit`], or, if it is shorter,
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
    /// The coordinates to [`Options::digits`] digits, each a number as JSON writes them.
    pub decimals: Vec<[String; 2]>,
    /// With a tolerance, the largest difference between a bar and its given length.
    pub residual: Option<f64>,
}

/// The squared distances that two vertices take.
pub(crate) struct Attained {
    /// Each value that a real placement attains, at least once and in no order.
    pub values: Vec<Ball>,
    pub certainty: Certainty,
    /// Why there is no placement, if there is none.
    pub why_none: Option<String>,
}
