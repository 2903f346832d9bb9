//! Certified elimination for users' own equations: Sylvester, composed and Dixon resultants.

mod dixon;
mod elimination;
mod explain;
mod plan;
mod resultant;
mod roles;
mod support;
mod sylvester;
#[cfg(test)]
mod systems;
mod work;

pub use dixon::Method;
pub use elimination::{Eliminate, Elimination, Explain, PrintMatrix, PrintedMatrix};
pub use explain::Explanation;
pub use resultant::{Composition, Resultant, TakeResultant};
pub use roles::{Factor, Role};

pub use crate::released::eliminate::*;
