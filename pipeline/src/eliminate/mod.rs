//! Certified elimination for users' own equations: Sylvester, composed and Dixon resultants.

pub(crate) mod composed;
mod dixon;
pub(crate) mod elimination;
mod explain;
mod plan;
mod roles;
mod support;
pub(crate) mod sylvester;
#[cfg(test)]
mod systems;

pub use composed::Composition;
pub use elimination::{Elimination, EliminationOptions, Factor, PrintedMatrix};
pub use explain::Explanation;
pub use plan::Method;
pub use roles::Role;
pub use sylvester::{Resultant, ResultantOptions};

pub use crate::released::eliminate::*;
