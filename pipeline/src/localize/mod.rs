//! From the lengths of bars to the placements of a framework.

mod framework;

pub use framework::{Anchor, Bar, Framework};
