//! From the lengths of bars to the placements of a framework.

mod framework;
mod piece;

pub use framework::{Anchor, Bar, Framework};
